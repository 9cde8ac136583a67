"""A relation without k as one statement about series: its terms are multiplied by qⁿ and added up."""

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import lcm

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.language import build
from idealtheta.language.binding import fresh_index
from idealtheta.language.tree import Derivative, Expr, Nome, Statement, Substitution
from idealtheta.sequences.generating import (
    closed_under_derivatives,
    generating_function,
    power_series,
    progression,
    written_at,
)
from idealtheta.sequences.printing import scalar_tree, two_sides
from idealtheta.sequences.reading import number_of
from idealtheta.sequences.relations import Progression, Relation, SequenceTerm, is_divisor_sum, is_multiple
from idealtheta.sequences.residues import simplified
from idealtheta.sequences.scalars import OnePeriod, Scalar

Head = Mapping[int, Fraction]
"""What the terms add up to at each n below the first, where the relation claims nothing."""


def is_summed(term: SequenceTerm, relation: Relation) -> bool:
    """Whether a term is added up from the first n on. In an equation, divisor sums are: they have a canonical form."""
    return relation.modulus is None and relation.first is not None and is_divisor_sum(term.sequence)


def _on_class(series: Expr, index: Progression, period: int, residue: int, nome: Nome) -> Expr:
    """Σ a(index(n))·qⁿ over the n ≡ residue modulo the period, at which the index is whole."""
    part = progression(series, int(index.slope * period), int(index(residue)), nome)
    if period == 1:
        return part
    return build.product(build.q_power(residue), Substitution(part, build.Q, build.q_power(period)))


def _weighted(series: Expr, index: Progression, weights: OnePeriod, nome: Nome) -> Iterator[tuple[Fraction, Expr]]:
    """Multiples of series that add up to Σ weights(n)·a(index(n))·qⁿ. The commonest weight is given to all n at once."""
    stride = index.slope.denominator
    period = lcm(stride, len(weights))
    require("level", period, "the period of a factor")
    classes = {r: weights[r % len(weights)] for r in range(period) if index(r).denominator == 1}
    if not classes:
        return
    counts = Counter(classes.values())
    usual = max(counts, key=lambda weight: (counts[weight], -abs(weight), weight))
    if usual:
        yield usual, _on_class(series, index, stride, min(classes), nome)
    for residue, weight in classes.items():
        if weight != usual:
            yield weight - usual, _on_class(series, index, period, residue, nome)


def _over_all_n(term: SequenceTerm, nome: Nome) -> Iterator[Expr]:
    """Σ term(n)·qⁿ over all integers n, in summands. A factor n is q·d/dq."""
    series = closed_under_derivatives(term.sequence, nome) if term.factor.degree else generating_function(term.sequence)
    for shape, weights in term.factor.terms:
        for multiple, part in _weighted(series, term.argument, weights, nome):
            for _ in range(shape.n_degree):
                part = build.product(build.Q, Derivative(part, build.Q))
            yield build.product(build.number(multiple), part)


def _from_first_n(term: SequenceTerm, first: int) -> Expr:
    """Σ term(n)·qⁿ over n ≥ first, for a divisor sum, which is 0 unless its index is positive."""
    n, (slope, start, _, _) = fresh_index(term.sequence, preferred="n"), term.argument
    summand = build.product(scalar_tree(term.factor, n), written_at(term.sequence, slope, start, n))
    return power_series(summand, n, build.number(max(first, -start // slope + 1)))


def _constant(term: SequenceTerm, nome: Nome) -> Fraction:
    """A sequence at an index without n."""
    index = term.argument.start
    if index.denominator > 1 or (index < 1 and is_divisor_sum(term.sequence)):
        return Fraction(0)
    return number_of(written_at(term.sequence, Fraction(0), index, fresh_index()), nome)


def rest_of(relation: Relation) -> Scalar:
    """All of a relation that holds no sequence in n; nothing if that satisfies the relation by itself.

    On each class of its period it is a polynomial, whose values are whole combinations of degree + 1 successive ones.
    """
    rest = relation.rest
    for term in relation.terms:
        if not term.argument.slope:
            rest += term.factor * _constant(term, relation.nome)
    values = map(rest, range(rest.period * (rest.degree + 1)))
    return Scalar() if all(is_multiple(value, relation.modulus_at()) for value in values) else rest


def series_statement(relation: Relation, head: Head) -> Statement:
    """A statement about series that implies the relation, and follows from it if the head is right."""
    first, summands = relation.first, list[Expr]()
    assert not relation.is_family and all(first is not None and n < first for n in head), "the caller sees to both"
    for term in (term for term in relation.terms if term.argument.slope):
        if first is not None and is_summed(term, relation):
            summands.append(_from_first_n(term, first))
        else:
            summands += _over_all_n(simplified(term, relation.modulus_at()), relation.nome)
    if rest := rest_of(relation):
        if first is None:
            raise UnsupportedError("a term without a sequence has no generating function over all integers")
        n = fresh_index(preferred="n")
        summands.append(power_series(scalar_tree(rest, n), n, build.number(first)))
    summands += (build.product(build.number(-value), build.q_power(n)) for n, value in sorted(head.items()))
    return Statement(two_sides(summands), relation.nome, relation.modulus_at())
