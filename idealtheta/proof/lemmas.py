"""The steps of a proof. Each lemma says that its `polynomial` in the atoms is the zero function.

Where a lemma refers to another about some polynomial, the two agree up to a constant and a monomial, and None stands
for a polynomial that is zero as written.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from idealtheta.atoms.combination import Combination

if TYPE_CHECKING:
    from idealtheta.congruence_proofs.primes import AtPrime
    from idealtheta.families.thetas import Point
    from idealtheta.modular.eta_quotients import EtaPart
    from idealtheta.modular.valence import Part
    from idealtheta.theta.classes import Setting
    from idealtheta.theta.periods import Lattice


@dataclass(eq=False)
class InThetaIdeal:
    """The normal form in the theta ring is zero."""

    polynomial: Combination
    setting: Setting


@dataclass(eq=False)
class ByValence:
    """A generator: a modular form that vanishes past its valence bound. `lowered` shows that E2 drops out of it."""

    part: Part | EtaPart
    lowered: Lemma | None = None

    @property
    def polynomial(self) -> Combination:
        """The form."""
        return self.part.polynomial


@dataclass(eq=False)
class ByZeros:
    """A quasi-periodic function with more zeros than it can have: lemmas on its Taylor coefficients at each point."""

    polynomial: Combination
    lattice: Lattice
    zeros: int
    lowered: Lemma | None
    points: list[tuple[Point, list[Lemma | None]]]


@dataclass(eq=False)
class Rewritten:
    """The polynomial with ℘ written in theta functions, or with its products in canonical form, is zero."""

    polynomial: Combination
    rule: Literal["weierstrass", "products"]
    result: Lemma | None


@dataclass(eq=False)
class Combined:
    """The polynomial is exactly Σ cofactor·(the lemma's polynomial). `level` is set if those generate a level's ideal."""

    polynomial: Combination
    summands: list[tuple[Combination, Lemma]]
    level: int | None = None


@dataclass(eq=False)
class ByCongruence:
    """A goal only: the polynomial is the numerator of a series that the modulus divides, as shown at each of its `primes`.

    `zeros` shows that E2 drops out of each form there, or, where `primes` is None, that the polynomial is zero outright.
    """

    polynomial: Combination
    modulus: int
    primes: tuple[AtPrime, ...] | None
    zeros: dict[Combination, Lemma | None]


Lemma: TypeAlias = InThetaIdeal | ByValence | ByZeros | Rewritten | Combined | ByCongruence


def premises(lemma: Lemma) -> list[Lemma]:
    """The lemmas that one rests on directly."""
    found: list[Lemma | None] = []
    if isinstance(lemma, ByValence):
        found = [lemma.lowered]
    elif isinstance(lemma, ByZeros):
        found = [lemma.lowered, *(step for _, steps in lemma.points for step in steps)]
    elif isinstance(lemma, Rewritten):
        found = [lemma.result]
    elif isinstance(lemma, Combined):
        found = [step for _, step in lemma.summands]
    elif isinstance(lemma, ByCongruence):
        found = list(lemma.zeros.values())
    return [step for step in found if step is not None]


def stated(*goals: Lemma | None) -> set[Lemma]:
    """The goals and all that they rest on, but not the lemmas that only certify the generators of a level."""
    found: set[Lemma] = set()
    waiting = [goal for goal in goals if goal is not None]
    while waiting:
        if (lemma := waiting.pop()) not in found:
            found.add(lemma)
            if not (isinstance(lemma, Combined) and lemma.level):
                waiting += premises(lemma)
    return found


class NotZeroError(Exception):
    """A normal form is not zero. That is no verdict yet: `disproved` needs a witness for the whole identity."""

    def __init__(self, normal_form: Callable[[], Combination], where: str = "") -> None:
        super().__init__()
        self.normal_form = normal_form
        self.where = where
