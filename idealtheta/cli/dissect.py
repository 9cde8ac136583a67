"""`idealtheta dissect`: the whole m-dissection of a series, proved."""

import argparse

from idealtheta.api.dissection import dissect
from idealtheta.cli.output import EXIT_STATUS, add_nome_option, attributes, emit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The series, and the moduli of its exponents and of its coefficients."""
    parser.add_argument("function", metavar="F", help="a series in whole powers of q, or a name such as partitions")
    parser.add_argument("m", metavar="M", type=int, help="split the exponents by their residues modulo M")
    parser.add_argument("--mod", type=int, metavar="U", help="give each part modulo U")
    add_nome_option(parser)


def run(options: argparse.Namespace) -> int:
    """Print a line for each part and one for their sum, so that the whole output is input for `prove`."""
    found = dissect(options.function, options.m, modulus=options.mod, nome=options.nome)
    emit(options, attributes(found, "parts", "identity", "reasons"), str(found), found.latex)
    return EXIT_STATUS["proved" if found else "undecided"]
