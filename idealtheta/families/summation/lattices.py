"""Sums over several indices: completing squares until the indices separate."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import lcm

from idealtheta.families.polynomials import IndexPolynomial
from idealtheta.families.summation.terms import (
    INDICES,
    MOST_INDICES,
    NOTHING,
    RING,
    FactoredTerm,
    PowerFactor,
    Summand,
    coefficient,
    constant,
    residue_classes,
    substituted,
)


def _slopes(term: FactoredTerm, pivot: int, indices: list[int]) -> dict[int, Fraction]:
    """The c such that the exponent is a multiple of (pivot + Σ c·index)², up to terms without the pivot and linear ones."""
    exponent = term.power.exponent
    square = 2 * coefficient(exponent, pivot, pivot)
    return {j: Fraction(c, square) for j in indices if j != pivot and (c := coefficient(exponent, pivot, j))}


def _denominator(slopes: Mapping[int, Fraction]) -> int:
    return lcm(*(c.denominator for c in slopes.values()))


def pivot_of(term: FactoredTerm, is_whole: Mapping[int, bool]) -> int | None:
    """An index that runs over Z and is tied to others by a quadratic exponent; of those, one that needs few cosets."""
    indices = sorted(is_whole)
    if term.factors or term.power.degree() > 2:
        return None
    squares = [i for i in indices if is_whole[i] and coefficient(term.power.exponent, i, i) > 0]
    tied = {i: slopes for i in squares if (slopes := _slopes(term, i, indices))}
    return min(tied, key=lambda i: _denominator(tied[i]), default=None)


def completed(term: FactoredTerm, pivot: int, is_whole: Mapping[int, bool]) -> Iterator[FactoredTerm]:
    """Terms with the same sum, in whose exponents the pivot stands apart.

    Euclid's algorithm on the other indices that run over Z leaves a fractional slope to one of them, which is then split
    into residue classes. With whole slopes, a shift of the pivot completes the square.
    """
    slopes = _slopes(term, pivot, sorted(is_whole))
    fractional = sorted((c % 1, j) for j, c in slopes.items() if c % 1)
    free = [pair for pair in fractional if is_whole[pair[1]]]
    if len(free) > 1:
        (small, j), (large, k) = free[:2]
        parts: list[Summand] = [substituted([term], {j: INDICES[j] - int(large // small) * INDICES[k]})]
    elif fractional:
        c, j = fractional[0]
        parts = list(residue_classes([term], j, c.denominator))
    else:
        shift = sum((constant(c) * INDICES[j] for j, c in slopes.items()), NOTHING)
        yield from substituted([term], {pivot: INDICES[pivot] - shift})
        return
    for (part,) in parts:
        yield from completed(part, pivot, is_whole)


def groups_of(term: FactoredTerm, indices: list[int]) -> list[set[int]]:
    """The finest partition of the indices such that no exponent and no factor ties two groups."""
    ties = [factor.indices() for factor, _ in term.factors]
    ties += [frozenset(i for i in indices if monomial[i]) for p in term.power.polynomials() for monomial in p.monoms()]
    groups = [{i} for i in indices]
    for tie in filter(None, ties):
        groups = [*(g for g in groups if not g & tie), set().union(*(g for g in groups if g & tie))]
    return sorted(groups, key=min)


def _part(p: IndexPolynomial, group: set[int]) -> IndexPolynomial:
    return RING.from_dict({monomial: c for monomial, c in p.terms() if any(monomial[i] for i in group)})


def share_of(term: FactoredTerm, group: set[int], exponents: tuple[int, ...]) -> FactoredTerm:
    """What a group of indices has of a term, and of one monomial of its weight."""
    own = tuple(exponents[i] if i in group else 0 for i in range(MOST_INDICES))
    waves = {name: part for name, p in term.power.waves.items() if (part := _part(p, group))}
    power = PowerFactor(_part(term.power.exponent, group), _part(term.power.turn, group), waves)
    factors = tuple(pair for pair in term.factors if pair[0].indices() & group)
    return FactoredTerm(weight=RING.from_dict({own: 1}), power=power, factors=factors)
