"""Elements of the algebra as recipes, and their series, which are computed again when more terms are needed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from threading import RLock
from typing import NamedTuple, TypeVar

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.fields.cyclotomic import Number
from idealtheta.samba.tuples import Lead, SeriesTuple, TupleSource, expansions, product, words
from idealtheta.series import PrecisionError, QSeries

Result = TypeVar("Result")
_FIRST_PRECISION = 16
_KEPT_POWERS = 8
_WORDS_A_TERM = 200  # the reductions may pass over this many times `expanded_size` machine words
_REFINING = RLock()  # threads may share a basis, and a reduction may replace its series by longer ones


class Subtraction(NamedTuple):
    """One step of a reduction: subtract coefficient·t^power·element."""

    coefficient: Number
    power: int
    element: Recipe


@dataclass(frozen=True, eq=False)
class Recipe:
    """generator·parent, reduced by some steps. An absent factor is 1, and an element without a lead is zero."""

    generator: int | None
    parent: Recipe | None
    steps: tuple[Subtraction, ...]
    lead: Lead | None


class RecipeExpander:
    """The series of t, of the generators and of every element recorded so far, at a precision that only grows."""

    def __init__(self, t: TupleSource, generators: Sequence[TupleSource]) -> None:
        self._functions = (t, *generators)
        self._precision, self._work = _FIRST_PRECISION, 0
        self._series: dict[Recipe, SeriesTuple] = {}
        self._multiples: dict[tuple[Recipe, int], SeriesTuple] = {}
        self.t, *self.generators = (expansions(f, self._precision) for f in self._functions)

    def __getitem__(self, element: Recipe) -> SeriesTuple:
        return self._series[element]

    def record(self, element: Recipe, series: SeriesTuple) -> None:
        """Keep an element, whose recipe uses recorded ones only."""
        self._work += (1 + len(element.steps)) * sum(map(words, series))
        require("expanded_size", self._work // _WORDS_A_TERM, "the cost of this module basis")
        self._series[element] = series

    def start(self, generator: int | None, parent: Recipe | None) -> SeriesTuple:
        """generator·parent."""
        if parent is not None:
            return self[parent] if generator is None else product(self.generators[generator], self[parent])
        if generator is not None:
            return self.generators[generator]
        return tuple(QSeries.from_terms([(0, 1)], self._precision - s.valuation) for s in self.t)

    def after(self, series: SeriesTuple, steps: Iterable[Subtraction]) -> SeriesTuple:
        """The series after some steps."""
        for c, k, element in steps:
            series = tuple(s + m * -c for s, m in zip(series, self._multiple(element, k, series), strict=True))
        return series

    def _multiple(self, element: Recipe, k: int, target: SeriesTuple) -> SeriesTuple:
        """t^k·element. A high power is not kept, and is computed only as far as the target is known."""
        if k == 0:
            return self[element]
        if k > _KEPT_POWERS:
            return tuple(
                b * t.truncated(max(s.precision - b.valuation - (k - 1) * t.valuation, t.valuation + 1)) ** k
                for s, b, t in zip(target, self[element], self.t, strict=True)
            )
        if (element, k) not in self._multiples:
            self._multiples[element, k] = product(self.t, self._multiple(element, k - 1, target))
        return self._multiples[element, k]

    def refine(self) -> bool:
        """Double the precision; False if no function has more terms to give."""
        with _REFINING:
            longer = [expansions(f, 2 * self._precision) for f in self._functions]
            if longer == [self.t, *self.generators]:
                return False
            self._precision *= 2
            self._work = 0
            self.t, *self.generators = longer
            self._multiples.clear()
            for element in self._series:
                self.record(element, self.after(self.start(element.generator, element.parent), element.steps))
            return True

    def persistently(self, work: Callable[[], Result]) -> Result:
        """Repeat some work with longer series until they suffice."""
        with _REFINING:
            while True:
                try:
                    return work()
                except PrecisionError:
                    if not self.refine():
                        message = "the series are too short for this reduction: give more terms"
                        raise InvalidInputError(message) from None
