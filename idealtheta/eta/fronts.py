"""A relation of high degree at a level pq, by elimination from the deepest poles inwards, at all four cusps at once.

Each coefficient at a cusp is an equation, and a monomial enters only those from its order on. Taken in a good order,
the equations use up the monomials about as fast as these enter. So only a few combinations are open at any time: the
*front*. The work then grows as the square of the number of monomials, and no matrix of that size is built.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from flint import fmpq_mat, fmpz, fmpz_mat, fmpz_poly

from idealtheta.eta.cusps import cusps
from idealtheta.linalg.pivots import row_reduced

_LOOK_AHEAD = 24
_EQUATIONS_AT_ONCE = 24


class _Equation(NamedTuple):
    """That the coefficient at this place of a cusp's series is zero, with the monomials that no earlier one holds."""

    cusp: int
    place: int
    entering: list[int]


def _schedule(places: dict[int, list[int]], count: int) -> Iterator[_Equation]:
    """So many equations, each next one at the cusp where the fewest monomials are about to enter.

    `places` says where each monomial starts at each cusp.
    """
    waiting: defaultdict[tuple[int, int], set[int]] = defaultdict(set)
    for monomial, starts in places.items():
        for start in enumerate(starts):
            waiting[start].add(monomial)
    reached = Counter[int]()

    def crowding(cusp: int) -> float:
        ahead = (len(waiting[cusp, reached[cusp] + step]) for step in range(_LOOK_AHEAD))
        return min(total / equations for equations, total in enumerate(accumulate(ahead), 1))

    all_cusps = range(len(next(iter(places.values()))))
    for _ in range(count):
        cusp = min(all_cusps, key=crowding)
        entering = sorted(waiting[cusp, reached[cusp]])
        for monomial in entering:
            for start in enumerate(places[monomial]):
                waiting[start].remove(monomial)
        yield _Equation(cusp, reached[cusp], entering)
        reached[cusp] += 1


class _Combination(NamedTuple):
    """Integer coefficients, by the monomials' places in the list, and the series of their sum at each cusp."""

    coefficients: fmpz_poly
    series: list[fmpz_poly]


def _combined(parts: Sequence[tuple[fmpz, _Combination]]) -> _Combination:
    """The sum of multiples, divided by the common factor of its coefficients."""
    coefficients = sum((part.coefficients * factor for factor, part in parts), fmpz_poly())
    content = coefficients.content()
    series = [
        sum((part.series[cusp] * factor for factor, part in parts), fmpz_poly()) / content
        for cusp in range(len(parts[0][1].series))
    ]
    return _Combination(coefficients / content, series)


def _solutions(front: list[_Combination], equations: Sequence[_Equation]) -> list[_Combination]:
    """A basis of the combinations that meet the equations. The first ones, whose numbers are short, are used up first."""
    entries = [part.series[cusp][place] for cusp, place, _ in equations for part in front]
    echelon, pivots = row_reduced(fmpq_mat(fmpz_mat(len(equations), len(front), entries)))
    found = []
    for free in sorted(set(range(len(front))) - set(pivots)):
        factors, scale = fmpq_mat([[-echelon[row, free] for row in range(len(pivots))]]).numer_denom()
        used = [(factor, front[pivot]) for factor, pivot in zip(factors.entries(), pivots, strict=True) if factor]
        found.append(_combined([(scale, front[free]), *used]))
    return found


def relations_by_poles(level: int, monomials: Sequence[int]) -> list[list[int]]:
    """A basis of the linear relations among monomials of one class, each as its coefficients.

    The orders of a non-zero combination add up to zero, by the valence formula. The equations raise that sum past zero.
    """
    orders = {monomial: [cusp.order(monomial) for cusp in cusps(level)] for monomial in monomials}
    firsts = list(map(min, zip(*orders.values(), strict=True)))
    places = {m: [(order - first) // 24 for order, first in zip(at, firsts, strict=True)] for m, at in orders.items()}
    equations = list(_schedule(places, -sum(firsts) // 24 + 1))
    counts = Counter(equation.cusp for equation in equations)
    spans = [(cusp, firsts[k], firsts[k] + 24 * counts[k]) for k, cusp in enumerate(cusps(level))]
    numbers = {monomial: number for number, monomial in enumerate(monomials)}

    def alone(monomial: int) -> _Combination:
        series = [cusp.terms(monomial, first, stop) for cusp, first, stop in spans]
        return _Combination(fmpz_poly([1]).left_shift(numbers[monomial]), series)

    front: list[_Combination] = []
    for start in range(0, len(equations), _EQUATIONS_AT_ONCE):
        batch = equations[start : start + _EQUATIONS_AT_ONCE]
        front = _solutions([*(alone(m) for equation in batch for m in equation.entering), *front], batch)
    return [[int(part.coefficients[number]) for number in range(len(monomials))] for part in front]
