"""Checking that a quasi-periodic function has more zeros than a non-zero one can have."""

from fractions import Fraction
from typing import Any

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import Point
from idealtheta.bounds import require
from idealtheta.checker.reading import (
    CertificateReader,
    demand,
    fields,
    integer,
    items,
    linear_form,
    parameter,
    positive,
    records,
    text,
)
from idealtheta.families.kinds import atom
from idealtheta.families.theta_calculus import derivative, evaluated, lowered, slope_in


def _factor(monomial: Monomial, variable: str, period: Point) -> Combination:
    """What a shift by the period multiplies a term by, found by shifting it with its derivatives taken off."""
    term = Combination.constant(1)
    for a, e in monomial:
        if slope_in(a, variable):
            term = term * Combination.of(atom("theta", 0, *a.fields()[2:]), e)
        elif a.kind == "exp":
            term = term * Combination.of(a, e)
    factor = evaluated(term, variable, period) * term**-1
    demand(all(a.kind in ("q", "exp") for a in factor.atoms()), "a period does not take a factor to itself")
    return factor


def _demand_periods(p: Combination, variable: str, period: Point) -> None:
    """Each factor must return to itself, or the lowered form would not govern the derivatives."""
    for a in p.atoms():
        if slope_in(a, variable):
            _factor(frozenset({(a, 1)}), variable, period)


def _without_high_zeros(p: Combination, variable: str, point: Point, order: int) -> Combination:
    """p without the terms that have so many vanishing factors that no derivative below this order sees them."""
    zero = {a for a in p.atoms() if slope_in(a, variable) and not evaluated(Combination.of(a), variable, point)}
    return Combination({m: c for m, c in p.terms.items() if sum(e for a, e in m if a in zero) < order})


def check_zeros(reader: CertificateReader, p: Combination, record: dict[str, Any]) -> None:
    """By the argument principle, an entire p with p(x + πω₁) = c·p(x) and p(x + πω₂τ) = c′·exp(−ifx)·p(x) is zero or
    has f·ω₁/2 zeros modulo the periods."""
    variable, periods, zeros, lowered_lemma, points = fields(
        record, "variable", "periods", "zeros", "lowered", "points"
    )
    variable = text(variable)
    real, tau = map(positive, items(periods, 2))
    for monomial in p.terms:
        for a, e in monomial:
            if slope_in(a, variable) or (a.kind, a.name) == ("symbol", variable):
                demand(a.kind == "theta" and e > 0, f"a term is not an entire theta function of {variable}")
    itself = ((variable, Fraction(1)),)
    for period in (Point(itself, 0, real), Point(itself, tau, 0)):
        _demand_periods(p, variable, period)
        factors = {_factor(monomial, variable, period) for monomial in p.terms}
        demand(len(factors) == 1, "the terms do not share their quasi-periodicity")
    (monomial,) = factors.pop().terms
    count = Fraction(-dict(monomial).get(atom("exp", name=variable), 0) * real, 2)
    demand(integer(zeros) == count, f"the number of zeros is {count}, not {zeros}")
    reader.demand_zero(lowered(p, variable), lowered_lemma, "the lowered form")
    multiplicities: dict[object, int] = {}
    for form, at_tau, at_real, lemmas in records(points, "form", "tau", "real", "lemmas"):
        point = Point(linear_form(form), parameter(at_tau), parameter(at_real))
        place = point.form, point.tau % tau, point.real % real
        demand(variable not in dict(point.form) and place not in multiplicities, "the points are not distinct")
        multiplicities[place] = len(items(lemmas))
        require("derivative", len(lemmas), "the multiplicity of a zero")
        current = p
        for k, lemma in enumerate(lemmas):
            current = _without_high_zeros(derivative(current, variable) if k else p, variable, point, len(lemmas) - k)
            reader.demand_zero(evaluated(current, variable, point), lemma, f"a derivative of order {k}")
    demand(sum(multiplicities.values()) > count, f"more than {count} zeros are needed")
