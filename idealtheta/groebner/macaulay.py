"""The matrices of F4: many polynomials reduced at once by multiples of a basis, modulo a prime or over Z.

A column of the matrix is one FLINT vector (a univariate polynomial, with a coefficient for each row), so subtracting a
multiple of the basis from all rows costs two FLINT calls for each of its terms. What is left, the columns of the
standard monomials, is a small dense matrix to bring to echelon form.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from typing import Any, NamedTuple

from flint import fmpz, fmpz_mat, fmpz_poly, nmod, nmod_mat, nmod_poly

from idealtheta.groebner.monomials import Monomial, positions
from idealtheta.groebner.packing import Packing, check_height
from idealtheta.groebner.pairs import CriticalPairs
from idealtheta.groebner.ring import Polynomial
from idealtheta.linalg.echelon import echelon_form
from idealtheta.linalg.pivots import independent_columns, row_reduced


class Packed(NamedTuple):
    """A polynomial over Z or F_p: packed monomials, descending, and their coefficients."""

    monomials: list[int]
    coefficients: list[Any]


class Row(NamedTuple):
    """The multiple of a polynomial that has the packed leading monomial `top`."""

    top: int
    polynomial: Packed


def packed(p: Polynomial) -> Packed:
    """The primitive part of a polynomial over Q; over F_p, the monic multiple."""
    terms = p.ring._layout.packed_terms(p._stored)
    return Packed([m for m, _ in terms], [c if isinstance(c, fmpz) else int(c) for _, c in terms])


class Reducers:
    """A growing basis over Z or F_p, which keeps its critical pairs up to date."""

    def __init__(self, packing: Packing, pairs: CriticalPairs) -> None:
        self.elements: list[Packed] = []
        self._packing = packing
        self._pairs = pairs
        self._costs: list[tuple[int, Monomial]] = []
        self._images: dict[tuple[int, int], list[nmod]] = {}

    def append(self, p: Packed) -> None:
        """Add an element whose leading monomial no earlier one divides."""
        leading = self._packing.unpack(p.monomials[0])
        self.elements.append(p)
        self._costs.append((len(p.monomials), leading))
        self._pairs.add(leading)

    def reducer(self, monomial: int) -> int:
        """The position of an element whose leading monomial divides this one, or −1: the shortest, then lex-least."""
        fitting = self._pairs.leading.divisors(self._packing.unpack(monomial), self._pairs.minimal)
        return min(positions(fitting), key=self._costs.__getitem__, default=-1)

    def _image(self, position: int, prime: int) -> list[nmod]:
        """The tail that replaces the leading monomial of an element, modulo a prime."""
        if (position, prime) not in self._images:
            leading, *tail = self.elements[position].coefficients
            scale = -1 / nmod(leading, prime)
            self._images[position, prime] = [scale * c for c in tail]
        return self._images[position, prime]

    def _transposed_remainders(self, rows: Sequence[Row], prime: int) -> tuple[list[int], nmod_mat] | None:
        """The monomials left modulo a prime, with a row of the matrix for each; None if a reducer loses its top."""
        matrix = _Columns(rows, lambda entries: nmod_poly(fmpz_poly(entries), prime))
        for top, position, column in matrix.reducible(self.reducer):
            monomials, coefficients = self.elements[position]
            if coefficients[0] % prime == 0:
                return None
            matrix.add_multiple(top, monomials, self._image(position, prime), column)
        return matrix.standard, nmod_mat(len(matrix.standard), len(rows), matrix.standard_entries(), prime)

    def independent_rows(self, rows: Sequence[Row], prime: int) -> list[Row]:
        """The first rows whose remainders modulo a prime span the others; all, if it divides a leading coefficient."""
        if (remainders := self._transposed_remainders(rows, prime)) is None:
            return list(rows)
        return [rows[i] for i in independent_columns(remainders[1])]

    def remainders_modulo(self, rows: Sequence[Row], prime: int) -> list[Packed]:
        """`remainders` for a basis over F_p."""
        remainders = self._transposed_remainders(rows, prime)
        assert remainders is not None, "the elements are monic"
        standard, transpose = remainders
        echelon, pivots = row_reduced(transpose.transpose())
        return [_from_row(standard, list(map(int, row))) for row in echelon.tolist()[: len(pivots)]]

    def remainders(self, rows: Sequence[Row]) -> list[Packed]:
        """The reduced echelon basis of the span of the rows' exact remainders, by descending leading monomial."""
        matrix = _Columns(rows, fmpz_poly)
        for top, position, column in matrix.reducible(self.reducer):
            check_height(column.height_bits())
            monomials, (leading, *tail) = self.elements[position]
            if (common := leading.gcd(column.content())) != leading:
                matrix.scale(leading // common)  # so that the division is exact
            matrix.add_multiple(top, monomials, tail, column / -common)
        if not (standard := matrix.standard):
            return []
        transpose = fmpz_mat(len(standard), len(rows), matrix.standard_entries())
        return [_from_row(standard, row) for row in echelon_form(transpose.transpose())]


def _from_row(monomials: list[int], row: list[Any]) -> Packed:
    return Packed([m for m, c in zip(monomials, row, strict=True) if c], [c for c in row if c])


class _Columns:
    """Rows in the course of their reduction, stored by columns. `standard` lists the monomials that stay."""

    def __init__(self, rows: Sequence[Row], vector: Callable[[list[Any]], Any]) -> None:
        self._height = len(rows)
        entries: dict[int, list[Any]] = defaultdict(lambda: [0] * len(rows))
        for i, (top, (monomials, coefficients)) in enumerate(rows):
            shift = top - monomials[0]
            for m, c in zip(monomials, coefficients, strict=True):
                entries[m + shift][i] = c
        self._columns = {m: vector(column) for m, column in entries.items()}
        self._heap = sorted(-m for m in entries)
        self.standard: list[int] = []

    def reducible(self, reducer: Callable[[int], int]) -> Iterator[tuple[int, int, Any]]:
        """Take out each non-zero column that has a reducer, from the top: (monomial, reducer, column)."""
        while self._heap:
            if not (column := self._columns.pop(top := -heappop(self._heap))):
                continue
            if (position := reducer(top)) >= 0:
                yield top, position, column
            else:
                self.standard.append(top)
                self._columns[top] = column

    def add_multiple(self, top: int, monomials: list[int], tail: list[Any], factors: Any) -> None:
        """Add to each row its factor times the tail of a polynomial, shifted to the leading monomial `top`."""
        columns, shift = self._columns, top - monomials[0]
        for m, c in zip(monomials[1:], tail, strict=True):
            m += shift
            if (column := columns.get(m)) is None:
                columns[m] = factors * c
                heappush(self._heap, -m)
            else:
                columns[m] = column + factors * c

    def scale(self, factor: fmpz) -> None:
        self._columns = {m: column * factor for m, column in self._columns.items()}

    def standard_entries(self) -> list[Any]:
        """The columns that stay, one after another."""
        columns = (self._columns[m].coeffs() for m in self.standard)
        return [c for column in columns for c in column + [0] * (self._height - len(column))]
