"""The steps of a proof. Each lemma says that its `polynomial` in the atoms is the zero function.

Where a lemma refers to another about some polynomial, the two agree up to a constant and a monomial, and None stands
for a polynomial that is zero as written.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeAlias

from idealtheta.atoms.combination import Combination


class Lemma(Protocol):
    """What the lemmas of all methods share. Two lemmas are equal only if they are the same object."""

    @property
    def polynomial(self) -> Combination:
        """What it shows to be zero."""

    def premises(self) -> Sequence[Lemma | None]:
        """The lemmas that it rests on directly."""


Prove: TypeAlias = Callable[[Combination], Lemma | None]
"""How a method asks for a premise: it gets a lemma that the polynomial is zero, or else `NotZeroError` is raised."""


@dataclass(eq=False)
class Combined:
    """The polynomial is exactly Σ cofactor·(the lemma's polynomial). `level` is set if those generate a level's ideal."""

    polynomial: Combination
    summands: list[tuple[Combination, Lemma]]
    level: int | None = None

    def premises(self) -> list[Lemma]:
        """The lemmas of the summands."""
        return [lemma for _, lemma in self.summands]


def stated(*goals: Lemma | None) -> set[Lemma]:
    """The goals and all that they rest on, but not the lemmas that only certify the generators of a level."""
    found: set[Lemma] = set()
    waiting = [goal for goal in goals if goal is not None]
    while waiting:
        if (lemma := waiting.pop()) not in found:
            found.add(lemma)
            if not (isinstance(lemma, Combined) and lemma.level):
                waiting += filter(None, lemma.premises())
    return found


class NotZeroError(Exception):
    """A normal form is not zero. That is no verdict yet: `disproved` needs a witness for the whole identity."""

    def __init__(self, normal_form: Callable[[], Combination], where: str = "") -> None:
        super().__init__()
        self.normal_form = normal_form
        self.where = where
