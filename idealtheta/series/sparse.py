"""Eta quotients as products of theta series, which have only about √n terms below qⁿ."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import count, takewhile
from typing import NamedTuple, TypeAlias

from flint import fmpz_poly

from idealtheta.bounds import require
from idealtheta.series.products import divided
from idealtheta.series.sizes import require_room_for_power

EtaExponents: TypeAlias = tuple[tuple[int, int], ...]
"""The pairs (δ, r) of ∏ (q^δ; q^δ)_∞^r, ascending."""

_COST_OF_AN_INVERSE = 3  # in products


class SparseSeries(NamedTuple):
    """Σ coefficient(n)·q^place(n) over n ≥ 0, which is the eta quotient with these exponents."""

    exponents: EtaExponents
    place: Callable[[int], int]
    coefficient: Callable[[int], int]

    def terms(self, length: int) -> Iterator[tuple[int, int]]:
        """The pairs (k, c) of the terms c·q^k below q^length, descending."""
        indices = list(takewhile(lambda n: self.place(n) < length, count()))
        return ((self.place(n), self.coefficient(n)) for n in reversed(indices))


def _sign(n: int) -> int:
    return -1 if n % 2 else 1


def _pentagonal(n: int) -> int:
    k = (n + 1) // 2
    return k * (3 * k + _sign(n)) // 2


def _triangular(n: int) -> int:
    return n * (n + 1) // 2


EULER = SparseSeries(((1, 1),), _pentagonal, lambda n: _sign((n + 1) // 2))
JACOBI = SparseSeries(((1, 3),), _triangular, lambda n: _sign(n) * (2 * n + 1))
PHI = SparseSeries(((1, -2), (2, 5), (4, -2)), lambda n: n * n, lambda n: 2 if n else 1)
PHI_NEGATED = SparseSeries(((1, 2), (2, -1)), lambda n: n * n, lambda n: 2 * _sign(n) if n else 1)
PSI = SparseSeries(((1, -1), (2, 2)), _triangular, lambda n: 1)
PSI_NEGATED = SparseSeries(((1, 1), (2, -1), (4, 1)), _triangular, lambda n: _sign(_triangular(n)))
SPARSE_SERIES = (EULER, JACOBI, PHI, PHI_NEGATED, PSI, PSI_NEGATED)


class SparseFactor(NamedTuple):
    """A power of a sparse series at q^dilation."""

    series: SparseSeries
    dilation: int
    power: int

    @property
    def cost(self) -> float:
        """The number of products of full length that it takes to multiply by it."""
        size = abs(self.power)
        products = size.bit_length() + size.bit_count() - 2 + (_COST_OF_AN_INVERSE if self.power < 0 else 0)
        return 1 + products / self.dilation


def _choices(exponents: Mapping[int, int]) -> Iterator[tuple[SparseFactor, dict[int, int]]]:
    """The factors that remove the least δ and bring in no new one, each with what it leaves."""
    delta = min(exponents)
    for series in SPARSE_SERIES:
        power, remainder = divmod(exponents[delta], series.exponents[0][1])
        if not remainder and all(delta * d in exponents for d, _ in series.exponents):
            rest = dict(exponents)
            for d, r in series.exponents:
                rest[delta * d] -= power * r
            yield SparseFactor(series, delta, power), {d: r for d, r in rest.items() if r}


@lru_cache(maxsize=1024)
def sparse_factors(exponents: EtaExponents) -> tuple[SparseFactor, ...]:
    """An eta quotient as a product that is cheap to multiply out. The choice is greedy, from the least δ on."""

    def estimate(choice: tuple[SparseFactor, dict[int, int]]) -> float:
        factor, rest = choice
        return factor.cost + sum(SparseFactor(EULER, delta, r).cost for delta, r in rest.items())

    factors, rest = [], {delta: r for delta, r in exponents if r}
    while rest:
        factor, rest = min(_choices(rest), key=estimate)
        factors.append(factor)
    return tuple(factors)


def tame_eta_quotient(exponents: EtaExponents, length: int) -> fmpz_poly:
    """An eta quotient modulo q^length. It is fast if the coefficients are small, as they are with no pole at a cusp."""
    require("series_length", length, "the length of a series")
    above = below = fmpz_poly([1])
    for series, dilation, power in sparse_factors(exponents):
        base, short = fmpz_poly(), -(-length // dilation)
        for k, c in series.terms(short):
            base[k] = c
        require_room_for_power(base, abs(power), short)
        factor = base.pow_trunc(abs(power), short).inflate(dilation)
        if power > 0:
            above = above.mul_low(factor, length)
        else:
            below = below.mul_low(factor, length)
    return divided(above, below, length)
