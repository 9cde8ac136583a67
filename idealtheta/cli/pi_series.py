"""`idealtheta pi-series`: a proved series for 1/π."""

import argparse

from idealtheta.api.pi import pi_series
from idealtheta.cli.output import attributes, emit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("--level", required=True, type=int, metavar="N", help="1, 2, 3 or 4")
    parser.add_argument("--at", required=True, metavar="TAU", help="a point such as I*sqrt(58)/2 or (1 + sqrt(-163))/2")


def run(options: argparse.Namespace) -> int:
    """Print the series as one line that `prove` reads."""
    series = pi_series(options.level, options.at)
    emit(options, attributes(series, "identity", "digits_per_term", "tau"), str(series), series.latex)
    return 0
