"""Reciprocals, principal roots and complex conjugates of numbers, exactly."""

from collections.abc import Callable
from fractions import Fraction

from flint import acb, arb

from idealtheta.atoms.combination import times
from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.intervals import floor_of_midpoint
from idealtheta.language.linear import require_power
from idealtheta.precision import working_precision
from idealtheta.series.qseries import Exponent
from idealtheta.values.numbers import (
    FIRST_BITS,
    PI,
    Base,
    BasePowers,
    Exact,
    Intervals,
    accurately,
    factored,
    monomial_key,
)
from idealtheta.values.separation import Bracket, algebraic_zero, cleared, graded, interval_without_zero

_MOST_MULTIPLIED_OUT = 4


def is_zero(number: Exact) -> bool:
    """Whether a number is zero. Raises `UnsupportedError` if neither answer is proved."""
    if len(number.terms) < 2:
        return not number.terms
    if interval_without_zero(number) is not None:
        return False
    left = [part for part in graded(number).values() if not algebraic_zero(part)]
    if len(left) > 1:
        raise UnsupportedError("a denominator or a radicand is not shown to be zero, nor to be different from zero")
    return not left


def as_one_term(number: Exact) -> Exact:
    """A number other than zero, with a bracket round it if it is a sum."""
    if len(number.terms) == 1:
        return number
    term, rest = cleared(number)
    return term * Exact.of(Bracket(rest))


def _as_term(number: Exact) -> tuple[BasePowers, Fraction]:
    (only,) = as_one_term(number).terms.items()
    return only


def _as_monomial(number: Exact) -> BasePowers:
    monomial, c = _as_term(number)
    return times(monomial, factored(c))


def _angle(monomial: BasePowers, bits: int = FIRST_BITS) -> arb:
    """The imaginary part of its logarithm, in turns, within 2^(−bits/4)."""
    precision = bits
    while True:
        require("precision", precision, "the number of bits that are needed")
        with working_precision(precision):
            angle = Intervals().angle(monomial)
            if angle.rad() < arb(2) ** -(bits // 4):
                return angle
        precision *= 4


def _nearest(turns: arb) -> int | None:
    """The whole number within less than 1/2 of all of an interval."""
    with working_precision(FIRST_BITS + turns.bits()):
        k = floor_of_midpoint(turns + 0.5)
        return k if abs(turns - k) < 0.5 else None


def _laps(number: Exact, monomial: BasePowers) -> int:
    """The k for which the logarithm of the monomial is 2πik more than the principal one of the number."""
    bits = FIRST_BITS
    while (k := _nearest(angle := _angle(monomial, bits))) is None:
        if bits == FIRST_BITS and is_zero(number - conjugate(number)):
            with working_precision(FIRST_BITS):
                return floor_of_midpoint(angle)  # the angle is k + 1/2 exactly
        bits *= 4
    return k


def _rationalised(number: Exact) -> Exact | None:
    """1/(a + b) as (a − b)/(a² − b²), where that denominator is rational."""
    if len(number.terms) != 2:
        return None
    a, b = (Exact([term]) for term in number.terms.items())
    norm = (a * a - b * b).as_rational()
    return (a - b) * (1 / norm) if norm else None


def power(number: Exact, exponent: Exponent) -> Exact:
    """The principal power."""
    require("exponent", max(abs(exponent.numerator), exponent.denominator), "an exponent")
    if exponent.denominator == 1 and 0 <= exponent <= _MOST_MULTIPLIED_OUT:
        return Exact.product([number] * int(exponent))
    if is_zero(number):
        if exponent < 0:
            raise InvalidInputError("division by zero: a denominator is zero")
        return Exact()
    if exponent.denominator == 1 and exponent < 0 and (inverse := _rationalised(number)):
        return power(inverse, -exponent)
    if exponent.denominator == 1:
        monomial, c = _as_term(number)
        require_power(c.numerator.bit_length() + c.denominator.bit_length(), int(exponent))
        return Exact.monomial(monomial, exponent) * c ** int(exponent)
    monomial = _as_monomial(number)
    return Exact.monomial(monomial, exponent) * Exact.turn(-_laps(number, monomial) * exponent)


def power_at_angle(number: Exact, exponent: Fraction, angle: Callable[[], arb]) -> Exact:
    """A power of a number other than zero, by the logarithm whose imaginary part is about so many turns."""
    if exponent.denominator == 1:
        return power(number, exponent)
    monomial = _as_monomial(number)
    with working_precision(FIRST_BITS):
        laps = _nearest(angle() - _angle(monomial))
    assert laps is not None, "two logarithms of one number differ by whole turns"
    return Exact.monomial(monomial, exponent) * Exact.turn(laps * exponent)


def substituted(number: Exact, image: Callable[[Base], Exact | None], sign: int = 1) -> Exact:
    """The number with other forms of some bases, also within brackets. With the sign −1 they are the conjugates."""
    images: dict[Base, Exact | None] = {}

    def of_base(base: Base) -> Exact | None:
        if isinstance(base, Bracket) and (sign < 0 or not base.is_algebraic):
            return of_number(base.body)
        return image(base)

    def of_power(base: Base, e: Fraction) -> Exact:
        if base not in images:
            images[base] = of_base(base)
        if (found := images[base]) is None:
            return Exact.of(base, e)
        return power_at_angle(found, e, lambda: sign * _angle(frozenset({(base, Fraction(1))})))

    def of_number(x: Exact) -> Exact:
        return Exact.sum(Exact.product(of_power(*pair) for pair in m) * c for m, c in x.terms.items())

    return of_number(number)


def conjugate(number: Exact) -> Exact:
    """The complex conjugate."""
    return substituted(number, lambda base: base.conjugate(), -1)


class ExpOfMonomial(Base):
    """exp of a monomial."""

    def __init__(self, monomial: BasePowers) -> None:
        super().__init__(monomial)
        self.exponent = Exact.monomial(monomial)
        self.sort_key = f"Exponential{monomial_key(monomial)}"

    def value(self, intervals: Intervals) -> acb:
        return intervals.number(self.exponent).exp()

    def conjugate(self) -> Exact:
        return exponential(conjugate(self.exponent))


_PI_I = next(iter((Exact.of(PI) * Exact.turn(Fraction(1, 4))).terms))
_LARGEST_EXPONENT = 2**20


def _exponential_power(base: ExpOfMonomial, c: Fraction) -> Exact:
    """exp(c·monomial), for the monomial of the base."""
    z = accurately(lambda intervals: intervals.number(base.exponent))
    with working_precision(FIRST_BITS):
        if not abs(z) < _LARGEST_EXPONENT:
            raise UnsupportedError("the argument of an exponential is too large")
        angle = z.imag / (2 * arb.pi())
    return power_at_angle(Exact.of(base), c, lambda: angle)


def exponential(x: Exact) -> Exact:
    """exp(x)."""
    terms = x.terms.items()
    return Exact.product(Exact.turn(c / 2) if m == _PI_I else _exponential_power(ExpOfMonomial(m), c) for m, c in terms)
