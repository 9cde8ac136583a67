"""Which standard monomials can still turn out to be leading ones, and so when a basis is complete.

Let J be a monomial ideal within the leading ideal of the relations. A ray of J is a sequence u, uy, uy², … of
monomials outside J, for a variable y. If one of them leads a relation, so do all later ones, and each class that the
ray meets grows more slowly than J says. No class grows more slowly than `EtaCurve.growth`. So a ray through a class in
which J already gives that growth is *safe*: none of its monomials leads a relation. docs/level-ideals.md has the proof.
"""

from collections import Counter
from collections.abc import Iterable, Set
from fractions import Fraction

from idealtheta.eta.curve import EtaCurve
from idealtheta.eta.staircase import MASK, box_corners, layers, ray_feet
from idealtheta.fields.lifting import UnluckyPrimeError

_HOPELESS = 2
"""With this many times the rays that the curve has room for, it is not worth looking for safe ones."""


class SafeRays:
    """The safe rays of the ideal that some leading monomials generate."""

    def __init__(self, curve: EtaCurve, leading: Set[int]) -> None:
        self._steps = curve.steps
        self._leading = frozenset(leading)
        self._safe: list[tuple[int, set[int]]] = []
        self._all_safe = False
        feet = ray_feet(leading, curve.steps, _HOPELESS * curve.degree)
        if feet is None:
            return
        classes = [{foot: curve.class_of(foot) for foot in feet[step]} for step in curve.steps]
        orbits = [curve.orbits(place) for place in range(len(curve.steps))]
        growth = [Fraction(0)] * curve.classes
        for class_of, cycles in zip(classes, orbits, strict=True):
            starting = Counter(class_of.values())
            for cycle in cycles:
                if share := Fraction(sum(starting[number] for number in cycle), len(cycle)):
                    for number in cycle:
                        growth[number] += share
        if min(growth) < curve.growth:
            raise UnluckyPrimeError
        settled = {number for number, rate in enumerate(growth) if rate == curve.growth}
        for step, class_of, cycles in zip(curve.steps, classes, orbits, strict=True):
            safe = {number for cycle in cycles if not settled.isdisjoint(cycle) for number in cycle}
            if safe_feet := {foot for foot, number in class_of.items() if number in safe}:
                self._safe.append((~(MASK * step), safe_feet))
        self._all_safe = len(settled) == curve.classes

    def suspects(self, monomials: Iterable[int]) -> list[int]:
        """The monomials that lie on no safe ray."""
        left = list(monomials)
        for erase, feet in self._safe:
            left = [monomial for monomial in left if monomial & erase not in feet]
        return left

    def last_suspect_degree(self) -> int | None:
        """The highest degree of a standard monomial on no safe ray (0 if there is none); None if there is no end."""
        if not self._all_safe:
            return None
        boxed = layers(self._leading | box_corners(self._leading, self._steps), self._steps)
        return max((degree for degree, layer in enumerate(boxed) if self.suspects(layer)), default=0)
