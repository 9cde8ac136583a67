"""Where the formulas of a text begin and end: labels, definitions, comments, titles and line breaks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from idealtheta.language.documents.encoding import plain_line_ends
from idealtheta.language.documents.rows import TextRow, blank, open_brackets
from idealtheta.language.source import Source
from idealtheta.language.tokens import GROUP, SLOT
from idealtheta.lazy import pattern

ACCENT = r"\\(?:bar|overline|(?:wide)?(?:tilde|hat))"
_NAME = rf"(?:{ACCENT}(?:\{{[A-Za-z]++\}}|\s[A-Za-z])|\\?[^\W\d_][\u0304\u0305]?)\w*+(?:\{{\d++\}})?"
_LETTERS = r"[\w\\{}, ]++"
_DEFINED = rf"{_NAME}(?:\({_LETTERS}\)|\[{_LETTERS}\])?"
_HEAD = pattern(
    rf"""\s*+(?:
        [Ll]et\s++(?P<let>{_DEFINED})\s*+:?=(?!=)
      | (?P<assigned>{_DEFINED})\s*+:=
      | var\s++(?P<var>{_LETTERS})[;.]?\s*+$
      | (?P<label>[\w.\-]++|[A-Z][a-z]{{2}}[\w.\-'’, ]{{0,60}}+(?:\(\w{{1,5}}\))?)\s*+:(?!=|\s*+$)
      | (?P<alone>[\w.\-]++):\s*+$
      | (?P<somos>[a-z]\d++_\d++_\d++[a-z]*+)\s*+=(?!=)
      | (?:In\[\d++\]:=|>(?!=)>*+|\?|sage:)
      | \((?P<number>[1-9]\d*+(?:\.\d++)*+[a-z]?)\)\s++(?=[\w\\$(\[])
      | (?P<item>\d++)[.)]\s++(?=[\w\\$(\[])
    )?""",
    re.VERBOSE,
)
_COMMENT = pattern(
    r"""\#.*
    | \(\*(?s:(?!\(\*).)*?\*\)
    | (?<![^\s;])/\*(?s:(?!/\*).)*?\*/
    | ^[^\S\n]*+(?:%(?![A-Z]\ A\d|\d)|//).*""",
    re.MULTILINE | re.VERBOSE,
)
_PLAIN_COMMENT = pattern(r"#.*")
_PARI_COMMENT = pattern(r"(?:^|(?<=;))[^\S\n]*+\\\\(?![^\S\n]*+[-+(])[^=&\\\n]*+$", re.MULTILINE)
_DISPLAY = pattern(r"\\begin|\\\[|\$\$")
_RELATION = pattern(r"[=≡＝]|\\equiv")
_SLOTS = pattern(r"DivisorSum\[(?:(?!#[02-9])[^&\n]){1,400}+&")
_COLOUR = pattern(r"\\(?:[a-z]{0,4}color(?:box)?|bbox|style)\s*+[\[{][^\[\]{}\n]{0,200}+")
_RANGE = pattern(rf"_{GROUP}|[<>]=|(?:,|prod\(|sum\(|inf\()\s?[a-pr-z]\s?=")
_CONCLUSION = pattern(r"[.,;][\s$]++(?:[Tt]hen|[Ss]how|[Pp]rove|[Vv]erify|[Hh]ow|[Ww]e have)\b")
_SIGNS = "+-−–—"
_OPERATORS = ("*", "/", "^", "=", "×", "·", "⋅", "≡", "\\times", "\\cdot", "\\equiv")
_CONTINUES = (*_OPERATORS, ")", "]", "}", "\\right", "\\pmod", "(mod", "mod ", "where ", "for ")
_INVISIBLE = str.maketrans("\ufeff\u200b\u200c\u200d\u2060\x1a\x0c", " " * 7)


class Snippet(NamedTuple):
    """A statement with its label, a definition with the name and parameters that it defines, or a line `var x, y`."""

    label: str
    defined: str
    source: Source
    declared: str = ""


@dataclass
class _Open:
    """A formula that later rows may continue."""

    first: TextRow
    head: re.Match[str]
    body: str
    end: int
    label: str
    related: bool | None = None
    brackets: int = 0

    def extend(self, row: TextRow) -> None:
        self.related = self.related or _is_related(row.content)
        self.brackets += open_brackets(row.content)
        self.body, self.end, self.label = row.content.strip(), row.end, self.label or row.label


def _is_related(text: str) -> bool:
    return bool(_RELATION.search(_RANGE.sub("", text)))


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())


def _continues(formula: _Open, row: TextRow) -> bool:
    """Whether a row without a label of its own goes on with the formula above it."""
    if formula.head.lastgroup == "var" or row.content.lstrip().startswith("let "):
        return False
    if formula.related is None:
        formula.related = formula.head.lastgroup in ("let", "assigned") or _is_related(formula.body)
        formula.brackets = open_brackets(formula.body)
    body, text = formula.body, row.content.strip()
    indented = not row.typeset and _indent(row.content) > _indent(formula.first.content)
    if not body or text.startswith(_CONTINUES):
        return True
    if row.fresh:  # after a blank line, only what cannot be a formula of its own
        return not _is_related(text) and (body.endswith((*_SIGNS, *_OPERATORS)) or text.startswith("+ "))
    second_equation = formula.related and _is_related(text)
    if formula.brackets > 0:
        return not _is_related(text) or (not second_equation and open_brackets(text) == -formula.brackets)
    if body.endswith((";", ".", ",", ":")):
        return False
    if body.endswith((*_SIGNS, *_OPERATORS, "\\")):
        return indented or not second_equation
    if text[0] not in _SIGNS:
        return indented and not _is_related(text) and (formula.related or formula.head.lastgroup == "somos")
    if second_equation:
        return indented and text[1:2].isspace()
    if indented or text[1:2].isspace():
        return True
    if _is_related(text):
        return False
    starts_afresh = not row.typeset and text.startswith(("-", "+1*"))  # as a polynomial or a line of Somos's does
    return formula.head.lastgroup == "somos" or (bool(formula.related) and not starts_afresh)


def without_comments(text: str) -> str:
    """The text with plain line ends, and spaces for its comments and invisible marks, so that every column stays."""
    text = plain_line_ends(text)
    if not text.isascii() or "\x1a" in text:
        text = text.translate(_INVISIBLE)
    if "DivisorSum[" in text:  # its # starts no comment
        text = _SLOTS.sub(lambda match: match[0].replace("#1", "# ").replace("#", SLOT), text)
    if "\\" in text:  # nor does that of a colour
        text = _COLOUR.sub(lambda match: match[0].replace("#", " "), text)
    has_other_signs = any(sign in text for sign in ("(*", "/*", "%", "//"))
    text = (_COMMENT if has_other_signs else _PLAIN_COMMENT).sub(blank, text)
    return _PARI_COMMENT.sub(blank, text) if "\\\\" in text and not _DISPLAY.search(text) else text


def _lines(text: str, original: str) -> Iterator[TextRow]:
    start, fresh = 0, True
    for number, (content, typed) in enumerate(zip(text.split("\n"), original.split("\n"), strict=True), 1):
        if content and not content.isspace():
            yield TextRow(number, start, start + len(content), content, fresh)
        fresh = not typed or typed.isspace()
        start += len(content) + 1


def _close(formula: _Open, text: str, name: str) -> Snippet:
    head, first = formula.head, formula.first
    word = head[head.lastgroup] if head.lastgroup else ""
    begin = max(text.rfind("\n", max(0, first.start - 2000), first.start) + 1, first.start - 2000)
    source = Source(name, first.line, text[begin : formula.end], first.start - begin + head.end())
    if head.lastgroup == "var":
        return Snippet("", "", source, word)
    if head.lastgroup == "let" and _CONCLUSION.search(source.text, source.start):  # Let A = f1. Show that …
        return Snippet(formula.label, "", source._replace(start=source.start - head.end()))
    names_equation = head.lastgroup == "assigned" and _is_related(source.text[source.start :])  # Maple's eq := a = b
    if head.lastgroup in ("let", "assigned") and not names_equation:
        return Snippet("", word, source)
    return Snippet(word or formula.label, "", source)


def formulas(original: str, name: str) -> list[Snippet]:
    """The statements and definitions of a text, in order."""
    text = without_comments(original)
    rows = _lines(text, plain_line_ends(original))
    if "\\" in text or "$" in text:
        from idealtheta.language.documents.displays import display_rows

        rows = display_rows(rows, text)
    found: list[Snippet] = []
    titles: list[Snippet] = []
    current: _Open | None = None
    for row in rows:
        head = _HEAD.match(row.content)
        assert head is not None
        body = row.content[head.end() :].strip()
        started = _Open(row, head, body, row.end, row.label)
        if is_title := _is_title(row, head, at_top=not (current or found)):
            titles.append(_close(started, text, name))
        elif current and not head[0].strip() and _continues(current, row):
            current.extend(row)
            continue
        if current:
            found.append(_close(current, text, name))
        current = None if is_title else started
    if current:
        found.append(_close(current, text, name))
    return found or titles


def _is_title(row: TextRow, head: re.Match[str], at_top: bool) -> bool:
    if head.lastgroup == "var":
        return False
    if re.search(r"[*^+]|=(?!=)", row.content) and not re.fullmatch(r"\s*[-=_*]{4,}\s*", row.content):
        return False
    from idealtheta.language.documents.prose import is_prose

    return is_prose(row.content, labelled=head.lastgroup is not None, at_top=at_top, set_off=row.fresh)
