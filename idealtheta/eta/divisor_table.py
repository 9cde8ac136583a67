"""Finding, among many monomials, one that divides a given one. Monomials are packed as in `staircase`."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from idealtheta.eta.staircase import MASK, WIDTH

_MOST_REMEMBERED = 1 << 15


class _Column(NamedTuple):
    """The exponents that one variable has, ascending, and for each count k the monomials that have one of the first k."""

    exponents: list[int]
    members: list[int]


def _column(exponents: Sequence[int]) -> _Column:
    having = dict.fromkeys(sorted(set(exponents)), 0)
    for place, exponent in enumerate(exponents):
        having[exponent] |= 1 << place
    return _Column(list(having), list(accumulate(having.values(), or_, initial=0)))


class _Half(dict[int, int]):
    """For a monomial in some of the variables, the monomials that divide it as far as those variables go."""

    def __init__(self, columns: list[_Column]) -> None:
        self._columns = columns

    def __missing__(self, monomial: int) -> int:
        found, rest = -1, monomial
        for exponents, members in self._columns:
            found &= members[bisect_right(exponents, rest & MASK)]
            rest >>= WIDTH
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        self[monomial] = found
        return found


class DivisorTable:
    """A list of monomials. A set of them is an integer, with one bit for each place in the list."""

    def __init__(self, monomials: Sequence[Sequence[int]], variables: int) -> None:
        columns = [_column([monomial[i] for monomial in monomials]) for i in range(variables)]
        middle = variables // 2
        self._low, self._high = _Half(columns[:middle]), _Half(columns[middle:])
        self._shift = WIDTH * middle
        self._low_mask = (1 << self._shift) - 1

    def last_divisor(self, monomial: int) -> int:
        """The place of the last in the list that divides a packed monomial, or −1."""
        return (self._low[monomial & self._low_mask] & self._high[monomial >> self._shift]).bit_length() - 1
