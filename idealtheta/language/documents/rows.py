"""The lines of a text, as its layout sees them, and what is done to them before they are read."""

import re
from typing import NamedTuple


class TextRow(NamedTuple):
    """A line, or a row of a LaTeX display. `content` is its text without comments and markup."""

    line: int
    start: int
    end: int
    content: str
    fresh: bool = False  # it follows a blank line, or starts a display
    label: str = ""
    typeset: bool = False  # its indentation is markup, and says nothing


def blank(match: re.Match[str]) -> str:
    """Spaces for what was matched, with its line ends."""
    return re.sub(r"[^\n]", " ", match[0]) if "\n" in match[0] else " " * len(match[0])


def open_brackets(text: str) -> int:
    """How many more brackets a text opens than it closes."""
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
