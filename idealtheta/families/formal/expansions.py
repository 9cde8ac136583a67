"""An expression in q alone, ready to be expanded to any precision."""

from fractions import Fraction
from math import floor
from typing import Any

from idealtheta.atoms.points import whole
from idealtheta.bounds import cached_under_limits
from idealtheta.families.formal.evaluation import Evaluation, Plans
from idealtheta.families.formal.lowering import Lowering, Translate
from idealtheta.families.formal.terms import (
    ComposedSeries,
    InIndices,
    Known,
    Over,
    Plus,
    Power,
    QFactorial,
    Term,
    denominator_of_exponents,
)
from idealtheta.language.tree import Expr, Nome
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent

# Work is counted in units of about a microsecond.
_WORK_OF_A_NODE = 3
_WORK_OF_A_SERIES = 100
_MOST_TERMS_COUNTED = 100_000
_REMEMBERED = 256


class Expansion:
    """A tree, and what is proved of its sums and products. Nothing is worked out before it is asked for."""

    def __init__(self, tree: Expr, nome: Nome, translate: Translate) -> None:
        self.tree, self.nome, self._translate = tree, nome, translate
        self._hash = hash(tree)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expansion) and (self.tree, self.nome) == (other.tree, other.nome)

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Expansion, (self.tree, self.nome, self._translate)

    def __repr__(self) -> str:
        return f"Expansion({self.tree})"

    @cached_under_limits(_REMEMBERED)
    def _lowered(self) -> tuple[Term, Plans]:
        """Its term, and the plans that are made so far."""
        return Lowering(self.nome, self._translate)(self.tree), {}

    @property
    @cached_under_limits(_REMEMBERED)
    def step(self) -> Exponent:
        """Every exponent of q is a whole multiple of this."""
        term, _ = self._lowered()
        return whole(Fraction(1, denominator_of_exponents(term)))

    @property
    @cached_under_limits(_REMEMBERED)
    def valuation(self) -> Exponent:
        """A multiple of the step below which there is no term. To find it proves that the expression has a series."""
        term, plans = self._lowered()
        head = Evaluation(plans).first_terms(term, ())
        start = min(head, default=0) if isinstance(head, dict) else head.valuation
        return floor(Fraction(start) / self.step) * self.step

    def series(self, precision: Exponent) -> QSeries:
        """The series up to O(q^precision)."""
        term, plans = self._lowered()
        return Evaluation(plans).series(term, precision)

    def work(self, span: Exponent) -> int:
        """An estimate of the work for so many powers of q from the first on. It depends on nothing that ran before."""
        term, _ = self._lowered()
        return self._work(term, span, 1)

    def _work(self, term: Term, span: Exponent, terms_around: int) -> int:
        length = int(span / self.step)
        of_a_series = _WORK_OF_A_SERIES + length
        if isinstance(term, Over):
            count = self._count(term, span, terms_around)
            of_a_factor = 0 if term.is_sum else of_a_series
            return count * (of_a_factor + _WORK_OF_A_NODE * len(term.ranges) + self._work(term.term, span, count))
        below = sum(self._work(part, span, terms_around) for part in term.parts())
        if isinstance(term, QFactorial) and (term.start.depths or not term.depths):
            factors = min(terms_around, length) // 4 if term.length and term.depths else length // terms_around
            return below + of_a_series * (1 + factors)
        is_series = isinstance(term, QFactorial | Known | ComposedSeries) or _is_power_of_a_sum(term)
        return below + (of_a_series if is_series else _WORK_OF_A_NODE)

    def _count(self, over: Over, span: Exponent, terms_around: int) -> int:
        if over.depths:
            return 1 + terms_around // 2
        if over.is_finite:
            first, last = (int(end.at(())) for end in over.ranges[0] if end is not None)
            return max(1, last - first + 1)
        _, plans = self._lowered()
        plan = Evaluation(plans).plan(over, ())
        return max(1, plan.count((plan.lowest or 0) + span, _MOST_TERMS_COUNTED))


def _is_power_of_a_sum(term: Term) -> bool:
    if not (isinstance(term, Power) and isinstance(term.base, Plus) and term.holds_q):
        return False
    return not isinstance(term.exponent, InIndices) or bool(term.exponent.depths) or term.exponent.at(()) < 0
