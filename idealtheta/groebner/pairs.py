"""The critical pairs that a Gröbner basis still has to reduce.

The criteria are those of Gebauer and Möller, "On an installation of Buchberger's algorithm".
"""

from operator import add, le
from typing import NamedTuple

from idealtheta.groebner.monomials import Monomial, MonomialIndex, lcm


class Pair(NamedTuple):
    """Two positions in a basis, the lcm of their leading monomials, and the sugar degree of their S-polynomial."""

    sugar: int
    lcm: Monomial
    first: int
    second: int


class CriticalPairs:
    """The leading monomials of a growing basis, and its `pending` pairs. Callers remove the pairs that they reduce."""

    def __init__(self, size: int) -> None:
        self.leading = MonomialIndex(size)
        self.pending: list[Pair] = []
        self.minimal = 0  # the set of the leading monomials that no later one divides
        self._excess: list[int] = []

    def add(self, monomial: Monomial, sugar: int = 0) -> None:
        """Take in the leading monomial of a new element. Without sugar, a pair's degree is that of its lcm."""
        known, new = self.leading.monomials, len(self._excess)
        self._excess.append(max(sugar - sum(monomial), 0))
        self.pending = [  # criterion B: the new element links the two by pairs with smaller lcms
            pair
            for pair in self.pending
            if not all(map(le, monomial, pair.lcm))
            or pair.lcm in (lcm(known[pair.first], monomial), lcm(known[pair.second], monomial))
        ]
        for old, multiple in self.leading.minimal_lcms(monomial, self.minimal):  # criteria M and F
            if multiple != tuple(map(add, known[old], monomial)):  # Buchberger's criterion for coprime monomials
                self.pending.append(Pair(sum(multiple) + max(self._excess[old], self._excess[new]), multiple, old, new))
        self.minimal = self.minimal ^ self.leading.multiples(monomial, self.minimal) | 1 << new
        self.leading.append(monomial)
