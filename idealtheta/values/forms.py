"""The values of η, of theta series and of E2, E4 and E6 at imaginary quadratic points, by complex multiplication.

Each is an algebraic integer times a power of one period of the field, apart from the terms in 1/π of the quasimodular
forms. docs/values.md proves what the classes here say of their conjugates and their fields.
"""

from collections.abc import Hashable
from fractions import Fraction
from math import factorial, floor, gcd, lcm

from flint import acb, arb

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.points import HALF
from idealtheta.families.eisenstein import eisenstein_interval
from idealtheta.families.theta_calculus import hermite_coefficients
from idealtheta.families.theta_series import Theta
from idealtheta.series.qseries import Exponent
from idealtheta.values.numbers import MINUS_ONE, PI, Base, Exact, Intervals
from idealtheta.values.points import CMPoint
from idealtheta.values.separation import integer_zero


def _eta_interval(intervals: Intervals, point: CMPoint) -> acb:
    return intervals.remembered(point, lambda: point.interval().modular_eta())


def atom_interval(intervals: Intervals, a: Atom, point: CMPoint) -> acb:
    """An atom at a point."""
    return intervals.remembered((a, point), lambda: a.value(point.interval()))


def _inverse_eta_bound(discriminant: int) -> arb:
    """A bound on 1/|η| at the reduced points of a discriminant."""
    return (arb.pi() * arb(-discriminant).sqrt() / 24).exp() * 101 / 100


class FieldPeriod(Base):
    """|η| at the principal point of a field."""

    def __init__(self, radicand: int) -> None:
        super().__init__(radicand)
        self.point = CMPoint.principal(radicand)
        self.is_flipped = False

    def value(self, intervals: Intervals) -> acb:
        return acb(abs(_eta_interval(intervals, self.point)))


class EtaRatio(Base):
    """√A·η(point)/period, where the point is (A·principal point + B)/D with coprime whole A, B and D."""

    is_algebraic = True

    def __init__(self, point: CMPoint) -> None:
        super().__init__(point)
        self.point, self.period, self.class_field = point, FieldPeriod(point.radicand), point.class_field()
        scale = point.height / self.period.point.height
        self.bottom = lcm(scale.denominator, (point.real - scale * self.period.point.real).denominator)
        self.top = int(scale * self.bottom)

    def value(self, intervals: Intervals) -> acb:
        return _eta_interval(intervals, self.point) * arb(self.top).sqrt() / intervals.base(self.period)

    def conjugate(self) -> Exact:
        return eta(self.point.mirrored()) * Exact.root(self.top, HALF) * Exact.of(self.period, -1)

    def house(self) -> arb:
        return arb(self.top * self.bottom).root(4) * _inverse_eta_bound(self.point.field_discriminant)

    def classes(self, level: int) -> dict[Hashable, Fraction]:
        return {("eta", self.point): Fraction(level, 24), MINUS_ONE: self.period.point.real / 12}


def eta(point: CMPoint, power: int = 1) -> Exact:
    """A power of η(point)."""
    laps = floor(point.real)
    point = point.moved(1, -laps)
    period = Exact.of(FieldPeriod(point.radicand), power) * Exact.turn(Fraction(laps * power, 24))
    if point == CMPoint.principal(point.radicand):
        return period * Exact.turn(point.real * power / 24)
    ratio = EtaRatio(point)
    return period * Exact.of(ratio, power) * Exact.root(ratio.top, Fraction(-power, 2))


class FormRatio(Base):
    """`multiple` times an almost holomorphic form over the power of η that has its weight. It may turn out to be zero."""

    is_algebraic = True
    point: CMPoint
    multiple: int
    twice_weight: int
    largest: int
    """A bound on the form, and on its images under SL₂(Z), in the fundamental domain."""

    def form(self, intervals: Intervals) -> acb:
        """The value of the form."""
        raise NotImplementedError

    def value(self, intervals: Intervals) -> acb:
        return self.form(intervals) * self.multiple / _eta_interval(intervals, self.point) ** self.twice_weight

    def house(self) -> arb:
        return self.multiple * self.largest * _inverse_eta_bound(self.point.discriminant) ** self.twice_weight

    def exact_form(self) -> Exact:
        """The value of the form, with no term if that is zero."""
        if integer_zero(Exact.of(self)):
            return Exact()
        return Exact.of(self) * eta(self.point, self.twice_weight) * Fraction(1, self.multiple)


