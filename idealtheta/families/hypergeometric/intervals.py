"""An interval for a hypergeometric sum: its first terms, and a geometric series that bounds the rest."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import pairwise

from flint import acb, arb

from idealtheta.families.hypergeometric.series import HypergeometricSeries, Inner, Occurrence
from idealtheta.families.intervals import exact, exact_real
from idealtheta.language.tree import Expr
from idealtheta.precision import working_bits, working_precision

_MOST_SYMBOLS = 60_000
_MOST_TERMS_WITH_INNER_SUMS = 160
_MOST_INNER_FACTORS = 4_000
_PIECES = 256
_BITS_OF_A_BOUND = 64


def _u_log_u(u: Fraction) -> arb:
    return exact_real(u) * exact_real(u).log() if u > 0 else arb(0)


def _entropy_bound(e: int, ends: list[Fraction]) -> arb:
    """An upper bound of e·u·log u between two ends, for u ≥ 0. The function is convex, and least at 1/e = 0.3678…."""
    if e < 0 and min(ends) < Fraction(37, 100) and max(ends) > Fraction(36, 100):
        return -e * arb(-1).exp()
    first, second = (e * _u_log_u(u) for u in ends)
    return first.max(second)


@cache
def _growth(inner: Inner) -> arb:
    """M such that each term of the sum is at most Mⁿ once every m! is replaced by (m/e)^m."""
    bounds = []
    with working_precision(_BITS_OF_A_BOUND):
        for ends in pairwise(Fraction(i, _PIECES) for i in range(_PIECES + 1)):
            first, second = (exact_real(k) * exact_real(abs(inner.ratio)).log() for k in ends)
            parts = (_entropy_bound(e, [alpha + beta * k for k in ends]) for (alpha, beta), e in inner.factorials)
            bounds.append(sum(parts, first.max(second)).upper())
        return max(bounds).exp()


def _inner_bound(inner: Inner, n: int) -> tuple[arb, arb]:
    """A bound of the inner sum at n, and one of that bound's ratios from there on.

    It has n + 1 terms, and (m/e)^m ≤ m! ≤ 3(m + 1)·(m/e)^m.
    """
    above = [(3 * max(1, alpha, alpha + beta), e) for (alpha, beta), e in inner.factorials if e > 0]
    degree = 1 + sum(e for _, e in above)
    bound = arb(n + 1) ** degree * _growth(inner) ** n
    for c, e in above:
        bound *= c**e
    return bound, _growth(inner) * exact_real(Fraction(n + 2, n + 1)) ** degree


def _tail(series: HypergeometricSeries, n: int, outer: acb, x: acb, weights: list[acb]) -> arb:
    """A bound of the terms from n ≥ 1 on, where `outer` is xⁿ times the Pochhammer symbols at n."""
    if n + min((*series.upper, *series.lower), default=0) <= 0:
        return arb("inf")
    first = abs(outer) * sum(abs(weight) * n**k for k, weight in enumerate(weights))
    ratio = abs(x) * exact_real(Fraction(n + 1, n)) ** (len(weights) - 1)
    for a, b in zip(series.upper, series.lower, strict=True):
        ratio *= exact_real(max(Fraction(1), (n + a) / (n + b)))
    if series.inner:
        bound, growth = _inner_bound(series.inner, n)
        first, ratio = first * bound, ratio * growth
    return first / (1 - ratio) if ratio < 1 else arb("inf")


def _most_terms(series: HypergeometricSeries) -> int:
    """The more factors a term has, the fewer terms are added up."""
    if series.inner is None:
        return _MOST_SYMBOLS // max(3, len(series.upper))
    factors = sum(abs(e) * max(abs(alpha), abs(alpha + beta)) for (alpha, beta), e in series.inner.factorials)
    return min(_MOST_TERMS_WITH_INNER_SUMS, _MOST_INNER_FACTORS // max(1, factors))


def sum_interval(found: Occurrence, evaluate: Callable[[Expr], acb]) -> acb:
    """The value of a sum; it is not finite unless the terms are shown to fall geometrically."""
    series, x, weights = found.series, evaluate(found.argument), [evaluate(weight) for weight in found.weights]
    if not abs(x) * (_growth(series.inner) if series.inner else 1) < 1:
        return acb("nan")
    total, outer, tail, small = evaluate(found.offset), acb(1), arb("inf"), arb(2) ** -working_bits()
    for n in range(_most_terms(series)):
        inner = exact(series.inner.at(n)) if series.inner else 1
        total += outer * inner * sum(weight * n**k for k, weight in enumerate(weights))
        outer *= x * exact(series.ratio(n))
        if (tail := _tail(series, n + 1, outer, x, weights)) < small:
            break
    error = arb(0, tail.upper())
    is_real = x.imag.is_zero() and all(weight.imag.is_zero() for weight in weights)
    return total + acb(error, 0 if is_real else error)
