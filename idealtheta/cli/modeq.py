"""`idealtheta modeq`: the modular equation of two functions."""

import argparse
from contextlib import suppress
from itertools import permutations

from idealtheta.api.equations import modular_polynomial
from idealtheta.cli.output import add_nome_option, emit
from idealtheta.errors import IdealThetaError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("f", metavar="F", help="the modular function x")
    parser.add_argument("g", metavar="G", help="the modular function y")
    parser.add_argument("--explain", action="store_true", help="trace MultiSamba on the two functions")
    add_nome_option(parser)


def _explanation(options: argparse.Namespace) -> str:
    from idealtheta.api.modules import module_basis

    for (name, t), (other, g) in permutations([("x", options.f), ("y", options.g)]):
        with suppress(IdealThetaError):
            basis = module_basis(t, {other: g}, nome=options.nome)
            return f"MultiSamba with t = {name}, at {', '.join(basis.cusps)}\n{basis.explain()}"
    return (
        "MultiSamba gives no basis over x or over y. The equation is the first linear relation among the monomials "
        "in x and y, and the valence formula proves it."
    )


def run(options: argparse.Namespace) -> int:
    """Print the irreducible polynomial in x and y."""
    polynomial = modular_polynomial(options.f, options.g, nome=options.nome)
    record = {"explanation": _explanation(options)} if options.explain else {}
    record["polynomial"] = str(polynomial)
    emit(options, record, "\n".join(record.values()), polynomial.latex)
    return 0
