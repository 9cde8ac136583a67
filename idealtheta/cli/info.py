"""`idealtheta info`: weight, character, level and the orders at the cusps."""

import argparse
from fractions import Fraction

from idealtheta.api.inspection import info
from idealtheta.cli.output import add_nome_option, attributes, emit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("function", metavar="F", help="a function of q or tau")
    add_nome_option(parser)


def _exact(x: Fraction) -> int | str:
    return int(x) if x.denominator == 1 else str(x)


def run(options: argparse.Namespace) -> int:
    """Print what kind of modular form the function is."""
    found = info(options.function, nome=options.nome)
    record = {
        "weight": _exact(found.weight),
        **attributes(found, "level", "group", "character"),
        "orders": {cusp: _exact(order) for cusp, order in found.orders.items()},
        "widths": found.widths,
        "power_of_q": _exact(found.power_of_q),
        **attributes(found, "scale", "quasimodular"),
    }
    emit(options, record, str(found), found.latex)
    return 0
