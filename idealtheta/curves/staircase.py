"""A growing ideal of leading monomials: its standard monomials of one grade, its syzygies and its Hilbert series."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from operator import add, sub

from idealtheta.bounds import require
from idealtheta.curves.grades import Grade, Grades
from idealtheta.groebner.monomials import MonomialIndex, minimal_generators, times_variable
from idealtheta.modular.curve import Exponents

_ANY = 2**62  # an exponent that no generator reaches
_MONOMIALS_A_TERM = 4  # a table may hold this many times `expanded_size` monomials


def degrevlex(monomial: Exponents) -> tuple[int, ...]:
    """A key that sorts monomials in ascending order."""
    return sum(monomial), *[-e for e in reversed(monomial)]


class _Half:
    """The standard monomials in the variables from `start` to `stop`, by their class and then by degree."""

    def __init__(self, start: int, stop: int, steps: Sequence[Grade], grades: Grades, ideal: MonomialIndex) -> None:
        self._steps, self._grades, self._ideal = steps[start:stop], grades, ideal
        self._before, self._after = start, len(steps) - stop
        self._degree, self._count = 0, 0
        self._layer = {(0,) * (stop - start): grades.zero}
        self.classes = {grades.zero: [(0, (0,) * (stop - start))]}
        self.divisors: dict[Exponents, int] = {}

    def grow(self, degree: int) -> None:
        """List all up to this degree. Some may cease to be standard later."""
        before, after = (0,) * self._before, (0,) * self._after
        while self._degree < degree:
            self._degree += 1
            layer = {}
            for monomial, kind in self._layer.items():
                for i, step in enumerate(self._steps):
                    multiple = times_variable(monomial, i)
                    if not self._ideal.divisors(before + multiple + after):
                        layer[multiple] = self._grades.sum(kind, step)
                    if monomial[i]:
                        break
            for monomial, kind in layer.items():
                self.classes.setdefault(kind, []).append((self._degree, monomial))
            self._layer = layer
            self._count += len(layer)
            require("expanded_size", self._count // _MONOMIALS_A_TERM, "the number of monomials for these relations")

    def divisors_of(self, monomial: Exponents) -> int:
        """The set of the generators that divide a monomial as far as these variables go."""
        if (found := self.divisors.get(monomial)) is None:
            padded = (_ANY,) * self._before + monomial + (_ANY,) * self._after
            found = self.divisors[monomial] = self._ideal.divisors(padded)
        return found


class Staircase:
    """A monomial ideal in variables of some grades, and one more variable, the `slack`, that no generator involves.

    The slack is not written: a monomial of a lower degree than its grade has is made up by a power of it.
    """

    def __init__(self, grades: Grades, variables: Sequence[Grade], slack: Grade) -> None:
        self.grades, self._variables, self._slack = grades, variables, slack
        self._ideal = MonomialIndex(len(variables))
        steps = [grades.difference(variable, slack) for variable in variables]
        self.middle = len(variables) // 2
        self._left = _Half(0, self.middle, steps, grades, self._ideal)
        self._right = _Half(self.middle, len(variables), steps, grades, self._ideal)
        self._numerator, self._counted = Counter({grades.zero: 1}), 0
        self._numerators: dict[tuple[Exponents, ...], Counter[Grade]] = {}

    @property
    def generators(self) -> list[Exponents]:
        """The monomials that were added, in that order."""
        return self._ideal.monomials

    def __contains__(self, monomial: Exponents) -> bool:
        return bool(self._ideal.divisors(monomial))

    def add(self, monomial: Exponents) -> None:
        """Take in a monomial that was standard."""
        self._ideal.append(monomial)
        self._left.divisors.clear()
        self._right.divisors.clear()

    def grade(self, monomial: Exponents) -> Grade:
        """The grade of a monomial without slack."""
        return self.grades.of(monomial, self._variables)

    def class_of(self, grade: Grade) -> Grade:
        """What the grades have in common that differ from this one by a power of the slack."""
        return self.grades.difference(grade, self.grades.of(grade[:1], [self._slack]))

    def standard(self, grade: Grade) -> list[Exponents]:
        """The monomials of a grade that lie outside the ideal, each put together from two halves that do."""
        degree, wanted = grade[0], self.class_of(grade)
        left, right = self._left, self._right
        left.grow(degree)
        right.grow(degree)
        found = []
        for kind, heads in left.classes.items():
            if heads[0][0] > degree:
                break
            if (tails := right.classes.get(self.grades.difference(wanted, kind))) is None:
                continue
            for head_degree, head in heads:
                if (room := degree - head_degree) < tails[0][0]:
                    break
                divisors = left.divisors_of(head)
                for tail_degree, tail in tails:
                    if tail_degree > room:
                        break
                    if not divisors & right.divisors_of(tail):
                        found.append(head + tail)
        return found

    def next_layer(self, layer: Iterable[Exponents]) -> list[Exponents]:
        """From the standard monomials of one degree, those of the next."""
        multiples = {times_variable(monomial, i) for monomial in layer for i in range(len(monomial))}
        return [monomial for monomial in multiples if monomial not in self]

    def _lcms(self, position: int) -> Iterator[tuple[int, Exponents]]:
        return self._ideal.minimal_lcms(self.generators[position], (1 << position) - 1)

    def critical_grades(self, position: int) -> set[Grade]:
        """The grades of the pairs of one generator with earlier ones that Buchberger's two criteria leave."""
        generator = self.generators[position]
        return {
            self.grade(multiple)
            for other, multiple in self._lcms(position)
            if multiple != tuple(map(add, generator, self.generators[other]))
        }

    def numerator(self) -> Counter[Grade]:
        """The numerator N of the graded Hilbert series of the quotient, by N(M + m) = N(M) − m·N(M : m)."""
        for position in range(self._counted, len(self.generators)):
            generator = self.generators[position]
            colon = [tuple(map(sub, multiple, generator)) for _, multiple in self._lcms(position)]
            self._subtract(self._numerator, generator, colon)
        self._counted = len(self.generators)
        return self._numerator

    def _subtract(self, numerator: Counter[Grade], monomial: Exponents, colon: list[Exponents]) -> None:
        shift = self.grade(monomial)
        for grade, c in self._numerator_of(tuple(sorted(colon))).items():
            shifted = self.grades.sum(grade, shift)
            numerator[shifted] -= c
            if not numerator[shifted]:
                del numerator[shifted]

    def _numerator_of(self, generators: tuple[Exponents, ...]) -> Counter[Grade]:
        if not generators:
            return Counter({self.grades.zero: 1})
        if generators not in self._numerators:
            earlier, last = generators[:-1], generators[-1]
            quotients = (tuple([max(a - b, 0) for a, b in zip(m, last, strict=True)]) for m in earlier)
            numerator = self._numerator_of(earlier).copy()
            self._subtract(numerator, last, minimal_generators(quotients))
            self._numerators[generators] = numerator
        return self._numerators[generators]
