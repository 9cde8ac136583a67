"""`idealtheta relations`: the ideal of all polynomial relations among given functions, or a level's etas."""

import argparse
import sys
from collections.abc import Mapping
from math import prod

from idealtheta.cli.functions import named_functions
from idealtheta.cli.output import add_executor_options, add_nome_option, emit
from idealtheta.errors import InvalidInputError
from idealtheta.eta.ideal import LevelIdeal, level_ideal
from idealtheta.eta.storage import without_files
from idealtheta.executors import open_executor
from idealtheta.fields.printing import monomial_latex, monomial_text, sum_of_terms
from idealtheta.groebner import Ideal, Polynomial, PolynomialRing, hilbert_series
from idealtheta.groebner.orders import NAMED_ORDERS

_INVERSE = "inv"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument(
        "functions", nargs="*", metavar="NAME=F", help="the functions to relate, the largest name first"
    )
    parser.add_argument("--order", choices=NAMED_ORDERS, help="the monomial order for NAME=F; degrevlex unless told")
    add_nome_option(parser)
    parser.add_argument("--level", type=int, metavar="N", help="relate eta(d*tau) for all d dividing N")
    parser.add_argument("--fresh", action="store_true", help="compute, and use nothing stored")
    parser.add_argument("--max-degree", type=int, metavar="D", help="only the part up to this degree")
    parser.add_argument("--laurent", action="store_true", help="allow negative exponents: relations among quotients")
    shown = parser.add_mutually_exclusive_group()
    shown.add_argument("--hilbert", action="store_true", help="print the Hilbert series of the quotient ring")
    shown.add_argument(
        "--export", choices=("singular", "macaulay2", "sage", "sympy"), help="print a script for another system"
    )
    add_executor_options(parser)


def run(options: argparse.Namespace) -> int:
    """Print the ideal of the named functions, or of a level."""
    if (options.level is None) == (not options.functions):
        raise InvalidInputError("give either functions, as in x=theta2 y=theta3 z=theta4, or --level N")
    foreign = ("max_degree", "scheduler") if options.functions else ("order", "nome")
    if stray := [name for name in foreign if getattr(options, name) is not None]:
        raise InvalidInputError(
            f"--{stray[0].replace('_', '-')} goes with {'--level' if options.functions else 'NAME=F'}"
        )
    with without_files(options.fresh):
        return _run_functions(options) if options.functions else _run_level(options)


def _run_functions(options: argparse.Namespace) -> int:
    from idealtheta.api.equations import relations

    order = options.order or "degrevlex"
    ideal = relations(named_functions(options.functions), order=order, nome=options.nome)
    heading = (
        f"Reduced {order} basis over {ideal.ring.field} in {' > '.join(ideal.variables)}; {_size(ideal)}; complete"
    )
    if not ideal.generators:
        heading = f"No relation among {', '.join(ideal.variables)}: the functions are algebraically independent"
    print_ideal(options, ideal, heading, {"order": order, "field": str(ideal.ring.field), "complete": True})
    return 0


def _size(ideal: Ideal) -> str:
    return f"{len(ideal.generators)} element{'s' * (len(ideal.generators) != 1)}"


def _run_level(options: argparse.Namespace) -> int:
    with open_executor(options.jobs, options.scheduler) as executor:
        ideal = level_ideal(options.level, fresh=options.fresh, max_degree=options.max_degree, executor=executor)
    facts = {"level": ideal.level, "complete": ideal.complete, "max_degree": ideal.max_degree}
    if options.hilbert and ideal.max_degree is not None:
        _print_hilbert_function(options, ideal, ideal.max_degree, facts)
        return 0
    extent = "complete" if ideal.complete else f"only the PART up to degree {ideal.max_degree}"
    heading = f"Level {ideal.level}: reduced degrevlex basis in {' > '.join(ideal.variables)}; {_size(ideal)}; {extent}"
    if options.export and not ideal.complete:
        print(f"idealtheta: this is {extent}", file=sys.stderr)
    print_ideal(options, ideal, heading, facts)
    return 0


def print_ideal(options: argparse.Namespace, ideal: Ideal, heading: str, facts: Mapping[str, object]) -> None:
    """Print an ideal as the options ask, under a comment line. `facts` join the JSON record."""
    generators = [_quotients(p, False) if options.laurent else str(p) for p in ideal.generators]
    record = {"variables": list(ideal.variables), "generators": generators, **facts}
    if options.hilbert:
        series = ideal.hilbert_series()
        record |= {"hilbert_series": str(series), "dimension": series.dimension, "degree": series.degree}
        text = f"Hilbert series: {series}\ndimension: {series.dimension}\ndegree: {series.degree}"
        emit(options, record, text, lambda: series._repr_latex_().strip("$"))
    elif options.export:
        comment = {"singular": "//", "macaulay2": "--"}.get(options.export, "#")
        script = f"{comment} {heading}\n" + (_with_inverse(ideal) if options.laurent else ideal).export(options.export)
        emit(options, record | {"script": script}, script.rstrip(), script.rstrip)
    else:

        def latex() -> str:
            lines = [_quotients(p, True) if options.laurent else p.latex() for p in ideal.generators]
            return "\n".join([f"% {heading}", *lines])

        emit(options, record, "\n".join([f"# {heading}", *generators]), latex)


def _print_hilbert_function(
    options: argparse.Namespace, part: LevelIdeal, degree: int, facts: Mapping[str, object]
) -> None:
    """A part of a basis fixes the series only up to its degree."""
    series = hilbert_series((p.leading_monomial for p in part.generators), len(part.variables))
    values = [series.function(d) for d in range(degree + 1)]
    record = {"variables": list(part.variables), "generators": [str(p) for p in part.generators], **facts}
    text = f"Hilbert function, only the PART up to degree {degree}: {', '.join(map(str, values))}"
    terms = [(str(value), monomial_latex("t", [d])) for d, value in enumerate(values)]
    emit(
        options,
        record | {"hilbert_function": values},
        text,
        lambda: f"{sum_of_terms(terms, latex=True)} + O(t^{{{degree + 1}}})",
    )


def _quotients(relation: Polynomial, latex: bool) -> str:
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
