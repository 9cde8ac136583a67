"""The graded analogue of a module basis: a ring of modular functions, with its basis and table built degree by degree.

MultiSamba ranks functions by their poles, keeps a basis in which no element reduces another, and writes each product in
that basis. So does this, with the degree of a monomial as its rank, and only as far as it is asked. The products that
leave the basis give the reduced Gröbner basis of all relations up to that degree, so division by them gives the ring's
own normal form. It needs the series at ∞ alone, and no function with a pole at every cusp.

Nothing that was found modulo a prime is trusted: an entry of the table serves only once it is certified.
"""

from __future__ import annotations

from collections.abc import Callable
from heapq import heapify, heappop, heappush
from itertools import count
from math import lcm, prod
from operator import add, ge, neg, sub
from threading import Lock
from typing import Generic, NamedTuple, TypeVar

from flint import fmpq, fmpz_mat

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination, common_monomial
from idealtheta.atoms.expansion import expand_monomial, lowest_exponent
from idealtheta.fields.cyclotomic import Number
from idealtheta.fields.lifting import UnluckyPrimeError, large_prime, polynomial_modulo, rational_reconstruction
from idealtheta.linalg.echelon import echelon_form
from idealtheta.modular.kernel import dependencies
from idealtheta.modular.valence import rescaled
from idealtheta.samba.generators import Generators, GradedPowers, InGenerators
from idealtheta.samba.staircase import MisledError, ModularSeries, SuggestedStaircase
from idealtheta.series import QSeries

Evidence = TypeVar("Evidence")
_SHORT = 44  # bits, of the 62 that a prime has


class TableEntry(NamedTuple, Generic[Evidence]):
    """An entry of the table. In the atoms its polynomial is factor·form, and the evidence says that the form is zero."""

    polynomial: InGenerators
    factor: Monomial
    evidence: Evidence


class TableDivision(NamedTuple, Generic[Evidence]):
    """A polynomial as Σ cofactor·relation + remainder, over the pairs in `multiples`."""

    multiples: list[tuple[InGenerators, TableEntry[Evidence]]]
    remainder: InGenerators


def _expansion(function: Monomial, length: int) -> QSeries:
    """So many terms of a monomial that is not the zero function, from the first that is not zero."""
    precision = lowest_exponent(function) + length
    while (series := expand_monomial(function, precision)).valuation + length > precision:
        precision = series.valuation + length
    return series


def _residues(series: QSeries, order: int, prime: int) -> ModularSeries:
    """The image of a series in whole powers of q over Q(ζ_order)."""
    coordinates = series.on_grid(series.valuation, 1, order)
    return ModularSeries(int(series.valuation), polynomial_modulo(coordinates, order, prime))


def _short_rational(residue: int, prime: int) -> fmpq | None:
    """The rational number with this residue, if it is so short that chance hardly accounts for it."""
    c = rational_reconstruction(residue, prime)
    return c if c is not None and (c.p * c.q).bit_length() <= _SHORT else None


def _dependence(series: list[QSeries]) -> list[Number]:
    """The coefficients, the last being 1, of the one linear relation among some series as far as they are known."""
    last = len(series) - 1
    if any(s.order > 1 for s in series):
        for place, found in dependencies([[s] for s in series]):
            if place == last:
                return [found.get(i, 0) for i in range(last + 1)]
        raise MisledError
    start, end = min(s.valuation for s in series), min(s.precision for s in series)
    length = int(end - start)
    columns = [s.truncated(end).on_grid(start, 1, 1)[0] for s in series]
    entries = [column.numer().coeffs() + [0] * (length - column.length()) for column in columns]
    rows = echelon_form(fmpz_mat(entries).transpose())
    if len(rows) != last or not all(row[i] for i, row in enumerate(rows)):
        raise MisledError
    scaled = (fmpq(-row[last] * columns[i].denom(), row[i] * columns[last].denom()) for i, row in enumerate(rows))
    return [*scaled, 1]


