"""What a document is made of, once its markup is gone."""

import os
from typing import Literal, NamedTuple, TypeAlias

from idealtheta.language.source import Source


def place_of(file: str, line: int) -> str:
    """A place as a reason names it, without the folder."""
    return f"{os.path.basename(file)}:{line}"


class Words(NamedTuple):
    """Some prose."""

    text: str
    file: str
    line: int


class MathText(NamedTuple):
    """A formula or a whole display. Its text has a line end wherever the source has one."""

    text: str
    file: str
    line: int
    environment: str = ""
    """That of a display, such as `align`; nothing for a formula within a sentence."""
    label: str = ""
    doubt: str = ""
    """Why it may begin or end elsewhere than it was taken to."""

    @property
    def place(self) -> str:
        """Where it starts, as `file:line`."""
        return place_of(self.file, self.line)

    @property
    def source(self) -> Source:
        """The same as the parser takes it."""
        return Source(self.file, self.line, self.text)

    def breaks_before(self, other: "MathText") -> str:
        """The line ends between its end and a later formula."""
        return "\n" * (other.line - self.line_at(len(self.text)))

    def line_at(self, offset: int) -> int:
        """The line on which a place in the text stands."""
        return self.line + self.text.count("\n", 0, offset)

    def part(self, start: int, end: int) -> "MathText":
        """A stretch of the text, without the space around it."""
        text = self.text[start:end]
        start += len(text) - len(text.lstrip())
        return self._replace(text=text.strip(), line=self.line_at(start))


class Reference(NamedTuple):
    """A `\\ref` or the like."""

    label: str


class Trouble(NamedTuple):
    """Something that was not read, and why."""

    reason: str
    file: str
    line: int
    in_preamble: bool = False
    is_error: bool = True
    """False if it gets no verdict of its own."""


Block: TypeAlias = Literal["statement", "definition", "assumption", "proof", "remark", "abstract", "list"]


class Landmark(NamedTuple):
    """A step in the structure. A run-in heading opens a block that has no end of its own."""

    kind: Literal["paragraph", "section", "begin", "run-in", "end", "item", "label"]
    block: Block | None = None
    title: tuple["Piece", ...] = ()
    level: int = 0
    label: str = ""


Piece: TypeAlias = Words | MathText | Reference | Trouble | Landmark
