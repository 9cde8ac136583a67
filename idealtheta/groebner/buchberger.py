"""Buchberger's algorithm over any field, with the Gebauer–Möller criteria and the sugar strategy."""

from collections.abc import Iterable, Sequence
from operator import sub

from idealtheta.groebner.monomials import Monomial, lcm
from idealtheta.groebner.pairs import CriticalPairs
from idealtheta.groebner.polynomial import Divisors, Polynomial
from idealtheta.progress import Progress


def s_polynomial(f: Polynomial, g: Polynomial) -> Polynomial:
    """The combination of f and g in which the leading terms cancel."""
    multiple = lcm(f.leading_monomial, g.leading_monomial)
    return _raised(f, multiple) - _raised(g, multiple)


def _raised(f: Polynomial, monomial: Monomial) -> Polynomial:
    return f * f.ring._from_terms({tuple(map(sub, monomial, f.leading_monomial)): 1 / f.leading_coefficient})


def buchberger(generators: Sequence[Polynomial]) -> list[Polynomial]:
    """The reduced Gröbner basis of the ideal of some non-zero polynomials of one ring."""
    if not generators:
        return []
    ring = generators[0].ring
    basis, pairs = Divisors(ring), CriticalPairs(len(ring.names))

    def include(p: Polynomial, sugar: int) -> None:
        if remainder := basis.remainder(p).monic():
            basis.append(remainder)
            pairs.add(remainder.leading_monomial, max(sugar, remainder.degree))
            basis.in_use = pairs.minimal

    for p in sorted(generators, key=lambda p: ring.sort_key(p.leading_monomial)):
        include(p, p.degree)
    with Progress("Gröbner basis") as progress:
        while pairs.pending:
            pair = min(pairs.pending, key=lambda pair: (pair.sugar, ring.sort_key(pair.lcm)))
            pairs.pending.remove(pair)
            include(s_polynomial(basis.polynomials[pair.first], basis.polynomials[pair.second]), pair.sugar)
            progress.update(f"{pairs.minimal.bit_count()} elements, {len(pairs.pending)} pairs left")
    return reduced_basis(basis.polynomials)


def reduced_basis(basis: Sequence[Polynomial]) -> list[Polynomial]:
    """The reduced basis of the ideal of a Gröbner basis: monic, by ascending leading monomial."""
    if not basis:
        return []
    ring = basis[0].ring
    kept = Divisors(ring)
    for p in sorted(basis, key=lambda p: ring.sort_key(p.leading_monomial)):
        if not kept.index.divisors(p.leading_monomial):
            kept.append(kept.remainder(p).monic())
    return kept.polynomials


def is_groebner(polynomials: Iterable[Polynomial]) -> bool:
    """Whether the polynomials are a Gröbner basis of their ideal, in the ring of the first: Buchberger's criterion."""
    listed = [p for p in polynomials if p]
    if not listed:
        return True
    ring = listed[0].ring
    basis = Divisors(ring, sorted(map(ring, listed), key=lambda p: ring.sort_key(p.leading_monomial)))
    pairs = CriticalPairs(len(ring.names))
    for p in basis.polynomials:
        pairs.add(p.leading_monomial)
    return not any(
        basis.remainder(s_polynomial(basis.polynomials[pair.first], basis.polynomials[pair.second]))
        for pair in pairs.pending
    )
