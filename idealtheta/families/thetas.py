"""Theta functions and ℘ at any point, in terms of the atoms: shifts, derivatives and substitutions."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from math import comb
from typing import NamedTuple

from flint import fmpq

from idealtheta.atoms import atom as atoms
from idealtheta.atoms.atom import HALF, ZERO, Atom, LinearForm, Q, atom, whole
from idealtheta.atoms.combination import Combination
from idealtheta.errors import InvalidInputError
from idealtheta.fields.cyclotomic import Number, power, rational, root_of_unity
from idealtheta.series.qseries import Exponent

CHARACTERISTICS: dict[int, tuple[Exponent, Exponent]] = {1: (HALF, HALF), 2: (HALF, 0), 3: (0, 0), 4: (0, HALF)}
INDICES = {characteristic: j for j, characteristic in CHARACTERISTICS.items()}
TWO_I = root_of_unity(Fraction(1, 4)) * 2


class Point(NamedTuple):
    """The point form + π·(tau·τ + real), where `form` is linear in the free variables."""

    form: LinearForm = ()
    tau: Exponent = 0
    real: Exponent = 0


def sorted_form(coefficients: Mapping[str, Fraction]) -> LinearForm:
    """A linear form from its coefficients."""
    return tuple(sorted((name, c) for name, c in coefficients.items() if c))


def exponential(point: Point, multiple: Exponent = 1) -> Combination:
    """exp(i·multiple·point)."""
    exponents = [(atom("exp", name=name), c * multiple) for name, c in point.form] + [(Q, 12 * point.tau * multiple)]
    turn = Fraction(point.real * multiple, 2) % 1
    return Combination({frozenset((a, whole(e)) for a, e in exponents if e): root_of_unity(turn)})


@lru_cache(maxsize=1 << 16)
def theta_sum(
    order: int, alpha: Exponent, beta: Exponent, point: Point, scale: Exponent, shift: Exponent, turn: Exponent = 0
) -> Combination:
    """e(turn)·Σ n^order e(n²T/2 + nβ + n·point/π) over n in Z + α, with T = scale·τ + shift.

    With point = z + π(μT + ν), completing the square moves μ into α and ν into β.
    """
    mu = Fraction(point.tau, scale)
    beta += point.real - mu * shift
    factor = exponential(Point(point.form, mu * scale / 2), -2 * mu)
    turn -= mu * (mu * shift / 2 + beta)  # the turns are added first: their sum often has a far smaller order
    terms = []
    for k in range(order + 1) if mu else (order,):
        more, found = atoms.theta(k, alpha + mu, beta, point.form, scale, shift)
        if found:
            terms.append(
                Combination.of(
                    found, 1, root_of_unity((turn + more) % 1) * rational(comb(order, k) * (-mu) ** (order - k))
                )
            )
    return Combination.sum(terms) * factor


def jacobi_theta(j: int, order: int, point: Point, scale: Exponent, shift: Exponent = 0) -> Combination:
    """The derivative of this order of θ_j(z | scale·τ + shift) at z = point (DLMF 20.2.1–4)."""
    return theta_sum(order, *CHARACTERISTICS[j], point, scale, shift).scaled(
        power(TWO_I, order) * (-1 if j == 1 else 1)
    )


def weierstrass(order: int, point: Point, scale: Exponent) -> Combination:
    """The derivative of this order of ℘ at a point, for the periods π and π·scale·τ."""
    sign = -1 if point.form and point.form[0][1] < 0 else 1
    alpha, beta = sign * Fraction(point.tau, scale) % 1, sign * point.real % 1
    if not point.form and not alpha and not beta:
        raise InvalidInputError("division by zero: wp has a pole at every period")
    if not point.form and order % 2 and (alpha, beta) in INDICES:
        return Combination({})
    form = tuple((name, sign * c) for name, c in point.form)
    return Combination.of(atom("wp", order, alpha, beta, form, scale), 1, sign**order)


@lru_cache(maxsize=1024)
def _weierstrass_in_thetas(a: Atom) -> Combination | None:
    """℘ = t2²t3²T4²/T1² − (t2⁴ + t3⁴)/3 and ℘′ = −2(t2t3t4)²T2T3T4/T1³; ℘″ = 6℘² − 2E4/3 gives the rest."""
    if a.kind != "wp":
        return None
    point = Point(a.form, a.alpha * a.scale, a.beta)
    t2, t3, t4 = (jacobi_theta(j, 0, Point(), a.scale) for j in (2, 3, 4))
    v1, v2, v3, v4 = (jacobi_theta(j, 0, point, a.scale) for j in (1, 2, 3, 4))
    value, slope = (atom("symbol", name=name) for name in ("wp", "wp'"))
    e4 = Combination.of(atom("eisenstein", 4, scale=a.scale), 1, fmpq(2, 3))
    derivatives = {value: Combination.of(slope), slope: Combination.of(value, 2, 6) - e4}
    polynomial = Combination.of(value)
    for _ in range(a.order):
        polynomial = polynomial.derived(derivatives.get)
    images = {
        value: (t2 * t3 * v4 * v1**-1) ** 2 - (t2**4 + t3**4).scaled(fmpq(1, 3)),
        slope: ((t2 * t3 * t4) ** 2 * v2 * v3 * v4 * v1**-3).scaled(-2),
    }
    return polynomial.substituted(images.get)


def without_weierstrass(p: Combination) -> Combination:
    """A polynomial in ℘ and its derivatives, with those written in theta functions."""
    return p.substituted(_weierstrass_in_thetas)


def with_order(a: Atom, order: int, c: Number) -> Combination:
    """c times the theta atom with another power of n in its sum."""
    vanishes = atoms.theta(order, a.alpha, a.beta, a.form, a.scale, a.shift)[1] is None
    return Combination({}) if vanishes or not c else Combination.of(atom("theta", order, *a.fields()[2:]), 1, c)


def slope_in(a: Atom, variable: str) -> Fraction:
    """The coefficient of a variable in the argument of an atom."""
    return next((c for name, c in a.form if name == variable), ZERO)


def derivative(p: Combination, variable: str) -> Combination:
    """∂p/∂variable divided by 2i, for a polynomial in theta functions and exponentials."""

    def of_atom(a: Atom) -> Combination | None:
        if a.kind == "exp" and a.name == variable:
            return Combination.of(a, 1, fmpq(1, 2))
        return with_order(a, a.order + 1, rational(c)) if (c := slope_in(a, variable)) else None

    return p.derived(of_atom)


def lowered(p: Combination, variable: str) -> Combination:
    """The lowered form: the image under the derivation θ⁽ᵏ⁾(az + … | rτ + s) → k·(a/r)·θ⁽ᵏ⁻¹⁾.

    A shift of z by a period multiplies p by exp(c·lowering), so p is quasi-periodic if this vanishes.
    """

    def of_atom(a: Atom) -> Combination | None:
        c = a.order * slope_in(a, variable) / a.scale
        return with_order(a, a.order - 1, rational(c)) if c else None

    return p.derived(of_atom)


@lru_cache(maxsize=1 << 16)
def moved(a: Atom, variable: str, value: Point) -> Combination | None:
    """A theta atom with a variable replaced by a point; None if the variable does not occur in it."""
    if not (c := slope_in(a, variable)):
        return None
    coefficients = {name: x for name, x in a.form if name != variable}
    for name, x in value.form:
        coefficients[name] = coefficients.get(name, 0) + c * x
    point = Point(sorted_form(coefficients), c * value.tau, c * value.real)
    return theta_sum(a.order, a.alpha, a.beta, point, a.scale, a.shift, -atoms.normalising_turn(a))


def evaluated(p: Combination, variable: str, value: Point) -> Combination:
    """A polynomial in theta functions and exponentials, with a variable replaced by a point."""
    wave = atom("exp", name=variable)
    by_frequency: dict[Exponent, Combination] = {}
    for monomial, c in p.terms.items():
        frequency = next((e for a, e in monomial if a is wave), 0)
        by_frequency.setdefault(frequency, Combination({})).terms[monomial - {(wave, frequency)}] = c
    return Combination.sum(
        part.substituted(lambda a: moved(a, variable, value)) * exponential(value, frequency)
        for frequency, part in by_frequency.items()
    )
