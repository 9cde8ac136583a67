"""Reduction and completion: Lemma 3.6 and section 4 of Hemmecke, Paule and Radu.

The functions must form a modular algebra (their Definition 3.1): one without a pole is constant, and so one of positive
order in every component is zero. Where the series contradict that, the work stops with an error.
"""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from typing import Literal, TypeAlias

from idealtheta.errors import InvalidInputError
from idealtheta.fields.cyclotomic import inverse
from idealtheta.progress import Progress
from idealtheta.samba.elements import Recipe, RecipeExpander, Subtraction
from idealtheta.samba.tuples import Lead, SeriesTuple, TupleSource, lead

SpanKind: TypeAlias = Literal["algebra", "module", "vector space"]


class MultiSamba:
    """Runs MultiSamba. `basis` then holds an element of least degree from each class, and `history` every reduction."""

    def __init__(self, t: TupleSource, generators: Sequence[TupleSource], span: SpanKind, rational: bool) -> None:
        self.series = RecipeExpander(t, generators)
        if any(s.is_zero() or s.valuation >= 0 for s in self.series.t):
            raise InvalidInputError("t must have a pole in every component")
        self.span, self.rational = span, rational
        self.basis: dict[Hashable, Recipe] = {}
        self.history: list[Recipe] = []
        self._queue: list[tuple[Fraction, int, int | None, Recipe | None]] = []
        self._serial = count()
        self._multipliers: list[int] = []
        self._degrees = [self._degree_of_generator(i) for i in range(len(generators))]
        self._complete()

    def _degree_of_generator(self, i: int) -> Fraction:
        found = self.series.persistently(lambda: lead(self.series.generators[i], self.series.t))
        return found.degree if found else Fraction(0)

    def _class_of(self, head: Lead) -> Hashable:
        """Definition 3.8."""
        return head.degree if self.span == "vector space" else head.degree % 1, head.cusp, head.coordinate

    def reduce(self, series: SeriesTuple) -> tuple[tuple[Subtraction, ...], Lead | None, SeriesTuple]:
        """The steps that reduce a tuple as far as the basis allows, the lead of what is left, and its series."""
        steps = []
        while head := lead(series, self.series.t, self.rational):
            reducer = self.basis.get(self._class_of(head))
            if reducer is None or reducer.lead is None or reducer.lead.degree > head.degree:
                break
            c = head.coefficient * inverse(reducer.lead.coefficient)
            steps.append(Subtraction(c, int(head.degree - reducer.lead.degree), reducer))
            series = self.series.after(series, steps[-1:])
        if head is None or head.degree == 0:
            constant = series[0].coefficient(0)
            if not all((s - constant).is_zero() for s in series):
                raise InvalidInputError(
                    "a polynomial in these series has no pole and is not constant: they are not the expansions "
                    "of modular functions at all their poles"
                )
        return tuple(steps), head, series

    def _enqueue(self, generator: int | None, parent: Recipe | None) -> None:
        degree = parent.lead.degree if parent and parent.lead else Fraction(0)
        degree += 0 if generator is None else self._degrees[generator]
        heappush(self._queue, (degree, next(self._serial), generator, parent))

    def _complete(self) -> None:
        """A module that holds 1 is the algebra once the generators take it into itself. Low degrees go first."""
        self._enqueue(None, None)
        for i in range(len(self._degrees)):
            self._enqueue(i, None)
        with Progress("module basis") as progress:
            while self._queue:
                progress.update(f"{len(self.basis)} elements, {len(self._queue)} to reduce")
                _, _, generator, parent = heappop(self._queue)
                if generator is None or parent is None or parent in self.basis.values():
                    self._insert(generator, parent)

    def _insert(self, generator: int | None, parent: Recipe | None) -> None:
        steps, head, series = self.series.persistently(lambda: self.reduce(self.series.start(generator, parent)))
        element = Recipe(generator, parent, steps, head)
        self.history.append(element)
        if head is None:
            return
        self.series.record(element, series)
        if displaced := self.basis.pop(self._class_of(head), None):
            self._enqueue(None, displaced)
        if self.span == "algebra" and parent is None and generator is not None:
            self._multipliers.append(generator)
            for other in list(self.basis.values())[1:]:
                self._enqueue(generator, other)
        self.basis[self._class_of(head)] = element
        for multiplier in self._multipliers:
            self._enqueue(multiplier, element)
