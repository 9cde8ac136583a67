"""Elements of a basis of relations: as a result, and as a search proves them, in case it cannot end."""

from typing import NamedTuple

from idealtheta.groebner import Polynomial


class Elements(NamedTuple):
    """Elements of a reduced basis, each in a ring of its own, and whether it is proved that they are all."""

    polynomials: list[Polynomial]
    complete: bool

    def up_to(self, max_degree: int | None) -> "Elements":
        """Those up to a degree, if one is given."""
        kept = [p for p in self.polynomials if max_degree is None or p.degree <= max_degree]
        return Elements(kept, self.complete and len(kept) == len(self.polynomials))


class Findings:
    """Proved elements of the reduced degrevlex basis. All up to `degree` are among them.

    `seconds` is the time that the search has, if that is limited.
    """

    def __init__(self, seconds: float | None = None) -> None:
        self.elements: list[Polynomial] = []
        self.degree = 0
        self.seconds = seconds

    def add(self, *elements: Polynomial) -> None:
        """Note some elements. One may come more than once."""
        self.elements += elements

    def reach(self, degree: int) -> None:
        """Note that no element up to this degree is missing."""
        self.degree = max(self.degree, degree)
