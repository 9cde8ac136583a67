"""Dissecting a product as papers do: split it into small quotients whose parts are single products, and multiply out.

The lemmas, such as the 2-dissections of 1/f1² and of f5/f1, are found from their series. Nothing here is proved.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations, count, islice, product
from math import comb, gcd
from operator import sub
from typing import NamedTuple

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import ONE, Combination, times
from idealtheta.atoms.expansion import expand, expand_monomial, lowest_exponent
from idealtheta.atoms.grades import Q
from idealtheta.atoms.transformation import is_holomorphic
from idealtheta.discovery.theta_spelling import product_in_atoms, with_few_thetas
from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import rational
from idealtheta.fields.integers import divisors
from idealtheta.modular.valence import rescaled
from idealtheta.series import QSeries
from idealtheta.series.euler import euler_exponents

_GLANCE = 24  # terms of a part, in which the exponents of a product stay small
_SMALL_EXPONENT = 24
_LENGTHS = (4, 16)  # as multiples of the glance
_MOST_CANDIDATES = 400
_WIDTH = 24
_MOST_TERMS = 400


@dataclass(frozen=True)
class Parts:
    """Σ q^t·parts[t](q^m), where m is the number of parts."""

    parts: tuple[Combination, ...]

    @classmethod
    def of(cls, series: Combination, m: int, exponent: int = 0) -> Parts:
        """q^exponent·series(q^m)."""
        laps, residue = divmod(exponent, m)
        return cls(tuple(series * Combination.q(laps) if t == residue else Combination({}) for t in range(m)))

    def __mul__(self, other: Parts) -> Parts:
        m = len(self.parts)

        def part(t: int) -> Combination:
            return Combination.sum(self.parts[s] * other.parts[t - s] * Combination.q(int(s > t)) for s in range(m))

        return Parts(tuple(map(part, range(m))))

    def inverse(self) -> tuple[Parts, Combination]:
        """(C, N) with 1/self = C/N(q^m): the product of the other conjugates and the norm, by Faddeev and LeVerrier."""
        m = len(self.parts)
        cofactor = Parts.of(Combination.constant(1), m)
        for k in range(1, m):
            first, *others = (self * cofactor).parts
            cofactor = Parts((first * Combination.constant(rational(Fraction(k - m, k))), *others))
        norm = (self * cofactor).parts[0]
        sign = Parts.of(Combination.constant((-1) ** (m - 1)), m)
        return cofactor * sign, norm * sign.parts[0]


def _normalised_parts(monomial: Monomial, m: int, glances: int) -> Iterator[QSeries]:
    """The parts of a product that is made to start at q⁰."""
    steps, start = [int(a.step) for a, _ in monomial], lowest_exponent(monomial)
    length = glances * (_GLANCE * gcd(*steps) + 2 * max(steps))
    series = expand_monomial(monomial, start + m * length).shifted(-start)
    return (series.sifted(m, t).shifted(-t).rescaled(Fraction(1, m)) for t in range(m))


@lru_cache(maxsize=1 << 14)
def _count_of_products(monomial: Monomial, m: int) -> int:
    """How many parts are not zero, if each of them looks like a product; else 0."""
    found = 0
    with suppress(UnsupportedError):
        for part in (part for part in _normalised_parts(monomial, m, 1) if not part.is_zero()):
            length = max(1, (part.precision - part.valuation) // part.step)
            if max(map(abs, euler_exponents(part.vector[0], length))) > _SMALL_EXPONENT:
                return 0
            found += 1
        return found
    return 0


def _count_of_terms(monomial: Monomial, m: int) -> int:
    """Of its lemma, if it or its inverse looks to have products as parts; else 0."""
    if parts := _count_of_products(monomial, m):
        return parts
    parts = _count_of_products(times(ONE, monomial, -1), m)
    return comb(m + parts - 2, m - 1) if parts else 0


def _as_product(part: QSeries) -> Combination | None:
    if part.is_zero():
        return Combination({})
    product = product_in_atoms(part)
    return with_few_thetas(product) if product else None


def _inverted(lemma: Parts) -> Parts | None:
    """The norm of a product is a product."""
    cofactor, norm = lemma.inverse()
    steps = [int(a.scale) for a in norm.atoms() - {Q}]
    product = _as_product(expand(norm, _LENGTHS[0] * (_GLANCE + max(steps, default=0))))
    return cofactor * Parts.of(product**-1, len(lemma.parts)) if product else None


@lru_cache(maxsize=1024)
def _lemma(monomial: Monomial, m: int) -> Parts | None:
    """The dissection of a product that is made to start at q⁰, if each part of it or of its inverse is a single product."""
    if not _count_of_products(monomial, m):
        return _inverted(lemma) if (lemma := _lemma(times(ONE, monomial, -1), m)) else None
    for glances in _LENGTHS:
        parts = [part for part in map(_as_product, _normalised_parts(monomial, m, glances)) if part is not None]
        if len(parts) == m:
            return Parts(tuple(parts))
    return None


@cache
def _small_exponents() -> list[tuple[int, ...]]:
    """Those of the classical lemmas, which have at most three factors and a weight between −2 and 2."""
    every = (powers for n in (1, 2, 3) for powers in product((1, -1, 2, -2, 3, -3, 4, -4, 5, -5), repeat=n))
    return sorted((powers for powers in every if abs(sum(powers)) <= 4), key=lambda powers: sum(map(abs, powers)))


def _small_quotients(atoms: list[Atom]) -> Iterator[Monomial]:
    """By the sum of the absolute values of the exponents."""
    for powers in _small_exponents():
        for factors in combinations(atoms, len(powers)):
            yield frozenset(zip(factors, powers, strict=True))


def _roots(monomial: Monomial) -> list[Monomial]:
    """The products of which it is a power, itself among them."""
    common = gcd(*(e for _, e in monomial))
    return [frozenset((a, e // k) for a, e in monomial) for k in divisors(common)] if monomial else []


class _Split(NamedTuple):
    """Some powers of lemmas, the number of `terms` of their product, and the exponents that are left."""

    terms: int
    rest: tuple[int, ...]
    taken: tuple[tuple[Monomial, int], ...] = ()

    @property
    def size(self) -> int:
        return sum(map(abs, self.rest))

    def extended(self, lemma: Monomial, exponents: tuple[int, ...], parts: int) -> Iterator[_Split]:
        """By each power of one more lemma, as long as that makes the rest smaller."""
        last = self
        for k in count(1):
            rest = tuple(map(sub, last.rest, exponents))
            longer = _Split(self.terms * comb(k + parts - 1, k), rest, (*self.taken, (lemma, k)))
            if longer.size >= last.size or longer.terms > _MOST_TERMS:
                return
            yield longer
            last = longer


def _cheapest_split(target: Monomial, counts: dict[Monomial, int]) -> _Split | None:
    """Powers of the lemmas that multiply to the target with few terms, by a beam search. `counts` has their numbers of parts."""
    atoms = sorted(dict(target), key=Atom.sort_key)
    exponents = {lemma: tuple(dict(lemma).get(a, 0) for a in atoms) for lemma in (target, *counts)}
    beam, best = [_Split(1, exponents[target])], None
    while beam:
        cheapest: dict[tuple[int, ...], _Split] = {}
        for split in beam:
            if best is None or split.terms < best.terms:
                best = best if split.size else split
                for lemma, parts in counts.items():
                    for longer in split.extended(lemma, exponents[lemma], parts):
                        if longer.terms < cheapest.setdefault(longer.rest, longer).terms:
                            cheapest[longer.rest] = longer
        beam = sorted(cheapest.values(), key=lambda split: split.terms * (1 + split.size))[:_WIDTH]
    return best


def by_lemmas(monomial: Monomial, m: int) -> Parts | None:
    """The m-dissection of a product in whole powers of q, if small lemmas make it up."""
    factors = frozenset(pair for pair in monomial if pair[0] is not Q)
    if not is_holomorphic(factors) or any(a.step % 1 for a, _ in factors) or lowest_exponent(monomial) % 1:
        return None
    fixed = frozenset(pair for pair in factors if pair[0].step % m == 0)
    atoms = sorted((a for a, _ in factors - fixed), key=Atom.sort_key)
    if not all(a.is_unit and a.is_rational for a in atoms):
        return None
    candidates = [*_roots(factors - fixed), *islice(_small_quotients(atoms), _MOST_CANDIDATES)]
    counts = {small: parts for small in candidates if 0 < (parts := _count_of_terms(small, m)) <= _MOST_TERMS}
    outside = rescaled(fixed, Fraction(1, m))
    start = Combination({outside: 1}) * Combination.q(-lowest_exponent(outside))
    while (split := _cheapest_split(factors - fixed, counts)) is not None:
        result = Parts.of(start, m, int(lowest_exponent(monomial)))
        for small, k in split.taken:
            if (lemma := _lemma(small, m)) is None:
                del counts[small]
                break
            for _ in range(k):
                result *= lemma
        else:
            return result
    return None
