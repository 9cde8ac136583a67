"""A level's ideal as a `groebner` ideal: with its basis proved."""

from __future__ import annotations

from typing import TYPE_CHECKING

from idealtheta.bounds import cached_under_limits, require, whole_number
from idealtheta.eta import storage
from idealtheta.eta.bases import proved_basis
from idealtheta.fields.integers import divisors
from idealtheta.groebner import Ideal, LaurentIdeal, PolynomialRing

if TYPE_CHECKING:
    from concurrent.futures import Executor


class LevelIdeal(Ideal):
    """Relations among eta1, eta2, …, the functions η(δτ) for δ | `level`.

    If `complete`, the generators are the reduced degrevlex basis of all relations. If not, they are its elements up
    to `max_degree`, and every method speaks of the ideal that these generate.

    >>> ideal = level_ideal(9)
    >>> ideal.level, ideal.complete, len(ideal.generators)
    (9, True, 1)
    """

    def __init__(self, level: int, basis: storage.Basis, max_degree: int | None = None) -> None:
        ring = PolynomialRing([f"eta{delta}" for delta in divisors(level)])
        super().__init__(ring, map(ring.from_dict, basis))
        self.level = level
        self.max_degree = max_degree
        if self.complete:
            self._basis = self.generators

    @property
    def complete(self) -> bool:
        """Whether it is proved that the generators give all relations."""
        return self.max_degree is None

    def laurent(self) -> LaurentIdeal:
        """The relations among eta quotients. A complete ideal is prime and holds no monomial, so it is saturated."""
        return _SaturatedIdeal(self) if self.complete else super().laurent()

    def __repr__(self) -> str:
        return super().__repr__() + ("" if self.complete else f", only the part up to degree {self.max_degree}")


class _SaturatedIdeal(LaurentIdeal):
    def __init__(self, ideal: Ideal) -> None:
        Ideal.__init__(self, ideal.ring, ideal.generators)
        self._basis = self.generators


def level_ideal(
    n: int, *, fresh: bool = False, max_degree: int | None = None, executor: Executor | None = None
) -> LevelIdeal:
    """The ideal of all polynomial relations over Q among η(δτ), δ | n, with its completeness proved.

    `fresh` computes, and reads nothing stored. `max_degree` asks only for the elements up to that degree; the result
    says whether it is `complete` all the same. `executor` takes the lifts of the multiplier classes.

    >>> level_ideal(4).generators
    (eta2^24 - eta1^16*eta4^8 - 16*eta1^8*eta4^16,)
    """
    n = whole_number(n, "the level", 1)
    require("level", n, "the level")
    if max_degree is not None:
        max_degree = whole_number(max_degree, "the highest degree", 0)
    with storage.without_files(fresh):
        basis, complete = proved_basis(n, max_degree, executor)
    return LevelIdeal(n, basis, None if complete else max_degree)


@cached_under_limits(64)
def ideal_of(level: int) -> LevelIdeal:
    """The level's ideal, kept."""
    return level_ideal(level)
