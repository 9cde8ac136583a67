"""Matrices of SL₂(Z), and the multiplier of η."""

from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from idealtheta.fields.cyclotomic import fraction


class Matrix(NamedTuple):
    """An element of SL₂(Z), with c > 0, or c = 0 and d = 1."""

    a: int
    b: int
    c: int
    d: int


def matrix_to(a: int, c: int) -> Matrix:
    """A matrix that takes ∞ to a/c, for coprime a and c ≥ 0."""
    if c == 0:
        return Matrix(1, 0, 0, 1)
    d = pow(a, -1, c)
    return Matrix(a, (a * d - 1) // c, c, d)


def eta_multiplier(gamma: Matrix) -> Fraction:
    """The turn t with η(γτ) = e(t)·√(cτ + d)·η(τ), by Dedekind's functional equation."""
    a, b, c, d = gamma
    if c == 0:
        return Fraction(b, 24)
    return fraction(fmpq(a + d - 3 * c, 24 * c) - fmpq.dedekind_sum(d, c) / 2)
