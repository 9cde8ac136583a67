"""A function in the atoms, at an imaginary quadratic point."""

from fractions import Fraction

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.grades import Q
from idealtheta.atoms.points import HALF
from idealtheta.errors import UnsupportedError
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.elementary import Symbol
from idealtheta.families.eta import Eta
from idealtheta.families.products import canonical_products
from idealtheta.families.theta_series import Theta
from idealtheta.families.torsion import TorsionSeries
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.fields import cyclotomic
from idealtheta.series.qseries import Exponent
from idealtheta.values import forms
from idealtheta.values.numbers import PI, Exact
from idealtheta.values.points import CMPoint
from idealtheta.values.powers import exponential, is_zero, power
from idealtheta.values.torsion import torsion_series


class NotModularError(UnsupportedError):
    """A series is no modular or quasimodular form, though it may be one together with others."""

    def __init__(
        self, message: str = "a sum or a product is not shown to be a modular form, so its exact value is not known"
    ) -> None:
        super().__init__(message)


class AtPoint:
    """Values where the τ of the atoms is a point, and the bare factor tau is `unit` times that."""

    def __init__(self, point: CMPoint, unit: int = 1) -> None:
        self._point, self._unit = point, unit
        self._known: dict[Atom, Exact] = {}

    def quotient(self, value: Quotient) -> Exact:
        """A quotient. Raises `UnsupportedError` if its denominator vanishes here."""
        below = (self.reciprocal(self.polynomial(factor), e) for factor, e in value.factors.items())
        return self.polynomial(value.numerator) * Exact.product(below)

    @staticmethod
    def reciprocal(number: Exact, exponent: int = 1) -> Exact:
        """A negative power of a value. The function that divides by it need not have a pole where it is zero."""
        if is_zero(number):
            raise UnsupportedError("a function is taken at a point where a denominator in its formula vanishes")
        return power(number, -exponent)

    def polynomial(self, p: Combination) -> Exact:
        """A polynomial."""
        p = canonical_products(without_weierstrass(p))
        return Exact.sum(self._monomial(m) * _cyclotomic(c) for m, c in p.terms.items())

    def _monomial(self, monomial: Monomial) -> Exact:
        return Exact.product(self._power(a, e) for a, e in monomial)

    def _power(self, a: Atom, e: Exponent) -> Exact:
        if a is Q:
            return exponential(self._point.number() * Exact.of(PI) * Exact.turn(Fraction(1, 4)) * Fraction(e, 12))
        if e.denominator != 1:
            raise UnsupportedError("a root of a function is not evaluated at a point; take the root of its value")
        if a not in self._known:
            self._known[a] = self._atom(a)
        return power(self._known[a], e) if e > 0 else self.reciprocal(self._known[a], int(-e))

    def _atom(self, a: Atom) -> Exact:
        if isinstance(a, Symbol) and a.name in ("pi", "tau"):
            return Exact.of(PI) if a.name == "pi" else self._point.number() * self._unit
        if not a.is_modular:
            raise NotModularError
        point = self._point.moved(a.scale, a.shift)
        if isinstance(a, Eta):
            return forms.eta(point) * Exact.turn(-a.normalising_turn)
        if isinstance(a, Eisenstein):
            return forms.eisenstein(a.order, point)
        if isinstance(a, Theta):
            return forms.theta(a.order, a.alpha, a.beta, point) * Exact.turn(a.alpha * a.beta - a.normalising_turn)
        if isinstance(a, TorsionSeries):
            return torsion_series(a, point)
        terms = (
            self._monomial(monomial) * Exact.turn(turn) * Exact.root(square, HALF)
            for turn, square, monomial in a.branches()
        )
        return Exact.sum(terms)


def _cyclotomic(c: cyclotomic.Number) -> Exact:
    return Exact.sum(Exact.turn(turn) * cyclotomic.fraction(x) for turn, x in cyclotomic.terms(c))
