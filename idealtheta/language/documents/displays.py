"""LaTeX displays. Inside one, the end of a line means nothing, and a row ends at `\\\\`."""

import re
from collections.abc import Iterator

from idealtheta.language.dialects.stacks import stacked_rows
from idealtheta.language.dialects.typeset import MARKUP
from idealtheta.language.documents.rows import TextRow

_OUTER = r"(?:equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|IEEEeqnarray|dmath)\*?"
_INNER = r"(?:aligned|alignedat|split|gathered|array)"
_BOUNDARY = re.compile(
    rf"(?P<row>\\\\)|\\begin\s*\{{(?P<begin>{_OUTER}|{_INNER})\}}|\\end\s*\{{(?P<end>{_OUTER}|{_INNER})\}}"
    r"|(?P<open>\\\[(?![A-Z][a-z]{1,12}(?:[A-Z][a-z]+)?\]))|(?P<close>\\\])|(?P<toggle>\$\$)"
)
_LAYOUT = re.compile(
    rf"{MARKUP}|\\(?:q?quad|nonumber|notag|displaystyle)(?![A-Za-z])|\\[,;:! ]|[&~]|\{{\}}(?!_)|\\(?:left|right)\s*\."
    r"|%(?!\s*\d|[A-Z] A\d)[^\n]*+"
)
_PREAMBLE = re.compile(
    r"\s*\\(?:documentclass|usepackage|(?:sub)*section|paragraph|title|author|date|maketitle)\b[^=]*"
)
_NEW = re.compile(r"let\s|[\w.\-]++:")
_LABEL = re.compile(r"\\(?:label|tag)\*?\s*\{([\w.:\-]+)\}")


def _spans(lines: Iterator[TextRow], text: str) -> Iterator[TextRow]:
    """The rows, with their markup still in. A display that is left open ends at a blank line or a label."""
    depth, stacked = 0, stacked_rows(text)
    row: TextRow | None = None
    for line in lines:
        if row and (line.fresh or not depth or _NEW.match(line.content)):
            yield row._replace(content=text[row.start : row.end])
            row, depth = None, 0
        row = (row or line)._replace(end=line.end)
        for match in _BOUNDARY.finditer(line.content):
            if line.start + match.start() in stacked:
                continue
            kind = match.lastgroup
            opens = kind in ("begin", "open") or (kind == "toggle" and not depth)
            if kind != "row":
                depth = depth + 1 if opens else max(depth - 1, 0)
            if kind == "row" or (not depth and _BOUNDARY.search(line.content, match.end())):
                cut = line.start + (match.start() if kind == "row" else match.end())
                yield row._replace(end=cut, content=text[row.start : cut])
                row = TextRow(line.line, cut, line.end, "", fresh=kind != "row")
    if row:
        yield row._replace(content=text[row.start : row.end])


def _without_layout(text: str) -> str:
    """Spaces for the markup, but for that of a stack, which is a part of the formula."""
    stacked = stacked_rows(text)
    return _LAYOUT.sub(lambda match: match[0] if match.start() in stacked else " " * len(match[0]), text)


def display_rows(lines: Iterator[TextRow], text: str) -> Iterator[TextRow]:
    """The rows of a text that holds LaTeX, with spaces for their markup."""
    fresh, label = False, ""
    for row in _spans(lines, text):
        content = _without_layout(row.content)
        fresh = fresh or row.fresh
        if named := _LABEL.search(row.content):
            label = named[1].replace(":", ".")
        if content.strip() and not _PREAMBLE.fullmatch(content):
            lead = row.content.rfind("\n", 0, len(content) - len(content.lstrip())) + 1
            line = row.line + row.content.count("\n", 0, lead)
            marked = content != row.content
            yield TextRow(line, row.start + lead, row.end, content[lead:], fresh, label, marked)
            fresh, label = False, ""
        fresh = fresh or bool(re.search(rf"\\end\s*\{{{_OUTER}\}}|\\\]", row.content))
