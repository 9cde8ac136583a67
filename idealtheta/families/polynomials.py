"""Rational polynomials in the indices of sums, which take whole values. `summation` and `formal` each have a ring of them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, product
from math import lcm, prod
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly

from idealtheta.bounds import require
from idealtheta.series.qseries import Exponent

IndexPolynomial: TypeAlias = fmpq_mpoly

_COST_OF_A_POINT = 10  # in the units of the limit expanded_size


def as_exponent(c: int | fmpq) -> Exponent:
    """A rational number as an `int` or a `Fraction`."""
    return int(c.numerator) if c.denominator == 1 else Fraction(int(c.numerator), int(c.denominator))


def constant_term(p: IndexPolynomial) -> Exponent:
    """The value at the origin."""
    return as_exponent(p[(0,) * p.context().nvars()])


def variables_of(*polynomials: IndexPolynomial) -> frozenset[int]:
    """The variables that occur."""
    return frozenset(k for p in polynomials for k, degree in enumerate(p.degrees()) if degree > 0)


class CompiledPolynomial:
    """A polynomial as a function of whole numbers, in Python's own arithmetic."""

    def __init__(self, p: IndexPolynomial) -> None:
        self._denominator = lcm(*(int(c.q) for c in p.coeffs()))
        self._terms = [
            (int(c * self._denominator), [k for k, e in enumerate(powers) for _ in range(e)]) for powers, c in p.terms()
        ]

    def __call__(self, point: Sequence[int]) -> Exponent:
        total = 0
        for term, factors in self._terms:
            for k in factors:
                term *= point[k]
            total += term
        return Fraction(total, self._denominator) if total % self._denominator else total // self._denominator


def _points_below(tops: Iterable[Sequence[int]]) -> int:
    return sum(prod(int(e) + 1 for e in top) for top in tops)


def require_shifts(p: IndexPolynomial) -> list[tuple[int, ...]]:
    """Exponents below which lie all those of p at n + 1, m + 1, …. Refuses a p that gets too large there."""
    tops = min([p.degrees()], p.monoms(), key=_points_below)
    require("expanded_size", _COST_OF_A_POINT * _points_below(tops), "the size of a polynomial in the indices")
    return tops


def denominator_of_values(p: IndexPolynomial) -> int:
    """The least common denominator of the values at whole numbers. Those up to its exponents determine all others."""
    if all(c.q == 1 for c in p.coeffs()):
        return 1
    value, points = CompiledPolynomial(p), (product(*(range(e + 1) for e in top)) for top in require_shifts(p))
    return lcm(*(value(point).denominator for point in chain(*points)))


def is_integer_valued(p: IndexPolynomial) -> bool:
    """Whether the values at whole numbers are whole, as those of n(n − 1)/2 are."""
    return denominator_of_values(p) == 1
