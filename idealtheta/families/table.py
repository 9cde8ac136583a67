"""The families, and the functions and the kinds of atoms that their files hold."""

from collections.abc import Iterator
from typing import Any, TypeVar

from idealtheta.atoms import grades
from idealtheta.atoms.atom import Atom
from idealtheta.families import (
    dissections,
    eisenstein,
    elementary,
    eta,
    formal_sums,
    gamma,
    gauss,
    halves,
    jacobi_elliptic,
    lambert,
    products,
    ramanujan,
    root_atom,
    sifts,
    theta_series,
    thetas,
    weierstrass,
)
from idealtheta.families.function import Function

FAMILIES = (
    grades,
    elementary,
    eta,
    theta_series,
    thetas,
    ramanujan,
    products,
    eisenstein,
    jacobi_elliptic,
    weierstrass,
    dissections,
    sifts,
    formal_sums,
    gauss,
    lambert,
    halves,
    gamma,
    root_atom,
)

_Class = TypeVar("_Class")


def _classes(base: type[_Class], label: str) -> Iterator[type[_Class]]:
    """The subclasses of a base that the families define and give this label."""
    for family in FAMILIES:
        for found in vars(family).values():
            is_own = isinstance(found, type) and found.__module__ == family.__name__
            if is_own and issubclass(found, base) and label in vars(found):
                yield found


FUNCTIONS = {function.name: function() for function in _classes(Function, "name")}
KINDS = {kind.kind: kind for kind in _classes(Atom, "kind")}


def atom(kind: str, *fields: Any, **named: Any) -> Atom:
    """The atom of a kind with these fields, which must already be canonical."""
    return KINDS[kind].of(*fields, **named)
