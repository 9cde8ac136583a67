"""What the first coefficients say of a statement with sums or products. The work is bounded by a count, not a clock."""

from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from idealtheta.errors import IdealThetaError, UnsupportedError
from idealtheta.families.formal.expansions import Expansion
from idealtheta.families.formal.points import Points
from idealtheta.families.translate import known_value
from idealtheta.language import to_text
from idealtheta.language.tree import Expr, Nome
from idealtheta.proof.witness import CoefficientAt
from idealtheta.series import QSeries

_GROUPS_OF_POINTS = 3


class Reach(NamedTuple):
    """The lengths of series to try, one after the other, and the most work for one of them."""

    spans: tuple[int, ...]
    work: int


_USUAL = Reach((8, 32, 104, 200, 400), 500_000)
REACHES = {
    "near": Reach((8, 32), _USUAL.work),
    "usual": _USUAL,
    "far": Reach((*_USUAL.spans, 1200, 2400), 5_000_000),
}
_AT_A_POINT = _USUAL._replace(work=60_000)


def first_terms(tree: Expr, nome: Nome, reach: Reach) -> QSeries | None:
    """The series of a tree in q alone, until it shows a term or the work is spent; None if it cannot be expanded."""
    expansion, series = Expansion(tree, nome, known_value), None
    with suppress(UnsupportedError):
        for span in reach.spans:
            if series is not None and (not series.is_zero() or expansion.work(span) > reach.work):
                break
            series = expansion.series(span + 1)
    return series


def witness_at_a_point(tree: Expr, nome: Nome) -> CoefficientAt | None:
    """A coefficient of a tree with free variables, at a point where all its sums converge and it has no pole."""
    for group in islice(Points(tree, nome, known_value).inside(), _GROUPS_OF_POINTS):
        for point in group:
            with suppress(IdealThetaError):
                series = first_terms(point.put_into(tree), nome, _AT_A_POINT)
                if series is not None and not series.is_zero():
                    values = tuple((name, to_text(value)) for name, value in point.values)
                    return CoefficientAt(series.valuation, series.leading_coefficient(), values)
    return None
