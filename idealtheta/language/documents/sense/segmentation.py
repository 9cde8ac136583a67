"""Where the sentences of a document begin and end."""

import re
from collections.abc import Iterable, Iterator

from idealtheta.language.documents.markup.displays import parts_of
from idealtheta.language.documents.markup.pieces import Landmark, MathText, Piece, Reference, Trouble, Words
from idealtheta.language.documents.markup.signs import relations
from idealtheta.language.documents.sense.paraphrases import paraphrase
from idealtheta.language.documents.sense.sentences import MARKER, Sentence

_ABBREVIATION = re.compile(
    r"(?:^|\W)(?:[A-Z]|i\.e|e\.g|cf|eqs?|resp|pp?|ch|sec|thm|no|vol|al|viz|vs|etc|(?:sub)?case [\w.]{1,4})$",
    re.IGNORECASE,
)
_WORD = re.compile(
    r"(?P<condition>(?<![\w(])[a-z] ?(?:[<>!]=?|[=≥≤≠]) ?-?\d+(?![\w^*/(]|\.\d)|(?<!\w)(?:q|τ"
    r"|tau) ?= ?[\w.^/(*-]*[\w)])|(?P<letter>(?<![\w'’(-])[kmnqz](?![\w'’)-]))"
    r"|[^\W_]+(?:['’-][^\W_]+)*|[,;:()]|(?P<stop>[.?!])"
)
_REFERS_BACK = re.compile(
    r"(?:\((?!\s*\w{0,4}\s*(?:\)|$))|here|where|provided|above"
    r"|in (?:this|these|the above|the last) (?:formula|identit|equation|congruence|display)"
    r"|(?:this|these|it|they|both|all|the (?:last|latter|above|first|second|former))(?: [a-z]+){0,2}"
    r" (?:holds?|(?:is|are)(?: [a-z]+)? (?:valid|true|false|wrong|incorrect|meant)|requires?|needs?|assumes?|fails?))"
)
_GOES_ON = re.compile(
    r"\s*(?:[a-z,;]|(?:Then|Here|Hence|Thus|Therefore|So|It follows|In (?:this|that) case|Consequently)\b)"
)
_OPEN_START = re.compile(r"[-+=×≡]|\\(?:times|cdot|equiv|pmod)(?![A-Za-z])")
_OPEN_END = re.compile(r"(?:[-+=×≡]|\\(?:times|cdot|equiv))$")
_SIGN_BEFORE = re.compile(r"(?:[+=×*/]\s*|\d)\Z")
_SIGN_AFTER = re.compile(r"\s*[+=×*/^]")
_LONGEST_JOINED = 20_000  # characters
_LONGEST = 4000  # words and formulas of a sentence


def _without_idle_breaks(pieces: list[Piece]) -> Iterator[Piece]:
    """A blank line around a display or a list, or before a word such as `Then`, does not end the paragraph."""
    for place, piece in enumerate(pieces):
        following = pieces[place + 1] if place + 1 < len(pieces) else None
        if isinstance(piece, Landmark) and piece.kind == "paragraph":
            is_display = isinstance(following, MathText) and bool(following.environment)
            mark = following if isinstance(following, Landmark) else None
            is_list = mark and (mark.block == "list" or mark.kind in ("item", "paragraph"))
            if is_display or is_list or (isinstance(following, Words) and _GOES_ON.match(following.text)):
                continue
        yield piece


def _may_go_on(before: Piece | None, math: MathText, after: Piece | None) -> bool:
    """Whether a part of a formula may stand outside its dollar signs, as in `2$x = y$` or `$x = 1$ + more terms`."""
    if isinstance(before, Words) and _SIGN_BEFORE.search(before.text[-20:]):
        return not math.environment
    if isinstance(after, MathText) and not (math.environment or after.environment):
        return not (
            relations(after.text) or _OPEN_START.match(after.text) or re.search(r"mod|square|Box|^\W*$", after.text)
        )
    return isinstance(after, Words) and bool(_SIGN_AFTER.match(after.text))


def _with_doubts(pieces: list[Piece]) -> Iterator[Piece]:
    for before, piece, after in zip([None, *pieces], pieces, [*pieces[1:], None], strict=False):
        if isinstance(piece, MathText) and _may_go_on(before, piece, after):
            piece = piece._replace(doubt="what stands beside the formula may be a part of it")
        yield piece


