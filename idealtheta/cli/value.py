"""`idealtheta value`: a modular function at an imaginary quadratic point."""

import argparse

from idealtheta.api.singular import singular_value
from idealtheta.cli.output import add_nome_option, emit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("function", metavar="F")
    parser.add_argument("--at", required=True, metavar="TAU", help="a point such as I*sqrt(58) or (1 + sqrt(-163))/2")
    add_nome_option(parser)


def run(options: argparse.Namespace) -> int:
    """Print the minimal polynomial, the root that is meant, and radicals if they are found."""
    value = singular_value(options.function, options.at, nome=options.nome)
    record = {
        "minimal_polynomial": str(value.minimal_polynomial),
        "decimal": value.decimal,
        "interval": value.isolating_text,
        "radicals": value.radicals,
    }
    emit(options, record, str(value), value.latex)
    return 0
