"""Geometric series with polynomial weights, as rational functions."""

from flint import fmpq, fmpq_poly

from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.points import UNIT, QPower
from idealtheta.families.elementary import q_power
from idealtheta.families.summation.terms import Polynomial, UnknownSumError, indices_in
from idealtheta.families.value import Value


def in_one_index(weight: Polynomial) -> fmpq_poly:
    """A polynomial in at most one of the indices, whichever that is."""
    assert len(indices_in(weight)) <= 1
    coefficients = [fmpq(0)] * (int(weight.total_degree()) + 1)
    for monomial, c in weight.terms():
        coefficients[sum(monomial)] = c
    return fmpq_poly(coefficients)


def over_one_minus(x: QPower, power: int = 1) -> Value:
    """1/(1 − x)^power. Both x and 1/x give the same denominator."""
    if x == UNIT:
        raise UnknownSumError
    if (x.exponent, x.form) < (0, x.power(-1).form):
        return over_one_minus(x.power(-1), power) * q_power(x.negated().power(-power))
    return Value(Quotient((1 - q_power(x)).quotient.numerator) ** -power)


def geometric(weight: fmpq_poly, x: QPower) -> Value:
    """Σ weight(n)·xⁿ over n ≥ 0, continued to all x ≠ 1. The k-th difference of the weight has x^k/(1 − x)^(k+1)."""
    terms = []
    for k in range(weight.degree() + 1):
        terms.append(over_one_minus(x, k + 1) * q_power(x.power(k)) * weight[0])
        weight = weight(fmpq_poly([1, 1])) - weight
    return Value.sum(terms)


def regularised(weight: fmpq_poly, x: QPower) -> Value:
    """The constant term in t of `geometric` at x·exp(t). That is `geometric` itself unless x is 1."""
    if x != UNIT:
        return geometric(weight, x)
    bernoulli = (fmpq_poly.bernoulli_poly(k + 1)[0] * c / (k + 1) for k, c in enumerate(weight.coeffs()))
    return Value.of(-sum(bernoulli, fmpq(0)))
