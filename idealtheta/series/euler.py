"""A series 1 + … as ∏ (1 − qⁿ)^e(n), which it is in exactly one way (Euler)."""

from flint import fmpq_poly

from idealtheta.bounds import current_limits
from idealtheta.errors import UnsupportedError
from idealtheta.series.products import reciprocal

_FIRST_LENGTH = 64


def euler_exponents(series: fmpq_poly, length: int) -> list[int]:
    """[0, e(1), …, e(length − 1)] with series = ∏ (1 − qⁿ)^e(n), up to the constant term, which is not 0.

    By Newton's identities the power sums −q·series′/series = Σ s(n)qⁿ have s(n) = Σ d·e(d) over the divisors d of n. The
    length grows step by step, so that a series whose exponents explode is given up early.
    """
    known = 0
    while True:
        known = min(length, 4 * known + _FIRST_LENGTH)
        head = series.truncate(known)
        quotient = -head.derivative().left_shift(1).mul_low(reciprocal(head, known), known)
        sums = [quotient[n] for n in range(known)]
        exponents = [0]
        for n in range(1, known):
            if (e := sums[n] / n).q != 1:
                raise UnsupportedError(
                    f"the series is no product with whole exponents: factor {n} has the exponent {e}"
                )
            if abs(e) > current_limits().exponent:
                raise UnsupportedError(
                    f"the series is no eta quotient or periodic product with exponents up to "
                    f"{current_limits().exponent:,}: they pass that at factor {n} of its Euler product"
                )
            exponents.append(int(e.p))
            for multiple in range(2 * n, known if e else 0, n):
                sums[multiple] -= sums[n]
        if known == length:
            return exponents
