"""A family modulo p^(a·k + b) whose own members satisfy an exact recurrence that gains a factors p at each step.

If d_(k+r) + Σ c_j·d_(k+j) = 0 over j < r, and p^(a·(r − j)) divides c_j, then the first r members decide.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from idealtheta.fields.integers import valuation
from idealtheta.sequences.recurrences import NoGainError
from idealtheta.sequences.relations import Relation, SequenceTerm, collected
from idealtheta.sequences.scalars import Scalar


def _later(term: SequenceTerm, j: int) -> SequenceTerm:
    """The term with k + j for k."""
    index, scale = term.argument, term.argument.ratio**j
    later = index._replace(slope=scale * index.slope, start=scale * index.start)
    return SequenceTerm(term.factor.later(j), term.sequence, later)


def own_recurrence(family: Relation, coefficients: Sequence[Fraction]) -> Relation:
    """The recurrence among the members of a family of congruences, as a family of equations."""
    prime, slope, _ = family.prime_power()
    order = len(coefficients)
    if any(c and valuation(prime, c) < slope * (order - j) for j, c in enumerate(coefficients)):
        raise NoGainError.at(prime)
    terms, rest = list[SequenceTerm](), Scalar()
    for j, c in reversed(list(enumerate((*coefficients, Fraction(1))))):
        terms += [_later(term._replace(factor=term.factor * c), j) for term in family.terms]
        rest += family.rest.later(j) * c
    return replace(family, terms=collected(terms), rest=rest, modulus=None)


def starting_members(family: Relation, order: int) -> list[Relation]:
    """Those that the recurrence starts from."""
    return [family.as_divisibility(family.at_k(k)) for k in range(order)]
