"""A function in the atoms at another τ, or with a point for one of its variables."""

from collections.abc import Callable
from fractions import Fraction
from math import prod

from flint import fmpq_poly

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient, added_up
from idealtheta.atoms.grades import Q
from idealtheta.atoms.points import UNIT, Period, Point, QPower
from idealtheta.errors import UnsupportedError
from idealtheta.families.dissections import Sift
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.elementary import Symbol, Wave, exp_i, q_power
from idealtheta.families.eta import Eta, require_convergent
from idealtheta.families.halves import HalfSum, TermShape
from idealtheta.families.lambert import Lambert
from idealtheta.families.products import arguments_of, pochhammer
from idealtheta.families.sifts import has_whole_powers
from idealtheta.families.summation.canonical import (
    Double,
    TwistedIndicator,
    in_atoms,
    sum_of_progressions,
    twisted,
    weighted,
)
from idealtheta.families.summation.quadrants import M, N, Quadrant, quadrant_sum
from idealtheta.families.summation.theta_sums import half_theta
from idealtheta.families.theta_calculus import moved
from idealtheta.families.theta_series import Theta, theta_sum
from idealtheta.families.value import Value, image_of
from idealtheta.families.weierstrass import Wp, weierstrass, without_weierstrass
from idealtheta.fields.cyclotomic import root_of_unity
from idealtheta.series.qseries import Exponent

Image = Callable[[Atom, Exponent], Value]
"""What becomes of a power of an atom."""


def _raised(value: Value, exponent: Exponent) -> Value:
    if exponent < 0 and not value.quotient.numerator:
        raise UnsupportedError("a function is taken at a point where a denominator in its formula vanishes")
    return value ** int(exponent)


def _mapped(value: Quotient, image: Image) -> Value:
    below = (_raised(image_of(factor, image), -e) for factor, e in value.factors.items())
    return prod(below, start=image_of(value.numerator, image))


def _with_monomials(a: Atom, image: Callable[[QPower], QPower]) -> Value:
    """A product or a half sum, with other values for the monomials that it is made of."""
    if product := arguments_of(a):
        return Value(pochhammer(*map(image, product)))
    if not isinstance(a, HalfSum):
        a.lacks("the value at another argument")
    shape = TermShape(*map(image, a.body))
    if not shape.is_double:
        return half_theta(fmpq_poly([1]).left_shift(a.order), shape.x, shape.base)
    return quadrant_sum(Quadrant(UNIT, N**a.order * M ** int(a.alpha), shape))


def _lambert_at(a: Lambert, tau: Period) -> Value:
    (chi, psi), (i, j) = a.characters, a.powers
    phases = sum_of_progressions([(TwistedIndicator(1, 0, a.scale * tau.shift % 1), 1)])
    series = added_up(
        (weighted(key, 0, a.scale * tau.scale)[0], c * d)
        for by, c in phases.items()
        for key, d in twisted({Double(chi, i, psi, j, 1): 1}, by)
    )
    return Value(in_atoms(series)) + a.constant


def at_period(value: Quotient, tau: Period, symbol: Value | None = None) -> Value:
    """The function at another τ of the atoms. `symbol` is what the bare factor tau becomes."""
    require_convergent(tau.nome())

    def monomial(x: QPower) -> QPower:
        return x._replace(exponent=0).times(tau.nome(x.exponent))

    def of_atom(a: Atom) -> Value:
        scale, shift = a.scale * tau.scale, a.scale * tau.shift + a.shift
        if isinstance(a, Eta | Eisenstein):
            turn, image = a.composed(*tau)
            return Value(Combination.of(image, 1, root_of_unity(turn % 1)))
        if isinstance(a, Theta):
            return Value(theta_sum(a.order, a.alpha, a.beta, Point(a.form), scale, shift, -a.normalising_turn))
        if isinstance(a, Wp):
            return image_of(without_weierstrass(Combination.of(a)), of_power)
        if isinstance(a, Lambert):
            return _lambert_at(a, tau)
        if isinstance(a, Sift) and shift % 1 == 0:
            phase = root_of_unity(Fraction(a.alpha * shift, a.order) % 1)
            return Value(Combination.of(a.rescaled(tau.scale), 1, phase))
        if a is Symbol.of(name="tau"):
            return symbol or a.lacks("the value at another q")
        if isinstance(a, Symbol) and not a.is_formula:
            return Value(Combination.of(a))
        return _with_monomials(a, monomial)

    def of_power(a: Atom, e: Exponent) -> Value:
        if a is Q:
            return q_power(tau.nome(Fraction(e, 24)))
        return Value(Combination.of(a, e)) if isinstance(a, Wave) else _raised(of_atom(a), e)

    return _mapped(value, of_power)


def at_power_of_q(value: Quotient, x: QPower) -> Value:
    """The function with x for q. Unless x is positive, the function must hold no root of q."""
    require_convergent(x)
    if x.turn and not has_whole_powers(value):
        raise UnsupportedError(
            "a function with a root of q is taken at a q that is not positive, so its branch is open"
        )
    return at_period(value, Period(x.exponent, x.turn))


def monomial_at(x: QPower, name: str, point: Point) -> QPower:
    """A monomial with a point for one variable."""
    c = dict(x.form).get(name, Fraction(0))
    form = tuple((other, c * slope) for other, slope in point.form)
    rest = x._replace(form=tuple(pair for pair in x.form if pair[0] != name))
    return rest.times(QPower(c * point.tau / 2, c * point.real / 2, form))


def at_point(value: Quotient, name: str, point: Point, symbol: Value) -> Value:
    """The function with a point for one variable. `symbol` is what that becomes as a bare factor."""

    def of_power(a: Atom, e: Exponent) -> Value:
        if a is Wave.of(name=name):
            return exp_i(point, e)
        if a is Symbol.of(name=name):
            return _raised(symbol, e)
        if isinstance(a, Theta) and (image := moved(a, name, point)) is not None:
            return _raised(Value(image), e)
        if isinstance(a, Wp) and name in a.variables:
            return _raised(Value(weierstrass(a.order, a.point.at(name, point), a.scale)), e)
        if a.is_series or isinstance(a, Theta | Wp | Wave) or (isinstance(a, Symbol) and not arguments_of(a)):
            return Value(Combination.of(a, e))
        return _raised(_with_monomials(a, lambda x: monomial_at(x, name, point)), e)

    return _mapped(value, of_power)
