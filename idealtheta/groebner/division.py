"""Division of a polynomial by a list of others, over any field."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import heappop, heappush
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpz

from idealtheta.fields.field import Element
from idealtheta.groebner.monomials import Monomial, MonomialIndex
from idealtheta.groebner.packing import check_degree, check_height

if TYPE_CHECKING:
    from idealtheta.groebner.polynomial import Polynomial
    from idealtheta.groebner.ring import PolynomialRing


class Division(NamedTuple):
    """p = Σ cofactorᵢ·divisorᵢ + remainder, where no leading monomial of a divisor divides a term of the remainder."""

    cofactors: tuple[Polynomial, ...]
    remainder: Polynomial


class _Rule(NamedTuple):
    """A divisor, which is unit·(scale·leading − tail); the tail's monomials are offsets from the leading one."""

    unit: Element
    scale: Element
    leading: int
    tail: list[tuple[int, Element]]


class Divisors:
    """A growing list of polynomials of one ring, indexed by their leading monomials for repeated division.

    The algorithm is that of Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms", chapter 2, section 3: the
    largest term left goes to the first divisor that fits, or else to the remainder. The terms wait in a heap. Over Q
    they are integers over one common denominator, which spares a gcd for each product.
    """

    def __init__(self, ring: PolynomialRing, polynomials: Iterable[Polynomial] = ()) -> None:
        self.ring = ring
        self.polynomials: list[Polynomial] = []
        self.index = MonomialIndex(len(ring.names))
        self.in_use = 0
        self._rules: dict[int, _Rule] = {}
        for p in polynomials:
            self.append(p)

    def append(self, p: Polynomial) -> None:
        """Add a divisor. Zero keeps its place in the list, and is never used."""
        self.in_use |= bool(p) << len(self.polynomials)
        self.polynomials.append(p)
        self.index.append(p.leading_monomial if p else (0,) * len(self.ring.names))

    def _rule(self, position: int) -> _Rule:
        if position not in self._rules:
            p = self.polynomials[position]
            (leading, scale), *tail = p._packed_terms()
            offsets = [(m - leading, -c) for m, c in tail]
            self._rules[position] = _Rule(p.leading_coefficient / scale, scale, leading, offsets)
        return self._rules[position]

    def _reduce(self, p: Polynomial, quotients: dict[int, dict[Monomial, Element]] | None) -> Polynomial:
        unpack = self.ring._packing.unpack
        if not p:
            return p
        terms = p._packed_terms()
        rest, unit, remainder = dict(terms), p.leading_coefficient / terms[0][1], {}
        heap = [-m for m in rest]
        while heap:
            if not (c := rest.pop(top := -heappop(heap))):
                continue
            monomial = unpack(top)
            if not (fitting := self.index.divisors(monomial, self.in_use)):
                remainder[monomial] = unit * c
                continue
            check_degree(sum(monomial))
            if isinstance(c, fmpz):
                check_height(c.bit_length())
            rule = self._rule(first := (fitting & -fitting).bit_length() - 1)
            if rule.scale != 1:
                common = rule.scale.gcd(c)
                c, missing = c // common, rule.scale // common
                if missing != 1:
                    rest, unit = {m: d * missing for m, d in rest.items()}, unit / missing
            if quotients is not None:
                quotients.setdefault(first, {})[unpack(top - rule.leading)] = unit * c / rule.unit
            for offset, d in rule.tail:
                if (m := top + offset) in rest:
                    rest[m] += c * d
                else:
                    rest[m] = c * d
                    heappush(heap, -m)
        return self.ring._from_terms(remainder)

    def remainder(self, p: Polynomial) -> Polynomial:
        """The remainder alone."""
        return self._reduce(p, None)

    def divide(self, p: Polynomial) -> Division:
        """The remainder, and a cofactor for each divisor."""
        quotients: dict[int, dict[Monomial, Element]] = {}
        remainder = self._reduce(p, quotients)
        cofactors = [self.ring(0)] * len(self.polynomials)
        for i, quotient in quotients.items():
            cofactors[i] = self.ring._from_terms(quotient)
        return Division(tuple(cofactors), remainder)
