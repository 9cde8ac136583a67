"""Whether a form has the normal form zero modulo a level's basis: the division algorithm, made for long tables.

It differs from `groebner`'s division in three ways. An element is read and certified only when it is first needed. Of
the elements that could reduce a term, one with the fewest terms does. And a monomial that divides all that is left is
set aside, which changes no answer, since the ideal is prime and holds no monomial.
"""

from heapq import heappop, heappush
from typing import Any, NamedTuple

from flint import fmpq

from idealtheta.bounds import remedy
from idealtheta.errors import LimitError
from idealtheta.eta import storage
from idealtheta.eta.certify import is_relation
from idealtheta.eta.divisor_table import DivisorTable
from idealtheta.eta.staircase import common_divisor, pack
from idealtheta.fields.integers import divisors

Form = dict[int, Any]
"""A homogeneous polynomial in the η(δτ): packed monomials, of which the least integer leads, and rational coefficients."""


class FalseElementError(Exception):
    """A stored element is not a relation."""


class LongDivisionError(LimitError):
    """A division is too large to be carried out."""


class Generator:
    """A certified element of the basis, as the rule that replaces its leading monomial by smaller ones."""

    def __init__(self, level: int, element: storage.Element) -> None:
        if not is_relation(level, element):
            raise FalseElementError
        self.element = element
        (exponents, self.leading_coefficient), *rest = element.items()
        self.leading = pack(exponents)
        self.tail = [(pack(r) - self.leading, _ratio(-c, self.leading_coefficient)) for r, c in rest]
        """Each other term, with its sign changed and divided by the leading term."""


def _ratio(numerator: int, denominator: int) -> Any:
    """The quotient, as an `int` where it is whole, for speed."""
    return fmpq(numerator, denominator) if numerator % denominator else numerator // denominator


class Step(NamedTuple):
    """The term coefficient·monomial was cancelled by a multiple of the generator."""

    generator: Generator
    monomial: int
    coefficient: Any


class Divider:
    """Division by the elements of a level's basis, given as the lines of its file. No line is trusted."""

    def __init__(self, level: int, lines: list[str]) -> None:
        self.level = level
        self._variables = len(divisors(level))
        self._lines = sorted(lines, key=storage.count_terms, reverse=True)
        try:
            leading = [storage.leading_exponents(line, self._variables) for line in self._lines]
        except ValueError:
            raise FalseElementError from None
        self._table = DivisorTable(leading, self._variables)
        self._generators: dict[int, Generator] = {}

    def _generator(self, place: int) -> Generator:
        try:
            element = storage.read_element(self._lines[place], self._variables)
        except ValueError:
            raise FalseElementError from None
        return self._generators.setdefault(place, Generator(self.level, element))

    def steps_to_zero(self, form: Form, most_terms: int) -> list[Step] | None:
        """The steps that reduce a form to zero, or None as soon as its leading monomial is standard.

        Raises `LongDivisionError` once the multiples of the generators have more than `most_terms` terms.
        """
        left = dict(form)
        waiting = sorted(left)
        steps: list[Step] = []
        set_aside, next_look = 0, len(left)
        while left:
            if len(steps) == next_look:  # a look costs less than a step for each term, so it is made that rarely
                set_aside = common_divisor(left, self._variables)
                next_look += len(left)
            monomial = heappop(waiting)
            if monomial not in left:
                continue
            place = self._table.last_divisor(monomial - set_aside)
            if place < 0:
                return None
            generator = self._generators.get(place) or self._generator(place)
            most_terms -= len(generator.element)
            if most_terms < 0:
                raise LongDivisionError(
                    f"the division in the ideal of level {self.level} is too long for the limit expanded_size; "
                    f"{remedy('expanded_size')}"
                )
            coefficient = left.pop(monomial)
            steps.append(Step(generator, monomial, coefficient))
            for ratio, factor in generator.tail:
                smaller = monomial + ratio
                if smaller not in left:
                    left[smaller] = coefficient * factor
                    heappush(waiting, smaller)
                elif total := left[smaller] + coefficient * factor:
                    left[smaller] = total
                else:
                    del left[smaller]
        return steps
