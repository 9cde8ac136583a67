"""Ye's three classes: recognising a polynomial in the atoms as an element of the theta ring, and its normal form."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import lcm

from flint import fmpq_mpoly

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import Point
from idealtheta.bounds import cached_under_limits, require
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.eta import Eta
from idealtheta.families.theta_series import Theta, as_theta, jacobi_theta
from idealtheta.families.weierstrass import Wp
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Number
from idealtheta.series.qseries import Exponent, common_step
from idealtheta.theta import ring, rules

_TERMS_AT_FULL_SIZE = 32  # so many terms may each be as large as the limit allows

RingGrade = tuple[Monomial, Fraction]
"""A monomial in q, exp(iz) and bare symbols, which are algebraically independent over the ring and so stay outside, and
the turn of a root of unity from a basis of the coefficients' field."""


@cached_under_limits(4096)
def _rule(a: Atom, slope: Fraction) -> tuple[Number, fmpq_mpoly]:
    if isinstance(a, Eta):
        return 1, ring.eta
    if isinstance(a, Eisenstein):
        return 1, rules.EISENSTEIN[a.order]
    if isinstance(a, Wp):
        return 1, rules.wp(a.order)
    j = as_theta(a).index
    assert j is not None, "the setting holds only Jacobi's theta functions"
    (c,) = jacobi_theta(j, a.order, Point(a.form), a.scale).terms.values()
    return cyclotomic.inverse(c), rules.theta(j, a.order, a.form[0][1] // slope if a.form else 0)


@cached_under_limits(4096)
def _reduced_power(a: Atom, slope: Fraction, exponent: int) -> fmpq_mpoly:
    if exponent == 1:
        return _rule(a, slope)[1]
    square = _reduced_power(a, slope, exponent // 2) ** 2
    return ring.reduced(square * _rule(a, slope)[1] if exponent % 2 else square)


@dataclass(frozen=True)
class Setting:
    """The ring's z is slope·variable, and its τ is scale·τ."""

    variable: str
    slope: Fraction
    scale: Exponent

    @property
    def z(self) -> Point:
        """The ring's z."""
        return Point(((self.variable, self.slope),))

    def rule(self, a: Atom) -> tuple[Number, fmpq_mpoly]:
        """(c, p) with atom = c·p."""
        self._require_size(Combination.of(a))
        return _rule(a, self.slope)

    def in_atoms(self, p: fmpq_mpoly, grade: RingGrade = (frozenset(), Fraction(0))) -> Combination:
        """A polynomial of the ring, times a grade, in the atoms again."""
        return rules.in_atoms(p, self.z, self.scale).scaled(cyclotomic.root_of_unity(grade[1]), grade[0])

    def _require_size(self, p: Combination) -> None:
        """A term of weight w with d zeros in z has about w·d/8 terms in the ring, with coefficients of about d bits."""
        zeros = {a: (a.form[0][1] // self.slope) ** 2 + a.order if a.form else 0 for a in p.atoms()}
        sizes = []
        for monomial in p.terms:
            d = sum(zeros[a] * e for a, e in monomial)
            w = d + sum(a.order * e + e // 4 for a, e in monomial if not a.is_grade)
            sizes.append((1 + d // 2) * (1 + w // 4) * (1 + w // 256))
        require("expanded_size", max([*sizes, sum(sizes) // _TERMS_AT_FULL_SIZE]), "the size in the theta ring")

    def _graded(self, p: Combination, power: Callable[[Atom, int], fmpq_mpoly]) -> dict[RingGrade, fmpq_mpoly]:
        self._require_size(p)
        factors = {a: self.rule(a)[0] for a in p.atoms() if not a.is_grade}
        terms, power = [], cache(power)
        for monomial, c in p.terms.items():
            value, outside = ring.ONE, []
            for a, e in monomial:
                if a.is_grade:
                    outside.append((a, e))
                else:
                    value = value * power(a, e)
                    if (factor := factors[a]) != 1:
                        c = c * cyclotomic.power(factor, e)
            terms.append((frozenset(outside), c, value))
        n = lcm(*(cyclotomic.order_of(c) for _, c, _ in terms))
        parts: dict[RingGrade, fmpq_mpoly] = {}
        for outer, c, value in terms:
            for turn, x in cyclotomic.coordinates(c, n):
                parts[outer, turn] = parts.get((outer, turn), ring.NOTHING) + x * value
        return parts

    def remainders(self, p: Combination) -> dict[RingGrade, fmpq_mpoly]:
        """The non-zero normal forms of the grades of a polynomial with no negative exponent."""
        parts = self._graded(p, lambda a, e: _reduced_power(a, self.slope, e))
        return {grade: rest for grade, part in parts.items() if not (rest := ring.reduced(part)).is_zero()}

    def divisions(self, p: Combination) -> dict[RingGrade, ring.ThetaDivision]:
        """The division of each grade, with nothing reduced on the way, so that the cofactors multiply out."""
        parts = self._graded(p, lambda a, e: self.rule(a)[1] ** e)
        return {grade: ring.divide(part) for grade, part in parts.items()}


def setting_of(atoms: set[Atom], *slopes: int) -> Setting | None:
    """The setting in which the theta ring holds these atoms, if there is one.

    ℘ is held only at the ring's own z; elsewhere it must first be written in theta functions. The given
    `slopes` are to be multiples of the ring's z too.
    """
    inner = [a for a in atoms if not a.is_grade]
    for a in inner:
        classical = a.index is not None if isinstance(a, Theta) else isinstance(a, Eta | Eisenstein | Wp)
        if not classical or a.shift or a.scale != inner[0].scale or len(a.form) > 1:
            return None
    variables = {a.form[0][0] for a in inner if a.form} or {"z"}
    slope = common_step(*slopes, *(a.form[0][1] for a in inner if a.form)) or Fraction(1)
    if len(variables) > 1:
        return None
    setting = Setting(variables.pop(), slope, inner[0].scale if inner else 1)
    if any(isinstance(a, Wp) and (a.alpha or a.beta or a.form != setting.z.form) for a in inner):
        return None
    return setting
