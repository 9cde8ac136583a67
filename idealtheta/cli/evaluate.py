"""`idealtheta evaluate`: the numerical value of an expression, with a proved error bound."""

import argparse

from idealtheta.api.evaluation import evaluate
from idealtheta.cli.assignments import named_values
from idealtheta.cli.output import add_nome_option, attributes, emit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("function", metavar="F")
    parser.add_argument(
        "--at", nargs="+", action="extend", default=[], metavar="NAME=VALUE", help="a number for tau, q or a variable"
    )
    parser.add_argument("--digits", type=int, default=30, metavar="N", help="significant digits (default: 30)")
    add_nome_option(parser)


def run(options: argparse.Namespace) -> int:
    """Print the value and its radius."""
    found = evaluate(options.function, named_values(options.at), options.digits, nome=options.nome)
    emit(options, attributes(found, "value", "radius", "real", "imag"), str(found), found.latex)
    return 0
