"""Polynomials over Q(ζ_n), which is Q for n = 1, as vectors of integers; and their images modulo primes."""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from idealtheta.fields.cyclotomic import cyclotomic_polynomial, from_polynomial, least_order
from idealtheta.fields.field import Element
from idealtheta.fields.number_fields import CyclotomicField
from idealtheta.groebner.ring import Polynomial


class Integral(NamedTuple):
    """The coefficients of a polynomial over Z[ζ]. `parts[k]` lists those of ζ^k, term by term.

    The leading coefficient is a positive integer. All entries are below 2^height in absolute value.
    """

    parts: list[list[fmpz]]
    height: int

    @staticmethod
    def of(parts: list[list[fmpz]]) -> "Integral":
        """The primitive multiple of a polynomial whose leading coefficient is a rational integer."""
        vectors = [fmpz_poly(part) for part in parts]
        content = reduce(fmpz.gcd, (vector.content() for vector in vectors))
        height = max(vector.height_bits() for vector in vectors) - content.bit_length() + 1
        if parts[0][0] < 0:
            content = -content
        return Integral(parts if content == 1 else [[c // content for c in part] for part in parts], height)

    @property
    def leading(self) -> fmpz:
        """The leading coefficient."""
        return self.parts[0][0]

    def residues(self, prime: int, root: int) -> list[int]:
        """The coefficients of the monic multiple modulo a prime that spares the leading one, with a root for ζ."""
        weights = [pow(root, k, prime) * pow(int(self.leading), -1, prime) for k in range(len(self.parts))]
        terms = zip(*self.parts, strict=True)
        return [sum(int(c) * weight for c, weight in zip(term, weights, strict=True)) % prime for term in terms]


class CyclotomicIntegers:
    """Z[ζ_n] for the least n whose field holds all coefficients of some monic polynomials.

    A reduced basis does not change when the field grows, so that field is the one to compute in.
    """

    def __init__(self, polynomials: Iterable[Polynomial]) -> None:
        self.n = least_order(c for p in polynomials for c in p._stored.coeffs())
        self._minimal = [int(c.p) for c in cyclotomic_polynomial(self.n).coeffs()]
        self.rank = len(self._minimal) - 1

    def integral(self, monic: Polynomial) -> Integral:
        """The primitive multiple of one of the polynomials."""
        field = CyclotomicField(self.n)
        coefficients = [field._in_powers_of_zeta(c) for c in monic._stored.coeffs()]
        denominator = reduce(fmpz.lcm, (c.denom() for c in coefficients))
        return Integral.of([[(c[k] * denominator).p for c in coefficients] for k in range(self.rank)])

    def coefficients(self, p: Integral) -> Sequence[Element]:
        """The coefficients as elements of the field."""
        if self.rank == 1:
            return list(map(fmpq, p.parts[0]))
        return [from_polynomial(self.n, fmpq_poly(list(term))) for term in zip(*p.parts, strict=True)]

    def multiples(self, vector: Sequence[int]) -> list[Sequence[int]]:
        """A vector times 1, ζ, ζ², …, as far as the rank. It lists the coordinates of one entry after another."""
        rank, multiples = self.rank, [vector]
        while len(multiples) < rank:
            shifted = []
            for start in range(0, len(vector), rank):
                *lower, top = multiples[-1][start : start + rank]
                shifted += [c - top * m for c, m in zip([0, *lower], self._minimal, strict=False)]
            multiples.append(shifted)
        return multiples
