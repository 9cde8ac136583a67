"""Saturation by the product of all variables."""

from collections.abc import Sequence

from idealtheta.fields.lifting import primes
from idealtheta.fields.number_fields import QQ
from idealtheta.groebner.f4 import Run
from idealtheta.groebner.grading import Grading
from idealtheta.groebner.ideal import Ideal
from idealtheta.groebner.macaulay import packed
from idealtheta.groebner.ring import Polynomial, PolynomialRing
from idealtheta.progress import Progress


def _without_monomial_factor(p: Polynomial) -> Polynomial:
    terms = p.terms()
    common = [min(column) for column in zip(*(monomial for monomial, _ in terms), strict=True)]
    return p.ring({tuple(e - k for e, k in zip(monomial, common, strict=True)): c for monomial, c in terms})


class _DividingRun(Run):
    """F4 that takes in, with each element that it finds, its quotient by any monomial factor."""

    def enlarged(self, progress: Progress) -> list[Polynomial]:
        """Elements of the saturation. They usually generate most of it, and its low degrees keep later bases small."""
        prime, elements = next(primes()), self._reducers.elements
        while self.has_work():
            known = len(elements)
            self.step(prime, progress)
            for element in elements[known:]:
                monomials = list(map(self._packing.unpack, element.monomials))
                if any(map(min, zip(*monomials, strict=True))):
                    p = _without_monomial_factor(self._ring(dict(zip(monomials, element.coefficients, strict=True))))
                    self.waiting.append((p.degree, packed(p)))
        return self.basis()


def saturated(ring: PolynomialRing, generators: Sequence[Polynomial]) -> Ideal:
    """I : (x_1⋯x_n)^∞ in a ring with the order degrevlex.

    For a homogeneous ideal, dividing a degrevlex basis by the last variable saturates by it (Bayer and Stillman).
    """
    extra = "h" * (1 + max(map(len, ring.names)))
    names = [*ring.names, extra]
    with Progress("saturation") as progress:
        if ring.field == QQ:
            generators = [*_DividingRun(generators, [], Grading(generators)).enlarged(progress), *generators]
        graded = PolynomialRing(names, ring.field)
        basis = [graded({(*m, d - sum(m)): c for m, c in p.terms()}) for p in generators for d in [p.degree]]
        for place, last in reversed(list(enumerate(ring.names))):
            if any(monomial[place] for p in generators for monomial, _ in p.terms()):
                progress.update(f"by {last}, {len(basis)} generators")
                graded = PolynomialRing([*(name for name in names if name != last), last], ring.field)
                basis = [_without_monomial_factor(p) for p in Ideal(graded, basis).groebner_basis()]
    affine = PolynomialRing([name for name in graded.names if name != extra], ring.field)
    place = graded.names.index(extra)
    return Ideal(ring, [affine({(*m[:place], *m[place + 1 :]): c for m, c in p.terms()}) for p in basis])
