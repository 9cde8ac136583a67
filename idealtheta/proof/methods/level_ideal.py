"""Division by the Gröbner basis of a level, for rational combinations of eta quotients."""

from __future__ import annotations

import os
from fractions import Fraction
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import ONE, Combination
from idealtheta.errors import UnsupportedError
from idealtheta.eta import storage
from idealtheta.families.table import atom
from idealtheta.modular.eta_quotients import EtaPart, split_eta
from idealtheta.modular.newman import divisors
from idealtheta.proof.division import Division
from idealtheta.proof.lemmas import Combined, Lemma
from idealtheta.proof.methods.valence import ByValence
from idealtheta.series.qseries import Exponent

if TYPE_CHECKING:
    from idealtheta.groebner import Ideal, Polynomial

HIGHEST_COMPUTED_LEVEL = 50
"""Up to here a basis that is not stored is computed, where only a ring may decide."""

# Past these, division by a whole basis costs far more than the relations on a few monomials do.
_HIGHEST_LEVEL = 18
_HIGHEST_DEGREE = 60


def is_at_hand(part: EtaPart) -> bool:
    """Whether the part's level has relations and ships with the package, and the part is small enough to divide."""
    return part.level in _shipped_levels() and sum(part.rows[0][0]) <= _HIGHEST_DEGREE


@cache
def _shipped_levels() -> set[int]:
    names = set(os.listdir(storage.SHIPPED))
    return {n for n in range(_HIGHEST_LEVEL + 1) if storage.basis_path("", n) in names}


@lru_cache(maxsize=64)
def _level_ideal(level: int) -> Ideal:
    from idealtheta.eta import level_ideal

    return level_ideal(level)


@lru_cache(maxsize=256)
def _variables(level: int, scale: Exponent) -> list[Atom]:
    return [atom("eta", scale=Fraction(delta) / scale) for delta in divisors(level)]


def _in_atoms(p: Polynomial, variables: list[Atom]) -> Combination:
    return Combination({frozenset(pair for pair in zip(variables, r, strict=True) if pair[1]): c for r, c in p.terms()})


@lru_cache(maxsize=4096)
def _generator(level: int, scale: Exponent, place: int) -> Combination:
    return _in_atoms(_level_ideal(level).groebner_basis()[place], _variables(level, scale))


def level_division(part: EtaPart) -> Division:
    """Division by the reduced Gröbner basis of the level, which is computed if it is not stored."""
    ideal, variables = _level_ideal(part.level), _variables(part.level, part.scale)
    rows = ((dict(zip(part.deltas, r, strict=True)), c) for r, c in part.rows)
    p = ideal.ring.from_dict({tuple(r.get(delta, 0) for delta in divisors(part.level)): c for r, c in rows})
    cofactors, remainder = ideal.divide(p)
    multiples = [
        (_in_atoms(cofactor, variables), _generator(part.level, part.scale, place))
        for place, cofactor in enumerate(cofactors)
        if cofactor
    ]
    return Division(multiples, _in_atoms(remainder, variables))


@lru_cache(maxsize=4096)
def _certified(generator: Combination) -> Lemma:
    """A stored generator is not trusted: it must pass the valence check before a proof may use it."""
    parts = split_eta(generator) or []
    if not parts or not all(part.vanishes_to_its_bound() for _, part in parts):
        raise UnsupportedError("a stored level ideal holds a false relation; remove it from the cache folder")
    if [factor for factor, _ in parts] == [ONE]:
        return ByValence(parts[0][1])
    return Combined(generator, [(Combination({factor: 1}), ByValence(part)) for factor, part in parts])


def in_level_ideal(part: EtaPart) -> Combined | None:
    """A proof that the part lies in its level's ideal, or None if its normal form there is not zero."""
    multiples, remainder = level_division(part)
    if remainder:
        return None
    return Combined(part.polynomial, [(cofactor, _certified(g)) for cofactor, g in multiples], part.level)