def _goes_on(before: MathText, math: MathText) -> bool:
    """Whether two formulas that stand side by side are one, which the author has broken."""
    if len(before.text) > _LONGEST_JOINED:
        return False
    is_new_equation = math.text.startswith("-") and bool(relations(math.text))
    return bool(_OPEN_END.search(before.text[-10:]) or (_OPEN_START.match(math.text) and not is_new_equation))


class _Builder:
    """Gathers words. A full stop ends the sentence, unless the next one refers back to it."""

    def __init__(self) -> None:
        self._sentence = Sentence()
        self._words: list[str] = []
        self._is_ended = False
        self.after_display = False

    def flush(self) -> Iterator[Sentence]:
        if self._words:
            self._sentence.text = " ".join(self._words)
            paraphrase(self._sentence)
            yield self._sentence
        self._sentence, self._words, self._is_ended = Sentence(), [], False

    def _start(self, file: str, line: int, following: str = "") -> Iterator[Sentence]:
        if self._is_ended and _REFERS_BACK.match(" ".join(following[:80].lower().split())):
            self._words.append(";")
        elif self._is_ended or len(self._words) > _LONGEST:
            yield from self.flush()
        self._is_ended = False
        if not self._words:
            self._sentence.file, self._sentence.line = file, line

    def words(self, words: Words) -> Iterator[Sentence]:
        text, line, counted = words.text, words.line, 0
        if self.after_display and text.lstrip()[:1].isupper() and self._words:
            self._is_ended = True
        self.after_display = False
        for match in _WORD.finditer(text):
            line, counted = line + text.count("\n", counted, match.start()), match.start()
            if match["stop"]:
                before, after = text[max(0, match.start() - 14) : match.start()], text[match.end() : match.end() + 3]
                is_inner = after[:1].isalnum() or after.lstrip()[:1].islower() or bool(_ABBREVIATION.search(before))
                self._is_ended = self._is_ended or not is_inner
            elif not (self._is_ended and match[0] in ",;:)"):
                yield from self._start(words.file, line, text[match.start() : match.start() + 100])
                is_formula = match["condition"] or match["letter"]
                formula = MathText(match[0], words.file, line)
                self._words.append(self._sentence.marker(formula) if is_formula else match[0].lower().replace("’", "'"))

    def formula(self, math: MathText) -> Iterator[Sentence]:
        yield from self._start(math.file, math.line)
        last = MARKER.fullmatch(self._words[-1]) if self._words else None
        if last and last[1] != "r" and _goes_on(before := self._sentence.formulas[int(last[2])], math):
            joined = f"{before.text} {before.breaks_before(math)}{math.text}"
            self._words[-1] = self._sentence.marker(before._replace(text=joined))
        elif math.text.strip(" ()"):
            self._words.append(self._sentence.marker(math))

    def reference(self, label: str) -> Iterator[Sentence]:
        yield from self._start(self._sentence.file, self._sentence.line)
        self._sentence.references += label.split(",")
        self._words.append(f"<r{len(self._sentence.references) - 1}>")

    def add(self, piece: Words | MathText | Reference) -> Iterator[Sentence]:
        if isinstance(piece, Words):
            yield from self.words(piece)
        elif isinstance(piece, Reference):
            yield from self.reference(piece.label)
        else:
            parts = list(parts_of(piece))
            for place, part in enumerate(parts):
                is_inner_stop = isinstance(part, Words) and part.text.strip() == "." and place + 1 < len(parts)
                if isinstance(part, MathText):
                    yield from self.formula(part)
                elif isinstance(part, Words | Reference):
                    yield from self.add(Words(",", piece.file, piece.line) if is_inner_stop else part)
            self.after_display = bool(piece.environment)


def sentences_of(pieces: Iterable[Piece]) -> Iterator[Sentence | Landmark | Trouble]:
    """The sentences of a document, and between them its marks."""
    builder = _Builder()
    for piece in _without_idle_breaks(list(_with_doubts(list(pieces)))):
        if isinstance(piece, Words | MathText | Reference):
            yield from builder.add(piece)
            continue
        if isinstance(piece, Landmark) and piece.kind != "label":
            yield from builder.flush()
        yield piece
    yield from builder.flush()
