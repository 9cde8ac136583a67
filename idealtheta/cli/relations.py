"""`idealtheta relations`: the ideal of all polynomial relations among given functions, or a level's etas."""

import argparse
import sys
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from idealtheta.bounds import checked_level
from idealtheta.cli.assignments import named_functions
from idealtheta.cli.ideals import print_hilbert_function, print_ideal
from idealtheta.cli.output import EXIT_STATUS, add_executor_options, add_nome_option, interruptible
from idealtheta.errors import InvalidInputError
from idealtheta.eta.ideal import LevelIdeal, level_ideal
from idealtheta.eta.storage import without_files
from idealtheta.executors import open_executor
from idealtheta.fields.integers import divisors
from idealtheta.groebner.orders import NAMED_ORDERS

if TYPE_CHECKING:
    from idealtheta.api.relation_ideals import RelationIdeal
    from idealtheta.curves.findings import Elements, Findings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument(
        "functions", nargs="*", metavar="NAME=F", help="the functions to relate, the largest name first"
    )
    parser.add_argument("--order", choices=NAMED_ORDERS, help="the monomial order for NAME=F; degrevlex unless told")
    add_nome_option(parser)
    parser.add_argument("--level", type=int, metavar="N", help="relate eta(d*tau) for all d dividing N")
    parser.add_argument("--fresh", action="store_true", help="compute, and use nothing stored")
    parser.add_argument("--max-degree", type=int, metavar="D", help="only the elements up to this degree")
    parser.add_argument("--laurent", action="store_true", help="allow negative exponents: relations among quotients")
    shown = parser.add_mutually_exclusive_group()
    shown.add_argument("--hilbert", action="store_true", help="print the Hilbert series of the quotient ring")
    shown.add_argument(
        "--export", choices=("singular", "macaulay2", "sage", "sympy"), help="print a script for another system"
    )
    add_executor_options(parser)
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="then print the relations proved so far")


def run(options: argparse.Namespace) -> int:
    """Print the ideal of the named functions, or of a level."""
    if (options.level is None) == (not options.functions):
        raise InvalidInputError("give either functions, as in x=theta2 y=theta3 z=theta4, or --level N")
    foreign = ("scheduler",) if options.functions else ("order", "nome")
    if stray := [name for name in foreign if getattr(options, name) is not None]:
        raise InvalidInputError(f"--{stray[0]} goes with {'--level' if options.functions else 'NAME=F'}")
    return _run_functions(options) if options.functions else _run_level(options)


def _run_functions(options: argparse.Namespace) -> int:
    from idealtheta.api.equations import search_relations

    functions, order = named_functions(options.functions), options.order or "degrevlex"
    with interruptible():
        ideal, _ = search_relations(functions, order, options.nome, options.max_degree, options.timeout, options.fresh)
    ring = ideal.ring
    heading = f"Reduced {ring.order} basis over {ring.field} in {' > '.join(ideal.variables)}"
    heading += f"; {_size_and_extent(ideal, ideal.stopped)}"
    if ideal.complete and not ideal.generators:
        heading = f"No relation among {', '.join(ideal.variables)}: the functions are algebraically independent"
    return _print_result(options, ideal, ideal.stopped, heading, {"order": ring.order, "field": str(ring.field)})


def _size_and_extent(ideal: "LevelIdeal | RelationIdeal", stopped: str | None) -> str:
    count = len(ideal.generators)
    return f"{count} element{'s' * (count != 1)}; {_extent(ideal, stopped)}"


def _extent(ideal: "LevelIdeal | RelationIdeal", stopped: str | None) -> str:
    if stopped:
        return f"INCOMPLETE: each is proved, and none up to degree {ideal.max_degree} is missing"
    return "complete" if ideal.complete else f"only the PART up to degree {ideal.max_degree}"


def _level_basis(options: argparse.Namespace, names: Sequence[str], findings: "Findings") -> "Elements":
    from idealtheta.curves.levels import level_basis

    with without_files(options.fresh), open_executor(options.jobs, options.scheduler) as executor:
        return level_basis(options.level, names, options.max_degree, findings, executor)


def _level_in_time(options: argparse.Namespace) -> "RelationIdeal":
    from idealtheta.api.searches import run_search

    names = [f"eta{delta}" for delta in divisors(checked_level(options.level))]
    work = partial(_level_basis, options, names)
    with interruptible():
        return run_search(work, names, "degrevlex", options.max_degree, options.timeout).ideal


def _run_level(options: argparse.Namespace) -> int:
    ideal: LevelIdeal | RelationIdeal
    if options.timeout is None:
        with open_executor(options.jobs, options.scheduler) as executor:
            ideal = level_ideal(options.level, fresh=options.fresh, max_degree=options.max_degree, executor=executor)
        stopped = None
    else:
        ideal = _level_in_time(options)
        stopped = ideal.stopped
    heading = f"Level {options.level}: reduced degrevlex basis in {' > '.join(ideal.variables)}"
    heading += f"; {_size_and_extent(ideal, stopped)}"
    return _print_result(options, ideal, stopped, heading, {"level": options.level})


def _print_result(
    options: argparse.Namespace,
    ideal: "LevelIdeal | RelationIdeal",
    stopped: str | None,
    heading: str,
    facts: Mapping[str, object],
) -> int:
    """Print the whole ideal or a part, and return the exit status: a search that was stopped is undecided."""
    zeros = [p for p in ideal.generators if len(list(p.terms())) == 1]
    if options.laurent and zeros:
        raise InvalidInputError(f"--laurent inverts every function, but {zeros[0]} is the zero function")
    facts = {**facts, "complete": ideal.complete, "max_degree": ideal.max_degree, "stopped": stopped}
    if stopped:
        start = "\n" if sys.stderr.isatty() else ""  # below the last line of progress
        print(f"{start}idealtheta: {stopped}; the relations are incomplete", file=sys.stderr)
    elif options.export and not ideal.complete:
        print(f"idealtheta: this is {_extent(ideal, stopped)}", file=sys.stderr)
    if options.hilbert and ideal.max_degree is not None:
        print_hilbert_function(options, ideal, ideal.max_degree, facts)
    else:
        print_ideal(options, ideal, heading, facts)
    return EXIT_STATUS["undecided"] if stopped else 0
