"""Text to tokens, and a cursor over them. LaTeX and Unicode come through `typeset` to the same tokens."""

import re
from collections.abc import Container, Iterator
from itertools import accumulate
from typing import NamedTuple

from idealtheta.bounds import require
from idealtheta.language.names import FUNCTIONS, SYNONYMS, is_name
from idealtheta.language.source import ReadError, Source, quoted

END = ""
OPENING = {"(": ")", "[": "]", "{": "}"}
CLOSING = frozenset(OPENING.values())
PLAIN = r"[A-Za-z][A-Za-z0-9]*|[0-9]+(?:\.[0-9]+)?|\.\.\.?|(?<![\w)\]}])\.[0-9]+|\*\*|===?|[<>!]=|\S"
_TOKEN = re.compile(PLAIN)
_IDENTIFIER = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)+")
_SPELLINGS = {"**": "^", "==": "=", "===": "=", '"': "''"}
_PIECE = re.compile(r"(?:var|)[Tt]heta[1-4]?|eta\d+|(?:eta|phi|psi|chi|sqrt|exp)$|tau|[Pp]i|E[246]|[A-Za-z]\d*")
_LONGEST_RUN, _LONG = 200, 50_000


class Token(NamedTuple):
    """A word, a number or a sign, and the stretch of the source that spells it."""

    text: str
    start: int
    end: int


def _pieces(word: str, names: Container[str], letters: str) -> list[str]:
    """The factors in a word such as `qf1` or `iz`. A word that may be a misspelt name is left whole."""
    pieces = _PIECE.findall(word) if len(word) <= _LONGEST_RUN else []
    if "".join(pieces) != word:
        return [word]
    for before, piece in zip(["q", *pieces], pieces, strict=False):
        takes_index = piece is pieces[-1] and piece in FUNCTIONS and before in ("q", "i", "x")
        known = piece in names or piece[0] in letters or piece[:1] == "f" != piece or piece[1:2].isalpha()
        if not (known or takes_index or piece in ("E2", "E4", "E6", "E", "e")[: 3 + 2 * (piece is pieces[-1])]):
            return [word]
        if "heta" in before and len(piece) == 1 and piece != "q":
            return [word]
    return pieces


def _words(source: Source, raw: list[Token], names: Container[str]) -> Iterator[Token]:
    """The tokens with each word in its standard spelling, and words that run together taken apart."""
    letters = "qiIzwxyuv" + "nmk" * any(SYNONYMS.get(token.text, token.text) in ("sum", "prod") for token in raw)
    done, previous = 0, END
    for token in raw:
        text, start, end = token
        if start < done:
            continue
        if not (text[0].isalpha() and text.isascii()):
            yield from (Token(sign, start, end) for sign in _SPELLINGS[text]) if text in _SPELLINGS else (token,)
        elif (
            previous != "_"
            and source.text[end : end + 1] == "_"
            and (match := _IDENTIFIER.match(source.text, start, start + _LONGEST_RUN))
            and match[0] in names
        ):
            done = match.end()
            yield Token(match[0], start, done)
        elif text in names:
            yield token
        elif text in SYNONYMS:
            yield Token(SYNONYMS[text], start, end)
        elif is_name(text) or (previous in ("^", "**") and text[0] not in "nmk"):  # e^iz is not e^i z
            yield token
        else:
            for piece in _pieces(text, names, letters):
                yield Token(SYNONYMS.get(piece, piece), start, min(start + len(piece), end))
                start = min(start + len(piece), end)
        previous = text


def _without_equation_number(source: Source, tokens: list[Token]) -> list[Token]:
    """Drop a closing `(2.3)`, which would else be taken for a factor or an argument."""
    opening = next((k for k in range(len(tokens) - 3, max(0, len(tokens) - 8), -1) if tokens[k].text == "("), 0)
    label = "".join(token.text for token in tokens[opening:]) if opening else ""
    if not re.fullmatch(r"\([1-9]\d*(\.\d+)*[a-z]?\)", label):
        return tokens
    before = tokens[opening - 1]
    gap = source.text[before.end : tokens[opening].start]
    if before.text in (",", ".", ";", "\\quad"):
        return tokens[:opening]
    if not gap or before.text in ("sqrt", "exp", "mod") or not (before.text[0].isalnum() or before.text in ")]}'"):
        return tokens
    if gap != " " or "." in label:
        return tokens[:opening]
    if label[-2].isalpha():
        return tokens
    raise source.error(
        tokens[opening].start, f"{label} may be an equation number or a part of the formula; delete it, or the space"
    )


def tokenize(source: Source, names: Container[str]) -> list[Token]:
    """The tokens of a formula, without the punctuation after it."""
    text = source.text
    if len(text) > _LONG:  # refuse at once what the parser would refuse after much work
        steps = (1 if sign in OPENING else -1 for sign in re.findall(r"[()\[\]{}]", text))
        require("nesting", max(accumulate(steps), default=0), "the depth of brackets")
    if text.isascii() and not re.search(r"[\\$&~]", text):
        raw = [Token(match[0], *match.span()) for match in _TOKEN.finditer(text, source.start)]
    else:
        from idealtheta.language.dialects.typeset import scan

        raw = scan(source)
    tokens = _without_equation_number(source, list(_words(source, raw, names)))
    while tokens and tokens[-1].text in (",", ".", ";", ":", "\\quad"):
        tokens.pop()
    return tokens


class Cursor:
    """A position in a list of tokens."""

    def __init__(self, source: Source, tokens: list[Token]) -> None:
        end = tokens[-1].end if tokens else source.start
        self.source = source
        self.tokens = tokens + [Token(END, end, end)] * 8
        self.texts = [token.text for token in self.tokens]
        self.at = 0

    def peek(self, ahead: int = 0) -> str:
        """A token that is yet to be read."""
        return self.texts[self.at + ahead]

    def take(self, *texts: str) -> bool:
        """Read these tokens, if they come next."""
        found = self.texts[self.at] == texts[0] and tuple(self.texts[self.at : self.at + len(texts)]) == texts
        self.at += found * len(texts)
        return found

    def expect(self, text: str) -> None:
        """Read a token that must come next."""
        if not self.take(text):
            raise self.unexpected(quoted(text))

    def spaced(self) -> bool:
        """Whether there is white space before the next token."""
        return self.tokens[self.at].start > self.tokens[self.at - 1].end

    def error(self, cause: str, at: int | None = None) -> ReadError:
        """The error for a cause at a token, by default the next."""
        return self.source.error(self.tokens[self.at if at is None else at].start, cause)

    def unexpected(self, wanted: str) -> ReadError:
        """The error for a token that does not fit."""
        text, start, end = self.tokens[self.at]
        if text == "...":
            return self.error("a formula cannot hold '...': write every term")
        found = "the end of the formula" if text == END else quoted(self.source.text[start:end] or text)
        return self.error(f"expected {wanted}, but found {found}")
