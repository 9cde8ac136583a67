"""Repeated division of polynomials: by a growing list, and by a Gröbner basis."""

from collections.abc import Iterable, Sequence

from idealtheta.fields.number_fields import QQ
from idealtheta.groebner.packing import check_degree
from idealtheta.groebner.reduction import DEEP, Reduction
from idealtheta.groebner.ring import Division, Polynomial, PolynomialRing

_FEW = 4  # with more divisors, dividing to the end by one at a time makes far more terms than are needed
_SHORT = 64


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


class NormalForms:
    """Division by a Gröbner basis. The remainder does not depend on the choice of divisors, so they are chosen for speed.

    The one whose leading monomial is least in lex comes first: its multiples stray least from the standard monomials.
    """

    def __init__(self, ring: PolynomialRing, basis: Sequence[Polynomial]) -> None:
        self._places = sorted(range(len(basis)), key=lambda i: basis[i].leading_monomial)
        self._divisors = Divisors(ring, [basis[i] for i in self._places])
        # Nothing can stop FLINT once it divides, so it gets only divisors under which coefficients grow slowly.
        self._is_for_flint = (
            ring.field == QQ
            and bool(ring.names)
            and len(basis) <= _FEW
            and all(c.height_bits() <= _SHORT for p in basis for c in p._stored.coeffs())
        )

    def _suits_flint(self, p: Polynomial) -> bool:
        return self._is_for_flint and p._stored.total_degree() <= DEEP

    def remainder(self, p: Polynomial) -> Polynomial:
        """The normal form."""
        return self._by_flint(p).remainder if self._suits_flint(p) else self._divisors.remainder(p)

    def divide(self, p: Polynomial) -> Division:
        """The normal form, with the cofactors in the order in which the basis was given."""
        cofactors, remainder = self._by_flint(p) if self._suits_flint(p) else self._divisors.divide(p)
        by_place = dict(zip(self._places, cofactors, strict=True))
        return Division(tuple(by_place[i] for i in range(len(by_place))), remainder)

    def _by_flint(self, p: Polynomial) -> Division:
        """Take the divisors in turn, each by one `divmod`, until none of them changes anything."""
        ring, divisors = p.ring, [g._stored for g in self._divisors.polynomials]
        rest, cofactors = p._stored, [p._stored * 0] * len(divisors)
        turn = idle = 0
        while idle < len(divisors):
            check_degree(int(max(rest.degrees()[-len(ring.names) :])) if rest else 0)
            quotient, rest = divmod(rest, divisors[turn])
            cofactors[turn] = cofactors[turn] + quotient
            turn = (turn + 1) % len(divisors)
            idle = 1 if quotient else idle + 1
        return ring._division(cofactors, rest)
