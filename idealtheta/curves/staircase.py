"""A growing ideal of leading monomials: its standard monomials of one grade, its syzygies and its Hilbert series."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from operator import add, sub

from idealtheta.curves.enumeration import Enumerator
from idealtheta.curves.grades import GradeCode, Grades
from idealtheta.groebner.monomials import MonomialIndex, degrevlex, minimal_generators
from idealtheta.modular.curve import Exponents


class Staircase:
    """A monomial ideal in variables of some grades, and one more variable, the `slack`, that no generator involves.

    The slack is not written: a monomial of a lower degree than its grade has is made up by a power of it.
    """

    def __init__(self, grades: Grades, variables: Sequence[GradeCode], slack: GradeCode) -> None:
        self.grades, self._variables, self._slack = grades, variables, slack
        self._ideal = MonomialIndex(len(variables))
        steps = [grades.difference(variable, slack) for variable in variables]
        self._enumerator = Enumerator(self._ideal, grades, steps)
        self._numerator, self._counted = Counter({grades.zero: 1}), 0
        self._numerators: dict[tuple[Exponents, ...], Counter[GradeCode]] = {}

    @property
    def generators(self) -> list[Exponents]:
        """The monomials that were added, in that order."""
        return self._ideal.monomials

    def __contains__(self, monomial: Exponents) -> bool:
        return bool(self._ideal.divisors(monomial))

    def add(self, monomial: Exponents) -> None:
        """Take in a monomial that was standard."""
        self._ideal.append(monomial)
        self._enumerator.refresh()

    def grade(self, monomial: Exponents) -> GradeCode:
        """The grade of a monomial without slack."""
        return self.grades.of(monomial, self._variables)

    def class_of(self, grade: GradeCode) -> GradeCode:
        """What the grades have in common that differ from this one by a power of the slack."""
        return self.grades.difference(grade, self.grades.of(grade[:1], [self._slack]))

    def standard(self, grade: GradeCode) -> list[Exponents]:
        """The monomials of a grade that lie outside the ideal, ascending."""
        return sorted(self._enumerator.standard(self.class_of(grade), grade[0]), key=degrevlex)

    def next_layer(self, layer: Iterable[Exponents]) -> list[Exponents]:
        """From the standard monomials of one degree, those of the next, ascending."""
        return self._ideal.next_layer(layer)

    def _lcms(self, position: int) -> Iterator[tuple[int, Exponents]]:
        return self._ideal.minimal_lcms(self.generators[position], (1 << position) - 1)

    def critical_grades(self, position: int) -> set[GradeCode]:
        """The grades of the pairs of one generator with earlier ones that Buchberger's two criteria leave."""
        generator = self.generators[position]
        return {
            self.grade(multiple)
            for other, multiple in self._lcms(position)
            if multiple != tuple(map(add, generator, self.generators[other]))
        }

    def numerator(self) -> Counter[GradeCode]:
        """The numerator N of the graded Hilbert series of the quotient, by N(M + m) = N(M) − m·N(M : m)."""
        for position in range(self._counted, len(self.generators)):
            generator = self.generators[position]
            colon = [tuple(map(sub, multiple, generator)) for _, multiple in self._lcms(position)]
            self._subtract(self._numerator, generator, colon)
        self._counted = len(self.generators)
        return self._numerator

    def _subtract(self, numerator: Counter[GradeCode], monomial: Exponents, colon: list[Exponents]) -> None:
        shift = self.grade(monomial)
        for grade, c in self._numerator_of(tuple(sorted(colon))).items():
            shifted = self.grades.sum(grade, shift)
            numerator[shifted] -= c
            if not numerator[shifted]:
                del numerator[shifted]

    def _numerator_of(self, generators: tuple[Exponents, ...]) -> Counter[GradeCode]:
        if not generators:
            return Counter({self.grades.zero: 1})
        if generators not in self._numerators:
            earlier, last = generators[:-1], generators[-1]
            quotients = (tuple([max(a - b, 0) for a, b in zip(m, last, strict=True)]) for m in earlier)
            numerator = self._numerator_of(earlier).copy()
            self._subtract(numerator, last, minimal_generators(quotients))
            self._numerators[generators] = numerator
        return self._numerators[generators]
