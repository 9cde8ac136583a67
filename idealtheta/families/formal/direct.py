"""The expander as a plain function. It recognises no sum, and so can check the code that does."""

from idealtheta.families.formal.expansions import Expansion
from idealtheta.families.translate import known_value
from idealtheta.language.tree import Expr, Nome
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent


def direct_series(tree: Expr, precision: Exponent, nome: Nome = "eta") -> QSeries:
    """The series of an expression in q alone up to O(q^precision), with each sum and product taken term by term.

    Raises `InvalidInputError` for a pole or a divergent sum, and `UnsupportedError` where convergence is not proved.
    """
    return Expansion(tree, nome, known_value).series(precision)
