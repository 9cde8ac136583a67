"""The critical pairs that a Gröbner basis still has to reduce.

The criteria are those of Gebauer and Möller, "On an installation of Buchberger's algorithm".
"""

from operator import mul
from typing import NamedTuple

from idealtheta.groebner.monomials import Monomial, MonomialIndex, lcm, positions


class CriticalPair(NamedTuple):
    """Two positions in a basis, the lcm of their leading monomials, and the sugar degree of their S-polynomial."""

    sugar: int
    lcm: Monomial
    first: int
    second: int


class CriticalPairs:
    """The leading monomials of a growing basis, and its pending pairs, which are handed out by ascending sugar."""

    def __init__(self, size: int) -> None:
        self.leading = MonomialIndex(size)
        self.minimal = 0  # the set of the leading monomials that no later one divides
        self._pending: dict[int, list[CriticalPair]] = {}
        self._sifted: dict[int, int] = {}  # for each sugar, the size of the basis when its pairs were last sifted
        self._excess: list[int] = []

    def __len__(self) -> int:
        """The number of pending pairs, of which some may yet prove needless."""
        return sum(map(len, self._pending.values()))

    def add(self, monomial: Monomial, sugar: int = 0) -> None:
        """Take in the leading monomial of a new element. Without sugar, a pair's degree is that of its lcm."""
        known, new = self.leading.monomials, len(self._excess)
        self._excess.append(max(sugar - sum(monomial), 0))
        for old, multiple in self.leading.minimal_lcms(monomial, self.minimal):  # criteria M and F
            if any(map(mul, known[old], monomial)):  # Buchberger's criterion for coprime monomials
                pair = CriticalPair(sum(multiple) + max(self._excess[old], self._excess[new]), multiple, old, new)
                self._pending.setdefault(pair.sugar, []).append(pair)
        redundant = self.leading.multiples(monomial, self.minimal)
        self.minimal = (self.minimal ^ redundant) | (1 << new)
        self.leading.append(monomial)

    def lowest(self) -> list[CriticalPair]:
        """The list of the pending pairs with the least sugar. Callers remove from it those that they reduce."""
        while self._pending:
            sugar = min(self._pending)
            pairs = self._pending[sugar]
            if (start := self._sifted.get(sugar, 0)) < len(self._excess):
                pairs[:] = [pair for pair in pairs if not self._is_linked(pair, max(start, pair.second + 1))]
                self._sifted[sugar] = len(self._excess)
            if pairs:
                return pairs
            del self._pending[sugar]
        return []

    def take(self, sugar: int) -> list[CriticalPair]:
        """Remove the pairs of a sugar that is at most the least, and give them."""
        lowest = self.lowest()
        return self._pending.pop(sugar) if lowest and lowest[0].sugar == sugar else []

    def _is_linked(self, pair: CriticalPair, start: int) -> bool:
        """Criterion B: whether an element from this position on links the two by pairs with smaller lcms."""
        known = self.leading.monomials
        return any(
            lcm(known[pair.first], known[third]) != pair.lcm != lcm(known[pair.second], known[third])
            for third in positions(self.leading.divisors(pair.lcm, -1 << start))
        )
