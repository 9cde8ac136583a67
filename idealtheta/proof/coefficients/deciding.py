"""From a statement about coefficients to its verdict."""

from collections.abc import Callable
from itertools import chain

from idealtheta.atoms.combination import Quotient
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.language import to_text
from idealtheta.language.tree import Expr, Statement
from idealtheta.proof.coefficients.instances import among_the_first, failing_instance, may_be_prime, one_by_one
from idealtheta.proof.coefficients.proofs import ByCases, PartProof
from idealtheta.proof.coefficients.prover import FailsError, RelationProver
from idealtheta.proof.coefficients.search import (
    GLANCE,
    MODULUS_BY_MODULUS,
    THOROUGH,
    CounterexampleSearch,
    FailingCase,
    no_value_error,
    point_of,
    undefined_at,
)
from idealtheta.proof.coefficients.tables import Tables
from idealtheta.proof.outcome import Decide, Outcome
from idealtheta.proof.readings import require_one_reading
from idealtheta.proof.witness import Counterexample
from idealtheta.sequences.cases import Case, cases_of, instances, is_finite, series_in
from idealtheta.sequences.printing import index_tree
from idealtheta.sequences.reading import has_sequence

_KS_FOR_AN_INTEGER = 200
_LARGEST_EARLIER_SLOPE = 3000  # an earlier member of a family with a larger one is not decided for a witness


def _disproof(statement: Statement, link: int, witness: Counterexample, decide: Decide) -> Outcome:
    if message := may_be_prime(statement, dict(witness.point)):
        raise UnsupportedError(message)
    require_one_reading(statement, statement.sides[link - 1 : link + 1], None, decide)
    subject = "the statement" if len(statement.sides) == 2 else f"link {link}"
    return Outcome.disproved(statement, subject, witness)


def _require_whole_indices(cases: list[Case]) -> None:
    """A statement that would hold only since no index is ever an integer has a misprint."""
    indices = {term.argument for case in cases for side in case.sides for term in side.terms}
    if indices and all(index.misses_the_integers(k) for index in indices for k in range(_KS_FOR_AN_INTEGER)):
        tried = f", as far as {_KS_FOR_AN_INTEGER} values of k show" if min(indices).ratio > 1 else ""
        raise InvalidInputError(f"the index {to_text(index_tree(min(indices)))} is never an integer{tried}")


class _Decider:
    """The work on one statement whose cases are linear relations."""

    def __init__(self, statement: Statement, cases: list[Case], tables: Tables, decide: Decide) -> None:
        self._statement, self._cases = statement, cases
        self._search, self._prove = CounterexampleSearch(cases, tables), RelationProver(tables, decide)

    def _earliest(self, failure: FailingCase) -> tuple[FailingCase, bool]:
        """A failure at no later k, and whether each k before it is proved for all n."""
        is_least = True
        earlier = map(self._search.members, self._search.ks(failure.place[0]))
        for case, k in chain.from_iterable(earlier):
            member = case.relation.at_k(k)
            try:
                if any(term.argument.slope > _LARGEST_EARLIER_SLOPE for term in member.terms):
                    is_least = False
                else:
                    self._prove.by_series(member)
            except FailsError as error:
                if error.n is not None and (found := self._search.least_up_to(FailingCase(k, error.n, case))):
                    return found, is_least
                is_least = False
            except UnsupportedError:
                is_least = False
        return failure, is_least

    def _disproved(self, failure: FailingCase) -> Outcome:
        failure, is_least = self._earliest(failure)
        failure = self._search.least_up_to(failure) or failure
        is_least = is_least and self._search.is_within_limits(failure) and not self._search.fails_without_end(failure)
        return _disproof(
            self._statement, failure.case.link, self._search.witness(failure, is_least), self._prove.decide
        )

    def _refuted(self, case: Case, error: FailsError) -> Outcome | None:
        """The verdict where the generating functions, or a recurrence, show that a case fails."""
        if error.n is None:
            return None
        failure = FailingCase(error.k, error.n, case)
        if found := self._search.least_up_to(failure):
            return self._disproved(found)
        if sum_at_zero := undefined_at(failure):
            raise no_value_error(failure, sum_at_zero)
        if self._search.is_within_limits(failure) or not (failure.is_claimed and case.relation.is_family):
            return None
        witness = Counterexample(point_of(failure), (), None, case.relation.modulus_at(error.k))
        return _disproof(self._statement, case.link, witness, self._prove.decide)

    def outcome(self) -> Outcome:
        """Glance at the first values, then prove each case, and search further if that does not succeed."""
        if failure := self._search.first_failure(GLANCE):
            return self._disproved(failure)
        for failure in self._search.undefined[:1]:
            raise no_value_error(failure, undefined_at(failure) or self._statement.sides[0])
        proved: list[tuple[Case, tuple[PartProof, ...]]] = []
        trouble = UnsupportedError("the generating functions differ, but no n was found at which the statement fails")
        for case in self._cases:
            try:
                proved.append((case, tuple(map(self._prove, case.relation.parts()))))
            except FailsError as error:
                if (outcome := self._refuted(case, error)) is not None:
                    return outcome
                break
            except UnsupportedError as error:
                trouble = error
                break
        else:
            return Outcome.proved(ByCases(self._statement, (), cases=tuple(proved)))
        grows = any(case.relation.modulus_at(1) != case.relation.modulus_at(0) for case in self._cases)
        if failure := self._search.first_failure(MODULUS_BY_MODULUS if grows else THOROUGH):
            return self._disproved(failure)
        raise trouble


def about_coefficients(statement: Statement, decide: Decide, translated: Callable[[Expr], Quotient]) -> Outcome:
    """The verdict on a statement with clauses; one that is `invalid` or `undecided` is raised as its error."""
    if (finitely_many := instances(statement)) is not None:
        return one_by_one(statement, finitely_many, decide)
    try:
        cases = cases_of(statement)
        _require_whole_indices(cases)
        for series in series_in(statement):
            translated(series)
        return _Decider(statement, cases, Tables(translated), decide).outcome()
    except UnsupportedError:
        if found := failing_instance(statement):
            return _disproof(statement, *found, decide)
        if has_sequence(*statement.sides):
            raise
    letters = " and ".join(clause.index.name for clause in statement.clauses if not is_finite(clause))
    trouble = UnsupportedError(f"no method decides a statement for all {letters}, but linear ones about coefficients")
    if (disproof := among_the_first(statement, decide)) is None:
        raise trouble
    return disproof
