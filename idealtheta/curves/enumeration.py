"""The standard monomials of one class up to a degree, found without listing those of the other classes.

The class fixes the exponent of one variable once the others are known. Those others are parted into two halves, and the
standard monomials of each half are tabled by their class modulo that variable. A monomial is a pair that matches.
"""

from collections.abc import Sequence
from operator import add, mod, sub
from typing import NamedTuple, TypeAlias

from idealtheta.bounds import require
from idealtheta.curves.grades import GradeCode, Grades
from idealtheta.groebner.monomials import MonomialIndex, times_variable
from idealtheta.modular.curve import Exponents

_Key: TypeAlias = tuple[int, ...]
_ANY = 2**62  # an exponent that no generator reaches
_MONOMIALS_A_TERM = 4  # a table may hold this many times `expanded_size` monomials


class _Entry(NamedTuple):
    degree: int
    free: int
    monomial: Exponents


class _Divisors(dict[Exponents, int]):
    """For a monomial in some of the variables, the set of the generators that divide it as far as those go."""

    def __init__(self, ideal: MonomialIndex, places: Sequence[int], size: int) -> None:
        self._ideal = ideal
        self._padding = [0 if i in places else _ANY for i in range(size)]

    def __missing__(self, monomial: Exponents) -> int:
        found = self[monomial] = self._ideal.divisors(list(map(add, monomial, self._padding)))
        return found


class _Table:
    """The monomials in the variables at some places that were standard when they came, by key and then by degree."""

    def __init__(self, ideal: MonomialIndex, steps: dict[int, tuple[int, _Key]], moduli: _Key, size: int) -> None:
        self._ideal, self._steps, self._moduli = ideal, steps, moduli
        self._degree, self._count = 0, 0
        one, zero = _Entry(0, 0, (0,) * size), (0,) * len(moduli)
        self._layer = [(one, zero)]
        self.entries = {zero: [one]}
        self.divisors = _Divisors(ideal, list(steps), size)

    def grow(self, degree: int) -> None:
        """List all up to this degree."""
        while self._degree < degree:
            self._degree += 1
            layer = []
            for (_, free, monomial), key in self._layer:
                for i, (free_step, key_step) in self._steps.items():
                    if not self._ideal.divisors(multiple := times_variable(monomial, i)):
                        entry = _Entry(self._degree, free + free_step, multiple)
                        layer.append((entry, tuple(map(mod, map(add, key, key_step), self._moduli))))
                    if monomial[i]:
                        break
            for entry, key in layer:
                self.entries.setdefault(key, []).append(entry)
            self._layer = layer
            self._count += len(layer)
            require("expanded_size", self._count // _MONOMIALS_A_TERM, "the number of monomials for these relations")


class Enumerator:
    """For the monomials outside a growing ideal, in variables of some classes."""

    def __init__(self, ideal: MonomialIndex, grades: Grades, classes: Sequence[GradeCode]) -> None:
        self._grades, size = grades, len(classes)
        self._solved = max(range(size), key=lambda i: abs(grades.free_part(classes[i])))
        self._free, self._finite = grades.free_part(classes[self._solved]), classes[self._solved][2:]
        places = [i for i in range(size) if i != self._solved]
        if not self._free:  # every class is of finite order, and no exponent is fixed
            self._free, self._finite, places = 1, grades.zero[2:], list(range(size))
        self._moduli = (abs(self._free), *[abs(self._free) * grades.order] * len(self._finite))
        middle = len(places) // 2
        steps = [(grades.free_part(kind), self._key(kind)) for kind in classes]
        self._heads = _Table(ideal, {i: steps[i] for i in places[:middle]}, self._moduli, size)
        self._tails = _Table(ideal, {i: steps[i] for i in places[middle:]}, self._moduli, size)
        self._power_divisors = _Divisors(ideal, [i for i in range(size) if i not in places], size)
        self._one = (0,) * size

    def _key(self, kind: GradeCode) -> _Key:
        """A homomorphism whose kernel the class of the solved variable generates."""
        free = self._grades.free_part(kind)
        finite = (self._free * a - free * b for a, b in zip(kind[2:], self._finite, strict=True))
        return tuple(map(mod, (free, *finite), self._moduli))

    def refresh(self) -> None:
        """Take note that the ideal has grown."""
        for divisors in (self._heads.divisors, self._tails.divisors, self._power_divisors):
            divisors.clear()

    def standard(self, kind: GradeCode, degree: int) -> list[Exponents]:
        """The monomials of a class, up to a degree, that lie outside the ideal."""
        self._heads.grow(degree)
        self._tails.grow(degree)
        wanted, wanted_free, step = self._key(kind), self._grades.free_part(kind), self._free
        powers = [times_variable(self._one, self._solved, e) for e in range(degree + 1)]
        power_divisors, tail_divisors = self._power_divisors, self._tails.divisors
        found = []
        for key, heads in self._heads.entries.items():
            if heads[0].degree > degree:
                break
            if (tails := self._tails.entries.get(tuple(map(mod, map(sub, wanted, key), self._moduli)))) is None:
                continue
            for head_degree, head_free, head in heads:
                if (room := degree - head_degree) < tails[0].degree:
                    break
                divisors, rest = self._heads.divisors[head], wanted_free - head_free
                for tail_degree, tail_free, tail in tails:
                    if tail_degree > room:
                        break
                    e = (rest - tail_free) // step
                    if 0 <= e <= room - tail_degree and not divisors & tail_divisors[tail] & power_divisors[powers[e]]:
                        found.append(tuple(map(add, map(add, head, tail), powers[e])))
        return found
