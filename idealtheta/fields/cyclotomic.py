"""Exact numbers in the union of all cyclotomic fields Q(ζ_n), where ζ_n = exp(2πi/n).

A result that is rational comes back as an `fmpq`, so a `Cyclotomic` is never rational, and never zero.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache, lru_cache
from math import atan2, cos, lcm, pi, prod, sin
from typing import TypeAlias

from flint import acb, fmpq, fmpq_poly, fmpz, fmpz_poly

from idealtheta.bounds import cached_under_limits, require
from idealtheta.fields.integers import factorization, prime_factors, valuation

_COST_OF_A_ROOT = 20  # arithmetic in Q(ζ_n) is counted as an expansion of this many times n terms
_MOST_BITS_IN_A_ROOT = 500  # far more than the coordinates of any root of unity have, and few enough for a float


@cache
def cyclotomic_polynomial(n: int) -> fmpq_poly:
    """The minimal polynomial of ζ_n."""
    return fmpq_poly(fmpz_poly.cyclotomic(n))


def _require_order(n: int) -> None:
    require("expanded_size", _COST_OF_A_ROOT * n, f"the cost of arithmetic with roots of unity of order {n}")


def from_polynomial(n: int, polynomial: fmpq_poly) -> Number:
    """The value of a polynomial at ζ_n."""
    _require_order(n)
    reduced = polynomial % cyclotomic_polynomial(n)
    return reduced[0] if reduced.degree() < 1 else Cyclotomic(n, reduced)


class Cyclotomic:
    """An irrational element of Q(ζ_order). Make one with `root_of_unity` or `square_root`."""

    __slots__ = ("order", "polynomial")

    def __init__(self, order: int, polynomial: fmpq_poly) -> None:
        self.order = order
        self.polynomial = polynomial

    def lifted(self, n: int) -> fmpq_poly:
        """A polynomial, not reduced, whose value at ζ_n is this number; `order` must divide n."""
        if n == self.order:
            return self.polynomial
        _require_order(n)
        return fmpq_poly(self.polynomial.numer().inflate(n // self.order), self.polynomial.denom())

    def __add__(self, other: Number) -> Number:
        if isinstance(other, Cyclotomic):
            n = lcm(self.order, other.order)
            return from_polynomial(n, self.lifted(n) + other.lifted(n))
        if isinstance(other, int | fmpq | fmpz):
            return Cyclotomic(self.order, self.polynomial + other)
        return NotImplemented

    __radd__ = __add__

    def __neg__(self) -> Cyclotomic:
        return Cyclotomic(self.order, -self.polynomial)

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __mul__(self, other: Number) -> Number:
        if isinstance(other, Cyclotomic):
            n = lcm(self.order, other.order)
            return from_polynomial(n, self.lifted(n) * other.lifted(n))
        if isinstance(other, int | fmpq | fmpz):
            return Cyclotomic(self.order, self.polynomial * other) if other else fmpq(0)
        return NotImplemented

    __rmul__ = __mul__

    def __truediv__(self, other: Number) -> Number:
        return self * inverse(other)

    def __rtruediv__(self, other: Number) -> Number:
        return inverse(self) * other

    def __pow__(self, exponent: int) -> Number:
        base = self if exponent >= 0 else inverse(self)
        result: Number = fmpq(1)
        for bit in bin(abs(exponent))[2:]:
            result = result * result
            if bit == "1":
                result = result * base
        return result

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cyclotomic) and not self - other

    def __hash__(self) -> int:
        smallest = self.in_smallest_field()
        return hash((smallest.order, str(smallest.polynomial)))

    def __reduce__(self) -> tuple[object, ...]:
        return from_terms, (list(terms(self)),)

    def conjugate(self, k: int = -1) -> Number:
        """The image under ζ → ζ^k, for k prime to the order; by default the complex conjugate."""
        return from_terms((turn * k, c) for turn, c in terms(self))

    def in_smallest_field(self) -> Cyclotomic:
        """The same number, written in the smallest cyclotomic field that holds it."""
        n = self.order
        for p, multiplicity in factorization(n):
            if multiplicity > 1:
                projection = from_terms((turn, c) for turn, c in terms(self) if (turn * (n // p)).denominator == 1)
            else:
                # ζ_n^k is a p-th root of unity times an (n/p)-th one; average the first over its conjugates.
                idempotent = p * pow(p, -1, n // p)
                projection = from_terms(
                    (turn * idempotent, c / (1 - p) if turn.denominator % p == 0 else c) for turn, c in terms(self)
                )
            if isinstance(projection, Cyclotomic) and projection == self:
                return projection.in_smallest_field()
        return self

    def __repr__(self) -> str:
        """Text in the identity language."""
        if isinstance(square := self * self, fmpq):
            return _square_root_text(self, square)
        turn = turn_of(self)
        pieces = [(turn, fmpq(1))] if turn is not None else list(terms(self.in_smallest_field()))
        return " + ".join(_scaled_text(c, _root_text(t)) for t, c in pieces).replace("+ -", "- ")


Number: TypeAlias = int | fmpq | Cyclotomic


def _root_text(turn: Fraction) -> str:
    if turn.denominator <= 4 and turn.denominator != 3:
        return ("1", "I", "-1", "-I")[int(4 * turn) % 4]
    angle = 2 * turn
    return f"exp({'' if angle.numerator == 1 else f'{angle.numerator}*'}pi*I/{angle.denominator})"


def _scaled_text(c: fmpq, text: str) -> str:
    if text.startswith("-"):
        c, text = -c, text[1:]
    if text == "1":
        return str(c)
    return text if c == 1 else f"-{text}" if c == -1 else f"{c}*{text}"


def _square_root_text(x: Cyclotomic, square: fmpq) -> str:
    """x as c·sqrt(n) or c·sqrt(n)·I; the primes of n divide the order of x."""
    radicand = prod(p for p in prime_factors(x.order) if valuation(p, square) % 2)
    factors = [f"sqrt({radicand})"] if radicand > 1 else []
    if square < 0:
        factors.append("I")
    scale = x / square_root(radicand if square > 0 else -radicand)
    assert isinstance(scale, fmpq)
    return _scaled_text(scale, "*".join(factors))


def rational(x: int | Fraction) -> int | fmpq:
    """A Python rational as a `Number`."""
    return x if isinstance(x, int) else fmpq(x.numerator, x.denominator)


def fraction(x: int | fmpq) -> Fraction:
    """A rational `Number` as a `Fraction`."""
    return Fraction(x) if isinstance(x, int) else Fraction(int(x.p), int(x.q))


def order_of(x: Number) -> int:
    """An n such that x lies in Q(ζ_n)."""
    return x.order if isinstance(x, Cyclotomic) else 1


def least_order(numbers: Iterable[Number]) -> int:
    """The least n such that all the numbers lie in Q(ζ_n)."""
    n = 1
    for x in numbers:
        if isinstance(x, Cyclotomic) and n % x.order:
            n = lcm(n, x.in_smallest_field().order)
    return n


def terms(x: Number) -> Iterator[tuple[Fraction, fmpq]]:
    """Pairs (turn, c) with x = Σ c·exp(2πi·turn)."""
    if isinstance(x, Cyclotomic):
        yield from ((Fraction(k, x.order), c) for k, c in enumerate(x.polynomial.coeffs()) if c)
    elif x:
        yield Fraction(0), fmpq(x)


def coordinates(x: Number, n: int) -> Iterator[tuple[Fraction, fmpq]]:
    """The `terms` of x in one fixed basis of Q(ζ_n), which must hold it."""
    return terms(from_polynomial(n, x.lifted(n)) if isinstance(x, Cyclotomic) else x)


def from_terms(pairs: Iterable[tuple[Fraction, int | fmpq]]) -> Number:
    """Σ c·exp(2πi·turn) over the pairs (turn, c)."""
    listed = list(pairs)
    n = lcm(*(turn.denominator for turn, _ in listed))
    require("expanded_size", _COST_OF_A_ROOT * n, "the cost of arithmetic with these roots of unity")
    coefficients: list[int | fmpq] = [0] * n
    for turn, c in listed:
        coefficients[turn.numerator * (n // turn.denominator) % n] += c
    return from_polynomial(n, fmpq_poly(coefficients))


@lru_cache(maxsize=4096)
def root_of_unity(turn: Fraction | int) -> Number:
    """exp(2πi·turn)."""
    return from_terms([(Fraction(turn), 1)])


def turn_of(x: Number) -> Fraction | None:
    """The t in [0, 1) with x = exp(2πi·t), or None if x is no root of unity."""
    if not isinstance(x, Cyclotomic):
        return Fraction(0) if x == 1 else Fraction(1, 2) if x == -1 else None
    if x.polynomial.denom() != 1 or x.polynomial.numer().height_bits() > _MOST_BITS_IN_A_ROOT:
        return None
    n = lcm(2, x.order)
    waves = [(int(c.p), 2 * pi * turn) for turn, c in terms(x)]
    angle = atan2(sum(c * sin(t) for c, t in waves), sum(c * cos(t) for c, t in waves))
    guess = Fraction(round(angle * n / (2 * pi)) % n, n)
    return guess if root_of_unity(guess) == x else None


def inverse(x: Number) -> Number:
    """1/x; raises `ZeroDivisionError` for 0."""
    if not isinstance(x, Cyclotomic):
        return 1 / fmpq(x)
    conjugate = x.conjugate()
    if isinstance(norm := x * conjugate, fmpq):
        return conjugate * (1 / norm)
    require("expanded_size", x.order**2 // 8, f"the cost of an inverse among roots of unity of order {x.order}")
    divisor, cofactor, _ = x.polynomial.xgcd(cyclotomic_polynomial(x.order))
    return from_polynomial(x.order, cofactor / divisor[0])


def power(x: Number, exponent: int) -> Number:
    """x to any whole power, exactly."""
    return inverse(x) ** -exponent if exponent < 0 else x**exponent


@cached_under_limits(256)
def square_root(x: Fraction | int) -> Number:
    """The principal square root of a rational number, through Gauss's sums."""
    if x <= 0:
        return root_of_unity(Fraction(1, 4)) * square_root(-x) if x else 0
    n = fmpz(x.numerator * x.denominator)
    result: Number = fmpq(1, x.denominator)
    for prime, multiplicity in n.factor_smooth(16):
        p = int(prime)
        if prime.is_square():
            result = result * int(prime.isqrt()) ** multiplicity
            continue
        result = result * p ** (multiplicity // 2)
        if multiplicity % 2:
            require("expanded_size", _COST_OF_A_ROOT * 4 * p, "the cost of arithmetic with this square root")
            result = result * _prime_square_root(p)
    return result


def _prime_square_root(p: int) -> Number:
    if p == 2:
        return from_terms([(Fraction(1, 8), 1), (Fraction(7, 8), 1)])
    twist = Fraction(0) if p % 4 == 1 else Fraction(3, 4)
    return from_terms((Fraction(k * k, p) + twist, 1) for k in range(p))


def to_acb(x: Number) -> acb:
    """An interval that holds x, within `working_precision`."""
    return sum((acb(fmpq(2 * t.numerator, t.denominator)).exp_pi_i() * c for t, c in terms(x)), acb(0))
