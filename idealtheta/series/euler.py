"""A series 1 + … as ∏ (1 − qⁿ)^e(n), which it is in exactly one way (Euler)."""

from typing import TypeVar

from flint import fmpq, fmpq_poly

from idealtheta.bounds import current_limits
from idealtheta.errors import UnsupportedError
from idealtheta.series.products import reciprocal

_FIRST_LENGTH = 4
_Rational = TypeVar("_Rational", int, fmpq)


def moebius_inverse(values: list[_Rational]) -> list[_Rational]:
    """The b with values[n] = Σ b[d] over the divisors d of n."""
    found = list(values)
    for n in range(1, len(found)):
        for multiple in range(2 * n, len(found) if found[n] else 0, n):
            found[multiple] -= found[n]
    return found


def rational_exponents(series: fmpq_poly, length: int) -> list[fmpq]:
    """[0, e(1), …, e(length − 1)] with series = ∏ (1 − qⁿ)^e(n), up to the constant term, which is not 0.

    By Newton's identities the power sums −q·series′/series = Σ s(n)qⁿ have s(n) = Σ d·e(d) over the divisors d of n.
    """
    head = series.truncate(length)
    sums = -head.derivative().left_shift(1).mul_low(reciprocal(head, length), length)
    return [x / max(n, 1) for n, x in enumerate(moebius_inverse([sums[n] for n in range(length)]))]


def euler_exponents(series: fmpq_poly, length: int) -> list[int]:
    """The same, where they must be whole. The length grows step by step, so that exponents that explode end it early."""
    known, largest = 0, current_limits().exponent
    while True:
        known = min(length, 4 * known + _FIRST_LENGTH)
        exponents = rational_exponents(series, known)
        for n, e in enumerate(exponents):
            if e.q != 1:
                raise UnsupportedError(
                    f"the series is no product with whole exponents: factor {n} has the exponent {e}"
                )
            if abs(e) > largest:
                raise UnsupportedError(
                    f"the series is no eta quotient or periodic product with exponents up to {largest:,}: "
                    f"they pass that at factor {n} of its Euler product"
                )
        if known == length:
            return [0, *(int(e.p) for e in exponents[1:])]
