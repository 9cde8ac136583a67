"""`idealtheta express`: a function as a polynomial in others, or as divisor sums plus a cusp form."""

import argparse
from typing import Protocol

from idealtheta.api.membership import express
from idealtheta.cli.assignments import named_functions
from idealtheta.cli.output import add_nome_option, attributes, emit


class _Answer(Protocol):
    def explain(self) -> str: ...

    def latex(self) -> str: ...


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("function", metavar="F")
    way = parser.add_mutually_exclusive_group(required=True)
    way.add_argument("--in", dest="generators", nargs="+", action="extend", metavar="NAME=G", help="the generators")
    way.add_argument("--as", dest="shape", choices=("eisenstein",), help="write divisor sums plus a cusp form")
    parser.add_argument("--explain", action="store_true", help="trace the steps")
    add_nome_option(parser)


def run(options: argparse.Namespace) -> int:
    """Print the divisor sums, the polynomial, or why there is none. All are answers, so the exit status is 0."""
    if options.shape:
        from idealtheta.api.eisenstein import eisenstein_form

        found = eisenstein_form(options.function, nome=options.nome)
        _show(options, found, attributes(found, "identity", "eisenstein", "cusp", "coefficient", "power", "first"))
    else:
        answer = express(options.function, named_functions(options.generators), nome=options.nome)
        polynomial = str(answer) if answer else None
        _show(options, answer, {"member": answer.member, "polynomial": polynomial, "reason": answer.reason})
    return 0


def _show(options: argparse.Namespace, found: _Answer, record: dict[str, object]) -> None:
    if options.explain:
        record["explanation"] = found.explain()
    emit(options, record, f"{record['explanation']}\n{found}" if options.explain else str(found), found.latex)
