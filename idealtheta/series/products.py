"""Infinite products in q, as truncated integer polynomials."""

from collections.abc import Iterable, Iterator

from flint import fmpq_poly, fmpz_poly

from idealtheta.bounds import cached_under_limits, require
from idealtheta.series.sizes import SHORT, Forecast, require_room_for_power

_SOLVED_AT_ONCE = 64


def euler_product(length: int) -> fmpz_poly:
    """∏ (1 − qⁿ) modulo q^length, by the pentagonal number theorem."""
    require("series_length", length, "the length of a series")
    coefficients = [0] * max(length, 0)
    k = 0
    while (pentagonal := k * (3 * k - 1) // 2) < length:
        for exponent in (pentagonal, pentagonal + k):
            if exponent < length:
                coefficients[exponent] = -1 if k % 2 else 1
        k += 1
    return fmpz_poly(coefficients)


@cached_under_limits(16384)
def euler_power(delta: int, exponent: int, length: int) -> fmpz_poly:
    """∏ (1 − q^(δn))^exponent modulo q^length, for an exponent that is not negative."""
    terms = -(-length // delta)
    product = euler_product(terms)
    require_room_for_power(product, exponent, terms)
    return product.pow_trunc(exponent, terms).inflate(delta)


def euler_quotient(exponents: Iterable[tuple[int, int]], length: int) -> fmpz_poly:
    """∏ (q^δ; q^δ)^r over the pairs (δ, r), modulo q^length."""
    above = below = fmpz_poly([1])
    for delta, r in exponents:
        if r > 0:
            above = above.mul_low(euler_power(delta, r, length), length)
        elif r < 0:
            below = below.mul_low(euler_power(delta, -r, length), length)
    return above if below.is_one() else above.mul_low(reciprocal(fmpq_poly(below), length).numer(), length)


def euler_terms(start: int, step: int, length: int) -> Iterator[fmpz_poly]:
    """The terms (−1)ⁿ q^(step·n(n−1)/2 + start·n)/(q^step; q^step)_n of Euler's sum for (q^start; q^step)_∞, modulo q^length."""
    require("series_length", length, "the length of a series")
    term, n = fmpz_poly([1]), 0
    while not term.is_zero():
        yield term
        geometric = fmpz_poly([1] * (length // (step * (n + 1)) + 1)).inflate(step * (n + 1))
        term = -term.left_shift(start + step * n).mul_low(geometric, length)
        n += 1


def pochhammer(start: int, step: int, length: int) -> fmpz_poly:
    """(q^start; q^step)_∞ modulo q^length."""
    return sum(euler_terms(start, step, length), fmpz_poly())


def reciprocal(series: fmpq_poly, length: int, forecast: Forecast | None = None) -> fmpq_poly:
    """1/series modulo q^length, by Newton's iteration; the constant term must not be zero."""
    if length <= 1:
        return fmpq_poly([1 / series[0]])
    half = (length + 1) // 2
    forecast = forecast or (Forecast(length) if length > SHORT else None)
    known = reciprocal(series, half, forecast)
    if forecast:
        forecast.note(half, (known,))
    error = series.mul_low(known, length).right_shift(half)
    return known - known.mul_low(error, length - half).left_shift(half)


def divided(above: fmpz_poly, below: fmpz_poly, length: int) -> fmpz_poly:
    """above/below modulo q^length, half by half: no number is much longer than those of the result, unlike in 1/below.

    The divisor must start with 1.
    """
    head = reciprocal(fmpq_poly(below.truncate(_SOLVED_AT_ONCE)), _SOLVED_AT_ONCE).numer()

    def solved(right: fmpz_poly, n: int) -> fmpz_poly:
        if n <= _SOLVED_AT_ONCE:
            return right.mul_low(head, n)
        half = n // 2
        low = solved(right.truncate(half), half)
        error = right - low.mul_low(below, n)
        return low + solved(error.right_shift(half), n - half).left_shift(half)

    return above if below.is_one() else solved(above, length)
