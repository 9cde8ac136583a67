"""Proofs that a power of a prime p divides every coefficient of a polynomial in the atoms.

Sturm's theorem takes one modular form. Terms of other weights are brought to one weight by W = η(τ)^p/η(pτ) ≡ 1 (mod p):
a term X is X·W^r·Σ binomial(−r, j)·(W − 1)^j, and p^j divides (W − 1)^j. So the polynomial is a finite sum of powers of
W − 1 times forms, up to what is evidently divisible. `frobenius` and `quasimodular` have the other steps.
"""

from __future__ import annotations

from collections.abc import Container, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import TypeAlias

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, times
from idealtheta.atoms.expansion import lowest_exponent, start_of
from idealtheta.atoms.transformation import depth_lowered
from idealtheta.bounds import require
from idealtheta.congruence_proofs.frobenius import Frobenius, best_frobenius, power_of_w
from idealtheta.congruence_proofs.quasimodular import is_quasimodular, made_modular
from idealtheta.congruence_proofs.sturm import (
    NotDivisibleError,
    OrbitCheck,
    as_one_form,
    check_form,
    check_orbit,
    evident_content,
    number_valuation,
    require_divisible,
)
from idealtheta.errors import LimitError
from idealtheta.families.dissections import Sift
from idealtheta.fields.cyclotomic import Number
from idealtheta.fields.integers import valuation
from idealtheta.modular.valence import Part, grouped, natural_scale, twice_weight
from idealtheta.series.qseries import Exponent

_GLANCE = 4


@dataclass(frozen=True)
class DivisibleForm:
    """(W − 1)^power·factor·part, where prime^exponent divides the coefficients of the part up to its bound."""

    power: int
    factor: Monomial
    part: Part
    exponent: int


@dataclass(frozen=True)
class Divisibility:
    """prime^exponent divides the polynomial, because it is congruent to the sum of the `forms`.

    Terms that their coefficients and the `contents` of their dissections make divisible are dropped. In the others, each
    dissection in `bodies` gets that factor under it. `moves` then holds the r of the terms where it is not 0, W is taken
    at scale·τ, and E2 is exchanged with K = `lift` unless that is 0.
    """

    polynomial: Combination
    prime: int
    exponent: int
    contents: Mapping[Atom, OrbitCheck | Divisibility]
    bodies: Mapping[Atom, Frobenius]
    scale: Exponent
    moves: Mapping[Monomial, int]
    lift: int
    forms: tuple[DivisibleForm, ...]

    def all_forms(self) -> list[DivisibleForm]:
        """The forms here and in the proofs of the contents."""
        inner = (proof.all_forms() for proof in self.contents.values() if isinstance(proof, Divisibility))
        return [*(form for forms in inner for form in forms), *self.forms]


_Content: TypeAlias = OrbitCheck | Divisibility
"""A proof that a power of the prime divides one dissection."""


def _content(monomial: Monomial, p: int, proved: Mapping[Atom, _Content]) -> int:
    return int(sum(e * (proved[a].exponent if a in proved else evident_content(a, p)) for a, e in monomial))


def _proved_divisor(a: Sift, p: int, exponent: int) -> _Content:
    """A proof that p^exponent divides a dissection: over its orbit where that works, and else on its own smaller group."""
    return check_orbit(a, p, exponent) or _by_sturm(Combination.of(a), p, exponent, {})


def _proved_content(a: Sift, p: int, wanted: int) -> _Content | None:
    """A proof of the highest power of p, up to the wanted one, that divides a dissection; None if that is evident."""
    alone, glance = Combination.of(a), a.valuation + _GLANCE * a.step
    for exponent in range(wanted, evident_content(a, p), -1):
        with suppress(NotDivisibleError, LimitError):
            require_divisible(alone, p, exponent, glance)
            return _proved_divisor(a, p, exponent)
    return None


def _outside(monomial: Monomial) -> Monomial:
    return frozenset(pair for pair in monomial if not pair[0].is_modular)


def _moves(polynomial: Combination, p: int, lacking: Mapping[Monomial, int]) -> dict[Monomial, int]:
    """For each term, the power of W that gives it the weight of the term of its class that lacks the most factors p."""
    weights: dict[tuple[Monomial, int], int] = {}
    moves = {}
    for monomial, _ in sorted(polynomial.sorted_terms(), key=lambda term: -lacking[term[0]]):
        own = twice_weight(monomial - _outside(monomial))
        wanted = weights.setdefault((_outside(monomial), own % (p - 1)), own)
        if r := (wanted - own) // (p - 1):
            moves[monomial] = r
    return moves


def _layers(
    polynomial: Combination, p: int, lacking: Mapping[Monomial, int], scale: Exponent, moves: Mapping[Monomial, int]
) -> list[Combination]:
    """The coefficients of (W − 1)⁰, (W − 1)¹, …, without the terms that are evidently divisible."""
    depth = max((lacking[monomial] for monomial in moves), default=1)
    require("derivative", depth, "the power of a prime, in a congruence between different weights,")
    layers: list[list[tuple[Monomial, Number]]] = [[] for _ in range(depth)]
    for monomial, c in polynomial.terms.items():
        r, binomial = moves.get(monomial, 0), 1
        for j in range(min(depth, lacking[monomial])):
            if binomial and j + valuation(p, binomial) < lacking[monomial]:
                layers[j].append((times(monomial, power_of_w(p, scale, r)), c * binomial))
            binomial = binomial * (-r - j) // (j + 1)
    return list(map(Combination.collect, layers))


