"""The exponents of a series as an Euler product, and the eta quotient or periodic product that fits them.

Every series 1 + … is ∏ (1 − qⁿ)^e(n) in exactly one way (Euler). It is an eta quotient ∏ f_δ^r(δ)
if e(n) = Σ r(δ) over the divisors δ of n, with finitely many r(δ).
"""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, gcd
from typing import NamedTuple

from flint import fmpq_poly

from idealtheta.errors import UnsupportedError
from idealtheta.families import printing
from idealtheta.fields.cyclotomic import inverse
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr
from idealtheta.series import QSeries
from idealtheta.series.euler import euler_exponents, moebius_inverse
from idealtheta.series.qseries import Exponent, common_step

_LEAST_SPARE = 3
_LONGEST_HEAD = 8


class _Fit(NamedTuple):
    """A product that the first `needed` exponents determine."""

    needed: int
    powers: list[tuple[Expr, int]]


def _euler(step: Exponent) -> Expr:
    if step.denominator == 1:
        return Call("euler", (build.number(step),))
    return Call("f", (build.negative(build.q_power(step)),))


def _eta_quotient(exponents: list[int], step: Exponent) -> _Fit:
    r = moebius_inverse(exponents)
    deltas = [n for n, e in enumerate(r) if e]
    return _Fit(max(deltas, default=0), [(_euler(n * step), r[n]) for n in deltas])


def _least_period(values: list[int]) -> int:
    """By the borders of Knuth, Morris and Pratt."""
    borders = [0] * len(values)
    for i in range(1, len(values)):
        k = borders[i - 1]
        while k and values[i] != values[k]:
            k = borders[k - 1]
        borders[i] = k + (values[i] == values[k])
    return len(values) - borders[-1]


def _periodic_products(exponents: list[int], step: Exponent) -> Iterator[_Fit]:
    """Products whose exponents are periodic from the start, or after a few factors."""
    for head in range(min(_LONGEST_HEAD + 1, len(exponents) - 1)):
        period = _least_period(exponents[head + 1 :])
        if len(exponents) - 1 - head < period + period // 2:
            continue
        by_residue = {n % period: exponents[n] for n in range(head + 1, head + 1 + period)}
        powers = [(_euler(period * step), by_residue[0])]
        for n in range(1, period):
            powers.append((Call("qpoch", (build.q_power(n * step), build.q_power(period * step))), by_residue[n]))
        for n in range(1, head + 1):
            factor = build.total((build.ONE, build.negative(build.q_power(n * step))))
            powers.append((factor, exponents[n] - by_residue[n % period]))
        yield _Fit(head + period, [pair for pair in powers if pair[1]])


def fitted_product(series: QSeries) -> tuple[Expr, int] | None:
    """The simplest product that agrees with a non-zero series, with the number of steps of q that were to spare."""
    lead = series.leading_coefficient()
    unit = series.shifted(-series.valuation) * inverse(lead)
    if unit.order != 1:
        raise UnsupportedError("the series is not a constant times one with rational coefficients")
    places = [k for k, c in enumerate(unit.vector[0].coeffs()) if c]
    stride = gcd(*places) or 1
    step = unit.step * stride if len(places) > 1 else common_step(1, unit.step)
    length = ceil(unit.precision / Fraction(step))
    exponents = euler_exponents(fmpq_poly(unit.vector[0].coeffs()[::stride]), length)
    periodic = sorted(_periodic_products(exponents, step), key=lambda fit: fit.needed)
    fits = [_eta_quotient(exponents, step), *periodic]
    fits = [fit for fit in fits if length - 1 - fit.needed >= max(_LEAST_SPARE, len(fit.powers), fit.needed // 3)]
    if not fits:
        return None
    best = min(fits, key=lambda fit: fit.needed if fit is fits[0] else 2 * fit.needed + len(fit.powers))
    return printing.product(lead, [(build.Q, series.valuation), *best.powers]), length - 1 - best.needed
