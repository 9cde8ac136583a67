"""The proof of a statement about coefficients. It has a part for each relation, which rests on proofs about series."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar, Protocol

from idealtheta.language.build import ZERO
from idealtheta.proof.outcome import Composite, Proof
from idealtheta.proof.region import Bound
from idealtheta.sequences.cases import Case, LetterValues
from idealtheta.sequences.recurrences import Ladder, Recurrence
from idealtheta.sequences.relations import Relation
from idealtheta.sequences.series import Head

_FIRST_KS = 4


class PartProof(Protocol):
    """The proof of one of the `parts` of a relation."""

    method: ClassVar[str]
    """The entry of `methods`."""

    @property
    def relation(self) -> Relation:
        """What it proves."""

    def premises(self) -> Sequence[Proof]:
        """The proofs about series that it rests on."""

    def phrase(self) -> str:
        """For the reason of a verdict."""


@dataclass(frozen=True)
class BySeries:
    """A relation without k. `proof` is that of its `series_statement`."""

    method: ClassVar[str] = "generating functions"
    relation: Relation
    head: Head
    proof: Proof

    @property
    def is_evident(self) -> bool:
        """Whether nothing is left for the series: the terms cancel, or are numbers that have been computed."""
        return set(self.proof.statement.sides) == {ZERO}

    def premises(self) -> list[Proof]:
        """The one proof."""
        return [] if self.is_evident else [self.proof]

    def phrase(self) -> str:
        """For the reason of a verdict."""
        return (
            "by collecting the terms and computing what is left" if self.is_evident else "by the generating functions"
        )


@dataclass(frozen=True)
class ByRecurrence:
    """A family. Each ladder has a recurrence with the proofs of its relations, and then a few k decide."""

    method: ClassVar[str] = "recurrence"
    relation: Relation
    recurrences: dict[Ladder, tuple[Recurrence, tuple[BySeries, ...]]]
    members: dict[int, BySeries]

    def premises(self) -> list[Proof]:
        """Those of the recurrences, and then those of the members."""
        parts = [part for _, proofs in self.recurrences.values() for part in proofs]
        return [proof for part in (*parts, *self.members.values()) for proof in part.premises()]

    def phrase(self) -> str:
        """For the reason of a verdict."""
        return "by a recurrence in k"


@dataclass(frozen=True)
class ByOwnRecurrence:
    """A family with a growing modulus. `equation` proves its `own_recurrence`, and `members` its `starting_members`."""

    method: ClassVar[str] = "gaining recurrence"
    relation: Relation
    coefficients: tuple[Fraction, ...]
    equation: ByRecurrence
    members: tuple[BySeries, ...]

    def premises(self) -> list[Proof]:
        """Those of the equation, and then those of the members."""
        return self.equation.premises() + [proof for member in self.members for proof in member.premises()]

    def phrase(self) -> str:
        """For the reason of a verdict."""
        return f"by a recurrence in k that gains the powers of {self.relation.prime_power().prime}"


@dataclass(frozen=True, kw_only=True)
class ByCases(Composite):
    """It has no goals of its own: each case has a proof for each of the `parts` of its relation."""

    cases: tuple[tuple[Case, tuple[PartProof, ...]], ...] = field(repr=False)

    def parts(self) -> list[PartProof]:
        """Those of all cases."""
        return [part for _, parts in self.cases for part in parts]

    def premises(self) -> list[Proof]:
        return [premise for part in self.parts() for premise in part.premises()]

    def own_methods(self) -> set[str]:
        return {part.method for part in self.parts()} or {"integrality"}

    def domain(self) -> None:
        return None

    def summary(self) -> str:
        terms = (term for case, _ in self.cases for side in case.sides for term in side.terms)
        is_partly_empty = any(term.argument.misses_the_integers(k) for term in terms for k in range(_FIRST_KS))
        return self._how() + ("; where an index is no integer, the sequence counts as 0" if is_partly_empty else "")

    def _how(self) -> str:
        if not self.parts():
            return "the modulus is 1"
        how = " and ".join(dict.fromkeys(part.phrase() for part in self.parts()))
        reasons = list(dict.fromkeys(premise.summary() for premise in self.premises()))
        if len(reasons) == 1:
            return f"{how}: {reasons[0]}"
        methods = sorted({method for premise in self.premises() for method in premise.methods()}, key=str.lower)
        count = len({premise.statement for premise in self.premises()})
        return f"{how}, from {count} statements about series ({', '.join(methods)})" if reasons else how


@dataclass(frozen=True, kw_only=True)
class ByInstances(Composite):
    """A statement whose ranges are finite has a proof for each value of its letters."""

    instances: tuple[tuple[LetterValues, Proof], ...] = field(repr=False)

    def premises(self) -> list[Proof]:
        return [proof for _, proof in self.instances]

    def region(self) -> Bound | None:
        regions = list(dict.fromkeys(filter(None, (proof.region() for proof in self.premises()))))
        if not regions:
            return None
        return Bound(" and ".join(bound.text for bound in regions), r",\ ".join(bound.latex for bound in regions))

    def domain(self) -> str | None:
        domains = {proof.domain() for proof in self.premises()}
        return next((domain for domain in ("small q", "0 < q < 1", "upper half plane") if domain in domains), None)

    def summary(self) -> str:
        reasons = list(dict.fromkeys(proof.summary() for proof in self.premises()))
        if len(reasons) == 1:
            return f"in each of {len(self.instances)} cases, {reasons[0]}" if len(self.instances) > 1 else reasons[0]
        region, domain = self.region(), self.domain()
        where = f"; it holds for {region.text}" if region else ""
        where += f"; it holds for {domain}" if domain not in (None, "upper half plane") else ""
        return f"in each of {len(self.instances)} cases ({', '.join(self.methods())}){where}"
