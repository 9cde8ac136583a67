"""The estimate of a general term on a cell. To find one is also to prove that the term has no pole there."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from typing import TypeAlias

from idealtheta.errors import InvalidInputError
from idealtheta.families.formal import arithmetic
from idealtheta.families.formal.cells import (
    Cell,
    CutError,
    UndeterminedError,
    by_residues,
    extended,
    is_non_negative,
    refined,
    sign,
    stagnant_coordinate,
)
from idealtheta.families.formal.estimates import (
    ONE,
    Estimate,
    Piece,
    Vague,
    as_number,
    collected,
    leading_piece,
    multiplied,
    relative_errors,
)
from idealtheta.families.formal.exponents import at_least, is_whole
from idealtheta.families.formal.polynomials import ZERO, IndexValues, constant
from idealtheta.families.formal.powers import Powers
from idealtheta.families.formal.terms import (
    ArithmeticFunction,
    ComposedSeries,
    IndexRange,
    InIndices,
    Over,
    Plus,
    Power,
    QFactorial,
    QTerm,
    SeriesCoefficient,
    Slope,
    Term,
    Times,
    denominator_of_exponents,
)
from idealtheta.families.formal.values import PoleError, TermValue
from idealtheta.families.polynomials import IndexPolynomial, constant_term
from idealtheta.fields.cyclotomic import rational
from idealtheta.series.qseries import Exponent

FirstTerms: TypeAlias = Callable[[Term, IndexValues], TermValue]
"""Gives the value of a term at given indices, far enough to show its first term if that is near."""


def cells_of(cell: Cell, ranges: tuple[IndexRange, ...]) -> list[Cell]:
    """The cells of some more indices."""
    cells = [cell]
    for ends in ranges:
        first, last = (None if end is None else end.polynomial for end in ends)
        cells = [piece for known in cells for piece in extended(known, first, last)]
    return cells


def _of_value(value: TermValue) -> Estimate:
    if isinstance(value, dict):
        return collected(Piece(c, constant(e)) for e, c in value.items())
    terms = value.terms()
    first, second = next(terms, None), next(terms, None)
    rest = Piece(Vague.ANY, constant(second[0] if second else value.precision))
    return [Piece(first[1], constant(first[0])), rest] if first else [rest]


@contextmanager
def _blaming(over: Over, cell: Cell) -> Iterator[None]:
    """Name the term for a fault on a cell."""
    try:
        yield
    except InvalidInputError as error:
        if not cell.is_exact:
            raise UndeterminedError(f"{over.noun} is not shown to be free of poles") from None
        if isinstance(error, PoleError):
            raise over.pole_at(cell.origin()) from None
        raise


def estimates_over(over: Over, around: Cell, first_terms: FirstTerms) -> list[tuple[Cell, Estimate]]:
    """Cells that cover a range, each with the estimate of the `deviation` there."""

    def on_cells(term: Term, ranges: tuple[IndexRange, ...]) -> list[tuple[Cell, Estimate]]:
        def question(cell: Cell) -> Estimate:
            with _blaming(over, cell):
                return Estimator(cell, first_terms).settled(term)

        return list(refined(cells_of(around, ranges), question))

    for count, factor in over.outer_factors:
        on_cells(factor, over.ranges[:count])
    return on_cells(over.deviation, over.ranges)


def monotone_cells(over: Over, cell: Cell, order: IndexPolynomial) -> Iterator[tuple[Cell, int | None]]:
    """Cells on which an order never falls, and grows with the infinite indices; or else a coordinate that spoils this."""

    def question(piece: Cell) -> int | None:
        own = piece.coordinates() - piece.coordinates(over.depth)
        return stagnant_coordinate(piece, frozenset() if over.is_finite else own)

    return refined([cell._replace(bounds=(order,))], question)


def not_growing(over: Over) -> UndeterminedError:
    """The complaint at a sum or a product that is no formal series, for all that is known."""
    if over.is_sum:
        return UndeterminedError(f"the orders in q of the terms of {over.noun} are not shown to grow")
    return UndeterminedError(f"the factors of {over.noun} are not shown to tend to 1 as series in q")


class Estimator:
    """Estimates terms on one cell. It raises `CutError` where the cell is too large for one answer."""

    def __init__(self, cell: Cell, first_terms: FirstTerms) -> None:
        self._cell, self._first_terms = cell, first_terms
        self._fixed = frozenset(k for k, value in enumerate(cell.values) if value.is_constant())
        self._powers = Powers()

    def settled(self, term: Term) -> Estimate:
        """The estimate. Where it fails and a power of a root of unity was met, each residue class is tried apart."""
        try:
            return self(term)
        except UndeterminedError:
            if self._powers.period is None:
                raise
            raise by_residues(*self._powers.period) from None

    def __call__(self, term: Term) -> Estimate:
        if isinstance(term, InIndices):
            return collected([Piece(self._on_cell(term), ZERO)])
        if term.depths <= self._fixed:
            return _of_value(self._first_terms(term, self._cell.origin()))
        match term:
            case Plus():
                return collected(piece for part in term.terms for piece in self(part))
            case Times():
                return reduce(multiplied, map(self, term.factors), ONE)
            case Power(base, InIndices() as exponent):
                return self._powers.raised(self(base), self._on_cell(exponent))
            case Power(base, exponent):
                return self._irregular_power(self(base), exponent)
            case ArithmeticFunction():
                arguments = [self._on_cell(argument) for argument in term.arguments]
                return collected([Piece(arithmetic.coefficient_on_cell(term.name, arguments), ZERO)])
            case SeriesCoefficient():
                return [Piece(Vague.ANY, ZERO)] if self(term.series) else []
            case QFactorial():
                return self._factorial(term)
            case ComposedSeries():
                return self._composite(term)
            case Slope():
                varying = (one for one in self(term.body) if isinstance(one.coefficient, Vague) or one.order != ZERO)
                return collected(Piece(Vague.ANY, piece.order) for piece in varying)
            case Over():
                return self._inner(term)
        raise TypeError(f"no estimate is known of a {type(term).__name__}")

    def _on_cell(self, term: InIndices) -> IndexPolynomial:
        return self._cell.of(term.polynomial)

    def _irregular_power(self, base: Estimate, exponent: Term) -> Estimate:
        """A power whose exponent is no polynomial, as in (1 − qⁿ)^χ(n), (−1)^σ(n) and q^(2ⁿ)."""
        self(exponent)
        first = leading_piece(base) if base else None
        if first is not None and first.order.is_zero() and as_number(first.coefficient) == 1:
            return collected(ONE + relative_errors(base, first))
        if first is not None and is_whole(exponent, self._cell):
            if first.order.is_zero():
                return [Piece(Vague.UNIT, ZERO)]
            if sign(first.order) > 0 and (least := at_least(exponent, self._cell)) is not None:
                return [Piece(Vague.ANY, first.order * least)]
        raise UndeterminedError("an exponent in a general term is no polynomial in the indices")

    def _monomial(self, term: Term, what: str) -> Piece:
        estimate = self(term)
        if len(estimate) != 1 or leading_piece(estimate) is None or not _is_monomial(term):
            raise UndeterminedError(f"{what} is not shown to be a multiple of a power of q in every term")
        return estimate[0]

    def _composite(self, term: ComposedSeries) -> Estimate:
        x = self._monomial(term.argument, "the argument of a function")
        if sign(x.order) <= 0:
            raise UndeterminedError("the argument of a function is not a positive power of q in every term")
        if as_number(x.coefficient) != 1 and denominator_of_exponents(term.series) > 1:
            raise UndeterminedError("a function that carries a root of its argument is expanded at powers of q only")
        images = (multiplied([Piece(c, ZERO)], self._powers.of_piece(x, order)) for c, order in self(term.series))
        return collected(piece for image in images for piece in image)

    def _factorial(self, term: QFactorial) -> Estimate:
        start, ratio = (self._monomial(x, "an argument of qpoch") for x in (term.start, term.ratio))
        if sign(ratio.order) <= 0:
            raise UndeterminedError("the base of a qpoch is not a positive power of q in every term")
        length, side = None if term.length is None else self._on_cell(term.length), term.side
        if length is not None and not is_non_negative(length):
            (start,) = multiplied([start], self._powers.of_piece(ratio, length))
            length, side = -length, -side
        if length is not None and length.is_zero():
            return ONE
        if sign(start.order) > 0:
            return [*ONE, Piece(Vague.ANY, start.order)]
        product = self._powers.through_order_zero(start, ratio, length)
        return product if side > 0 else self._powers.raised(product, constant(-1))

    def _least_order(self, over: Over) -> Exponent | None:
        """A constant below the order of the deviation of an inner range; None if that is always zero."""
        lowest = []
        for cell, estimate in estimates_over(over, self._cell, self._first_terms):
            for piece in estimate:
                for part, stagnant in monotone_cells(over, cell, piece.order):
                    if stagnant is not None:
                        raise not_growing(over)
                    lowest.append(constant_term(part.bounds[0]))
        return min(lowest, default=None)

    def _inner(self, over: Over) -> Estimate:
        """A sum or a product within a general term."""
        least = self._least_order(over)
        if least is None:
            return [] if over.is_sum else ONE
        if over.is_sum:
            return [Piece(Vague.ANY, constant(least))]
        if least > 0:
            return [*ONE, Piece(Vague.ANY, constant(least))]
        return self._finite_product(over)

    def _finite_product(self, over: Over) -> Estimate:
        """A product whose factors do not all start with 1. Its order is at least their number times their least order."""
        first, last = over.ranges[0]
        if first is None or last is None:
            raise UndeterminedError(f"the order of {over.noun} is not known")
        length = self._on_cell(last) - self._on_cell(first) + 1
        if not is_non_negative(length):
            return ONE
        factors = Over(True, over.names, over.ranges, over.term)
        least = self._least_order(factors)
        if least is None:
            return [] if sign(length) else ONE
        are_units = all(_is_unit(one) for _, one in estimates_over(factors, self._cell, self._first_terms))
        return [Piece(Vague.UNIT if are_units else Vague.ANY, length * rational(least))]


def _is_unit(estimate: Estimate) -> bool:
    """Whether the order is evidently 0 on the whole cell."""
    try:
        first = leading_piece(estimate) if estimate else None
    except CutError:
        return False
    return first is not None and first.order.is_zero()


def _is_monomial(term: Term) -> bool:
    """Whether it is written as a number times a power of q."""
    if isinstance(term, Times | Power):
        return all(map(_is_monomial, term.parts()))
    return isinstance(term, QTerm) or not term.holds_q
