"""The kinds of atoms, by the names under which a certificate stores them."""

from typing import Any

from idealtheta.atoms import grades
from idealtheta.atoms.atom import Atom
from idealtheta.families import dissections, formal_sums, halves, lambert, root_atom, theta_series
from idealtheta.families.table import FAMILIES, classes_in

_WITHOUT_FUNCTIONS = (grades, theta_series, dissections, formal_sums, lambert, halves, root_atom)
KINDS = {kind.kind: kind for kind in classes_in((*FAMILIES, *_WITHOUT_FUNCTIONS), Atom, "kind")}


def atom(kind: str, *fields: Any, **named: Any) -> Atom:
    """The atom of a kind with these fields, which must already be canonical."""
    return KINDS[kind].of(*fields, **named)
