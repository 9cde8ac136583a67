"""The shape of a matrix of F4: which multiples of which polynomials meet in which columns. No coefficient enters it.

Polynomials go by their numbers, so one shape serves modulo a prime and in characteristic zero.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import count, islice
from operator import and_, getitem
from typing import NamedTuple, TypeAlias

from idealtheta.groebner.grading import Grading
from idealtheta.groebner.layout import Layout
from idealtheta.groebner.monomials import Monomial, positions
from idealtheta.groebner.pairs import CriticalPairs

_LONG = 64
"""A reducer is cheap if it has few terms, and then if it is lex-least. From this many terms on, the oldest is cheapest:
its coefficients tend to be the shortest."""

Support: TypeAlias = list[int]
"""The packed monomials of a polynomial, descending."""


class Multiple(NamedTuple):
    """The multiple of the polynomial with this number that has the packed leading monomial `top`."""

    top: int
    number: int


class MacaulayRow(NamedTuple):
    """A multiple of the polynomial with this number, and the column of each of its terms."""

    number: int
    columns: list[int]


class MacaulayMatrix(NamedTuple):
    """Rows to reduce, and reducers by descending leading monomial, after which only the `standard` columns are left.

    Those descend too. `monomials` holds the monomial of each column.
    """

    rows: list[MacaulayRow]
    reducers: list[MacaulayRow]
    standard: list[int]
    monomials: list[int]

    def restricted(self, chosen: Sequence[int]) -> "MacaulayMatrix":
        """With only the rows at these places, and the reducers that they can need."""
        rows = [self.rows[place] for place in chosen]
        reached = {column for row in rows for column in row.columns}
        reducers = []
        for reducer in self.reducers:
            if reducer.columns[0] in reached:
                reducers.append(reducer)
                reached.update(reducer.columns)
        return self._replace(rows=rows, reducers=reducers)


class Shapes:
    """The matrices that complete a basis, by the normal strategy: all that has the lowest degree at once.

    `supports` holds that of each polynomial. The generators come first, and each is `waiting` until its degree is due.
    """

    def __init__(self, layout: Layout, grading: Grading, generators: Sequence[Support]) -> None:
        self.supports: list[Support] = []
        self._packing = layout.packing
        self._grading = grading
        self._pairs = CriticalPairs(layout.size)
        self._numbers: list[int] = []  # of the elements of the basis, by their positions in `_pairs`
        self._costs: list[tuple[int, Monomial, int]] = []
        self._divisor_tables = self._pairs.leading.divisor_tables()
        self._cheapest: dict[int, int | None] = {}  # of a set of positions
        self._exponents: dict[int, Monomial] = {}
        self._tails: list[int] = []  # for each polynomial, the first whose tail has the same monomials
        self._first_with_tail: dict[tuple[int, ...], int] = {}
        self.waiting = {number: self.degree(number) for number in map(self.add, generators)}

    def exponents(self, monomial: int) -> Monomial:
        """A packed monomial as a tuple."""
        if (known := self._exponents.get(monomial)) is None:
            known = self._exponents[monomial] = self._packing.unpack(monomial)
        return known

    def leading(self, number: int) -> Monomial:
        """The leading monomial of a polynomial."""
        return self.exponents(self.supports[number][0])

    def degree(self, number: int) -> int:
        """The degree of a polynomial."""
        return sum(self.leading(number))

    def add(self, support: Support) -> int:
        """Give a new polynomial its number."""
        number = len(self.supports)
        self.supports.append(support)
        is_short = len(support) < _LONG
        self._costs.append((len(support), self.leading(number), number) if is_short else (_LONG, (), number))
        self._tails.append(self._first_with_tail.setdefault(tuple(support[1:]), number))
        return number

    def join_basis(self, numbers: Sequence[int]) -> None:
        """Add to the basis some polynomials whose leading monomials are standard and distinct."""
        for number in sorted(numbers, key=lambda number: -self.supports[number][0]):
            self._numbers.append(number)
            self._pairs.add(self.leading(number))
        self._divisor_tables = self._pairs.leading.divisor_tables()

    def minimal_basis(self) -> list[int]:
        """The elements whose leading monomials no other one divides."""
        return [self._numbers[position] for position in positions(self._pairs.minimal)]

    def next_degree(self) -> int | None:
        """The lowest degree of a generator or a pair that is still to be reduced."""
        return min([*self.waiting.values(), *(pair.sugar for pair in self._pairs.lowest()[:1])], default=None)

    def due(self, degree: int) -> Iterator[MacaulayMatrix]:
        """The matrices for the generators and the pairs of this degree, which are then no longer pending.

        Of all halves of pairs with one leading monomial, the cheapest is the reducer, and the others are rows. Those
        ascend, so the columns of large monomials start with zeros.
        """
        rows = [Multiple(self.supports[number][0], number) for number, d in self.waiting.items() if d == degree]
        self.waiting = {number: d for number, d in self.waiting.items() if d != degree}
        pairs = self._pairs.take(degree)
        halves: dict[int, set[int]] = {}
        for top, pair in zip(self._packing.pack([pair.lcm for pair in pairs]), pairs, strict=True):
            self._exponents[top] = pair.lcm
            halves.setdefault(top, set()).update((self._numbers[pair.first], self._numbers[pair.second]))
        reducers = {}
        for top in sorted(halves):
            reducers[top], *others = sorted(halves[top], key=self._costs.__getitem__)
            rows += [Multiple(top, number) for number in others]
        return self.matrices(rows, reducers)

    def reducer(self, monomial: int) -> int | None:
        """The cheapest minimal element whose leading monomial divides this one."""
        fitting = reduce(and_, map(getitem, self._divisor_tables, self.exponents(monomial)), self._pairs.minimal)
        if fitting not in self._cheapest:
            numbers = [self._numbers[position] for position in positions(fitting)]
            self._cheapest[fitting] = min(numbers, key=self._costs.__getitem__, default=None)
        return self._cheapest[fitting]

    def matrices(self, multiples: Sequence[Multiple], chosen: Mapping[int, int | None]) -> Iterator[MacaulayMatrix]:
        """A matrix for each class of the grading. For some monomials the reducer is `chosen`; None keeps one standard."""
        classes: dict[tuple[int, ...], list[Multiple]] = {}
        for multiple in multiples:
            classes.setdefault(self._grading.class_of(self.exponents(multiple.top)), []).append(multiple)
        return (self._matrix(members, chosen) for members in classes.values())

    def _matrix(self, multiples: Sequence[Multiple], chosen: Mapping[int, int | None]) -> MacaulayMatrix:
        """Faugère's symbolic preprocessing: find a reducer for each monomial that can arise."""
        columns: defaultdict[int, int] = defaultdict(count().__next__)  # a new monomial gets the next free column
        tails: dict[tuple[int, int], list[int]] = {}

        def row(top: int, number: int) -> MacaulayRow:
            support = self.supports[number]
            shift = top - support[0]
            if (tail := tails.get(key := (self._tails[number], shift))) is None:
                tail = tails[key] = [columns[m + shift] for m in support[1:]]
            return MacaulayRow(number, [columns[top], *tail])

        rows = [row(*multiple) for multiple in multiples]
        reducers: dict[int, MacaulayRow] = {}
        standard: list[int] = []
        while new := list(islice(columns, len(reducers) + len(standard), None)):
            for monomial in new:
                number = chosen[monomial] if monomial in chosen else self.reducer(monomial)
                if number is None:
                    standard.append(monomial)
                else:
                    reducers[monomial] = row(monomial, number)
        return MacaulayMatrix(
            rows,
            [reducers[m] for m in sorted(reducers, reverse=True)],
            [columns[m] for m in sorted(standard, reverse=True)],
            list(columns),
        )
