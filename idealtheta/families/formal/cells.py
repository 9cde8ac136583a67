"""A range of indices, cut into cells on each of which a question has one evident answer.

On a cell the indices are polynomials in coordinates u, v, … that run over 0, 1, 2, … independently. There a polynomial
with no negative coefficient is not negative. Where that test fails, the cell is cut, and each piece is asked again.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from idealtheta.errors import UnsupportedError
from idealtheta.families.formal.polynomials import (
    VARIABLES,
    ZERO,
    IndexValues,
    composed,
    constant,
    is_evidently_non_negative,
    is_evidently_positive,
    varying_terms,
)
from idealtheta.families.polynomials import IndexPolynomial, constant_term, variables_of

_MOST_CUTS = 1500
_Answer = TypeVar("_Answer")


class UndeterminedError(UnsupportedError):
    """Something that the expansion needs is not shown for all terms."""


class CutError(Exception):
    """The question has no evident answer on this cell. Each piece puts a polynomial for one coordinate."""

    def __init__(self, *pieces: tuple[int, IndexPolynomial]) -> None:
        super().__init__()
        self.pieces = pieces


def peeling(u: int) -> CutError:
    """u = 0, or u ≥ 1."""
    return CutError((u, ZERO), (u, VARIABLES[u] + 1))


def comparing(u: int, v: int) -> CutError:
    """u ≥ v, or v > u."""
    return CutError((u, VARIABLES[u] + VARIABLES[v]), (v, VARIABLES[u] + VARIABLES[v] + 1))


def by_residues(u: int, modulus: int) -> CutError:
    """One piece for each residue of u."""
    if modulus > _MOST_CUTS:
        raise UndeterminedError("the period of the general term is too long")
    return CutError(*((u, modulus * VARIABLES[u] + r) for r in range(modulus)))


class Cell(NamedTuple):
    """The `values` of the indices, and some `bounds` that are carried along, all in the coordinates."""

    values: tuple[IndexPolynomial, ...]
    bounds: tuple[IndexPolynomial, ...] = ()
    is_exact: bool = True
    """Whether all its points lie in the range. If not, a fault on it may be no fault of the sum."""

    @classmethod
    def at(cls, indices: IndexValues) -> "Cell":
        """The cell of one point."""
        return cls(tuple(map(constant, indices)))

    def coordinates(self, depth: int | None = None) -> frozenset[int]:
        """The coordinates that the indices depend on, or those of the indices above some depth."""
        return frozenset[int]().union(*map(variables_of, self.values[:depth]))

    def origin(self) -> IndexValues:
        """The indices where all coordinates are 0."""
        return tuple(int(constant_term(value)) for value in self.values)

    def of(self, p: IndexPolynomial) -> IndexPolynomial:
        """A polynomial in the indices, as one in the coordinates."""
        return composed(p, self.values)

    def piece(self, u: int, value: IndexPolynomial) -> "Cell":
        """The cell with a value put for a coordinate."""
        images = (*VARIABLES[:u], value)
        values, bounds = (tuple(composed(p, images) for p in part) for part in (self.values, self.bounds))
        return Cell(values, bounds, self.is_exact)


def refined(cells: Iterable[Cell], question: Callable[[Cell], _Answer]) -> Iterator[tuple[Cell, _Answer]]:
    """Cells that cover the given ones, each with the answer on it. The question raises `CutError` where it has none."""
    waiting, cuts = list(cells)[::-1], 0
    while waiting:
        cell = waiting.pop()
        try:
            answer = question(cell)
        except CutError as cut:
            cuts += len(cut.pieces) - 1
            if cuts > _MOST_CUTS:
                raise UndeterminedError("the range of the indices falls into too many cases") from None
            waiting += [cell.piece(*piece) for piece in reversed(cut.pieces)]
        else:
            yield cell, answer


def _cut_for_sign(p: IndexPolynomial) -> CutError:
    """A cut that brings the coefficients of a polynomial closer to one sign."""
    terms = varying_terms(p)
    rising = [term for term in terms if term[1] > 0]
    falling = [term for term in terms if term[1] < 0]
    if not (rising and falling):
        return peeling(min((held for held, _ in terms), key=len)[0])
    up, down = (max(side, key=lambda term: abs(term[1]))[0] for side in (rising, falling))
    if p.total_degree() == 1:
        return comparing(up[0], down[0])
    minority = falling if terms[0][1] > 0 else rising
    held = minority[0][0]
    if len(held) > 1:
        return comparing(*held[:2])
    others = [u for u in terms[0][0] if u != held[0]]
    return comparing(held[0], others[0]) if others and p.degrees()[held[0]] == p.total_degree() else peeling(held[0])


def sign(p: IndexPolynomial) -> int:
    """The sign that a polynomial in the coordinates has on the whole cell."""
    if p.is_zero():
        return 0
    if is_evidently_positive(p):
        return 1
    if is_evidently_positive(-p):
        return -1
    raise _cut_for_sign(p)


def is_non_negative(p: IndexPolynomial) -> bool:
    """True if p ≥ 0 on the whole cell, and False if p < 0 there."""
    return is_evidently_non_negative(p) or sign(p) > 0


def extended(cell: Cell, first: IndexPolynomial | None, last: IndexPolynomial | None) -> list[Cell]:
    """The cells of one more index, whose ends are polynomials in the others. An end that is None is infinite."""
    u = VARIABLES[len(cell.values)]
    if first is not None:
        values = [cell.of(first) + u]
    elif last is not None:
        values = [cell.of(last) - u]
    else:
        values = [u, -1 - u]
    cells = [cell._replace(values=(*cell.values, value)) for value in values]
    if first is None or last is None:
        return cells
    room = last - u
    if cells[0].of(room).total_degree() > 1:
        return [cells[0]._replace(is_exact=False)]
    answers = refined(cells, lambda piece: is_non_negative(piece.of(room)))
    return [piece for piece, is_inside in answers if is_inside]


def _pure_leading_coefficient(p: IndexPolynomial, u: int) -> int:
    """The sign of p for large u, less its constant term, where all other coordinates are 0."""
    pure = [c for held, c in varying_terms(p) if held == (u,)]
    return 0 if not pure else 1 if pure[0] > 0 else -1


def stagnant_coordinate(cell: Cell, must_grow: frozenset[int]) -> int | None:
    """A coordinate along which the cell's one bound falls, or fails to grow though it must.

    None says that the bound never falls as a coordinate rises, and tends to infinity with each of `must_grow`.
    """
    (bound,) = cell.bounds
    for u in sorted(cell.coordinates()):
        if _pure_leading_coefficient(bound, u) < (u in must_grow):
            return u
    falling = [term for term in varying_terms(bound) if term[1] < 0]
    if mixed := [term for term in falling if len(term[0]) > 1]:
        held, _ = min(mixed, key=lambda term: term[1])
        raise comparing(*held[:2])
    if falling:
        raise peeling(falling[0][0][0])
    return None
