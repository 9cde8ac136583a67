"""Sums and products, term by term. The rest of an infinite one is bounded by a geometric series."""

from collections.abc import Iterable
from fractions import Fraction

from flint import acb, arb

from idealtheta.bounds import current_limits, require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.evaluation.majorants import Majorants
from idealtheta.evaluation.places import Evaluating, NotFiniteError
from idealtheta.families.closed_forms import written_out
from idealtheta.families.intervals import balanced_product, disc
from idealtheta.families.trees import divisor_condition
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.linear import rational_value
from idealtheta.language.tree import Expr, Num, Product, Sum
from idealtheta.precision import working_bits

_COST_OF_A_TERM = 5  # in the units of the limit expanded_size
_FIRST_LOOK = 8
_BITS_OF_A_BOUND = 16


def exact_value(node: Expr) -> Fraction:
    """An expression in rational numbers and functions of integers."""
    return rational_value(written_out(node))


def _end(node: Expr | None) -> int | None:
    if node is None:
        return None
    if (value := exact_value(node)) % 1:
        raise InvalidInputError(f"an end of a range is {value}, which is no whole number")
    return int(value)


def _joined(evaluate: Evaluating, node: Sum | Product, values: Iterable[int]) -> acb:
    """The sum or product of some terms."""
    terms = [evaluate(substituted(node.term, {node.index: Num(n)})) for n in values]
    return sum(terms, acb(0)) if isinstance(node, Sum) else balanced_product(terms)


def _rest(evaluate: Evaluating, node: Sum | Product, start: int) -> arb | None:
    """A bound of the sum of the terms from the start on, or of the logarithm of their product."""
    majorants = Majorants(evaluate, node.index, start)
    bound = majorants(node.term).upper if isinstance(node, Sum) else majorants.of_logarithm(node.term)
    return None if bound is None else bound.total()


def _cut(evaluate: Evaluating, node: Sum | Product, first: int) -> tuple[int, arb]:
    """An index from which the rest is negligible, and the bound of that rest."""
    bits = _BITS_OF_A_BOUND if evaluate.needs_analytic else working_bits()
    length, rest = _FIRST_LOOK, None
    while _COST_OF_A_TERM * length <= current_limits().expanded_size:
        rest = _rest(evaluate, node, start := max(first, 0) + length)
        if rest is not None and rest < arb(2) ** -bits:
            return start, rest
        length += length // 2
    if evaluate.needs_analytic:
        raise NotFiniteError(node)
    if rest is not None:
        require("expanded_size", _COST_OF_A_TERM * length, "the cost of the terms of a sum or product, at the least,")
    raise UnsupportedError(f"{node} is not shown to converge at this point: no geometric series bounds its terms")


def _from(evaluate: Evaluating, node: Sum | Product, first: int) -> acb:
    end, rest = _cut(evaluate, node, first)
    require("expanded_size", _COST_OF_A_TERM * (end - first), "the cost of the terms of a sum or product")
    head = _joined(evaluate, node, range(first, end))
    return head + disc(rest) if isinstance(node, Sum) else head * disc(rest).exp()


def range_interval(evaluate: Evaluating, node: Sum | Product) -> acb:
    """A sum or a product that holds no free index."""
    is_over_divisors = divisor_condition(node) is not None
    if is_over_divisors and node.last and exact_value(node.last) % 1:
        return acb(0)
    first, last = _end(node.first), _end(node.last)
    if first is not None and last is not None:
        require("expanded_size", _COST_OF_A_TERM * (last - first), "the cost of the terms of a sum or product")
        values = range(first, last + 1)
        return _joined(evaluate, node, (d for d in values if not (is_over_divisors and d and last % d)))
    if first is not None:
        return _from(evaluate, node, first)
    mirrored = type(node)(substituted(node.term, {node.index: build.negative(node.index)}), node.index, None, None)
    if last is not None:
        return _from(evaluate, mirrored, -last)
    upper, lower = _from(evaluate, node, 0), _from(evaluate, mirrored, 1)
    return upper + lower if isinstance(node, Sum) else upper * lower
