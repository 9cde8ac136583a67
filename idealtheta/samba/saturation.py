"""Saturation by the product of all variables, one variable at a time."""

from collections.abc import Sequence

from idealtheta.groebner import Ideal, Polynomial, PolynomialRing
from idealtheta.progress import Progress


def _without_monomial_factor(p: Polynomial) -> Polynomial:
    terms = p.terms()
    common = [min(column) for column in zip(*(monomial for monomial, _ in terms), strict=True)]
    return p.ring({tuple(e - k for e, k in zip(monomial, common, strict=True)): c for monomial, c in terms})


def saturated(ring: PolynomialRing, generators: Sequence[Polynomial]) -> Ideal:
    """I : (x_1⋯x_n)^∞ in a ring with the order degrevlex.

    For a homogeneous ideal, dividing a degrevlex basis by the last variable saturates by it (Bayer and Stillman).
    """
    extra = "h" * (1 + max(map(len, ring.names)))
    names = [*ring.names, extra]
    graded = PolynomialRing(names, ring.field)
    basis = [graded({(*m, p.degree - sum(m)): c for m, c in p.terms()}) for p in generators]
    with Progress("saturation") as progress:
        for last in [extra, *reversed(ring.names)]:
            progress.update(f"by {last}, {len(basis)} generators")
            graded = PolynomialRing([*(name for name in names if name != last), last], ring.field)
            basis = [_without_monomial_factor(p) for p in Ideal(graded, basis).groebner_basis()]
    return Ideal(ring, [p.substitute({extra: 1}, ring) for p in basis])
