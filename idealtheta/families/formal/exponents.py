"""What is known on a cell of an exponent that is no polynomial, such as σ(n) or 2ⁿ."""

from collections.abc import Iterable

from idealtheta.families.formal.cells import Cell, is_non_negative
from idealtheta.families.formal.polynomials import ZERO, constant
from idealtheta.families.formal.terms import ArithmeticFunction, InIndices, Plus, Power, Term, Times
from idealtheta.families.polynomials import IndexPolynomial, is_integer_valued
from idealtheta.families.trees import WHOLE_FUNCTIONS


def _are_whole(terms: Iterable[Term], cell: Cell) -> bool:
    return all(is_whole(term, cell) for term in terms)


def is_whole(term: Term, cell: Cell) -> bool:
    """Whether it is shown to be an integer on the whole cell."""
    if isinstance(term, InIndices):
        return is_integer_valued(cell.of(term.polynomial))
    if isinstance(term, Power) and isinstance(term.exponent, InIndices) and _are_whole(term.parts(), cell):
        is_sign = isinstance(term.base, InIndices) and term.base.polynomial == constant(-1)
        return is_sign or is_non_negative(cell.of(term.exponent.polynomial))
    if isinstance(term, ArithmeticFunction):
        return term.name in WHOLE_FUNCTIONS or _are_whole(term.arguments, cell)
    return isinstance(term, Plus | Times) and _are_whole(term.parts(), cell)


def at_least(term: Term, cell: Cell) -> IndexPolynomial | None:
    """A polynomial below a whole exponent."""
    if isinstance(term, InIndices):
        return cell.of(term.polynomial)
    if isinstance(term, ArithmeticFunction) and term.name in ("factorial", "p"):
        n = cell.of(term.arguments[0].polynomial)
        return n if is_integer_valued(n) else None
    bounds = [at_least(part, cell) for part in term.parts()]
    known = [bound for bound in bounds if bound is not None]
    if len(known) < len(bounds):
        return None
    if isinstance(term, Plus):
        return sum(known, ZERO)
    if isinstance(term, Power) and is_non_negative(known[0] - 2) and is_non_negative(known[1]):
        return known[1] + 1
    if isinstance(term, Times) and len(known) == 2 and all(map(is_non_negative, known)):
        return known[0] * known[1]
    return None
