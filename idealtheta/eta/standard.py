"""The standard monomials of a level, with their multiplier classes, as far as the leading monomials are known."""

from collections import defaultdict
from collections.abc import Iterable

from idealtheta.bounds import current_limits, remedy, require
from idealtheta.errors import LimitError
from idealtheta.eta.curve import EtaCurve
from idealtheta.eta.staircase import MAX_DEGREE, successors

_MONOMIALS_PER_LIMIT = 20


class StandardMonomials:
    """The monomials up to `degree` that no element of `leading` divides."""

    def __init__(self, curve: EtaCurve, leading: Iterable[int], degree: int) -> None:
        self._curve = curve
        self.leading = set(leading)
        self.layers = [{0: 0}]
        """For each degree, the monomials in ascending order, each with the number of its class."""
        while self.degree < degree:
            self.extend()

    @property
    def degree(self) -> int:
        """The highest degree listed."""
        return len(self.layers) - 1

    def __len__(self) -> int:
        return sum(map(len, self.layers))

    def extend(self) -> None:
        """List one more degree."""
        if self.degree == MAX_DEGREE or len(self) > _MONOMIALS_PER_LIMIT * current_limits().expanded_size:
            raise LimitError(
                f"the monomials of level {self._curve.level} up to degree {self.degree} are more than "
                f"{_MONOMIALS_PER_LIMIT} times the limit expanded_size; {remedy('expanded_size')}"
            )
        layer = [m for m in successors(self.layers[-1], self._curve.steps) if m not in self.leading]
        require("expanded_size", len(layer), f"the number of monomials of degree {self.degree + 1}")
        self.layers.append(self._curve.classify(sorted(layer, reverse=True), self.layers[-1]))

    def take_as_leading(self, monomials: Iterable[int]) -> None:
        """Take some monomials out of the last layer."""
        for monomial in monomials:
            self.leading.add(monomial)
            del self.layers[-1][monomial]

    def by_class(self) -> dict[int, list[int]]:
        """The monomials of each class, ascending."""
        classes = defaultdict(list)
        for layer in self.layers:
            for monomial, number in layer.items():
                classes[number].append(monomial)
        return classes
