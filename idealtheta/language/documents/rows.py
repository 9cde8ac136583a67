"""The lines of a text, as its layout sees them."""

from typing import NamedTuple


class Row(NamedTuple):
    """A line, or a row of a LaTeX display. `content` is its text without comments and markup."""

    line: int
    start: int
    end: int
    content: str
    fresh: bool = False  # it follows a blank line, or starts a display
    label: str = ""
    typeset: bool = False  # its indentation is markup, and says nothing
