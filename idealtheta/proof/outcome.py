"""What deciding a statement gives, as plain data."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, Self

from idealtheta.errors import IdealThetaError, UnsupportedError
from idealtheta.language.tree import Statement
from idealtheta.proof.lemmas import Combined, Lemma, NotZeroError, stated
from idealtheta.proof.methods.theta_ideal import InThetaIdeal
from idealtheta.proof.methods.valence import ByValence
from idealtheta.proof.methods.zeros import ByZeros

if TYPE_CHECKING:
    from idealtheta.atoms.combination import Quotient
    from idealtheta.proof.witness import Witness

_SOURCES = {
    "theta": "the theta ideal",
    "level": "the ideal of level {}",
    "monomials": "the relations among its own monomials (level {})",
}


@dataclass(frozen=True)
class Proof:
    """A statement, and for each of its links the lemma on the numerator of the difference."""

    statement: Statement
    goals: tuple[Lemma | None, ...]

    def sources(self) -> dict[str, set[int]]:
        """Which generators served, of "theta", "level" and "monomials", each with its levels."""
        found: dict[str, set[int]] = {source: set() for source in _SOURCES}
        for lemma in stated(*self.goals):
            if isinstance(lemma, InThetaIdeal):
                found["theta"].add(2)
            elif isinstance(lemma, ByValence):
                found["monomials"].add(lemma.part.level)
            elif isinstance(lemma, Combined) and lemma.level:
                found["level"].add(lemma.level)
        return {source: levels for source, levels in found.items() if levels}

    def summary(self) -> str:
        """The proof in one line."""
        if self.statement.modulus is not None:
            from idealtheta.proof.methods.sturm import ByCongruence, summary

            return summary([goal for goal in self.goals if isinstance(goal, ByCongruence)])
        names = [_SOURCES[name].format(", ".join(map(str, sorted(levels)))) for name, levels in self.sources().items()]
        variables = sorted({lemma.lattice.variable for lemma in stated(*self.goals) if isinstance(lemma, ByZeros)})
        counting = f", after counting zeros in {', '.join(variables)}" if variables else ""
        if not names:
            return f"the terms cancel once each function is in canonical form{counting}"
        return f"normal form 0 modulo {' and '.join(names)}{counting}"


@dataclass(frozen=True)
class Outcome:
    """`proved`, `disproved`, `invalid` or `undecided`, with the reason. It is true only if proved."""

    verdict: Literal["proved", "disproved", "invalid", "undecided"]
    reason: str
    label: str = ""
    witness: Witness | None = None
    claim: Statement | None = field(default=None, repr=False)
    """The statement, if it could be read."""
    proof: Proof | None = field(default=None, repr=False, compare=False)
    residue: tuple[NotZeroError, Quotient] | None = field(default=None, repr=False, compare=False)
    """For a disproof, the way to a normal form that is not zero, and the difference that it comes from."""
    caret: str = field(default="", repr=False)
    """For a text that cannot be read, its line with a mark under the fault."""

    @classmethod
    def proved(cls, proof: Proof) -> Self:
        """The verdict that a proof gives."""
        return cls("proved", proof.summary(), proof.statement.label, claim=proof.statement, proof=proof)

    @classmethod
    def disproved(
        cls,
        statement: Statement,
        subject: str,
        witness: Witness,
        residue: NotZeroError | None = None,
        value: Quotient | None = None,
    ) -> Self:
        """The verdict that a witness gives; `subject` names the difference that it is about."""
        pair = (residue, value) if residue and value else None
        return cls("disproved", f"{subject} {witness}", statement.label, witness, claim=statement, residue=pair)

    @classmethod
    def failed(cls, error: IdealThetaError, label: str = "", statement: Statement | None = None) -> Self:
        """The verdict that an error stands for."""
        verdict: Literal["invalid", "undecided"] = "undecided" if isinstance(error, UnsupportedError) else "invalid"
        return cls(verdict, str(error), label, claim=statement, caret=getattr(error, "caret", ""))

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __str__(self) -> str:
        return f"{self.label + ': ' if self.label else ''}{self.verdict}: {self.reason}"
