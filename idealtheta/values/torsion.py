"""Eisenstein series with a characteristic, and their derivatives, at imaginary quadratic points."""

from collections.abc import Hashable
from fractions import Fraction
from math import comb, factorial, lcm, prod

from flint import acb, arb, fmpq

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import HALF, ORIGIN
from idealtheta.bounds import cached_under_limits, require
from idealtheta.families.theta_series import as_theta, theta_sum
from idealtheta.families.torsion import TorsionSeries
from idealtheta.fields.cyclotomic import to_acb
from idealtheta.series.qseries import Exponent
from idealtheta.values.forms import FormRatio, atom_interval
from idealtheta.values.numbers import PI, Exact, Intervals
from idealtheta.values.points import CMPoint


def _taylor(alpha: Exponent, beta: Exponent, first: int, length: int) -> list[Combination]:
    """Coefficients of u^first, u^(first + 1), … in Σ e(n²τ/2 + nβ)·exp(nu), over n in Z + α."""
    orders = range(first, first + length)
    return [theta_sum(k, alpha, beta, ORIGIN, 1, 0).scaled(fmpq(1, factorial(k))) for k in orders]


def _heat(a: Atom) -> Combination:
    """q·d/dq of a theta series in τ."""
    return as_theta(a).with_order(a.order + 2, fmpq(1, 2))


@cached_under_limits(1024)
def _in_thetas(a: TorsionSeries) -> Combination:
    """The series at T = τ. By Kronecker's formula, Σ F_k·u^k/(k − 1)! = 1 − u·θ₁′(0)·θ(u)/(θ(0)·θ₁(u)).

    Here θ has the characteristic (α − 1/2, β + 1/2). For α = β = 0 the right side is 1 − u·θ₁′(u)/θ₁(u).
    """
    length = a.order + 1
    below = _taylor(HALF, HALF, 1, length)
    if a.alpha or a.beta:
        above = _taylor(a.alpha - HALF, a.beta + HALF, 0, length)
    else:
        above = [c.scaled(k + 1) for k, c in enumerate(below)]
    above, below = ([c * series[0] ** -1 for c in series] for series in (above, below))
    ratio: list[Combination] = []
    for k in range(length):
        ratio.append(above[k] - Combination.sum(ratio[i] * below[k - i] for i in range(k)))
    value = ratio[-1].scaled(-factorial(a.order - 1))
    for _ in range(a.body):
        value = value.derived(_heat)
    return value


def _maass(a: TorsionSeries) -> list[tuple[TorsionSeries, int, int]]:
    """Triples (series, s, c): the completion of a derivative is the sum of c·(−1/(4π·Im τ))^s·series."""
    k, j = a.order, a.body
    return [(a.replaced(body=j - s), s, comb(j, s) * prod(range(k + j - s, k + j))) for s in range(j + 1)]


class TorsionRatio(FormRatio):
    """That of the completion of a series in τ."""

    def __init__(self, series: TorsionSeries, point: CMPoint) -> None:
        super().__init__(series.order, series.body, Fraction(series.alpha), Fraction(series.beta), point)
        self.series, self.point, self.twice_weight = series, point, series.twice_weight
        k, j, weight = series.order, series.body, series.twice_weight // 2
        require("derivative", 4 * weight, "four times the weight of an Eisenstein series at a point")
        level = lcm(series.alpha.denominator, series.beta.denominator)
        self.class_field = point.class_field(level)
        self.multiple = k * factorial(k + 1) * level**k * (-24 * level * point.discriminant) ** j
        self.largest = 4 * factorial(weight) * (2 * level) ** (weight + 1) * (weight + 1) ** j

    def _plain(self, intervals: Intervals, series: TorsionSeries) -> acb:
        total = acb(0)
        for monomial, c in _in_thetas(series).terms.items():
            total += prod((atom_interval(intervals, a, self.point) ** e for a, e in monomial), start=to_acb(c))
        return total

    def form(self, intervals: Intervals) -> acb:
        x = -1 / (4 * arb.pi() * self.point.interval().imag)
        return sum((c * x**s * self._plain(intervals, series) for series, s, c in _maass(self.series)), acb(0))

    def conjugate(self) -> Exact:
        return Exact.of(TorsionRatio(self.series.replaced(beta=-self.series.beta % 1), self.point.mirrored()))

    def classes(self, level: int) -> dict[Hashable, Fraction]:
        return {("weight", self.point): Fraction(-self.twice_weight * level, 24)}


def torsion_series(a: TorsionSeries, point: CMPoint) -> Exact:
    """The series where its T is this point."""
    terms = []
    for series, s, c in _maass(a.replaced(scale=1, shift=0)):
        completed = TorsionRatio(series, point).exact_form()
        terms.append(completed * Exact.of(PI, -s) * point.imaginary_part(-s) * Fraction(c, 4**s))
    return Exact.sum(terms)
