"""Dedekind's η and Euler's product."""

from fractions import Fraction
from math import ceil, prod

from flint import acb, fmpq_poly

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.level_one import PowerSeriesAtom
from idealtheta.atoms.matrices import Matrix, eta_multiplier
from idealtheta.atoms.notation import Spelling, Writer, Written
from idealtheta.atoms.points import HALF, Period, QPower
from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.elementary import q_power
from idealtheta.families.function import Function
from idealtheta.families.intervals import euler_interval, nome_interval
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import Number, root_of_unity
from idealtheta.language.tree import Call, Num
from idealtheta.series import QSeries
from idealtheta.series.products import euler_product
from idealtheta.series.qseries import Exponent, steps_below

_ORDER = Fraction(1, 24)


class Eta(PowerSeriesAtom):
    """e(−shift/24)·η(T), with 0 ≤ shift < 1."""

    __slots__ = ()
    kind = "eta"
    place = 3
    stored = ("scale", "shift")
    is_unit = True
    is_product = True
    is_invertible = True
    spelling = Spelling.EITHER
    twice_weight = 1

    @staticmethod
    def canonical(tau: Period) -> tuple[Fraction, Atom]:
        """(turn, atom) with η(tau) = e(turn)·atom."""
        return Fraction(tau.shift, 24), Eta.of(scale=tau.scale, shift=tau.shift % 1)

    def _dilation(self) -> int:
        return int(self.scale) if not self.shift and self.scale.denominator == 1 else 0

    @property
    def valuation(self) -> Exponent:
        return Fraction(self.scale, 24)

    def series(self, precision: Exponent) -> QSeries:
        length = steps_below(precision - self.valuation, self.scale)
        return self.series_from(fmpq_poly(euler_product(length)), precision)

    @property
    def normalising_turn(self) -> Fraction:
        return Fraction(self.shift, 24)

    def plain_at(self, tau: Period) -> tuple[Fraction, Atom]:
        return self.canonical(tau)

    def plain_slashed(self, gamma: Matrix, tau: Period) -> tuple[Fraction, Atom]:
        turn, image = self.canonical(tau)
        return turn + eta_multiplier(gamma), image

    def plain_order(self, a: int, c: int) -> Fraction:
        return _ORDER

    def plain_value(self, tau: acb) -> acb:
        return tau.modular_eta()

    def depth_lowered(self) -> dict[Monomial, Number]:
        return {}

    def written(self, write: Writer) -> Written:
        if write.in_tau:
            return Written(root_of_unity(-self.normalising_turn % 1), base=Call("eta", (write.period(self.period),)))
        if self.dilation:
            return Written(exponent=self.valuation, base=Call("euler", (Num(self.dilation),)))
        return Written(exponent=self.valuation, base=Call("f", (write.q_power(self.scale, self.shift + HALF),)))


class FreeBaseError(UnsupportedError):
    """The `base` of a product or of a theta series holds a variable."""

    def __init__(self, base: QPower) -> None:
        super().__init__(
            "the bases of the products and theta series must be powers of q, or of one monomial that can stand for q"
        )
        self.base = base


def require_convergent(x: QPower) -> None:
    """Refuse a base that is not inside the unit circle."""
    if x.form:
        raise FreeBaseError(x)
    if x.exponent <= 0:
        raise InvalidInputError("a product or theta series diverges: its base must be a positive power of q")
    require("level", ceil(x.exponent), "the power of q in the base of a product")
    require("level", x.exponent.denominator, "the root of q in the base of a product")


def euler(x: QPower) -> Combination:
    """(x; x)_∞."""
    require_convergent(x)
    if x.turn % 1 == HALF:
        return eta_quotient(x.negated(), {1: -1, 2: 3, 4: -1})
    return Combination.of(Eta.of(scale=x.exponent, shift=x.turn % 1)) * Combination.q(-Fraction(x.exponent, 24))


def eta_quotient(x: QPower, exponents: dict[int, int]) -> Combination:
    """∏ (x^δ; x^δ)_∞^r over the pairs (δ, r)."""
    return prod((euler(x.power(delta)) ** r for delta, r in exponents.items()), start=Combination.constant(1))


def eta(tau: Period) -> Value:
    """η(tau)."""
    turn, found = Eta.canonical(tau)
    return Value(Combination.of(found, 1, root_of_unity(turn % 1)))


class DedekindEta(Function):
    """η(τ)."""

    name = "eta"

    def in_atoms(self, tau: Period) -> Value:
        return eta(tau)

    def interval(self, tau: acb) -> acb:
        return tau.modular_eta()


class EtaOfNome(Function):
    """x^(1/24)·(x; x)_∞."""

    name = "etaq"
    carries_root = True
    products = 1

    def in_atoms(self, t: Period) -> Value:
        return Value(euler(t.nome())) * q_power(t.nome(_ORDER))

    def interval(self, t: acb) -> acb:
        return nome_interval(t, _ORDER) * euler_interval(nome_interval(t))


class EulerProduct(Function):
    """f_k = (q^k; q^k)_∞."""

    name = "euler"

    def in_atoms(self, k: int, q: QPower) -> Value:
        return Value(euler(q.power(k)))

    def interval(self, k: int, q: acb) -> acb:
        return euler_interval(q**k)
