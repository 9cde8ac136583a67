"""Small tools for the `interval` of a function, at Arb's working precision."""

from collections.abc import Callable
from fractions import Fraction
from math import factorial

from flint import acb, acb_series, arb, fmpq

from idealtheta.precision import series_coefficient, working_bits

_MOST_FACTORS = 20_000


def exact(x: int | Fraction) -> acb:
    """A rational number."""
    return acb(fmpq(x.numerator, x.denominator))


def nome_interval(t: acb, power: int | Fraction = 1) -> acb:
    """exp(2πi·power·t)."""
    return (t * exact(2 * power)).exp_pi_i()


def derivative_interval(function: Callable[[acb_series], acb_series], z: acb, order: int) -> acb:
    """The derivative in z of function(z/π). Arb's elliptic functions have the period 1 where ours have π."""
    return series_coefficient(function, z / acb.pi(), 1 / acb.pi(), order) * factorial(order)


def pochhammer_interval(a: acb, b: acb) -> acb:
    """(a; b)_∞. The factors left out lie within exp(|a|/(1 − |b|)) − 1 of 1."""
    if not abs(b) < 1:
        return acb("nan")
    value, small = acb(1), arb(2) ** -working_bits()
    for _ in range(_MOST_FACTORS):
        if abs(a) < small:
            break
        value, a = value * (1 - a), a * b
    error = arb(0, (abs(a) / (1 - abs(b))).expm1().upper())
    return value * acb(1 + error, error)


def euler_interval(x: acb) -> acb:
    """(x; x)_∞."""
    return pochhammer_interval(x, x)
