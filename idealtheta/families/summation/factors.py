"""The factors of a general term that are no polynomials and no powers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from idealtheta.atoms.points import QPower
from idealtheta.bounds import require
from idealtheta.families.polynomials import IndexPolynomial, variables_of
from idealtheta.families.summation.terms import (
    NOTHING,
    Factor,
    FactoredTerm,
    PowerFactor,
    Summand,
    UnknownSumError,
    coefficient,
    multiplied,
    require_whole_coefficients,
)
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import rational
from idealtheta.fields.integers import divisors, kronecker


@dataclass(frozen=True, eq=False)
class _AtPolynomial(Factor):
    argument: IndexPolynomial

    def indices(self) -> frozenset[int]:
        return variables_of(self.argument)

    def composed(self, values: Sequence[IndexPolynomial]) -> Factor:
        return replace(self, argument=self.argument.compose(*values))


@dataclass(frozen=True, eq=False)
class Periodic(_AtPolynomial):
    """A function of an integer that has these `values` from 0 on, and then repeats them times the `sign`."""

    values: tuple[int, ...]
    sign: int = 1
    needs_odd: bool = False
    """Whether it is known at odd arguments only."""

    def as_term(self, exponent: int) -> FactoredTerm:
        """The factor to a positive power, if its argument stays in one residue class; else `NeedsClassesError`."""
        period, start = len(self.values), coefficient(self.argument)
        laps = (self.argument - rational(start)) / period
        require_whole_coefficients(laps)
        if start % 1 or (self.needs_odd and start % 2 == 0):
            raise UnknownSumError
        first = self.values[int(start) % period] * self.sign ** (int(start) // period % 2)
        turn = laps * exponent / 2 if self.sign < 0 else NOTHING
        return FactoredTerm(weight=NOTHING + first**exponent, power=PowerFactor(turn=turn))

    def as_number(self) -> IndexPolynomial:
        """Its value, if that is the same for all indices; else `NeedsClassesError`."""
        term = self.as_term(1)
        require_whole_coefficients(term.power.turn)
        return term.weight


@lru_cache(maxsize=256)
def _shortest(values: tuple[int, ...]) -> tuple[tuple[int, ...], int]:
    """The shortest start of a full period that gives the rest by repeating up to a sign, and that sign."""
    for length in divisors(len(values)):
        for sign in (1, -1):
            if values[length:] + values[:length] == tuple(sign * x for x in values):
                return values[:length], sign
    raise AssertionError("the whole period repeats")


def _period(length: int) -> range:
    require("expanded_size", 50 * length, "the cost of a factor with this period")
    return range(length)


def divisible(modulus: int, argument: IndexPolynomial) -> Periodic:
    """1 where the modulus divides the argument, and else 0."""
    return Periodic(argument, tuple(int(n == 0) for n in _period(modulus)))


def symbol_over(top: int, argument: IndexPolynomial) -> Periodic:
    """Kronecker's symbol (top/argument). If top is 3 modulo 4, it is periodic on the odd numbers only."""
    if not top:
        raise UnknownSumError
    discriminant = top if top % 4 < 2 else 4 * top
    values = tuple(kronecker(discriminant, n) for n in _period(abs(discriminant)))
    return Periodic(argument, *_shortest(values), needs_odd=top % 4 == 3)


def symbol_under(argument: IndexPolynomial, bottom: int) -> Periodic:
    """Kronecker's symbol (argument/bottom)."""
    if bottom <= 0:
        raise UnknownSumError
    values = tuple(kronecker(n, bottom) for n in _period(bottom if bottom % 2 else 4 * bottom))
    return Periodic(argument, *_shortest(values))


@dataclass(frozen=True, eq=False)
class CoefficientFactor(_AtPolynomial):
    """The coefficient of q^argument in a series."""

    series: Value


@dataclass(frozen=True, eq=False)
class DivisorSum(_AtPolynomial):
    """The sum of a summand in two `pair`ed indices, over the positive integers whose product is the argument."""

    summand: Summand
    pair: tuple[int, int]


@dataclass(frozen=True, eq=False)
class Denominator(Factor):
    """1 over a summand."""

    summand: Summand

    def indices(self) -> frozenset[int]:
        return frozenset[int]().union(*(term.indices() for term in self.summand))

    def composed(self, values: Sequence[IndexPolynomial]) -> Factor:
        return Denominator([term.composed(values) for term in self.summand])


@dataclass(frozen=True, eq=False)
class QFactorialFactor(Factor):
    """(start; base)_length, where the length None is ∞."""

    start: PowerFactor
    base: QPower
    length: IndexPolynomial | None
    is_product: bool = False
    """Whether it was written as a product, which at a negative length is empty and no reciprocal."""

    def indices(self) -> frozenset[int]:
        return variables_of(*self.start.polynomials(), self.length or NOTHING)

    def composed(self, values: Sequence[IndexPolynomial]) -> Factor:
        return replace(self, start=self.start.composed(values), length=self.length and self.length.compose(*values))


@dataclass(frozen=True, eq=False)
class InnerSum(Factor):
    """The sum of a summand as one index runs from `first` to `last`, where None is no end."""

    summand: Summand
    index: int
    first: IndexPolynomial | None
    last: IndexPolynomial | None

    def indices(self) -> frozenset[int]:
        inner = frozenset[int]().union(*(term.indices() for term in self.summand)) - {self.index}
        return inner | variables_of(self.first or NOTHING, self.last or NOTHING)

    def composed(self, values: Sequence[IndexPolynomial]) -> Factor:
        first, last = (end and end.compose(*values) for end in (self.first, self.last))
        return InnerSum([term.composed(values) for term in self.summand], self.index, first, last)


def without_periodic(term: FactoredTerm) -> FactoredTerm:
    """A term with its periodic factors written as powers, also in its denominators; else `NeedsClassesError`.

    Once it is seen to be zero, it keeps only the factors that could have a pole.
    """
    result = term._replace(factors=())
    for factor, e in sorted(term.factors, key=lambda pair: not isinstance(pair[0], Periodic)):
        if result.is_zero and isinstance(factor, _AtPolynomial):
            continue
        if isinstance(factor, Periodic):
            result = result.times(factor.as_term(e))
            continue
        if isinstance(factor, Denominator):
            factor = Denominator([without_periodic(inner) for inner in factor.summand])
        result = result._replace(factors=(*result.factors, (factor, e)))
    return result._replace(power=result.power.reduced())


def over_one_denominator(summand: Summand) -> tuple[Summand, dict[Denominator, int]]:
    """A summand as a numerator without denominators, times powers of those."""
    common: dict[Denominator, int] = {}
    for term in summand:
        for factor, e in term.factors:
            if isinstance(factor, Denominator):
                common[factor] = max(e, common.get(factor, 0))
    numerator: Summand = []
    for term in summand:
        own = dict(term.factors)
        cleared = [term._replace(factors=tuple(pair for pair in term.factors if pair[0] not in common))]
        for factor, e in common.items():
            for _ in range(e - own.get(factor, 0)):
                cleared = multiplied(cleared, factor.summand)
        numerator += cleared
    return numerator, common
