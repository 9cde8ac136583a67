"""One form for each function in a level's ring, with the η(δτ) inverted.

A homogeneous function f is written as the first of these that it is: a polynomial, by its normal form; a multiple of one
eta quotient; or h/m, with h in normal form. There m is found from the least k for which f·∏ η(δτ)^k is a polynomial, by
lowering each exponent in turn as far as f·m stays one. Every choice depends on the function alone.

Whether f·m is a polynomial is linear algebra: the standard monomials of its class are a basis of the polynomials, and
by the valence formula the series up to its bound decide an equation among forms of one weight and multiplier.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from itertools import islice
from operator import add, ge, mul, sub
from typing import TypeAlias

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from idealtheta.bounds import cached_under_limits, require
from idealtheta.eta.ideal import ideal_of
from idealtheta.eta.staircase import layers, pack, units, unpack
from idealtheta.fields.integers import divisors
from idealtheta.linalg.echelon import echelon_form
from idealtheta.modular.eta_quotients import EtaPart
from idealtheta.modular.newman import multiplier_class
from idealtheta.series.euler import moebius_inverse, rational_exponents
from idealtheta.series.products import euler_quotient

Exponents: TypeAlias = tuple[int, ...]
Form: TypeAlias = dict[Exponents, fmpq]
"""A rational combination of eta quotients of one weight and multiplier."""

_DEGREES_AT_ONCE = 16
_COST_OF_A_COEFFICIENT = 4  # in a matrix of series, in terms of an expanded polynomial


def class_of(level: int, exponents: Iterable[int]) -> tuple[int, ...]:
    """Newman's class of an eta quotient; the first entry is its degree."""
    return multiplier_class(level, zip(divisors(level), exponents, strict=True))


@cached_under_limits(16)
def _standard(level: int, degree: int) -> dict[tuple[int, ...], list[Exponents]]:
    """The standard monomials up to a degree that are free of η(Nτ), by their class once its power makes the weight 0.

    The ideal is prime and the order is degrevlex, so the last variable divides no leading monomial.
    """
    size, total = len(divisors(level)), 0
    leading = {pack(g.leading_monomial) for g in ideal_of(level).groebner_basis()}
    classes: dict[tuple[int, ...], list[Exponents]] = {}
    for d, layer in enumerate(islice(layers(leading, units(size)[:-1]), degree + 1)):
        total += len(layer)
        require("expanded_size", total, "the number of monomials behind this normal form")
        for monomial in layer:
            exponents = (*unpack(monomial, size - 1), -d)
            classes.setdefault(class_of(level, exponents), []).append(exponents)
    return classes


