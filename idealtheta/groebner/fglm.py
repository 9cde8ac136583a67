"""Change of order for an ideal of dimension zero over Q or F_p, by linear algebra in the quotient ring.

Faugère, Gianni, Lazard and Mora, "Efficient computation of zero-dimensional Gröbner bases by change of ordering".
"""

from collections.abc import Sequence
from functools import partial
from heapq import heappop, heappush
from typing import Any

from flint import fmpq_mat, nmod_mat, nmod_poly

from idealtheta.fields.field import Field
from idealtheta.fields.lifting import LARGE_MODULUS, UnluckyPrimeError, primes, with_lucky_prime
from idealtheta.fields.number_fields import QQ
from idealtheta.fields.prime_fields import PrimeField
from idealtheta.groebner.division import NormalForms
from idealtheta.groebner.monomials import Monomial, MonomialIndex, standard_monomials, times_variable
from idealtheta.groebner.orders import permuted
from idealtheta.groebner.ring import Polynomial, PolynomialRing


def has_fglm(field: Field) -> bool:
    """Whether `fglm` works over the field."""
    return field._fits_a_word if isinstance(field, PrimeField) else field == QQ


class _Coordinates:
    """Normal forms of monomials, as rows of coordinates in the standard monomials of a Gröbner basis."""

    def __init__(self, basis: Sequence[Polynomial]) -> None:
        self._ring = basis[0].ring
        self.prime = self._ring.field.p if isinstance(self._ring.field, PrimeField) else 0
        self._normal_forms = NormalForms(self._ring, basis)
        standard = standard_monomials([p.leading_monomial for p in basis], len(self._ring.names))
        self._places = {m: k for k, m in enumerate(standard)}
        self._multiples: dict[int, Any] = {}
        self._rows: dict[Monomial, Any] = {}
        self.dimension = len(standard)

    def _by_division(self, monomials: Sequence[Monomial]) -> Any:
        shape = len(monomials), self.dimension
        matrix: Any = nmod_mat(*shape, self.prime) if self.prime else fmpq_mat(*shape)
        for row, monomial in enumerate(monomials):
            for m, c in self._normal_forms.remainder(self._ring.from_dict({monomial: 1})).terms():
                matrix[row, self._places[m]] = int(c) if self.prime else c
        return matrix

    def row(self, monomial: Monomial) -> Any:
        """The normal form of a monomial: far from the staircase, that of a neighbour times a matrix."""
        if monomial not in self._rows:
            below = [i for i in range(len(monomial)) if times_variable(monomial, i, -1) in self._rows]
            is_at_border = any(times_variable(monomial, i, -1) in self._places for i in below)
            if is_at_border or not below:
                self._rows[monomial] = self._by_division([monomial])
            else:
                if (i := below[-1]) not in self._multiples:
                    self._multiples[i] = self._by_division([times_variable(m, i) for m in self._places])
                self._rows[monomial] = self._rows[times_variable(monomial, i, -1)] * self._multiples[i]
        return self._rows[monomial]

    def row_modulo(self, monomial: Monomial, prime: int) -> nmod_poly:
        """A multiple of the row modulo a prime, as the coefficients of a polynomial."""
        row = self.row(monomial)
        return nmod_poly((row if self.prime else row.numer_denom()[0]).entries(), prime)

    def in_terms_of(self, basis: Sequence[Monomial], monomials: Sequence[Monomial]) -> Any:
        """For each monomial, the row of its coordinates in another basis."""
        left, right = ([self.row(m).entries() for m in part] for part in (basis, monomials))
        if self.prime:
            return nmod_mat(left, self.prime).transpose().solve(nmod_mat(right, self.prime).transpose()).transpose()
        square: Any = fmpq_mat(left).transpose()  # the stub lacks the choice of an algorithm
        return square.solve(fmpq_mat(right).transpose(), algorithm="dixon").transpose()


def _staircase(quotient: _Coordinates, ring: PolynomialRing, prime: int) -> tuple[list[Monomial], list[Monomial]]:
    """The standard and the leading monomials of the new order, ascending, as the ranks modulo a prime suggest."""
    one = (0,) * len(ring.names)
    standard: list[Monomial] = []
    leading = MonomialIndex(len(one))
    echelon: dict[int, nmod_poly] = {}
    queue, seen = [(ring.sort_key(one), one)], {one}
    while queue:
        if leading.divisors(monomial := heappop(queue)[1]):
            continue
        vector = quotient.row_modulo(monomial, prime)
        while vector.degree() in echelon:
            vector -= echelon[vector.degree()] * vector.leading_coefficient()
        if not vector:
            leading.append(monomial)
            continue
        echelon[vector.degree()] = vector * (1 / vector.leading_coefficient())
        standard.append(monomial)
        for m in {times_variable(monomial, i) for i in range(len(one))} - seen:
            seen.add(m)
            heappush(queue, (ring.sort_key(m), m))
    return standard, leading.monomials


def _relations(quotient: _Coordinates, ring: PolynomialRing, prime: int) -> list[Polynomial]:
    """Each leading monomial that the prime proposes, written exactly in the standard ones."""
    standard, leading = _staircase(quotient, ring, prime)
    if len(standard) < quotient.dimension:
        raise UnluckyPrimeError
    tails = -quotient.in_terms_of(standard, leading)
    relations = [
        ring._from_terms({m: 1, **dict(zip(standard, tail, strict=True))})
        for m, tail in zip(leading, tails.tolist(), strict=True)
    ]
    if [p.leading_monomial for p in relations] != leading:
        raise UnluckyPrimeError
    return relations


def fglm(basis: Sequence[Polynomial], ring: PolynomialRing, below: int = LARGE_MODULUS) -> list[Polynomial]:
    """From a Gröbner basis of a proper ideal of dimension zero, the reduced basis in a ring with another order.

    A prime under `below` proposes the staircase, and the relations are solved for exactly, so they lie in the ideal.
    They are accepted if they have the proposed leading monomials and leave as many standard ones as the old basis.
    Over F_p the prime is p, and its proposal is right.
    """
    old = basis[0].ring
    quotient = _Coordinates(basis)
    # The new order, on the variables as the old ring lists them.
    new = old.with_order(permuted(ring.order, [ring.names.index(name) for name in old.names]))
    candidates = [quotient.prime] if quotient.prime else primes(below)
    return list(map(ring, with_lucky_prime(partial(_relations, quotient, new), candidates)))