class _Draft:
    """A staircase, with the exact series that it came from. Each further attempt has longer ones, and another prime."""

    def __init__(self, generators: Generators, top: GradedPowers, attempt: int) -> None:
        self._length = generators.length(top[0]) << attempt
        self._series = [_expansion(rescaled(f, generators.scale), self._length) for f in generators.functions]
        self._powers: dict[tuple[int, int], QSeries] = {}
        self._is_first = attempt == 0
        order = lcm(*(series.order for series in self._series))
        residues = [_residues(series, order, large_prime(order, attempt)) for series in self._series]
        self.staircase = SuggestedStaircase(residues, generators.degrees, top, self._length)

    def _power(self, i: int, e: int) -> QSeries:
        if (i, e) not in self._powers:
            before = self._powers.get((i, e - 1))
            self._powers[i, e] = self._series[i] ** e if before is None else before * self._series[i]
        return self._powers[i, e]

    def _monomial(self, powers: GradedPowers) -> QSeries:
        first, *rest = [self._power(i, e) for i, e in enumerate(powers[1:]) if e] or [self._power(0, 0)]
        return prod(rest, start=first)

    def relation(self, corner: GradedPowers) -> InGenerators:
        """The candidate for the relation at a corner. Short coefficients are read off their residues."""
        value = self.staircase.corners[corner]
        if self._is_first and all(series.order == 1 for series in self._series):
            lifted = {b: c for b, residue in value.items() if (c := _short_rational(-residue, self.staircase.prime))}
            if len(lifted) == len(value):
                return {**lifted, corner: 1}
        monomials = [*value, corner]
        coefficients = _dependence([self._monomial(powers) for powers in monomials])
        return {powers: c for powers, c in zip(monomials, coefficients, strict=True) if c}


class GradedBasis(Generic[Evidence]):
    """The ring of some generators. `certify` gives evidence that a form is zero, or None if it is not."""

    def __init__(self, generators: Generators, certify: Callable[[Combination], Evidence | None]) -> None:
        self.generators = generators
        self._certify = certify
        self._table: dict[GradedPowers, TableEntry[Evidence]] = {}
        self._draft: _Draft | None = None
        self._lock = Lock()

    def in_atoms(self, polynomial: InGenerators) -> Combination:
        """A polynomial with the generators put in."""
        return Combination({self.generators.monomial(powers): c for powers, c in polynomial.items()})

    def reduce(self, polynomial: InGenerators) -> TableDivision[Evidence]:
        """Division by the table. The remainder is zero exactly if the polynomial is the zero function.

        For each relation used is certified, and the monomials of the basis are independent even modulo a prime.
        """
        top = max(polynomial)
        with self._lock:
            for attempt in count():  # it ends: long series and all but finitely many primes suggest only the truth
                try:
                    if attempt or self._draft is None or self._draft.staircase.top < top:
                        self._draft = _Draft(self.generators, top, attempt)
                    return self._divided(polynomial, self._draft)
                except (MisledError, UnluckyPrimeError):
                    self._draft = None
        raise AssertionError

    def _entry(self, corner: GradedPowers, draft: _Draft) -> TableEntry[Evidence]:
        if corner not in self._table:
            polynomial = draft.relation(corner)
            assert polynomial[corner] == 1, "the division takes each relation to be monic"
            function = self.in_atoms(polynomial)
            factor = common_monomial(function.terms)
            evidence = self._certify(function.scaled(1, factor, -1))
            if evidence is None:
                raise MisledError
            self._table[corner] = TableEntry(polynomial, factor, evidence)
        return self._table[corner]

    def _divided(self, polynomial: InGenerators, draft: _Draft) -> TableDivision[Evidence]:
        left, remainder = dict(polynomial), {}
        cofactors: dict[GradedPowers, InGenerators] = {}
        highest_first = [tuple(map(neg, powers)) for powers in left]
        heapify(highest_first)
        while highest_first:
            powers = tuple(map(neg, heappop(highest_first)))
            if not (c := left.pop(powers)):
                continue
            corner = next((corner for corner in draft.staircase.corners if all(map(ge, powers, corner))), None)
            if corner is None:
                remainder[powers] = c
                continue
            quotient = tuple(map(sub, powers, corner))
            cofactors.setdefault(corner, {})[quotient] = c
            for lower, x in self._entry(corner, draft).polynomial.items():
                if lower != corner:
                    product = tuple(map(add, quotient, lower))
                    if product not in left:
                        heappush(highest_first, tuple(map(neg, product)))
                    left[product] = left.get(product, 0) - c * x
        return TableDivision([(cofactors[corner], self._table[corner]) for corner in sorted(cofactors)], remainder)
