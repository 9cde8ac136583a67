"""Ye's map φ from polynomials in theta constants to q-series, which are cut after a given power of q."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import floor
from typing import NamedTuple

from flint import fmpq_poly

from idealtheta.bounds import require
from idealtheta.fields.cyclotomic import Number, from_terms
from idealtheta.theta.ye.indeterminates import Constant, constant
from idealtheta.theta.ye.polynomials import YePolynomial


class Summand(NamedTuple):
    """φ(polynomial)·q^(twelfths/12)·series, where the series is known as far as the sum will be read."""

    polynomial: YePolynomial
    twelfths: int = 0
    series: fmpq_poly = fmpq_poly([1])


@lru_cache(maxsize=4096)
def _power(x: Constant, n: int, length: int) -> fmpq_poly:
    return x.series(length).pow_trunc(n, length)


def leading_term(summands: Iterable[Summand], last: Fraction) -> tuple[Fraction, Number] | None:
    """The exponent and coefficient of the first non-zero term of a sum, or None if there is none up to q^last."""
    length, last_twelfth = floor(last) + 1, floor(12 * last)
    require("series_length", length, "the number of terms that the order bound asks for")
    sums: dict[tuple[int, Fraction], fmpq_poly] = defaultdict(fmpq_poly)
    for p, twelfths, series in summands:
        constants = {i: constant(x) for x in p.indeterminates() for i in [p.ring.index[x]]}
        offsets = [(i, x.twelfths) for i, x in constants.items()]
        powers: dict[tuple[int, int], fmpq_poly] = {}
        by_root: dict[tuple[int, int], fmpq_poly] = defaultdict(fmpq_poly)
        for exponents, c in p.value.terms():
            factors = [(i, int(exponents[i]), offset) for i, offset in offsets if exponents[i]]
            start = twelfths + sum(n * offset for _, n, offset in factors)
            if start <= last_twelfth:
                term = series
                for i, n, _ in factors:
                    if (i, n) not in powers:
                        powers[i, n] = _power(constants[i], n, length)
                    term = term.mul_low(powers[i, n], length)
                by_root[start % 12, int(exponents[0])] += term.left_shift(start // 12) * c
        for (start, root), total in by_root.items():
            sums[start, Fraction(root, p.ring.order)] += total
    places = {start + 12 * n for (start, _), total in sums.items() for n, c in enumerate(total.coeffs()) if c}
    for place in sorted(place for place in places if place <= last_twelfth):
        if value := from_terms(
            (turn, total[place // 12]) for (start, turn), total in sums.items() if start == place % 12
        ):
            return Fraction(place, 12), value
    return None
