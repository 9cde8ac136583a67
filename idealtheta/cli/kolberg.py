"""`idealtheta kolberg`: find and prove a Ramanujan–Kolberg identity."""

import argparse

from idealtheta.api.kolberg import kolberg
from idealtheta.cli.output import EXIT_STATUS, add_nome_option, attributes, emit
from idealtheta.ramanujan_kolberg.names import NAMES

_STATUS = {"found": EXIT_STATUS["proved"], "none": EXIT_STATUS["disproved"], "gave up": EXIT_STATUS["undecided"]}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The generating function, the progression, and the choices that override the search."""
    parser.add_argument("function", metavar="F", help=f"the sum of a(n)*q^n: a formula, or one of {', '.join(NAMES)}")
    parser.add_argument("m", metavar="M", type=int, help="the identity is for the coefficients a(M*n + T)")
    parser.add_argument("t", metavar="T", type=int)
    parser.add_argument("--single", action="store_true", help="this residue alone, not the product over its orbit")
    parser.add_argument("--witness", action="store_true", help="print cofactor*(left side) as a polynomial in a basis")
    parser.add_argument("--level", type=int, metavar="N", help="look at this level only")
    parser.add_argument("--cofactor", metavar="QUOTIENT", help="multiply the left side by this eta quotient")
    parser.add_argument("--basis", nargs="+", metavar="FUNCTION", help="use this t, and this module basis over Q[t]")
    add_nome_option(parser)


def run(options: argparse.Namespace) -> int:
    """Print the identity, and then comments, so that the whole output is input for `prove`."""
    found = kolberg(
        options.function,
        options.m,
        options.t,
        level=options.level,
        cofactor=options.cofactor,
        basis=options.basis,
        single=options.single,
        nome=options.nome,
    )
    record = attributes(found, "identity", "level", "orbit", "residues", "status", "reason", "cofactor", "pole_order")
    if not found:
        emit(options, record, found.reason, lambda: f"% {found}")
        return _STATUS[found.status]
    notes = f"# {found.reason}"
    if len(found.orbit) > 1:
        notes += f"; the orbit of {options.t} is {{{', '.join(map(str, found.orbit))}}}"
    if options.witness or options.basis:
        record["witness"] = text = found.witness()
        emit(options, record, f"{text}\n{notes}", lambda: found.witness("latex"))
    else:
        emit(options, record, f"{found}\n{notes}", lambda: rf"\[ {found.latex()} \]")
    return _STATUS["found"]
