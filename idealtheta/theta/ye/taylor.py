"""Expansions at z = 0, whose coefficients are polynomials in the other variables' thetas and in constants."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache, partial
from math import factorial, floor, prod
from typing import Generic, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_poly

from idealtheta.bounds import require
from idealtheta.fields.cyclotomic import rational
from idealtheta.theta.ye.expansions import Summand
from idealtheta.theta.ye.indeterminates import (
    Indeterminate,
    YeEisenstein,
    YeTheta,
    YeWp,
    argument_of,
    constant,
    signed_theta,
)
from idealtheta.theta.ye.polynomials import Monomial, YePolynomial, require_product, ring_of

Coefficient = TypeVar("Coefficient", fmpq_mpoly, fmpq_poly)

_COST_OF_A_TERM = 3  # times n, for a term of the coefficient of zⁿ: its S-form has about n/2 orbits


def multiple(x: Indeterminate, z: str) -> Fraction:
    """The coefficient of z in the argument of x."""
    return dict(argument_of(x)).get(z, Fraction(0))


def pole_order(monomial: Monomial) -> int:
    """The order of the pole that the factors ℘⁽ᵏ⁾ have at 0."""
    return sum((x.k + 2) * n for x, n in monomial if isinstance(x, YeWp))


def _lattice_sum(weight: int) -> fmpq:
    """Σ ω^(−weight) over the lattice of π and πτ, divided by E_weight(τ)."""
    return abs(fmpq.bernoulli(weight)) * fmpq(2**weight, factorial(weight))


def taylor_term(x: Indeterminate, z: str, n: int) -> tuple[fmpq, Indeterminate | None]:
    """The coefficient of zⁿ in a theta function, or in z^(k+2)·℘⁽ᵏ⁾(az) (Ye's Proposition 2.1).

    It is a number, times an indeterminate unless that is None.
    """
    a = fmpq(rational(multiple(x, z)))
    if isinstance(x, YeTheta):
        sign, derivative = signed_theta(x.j, x.k + n, tuple(pair for pair in x.argument if pair[0] != z))
        return (sign * a**n / factorial(n), derivative) if sign else (fmpq(0), None)
    assert isinstance(x, YeWp)
    scale = prod(range(n - 1 - x.k, n - 1)) * a ** (n - 2 - x.k)
    if n == 0:
        return scale, None
    return (scale * (n - 1) * _lattice_sum(n), YeEisenstein(n)) if n > 2 and n % 2 == 0 else (fmpq(0), None)


@lru_cache(maxsize=256)
def _eisenstein(weight: int) -> YePolynomial:
    """E_weight in E4 and E6, by the recurrence for the coefficients of ℘ (DLMF 23.9.5)."""
    if weight <= 6:
        return YePolynomial.of(YeEisenstein(weight))
    c = {w: _eisenstein(w) * ((w - 1) * _lattice_sum(w)) for w in range(4, weight - 2, 2)}
    total = sum((c[w] * c[weight - w] for w in c), YePolynomial.of(0))
    return total * (fmpq(6, (weight + 1) * (weight - 6) * (weight - 1)) / _lattice_sum(weight))


def in_e4_and_e6(p: YePolynomial) -> YePolynomial:
    """p without E8, E10, …, which the identity language cannot name. Only for printing."""
    return p.substituted({x: _eisenstein(x.k) for x in p.indeterminates() if isinstance(x, YeEisenstein) and x.k > 6})


class Products(Generic[Coefficient]):
    """The coefficients of products of power series, each computed when it is first asked for."""

    def __init__(
        self,
        factor: Callable[[Indeterminate, int], Coefficient],
        one: Coefficient,
        times: Callable[[Coefficient, Coefficient], Coefficient],
    ) -> None:
        self._factor: Callable[[Indeterminate, int], Coefficient] = factor
        self._one: Coefficient = one
        self._times: Callable[[Coefficient, Coefficient], Coefficient] = times
        self._series: dict[Monomial, Callable[[int], Coefficient]] = {}

    def series(self, monomial: Monomial) -> Callable[[int], Coefficient]:
        """The function that gives the coefficient of zⁿ in a monomial."""
        if monomial not in self._series:
            self._series[monomial] = cache(self._new_series(monomial))
        return self._series[monomial]

    def _new_series(self, monomial: Monomial) -> Callable[[int], Coefficient]:
        if not monomial:
            return lambda n: self._one * int(n == 0)
        x, power = monomial[-1]
        if len(monomial) > 1:
            left, right = self.series(monomial[:-1]), self.series(monomial[-1:])
        elif power > 1:
            left, right = self.series(((x, power - 1),)), self.series(((x, 1),))
        else:
            return partial(self._factor, x)

        def convolution(n: int) -> Coefficient:
            products = (self._times(a, b) for i in range(n + 1) if (b := right(i)) and (a := left(n - i)))
            return sum(products, self._one * 0)

        return convolution


def _checked_product(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    require_product(a, b)
    return a * b


def _terms(f: YePolynomial, z: str, last: int) -> tuple[dict[Monomial, YePolynomial], int]:
    """The coefficient of each monomial in functions of z, and how many terms of those it takes to reach z^last."""
    terms = f.collected(lambda x: bool(multiple(x, z)))
    length = last + 1 + max(map(pole_order, terms))
    require("derivative", length - 1, "the order of the Taylor expansion that counting zeros asks for")
    require("derivative", max(sum(n for _, n in monomial) for monomial in terms), f"the degree in functions of {z}")
    return terms, length


def laurent_series(f: YePolynomial, z: str, last: int) -> Callable[[int], YePolynomial]:
    """The function that gives the coefficient of zⁿ in f, for n up to `last`."""
    terms, length = _terms(f, z, last)
    table = {x: [taylor_term(x, z, n) for n in range(length)] for x in f.indeterminates() if multiple(x, z)}
    needed = [y for row in table.values() for _, y in row if y]
    ring = ring_of([*needed, *(x for x in f.indeterminates() if x not in table)], f.ring.order)
    one = ring.context.constant(1)

    def factor(x: Indeterminate, n: int) -> fmpq_mpoly:
        scale, y = table[x][n]
        return scale * (ring[y] if y else one)

    products = Products(factor, one, _checked_product)
    summands = [(c.in_ring(ring).value, products.series(m), pole_order(m)) for m, c in terms.items()]

    def coefficient(n: int) -> YePolynomial:
        total = ring.zero
        for c, series, pole in summands:
            if n + pole >= 0:
                total += _checked_product(c, series(n + pole))
                cost = _COST_OF_A_TERM * (n + pole + 1) * len(total)
                require("expanded_size", cost, f"the cost of testing the coefficient of {z}^{n}")
        return YePolynomial(ring, total)

    return coefficient


class DoubleSeries:
    """Expansions of functions of one variable up to z^last, with coefficients that are known up to q^q_last."""

    def __init__(self, z: str, last: int, q_last: Fraction) -> None:
        self._z, self._last, self._length = z, last, floor(q_last) + 1
        require("expanded_size", self._length * (last + 1), "the size of the series that the order bound asks for")
        self._products = Products(self._factor, fmpq_poly([1]), lambda a, b: a.mul_low(b, self._length))

    def _factor(self, x: Indeterminate, n: int) -> fmpq_poly:
        scale, y = taylor_term(x, self._z, n)
        return (constant(y).series(self._length) if y else fmpq_poly([1])) * scale

    def of(self, f: YePolynomial) -> Callable[[int], list[Summand]]:
        """The function that gives the coefficient of zⁿ in f."""
        terms = [
            (c, sum(n * x.twelfths for x, n in m if isinstance(x, YeTheta)), self._products.series(m), pole_order(m))
            for m, c in _terms(f, self._z, self._last)[0].items()
        ]
        return lambda n: [
            Summand(c, shift, s) for c, shift, series, pole in terms if n + pole >= 0 and (s := series(n + pole))
        ]
