"""Sums of weight(n, m) times the terms of a double `TermShape` over n, m ≥ 0, as meromorphic functions of the variables.

The sum over m stands for its rational function. Without variables and without a base, the sum is a Lambert series. Any
other is written as the mean of itself and of a known sum less the rest of that, so that the parts of the known sum add up
to it.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import ceil
from typing import NamedTuple, TypeAlias

from flint import fmpq

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import UNIT, QPower
from idealtheta.families.elementary import q_power
from idealtheta.families.halves import HalfSum, TermShape
from idealtheta.families.notes import Law
from idealtheta.families.polynomials import IndexPolynomial, variables_of
from idealtheta.families.summation import laws
from idealtheta.families.summation.canonical import Grids, TwistedIndicator, in_atoms
from idealtheta.families.summation.geometric import geometric, in_one_index, regularised
from idealtheta.families.summation.kronecker import reciprocal_theta, two_quadrants
from idealtheta.families.summation.terms import INDICES, by_powers, images, require_terms
from idealtheta.families.summation.theta_sums import half_theta
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import Number

N, M = INDICES[:2]
_HALF = fmpq(1, 2)

Unit: TypeAlias = tuple[Monomial, frozenset[tuple[Combination, int]]]
"""A value with one term and the coefficient 1: its monomial, and its denominator."""


def units_of(value: Value) -> Iterator[tuple[Unit, Number]]:
    """A value as a sum of multiples of units."""
    below = frozenset(value.quotient.factors.items())
    return (((monomial, below), c) for monomial, c in value.quotient.numerator.terms.items())


def times_unit(p: Combination, unit: Unit) -> Value:
    """The product."""
    return Value(Quotient(p.scaled(1, unit[0]), dict(unit[1])))


def _between(end: int) -> Iterator[tuple[int, int]]:
    """Pairs (k, sign), so that a sum from 0 on is the sum from the end on, plus these terms with their signs."""
    require_terms(10 * abs(end))
    return ((k, 1 if end > 0 else -1) for k in range(min(end, 0), max(end, 0)))


class Quadrant(NamedTuple):
    """factor·Σ weight(n, m)·shape(n, m) over n, m ≥ 0."""

    factor: QPower
    weight: IndexPolynomial
    shape: TermShape

    def _at(self, n: IndexPolynomial | int, m: IndexPolynomial | int) -> IndexPolynomial:
        return self.weight.compose(*images({0: n, 1: m}))

    def moved(self, n: int, m: int) -> Quadrant:
        """The same terms from the corner (n, m) on."""
        return Quadrant(self.factor.times(self.shape.at(n, m)), self._at(N + n, M + m), self.shape.moved(n, m))

    def mirrored(self) -> Quadrant:
        """The same terms over n, m ≤ 0."""
        return Quadrant(self.factor, self._at(-N, -M), self.shape.mirrored())

    def row(self, n: int) -> Value:
        """The sum over m ≥ 0."""
        start = self.moved(n, 0)
        return geometric(in_one_index(self._at(n, M)), start.shape.y) * q_power(start.factor)

    def column(self, m: int) -> Value:
        """The sum over n ≥ 0."""
        start, weight = self.moved(0, m), in_one_index(self._at(N, m))
        x, base = start.shape.x, self.shape.base
        return (geometric(weight, x) if base == UNIT else half_theta(weight, x, base)) * q_power(start.factor)

    def normalised(self) -> tuple[list[Value], Quadrant]:
        """Rows and columns, and the quadrant that is left, in which x and y have orders between 0 and that of `cross`."""
        step = self.shape.cross.exponent
        rows = 1 - ceil(Fraction(self.shape.y.exponent, step))
        lower = self.moved(rows, 0) if rows else self
        columns = 1 - ceil(Fraction(lower.shape.x.exponent, step))
        edges = [self.row(n) * sign for n, sign in _between(rows)]
        edges += [lower.column(m) * sign for m, sign in _between(columns)]
        return edges, lower.moved(0, columns) if columns else lower

    def in_atoms(self) -> Value:
        """The sum as it stands."""
        edges, (factor, weight, shape) = self.normalised()
        atoms = []
        for (i, j), c in by_powers(weight, 0, 1):
            if shape.base == UNIT and (shape.x, i) < (shape.y, j):
                found = HalfSum.of(j, i, body=shape._replace(x=shape.y, y=shape.x))
            else:
                found = HalfSum.of(i, j, body=shape)
            atoms.append(Combination.of(found, 1, c))
        return Value.sum([*edges, Value(Combination.sum(atoms)) * q_power(factor)])

    def on_classes(self, modulus: int) -> Iterator[Quadrant]:
        """The parts in which n has one residue. There must be no base."""
        require_terms(modulus)
        for r in range(modulus):
            factor, weight, (x, y, cross, _) = self.moved(r, 0)
            stretched = weight.compose(*images({0: modulus * N}))
            yield Quadrant(factor, stretched, TermShape(x.power(modulus), y, cross.power(modulus)))


def _by_kronecker(quadrant: Quadrant) -> Value:
    """A normalised quadrant without a base."""
    factor, weight, (x, y, cross, _) = quadrant.moved(-1, -1)
    both = Value.sum([two_quadrants(i, j, x, y, cross) * c for (i, j), c in by_powers(weight, 0, 1)])
    opposite = quadrant.mirrored().moved(2, 2)
    return (quadrant.in_atoms() + both * q_power(factor) + opposite.in_atoms()) * _HALF


def _by_partial_fractions(quadrant: Quadrant) -> Value:
    """A normalised quadrant of the terms (−1)ⁿ·cross^(n(n+1)/2 + nm)·yᵐ, whose weight is free of n."""
    weight, before = in_one_index(quadrant.weight), quadrant.moved(-1, 0)
    whole = reciprocal_theta(weight, quadrant.shape.y, quadrant.shape.cross) * q_power(quadrant.factor)
    row = regularised(weight, before.shape.y) * q_power(before.factor)
    opposite = quadrant.mirrored().moved(2, 1)
    return (quadrant.in_atoms() + whole - row + opposite.in_atoms()) * _HALF


class Quadrants:
    """A sum of multiples of quadrants, and the `laws` that it has used."""

    def __init__(self) -> None:
        self.laws: dict[Law, None] = {}
        self._values: list[Value] = []
        self._grids: dict[Unit, Grids] = {}

    def add(self, constant: Value, quadrant: Quadrant) -> None:
        """Add one. No row may have a pole, and no column that has no variable may diverge."""
        shape = quadrant.shape
        is_lambert = shape.base == UNIT and not shape.has_variables
        if is_lambert and shape.cross.turn:
            for part in quadrant.on_classes(shape.cross.turn.denominator):
                self.add(constant, part)
            return
        edges, rest = quadrant.normalised()
        self._values += [edge * constant for edge in edges]
        if is_lambert:
            self._add_lambert(constant, rest)
        elif shape.base == UNIT:
            self.laws[laws.KRONECKER] = None
            self._values.append(_by_kronecker(rest) * constant)
        elif rest.shape.x.negated() == shape.base == shape.cross and 0 not in variables_of(rest.weight):
            self.laws[laws.PARTIAL_FRACTIONS] = None
            self._values.append(_by_partial_fractions(rest) * constant)
        elif shape.base == shape.cross.power(2):
            self._add_wedge(constant, rest)
        else:
            self._values.append(rest.in_atoms() * constant)

    def _add_lambert(self, constant: Value, quadrant: Quadrant) -> None:
        """The exponent is step·(n + α)(m + β), less a constant, and α and β lie in (0, 1]."""
        self.laws[laws.LAMBERT] = None
        x, y, step = quadrant.shape.x, quadrant.shape.y, quadrant.shape.cross.exponent
        alpha, beta = Fraction(y.exponent, step), Fraction(x.exponent, step)
        rows = TwistedIndicator(alpha.denominator, alpha.numerator, x.turn)
        columns = TwistedIndicator(beta.denominator, beta.numerator, y.turn)
        outside = q_power(quadrant.factor.times(QPower(-step * alpha * beta)))
        for unit, c in units_of(constant * outside):
            grids = self._grids.setdefault(unit, Grids())
            grids.add(c, quadrant.weight, rows, columns, Fraction(step, rows.step * columns.step))

    def _add_wedge(self, constant: Value, quadrant: Quadrant) -> None:
        """With n + m for m, the terms fill the wedge n ≤ m of a quadrant without a base, whose x must fall in q."""
        self.laws[laws.WEDGES] = None
        wedge = quadrant.moved(0, 2)
        factor, weight, (x, y, cross, base) = wedge
        x = x.times(y, -1).times(cross, -1)
        other_weight = weight.compose(*images({0: N + M + 1, 1: -M - 1}))
        other = Quadrant(factor.times(x), other_weight, TermShape(x.times(y).times(base), x, cross, base))
        own = quadrant.column(0) + quadrant.column(1) + (wedge.in_atoms() - other.in_atoms()) * _HALF
        self._values.append(own * constant)
        self.add(constant * _HALF, Quadrant(factor, weight.compose(*images({1: M - N})), TermShape(x, y, cross)))

    def total(self) -> Value:
        """The sum."""
        return Value.sum([*self._values, *(times_unit(in_atoms(g.total()), unit) for unit, g in self._grids.items())])


def quadrant_sum(quadrant: Quadrant) -> Value:
    """The value of one, by the laws that `Quadrants` knows."""
    quadrants = Quadrants()
    quadrants.add(Value.of(1), quadrant)
    return quadrants.total()
