"""Derivatives in q and in a variable. The atoms are closed under both, so each is a derivation of their ring."""

from collections.abc import Callable, Mapping
from fractions import Fraction

from flint import fmpq

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.grades import Q
from idealtheta.atoms.points import QPower
from idealtheta.families.dissections import Opaque, Sift
from idealtheta.families.eisenstein import Eisenstein, eisenstein_derivative
from idealtheta.families.elementary import IMAGINARY, PI, Symbol, Wave
from idealtheta.families.eta import Eta
from idealtheta.families.formal_sums import FormalSum
from idealtheta.families.halves import HalfSum, TermShape
from idealtheta.families.lambert import Lambert
from idealtheta.families.notes import Law
from idealtheta.families.polynomials import IndexPolynomial
from idealtheta.families.products import arguments_of
from idealtheta.families.root_atom import Root
from idealtheta.families.summation.quadrants import M, N, Quadrant, quadrant_sum
from idealtheta.families.summation.terms import by_powers
from idealtheta.families.theta_calculus import slope_in
from idealtheta.families.theta_series import TWO_I, Theta
from idealtheta.families.value import Value
from idealtheta.families.weierstrass import Wp, without_weierstrass
from idealtheta.fields.cyclotomic import rational
from idealtheta.series.qseries import Exponent

IN_TAU = Law(
    "differentiation",
    "in tau",
    "the heat equation, the logarithmic derivative of eta, and Ramanujan's equations for E2, E4 and E6",
)
IN_A_VARIABLE = Law("differentiation", "in a variable", "the rules for the derivatives of sums, products and quotients")

AtomRule = Callable[[Atom], Value]
Rate = Callable[[QPower], Exponent]
"""The logarithmic derivative of a monomial, up to a constant."""

_ZERO = Value.of(0)


def _of_polynomial(p: Combination, rule: AtomRule) -> Value:
    images = {a: rule(a).quotient for a in p.atoms()}
    plain = p.derived(lambda a: None if images[a].factors else images[a].numerator)
    others = (
        Value(p.derived({a: Combination.constant(1)}.get)) * Value(image)
        for a, image in images.items()
        if image.factors
    )
    return Value.sum([Value(plain), *others])


def _derived(value: Quotient, rule: AtomRule) -> Quotient:
    """The quotient rule, which raises each factor of the denominator by one."""
    terms = [_of_polynomial(value.numerator, rule) * Value(Quotient(Combination.constant(1), value.factors))]
    for factor, e in value.factors.items():
        raised = Quotient(value.numerator.scaled(-e), {**value.factors, factor: e + 1})
        terms.append(_of_polynomial(factor, rule) * Value(raised))
    return Value.sum(terms).quotient


def _rate_of(shape: TermShape, rate: Rate) -> IndexPolynomial:
    x, y, cross, base = (rational(rate(part)) for part in shape)
    return x * N + y * M + cross * N * M + base * N * (N - 1) / 2


def _of_half_sum(a: HalfSum, rate: Rate) -> Value:
    weight = _rate_of(a.body, rate) * N**a.order * M ** int(a.alpha)
    if a.body.is_double:
        return Quadrant(QPower(0), weight, a.body).in_atoms()
    return Value(Combination.sum(Combination.of(a.replaced(order=i), 1, c) for (i,), c in by_powers(weight, 0)))


def _of_product(a: Atom, start: QPower, base: QPower, rate: Rate) -> Value:
    """The logarithm of (x; b)_∞ is −Σ (x·bⁿ)^(m+1)/(m + 1) over n, m ≥ 0."""
    weight = rational(rate(start)) + rational(rate(base)) * N
    return -Value(Combination.of(a)) * quadrant_sum(Quadrant(start, weight, TermShape(base, start, base)))


def _of_dissection(a: Sift) -> Value:
    inner = in_q(Quotient(Combination({a.body: rational(Fraction(a.scale, a.order))}))).numerator
    return Value(Combination.sum(Combination.of(a.replaced(body=body), 1, c) for body, c in inner.terms.items()))


def _is_letter(a: Atom) -> bool:
    return isinstance(a, Symbol) and not a.is_formula


def in_q(value: Quotient, unit: int | None = None, squares: Mapping[Atom, Quotient] = {}) -> Quotient:
    """q·d/dq, where the symbol tau is `unit` times the τ of the atoms, and some symbols are the roots of their `squares`."""

    def rule(a: Atom) -> Value:
        own = Combination.of(a)
        if a is Q:
            return Value(own) * fmpq(1, 24)
        if isinstance(a, Eta):
            return Value(own * Combination.of(Eisenstein.of(2, scale=a.scale, shift=a.shift))) * Fraction(a.scale, 24)
        if isinstance(a, Eisenstein):
            return Value(eisenstein_derivative(a))
        if isinstance(a, Theta):
            return Value(a.with_order(a.order + 2, rational(Fraction(a.scale, 2))))
        if isinstance(a, Lambert):
            return Value(a.derivative())
        if isinstance(a, FormalSum):
            return Value(Combination.of(a.derivative()))
        if isinstance(a, Wp):
            return _of_polynomial(without_weierstrass(own), rule)
        if isinstance(a, Root):
            return Value(own) * _of_polynomial(a.body, rule) / (a.order * Value(a.body))
        if isinstance(a, Sift):
            return _of_dissection(a)
        if isinstance(a, Opaque):
            sifted = Combination.of(a.replaced(body=in_q(a.body)))
            return (Value(sifted) - Value(own) * a.alpha) / a.order
        if isinstance(a, HalfSum):
            return _of_half_sum(a, lambda x: x.exponent)
        if product := arguments_of(a):
            return _of_product(a, *product, lambda x: x.exponent)
        if unit and a is Symbol.of(name="tau"):
            return unit / (2 * IMAGINARY * PI)
        if a in squares:
            return Value(in_q(squares[a], unit)) / (2 * Value(own))
        if _is_letter(a) or isinstance(a, Wave):
            return _ZERO
        return a.lacks("the derivative")

    return _derived(value, rule)


def in_exponential(value: Quotient, name: str) -> Quotient:
    """The derivative in a variable, as far as that stands inside functions and exponentials."""

    def rate(x: QPower) -> Exponent:
        return dict(x.form).get(name, 0)

    def rule(a: Atom) -> Value:
        if isinstance(a, Wave):
            return Value(Combination.of(a)) * IMAGINARY if a.name == name else _ZERO
        if isinstance(a, Theta):
            return Value(a.with_order(a.order + 1, TWO_I * rational(slope_in(a, name))))
        if isinstance(a, Wp):
            return Value(Combination.of(a.replaced(order=a.order + 1))) * slope_in(a, name)
        if a.is_series or isinstance(a, Root) or (isinstance(a, FormalSum) and name not in a.parameters):
            return _ZERO
        if isinstance(a, HalfSum):
            return _of_half_sum(a, rate) * IMAGINARY
        if product := arguments_of(a):
            return _of_product(a, *product, rate) * IMAGINARY
        if isinstance(a, Symbol):  # what is left of them holds no variable
            return _ZERO
        return a.lacks("the derivative")

    return _derived(value, rule)


def in_factor(value: Quotient, name: str) -> Quotient:
    """The derivative in a variable, as far as that stands as a bare factor."""
    own = Symbol.of(name=name)
    return _derived(value, lambda a: Value.of(int(a is own)))
