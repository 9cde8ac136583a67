"""q-Pochhammer symbols, as eta quotients, Jacobi's triple products and what is left over."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import ceil, floor, gcd, prod
from typing import ClassVar

from flint import acb, fmpq, fmpq_poly, fmpz

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.notation import Spelling, Writer, Written
from idealtheta.atoms.points import HALF, LinearForm, QPower, sorted_form, whole
from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.elementary import Symbol, q_power
from idealtheta.families.eta import Eta, eta_quotient, euler, require_convergent
from idealtheta.families.function import Function
from idealtheta.families.intervals import pochhammer_interval
from idealtheta.families.ramanujan import ramanujan_f
from idealtheta.families.theta_series import Theta
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import Number, root_of_unity
from idealtheta.language.tree import Call
from idealtheta.series import QSeries, products, vectors
from idealtheta.series.qseries import Exponent, common_step, steps_below

_NUMBER = r"(-?[0-9]{1,40}(?:/[1-9][0-9]{0,40})?)"
_FREQUENCY = rf"\({_NUMBER}\)\*(\w+|\{{[^}}]*\}})"
_FORMULA = rf"qpoch\(exp\(I\*\({_NUMBER}\*pi \+ (.+)\)\)\*q\^\({_NUMBER}\), exp\({_NUMBER}\*pi\*I\)\*q\^\({_NUMBER}\)\)"
"""The name of the symbol for a lone product in a variable."""


class Pochhammer(Atom):
    """(q^α; q^scale)_∞ with 0 < α < scale/2, which is not modular."""

    __slots__ = ()
    kind = "poch"
    place = 4
    stored: ClassVar[tuple[str, ...]] = ("alpha", "scale")
    variables = ()
    is_grade = False
    is_series = True
    is_modular = False
    is_unit = False
    is_product = True
    is_rational = True
    is_invertible = True
    may_vanish = False
    stays_inside = False
    spelling = Spelling.ONLY_Q
    valuation = 0

    @property
    def step(self) -> Exponent:
        return common_step(self.alpha, self.scale)

    def series(self, precision: Exponent) -> QSeries:
        step = self.step
        length = max(1, steps_below(precision, step))
        polynomial = products.pochhammer(self.alpha // step, self.scale // step, length)
        return QSeries((fmpq_poly(polynomial),), 0, step, precision)

    def denominator_power(self, p: int) -> int:
        return 0

    def depth_lowered(self) -> dict[Monomial, Number]:
        return {}

    def written(self, write: Writer) -> Written:
        return Written(base=Call("qpoch", (write.q_power(self.alpha), write.q_power(self.scale))))


class TwistedPochhammer(Pochhammer):
    """(e(β)·q^α; q^scale)_∞, where e(β) is not real. Of two that make a triple product, it is the first."""

    __slots__ = ()
    kind = "twisted-poch"
    place = 13
    stored = ("alpha", "beta", "scale")
    is_rational = False

    def series(self, precision: Exponent) -> QSeries:
        step, order = self.step, self.beta.denominator
        terms = products.euler_terms(self.alpha // step, self.scale // step, max(1, steps_below(precision, step)))
        vector = vectors.collect(order, ((n * self.beta.numerator, fmpq_poly(p)) for n, p in enumerate(terms)))
        return QSeries(vector, 0, step, precision, order)

    def written(self, write: Writer) -> Written:
        return Written(base=Call("qpoch", (write.q_power(self.alpha, self.beta), write.q_power(self.scale))))


def _twisted_pochhammer(start: Exponent, step: Exponent, turn: Exponent) -> Combination:
    """(e(turn)·q^start; q^step)_∞ for 0 < start ≤ step, and a turn in (0, 1) that is not 1/2."""
    order, partner = turn.denominator, step - start or step
    if (start, turn) > (partner, 1 - turn):
        triple = ramanujan_f(QPower(start, turn).negated(), QPower(step - start, -turn).negated())
        missing = Combination.constant(1 - root_of_unity(1 - turn) if start == step else 1)
        return triple * (missing * euler(QPower(step)) * _twisted_pochhammer(partner, step, 1 - turn)) ** -1
    if turn != 1 - Fraction(1, order):
        return Combination.of(TwistedPochhammer.of(alpha=start, beta=turn, scale=step))
    # The product over all primitive roots of this order has rational coefficients, and gives the last of them.
    require("expanded_size", order**2, "the cost of a product at this root of unity")
    result = Combination.constant(1)
    for k in range(1, order + 1):
        if order % k == 0:
            result *= _reduced_pochhammer(k * start, k * step) ** int(fmpz(order // k).moebius_mu())
        if k < order - 1 and gcd(k, order) == 1:
            result *= _twisted_pochhammer(start, step, Fraction(k, order)) ** -1
    return result


def _reduced_pochhammer(start: Exponent, step: Exponent, turn: Exponent = 0) -> Combination:
    """(e(turn)·q^start; q^step)_∞ for 0 < start ≤ step. The upper half of the residues is paired with the lower half."""
    if turn == HALF:
        return _reduced_pochhammer(2 * start, 2 * step) * _reduced_pochhammer(start, step) ** -1
    if turn:
        return _twisted_pochhammer(start, step, turn)
    if start == step:
        return euler(QPower(step))
    if 2 * start == step:
        return eta_quotient(QPower(start), {1: 1, 2: -1})
    if 2 * start < step:
        return Combination.of(Pochhammer.of(alpha=start, scale=step))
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
    return Combination.of(Symbol.of(name=formula))


def arguments_of(a: Atom) -> tuple[QPower, QPower] | None:
    """(x, b) if the atom is a lone product (x; b)_∞."""
    if isinstance(a, Pochhammer):
        return QPower(a.alpha, a.beta), QPower(a.scale)
    if not (isinstance(a, Symbol) and (match := re.fullmatch(_FORMULA, a.name))):
        return None
    turn, frequency, exponent, base_turn, step = match.groups()
    form = sorted_form({name: Fraction(c) for c, name in re.findall(_FREQUENCY, frequency)})
    start = QPower(whole(Fraction(exponent)), Fraction(turn) / 2, form)
    return start, QPower(whole(Fraction(step)), Fraction(base_turn) / 2)


def pochhammer(a: QPower, b: QPower) -> Quotient:
    """(a; b)_∞."""
    require_convergent(b)
    if a == b:
        return Quotient(euler(b))
    if b.turn and not a.form:
        order = b.turn.denominator
        require("expanded_size", order**3, "the cost of a product whose base has this root of unity")
        parts = (pochhammer(a.times(b, k), b.power(order)) for k in range(order))
        return prod(parts, start=Quotient(Combination.constant(1)))
    ratio = Fraction(a.exponent, b.exponent)
    laps = floor(ratio) if a.form and a.form[0][1] > 0 else ceil(ratio) - 1
    require("expanded_size", abs(laps) ** 2, "the size of the finite factor of this qpoch")
    start = a.times(b, -laps)
    value = _in_a_variable(start, b) if a.form else _reduced_pochhammer(start.exponent, b.exponent, start.turn)
    result = Quotient(value)
    for k in range(min(laps, 0), max(laps, 0)):
        factor = 1 - q_power(start.times(b, k))  # where it divides, it holds a variable or a positive power of q
        result = result * factor.quotient ** (1 if k < 0 else -1)
    return result


class QPochhammer(Function):
    """(a; b)_∞."""

    name = "qpoch"
    products = 1

    def in_atoms(self, a: QPower, b: QPower) -> Value:
        return Value(pochhammer(a, b))

    def interval(self, a: acb, b: acb) -> acb:
        return pochhammer_interval(a, b)


def on_one_modulus(p: Combination) -> Combination:
    """p with its unpaired q-Pochhammer symbols split to one common modulus, where they are independent."""
    steps = {a.scale for a in p.atoms() if isinstance(a, Pochhammer)}
    if len(steps) < 2:
        return p
    modulus = 1 / common_step(*(1 / Fraction(step) for step in steps))
    require("expanded_size", int(modulus / min(steps)) ** 2, "the cost of a common modulus for these products")

    def split(a: Atom) -> Combination | None:
        if not isinstance(a, Pochhammer) or a.scale == modulus:
            return None
        residues = (a.alpha + k * a.scale for k in range(modulus // a.scale))
        return prod((_reduced_pochhammer(r, modulus, a.beta) for r in residues), start=Combination.constant(1))

    return p.substituted(split)


def free_products(p: Combination) -> Combination:
    """p with its lone products in variables split as finely as they need, where they have no zero in common."""
    lone = {a: found for a in p.atoms() if a.is_grade and (found := arguments_of(a))}
    families: dict[LinearForm, list[Atom]] = {}
    for a, (start, base) in lone.items():
        if not start.form or start.form[0][1] <= 0 or base.exponent <= 0:
            raise UnsupportedError("a product in a variable is not in canonical form")
        families.setdefault(tuple((name, c / start.form[0][1]) for name, c in start.form), []).append(a)
    images: dict[Atom, Combination] = {}
    for family in (members for members in families.values() if len(members) > 1):
        images |= zip(family, _refined([lone[a] for a in family]), strict=True)
    return p.substituted(images.get)


def _refined(family: list[tuple[QPower, QPower]]) -> Iterator[Combination]:
    """Products whose variables are powers of one monomial, in that monomial and on one base without a turn."""
    finest = common_step(*(start.form[0][1] for start, _ in family))
    degrees = [int(start.form[0][1] / finest) for start, _ in family]
    require("expanded_size", max(degrees) ** 3, "the cost of a common variable for these products")
    bases = [base.roots(k)[0] for (_, base), k in zip(family, degrees, strict=True)]
    modulus = 1 / common_step(*(1 / Fraction(base.exponent * base.turn.denominator) for base in bases))
    for (start, _), k, base in zip(family, degrees, bases, strict=True):
        count = int(modulus / base.exponent)
        require("expanded_size", (k * count) ** 2, "the cost of a common modulus for these products")
        starts = (root.times(base, r) for root in start.roots(k) for r in range(count))
        yield prod((_in_a_variable(x, QPower(whole(modulus))) for x in starts), start=Combination.constant(1))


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
    if not isinstance(a, Theta) or a.form or a.shift or (a.order, a.alpha, a.beta) not in _THETA_CONSTANTS:
        return None
    c, exponents = _THETA_CONSTANTS[a.order, a.alpha, a.beta]
    return Combination({frozenset((Eta.of(scale=a.scale * d), r) for d, r in exponents.items()): c})


def canonical_products(p: Combination) -> Combination:
    """A function of τ with its q-Pochhammer symbols on one modulus and the classical theta constants as eta quotients."""
    return on_one_modulus(p).substituted(_as_eta_quotient)
