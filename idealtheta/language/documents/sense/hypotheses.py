"""What the prose says of a claim's letters: a range that was read, or a hypothesis that was not."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

Reach: TypeAlias = tuple[frozenset[str] | None, str]
"""The letters and the kind of a hypothesis, which say what it bears on."""


class Range(NamedTuple):
    """The integers over which a letter runs, as a clause of the language: `n >= 1`."""

    letter: str
    clause: str
    is_vague: bool = False
    """Whether it may start at 1 as well as at 0."""
    step: int = 1
    """With `residue`, the class to which the letter is confined."""
    residue: int = 0
    condition: str = ""
    """Any other condition on its residues, as it was written: `24n \\equiv 1 \\pmod{5^k}`."""

    @property
    def is_plain(self) -> bool:
        """Whether it is all the integers from 0 or from 1."""
        return not self.restriction and self.clause.endswith((">= 0", ">= 1"))

    @property
    def restriction(self) -> str:
        """The class or the condition as a clause of the language, if there is one."""
        return f"{self.letter} = {self.residue} (mod {self.step})" if self.step > 1 else self.condition


class Hypothesis(NamedTuple):
    """A condition that was not read."""

    words: str
    place: str
    letters: frozenset[str] | None = None
    """It bears on a claim in which one of these is free; if there is none, any letter. None is for every claim."""
    kind: Literal["condition", "mention", "reservation"] = "condition"
    """A mention of a letter ends where that is given a range. A reservation bears even on an equation among numbers."""

    @property
    def reach(self) -> Reach:
        """Of two hypotheses with the same, either is enough to withhold a disproof."""
        return self.letters, self.kind

    def bears_on(self, free: set[str], is_about_numbers: bool) -> bool:
        """Whether it may restrict a claim with these free letters."""
        if self.letters is None:
            return self.kind == "reservation" or not is_about_numbers
        return bool(free & self.letters if self.letters else free)

    def __str__(self) -> str:
        return f"it stands under '{self.words}' ({self.place}), which was not read"


def one_for_each_reach(hypotheses: Iterable[Hypothesis]) -> tuple[Hypothesis, ...]:
    """The last of those that reach alike."""
    return tuple({one.reach: one for one in hypotheses}.values())
