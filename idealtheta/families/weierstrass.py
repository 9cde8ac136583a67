"""Weierstrass's functions, for the periods π and πτ."""

from fractions import Fraction

from flint import acb, fmpq

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand
from idealtheta.atoms.notation import Spelling, Writer, Written
from idealtheta.atoms.points import HALF, ORIGIN, Period, Point
from idealtheta.bounds import cached_under_limits
from idealtheta.errors import InvalidInputError
from idealtheta.families.eisenstein import Eisenstein, eisenstein
from idealtheta.families.elementary import Symbol, as_factor
from idealtheta.families.function import Function
from idealtheta.families.intervals import derivative_interval
from idealtheta.families.theta_series import INDICES, jacobi_theta
from idealtheta.families.thetas import theta
from idealtheta.families.value import Value
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Num
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent, common_step

_POLE = "division by zero: wp has a pole at every period"
_HALF_PERIODS: dict[str, tuple[Exponent, Exponent]] = {"e1": (HALF, 0), "e2": (HALF, HALF), "e3": (0, HALF)}


class Wp(Atom):
    """The derivative of ℘ of this order at `form` + π(αT + β), for the periods π and πT, where T = scale·τ."""

    __slots__ = ()
    kind = "wp"
    place = 6
    stored = ("order", "alpha", "beta", "form", "scale")
    is_grade = False
    is_modular = False
    is_unit = False
    is_product = False
    is_invertible = False
    may_vanish = True
    stays_inside = True
    spelling = Spelling.ONLY_TAU
    valuation = 0

    @property
    def point(self) -> Point:
        """Its argument."""
        return Point(self.form, self.alpha * self.scale, self.beta)

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.form)

    @property
    def is_series(self) -> bool:
        return not self.form

    @property
    def step(self) -> Exponent:
        return self.scale * common_step(1, self.alpha)

    def series(self, precision: Exponent) -> QSeries:
        return expand(_in_thetas(self), precision)

    def denominator_power(self, p: int) -> None:
        return None

    def written(self, write: Writer) -> Written:
        period = () if self.scale == write.unit else (write.period(Period(self.scale)),)
        return Written(base=Call("wp", (write.point(self.point), *period), self.order))


def weierstrass(order: int, point: Point, scale: Exponent) -> Combination:
    """The derivative of this order of ℘ at a point, for the periods π and π·scale·τ."""
    sign = -1 if point.form and point.form[0][1] < 0 else 1
    alpha, beta = sign * Fraction(point.tau, scale) % 1, sign * point.real % 1
    if not point.form and not alpha and not beta:
        raise InvalidInputError(_POLE)
    if not point.form and order % 2 and (alpha, beta) in INDICES:
        return Combination({})
    form = tuple((name, sign * c) for name, c in point.form)
    return Combination.of(Wp.of(order, alpha, beta, form, scale), 1, sign**order)


def _in_thetas(a: Wp) -> Combination:
    return _through_thetas(a.order, a.point, Period(a.scale))


@cached_under_limits(1024)
def _through_thetas(order: int, point: Point, tau: Period) -> Combination:
    """℘ = t2²t3²T4²/T1² − (t2⁴ + t3⁴)/3 and ℘′ = −2(t2t3t4)²T2T3T4/T1³; ℘″ = 6℘² − 2E4/3 gives the rest."""
    t2, t3, t4 = (jacobi_theta(j, 0, ORIGIN, *tau) for j in (2, 3, 4))
    v1, v2, v3, v4 = (jacobi_theta(j, 0, point, *tau) for j in (1, 2, 3, 4))
    if not v1:
        raise InvalidInputError(_POLE)
    value: Atom = Symbol.of(name="wp")
    slope: Atom = Symbol.of(name="wp'")
    e4 = Combination.of(Eisenstein.canonical(4, tau), 1, fmpq(2, 3))
    derivatives = {value: Combination.of(slope), slope: Combination.of(value, 2, 6) - e4}
    polynomial = Combination.of(value)
    for _ in range(order):
        polynomial = polynomial.derived(derivatives.get)
    images = {
        value: (t2 * t3 * v4 * v1**-1) ** 2 - (t2**4 + t3**4).scaled(fmpq(1, 3)),
        slope: ((t2 * t3 * t4) ** 2 * v2 * v3 * v4 * v1**-3).scaled(-2),
    }
    return polynomial.substituted(images.get)


