"""What the results of the public functions share."""

import re
from typing import Any, ClassVar

from idealtheta.language import read_expression, read_statement, to_latex
from idealtheta.language.formulas import Formula


class Typeset:
    """A result that a notebook shows as mathematics."""

    __slots__ = ()
    _math_style: ClassVar[str] = ""

    def latex(self) -> str:
        """The result for math mode."""
        raise NotImplementedError

    def _repr_latex_(self) -> str:
        return f"${self._math_style}{self.latex()}$"


class StatementResult(Typeset, Formula):
    """A result that stands for a statement."""

    def latex(self) -> str:
        """The statement for math mode."""
        return to_latex(read_statement(self))


class ExpressionResult(Typeset, Formula):
    """A result that stands for an expression."""

    def latex(self) -> str:
        """The expression for math mode."""
        return to_latex(read_expression(self))

    def to_sympy(self) -> Any:
        """The expression in SymPy."""
        from idealtheta.language import to_sympy

        return to_sympy(read_expression(self))


def decimal_latex(text: str) -> str:
    """A decimal number, whose powers of ten are written as 1e-9 or as 1*10^(-9)."""
    return re.sub(r"(?:e\+?|\*10\^\(?)(-?\d+)\)?", r" \\cdot 10^{\1}", text).replace("*I", r"\,i")
