"""Imaginary quadratic points of the upper half plane, as the user gives them."""

from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from flint import acb, arb, fmpq

from idealtheta.atoms.combination import ONE
from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import fraction, rational
from idealtheta.language import read_expression
from idealtheta.language.numbers import is_number
from idealtheta.proof.decide import translated
from idealtheta.values.lifts import quadratic_parts
from idealtheta.values.zero import exact_value


@dataclass(frozen=True)
class QuadraticPoint:
    """real + i·√square, with square > 0."""

    real: Fraction
    square: Fraction

    @property
    def discriminant(self) -> int:
        """That of the primitive quadratic form over Z with this root."""
        a = lcm((2 * self.real).denominator, (self.real**2 + self.square).denominator)
        return int(-4 * a * a * self.square)

    def interval(self) -> acb:
        """The point, at Arb's working precision."""
        return acb(arb(rational(self.real)), arb(rational(self.square)).sqrt())


def read_point(source: object) -> QuadraticPoint:
    """From a number in radicals, or in roots of unity."""
    tree = read_expression(source)
    if is_number(tree):
        try:  # as it is written: a cyclotomic field that holds it may be too large
            real, height, radicand = quadratic_parts(exact_value(tree, "eta")[0])
        except LimitError:
            raise
        except UnsupportedError:
            pass
        else:
            if radicand and height > 0:
                return QuadraticPoint(real, height**2 * radicand)
    value = translated(tree, "eta")
    if not value.atoms():
        tau = value.numerator.terms.get(ONE, 0)
        if isinstance(tau, cyclotomic.Cyclotomic):
            trace, norm = tau + tau.conjugate(), tau * tau.conjugate()
            if isinstance(trace, fmpq) and isinstance(norm, fmpq):
                real, square = fraction(trace / 2), fraction(norm - trace**2 / 4)
                if cyclotomic.square_root(-square) + rational(real) == tau:
                    return QuadraticPoint(real, square)
    raise InvalidInputError("tau must be an imaginary quadratic number in the upper half plane, such as I*sqrt(58)")
