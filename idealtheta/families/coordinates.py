"""Arguments that are rational in τ, such as z/(2τ + 1) or iz²τ/π, as linear forms in further variables.

By partial fractions, such an argument is in one way a rational combination of terms monomial·(τ + r)^k. Besides the free
variables, π and πτ, each of these terms is a *coordinate*: a variable of its own, named by its formula in braces. What
holds for independent values of the coordinates holds for their true ones.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import factorial
from typing import NamedTuple

from flint import fmpq_poly

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import Point, sorted_form, whole
from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.elementary import IMAGINARY, Symbol, symbol
from idealtheta.families.value import Value
from idealtheta.families.variables import Variables
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, fraction, rational
from idealtheta.language import build, to_text
from idealtheta.language.tree import Call, Expr, Sym

TAU, _PI = Symbol.of(name="tau"), Symbol.of(name="pi")
_QUARTER = Fraction(1, 4)
_HIGHEST_DEGREE = 8


def _not_rational() -> UnsupportedError:
    return UnsupportedError(
        "an argument must be a polynomial in the free variables and pi, rational in tau, with no constant term but in pi"
    )


def tau_plus(r: Fraction) -> Value:
    """τ + r."""
    return symbol("tau") + r


def written_tau_plus(r: Fraction) -> Expr:
    """τ + r, as a tree."""
    return build.total([build.TAU, build.number(r)]) if r else build.TAU


def _in_tau(p: Combination) -> dict[tuple[Monomial, bool], dict[int, Fraction]]:
    """For each monomial without τ, and for 1 and i, the coefficients of the powers of τ."""
    found: dict[tuple[Monomial, bool], dict[int, Fraction]] = {}
    for monomial, c in p.terms.items():
        degree = dict(monomial).get(TAU, 0)
        require("derivative", _HIGHEST_DEGREE * abs(degree), "the weighed degree in tau of an argument")
        for turn, x in cyclotomic.terms(c.in_smallest_field() if isinstance(c, Cyclotomic) else c):
            if turn not in (0, _QUARTER):
                raise _not_rational()
            found.setdefault((monomial - {(TAU, degree)}, bool(turn)), {})[degree] = fraction(x)
    return found


def _polynomial(coefficients: dict[int, Fraction], lowest: int) -> fmpq_poly:
    return fmpq_poly([rational(coefficients.get(k, 0)) for k in range(lowest, max(coefficients) + 1)])


def linear_factors(p: Combination) -> tuple[Combination, dict[Fraction, int]]:
    """A polynomial as one term without τ, times the powers (τ + r)^k."""
    if not p:
        raise _not_rational()
    monomial, c = p.sorted_terms()[0]
    lead = Combination({frozenset(pair for pair in monomial if pair[0] is not TAU): c})
    (key, coefficients), *others = _in_tau(p * lead**-1).items()
    if others or key != (frozenset(), False):
        raise _not_rational()
    polynomial = _polynomial(coefficients, lowest := min(coefficients))
    powers = {-fraction(root): int(k) for root, k in polynomial.roots()}
    if sum(powers.values()) != polynomial.degree():
        raise _not_rational()
    return lead.scaled(polynomial.leading_coefficient()), powers | ({Fraction(0): lowest} if lowest else {})


def factored_in_tau(value: Quotient) -> tuple[Combination, dict[Fraction, int]]:
    """The same for a quotient."""
    lead, powers = linear_factors(value.numerator)
    for factor, e in value.factors.items():
        other, more = linear_factors(factor)
        lead *= other**-e
        for r, k in more.items():
            powers[r] = powers.get(r, 0) - e * k
    return lead, {r: k for r, k in powers.items() if k}


def _partial_fractions(above: fmpq_poly, poles: dict[Fraction, int]) -> Iterator[tuple[Fraction, int, Fraction]]:
    """Triples (r, k, c) such that Σ c·(τ + r)^k is above/∏ (τ + r)^order, with r = 0 unless k < 0."""
    linear = {r: fmpq_poly([rational(r), 1]) for r in poles}
    below = fmpq_poly([1])
    for r, order in poles.items():
        below *= linear[r] ** order
    yield from ((Fraction(0), k, fraction(c)) for k, c in enumerate((above // below).coeffs()))
    for r, order in poles.items():
        local = linear[r] ** order
        part = above * (below // local).xgcd(local)[1] % local
        for k in range(order):
            yield r, k - order, fraction(part(-rational(r))) / factorial(k)
            part = part.derivative()


class TermInTau(NamedTuple):
    """c·monomial·(τ + r)^k, times i if it `is_imaginary`."""

    monomial: Monomial
    is_imaginary: bool
    r: Fraction
    k: int
    c: Fraction


def terms_in_tau(value: Quotient) -> Iterator[TermInTau]:
    """Its partial fractions."""
    lead, poles = factored_in_tau(Quotient(value.denominator()))
    for (monomial, is_imaginary), coefficients in _in_tau(value.numerator * lead**-1).items():
        lowest = min(0, *coefficients)
        all_poles = {**poles, Fraction(0): poles.get(Fraction(0), 0) - lowest}
        for r, k, c in _partial_fractions(_polynomial(coefficients, lowest), {r: e for r, e in all_poles.items() if e}):
            if c:
                yield TermInTau(monomial, is_imaginary, r, k, c)


def linear_in_tau(value: Quotient) -> Expr | None:
    """The tree of rτ + s, if that is the value."""
    if not value.atoms() <= {TAU}:
        return None
    terms = []
    for _, is_imaginary, _, k, c in terms_in_tau(value):
        if is_imaginary or k not in (0, 1):
            return None
        terms.append(build.product(build.number(c), build.TAU if k else build.ONE))
    return build.total(terms)


def _written(a: Atom, unit: int) -> Expr:
    if a is Eisenstein.of(2, scale=unit):  # as in Weierstrass's σ
        return Call("E2", (build.TAU,))
    if not (isinstance(a, Symbol) and a.name.isidentifier()):
        raise _not_rational()
    return Sym(a.name)


def point_of(value: Quotient, unit: int, variables: Variables) -> Point:
    """An argument as a point, where the statement's τ is `unit` times that of the atoms. Notes its coordinates."""
    form: dict[str, Fraction] = {}
    multiples_of_pi = [Fraction(0), Fraction(0)]
    for monomial, is_imaginary, r, k, c in terms_in_tau(value):
        require("level", max(abs(c.numerator), c.denominator), "a coefficient in an argument")
        factors = sorted(monomial, key=lambda pair: pair[0].sort_key())
        if factors == [(_PI, 1)] and k in (0, 1) and not is_imaginary:
            multiples_of_pi[k] = c
            continue
        powers = [build.power(_written(a, unit), build.number(e)) for a, e in factors]
        letters = [a.name for a, _ in factors if isinstance(a, Symbol) and a is not _PI]
        if not k and all(a is _PI for a, _ in factors):
            raise _not_rational()
        for letter in letters:
            variables.use(letter, "additive")
        if letters and factors == [(Symbol.of(name=letters[0]), 1)] and not (k or is_imaginary):
            form[letters[0]] = c
            continue
        tau = [build.power(written_tau_plus(r), build.number(k))] if k else []
        name = f"{{{to_text(build.product(*[build.IMAGINARY] * is_imaginary, *powers, *tau))}}}"
        meaning = Value(Combination({monomial: 1})) * Value(tau_plus(r).quotient ** k)
        variables.define(name, (meaning * IMAGINARY if is_imaginary else meaning).quotient)
        form[name] = c
    return Point(sorted_form(form), whole(multiples_of_pi[1] * unit), whole(multiples_of_pi[0]))
