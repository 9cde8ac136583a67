"""Sums of weight(n)·xⁿ times a divisor sum at a linear argument."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

from idealtheta.atoms.combination import added_up
from idealtheta.atoms.points import QPower
from idealtheta.families.elementary import q_power
from idealtheta.families.polynomials import IndexPolynomial, is_integer_valued
from idealtheta.families.summation.canonical import (
    Canonical,
    Grids,
    TwistedIndicator,
    coefficient_at,
    in_atoms,
    sum_of_progressions,
    twisted,
    weighted,
)
from idealtheta.families.summation.factors import DivisorSum, without_periodic
from idealtheta.families.summation.geometric import in_one_index
from idealtheta.families.summation.quadrants import M, N, Unit, times_unit, units_of
from idealtheta.families.summation.terms import (
    FactoredTerm,
    NeedsClassesError,
    Summand,
    UnknownSumError,
    coefficient,
    images,
    require_terms,
    substituted,
)
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import Number
from idealtheta.series.qseries import Exponent


def progression_of(argument: IndexPolynomial) -> tuple[int, int]:
    """(a, b) for an argument an + b in the index 0, with whole a > 0 and b."""
    step, start = coefficient(argument, 0), coefficient(argument)
    if argument.total_degree() != 1 or step <= 0 or step % 1 or start % 1:
        raise UnknownSumError
    return int(step), int(start)


def _where_whole(term: FactoredTerm, factor: DivisorSum) -> tuple[FactoredTerm, DivisorSum] | None:
    """A sum over the divisors of a fraction is 0. So keep the class of n on which the argument is whole.

    None says that it is whole everywhere, or nowhere.
    """
    step, start, x = coefficient(factor.argument, 0), coefficient(factor.argument), term.power.part(0)
    if factor.argument.total_degree() != 1 or step <= 0 or start <= 0 or x.form or x.exponent <= 0:
        raise UnknownSumError
    period = step.denominator
    if period == 1 or start * period % 1:
        return None
    first = -int(start * period) * pow(step.numerator, -1, period) % period
    (kept,) = substituted([term], {0: period * N + first})
    return kept, replace(factor, argument=factor.argument.compose(*images({0: period * N + first})))


def _add_term(grids: Grids, term: FactoredTerm, rows: TwistedIndicator, columns: TwistedIndicator) -> None:
    c, power = term.as_number(), term.power
    power.require_linear_turn()
    grids.add(c, term.weight, rows._replace(turn=power.part(0).turn), columns._replace(turn=power.part(1).turn), 1)


def generating_function(summand: Summand) -> Canonical:
    """Σ summand(d, m)·q^(dm) over d, m ≥ 1."""
    steps = [1, 1]
    while True:
        grids, (a, b) = Grids(), steps
        require_terms(a * b * len(summand))
        try:
            for r, s in product(range(1, a + 1), range(1, b + 1)):
                for term in map(without_periodic, substituted(summand, {0: a * N + r, 1: b * M + s})):
                    if term.factors or not term.is_zero:
                        _add_term(grids, term, TwistedIndicator(a, r), TwistedIndicator(b, s))
        except NeedsClassesError as need:
            steps[need.index] *= need.modulus
        else:
            return grids.total()


class DivisorSums:
    """A sum of such series. The progressions that meet one divisor sum are added before they are put in characters."""

    def __init__(self) -> None:
        self._series: dict[int, tuple[Summand, Canonical]] = {}
        self._progressions: dict[tuple[int, Unit, int, Exponent], list[tuple[TwistedIndicator, Number]]] = {}
        self._values: list[Value] = []

    def _generating(self, factor: DivisorSum) -> Canonical:
        if id(factor.summand) not in self._series:
            self._series[id(factor.summand)] = factor.summand, generating_function(factor.summand)
        return self._series[id(factor.summand)][1]

    def value_at(self, factor: DivisorSum, argument: Exponent) -> Value:
        """One value of a divisor sum."""
        if argument <= 0:
            raise UnknownSumError
        return Value.of(0 if argument % 1 else coefficient_at(self._generating(factor), int(argument)))

    def add(self, term: FactoredTerm, factor: DivisorSum) -> None:
        """Add the sum over n ≥ 0 of a term in the index 0, whose power is linear, times a divisor sum."""
        if whole := _where_whole(term, factor):
            self.add(*whole)
        elif is_integer_valued(factor.argument):
            self._add_at_integers(term, factor)

    def _add_at_integers(self, term: FactoredTerm, factor: DivisorSum) -> None:
        (step, start), x, weight = progression_of(factor.argument), term.power.part(0), in_one_index(term.weight)
        if start <= 0 or x.form or x.exponent <= 0:
            raise UnknownSumError
        self._generating(factor)
        require_terms(start // step)
        constant = term.first()
        for n in range(-((start - 1) // step), 0):
            missing = self.value_at(factor, start + n * step) * q_power(x.power(n)) * weight(n)
            self._values.append(-missing * constant)
        members, scale = TwistedIndicator(step, start, x.turn), Fraction(x.exponent, step)
        in_members = in_one_index(term.weight.compose(*images({0: members.index_of(0)})))
        for unit, c in units_of(constant * q_power(QPower(-scale * start))):
            for k, d in enumerate(in_members.coeffs()):
                self._progressions.setdefault((id(factor.summand), unit, k, scale), []).append((members, c * d))

    def total(self) -> Value:
        """The sum."""
        values = list(self._values)
        for (place, unit, k, scale), multiples in self._progressions.items():
            series = added_up(
                (key, c * d * multiple)
                for by, c in sum_of_progressions(multiples).items()
                for twist, d in twisted(self._series[place][1], by)
                for key, multiple in [weighted(twist, k, scale)]
            )
            values.append(times_unit(in_atoms(series), unit))
        return Value.sum(values)
