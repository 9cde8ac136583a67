"""The steps of a proof. Each lemma says that its `polynomial` in the atoms is the zero function.

Where a lemma refers to another about some polynomial, the two agree up to a constant and a monomial, and None stands
for a polynomial that is zero as written.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol, TypeAlias

from idealtheta.atoms.combination import Combination, times
from idealtheta.bounds import limits
from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import inverse
from idealtheta.proof.reasons import Method

_LONGEST_SERIES_FOR_A_NORMAL_FORM = 20_000


class Lemma(Protocol):
    """What the lemmas of all methods share. Two lemmas are equal only if they are the same object."""

    @property
    def polynomial(self) -> Combination:
        """What it shows to be zero."""

    @property
    def method(self) -> Method | None:
        """How it was decided, or None if it only gathers its premises."""

    def premises(self) -> Sequence[Lemma | None]:
        """The lemmas that it rests on directly."""


Prove: TypeAlias = Callable[[Combination], Lemma | None]
"""How a method asks for a premise: it gets a lemma that the polynomial is zero, or else `NotZeroError` is raised."""


@dataclass(eq=False)
class Combined:
    """The polynomial is exactly Σ cofactor·(the lemma's polynomial)."""

    polynomial: Combination
    summands: list[tuple[Combination, Lemma]]

    @property
    def method(self) -> None:
        """None: its summands have the methods."""

    def premises(self) -> list[Lemma]:
        """The lemmas of the summands."""
        return [lemma for _, lemma in self.summands]


def cofactor_in(p: Combination, lemma: Lemma) -> Combination:
    """The single term that takes the polynomial of a lemma on p to p."""
    (common, cleared), (known_common, known) = p.cleared(), lemma.polynomial.cleared()
    monomial, c = next(iter(cleared.terms.items()))
    return Combination({times(common, known_common, -1): c * inverse(known.terms[monomial])})


def methods_behind(*goals: Lemma | None) -> list[Method]:
    """The methods of the goals and of all that they rest on, but not those that only certify a ring's generators."""
    methods: dict[Lemma, Method | None] = {}
    waiting = list(reversed(goals))
    while waiting:
        lemma = waiting.pop()
        if lemma is not None and lemma not in methods:
            methods[lemma] = method = lemma.method
            if not (method and method.in_ring):
                waiting += reversed(lemma.premises())
    return [method for method in methods.values() if method]


class NotZeroError(Exception):
    """A normal form is not zero. That is no verdict yet: `disproved` needs a witness for the whole identity."""

    def __init__(self, normal_form: Callable[[], Combination], where: str = "") -> None:
        super().__init__()
        self.normal_form = normal_form
        self.where = where

    def within_limits(self) -> Combination | None:
        """The normal form, unless it is too dear to compute."""
        try:
            with limits(series_length=_LONGEST_SERIES_FOR_A_NORMAL_FORM):
                return self.normal_form()
        except UnsupportedError:
            return None

    def __reduce__(self) -> tuple[object, ...]:
        """The way to the normal form cannot be sent to another process, so the normal form itself is."""
        return NotZeroError, (partial(_known, self.within_limits()), self.where)


def _known(normal_form: Combination | None) -> Combination:
    if normal_form is None:
        raise UnsupportedError("the normal form is too dear to compute")
    return normal_form