def _standard_like(level: int, exponents: Exponents) -> list[Exponents]:
    """The standard monomials with the weight and the multiplier of an eta quotient."""
    degree = sum(exponents)
    listed = _standard(level, max(0, -(-degree // _DEGREES_AT_ONCE) * _DEGREES_AT_ONCE))
    found = listed.get(class_of(level, (*exponents[:-1], exponents[-1] - degree)), [])
    return [(*r[:-1], r[-1] + degree) for r in found if r[-1] + degree >= 0]


def _times(form: Form, exponents: Exponents) -> Form:
    return {tuple(map(add, r, exponents)): c for r, c in form.items()}


def _series(level: int, forms: list[Form], extra: int = 0) -> tuple[list[fmpq_poly], int]:
    """The series of forms of one class, over a common eta quotient, to `extra` terms past the valence bound of any
    combination; and how many terms that is."""
    deltas = divisors(level)
    lowest = [min(column) for column in zip(*(r for form in forms for r in form), strict=True)]
    cleared = [_times(form, tuple(-e for e in lowest)) for form in forms]
    rows = [(list(r), 1) for form in cleared for r in form]
    start = min(sum(map(mul, deltas, r)) for r, _ in rows)
    length = (int(24 * EtaPart([], deltas, 1, rows).bound) - start) // 24 + 1 + extra
    require("expanded_size", _COST_OF_A_COEFFICIENT * length * len(rows), "the size of this normal form")

    def monomial(r: Exponents) -> fmpz_poly:
        shift = (sum(map(mul, deltas, r)) - start) // 24
        return euler_quotient(zip(deltas, r, strict=True), length).left_shift(shift).truncate(length)

    return [sum((fmpq_poly(monomial(r)) * c for r, c in form.items()), fmpq_poly()) for form in cleared], length


def is_zero(level: int, form: Form) -> bool:
    """Whether a form is the zero function."""
    return _series(level, [form])[0][0].is_zero()


class _Fraction:
    """Several non-zero numerators of one class over one denominator: the coordinates of a function over Q(ζ)."""

    def __init__(self, level: int, numerators: list[Form], denominator: Form) -> None:
        self._level, self._numerators, self._denominator = level, numerators, denominator
        self._like = tuple(map(sub, next(iter(numerators[0])), next(iter(denominator))))
        self._solutions: dict[Exponents, list[Form] | None] = {}
        self._known: list[Exponents] = []
        if len(denominator) == 1:
            (below,) = denominator
            columns = zip(*(r for numerator in numerators for r in numerator), strict=True)
            self._known.append(tuple(max(0, e - min(column)) for e, column in zip(below, columns, strict=True)))

    def _combination_of(self, quotients: list[Exponents]) -> list[Form] | None:
        """Each coordinate in terms of linearly independent eta quotients, if it lies in their span."""
        multiples = [_times(self._denominator, r) for r in quotients]
        series, length = _series(self._level, multiples + self._numerators)
        matrix = fmpq_mat([[s[k] for s in series] for k in range(length)])
        rows = echelon_form(matrix.numer_denom()[0])
        if len(rows) > len(quotients):
            return None
        assert all(rows[i][i] for i in range(len(quotients))), "the quotients are independent"
        return [
            {r: fmpq(rows[i][column], rows[i][i]) for i, r in enumerate(quotients) if rows[i][column]}
            for column in range(len(quotients), len(series))
        ]

    def over(self, m: Exponents) -> list[Form] | None:
        """The coordinates as h/m with h in normal form, if they can be written so."""
        if m not in self._solutions:
            standard = _standard_like(self._level, tuple(map(add, self._like, m)))
            self._solutions[m] = self._combination_of([tuple(map(sub, r, m)) for r in standard])
            if self._solutions[m] is not None:
                self._known.append(m)
        return self._solutions[m]

    def is_denominator(self, m: Exponents) -> bool:
        """Whether m times the function is a polynomial."""
        return any(all(map(ge, m, known)) for known in self._known) or self.over(m) is not None

    def _guessed_quotient(self) -> Exponents | None:
        """The one eta quotient whose Euler product starts as that of the first coordinate."""
        deltas, terms = divisors(self._level), self._level + 1
        multiple = _times(self._denominator, self._like)
        pair, _ = _series(self._level, [self._numerators[0], multiple], terms)
        starts = [series.right_shift(next(k for k in range(series.length()) if series[k])) for series in pair]
        above, below = (moebius_inverse(rational_exponents(start, terms)) for start in starts)
        found = [above[delta] - below[delta] for delta in deltas]
        if any(r.q != 1 for r in found):
            return None
        exponents = tuple(int(r.p) for r in found)
        return tuple(map(add, exponents, self._like)) if class_of(self._level, exponents) == (0, 0, 0, 1) else None

    def as_one_quotient(self) -> list[Form] | None:
        """The coordinates as multiples of one eta quotient, if they are."""
        guess = self._guessed_quotient()
        return None if guess is None else self._combination_of([guess])

    def least_power(self, reach: int | None) -> int | None:
        """The least k for which ∏ η(δτ)^k is a denominator. If none is known, the search ends past `reach`."""
        size, k = len(self._like), 1
        while not self._known and self.over((k,) * size) is None:
            k *= 2
            if reach is not None and k > reach:
                return None
        return _least(min(map(max, self._known)), lambda power: self.is_denominator((power,) * size))

    def lowered(self, m: Exponents, i: int) -> Exponents:
        """A denominator with its i-th exponent as low as it can be."""

        def changed(e: int) -> Exponents:
            return (*m[:i], e, *m[i + 1 :])

        enough = min(known[i] for known in self._known if all(map(ge, m, known)))
        return changed(_least(enough, lambda e: self.is_denominator(changed(e))))


def _least(enough: int, suffices: Callable[[int], bool]) -> int:
    """The least whole number that suffices, which is mostly the one known to be enough."""
    if enough == 0 or not suffices(enough - 1):
        return enough
    return bisect_left(range(enough - 1), True, key=suffices)


def laurent_form(level: int, numerators: list[Form], denominator: Form, reach: int | None) -> list[Form] | None:
    """The one form of some non-zero coordinates over a non-zero denominator, or None if none is found within `reach`.

    A form is always found if the denominator is one term. With no `reach`, the denominator must be a unit.
    """
    fraction, size = _Fraction(level, numerators, denominator), len(divisors(level))
    if found := fraction.over((0,) * size) or fraction.as_one_quotient():
        return found
    if (k := fraction.least_power(reach)) is None:
        return None
    m = (k,) * size
    for i in range(size):
        m = fraction.lowered(m, i)
    return fraction.over(m)
