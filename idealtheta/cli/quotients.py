"""`idealtheta quotients`: the eta quotients that are modular forms of a level and a weight."""

import argparse

from idealtheta.api.quotients import CHARACTERS, eta_quotients
from idealtheta.cli.output import attributes, emit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("--level", required=True, type=int, metavar="N", help="forms on Gamma0(N)")
    parser.add_argument("--weight", required=True, metavar="K", help="such as 2 or 3/2")
    parser.add_argument("--cusp", action="store_true", help="only the cusp forms")
    parser.add_argument("--character", choices=CHARACTERS, default="any", help="any character, or only the trivial one")


def run(options: argparse.Namespace) -> int:
    """Print one quotient on each line, the simplest first."""
    found = eta_quotients(options.level, options.weight, options.cusp, options.character)
    emit(options, attributes(found, "count", "quotients", "characters"), str(found), found.latex)
    return 0
