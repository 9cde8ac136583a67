"""The choice of a method for a polynomial in the atoms."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, get_args

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.families.products import canonical_products, free_products
from idealtheta.families.weierstrass import Wp, without_weierstrass
from idealtheta.modular.eta_quotients import split_eta
from idealtheta.proof.lemmas import Lemma, NotZeroError
from idealtheta.proof.methods import Source
from idealtheta.proof.methods.theta_ideal import in_theta_ideal

if TYPE_CHECKING:
    from idealtheta.proof.division import PartDivision
    from idealtheta.proof.methods.roots import RootProver
    from idealtheta.proof.parts import PartProver

SOURCES: tuple[Source, ...] = get_args(Source)


class Prover:
    """Proves that polynomials in the atoms are zero, and remembers its lemmas."""

    def __init__(self, source: Source = "auto", *, theta_ring: bool = True) -> None:
        self._source = source
        self._theta_ring = theta_ring
        self._proved: dict[frozenset[Monomial], list[Lemma]] = {}

    def lemma(self, p: Combination) -> Lemma | None:
        """A proof that p is zero, None if it is zero as written; otherwise raises `NotZeroError`."""
        if not p:
            return None
        if (parts := split_eta(p)) is not None:
            return self._parts.lemma(p, parts)
        common, cleared = p.cleared()
        similar = self._proved.setdefault(frozenset(cleared.terms), [])
        for known in similar:
            if known.polynomial.is_multiple_of(cleared):
                return known
        try:
            similar.append(self._new_lemma(cleared))
        except NotZeroError as error:
            inner = error.normal_form
            raise NotZeroError(inner if error.where else lambda: inner().scaled(1, common), error.where) from None
        return similar[-1]

    def _new_lemma(self, p: Combination) -> Lemma:
        from idealtheta.theta.classes import setting_of

        atoms = p.atoms()
        if any(a.kind == "root" for a in atoms):
            return self.roots.lemma(p)
        free = free_products(p)
        if free == p and self._theta_ring and (setting := setting_of(atoms)):
            return in_theta_ideal(p, setting)
        from idealtheta.modular.valence import split
        from idealtheta.proof.methods.rewriting import Rewritten
        from idealtheta.proof.methods.zeros import by_zeros

        if free != p:
            return Rewritten(p, "free products", self.lemma(free))
        if any(isinstance(a, Wp) for a in atoms):
            return Rewritten(p, "weierstrass", self.lemma(without_weierstrass(p)))
        if variables := p.variables():
            return by_zeros(p, variables, self.lemma)
        if (canonical := canonical_products(p)) != p:
            return Rewritten(p, "products", self.lemma(canonical))
        return self._parts.lemma(p, list(split(p)))

    @cached_property
    def roots(self) -> RootProver:
        """The prover of polynomials with roots, which remembers the radicands that are products."""
        from idealtheta.proof.methods.roots import RootProver

        return RootProver(self.lemma)

    @property
    def _parts(self) -> PartProver:
        from idealtheta.proof.parts import PartProver  # an identity of the theta ring does not wait for the other rings

        return PartProver(self._source, self.lemma)

    def division(self, p: Combination) -> PartDivision:
        """A function of τ with its products in canonical form, divided part by part."""
        return self._parts.division(p)
