"""`idealtheta express`: a function as a polynomial in others."""

import argparse

from idealtheta.api.membership import express
from idealtheta.cli.functions import named_functions
from idealtheta.cli.output import add_nome_option, emit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("function", metavar="F")
    parser.add_argument(
        "--in", dest="generators", nargs="+", action="extend", required=True, metavar="NAME=G", help="the generators"
    )
    parser.add_argument("--explain", action="store_true", help="trace the steps")
    add_nome_option(parser)


def run(options: argparse.Namespace) -> int:
    """Print the polynomial, or why there is none. Both are answers, so the exit status is 0."""
    found = express(options.function, named_functions(options.generators), nome=options.nome)
    record = {"member": found.member, "polynomial": str(found) if found else None, "reason": found.reason}
    if options.explain:
        record["explanation"] = found.explain()
    emit(options, record, f"{record['explanation']}\n{found}" if options.explain else str(found), found.latex)
    return 0
