"""Equalities among numbers. The bounds are computed anew from the tree, by `values/`, which is trusted."""

from typing import Any

from idealtheta.checker.reading import demand
from idealtheta.language.numbers import is_number
from idealtheta.language.tree import Expr, Nome

SEPARATION = {"method": "separation"}
"""The whole record of such a proof: the tree leaves nothing to choose."""


def check_value(tree: Expr, nome: Nome, record: Any) -> None:
    """Demand that a tree of numbers is zero."""
    from idealtheta.values.zero import exact_value, vanishing

    demand(record == SEPARATION, "expected the record of a separation bound")
    demand(is_number(tree), "a separation bound is given for what is no number")
    demand(vanishing(*exact_value(tree, nome)), "a number is not below its separation bound")
