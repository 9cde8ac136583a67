"""Infinite products in q, in terms of the atoms: eta quotients, Jacobi's triple products and what is left over."""

from fractions import Fraction
from functools import cache
from math import ceil, floor, prod
from typing import NamedTuple

from flint import fmpq

from idealtheta.atoms.atom import HALF, Atom, LinearForm, atom
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.thetas import Point, exponential, sorted_form, theta_sum
from idealtheta.series.qseries import Exponent, common_step


class QPower(NamedTuple):
    """e(turn)·q^exponent·exp(i·form)."""

    exponent: Exponent
    turn: Exponent = 0
    form: LinearForm = ()

    def times(self, other: "QPower", power: int = 1) -> "QPower":
        """self·other^power."""
        form = dict(self.form)
        for name, c in other.form:
            form[name] = form.get(name, 0) + power * c
        return QPower(self.exponent + power * other.exponent, (self.turn + power * other.turn) % 1, sorted_form(form))

    def power(self, n: int) -> "QPower":
        """self^n."""
        return QPower(0).times(self, n)

    def negated(self) -> "QPower":
        """−self."""
        return self.times(QPower(0, HALF))

    def value(self) -> Combination:
        """The same as a combination."""
        return exponential(Point(self.form, 2 * self.exponent, 2 * self.turn))


def require_convergent(x: QPower) -> None:
    """Refuse a base that is not inside the unit circle."""
    if x.form:
        raise UnsupportedError("the base of a product or theta series must be a power of q, free of other variables")
    if x.exponent <= 0:
        raise InvalidInputError("a product or theta series diverges: its base must be a positive power of q")
    require("level", ceil(x.exponent), "the power of q in the base of a product")
    require("level", x.exponent.denominator, "the root of q in the base of a product")


def euler(x: QPower) -> Combination:
    """(x; x)_∞."""
    require_convergent(x)
    if x.turn % 1 == HALF:
        return eta_quotient(x.negated(), {1: -1, 2: 3, 4: -1})
    return Combination.of(atom("eta", scale=x.exponent, shift=x.turn % 1)) * Combination.q(-Fraction(x.exponent, 24))


def eta_quotient(x: QPower, exponents: dict[int, int]) -> Combination:
    """∏ (x^δ; x^δ)_∞^r over the pairs (δ, r)."""
    return prod((euler(x.power(delta)) ** r for delta, r in exponents.items()), start=Combination.constant(1))


def ramanujan_f(a: QPower, b: QPower) -> Combination:
    """f(a, b) = Σ a^(n(n+1)/2) b^(n(n−1)/2) = (−a, −b, ab; ab)_∞."""
    require_convergent(a.times(b))
    point = Point(
        tuple((name, c / 2) for name, c in a.form), Fraction(a.exponent - b.exponent, 2), Fraction(a.turn - b.turn, 2)
    )
    return theta_sum(0, 0, 0, point, a.exponent + b.exponent, a.turn + b.turn)


def rogers_ramanujan(x: QPower, residue: int) -> Combination:
    """G(x) for the residue 1 and H(x) for the residue 2."""
    return euler(x.power(5)) * ramanujan_f(x.power(residue).negated(), x.power(5 - residue).negated()) ** -1


def cubic_a(x: QPower) -> Combination:
    """The Borweins' a(x), from Ramanujan's Σ (−1)^m (6m + 1) x^(m(3m+1)/2) = (x; x)_∞·a(x)."""
    require_convergent(x)
    above, below = (theta_sum(k, Fraction(1, 6), HALF, Point(), 3 * x.exponent, 3 * x.turn) for k in (1, 0))
    return (above * below**-1).scaled(6)


def _reduced_pochhammer(start: Exponent, step: Exponent) -> Combination:
    """(q^start; q^step)_∞ for 0 < start ≤ step. The upper half of the residues is paired with the lower half."""
    if start == step:
        return euler(QPower(step))
    if 2 * start == step:
        return eta_quotient(QPower(start), {1: 1, 2: -1})
    if 2 * start < step:
        return Combination.of(atom("poch", alpha=start, scale=step))
    triple = ramanujan_f(QPower(start, HALF), QPower(step - start, HALF))
    return triple * (euler(QPower(step)) * _reduced_pochhammer(step - start, step)) ** -1


