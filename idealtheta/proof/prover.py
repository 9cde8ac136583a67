"""The choice of a ring for a polynomial in the atoms, and the reduction there."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypeAlias

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.errors import UnsupportedError
from idealtheta.families.products import canonical_products
from idealtheta.families.thetas import Point, lowered, without_weierstrass
from idealtheta.modular.eta_quotients import EtaPart, split_eta
from idealtheta.modular.transformation import depth_lowered
from idealtheta.modular.valence import Part, grouped, split
from idealtheta.progress import Progress
from idealtheta.proof import generators
from idealtheta.proof.lemmas import ByValence, ByZeros, Combined, InThetaIdeal, Lemma, NotZeroError, Rewritten

if TYPE_CHECKING:
    from idealtheta.theta.classes import Setting

Source: TypeAlias = Literal["auto", "level", "monomials"]
"""Where the generators for eta identities come from: the level's whole ideal, or its part on the identity's monomials."""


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
            return self._from_parts(p, parts)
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
        if self._theta_ring and (setting := setting_of(atoms)):
            return _in_theta_ring(p, setting)
        if any(a.kind == "wp" for a in atoms):
            return Rewritten(p, "weierstrass", self.lemma(without_weierstrass(p)))
        if variables := p.variables():
            return self._by_periods(p, variables)
        if (canonical := canonical_products(p)) != p:
            return Rewritten(p, "products", self.lemma(canonical))
        return self._from_parts(p, list(split(p)))

    def _from_parts(
        self, p: Combination, parts: list[tuple[Monomial, Part]] | list[tuple[Monomial, EtaPart]]
    ) -> Combined:
        summands = []
        for factor, part in parts:
            lemma = self._modular(part)
            if lemma is None:
                raise NotZeroError(lambda: self.division(p).remainder)
            summands.append((Combination({factor: 1}), lemma))
        return Combined(p, summands)

    def _modular(self, part: Part | EtaPart) -> Lemma | None:
        if isinstance(part, EtaPart):
            if self._uses_level_ideal(part):
                return generators.in_level_ideal(part)
            return ByValence(part) if part.vanishes_to_its_bound() else None
        if self._source == "level":
            raise UnsupportedError("the level ideals hold rational combinations of eta quotients only")
        if not part.vanishes_to_its_bound():
            return None
        try:
            return ByValence(part, self.lemma(depth_lowered(part.polynomial)))
        except NotZeroError:
            return None

    def _uses_level_ideal(self, part: EtaPart) -> bool:
        return self._source == "level" or (self._source == "auto" and generators.is_at_hand(part))

    def division(self, p: Combination) -> generators.Division:
        """A function of τ with its products in canonical form, divided part by part."""

        def divided(part: Part | EtaPart) -> generators.Division:
            if isinstance(part, EtaPart) and self._uses_level_ideal(part):
                return generators.level_division(part)
            return generators.monomial_division(part)

        parts = split_eta(p) or split(p)
        return generators.Division.sum([(Combination({factor: 1}), divided(part)) for factor, part in parts])

    def _by_periods(self, p: Combination, variables: list[str]) -> Lemma:
        from idealtheta.theta.periods import cheapest_zeros, lattice_of, taylor_coefficients

        lattices = [lattice_of(p, variable) for variable in variables]
        for lattice in lattices:
            if len(classes := grouped(p, lattice.multiplier)) > 1:
                return Combined(p, [self._summand(one) for one in classes])
        term = next(iter(p.terms))
        lattice = min(lattices, key=lambda candidate: candidate.zeros(term))
        variable, zeros = lattice.variable, int(lattice.zeros(term))
        points: list[tuple[Point, list[Lemma | None]]] = []
        try:
            lowered_lemma = self.lemma(lowered(p, variable))
            with Progress(f"zeros in {variable}") as progress:
                for point, multiplicity in cheapest_zeros(p, lattice, zeros + 1).items():
                    progress.update(f"{sum(len(steps) for _, steps in points)} of {zeros + 1}")
                    points.append((point, list(map(self.lemma, taylor_coefficients(p, variable, point, multiplicity)))))
        except NotZeroError as error:
            raise NotZeroError(error.normal_form, f"a consequence that counting zeros in {variable} leads to") from None
        return ByZeros(p, lattice, zeros, lowered_lemma, points)

    def _summand(self, p: Combination) -> tuple[Combination, Lemma]:
        """(cofactor, lemma) with p = cofactor·(the lemma's polynomial)."""
        try:
            lemma = self.lemma(p)
        except NotZeroError as error:
            raise NotZeroError(error.normal_form, error.where or "the terms of one quasi-periodicity") from None
        assert lemma is not None
        (common, cleared), (other, proved) = p.cleared(), lemma.polynomial.cleared()
        monomial = next(iter(cleared.terms))
        ratio = Combination({common: cleared.terms[monomial]}) * Combination({other: proved.terms[monomial]}) ** -1
        return ratio, lemma


def _in_theta_ring(p: Combination, setting: Setting) -> InThetaIdeal:
    if remainders := setting.remainders(p):
        raise NotZeroError(lambda: Combination.sum(setting.in_atoms(r, grade) for grade, r in remainders.items()))
    return InThetaIdeal(p, setting)
