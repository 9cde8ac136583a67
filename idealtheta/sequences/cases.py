"""A statement with clauses as finitely many relations: one for each link, and each value of a letter with a finite range."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.linear import rational_value
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import (
    Among,
    Between,
    Call,
    Clause,
    Expr,
    Num,
    Pow,
    Statement,
    children,
    free_indices,
    walk,
)
from idealtheta.sequences.reading import Linear, RelationReader
from idealtheta.sequences.relations import GrowingModulus, Relation
from idealtheta.sequences.restrictions import COST_OF_A_CASE, Letters, restricted
from idealtheta.sequences.scalars import ONE, Scalar

LetterValues = dict[Expr, Expr]


class Case(NamedTuple):
    """One link of the statement, for some values of the letters that have finite ranges."""

    values: LetterValues
    link: int
    letters: Letters
    sides: tuple[Linear, Linear]
    relation: Relation


def is_finite(clause: Clause) -> bool:
    """Whether a range has finitely many members."""
    return isinstance(clause, Among) or None not in (clause.first, clause.last)


def integer_of(end: Expr, values: LetterValues) -> int:
    """An end of a range, or a member of a set, for some values of the earlier letters."""
    number = substituted(end, values)
    if free_indices(number):
        raise UnsupportedError("a range depends on a letter that runs without end")
    if (value := rational_value(number)).denominator > 1:
        raise InvalidInputError(f"a range holds {value}, which is no integer")
    return int(value)


def members(clause: Clause, values: LetterValues) -> Sequence[int]:
    """The integers of a finite range."""
    if isinstance(clause, Among):
        return list(dict.fromkeys(integer_of(value, values) for value in clause.values))
    assert clause.first is not None and clause.last is not None, "a finite range"
    first, last = integer_of(clause.first, values), integer_of(clause.last, values)
    require("expanded_size", COST_OF_A_CASE * (last - first), "the cost of the cases of a range")
    return range(first, last + 1)


def _assignments(clauses: Sequence[Clause]) -> list[LetterValues]:
    found: list[LetterValues] = [{}]
    for clause in filter(is_finite, clauses):
        longer: list[LetterValues] = []
        for values in found:
            longer += [values | {clause.index: Num(j)} for j in members(clause, values)]
            require("expanded_size", COST_OF_A_CASE * len(longer), "the cost of the cases of the ranges")
        found = longer
    if not found:
        raise InvalidInputError("a range is empty, so the statement claims nothing")
    return found


def _without_series(node: Expr) -> Expr:
    """A coefficient without its series, whose own sums may have n for their index."""
    is_coefficient = is_call(node, "coeff") and not free_indices(node.args[0])
    return Call("coeff", (build.Q, *children(node)[1:])) if is_coefficient else node


def _roles(statement: Statement) -> tuple[Between | None, Between | None]:
    """The ranges of n and of k. The letter k is the one that stands in an exponent, other than that of a sign."""
    endless = [clause for clause in statement.clauses if isinstance(clause, Between) and not is_finite(clause)]
    roots = (*statement.sides, build.as_tree(statement.modulus or 0))
    outer = (build.rewrite(root, _without_series) for root in roots)
    powers = (node for node in walk(*outer) if isinstance(node, Pow) and node.base != build.MINUS_ONE)
    raised = frozenset().union(*(free_indices(power.exponent) for power in powers))
    for_k = [clause for clause in endless if clause.index in raised]
    for_n = [clause for clause in endless if clause.index not in raised]
    if len(for_n) > 1 or len(for_k) > 1:
        names = " and ".join(clause.index.name for clause in max(for_n, for_k, key=len))
        raise UnsupportedError(f"{names} run without end; the methods take one such letter, and one more in exponents")
    if any(clause.last is not None for clause in endless) or any(clause.first is None for clause in for_k):
        raise UnsupportedError("no method takes a range that runs down without end")
    return next(iter(for_n), None), next(iter(for_k), None)


def _modulus(scalar: Scalar) -> GrowingModulus:
    first, second = scalar(0), scalar(0, 1)
    if scalar.has_n or len(scalar.terms) > 1 or any(shape.k_degree for shape, _ in scalar.terms):
        raise UnsupportedError("the modulus is neither fixed nor a number times a power M^k")
    if first < 1 or second < first or first.denominator > 1 or (second / first).denominator > 1:
        raise InvalidInputError("the modulus is not always a positive integer")
    return GrowingModulus(int(first), int(second / first))


def _cases_for(statement: Statement, values: LetterValues) -> Iterator[Case]:
    for_n, for_k = _roles(statement)
    first: int | None = 0
    if for_n:
        first = integer_of(for_n.first, values) if for_n.first else None
    first_k = integer_of(for_k.first, values) if for_k and for_k.first else 0
    whole = Letters(for_n.index if for_n else None, for_k.index if for_k else None, first, first, first_k)
    trees, changes = restricted([substituted(side, values) for side in statement.sides], whole, statement.nome)
    read = RelationReader(whole.n, whole.k, statement.nome)
    for letters in changes:
        images, modulus = letters.images(), None
        if statement.modulus is not None:
            modulus = _modulus(read.scalar(substituted(build.as_tree(statement.modulus), values | images)))
        sides = [read(substituted(tree, images)) for tree in trees]
        for link, (left, right) in enumerate(pairwise(sides), 1):
            terms, rest = Linear.sum([left, right.scaled(ONE * -1)])
            relation = Relation(terms, rest, letters.first, modulus, statement.nome)
            yield Case(values, link, letters, (left, right), relation)


def cases_of(statement: Statement) -> list[Case]:
    """The statement holds exactly if the relation of each case does. Raises `UnsupportedError` if it has no such form."""
    cases = [case for values in _assignments(statement.clauses) for case in _cases_for(statement, values)]
    if not cases:
        raise InvalidInputError("the conditions hold for no integer, so the statement claims nothing")
    return cases


def series_in(statement: Statement) -> list[Expr]:
    """The series whose coefficients a statement takes. Each must mean something, also where its terms cancel."""
    sides = [substituted(side, values) for values in _assignments(statement.clauses) for side in statement.sides]
    found = (node.args[0] for node in walk(*sides) if is_call(node, "coeff"))
    return [Call("sift", (series, build.ONE, build.ZERO)) for series in dict.fromkeys(found)]


def instance(statement: Statement, values: LetterValues) -> Statement:
    """The statement for one value of each of its letters."""
    modulus = None if statement.modulus is None else integer_of(build.as_tree(statement.modulus), values)
    if modulus is not None and modulus < 1:
        raise InvalidInputError("the modulus is not always a positive integer")
    sides = tuple(substituted(side, values) for side in statement.sides)
    return replace(statement, sides=sides, modulus=modulus, clauses=(), label="")


def instances(statement: Statement) -> list[tuple[LetterValues, Statement]] | None:
    """All that a statement says, if all its ranges are finite."""
    if not all(map(is_finite, statement.clauses)):
        return None
    return [(values, instance(statement, values)) for values in _assignments(statement.clauses)]
