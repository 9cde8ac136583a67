"""Sums of weight(n)·xⁿ times the coefficients of a known series, such as p(5n + 4) or τ(n)."""

from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.expansion import expand_quotient, has_series
from idealtheta.atoms.points import QPower
from idealtheta.errors import InvalidInputError
from idealtheta.families.derivatives import in_q
from idealtheta.families.elementary import q_power
from idealtheta.families.sifts import sift
from idealtheta.families.substitutions import at_power_of_q
from idealtheta.families.summation.divisor_sums import progression_of
from idealtheta.families.summation.factors import CoefficientFactor
from idealtheta.families.summation.geometric import in_one_index
from idealtheta.families.summation.terms import FactoredTerm, UnknownSumError, require_terms
from idealtheta.families.value import Value
from idealtheta.series.qseries import Exponent


def _checked(series: Value, modulus: int, residue: int) -> Value:
    """A dissection of a series that is seen to have whole powers of q, and to divide by no sum."""
    if series.quotient.factors or not has_series(series.quotient.atoms()):
        raise UnknownSumError
    try:
        part = sift(series, modulus, residue)
    except InvalidInputError:
        raise UnknownSumError from None
    if part.doubtful_sifts:
        raise UnknownSumError
    return part if modulus > 1 else series


def coefficient_value(factor: CoefficientFactor, argument: Exponent) -> Value:
    """One coefficient."""
    series = _checked(factor.series, 1, 0)
    return Value.of(expand_quotient(series.quotient, argument + 1).coefficient(argument))


def generating_sum(term: FactoredTerm, factor: CoefficientFactor) -> Value:
    """The sum over n ≥ 0 of a term in the index 0, whose power is linear and has a constant turn, times the factor."""
    (step, start), x = progression_of(factor.argument), term.power.part(0)
    if x.form or x.exponent <= 0:
        raise UnknownSumError
    require_terms(abs(start // step))
    series = _checked(factor.series, step, start % step) * q_power(QPower(-(start // step)))
    before = [q_power(QPower(n)) * c for n, c in expand_quotient(series.quotient, 0).terms()]
    derivative: Quotient = (series - Value.sum(before)).quotient
    values = []
    for k, c in enumerate(in_one_index(term.weight).coeffs()):
        derivative = in_q(derivative) if k else derivative
        values.append(Value(derivative) * c)
    return at_power_of_q(Value.sum(values).quotient, x) * term.first()
