"""The order in which the slips in general terms are looked for, and the budget for that."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from idealtheta.errors import IdealThetaError
from idealtheta.language.tree import (
    Statement,
)
from idealtheta.repair.budget import Budget, ExhaustedError
from idealtheta.repair.edits import (
    Edit,
    by_distance,
)
from idealtheta.repair.general_terms.gaps import Gaps
from idealtheta.repair.general_terms.small_edits import small_edits
from idealtheta.repair.general_terms.solving import GapSolver
from idealtheta.series.qseries import Exponent

_MOST_EDITS = 2_000
_WORK_OF_SOLVING, _WORK_OF_TRYING = 500_000, 1_500_000
_FURTHER = 0.29  # what lies so much further than an edit that looks true is not tried


def slips(statement: Statement, first_difference: Exponent) -> Iterator[Edit]:
    """The edits that look true, nearest first, for a statement whose sides first differ at this power of q."""
    budget = Budget(_WORK_OF_SOLVING)
    try:
        gaps = Gaps(statement, first_difference, budget)
    except ExhaustedError:
        return
    solved: list[Edit] = []
    with suppress(ExhaustedError, IdealThetaError):
        for candidate in GapSolver(statement, gaps).edits():
            with suppress(IdealThetaError):
                if gaps.looks_true(candidate.statement):
                    solved.append(candidate)
    budget.units = _WORK_OF_TRYING
    candidates = by_distance([*solved, *islice(small_edits(statement, first_difference), _MOST_EDITS)])
    furthest = float("inf")
    for candidate in candidates:
        if candidate.distance > furthest:
            return
        with suppress(ExhaustedError, IdealThetaError):
            if candidate in solved or gaps.looks_true(candidate.statement):
                furthest = min(furthest, candidate.distance + _FURTHER)
                yield candidate
