"""What is known of a term on a whole cell: a sum of a few pieces c·q^P, with polynomials P in the coordinates.

The sum is the term itself, and not an approximation, since a coefficient may stand for a series of which only the order
is known. The empty estimate is zero.
"""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple, TypeAlias

from flint import fmpq_mpoly

from idealtheta.families.formal.cells import UndeterminedError, sign
from idealtheta.families.formal.polynomials import ZERO, is_evidently_non_negative, is_evidently_positive
from idealtheta.families.polynomials import IndexPolynomial
from idealtheta.fields.cyclotomic import Cyclotomic, Number

_MOST_EXACT_PIECES = 12
_MOST_PIECES = 100


class Vague(Enum):
    """A series in q, which may differ from one point of the cell to the next."""

    UNIT = "its order is exactly 0"
    ANY = "its order is at least 0, and it may be zero"


CellCoefficient: TypeAlias = Number | IndexPolynomial | Vague


class Piece(NamedTuple):
    """coefficient·q^order."""

    coefficient: CellCoefficient
    order: IndexPolynomial


Estimate: TypeAlias = list[Piece]
ONE: Estimate = [Piece(1, ZERO)]


def as_number(c: CellCoefficient) -> Number | None:
    """The coefficient, if it is the same number on the whole cell."""
    if isinstance(c, fmpq_mpoly):
        return c.leading_coefficient() if c.is_constant() else None
    return None if isinstance(c, Vague) else c


def _is_evident_unit(c: CellCoefficient) -> bool:
    if isinstance(c, fmpq_mpoly):
        return is_evidently_positive(c) or is_evidently_positive(-c)
    return c is not Vague.ANY


def _are_exact(a: CellCoefficient, b: CellCoefficient) -> bool:
    """Whether their sum and their product are numbers or polynomials."""
    kinds = {type(a), type(b)}
    return Vague not in kinds and kinds != {Cyclotomic, fmpq_mpoly}


def _product(a: CellCoefficient, b: CellCoefficient) -> CellCoefficient:
    if _are_exact(a, b):
        return a * b  # type: ignore[operator, arg-type]
    return Vague.UNIT if _is_evident_unit(a) and _is_evident_unit(b) else Vague.ANY


def _sum(a: CellCoefficient, b: CellCoefficient) -> CellCoefficient:
    return a + b if _are_exact(a, b) else Vague.ANY  # type: ignore[operator, arg-type]


def _absorbs(piece: Piece, other: Piece) -> bool:
    """Whether a vague piece says no less with the other added to it."""
    if piece.coefficient is Vague.ANY:
        return is_evidently_non_negative(other.order - piece.order)
    return piece.coefficient is Vague.UNIT and is_evidently_positive(other.order - piece.order)


def collected(pieces: Iterable[Piece]) -> Estimate:
    """The sum of some pieces."""
    merged: Estimate = []
    for piece in pieces:
        place = next((k for k, known in enumerate(merged) if known.order == piece.order), None)
        if place is None:
            merged.append(piece)
        else:
            merged[place] = Piece(_sum(merged[place].coefficient, piece.coefficient), piece.order)
    numbers = [(piece, as_number(piece.coefficient)) for piece in merged]
    kept = [piece if c is None else Piece(c, piece.order) for piece, c in numbers if c is None or c]
    if len(kept) > _MOST_EXACT_PIECES:
        kept = [piece if piece.order.is_zero() else Piece(Vague.ANY, piece.order) for piece in kept]
    kept = [piece for piece in kept if not any(other is not piece and _absorbs(other, piece) for other in kept)]
    if len(kept) > _MOST_PIECES:
        raise UndeterminedError("the general term has too many parts")
    return kept


def multiplied(left: Estimate, right: Estimate) -> Estimate:
    """The product."""
    return collected(Piece(_product(a.coefficient, b.coefficient), a.order + b.order) for a in left for b in right)


def leading_piece(estimate: Estimate) -> Piece | None:
    """The piece of an estimate that is not empty which gives the exact order on the whole cell, if one is shown to."""
    first = estimate[0]
    for piece in estimate[1:]:
        if sign(piece.order - first.order) < 0:
            first = piece
    if isinstance(first.coefficient, fmpq_mpoly):
        sign(first.coefficient)  # cuts the cell until the coefficient vanishes nowhere on it, or drops out
    return None if first.coefficient is Vague.ANY else first


def relative_errors(estimate: Estimate, first: Piece) -> Estimate:
    """The estimate over its leading piece, less 1. This also bounds any power of that quotient, less 1."""
    return [Piece(Vague.ANY, piece.order - first.order) for piece in estimate if piece is not first]
