"""The canonical form of Σ a(n)·b(m)·nⁱ·mʲ·q^(tnm) with periodic a and b, and the operations on its coefficients."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import lcm
from typing import NamedTuple, TypeAlias

from idealtheta.atoms.combination import Combination, added_up
from idealtheta.bounds import cached_under_limits, require
from idealtheta.families.characters import Character, Dilated, InCharacters, in_characters, product
from idealtheta.families.lambert import lambert_series
from idealtheta.families.polynomials import IndexPolynomial
from idealtheta.families.summation.terms import INDICES, by_powers, images
from idealtheta.fields.cyclotomic import Number, root_of_unity
from idealtheta.fields.integers import divisors, factorization
from idealtheta.series.qseries import Exponent


class TwistedIndicator(NamedTuple):
    """The function that is e(k·turn) at start + k·step for all integers k, and 0 elsewhere."""

    step: int
    start: int
    turn: Exponent = 0

    @property
    def period(self) -> int:
        """A period of it."""
        return self.step * self.turn.denominator

    def index_of(self, index: int) -> IndexPolynomial:
        """The k at which it reaches the value of an index."""
        return (INDICES[index] - self.start) / self.step


def sum_of_progressions(multiples: Iterable[tuple[TwistedIndicator, Number]]) -> InCharacters:
    """A sum of multiples of progressions, in characters."""
    listed = list(multiples)
    period = lcm(*(one.period for one, _ in listed))
    require("expanded_size", 50 * period, "the cost of a coefficient with this period")
    table: list[Number] = [0] * period
    for one, c in listed:
        for k in range(period // one.step):
            table[(one.start + k * one.step) % period] += c * root_of_unity(k * one.turn % 1)
    return in_characters(table)


@cached_under_limits(1024)
def _in_characters(one: TwistedIndicator) -> InCharacters:
    return sum_of_progressions([(one, 1)])


class Double(NamedTuple):
    """Σ χ(n)·nⁱ·ψ(m)·mʲ·q^(scale·nm) over n, m ≥ 1."""

    chi: Character
    i: int
    psi: Character
    j: int
    scale: Exponent


Canonical: TypeAlias = dict[Double, Number]


def in_atoms(series: Canonical) -> Combination:
    """The same as a polynomial."""
    return Combination.sum(lambert_series(*key).scaled(c) for key, c in series.items())


class Grids:
    """A sum of double series whose n and m run over the positive members of two progressions.

    The progressions of n are added before they are written in characters, which is the dear step.
    """

    def __init__(self) -> None:
        self._rows: dict[tuple[Exponent, int, int, TwistedIndicator], list[tuple[TwistedIndicator, Number]]] = {}

    def add(
        self, c: Number, weight: IndexPolynomial, rows: TwistedIndicator, columns: TwistedIndicator, scale: Exponent
    ) -> None:
        """Add c·Σ weight·q^(scale·nm), where the weight is a polynomial in the places of n and m in their progressions."""
        in_members = weight.compose(*images({0: rows.index_of(0), 1: columns.index_of(1)}))
        for (i, j), x in by_powers(in_members, 0, 1):
            self._rows.setdefault((scale, i, j, columns), []).append((rows, c * x))

    def total(self) -> Canonical:
        """The canonical form."""
        return added_up(
            (Double(chi, i, psi, j, scale * d * e), a * b * d**i * e**j)
            for (scale, i, j, columns), rows in self._rows.items()
            for (chi, d), a in sum_of_progressions(rows).items()
            for (psi, e), b in _in_characters(columns).items()
        )


def coefficient_at(series: Canonical, exponent: int) -> Number:
    """The coefficient of a positive power of q, where all scales are whole."""
    total: Number = 0
    for (chi, i, psi, j, scale), c in series.items():
        for n in divisors(exponent // scale) if exponent % scale == 0 else ():
            m = int(exponent // scale) // n
            total += c * chi(n) * psi(m) * n**i * m**j
    return total


def _hecke_u(series: Canonical, p: int) -> Iterator[tuple[Double, Number]]:
    """Σ a(pN)·q^N for a prime p, by the recurrence of the divisor sums at the powers of p."""
    for key, c in series.items():
        if key.scale % p == 0:
            yield key._replace(scale=key.scale // p), c
        else:
            first, second = key.chi(p) * p**key.i, key.psi(p) * p**key.j
            yield key, c * (first + second)
            yield key._replace(scale=key.scale * p), -c * first * second


def twisted(series: Canonical, by: Dilated) -> Iterator[tuple[Double, Number]]:
    """Σ χ(N/d)·a(N)·q^N, where the series is Σ a(N)·q^N with whole scales."""
    for p, multiplicity in factorization(by.dilation):
        for _ in range(multiplicity):
            series = added_up(_hecke_u(series, p))
    for (chi, i, psi, j, scale), c in series.items():
        for (new_chi, d), a in product(chi, by.character).items():
            for (new_psi, e), b in product(psi, by.character).items():
                key = Double(new_chi, i, new_psi, j, scale * d * e * by.dilation)
                yield key, c * a * b * d**i * e**j * by.character(int(scale))


def weighted(key: Double, power: int, factor: Exponent) -> tuple[Double, int]:
    """(other, c) with c·other = Σ N^power·a(N)·q^(factor·N), where the key is Σ a(N)·q^N."""
    scale = Fraction(key.scale * factor)
    return key._replace(i=key.i + power, j=key.j + power, scale=scale), int(key.scale) ** power
