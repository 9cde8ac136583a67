"""Finding the nodes of a kind in some trees, and replacing them."""

from collections.abc import Callable, Container, Iterable
from fractions import Fraction
from typing import TypeGuard, TypeVar

from idealtheta.language import build
from idealtheta.language.shapes import depends_on_tau, is_count, is_whole
from idealtheta.language.tree import Call, Expr, Num, Pow, Product, Sum, free_indices, walk

_Node = TypeVar("_Node", bound=Expr)


def nodes_in(kind: type[_Node], *roots: Expr) -> list[_Node]:
    """The nodes of one class, in the order of `walk`."""
    return [node for node in walk(*roots) if isinstance(node, kind)]


def is_call(node: Expr | None, *names: str) -> TypeGuard[Call]:
    """Whether a node is a call of one of these functions."""
    return isinstance(node, Call) and node.name in names


def calls_of(names: Container[str], *roots: Expr) -> list[Call]:
    """The calls of some functions."""
    return [call for call in nodes_in(Call, *roots) if call.name in names]


def is_integer(node: Expr) -> bool:
    """Whether an expression is a whole number, or is made of letters that count."""
    return is_count(node) or is_whole(node)


def is_infinite(node: Expr) -> TypeGuard[Sum | Product]:
    """Whether a node is a sum or a product with an open end."""
    return isinstance(node, Sum | Product) and None in (node.first, node.last)


def indexed_powers(term: Expr) -> list[Pow]:
    """The powers with an index in the exponent."""
    return [power for power in nodes_in(Pow, term) if free_indices(power.exponent)]


def numeric_exponent(node: Expr) -> int | Fraction | None:
    """The exponent of a power, if that is a number."""
    return node.exponent.value if isinstance(node, Pow) and isinstance(node.exponent, Num) else None


def size_of(*roots: Expr) -> int:
    """The number of nodes."""
    return sum(1 for _ in walk(*roots))


def rewritten(sides: Iterable[Expr], rule: Callable[[Expr], Expr]) -> tuple[Expr, ...]:
    """The sides with a rule applied to every node."""
    return tuple(build.rewrite(side, rule) for side in sides)


def replacing(old: Expr, new: Expr) -> Callable[[Expr], Expr]:
    """The rule that puts one expression for another."""
    return lambda node: new if node == old else node


def depends_on_tau_outside(is_left_out: Callable[[Expr], bool], *roots: Expr) -> bool:
    """Whether q or τ stands, written or not, anywhere but in some nodes."""
    return depends_on_tau(*rewritten(roots, lambda node: build.PI if is_left_out(node) else node))
