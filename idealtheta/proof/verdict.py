"""What `prove` returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from idealtheta.errors import IdealThetaError, InvalidInputError, UnsupportedError
from idealtheta.language.tree import Statement
from idealtheta.proof.lemmas import (
    ByCongruence,
    ByValence,
    ByZeros,
    Combined,
    InThetaIdeal,
    Lemma,
    NotZeroError,
    stated,
)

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
        if congruences := [goal for goal in self.goals if isinstance(goal, ByCongruence)]:
            from idealtheta.proof.congruences import summary

            return summary(congruences)
        names = [_SOURCES[name].format(", ".join(map(str, sorted(levels)))) for name, levels in self.sources().items()]
        variables = sorted({lemma.lattice.variable for lemma in stated(*self.goals) if isinstance(lemma, ByZeros)})
        counting = f", after counting zeros in {', '.join(variables)}" if variables else ""
        if not names:
            return f"the terms cancel once each function is in canonical form{counting}"
        return f"normal form 0 modulo {' and '.join(names)}{counting}"


@dataclass(frozen=True)
class Verdict:
    """`proved`, `disproved`, `invalid` or `undecided`, with the reason. It is true only if proved."""

    verdict: Literal["proved", "disproved", "invalid", "undecided"]
    reason: str
    label: str = ""
    witness: Witness | None = None
    _statement: Statement | None = field(default=None, repr=False)
    _proof: Proof | None = field(default=None, repr=False, compare=False)
    _residue: tuple[NotZeroError, Quotient] | None = field(default=None, repr=False, compare=False)
    _caret: str = field(default="", repr=False)
    _repair: Callable[[], list[tuple[str, str]]] = field(default=list, repr=False, compare=False)

    @classmethod
    def proved(cls, proof: Proof) -> Verdict:
        """The verdict that a proof gives."""
        return cls("proved", proof.summary(), proof.statement.label, _statement=proof.statement, _proof=proof)

    @classmethod
    def disproved(
        cls,
        statement: Statement,
        subject: str,
        witness: Witness,
        residue: NotZeroError | None = None,
        value: Quotient | None = None,
    ) -> Verdict:
        """The verdict that a witness gives; `subject` names the difference that it is about."""
        pair = (residue, value) if residue and value else None
        return cls("disproved", f"{subject} {witness}", statement.label, witness, _statement=statement, _residue=pair)

    @classmethod
    def failed(cls, error: IdealThetaError, label: str = "", statement: Statement | None = None) -> Verdict:
        """The verdict that an error stands for."""
        verdict: Literal["invalid", "undecided"] = "undecided" if isinstance(error, UnsupportedError) else "invalid"
        return cls(verdict, str(error), label, _statement=statement, _caret=getattr(error, "caret", ""))

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __str__(self) -> str:
        return f"{self.label + ': ' if self.label else ''}{self.verdict}: {self.reason}"

    @cached_property
    def repairs(self) -> list[tuple[str, str]]:
        """For a disproof, proved identities close to it, each with the change that leads there; found on first use."""
        return self._repair()

    @property
    def suggestions(self) -> list[str]:
        """The identities of `repairs`."""
        return [identity for identity, _ in self.repairs]

    @property
    def statement(self) -> str | None:
        """The identity as it was read, or None if it could not be."""
        from idealtheta.language import to_text

        return to_text(self._statement) if self._statement else None

    @property
    def nome(self) -> str | None:
        """Which q was assumed: "theta" for exp(πiτ), "eta" for exp(2πiτ)."""
        return self._statement.nome if self._statement else None

    @property
    def generators(self) -> list[str]:
        """The sources of the generators in a proof: "theta", "level", "monomials"."""
        return list(self._proof.sources()) if self._proof else []

    @cached_property
    def _remainder(self) -> tuple[str, str] | None:
        from idealtheta.language import to_text
        from idealtheta.proof.explain import residue_of

        found = residue_of(self)
        return (to_text(found[0]), found[1]) if found else None

    @property
    def normal_form(self) -> str | None:
        """For a disproof, the non-zero normal form, where a ring gave one."""
        return self._remainder[0] if self._remainder else None

    @property
    def normal_form_of(self) -> str | None:
        """What has that normal form: "the difference" of the sides, or in several variables a consequence of it."""
        return self._remainder[1] if self._remainder else None

    def explain(self, format: str = "text") -> str:
        """The proof or disproof in full, as "text" or as "latex"."""
        from idealtheta.proof.explain import explain

        if format not in ("text", "latex"):
            raise InvalidInputError(f'the format must be "text" or "latex", not {format!r}')
        return explain(self, format)

    def certificate(self) -> dict[str, Any]:
        """The proof as data for `check`, ready for `json.dump`."""
        from idealtheta.proof.certificate import certificate_of

        return certificate_of(self._required_proof())

    def lemma_graph(self) -> Any:
        """The lemmas of the proof as a NetworkX graph, with an edge from each to those that use it."""
        from idealtheta.proof.graph import lemma_graph

        return lemma_graph(self._required_proof())

    def _required_proof(self) -> Proof:
        if self._proof is None:
            raise InvalidInputError(f"there is no proof: the identity is {self.verdict} ({self.reason})")
        return self._proof

    def _repr_markdown_(self) -> str:
        from idealtheta.proof.explain import explanation

        return explanation(self, "markdown", in_full=False)
