"""A display as the formulas and the words that it holds: rows are joined, and what stands side by side is parted."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from idealtheta.language.documents.markup.pieces import MathText, Piece, Reference, Words
from idealtheta.language.documents.markup.signs import (
    RELATION,
    closing_of,
    in_plain_signs,
    relations,
    unread_note,
    without_idle_braces,
)
from idealtheta.language.documents.rows import blank
from idealtheta.language.source import quoted
from idealtheta.language.tokens import GROUP

_ROWS = "aligned|alignedat|split|gathered|multlined|align\\*?|gather\\*?|eqnarray\\*?|equation\\*?|multline\\*?"
_LAYOUT = re.compile(
    rf"""\\begin\s*\{{alignedat\}}\s*{GROUP} | \\(?:begin|end)\s*\{{(?:{_ROWS})\}}(?:\[[tbc]\])?
    | \\(?:tag|[hv]?phantom|vspace|color|noalign)\*?\s*{GROUP} | \\tag\s*\d | \\l?eqno\s*(?:\([^()]*+\)|{GROUP})
    | \\(?:nonumber|notag|displaystyle|textstyle|qedhere|qed|hfill|allowbreak|nobreak|IEEEnonumber)(?![A-Za-z])
    | \\(?:left|right)\s*\. | (?<!\\)\\[,;:!\ ] | ~ | (?<![_^])\{{\}}(?!\s*[_^]) | (?<=\\\\)\*?\[\s*-?[\d.]+\s*[a-z]{{2}}\]""",
    re.VERBOSE,
)
_WRAPPER = re.compile(
    r"\\(?:lefteqn|boxed|shoveleft|shoveright|mathclap|eqalign|displaylines"
    r"|resizebox\s*\{[^{}]*\}\s*\{[^{}]*\}|scalebox\s*\{[^{}]*\}|[fm]box(?=\s*\{\s*\$[^$]*\$\s*\})"
    r"|textcolor\s*\{\w+\})\s*\{"
)
_SYSTEM = re.compile(rf"\s*(?:\\left\s*\\\{{)?\s*\\begin\s*\{{(?:array\}}\s*{GROUP}|cases\}})")
_SYSTEM_END = re.compile(r"\\end\s*\{(?:array|cases)\}\s*(?:\\right\s*\\\})?")
_LABEL = re.compile(r"\\label\s*\{([^{}]*+)\}")
_ALIGNED_SIGN = re.compile(rf"(?:&\s*+)?(?:{RELATION})(?:\s*+&)?")
_SIGN = re.compile(
    r"""(?P<row>\\\\|\\cr\b) | (?P<space>\\q?quad\b|&|\\hspace\*?\s*\{[^{}]*+\}) | (?P<all>\\forall\b|∀)
    | (?P<implies>\\(?:implies|(?:Longr|R)ightarrow|iff|(?:Longl|L)eftrightarrow)\b|⇒|⟹|⇔|⟺)
    | (?P<text>\\(?:text(?:rm|it|up|normal|bf)?|[mh]box|mathrm|(?:short)?intertext)\s*\{|\{\s*\\rm\b)
    | (?P<modulus>\\pmod\{) | (?P<plain>\b(?:for|where)\ ) | (?P<residues>\\equiv\s*-?\d++(?:\s*,\s*-?\d++)++(?=\s*\\pmod))
    | (?P<stop>[,;]|(?<!\.)\.(?![\d.]))
    | (?P<begin>\\begin\b|\{) | (?P<end>\\end\b|\}) | (?P<open>[(\[]|\\\{) | (?P<close>[)\]]|\\\}) | \\[A-Za-z]++|\\.""",
    re.VERBOSE,
)
_PROSE = re.compile(
    r"\s*\(?\s*(?:and|or|if|for|where|with|when|by|is|are|then|otherwise|all|as|say|odd|even|prime|else|since|so|unless"
    r"|whenever|provided|while|i\.e\.|resp\.|respectively)\b|.*[A-Za-z]{2}[\s~,]+[A-Za-z$\\(]|.*[A-Za-z]{2}.*\$",
    re.IGNORECASE | re.DOTALL,
)
_OPERATOR = r"[-+−*/×·]|\\(?:times|cdot|pm|mp)\b"
_STARTS_WITH_OPERATOR = re.compile(rf"\s*(?:{_OPERATOR}|\\(?:right|[Bb]igg?r)\b|[)\]]|\\pmod)")
_STARTS_WITH_RELATION = re.compile(rf"\s*(?:{RELATION})")
_ENDS_OPEN = re.compile(rf"(?:{_OPERATOR}|{RELATION})$")
_NUMBER = re.compile(r"\s*(?:\\text\w*\s*\{)?\s*\((?:[A-Z]?[\d.]+[a-z]?|[ivx]+|[a-h]|\*+|\\star)\)\s*\}?\s*")
_ITEM = re.compile(r"\s*(?:-?\d+|\\[lc]?dots|\.\.\.|\\?[A-Za-z]+(?:\s*-\s*1)?)\s*")
_LIST = re.compile(r"\s*\\?[A-Za-z]+\s*=[-\d\s,.]*(?:\\[lc]?dots)?\s*")
_CLOSING_CONDITION = re.compile(r"(?:\\left\s*)?\([^()]*+\)$")
_MOST_WRAPPERS = 200
_ONE_FORMULA = ("multline", "dmath")
_UNCLEAR = "it is not clear where the formula in this display ends"


@dataclass
class _Cell:
    """A stretch of a display: a formula or a part of one, or words."""

    start: int
    end: int
    before: str
    """What parts it from the cell before: row, indented row, space, comma, modulus, or nothing."""
    words: str | None = None
    is_open: bool = False
    """Whether it ends within a bracket."""
    doubt: str = ""
    is_remark: bool = False


def _without_layout(text: str) -> str:
    """Spaces for all that only arranges the formulas, so that every place stays."""
    text = _LAYOUT.sub(blank, _LABEL.sub(blank, text))
    characters = list(text)
    for match in islice(_WRAPPER.finditer(text), _MOST_WRAPPERS):
        end = closing_of(text, match.end() - 1)
        characters[match.start() : match.end()] = blank(match)
        characters[end : end + 1] = " "
        if text[match.end() : end].count("$") == 2 and "\\text" not in text[match.end() : end]:
            characters[match.end() : end] = text[match.end() : end].replace("$", " ")
    text = "".join(characters)
    start = len(text) - len(text.lstrip())
    if text[start : start + 1] == "{" and not text[(end := closing_of(text, start)) + 1 :].strip(" \n.,;"):
        has_fraction = "\\over" in text.replace("\\overl", "")
        text = text if has_fraction else f"{text[:start]} {text[start + 1 : end]} {text[end + 1 :]}"
    if system := _SYSTEM.match(text):
        text = blank(system) + _SYSTEM_END.sub(blank, text[system.end() :])
    return _ALIGNED_SIGN.sub(lambda match: match[0].replace("&", " "), text) if "&" in text else text


def _cells(text: str) -> Iterator[_Cell]:
    """Cut at every place where a formula may end."""
    start, before, braces, brackets, at = 0, "", 0, 0, 0
    while match := _SIGN.search(text, at):
        kind, at, end = match.lastgroup, match.end(), match.start()
        words = None
        braces += (kind == "begin") - (kind == "end")
        if braces == 0:
            brackets = max(0, brackets + (kind == "open") - (kind == "close"))
        if kind in ("text", "modulus"):
            closing = closing_of(text, text.index("{", end))
            inside, at = text[at:closing], closing + 1
            words = inside if kind == "text" and ("inter" in match[0] or _PROSE.match(inside)) else None
            end = at if kind == "modulus" else end
        elif kind in ("all", "implies", "plain", "stop"):
            words = {"all": " for all ", "implies": " implies "}.get(kind, match[0])
        is_cut = words is not None or kind in ("row", "space", "modulus")
        if not is_cut or braces > 0 or (brackets and kind in ("stop", "modulus")):
            continue
        if text[start:end].strip():
            yield _Cell(start, end, before, is_open=brackets > 0 and words is None)
            before = ""
        if words is not None:
            yield _Cell(end, at, before, words)
        after_row = "indented row" if kind == "space" else "row"
        before = after_row if "row" in before else str(kind)
        start = at
    if text[start:].strip():
        yield _Cell(start, len(text), before)


class _Joiner:
    """Joins the cells that are parts of one formula, and blanks what stands between them."""

    def __init__(self, text: str, environment: str) -> None:
        self._text = text
        self._is_one_formula = environment in _ONE_FORMULA
        self.characters = list(text)
        self.cells: list[_Cell] = []
        self._remarks: list[_Cell] = []
        self._chain: _Cell | None = None
        """The formula that a row which starts with a relation goes on with."""
        self._is_related = False
        """Whether the last formula has a relation yet."""

    def _of(self, cell: _Cell | None) -> str:
        return self._text[cell.start : cell.end] if cell and cell.words is None else ""

    def add(self, cell: _Cell, following: _Cell | None) -> None:
        text, last = self._of(cell), self.cells[-1] if self.cells else None
        if cell.words is not None:
            self.cells.append(cell)
        elif self._chain and "row" in cell.before and _STARTS_WITH_RELATION.match(text):
            self._join(self._chain, cell)
        elif last and last.words == "," and cell.before == "stop" and self._is_in_list(cell):
            self.cells.pop()
            self.cells[-1].end = cell.end
            self._is_related = self._is_related or bool(relations(text))
        elif last and last.words is None and self._goes_on(last, cell, self._of(following)):
            self._join(last, cell)
        elif len(self.cells) > 1 and self.cells[-2].words is None and text.lstrip().startswith("\\pmod"):
            self._join(self.cells[-2], cell)
        elif self._chain and self._chain.end > cell.start - 200 and text.lstrip().startswith(("+", "\\times")):
            self._join(self._chain, cell)  # after a remark, or a comma that does not belong there
        elif not _NUMBER.fullmatch(text):
            if self._chain is None or "row" in cell.before:
                self.end_chain()
                self._chain = cell
            self.cells.append(cell)
            self._is_related = bool(relations(text))

    def end_chain(self) -> None:
        """Put the remarks on the steps of a chain after it."""
        if self._chain and self._remarks:
            place = next(at for at in reversed(range(len(self.cells))) if self.cells[at] is self._chain) + 1
            self.cells[place:place] = [replace(one, is_remark=True) for one in self._remarks]
            self._remarks = []

    def _join(self, formula: _Cell, cell: _Cell) -> None:
        for at in range(formula.end, cell.start):
            self.characters[at] = "\n" if self._text[at] == "\n" else " "
        formula.end, formula.is_open, formula.doubt = cell.end, cell.is_open, formula.doubt or cell.doubt
        self._is_related = self._is_related or bool(relations(self._of(cell)))
        between = []
        while self.cells[-1] is not formula:
            between.append(self.cells.pop())
        self._remarks += [one for one in reversed(between) if one.words is None or one.words.strip(" ,;.")]

    def _goes_on(self, last: _Cell, cell: _Cell, following: str) -> bool:
        text = self._of(cell)
        if last.is_open or _ENDS_OPEN.search(self._text[max(last.start, last.end - 400) : last.end].rstrip()):
            return True
        if _STARTS_WITH_RELATION.match(text):
            return True
        is_new_equation = self._is_related and bool(relations(text))
        if _STARTS_WITH_OPERATOR.match(text):
            return not (is_new_equation and text.lstrip()[0] in "-−" and cell.before in ("row", "space"))
        if is_new_equation or _NUMBER.fullmatch(text):
            return False
        if cell.before == "modulus" or (text.lstrip().startswith("(") and relations(text.strip()[1:-1])):
            return False
        if not self._is_related:
            return True
        if "row" not in cell.before:
            last.doubt = last.doubt if text.strip()[0] == "(" or len(text.strip()) < 3 else _UNCLEAR
            return False
        if _STARTS_WITH_RELATION.match(following) and not self._is_one_formula:
            cell.doubt = last.doubt = _UNCLEAR if cell.before == "indented row" else last.doubt
            return False
        cell.doubt = "" if self._is_one_formula else _UNCLEAR
        return True

    def _is_in_list(self, cell: _Cell) -> bool:
        """Whether the comma before a cell is one of `m, n > 0` or of `r = 1, 2, 3`."""
        if len(self.cells) < 2 or self.cells[-2].words is not None:
            return False
        is_value = _ITEM.fullmatch(self._of(cell)) and _LIST.fullmatch(self._of(self.cells[-2]))
        return not self._is_related or bool(is_value)


def _prose(words: str, math: MathText) -> Iterator[Piece]:
    """The words within a display, and the formulas within those."""
    for place, part in enumerate(re.split(r"\$|\\[()]", words)):
        if place % 2:
            yield math._replace(text=in_plain_signs(part).strip(), environment="", label="")
            continue
        for inner, text in enumerate(re.split(r"\\(?:eq|c|C)?ref\s*\{([^{}]*)\}", part)):
            plain = re.sub(r"\\[A-Za-z]+|[\\{}~]", " ", text)
            yield Reference(text) if inner % 2 else Words(f" {plain} ", math.file, math.line)


def _with_condition_apart(formula: MathText) -> Iterator[Piece]:
    """A formula, and after the word `for` any condition in round brackets that it is, or ends in."""
    found = _CLOSING_CONDITION.search(formula.text, max(0, len(formula.text) - 200))
    inside = formula.part(formula.text.index("(", found.start()) + 1, found.end() - 1) if found else formula
    if not (found and relations(inside.text) and (found.start() == 0 or relations(formula.text))):
        yield formula
        return
    if found.start():
        yield formula.part(0, found.start())
    yield Words(" for ", formula.file, formula.line)
    yield from parts_of(inside._replace(text=inside.text.removesuffix("\\right"), environment=""))


def _label_of(cell: _Cell, text: str, labels: list[re.Match[str]], starts: list[int]) -> str:
    """The first label in the rows of a formula."""
    first = bisect_left(starts, text.rfind("\\\\", 0, cell.start))
    if first == len(labels) or "\\\\" in text[cell.end : labels[first].start()]:
        return ""
    return labels[first][1].strip()


def parts_of(math: MathText) -> Iterator[Piece]:
    """The formulas and the words of a display, or of all that stands between two dollar signs."""
    marked = in_plain_signs(math.text.replace("===", "=").replace("==", "="))
    labels = list(_LABEL.finditer(marked))
    starts = [label.start() for label in labels]
    text = _without_layout(without_idle_braces(marked))
    joiner, cells = _Joiner(text, math.environment), list(_cells(text))
    for cell, following in zip(cells, [*cells[1:], None], strict=False):
        joiner.add(cell, following)
    joiner.end_chain()
    joined = "".join(joiner.characters)
    doubt = f"the note {quoted(note)} was not read" if (note := unread_note(math.text)) else math.doubt
    line_ends = [match.start() for match in re.finditer("\n", text)]
    for cell in joiner.cells:
        source = text if cell.is_remark else joined
        part = math._replace(text=source[cell.start : cell.end], line=math.line + bisect_left(line_ends, cell.start))
        if cell.words is not None:
            yield from _prose(cell.words, part)
        else:
            label = _label_of(cell, marked, labels, starts)
            yield from _with_condition_apart(
                part.part(0, len(part.text))._replace(label=label, doubt=cell.doubt or doubt)
            )
