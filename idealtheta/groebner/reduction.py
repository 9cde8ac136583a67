"""The division algorithm, on stored polynomials over any field."""

from collections.abc import Iterable
from heapq import heappop, heappush
from typing import NamedTuple

from flint import fmpz

from idealtheta.bounds import require
from idealtheta.fields.field import Element
from idealtheta.groebner.layout import Layout, Stored
from idealtheta.groebner.monomials import Monomial, MonomialIndex
from idealtheta.groebner.packing import check_degree, check_height

DEEP = 2000
"""Past this degree the cofactors of a division may fill the memory, and so are counted as they grow."""
_BITS_OF_A_TERM = 64


class _Rule(NamedTuple):
    """A divisor, which is unit·(scale·leading − tail); the tail's monomials are offsets from the leading one."""

    unit: Element
    scale: Element
    leading: int
    tail: list[tuple[int, Element]]


class Reduction:
    """A growing list of divisors, indexed by their leading monomials for repeated division.

    The algorithm is that of Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms", chapter 2, section 3: the
    largest term left goes to the first divisor that fits, or else to the remainder. The terms wait in a heap. Over Q
    they are integers over one common denominator, which spares a gcd for each product.
    """

    def __init__(self, layout: Layout, divisors: Iterable[Stored] = ()) -> None:
        self.index = MonomialIndex(layout.size)
        self.in_use = 0
        self._layout = layout
        self._divisors: list[Stored] = []
        self._rules: dict[int, _Rule] = {}
        for p in divisors:
            self.append_stored(p)

    def append_stored(self, p: Stored) -> None:
        """Add a divisor. Zero keeps its place in the list, and is never used."""
        self.in_use |= bool(p) << len(self._divisors)
        self._divisors.append(p)
        self.index.append(self._layout.leading_monomial(p) if p else (0,) * self._layout.size)

    def _rule(self, position: int) -> _Rule:
        if position not in self._rules:
            p = self._divisors[position]
            (leading, scale), *tail = self._layout.packed_terms(p)
            offsets = [(m - leading, -c) for m, c in tail]
            self._rules[position] = _Rule(self._layout.leading_scalar(p) / scale, scale, leading, offsets)
        return self._rules[position]

    def _reduce(self, p: Stored, quotients: dict[int, dict[Monomial, Element]] | None) -> Stored:
        unpack = self._layout.packing.unpack
        if not p:
            return p
        terms = self._layout.packed_terms(p)
        leading, scale = terms[0]
        unit = self._layout.leading_scalar(p) / scale  # what is left of p is unit·rest
        rest, remainder = dict(terms), {}
        heap = [-m for m in rest]
        size, is_deep = 0, sum(unpack(leading)) > DEEP
        while heap:
            top = -heappop(heap)
            if not (c := rest.pop(top)):
                continue
            monomial = unpack(top)
            if not (fitting := self.index.divisors(monomial, self.in_use)):
                remainder[monomial] = unit * c
                continue
            check_degree(sum(monomial))
            if isinstance(c, fmpz):
                check_height(c.bit_length())
            first = (fitting & -fitting).bit_length() - 1
            rule = self._rule(first)
            if rule.scale != 1:
                common = rule.scale.gcd(c)
                c, missing = c // common, rule.scale // common
                if missing != 1:
                    rest, unit = {m: d * missing for m, d in rest.items()}, unit / missing
            if quotients is not None and is_deep:
                size += 1 + (c.bit_length() // _BITS_OF_A_TERM if isinstance(c, fmpz) else 0)
                require("expanded_size", size, "the size of the cofactors")
            if quotients is not None:
                quotients.setdefault(first, {})[unpack(top - rule.leading)] = unit * c / rule.unit
            for offset, d in rule.tail:
                if (m := top + offset) in rest:
                    rest[m] += c * d
                else:
                    rest[m] = c * d
                    heappush(heap, -m)
        return self._layout.from_terms(remainder)

    def stored_remainder(self, p: Stored) -> Stored:
        """The remainder alone."""
        return self._reduce(p, None)

    def stored_division(self, p: Stored) -> tuple[list[Stored], Stored]:
        """A cofactor for each divisor, and the remainder."""
        quotients: dict[int, dict[Monomial, Element]] = {}
        remainder = self._reduce(p, quotients)
        cofactors = [self._layout.from_terms({})] * len(self._divisors)
        for i, quotient in quotients.items():
            cofactors[i] = self._layout.from_terms(quotient)
        return cofactors, remainder


def exact_quotient(layout: Layout, p: Stored, divisor: Stored) -> Stored | None:
    """p over a non-zero polynomial, or None if that leaves a remainder."""
    (quotient,), remainder = Reduction(layout, [divisor]).stored_division(p)
    return None if remainder else quotient