def _grade(monomial: Monomial) -> Monomial | int:
    """Its weight; but a term that is evidently zero stands alone, since its multiplier says nothing."""
    is_zero = any(isinstance(a, Sift) and a.is_empty for a, _ in monomial)
    return monomial if is_zero else twice_weight(monomial - _outside(monomial))


def _one_weight_each(polynomial: Combination) -> list[tuple[Monomial, Combination]]:
    """Pairs (factor, sum) that add up to the polynomial; the terms of a sum share weight and exponents modulo the step."""
    found = []
    for graded in grouped(polynomial, _grade):
        factor, cleared = graded.cleared()
        scale = natural_scale(cleared)
        classes = grouped(cleared, lambda monomial: lowest_exponent(monomial) * scale % 1)  # noqa: B023
        if len(classes) == 1:
            found.append((factor, cleared))
        else:
            found += [(times(factor, inner), rest) for one in classes for inner, rest in _one_weight_each(one)]
    return found


def _bodies(p: int, lacking: Mapping[Monomial, int], kept: Container[Atom]) -> dict[Atom, Frobenius]:
    """A factor for each body, chosen for the finest of its dissections. The terms come with the factors p that they lack."""
    sifts = sorted({a for monomial in lacking for a, _ in monomial if isinstance(a, Sift)}, key=Atom.sort_key)
    level = lcm(*(a.replaced(scale=1).known_level or 1 for a in sifts))
    families: dict[Monomial, list[Sift]] = {}
    for a in sifts:
        if a not in kept:
            families.setdefault(a.flattened().body, []).append(a)
    found: dict[Atom, Frobenius] = {}
    for family in families.values():
        exponent = max(k for monomial, k in lacking.items() if any(a in family for a, _ in monomial))
        if factor := best_frobenius(max(family, key=lambda a: a.flattened().order), p, exponent, level):
            found |= dict.fromkeys(family, factor)
    return found


def _by_sturm(polynomial: Combination, p: int, exponent: int, contents: Mapping[Atom, _Content]) -> Divisibility:
    def lacks(terms: Combination, known: Mapping[Atom, _Content]) -> dict[Monomial, int]:
        return {m: exponent - number_valuation(p, c) - _content(m, p, known) for m, c in terms.terms.items()}

    def undivided(terms: Combination) -> Combination:
        return Combination({m: terms.terms[m] for m, k in lacks(terms, contents).items() if k > 0})

    rest = undivided(polynomial)
    bodies = _bodies(p, lacks(rest, {}), contents)
    rest = undivided(rest.substituted(lambda a: Combination.of(bodies[a].inside(a)) if a in bodies else None))
    lacking = lacks(rest, contents)
    moves = _moves(rest, p, lacking)
    scale = 1 / Fraction(natural_scale(rest.cleared()[1])) if moves else 1
    layers, lift = _layers(rest, p, lacking, scale, moves), 0
    if any(any(map(is_quasimodular, layer.atoms())) and depth_lowered(layer) for layer in layers):
        lift = max(lacks(rest, {}).values())
        layers = [made_modular(layer, p, lift) for layer in layers]
    forms = []
    for j, layer in enumerate(layers):
        for factor, summand in (pair for graded in grouped(layer, _outside) for pair in _one_weight_each(graded)):
            forms.append(DivisibleForm(j, factor, as_one_form(summand), exponent - j - _content(factor, p, {})))
            try:
                check_form(forms[-1].part, p, forms[-1].exponent)
            except NotDivisibleError as failure:
                delay = lowest_exponent(factor) + start_of(summand) + j * scale - start_of(polynomial)
                raise NotDivisibleError(failure.span + delay) from None
    return Divisibility(polynomial, p, exponent, contents, bodies, scale, moves, lift, tuple(forms))


def divisibility(polynomial: Combination, p: int, exponent: int) -> Divisibility:
    """A proof that p^exponent divides a polynomial, in which only atoms that are `is_invertible` have negative powers.

    Raises `NotDivisibleError` if one of the forms is not divisible. The forms may be quasimodular: the proof is complete
    once the `depth_lowered` form of each is shown to vanish.
    """
    wanted: dict[Sift, int] = {}
    for monomial, c in polynomial.terms.items():
        lacking = exponent - number_valuation(p, c) - _content(monomial, p, {})
        for a, e in monomial:
            if isinstance(a, Sift) and lacking > 0:
                wanted[a] = max(evident_content(a, p) - (-lacking // e), wanted.get(a, -exponent))
    if len(polynomial.terms) == len(wanted) == 1:  # all rests on one dissection, and its failure is that of the whole
        return _by_sturm(polynomial, p, exponent, {a: _proved_divisor(a, p, k) for a, k in wanted.items()})
    proofs = ((a, _proved_content(a, p, wanted[a])) for a in sorted(wanted, key=Atom.sort_key))
    return _by_sturm(polynomial, p, exponent, {a: proof for a, proof in proofs if proof})
