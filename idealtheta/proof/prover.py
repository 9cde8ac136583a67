"""The choice of a method for a polynomial in the atoms."""

from typing import Literal, TypeAlias, get_args

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.errors import UnsupportedError
from idealtheta.eta.division import LongDivisionError
from idealtheta.families.products import canonical_products
from idealtheta.families.weierstrass import Wp, without_weierstrass
from idealtheta.modular.eta_quotients import EtaPart, split_eta, split_eta_coordinates
from idealtheta.modular.valence import Part, split
from idealtheta.proof.division import Division
from idealtheta.proof.lemmas import Combined, Lemma, NotZeroError
from idealtheta.proof.methods.level_ideal import (
    HIGHEST_COMPUTED_LEVEL,
    HIGHEST_DEFAULT_LEVEL,
    has_short_remainder,
    in_level_ideal,
    level_division,
)
from idealtheta.proof.methods.rewriting import Rewritten
from idealtheta.proof.methods.theta_ideal import in_theta_ideal
from idealtheta.proof.methods.valence import by_valence, monomial_division
from idealtheta.proof.methods.zeros import by_zeros

Source: TypeAlias = Literal["auto", "ideal", "level", "monomials"]
"""What may decide a modular part: a ring where one is at hand, else the valence bound ("auto"); any ring ("ideal");
the level's ideal alone ("level"); or the valence bound alone ("monomials")."""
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
            return in_theta_ideal(p, setting)
        if any(isinstance(a, Wp) for a in atoms):
            return Rewritten(p, "weierstrass", self.lemma(without_weierstrass(p)))
        if variables := p.variables():
            return by_zeros(p, variables, self.lemma)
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
        """A proof that one part is zero, or None if it is not. Each ring has its turn, and the valence bound is last."""
        if isinstance(part, Part) and (pieces := self._for_level_ideals(part)):
            summands = [(factor, lemma) for factor, piece in pieces if (lemma := self._modular(piece))]
            return Combined(part.polynomial, summands) if len(summands) == len(pieces) else None
        if isinstance(part, EtaPart) and self._uses_level_ideal(part):
            try:
                return in_level_ideal(part, patient=self._source != "auto")
            except LongDivisionError:
                if self._source != "auto":
                    raise
        if self._source == "level":
            raise UnsupportedError("the level ideals hold combinations of eta quotients only")
        if self._source == "ideal" or (self._source == "auto" and isinstance(part, Part)):
            from idealtheta.proof.methods.module_basis import Problem

            problem = Problem(part.general() if isinstance(part, EtaPart) else part)
            if self._source == "ideal" or problem.is_cheap():
                return problem.lemma()
        return by_valence(part, self.lemma)

    def _for_level_ideals(self, part: Part) -> list[tuple[Combination, EtaPart]]:
        """The rational pieces of a part that holds eta quotients alone, if the level ideals are to take them all."""
        pieces = split_eta_coordinates(part.polynomial) or []
        return pieces if all(self._uses_level_ideal(piece) for _, piece in pieces) else []

    def _uses_level_ideal(self, part: EtaPart) -> bool:
        if self._source == "auto":
            return part.level <= HIGHEST_DEFAULT_LEVEL
        return self._source == "level" or (self._source == "ideal" and part.level <= HIGHEST_COMPUTED_LEVEL)

    def _shows_level_remainder(self, part: EtaPart) -> bool:
        return self._source == "level" or (self._source != "monomials" and has_short_remainder(part))

    def division(self, p: Combination) -> Division:
        """A function of τ with its products in canonical form, divided part by part."""

        def divided(part: Part | EtaPart) -> Division:
            if isinstance(part, EtaPart) and self._shows_level_remainder(part):
                return level_division(part)
            return monomial_division(part)

        parts = split_eta(p) or split(p)
        return Division.sum([(Combination({factor: 1}), divided(part)) for factor, part in parts])
