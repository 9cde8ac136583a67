"""The exact relations in one multiplier class. This is the engine's task: it takes and gives plain integers."""

from collections.abc import Sequence
from math import gcd

from flint import fmpz_mat

from idealtheta.eta.expansions import expansions
from idealtheta.eta.fronts import relations_by_poles
from idealtheta.eta.staircase import degree_of
from idealtheta.fields.integers import factorization
from idealtheta.linalg.systems import row_combinations

_LEAST_BATCH_BITS = 4
_FEWEST_FOR_POLES = 160

PackedRelation = dict[int, int]
"""Packed monomials and their coefficients, the leading monomial first."""


def ascending(monomial: int) -> tuple[int, int]:
    """The sort key of degrevlex."""
    return degree_of(monomial), -monomial


def batch_degree(degree: int) -> int:
    """The degree, rounded up. The relations of one such degree are solved for together, and share their expansions."""
    unit = 1 << max(_LEAST_BATCH_BITS, degree.bit_length() - 3)
    return -(-degree // unit) * unit


def has_narrow_front(level: int, count: int) -> bool:
    """Whether a relation among so many monomials is best found from the poles. It is then found on its own."""
    return count >= _FEWEST_FOR_POLES and [power for _, power in factorization(level)] == [1, 1]


def _by_square_system(
    level: int, prime: int, standard: Sequence[int], leading: Sequence[int]
) -> list[list[int]] | None:
    """The prime only picks the system. Its solution is then checked on every coefficient up to the valence bound."""
    degree = batch_degree(max(map(degree_of, leading)))
    rows = expansions(level, degree).rows([*standard, *leading])
    known, wanted = fmpz_mat(rows[: len(standard)]), fmpz_mat(rows[len(standard) :])
    if (solution := row_combinations(known, wanted, prime)) is None:
        return None
    numerators, denominator = solution
    return [[*map(int, row), int(denominator)] for row in (-numerators).tolist()]


def certified_relations(
    level: int, prime: int, work: tuple[Sequence[int], Sequence[int]]
) -> list[PackedRelation] | None:
    """For `work` = (standard, leading), write each leading monomial in smaller standard ones, exactly over Q.

    None says that a prime was unlucky: this one, or the one that named these monomials.
    """
    standard, leading = work
    if not standard:
        return None
    if len(leading) == 1 and has_narrow_front(level, len(standard)):
        solutions: list[list[int]] | None = relations_by_poles(level, [*standard, *leading])
    else:
        solutions = _by_square_system(level, prime, standard, leading)
    if solutions is None or len(solutions) != len(leading):
        return None
    relations = []
    for monomial, (*row, first) in zip(leading, solutions, strict=True):
        tail = [(term, coefficient) for term, coefficient in zip(standard, row, strict=True) if coefficient]
        if not first or not tail or ascending(tail[-1][0]) > ascending(monomial):
            return None
        content = gcd(first, *row) if first > 0 else -gcd(first, *row)
        relations.append({term: coefficient // content for term, coefficient in [(monomial, first), *reversed(tail)]})
    return relations
