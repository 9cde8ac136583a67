"""Monomials as tuples of exponents, and an index that answers questions of divisibility for thousands at once."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from operator import index
from typing import TypeAlias

Monomial: TypeAlias = tuple[int, ...]


def is_monomial(value: object, size: int) -> bool:
    """Whether a value is a tuple of so many non-negative integers."""
    try:
        return isinstance(value, tuple) and len(value) == size and (not size or min(map(index, value)) >= 0)
    except TypeError:
        return False


def lcm(a: Monomial, b: Monomial) -> Monomial:
    """The least common multiple."""
    return tuple([x if x > y else y for x, y in zip(a, b, strict=True)])


def degrevlex(monomial: Monomial) -> tuple[int, ...]:
    """A key that sorts monomials in ascending order."""
    return sum(monomial), *[-e for e in reversed(monomial)]


def positions(bits: int) -> Iterator[int]:
    """The members of a set that is given as the bits of an integer, ascending."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


class _AtMost(dict[int, int]):
    def __init__(self, exponents: list[int], sets: list[int]) -> None:
        self._exponents, self._sets = exponents, sets

    def __missing__(self, exponent: int) -> int:
        self[exponent] = found = self._sets[bisect_right(self._exponents, exponent)]
        return found


class MonomialIndex:
    """A growing list of monomials. Sets of them are integers, with one bit for each position in the list."""

    def __init__(self, size: int, monomials: Iterable[Monomial] = ()) -> None:
        self.monomials: list[Monomial] = []
        self.everything = 0
        # For each variable: the exponents that occur, ascending, and for each the monomials with at most that one.
        self._columns: list[tuple[list[int], list[int]]] = [([], [0]) for _ in range(size)]
        for monomial in monomials:
            self.append(monomial)

    def append(self, monomial: Monomial) -> None:
        """Add a monomial at the next position."""
        bit = 1 << len(self.monomials)
        self.monomials.append(monomial)
        self.everything |= bit
        for e, (exponents, at_most) in zip(monomial, self._columns, strict=True):
            place = bisect_right(exponents, e)
            if not place or exponents[place - 1] != e:
                exponents.insert(place, e)
                at_most.insert(place + 1, at_most[place])
                place += 1
            at_most[place:] = [bits | bit for bits in at_most[place:]]

    def divisors(self, monomial: Sequence[int], among: int = -1) -> int:
        """The set of those that divide a monomial."""
        among &= self.everything
        for e, (exponents, at_most) in zip(monomial, self._columns, strict=True):
            among &= at_most[bisect_right(exponents, e)]
            if not among:
                break
        return among

    def divisor_tables(self) -> list[dict[int, int]]:
        """For each variable, a map from an exponent to the set of those with at most that one, until the next `append`.

        For many questions in a row, intersecting these sets is quicker than `divisors`.
        """
        return [_AtMost(*column) for column in self._columns]

    def multiples(self, monomial: Sequence[int], among: int = -1) -> int:
        """The set of those that a monomial divides."""
        among &= self.everything
        for e, (exponents, at_most) in zip(monomial, self._columns, strict=True):
            if e:
                among &= ~at_most[bisect_right(exponents, e - 1)]
        return among

    def next_layer(self, layer: Iterable[Monomial]) -> list[Monomial]:
        """From the monomials of one degree that none here divides, those of the next, ascending in degrevlex."""
        multiples = {times_variable(monomial, i) for monomial in layer for i in range(len(monomial))}
        return sorted((monomial for monomial in multiples if not self.divisors(monomial)), key=degrevlex)

    def minimal_lcms(self, monomial: Monomial, among: int) -> Iterator[tuple[int, Monomial]]:
        """The lcms of `monomial` with members of a set that no other such lcm divides, each with one position.

        Divided by `monomial`, they are the minimal generators of the colon ideal. Each step discards all the multiples
        of one lcm, so the cost follows the size of the answer and not that of the set.
        """
        smaller = 0
        while among:
            choice = smaller or among
            position = (choice & -choice).bit_length() - 1
            other = self.monomials[position]
            among ^= self.multiples([x if x > y else 0 for x, y in zip(other, monomial, strict=True)], among)
            multiple = lcm(other, monomial)
            if not (smaller := self.divisors(multiple, among)):
                yield position, multiple


def times_variable(monomial: Monomial, place: int, exponent: int = 1) -> Monomial:
    """The product with a power of the variable at this place."""
    return (*monomial[:place], monomial[place] + exponent, *monomial[place + 1 :])


def has_finite_staircase(leading: Sequence[Monomial]) -> bool:
    """Whether some monomials, at least one, hold a power of each variable, and so leave finitely many standard."""
    powers = [m for m in leading if max(m) == sum(m)]
    return all(any(m[place] == sum(m) for m in powers) for place in range(len(leading[0])))


def standard_monomials(leading: Iterable[Monomial], size: int) -> list[Monomial]:
    """The monomials that none of the leading ones divides. There must be finitely many."""
    ideal = MonomialIndex(size, leading)
    one = (0,) * size
    standard = [] if ideal.divisors(one) else [one]
    for place in range(size):
        for m in standard:  # grows as it is read
            if not ideal.divisors(multiple := times_variable(m, place)):
                standard.append(multiple)
    return standard


def minimal_generators(monomials: Iterable[Monomial]) -> list[Monomial]:
    """Those that no other divides, each once, by ascending degree."""
    ordered = sorted(set(monomials), key=lambda m: (sum(m), m))
    kept = MonomialIndex(len(ordered[0]) if ordered else 0)
    for monomial in ordered:
        if not kept.divisors(monomial):
            kept.append(monomial)
    return kept.monomials
