"""`idealtheta guess`: an eta quotient or a periodic product for a series."""

import argparse
import json
import sys
from dataclasses import asdict

from idealtheta.cli.output import add_nome_option, emit
from idealtheta.discovery.products import guess
from idealtheta.errors import UnsupportedError
from idealtheta.language import decode


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument(
        "series",
        nargs="+",
        metavar="COEFFICIENTS",
        help="the coefficients of 1, q, q^2, ...; or a series with + O(q^n); or an expression; or - for standard input",
    )
    add_nome_option(parser)


def run(options: argparse.Namespace) -> int:
    """Print the product, and whether it is proved or a guess."""
    text = decode(sys.stdin.buffer.read()) if options.series == ["-"] else " ".join(options.series)
    try:
        found = guess(text, nome=options.nome)
    except UnsupportedError as error:
        if options.json:
            print(json.dumps({"product": None, "proved": False, "reason": str(error)}))
        raise
    emit(options, asdict(found), str(found), found.latex)
    return 0
