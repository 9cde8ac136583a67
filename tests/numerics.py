"""Arb's values, for tests that hold exact results against an independent computation."""

from fractions import Fraction

from flint import acb, fmpq

from idealtheta.families.numeric import Evaluator
from idealtheta.families.trees import free_variables
from idealtheta.fields.cyclotomic import to_acb
from idealtheta.language import read_expression
from idealtheta.precision import working_precision


def value_of(expression, nome="theta", height=Fraction(9, 10)):
    """An interval around the value at one fixed point."""
    tree = read_expression(expression)
    point = {name: Fraction(17 * ord(name[0]) ** 2 % 89 + 3, 97) for name in free_variables(tree)}
    with working_precision(200):
        return Evaluator(nome, height, point)(tree)


def vanishes(expression, nome="theta"):
    """Whether the interval is tiny and holds zero; it must be either that or away from zero."""
    value = value_of(expression, nome)
    assert value.is_finite() and value.rad() < 1e-20
    return value.contains(0)


def series_value(series, tau):
    """The sum of the known terms of a series in exp(2πiτ)."""
    return sum((to_acb(c) * (2 * tau * fmpq(e.numerator, e.denominator)).exp_pi_i() for e, c in series.terms()), acb(0))
