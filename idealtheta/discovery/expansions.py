"""Exact q-expansions of any supported function, with its free variables set to numbers.

A function of τ and z is a series in q whose coefficients are rational in exp(iz/n). The bare factors π, τ and z are
algebraically independent over those series. So setting each exp(iz/n) and each bare factor to a rational number
respects every relation with algebraic coefficients: what is independent here is independent as functions.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import count, islice
from math import lcm

from flint import fmpq, fmpz

from idealtheta.atoms import expansion
from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import expand_monomial
from idealtheta.atoms.grades import Q
from idealtheta.bounds import require
from idealtheta.families.elementary import Symbol, Wave
from idealtheta.families.theta_series import Theta, as_theta
from idealtheta.families.weierstrass import Wp, without_weierstrass
from idealtheta.fields.cyclotomic import Number
from idealtheta.series import PrecisionError, QSeries
from idealtheta.series.qseries import Exponent, common_step

_STEPS_TO_TELL = 16


def _parts(values: Iterable[Quotient]) -> list[Combination]:
    """Numerators and denominators, and for each ℘ in them its form in theta functions."""
    parts = [p for value in values for p in (value.numerator, *value.factors)]
    weierstrass = {a for p in parts for a in p.atoms() if isinstance(a, Wp)}
    return parts + [without_weierstrass(Combination.of(a)) for a in weierstrass]


def finest_step(values: Iterable[Quotient]) -> Exponent:
    """The finest spacing of the exponents of q in any one atom."""
    return expansion.finest_step(*_parts(values))


class Specialisation:
    """The `index`-th choice of numbers for the variables of some functions, and their series over a `span` of q."""

    def __init__(self, values: Sequence[Quotient], index: int, span: Exponent) -> None:
        self._span = span
        self._powers: dict[tuple[Atom, int], QSeries] = {}
        frequencies: dict[str, list[Exponent]] = {}
        symbols = set()
        for a, e in {pair for p in _parts(values) for monomial in p.terms for pair in monomial}:
            if isinstance(a, Symbol):
                symbols.add(a.name)
            elif isinstance(a, Wave):
                frequencies.setdefault(a.name, []).append(e)
            for name, slope in a.form:
                frequencies.setdefault(name, []).extend((2 * slope, 2 * slope * a.alpha))
        variables = len(frequencies) + len(symbols)
        primes = islice((n for n in count(2) if fmpz(n).is_prime()), index * variables, None)
        self._waves = {name: (next(primes), common_step(*frequencies[name])) for name in sorted(frequencies)}
        self._symbols = {name: next(primes) for name in sorted(symbols)}
        self.has_variables = bool(variables)

    def _wave(self, name: str, frequency: Exponent) -> fmpq:
        """exp(i·frequency·name)."""
        prime, step = self._waves[name]
        require("exponent", abs(frequency // step), "the frequency of a variable in an expansion")
        return fmpq(prime) ** (frequency // step)

    def _theta(self, a: Theta) -> QSeries:
        terms = []
        for n, exponent, c in a.terms(self._span):
            for name, slope in a.form:
                c = c * self._wave(name, 2 * n * slope)
            terms.append((exponent, c))
        return QSeries.from_terms(terms, a.valuation + self._span)

    def _power(self, a: Atom, e: int) -> QSeries:
        if (a, e) not in self._powers:
            if e != 1:
                series = self._power(a, 1) ** e
            elif isinstance(a, Wp):
                series = self._combination(without_weierstrass(Combination.of(a)))
            elif a.form:
                series = self._theta(as_theta(a))
            else:
                series = expand_monomial(frozenset({(a, 1)}), a.valuation + self._span)
            self._powers[a, e] = series
        return self._powers[a, e]

    def _term(self, monomial: Monomial, c: Number) -> QSeries:
        factors = []
        for a, e in monomial:
            if isinstance(a, Wave):
                c = c * self._wave(a.name, e)
            elif isinstance(a, Symbol):
                c = c * fmpq(self._symbols[a.name]) ** e
            elif a is not Q:
                factors.append(self._power(a, e))
        series = factors.pop() * c if factors else QSeries.from_terms([(0, c)], self._span)
        for factor in factors:
            series = series * factor
        return series.shifted(Fraction(dict(monomial).get(Q, 0), 24))

    def _combination(self, p: Combination) -> QSeries:
        if not p:
            return QSeries.from_terms((), self._span)
        return QSeries.sum(self._term(monomial, c) for monomial, c in p.terms.items())

    def __call__(self, value: Quotient) -> QSeries:
        """The series of a function. Raises `PrecisionError` if no term of a denominator lies within the span."""
        series = self._combination(value.numerator)
        for factor, e in value.factors.items():
            series = series * self._combination(factor) ** -e
        return series


def expansions(values: Sequence[Quotient], span: Exponent, points: int) -> list[list[QSeries]]:
    """For each of up to so many choices of the variables, the series of all the functions.

    A choice at which a denominator shows no term is left out.
    """
    found = []
    for index in range(points):
        specialisation = Specialisation(values, index, span)
        try:
            found.append([specialisation(value) for value in values])
        except PrecisionError:
            continue
        if not specialisation.has_variables:
            break
    return found


def coefficient_vectors(tables: Sequence[Sequence[QSeries]], count: int) -> list[dict[int, Number]]:
    """One sparse vector for each of `count` functions, from their series at each choice of the variables.

    A coefficient serves only if it is known for every function.
    """
    places: dict[tuple[int, int], int] = {}
    vectors: list[dict[int, Number]] = [{} for _ in range(count)]
    for point, table in enumerate(tables):
        precision = min(series.precision for series in table)
        known = [series.truncated(precision) for series in table]
        grid = lcm(*(x.denominator for series in known for x in (series.valuation, series.step)))
        for vector, series in zip(vectors, known, strict=True):
            if series.order == 1:
                start, step = int(series.valuation * grid), int(series.step * grid)
                terms: Iterable[tuple[int, Number]] = (
                    (start + k * step, c) for k, c in enumerate(series.vector[0].coeffs()) if c
                )
            else:
                terms = ((int(exponent * grid), c) for exponent, c in series.terms())
            for place, c in terms:
                vector[places.setdefault((point, place), len(places))] = c
    return vectors


def require_short_steps(values: Sequence[Quotient]) -> None:
    """Refuse a factor such as f720720, since a wrong candidate would show only after that many terms, and more."""
    longest = max((a.step for value in values for a in value.atoms() if a.is_series and not a.is_grade), default=0)
    terms = int(_STEPS_TO_TELL * longest / finest_step(values))
    require("series_length", terms, "the number of terms that tell these factors from others")
