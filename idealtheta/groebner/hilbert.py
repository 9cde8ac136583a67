"""Hilbert series of monomial ideals, and so of any ideal whose leading monomials are known."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import comb
from operator import sub

from flint import fmpz_poly

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.fields.printing import is_sum, monomial_latex, monomial_text, sum_of_terms
from idealtheta.groebner.monomials import Monomial, MonomialIndex, minimal_generators

_ONE = fmpz_poly([1])


@dataclass(frozen=True, repr=False)
class HilbertSeries:
    """Σ H(d)·t^d = numerator(t)/(1 − t)^dimension in lowest terms, where H(d) counts standard monomials of degree d.

    `numerator` lists coefficients from the constant term up. `dimension` is the Krull dimension of the quotient ring,
    one more than that of a projective variety, and −1 for the zero ring.

    >>> series = HilbertSeries((1, 2), 2)
    >>> series, series.degree, series.function(10)
    ((1 + 2*t)/(1 - t)^2, 3, 31)
    """

    numerator: tuple[int, ...]
    dimension: int

    @cached_property
    def degree(self) -> int:
        """The degree (multiplicity); in dimension 0, the dimension of the quotient as a vector space."""
        return sum(self.numerator)

    @property
    def regularity_index(self) -> int:
        """The least d ≥ 0 from which on the Hilbert function is a polynomial."""
        return max(len(self.numerator) - max(self.dimension, 0), 0)

    def function(self, d: int) -> int:
        """The Hilbert function H(d)."""
        if self.dimension <= 0:
            return self.numerator[d] if 0 <= d < len(self.numerator) else 0
        n = self.dimension - 1
        return sum(c * comb(d - k + n, n) for k, c in enumerate(self.numerator) if k <= d)

    def __repr__(self) -> str:
        top = sum_of_terms((str(c), monomial_text("t", [k])) for k, c in enumerate(self.numerator) if c)
        if self.dimension <= 0:
            return top
        return f"{f'({top})' if is_sum(top) else top}/{monomial_text(['(1 - t)'], [self.dimension])}"

    def _repr_latex_(self) -> str:
        top = sum_of_terms(((str(c), monomial_latex("t", [k])) for k, c in enumerate(self.numerator) if c), latex=True)
        return rf"$\frac{{{top}}}{{(1 - t)^{{{self.dimension}}}}}$" if self.dimension > 0 else f"${top}$"


def hilbert_series(monomials: Iterable[Iterable[int]], variables: int) -> HilbertSeries:
    """The series of the quotient by the ideal of some monomials (tuples of exponents) in so many variables.

    >>> hilbert_series([(2, 0), (1, 1)], 2)
    (1 + t - t^2)/(1 - t)
    """
    try:
        listed = [tuple(map(int, m)) for m in monomials]
    except (TypeError, ValueError):
        raise InvalidInputError("give the monomials as a list of tuples of exponents") from None
    for m in listed:
        if len(m) != variables or min(m, default=0) < 0:
            raise InvalidInputError(f"a monomial is a tuple of {variables} non-negative integers, not {m}")
    require("series_length", sum(map(max, zip(*listed, strict=True))), "the degree of the Hilbert series")
    return _in_lowest_terms(_numerator(minimal_generators(listed), {}), variables)


def complete_intersection_series(degrees: Iterable[int], variables: int) -> HilbertSeries:
    """∏(1 − t^d)/(1 − t)^variables, the series of a regular sequence of forms of these degrees."""
    numerator = _ONE
    for d in degrees:
        numerator = numerator - numerator.left_shift(d)
    return _in_lowest_terms(numerator, variables)


def _in_lowest_terms(numerator: fmpz_poly, poles: int) -> HilbertSeries:
    if numerator.is_zero():
        return HilbertSeries((), -1)
    while poles and numerator(1) == 0:
        numerator, poles = numerator // fmpz_poly([1, -1]), poles - 1
    return HilbertSeries(tuple(map(int, numerator.coeffs())), poles)


def _numerator(generators: list[Monomial], known: dict[frozenset[Monomial], fmpz_poly]) -> fmpz_poly:
    """N(I) over (1 − t)^variables, for minimal generators, by N(I + m) = N(I) − t^deg(m)·N(I : m).

    Taken in lex order, each m has no smaller exponent of the first variable than those before it, so that variable is
    missing from I : m and the recursion is no deeper than the number of variables.
    """
    if len(generators) < 2:
        return _ONE - _ONE.left_shift(sum(generators[0])) if generators else _ONE
    if (key := frozenset(generators)) in known:
        return known[key]
    columns = list(zip(*generators, strict=True))
    shared = [column for column in columns if column.count(0) < len(column) - 1]
    shared.sort(key=lambda column: column.count(0))
    linked = [any(row) for row in zip(*shared, strict=True)] or [False] * len(generators)
    result = _ONE
    if any(linked):
        private = [c for c in columns if c.count(0) == len(c) - 1 and linked[c.index(max(c))]]
        rows = sorted(row for row, link in zip(zip(*shared, *private, strict=True), linked, strict=True) if link)
        index = MonomialIndex(len(rows[0]), rows)
        for i, m in enumerate(rows):
            colon = [tuple(map(sub, multiple, m)) for _, multiple in index.minimal_lcms(m, (1 << i) - 1)]
            result = result - _numerator(colon, known).left_shift(sum(m))
    for m, link in zip(generators, linked, strict=True):
        if not link:  # coprime to all the others
            result = result - result.left_shift(sum(m))
    known[key] = result
    return result
