"""Gröbner bases over Q and F_p by Faugère's F4 ("A new efficient algorithm for computing Gröbner bases"), with a certificate.

In each degree the matrix is reduced modulo a prime first, which shows the few rows that give something new. Only those
are reduced over Z, and their echelon form is lifted from primes and verified. So every element found lies in the ideal,
whatever the prime. That the rows left out hide nothing is proved afterwards, by a Hilbert series or by reducing every
critical pair of the result exactly.

Over F_p, for a prime of one machine word, the first reduction is already exact, and no row is left out.
"""

from collections.abc import Sequence
from typing import NamedTuple

from idealtheta.fields.field import Field
from idealtheta.fields.lifting import primes
from idealtheta.fields.number_fields import QQ
from idealtheta.fields.prime_fields import PrimeField
from idealtheta.groebner.buchberger import reduced_basis
from idealtheta.groebner.grading import Grading
from idealtheta.groebner.hilbert import HilbertSeries, complete_intersection_series, hilbert_series
from idealtheta.groebner.macaulay import Packed, Reducers, Row, packed
from idealtheta.groebner.monomials import positions
from idealtheta.groebner.pairs import CriticalPairs
from idealtheta.groebner.ring import Polynomial
from idealtheta.progress import Progress


def has_f4(field: Field) -> bool:
    """Whether `f4` works over the field."""
    return field._fits_a_word if isinstance(field, PrimeField) else field == QQ


def f4(generators: Sequence[Polynomial], series: HilbertSeries | None = None, prime: int = 0) -> list[Polynomial]:
    """The reduced basis of non-zero polynomials which are homogeneous or whose order compares degrees first.

    `series` is the Hilbert series of a homogeneous ideal, if it is known. Elements of the ideal whose leading monomials
    have that series are a Gröbner basis (Traverso, "Hilbert functions and the Buchberger algorithm").

    Otherwise let J be the ideal of the top forms of r generators in n ≥ r variables. While no degree falls, each
    leading monomial found is one of J. If these have the series ∏(1 − t^deg)/(1 − t)^n, then J has dimension n − r, so
    the top forms are a regular sequence and J has the same series. The top forms of the whole ideal are then J
    (Macaulay), and again the elements found are a Gröbner basis.
    """
    size = len(generators[0].ring.names)
    if series is None and len(generators) <= size:
        series = complete_intersection_series([p.degree for p in generators], size)
    grading = Grading(generators)
    search = Run(generators, [], grading)
    with Progress("Gröbner basis") as progress:
        while search.has_work():
            step = search.step(prime or next(primes()), progress)
            if step.degree_fell:
                series = None
            may_be_complete = not search.waiting and not (step.found and search.has_work())
            if series is not None and may_be_complete and search.has_series(series):
                return search.basis()
        if not search.has_skipped:
            return search.basis()
        # An exact run from the result: it adds nothing unless the prime was unlucky, and then it completes the basis.
        check = Run(generators, search.basis(), grading)
        while check.has_work():
            check.step(None, progress)
        return check.basis()


class _Step(NamedTuple):
    found: int
    degree_fell: bool


class Run:
    """A basis on its way to completion, by the normal strategy: all that has the lowest degree at once."""

    def __init__(self, generators: Sequence[Polynomial], start: Sequence[Polynomial], grading: Grading) -> None:
        self._size = len(generators[0].ring.names)
        self._ring = generators[0].ring
        self._packing = self._ring._layout.packing
        self._pairs = CriticalPairs(self._size)
        self._reducers = Reducers(self._packing, self._pairs)
        self._grading = grading
        self._compared = -1
        self.waiting = [(p.degree, packed(p)) for p in generators]
        self.has_skipped = False
        for p in start:
            self._reducers.append(packed(p))

    def has_work(self) -> bool:
        return bool(self.waiting or self._pairs.pending)

    def step(self, prime: int | None, progress: Progress) -> _Step:
        """Reduce the rows of the lowest degree, or those that a prime selects, in one matrix for each class."""
        degree = min([pair.sugar for pair in self._pairs.pending] + [d for d, _ in self.waiting])
        classes: dict[tuple[int, ...], list[Row]] = {}
        for row in self._take_rows(degree):
            classes.setdefault(self._grading.class_of(self._packing.unpack(row.top)), []).append(row)
        found: list[Packed] = []
        stage = "verifying" if prime is None else "in"
        for rows in classes.values():
            progress.update(f"{stage} degree {degree}, {len(self._reducers.elements)} elements")
            found += self._remainders(rows, prime)
        for p in sorted(found, key=lambda p: -p.monomials[0]):
            self._reducers.append(p)
        return _Step(len(found), any(self._degree(p) < degree for p in found))

    def _remainders(self, rows: list[Row], prime: int | None) -> list[Packed]:
        if isinstance(self._ring.field, PrimeField):
            return self._reducers.remainders_modulo(rows, self._ring.field.p)
        chosen = rows if prime is None or len(rows) == 1 else self._reducers.independent_rows(rows, prime)
        self.has_skipped |= len(chosen) < len(rows)
        return self._reducers.remainders(chosen)

    def _degree(self, p: Packed) -> int:
        return sum(self._packing.unpack(p.monomials[0]))

    def _take_rows(self, degree: int) -> list[Row]:
        """The generators of this degree and both halves of its pairs, but for a half that is itself the reducer."""
        pairs, reducers = self._pairs.pending, self._reducers
        rows = [Row(p.monomials[0], p) for d, p in self.waiting if d == degree]
        due = [pair for pair in pairs if pair.sugar == degree]
        tops = self._packing.pack([pair.lcm for pair in due])
        halves = {(top, i) for top, pair in zip(tops, due, strict=True) for i in (pair.first, pair.second)}
        self.waiting = [(d, p) for d, p in self.waiting if d != degree]
        self._pairs.pending = [pair for pair in pairs if pair.sugar != degree]
        return rows + [Row(top, reducers.elements[i]) for top, i in sorted(halves) if i != reducers.reducer(top)]

    def has_series(self, series: HilbertSeries) -> bool:
        """Whether the leading monomials, if there are new ones, have this Hilbert series."""
        leading = self._pairs.leading.monomials
        is_new, self._compared = len(leading) > self._compared, len(leading)
        return is_new and hilbert_series(leading, self._size) == series

    def basis(self) -> list[Polynomial]:
        """The elements found, reduced by each other."""
        minimal = [self._reducers.elements[i] for i in positions(self._pairs.minimal)]
        terms = [zip(map(self._packing.unpack, p.monomials), p.coefficients, strict=True) for p in minimal]
        return reduced_basis([self._ring._from_terms(dict(t)) for t in terms])
