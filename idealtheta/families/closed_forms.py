"""A tree with its finite sums and products written out, and its substitutions written in where that keeps the meaning.

This is the first step of every translation. Infinite sums and products stay, for the Translator.
"""

from collections.abc import Iterable
from dataclasses import replace

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.trees import WHOLE_FUNCTIONS, as_whole_power, divisor_condition, outermost, written_integer
from idealtheta.language import build
from idealtheta.language.linear import rational_value
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import operators_in
from idealtheta.language.tree import (
    Add,
    Call,
    Expr,
    Num,
    Pow,
    Product,
    Statement,
    Substitution,
    Sum,
    children,
    free_indices,
    walk,
)

_COST_OF_A_NODE = 4  # in the units of the limit expanded_size, which are characters
_OF_INTEGERS = WHOLE_FUNCTIONS | {"poch", "binomial"}


def is_open(node: Expr) -> bool:
    """Whether a node is of a kind that this module replaces."""
    if type(node) is Call:
        return node.name in _OF_INTEGERS or (node.name == "qpoch" and len(node.args) == 3)
    return isinstance(node, Sum | Product | Substitution)


def _holds_open(*roots: Expr) -> bool:
    return any(map(is_open, operators_in(*roots)))


def _folded(node: Expr) -> Expr:
    """A sum or a whole power of numbers as one number."""
    if (isinstance(node, Add) or as_whole_power(node)) and all(isinstance(child, Num) for child in children(node)):
        return build.number(rational_value(node))
    return node


class _Writer:
    """Replaces the open nodes of a tree, and counts the terms that it writes out."""

    def __init__(self) -> None:
        self._done: dict[int, tuple[Expr, Expr]] = {}
        self._size = 0

    def __call__(self, node: Expr) -> Expr:
        if id(node) not in self._done:
            self._done[id(node)] = node, self._closed(node)
        return self._done[id(node)][1]

    def _closed(self, node: Expr) -> Expr:
        if isinstance(node, Sum | Product) and not free_indices(node):
            return self._over_range(node)
        if isinstance(node, Pow) and (divisor := self._inverse_of_pochhammer(node)):
            return divisor
        node = _folded(build.with_children(node, [self(child) for child in children(node)]))
        if isinstance(node, Substitution):
            return _at_power_of_q(node) or node
        if isinstance(node, Call) and is_open(node):
            from idealtheta.families.integers import value_of

            found = value_of(node)
            self._count(1, found or node)
            return found or node
        return node

    def _inverse_of_pochhammer(self, power: Pow) -> Expr | None:
        """1/(a; b)_n for n < 0 is the product (a·bⁿ; b)_(−n), also where that is zero."""
        base, exponent = power.base, power.exponent
        if not (is_call(base, "qpoch") and is_open(base) and build.denominator(power)):
            return None
        a, b, n = map(self, base.args)
        if not (isinstance(n, Num) and n.value < 0):
            return None
        product = Call("qpoch", (build.product(a, build.power(b, n)), b, Num(-n.value)))
        return build.power(self(product), build.negative(exponent))

    def _count(self, copies: int, node: Expr) -> None:
        self._size += copies * _COST_OF_A_NODE * (4 + sum(1 for _ in walk(node)))
        require("expanded_size", self._size, "the length of the formula with its sums and products written out")

    def _over_range(self, node: Sum | Product) -> Expr:
        from idealtheta.language.binding import substituted

        ends = [None if end is None else self(end) for end in (node.first, node.last)]
        if any(end is not None and written_integer(end) is None for end in ends):
            return node
        first, last = map(written_integer, ends)
        if first is not None and last is not None:
            self._count(max(0, last - first + 1), node.term)
            values: Iterable[int] = range(first, last + 1)
            if divisor_condition(node):
                values = [d for d in values if not d or last % d == 0]  # the term need have no value at other d
            terms = [self(substituted(node.term, {node.index: Num(n)})) for n in values]
            return _folded(build.total(terms)) if isinstance(node, Sum) else build.product(*terms)
        return build.with_children(node, [self(child) for child in children(node)])


def _at_power_of_q(node: Substitution) -> Expr | None:
    """A function of q at ±q^r, where the only q that it holds unwritten is that of the products f_k."""
    from idealtheta.language.binding import can_be_written_in, substituted

    def with_q_written(part: Expr) -> Expr:
        if is_call(part, "euler"):
            return Call("f", (build.negative(build.power(build.Q, part.args[0])),))
        return part

    body = build.rewrite(node.body, with_q_written)
    if node.variable != build.Q or not can_be_written_in(body, build.Q, node.value):
        return None
    image = substituted(body, {build.Q: node.value})
    return None if any(isinstance(part, Substitution) for part in walk(image)) else image


def written_out(root: Expr) -> Expr:
    """The expression with a closed form for each sum, product and substitution that has one."""
    return _Writer()(root) if _holds_open(root) else root


def in_closed_form(statement: Statement) -> Statement:
    """A statement about series, with both sides `written_out`."""
    if statement.clauses:
        raise UnsupportedError("this takes a statement about series, and not one about their coefficients")
    if not _holds_open(*statement.sides):
        return statement
    return replace(statement, sides=tuple(map(written_out, statement.sides)))


def steps(statement: Statement) -> list[tuple[Expr, Expr]]:
    """The outermost sums, products and substitutions of a statement, each with its closed form."""
    found = {node: written_out(node) for node in outermost(statement.sides, is_open)}
    return [(node, closed) for node, closed in found.items() if not is_open(closed)]
