"""Proofs that a sum or a product diverges for all small q: along a ray of indices, its terms do not tend to zero.

Orders in q cannot show that, as Σ (1 − q)ⁿ and Σ q/n² converge. So this follows the absolute values of the terms.
"""

from fractions import Fraction
from typing import NamedTuple

from idealtheta.families.formal.cells import Cell, CutError
from idealtheta.families.formal.estimates import as_number, leading_piece
from idealtheta.families.formal.orders import Estimator, FirstTerms
from idealtheta.families.formal.polynomials import ZERO, constant
from idealtheta.families.formal.terms import InIndices, Plus, Power, QFactorial, Term, Times
from idealtheta.families.polynomials import IndexPolynomial, as_exponent, constant_term
from idealtheta.fields.cyclotomic import Cyclotomic, fraction, turn_of

_LARGEST_SLOPE = 1000


class _UnknownSizeError(Exception):
    """The size of a term is not known."""


class Size(NamedTuple):
    """|q|^order·rateᵘ·u^degree. For small q and large u, a term over its size lies between two positive constants."""

    order: IndexPolynomial
    rate: Fraction = Fraction(1)
    degree: int = 0

    def times(self, other: "Size", e: int = 1) -> "Size":
        """The size of a product with the e-th power of another term."""
        return Size(self.order + e * other.order, self.rate * other.rate**e, self.degree + e * other.degree)

    def trend(self) -> int:
        """1 if it tends to infinity, −1 if it tends to zero, and 0 if it is constant."""
        if not self.order.is_constant():
            return 1 if self.order.leading_coefficient() < 0 else -1
        return ((self.rate, self.degree) > (1, 0)) - ((self.rate, self.degree) < (1, 0))

    def dominates(self, other: "Size") -> bool:
        """Whether the other is negligible beside it, for small q and large u."""
        ratio = self.times(other, -1)
        return ratio.trend() > 0 or (ratio.trend() == 0 and constant_term(ratio.order) < 0)


class _Ray:
    """Sizes on a cell with one coordinate u."""

    def __init__(self, cell: Cell, first_terms: FirstTerms) -> None:
        self._cell, self._estimate = cell, Estimator(cell, first_terms)
        self._fixed = frozenset(k for k, value in enumerate(cell.values) if value.is_constant())

    def size(self, term: Term) -> Size:
        if isinstance(term, InIndices) and not (p := self._cell.of(term.polynomial)).is_zero():
            return Size(ZERO, degree=int(p.total_degree()))
        if term.depths <= self._fixed:
            return self._of_constant(term)
        if isinstance(term, Times):
            product = Size(ZERO)
            for factor in term.factors:
                product = product.times(self.size(factor))
            return product
        if isinstance(term, Plus):
            return self._of_sum([self.size(part) for part in term.terms])
        if isinstance(term, Power) and isinstance(term.exponent, InIndices):
            return self._of_power(term.base, self._cell.of(term.exponent.polynomial))
        if isinstance(term, QFactorial) and term.length and term.start.depths | term.ratio.depths <= self._fixed:
            length = self._cell.of(term.length.polynomial)
            if length.leading_coefficient() > 0:  # it tends to the infinite product
                return self._of_constant(QFactorial(term.start, term.ratio, None, term.side))
        raise _UnknownSizeError

    def _of_constant(self, term: Term) -> Size:
        estimate = self._estimate(term)
        if not estimate or (first := leading_piece(estimate)) is None:
            raise _UnknownSizeError
        return Size(first.order)

    def _of_sum(self, sizes: list[Size]) -> Size:
        for size in sizes:
            if all(other is size or size.dominates(other) for other in sizes):
                return size
        raise _UnknownSizeError

    def _of_power(self, base: Term, e: IndexPolynomial) -> Size:
        if e.is_constant() and isinstance(k := constant_term(e), int):
            return Size(ZERO).times(self.size(base), k)
        estimate = self._estimate(base)
        if len(estimate) != 1 or (c := as_number(estimate[0].coefficient)) is None:
            raise _UnknownSizeError
        order = estimate[0].order * e
        if turn_of(c) is not None:
            return Size(order)
        slope = as_exponent(e.leading_coefficient())
        if isinstance(c, Cyclotomic) or e.total_degree() != 1 or not isinstance(slope, int):
            raise _UnknownSizeError
        if abs(slope) > _LARGEST_SLOPE:
            raise _UnknownSizeError
        return Size(order, abs(fraction(c)) ** slope)


def ray_of(cell: Cell, u: int) -> Cell:
    """The part of a cell where every coordinate but u is 0."""
    for other in cell.coordinates() - {u}:
        cell = cell.piece(other, constant(0))
    return cell


def stays_away_from_zero(term: Term, ray: Cell, first_terms: FirstTerms) -> bool:
    """Whether a term is shown not to tend to zero along a ray, for any small q."""
    try:
        return _Ray(ray, first_terms).size(term).trend() >= 0
    except (_UnknownSizeError, CutError):
        return False
