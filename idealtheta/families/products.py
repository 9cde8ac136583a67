"""q-Pochhammer symbols, as eta quotients, Jacobi's triple products and what is left over."""

from fractions import Fraction
from functools import cache
from math import ceil, floor, prod

from flint import acb, fmpq, fmpq_poly

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.notation import Spelling, Writer, Written
from idealtheta.atoms.points import HALF, QPower
from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.elementary import Symbol, q_power
from idealtheta.families.eta import Eta, eta_quotient, euler, require_convergent
from idealtheta.families.function import Function
from idealtheta.families.intervals import pochhammer_interval
from idealtheta.families.ramanujan import ramanujan_f
from idealtheta.families.theta_series import Theta
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import Number
from idealtheta.language.tree import Call
from idealtheta.series import QSeries, products
from idealtheta.series.qseries import Exponent, common_step, steps_below


class Pochhammer(Atom):
    """(q^α; q^scale)_∞ with 0 < α < scale/2, which is not modular."""

    __slots__ = ()
    kind = "poch"
    place = 4
    stored = ("alpha", "scale")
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


def _reduced_pochhammer(start: Exponent, step: Exponent) -> Combination:
    """(q^start; q^step)_∞ for 0 < start ≤ step. The upper half of the residues is paired with the lower half."""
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
    if not isinstance(a, Theta) or a.form or a.shift or (a.order, a.alpha, a.beta) not in _THETA_CONSTANTS:
        return None
    c, exponents = _THETA_CONSTANTS[a.order, a.alpha, a.beta]
    return Combination({frozenset((Eta.of(scale=a.scale * d), r) for d, r in exponents.items()): c})


def canonical_products(p: Combination) -> Combination:
    """A function of τ with its q-Pochhammer symbols on one modulus and the classical theta constants as eta quotients."""
    return on_one_modulus(p).substituted(_as_eta_quotient)
