"""Printing an ideal: its basis, its Hilbert series, or a script for another system."""

import argparse
from collections.abc import Mapping
from math import prod

from idealtheta.cli.output import emit
from idealtheta.fields.printing import monomial_latex, monomial_text, sum_of_terms
from idealtheta.groebner import Ideal, Polynomial, PolynomialRing, hilbert_series

_INVERSE = "inv"


def print_ideal(options: argparse.Namespace, ideal: Ideal, heading: str, facts: Mapping[str, object]) -> None:
    """Print an ideal as the options ask, under a comment line. `facts` join the JSON record."""
    generators = [_quotients(p, latex=False) if options.laurent else str(p) for p in ideal.generators]
    record = {"variables": list(ideal.variables), "generators": generators, **facts}
    if options.hilbert:
        series = ideal.hilbert_series()
        record |= {"hilbert_series": str(series), "dimension": series.dimension, "degree": series.degree}
        text = f"Hilbert series: {series}\ndimension: {series.dimension}\ndegree: {series.degree}"
        emit(options, record, text, lambda: series._repr_latex_().strip("$"))
    elif options.export:
        comment = {"singular": "//", "macaulay2": "--"}.get(options.export, "#")
        script = f"{comment} {heading}\n" + (_with_inverse(ideal) if options.laurent else ideal).export(options.export)
        emit(options, record | {"script": script}, script.rstrip())
    else:

        def latex() -> str:
            lines = [_quotients(p, latex=True) if options.laurent else p.latex() for p in ideal.generators]
            return "\n".join([f"% {heading}", *lines])

        emit(options, record, "\n".join([f"# {heading}", *generators]), latex)


def print_hilbert_function(options: argparse.Namespace, part: Ideal, degree: int, facts: Mapping[str, object]) -> None:
    """A part of a basis fixes the series only up to its degree."""
    series = hilbert_series((p.leading_monomial for p in part.generators), len(part.variables))
    values = [series.function(d) for d in range(degree + 1)]
    record = {"variables": list(part.variables), "generators": [str(p) for p in part.generators], **facts}
    text = f"Hilbert function, only the PART up to degree {degree}: {', '.join(map(str, values))}"
    terms = [(str(value), monomial_latex("t", [d])) for d, value in enumerate(values)]
    latex = f"{sum_of_terms(terms, latex=True)} + O(t^{{{degree + 1}}})"
    emit(options, record | {"hilbert_function": values}, text, lambda: latex)


def _quotients(relation: Polynomial, *, latex: bool) -> str:
    """A relation divided by its leading monomial. At level N, each term is then a modular function on Γ₀(N)."""
    names, leading = relation.ring.names, relation.leading_monomial
    terms = []
    for monomial, coefficient in relation.terms():
        exponents = [e - lead for e, lead in zip(monomial, leading, strict=True)]
        if latex:
            terms.append((relation.ring.field.latex(coefficient), monomial_latex(names, exponents)))
            continue
        above, below = (monomial_text(names, [max(sign * e, 0) for e in exponents]) for sign in (1, -1))
        below = f"({below})" if "*" in below else below
        terms.append((str(coefficient), f"{above or 1}/{below}" if below else above))
    return sum_of_terms(terms, latex=latex)


def _with_inverse(ideal: Ideal) -> Ideal:
    """The Laurent ideal as other systems take it: one more variable is the inverse of the product of the others."""
    name = _INVERSE
    while name in ideal.variables:
        name += _INVERSE
    ring = PolynomialRing([*ideal.variables, name], ideal.ring.field)
    return Ideal(ring, [*ideal.generators, prod(ring.gens) - 1])
