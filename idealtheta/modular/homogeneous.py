"""Functions of τ as polynomials in q and E2 over the modular forms, and those that are homogeneous in all three.

By Mahler's "On algebraic differential equations satisfied by automorphic functions", q, E2, E4 and E6 are algebraically
independent over C. Every modular form on a congruence subgroup is algebraic over E4 and E6. So a sum of terms
q^x·E2^k·(a form of weight w) is zero only if the terms of each grade (x, k, w) add up to zero.
"""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from math import factorial, prod
from typing import NamedTuple

from flint import fmpq

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient, common_monomial
from idealtheta.atoms.expansion import has_series
from idealtheta.atoms.grades import Q
from idealtheta.atoms.transformation import depth_lowered
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.dissections import Opaque
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.products import Pochhammer, canonical_products
from idealtheta.families.weierstrass import Wp, without_weierstrass
from idealtheta.fields.cyclotomic import inverse, rational
from idealtheta.modular.valence import grouped, split, twice_weight
from idealtheta.series.text import term_text

E2 = Eisenstein.of(2)
_ONE = Combination.constant(1)
_ZERO = Quotient(Combination({}))


class Grade(NamedTuple):
    """The power of q, the power of E2, and the weight of the modular form beside them."""

    q: Fraction = Fraction(0)
    depth: int = 0
    weight: Fraction = Fraction(0)


class Homogeneous(NamedTuple):
    """q^x·E2^k·form, for the grade (x, k, w). The form is a quotient of forms with no pole in the upper half plane."""

    grade: Grade
    form: Quotient


def factored(p: Combination) -> tuple[Combination, Counter[Combination]]:
    """p as a term without zeros, times powers of atoms with zeros and of a sum in a canonical form."""
    common = common_monomial(p.terms)
    rest = p.scaled(1, common, -1)
    if not rest:
        return rest, Counter()
    c = rest.sorted_terms()[0][1]
    powers = Counter({Combination.of(a): e for a, e in common if not a.is_product})
    if len(rest.terms) > 1:
        powers[rest.scaled(inverse(c))] = 1
    return Combination({frozenset(pair for pair in common if pair[0].is_product): c}), powers


def _refactored(parts: Iterable[tuple[Combination, int]]) -> Quotient:
    unit, powers = _ONE, Counter[Combination]()
    for p, e in parts:
        term, factors = factored(canonical_products(p))
        unit *= term**e
        powers.update({factor: k * e for factor, k in factors.items()})
    numerator = prod((factor**e for factor, e in powers.items() if e > 0), start=unit)
    return Quotient(canonical_products(numerator), {factor: -e for factor, e in powers.items() if e < 0})


def parts_of(value: Quotient) -> list[tuple[Combination, int]]:
    """The numerator and the factors of the denominator, with their exponents."""
    return [(value.numerator, 1), *((factor, -e) for factor, e in value.factors.items())]


def holomorphic_quotient(value: Quotient) -> Quotient:
    """The same function as a quotient of polynomials in q and modular atoms that have no pole in the half plane."""
    if any(a.kind == "root" for a in value.atoms()):
        raise UnsupportedError("it holds a root that is neither an eta quotient nor a cyclotomic number")
    if not has_series(value.atoms()):
        raise InvalidInputError("this is not a function of tau or q alone: it holds pi, a bare tau or a free variable")
    value = _refactored(parts_of(value))
    if any(isinstance(a, Wp) for a in value.atoms()):
        value = _refactored((without_weierstrass(p), e) for p, e in parts_of(value))
    others = {a for a in value.atoms() if not (a.is_modular or a is Q)}
    if any(isinstance(a, Pochhammer) for a in others):
        raise InvalidInputError("this is not modular: a product qpoch(q^a, q^m) lacks its partner qpoch(q^(m-a), q^m)")
    if any(isinstance(a, Opaque) for a in others):
        raise UnsupportedError("sift is known to be modular only for sums of products without poles")
    if others:
        raise UnsupportedError("a factor is not known to be modular")
    return value


