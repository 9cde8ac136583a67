"""Relations of low degree among functions that are not homogeneous, from normal forms in their homogeneous pieces."""

from collections.abc import Sequence
from math import prod

from idealtheta.curves.findings import Elements, Findings
from idealtheta.curves.graded import homogeneous_basis, polynomial_of
from idealtheta.curves.presentation import HomogeneousPresentation
from idealtheta.groebner import Ideal, Polynomial
from idealtheta.groebner.monomials import MonomialIndex
from idealtheta.linalg import sparse
from idealtheta.modular.curve import Exponents
from idealtheta.progress import Progress
from idealtheta.samba.coefficients import coefficients_of


class MixedSearch:
    """The `basis` holds the elements up to `degree` of the reduced degrevlex basis (Buchberger and Möller)."""

    def __init__(
        self,
        presentation: HomogeneousPresentation,
        names: Sequence[str],
        progress: Progress,
        findings: Findings | None = None,
    ) -> None:
        self._presentation, self._names, self._progress = presentation, names, progress
        self._findings = findings or Findings()
        self._ring = presentation.ring(presentation.homogeneous)
        self._known, self._known_degree = Elements([], False), 0
        self._leading = MonomialIndex(len(names))
        self._standard = self._layer = [(0,) * len(names)]
        self.basis: list[Polynomial] = []
        self.degree = 0

    @property
    def searched(self) -> int:
        """The number of standard monomials so far."""
        return len(self._standard)

    def _cleared(self, names: Sequence[str], monomials: Sequence[Exponents]) -> list[Polynomial]:
        """Monomials in some of the functions, times one common denominator."""
        ring = self._ring
        fractions = [self._presentation.fraction(name, ring) for name in names]
        numerators = [
            prod((above**e for (above, _), e in zip(fractions, monomial, strict=True) if e), start=ring(1))
            for monomial in monomials
        ]
        for factor in {factor for _, below in fractions for factor in below}:
            orders = [
                sum(below.get(factor, 0) * e for (_, below), e in zip(fractions, monomial, strict=True))
                for monomial in monomials
            ]
            numerators = [p * factor ** (max(orders) - k) for p, k in zip(numerators, orders, strict=True)]
        return numerators

    def _normal_forms(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Modulo the relations among the pieces, of which only those up to the degree of the polynomials count."""
        degree = max(p.degree for p in polynomials)
        if degree > self._known_degree and not self._known.complete:
            self._known = homogeneous_basis(self._presentation.homogeneous, degree)
            self._known_degree = degree
        known = self._known.polynomials
        ring = self._presentation.ring(self._ring.names, coefficients_of(known))
        return list(map(Ideal.from_groebner_basis(ring, known).normal_form, polynomials))

    def _dependences(self, names: Sequence[str], monomials: Sequence[Exponents]) -> list[sparse.Vector]:
        """For each monomial that depends on earlier ones, the relation to those of them that are independent."""
        places: dict[Exponents, int] = {}
        images = self._normal_forms(self._cleared(names, monomials))
        return sparse.kernel([{places.setdefault(m, len(places)): c for m, c in p.terms()} for p in images])

    def next_degree(self) -> None:
        """Find the elements of the next degree."""
        layer = self._leading.next_layer(self._layer)
        monomials = self._standard + layer
        self._progress.update(f"degree {self.degree + 1}, {len(self.basis)} elements")
        for dependence in self._dependences(self._names, monomials):
            self._leading.append(monomials[max(dependence)])
            self.basis.append(polynomial_of(self._names, {monomials[i]: c for i, c in dependence.items() if c}))
            self._findings.add(self.basis[-1])
        self._layer = [monomial for monomial in layer if not self._leading.divisors(monomial)]
        self._standard = self._standard + self._layer
        self.degree += 1
        self._findings.reach(self.degree)

    @property
    def is_finished(self) -> bool:
        """Whether no monomial of this degree is standard, so that the basis is complete."""
        return not self._layer

    def polynomial_for(self, name: str) -> Polynomial | None:
        """Another function of the presentation as a polynomial of at most this degree, if it is one."""
        monomials = [*((*monomial, 0) for monomial in self._standard), (*self._standard[0], 1)]
        for dependence in self._dependences([*self._names, name], monomials):
            terms = {self._standard[i]: -c for i, c in dependence.items() if c and i < self.searched}
            return polynomial_of(self._names, terms)
        return None
