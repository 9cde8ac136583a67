"""The basis of a ring of functions up to some degree, found from their series modulo a prime.

This is the algorithm of Buchberger and Möller, with coefficients of series in place of values at points. The monomials
are taken in rising order. One whose series does not depend on the earlier ones joins the basis, and is then truly
independent of them. One whose series does is a corner, and the relation that it suggests has yet to be proved.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from flint import nmod, nmod_mat, nmod_poly

from idealtheta.linalg.pivots import row_reduced
from idealtheta.progress import Progress
from idealtheta.samba.generators import GradedPowers

_LEAST_BATCH = 64  # monomials in one elimination


class MisledError(Exception):
    """The series were too short, or the prime was unlucky: what they suggest is false."""


class ModularSeries(NamedTuple):
    """q^valuation·series, modulo a prime."""

    valuation: int
    series: nmod_poly


class SuggestedStaircase:
    """The `basis` up to the monomial `top`, and for each of its `corners` the suggested value, modulo the prime."""

    def __init__(
        self, functions: Sequence[ModularSeries], degrees: Sequence[int], top: GradedPowers, length: int
    ) -> None:
        self.top = top
        self.basis: list[GradedPowers] = []
        self.corners: dict[GradedPowers, dict[GradedPowers, int]] = {}
        self._functions, self._degrees, self._length = functions, degrees, length
        self.prime = int(functions[0].series.modulus())
        one = (0,) * (len(degrees) + 1)
        self._series = {one: ModularSeries(0, nmod_poly([1], self.prime))}
        self._waiting: list[GradedPowers] = []
        self._seen = {one}
        self._enqueue_multiples(one)
        self.basis.append(one)
        with Progress("module basis") as progress:
            while batch := self._next_batch():
                self._eliminate(batch)
                progress.update(f"degree {batch[-1][0]} of {top[0]}")
        self._series.clear()

    def _moved(self, powers: GradedPowers, i: int, step: int) -> GradedPowers:
        """The product with the i-th generator to the power `step`."""
        moved = list(powers)
        moved[0] += step * self._degrees[i]
        moved[i + 1] += step
        return tuple(moved)

    def _divisors(self, powers: GradedPowers) -> Iterator[tuple[int, GradedPowers]]:
        return ((i, self._moved(powers, i, -1)) for i, e in enumerate(powers[1:]) if e)

    def _enqueue_multiples(self, powers: GradedPowers) -> None:
        for i in range(len(self._degrees)):
            multiple = self._moved(powers, i, 1)
            if multiple <= self.top and multiple not in self._seen:
                self._seen.add(multiple)
                heappush(self._waiting, multiple)

    def _next_batch(self) -> list[GradedPowers]:
        """The next monomials that no known corner divides, each with its series."""
        batch: list[GradedPowers] = []
        while self._waiting and len(batch) < max(_LEAST_BATCH, len(self.basis)):
            powers = heappop(self._waiting)
            divisors = list(self._divisors(powers))
            if all(divisor in self._series for _, divisor in divisors):
                i, divisor = divisors[0]
                f, g = self._functions[i], self._series[divisor]
                product = f.series.mul_low(g.series, self._length)
                self._series[powers] = ModularSeries(f.valuation + g.valuation, product)
                self._enqueue_multiples(powers)
                batch.append(powers)
        return batch

    def _matrix(self, monomials: list[GradedPowers]) -> nmod_mat:
        """The series as columns."""
        start = min(self._series[powers].valuation for powers in monomials)
        entries: list[int | nmod] = []
        for powers in monomials:
            valuation, series = self._series[powers]
            known = series.left_shift(valuation - start).truncate(self._length).coeffs()
            entries += known + [0] * (self._length - len(known))
        return nmod_mat(len(monomials), self._length, entries, self.prime).transpose()

    def _eliminate(self, batch: list[GradedPowers]) -> None:
        monomials, known = self.basis + batch, len(self.basis)
        echelon, pivots = row_reduced(self._matrix(monomials))
        if pivots[:known] != list(range(known)):
            raise MisledError
        self.basis = [monomials[column] for column in pivots]
        independent = set(self.basis)
        for column, powers in enumerate(batch, known):
            is_minimal = all(divisor in independent for _, divisor in self._divisors(powers))
            if powers in independent:
                if not is_minimal:  # a multiple of a true relation is a relation
                    raise MisledError
                continue
            del self._series[powers]
            if is_minimal:
                value = {b: int(echelon[row, column]) for row, b in enumerate(self.basis)}
                self.corners[powers] = {b: c for b, c in value.items() if c}
