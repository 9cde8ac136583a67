"""D = (1/2πi)·d/dτ on trees, by the rules for sums, products and powers."""

from collections.abc import Callable

from idealtheta.families.trees import as_power, radicand_of
from idealtheta.language import build
from idealtheta.language.tree import Add, Call, Expr, Mul, Num, walk

TreeRule = Callable[[Expr], Expr | None]
"""The derivative of a node, or None to have it taken apart."""


def holds_root(node: Expr) -> bool:
    """Whether it holds a fractional power of more than a number or q."""
    radicands = filter(None, map(radicand_of, walk(node)))
    return any(not isinstance(base, Num) and base != build.Q for base in radicands)


def over(above: Expr, below: Expr) -> Expr:
    """`above/below`."""
    return above if above == build.ZERO else build.product(above, build.reciprocal(below))


def nonzero_total(terms: list[Expr]) -> Expr:
    """The sum, without the terms that are 0."""
    return build.total(term for term in terms if term != build.ZERO)


def times(*factors: Expr) -> Expr:
    """The product, which is 0 if a factor is."""
    return build.ZERO if build.ZERO in factors else build.product(*factors)


def left_to_the_translator(node: Expr) -> Expr | None:
    """The rule that writes D before whatever holds no root."""
    if isinstance(node, Num) or node in (build.PI, build.IMAGINARY):
        return build.ZERO
    can_be_taken_apart = isinstance(node, Add | Mul) or as_power(node)
    return None if can_be_taken_apart and holds_root(node) else Call("D", (node,))


def derived(node: Expr, rule: TreeRule = left_to_the_translator) -> Expr:
    """D of a tree."""
    if (known := rule(node)) is not None:
        return known
    if isinstance(node, Add):
        return nonzero_total([derived(term, rule) for term in node.terms])
    if isinstance(node, Mul):
        parts = node.factors
        return nonzero_total([times(*parts[:i], derived(x, rule), *parts[i + 1 :]) for i, x in enumerate(parts)])
    return times(node, rate(node, rule))


def rate(node: Expr, rule: TreeRule = left_to_the_translator) -> Expr:
    """Df/f, in which the roots among the factors of f do not show."""
    if isinstance(node, Mul):
        return nonzero_total([rate(factor, rule) for factor in node.factors])
    if power := as_power(node):
        return times(build.number(power[1]), rate(power[0], rule))
    derivative = derived(node, rule)
    if isinstance(derivative, Mul) and derivative.factors.count(node) == 1:
        return build.product(*(factor for factor in derivative.factors if factor != node))
    return over(derivative, node)
