"""Questions about trees that several families ask."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from idealtheta.bounds import require
from idealtheta.language import build
from idealtheta.language.linear import rational_value
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import FIXED, factors_of
from idealtheta.language.tree import (
    Add,
    Call,
    Expr,
    Mul,
    Nome,
    Num,
    Pow,
    Product,
    Sum,
    Sym,
    children,
    free_indices,
    symbols,
    walk,
)

WHOLE_FUNCTIONS = frozenset({"factorial", "sigma", "kronecker", "divides", "p", "tau", "moebius", "totient"})
"""The functions whose arguments and values are integers."""
QUOTIENTS = {"tan": ("sin", "cos"), "cot": ("cos", "sin"), "tanh": ("sinh", "cosh")}
_COST_OF_A_PIECE = 100  # in the units of the limit expanded_size


def unit_of(nome: Nome) -> int:
    """The τ of a statement with this nome is so many times that of the atoms."""
    return 2 if nome == "theta" else 1


def free_variables(*roots: Expr) -> list[str]:
    """The names of the free variables, in alphabetical order."""
    return sorted(symbols(*roots) - FIXED)


def written_integer(node: Expr | None) -> int | None:
    """The value of a node that is written as an integer."""
    return node.value if isinstance(node, Num) and isinstance(node.value, int) else None


def as_whole_power(node: Expr) -> tuple[Expr, int] | None:
    """The base and the exponent of a power whose exponent is written as an integer."""
    if isinstance(node, Pow) and (e := written_integer(node.exponent)) is not None:
        return node.base, e
    return None


def as_power(node: Expr) -> tuple[Expr, Fraction] | None:
    """The base and the exponent of a power or a square root. Raises `UnsupportedError` if that is not rational."""
    if isinstance(node, Pow):
        return node.base, rational_value(node.exponent)
    return (node.args[0], Fraction(1, 2)) if is_call(node, "sqrt") else None


def radicand_of(node: Expr) -> Expr | None:
    """That of a square root, or of a power whose exponent is written as a fraction."""
    if isinstance(node, Pow) and isinstance(node.exponent, Num) and node.exponent.value.denominator > 1:
        return node.base
    return node.args[0] if is_call(node, "sqrt") else None


def divisor_condition(node: Sum | Product) -> Expr | None:
    """The factor of a sum's term that keeps only the divisors of its end, if it has one."""
    if isinstance(node, Product) or node.last is None:
        return None
    condition = Call("divides", (node.index, node.last))
    return condition if condition in factors_of(node.term) else None


def without_constants(node: Sum | Product) -> tuple[Expr, Sum | Product]:
    """The factors of a sum's term that hold no index, and the sum without them."""
    factors = factors_of(node.term)
    varying = [factor for factor in factors if free_indices(factor)]
    if isinstance(node, Product) or not varying:
        return build.ONE, node
    constants = build.product(*(factor for factor in factors if not free_indices(factor)))
    return constants, Sum(build.product(*varying), node.index, node.first, node.last)


def outermost(roots: Iterable[Expr], is_wanted: Callable[[Expr], object]) -> Iterator[Expr]:
    """The wanted nodes that lie within no other, from left to right. One that is shared comes once."""
    waiting, seen = list(roots)[::-1], set()
    while waiting:
        node = waiting.pop()
        if id(node) not in seen:
            seen.add(id(node))
            if is_wanted(node):
                yield node
            else:
                waiting += reversed(children(node))


def is_in_indices_alone(node: Expr) -> bool:
    """Whether it holds no symbol, no call and no root."""
    return not any(isinstance(part, Sym | Call) or radicand_of(part) for part in walk(node))


def separated(node: Expr) -> list[tuple[Expr, Expr]]:
    """An argument such as 2n(z + πτ), as a sum of products: each of a tree in the indices and a tree without them.

    A call or a power in which the two are mixed counts as a tree in the indices.
    """
    if not free_indices(node):
        return [(build.ONE, node)]
    if is_in_indices_alone(node):
        return [(node, build.ONE)]
    if isinstance(node, Add):
        return [piece for term in node.terms for piece in separated(term)]
    if isinstance(node, Pow) and node.exponent == Num(2):
        node = Mul((node.base, node.base))
    if not isinstance(node, Mul):
        return [(node, build.ONE)]
    pieces: list[tuple[Expr, Expr]] = [(build.ONE, build.ONE)]
    for more in map(separated, node.factors):
        require("expanded_size", _COST_OF_A_PIECE * len(pieces) * len(more), "the size of an argument")
        pieces = [(build.product(m, n), build.product(x, y)) for m, x in pieces for n, y in more]
    return pieces