def _non_zero_parts(form: Combination) -> Combination:
    """A modular form without those of its parts of one multiplier that vanish, by the valence formula."""
    if len(form.terms) == 1 and not any(a.may_vanish for a in form.atoms()):
        return form
    kept = (part.polynomial.scaled(1, factor) for factor, part in split(form) if not part.vanishes_to_its_bound())
    return Combination.sum(kept)


def _power_and_weight(monomial: Monomial) -> tuple[Fraction, Fraction]:
    modular = frozenset(pair for pair in monomial if pair[0] is not Q)
    return Fraction(dict(monomial).get(Q, 0), 24), Fraction(twice_weight(modular), 2)


def pieces(p: Combination, e2: Atom = E2) -> dict[Grade, Combination]:
    """The non-zero modular forms f with p = Σ q^x·e2^k·f, for a holomorphic p and E2 at any argument.

    They come from Taylor's formula for the derivation `depth_lowered`, which takes E2(sτ) to 24/s and forms to 0.
    """
    found: dict[Grade, Combination] = {}
    unit = rational(Fraction(e2.scale, 24))
    for part in grouped(p, _power_and_weight):
        x, weight = _power_and_weight(next(iter(part.terms)))
        tower = [part * Combination.q(-x)]
        while lowered := depth_lowered(tower[-1]):
            tower.append(lowered.scaled(unit))
        while tower and not _non_zero_parts(tower[-1]):
            tower.pop()
        for k in range(len(tower)):
            taylor = Combination.sum(
                derivative * Combination.of(e2, j, fmpq((-1) ** j, factorial(j) * factorial(k)))
                for j, derivative in enumerate(tower[k:])
            )
            if form := _non_zero_parts(taylor):
                found[Grade(x, k, weight - 2 * k)] = form
    return found


def homogeneous(value: Quotient, e2: Atom = E2) -> Homogeneous | None:
    """A function as q^x·e2^k times a meromorphic modular form, or None if it is not of that kind."""
    value = holomorphic_quotient(value)
    tables = [(pieces(p, e2), e) for p, e in parts_of(value)]
    if not tables[0][0]:
        return Homogeneous(Grade(), _ZERO)
    tops = [(max(table), table[max(table)], e) for table, e in tables]
    x, k, weight = (sum(grade[i] * e for grade, _, e in tops) for i in range(3))
    form = _refactored((p, e) for _, p, e in tops)
    if any(len(table) > 1 for table, _ in tables):
        # The grades are ordered, so a homogeneous quotient is the quotient of the highest pieces.
        above, below = (Combination.of(e2, max(int(sign * k), 0)) for sign in (1, -1))
        candidate = form.numerator * above * Combination.q(x) * value.denominator()
        if pieces(candidate - value.numerator * below * form.denominator(), e2):
            return None
    return Homogeneous(Grade(Fraction(x), int(k), Fraction(weight)), form)


def modular_form(value: Quotient, name: str = "the function") -> Homogeneous:
    """A meromorphic modular form of any one weight; for any other function, an error that says what is amiss."""
    found = homogeneous(value)
    if found is None:
        grades = max((pieces(p) for p, _ in parts_of(holomorphic_quotient(value))), key=len)
        raise InvalidInputError(f"{name} is not modular: {_mixture(grades)}")
    if found.grade.depth:
        raise InvalidInputError(f"{name} is not modular, only quasimodular: it depends on E2")
    if x := found.grade.q:
        raise InvalidInputError(f"{name} is not modular: the factor {term_text(-x, 1)} is missing")
    return found


def _mixture(grades: Iterable[Grade]) -> str:
    listed = list(grades)
    if any(grade.depth for grade in listed):
        return "it depends on E2, which is only quasimodular"
    if len(weights := sorted({grade.weight for grade in listed})) > 1:
        return f"it adds terms of the weights {' and '.join(map(str, weights))}"
    powers = " and ".join(term_text(-x, 1) for x in sorted({grade.q for grade in listed}))
    return f"it adds terms that lack different powers of q, namely the factors {powers}"


def modular_function(value: Quotient, name: str = "the function") -> Quotient:
    """A meromorphic modular form of weight 0, with any character, as a quotient of holomorphic forms."""
    grade, form = modular_form(value, name)
    if grade.weight:
        raise InvalidInputError(f"{name} is not a modular function: it has weight {grade.weight}, not 0")
    return form
