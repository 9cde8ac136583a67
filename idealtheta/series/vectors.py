"""Polynomials in q over Q(ζ_n), as their φ(n) coordinates on 1, ζ, ζ², … : the arithmetic under `QSeries`."""

from collections.abc import Iterable
from functools import cache
from typing import TypeAlias

from flint import fmpq, fmpq_poly

from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, Number, cyclotomic_polynomial
from idealtheta.series.products import reciprocal
from idealtheta.series.sizes import SHORT, Forecast, height, require_bits

Components: TypeAlias = tuple[fmpq_poly, ...]
_ZERO = fmpq_poly([])


@cache
def _coordinates_of_power(n: int, k: int) -> tuple[tuple[int, fmpq], ...]:
    reduced = fmpq_poly([1]).left_shift(k) % cyclotomic_polynomial(n)
    return tuple((i, c) for i, c in enumerate(reduced.coeffs()) if c)


def collect(n: int, pieces: Iterable[tuple[int, fmpq_poly]]) -> Components:
    """Σ ζ_n^k·p over the pairs (k, p)."""
    total = [_ZERO] * cyclotomic_polynomial(n).degree()
    for k, piece in pieces:
        if not piece.is_zero():
            for i, c in _coordinates_of_power(n, k % n):
                total[i] = total[i] + (piece if c == 1 else piece * c)
    return tuple(total)


def lift(vector: Components, n: int, multiple: int) -> Components:
    """The same polynomial over Q(ζ_multiple)."""
    return vector if multiple == n else collect(multiple, ((k * (multiple // n), p) for k, p in enumerate(vector)))


def inflate(vector: Components, factor: int) -> Components:
    """q → q^factor."""
    return vector if factor == 1 else tuple(fmpq_poly(p.numer().inflate(factor), p.denom()) for p in vector)


def scale(vector: Components, n: int, c: Number, multiple: int) -> Components:
    """The product with a number, over Q(ζ_multiple), which holds both."""
    if not isinstance(c, Cyclotomic):
        return tuple(p * c for p in lift(vector, n, multiple))
    factors = [(i, x) for i, x in enumerate(c.lifted(multiple).coeffs()) if x]
    return collect(multiple, ((i + k * (multiple // n), p * x) for k, p in enumerate(vector) for i, x in factors))


def multiply(left: Components, right: Components, n: int, length: int) -> Components:
    """The product modulo q^length. Each factor is over Q(ζ_n), or has one coordinate and is rational."""
    if length * (coordinates := max(len(left), len(right))) > SHORT:
        terms = min(length, sum(max(p.length() for p in vector) for vector in (left, right)))
        require_bits(terms * coordinates * max(height(left), height(right)))
    if len(left) == 1:
        return tuple(left[0].mul_low(p, length) for p in right)
    if len(right) == 1:
        return multiply(right, left, n, length)
    stride = 2 * length  # Kronecker's substitution ζ → q^stride
    a, b = (sum((p.truncate(length).left_shift(k * stride) for k, p in enumerate(v)), _ZERO) for v in (left, right))
    product = a * b
    pieces = []
    for k in range(2 * len(left) - 1):
        pieces.append((k, product.truncate(length)))
        product = product.right_shift(stride)
    return collect(n, pieces)


def coefficient(vector: Components, n: int, k: int) -> Number:
    """That of q^k."""
    return vector[0][k] if n == 1 else cyclotomic.from_polynomial(n, fmpq_poly([p[k] for p in vector]))


def inverse(vector: Components, n: int, length: int) -> Components:
    """1/vector modulo q^length, by Newton's iteration; the constant term must not be zero."""
    if n == 1:
        return (reciprocal(vector[0], length),)
    result, known = scale((fmpq_poly([1]),), 1, cyclotomic.inverse(coefficient(vector, n, 0)), n), 1
    forecast = Forecast(length)
    while known < length:
        forecast.note(known, result)
        known = min(2 * known, length)
        excess = multiply(multiply(vector, result, n, known), result, n, known)
        result = tuple(2 * p - e for p, e in zip(result, excess, strict=True))
    return result


def valuation(vector: Components) -> int | None:
    """The lowest degree with a non-zero coefficient, or None for zero."""
    lowest = [next(i for i in range(p.length()) if p[i]) for p in vector if not p.is_zero()]
    return min(lowest, default=None)
