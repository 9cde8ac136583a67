"""Ramanujan's theta functions, the Rogers–Ramanujan functions and the Borweins' cubic theta functions."""

from fractions import Fraction

from flint import acb

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import HALF, ORIGIN, Period, Point, QPower
from idealtheta.families.elementary import q_power
from idealtheta.families.eta import eta_quotient, euler, require_convergent
from idealtheta.families.function import Function
from idealtheta.families.intervals import (
    converges_slowly,
    euler_interval,
    nome_interval,
    pochhammer_interval,
    triple_product_interval,
)
from idealtheta.families.theta_series import theta_sum
from idealtheta.families.value import Value

_THIRD = Fraction(1, 3)
_FIFTH = Fraction(1, 5)
_RESIDUES = {"G": 1, "H": 2}


def ramanujan_f(a: QPower, b: QPower) -> Combination:
    """f(a, b) = Σ a^(n(n+1)/2) b^(n(n−1)/2) = (−a, −b, ab; ab)_∞."""
    require_convergent(a.times(b))
    form = tuple((name, c / 2) for name, c in a.form)
    point = Point(form, Fraction(a.exponent - b.exponent, 2), Fraction(a.turn - b.turn, 2))
    return theta_sum(0, 0, 0, point, a.exponent + b.exponent, a.turn + b.turn)


def rogers_ramanujan(x: QPower, residue: int) -> Value:
    """G(x) for the residue 1 and H(x) for the residue 2."""
    return Value(euler(x.power(5)) * ramanujan_f(x.power(residue).negated(), x.power(5 - residue).negated()) ** -1)


def _rogers_ramanujan_interval(x: acb, residue: int) -> acb:
    if converges_slowly(x):
        return euler_interval(x**5) / triple_product_interval(-(x**residue), -(x ** (5 - residue)))
    return 1 / (pochhammer_interval(x**residue, x**5) * pochhammer_interval(x ** (5 - residue), x**5))


class RamanujanF(Function):
    """f(a, b), and f(a) = f(a, −a²)."""

    name = "f"
    products = 3

    def in_atoms(self, a: QPower, b: QPower | None = None) -> Value:
        return Value(euler(a.negated()) if b is None else ramanujan_f(a, b))

    def interval(self, a: acb, b: acb | None = None) -> acb:
        return triple_product_interval(a, -a * a if b is None else b)


class Phi(Function):
    """φ(x) = f(x, x)."""

    name = "phi"
    products = 2

    def in_atoms(self, x: QPower) -> Value:
        return Value(eta_quotient(x, {1: -2, 2: 5, 4: -2}))

    def interval(self, x: acb) -> acb:
        return triple_product_interval(x, x)


class Psi(Function):
    """ψ(x) = f(x, x³)."""

    name = "psi"
    products = 1

    def in_atoms(self, x: QPower) -> Value:
        return Value(eta_quotient(x, {1: -1, 2: 2}))

    def interval(self, x: acb) -> acb:
        return triple_product_interval(x, x**3)


class Chi(Function):
    """χ(x) = (−x; x²)_∞."""

    name = "chi"
    products = 1

    def in_atoms(self, x: QPower) -> Value:
        return Value(eta_quotient(x, {1: -1, 2: 2, 4: -1}))

    def interval(self, x: acb) -> acb:
        return euler_interval(-x) / euler_interval(x * x) if converges_slowly(x) else pochhammer_interval(-x, x * x)


class RogersRamanujan(Function):
    """G(x) = 1/(x, x⁴; x⁵)_∞, and H(x) = 1/(x², x³; x⁵)_∞."""

    names = tuple(_RESIDUES)
    products = 1

    def in_atoms(self, x: QPower) -> Value:
        return rogers_ramanujan(x, _RESIDUES[self.name])

    def interval(self, x: acb) -> acb:
        return _rogers_ramanujan_interval(x, _RESIDUES[self.name])


class ContinuedFraction(Function):
    """R(x) = x^(1/5)·H(x)/G(x)."""

    name = "R"
    carries_root = True
    products = 1

    def in_atoms(self, t: Period) -> Value:
        x = t.nome()
        return rogers_ramanujan(x, 2) / rogers_ramanujan(x, 1) * q_power(t.nome(_FIFTH))

    def interval(self, t: acb) -> acb:
        x = nome_interval(t)
        return nome_interval(t, _FIFTH) * _rogers_ramanujan_interval(x, 2) / _rogers_ramanujan_interval(x, 1)


class CubicA(Function):
    """a(x), from Ramanujan's Σ (−1)^m (6m + 1) x^(m(3m+1)/2) = (x; x)_∞·a(x)."""

    name = "a"
    products = 2

    def in_atoms(self, x: QPower) -> Value:
        require_convergent(x)
        above, below = (theta_sum(k, Fraction(1, 6), HALF, ORIGIN, 3 * x.exponent, 3 * x.turn) for k in (1, 0))
        return 6 * Value(above) / Value(below)

    def interval(self, x: acb) -> acb:
        return (euler_interval(x) ** 3 + 9 * x * euler_interval(x**9) ** 3) / euler_interval(x**3)


class CubicB(Function):
    """b(x) = (x; x)_∞³/(x³; x³)_∞."""

    name = "b"
    products = 2

    def in_atoms(self, x: QPower) -> Value:
        return Value(eta_quotient(x, {1: 3, 3: -1}))

    def interval(self, x: acb) -> acb:
        return euler_interval(x) ** 3 / euler_interval(x**3)


class CubicC(Function):
    """c(x) = 3·x^(1/3)·(x³; x³)_∞³/(x; x)_∞."""

    name = "c"
    carries_root = True
    products = 2

    def in_atoms(self, t: Period) -> Value:
        return 3 * Value(eta_quotient(t.nome(), {1: -1, 3: 3})) * q_power(t.nome(_THIRD))

    def interval(self, t: acb) -> acb:
        x = nome_interval(t)
        return 3 * nome_interval(t, _THIRD) * euler_interval(x**3) ** 3 / euler_interval(x)
