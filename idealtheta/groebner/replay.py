"""The steps of a trace, taken again over Z[ζ]. Whatever comes of them lies in the ideal, however unlucky the prime."""

from collections.abc import Mapping, Sequence
from itertools import chain
from math import gcd
from typing import Any

from flint import fmpz, fmpz_mat

from idealtheta.fields.lifting import UnluckyPrimeError
from idealtheta.groebner.integral import CyclotomicIntegers, Integral
from idealtheta.groebner.macaulay import MacaulayMatrix, MacaulayRow
from idealtheta.groebner.packing import check_height
from idealtheta.groebner.slots import IntegerSlots, PackedVector, add_multiple
from idealtheta.groebner.trace import TraceStep


def needed_steps(steps: Sequence[TraceStep], wanted: Sequence[int]) -> list[TraceStep]:
    """The steps on which the polynomials with these numbers depend."""
    needed, kept = set(wanted), []
    for step in reversed(steps):
        if any(row.number in needed for row in step.found):
            kept.append(step)
            needed.update(row.number for row in step.matrix.rows + step.matrix.reducers)
    return kept[::-1]


def replay(step: TraceStep, known: Mapping[int, Integral], integers: CyclotomicIntegers) -> dict[int, Integral]:
    """The polynomials that a step finds, by their numbers. They must have no terms but those seen modulo the prime.

    The remainders M have independent pivot columns P modulo the prime, and so over the field. The echelon form is P⁻¹·M.
    """
    columns, rank = remainders(step.matrix, known, integers), integers.rank
    pivots = [multiple for row in step.found for multiple in integers.multiples(columns.pop(row.columns[0]))]
    diagonal, echelon = _solution(pivots, list(columns.values()))
    places = {column: place for place, column in enumerate(columns)}
    found = {}
    for i, (number, (_, *tail)) in enumerate(step.found):
        dense = echelon[i * rank : (i + 1) * rank]
        if any(part[places[column]] for column in places.keys() - tail for part in dense):
            raise UnluckyPrimeError
        leading = [diagonal] + [fmpz(0)] * (rank - 1)
        parts = [[c, *[part[places[column]] for column in tail]] for c, part in zip(leading, dense, strict=True)]
        found[number] = Integral.of(parts)
    return found


def _solution(left: Sequence[Sequence[int]], right: Sequence[Sequence[int]]) -> tuple[fmpz, list[list[fmpz]]]:
    """A number d and the rows of d·A⁻¹·B over Z, for matrices given by their columns. FLINT solves modulo primes."""
    if not right:
        return fmpz(1), [[] for _ in left]
    if len(left) == 1:
        return fmpz(left[0][0]), [[fmpz(c) for (c,) in right]]
    square: Any = fmpz_mat(left).transpose()  # the stub does not know that the solution is rational
    numerator, denominator = square.solve(fmpz_mat(right).transpose()).numer_denom()
    return denominator, numerator.tolist()


def remainders(
    matrix: MacaulayMatrix, known: Mapping[int, Integral], integers: CyclotomicIntegers
) -> dict[int, list[int]]:
    """The standard columns that are not zero after the exact reduction, all times one integer.

    A column lists the coordinates of its entry in one row after another.
    """
    columns = _Columns(matrix, known, integers)
    for reducer in matrix.reducers:
        columns.eliminate(reducer, known[reducer.number])
    return {column: entries for column in matrix.standard if (entries := columns.entries(column))}


class _Columns:
    """Rows in the course of their reduction, as a vector for each column. All entries are below `_bound`."""

    def __init__(self, matrix: MacaulayMatrix, known: Mapping[int, Integral], integers: CyclotomicIntegers) -> None:
        self._integers = integers
        self._length = len(matrix.rows) * integers.rank
        self._expected = max(known[row.number].height for row in matrix.rows)  # the bits of a column to eliminate
        self._bound = fmpz(1) << self._expected
        tallest = max((known[row.number].height for row in matrix.reducers), default=0)
        self._slots = IntegerSlots(self._length, self._expected + tallest + 32)
        self._vectors: list[PackedVector] = [0] * len(matrix.monomials)
        self._in_use: set[int] = set()
        for i, (number, columns) in enumerate(matrix.rows):
            for place, part in enumerate(known[number].parts, start=i * integers.rank):
                add_multiple(self._vectors, columns, part, self._slots.unit(place))
            self._in_use.update(columns)

    def entries(self, column: int) -> list[int]:
        """Those of a column; none if it is zero."""
        return self._slots.unpack(self._vectors[column]) if self._vectors[column] else []

    def eliminate(self, reducer: MacaulayRow, p: Integral) -> None:
        """Clear the leading column of a reducer."""
        top = reducer.columns[0]
        if not self._vectors[top]:
            return
        factors = self._factor_in_place(top, p) or self._factors_after_scaling(top, p)
        for factor, part in zip(factors, p.parts, strict=True):
            add_multiple(self._vectors, reducer.columns, part, factor)
        self._in_use.update(reducer.columns)
        self._in_use.remove(top)

    def _factor_in_place(self, top: int, p: Integral) -> list[PackedVector]:
        """Over Z, −column/leading coefficient without unpacking, if it is integral and of the expected size."""
        bits = max(self._expected - p.leading.bit_length(), 0)
        bound = self._bound + (fmpz(1) << bits + p.height)
        if self._integers.rank > 1 or bound.bit_length() > self._slots.room:
            return []
        if (quotient := self._slots.quotient(self._vectors[top], p.leading, bits)) is None:
            return []
        self._bound = bound
        return [-quotient]

    def _factors_after_scaling(self, top: int, p: Integral) -> list[PackedVector]:
        """−column/leading coefficient, times 1, ζ, ζ², …. All rows are first scaled so that no fraction arises."""
        entries = self.entries(top)
        common = gcd(p.leading, *entries)
        scale = p.leading // common
        factors = self._integers.multiples([-c // common for c in entries])
        bits = max(map(int.bit_length, chain.from_iterable(factors)))
        check_height(bits)
        self._expected = max(self._expected + scale.bit_length() - 1, (bits + p.leading.bit_length()) * 33 // 32 + 4)
        self._bound = self._bound * scale + (fmpz(len(factors)) << bits + p.height)
        if self._bound.bit_length() > self._slots.room:
            wider = IntegerSlots(self._length, 2 * self._bound.bit_length())
            for column in self._in_use:
                self._vectors[column] = self._slots.moved(self._vectors[column], wider)
            self._slots = wider
        if scale != 1:
            for column in self._in_use:
                self._vectors[column] *= scale
        return [self._slots.pack(factor) for factor in factors]
