"""Buchberger's algorithm over any field, with the Gebauer–Möller criteria and the sugar strategy."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from operator import sub
from typing import NamedTuple, TypeAlias

from idealtheta.errors import InvalidInputError
from idealtheta.fields.field import Element
from idealtheta.groebner.division import Divisors
from idealtheta.groebner.pairs import CriticalPair, CriticalPairs
from idealtheta.groebner.ring import Division, Polynomial, PolynomialRing
from idealtheta.progress import Progress

_Multiples: TypeAlias = list[tuple[Polynomial, int]]
"""Σ multiplier·element, as pairs (multiplier, position in a list)."""


class _Origin(NamedTuple):
    """An element of a basis as scale·(generator + combination of earlier elements)."""

    scale: Element
    generator: int | None
    combination: _Multiples


def _s_combination(elements: Sequence[Polynomial], pair: CriticalPair) -> _Multiples:
    """The S-polynomial of a pair: the combination of its two elements in which the leading terms cancel."""

    def multiplier(f: Polynomial, sign: int) -> Polynomial:
        quotient = tuple(map(sub, pair.lcm, f.leading_monomial))
        return f.ring._from_terms({quotient: sign / f.leading_coefficient})

    return [(multiplier(elements[pair.first], 1), pair.first), (multiplier(elements[pair.second], -1), pair.second)]


def _s_polynomial(elements: Sequence[Polynomial], pair: CriticalPair) -> Polynomial:
    (a, i), (b, j) = _s_combination(elements, pair)
    return a * elements[i] + b * elements[j]


class Completion:
    """Buchberger's algorithm, step by step. With `track`, `origins` says how each element of `basis` arose."""

    def __init__(self, ring: PolynomialRing, generators: Sequence[Polynomial], track: bool = False) -> None:
        self.basis = Divisors(ring)
        self.origins: list[_Origin] = []
        self._generators = generators
        self._track = track
        self._pairs = CriticalPairs(len(ring.names))
        self._sort_key = cache(ring.sort_key)

    def steps(self) -> Iterator[Polynomial]:
        """Yield the remainder of each generator and each S-polynomial. After the last, `basis` is a Gröbner basis."""
        ring, pairs = self.basis.ring, self._pairs
        waiting = [i for i, p in enumerate(self._generators) if p]
        for i in sorted(waiting, key=lambda i: ring.sort_key(self._generators[i].leading_monomial)):
            yield self._include(self._generators[i], self._generators[i].degree, i, [])
        with Progress("Gröbner basis") as progress:
            while pairs.lowest():
                progress.update(f"{pairs.minimal.bit_count()} elements, at most {len(pairs)} pairs left")
                yield self._reduce_next_pair()

    def finished(self) -> "Completion":
        """Itself, after the last step."""
        for _ in self.steps():
            pass
        return self

    def _reduce_next_pair(self) -> Polynomial:
        pending, elements = self._pairs.lowest(), self.basis.polynomials
        pair = min(pending, key=lambda pair: self._sort_key(pair.lcm))
        pending.remove(pair)
        origin = _s_combination(elements, pair) if self._track else []
        return self._include(_s_polynomial(elements, pair), pair.sugar, None, origin)

    def _is_wanted(self, remainder: Polynomial) -> bool:
        """Whether a non-zero remainder joins the basis."""
        return True

    def _include(self, p: Polynomial, sugar: int, generator: int | None, origin: _Multiples) -> Polynomial:
        cofactors, remainder = self.basis.divide(p) if self._track else ((), self.basis.remainder(p))
        if remainder and self._is_wanted(remainder):
            if self._track:
                combination = origin + [(-c, i) for i, c in enumerate(cofactors) if c]
                self.origins.append(_Origin(1 / remainder.leading_coefficient, generator, combination))
            self.basis.append(remainder.monic())
            self._pairs.add(remainder.leading_monomial, max(sugar, remainder.degree))
            self.basis.in_use = self._pairs.minimal
        return remainder


def buchberger(generators: Sequence[Polynomial]) -> list[Polynomial]:
    """The reduced Gröbner basis of the ideal of some polynomials of one ring."""
    if not generators:
        return []
    completion = Completion(generators[0].ring, generators).finished()
    return reduced_basis(completion.basis.polynomials)


def lift(p: Polynomial, generators: Sequence[Polynomial]) -> Division:
    """The normal form of p, with cofactors for the generators themselves, which need not be a Gröbner basis."""
    completion = Completion(p.ring, generators, track=True).finished()
    division = completion.basis.divide(p)
    shares, cofactors = list(division.cofactors), [p.ring(0)] * len(generators)
    for scale, generator, combination in reversed(completion.origins):
        share = shares.pop() * scale
        if generator is not None:
            cofactors[generator] = share
        for multiplier, i in combination:
            shares[i] += share * multiplier
    return Division(tuple(cofactors), division.remainder)


def reduced_basis(basis: Sequence[Polynomial]) -> list[Polynomial]:
    """The reduced basis of the ideal of a Gröbner basis: monic, by ascending leading monomial."""
    if not basis:
        return []
    ring = basis[0].ring
    kept = Divisors(ring)
    for p in sorted(basis, key=lambda p: ring.sort_key(p.leading_monomial)):
        if not kept.index.divisors(p.leading_monomial):
            is_reduced = not any(kept.index.divisors(m) for m, _ in p.terms())
            kept.append((p if is_reduced else kept.remainder(p)).monic())
    return kept.polynomials


def is_groebner(polynomials: Iterable[Polynomial]) -> bool:
    """Whether the polynomials are a Gröbner basis of their ideal, in the ring of the first: Buchberger's criterion.

    >>> x, y = PolynomialRing("x, y").gens
    >>> is_groebner([x**2 - y, x * y - 1]), is_groebner([x**2 - y, x * y - 1, y**2 - x])
    (False, True)
    """
    listed = [p for p in polynomials if p]
    if not listed:
        return True
    if not isinstance(listed[0], Polynomial):
        raise InvalidInputError(f"is_groebner takes polynomials of a ring, not {listed[0]!r}")
    ring = listed[0].ring
    basis = Divisors(ring, sorted(map(ring, listed), key=lambda p: ring.sort_key(p.leading_monomial)))
    pairs = CriticalPairs(len(ring.names))
    for p in basis.polynomials:
        pairs.add(p.leading_monomial)
    while pending := pairs.lowest():
        if basis.remainder(_s_polynomial(basis.polynomials, pending.pop())):
            return False
    return True
