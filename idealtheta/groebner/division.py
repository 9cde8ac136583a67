"""Repeated division by a growing list of polynomials."""

from collections.abc import Iterable

from idealtheta.groebner.reduction import Reduction
from idealtheta.groebner.ring import Division, Polynomial, PolynomialRing


class Divisors(Reduction):
    """A `Reduction` that takes and gives the polynomials of one ring."""

    def __init__(self, ring: PolynomialRing, polynomials: Iterable[Polynomial] = ()) -> None:
        super().__init__(ring._layout)
        self.ring = ring
        self.polynomials: list[Polynomial] = []
        for p in polynomials:
            self.append(p)

    def append(self, p: Polynomial) -> None:
        """Add a divisor. Zero keeps its place in the list, and is never used."""
        self.polynomials.append(p)
        self.append_stored(p._stored)

    def remainder(self, p: Polynomial) -> Polynomial:
        """The remainder alone."""
        return Polynomial(self.ring, self.stored_remainder(p._stored))

    def divide(self, p: Polynomial) -> Division:
        """The remainder, and a cofactor for each divisor."""
        return self.ring._division(*self.stored_division(p._stored))
