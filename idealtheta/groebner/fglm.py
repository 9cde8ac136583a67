"""Change of order for an ideal of dimension zero over Q, by linear algebra in the quotient ring.

Faugère, Gianni, Lazard and Mora, "Efficient computation of zero-dimensional Gröbner bases by change of ordering".
"""

from collections.abc import Sequence
from heapq import heappop, heappush

from flint import fmpq_mat, nmod_poly

from idealtheta.fields.lifting import primes
from idealtheta.groebner.monomials import Monomial, MonomialIndex
from idealtheta.groebner.normal_forms import NormalForms
from idealtheta.groebner.orders import permuted
from idealtheta.groebner.ring import Polynomial, PolynomialRing


def _times(monomial: Monomial, i: int, exponent: int = 1) -> Monomial:
    return (*monomial[:i], monomial[i] + exponent, *monomial[i + 1 :])


class _QuotientRing:
    """Normal forms of monomials, as rows of coordinates in the standard monomials of a Gröbner basis."""

    def __init__(self, basis: Sequence[Polynomial]) -> None:
        self._ring = basis[0].ring
        self._normal_forms = NormalForms(self._ring, basis)
        size = len(self._ring.names)
        leading = MonomialIndex(size, [p.leading_monomial for p in basis])
        standard = [(0,) * size]
        for i in range(size):
            for m in standard:  # grows as it is read
                if not leading.divisors(_times(m, i)):
                    standard.append(_times(m, i))
        self._places = {m: k for k, m in enumerate(standard)}
        self._multiples: dict[int, fmpq_mat] = {}
        self._rows: dict[Monomial, fmpq_mat] = {}
        self.dimension = len(standard)

    def _by_division(self, monomials: Sequence[Monomial]) -> fmpq_mat:
        matrix = fmpq_mat(len(monomials), self.dimension)
        for row, monomial in enumerate(monomials):
            for m, c in self._normal_forms.remainder(self._ring.from_dict({monomial: 1})).terms():
                matrix[row, self._places[m]] = c
        return matrix

    def row(self, monomial: Monomial) -> fmpq_mat:
        """The normal form of a monomial: far from the staircase, that of a neighbour times a matrix."""
        if monomial not in self._rows:
            below = [i for i in range(len(monomial)) if _times(monomial, i, -1) in self._rows]
            if not below or any(_times(monomial, i, -1) in self._places for i in below):
                self._rows[monomial] = self._by_division([monomial])
            else:
                if (i := below[-1]) not in self._multiples:
                    self._multiples[i] = self._by_division([_times(m, i) for m in self._places])
                self._rows[monomial] = self._rows[_times(monomial, i, -1)] * self._multiples[i]
        return self._rows[monomial]


def _staircase(quotient: _QuotientRing, ring: PolynomialRing, prime: int) -> tuple[list[Monomial], list[Monomial]]:
    """The standard and the leading monomials of the new order, ascending, as the ranks modulo a prime suggest."""
    one = (0,) * len(ring.names)
    standard: list[Monomial] = []
    leading = MonomialIndex(len(one))
    echelon: dict[int, nmod_poly] = {}
    queue, seen = [(ring.sort_key(one), one)], {one}
    while queue:
        if leading.divisors(monomial := heappop(queue)[1]):
            continue
        vector = nmod_poly(quotient.row(monomial).numer_denom()[0].entries(), prime)
        while vector.degree() in echelon:
            vector -= echelon[vector.degree()] * vector.leading_coefficient()
        if not vector:
            leading.append(monomial)
            continue
        echelon[vector.degree()] = vector * (1 / vector.leading_coefficient())
        standard.append(monomial)
        for m in {_times(monomial, i) for i in range(len(one))} - seen:
            seen.add(m)
            heappush(queue, (ring.sort_key(m), m))
    return standard, leading.monomials


def fglm(basis: Sequence[Polynomial], ring: PolynomialRing, below: int = 2**62) -> list[Polynomial]:
    """From a Gröbner basis of a proper ideal of dimension zero, the reduced basis in a ring with another order.

    A prime under `below` proposes the staircase, and the relations are solved for exactly, so they lie in the ideal.
    They are accepted if they have the proposed leading monomials and leave as many standard ones as the old basis.
    """
    old = basis[0].ring
    quotient = _QuotientRing(basis)
    # The new order, on the variables as the old ring lists them.
    new = old.with_order(permuted(ring.order, [ring.names.index(name) for name in old.names]))
    for prime in primes(below):
        standard, leading = _staircase(quotient, new, prime)
        if len(standard) < quotient.dimension:
            continue
        left, right = (fmpq_mat([quotient.row(m).entries() for m in part]).transpose() for part in (standard, leading))
        tails = -left.solve(right, algorithm="dixon").transpose()  # type: ignore[call-arg]  # the stub lacks it
        relations = [
            new._from_terms({m: 1, **dict(zip(standard, tail, strict=True))})
            for m, tail in zip(leading, tails.tolist(), strict=True)
        ]
        if [p.leading_monomial for p in relations] == leading:
            return [ring(p) for p in relations]
    raise AssertionError("only finitely many primes are unlucky")
