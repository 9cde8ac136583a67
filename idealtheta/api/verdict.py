"""What `prove` returns."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Self

from idealtheta.errors import InvalidInputError
from idealtheta.language import to_text
from idealtheta.proof.outcome import Outcome, Proof


@dataclass(frozen=True)
class Verdict(Outcome):
    """`proved`, `disproved`, `invalid` or `undecided`, with the reason. It is true only if proved."""

    _suggest: bool = field(default=False, repr=False, compare=False)

    @classmethod
    def of(cls, outcome: Outcome, *, suggest: bool = False) -> Self:
        """An outcome as users get it. With `suggest`, a disproof looks for `repairs` when it is asked for them."""
        values = {one.name: getattr(outcome, one.name) for one in fields(Outcome)}
        return cls(**values, _suggest=suggest)

    @cached_property
    def repairs(self) -> list[tuple[str, str]]:
        """For a disproof, proved identities close to it, each with the change that leads there; found on first use."""
        if not self._suggest or self.verdict != "disproved" or self.claim is None:
            return []
        from idealtheta.repair import suggestions

        return [(found.identity, found.change) for found in suggestions(self.claim, self)]

    @property
    def suggestions(self) -> list[str]:
        """The identities of `repairs`."""
        return [identity for identity, _ in self.repairs]

    @property
    def statement(self) -> str | None:
        """The identity as it was read, or None if it could not be."""
        return to_text(self.claim) if self.claim else None

    @property
    def nome(self) -> str | None:
        """Which q was assumed: "theta" for exp(πiτ), "eta" for exp(2πiτ)."""
        return self.claim.nome if self.claim else None

    @property
    def generators(self) -> list[str]:
        """The sources of the generators in a proof: "theta", "level", "monomials"."""
        return self.proof.sources() if self.proof else []

    @cached_property
    def _remainder(self) -> tuple[str, str] | None:
        from idealtheta.report.explain import residue_of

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
        from idealtheta.report.explain import explain

        if format not in ("text", "latex"):
            raise InvalidInputError(f'the format must be "text" or "latex", not {format!r}')
        return explain(self, format, self.repairs)

    def certificate(self) -> dict[str, Any]:
        """The proof as data for `check`, ready for `json.dump`."""
        from idealtheta.report.certificate import certificate_of

        return certificate_of(self._required_proof())

    def lemma_graph(self) -> Any:
        """The lemmas of the proof as a NetworkX graph, with an edge from each to those that use it."""
        from idealtheta.report.graph import lemma_graph

        return lemma_graph(self._required_proof())

    def _required_proof(self) -> Proof:
        if self.proof is None:
            raise InvalidInputError(f"there is no proof: the identity is {self.verdict} ({self.reason})")
        return self.proof

    def _repr_markdown_(self) -> str:
        from idealtheta.report.explain import explanation

        return explanation(self, "markdown", self.repairs, in_full=False)
