"""Geometric series with polynomial weights, as rational functions."""

from fractions import Fraction

from flint import fmpq, fmpq_poly

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination, Quotient, times
from idealtheta.atoms.points import UNIT, QPower
from idealtheta.families.elementary import q_power
from idealtheta.families.polynomials import IndexPolynomial, variables_of
from idealtheta.families.summation.terms import UnknownSumError
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import inverse

_LONGEST_DIVISION = 200


def in_one_index(weight: IndexPolynomial) -> fmpq_poly:
    """A polynomial in at most one of the indices, whichever that is."""
    assert len(variables_of(weight)) <= 1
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


def _divided(p: Combination, binomial: Combination) -> Combination | None:
    """p/binomial, if that is a Laurent polynomial. Division takes the terms by rising powers of the binomial's ratio."""
    (low, c), (high, _) = binomial.sorted_terms()
    atom, slope = min(times(high, low, -1), key=lambda pair: pair[0].sort_key())

    def height(monomial: Monomial) -> Fraction:
        return Fraction(dict(monomial).get(atom, 0), slope)

    quotient: list[Combination] = []
    top = max(map(height, p.terms))
    while p and len(quotient) < _LONGEST_DIVISION:
        lowest = min(map(height, p.terms))
        if lowest + 1 > top:
            return None
        layer = Combination({monomial: x for monomial, x in p.terms.items() if height(monomial) == lowest})
        quotient.append(layer.scaled(inverse(c), low, -1))
        p -= quotient[-1] * binomial
    return None if p else Combination.sum(quotient)


def in_lower_terms(value: Quotient) -> Quotient:
    """The same without those binomials of its denominator that divide its numerator, as far as that is quickly seen."""
    numerator, factors = value.numerator, dict(value.factors)
    if not numerator:
        return Quotient(numerator)
    for binomial in (factor for factor in value.factors if len(factor.terms) == 2):
        while factors[binomial] and len(numerator.terms) < _LONGEST_DIVISION:
            if not (found := _divided(numerator, binomial)):
                break
            numerator = found
            factors[binomial] -= 1
    return Quotient(numerator, {factor: e for factor, e in factors.items() if e})
