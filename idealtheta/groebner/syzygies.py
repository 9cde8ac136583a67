"""The relations Σ aᵢ·fᵢ = 0 among polynomials, with polynomial coefficients.

A vector (a₀, …, aₘ) is written as the polynomial a₀e₀ + … + aₘeₘ. Buchberger's algorithm then works on submodules, if
it leaves out the pairs whose leading terms stand in different places.
"""

from collections.abc import Sequence

from idealtheta.fields.number_fields import QQ
from idealtheta.groebner.buchberger import Completion
from idealtheta.groebner.orders import weighted
from idealtheta.groebner.pairs import CriticalPair
from idealtheta.groebner.ring import Polynomial, PolynomialRing


class _Schreyer(Completion):
    """Completes the vectors fᵢ·e₀ + eᵢ in their first place, and sets aside each remainder that is zero there.

    By Schreyer's theorem those generate the syzygies (Eisenbud, "Commutative algebra with a view toward algebraic
    geometry", theorem 15.10). All leading monomials share e₀, so no pair is dropped as coprime.
    """

    def _is_wanted(self, remainder: Polynomial) -> bool:
        return bool(remainder.leading_monomial[0])


class _Submodule(Completion):
    """A growing submodule with homogeneous generators. Its basis is completed only as far as a question needs."""

    def __init__(self, ring: PolynomialRing, rank: int) -> None:
        super().__init__(ring, [])
        self._rank = rank

    def _is_in_one_place(self, pair: CriticalPair) -> bool:
        return sum(pair.lcm[: self._rank]) == 1

    def add(self, vector: Polynomial) -> bool:
        """Take in a vector; whether it was outside."""
        while (pairs := self._pairs.lowest()) and pairs[0].sugar <= vector.degree:
            pairs[:] = filter(self._is_in_one_place, pairs)
            if pairs:
                self._reduce_next_pair()
        return bool(self._include(vector, vector.degree, None, []))


def syzygies(polynomials: Sequence[Polynomial], ring: PolynomialRing) -> list[tuple[Polynomial, ...]]:
    """Generators of the module of syzygies; for homogeneous polynomials, as few as possible.

    They are found for the homogenized polynomials. That loses nothing, since each syzygy homogenizes too.
    """
    rank = len(polynomials) + 1
    *unit_names, h = ring._fresh_names(rank + 1)
    names = [*unit_names, *ring.names, h]
    module = PolynomialRing(names, ring.field, weighted([1] + [0] * (len(names) - 1)))
    first, *units = module.gens[:rank]
    vectors = [module._homogenized(module(f) * first + unit) for f, unit in zip(polynomials, units, strict=True)]
    found = [p for p in _Schreyer(module, vectors).steps() if p and not p.leading_monomial[0]]
    span = _Submodule(module, rank)
    needed = [p for p in sorted(found, key=lambda p: (p.degree, len(p))) if span.add(p)]
    scaled = [p.primitive() if ring.field == QQ else p.monic() for p in needed]
    return [
        tuple(ring._from_terms({m[rank:-1]: c for m, c in p.terms() if m[place]}) for place in range(1, rank))
        for p in scaled
    ]
