"""The relations among the theta functions, derived by elimination.

This follows Hemmecke, Radu and Ye, "The generators of all polynomial relations among Jacobi theta functions".
Here t_j stands for θ_j(0) and T_j for θ_j(z). Proofs do not run this; tests hold their generators to its results.
"""

from idealtheta.fields import theta_field
from idealtheta.groebner import Ideal, Polynomial, PolynomialRing

__all__ = ["theta_constant_ideal", "theta_generators", "theta_ideal"]


def theta_ideal() -> Ideal:
    """All relations among θ₁(z), …, θ₄(z) with coefficients in K (sections 5 and 7).

    By section 4, h1 and h2 generate the relations among the elliptic functions J1, J2, J3, and so all Laurent
    relations. With S_j for the inverse of T_j, the polynomial relations are what is left on eliminating the S_j.

    >>> "t2^2*T4^2 - t3^2*T1^2 - t4^2*T2^2" in theta_ideal()
    True
    """
    field = theta_field()
    t2, t3, t4 = field.gens
    ring = PolynomialRing("S1, S2, S3, S4, T1, T2, T3, T4", field)
    S1, S2, S3, S4, T1, T2, T3, T4 = ring.gens
    c3, c4 = (t3 / t2) ** 2, (t4 / t2) ** 2
    J1, J2, J3 = (S1 * T2) ** 2, (S1 * T3) ** 2, S1**3 * T2 * T3 * T4
    h1 = J2 - c3 * J1 - c4
    h2 = J3**2 - J1 * J2 * (c4 * J1 + c3)
    inverses = [S1 * T1 - 1, S2 * T2 - 1, S3 * T3 - 1, S4 * T4 - 1]
    return Ideal(ring, [*inverses, h1, h2]).eliminate([S1, S2, S3, S4])


def theta_generators() -> tuple[Polynomial, ...]:
    """b1 and b2: the reduced basis of `theta_ideal`, cleared of its denominator t2².

    >>> [b in theta_ideal() for b in theta_generators()]
    [True, True]
    """
    t2 = theta_field().symbols["t2"]
    return tuple(g * t2**2 for g in theta_ideal().groebner_basis())


def theta_constant_ideal() -> Ideal:
    """All relations among θ₂(0), θ₃(0), θ₄(0) over Q (section 6); Jacobi's quartic generates them.

    E_δ stands for η(δτ/2) and Y_δ for its inverse. The theta constants are quotients of these, and one polynomial
    generates the relations among the eta functions of level 4.

    >>> "t3^4 - t2^4 - t4^4" in theta_constant_ideal()
    True
    """
    ring = PolynomialRing("Y1, Y2, Y4, E1, E2, E4, t2, t3, t4")
    Y1, Y2, Y4, E1, E2, E4, t2, t3, t4 = ring.gens
    quotients = [t2 - 2 * Y2 * E4**2, t3 - Y1**2 * Y4**2 * E2**5, t4 - Y2 * E1**2]
    inverses = [Y1 * E1 - 1, Y2 * E2 - 1, Y4 * E4 - 1]
    level_four = E2**24 - E1**16 * E4**8 - 16 * E1**8 * E4**16
    return Ideal(ring, [*quotients, *inverses, level_four]).eliminate([Y1, Y2, Y4, E1, E2, E4])
