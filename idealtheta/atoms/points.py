"""The arguments of special functions, exactly: points z, periods T and powers of q.

Here τ is the one of the atoms, whose nome is q = e(τ), with e(x) = exp(2πix).
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from idealtheta.series.qseries import Exponent

LinearForm: TypeAlias = tuple[tuple[str, Fraction], ...]
"""Non-zero coefficients of free variables, in alphabetical order."""

HALF = Fraction(1, 2)
ZERO = Fraction(0)


def whole(x: Exponent) -> Exponent:
    """The same number, as an `int` if it is whole."""
    return x.numerator if x.denominator == 1 else x


def principal(turn: Exponent) -> Exponent:
    """A turn in [0, 1) as one in (−1/2, 1/2]."""
    return turn if turn <= HALF else turn - 1


def sorted_form(coefficients: Mapping[str, Fraction]) -> LinearForm:
    """A linear form from its coefficients."""
    return tuple(sorted((name, c) for name, c in coefficients.items() if c))


def _combined(left: LinearForm, right: LinearForm, multiple: Exponent) -> LinearForm:
    """left + multiple·right."""
    coefficients = dict(left)
    for name, c in right:
        coefficients[name] = coefficients.get(name, 0) + multiple * c
    return sorted_form(coefficients)


class Point(NamedTuple):
    """The point form + π·(tau·τ + real), where `form` is linear in the free variables."""

    form: LinearForm = ()
    tau: Exponent = 0
    real: Exponent = 0

    def plus(self, other: Point, multiple: Exponent = 1) -> Point:
        """self + multiple·other."""
        form = _combined(self.form, other.form, multiple)
        return Point(form, self.tau + multiple * other.tau, self.real + multiple * other.real)

    def at(self, variable: str, value: Point) -> Point:
        """The point with a value for one of its variables."""
        rest = self._replace(form=tuple(pair for pair in self.form if pair[0] != variable))
        return rest.plus(value, dict(self.form).get(variable, 0))


ORIGIN = Point()


class QPower(NamedTuple):
    """e(turn)·q^exponent·exp(i·form)."""

    exponent: Exponent
    turn: Exponent = 0
    form: LinearForm = ()

    def times(self, other: QPower, power: int = 1) -> QPower:
        """self·other^power."""
        form = _combined(self.form, other.form, power)
        return QPower(self.exponent + power * other.exponent, (self.turn + power * other.turn) % 1, form)

    def power(self, n: int) -> QPower:
        """self^n."""
        return UNIT.times(self, n)

    def negated(self) -> QPower:
        """−self."""
        return self.times(QPower(0, HALF))

    def angle(self) -> Point:
        """The z with self = exp(iz)."""
        return Point(self.form, 2 * self.exponent, 2 * self.turn)

    def roots(self, degree: int) -> list[QPower]:
        """All x with x^degree = self. The first has the least turn."""
        exponent = whole(Fraction(self.exponent, degree))
        form = tuple((name, c / degree) for name, c in self.form)
        return [QPower(exponent, Fraction(self.turn % 1 + k, degree), form) for k in range(degree)]


UNIT = QPower(0)


class Period(NamedTuple):
    """The point T = scale·τ + shift of the upper half plane."""

    scale: Exponent
    shift: Exponent = 0

    def nome(self, power: Exponent = 1) -> QPower:
        """e(power·T)."""
        return QPower(whole(self.scale * power), self.shift * power % 1)

    def point(self, real: Exponent, multiple: Exponent) -> Point:
        """π·(real + multiple·T)."""
        return Point((), multiple * self.scale, real + multiple * self.shift)
