"""Jacobi's elliptic functions, and the square λ of their modulus."""

from typing import ClassVar

from flint import acb

from idealtheta.atoms.points import ORIGIN, Period, Point
from idealtheta.families.function import Function
from idealtheta.families.thetas import theta, theta_interval
from idealtheta.families.value import Value


class ModularLambda(Function):
    """λ = θ₂⁴/θ₃⁴."""

    name = "lambda"

    def in_atoms(self, tau: Period) -> Value:
        return (theta(2, ORIGIN, tau) / theta(3, ORIGIN, tau)) ** 4

    def interval(self, tau: acb) -> acb:
        return tau.modular_lambda()


class _JacobiQuotient(Function):
    """θ_i(z)·θ_j / (θ₄(z)·θ_k) at z = u/θ₃², for three `indices` (DLMF 22.2.4–6)."""

    indices: ClassVar[tuple[int, int, int]]

    def in_atoms(self, z: Point, tau: Period) -> Value:
        i, j, k = self.indices
        return theta(i, z, tau) * theta(j, ORIGIN, tau) / (theta(4, z, tau) * theta(k, ORIGIN, tau))

    def interval(self, u: acb, tau: acb) -> acb:
        i, j, k = self.indices
        z = u / theta_interval(3, 0, tau) ** 2
        above = theta_interval(i, z, tau) * theta_interval(j, 0, tau)
        return above / (theta_interval(4, z, tau) * theta_interval(k, 0, tau))


class Sn(_JacobiQuotient):
    name, indices = "sn", (1, 3, 2)


class Cn(_JacobiQuotient):
    name, indices = "cn", (2, 4, 2)


class Dn(_JacobiQuotient):
    name, indices = "dn", (3, 4, 3)
