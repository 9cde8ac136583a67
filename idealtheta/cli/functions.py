"""Arguments of the form NAME=FUNCTION."""

from collections.abc import Iterable

from idealtheta.errors import InvalidInputError


def named_functions(words: Iterable[str]) -> dict[str, str]:
    """The functions by name, in the order given."""
    table: dict[str, str] = {}
    for word in words:
        name, sign, function = (part.strip() for part in word.partition("="))
        if not (sign and name.isidentifier()):
            raise InvalidInputError(f"give each function a name, as in x={word.strip()}")
        if name in table:
            raise InvalidInputError(f"the name {name} is used twice")
        table[name] = function
    return table
