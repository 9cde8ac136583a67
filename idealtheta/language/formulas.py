"""Results that are formulas. Each can be given wherever a formula is read."""

from idealtheta.errors import InvalidInputError
from idealtheta.language.tree import Expr, Statement


class Formula:
    """A result that stands for an expression, for a statement, or for one of each."""

    __slots__ = ()

    def _expression_(self) -> str | Expr:
        """What it is as a function."""
        raise InvalidInputError(f"expected an expression, but this {type(self).__name__} is a statement")

    def _statement_(self) -> str | Expr | Statement:
        """What it claims. An expression claims to be zero."""
        return self._expression_()
