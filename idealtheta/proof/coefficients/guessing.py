"""Finding a likely recurrence among the rungs of a ladder, from the first values. It is proved elsewhere."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import floor
from operator import mul

from flint import fmpq_mat

from idealtheta.fields.cyclotomic import fraction, rational
from idealtheta.fields.integers import nearest_to_zero, valuation
from idealtheta.linalg.pivots import row_reduced
from idealtheta.proof.coefficients.tables import Tables
from idealtheta.sequences.recurrences import Ladder, Recurrence, recurrence_relations, working_modulus
from idealtheta.sequences.relations import Relation

Row = list[Fraction]
_HIGHEST_ORDER = 12
_SPARE_ROWS = 4, 24  # the least and the most that a guess rests on, beyond its unknowns


def _exact_solution(rows: Sequence[Row]) -> Row | None:
    """The c with Σ c_j·row[j] + row[-1] = 0 in each row."""
    order = len(rows[0]) - 1
    echelon, pivots = row_reduced(fmpq_mat([[rational(x) for x in row] for row in rows]))
    if order in pivots:
        return None
    return [-fraction(echelon[pivots.index(j), order]) if j in pivots else Fraction(0) for j in range(order)]


def _solution_modulo(rows: Sequence[Row], prime: int, modulus: int) -> Row | None:
    """The same modulo a power of a prime. Each pivot is an entry that the prime divides the least."""
    left = [[int(x) % modulus for x in row] for row in rows]
    order, pivots = len(rows[0]) - 1, []
    while entries := [(valuation(prime, x), j, i) for i, row in enumerate(left) for j, x in enumerate(row[:-1]) if x]:
        power, j, i = min(entries)
        inverse = pow(left[i][j] // prime**power, -1, modulus)
        top = [x * inverse % modulus for x in left.pop(i)]
        left = [[(x - row[j] // top[j] * y) % modulus for x, y in zip(row, top, strict=True)] for row in left]
        pivots.append((j, top))
    if any(row[-1] for row in left) or any(top[-1] % top[j] for j, top in pivots):
        return None
    solution = [0] * order
    for j, top in reversed(pivots):
        solution[j] = -(top[-1] + sum(map(mul, solution, top))) // top[j] % modulus
    return [Fraction(nearest_to_zero(c, modulus)) for c in solution]


class Guesser:
    """Proposes recurrences of rising order. A caller that finds one false at some n tells `doubt` before it asks again."""

    def __init__(self, family: Relation, ladder: Ladder, tables: Tables, is_exact: bool, last_index: int) -> None:
        self._family, self._ladder, self._tables = family, ladder, tables
        self._modulus = None if is_exact else working_modulus(family)
        self._last_index = min(last_index, tables.reach(ladder.sequence, self._modulus))
        self._doubted: list[Fraction] = []

    def doubt(self, relation: Relation, order: int, n: int) -> None:
        """Take the x into account at which one of the `recurrence_relations` fails."""
        self._doubted.append(self._x(relation, n) / self._ladder.argument.ratio**order)

    def _x(self, relation: Relation, n: int) -> Fraction:
        """The x of the highest rung, which a relation of a recurrence names first."""
        return relation.terms[0].argument(n) - self._ladder.argument.centre

    def _points(self, order: int) -> list[Fraction]:
        """The least x of each class, as far as the table may be read."""
        index, points = self._ladder.argument, []
        greatest = floor((self._last_index - index.centre) / index.ratio**order)
        for relation in recurrence_relations(self._family, self._ladder, Recurrence((), is_exact=True)):
            first = self._tables.first_n(relation) - 1 if relation.first is None else relation.first
            xs = (self._x(relation, n) for n in range(first, first + order + _SPARE_ROWS[1]))
            points += [x for x in xs if x <= greatest]
        return points

    def _solution(self, order: int, points: list[Fraction]) -> Row | None:
        sequence, (_, _, ratio, centre) = self._ladder
        last = max(0, *points) * ratio**order + centre
        if self._modulus and not self._tables.is_integral(sequence, last, self._modulus):
            return None
        column = self._tables.column(sequence, last, self._modulus)
        rows = [[column(x * ratio**j + centre) for j in range(order + 1)] for x in points]
        if self._modulus is None:
            return _exact_solution(rows)
        return _solution_modulo(rows, self._family.prime_power().prime, self._modulus)

    def __iter__(self) -> Iterator[Recurrence]:
        for order in range(_HIGHEST_ORDER + 1):
            if len(points := self._points(order)) < order + _SPARE_ROWS[0]:
                return
            for _ in range(order + 2):
                if (solution := self._solution(order, points + self._doubted)) is None:
                    break
                yield Recurrence(tuple(solution), is_exact=self._modulus is None)


def own_coefficients(family: Relation, tables: Tables, last_index: int) -> Row | None:
    """Those of the shortest exact recurrence that the first members of a family suggest for themselves."""
    exact = replace(family, modulus=None)
    first = tables.first_n(exact.at_k(0)) if family.first is None else family.first
    for order in range(1, _HIGHEST_ORDER):
        members = [exact.at_k(k) for k in range(order + 2)]
        within_reach = tables.last_n(members[-1], last_index)
        last = first + _SPARE_ROWS[1] if within_reach is None else min(first + _SPARE_ROWS[1], within_reach)
        if last - first < order:
            return None
        totals = [tables.totals(member, last) for member in members]
        rows = [[total(n) for total in totals[k : k + order + 1]] for k in (0, 1) for n in range(first, last + 1)]
        if (solution := _exact_solution(rows)) is not None:
            return solution
    return None
