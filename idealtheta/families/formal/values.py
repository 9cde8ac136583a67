"""The value of one term: a short polynomial in powers of q, which is exact, or else a series.

A series is computed for a `span` beyond its first term. Products and quotients keep that span; a sum may lose some.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import TypeAlias

from flint import fmpq

from idealtheta.atoms.combination import added_up, height
from idealtheta.atoms.points import HALF, principal
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.polynomials import as_exponent
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, Number, rational, root_of_unity, turn_of
from idealtheta.language.linear import require_power
from idealtheta.series import PrecisionError, QSeries
from idealtheta.series.composition import binomial_coefficients, power_series_at
from idealtheta.series.qseries import Exponent, steps_below

ShortSum: TypeAlias = dict[Exponent, Number]
"""The coefficients that are not zero, by their exponents."""
TermValue: TypeAlias = ShortSum | QSeries

_MOST_EXACT_TERMS = 64
_MOST_SHIFTS = 3
_SMALL_POWER = 8


class PoleError(InvalidInputError):
    """A division by zero, before it is known in which term."""

    def __init__(self, message: str = "division by zero") -> None:
        super().__init__(message)


def scalar(c: Number) -> ShortSum:
    """A number as a value."""
    return {0: c} if c else {}


def as_series(value: TermValue, span: Exponent) -> QSeries:
    """A value that is not exactly zero, as a series."""
    return value if isinstance(value, QSeries) else QSeries.from_terms(value.items(), min(value) + span)


def added(values: Sequence[TermValue]) -> TermValue:
    """The sum."""
    exact = added_up(term for value in values if isinstance(value, dict) for term in value.items())
    series = [value for value in values if isinstance(value, QSeries)]
    if not series:
        return exact
    if exact:
        series.append(QSeries.from_terms(exact.items(), min(one.precision for one in series)))
    return QSeries.sum(series) if len(series) > 1 else series[0]


def _times_exact(series: QSeries, exact: ShortSum) -> TermValue:
    if not exact:
        return exact
    if len(exact) > _MOST_SHIFTS and not series.is_zero():
        return series * as_series(exact, series.precision - series.valuation)
    return added([(series if c == 1 else series * c).shifted(e) for e, c in exact.items()])


def multiplied(left: TermValue, right: TermValue, span: Exponent) -> TermValue:
    """The product."""
    if isinstance(left, QSeries):
        return left * right if isinstance(right, QSeries) else _times_exact(left, right)
    if isinstance(right, QSeries):
        return _times_exact(right, left)
    if len(left) == 1:
        ((e, c),) = left.items()
        return {e + f: c * d for f, d in right.items()}
    if len(left) * len(right) > _MOST_EXACT_TERMS and len(right) > 1:
        return _times_exact(as_series(left, span), right)
    return added_up((e + f, c * d) for e, c in left.items() for f, d in right.items())


def product_of(factors: Sequence[TermValue], span: Exponent) -> TermValue:
    """The product of any number of values."""
    return reduce(lambda left, right: multiplied(left, right, span), factors) if factors else {0: 1}


def power_of_number(c: Number, e: Exponent) -> Number:
    """A whole power of a number that is not zero, or the principal power of a root of unity."""
    if (turn := turn_of(c)) is not None:
        if turn == HALF and isinstance(e, int):
            return -1 if e % 2 else 1
        return root_of_unity(principal(turn) * e % 1) if turn else 1
    if e.denominator != 1:
        raise UnsupportedError("a fractional power that holds an index is expanded for roots of unity only")
    require_power(64 if isinstance(c, Cyclotomic) else fmpq(c).height_bits(), int(e))
    return cyclotomic.power(c, int(e))


def _binomial_series(small: TermValue, e: Number, span: Exponent) -> QSeries:
    """(1 + small)^e, where `small` is not exactly zero and has a positive order."""
    if isinstance(small, dict) and len(small) == 1:
        ((gap, c),) = small.items()
        terms: list[tuple[Exponent, Number]] = []
        power: Number = 1
        for k, binomial in zip(range(steps_below(span, gap)), binomial_coefficients(e), strict=False):
            terms.append((k * gap, binomial * power))
            power = power * c
        return QSeries.from_terms(terms, span)
    x = small.truncated(span) if isinstance(small, QSeries) else QSeries.from_terms(small.items(), span)
    return power_series_at(binomial_coefficients(e), x)


def leading_term(value: TermValue) -> tuple[Exponent, Number]:
    """The first term of a value that is not exactly zero; `PrecisionError` if none is known."""
    if isinstance(value, dict):
        return min(value), value[min(value)]
    if value.is_zero():
        raise PrecisionError("the first term of a series is not known")
    return value.valuation, value.leading_coefficient()


def _power_of_monomial(order: Exponent, c: Number, e: Exponent) -> ShortSum:
    if e.denominator != 1 and order and c != 1:
        raise UnsupportedError("a fractional power of a negative or complex multiple of q is not expanded")
    return {order * e: 1 if c == 1 else power_of_number(c, e)}


def raised(base: TermValue, exponent: Number, span: Exponent) -> TermValue:
    """The power. If it is not whole, the base must be a plain monomial or start with 1."""
    e = None if isinstance(exponent, Cyclotomic) else as_exponent(exponent)
    if e == 0:
        return {0: 1}
    if isinstance(base, dict) and not base:
        if e is None or e < 0:
            raise PoleError
        return base
    if isinstance(base, dict) and len(base) == 1 and e is not None:
        return _power_of_monomial(*leading_term(base), e)
    if isinstance(e, int) and 0 < e <= _SMALL_POWER:
        require_power(height(base.values()) if isinstance(base, dict) else 0, e)
        return product_of([base] * e, span)
    if isinstance(e, int) and e > 0 and isinstance(base, QSeries) and base.is_zero():
        return QSeries.from_terms((), e * base.precision)
    order, c = leading_term(base)
    is_binomial = isinstance(base, dict) and len(base) == 2
    if isinstance(e, int) and abs(e) <= _SMALL_POWER**2 and not is_binomial:
        return as_series(base, span) ** e
    if not isinstance(e, int) and (order, c) != (0, 1):
        raise UnsupportedError("a fractional power is expanded only of a series that starts with 1")
    normalised = multiplied({-order: cyclotomic.inverse(c)}, base, span)
    small = added([normalised, {0: -1}])
    series = _binomial_series(small, exponent, span) if isinstance(small, QSeries) or small else scalar(1)
    return multiplied(_power_of_monomial(order, c, e), series, span) if isinstance(e, int) else series


def slope(value: TermValue) -> TermValue:
    """q·d/dq."""
    if isinstance(value, dict):
        return {e: c * rational(e) for e, c in value.items() if e}
    return QSeries.from_terms(((e, c * rational(e)) for e, c in value.terms()), value.precision)


def at_monomial(value: TermValue, c: Number, order: Exponent) -> TermValue:
    """The value with c·q^order put for q. Unless c is 1, its exponents must be whole."""
    if isinstance(value, QSeries) and c == 1:
        return value.rescaled(order)
    terms = value.items() if isinstance(value, dict) else value.terms()
    images = {e * order: x * power_of_number(c, Fraction(e)) for e, x in terms}
    return images if isinstance(value, dict) else QSeries.from_terms(images.items(), value.precision * order)
