"""Monomial orders. Each is a list of non-negative weight vectors, compared in turn, with ties broken by lex."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpz_mat

from idealtheta.errors import InvalidInputError

Rows: TypeAlias = tuple[tuple[int, ...], ...]
NAMED_ORDERS = ("lex", "deglex", "degrevlex")


@dataclass(frozen=True, repr=False)
class MonomialOrder:
    """An order on the monomials in `size` variables. Make one with `weighted` or `block`.

    >>> weighted([2, 3], ties="lex").rows
    ((2, 3),)
    """

    size: int
    rows: Rows

    def __repr__(self) -> str:
        text = repr("lex")
        for row in reversed(self.rows):
            text = f"weighted({list(row)}, {text})"
        return text


Order: TypeAlias = str | MonomialOrder


def weight_rows(order: Order, size: int) -> Rows:
    """The weight vectors of an order on `size` variables."""
    if isinstance(order, MonomialOrder):
        if order.size != size:
            raise InvalidInputError(f"the order is for {order.size} variables, not {size}")
        return order.rows
    if order not in NAMED_ORDERS:
        raise InvalidInputError(f"{order!r} is no order; use {', '.join(NAMED_ORDERS)}, weighted(...) or block(...)")
    count = {"lex": 0, "deglex": 1, "degrevlex": max(size - 1, 1)}[order]
    return tuple((1,) * (size - k) + (0,) * k for k in range(count))


def unit_rows(size: int) -> Rows:
    """The unit vectors, which spell out lex."""
    return tuple(tuple(int(i == j) for j in range(size)) for i in range(size))


def weighted(weights: Iterable[int], ties: Order = "degrevlex") -> MonomialOrder:
    """Compare the weighted degree first, and break ties by another order. Weights are integers, none negative.

    >>> from idealtheta.groebner import PolynomialRing
    >>> PolynomialRing("x, y", order=weighted([2, 5]))("x^2 + y + x^3")
    x^3 + y + x^2
    """
    if not isinstance(weights, Iterable):
        raise InvalidInputError(f"give the weights as a list, not {weights!r}")
    row = tuple(weights)
    if not all(isinstance(w, int) and w >= 0 for w in row):
        raise InvalidInputError(f"weights must be non-negative integers, not {list(row)}")
    return MonomialOrder(len(row), (row, *weight_rows(ties, len(row))))


def block(*blocks: tuple[int, Order]) -> MonomialOrder:
    """Compare block by block: `block((2, "degrevlex"), (3, "lex"))` eliminates the first two of five variables.

    >>> from idealtheta.groebner import PolynomialRing
    >>> PolynomialRing("t, x, y", order=block((1, "lex"), (2, "degrevlex")))("x + y^2 + t")
    t + y^2 + x
    """
    if not all(isinstance(b, tuple | list) and len(b) == 2 and isinstance(b[0], int) and b[0] >= 0 for b in blocks):
        raise InvalidInputError("each block is a pair: a number of variables, and an order")
    total, start = sum(size for size, _ in blocks), 0
    rows: list[tuple[int, ...]] = []
    for size, order in blocks:
        units = unit_rows(size) if start + size < total else ()
        rows += [(0,) * start + row + (0,) * (total - start - size) for row in (*weight_rows(order, size), *units)]
        start += size
    return MonomialOrder(total, independent_rows(rows))


def independent_rows(rows: Iterable[tuple[int, ...]]) -> Rows:
    """Drop each row that earlier ones span: it never breaks a tie."""
    kept: list[tuple[int, ...]] = []
    for row in rows:
        if any(row) and fmpz_mat([*kept, row]).rank() > len(kept):
            kept.append(row)
    return tuple(kept)


def restricted(order: Order, kept: Sequence[int]) -> Order:
    """The order that is induced on the variables at these positions."""
    if isinstance(order, str):
        return order
    return MonomialOrder(len(kept), independent_rows(tuple(row[i] for i in kept) for row in order.rows))


def permuted(order: Order, places: Sequence[int]) -> MonomialOrder:
    """The same order for a new listing of the variables, in which the i-th stood at `places[i]`."""
    rows = [*weight_rows(order, len(places)), *unit_rows(len(places))]
    return MonomialOrder(len(places), independent_rows(tuple(row[i] for i in places) for row in rows))


def is_graded(order: Order, size: int) -> bool:
    """Whether the order compares total degrees first."""
    rows = weight_rows(order, size)
    return size < 2 or (bool(rows) and min(rows[0]) == max(rows[0]) > 0)
