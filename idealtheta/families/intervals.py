"""Small tools for the `interval` of a function, at Arb's working precision."""

from collections.abc import Callable
from fractions import Fraction
from itertools import count
from math import factorial, prod

from flint import acb, acb_series, arb, fmpq

from idealtheta.bounds import require
from idealtheta.precision import series_coefficient, working_bits

_MOST_FACTORS = 2_000


def exact(x: int | Fraction) -> acb:
    """A rational number."""
    return acb(fmpq(x.numerator, x.denominator))


def exact_real(x: int | Fraction) -> arb:
    """The same, as a real interval."""
    return arb(fmpq(x.numerator, x.denominator))


def disc(radius: arb) -> acb:
    """An interval that holds all numbers up to this absolute value."""
    part = arb(0, radius.upper())
    return acb(part, part)


def terms_needed(size: arb, degree: int) -> tuple[int, arb]:
    """A length past which Σ N^degree·size^N is negligible, and a bound of that rest. The size must be below 1."""
    for length in (2**k + j * 2 ** (k - 2) for k in count(3) for j in range(4)):
        ratio = size * (1 + arb(1) / length) ** degree
        rest = arb(length) ** degree * size**length / (1 - ratio)
        if (ratio < 1 and rest < arb(2) ** -working_bits()) or length > 1 << 62:
            break
    return length, rest


def nome_interval(t: acb, power: int | Fraction = 1) -> acb:
    """exp(2πi·power·t)."""
    return (t * exact(2 * power)).exp_pi_i()


def derivative_interval(function: Callable[[acb_series], acb_series], z: acb, order: int) -> acb:
    """The derivative in z of function(z/π). Arb's elliptic functions have the period 1 where ours have π."""
    return series_coefficient(function, z / acb.pi(), 1 / acb.pi(), order) * factorial(order)


def floor_of_midpoint(x: arb) -> int:
    """That of a bounded interval."""
    mantissa, exponent = map(int, x.mid().man_exp())
    require("precision", exponent, "the number of bits of an integer part")
    return mantissa << exponent if exponent >= 0 else mantissa >> -exponent


def any_logarithm(x: acb) -> acb:
    """A logarithm that is narrow on the negative axis too, for a function that does not depend on the choice."""
    return (-x).log() + acb(0, arb.pi()) if x.real.mid() < 0 else x.log()


def balanced_product(factors: list[acb]) -> acb:
    """A product by halves. In a long chain of complex products, each step would widen the interval."""
    while len(factors) > 1:
        factors = [prod(factors[k : k + 2], start=acb(1)) for k in range(0, len(factors), 2)]
    return factors[0] if factors else acb(1)


def converges_slowly(base: acb) -> bool:
    """Whether a product with this base, which lies in the unit disc, is better not multiplied out."""
    size = abs(base)
    return 0 < size < 1 and (2 * size > 1 or size**_MOST_FACTORS > arb(2) ** -working_bits())


def _pochhammer_by_logarithm(a: acb, b: acb) -> acb:
    """The factors until |a| ≤ 1/2, and the rest from log (a; b)_∞ = −Σ aᵏ/(k(1 − bᵏ))."""
    needed = ((2 * abs(a).upper()).log() / -abs(b).upper().log()).upper() if not 2 * abs(a) <= 1 else arb(0)
    if not needed.is_finite():
        return acb("nan")
    length = floor_of_midpoint(needed.min(arb(10) ** 18)) + 2
    require("series_length", length, "the number of factors of a product")
    head, a = balanced_product([1 - a * b**k for k in range(length)]), a * b**length
    terms = working_bits()
    rest = disc(abs(a).upper() ** terms / ((1 - abs(a)) * (1 - abs(b))))
    if not (abs(a) < 1 and rest.is_finite()):
        return acb("nan")
    return head * (-sum((a**k / (k * (1 - b**k)) for k in range(1, terms)), rest)).exp()


def pochhammer_interval(a: acb, b: acb) -> acb:
    """(a; b)_∞. The factors left out lie within exp(|a|/(1 − |b|)) − 1 of 1."""
    if not abs(b) < 1:
        return acb("nan")
    if converges_slowly(b):
        return _pochhammer_by_logarithm(a, b)
    value, small = acb(1), arb(2) ** -working_bits()
    for _ in range(10 * _MOST_FACTORS):
        if abs(a) < small:
            break
        value, a = value * (1 - a), a * b
    return value * (1 + disc((abs(a) / (1 - abs(b))).expm1()))


def euler_interval(x: acb) -> acb:
    """(x; x)_∞; near the unit circle, by Arb's η."""
    if not converges_slowly(x):
        return pochhammer_interval(x, x)
    logarithm = any_logarithm(x)
    return (logarithm / acb(0, 2 * arb.pi())).modular_eta() * (-logarithm / 24).exp()


def triple_product_interval(a: acb, b: acb) -> acb:
    """Ramanujan's f(a, b); near the unit circle, by Arb's θ₃."""
    if not converges_slowly(a * b):
        return pochhammer_interval(-a, a * b) * pochhammer_interval(-b, a * b) * euler_interval(a * b)
    first, second = (any_logarithm(x) / acb(0, 2 * arb.pi()) for x in (a, b))
    return acb.modular_theta((first - second) / 2, first + second)[2]
