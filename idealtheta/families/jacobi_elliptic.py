"""Jacobi's elliptic functions, their modulus, its square λ, and the complete integrals."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from flint import acb

from idealtheta.atoms.points import ORIGIN, Period, Point
from idealtheta.families.eisenstein import eisenstein
from idealtheta.families.elementary import IMAGINARY, PI, as_factor
from idealtheta.families.function import Function
from idealtheta.families.thetas import theta, theta_interval
from idealtheta.families.value import Value

_Point = TypeVar("_Point")
_Number = TypeVar("_Number", Value, acb)
_MODULI = {"k": 2, "kp": 4}


class ModularLambda(Function):
    """λ = θ₂⁴/θ₃⁴."""

    name = "lambda"

    def in_atoms(self, tau: Period) -> Value:
        return (theta(2, ORIGIN, tau) / theta(3, ORIGIN, tau)) ** 4

    def interval(self, tau: acb) -> acb:
        return tau.modular_lambda()


class JacobiQuotient(Function):
    """pq(u) = θ_p/θ_q in Neville's functions s, c, d, n at z = u/θ₃² (DLMF 22.2.4–10)."""

    names = ("sn", "cn", "dn", "ns", "nc", "nd", "sc", "sd", "cs", "cd", "ds", "dc")

    def in_atoms(self, z: Point, tau: Period) -> Value:
        above, below = (_neville(letter, z, ORIGIN, partial(theta, tau=tau)) for letter in self.name)
        return above / below

    def interval(self, u: acb, tau: acb) -> acb:
        z = u / theta_interval(3, 0, tau) ** 2
        above, below = (_neville(letter, z, acb(0), partial(theta_interval, tau=tau)) for letter in self.name)
        return above / below


def _neville(letter: str, z: _Point, origin: _Point, theta_at: Callable[[int, _Point], _Number]) -> _Number:
    if letter == "s":
        return theta_at(1, z) * theta_at(3, origin) / (theta_at(2, origin) * theta_at(4, origin))
    j = {"c": 2, "d": 3, "n": 4}[letter]
    return theta_at(j, z) / theta_at(j, origin)


class Modulus(Function):
    """k = θ₂²/θ₃², and k′ = θ₄²/θ₃²."""

    names = tuple(_MODULI)

    def in_atoms(self, tau: Period) -> Value:
        return (theta(_MODULI[self.name], ORIGIN, tau) / theta(3, ORIGIN, tau)) ** 2

    def interval(self, tau: acb) -> acb:
        return (theta_interval(_MODULI[self.name], 0, tau) / theta_interval(3, 0, tau)) ** 2


class FirstKind(Function):
    """K = (π/2)·θ₃² (DLMF 20.9.2)."""

    name = "K"

    def in_atoms(self, tau: Period) -> Value:
        return PI / 2 * theta(3, ORIGIN, tau) ** 2

    def interval(self, tau: acb) -> acb:
        return acb.pi() / 2 * theta_interval(3, 0, tau) ** 2


class ComplementaryFirstKind(Function):
    """K′ = −iτ·K, which is K at −1/τ."""

    name = "Kp"

    def in_atoms(self, tau: Period) -> Value:
        return -IMAGINARY * as_factor(tau) * FirstKind().in_atoms(tau)

    def interval(self, tau: acb) -> acb:
        return FirstKind().interval(-1 / tau)


class SecondKind(Function):
    """E = π·(E2 + θ₃⁴ + θ₄⁴)/(6θ₃²). Its interval is K − (π/2)²·θ₄″/(K·θ₄)."""

    name = "E"
    cites = "the complete integral E in theta constants (Jacobi, Fundamenta nova)"

    def in_atoms(self, tau: Period) -> Value:
        t3, t4 = theta(3, ORIGIN, tau), theta(4, ORIGIN, tau)
        return PI * (eisenstein(2, tau) + t3**4 + t4**4) / (6 * t3**2)

    def interval(self, tau: acb) -> acb:
        first_kind = FirstKind().interval(tau)
        curvature = theta_interval(4, 0, tau, 2)
        return first_kind - (acb.pi() / 2) ** 2 * curvature / (first_kind * theta_interval(4, 0, tau))


class ComplementarySecondKind(Function):
    """E′, by Legendre's relation EK′ + E′K − KK′ = π/2 (DLMF 19.7.1). It is E at −1/τ."""

    name = "Ep"
    cites = "Legendre's relation for the complete integrals (DLMF 19.7.1)"

    def in_atoms(self, tau: Period) -> Value:
        first, complement, second = (kind().in_atoms(tau) for kind in (FirstKind, ComplementaryFirstKind, SecondKind))
        return (PI / 2 + (first - second) * complement) / first

    def interval(self, tau: acb) -> acb:
        return SecondKind().interval(-1 / tau)
