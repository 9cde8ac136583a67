"""`idealtheta transform`: the law of a function under a matrix."""

import argparse

from idealtheta.api.transformations import transform
from idealtheta.cli.output import add_nome_option, emit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("function", metavar="F", help="a function of tau or q, and of free variables")
    parser.add_argument("--by", required=True, metavar="MATRIX", help="a,b,c,d or S or T or (a*tau + b)/(c*tau + d)")
    parser.add_argument("--explain", action="store_true", help="print the proof")
    add_nome_option(parser)


def run(options: argparse.Namespace) -> int:
    """Print the law."""
    law = transform(options.function, options.by, nome=options.nome)
    record: dict[str, object] = {"identity": law.identity, "matrix": list(map(str, law.matrix)), "verdict": "proved"}
    if not options.explain:
        emit(options, record, f"{law.identity}  # proved", law.latex)
        return 0
    record["explanation"] = text = law.verdict.explain()
    emit(options, record, text, lambda: law.verdict.explain("latex"))
    return 0
