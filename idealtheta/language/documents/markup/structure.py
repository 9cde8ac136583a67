"""Expanded LaTeX to prose, formulas, and marks for its sections, theorems and lists."""

import re

from idealtheta.language.documents.markup.pieces import Block, Landmark, MathText, Piece, Reference, Trouble, Words
from idealtheta.language.documents.markup.tokens import PARAGRAPH, TROUBLE, Stream, TexToken, text_of
from idealtheta.language.documents.rows import blank

_DISPLAYS = re.compile(
    r"(?:equation|align|x{0,2}alignat|flalign|gather|multline|eqnarray|displaymath|IEEEeqnarray|dmath|empheq|code)\*?"
)
_WITH_COLUMNS = re.compile(r"(?:x{0,2}alignat|IEEEeqnarray|empheq)\*?")
_UNREAD = re.compile(
    r"(?:thebibliography|biblist|bibdiv|tikzpicture|tikzcd|picture|algorithm|algorithmic|keywords?)\*?"
)
_LISTS = re.compile(r"(?:enumerate|itemize|description|compactenum|compactitem|inparaenum|list|tasks)\*?")
_TABLES = re.compile(r"(?:tabular|tabularx|longtable)\*?")
_BLOCKS: dict[Block, str] = {
    "proof": r"proof|pf|prf|dem|beweis|preuve|solution|sketch",
    "definition": r"def|dfn|déf|notation|convention|setting",
    "assumption": r"assum|hypothes|condition",
    "abstract": r"abstract",
    "remark": r"rem|rmk|note|example|ex$|exam|exmp|case|step",
    "statement": r"th[emé]|lem|lm$|prop|cor|conj|claim|entry|identit|fact|satz|result|main|problem|exercise|question",
}
_LEVELS = {"\\part": 0, "\\chapter": 0, "\\section": 1, "\\subsection": 2, "\\subsubsection": 3, "\\paragraph": 4}
_REFERENCES = ("\\ref", "\\eqref", "\\cref", "\\Cref", "\\autoref", "\\pageref", "\\vref")
_DROPPED_WITH_ARGUMENT = """title author address email thanks date keywords subjclass dedicatory curraddr urladdr
    documentclass bibliography bibliographystyle includegraphics index vspace hspace color textcolor pagestyle
    thispagestyle theoremstyle todo marginpar affiliation institute hypersetup"""
_DROPPED = {"\\" + name for name in _DROPPED_WITH_ARGUMENT.split()}
_SILENT = ("\\xspace", "\\protect", "\\relax", "\\ensuremath", "\\/", "\\-", "\\allowdisplaybreaks", "\\displaybreak")
_ACCENTS = ("\\'", '\\"', "\\`", "\\^", "\\~", "\\=", "\\.", "\\-", "\\/")
_ONLY_IN_FORMULAS = re.compile(r"\\(?:sum|prod|frac|equiv|pmod|infty|tau|eta|psi|(?:var)?(?:phi|theta))")
"""One of these in the prose shows a formula that an unknown macro or environment has opened."""
_CLOSING = {"$": "$", "\\(": "\\)", "\\[": "\\]"}
_RUN_IN = re.compile(
    r"\s*(?P<name>Theorem|Lemma|Proposition|Corollary|Conjecture|Claim|Entry|Identity|Definition|Remark|Example|Proof)"
    r"(?: of(?: the)? \w+)?\s*(?:[A-Z]?[\d.]*\d[a-z]?|[A-Z]\b)?\s*(?:\([^()]{0,80}\))?\s*(?:[.:](?!\d)|\s*$)"
)
_DEEPEST_TITLE = 5


def _block_of(name: str) -> Block | None:
    return next((block for block, start in _BLOCKS.items() if re.match(start, name.lower())), None)


def _written_out(tokens: list[TexToken]) -> str:
    """The text of some tokens, with a line end wherever they go on to a later line."""
    parts: list[str] = []
    line, after_command = tokens[0].line, False
    for token in tokens:
        if token.text in _SILENT:
            continue
        if token.file == tokens[0].file and token.line > line:
            is_split_run = bool(parts) and parts[-1][-1].isdigit() and token.text[0].isdigit()
            if not is_split_run:
                parts.append("\n" * (token.line - line))
                line = token.line
        if after_command and token.text[0].isalpha():
            parts.append(" ")
        parts.append(" " if token.text == PARAGRAPH else token.text)
        after_command = token.is_command
    return "".join(parts)


