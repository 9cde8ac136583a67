"""Absolute values, written without them. That of an index parts its range, and that of a number is √(x·x̄)."""

from fractions import Fraction
from math import ceil

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.nodes import calls_of, is_call
from idealtheta.language.shapes import depends_on_tau, is_whole, terms_of
from idealtheta.language.signatures import MODULAR
from idealtheta.language.tree import Call, Expr, Index, Num, Pow, Product, Sum, children, free_indices, symbols

_UNREAD = (
    "an absolute value is read of a*n + b, where the index n has numbers for its ends, and of a number "
    "that has roots of rational numbers only; write it as a square root"
)
_REAL_SERIES = frozenset(
    {"exp", "gamma", "phi", "psi", "chi", "f", "qpoch", "G", "H", "a", "b", "sin", "cos", "sinh", "cosh"}
)
"""The functions that take conjugate values at conjugate arguments."""


def _conjugate(node: Expr) -> Expr:
    """The complex conjugate of a number."""
    if node == build.IMAGINARY:
        return build.negative(node)
    if is_call(node, "sqrt") and isinstance(radicand := node.args[0], Num):
        return build.negative(node) if radicand.value < 0 else node
    parts = [_conjugate(child) for child in children(node)]
    if is_call(node, *MODULAR):  # its series has real coefficients
        return Call(node.name, (build.negative(parts[0]),))
    if isinstance(node, Pow):
        is_positive = node.base == build.PI or (isinstance(node.base, Num) and node.base.value > 0)
        is_read = is_positive or is_whole(node.exponent)
    else:
        is_read = not isinstance(node, Call) or node.name in _REAL_SERIES
    if not is_read:
        raise InvalidInputError(_UNREAD)
    return build.with_children(node, parts)


def _slope_and_root(node: Expr, index: Index) -> tuple[Fraction, Fraction]:
    """The a and the −b/a of a·n + b."""
    slope = constant = Fraction(0)
    for term in terms_of(node):
        coefficient, upper, lower = build.split((term,))
        if lower or upper not in ([], [index]):
            raise InvalidInputError(_UNREAD)
        slope, constant = (slope + coefficient, constant) if upper else (slope, constant + coefficient)
    if not slope:
        raise InvalidInputError(_UNREAD)
    return slope, -constant / slope


def _parted(node: Sum | Product) -> Expr:
    """The sum or the product on either side of the place where the absolute values of its index turn."""
    calls = calls_of({"abs"}, node.term)
    lines = {call: _slope_and_root(call.args[0], node.index) for call in calls if node.index in free_indices(call)}
    turns = {ceil(root) for _, root in lines.values()}
    if not turns:
        return node
    ends = [end.value for end in (node.first, node.last) if isinstance(end, Num)]
    turn = turns.pop()
    is_above = isinstance(node.first, Num) and node.first.value >= turn
    is_inside = len(ends) == len(children(node)) - 1 and not (isinstance(node.last, Num) and node.last.value < turn)
    if turns or not (is_above or is_inside):
        raise InvalidInputError(_UNREAD)

    def part(side: int, first: Expr | None, last: Expr | None) -> Expr:
        values = {
            call: call.args[0] if side * slope > 0 else build.negative(call.args[0])
            for call, (slope, _) in lines.items()
        }
        term = build.rewrite(node.term, lambda x: values.get(x, x) if is_call(x, "abs") else x)
        return type(node)(term, node.index, first, last)

    if is_above:
        return part(1, node.first, node.last)
    parts = part(1, Num(turn), node.last), part(-1, node.first, Num(turn - 1))
    return build.total(parts) if isinstance(node, Sum) else build.product(*parts)


def _rule(node: Expr) -> Expr:
    if isinstance(node, Sum | Product):
        return _parted(node)
    if not is_call(node, "abs") or free_indices(node):
        return node
    (x,) = children(node)
    if isinstance(x, Num):
        return build.negative(x) if x.value < 0 else x
    if symbols(x) - {"I", "pi"} or depends_on_tau(x):
        raise InvalidInputError("the absolute value of a function is not analytic, and no method decides it")
    return Call("sqrt", (build.product(x, _conjugate(x)),))


def without_absolute_values(side: Expr) -> Expr:
    """The same value in the functions of the language."""
    side = build.rewrite(side, _rule)
    if calls_of({"abs"}, side):
        raise InvalidInputError(_UNREAD)
    return side
