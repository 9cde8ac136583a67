"""Functions at (aτ + b)/(cτ + d), as functions at rτ + s.

With c ≠ 0, such a point is a positive multiple of τ′ = −1/(τ + r), plus a number. So a call is translated as a function
of τ′, and each of its atoms is then carried over. The period of an atom is γ·T for a matrix γ of SL₂(Z) and a period T that
is linear in τ, and the atom's law under γ gives it at T.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from math import comb, gcd, lcm, prod

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.grades import Q
from idealtheta.atoms.level_one import LevelOneAtom
from idealtheta.atoms.matrices import Matrix, matrix_to
from idealtheta.atoms.points import LinearForm, Period, Point, QPower
from idealtheta.errors import UnsupportedError
from idealtheta.families.argument_trees import ArgumentTranslator
from idealtheta.families.coordinates import TAU, point_of, tau_plus, terms_in_tau
from idealtheta.families.derivatives import in_q
from idealtheta.families.eisenstein import is_e2
from idealtheta.families.elementary import IMAGINARY, PI, Symbol, Wave, exp_i, symbol
from idealtheta.families.halves import TermShape
from idealtheta.families.lambert import Lambert
from idealtheta.families.notes import Law, NodeValue
from idealtheta.families.products import Pochhammer
from idealtheta.families.summation.quadrants import N, Quadrant, Quadrants
from idealtheta.families.tau_roots import root_of_tau_plus
from idealtheta.families.theta_calculus import hermite_coefficients
from idealtheta.families.theta_series import TWO_I, Theta, theta_sum
from idealtheta.families.torsion import TorsionSeries
from idealtheta.families.value import Value, image_of
from idealtheta.families.weierstrass import Wp, wp
from idealtheta.fields.cyclotomic import rational, root_of_unity, square_root
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.letters import arguments_of
from idealtheta.language.shapes import depends_on_tau
from idealtheta.language.signatures import EXPONENT, PERIOD
from idealtheta.language.tree import Call, Derivative, Expr, Index, Substitution, free_indices, walk
from idealtheta.series.qseries import Exponent

LAW = Law(
    "transformation",
    "tau",
    "the laws of eta, of the theta functions and of the Eisenstein series under SL2(Z)",
)


def _periods(node: Expr) -> list[Expr]:
    """The periods and the exponents in a node, with 1 for each index."""
    found = [node.value] if isinstance(node, Substitution) and node.variable == build.TAU else []
    for part in walk(node.value if isinstance(node, Substitution) else node):
        if isinstance(part, Call):
            found += [argument for argument, kind in arguments_of(part) if kind in (PERIOD, EXPONENT)]
    ones: dict[Expr, Expr] = {part: build.ONE for part in walk(*found) if isinstance(part, Index)}
    return [substituted(x, ones) if free_indices(x) else x for x in found]


def pole_of(translator: ArgumentTranslator, node: Expr) -> Fraction | None:
    """The r such that a period or a nome in the node is one of 1/(τ + r), if there is one."""
    is_in_a_variable = isinstance(node, Substitution) and node.variable not in (build.Q, build.TAU)
    for period in [] if is_in_a_variable or isinstance(node, Derivative) else _periods(node):
        with suppress(UnsupportedError):
            for term in terms_in_tau(translator.fresh()(period)):
                if term.k < 0 and all(a.name == "pi" for a, _ in term.monomial):
                    return term.r
    return None


def _triangular(scale: Fraction, shift: Exponent, pole: Fraction) -> tuple[Matrix, Period]:
    """γ and T with γ·T = shift − scale/(τ + pole)."""
    entries = shift, shift * pole - scale, Fraction(1), pole
    common = lcm(*(x.denominator for x in entries))
    a, b, c, d = (int(x * common) for x in entries)
    g = gcd(a, c)
    gamma = matrix_to(a // g, c // g)
    bottom = gamma.a * d - gamma.c * b
    return gamma, Period(Fraction(g, bottom), Fraction(gamma.d * b - gamma.b * d, bottom))


def _torsion_in_atoms(a: TorsionSeries) -> Value:
    """An Eisenstein series with a characteristic, by its two double series."""
    quadrants, tau = Quadrants(), a.period
    for sign in (1, -1):
        first = sign * a.alpha % 1 or 1
        y = tau.nome(first).times(QPower(0, sign * a.beta))
        weight = sign**a.order * (N + rational(first)) ** (a.order - 1)
        quadrants.add(Value.of(1), Quadrant(y, weight, TermShape(tau.nome(), y, tau.nome())))
    return quadrants.total() + a.constant


class _Carrier:
    """Takes values of the `inner` translator, whose τ is −1/(τ + r), to the `outer` one."""

    def __init__(self, outer: ArgumentTranslator, inner: ArgumentTranslator, r: Fraction) -> None:
        self._outer, self._inner, self._r, self._unit = outer, inner, r, outer.unit
        self._linear = tau_plus(r)
        self._tau = -Value(self._linear.quotient**-1)
        self._images: dict[Atom, Value] = {}

    def __call__(self, value: Quotient) -> Value:
        """The image of a function that is not zero is not zero, so no division needs a note."""
        below = (Value(image_of(factor, self._power).quotient ** -e) for factor, e in value.factors.items())
        return prod(below, start=image_of(value.numerator, self._power))

    def _point(self, argument: Value) -> Point:
        return point_of(argument.quotient, self._unit, self._outer.variables)

    def _form(self, form: LinearForm) -> Value:
        """A linear form in the inner variables and coordinates."""
        meanings = self._inner.variables.coordinates
        return Value.sum([(self(meanings[name]) if name in meanings else symbol(name)) * c for name, c in form])

    def _power(self, a: Atom, e: Exponent) -> Value:
        if a is Q:
            return exp_i(self._point(PI * self._tau), Fraction(e, 12 * self._unit))
        if isinstance(a, Wave):
            return exp_i(self._point(self._form(((a.name, Fraction(1)),))), e)
        if a not in self._images:
            self._images[a] = self._atom(a)
        return Value(self._images[a].quotient ** int(e))

    def _atom(self, a: Atom) -> Value:
        if a is TAU:
            return self._tau
        if isinstance(a, Symbol) and a.name.isidentifier():
            return symbol(a.name)
        if isinstance(a, Wp):
            _, tau, size = self._matrix_of(a)
            z = self._form(a.form) + PI * (self._tau * Fraction(a.point.tau, self._unit) + a.point.real)
            return wp(self._point(z * self._linear * size), tau, a.order) * (self._linear * size) ** (a.order + 2)
        if isinstance(a, LevelOneAtom):
            return self._by_its_law(a)
        if isinstance(a, Lambert) and a.is_modular and a.alpha:
            i, j = a.powers
            lower = self._atom(a.replaced(order=i - 1, alpha=j - 1)).quotient
            return Value(in_q(lower, self._unit, self._outer.variables.squares)) * self._linear**2 / a.scale
        if a.is_modular and a.has_branches:
            branches = Combination.collect((m, root_of_unity(t) * square_root(s)) for t, s, m in a.branches())
            return image_of(branches, self._power)
        if isinstance(a, Pochhammer):  # it may cancel against its partner
            x, base = (f"exp(-2*pi*I*({Fraction(e, self._unit)})/(tau + {self._r}))" for e in (a.alpha, a.scale))
            return symbol(f"qpoch(exp({2 * a.beta}*pi*I)*{x}, {base})")
        raise UnsupportedError("a function that is not modular has no law at (a*tau + b)/(c*tau + d)")

    def _matrix_of(self, a: Atom) -> tuple[Matrix, Period, Fraction]:
        """γ and T for the period of an atom, and the size such that cT + d = size·(τ + r)."""
        gamma, tau = _triangular(Fraction(a.scale, self._unit**2), a.shift, self._r / self._unit)
        return gamma, tau, Fraction(gamma.c * tau.scale, self._unit)

    def _by_its_law(self, a: LevelOneAtom) -> Value:
        gamma, tau, size = self._matrix_of(a)
        root = root_of_tau_plus(self._r, self._outer.variables) * square_root(size)
        if isinstance(a, Theta):
            return self._theta(a, gamma, tau, self._linear * size) * root
        turn, image = a.plain_slashed(gamma, tau)
        if isinstance(image, TorsionSeries) and image.body:
            image.lacks("the law of a derivative")
        plain = _torsion_in_atoms(image) if isinstance(image, TorsionSeries) else Value(Combination.of(image))
        value = plain * root**a.twice_weight * root_of_unity((turn - a.normalising_turn) % 1)
        return value + self._linear * (6 * gamma.c * size) / (PI * IMAGINARY) if is_e2(a) else value

    def _theta(self, a: Theta, gamma: Matrix, tau: Period, factor: Value) -> Value:
        """Apart from the root of the factor J, Θ(z | γT) is a constant times exp(λz²)·Θ(zJ | T), with λ = icJ/π.

        A power of n in the series is a derivative in z, by Leibniz's rule.
        """
        turn, alpha, beta = a.law(gamma)
        z, rate = self._form(a.form), IMAGINARY * factor * gamma.c / PI
        point = self._point(z * factor)
        terms = []
        for j in range(a.order + 1):
            hermite = Value.sum(rate**m * (2 * rate * z) ** (j - 2 * m) * c for m, c in hermite_coefficients(j))
            series = Value(theta_sum(a.order - j, alpha, beta, point, *tau, (turn - a.normalising_turn) % 1))
            terms.append(hermite * series * factor ** (a.order - j) * comb(a.order, j) / Value.of(TWO_I) ** j)
        return Value.sum(terms) * exp_i(self._point(z**2 * factor * gamma.c / PI))


def transformed(translator: ArgumentTranslator, node: Expr, r: Fraction) -> Quotient:
    """A call, a sum or a substitution whose only τ stands in periods and nomes of 1/(τ + r)."""
    inverse = build.total([build.negative(build.reciprocal(build.TAU)), build.number(-r)])
    if isinstance(node, Substitution):
        written: Expr = node.value
        tree: Expr = Substitution(node.body, node.variable, substituted(node.value, {build.TAU: inverse}))
    else:
        written, tree = node, substituted(node, {build.TAU: inverse})
    inner = translator.fresh()
    inner.transforms = False
    if depends_on_tau(written, besides=build.TAU):
        raise UnsupportedError("a function holds both q and a nome of (a*tau + b)/(c*tau + d)")
    value = inner(tree)
    if inner.notes.conditions or inner.notes.indeterminates or inner.variables.with_role("rescaled"):
        raise UnsupportedError("no law at (a*tau + b)/(c*tau + d) is known of sn, nor of this sum")
    translator.variables.include(inner.variables)
    result = translator.taken(_Carrier(translator, inner, r)(value))
    translator.adopt(inner)
    translator.notes.steps[node] = NodeValue(result, (*inner.notes.laws(), LAW))
    return result
