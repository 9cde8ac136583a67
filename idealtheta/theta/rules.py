"""The rules that write every atom of Ye's classes as a polynomial of the ring, and the identities that they rest on."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from math import prod
from typing import TypeVar

from flint import fmpq_mpoly

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import Point, sorted_form
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.elementary import Symbol
from idealtheta.families.eta import Eta
from idealtheta.families.theta_series import jacobi_theta
from idealtheta.families.translate import Translator
from idealtheta.families.weierstrass import weierstrass, without_weierstrass
from idealtheta.language import read_expression
from idealtheta.series.qseries import Exponent
from idealtheta.theta.ring import (
    E2,
    GENERATORS,
    NOTHING,
    PAPER_GENERATORS,
    RING,
    X1,
    Z,
    reduced,
    t2,
    t3,
    t4,
    x2,
    x3,
    x4,
)

R = TypeVar("R", fmpq_mpoly, Combination)

NORMALISERS = {1: t2 * t3 * t4, 2: t2, 3: t3, 4: t4}
"""θ_j(z) = NORMALISERS[j]·X_j; the first is θ₁′(0)."""
EISENSTEIN = {
    2: E2,
    4: t2**8 + t2**4 * t4**4 + t4**8,
    6: (2 * t2**4 + t4**4) * (t2**4 + 2 * t4**4) * (t4**4 - t2**4) / 2,
}
WP = x2**2 + (t3**4 + t4**4) / 3
D_Z = {"X1": Z * X1, "x2": -x3 * x4, "x3": -x2 * x4, "x4": -x2 * x3, "Z": -WP - E2 / 3}
"""The derivation d/dz."""
HEAT = {
    "t2": -t2 * (E2 + t3**4 + t4**4) / 3,
    "t3": -t3 * (E2 + t2**4 - t4**4) / 3,
    "t4": -t4 * (E2 - t2**4 - t3**4) / 3,
    "E2": -2 * (E2**2 - EISENSTEIN[4]) / 3,
}
"""The derivation (4i/π)·d/dτ, which by the heat equation takes θ⁽ᵏ⁾(0) to θ⁽ᵏ⁺²⁾(0)."""


def derive(p: fmpq_mpoly, derivation: dict[str, fmpq_mpoly]) -> fmpq_mpoly:
    """The normal form of the image of p under a derivation."""
    return reduced(sum((p.derivative(name) * image for name, image in derivation.items()), NOTHING))


def _doubled(u: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """The X_j(2u) from the X_j(u)."""
    first, second, third, last = (reduced(x**2) ** 2 for x in u)
    return [
        2 * reduced(u[0] * u[1]) * reduced(u[2] * u[3]),
        second - (t3 * t4) ** 4 * first,
        third + (t2 * t4) ** 4 * first,
        last - (t2 * t3) ** 4 * first,
    ]


def _added(u: Sequence[R], v: Sequence[R], tidy: Callable[[R], R]) -> list[R]:
    """The X_j(u + v)·X_1(u − v) from the X_j(u) and X_j(v); `tidy` reduces on the way."""

    def mixed(j: int, k: int, m: int) -> R:
        return tidy(u[0] * u[j]) * tidy(v[k] * v[m]) - tidy(u[k] * u[m]) * tidy(v[0] * v[j])

    return [tidy(u[0] * v[3]) ** 2 - tidy(u[3] * v[0]) ** 2, mixed(1, 2, 3), mixed(2, 1, 3), mixed(3, 1, 2)]


@cache
def _multiples(n: int) -> list[fmpq_mpoly]:
    """The X_j(nz), from those at the halves of n."""
    if n == 1:
        return [X1, x2 * X1, x3 * X1, x4 * X1]
    if n % 2:
        return [reduced(p) / X1 for p in _added(_multiples(n // 2 + 1), _multiples(n // 2), reduced)]
    return [reduced(p) for p in _doubled(_multiples(n // 2))]


@cache
def theta(j: int, order: int, multiple: int) -> fmpq_mpoly:
    """θ_j^(order)(multiple·z), for a multiple ≥ 0."""
    if multiple:
        if order:
            return derive(theta(j, order - 1, multiple), D_Z) / multiple
        return reduced(NORMALISERS[j] * _multiples(multiple)[j - 1])
    if order % 2 != (j == 1):
        return NOTHING
    return NORMALISERS[j] if order < 2 else derive(theta(j, order - 2, 0), HEAT)


@cache
def wp(order: int) -> fmpq_mpoly:
    """℘^(order)(z)."""
    return derive(wp(order - 1), D_Z) if order else reduced(WP)


def _normalised(j: int, point: Point, scale: Exponent) -> Combination:
    """X_j at a point."""
    constants = [jacobi_theta(k, 0, Point(), scale) for k in ((2, 3, 4) if j == 1 else (j,))]
    return jacobi_theta(j, 0, point, scale) * prod(constants[1:], start=constants[0]) ** -1


def in_symbols(p: fmpq_mpoly) -> Combination:
    """A polynomial of the ring with its variables as symbols, in brackets so that they are no user's."""
    symbols = [Symbol.of(name=f"[{name}]") for name in RING.names()]
    return Combination({frozenset((a, int(e)) for a, e in zip(symbols, r, strict=True) if e): c for r, c in p.terms()})


