"""Changes to a statement: where they are made, how far they go, and how they are pointed out."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from idealtheta.language import build, to_text
from idealtheta.language.shapes import factors_of, terms_of
from idealtheta.language.tree import Add, Call, Expr, Mul, Num, Pow, Statement, children

Path: TypeAlias = tuple[int, ...]
"""The number of a side, and then of a child at each step down."""

REPLACEMENT = "{} for {} in {place}"
"""The words for an edit that puts one node for another."""

_LONGEST_QUOTE = 60


class Edit(NamedTuple):
    """A candidate. One slip is at a `distance` between 1 and 2."""

    distance: float
    statement: Statement
    change: Callable[[], str]
    scaling: bool = False
    """Whether terms are only multiplied by constants, powers of q or exponentials."""


def as_power(node: Expr) -> tuple[Expr, int | Fraction]:
    """A base and a rational exponent, which is 1 for anything but a power."""
    return (node.base, node.exponent.value) if isinstance(node, Pow) and isinstance(node.exponent, Num) else (node, 1)


def raised(base: Expr, exponent: int | Fraction) -> Expr:
    """base^exponent, and 1 for the exponent 0."""
    return build.power(base, build.number(exponent)) if exponent else build.ONE


def without_coefficient(term: Expr) -> tuple[int | Fraction, Expr]:
    """The rational coefficient of a term, and the rest."""
    first, *others = factors_of(term)
    return (first.value, build.product(*others)) if isinstance(first, Num) else (1, term)


def times_power(term: Expr, base: Expr, exponent: int | Fraction) -> Expr:
    """term·base^exponent, merged with a power of the base that the term has."""
    factors = list(factors_of(term))
    for i, factor in enumerate(factors):
        if (power := as_power(factor))[0] == base:
            factors[i] = raised(base, power[1] + exponent)
            return build.product(*factors)
    new = raised(base, exponent)
    return build.product(new, term) if base == build.Q else build.product(term, new)


def with_child(node: Expr, index: int, child: Expr) -> Expr:
    """A node with one child replaced. A term that becomes 0 is left out."""
    parts = [*children(node)]
    parts[index] = child
    if isinstance(node, Add):
        return build.total(part for part in parts if part != build.ZERO)
    if isinstance(node, Call):
        return Call(node.name, tuple(parts), node.order)
    return build.product(*parts) if isinstance(node, Mul) else build.with_children(node, parts)


def replaced(statement: Statement, path: Path, new: Expr) -> Statement:
    """The statement with a new node at the end of the path."""

    def down(node: Expr, rest: Path) -> Expr:
        return with_child(node, rest[0], down(children(node)[rest[0]], rest[1:])) if rest else new

    sides = list(statement.sides)
    sides[path[0]] = down(sides[path[0]], path[1:])
    return replace(statement, sides=tuple(sides))


def node_at(statement: Statement, path: Path) -> Expr:
    """The node at the end of a path."""
    node = statement.sides[path[0]]
    for step in path[1:]:
        node = children(node)[step]
    return node


def places(statement: Statement) -> Iterator[tuple[Path, Expr, bool]]:
    """Every node outside arguments and exponents, and whether it is a term: a part of a sum, or a side that is none."""

    def down(path: Path, node: Expr, is_term: bool) -> Iterator[tuple[Path, Expr, bool]]:
        yield path, node, is_term and not isinstance(node, Add)
        if not isinstance(node, Call):
            for i, child in enumerate((node.base,) if isinstance(node, Pow) else children(node)):
                yield from down((*path, i), child, isinstance(node, Add))

    for i, side in enumerate(statement.sides):
        yield from down((i,), side, True)


def is_outermost(statement: Statement, path: Path) -> bool:
    """Whether the path of a term ends in a side, and not within brackets."""
    return len(path) == 1 + isinstance(statement.sides[path[0]], Add)


def side_name(statement: Statement, side: int) -> str:
    """How a reader would call a side."""
    return ("the left side", "the right side")[side] if len(statement.sides) == 2 else f"side {side + 1}"


def written_terms(statement: Statement) -> list[Expr]:
    """The terms of all sides, but for a side that is 0."""
    return [term for side in statement.sides for term in terms_of(side) if term != build.ZERO]


def place_name(statement: Statement, path: Path) -> str:
    """How a reader would call the outermost term that a path leads into."""
    side = side_name(statement, path[0])
    if len(path) == 1 or not isinstance(statement.sides[path[0]], Add):
        return side
    return f"term {path[1] + 1}" + ("" if statement.sides[1:] == (build.ZERO,) else f" of {side}")


def quoted(node: Expr) -> str:
    """An expression as text, cut short if it is long."""
    text = to_text(node)
    return text if len(text) <= _LONGEST_QUOTE else f"{text[: _LONGEST_QUOTE // 2]} ... {text[-_LONGEST_QUOTE // 3 :]}"


def edit(
    statement: Statement, path: Path, new: Expr, distance: float, words: str, *nodes: Expr, scaling: bool = False
) -> Edit:
    """The edit that puts a node at a path. In `words`, {} stands for one of the nodes, and {place} for the path."""

    def change() -> str:
        return words.format(*map(quoted, nodes), place=place_name(statement, path))

    return Edit(distance, replaced(statement, path, new), change, scaling)


def both(first: Edit, second: Edit, distance: float, statement: Statement) -> Edit:
    """Two edits as one, which leads to this statement."""
    return Edit(distance, statement, lambda: f"{first.change()}; {second.change()}")


def by_distance(edits: Iterable[Edit]) -> list[Edit]:
    """The nearest first."""
    return sorted(edits, key=attrgetter("distance"))


def sign_change(statement: Statement, path: Path, term: Expr) -> Edit:
    """The edit that negates a term."""
    words = "the other sign of {place}" if is_outermost(statement, path) else "the other sign of {} in {place}"
    unsigned = build.negative(term) if without_coefficient(term)[0] < 0 else term
    return edit(statement, path, build.negative(term), 1.0, words, unsigned, scaling=True)
