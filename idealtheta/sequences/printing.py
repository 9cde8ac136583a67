"""Relations as trees again."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from idealtheta.language import build
from idealtheta.language.tree import Between, Call, Clause, Expr, Index, Num, Statement
from idealtheta.sequences.relations import Progression, Relation, member
from idealtheta.sequences.scalars import OnePeriod, Scalar

N, K = Index("n"), Index("k")


def _times(value: Fraction | int, *factors: Expr) -> list[Expr]:
    """A multiple as a list of summands, which is empty for 0."""
    return [build.product(build.number(value), *factors)] if value else []


def _raised(base: Expr, exponent: Expr) -> Expr:
    return build.ONE if base == build.ONE or exponent == build.ZERO else build.power(base, exponent)


def _periodic(table: OnePeriod, n: Index) -> Iterator[Expr]:
    if len(table) <= 2:
        yield from _times((table[0] + table[-1]) / 2)
        yield from _times((table[0] - table[-1]) / 2, build.power(build.MINUS_ONE, n))
        return
    for residue, value in enumerate(table):
        yield from _times(value, Call("divides", (Num(len(table)), build.minus(n, Num(residue)))))


def scalar_tree(scalar: Scalar, n: Index = N, k: Index = K) -> Expr:
    """A function of n and k."""
    summands = []
    for (base, k_degree, n_degree), table in scalar.terms:
        powers = _raised(build.number(base), k), _raised(k, Num(k_degree)), _raised(n, Num(n_degree))
        summands.append(build.product(build.total(_periodic(table, n)), *powers))
    return build.total(summands)


def index_tree(index: Progression, n: Index = N, k: Index = K) -> Expr:
    """An index. One of a family is written as papers do, with whole numbers over one denominator."""
    if index.centre % 1 and index.slope % 1 == 0:
        power, denominator = _raised(Num(index.ratio), k), index.centre.denominator
        above = build.total([*_times(index.start * denominator, power), *_times(index.centre * denominator)])
        return build.total([*_times(index.slope, power, n), *_times(Fraction(1, denominator), above)])
    inner = build.total([*_times(index.slope, n), *_times(index.start)])
    return build.total([build.product(_raised(Num(index.ratio), k), inner), *_times(index.centre)])


def two_sides(summands: Iterable[Expr]) -> tuple[Expr, Expr]:
    """Sides whose difference is the sum, with no negative coefficient on either."""
    left: list[Expr] = []
    right: list[Expr] = []
    for summand in summands:
        if build.split([summand])[0] < 0:
            right.append(build.negative(summand))
        else:
            left.append(summand)
    return (build.total(left), build.total(right)) if left else (build.total(right), build.ZERO)


def as_statement(relation: Relation, n: Index = N, k: Index = K) -> Statement:
    """A relation as `prove` reads it."""
    summands = [
        build.product(scalar_tree(factor, n, k), member(sequence, index_tree(index, n, k)))
        for factor, sequence, index in relation.terms
    ]
    if relation.rest:
        summands.append(scalar_tree(relation.rest, n, k))
    modulus: int | Expr | None = relation.modulus_at()
    if relation.modulus and relation.modulus.ratio > 1:
        modulus = build.product(Num(relation.modulus.first), build.power(Num(relation.modulus.ratio), k))
    clauses: list[Clause] = [Between(n, None if relation.first is None else Num(relation.first))]
    clauses += [Between(k, build.ZERO)] * relation.is_family
    return Statement(two_sides(summands), relation.nome, modulus, clauses=tuple(clauses))
