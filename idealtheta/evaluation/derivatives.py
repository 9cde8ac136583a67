"""Derivatives by Cauchy's formula.

Let f be analytic and at most M in size on the disc of radius r. The mean of f(x + hω)·ω^(−k) over the N-th roots of unity
ω, for N > k, is hᵏ times the sum of the Taylor coefficients c(k + jN)·h^(jN). So it gives c(k) up to M·r^(−k)·ρ/(1 − ρ),
where ρ = (h/r)^N.
"""

from fractions import Fraction
from math import factorial

from flint import acb, arb

from idealtheta.bounds import require
from idealtheta.evaluation.places import Evaluating, NotFiniteError
from idealtheta.families.intervals import disc, exact
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Derivative, Expr
from idealtheta.precision import working_bits

_POINTS_AN_ORDER = 6


def _peeled(node: Expr) -> tuple[Expr, str] | None:
    """The body of a derivative, and its variable."""
    if isinstance(node, Derivative):
        return node.body, node.variable.name
    return (node.args[0], "D") if is_call(node, "D") else None


def _bound(evaluate: Evaluating, body: Expr, name: str) -> tuple[arb, arb]:
    """A radius r such that the body is analytic on the disc, and a bound M there."""
    bits = 12
    while True:
        radius = arb(2) ** -bits
        try:
            nearby = evaluate.at(evaluate.place.moved(name, disc(radius)), needs_analytic=True)
            return radius, abs(nearby(body)).upper()
        except NotFiniteError:
            bits *= 2
            if bits > working_bits() // 2:
                raise


def _taylor_coefficient(evaluate: Evaluating, body: Expr, name: str, order: int) -> acb:
    radius, largest = _bound(evaluate, body, name)
    if evaluate.needs_analytic:  # only a bound is asked for
        return disc(largest / radius**order)
    count = _POINTS_AN_ORDER * order
    shrink = arb(2) ** -(working_bits() // (count + order) + 1)
    step, total = radius * shrink, acb(0)
    for j in range(count):
        root = exact(Fraction(2 * j, count)).exp_pi_i()
        total += evaluate.at(evaluate.place.moved(name, step * root))(body) / root**order
    ratio = shrink**count
    return total / (count * step**order) + disc(largest / radius**order * ratio / (1 - ratio))


def derivative_interval(evaluate: Evaluating, node: Expr) -> acb:
    """The value of `diff` or `D`. Those of one kind that follow each other are taken at once."""
    outermost = _peeled(node)
    assert outermost is not None, "a derivative"
    (body, name), order = outermost, 1
    while (inner := _peeled(body)) and inner[1] == name:
        body, order = inner[0], order + 1
    require("derivative", order, "the order of a derivative")
    value = _taylor_coefficient(evaluate, body, "tau" if name == "D" else name, order) * factorial(order)
    return value / acb(0, 2 * arb.pi()) ** order if name == "D" else value
