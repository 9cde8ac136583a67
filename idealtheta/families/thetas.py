"""Jacobi's four theta functions. Their atom is in `theta_series`."""

from flint import acb, arb

from idealtheta.atoms.points import Period, Point, QPower, principal
from idealtheta.errors import InvalidInputError
from idealtheta.families.eta import require_convergent
from idealtheta.families.function import Function
from idealtheta.families.intervals import derivative_interval
from idealtheta.families.theta_series import CHARACTERISTICS, jacobi_theta
from idealtheta.families.value import Value


def theta(j: int, z: Point, tau: Period, derivative: int = 0) -> Value:
    """θ_j(z | tau), or a derivative of it in z (DLMF 20.2.1–4)."""
    return Value(jacobi_theta(j, derivative, z, tau.scale, tau.shift))


def theta_interval(j: int, z: acb | int, tau: acb, derivative: int = 0) -> acb:
    """The same, by Arb."""
    if not tau.imag > 0:
        return acb("nan")
    return derivative_interval(lambda x: x.modular_theta(tau)[j - 1], acb(z), derivative)


class JacobiTheta(Function):
    """θ_j(z | τ)."""

    names = ("theta1", "theta2", "theta3", "theta4")

    def in_atoms(self, z: Point, tau: Period, *, derivative: int) -> Value:
        return theta(int(self.name[-1]), z, tau, derivative)

    def interval(self, z: acb, tau: acb, *, derivative: int) -> acb:
        return theta_interval(int(self.name[-1]), z, tau, derivative)


class ThetaOfNome(Function):
    """θ_j(z) at the nome exp(πiτ), where τ is the principal logarithm over πi, as in mpmath."""

    name = "jtheta"

    def in_atoms(self, j: int, z: Point, nome: QPower, *, derivative: int) -> Value:
        if j not in CHARACTERISTICS:
            raise InvalidInputError(f"there is no theta function number {j}")
        require_convergent(nome)
        return theta(j, z, Period(2 * nome.exponent, 2 * principal(nome.turn)), derivative)

    def interval(self, j: int, z: acb, nome: acb, *, derivative: int) -> acb:
        if j not in CHARACTERISTICS:
            return acb("nan")
        return theta_interval(j, z, nome.log() / acb(0, arb.pi()), derivative)
