"""A piece of input that knows where it stands, and the error that points into it."""

from typing import NamedTuple

from idealtheta.errors import InvalidInputError

_WINDOW = 72


class ReadError(InvalidInputError):
    """Text that cannot be read. The message is one line, `file:line:column: cause`; `caret` shows the place.

    >>> from idealtheta.language import read_expression
    >>> try:
    ...     read_expression("f1 + * f2")
    ... except ReadError as error:
    ...     print(error.caret)
    f1 + * f2
         ^
    """

    def __init__(self, message: str, caret: str = "") -> None:
        super().__init__(message)
        self.caret = caret


def quoted(text: str) -> str:
    """A piece of the input, short and printable enough for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...").replace("\\\\", "\\")


class Source(NamedTuple):
    """`text` stands in the file `name` from the start of line `line`; the formula is what follows `start`."""

    name: str
    line: int
    text: str
    start: int = 0

    def error(self, offset: int, cause: str) -> ReadError:
        """The error for a cause at an offset into `text`."""
        line = self.line + self.text.count("\n", 0, offset)
        begin = self.text.rfind("\n", 0, offset) + 1
        row, column = self.text[begin:].partition("\n")[0], offset - begin
        left = max(0, min(column - _WINDOW // 2, len(row) - _WINDOW))
        before, after = "..." * (left > 0), "..." * (left + _WINDOW < len(row))
        shown = "".join(c if c.isprintable() else " " for c in row[left : left + _WINDOW])
        caret = f"{before}{shown}{after}\n{' ' * (len(before) + column - left)}^"
        return ReadError(f"{self.name}:{line}:{column + 1}: {cause}", caret)
