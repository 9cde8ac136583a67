"""Proving one relation: by its generating functions, or as a family."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.language import to_text
from idealtheta.proof.coefficients.guessing import Guesser, own_coefficients
from idealtheta.proof.coefficients.proofs import ByOwnRecurrence, ByRecurrence, BySeries, PartProof
from idealtheta.proof.coefficients.tables import Tables
from idealtheta.proof.outcome import Decide
from idealtheta.proof.witness import Coefficient
from idealtheta.sequences.gains import own_recurrence, starting_members
from idealtheta.sequences.printing import as_statement
from idealtheta.sequences.recurrences import (
    Ladder,
    NoGainError,
    Recurrence,
    first_members,
    ladders,
    recurrence_relations,
)
from idealtheta.sequences.relations import Relation, reduced
from idealtheta.sequences.scalars import Scalar
from idealtheta.sequences.series import Head, is_summed, series_statement

_COST_OF_A_HEAD_TERM = 100  # in the units of the limit expanded_size
_BRIEF_SEARCH, _FULL_SEARCH = 4000, 1_000_000
"""The last index that is read for a recurrence, where another method is still to be tried, and where none is."""


class FailsError(Exception):
    """A relation fails at this k, and first at this n, if a coefficient of the series shows one."""

    def __init__(self, n: int | None, k: int = 0) -> None:
        super().__init__()
        self.n, self.k = n, k


class RelationProver:
    """Its methods raise `FailsError` for a false relation, and `UnsupportedError` for one that stays open."""

    def __init__(self, tables: Tables, decide: Decide) -> None:
        self._tables = tables
        self.decide = cache(decide)

    def _head(self, relation: Relation) -> Head:
        if relation.first is None:
            return {}
        terms = tuple(term for term in relation.terms if term.argument.slope and not is_summed(term, relation))
        over_all_n = replace(relation, terms=terms, rest=Scalar())
        ns = range(self._tables.first_n(over_all_n), relation.first) if terms else range(0)
        require(
            "expanded_size", _COST_OF_A_HEAD_TERM * (ns.stop - ns.start), "the cost of the terms before the first n"
        )
        total = self._tables.totals(over_all_n, relation.first - 1)
        return {n: value for n in ns if (value := reduced(total(n), relation.modulus_at()))}

    def by_series(self, relation: Relation) -> BySeries:
        """A relation without k."""
        head = self._head(relation)
        outcome = self.decide(statement := series_statement(relation, head))
        if outcome.proof:
            return BySeries(relation, head, outcome.proof)
        if outcome.verdict == "invalid":
            raise InvalidInputError(outcome.reason)
        if outcome.verdict == "disproved":
            raise FailsError(int(outcome.witness.exponent) if isinstance(outcome.witness, Coefficient) else None)
        text = to_text(statement)
        subject = f"for the generating functions it says {text}" if len(text) < 160 else "for the generating functions"
        raise UnsupportedError(f"{subject}; {outcome.reason}")

    def _recurrence(self, family: Relation, ladder: Ladder, reach: int) -> tuple[Recurrence, tuple[BySeries, ...]]:
        is_fixed = family.modulus is not None and family.modulus.ratio == 1
        for is_exact in (False, True) if is_fixed else (True,):
            guesser = Guesser(family, ladder, self._tables, is_exact, reach)
            for recurrence in guesser:
                proofs = []
                for relation in recurrence_relations(family, ladder, recurrence):
                    try:
                        proofs.append(self.by_series(relation))
                    except FailsError as failure:
                        guesser.doubt(relation, len(recurrence.coefficients), failure.n or 0)
                        break
                    except UnsupportedError as error:
                        claim = to_text(as_statement(relation))
                        raise UnsupportedError(f"the likely recurrence {claim} is not proved: {error}") from None
                else:
                    return recurrence, tuple(proofs)
        raise UnsupportedError("no linear recurrence in k was found among the progressions")

    def _member(self, k: int, relation: Relation) -> BySeries:
        try:
            return self.by_series(relation)
        except FailsError as failure:
            raise FailsError(failure.n, k) from None

    def _by_own_recurrence(self, family: Relation, coefficients: Sequence[Fraction]) -> ByOwnRecurrence:
        equation = own_recurrence(family, coefficients)
        members = tuple(self._member(*pair) for pair in enumerate(starting_members(family, len(coefficients))))
        try:
            return ByOwnRecurrence(family, tuple(coefficients), self._by_ladders(equation, _FULL_SEARCH), members)
        except FailsError:
            raise UnsupportedError("the recurrence that the first members of the family suggest is false") from None

    def _by_ladders(self, family: Relation, reach: int) -> ByRecurrence:
        found = {ladder: self._recurrence(family, ladder, reach) for ladder in ladders(family)}
        members = first_members(family, {ladder: pair[0] for ladder, pair in found.items()})
        return ByRecurrence(family, found, {k: self._member(k, relation) for k, relation in members})

    def by_recurrence(self, family: Relation, reach: int = _FULL_SEARCH) -> ByRecurrence | ByOwnRecurrence:
        """A family, modulo the powers of one prime or exactly."""
        try:
            return self._by_ladders(family, reach)
        except NoGainError:
            if (coefficients := own_coefficients(family, self._tables, _FULL_SEARCH)) is None:
                raise
            return self._by_own_recurrence(family, coefficients)

    def _with_growing_modulus(self, family: Relation) -> PartProof:
        try:
            return self.by_recurrence(family, _BRIEF_SEARCH)
        except UnsupportedError as error:
            without_recurrence = error
        from idealtheta.proof.coefficients.towers.deciding import by_induction

        try:
            return by_induction(family, self.decide)
        except UnsupportedError as error:
            raise UnsupportedError(f"{without_recurrence}; and for Watson's method, {error}") from None

    def __call__(self, relation: Relation) -> PartProof:
        if not relation.is_family:
            return self.by_series(relation)
        if relation.modulus is None or relation.modulus.ratio == 1:
            return self.by_recurrence(relation)
        return self._with_growing_modulus(relation)