class EisensteinRatio(FormRatio):
    """That of E4, of E6, or of E2 − 3/(π·Im τ)."""

    def __init__(self, weight: int, point: CMPoint) -> None:
        super().__init__(weight, point)
        self.weight, self.point, self.class_field = weight, point, point.class_field()
        self.multiple = -2 * point.discriminant if weight == 2 else 1
        self.twice_weight, self.largest = 2 * weight, 4

    def form(self, intervals: Intervals) -> acb:
        tau = self.point.interval()
        return eisenstein_interval(self.weight, tau) - (3 / (arb.pi() * tau.imag) if self.weight == 2 else 0)

    def conjugate(self) -> Exact:
        return Exact.of(EisensteinRatio(self.weight, self.point.mirrored()))

    def classes(self, level: int) -> dict[Hashable, Fraction]:
        return {("weight", self.point): Fraction(-self.weight * level, 12)}


def eisenstein(weight: int, point: CMPoint) -> Exact:
    """E2, E4 or E6."""
    value = EisensteinRatio(weight, point._replace(real=point.real % 1)).exact_form()
    return value + Exact.of(PI, -1) * point.imaginary_part(-1) * 3 if weight == 2 else value


class ThetaRatio(FormRatio):
    """That of the completion of e(−αβ)·Σ n^order·e(n²τ/2 + nβ), over n in Z + α."""

    def __init__(self, order: int, alpha: Exponent, beta: Exponent, point: CMPoint) -> None:
        super().__init__(order, Fraction(alpha), Fraction(beta), point)
        self.order, self.alpha, self.beta, self.point = order, alpha, beta, point
        self.level = lcm((alpha + HALF).denominator, (beta + HALF).denominator)
        self.class_field = point.class_field(self.level)
        self.multiple = (2 * self.level) ** order * (-24 * point.discriminant) ** (order // 2)
        self.twice_weight, self.largest = 2 * order + 1, 3 * 2**order * factorial(order)

    def _series(self, intervals: Intervals, order: int) -> acb:
        return atom_interval(intervals, Theta.of(order, self.alpha, self.beta), self.point)

    def form(self, intervals: Intervals) -> acb:
        x = -1 / (8 * arb.pi() * self.point.interval().imag)
        return sum(
            (c * x**r * self._series(intervals, self.order - 2 * r) for r, c in hermite_coefficients(self.order)),
            acb(0),
        )

    def conjugate(self) -> Exact:
        return Exact.of(ThetaRatio(self.order, self.alpha, -self.beta % 1, self.point.mirrored()))

    def classes(self, level: int) -> dict[Hashable, Fraction]:
        """The weight, and Kubert and Lang's quadratic relations for the Klein form."""
        n = self.level
        r, s = (int((x + HALF) * n) % n for x in (self.alpha, self.beta))
        modulus = n * gcd(2, n)
        relations = {"rr": Fraction(r * r, modulus), "ss": Fraction(s * s, modulus), "rs": Fraction(r * s, n)}
        classes: dict[Hashable, Fraction] = {(name, n, self.point): x for name, x in relations.items()}
        return classes | {("weight", self.point): Fraction((1 - self.order) * level, 12)}


def theta(order: int, alpha: Exponent, beta: Exponent, point: CMPoint) -> Exact:
    """e(−αβ)·Σ n^order·e(n²·point/2 + nβ), over n in Z + α, for a series that is not identically zero."""
    terms = []
    for r, c in hermite_coefficients(order):
        completed = ThetaRatio(order - 2 * r, alpha, beta, point).exact_form()
        terms.append(completed * Exact.of(PI, -r) * point.imaginary_part(-r) * Fraction(c, 8**r))
    return Exact.sum(terms)
