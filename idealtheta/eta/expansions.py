"""The q-expansions of the monomials of one multiplier class, as the rows of a matrix."""

from collections.abc import Sequence
from functools import lru_cache

from flint import fmpz, fmpz_poly

from idealtheta.eta.curve import EtaCurve, eta_curve
from idealtheta.eta.staircase import WIDTH, degree_of
from idealtheta.series.products import euler_quotient


def eta_ratio(above: int, below: int, length: int) -> fmpz_poly:
    """So many terms of η(above·τ)/η(below·τ), divided by the first."""
    return euler_quotient([(above, 1), (below, -1)], length)


def variable_series(curve: EtaCurve, length: int) -> list[tuple[int, int, fmpz_poly]]:
    """Each variable y_δ, with 24 times its order at ∞, and so many terms of its series divided by the first."""
    variables = zip(curve.steps, curve.deltas, strict=True)
    return [(step, delta - curve.level, eta_ratio(delta, curve.level, length)) for step, delta in variables]


class Expansions:
    """Enough coefficients to decide relations up to one degree. A monomial costs one product of remembered halves."""

    def __init__(self, level: int, degree: int) -> None:
        self._curve = curve = eta_curve(level)
        self._length = length = int(degree * curve.growth) + 1
        self._variables = variable_series(curve, length)
        self._low_half = curve.steps[len(curve.steps) // 2] - 1
        self._known = {0: (0, fmpz_poly([1]))}

    def _half(self, monomial: int) -> tuple[int, fmpz_poly]:
        """24 times the order at ∞, and the series divided by its first term."""
        missing = []
        while monomial not in self._known:
            variable = self._variables[(monomial.bit_length() - 1) // WIDTH]
            missing.append(variable)
            monomial -= variable[0]
        order, series = self._known[monomial]
        for step, step_order, factor in reversed(missing):
            monomial, order, series = monomial + step, order + step_order, series.mul_low(factor, self._length)
            self._known[monomial] = order, series
        return order, series

    def rows(self, monomials: Sequence[int]) -> list[list[fmpz]]:
        """The coefficients of each monomial, from the first power of q in any of them up to the valence bound.

        The monomials are of one class, so a combination of them is zero exactly if that of the rows is.
        """
        known, half, mask = self._known.get, self._half, self._low_half
        factors = []
        for monomial in monomials:
            low = monomial & mask
            low_order, low_series = known(low) or half(low)
            high_order, high_series = known(monomial - low) or half(monomial - low)
            factors.append((low_order + high_order, low_series, high_series))
        first = min(order for order, _, _ in factors)
        length = (self._curve.valence_bound(max(map(degree_of, monomials))) - first) // 24 + 1
        if length > self._length or any((order - first) % 24 for order, _, _ in factors):
            raise AssertionError("the monomials are not of one class, or are past the degree")
        zeros = [fmpz(0)] * length
        rows = []
        for order, low_series, high_series in factors:
            shift = (order - first) // 24
            row = zeros[:shift] + low_series.mul_low(high_series, length - shift).coeffs()
            rows.append(row + zeros[len(row) :])
        return rows


@lru_cache(maxsize=1)
def expansions(level: int, degree: int) -> Expansions:
    """The expansions that successive tasks in one process share."""
    return Expansions(level, degree)
