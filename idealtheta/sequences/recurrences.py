"""A family in k, reduced to finitely many relations without k by recurrences among its progressions.

Let g(x) = a(x + centre). A term of a family is a scalar times s_j(n) = g(stepʲ·(slope·n + start)), with j linear in k.
If Σ c_j·g(stepʲ·x) vanishes on a set of x that holds slope·n + start and is closed under multiplication by the step,
then the s_j satisfy that recurrence. docs/coefficients.md has the whole argument.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from math import ceil, gcd, lcm
from typing import NamedTuple

from flint import fmpq_poly, fmpz, fmpz_mat

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import fraction, rational
from idealtheta.fields.integers import valuation
from idealtheta.language.tree import Expr
from idealtheta.sequences.relations import GrowingModulus, Progression, Relation, SequenceTerm, collected, coprime_part
from idealtheta.sequences.scalars import Scalar

_MOST_CLASSES = 12


class NoGainError(UnsupportedError):
    """A recurrence does not gain the powers of the prime that the modulus does."""

    @classmethod
    def at(cls, prime: int) -> NoGainError:
        """The complaint."""
        return cls(f"the recurrence in k does not gain the powers of {prime} that the modulus does")


class Ladder(NamedTuple):
    """The sequences s_j(n) = a(index(n, j)) for j ≥ 0."""

    sequence: Expr
    argument: Progression

    def rung(self, j: int, factor: Scalar) -> SequenceTerm:
        """factor·s_j."""
        return SequenceTerm(factor, self.sequence, self.argument.at_k(j))


class Placed(NamedTuple):
    """A term of a family, as factor·s_j for j = stride·k + delay."""

    factor: Scalar
    ladder: Ladder
    stride: int
    delay: int


class Recurrence(NamedTuple):
    """s_(j+r) + Σ coefficients[i]·s_(j+i) over i < r is 0, either exactly or modulo the `working_modulus`."""

    coefficients: tuple[Fraction, ...]
    is_exact: bool

    def in_first_rungs(self, j: int) -> list[Fraction]:
        """s_j as a combination of s_0 … s_(r−1)."""
        require("exponent", j, "the place of a progression in its family")
        polynomial = fmpq_poly([*map(rational, self.coefficients), 1])
        return [fraction(c) for c in (fmpq_poly([1]).left_shift(j) % polynomial).coeffs()]


def _width(index: Progression) -> Fraction:
    """The modulus of the classes of x on which a recurrence is to hold. It divides the slope."""
    slope = index.slope or Fraction(1)
    drift = (index.ratio - 1) * index.start
    scale = lcm(slope.denominator, drift.denominator)
    whole = int(slope * scale)
    return Fraction(lcm(gcd(whole, int(drift * scale)), coprime_part(whole, index.ratio)), scale)


def classes(index: Progression) -> list[Fraction]:
    """The residues modulo the width of all ratioʲ·start, or the first few of them if they are too many."""
    width, found = _width(index), list[Fraction]()
    x = index.start % width
    while x not in found and len(found) <= _MOST_CLASSES:
        found.append(x)
        x = x * index.ratio % width
    return found


def _placed(term: SequenceTerm) -> Placed:
    """The step is the least root of the ratio that keeps indices whole, and the ladder starts as low as it can."""
    factor, sequence, index = term
    stride, delay = 1, 0
    for degree in range(2, index.ratio.bit_length()):
        root = int(fmpz(term.argument.ratio).root(degree))
        finer = term.argument._replace(ratio=root)
        is_root = root**degree == term.argument.ratio and (root - 1) * index.centre % 1 == 0
        if is_root and len(classes(finer)) <= len(classes(term.argument)):
            index, stride = finer, degree
    while index.ratio > 1:
        lower = index._replace(slope=index.slope / index.ratio, start=index.start / index.ratio)
        if lower == index or lower.slope % 1 or lower(0) % 1:
            break
        index, delay = lower, delay + 1
    return Placed(factor, Ladder(sequence, index), stride, delay)


def ladders(family: Relation) -> list[Ladder]:
    """Those for which a family needs a recurrence."""
    return list(dict.fromkeys(_placed(term).ladder for term in family.terms if term.argument.ratio > 1))


def working_modulus(family: Relation) -> int | None:
    """The modulus of a recurrence that is not exact: that of the family at k = 0, times what its factors divide by."""
    if family.modulus is None:
        return None
    prime, _, start = family.prime_power()
    divided_by = max((valuation(prime, term.factor.denominator) for term in family.terms), default=0)
    return int(prime ** max(1, start + divided_by))


def recurrence_relations(family: Relation, ladder: Ladder, recurrence: Recurrence) -> Iterator[Relation]:
    """Relations without k that give the recurrence: one for each class of x, from the least x of the family on."""
    index, residues = ladder.argument, classes(ladder.argument)
    if len(residues) > _MOST_CLASSES:
        raise UnsupportedError(f"the indices of the family run through more than {_MOST_CLASSES} residue classes")
    least = None if family.first is None else index.slope * family.first + index.start
    modulus = None if recurrence.is_exact else working_modulus(family)
    for residue in residues:
        on_class = Ladder(ladder.sequence, index._replace(slope=_width(index), start=residue))
        terms = collected(on_class.rung(j, Scalar.of(c)) for j, c in enumerate((*recurrence.coefficients, Fraction(1))))
        first = None if least is None or least < 0 else ceil((least - residue) / _width(index))
        yield Relation(terms[::-1], Scalar(), first, GrowingModulus(modulus) if modulus else None, family.nome)


def _require_integral(family: Relation, base: Fraction, stride: int, recurrence: Recurrence) -> None:
    """baseᵏ·s_(stride·k) over the modulus must satisfy a monic recurrence in k whose coefficients are integral at p.

    So the roots of the recurrence, to the power stride, must make up for what the base lacks of the growth of the
    modulus. By Newton's polygon, their least valuation is that of the c_j, each divided by r − j.
    """
    if family.modulus is None:
        if not recurrence.is_exact:
            raise UnsupportedError("an equation needs exact recurrences")
        return
    prime, slope, _ = family.prime_power()
    lacking, order = slope - valuation(prime, base), len(recurrence.coefficients)
    gains = [Fraction(valuation(prime, c), order - j) for j, c in enumerate(recurrence.coefficients) if c]
    if not recurrence.is_exact:
        gains.append(Fraction(0))  # what the recurrence leaves out gains nothing as k grows
    if any(stride * gain < lacking or (gain < 0 and not recurrence.is_exact) for gain in gains):
        raise NoGainError.at(prime)


_CONSTANT = Recurrence((Fraction(-1),), is_exact=True)


def order_in_k(family: Relation, recurrences: Mapping[Ladder, Recurrence]) -> int:
    """The order of a monic recurrence in k for the whole family, once the ladders follow theirs exactly."""
    degrees: dict[tuple[Fraction, Ladder | None, int], int] = {}
    orders: dict[Ladder | None, int] = {None: 1}
    placed = [_placed(term) for term in family.terms]
    for factor, ladder, stride in [(family.rest, None, 1), *(term[:3] for term in placed)]:
        varies = ladder if ladder in recurrences else None
        recurrence = recurrences[varies] if varies else _CONSTANT
        orders[varies] = len(recurrence.coefficients)
        for shape, _ in factor.terms:
            _require_integral(family, shape.base, stride, recurrence)
            degrees[shape.base, varies, stride] = max(shape.k_degree, degrees.get((shape.base, varies, stride), 0))
    return sum((degree + 1) * orders[ladder] for (_, ladder, _), degree in degrees.items())


def reduced_member(family: Relation, recurrences: Mapping[Ladder, Recurrence], k: int) -> Relation:
    """The member for one k, with each rung of a ladder written in the first ones."""
    terms = []
    for term in family.terms:
        factor, ladder, stride, delay = _placed(term)
        multiples = recurrences[ladder].in_first_rungs(stride * k + delay) if ladder in recurrences else [Fraction(1)]
        terms += [ladder.rung(j, factor.at_k(k) * c) for j, c in enumerate(multiples)]
    return family.as_divisibility(replace(family.at_k(k), terms=collected(reversed(terms))))


def _row(relation: Relation, period: int) -> dict[object, Fraction]:
    """The numbers in a relation, over its modulus."""
    scalars = [(None, relation.rest), *((term[1:], term.factor) for term in relation.terms)]
    scale = relation.modulus_at() or 1
    return {
        (key, shape.n_degree, r): table[r % len(table)] / scale
        for key, scalar in scalars
        for shape, table in scalar.terms
        for r in range(period)
    }


def _pivots(rows: list[list[int]]) -> list[int]:
    """Those of the Hermite normal form."""
    return [int(next(filter(None, row))) for row in fmpz_mat(rows).hnf().tolist() if any(row)]


def _is_combination(rows: list[dict[object, Fraction]], prime: int | None) -> bool:
    """Whether the last row is a rational combination of the others, with no prime in a denominator if one is given."""
    keys = list(dict.fromkeys(key for row in rows for key in row))
    scale = lcm(*(value.denominator for row in rows for value in row.values()))
    entries = [[int(row.get(key, 0) * scale) for key in keys] for row in rows]
    if not any(entries[-1]) or len(rows) == 1:
        return not any(entries[-1])
    before, after = _pivots(entries[:-1]), _pivots(entries)
    if len(before) != len(after):
        return False
    return prime is None or all(valuation(prime, a) == valuation(prime, b) for a, b in zip(before, after, strict=True))


def first_members(family: Relation, recurrences: Mapping[Ladder, Recurrence]) -> Iterator[tuple[int, Relation]]:
    """The k that decide a family whose ladders have these recurrences, each with its `reduced_member`.

    A member is left out if it is a combination of earlier ones.
    """
    order = order_in_k(family, recurrences)
    require("derivative", order, "the order of the recurrence in k")
    prime = family.prime_power().prime if family.modulus else None
    period = lcm(family.rest.period, *(term.factor.period for term in family.terms))
    require("expanded_size", order * period, "the cost of the periodic factors of a family")
    rows: list[dict[object, Fraction]] = []
    for k in range(order):
        relation = reduced_member(family, recurrences, k)
        rows.append(_row(relation, period))
        if not _is_combination(rows, prime):
            yield k, relation
