"""What `prove` returns."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Self

from idealtheta.errors import InvalidInputError
from idealtheta.language import to_text
from idealtheta.language.formulas import Formula
from idealtheta.language.tree import Statement
from idealtheta.proof.outcome import Outcome, Proof

if TYPE_CHECKING:
    from idealtheta.language import Line

_OF_AN_OUTCOME = attrgetter(*(one.name for one in fields(Outcome)))


@dataclass(frozen=True)
class Verdict(Outcome, Formula):
    """`proved`, `disproved`, `invalid` or `undecided`, with the reason. It is true only if proved.

    >>> from idealtheta import prove
    >>> verdict = prove("psi(q) = f2/f1")
    >>> bool(verdict), verdict.witness.value, verdict.suggestions[0]
    (False, -1, 'psi(q) = f2^2/f1')
    """

    _suggest: bool = field(default=False, repr=False, compare=False)
    file: str | None = field(default=None, repr=False, compare=False)
    """For a statement from a file, the name of that file."""
    line: int | None = field(default=None, repr=False, compare=False)
    """The line of the file on which it starts."""
    text: str | None = field(default=None, repr=False, compare=False)
    """Its text there; in a document, with the author's macros expanded."""
    _is_from_document: bool = field(default=False, repr=False, compare=False)

    @classmethod
    def of(cls, outcome: Outcome, line: "Line | None" = None, *, suggest: bool = False) -> Self:
        """An outcome as users get it, with the place and the text of its statement if that stands in a file.

        With `suggest`, a disproof looks for `repairs` when it is asked for them.
        """
        place = (line.file, line.number, line.text, line.is_from_document) if line else ()
        values: tuple[Any, ...] = (*_OF_AN_OUTCOME(outcome), suggest, *place)
        return cls(*values)

    @property
    def place(self) -> str | None:
        """For a claim of a document, `file:line`."""
        return f"{self.file}:{self.line}" if self._is_from_document else None

    def __str__(self) -> str:
        return f"{self.place}: {self.verdict}: {self.reason}" if self.place else super().__str__()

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
        """The proof or disproof in full, as "text", as a "latex" document or as a fragment of "html".

        In HTML all text is escaped, and each formula is TeX for KaTeX in an element of the class `math`.

        >>> from idealtheta import prove
        >>> '<div class="math display">f_{1} = f_{2}.</div>' in prove("f1 = f2").explain("html")
        True
        """
        from idealtheta.report.explain import explain

        if format not in ("text", "latex", "html"):
            raise InvalidInputError(f'the format must be "text", "latex" or "html", not {format!r}')
        return explain(self, format, self.repairs)

    def certificate(self) -> dict[str, Any]:
        """The proof as data for `check`, ready for `json.dump`."""
        from idealtheta.report.certificate import certificate_of

        return certificate_of(self._required_proof())

    def lemma_graph(self) -> Any:
        """The lemmas of the proof as a NetworkX graph, with an edge from each to those that use it."""
        from idealtheta.report.graph import lemma_graph

        return lemma_graph(self._required_proof())

    def _statement_(self) -> Statement:
        if self.claim is None:
            raise InvalidInputError(self.reason)
        return self.claim

    def _required_proof(self) -> Proof:
        if self.proof is None:
            raise InvalidInputError(f"there is no proof: the identity is {self.verdict} ({self.reason})")
        return self.proof

    def _repr_markdown_(self) -> str:
        from idealtheta.report.explain import explanation

        return explanation(self, "markdown", self.repairs, in_full=False)


class Verdicts(tuple[Verdict, ...]):
    """The verdicts on a list or a file, in order. They are true only if every one is proved.

    >>> from idealtheta import prove
    >>> verdicts = prove(["good: f1 = f(-q)", "bad: f1 = f(q)"])
    >>> bool(verdicts), [one.label for one in verdicts if not one]
    (False, ['bad'])
    """

    __slots__ = ()

    def __bool__(self) -> bool:
        return len(self) > 0 and all(self)

    def __str__(self) -> str:
        return "\n".join(map(str, self))

    def _repr_markdown_(self) -> str:
        return "\n\n".join(verdict._repr_markdown_() for verdict in self)
