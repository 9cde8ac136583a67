"""The proof that a search has found every relation, at once or in attempts of a bounded cost."""

from collections.abc import Callable, Iterator

from idealtheta.bounds import current_limits, limits
from idealtheta.curves.dependence import WORDS_A_TERM, CurveRelation
from idealtheta.curves.search import RelationSearch
from idealtheta.curves.torus import torus_relations
from idealtheta.errors import LimitError

FIRST_ALLOWANCE = 60_000


class IdealCompletion:
    """Let J be the ideal of the elements found. It is that of all relations if it holds the relations of the modular
    curve, so that the two agree where no variable vanishes, and if no variable is a zero divisor modulo J."""

    def __init__(self, search: RelationSearch, show: Callable[[str], None]) -> None:
        self._search, self._show = search, show
        self._of_curve: list[CurveRelation] | None = None

    def _steps(self) -> Iterator[str]:
        yield from self._search.close()
        if self._of_curve is None:
            yield "the modular curve"
            self._of_curve = torus_relations(self._search.residues.forms)
        yield from self._search.close(self._of_curve)
        yield from self._search.saturate(self._of_curve)

    def finish(self) -> None:
        """Find all elements that are missing."""
        for state in self._steps():
            self._show(state)

    def attempt(self, allowance: int, max_degree: int | None = None) -> bool:
        """Whether it could finish for this much more `cost`, and with no element past a degree. No work is lost."""
        search, end = self._search, self._search.cost + allowance
        try:
            with limits(expanded_size=min(current_limits().expanded_size, allowance // WORDS_A_TERM)):
                for state in self._steps():
                    self._show(state)
                    if search.cost > end or (max_degree is not None and search.top_degree > max_degree):
                        return False
        except LimitError:
            return False
        return True
