"""The matrices of F4: many polynomials reduced at once by multiples of a basis, modulo a prime or over Z.

A column of the matrix is one FLINT vector (a univariate polynomial, with a coefficient for each row), so subtracting a
multiple of the basis from all rows costs two FLINT calls for each of its terms. What is left, the columns of the
standard monomials, is a small dense matrix to bring to echelon form.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import Any, NamedTuple

from flint import fmpz, fmpz_mat, fmpz_poly, nmod, nmod_mat, nmod_poly

from idealtheta.groebner.echelon import echelon_form, pivot_columns
from idealtheta.groebner.monomials import Monomial, positions
from idealtheta.groebner.packing import Packing, check_height
from idealtheta.groebner.pairs import CriticalPairs
from idealtheta.groebner.polynomial import Polynomial


class Packed(NamedTuple):
    """A polynomial over Z: packed monomials, descending, and their coefficients."""

    monomials: list[int]
    coefficients: list[fmpz]


class Row(NamedTuple):
    """The multiple of a polynomial that has the packed leading monomial `top`."""

    top: int
    polynomial: Packed


def packed(p: Polynomial) -> Packed:
    """The primitive part of a polynomial over Q."""
    terms = p._packed_terms()
    return Packed([m for m, _ in terms], [c for _, c in terms])


class Reducers:
    """A growing basis over Z, which keeps its critical pairs up to date."""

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

    def independent_rows(self, rows: Sequence[Row], prime: int) -> list[Row]:
        """The first rows whose remainders modulo a prime span the others; all, if it divides a leading coefficient."""
        columns = {m: nmod_poly(fmpz_poly(c), prime) for m, c in _columns(rows).items()}
        heap = sorted(-m for m in columns)
        standard = []
        while heap:
            if not (column := columns.pop(top := -heappop(heap))):
                continue
            if (position := self.reducer(top)) < 0:
                standard.append(column)
            elif self.elements[position].coefficients[0] % prime == 0:
                return list(rows)
            else:
                _add_multiple(
                    columns, heap, top, self.elements[position].monomials, self._image(position, prime), column
                )
        entries = [c for column in standard for c in _padded(column.coeffs(), len(rows))]
        return [rows[i] for i in pivot_columns(*nmod_mat(len(standard), len(rows), entries, prime).rref())]

    def remainders(self, rows: Sequence[Row]) -> list[Packed]:
        """The reduced echelon basis of the span of the rows' exact remainders, by descending leading monomial."""
        columns = {m: fmpz_poly(c) for m, c in _columns(rows).items()}
        heap = sorted(-m for m in columns)
        standard = []
        while heap:
            if not (column := columns.pop(top := -heappop(heap))):
                continue
            if (position := self.reducer(top)) < 0:
                standard.append(top)
                columns[top] = column
                continue
            check_height(column.height_bits())
            monomials, (leading, *tail) = self.elements[position]
            if (common := leading.gcd(column.content())) != leading:
                scale = leading // common  # of all rows, so that the division is exact
                columns = {m: c * scale for m, c in columns.items()}
            _add_multiple(columns, heap, top, monomials, tail, column / -common)
        if not standard:
            return []
        entries = [c for m in standard for c in _padded(columns[m].coeffs(), len(rows))]
        return [
            Packed([m for m, c in zip(standard, row, strict=True) if c], [c for c in row if c])
            for row in echelon_form(fmpz_mat(len(standard), len(rows), entries).transpose())
        ]


def _padded(entries: list[Any], length: int) -> list[Any]:
    return entries + [0] * (length - len(entries))


def _columns(rows: Sequence[Row]) -> dict[int, list[Any]]:
    columns: dict[int, list[Any]] = {}
    for i, (top, (monomials, coefficients)) in enumerate(rows):
        shift = top - monomials[0]
        for m, c in zip(monomials, coefficients, strict=True):
            if (column := columns.get(m + shift)) is None:
                column = columns[m + shift] = [0] * len(rows)
            column[i] = c
    return columns


def _add_multiple(
    columns: dict[int, Any], heap: list[int], top: int, monomials: list[int], tail: list[Any], factors: Any
) -> None:
    shift = top - monomials[0]
    for m, c in zip(monomials[1:], tail, strict=True):
        m += shift
        if (column := columns.get(m)) is None:
            columns[m] = factors * c
            heappush(heap, -m)
        else:
            columns[m] = column + factors * c