def in_atoms(p: fmpq_mpoly, z: Point, scale: Exponent) -> Combination:
    """A polynomial of the ring as a Laurent polynomial in theta functions at z and scale·τ."""
    images = {
        "eta": Combination.of(Eta.of(scale=scale)),
        "E2": Combination.of(Eisenstein.of(2, scale=scale)),
        "X1": _normalised(1, z, scale),
        "Z": jacobi_theta(1, 1, z, scale) * jacobi_theta(1, 0, z, scale) ** -1,
        **{f"t{j}": jacobi_theta(j, 0, Point(), scale) for j in (2, 3, 4)},
        **{f"x{j}": _normalised(j, z, scale) * _normalised(1, z, scale) ** -1 for j in (2, 3, 4)},
    }
    return in_symbols(p).substituted(lambda a: images[a.name.strip("[]")])


def at(z: int = 0, w: int = 0) -> Point:
    """The point z·`z` + w·`w`."""
    return Point(sorted_form({"z": Fraction(z), "w": Fraction(w)}))


def built_in_identities() -> list[tuple[str, str]]:
    """(name, identity) for every generator and rule, written from the polynomials that the prover uses."""
    from idealtheta.families.printing import printer

    write = printer("theta", True).text

    def text(p: fmpq_mpoly) -> str:
        return write(in_atoms(p, at(1), 2))

    def translated(expression: str) -> str:
        return f"{expression} = {write(Translator('theta')(read_expression(expression)).numerator)}"

    u, v = ([_normalised(j, point, 2) for j in NORMALISERS] for point in (at(1), at(0, 1)))
    sums = [_normalised(j, at(1, 1), 2) * _normalised(1, at(1, -1), 2) for j in NORMALISERS]
    derivatives = [(1, 1, 0), (2, 2, 0), (3, 2, 0), (4, 2, 0), (1, 3, 0), (1, 5, 0)]
    derivatives += [(2, 1, 1), (3, 1, 1), (4, 1, 1), (1, 2, 1)]
    primes = "'" * 5
    return [
        *((name, f"{text(p)} = 0") for name, p in {**PAPER_GENERATORS, **GENERATORS}.items()),
        *((f"E{k}", f"E{k}(tau) = {text(EISENSTEIN[k])}") for k in (4, 6)),
        *((name, translated(f"{name}(tau)")) for name in ("j", "lambda")),
        *(
            (
                f"derivative.{j}.{k}.at_{'z' if n else 0}",
                f"theta{j}{primes[:k]}({'z' if n else 0}) = {text(theta(j, k, n))}",
            )
            for j, k, n in derivatives
        ),
        *((f"wp.{k}", f"wp{primes[:k]}(z) = {text(wp(k))}") for k in (0, 1)),
        *(
            (f"wp.{k}.in_thetas", f"wp{primes[:k]}(z) = {write(without_weierstrass(weierstrass(k, at(1), 2)))}")
            for k in (0, 1, 2)
        ),
        *((f"duplication.{j}", f"theta{j}(2*z) = {text(theta(j, 0, 2))}") for j in NORMALISERS),
        *(
            (f"addition.{j}", f"{write(left)} = {write(right)}")
            for j, left, right in zip(NORMALISERS, sums, _added(u, v, lambda p: p), strict=True)
        ),
        *(
            (f"shift.{j}.{name}", translated(f"theta{j}(z + {half})"))
            for j in NORMALISERS
            for name, half in (("pi", "pi/2"), ("pi_tau", "pi*tau/2"))
        ),
    ]
