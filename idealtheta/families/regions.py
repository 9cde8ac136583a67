"""Regions of convergence: where each of some monomials in q and the variables has an absolute value below 1.

In the logarithms of the absolute values, those conditions are strict linear inequalities.
"""

from collections.abc import Collection, Iterable
from fractions import Fraction

from idealtheta.atoms.points import UNIT, QPower
from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError

SMALL_Q = QPower(1)


def is_empty(conditions: Iterable[QPower]) -> bool:
    """Whether no point with |q| < 1 meets them all, by Fourier–Motzkin elimination."""
    rows = set(conditions)
    while pivot := next((x.form[0][0] for x in sorted(rows) if x.form), None):
        slopes = {x: dict(x.form).get(pivot, Fraction(0)) for x in rows}
        rising, falling = ([x for x in rows if sign * slopes[x] > 0] for sign in (1, -1))
        require("expanded_size", 100 * len(rising) * len(falling), "the work for a region of convergence")
        rows = {x for x in rows if not slopes[x]}
        for x in rising:
            for y in falling:
                ratio = -slopes[x] / slopes[y]
                rows.add(x.power(ratio.denominator).times(y, ratio.numerator))
    return any(x.exponent <= 0 for x in rows)


def essential(conditions: Collection[QPower]) -> list[QPower]:
    """Those of the conditions of a region that the others do not imply."""
    kept = sorted(conditions, reverse=True)
    for x in sorted(conditions, reverse=True):
        if is_empty([*(other for other in kept if other != x), UNIT.times(x, -1)]):
            kept.remove(x)
    return kept


def require_region(conditions: Collection[QPower]) -> None:
    """Refuse a statement whose sums are not shown to converge at any one point."""
    if is_empty(conditions):
        raise UnsupportedError("no values of the variables are known at which all the sums converge")
