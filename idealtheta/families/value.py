"""The value of a function in the atoms, with the arithmetic that a formula for it needs."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import prod
from typing import TypeAlias

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.series.qseries import Exponent


def may_be_zero(p: Combination) -> bool:
    """Whether it takes a proof to show that a polynomial with some terms is not the zero function."""
    return len(p.terms) > 1 or any(a.may_vanish for a in p.atoms())


class Value:
    """A quotient of polynomials in the atoms, which keeps note of what must hold for it to mean anything.

    No polynomial in `divisors` may be the zero function, and each of `doubtful_sifts` must be a series in whole powers
    of q. Both notes outlast any cancellation. Values mix with numbers under + − * / and whole powers.
    """

    __slots__ = ("divisors", "doubtful_sifts", "quotient")

    def __init__(
        self,
        value: Combination | Quotient,
        divisors: tuple[Combination, ...] = (),
        doubtful_sifts: tuple[Quotient, ...] = (),
    ) -> None:
        self.quotient = value if isinstance(value, Quotient) else Quotient(value)
        self.divisors = divisors
        self.doubtful_sifts = doubtful_sifts

    @staticmethod
    def of(x: Operand) -> Value:
        """A number as a value, and a value as itself."""
        if isinstance(x, Value):
            return x
        return Value(Combination.constant(rational(x) if isinstance(x, Fraction) else x))

    @staticmethod
    def sum(summands: Iterable[Value]) -> Value:
        """The sum of any number of values."""
        values = list(summands)
        divisors = tuple(p for value in values for p in value.divisors)
        sifts = tuple(series for value in values for series in value.doubtful_sifts)
        return Value(Quotient.sum([value.quotient for value in values if value.quotient.numerator]), divisors, sifts)

    def _joined(self, other: Value, result: Quotient) -> Value:
        return Value(result, self.divisors + other.divisors, self.doubtful_sifts + other.doubtful_sifts)

    def __add__(self, other: Operand) -> Value:
        other = Value.of(other)
        return self._joined(other, Quotient.sum([self.quotient, other.quotient]))

    def __mul__(self, other: Operand) -> Value:
        other = Value.of(other)
        return self._joined(other, self.quotient * other.quotient)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Value:
        above = self.quotient.numerator
        doubtful = (above,) if exponent < 0 and may_be_zero(above) else ()
        return Value(self.quotient**exponent, self.divisors + doubtful, self.doubtful_sifts)

    def __neg__(self) -> Value:
        return self * -1

    def __sub__(self, other: Operand) -> Value:
        return self + -Value.of(other)

    def __rsub__(self, other: Operand) -> Value:
        return -self + other

    def __truediv__(self, other: Operand) -> Value:
        return self * Value.of(other) ** -1

    def __rtruediv__(self, other: Operand) -> Value:
        return self**-1 * other


Operand: TypeAlias = Value | Number | Fraction


def image_of(p: Combination, of_power: Callable[[Atom, Exponent], Value]) -> Value:
    """A polynomial with a value for each power of an atom."""
    return Value.sum(prod((of_power(*pair) for pair in m), start=Value.of(c)) for m, c in p.terms.items())
