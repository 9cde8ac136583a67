"""The choice of a ring for each modular part of a function of τ."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.errors import UnsupportedError
from idealtheta.eta.division import LongDivisionError
from idealtheta.modular.eta_quotients import EtaPart, split_eta, split_eta_coordinates
from idealtheta.proof.division import PartDivision
from idealtheta.proof.lemmas import Combined, Lemma, NotZeroError
from idealtheta.proof.methods import Source
from idealtheta.proof.methods.level_ideal import (
    HIGHEST_COMPUTED_LEVEL,
    HIGHEST_DEFAULT_LEVEL,
    has_short_remainder,
    in_level_ideal,
    level_division,
)
from idealtheta.proof.methods.valence import by_valence, monomial_division

if TYPE_CHECKING:  # eta quotients alone need no other groups, and do not wait for them
    from idealtheta.modular.valence import Part


class PartProver:
    """Proves that modular parts are zero. `prove` takes the other polynomials that a method may need."""

    def __init__(self, source: Source, prove: Callable[[Combination], Lemma | None]) -> None:
        self._source = source
        self._prove = prove

    def lemma(self, p: Combination, parts: list[tuple[Monomial, Part]] | list[tuple[Monomial, EtaPart]]) -> Combined:
        """A proof that p, which is the sum of these parts with their factors, is zero; otherwise raises `NotZeroError`."""
        summands = []
        for factor, part in parts:
            lemma = self._part_lemma(part)
            if lemma is None:
                raise NotZeroError(lambda: self.division(p).remainder)
            summands.append((Combination({factor: 1}), lemma))
        return Combined(p, summands)

    def _part_lemma(self, part: Part | EtaPart) -> Lemma | None:
        """A proof that one part is zero, or None if it is not. Each ring has its turn, and the valence bound is last."""
        if not isinstance(part, EtaPart) and (pieces := self._for_level_ideals(part)):
            summands = [(factor, lemma) for factor, piece in pieces if (lemma := self._part_lemma(piece))]
            return Combined(part.polynomial, summands) if len(summands) == len(pieces) else None
        if isinstance(part, EtaPart) and self._uses_level_ideal(part):
            try:
                return in_level_ideal(part, patient=self._source != "auto")
            except LongDivisionError:
                if self._source != "auto":
                    raise
        if self._source == "level":
            raise UnsupportedError("the level ideals hold combinations of eta quotients only")
        if self._source == "ideal" or (self._source == "auto" and not isinstance(part, EtaPart)):
            from idealtheta.modular.valence import general
            from idealtheta.proof.methods.module_basis import Problem

            problem = Problem(general(part))
            if self._source == "ideal" or problem.is_cheap():
                return problem.lemma()
        return by_valence(part, self._prove)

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

    def division(self, p: Combination) -> PartDivision:
        """A function of τ with its products in canonical form, divided part by part."""
        from idealtheta.modular.valence import split

        def divided(part: Part | EtaPart) -> PartDivision:
            if isinstance(part, EtaPart) and self._shows_level_remainder(part):
                return level_division(part)
            return monomial_division(part)

        parts = split_eta(p) or split(p)
        return PartDivision.sum([(Combination({factor: 1}), divided(part)) for factor, part in parts])
