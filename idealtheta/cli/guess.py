"""`idealtheta guess`: an eta quotient or a periodic product for a series."""

import argparse
import json
import os
from dataclasses import asdict

from idealtheta.cli.inputs import read_input
from idealtheta.cli.output import add_nome_option, emit
from idealtheta.discovery.products import guess
from idealtheta.errors import InvalidInputError, UnsupportedError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument(
        "series",
        nargs="+",
        metavar="COEFFICIENTS",
        help="the coefficients of 1, q, q^2, ...; pairs n, a(n); a series with + O(q^n); an expression; "
        "or a file of one of these, such as an OEIS b-file, with - for standard input",
    )
    parser.add_argument("--encoding", metavar="NAME", help="the encoding of the file, such as cp1253")
    add_nome_option(parser)


def _text_of(words: list[str], encoding: str | None) -> str:
    """Several words are the numbers of a list or the pieces of a formula."""
    if len(words) == 1:
        return read_input(words[0], "({})", encoding).text
    if all(os.path.isfile(word) and not word.isdecimal() for word in words):
        raise InvalidInputError("guess takes one file at a time")
    return " ".join(words)


def run(options: argparse.Namespace) -> int:
    """Print the product, and whether it is proved or a guess."""
    text = _text_of(options.series, options.encoding)
    try:
        found = guess(text, nome=options.nome)
    except UnsupportedError as error:
        if options.json:
            print(json.dumps({"product": None, "proved": False, "reason": str(error)}))
        raise
    emit(options, asdict(found), str(found), found.latex)
    return 0
