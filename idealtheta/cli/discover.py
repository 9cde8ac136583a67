"""`idealtheta discover`: find and prove all identities of one kind."""

import argparse
import re
from fractions import Fraction

from idealtheta.cli.output import EXIT_STATUS, add_nome_option, emit
from idealtheta.discovery.search import discover


def _degree(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,30}(\.\d{1,9}|/[1-9]\d{0,8})?", text):
        raise argparse.ArgumentTypeError(f"{text.strip()!r} is no degree; write it as 3 or 7/2")
    return Fraction(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("expressions", nargs="*", metavar="EXPRESSION", help="find the relations among these")
    parser.add_argument(
        "--class", dest="theta_class", choices=("I", "II", "1", "2"), help="find Ye's building-block relations"
    )
    parser.add_argument("--level", type=int, metavar="N", help="find the short eta identities of this level")
    parser.add_argument(
        "--degree",
        type=_degree,
        metavar="D",
        help="up to this degree; among expressions, linear relations unless given",
    )
    parser.add_argument("--terms", type=int, metavar="T", help="with --level: identities of at most T terms")
    add_nome_option(parser)


def run(options: argparse.Namespace) -> int:
    """Print the identities; the status is 3 if the list is not shown to be complete."""
    found = discover(
        options.expressions or None,
        theta_class=options.theta_class,
        level=options.level,
        degree=options.degree,
        terms=options.terms,
        nome=options.nome,
    )
    record = {"identities": list(found), "scope": found.scope, "complete": found.complete, "reason": found.reason}
    emit(options, record, str(found), found.latex)
    return 0 if found.complete else EXIT_STATUS["undecided"]
