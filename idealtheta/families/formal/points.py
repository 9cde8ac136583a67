"""Special values of the free variables, at which sums and products become series in q alone."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import count, cycle, islice
from typing import NamedTuple

from idealtheta.errors import IdealThetaError
from idealtheta.families.formal.expansions import Expansion
from idealtheta.families.formal.lowering import Translate
from idealtheta.families.trees import free_variables
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.nodes import is_call
from idealtheta.language.signatures import AMPLITUDE, EXPONENT, LINEAR_FORM, SIGNATURES
from idealtheta.language.tree import (
    Call,
    Derivative,
    Expr,
    Nome,
    Num,
    Product,
    Substitution,
    Sum,
    Sym,
    children,
    free_indices,
    symbols,
    walk,
)
from idealtheta.series.qseries import Exponent

_ORDERS = (1, Fraction(1, 2), 2, 3, Fraction(1, 3), -1, 5, Fraction(-1, 2), Fraction(3, 2), Fraction(2, 3), 8, -2)
_HEIGHTS = (0, Fraction(1, 4), Fraction(-1, 4), Fraction(1, 2), Fraction(-1, 2), 1, -1)
_ANGLES = (Fraction(1, 6), Fraction(1, 4), Fraction(1, 3), Fraction(1, 12), Fraction(5, 12))
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19)
_OPERATORS = frozenset({"D", "sift", "coeff", "U", "T"})
_ANGLE_KINDS = (LINEAR_FORM, AMPLITUDE, EXPONENT)
_MOST_TRIED = 150
_NEARBY_ANGLES = 7  # their denominator


def infinite_ranges(root: Expr) -> list[Expr]:
    """The outermost sums and products that have an infinite end, or hold one that has."""
    if isinstance(root, Sum | Product) and not free_indices(root):
        ranges = (node for node in walk(root) if isinstance(node, Sum | Product))
        return [root] if any(node.first is None or node.last is None for node in ranges) else []
    return list(dict.fromkeys(node for child in children(root) for node in infinite_ranges(child)))


def _additive(root: Expr) -> set[str]:
    """The variables that stand in an angle."""
    found: set[str] = set()
    for node in walk(root):
        if isinstance(node, Call) and node.name in SIGNATURES:
            kinds = SIGNATURES[node.name].shape(len(node.args)) or ()
            found |= symbols(*(x for kind, x in zip(kinds, node.args, strict=False) if kind in _ANGLE_KINDS))
    return found


def _acts_on_q(node: Expr) -> bool:
    if isinstance(node, Derivative | Substitution):
        return node.variable in (build.Q, build.TAU)
    return is_call(node, *_OPERATORS)


def _held_fixed(root: Expr) -> set[str]:
    """The variables under an operator that acts on q. It treats them as constants, so their values may not hold q."""
    return symbols(*(node for node in walk(root) if _acts_on_q(node)))


def _ranks(length: int, total: int, most: int) -> Iterator[tuple[int, ...]]:
    """The tuples of numbers below `most` with this length and sum."""
    if length == 0:
        if total == 0:
            yield ()
        return
    for first in range(min(total + 1, most)):
        yield from ((first, *rest) for rest in _ranks(length - 1, total - first, most))


def _angle(real: Exponent, height: Exponent) -> Expr:
    parts = [build.product(build.number(real), build.PI)]
    if height:
        parts.append(build.product(build.number(height), build.PI, build.TAU))
    return build.total(parts)


class Assignment(NamedTuple):
    """A value for each variable: a signed power of q, or an angle in π and πτ."""

    values: tuple[tuple[str, Expr], ...]

    def put_into(self, tree: Expr) -> Expr:
        """The tree at this point."""
        return substituted(tree, {Sym(name): value for name, value in self.values})


class Points:
    """The points for one expression, from the simplest on."""

    def __init__(self, root: Expr, nome: Nome, translate: Translate) -> None:
        self._nome, self._translate = nome, translate
        self._names, self._additive = free_variables(root), _additive(root)
        self._fixed = _held_fixed(root)
        self._ranges = [node for node in infinite_ranges(root) if free_variables(node)]

    def _value(self, name: str, rank: int, c: int, real: Fraction) -> Expr:
        """An angle with this real part, or else c times a power of q. The rank chooses how large it is."""
        if name in self._additive:
            return _angle(real, 0 if name in self._fixed else _HEIGHTS[rank % len(_HEIGHTS)])
        return Num(c) if name in self._fixed else build.product(Num(c), build.q_power(_ORDERS[rank]))

    def _point(self, ranks: Sequence[int], coefficients: Sequence[int], reals: Iterable[Fraction]) -> Assignment:
        choices = zip(self._names, ranks, coefficients, reals, strict=False)
        return Assignment(tuple((name, self._value(name, rank, c, real)) for name, rank, c, real in choices))

    def _general_point(self, ranks: Sequence[int]) -> Assignment:
        """A point with the same orders, whose coefficients are such that nothing cancels by chance."""
        return self._point(ranks, _PRIMES, (Fraction(3**k, _NEARBY_ANGLES) for k in count()))

    def _converge_at(self, point: Assignment) -> bool:
        try:
            for node in self._ranges:
                Expansion(point.put_into(node), self._nome, self._translate).valuation  # noqa: B018
        except IdealThetaError:
            return False
        return True

    def _all_ranks(self) -> Iterator[tuple[int, ...]]:
        length = len(self._names)
        for total in count():
            if total > length * len(_ORDERS) or length > len(_PRIMES):
                return
            yield from _ranks(length, total, len(_ORDERS))

    def inside(self) -> Iterator[list[Assignment]]:
        """Groups of points with the same orders, at which every sum converges whatever the coefficients are.

        So none is a lone point at which terms vanish, as x = 1 is for Σ (1 − x)xⁿ. A term may still have a pole there.
        """
        length = len(self._names)
        patterns = [[-1] * length, [1] * length, *([(-1) ** (k + j) for k in range(length)] for j in (0, 1))]
        for ranks in islice(self._all_ranks(), _MOST_TRIED):
            repeats = any(rank and name in self._fixed for name, rank in zip(self._names, ranks, strict=True))
            if not repeats and self._converge_at(self._general_point(ranks)):
                points = (
                    self._point(ranks, signs, islice(cycle(_ANGLES), turn, None)) for turn, signs in enumerate(patterns)
                )
                yield list(dict.fromkeys(points))
