"""The separation bound: an algebraic integer with conjugates up to H, and a power of degree n, is 0 or at least H^(1 − n).

docs/values.md proves the bounds on n and H.
"""

from __future__ import annotations

from collections.abc import Hashable
from fractions import Fraction
from functools import cached_property
from hashlib import sha256
from math import lcm, prod
from typing import NamedTuple

from flint import acb, arb, fmpz_mat

from idealtheta.atoms.combination import common_monomial, times
from idealtheta.bounds import current_limits, require
from idealtheta.families.intervals import exact_real, floor_of_midpoint
from idealtheta.precision import working_precision
from idealtheta.series.qseries import common_step
from idealtheta.values.numbers import FIRST_BITS, Base, BasePowers, ClassField, Exact, Intervals, interval, monomial_key
from idealtheta.values.points import covering_fields, degree, known_elements

Classes = dict[Hashable, Fraction]
_MOST_GLANCE_BITS = 2048
_LEVELS_OF_ETA = (1, 2, 3, 4, 6, 12)


class Bracket(Base):
    """A sum of two or more terms, with whole coefficients and no negative exponent, that is not zero."""

    def __init__(self, body: Exact) -> None:
        super().__init__(frozenset(body.terms.items()))
        self.body = body
        self._classes: dict[int, Classes] = {}
        self.is_algebraic = all(base.is_algebraic for base in body.bases())
        terms = sorted((monomial_key(m), hex(c.numerator)) for m, c in body.terms.items())
        self.sort_key = f"Bracket{sha256(repr(terms).encode()).hexdigest()}"

    def value(self, intervals: Intervals) -> acb:
        return intervals.number(self.body)

    @cached_property
    def _house(self) -> arb:
        return _house(self.body)

    def house(self) -> arb:
        return self._house

    def classes(self, level: int) -> Classes:
        """It is its first term times a sum of the ratios of its terms."""
        if level not in self._classes:
            self._classes[level] = _vector(_first(self.body), level)
        return self._classes[level]


def _first(number: Exact) -> BasePowers:
    return min(number.terms, key=monomial_key)


def cleared(number: Exact) -> tuple[Exact, Exact]:
    """(term, rest) with this product, where the rest has coprime whole coefficients, and 0 for each least exponent."""
    common, content = common_monomial(number.terms), common_step(*number.terms.values())
    content *= 1 if number.terms[_first(number)] > 0 else -1
    return Exact([(common, content)]), Exact((times(m, common, -1), c / content) for m, c in number.terms.items())


def _house(number: Exact) -> arb:
    terms = (
        prod((base.house() ** exact_real(e) for base, e in monomial), start=arb(abs(c.numerator)))
        for monomial, c in number.terms.items()
    )
    return sum(terms, arb(0))


def _vector(monomial: BasePowers, level: int = 1) -> Classes:
    """Its exponents, and the sums of the `classes` of its factors."""
    vector: Classes = {}
    for base, e in monomial:
        for coordinate, x in ((base, Fraction(1)), *base.classes(level).items()):
            vector[coordinate] = vector.get(coordinate, 0) + e * x
    return vector


def _order_of_group(vectors: list[Classes]) -> int:
    """That of the group which some vectors generate modulo the whole vectors."""
    coordinates = list({key for vector in vectors for key, x in vector.items() if x.denominator > 1})
    n = lcm(*(x.denominator for vector in vectors for x in vector.values()))
    rows = {tuple(int(vector.get(key, 0) * n) % n for key in coordinates) for vector in vectors}
    size = len(coordinates)
    require("expanded_size", (len(rows) + size) * size * size // 64, "the work on the exponents of the roots")
    whole = [[n * (i == j) for j in range(size)] for i in range(size)]
    triangle = fmpz_mat([*map(list, rows), *whole]).hnf() if size else None
    return prod(n // int(triangle[i, i]) for i in range(size)) if triangle else 1


def all_bases(number: Exact) -> list[Base]:
    """Those of a number and of its brackets, in order."""
    bases, waiting = set(), number.bases()
    while waiting:
        if (base := waiting.pop()) not in bases:
            bases.add(base)
            waiting += base.body.bases() if isinstance(base, Bracket) else []
    return sorted(bases, key=lambda base: base.sort_key)


def _degree_at_level(monomials: list[BasePowers], fields: list[ClassField], level: int) -> int:
    covers = covering_fields([field._replace(level=lcm(field.level, level)) for field in fields])
    known = [_vector(_first(element)) for field in covers for element in known_elements(field)]
    vectors = [_vector(monomial, level) for monomial in monomials]
    return prod(map(degree, covers)) * _order_of_group(vectors + known) // _order_of_group(known)


def _degree(number: Exact) -> int:
    """A bound on the degree of a sum of algebraic monomials over its first one, and so on that of a power of the sum."""
    bases = all_bases(number)
    sums = [number, *(base.body for base in bases if isinstance(base, Bracket))]
    ratios = [times(monomial, first, -1) for one in sums for first in [_first(one)] for monomial in one.terms]
    fields = [base.class_field for base in bases if base.class_field]
    return min(_degree_at_level(ratios, fields, level) for level in (_LEVELS_OF_ETA if fields else (1,)))


def root_order(term: Exact) -> int:
    """The least power of an algebraic term that is free of its outermost roots."""
    return _order_of_group([_vector(_first(term))])


class Separation(NamedTuple):
    """An algebraic integer has conjugates below 2^size, and a power of at most this `degree`. It is 0 or above 2^(−bits)."""

    degree: int
    size: int

    @property
    def bits(self) -> int:
        """The exponent of the bound."""
        return (self.degree - 1) * self.size


def separation(integer: Exact) -> Separation:
    """The bound for a sum of algebraic monomials with whole coefficients and no negative exponent."""
    with working_precision(FIRST_BITS):
        size = floor_of_midpoint((_house(integer).log() / arb(2).log()).upper())
    return Separation(_degree(integer), max(1, size + 1))


def interval_without_zero(number: Exact, most_bits: int = _MOST_GLANCE_BITS) -> acb | None:
    """An interval for a number that excludes zero, if there is one at up to this precision."""
    bits = FIRST_BITS
    while bits <= min(most_bits, current_limits().precision):
        z = interval(number, bits)
        if z.is_finite() and not z.contains(0):
            return z
        bits *= 4
    return None


def algebraic_zero(number: Exact) -> Separation | None:
    """The bound that shows a sum of algebraic monomials to be zero; None if it is not zero."""
    return integer_zero(cleared(number)[1])


def integer_zero(integer: Exact) -> Separation | None:
    """The same for one with whole coefficients and no negative exponent."""
    if interval_without_zero(integer, FIRST_BITS) is not None:
        return None
    bound = separation(integer)
    spare = FIRST_BITS + 2 * bound.size
    while True:
        z = interval(integer, bound.bits + spare)
        with working_precision(FIRST_BITS):
            if z.is_finite() and not z.contains(0):
                return None
            if z.abs_upper() < arb(2) ** -bound.bits:
                return bound
        spare *= 4


def graded(number: Exact) -> dict[BasePowers, Exact]:
    """The algebraic coefficient of each monomial in the other bases."""
    parts: dict[BasePowers, list[tuple[BasePowers, Fraction]]] = {}
    for monomial, c in number.terms.items():
        grade = frozenset(pair for pair in monomial if not pair[0].is_algebraic)
        parts.setdefault(grade, []).append((monomial - grade, c))
    return {grade: Exact(parts[grade]) for grade in sorted(parts, key=monomial_key)}
