"""Ye's Theorem 4.5 and Remark 4.1: ℘(z) − e = S_j(z)², where S_j(z) = θ1′·θ_j(z)/(θ_j·θ1(z)) and ℘′ = −2·S2·S3·S4."""

from collections import Counter
from collections.abc import Mapping
from math import prod

from flint import fmpq

from idealtheta.theta.ye.indeterminates import Indeterminate, YeTheta
from idealtheta.theta.ye.polynomials import Monomial, YePolynomial


def theta_constants(*indices: int) -> YePolynomial:
    """The product of the θ_j(0) for these j."""
    return prod((YePolynomial.of(YeTheta(j)) for j in indices), start=YePolynomial.of(1))


def half_period_value(j: int) -> YePolynomial:
    """℘ at the zero of θ_j(z): Ye's e1, e3 and e2 for j = 2, 3 and 4."""
    t2, t3, t4 = (theta_constants(i) ** 4 for i in (2, 3, 4))
    return {2: t3 + t4, 3: t2 - t4, 4: -t2 - t3}[j] * fmpq(1, 3)


def exponents(monomial: Monomial) -> Counter[int]:
    """α, for a monomial θ^α(z)."""
    return Counter({x.j: n for x, n in monomial if isinstance(x, YeTheta)})


def wp_numerator(k: int, thetas: Mapping[int, YePolynomial]) -> YePolynomial:
    """θ1(u)^(k+2)·℘⁽ᵏ⁾(u), from the four θ_j(u). The derivative of each S_j is minus the product of the other two."""
    others: dict[Indeterminate, YePolynomial] = {YeTheta(j): theta_constants(*{2, 3, 4} - {j}) for j in (2, 3, 4)}
    derivative = theta_constants(2, 2)  # until the substitution, θ_j stands for S_j
    for _ in range(k):
        derivative = -derivative.derived(others.get)
    numerator = derivative.substituted({YeTheta(j): others[YeTheta(j)] * thetas[j] for j in (2, 3, 4)})
    return numerator if k else numerator + half_period_value(2) * thetas[1] ** 2
