"""The Eisenstein series of level one, and Klein's j."""

from fractions import Fraction

from flint import acb, fmpq_poly

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import ONE, Combination
from idealtheta.atoms.level_one import PowerSeriesAtom
from idealtheta.atoms.matrices import Matrix
from idealtheta.atoms.notation import Spelling, Writer, Written
from idealtheta.atoms.points import ZERO, Period
from idealtheta.families.eta import eta
from idealtheta.families.function import Function
from idealtheta.families.thetas import theta_interval
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.language.tree import Call
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent, steps_below

_FACTORS = {2: -24, 4: 240, 6: -504}
"""E_k = 1 + factor·Σ σ_(k−1)(n) qⁿ."""


class Eisenstein(PowerSeriesAtom):
    """E_order(T), for the orders 2, 4 and 6, with 0 ≤ shift < 1."""

    __slots__ = ()
    kind = "eisenstein"
    place = 7
    stored = ("order", "scale", "shift")
    is_unit = False
    is_product = False
    is_invertible = False
    spelling = Spelling.ONLY_TAU
    valuation = 0
    normalising_turn = ZERO

    @staticmethod
    def canonical(weight: int, tau: Period) -> Atom:
        """E_weight(tau)."""
        return Eisenstein.of(weight, scale=tau.scale, shift=tau.shift % 1)

    def series(self, precision: Exponent) -> QSeries:
        length = steps_below(precision, self.scale)
        coefficients = [1] + [0] * length
        for d in range(1, length):
            summand = _FACTORS[self.order] * d ** (self.order - 1)
            for multiple in range(d, length, d):
                coefficients[multiple] += summand
        return self.series_from(fmpq_poly(coefficients), precision)

    @property
    def twice_weight(self) -> int:
        return 2 * self.order

    def plain_at(self, tau: Period) -> tuple[Fraction, Atom]:
        return ZERO, self.canonical(self.order, tau)

    def plain_slashed(self, gamma: Matrix, tau: Period) -> tuple[Fraction, Atom]:
        return self.plain_at(tau)

    def plain_order(self, a: int, c: int) -> Fraction:
        return ZERO

    def plain_value(self, tau: acb) -> acb:
        return eisenstein_interval(self.order, tau)

    def depth_lowered(self) -> dict[Monomial, Number]:
        return {ONE: rational(Fraction(24, self.scale))} if self.order == 2 else {}

    def written(self, write: Writer) -> Written:
        return Written(base=Call(f"E{self.order}", (write.period(self.period),)))


def is_e2(a: Atom) -> bool:
    """Whether an atom is E2, at any argument."""
    return isinstance(a, Eisenstein) and a.order == 2


def eisenstein(weight: int, tau: Period) -> Value:
    """E2, E4 or E6 at a period."""
    return Value(Combination.of(Eisenstein.canonical(weight, tau)))


def eisenstein_derivative(a: Atom) -> Combination:
    """q·d/dq of E2, E4 or E6, by Ramanujan's equations."""
    e2, e4, e6 = (Combination.of(a.replaced(order=weight)) for weight in (2, 4, 6))
    numerator, denominator = {2: (e2**2 - e4, 12), 4: (e2 * e4 - e6, 3), 6: (e2 * e6 - e4**2, 2)}[a.order]
    return numerator.scaled(rational(Fraction(a.scale, denominator)))


def eisenstein_interval(weight: int, tau: acb) -> acb:
    """The same by Arb, from the theta constants."""
    if weight == 2:
        return -theta_interval(1, 0, tau, 3) / theta_interval(1, 0, tau, 1)
    a, b, c = (theta_interval(j, 0, tau) ** 4 for j in (2, 3, 4))
    return (a * a + b * b + c * c) / 2 if weight == 4 else (a + b) * (b + c) * (c - a) / 2


class LevelOneSeries(Function):
    """E_k(τ), with the constant term 1."""

    names = ("E2", "E4", "E6")

    def in_atoms(self, tau: Period) -> Value:
        return eisenstein(int(self.name[-1]), tau)

    def interval(self, tau: acb) -> acb:
        return eisenstein_interval(int(self.name[-1]), tau)


class KleinJ(Function):
    """j = E4³/η²⁴."""

    name = "j"

    def in_atoms(self, tau: Period) -> Value:
        return eisenstein(4, tau) ** 3 * eta(tau) ** -24

    def interval(self, tau: acb) -> acb:
        return tau.modular_j()
