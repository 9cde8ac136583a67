"""Polynomials in theta functions and exponentials: their derivatives, and their values at a point."""

from fractions import Fraction
from math import factorial

from flint import fmpq

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import ZERO, Point
from idealtheta.bounds import cached_under_limits
from idealtheta.families.elementary import Wave, exponential
from idealtheta.families.theta_series import as_theta, theta_sum
from idealtheta.fields.cyclotomic import rational


def slope_in(a: Atom, variable: str) -> Fraction:
    """The coefficient of a variable in the argument of an atom."""
    return next((c for name, c in a.form if name == variable), ZERO)


def derivative(p: Combination, variable: str) -> Combination:
    """∂p/∂variable divided by 2i, for a polynomial in theta functions and exponentials."""

    def of_atom(a: Atom) -> Combination | None:
        if a is Wave.of(name=variable):
            return Combination.of(a, 1, fmpq(1, 2))
        return as_theta(a).with_order(a.order + 1, rational(c)) if (c := slope_in(a, variable)) else None

    return p.derived(of_atom)


def lowered(p: Combination, variable: str) -> Combination:
    """The lowered form: the image under the derivation θ⁽ᵏ⁾(az + … | rτ + s) → k·(a/r)·θ⁽ᵏ⁻¹⁾.

    A shift of z by a period multiplies p by exp(c·lowering), so p is quasi-periodic if this vanishes.
    """

    def of_atom(a: Atom) -> Combination | None:
        c = a.order * slope_in(a, variable) / a.scale
        return as_theta(a).with_order(a.order - 1, rational(c)) if c else None

    return p.derived(of_atom)


@cached_under_limits(1 << 16)
def moved(a: Atom, variable: str, value: Point) -> Combination | None:
    """A theta atom with a variable replaced by a point; None if the variable does not occur in it."""
    if not slope_in(a, variable):
        return None
    point = Point(a.form).at(variable, value)
    return theta_sum(a.order, a.alpha, a.beta, point, a.scale, a.shift, -as_theta(a).normalising_turn)


def evaluated(p: Combination, variable: str, value: Point) -> Combination:
    """A polynomial in theta functions and exponentials, with a variable replaced by a point."""
    wave = Wave.of(name=variable)
    return Combination.sum(
        part.substituted(lambda a: moved(a, variable, value)) * exponential(value, dict(waves).get(wave, 0))
        for waves, part in p.grouped(lambda a: a is wave).items()
    )


def hermite_coefficients(order: int) -> list[tuple[int, int]]:
    """The pairs (r, order!/(r!·(order − 2r)!))."""
    return [(r, factorial(order) // (factorial(r) * factorial(order - 2 * r))) for r in range(order // 2 + 1)]
