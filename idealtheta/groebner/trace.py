"""F4 modulo a prime (Faugère, "A new efficient algorithm for computing Gröbner bases"), which records its trace.

The trace lists the few rows that gave something new, so that they alone can be reduced again in characteristic zero
(Traverso, "Gröbner trace algorithms"). Every row is reduced here, so the result modulo the prime is certain.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import NamedTuple

from flint import fmpz_mat, fmpz_mod_ctx, fmpz_mod_mat, nmod_mat

from idealtheta.fields.lifting import WORD_BITS
from idealtheta.groebner.hilbert import HilbertSeries, hilbert_series
from idealtheta.groebner.macaulay import MacaulayMatrix, MacaulayRow, Multiple, Shapes
from idealtheta.groebner.monomials import has_finite_staircase
from idealtheta.groebner.slots import PackedVector, ResidueSlots, add_multiple
from idealtheta.progress import Progress


class TraceStep(NamedTuple):
    """A matrix with independent rows, and the echelon form of their remainders.

    `found` has the number of each polynomial of that form, with the columns of its terms.
    """

    matrix: MacaulayMatrix
    found: list[MacaulayRow]


class Trace:
    """The way modulo a prime from some monic generators to their reduced basis.

    `residues` holds the coefficients of each polynomial. `has_skipped` tells whether any row is missing from `steps`.
    """

    def __init__(self, shapes: Shapes, residues: Sequence[list[int]], prime: int) -> None:
        self.shapes = shapes
        self.residues = list(residues)
        self.steps: list[TraceStep] = []
        self.has_skipped = False
        self._prime = prime

    def complete(self, series: HilbertSeries | None, progress: Progress) -> bool:
        """Reduce until nothing is left; or, while no degree falls, until the leading monomials have the given series.

        Tells whether it was the series that ended the work.
        """
        shapes, is_compared = self.shapes, True
        while (degree := shapes.next_degree()) is not None:
            found: list[int] = []
            for matrix in shapes.due(degree):
                progress.update(f"degree {degree} modulo a prime, {len(self.residues)} polynomials")
                found += self._reduce(matrix)
            shapes.join_basis(found)
            if any(shapes.degree(number) < degree for number in found):
                series = None
            is_compared &= not found
            if series is None or is_compared or shapes.waiting:
                continue
            leading = [shapes.leading(number) for number in shapes.minimal_basis()]
            if not found or shapes.next_degree() is None or has_finite_staircase(leading):
                if hilbert_series(leading, len(leading[0])) == series:
                    self.has_skipped |= shapes.next_degree() is not None
                    return True
                is_compared = True
        return False

    def reduced_basis(self) -> list[int]:
        """The numbers of the elements of the basis, after their tails are reduced, by ascending leading monomial."""
        shapes = self.shapes
        minimal = {shapes.supports[number][0]: number for number in shapes.minimal_basis()}
        in_tails = {m for number in minimal.values() for m in shapes.supports[number][1:]}
        reducible = {m for m in in_tails if shapes.reducer(m) is not None}
        unreduced = {top: n for top, n in minimal.items() if not reducible.isdisjoint(shapes.supports[n])}
        for matrix in shapes.matrices([Multiple(*item) for item in unreduced.items()], dict.fromkeys(unreduced)):
            minimal |= {shapes.supports[number][0]: number for number in self._reduce(matrix)}
        return [minimal[top] for top in sorted(minimal)]

    def _reduce(self, matrix: MacaulayMatrix) -> list[int]:
        """Bring the remainders of the rows to echelon form, record that step, and give the new numbers."""
        slots = ResidueSlots(self._prime, len(matrix.rows), len(matrix.reducers) + len(matrix.rows))
        vectors = self._remainders(matrix, slots)
        remainders = {column: slots.unpack(vector) for column, vector in vectors.items()}
        chosen = self._independent(zip(vectors.values(), remainders.values(), strict=True), slots)
        self.has_skipped |= len(chosen) < len(matrix.rows)
        if not chosen:
            return []
        found = []
        for entries in self._echelon_form([[column[i] for column in remainders.values()] for i in chosen]):
            columns = list(compress(remainders, entries))
            found.append(MacaulayRow(self.shapes.add([matrix.monomials[column] for column in columns]), columns))
            self.residues.append(list(filter(None, entries)))
        self.steps.append(TraceStep(matrix.restricted(chosen), found))
        return [row.number for row in found]

    def _remainders(self, matrix: MacaulayMatrix, slots: ResidueSlots) -> dict[int, PackedVector]:
        """The standard columns that are not zero after the reduction."""
        height = len(matrix.rows)
        entries: defaultdict[int, list[int]] = defaultdict(lambda: [0] * height)
        for i, (number, columns) in enumerate(matrix.rows):
            for column, c in zip(columns, self.residues[number], strict=True):
                entries[column][i] = c
        vectors = [slots.pack(entries[j]) if j in entries else 0 for j in range(len(matrix.monomials))]
        for number, columns in matrix.reducers:
            if leading := slots.reduced(vectors[columns[0]]):
                add_multiple(vectors, columns, self.residues[number], slots.negated(leading))
            vectors[columns[0]] = 0
        reduced = ((column, slots.reduced(vectors[column])) for column in matrix.standard)
        return {column: vector for column, vector in reduced if vector}

    def _independent(self, columns: Iterable[tuple[PackedVector, Sequence[int]]], slots: ResidueSlots) -> list[int]:
        """The first rows that span all rows of a matrix. Each column is given both as a vector and by its entries."""
        basis: dict[
            int, PackedVector
        ] = {}  # of the columns so far; each has −1 in its own row, and 0 in those of the others
        for vector, entries in columns:
            if len(basis) == len(entries):
                break
            if rest := slots.reduced(sum((b * entries[row] for row, b in basis.items() if entries[row]), vector)):
                row, c = slots.first(rest)
                new = slots.reduced(rest * pow(-c, -1, self._prime))
                basis = {i: slots.reduced(b + new * e) if (e := slots.entry(b, row)) else b for i, b in basis.items()}
                basis[row] = new
        return sorted(basis)

    def _echelon_form(self, rows: Sequence[Sequence[int]]) -> list[list[int]]:
        """The reduced echelon form of independent rows."""
        if len(rows) == 1:
            inverse = pow(rows[0][0], -1, self._prime)
            return [[c * inverse % self._prime for c in rows[0]]]
        dense: nmod_mat | fmpz_mod_mat
        if self._prime.bit_length() <= WORD_BITS:
            dense = nmod_mat(fmpz_mat(rows), self._prime)
        else:
            dense = fmpz_mod_mat(fmpz_mat(rows), fmpz_mod_ctx(self._prime))
        return [list(map(int, row)) for row in dense.rref()[0].tolist()]
