"""Slips in statements with sums, products or derivatives: one number or one sign, screened by the first coefficients."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, pairwise

from idealtheta.errors import IdealThetaError
from idealtheta.families.formal.expansions import Expansion
from idealtheta.families.formal.points import Point, Points, free_variables
from idealtheta.families.translate import known_value
from idealtheta.language import build
from idealtheta.language.tree import Add, Call, Expr, Index, Num, Pow, Statement, children, difference
from idealtheta.repair.edits import Edit, Path, edit
from idealtheta.series.qseries import Exponent

_MOST_EDITS = 250
_FIRST_PRECISION = 6
_SPARE_TERMS = 16
_MOST_WORK = 100_000


def _variants(node: Expr, is_term: bool) -> Iterator[tuple[float, Expr]]:
    if is_term and node != build.ZERO:
        yield 1.0, build.negative(node)
    if isinstance(node, Num):
        x = node.value
        yield from ((1.2, build.number(y)) for y in (x + 1, x - 1, -x, 2 * x, Fraction(x, 2)) if y != x)
        yield from ((1.4, build.number(y)) for y in (x + 2, x - 2))
    elif isinstance(node, Index):
        yield from ((1.5, build.total((node, Num(k)))) for k in (1, -1))
        yield 1.5, build.product(Num(2), node)
    elif node == build.Q:
        yield 1.3, build.negative(node)
    elif isinstance(node, Add):
        yield 1.6, Pow(node, Num(2))


def _edits(statement: Statement, path: Path, node: Expr, is_term: bool) -> Iterator[Edit]:
    for distance, new in _variants(node, is_term):
        with suppress(IdealThetaError):
            yield edit(statement, path, new, distance, "{} for {} in {place}", new, node)
    if not (isinstance(node, Call) and node.name == "euler"):
        for k, child in enumerate(children(node)):
            yield from _edits(statement, (*path, k), child, isinstance(node, Add))


def _looks_true(statement: Statement, point: Point, precision: Exponent) -> bool:
    """Whether the sides agree below the precision, and are neither zero nor the same as written."""
    sides = [point.put_into(side) for side in statement.sides]
    for left, right in pairwise(sides):
        gap = Expansion(difference(left, right), statement.nome, known_value)
        if left == right or not gap.series(_FIRST_PRECISION).is_zero():
            return False
        if gap.work(precision) <= _MOST_WORK and not gap.series(precision).is_zero():
            return False
    return build.ZERO in sides or not Expansion(sides[0], statement.nome, known_value).series(precision).is_zero()


def slips(statement: Statement, first_difference: Exponent) -> Iterator[Edit]:
    """The edits that look true, nearest first, for a statement whose sides first differ at this power of q."""
    whole, point = build.total(statement.sides), Point(())
    if free_variables(whole):
        group = next(Points(whole, statement.nome, known_value).inside(), None)
        if group is None:
            return
        point = group[0]
    edits = (one for k, side in enumerate(statement.sides) for one in _edits(statement, (k,), side, True))
    for candidate in sorted(islice(edits, _MOST_EDITS), key=lambda one: one.distance):
        with suppress(IdealThetaError):
            if _looks_true(candidate.statement, point, max(first_difference, 0) + _SPARE_TERMS):
                yield candidate
