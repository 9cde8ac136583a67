"""Γ at rational numbers: the formulas of reflection, of multiplication, and of Chowla and Selberg."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, lcm, prod
from typing import NamedTuple

from flint import acb, arb, fmpq, fmpq_mat

from idealtheta.atoms.points import HALF
from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.fields.cyclotomic import fraction
from idealtheta.fields.integers import kronecker, prime_factors
from idealtheta.values.forms import FieldPeriod, eta
from idealtheta.values.numbers import PI, Base, Exact, Intervals
from idealtheta.values.points import CMPoint, reduced_forms, roots_of_unity
from idealtheta.values.powers import power


class Gamma(Base):
    """Γ(x), for 0 < x < 1."""

    def __init__(self, x: Fraction) -> None:
        super().__init__(x)
        self.x = x
        self.is_flipped = False

    def value(self, intervals: Intervals) -> acb:
        return acb(arb.gamma_fmpq(fmpq(self.x.numerator, self.x.denominator)))


def gamma(x: Fraction) -> Exact:
    """Γ(x), by Γ(x + 1) = x·Γ(x)."""
    if x.denominator == 1 and x <= 0:
        raise InvalidInputError(f"gamma has a pole at {x}")
    laps = ceil(x) - 1
    require("exponent", 10 * abs(laps), "ten times the argument of gamma")
    start = x - laps
    factor = Fraction(prod(start + k for k in range(laps))) / prod(start + k for k in range(laps, 0))
    if start in (1, HALF):
        return Exact.of(PI, 1 - start) * factor
    return Exact.of(Gamma(start)) * factor


def period_in_gammas(period: FieldPeriod) -> Exact:
    """By ∏ |η(τ)|⁴/a = (2π|d|)^(−h)·∏ Γ(m/|d|)^(χ(m)·w/2), over the roots τ of the h reduced forms (a, b, c).

    Reflection removes the m with χ(m) = −1. The product of the 2·sin(πm/|d|) over the others is the root of Φ_|d|(1).
    """
    d, principal = period.point.field_discriminant, period.point
    require("expanded_size", 50 * -d, "the cost of the Chowla-Selberg formula for this discriminant")
    forms, residues = reduced_forms(d), [m for m in range(1, -d) if kronecker(d, m) == 1]
    p, *other_primes = prime_factors(d)
    two_pi = Exact.of(PI) * 2
    gammas = Exact.monomial(frozenset((Gamma(Fraction(m, -d)), Fraction(2)) for m in residues))
    quotient = gammas * Exact.root(1 if other_primes else p, HALF) * power(two_pi, -len(residues))
    factors = [power(two_pi * -d, -len(forms)), power(quotient, roots_of_unity(d) // 2)]
    for a, b in forms:
        point = CMPoint(Fraction(-b, 2 * a), principal.height / a, principal.radicand)
        factors.append(eta(point, -2) * eta(point.mirrored(), -2) * Exact.of(period, 4) * a)
    return power(Exact.product(factors), Fraction(1, 4 * len(forms)))


class _Relation(NamedTuple):
    """The formula for Γ(px), or reflection at x for p = −1, as a quotient of values Γ(k/n)."""

    above: list[int]
    below: list[int]
    p: int
    x: Fraction

    def value(self) -> Exact:
        """π/sin(πx), or (2π)^((p − 1)/2)·p^(1/2 − px). It is positive."""
        p, x = self.p, self.x
        if p < 0:
            twice_sine = Exact.turn(x / 2 - Fraction(1, 4)) + Exact.turn(Fraction(1, 4) - x / 2)
            return Exact.of(PI) * power(twice_sine, -1) * 2
        return Exact.of(PI, Fraction(p - 1, 2)) * Exact.root(2, Fraction(p - 1, 2)) * Exact.root(p, HALF - p * x)


def _relations(n: int) -> Iterator[_Relation]:
    for k in range(1, n // 2 + 1):
        yield _Relation([k, n - k], [], -1, Fraction(k, n))
    for p in prime_factors(n):
        for k in range(1, n // p):
            yield _Relation([k + j * (n // p) for j in range(p)], [p * k], p, Fraction(k, n))


def in_independent_gammas(gammas: list[Gamma]) -> dict[Base, Exact]:
    """Those of some values that the two formulas give in terms of others, with the least denominators kept."""
    n = lcm(*(base.x.denominator for base in gammas))
    require("expanded_size", 2 * n * n, "the size of the table of relations among values of gamma")
    order = sorted(range(1, n), key=lambda k: (Fraction(k, n).denominator, k), reverse=True)
    column = {k: place for place, k in enumerate(order)}
    relations = list(_relations(n))
    matrix = fmpq_mat(len(relations), n - 1 + len(relations))
    for row, (above, below, _, _) in enumerate(relations):
        matrix[row, n - 1 + row] = 1
        for k, sign in [(k, 1) for k in above] + [(k, -1) for k in below]:
            matrix[row, column[k]] += sign
    found: dict[Base, Exact] = {}
    for entries in matrix.rref()[0].tolist():
        (pivot, _), *rest = [(place, fraction(x)) for place, x in enumerate(entries) if x]
        if pivot < n - 1 and (base := Gamma(Fraction(order[pivot], n))) in gammas:
            others = [power(gamma(Fraction(order[place], n)), -x) for place, x in rest if place < n - 1]
            values = [power(relations[place - n + 1].value(), x) for place, x in rest if place >= n - 1]
            found[base] = Exact.product(others + values)
    return found
