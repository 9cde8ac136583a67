"""`idealtheta weierstrass`: an elliptic quotient of theta functions, written in ℘ and ℘′."""

import argparse

from idealtheta.cli.output import emit
from idealtheta.language import to_latex, to_text
from idealtheta.theta.ye import weierstrass_form


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The expression."""
    parser.add_argument("expression", help="an elliptic function, such as 'theta2(z)^2/theta1(z)^2'")


def run(options: argparse.Namespace) -> int:
    """Print its form in wp(z) and wp'(z)."""
    form = weierstrass_form(options.expression)
    text = to_text(form)
    emit(options, {"form": text}, text, lambda: to_latex(form))
    return 0
