"""`idealtheta modeq`: the modular equation of two functions."""

import argparse

from idealtheta.cli.output import add_nome_option, emit
from idealtheta.errors import IdealThetaError
from idealtheta.research.equations import modular_polynomial


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("f", metavar="F", help="the modular function x")
    parser.add_argument("g", metavar="G", help="the modular function y")
    parser.add_argument("--explain", action="store_true", help="run MultiSamba over the polynomials in x, and trace it")
    add_nome_option(parser)


def _explanation(options: argparse.Namespace) -> str:
    from idealtheta.research.modules import module_basis

    try:
        basis = module_basis(options.f, {"y": options.g}, nome=options.nome)
    except IdealThetaError as error:
        return (
            f"the equation is a linear relation among monomials, proved by valence; MultiSamba does not apply: {error}"
        )
    return f"MultiSamba with t = x, at {', '.join(basis.cusps)}\n{basis.explain()}"


def run(options: argparse.Namespace) -> int:
    """Print the irreducible polynomial in x and y."""
    polynomial = modular_polynomial(options.f, options.g, nome=options.nome)
    record = {"explanation": _explanation(options)} if options.explain else {}
    record["polynomial"] = str(polynomial)
    emit(options, record, "\n".join(record.values()), polynomial.latex)
    return 0
