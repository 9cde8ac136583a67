"""`idealtheta reduce`: the normal form of an expression, with the cofactors."""

import argparse

from idealtheta.api.reduction import normal_form
from idealtheta.cli.output import add_nome_option, attributes, emit
from idealtheta.language import read_expression, to_latex


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("expression", metavar="EXPRESSION", help="an expression, or an equation for lhs - rhs")
    parser.add_argument("--level", type=int, metavar="N", help="divide by the basis of the eta ideal of this level")
    add_nome_option(parser)


def run(options: argparse.Namespace) -> int:
    """Print the normal form, then each generator with its cofactor, and then the ring."""
    result = normal_form(options.expression, level=options.level, nome=options.nome)
    pairs = list(zip(result.generators, result.cofactors, strict=True))
    record = attributes(result, "normal_form", "generators", "cofactors", "ring") | {"caveat": result.caveat or None}
    where = f"in {result.ring}; {result.caveat}" if result.caveat else f"in {result.ring}"
    multiples = [f"# + ({cofactor}) * ({generator})" for generator, cofactor in pairs]
    lines = [result.normal_form, *multiples, f"# {where}"]

    def latex() -> str:
        summands = [f"({cofactor})*({generator})" for generator, cofactor in pairs]
        total = "\n+ ".join(to_latex(read_expression(text)) for text in (result.normal_form, *summands))
        return f"{total}\n% {where}"

    emit(options, record, "\n".join(lines), latex)
    return 0
