"""Fractional powers, where they are powers of q or cyclotomic numbers."""

from fractions import Fraction

from flint import fmpq

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.grades import Q
from idealtheta.atoms.points import principal
from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import Number, fraction, power, root_of_unity, square_root, turn_of
from idealtheta.language.linear import require_power


def fractional_power(value: Quotient, e: Fraction) -> Combination:
    """A fractional power of a power of q, or the principal one of a number where that is cyclotomic."""
    require("exponent", max(abs(e.numerator), e.denominator), "an exponent")
    if not value.numerator and e > 0:
        return value.numerator
    if term := value.as_term():
        monomial, c = term
        if (root := _root_of_number(c, e, monomial)) is not None and all(a is Q for a, _ in monomial):
            return Combination.of(Q, dict(monomial).get(Q, 0) * e, root)
    raise UnsupportedError("roots are supported of q and of rational numbers only; raise the identity to a power")


def _root_of_number(c: Number, e: Fraction, beside: Monomial) -> Number | None:
    if (turn := turn_of(c)) is not None:
        return None if turn and beside else root_of_unity(principal(turn) * e % 1)
    if not isinstance(c, int | fmpq) or (c < 0 and beside):
        return None
    size = abs(fmpq(c))
    require_power(size.height_bits(), e.numerator)
    degree = e.denominator // 2 if e.denominator % 2 == 0 else e.denominator
    base = fmpq(size.p.root(degree), size.q.root(degree))
    if base**degree != size:
        return None
    modulus = base if degree == e.denominator else square_root(fraction(base))
    return power(modulus, e.numerator) * root_of_unity(e / 2 % 1 if c < 0 else 0)
