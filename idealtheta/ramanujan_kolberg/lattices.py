"""Points of a full lattice in the positive orthant: the Hilbert basis, and the lowest point of a coset."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm, prod
from operator import add, lshift, mul

from flint import fmpq_mat, fmpz_mat

from idealtheta.bounds import remedy
from idealtheta.errors import LimitError
from idealtheta.fields.integers import partition_counts
from idealtheta.modular.curve import integer_rows

LatticePoint = tuple[int, ...]

_TAIL_COST = 2
_MOST_TAILS = 400_000
_HIGHEST_CUT_DEGREE = 500


class StepBudget:
    """A stock of steps for a search, so that it gives up at the same place on every machine."""

    def __init__(self, stock: int, search: str) -> None:
        self._left, self._message = stock, f"{search} takes more than {stock:,} steps"

    def spend(self, count: int = 1) -> None:
        """Raise `LimitError` once the stock is used up."""
        self._left -= count
        if self._left < 0:
            raise LimitError(f"{self._message}; {remedy('expanded_size')}")


def solutions(
    rows: Sequence[Sequence[Fraction]], offset: Sequence[Fraction]
) -> tuple[LatticePoint | None, list[LatticePoint]]:
    """The whole s for which offset + Σ s_i·rows[i] is 0 in its first entry and whole in the others.

    The result is one solution, or None, and a basis of the solutions for the offset 0.
    """
    width, count = len(offset), len(rows) + 1
    whole, scale = integer_rows([offset, *rows])
    tagged = [row + [int(i == k) for k in range(count)] for i, row in enumerate(whole)]
    moduli = [[scale * (i == k) for k in range(width + count)] for i in range(1, width)]
    echelon = [tuple(map(int, row)) for row in fmpz_mat(tagged + moduli).hnf().tolist()]
    kernel = [row[width:] for row in echelon if any(row) and not any(row[:width])]
    return next((row[1:] for row in kernel if row[0] == 1), None), [row[1:] for row in kernel if row[0] == 0]


class WeightedLattice:
    """A lattice of full rank in Zⁿ, on which Σ weights[i]·x[i], with positive weights, is the degree."""

    def __init__(self, basis: Sequence[LatticePoint], weights: LatticePoint) -> None:
        self.weights = weights
        self.rows = [tuple(map(int, row)) for row in fmpz_mat([list(row) for row in basis]).hnf().tolist()]

    def degree(self, x: Sequence[int]) -> int:
        """The degree of a point."""
        return sum(map(mul, self.weights, x))

    @cached_property
    def periods(self) -> LatticePoint:
        """For each axis, the least κ > 0 with κ·e_i in the lattice."""
        if not self.rows:
            return ()
        inverse = fmpq_mat([list(row) for row in self.rows]).inv()
        return tuple(lcm(*(int(x.q) for x in row)) for row in inverse.tolist())

    @property
    def highest_degree(self) -> int:
        """No element of the Hilbert basis has a higher degree: all but the κ·e_i lie in the box below the `periods`."""
        return self.degree(self.periods)

    def _reduced(self, x: LatticePoint, i: int) -> LatticePoint:
        """x plus the multiple of rows[i] that makes its entry i least, and not negative. The entries before it stay."""
        k = x[i] // self.rows[i][i]
        return tuple([a - k * b for a, b in zip(x, self.rows[i], strict=True)]) if k else x

    def _class_of_tail(self, x: LatticePoint, cut: int) -> LatticePoint:
        for i in range(cut, len(x)):
            x = self._reduced(x, i)
        return x[cut:]

    def _best_cut(self, top: int) -> int:
        """Where to part the entries of points up to a degree, so that there are few heads and few tails."""

        def count(weights: LatticePoint) -> int:
            return sum(partition_counts(weights, top))

        def cost(cut: int) -> int:
            heads = (count(self.weights[:k]) // prod(self.rows[i][i] for i in range(k)) for k in range(cut + 1))
            return sum(heads) + _TAIL_COST * count(self.weights[cut:])

        n = len(self.rows)
        cut = min(range(n + 1), key=cost) if top <= _HIGHEST_CUT_DEGREE else n
        return cut if count(self.weights[cut:]) <= _MOST_TAILS else n

    def _points(
        self,
        start: LatticePoint,
        top: int,
        cut: int,
        steps: StepBudget,
        is_barred: Callable[[LatticePoint, int], bool] | None = None,
    ) -> Iterator[LatticePoint]:
        """The non-negative points of start + lattice up to a degree, in lexicographic order.

        The entries before the cut are walked through, and the rest looked up by their class. The walk turns back where
        `is_barred(x, i)` says that no point with these or greater entries x[0], …, x[i] is wanted.
        """
        tails: list[tuple[int, LatticePoint]] = [(0, ())]
        for weight in self.weights[cut:]:
            tails = [(d + weight * e, (*tail, e)) for d, tail in tails for e in range((top - d) // weight + 1)]
        steps.spend(len(tails))
        table: dict[LatticePoint, list[tuple[int, LatticePoint]]] = {}
        for entry in tails:
            table.setdefault(self._class_of_tail((0,) * cut + entry[1], cut), []).append(entry)

        def descend(x: LatticePoint, i: int, room: int) -> Iterator[LatticePoint]:
            if i == cut:
                for degree, tail in table.get(self._class_of_tail(x, cut), ()):
                    steps.spend()
                    y = x[:cut] + tail
                    if degree <= room and not (is_barred and any(is_barred(y, k) for k in range(cut, len(y)))):
                        yield y
                return
            x = self._reduced(x, i)
            while (left := room - self.weights[i] * x[i]) >= 0 and not (is_barred and is_barred(x, i)):
                steps.spend()
                yield from descend(x, i + 1, left)
                x = tuple(map(add, x, self.rows[i]))

        return descend(start, 0, top)

    def lowest_point(self, start: LatticePoint, steps: StepBudget) -> LatticePoint:
        """A point of least degree in the coset start + lattice that has no negative entry."""
        top = 0
        while not (points := list(self._points(start, top, self._best_cut(top), steps))):
            top += 1 + top // len(start)
        return min(points, key=self.degree)

    def hilbert_basis(self, steps: StepBudget, up_to: int | None = None) -> list[LatticePoint]:
        """The irreducible elements of the monoid of non-negative points, by degree, up to a degree if one is given.

        A point is reducible exactly if it lies above another one, and that one comes before it in lexicographic order.
        """
        n = len(self.rows)
        top, cut = (self.highest_degree, n) if up_to is None else (up_to, self._best_cut(up_to))
        bits = top.bit_length() + 1
        shifts = range(0, bits * n, bits)
        guards = sum(1 << (shift + bits - 1) for shift in shifts)
        ending_at: list[list[int]] = [[] for _ in range(n)]  # packed, by the place of the last non-zero entry

        def is_above_one(x: LatticePoint, i: int) -> bool:
            if not (x[i] and ending_at[i]):
                return False
            steps.spend(len(ending_at[i]) // 32)
            packed = sum(map(lshift, x[: i + 1], shifts)) | guards
            return any((packed - other) & guards == guards for other in ending_at[i])

        found = []
        for x in self._points((0,) * n, top, cut, steps, is_above_one):
            if packed := sum(map(lshift, x, shifts)):
                found.append(x)
                ending_at[(packed.bit_length() - 1) // bits].append(packed)
        found.reverse()  # so that within one degree the greatest first entry leads
        return sorted(found, key=self.degree)