def _in_a_variable(a: QPower, b: QPower) -> Combination:
    """(a; b)_∞ for an a that holds a variable. Of a pair (a; b)(b/a; b), one is written through the triple product, and
    the other is a symbol, named by its own formula, which the pair cancels."""
    if a.form[0][1] < 0:
        partner = b.times(a, -1)
        return ramanujan_f(a.negated(), partner.negated()) * (euler(b) * _in_a_variable(partner, b)) ** -1
    frequency = " + ".join(f"({c})*{name}" for name, c in a.form)
    formula = f"qpoch(exp(I*({2 * a.turn}*pi + {frequency}))*q^({a.exponent}), exp({2 * b.turn}*pi*I)*q^({b.exponent}))"
    return Combination.of(atom("symbol", name=formula))


def pochhammer(a: QPower, b: QPower) -> Quotient:
    """(a; b)_∞."""
    require_convergent(b)
    if a == b:
        return Quotient(euler(b))
    if not a.form and (2 * a.turn % 1 or 2 * b.turn % 1):
        raise UnsupportedError("qpoch is supported at ±q^r, not at other roots of unity")
    if b.turn and not a.form:
        return pochhammer(a, b.power(2)) * pochhammer(a.times(b), b.power(2))
    ratio = Fraction(a.exponent, b.exponent)
    laps = floor(ratio) if a.form and a.form[0][1] > 0 else ceil(ratio) - 1
    require("expanded_size", abs(laps) ** 2, "the size of the finite factor of this qpoch")
    start = a.times(b, -laps)
    value = _in_a_variable(start, b) if a.form else _reduced_pochhammer(start.exponent, b.exponent)
    if a.turn and not a.form:
        value = _reduced_pochhammer(2 * start.exponent, 2 * b.exponent) * value**-1
    result = Quotient(value)
    for k in range(min(laps, 0), max(laps, 0)):
        result = result * Quotient(Combination.constant(1) - start.times(b, k).value()) ** (1 if k < 0 else -1)
    return result


def on_one_modulus(p: Combination) -> Combination:
    """p with its unpaired q-Pochhammer symbols split to one common modulus, where they are independent."""
    steps = {a.scale for a in p.atoms() if a.kind == "poch"}
    if len(steps) < 2:
        return p
    modulus = 1 / common_step(*(1 / Fraction(step) for step in steps))
    require("expanded_size", int(modulus / min(steps)) ** 2, "the cost of a common modulus for these products")

    def split(a: Atom) -> Combination | None:
        if a.kind != "poch" or a.scale == modulus:
            return None
        residues = (a.alpha + k * a.scale for k in range(modulus // a.scale))
        return prod((_reduced_pochhammer(r, modulus) for r in residues), start=Combination.constant(1))

    return p.substituted(split)


_THETA_CONSTANTS: dict[tuple[int, Exponent, Exponent], tuple[int | fmpq, dict[Exponent, int]]] = {
    (0, HALF, 0): (2, {1: -1, 2: 2}),
    (0, 0, 0): (1, {HALF: -2, 1: 5, 2: -2}),
    (0, 0, HALF): (1, {HALF: 2, 1: -1}),
    (1, HALF, HALF): (1, {1: 3}),
    (0, Fraction(1, 6), HALF): (1, {Fraction(1, 3): 1}),
    (0, Fraction(1, 4), 0): (1, {Fraction(1, 4): -1, HALF: 2}),
}
"""(order, α, β) of the theta atoms that the triple product makes eta quotients, with their coefficient and exponents."""


@cache
def _as_eta_quotient(a: Atom) -> Combination | None:
    if a.kind != "theta" or a.form or a.shift or (a.order, a.alpha, a.beta) not in _THETA_CONSTANTS:
        return None
    c, exponents = _THETA_CONSTANTS[a.order, a.alpha, a.beta]
    return Combination({frozenset((atom("eta", scale=a.scale * d), r) for d, r in exponents.items()): c})


def canonical_products(p: Combination) -> Combination:
    """A function of τ with its q-Pochhammer symbols on one modulus and the classical theta constants as eta quotients."""
    return on_one_modulus(p).substituted(_as_eta_quotient)