def without_weierstrass(p: Combination) -> Combination:
    """A polynomial in ℘ and its derivatives, with those written in theta functions."""
    return p.substituted(lambda a: _in_thetas(a) if isinstance(a, Wp) else None)


def wp(z: Point, tau: Period, derivative: int = 0) -> Value:
    """℘(z) for the periods π and π·tau, or a derivative of it."""
    if tau.shift % 1:
        return Value(_through_thetas(derivative, z, tau))
    return Value(weierstrass(derivative, z, tau.scale))


class WeierstrassP(Function):
    """℘(z)."""

    name = "wp"

    def in_atoms(self, z: Point, tau: Period, *, derivative: int) -> Value:
        return wp(z, tau, derivative)

    def interval(self, z: acb, tau: acb, *, derivative: int) -> acb:
        if not tau.imag > 0:
            return acb("nan")
        return derivative_interval(lambda x: x.elliptic_p(tau), z, derivative) / acb.pi() ** 2


class WeierstrassZeta(Function):
    """ζ(z) = θ₁′(z)/θ₁(z) + E2·z/3 (DLMF 23.6.13, with η₁ = π·E2/6)."""

    name = "wzeta"

    def in_atoms(self, z: Point, tau: Period) -> Value:
        return theta(1, z, tau, derivative=1) / theta(1, z, tau) + eisenstein(2, tau) * as_factor(z) / 3

    def interval(self, z: acb, tau: acb) -> acb:
        return (z / acb.pi()).elliptic_zeta(tau) / acb.pi()


class WeierstrassSigma(Function):
    """σ(z) = exp(E2·z²/6)·θ₁(z)/θ₁′(0) (DLMF 23.6.9, with η₁ = π·E2/6)."""

    name = "wsigma"

    def definition(self, *arguments: Expr) -> Expr:
        (z,) = arguments
        exponent = build.product(Num(Fraction(1, 6)), Call("E2", (build.TAU,)), build.power(z, Num(2)))
        slope = Call("theta1", (build.ZERO,), 1)
        return build.product(Call("exp", (exponent,)), Call("theta1", (z,)), build.reciprocal(slope))

    def interval(self, z: acb, tau: acb) -> acb:
        return (z / acb.pi()).elliptic_sigma(tau) * acb.pi()


class HalfPeriodValue(Function):
    """℘ at a half period, which is a root of 4x³ − g₂x − g₃."""

    names = tuple(_HALF_PERIODS)

    def in_atoms(self, tau: Period) -> Value:
        return wp(tau.point(*_HALF_PERIODS[self.name]), tau)

    def interval(self, tau: acb) -> acb:
        return tau.elliptic_roots()[int(self.name[1]) - 1] / acb.pi() ** 2


class SecondInvariant(Function):
    """g₂ = 4·E4/3."""

    name = "g2"

    def in_atoms(self, tau: Period) -> Value:
        return 4 * eisenstein(4, tau) / 3

    def interval(self, tau: acb) -> acb:
        return tau.elliptic_invariants()[0] / acb.pi() ** 4


class ThirdInvariant(Function):
    """g₃ = 8·E6/27."""

    name = "g3"

    def in_atoms(self, tau: Period) -> Value:
        return 8 * eisenstein(6, tau) / 27

    def interval(self, tau: acb) -> acb:
        return tau.elliptic_invariants()[1] / acb.pi() ** 6
