"""The monomials of a squarefree level as series at every cusp, by the involutions of Atkin and Lehner.

Orders are 24 times the true ones, in the local parameters.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import gcd, isqrt

from flint import fmpz_poly

from idealtheta.atoms.matrices import Matrix, eta_multiplier
from idealtheta.eta.curve import EtaCurve, eta_curve
from idealtheta.eta.expansions import eta_ratio
from idealtheta.eta.staircase import unpack
from idealtheta.fields.integers import divisors, squarefree_part

_FIRST_LENGTH, _LENGTH_GROWTH = 8, 1.25


def _turn(level: int, divisor: int, delta: int) -> int:
    """The k in η(δ·Wτ) = e(k/24)·√((Cτ + D)/g)·η(δ′τ), for the involution W of a divisor, with bottom row (C, D).

    Here g = gcd(δ, divisor), and δ′ = δ·divisor/g².
    """
    if divisor == 1:
        return 0
    g, rest = gcd(delta, divisor), level // divisor
    d = pow(divisor, -1, rest)
    b = (divisor * d - 1) // rest  # W = (divisor, b; level, divisor·d)
    return int(24 * eta_multiplier(Matrix(g, delta * b // g, rest * g // delta, divisor * d // g)))


class CuspSeries:
    """The monomials after the involution of one divisor of the level; that of 1 leaves them at ∞.

    Each class is divided by a constant of its own, which makes all coefficients integers.
    """

    def __init__(self, curve: EtaCurve, divisor: int) -> None:
        level, below = curve.level, curve.level // divisor
        images = [delta * divisor // gcd(delta, divisor) ** 2 for delta in curve.deltas]
        self._orders = [image - below for image in images]
        self._turns = [_turn(level, divisor, delta) - _turn(level, divisor, level) for delta in curve.deltas]
        self._radicands = [divisor // gcd(delta, divisor) for delta in curve.deltas]
        self._ratios = [(image, below) for image in images]
        self._prepare(_FIRST_LENGTH)

    def _prepare(self, length: int) -> None:
        self._length = length
        self._powers = [[fmpz_poly([1]), eta_ratio(above, below, length)] for above, below in self._ratios]

    def order(self, monomial: int) -> int:
        """The order of a monomial here."""
        return sum(map(int.__mul__, self._orders, unpack(monomial, len(self._orders))))

    def _first_coefficient(self, exponents: Sequence[int]) -> int:
        """It is e(k/24)·√n. Quotients within a class are rational, so k mod 12 and n up to squares are the class's."""
        whole = odd_part = 1
        for radicand, exponent in zip(self._radicands, exponents, strict=True):
            whole *= radicand ** (exponent // 2)
            odd_part *= radicand ** (exponent % 2)
        size = whole * isqrt(odd_part // squarefree_part(odd_part))
        turn = sum(map(int.__mul__, self._turns, exponents)) % 24
        return size if turn < 12 else -size

    def terms(self, monomial: int, first: int, stop: int) -> fmpz_poly:
        """The terms of a monomial of order less than `stop`, divided by the power of q of order `first`."""
        order, exponents = self.order(monomial), unpack(monomial, len(self._orders))
        if order >= stop:
            return fmpz_poly()
        shift, misfit = divmod(order - first, 24)
        length = -((order - stop) // 24)
        if misfit or shift < 0:
            raise AssertionError("the monomial is of another class, or starts too early")
        if length > self._length:
            self._prepare(int(_LENGTH_GROWTH * length))
        series = fmpz_poly([1])
        for powers, exponent in zip(self._powers[::-1], exponents[::-1], strict=True):
            while len(powers) <= exponent:
                powers.append(powers[-1].mul_low(powers[1], self._length))
            series = series.mul_low(powers[exponent], length)
        return series.left_shift(shift) * self._first_coefficient(exponents)


@lru_cache(maxsize=1)
def cusps(level: int) -> list[CuspSeries]:
    """All the cusps of a squarefree level, ∞ first. Successive tasks in one process share their series."""
    return [CuspSeries(eta_curve(level), divisor) for divisor in divisors(level)]
