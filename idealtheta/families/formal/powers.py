"""Powers and q-factorials of estimates on one cell."""

from functools import reduce
from math import lcm

from idealtheta.atoms.points import principal
from idealtheta.families.formal.cells import UndeterminedError, is_non_negative, sign
from idealtheta.families.formal.estimates import (
    ONE,
    CellCoefficient,
    Estimate,
    Piece,
    Vague,
    as_number,
    collected,
    leading_piece,
    multiplied,
    relative_errors,
)
from idealtheta.families.formal.polynomials import ZERO, constant, varying_terms
from idealtheta.families.formal.values import PoleError, power_of_number
from idealtheta.families.polynomials import IndexPolynomial, constant_term, is_integer_valued
from idealtheta.fields.cyclotomic import rational, turn_of

_SMALL_POWER = 4


def _require_plain_root(base: Estimate, first: Piece) -> None:
    """A fractional power is taken of a power of q, of a root of unity, or of a series that starts with 1."""
    c, is_alone, is_level = as_number(first.coefficient), len(base) == 1, first.order.is_zero()
    is_root_of_unity = c is not None and is_alone and is_level and turn_of(c) is not None
    if not (is_root_of_unity or (c == 1 and (is_alone or is_level))):
        raise UndeterminedError("a fractional power in a general term has no evident series")


class Powers:
    """Takes powers whose exponents are polynomials in the coordinates, and notes where roots of unity make them vague."""

    def __init__(self) -> None:
        self.period: tuple[int, int] | None = None
        """A coordinate and a modulus on whose residue classes the first such power would be known exactly."""

    def _power_of_coefficient(self, c: CellCoefficient, e: IndexPolynomial) -> CellCoefficient:
        """The power of a coefficient that is nowhere zero."""
        if (base := as_number(c)) is None:
            return Vague.UNIT
        if not e.is_constant():
            if (turn := turn_of(base)) is None:
                return Vague.UNIT
            if self._note_period(e * rational(principal(turn))):
                return Vague.UNIT
        return power_of_number(base, constant_term(e))

    def _note_period(self, p: IndexPolynomial) -> bool:
        """Whether p varies modulo 1, for all that its coefficients show. Then a way to stop that is noted."""
        fractional = [(held, int(c.q)) for held, c in varying_terms(p) if c.q > 1]
        if fractional and self.period is None:
            u = fractional[0][0][0]
            self.period = u, lcm(*(denominator for held, denominator in fractional if u in held))
        return bool(fractional)

    def raised(self, base: Estimate, e: IndexPolynomial) -> Estimate:
        """A power of an estimate."""
        is_whole = is_integer_valued(e)
        if e.is_constant() and is_whole and 0 <= constant_term(e) <= _SMALL_POWER:
            return reduce(multiplied, [base] * int(constant_term(e)), ONE)
        if not base:
            if sign(e) < 0:
                raise PoleError
            return []
        if (first := leading_piece(base)) is None:
            if not (is_whole and is_non_negative(e)):
                raise UndeterminedError("a denominator or a radicand is not shown to differ from zero in every term")
            return collected(Piece(Vague.ANY, piece.order * e) for piece in base)
        if not is_whole:
            _require_plain_root(base, first)
        return multiplied(self.of_piece(first, e), ONE + relative_errors(base, first))

    def of_piece(self, piece: Piece, e: IndexPolynomial) -> Estimate:
        """The power of a piece that is nowhere zero."""
        return [Piece(self._power_of_coefficient(piece.coefficient, e), piece.order * e)]

    def through_order_zero(self, start: Piece, ratio: Piece, length: IndexPolynomial | None) -> Estimate:
        """A q-factorial whose first monomials have negative orders. Each gives its order; one of order 0 may give 0."""
        if not ratio.order.is_constant():
            raise UndeterminedError("a qpoch has an index in its base, and a first factor of no positive order")
        steps = start.order / rational(constant_term(ratio.order))
        if self._note_period(steps):
            raise UndeterminedError("the first factors of a qpoch are not counted")
        remainder = constant_term(steps) % 1
        negative = constant(remainder) - steps
        passes_zero = length is None or sign(length - negative) > 0
        count = negative if passes_zero or length is None else length
        product = [Piece(Vague.UNIT, count * start.order + ratio.order * count * (count - 1) / 2)]
        if remainder or not passes_zero:
            return product
        level = multiplied([start], self.of_piece(ratio, negative))
        return multiplied(product, collected(ONE + multiplied([Piece(-1, ZERO)], level)))
