"""Short formulas for the parts of a dissection, exactly or modulo an integer. The caller proves what is found."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from functools import cache
from math import comb, gcd, lcm

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import ONE, Combination, Quotient, common_monomial, times
from idealtheta.atoms.expansion import lowest_exponent, start_of
from idealtheta.atoms.grades import Q
from idealtheta.bounds import require
from idealtheta.congruence_proofs.residues import as_rational, density, expand_modulo, residues, start_of_quotient
from idealtheta.congruence_proofs.sturm import as_one_form
from idealtheta.discovery.congruent_products import congruent_monomials, fitted_quotient
from idealtheta.discovery.dissection_lemmas import Parts, by_lemmas
from idealtheta.errors import UnsupportedError
from idealtheta.families.products import canonical_products
from idealtheta.families.sifts import sift
from idealtheta.families.value import Value
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.fields.integers import nearest_to_zero, prime_factors, residue_of
from idealtheta.modular.valence import twice_weight

PartSearch = Callable[[Combination, int, int], Combination]
"""Finds the part (m, t) of a modular form as a sum of products, or raises `UnsupportedError`."""

_LENGTH, _EXACT_LENGTH = 400, 100
_LONGEST_BODY = 1_000_000
_VARIANTS = 6
_SHORT = 2  # a sum of so many terms is not shortened further
_LOW_BOUND = 12  # up to this valence bound the search is quick
_MOST_TERMS_TO_DISSECT = 24


def congruent_product(series: Quotient, modulus: int) -> Combination | None:
    """An eta quotient that agrees with many terms of a series, modulo an integer above 1."""
    start, terms_a_power = start_of_quotient(series) // 1, density(series.atoms())
    shifted = series * Quotient(Combination.q(-start))
    is_tame = expand_modulo(shifted, modulus, 1) is not None
    length = int(min(_LENGTH if is_tame else _EXACT_LENGTH, _LONGEST_BODY // terms_a_power))
    found = residues(shifted, modulus, length)
    product = None if found is None else fitted_quotient([int(found[n]) for n in range(length)], modulus)
    return product * Combination.q(start) if product else None


def _modulus_left(c: Number, modulus: int | None) -> int:
    """The modulus to which the factor of a coefficient matters; 0 if it matters exactly."""
    if modulus is None or isinstance(c, Cyclotomic) or gcd(int(as_rational(c).q), modulus) > 1:
        return 0
    return modulus // gcd(modulus, int(as_rational(c).p))


def is_unit_modulo(c: Number, modulus: int | None) -> bool:
    """Whether there is a modulus, and a number is prime to it."""
    return _modulus_left(c, modulus) == modulus


def _level(monomial: Monomial) -> int:
    return lcm(*(a.scale.numerator for a, _ in monomial))


def reduced(p: Combination, modulus: int | None) -> Combination:
    """A congruent sum with small coefficients and exponents, in which congruent products are one term."""
    if modulus is None or not all(_modulus_left(c, modulus) for c in p.terms.values()):
        return p
    while True:
        terms = []
        for monomial, c in p.terms.items():
            if (left := _modulus_left(c, modulus)) > 1:
                residue = nearest_to_zero(residue_of(as_rational(c), modulus), modulus)
                level = _level(monomial)
                smallest = next(other for other in congruent_monomials(monomial, left) if level % _level(other) == 0)
                terms.append((smallest, residue))
        merged = Combination.collect(terms)
        if len(merged.terms) == len(terms):
            return merged
        p = merged


def _valence_bound(p: Combination, m: int, t: int) -> Fraction | None:
    """About as many terms as the search gives for a part; None if the polynomial is not one modular form."""
    with suppress(UnsupportedError):
        part = sift(Value(p), m, t).quotient.numerator.cleared()[1]
        if all(a.is_modular for a in part.atoms()):
            grades = {(twice_weight(monomial), lowest_exponent(monomial) % 1) for monomial in part.terms}
            return as_one_form(part).bound if len(grades) == 1 else None
    return None


def _shortest(sums: Iterable[Combination | None]) -> Combination | None:
    return min((p for p in sums if p is not None), key=lambda p: len(p.terms), default=None)


class Dissector:
    """Finds each part term by term from small lemmas, or by a search where that promises to be shorter."""

    def __init__(self, search: PartSearch, modulus: int | None = None) -> None:
        self._search, self._modulus = search, modulus
        self._by_lemmas = cache(by_lemmas)

    def _variants(self, monomial: Monomial, c: Number, count: int) -> list[Monomial]:
        left = _modulus_left(c, self._modulus)
        return list(dict.fromkeys([*congruent_monomials(monomial, left)[:count], monomial])) if left else [monomial]

    def _by_primes(self, monomial: Monomial, c: Number, m: int, t: int, p: int, count: int) -> Combination | None:
        """By lemmas, beginning with the dissection modulo one prime of m. So many congruent products are tried."""
        dissections = (self._by_lemmas(variant, p) for variant in self._variants(monomial, c, count))
        first = _shortest(reduced(found.parts[t % p].scaled(c), self._modulus) for found in dissections if found)
        if first is None or m == p:
            return first
        if len(first.terms) > _MOST_TERMS_TO_DISSECT:
            return None
        rest = []
        for term in first.terms.items():
            if (part := self._term_by_lemmas(*term, m // p, t // p, 1)) is None:
                return None
            rest.append(part)
        return reduced(Combination.sum(rest), self._modulus)

    def _term_by_lemmas(self, monomial: Monomial, c: Number, m: int, t: int, count: int) -> Combination | None:
        if m == 1:
            return Combination({monomial: c})
        return _shortest(self._by_primes(monomial, c, m, t, p, count) for p in prime_factors(m))

    def _shorter(self, known: Combination | None, forms: list[Combination], m: int, t: int) -> Combination:
        """The known sum, or that which the search finds for the simplest of some congruent forms."""
        if known is not None and len(known.terms) <= _SHORT:
            return known
        bounds = {form: bound for form in forms if (bound := _valence_bound(form, m, t)) is not None}
        form = min(bounds, key=bounds.__getitem__, default=forms[0])
        if known is None:
            return reduced(self._search(form, m, t), self._modulus)
        if bounds and bounds[form] <= max(_LOW_BOUND, len(known.terms)):
            with suppress(UnsupportedError):
                return min(known, reduced(self._search(form, m, t), self._modulus), key=lambda part: len(part.terms))
        return known

    def _term(self, monomial: Monomial, c: Number, m: int, t: int) -> Combination:
        if _modulus_left(c, self._modulus) == 1:
            return Combination({})
        if self._modulus and _modulus_left(c, self._modulus):
            part = sift(Value(Combination({monomial: c})), m, t).quotient
            if product := congruent_product(part, self._modulus):
                return product
        forms = [Combination({variant: c}) for variant in self._variants(monomial, c, _VARIANTS)]
        return self._shorter(self._term_by_lemmas(monomial, c, m, t, _VARIANTS), forms, m, t)

    def part(self, p: Combination, m: int, t: int) -> Combination:
        """Σ a(mn + t) qⁿ for a polynomial, as a sum of products; else `UnsupportedError`."""
        try:
            known = reduced(Combination.sum(self._term(*term, m, t) for term in p.terms.items()), self._modulus)
        except UnsupportedError:
            if len(p.terms) == 1 or _valence_bound(p, m, t) is None:
                raise
            known = None
        return known if known is not None and len(p.terms) == 1 else self._shorter(known, [p], m, t)

    def parts(self, p: Combination, m: int) -> Parts:
        """All of them."""
        return Parts(tuple(self.part(p, m, t) for t in range(m)))


def sides_of(value: Quotient) -> tuple[Combination, Combination]:
    """A numerator, and a denominator that starts at q⁰ and takes every divisor with a zero. It is 1 if there is none."""
    poles = frozenset((a, -e) for a, e in common_monomial(value.numerator.terms) if e < 0 and not a.is_product)
    sides = (value.numerator, value.denominator())
    above, below = (canonical_products(without_weierstrass(side.scaled(1, poles))) for side in sides)
    if not (poles or value.factors):
        return above, below

    def size(divisor: Monomial) -> int:
        """Of the exponents, once both sides are divided by a product."""
        quotients = (times(monomial, divisor, -1) for monomial in (*above.terms, *below.terms))
        return sum(abs(e) for monomial in quotients for a, e in monomial if a is not Q)

    terms = above.sorted_terms() + below.sorted_terms()
    products = (frozenset((a, e) for a, e in monomial if a.is_product) for monomial, _ in terms)
    divisor = next(products) if len(above.terms) == 1 else min([ONE, *products], key=size)
    above, below = (side.scaled(1, divisor, -1) for side in (above, below))
    return above * Combination.q(-start_of(below)), below * Combination.q(-start_of(below))


def quotient_parts(above: Parts, below: Parts) -> tuple[tuple[Combination, ...], Combination]:
    """The numerators of the parts of a quotient and their common denominator, from the parts of its two sides."""
    m, summands = len(below.parts), sum(len(part.terms) for part in below.parts)
    require("expanded_size", 100 * comb(m + summands - 1, m), "the cost of the conjugates of the denominator")
    cofactor, norm = below.inverse()
    return (above * cofactor).parts, norm
