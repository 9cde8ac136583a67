"""The families, and the functions that their files hold."""

from collections.abc import Iterable, Iterator
from types import ModuleType
from typing import TypeVar

from idealtheta.families import (
    eisenstein,
    elementary,
    eta,
    gamma,
    gauss,
    hecke,
    jacobi_elliptic,
    products,
    ramanujan,
    sifts,
    thetas,
    weierstrass,
)
from idealtheta.families.function import Function

FAMILIES = (
    elementary,
    eta,
    thetas,
    ramanujan,
    products,
    eisenstein,
    jacobi_elliptic,
    weierstrass,
    sifts,
    hecke,
    gauss,
    gamma,
)

_Class = TypeVar("_Class")


def classes_in(families: Iterable[ModuleType], base: type[_Class], *labels: str) -> Iterator[type[_Class]]:
    """The subclasses of a base that the families define and give one of these labels."""
    for family in families:
        for found in vars(family).values():
            is_own = isinstance(found, type) and found.__module__ == family.__name__
            if is_own and issubclass(found, base) and vars(found).keys() & labels:
                yield found


FUNCTIONS = {
    name: function(name)
    for function in classes_in(FAMILIES, Function, "name", "names")
    for name in function.names or (function.name,)
}
