"""The functions of n and k that may multiply a sequence or stand in its index.

They are the sums of terms bᵏ·kⁱ·nʲ·w(n), with a rational b and a periodic w.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import comb, lcm
from typing import NamedTuple, TypeAlias

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.fields.integers import divisors

OnePeriod: TypeAlias = tuple[Fraction, ...]
"""The values of a periodic function at 0, 1, 2, …, over its least period."""

_COST_OF_A_VALUE = 20  # in the units of the limit expanded_size


class ScalarShape(NamedTuple):
    """baseᵏ·k^k_degree·n^n_degree."""

    base: Fraction = Fraction(1)
    k_degree: int = 0
    n_degree: int = 0

    def times(self, other: ScalarShape) -> ScalarShape:
        """The product."""
        shape = ScalarShape(self.base * other.base, self.k_degree + other.k_degree, self.n_degree + other.n_degree)
        require("derivative", shape.k_degree + shape.n_degree, "the degree of a polynomial beside a sequence")
        require("exponent", max(shape.base.numerator.bit_length(), shape.base.denominator.bit_length()), "an exponent")
        return shape

    def growth(self, k: int) -> Fraction:
        """The part that depends on k."""
        return self.base**k * Fraction(k) ** self.k_degree


def tabulated(function: Callable[[int], int | Fraction], period: int) -> OnePeriod:
    """The table of a function that has this period."""
    require("expanded_size", _COST_OF_A_VALUE * period, "the cost of a periodic factor")
    values = tuple(Fraction(function(n)) for n in range(period))
    return values[: next(d for d in divisors(period) if values[d:] == values[: period - d])]


def _added(tables: Sequence[OnePeriod]) -> OnePeriod:
    if len(tables) == 1:
        return tables[0]
    return tabulated(lambda n: sum(table[n % len(table)] for table in tables), lcm(*map(len, tables)))


def _multiplied(left: OnePeriod, right: OnePeriod) -> OnePeriod:
    return tabulated(lambda n: left[n % len(left)] * right[n % len(right)], lcm(len(left), len(right)))


@dataclass(frozen=True)
class Scalar:
    """Σ shape·table. Equal functions have equal `terms`, which are sorted."""

    terms: tuple[tuple[ScalarShape, OnePeriod], ...] = ()

    @staticmethod
    def collect(terms: Iterable[tuple[ScalarShape, OnePeriod]]) -> Scalar:
        """The sum of some terms."""
        tables: dict[ScalarShape, list[OnePeriod]] = {}
        for shape, table in terms:
            tables.setdefault(shape, []).append(table)
        totals = ((shape, _added(tables[shape])) for shape in sorted(tables))
        return Scalar(tuple((shape, table) for shape, table in totals if any(table)))

    @staticmethod
    def of(value: int | Fraction, shape: ScalarShape = ScalarShape()) -> Scalar:  # noqa: B008  (a tuple is immutable)
        """A number, or its multiple of a shape."""
        return Scalar.collect([(shape, (Fraction(value),))])

    @staticmethod
    def periodic(function: Callable[[int], int | Fraction], period: int) -> Scalar:
        """A function of n that has this period."""
        return Scalar.collect([(ScalarShape(), tabulated(function, period))])

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Scalar) -> Scalar:
        return Scalar.collect(self.terms + other.terms)

    def __mul__(self, other: Scalar | int | Fraction) -> Scalar:
        factor = other if isinstance(other, Scalar) else Scalar.of(other)
        size = sum(len(s) * len(t) for _, s in self.terms for _, t in factor.terms if min(len(s), len(t)) == 1)
        pairs = len(self.terms) * len(factor.terms)
        require("expanded_size", _COST_OF_A_VALUE * (size + pairs), "the size of a factor")
        return Scalar.collect((a.times(b), _multiplied(s, t)) for a, s in self.terms for b, t in factor.terms)

    def __call__(self, n: int, k: int = 0) -> Fraction:
        values = (shape.growth(k) * n**shape.n_degree * table[n % len(table)] for shape, table in self.terms)
        return sum(values, Fraction(0))

    def at_k(self, k: int) -> Scalar:
        """The function of n that one k gives."""
        return Scalar.collect(
            (ScalarShape(n_degree=shape.n_degree), _multiplied(table, (shape.growth(k),)))
            for shape, table in self.terms
        )

    def later(self, j: int) -> Scalar:
        """The function with k + j for k."""
        terms = []
        for shape, table in self.terms:
            for i in range(shape.k_degree + 1):
                multiple = shape.base**j * comb(shape.k_degree, i) * j ** (shape.k_degree - i)
                terms.append((shape._replace(k_degree=i), _multiplied(table, (multiple,))))
        return Scalar.collect(terms)

    @property
    def has_n(self) -> bool:
        """Whether it depends on n."""
        return any(shape.n_degree or len(table) > 1 for shape, table in self.terms)

    @property
    def has_k(self) -> bool:
        """Whether it depends on k."""
        return any(shape.k_degree or shape.base != 1 for shape, _ in self.terms)

    @property
    def period(self) -> int:
        """The common period of its tables."""
        return lcm(*(len(table) for _, table in self.terms))

    @property
    def degree(self) -> int:
        """Its degree in n."""
        return max((shape.n_degree for shape, _ in self.terms), default=0)

    @property
    def denominator(self) -> int:
        """The common denominator of its tables."""
        return lcm(*(value.denominator for _, table in self.terms for value in table))

    @property
    def height(self) -> int:
        """The bits of the longest number in its tables."""
        values = (value for _, table in self.terms for value in table)
        return max((max(abs(value.numerator), value.denominator).bit_length() for value in values), default=0)

    def coefficient(self, shape: ScalarShape) -> Fraction:
        """The multiple of a shape that it holds, if its period is 1."""
        return dict(self.terms).get(shape, (Fraction(0),))[0]

    def through(self, function: Callable[[int], int], period: int) -> Scalar:
        """A periodic function of the integers, at this function of n, whose values must be whole."""
        if self.has_k:
            raise UnsupportedError("a sign or a character depends on k in a way that no method covers")

        def value(n: int) -> int:
            if (argument := self(n)).denominator > 1:
                raise UnsupportedError(f"a sign or a character is taken at {argument}, which is no integer")
            return function(int(argument))

        return Scalar.periodic(value, period * self.period * self.denominator if self.has_n else 1)


ONE = Scalar.of(1)
N = Scalar.of(1, ScalarShape(n_degree=1))
K = Scalar.of(1, ScalarShape(k_degree=1))