class _Scanner:
    def __init__(self, tokens: list[TexToken], theorems: dict[str, Block], depth: int = 0) -> None:
        self._stream = Stream(tokens)
        self._theorems = theorems
        self._depth = depth
        self._pieces: list[Piece] = []
        self._words: list[TexToken] = []
        self._in_table = False

    def run(self) -> list[Piece]:
        while self._stream:
            self._step(self._stream.pop())
        self._flush()
        return self._pieces

    def _flush(self) -> None:
        """End a stretch of prose. At the start of a paragraph it may hold a heading such as `Theorem 2.`"""
        words, self._words = self._words, []
        text = _written_out(words) if words else ""
        if not text.strip():
            return
        previous = self._pieces[-1] if self._pieces else Landmark("paragraph")
        starts_paragraph = isinstance(previous, Landmark) and previous.kind in ("paragraph", "section")
        found = _RUN_IN.match(text) if starts_paragraph else None
        if found and re.search(r"[.:\d]", found[0]):
            self._pieces.append(Landmark("run-in", _block_of(found["name"]), label=" ".join(found[0].split())))
            text = blank(found) + text[found.end() :]
        self._pieces.append(Words(text, words[0].file, words[0].line))

    def _add(self, piece: Piece) -> None:
        self._flush()
        self._pieces.append(piece)

    def _title(self, tokens: list[TexToken] | None) -> tuple[Piece, ...]:
        if not tokens or self._depth > _DEEPEST_TITLE:
            return ()
        pieces = _Scanner(tokens, self._theorems, self._depth + 1).run()
        return tuple(piece for piece in pieces if not isinstance(piece, Landmark))

    def _step(self, token: TexToken) -> None:
        text = token.text
        if self._words and token.file != self._words[0].file:
            self._flush()
        if text == "$" and self._stream.peek() == "$":
            self._stream.pop()
            self._formula(self._delimited("$"), "displaymath")
            self._stream.take("$")
        elif text in _CLOSING:
            self._formula(self._delimited(_CLOSING[text]), "displaymath" if text == "\\[" else "")
        elif text.startswith(TROUBLE):
            self._add(Trouble(text.removeprefix(TROUBLE), token.file, token.line))
        elif text[0] == "\\":
            self._command(token)
        elif text not in ("{", "}"):
            self._words.append(token.spelt(" ") if text in ("~", "&") else token)

    def _command(self, token: TexToken) -> None:
        text, stream = token.text, self._stream
        if text == PARAGRAPH:
            self._add(Landmark("paragraph"))
        elif text == "\\begin":
            self._begin(text_of(stream.argument()))
        elif text == "\\end":
            self._end(text_of(stream.argument()))
        elif text in _LEVELS:
            stream.take("*")
            stream.option()
            self._add(Landmark("section", title=self._title(stream.argument()), level=_LEVELS[text]))
        elif text == "\\item":
            self._add(Landmark("item", title=self._title(stream.option())))
        elif text == "\\label":
            self._add(Landmark("label", label=text_of(stream.argument())))
        elif text in _REFERENCES or text.startswith("\\cite"):
            stream.option()
            self._add(Reference(text_of(stream.argument())))
        elif text == "\\ensuremath":
            self._formula(stream.argument(), "")
        elif text == "\\footnote":
            stream.option()
            aside = [one.spelt(";") if one.text in (".", PARAGRAPH, text) else one for one in stream.argument()]
            stream.push([token.spelt(" ("), *aside, token.spelt(") ")])
        elif text == "\\newtheorem":
            stream.take("*")
            name, _, title = text_of(stream.argument()), stream.option(), text_of(stream.argument())
            stream.option()
            self._theorems[name] = _block_of(re.sub(r"\\\w+|\W", "", title)) or "statement"
        elif _ONLY_IN_FORMULAS.fullmatch(text):
            self._add(Trouble("a formula in unknown markup", token.file, token.line, is_error=False))
        elif text in _DROPPED or (text == "\\caption" and not self._in_table):
            stream.take("*")
            stream.option()
            stream.argument()
        elif text not in _ACCENTS:
            self._words.append(token.spelt(text[1] if text[1] in "%$&#_" else " "))

    def _block(self, name: str) -> Block | None:
        return "list" if _LISTS.fullmatch(name) else self._theorems.get(name) or _block_of(name)

    def _begin(self, name: str) -> None:
        if name == "document":
            self._words = []
            self._pieces = [one._replace(in_preamble=True) for one in self._pieces if isinstance(one, Trouble)]
        elif _DISPLAYS.fullmatch(name) or name == "math":
            if _WITH_COLUMNS.fullmatch(name):
                self._stream.option()
                self._stream.argument()
            self._formula(self._content(name), name.rstrip("*") if name != "math" else "")
        elif _UNREAD.fullmatch(name):
            self._content(name)
        elif name.rstrip("*") == "table":
            self._stream.option()
            self._in_table = True
        elif _TABLES.fullmatch(name):
            self._stream.argument()
        elif block := self._block(name):
            title = self._title(self._stream.option())
            self._add(Landmark("begin", block, () if block == "list" else title))

    def _end(self, name: str) -> None:
        if name == "document":
            self._stream.waiting.clear()
        elif name.rstrip("*") == "table":
            self._in_table = False
        elif block := self._block(name):
            self._add(Landmark("end", block))

    def _content(self, name: str) -> list[TexToken]:
        """Read up to the end of an environment."""
        found: list[TexToken] = []
        while self._stream:
            token = self._stream.pop()
            if token.text != "\\end":
                found.append(token)
                continue
            argument = self._stream.argument()
            if text_of(argument) in (name, "document"):
                break
            found += [token, *token.group(argument)]
        return found

    def _delimited(self, closing: str) -> list[TexToken]:
        """Read up to the sign that closes a formula. One that is left open ends with its paragraph."""
        found: list[TexToken] = []
        depth = 0
        while self._stream.peek() not in ("", PARAGRAPH):
            token = self._stream.pop()
            if token.text == closing and (depth <= 0 or closing != "$"):
                break
            depth += (token.text == "{") - (token.text == "}")
            found.append(token)
        return found

    def _formula(self, tokens: list[TexToken], environment: str) -> None:
        if trouble := next((token for token in tokens if token.text.startswith(TROUBLE)), None):
            self._add(Trouble(trouble.text.removeprefix(TROUBLE), tokens[0].file, trouble.line))
        elif tokens:
            self._add(MathText(_written_out(tokens), tokens[0].file, tokens[0].line, environment))


def pieces_of(tokens: list[TexToken]) -> list[Piece]:
    """The prose, the formulas and the marks of a document whose macros are expanded."""
    return _Scanner(tokens, {}).run()
