"""The q-series of a tree that holds hypergeometric series and roots."""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from math import ceil
from operator import mul

from flint import fmpq

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import expand_quotient, has_series
from idealtheta.atoms.roots import fractional_power
from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.closed_forms import written_out
from idealtheta.families.hypergeometric.calculus import holds_root
from idealtheta.families.hypergeometric.occurrences import occurrence, occurrences
from idealtheta.families.hypergeometric.series import HypergeometricSeries, Occurrence
from idealtheta.families.translate import Translator
from idealtheta.families.trees import as_power
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.language import build
from idealtheta.language.tree import Add, Expr, Mul, Nome
from idealtheta.series import QSeries
from idealtheta.series.composition import binomial_coefficients, power_series_at
from idealtheta.series.qseries import Exponent

_MOST_SPAN = 256


def _composed(coefficients: Iterable[Number], x: QSeries) -> QSeries:
    """Σ cₙxⁿ, as far as x is known."""
    if x.precision <= 0 or (not x.is_zero() and x.valuation <= 0):
        raise UnsupportedError("the argument of a hypergeometric series does not tend to 0 with q")
    length = 1 if x.is_zero() else ceil(x.precision / x.valuation)
    width = 1 if x.is_zero() else max(length, ceil(x.precision / x.step))
    require("series_length", length * width, "the work for a hypergeometric series in q")
    return power_series_at(coefficients, x)


def series_in(series: HypergeometricSeries, x: QSeries, order: int = 0) -> QSeries:
    """θ^order of a series, at x."""
    return _composed((rational(c) * n**order for n, c in enumerate(series.coefficients())), x)


def _power(base: QSeries, e: Fraction) -> QSeries:
    if e.denominator == 1 and (e > 0 or not base.is_zero()):
        return base ** int(e)
    if base.is_zero() or not isinstance(c := base.leading_coefficient(), int | fmpq) or c < 0:
        raise UnsupportedError("a radicand or a divisor is not shown to start with a positive number")
    (root,) = fractional_power(Quotient(Combination.constant(c)), e).terms.values()
    rest = base.shifted(-base.valuation) / c - 1
    return (_composed(binomial_coefficients(rational(e)), rest) * root).shifted(base.valuation * e)


def expanded(node: Expr, nome: Nome, span: Exponent) -> QSeries:
    """The series, with the functions in it taken up to q^span. Its own precision says how far that reaches."""
    if found := occurrence(node):
        return _of_occurrence(found, nome, span)
    if holds_root(node) or occurrences(node):
        if isinstance(node, Add):
            return QSeries.sum(expanded(term, nome, span) for term in node.terms)
        if isinstance(node, Mul):
            special = [factor for factor in node.factors if holds_root(factor) or occurrences(factor)]
            plain = build.product(*(factor for factor in node.factors if factor not in special))
            return reduce(mul, (expanded(factor, nome, span) for factor in (plain, *special)))
        if power := as_power(node):
            return _power(expanded(power[0], nome, span), power[1])
    value = Translator(nome)(written_out(node))
    if not has_series(value.atoms()):
        raise UnsupportedError("a hypergeometric series is evaluated only in a number or in a function of q alone")
    return expand_quotient(value, span)


def _of_occurrence(found: Occurrence, nome: Nome, span: Exponent) -> QSeries:
    x = expanded(found.argument, nome, span)
    terms = [expanded(weight, nome, span) * series_in(found.series, x, k) for k, weight in enumerate(found.weights)]
    return QSeries.sum([*terms, expanded(found.offset, nome, span)])


def past(node: Expr, nome: Nome, exponent: Exponent) -> QSeries:
    """The series, far enough to hold q^exponent and to show a term."""
    span = 4
    while span <= _MOST_SPAN:
        series = expanded(node, nome, span)
        if series.precision > exponent and not series.is_zero():
            return series
        span *= 4
    raise UnsupportedError("the first terms of a hypergeometric series are not found")
