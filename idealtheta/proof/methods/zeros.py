"""Counting zeros: a quasi-periodic entire function with more zeros than the argument principle allows is zero."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import Point
from idealtheta.families.theta_calculus import lowered
from idealtheta.modular.valence import grouped
from idealtheta.progress import Progress
from idealtheta.proof.lemmas import Combined, Lemma, NotZeroError, Prove, cofactor_in
from idealtheta.proof.reasons import Method

if TYPE_CHECKING:
    from idealtheta.theta.periods import PeriodLattice


@dataclass(eq=False)
class ByZeros:
    """A quasi-periodic function with more zeros than it can have: lemmas on its Taylor coefficients at each point."""

    polynomial: Combination
    lattice: PeriodLattice
    zeros: int
    lowered: Lemma | None
    points: list[tuple[Point, list[Lemma | None]]]

    @property
    def method(self) -> Method:
        """Counting zeros, in one variable."""
        return Method("counting zeros", "counting zeros in", self.lattice.variable, reduces=True)

    def premises(self) -> list[Lemma | None]:
        """The lemmas on the lowered form and on the Taylor coefficients."""
        return [self.lowered, *(step for _, steps in self.points for step in steps)]


def by_zeros(p: Combination, variables: list[str], prove: Prove) -> Lemma:
    """A proof that p is zero, by its zeros in the variable in which it can have the fewest."""
    from idealtheta.theta.periods import cheapest_zeros, lattice_of, taylor_coefficients

    lattices = [lattice_of(p, variable) for variable in variables]
    for lattice in lattices:
        if len(classes := grouped(p, lattice.multiplier)) > 1:
            return Combined(p, [_summand(one, prove) for one in classes])
    term = next(iter(p.terms))
    lattice = min(lattices, key=lambda candidate: candidate.zeros(term))
    variable, zeros = lattice.variable, int(lattice.zeros(term))
    points: list[tuple[Point, list[Lemma | None]]] = []
    try:
        lowered_lemma = prove(lowered(p, variable))
        with Progress(f"zeros in {variable}") as progress:
            for point, multiplicity in cheapest_zeros(p, lattice, zeros + 1).items():
                progress.update(f"{sum(len(steps) for _, steps in points)} of {zeros + 1}")
                points.append((point, list(map(prove, taylor_coefficients(p, variable, point, multiplicity)))))
    except NotZeroError as error:
        raise NotZeroError(error.normal_form, f"a consequence that counting zeros in {variable} leads to") from None
    return ByZeros(p, lattice, zeros, lowered_lemma, points)


def _summand(p: Combination, prove: Prove) -> tuple[Combination, Lemma]:
    """(cofactor, lemma) with p = cofactor·(the lemma's polynomial)."""
    try:
        lemma = prove(p)
    except NotZeroError as error:
        raise NotZeroError(error.normal_form, error.where or "the terms of one quasi-periodicity") from None
    assert lemma is not None
    return cofactor_in(p, lemma), lemma
