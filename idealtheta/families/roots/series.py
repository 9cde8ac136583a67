"""Series of polynomials that hold roots. Their coefficients may hold π, roots of numbers and bare variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from heapq import merge
from itertools import groupby, islice
from typing import NamedTuple, TypeAlias

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import ONE, Combination, times
from idealtheta.atoms.expansion import expand_monomial, lowest_exponent
from idealtheta.atoms.points import Point
from idealtheta.bounds import allowance, cached_under_limits, spend
from idealtheta.errors import UnsupportedError
from idealtheta.families.roots.algebra import is_constant, shown_of, with_numbers_merged
from idealtheta.families.theta_calculus import evaluated
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.series import PrecisionError, QSeries
from idealtheta.series.qseries import Exponent
from idealtheta.series.sizes import Forecast

Plain: TypeAlias = Callable[[Monomial, Exponent], QSeries]
"""The series of a monomial without roots, for a span beyond its start."""

_ANGLES = Fraction(1, 7), Fraction(1, 5), Fraction(2, 7), Fraction(2, 5), Fraction(3, 7), Fraction(1, 11)
_MOST_TERMS_TESTED = 16
_MOST_STEPS = 1024
_COST_OF_A_PAIR = 25
_SHORT = 32  # steps


class SeriesTerm(NamedTuple):
    """coefficient·q^exponent."""

    exponent: Exponent
    coefficient: Combination


@cached_under_limits(4096)
def _product_of_constants(left: Monomial, right: Monomial) -> Combination:
    return with_numbers_merged(Combination({times(left, right): 1}))


class RadicalSeries:
    """Σ constant·series, over monomials in what is constant in q and is no cyclotomic number.

    A series that shows no term only bounds the precision of the whole, and goes with the constant 1.
    """

    def __init__(self, summands: list[tuple[Monomial, QSeries]]) -> None:
        grouped: dict[Monomial, list[QSeries]] = {}
        for constant, series in summands:
            grouped.setdefault(constant, []).append(series)
        totals = {constant: QSeries.sum(listed) for constant, listed in grouped.items()}
        self.parts = {c: series for c, series in totals.items() if c == ONE or not series.is_zero()}
        if errors := [series for constant, series in totals.items() if constant not in self.parts]:
            self.parts[ONE] = QSeries.sum([self.parts[ONE], *errors] if ONE in self.parts else errors)

    @property
    def precision(self) -> Exponent:
        """The terms below this power of q are known."""
        return min(series.precision for series in self.parts.values())

    def __add__(self, other: RadicalSeries) -> RadicalSeries:
        return RadicalSeries([*self.parts.items(), *other.parts.items()])

    def __mul__(self, other: RadicalSeries) -> RadicalSeries:
        spend(_COST_OF_A_PAIR * (len(self.parts) * len(other.parts) - 1))
        products = ((m, n, s * t) for m, s in self.parts.items() for n, t in other.parts.items())
        return RadicalSeries([(k, s * c) for m, n, s in products for k, c in _product_of_constants(m, n).terms.items()])

    def __pow__(self, exponent: int) -> RadicalSeries:
        """A positive power."""
        if self.parts.keys() == {ONE}:
            return RadicalSeries([(ONE, self.parts[ONE] ** exponent)])
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def scaled(self, c: Number, shift: Exponent = 0) -> RadicalSeries:
        """The product with c·q^shift."""
        return RadicalSeries([(constant, series.shifted(shift) * c) for constant, series in self.parts.items()])

    def terms(self) -> Iterator[SeriesTerm]:
        """The known terms whose coefficients are not zero as written, ascending."""

        def labelled(constant: Monomial) -> Iterator[tuple[Exponent, Monomial, Number]]:
            return ((e, constant, c) for e, c in self.parts[constant].truncated(self.precision).terms())

        ascending = merge(*map(labelled, self.parts), key=lambda term: term[0])
        for exponent, terms in groupby(ascending, key=lambda term: term[0]):
            yield SeriesTerm(exponent, Combination({constant: c for _, constant, c in terms}))

    def first(self) -> SeriesTerm | None:
        """The first of the `terms`."""
        return next(self.terms(), None)

    def _at_precision(self, precision: Exponent) -> RadicalSeries:
        """The series cut to a precision, or continued to it by zeros."""
        parts = self.parts.items()
        return RadicalSeries([(k, QSeries(s.vector, s.valuation, s.step, precision, s.order)) for k, s in parts])

    def _inverse_root(self, n: int, forecast: Forecast | None = None) -> RadicalSeries:
        """(1 + …)^(−1/n), by Newton's iteration from the same at half the precision."""
        one = root = RadicalSeries([(ONE, QSeries.from_terms([(0, 1)], self.precision))])
        if (length := self.precision // min(series.step for series in self.parts.values())) > _SHORT:
            forecast = forecast or Forecast(length)
            root = self._at_precision(Fraction(self.precision, 2))._inverse_root(n, forecast)
            forecast.note(length // 2, tuple(p for series in root.parts.values() for p in series.vector))
            root = root._at_precision(self.precision)
        while (error := one + (self * root**n).scaled(-1)).first():
            root += (root * error).scaled(rational(Fraction(1, n)))
        return root

    def monic_power(self, e: Fraction) -> RadicalSeries:
        """The fractional power that starts with the coefficient 1, as the series must."""
        if (first := self.first()) is None:
            raise PrecisionError("the first term of a radicand is not known")
        if first.coefficient != Combination.constant(1):
            raise UnsupportedError("a radicand is not shown to start with the coefficient 1")
        unit, n = self.scaled(1, -first.exponent), e.denominator
        inverse_root = unit._inverse_root(n)
        root = inverse_root if e < 0 else unit * inverse_root ** (n - 1)
        return (root ** abs(e.numerator)).scaled(1, e * first.exponent)


def _plain(monomial: Monomial, span: Exponent) -> QSeries:
    return expand_monomial(monomial, lowest_exponent(monomial) + span)


def _is_coefficient(a: Atom) -> bool:
    return is_constant(a) or (a.kind == "symbol" and a.name.isidentifier())


class RadicalExpander:
    """Series for about `span` beyond their starts. Each knows its own precision, which cancellation may lower."""

    def __init__(self, span: Exponent, plain: Plain = _plain) -> None:
        self._span, self._plain = span, plain
        self._powers: dict[tuple[Atom, int], RadicalSeries] = {}
        self._monomials: dict[Monomial, RadicalSeries] = {}

    def _root_power(self, a: Atom, e: int) -> RadicalSeries:
        if (a, e) not in self._powers:
            sign = 1 if e > 0 else -1
            if e == sign:
                self._powers[a, e] = self.polynomial(a.body).monic_power(Fraction(sign, a.order))
            else:
                self._powers[a, e] = self._root_power(a, sign) ** abs(e)
        return self._powers[a, e]

    def _monomial(self, monomial: Monomial) -> RadicalSeries:
        if monomial not in self._monomials:
            constant = frozenset(pair for pair in monomial if _is_coefficient(pair[0]))
            roots = frozenset(pair for pair in monomial - constant if pair[0].kind == "root")
            plain = monomial - constant - roots
            if not all(a.is_series for a, _ in plain):
                raise UnsupportedError("a series with roots has no free variable and no root of tau")
            rest = self._plain(plain, self._span)
            series = RadicalSeries([(k, rest * c) for k, c in _product_of_constants(constant, ONE).terms.items()])
            for a, e in roots:
                series *= self._root_power(a, e)
            self._monomials[monomial] = series
        return self._monomials[monomial]

    def polynomial(self, p: Combination) -> RadicalSeries:
        """A polynomial with some terms. Raises `PrecisionError` if the span does not reach the first term of a radicand."""
        return RadicalSeries([(k, s * c) for m, c in p.terms.items() for k, s in self._monomial(m).parts.items()])


def steps_in(p: Combination) -> list[Exponent]:
    """The spacings of the exponents in the special functions of p, inside its roots too."""
    inner = [step for a in p.atoms() if a.kind == "root" for step in steps_in(a.body)]
    return inner + [a.step for a in p.atoms() if a.kind != "root" and not a.is_grade and a.is_series]


def expansions(p: Combination, most_steps: int = _MOST_STEPS, plain: Plain = _plain) -> Iterator[RadicalSeries]:
    """The series of p, ever longer."""
    step, length = min(steps_in(p), default=1), 4
    while p and length <= most_steps:
        with suppress(PrecisionError):
            with allowance("the work for a series with radicals in its coefficients"):
                series = RadicalExpander(length * step, plain).polynomial(p)
            yield series
        length *= 4


def is_not_zero(coefficient: Combination) -> bool:
    """Whether a coefficient is shown not to be zero. τ and the bare variables are algebraically independent."""
    parts = coefficient.grouped(lambda a: not is_constant(a))
    return any(len(part.terms) == 1 or shown_of(part, lambda x: not x.contains(0)) for part in parts.values())


def leading_term(p: Combination, most_steps: int = _MOST_STEPS, plain: Plain = _plain) -> SeriesTerm | None:
    """The first term of a function of q, if it lies within so many steps and is shown not to be zero."""
    for series in expansions(p, most_steps, plain):
        if first := series.first():
            return first if is_not_zero(first.coefficient) else None
    return None


def shows_a_term(p: Combination, most_steps: int = _MOST_STEPS, plain: Plain = _plain) -> bool:
    """Whether a series shows that p is not the zero function, with some angles for its variables."""
    if p.variables():
        if any(e < 0 and a.kind == "wp" for monomial in p.terms for a, e in monomial):
            return False
        p = without_weierstrass(p).cleared()[1]
        for place, name in enumerate(p.variables()):
            p = evaluated(p, name, Point(real=_ANGLES[place % len(_ANGLES)]))
    return any(
        is_not_zero(term.coefficient)
        for series in expansions(p, most_steps, plain)
        for term in islice(series.terms(), _MOST_TERMS_TESTED)
    )
