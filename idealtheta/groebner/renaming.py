"""The names that other systems keep for themselves, and what an export calls such a variable."""

import keyword
import re
from collections.abc import Callable, Sequence, Set
from functools import cache
from importlib.resources import files

# Sage and SymPy rewrite the numbers and names in their input as calls of these.
_IMPLICIT_CALLS = {"Integer", "Rational", "Float", "RealNumber", "Symbol", "Function"}


@cache
def _listed_names(system: str) -> frozenset[str]:
    text = files("idealtheta.groebner").joinpath("reserved").joinpath(f"{system}.txt").read_text(encoding="utf-8")
    _, names = text.split("\n", 1)
    return frozenset(names.split())


def _in_singular(name: str) -> bool:
    return name in _listed_names("singular")


def _in_macaulay2(name: str) -> bool:
    """Macaulay2 reads _ as a subscript, and calls its results o1, o2, …"""
    return name in _listed_names("macaulay2") or "_" in name or bool(re.fullmatch("o[0-9]+", name))


def _in_python(name: str) -> bool:
    return keyword.iskeyword(name) or name in _IMPLICIT_CALLS


_IS_RESERVED: dict[str, Callable[[str], bool]] = {
    "singular": _in_singular,
    "macaulay2": _in_macaulay2,
    "sage": _in_python,
    "sympy": _in_python,
}


def new_names(names: Sequence[str], system: str) -> dict[str, str]:
    """For each name that the system cannot take, a free one: `lambda` becomes `lambdaVar`, and `x_1` becomes `x1`."""
    is_reserved = _IS_RESERVED[system]
    renamed: dict[str, str] = {}
    for name in filter(is_reserved, names):
        new = name.replace("_", "")
        while is_reserved(new) or new in names or new in renamed.values():
            new += "Var"
        renamed[name] = new
    return renamed


def unused_name(letter: str, taken: Set[str], system: str) -> str:
    """The letter, repeated until it names nothing."""
    name = letter
    while name in taken or _IS_RESERVED[system](name):
        name += letter
    return name


def with_new_names(text: str, renamed: dict[str, str]) -> str:
    """A polynomial's text with some names replaced."""
    return re.sub(r"[A-Za-z]\w*", lambda name: renamed.get(name[0], name[0]), text) if renamed else text
