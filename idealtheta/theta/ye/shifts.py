"""Shifts by half periods, derived term by term from the defining sums, and taken from no table.

Each theta function is a constant times Θ[a, b](z) = Σ q^(ν²)·exp(2iν(z + πb)), where ν runs over a + Z.
"""

from fractions import Fraction
from math import comb, floor

from idealtheta.fields.cyclotomic import power, rational, root_of_unity
from idealtheta.theta.ye.indeterminates import Argument, Exponential, combination, signed_theta
from idealtheta.theta.ye.polynomials import YePolynomial

_HALF = Fraction(1, 2)
_SUMS: dict[int, tuple[Fraction | int, Fraction | int, Fraction | int]] = {
    1: (_HALF, _HALF, _HALF),
    2: (_HALF, 0, 0),
    3: (0, 0, 0),
    4: (0, _HALF, 0),
}
"""θ_j = exp(2πi·turn)·Θ[a, b], as (a, b, turn)."""


def shifted_theta(j: int, k: int, argument: Argument, r: Fraction, s: Fraction) -> YePolynomial:
    """θ_j⁽ᵏ⁾(u + πr + πτs) in thetas at u = `argument`, where 2r and 2s are whole.

    Completing the square, ν² + 2νs = (ν + s)² − s², turns the term ν of Θ[a, b](u + πr + πτs) into the term ν + s of
    Θ[a + s, b + r](u), times q^(−s²)·exp(−2is(u + πb + πr)). A whole number m in b + r gives exp(2πi(a + s)m).
    """
    a, b, turn = _SUMS[j]
    a, b = a + s, b + r
    image = next(i for i, (c, d, _) in _SUMS.items() if (c, d) == (a % 1, b % 1))
    scale = root_of_unity((turn - s * b + a * floor(b) - _SUMS[image][2]) % 1)
    slope = root_of_unity(Fraction(1, 4)) * rational(-2 * s)
    total = YePolynomial.of(0)
    for n in range(k + 1 if s else 1):  # Leibniz's rule
        sign, x = signed_theta(image, k - n, argument)
        if sign:
            total += YePolynomial.of(x) * (scale * power(slope, n) * sign * comb(k, n))
    return total * YePolynomial.of(Exponential(combination((int(-2 * s), argument)), -s * s)) if s else total
