"""What it takes for a series in a modular function to have a given closed form: its differential equation."""

from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly

from idealtheta.errors import UnsupportedError
from idealtheta.families.hypergeometric.calculus import derived, nonzero_total, over, rate, times
from idealtheta.families.hypergeometric.expansions import past, series_in
from idealtheta.families.hypergeometric.series import HypergeometricSeries, Occurrence, gauss
from idealtheta.families.trees import unit_of
from idealtheta.fields.cyclotomic import fraction, rational
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Nome, Num

Equation = tuple[Expr, Expr]
_HIGHEST_DEGREE = 5


class Evaluated(NamedTuple):
    """The value of an occurrence, provided that the equations hold."""

    value: Expr
    equations: tuple[Equation, ...]


class _Signature(NamedTuple):
    """For F = ₂F₁(a, 1 − a; 1; x): F(1 − x) = −F(x)·log(x/first + …)·sin(πa)/π, and 2·sin(πa) = √level."""

    first: int
    level: int


_SIGNATURES = {
    gauss(Fraction(1, r), 1 - Fraction(1, r)): _Signature(first, level)
    for r, first, level in ((2, 16, 4), (3, 27, 3), (4, 64, 2), (6, 432, 1))
}


def _operator(roots: list[Fraction], ratios: list[Expr]) -> Expr:
    """∏ (θ + root) applied to G, over G. The ratios are θᵏG/G."""
    p = fmpq_poly([1])
    for root in roots:
        p *= fmpq_poly([rational(root), 1])
    return nonzero_total([times(build.number(fraction(c)), r) for c, r in zip(p.coeffs(), ratios, strict=True)])


def differential_equation(series: HypergeometricSeries, x: Expr, closed_form: Expr) -> Equation:
    """∏ (θ + b − 1)G = x·∏ (θ + a)G, divided by G. Here θ = D/L with L = Dx/x."""
    slope = rate(x)
    first = over(rate(closed_form), slope)
    ratios = [build.ONE, first]
    while len(ratios) <= len(series.upper):
        ratios.append(nonzero_total([over(derived(ratios[-1]), slope), times(first, ratios[-1])]))
    return _operator([b - 1 for b in series.lower], ratios), times(x, _operator(list(series.upper), ratios))


def _require_same_start(series: HypergeometricSeries, x: Expr, closed_form: Expr, nome: Nome) -> None:
    """A solution other than 0 starts with some x^(1 − b), perhaps times logarithms. So one that is smaller is 0."""
    exponent = past(x, nome, 0).valuation * (1 - min(series.lower))
    difference = past(closed_form, nome, exponent) - series_in(series, past(x, nome, exponent))
    if not (difference.is_zero() or difference.valuation > exponent):
        raise UnsupportedError("a hypergeometric series and its closed form start with different terms")


def small_argument(found: Occurrence, nome: Nome) -> Expr:
    """The argument x if it tends to 0 with q, or else 1 − x if that does and the series has a law for it."""
    x = found.argument
    if past(x, nome, 0).valuation > 0:
        return x
    rest = build.minus(build.ONE, x)
    if found.series in _SIGNATURES and not found.is_sum and past(rest, nome, 0).valuation > 0:
        return rest
    raise UnsupportedError("the argument of a hypergeometric series does not tend to 0 with q")


def _complement(series: HypergeometricSeries, x: Expr, closed_form: Expr, nome: Nome) -> Evaluated:
    """F(1 − x), from F(x). The logarithm in `_Signature` has the derivative Dx/(x(1 − x)F²), by the Wronskian."""
    first, level = _SIGNATURES[series]
    start = past(x, nome, 0)
    if start.leading_coefficient() != first:
        raise UnsupportedError(f"a hypergeometric series at 1 - x is evaluated only if x starts with {first}*q^r")
    order = build.number(Fraction(start.valuation, unit_of(nome)))
    wronskian = rate(x), build.product(order, build.minus(build.ONE, x), build.power(closed_form, Num(2)))
    root = Call("sqrt", (Num(level),))
    value = build.product(build.MINUS_ONE, order, root, build.IMAGINARY, build.TAU, closed_form)
    return Evaluated(value, (wronskian,))


def by_equation(found: Occurrence, closed_form: Expr, nome: Nome) -> Evaluated:
    """The value for small q > 0, given a closed form of the series at its `small_argument`."""
    if found.series.inner:
        raise UnsupportedError("a series with an inner sum is evaluated only at a number")
    if len(found.weights) > _HIGHEST_DEGREE + 1:
        raise UnsupportedError(f"the polynomial in a summand has a degree above {_HIGHEST_DEGREE}")
    x = small_argument(found, nome)
    _require_same_start(found.series, x, closed_form, nome)
    equation = differential_equation(found.series, x, closed_form)
    value, further = (closed_form, ()) if x is found.argument else _complement(found.series, x, closed_form, nome)
    derivatives = [value]
    while len(derivatives) < len(found.weights):
        derivatives.append(over(derived(derivatives[-1]), rate(found.argument)))
    return Evaluated(found.value(derivatives), (equation, *further))
