"""Linear algebra in one multiplier class. These are the engine's tasks: they take and give plain integers."""

from collections.abc import Sequence
from math import gcd

from flint import fmpz_mat, nmod_mat

from idealtheta.eta.curve import eta_curve
from idealtheta.eta.expansions import expansions
from idealtheta.eta.staircase import degree_of
from idealtheta.linalg.pivots import independent_rows
from idealtheta.linalg.systems import row_combinations

_LONG_SERIES = 150
"""Below this length coefficients are small, and python-flint moves integers into a matrix faster than residues."""

Relation = dict[int, int]
"""Packed monomials and their coefficients, the leading monomial first."""


def ascending(monomial: int) -> tuple[int, int]:
    """The sort key of degrevlex."""
    return degree_of(monomial), -monomial


def dependent_monomials(level: int, degree: int, prime: int, monomials: Sequence[int]) -> list[int]:
    """Those of the ascending monomials that depend on earlier ones modulo the prime.

    The others are independent modulo the prime, and therefore over Q.
    """
    if degree * eta_curve(level).growth < _LONG_SERIES:
        matrix = nmod_mat(fmpz_mat(expansions(level, degree).rows(monomials)), prime)
    else:
        matrix = nmod_mat(expansions(level, degree, prime).rows(monomials), prime)
    pivots = set(independent_rows(matrix))
    return [monomial for place, monomial in enumerate(monomials) if place not in pivots]


def certified_relations(
    level: int, degree: int, prime: int, work: tuple[Sequence[int], Sequence[int]]
) -> list[Relation] | None:
    """For `work` = (standard, leading), write each leading monomial in smaller standard ones, exactly over Q.

    The prime only picks a square system. Its solution is then checked on every coefficient up to the valence bound,
    which proves the relations. None says that a prime was unlucky: this one, or the one that named these monomials.
    """
    standard, leading = work
    if not standard:
        return None
    rows = expansions(level, degree).rows([*standard, *leading])
    known, wanted = fmpz_mat(rows[: len(standard)]), fmpz_mat(rows[len(standard) :])
    if (solution := row_combinations(known, wanted, prime)) is None:
        return None
    numerators, denominator = solution
    relations = []
    for monomial, row in zip(leading, numerators.tolist(), strict=True):
        tail = [(term, -int(coefficient)) for term, coefficient in zip(standard, row, strict=True) if coefficient]
        if not tail or ascending(tail[-1][0]) > ascending(monomial):
            return None
        terms = [(monomial, int(denominator)), *reversed(tail)]
        content = gcd(*(coefficient for _, coefficient in terms))
        relations.append({term: coefficient // content for term, coefficient in terms})
    return relations
