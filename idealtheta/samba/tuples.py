"""Tuples of Laurent series, and their F-degree and F-index (Hemmecke, Paule and Radu, Definitions 2.3 to 2.6)."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple, TypeAlias

from flint import fmpq

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import expand_quotient
from idealtheta.errors import InvalidInputError
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Number
from idealtheta.fields.integers import factorization
from idealtheta.series import PrecisionError, QSeries

SeriesTuple: TypeAlias = tuple[QSeries, ...]
TupleSource: TypeAlias = QSeries | Sequence[QSeries] | Callable[[int], QSeries | Sequence[QSeries]]
"""Series, or a callable that gives them up to O(q^precision)."""


def at_infinity(f: Combination | Quotient) -> TupleSource:
    """A function that the caller knows to have no pole but at ∞, as its expansion there.

    >>> from idealtheta.families.eta import Eta
    >>> t = Combination.of(Eta.of(scale=1), 6) * Combination.of(Eta.of(scale=5), -6)
    >>> print(at_infinity(t)(2))
    q^(-1) - 6 + 9*q + O(q^2)
    """
    value = f if isinstance(f, Quotient) else Quotient(f)
    return lambda precision: expand_quotient(value, precision)


def expansions(f: TupleSource, precision: int) -> SeriesTuple:
    """The series of a function up to O(q^precision), or as far as they are known."""
    given = f(precision) if callable(f) else f
    listed = (given,) if isinstance(given, QSeries) else tuple(given)
    if not listed or not all(isinstance(s, QSeries) for s in listed):
        raise InvalidInputError("a function for MultiSamba is a QSeries, or a tuple with one QSeries for each cusp")
    return tuple(s.truncated(precision) for s in listed)


def product(f: SeriesTuple, g: SeriesTuple) -> SeriesTuple:
    """The product, cusp by cusp."""
    return tuple(a * b for a, b in zip(f, g, strict=True))


def words(series: QSeries) -> int:
    """About how many machine words a series and its multiples by the powers of ζ fill."""
    return len(series.vector) * sum(p.length() * (1 + p.numer().height_bits() // 128) for p in series.vector)


def rational_coordinates(x: Number) -> dict[Fraction, fmpq]:
    """{turn: c} with x = Σ c·e(turn), on one basis over Q that serves all cyclotomic fields at once.

    It is the product of the power bases of the fields of prime power order: the p-part of a turn is below 1 − 1/p.
    """
    table, n = dict(cyclotomic.terms(x)), cyclotomic.order_of(x)
    for p, multiplicity in factorization(n):
        rest = n // p**multiplicity
        idempotent = rest * pow(rest, -1, n // rest)
        for turn in [turn for turn in table if turn * idempotent % 1 >= 1 - Fraction(1, p)]:
            c = table.pop(turn)
            for other in ((turn - Fraction(i, p)) % 1 for i in range(1, p)):
                table[other] = table.get(other, fmpq(0)) - c
    return {turn: c for turn, c in table.items() if c}


class Lead(NamedTuple):
    """The F-degree and F-index of a tuple, and its leading coefficient there relative to that of F^⌊degree⌋.

    Over Q, a leading coefficient in Q(ζ) is a vector: `coordinate` is its last place that is not zero.
    """

    degree: Fraction
    cusp: int
    coordinate: Fraction
    coefficient: Number


def lead(g: SeriesTuple, f: SeriesTuple, rational: bool = True) -> Lead | None:
    """The lead of g with respect to f, which has a pole in every component; None if every order of g is positive."""
    if len(g) != len(f):
        raise InvalidInputError(f"a function has {len(g)} series and t has {len(f)}: each needs one for every cusp")
    if any(s.precision <= 0 for s in g):
        raise PrecisionError("a constant term is not known")
    degree, cusp = max((Fraction(s.valuation, t.valuation), i) for i, (s, t) in enumerate(zip(g, f, strict=True)))
    if degree < 0:
        return None
    c = g[cusp].leading_coefficient() * cyclotomic.power(f[cusp].leading_coefficient(), -floor(degree))
    if rational and isinstance(c, cyclotomic.Cyclotomic):
        return Lead(degree, cusp, *max(rational_coordinates(c).items()))
    return Lead(degree, cusp, Fraction(0), c)
