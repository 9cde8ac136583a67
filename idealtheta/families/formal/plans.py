"""Which terms of an infinite sum or product matter below a given power of q, with the proof that no others do."""

from collections.abc import Iterator

from idealtheta.bounds import require
from idealtheta.errors import DivergenceError, IdealThetaError
from idealtheta.families.formal.cells import Cell
from idealtheta.families.formal.divergence import ray_of, stays_away_from_zero
from idealtheta.families.formal.orders import FirstTerms, estimates_over, monotone_cells, not_growing
from idealtheta.families.formal.polynomials import DEEPEST, IndexValues
from idealtheta.families.formal.terms import Over
from idealtheta.families.polynomials import CompiledPolynomial, constant_term
from idealtheta.series.qseries import Exponent


class _Region:
    """A cell whose bound never falls as a coordinate rises, and tends to infinity with each."""

    def __init__(self, cell: Cell) -> None:
        self._coordinates = sorted(cell.coordinates())
        self._indices = [CompiledPolynomial(value) for value in cell.values]
        self._bound = CompiledPolynomial(cell.bounds[0])
        self.lowest = constant_term(cell.bounds[0])

    def below(self, precision: Exponent) -> Iterator[tuple[IndexValues, Exponent]]:
        """The indices at which the bound is below the precision, each with the bound. It counts like an odometer."""
        point, bound = [0] * DEEPEST, self.lowest
        while bound < precision:
            yield tuple([int(index(point)) for index in self._indices]), bound
            for u in self._coordinates:
                point[u] += 1
                if (bound := self._bound(point)) < precision:
                    break
                point[u] = 0
            else:
                return


def _divergence(over: Over, ray: Cell, first_terms: FirstTerms) -> DivergenceError | None:
    """The complaint at a range that provably diverges along a ray. Only the innermost index may move on it."""
    *others, moving = ray.values
    if not all(value.is_constant() for value in others) or not stays_away_from_zero(over.deviation, ray, first_terms):
        return None
    fixed = "".join(f"{name} = {n}, " for name, n in zip(over.names[:-1], ray.origin(), strict=False))
    step = int(moving.leading_coefficient())
    first, second, third = (ray.origin()[-1] + k * step for k in range(3))
    parts, limit = ("terms", 0) if over.is_sum else ("factors", 1)
    return DivergenceError(
        f"{over.noun} diverges for small q: its {parts} at {fixed}{over.names[-1]} = {first}, {second}, {third}, ... "
        f"do not tend to {limit}"
    )


class Plan:
    """The proof that a range with an infinite end converges as a series in q, at given values of the indices around it.

    Raises `InvalidInputError` for a pole and for proved divergence, and `UnsupportedError` if neither is proved.
    """

    def __init__(self, over: Over, around: IndexValues, first_terms: FirstTerms) -> None:
        self._regions: list[_Region] = []
        trouble: IdealThetaError | None = None
        for cell, estimate in estimates_over(over, Cell.at(around), first_terms):
            for piece in estimate:
                for part, stagnant in monotone_cells(over, cell, piece.order):
                    if stagnant is None:
                        self._regions.append(_Region(part))
                        continue
                    if complaint := _divergence(over, ray_of(part, stagnant), first_terms):
                        raise complaint
                    trouble = not_growing(over)
                    break
        if trouble:
            raise trouble
        self.lowest = min((region.lowest for region in self._regions), default=None)
        """A bound below the order of every deviation; None if all are zero."""

    def below(self, precision: Exponent) -> dict[IndexValues, Exponent]:
        """The indices of all deviations whose order may be below the precision, each with a bound below its order."""
        found: dict[IndexValues, Exponent] = {}
        for region in self._regions:
            for indices, bound in region.below(precision):
                found[indices] = min(bound, found.get(indices, bound))
                require("series_length", len(found), "the number of terms of a sum or a product")
        return found

    def count(self, precision: Exponent, most: int) -> int:
        """About how many those are; it stops counting past `most`."""
        total = 0
        for region in self._regions:
            for _ in region.below(precision):
                total += 1
                if total > most:
                    return total
        return total
