"""The difference of the sides as a series, with numbers for the variables. It only chooses what is worth a proof."""

from contextlib import suppress
from itertools import islice, pairwise

from idealtheta.atoms.expansion import expand_quotient, has_series
from idealtheta.bounds import require
from idealtheta.errors import IdealThetaError, UnsupportedError
from idealtheta.families.formal.expansions import Expansion
from idealtheta.families.formal.points import Assignment, Points
from idealtheta.families.translate import known_value
from idealtheta.families.trees import free_variables
from idealtheta.fields.cyclotomic import rational
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.shapes import factors_of, terms_of
from idealtheta.language.tree import Call, Derivative, Expr, Statement, walk
from idealtheta.repair.budget import Budget
from idealtheta.repair.edits import without_coefficient, written_terms
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent

_FIRST_PRECISION = 6
_SPARE_TERMS = 16
_MOST_GROUPS = 3
_WORK_OF_A_PLAN = 1_500  # in the units of `Expansion.work`
_WORK_OF_A_TRANSLATION = 15_000
_MOST_WORK_OF_A_TERM = 60_000


def _with_normalised_derivatives(side: Expr) -> Expr:
    """d/dτ is 2πi·D. In a statement that is homogeneous in π, as a true one is, π may then be any number: here 1."""

    def rule(node: Expr) -> Expr:
        if isinstance(node, Derivative) and node.variable == build.TAU:
            return build.product(build.number(2), build.IMAGINARY, Call("D", (node.body,)))
        return build.product(*map(_with_pi_as_one, factors_of(node)))

    return build.rewrite(side, lambda node: node if node == build.PI else rule(node))


def _with_pi_as_one(factor: Expr) -> Expr:
    is_power_of_pi = getattr(factor, "base", factor) == build.PI
    return substituted(factor, {build.PI: build.ONE}) if is_power_of_pi else factor


class Gaps:
    """Series for a statement whose sides first differ at a given power of q, and for statements near it."""

    def __init__(self, statement: Statement, first_difference: Exponent, budget: Budget) -> None:
        self.precision = max(first_difference, 0) + _SPARE_TERMS
        self._nome, self._budget = statement.nome, budget
        self._known: dict[tuple[Expr, Exponent], QSeries] = {}
        whole = build.total(statement.sides)
        self._in_tau = any(isinstance(node, Derivative) and node.variable == build.TAU for node in walk(whole))
        self._point = Assignment(())
        if free_variables(whole):
            self._choose_point(statement, Points(whole, statement.nome, known_value))

    def _choose_point(self, statement: Statement, points: Points) -> None:
        """One at which the sides differ and no term vanishes, if there is one among the first few."""
        for group in islice(points.inside(), _MOST_GROUPS):
            for self._point in group:
                self._known.clear()
                with suppress(IdealThetaError):
                    has_zero_term = any(self.series(term).is_zero() for term in written_terms(statement))
                    if not has_zero_term and not self.looks_true(statement):
                        return

    def _expanded(self, term: Expr, precision: Exponent) -> QSeries:
        """Term by term where that is cheap, and else through the atoms."""
        tree = self._point.put_into(term)
        tree = _with_normalised_derivatives(tree) if self._in_tau else tree
        self._budget.spend(_WORK_OF_A_PLAN)
        try:
            expansion = Expansion(tree, self._nome, known_value)
            if (work := expansion.work(precision)) <= _MOST_WORK_OF_A_TERM:
                self._budget.spend(work)
                return expansion.series(precision)
        except UnsupportedError:
            pass
        self._budget.spend(_WORK_OF_A_TRANSLATION)
        value = known_value(tree, self._nome).quotient
        if not has_series(value.atoms()):
            raise UnsupportedError("a term is no series in q")
        self._budget.spend(sum(a.body.work(precision) for a in value.atoms() if isinstance(a.body, Expansion)))
        return expand_quotient(value, precision)

    def series(self, node: Expr, precision: Exponent | None = None) -> QSeries:
        """That of a side, or of any part that holds no free index."""
        precision = self.precision if precision is None else precision
        summands = []
        for c, term in map(without_coefficient, terms_of(node)):
            if (term, precision) not in self._known:
                self._known[term, precision] = self._expanded(term, precision)
            summands.append(self._known[term, precision] * rational(c))
        total = QSeries.sum(summands)
        require("exponent", max(p.numer().height_bits() for p in total.vector), "the length of a coefficient in bits")
        return total

    def gap(self, statement: Statement, link: int = 0, precision: Exponent | None = None) -> QSeries:
        """One side less the next."""
        return self.series(statement.sides[link], precision) - self.series(statement.sides[link + 1], precision)

    def looks_true(self, statement: Statement) -> bool:
        """Whether the sides agree, and are neither zero nor the same as written."""
        if any(left == right for left, right in pairwise(statement.sides)):
            return False
        links = range(len(statement.sides) - 1)
        for precision in (_FIRST_PRECISION, self.precision):
            if not all(self.gap(statement, link, precision).is_zero() for link in links):
                return False
        return not all(self.series(term).is_zero() for side in statement.sides for term in terms_of(side))
