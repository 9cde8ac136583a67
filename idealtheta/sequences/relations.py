"""The form in which every statement about coefficients is decided: a linear relation among sequences."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from idealtheta.errors import UnsupportedError
from idealtheta.families.trees import divisor_condition
from idealtheta.fields.integers import prime_factors, valuation
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Call, Expr, Index, Nome, Num, Sum
from idealtheta.sequences.scalars import Scalar

PLACE = Index("_m")
"""A sequence is a tree in this index, such as p(_m) or coeff(f2/f1^2, _m). No text can name the index."""
_LARGEST_FACTORED = 10**40


def member(sequence: Expr, index: Expr) -> Expr:
    """A sequence at an index."""
    return substituted(sequence, {PLACE: index})


def is_over_divisors(node: Sum) -> bool:
    """Whether a sum runs over the divisors of its end."""
    return node.first == build.ONE and divisor_condition(node) is not None


def is_divisor_sum(sequence: Expr) -> bool:
    """Whether it is σ or another sum over the divisors of the index."""
    if isinstance(sequence, Sum):
        return sequence.last == PLACE and is_over_divisors(sequence)
    return is_call(sequence, "sigma")


def eta_product(*exponents: tuple[int, int]) -> Expr:
    """∏ f_δ^r over some pairs (δ, r)."""
    return build.product(*(build.power(Call("euler", (Num(delta),)), Num(r)) for delta, r in exponents))


class Progression(NamedTuple):
    """The index ratioᵏ·(slope·n + start) + centre. Where there is no k, the ratio is 1 and the centre 0."""

    slope: Fraction
    start: Fraction
    ratio: int = 1
    centre: Fraction = Fraction(0)

    def __call__(self, n: int, k: int = 0) -> Fraction:
        return Fraction(self.ratio) ** k * (self.slope * n + self.start) + self.centre

    def misses_the_integers(self, k: int) -> bool:
        """Whether it is a fraction for all n."""
        return self(0, k) * self.at_k(k).slope.denominator % 1 != 0

    def at_k(self, k: int) -> Progression:
        """The progression that one k gives."""
        return Progression(self.ratio**k * self.slope, self(0, k))


class SequenceTerm(NamedTuple):
    """factor·sequence(argument). A sequence is 0 at a fraction and below its first term."""

    factor: Scalar
    sequence: Expr
    argument: Progression


def coprime_part(n: int, other: int) -> int:
    """The greatest divisor of n that is prime to another number."""
    while (shared := gcd(n, other)) > 1:
        n //= shared
    return n


class GrowingModulus(NamedTuple):
    """first·ratioᵏ."""

    first: int
    ratio: int = 1

    def __call__(self, k: int = 0) -> int:
        return int(self.first * self.ratio**k)

    def prime_powers(self) -> Iterator[PrimePower]:
        """Its factors, by rising primes."""
        rest = coprime_part(self.first, self.ratio)
        if rest * self.ratio >= _LARGEST_FACTORED:
            raise UnsupportedError("the modulus is too large to be factored")
        for prime in sorted(prime_factors(rest * self.ratio)):
            yield PrimePower(prime, valuation(prime, self.ratio), valuation(prime, self.first))


class PrimePower(NamedTuple):
    """prime^(slope·k + start)."""

    prime: int
    slope: int
    start: int


def is_multiple(value: Fraction, modulus: int | None) -> bool:
    """Whether a number is the modulus times a fraction whose denominator is prime to it; for None, whether it is 0."""
    return value == 0 if modulus is None else gcd((value / modulus).denominator, modulus) == 1


def reduced(value: Fraction, modulus: int | None) -> Fraction:
    """The least residue of a number, if it has one."""
    if modulus is None or gcd(value.denominator, modulus) > 1:
        return value
    return Fraction(value.numerator * pow(value.denominator, -1, modulus) % modulus)


def collected(terms: Iterable[SequenceTerm]) -> tuple[SequenceTerm, ...]:
    """The terms, with those of one sequence at one index added up."""
    factors: dict[tuple[Expr, Progression], Scalar] = {}
    for factor, sequence, index in terms:
        factors[sequence, index] = factors.get((sequence, index), Scalar()) + factor
    return tuple(SequenceTerm(factor, *key) for key, factor in factors.items() if factor)


@dataclass(frozen=True)
class Relation:
    """For all k ≥ 0 and all n ≥ `first`, the `terms` and the `rest` add up to a multiple of the modulus, or to 0.

    A `first` of None stands for all integers n.
    """

    terms: tuple[SequenceTerm, ...]
    rest: Scalar
    first: int | None
    modulus: GrowingModulus | None
    nome: Nome

    @property
    def is_family(self) -> bool:
        """Whether it depends on k."""
        grows = self.modulus is not None and self.modulus.ratio > 1
        return grows or self.rest.has_k or any(term.factor.has_k or term.argument.ratio > 1 for term in self.terms)

    def modulus_at(self, k: int = 0) -> int | None:
        """The modulus for one k."""
        return self.modulus(k) if self.modulus else None

    def at_k(self, k: int) -> Relation:
        """The member of a family."""
        terms = (SequenceTerm(factor.at_k(k), sequence, index.at_k(k)) for factor, sequence, index in self.terms)
        modulus = self.modulus and GrowingModulus(self.modulus(k))
        return replace(self, terms=collected(terms), rest=self.rest.at_k(k), modulus=modulus)

    def as_divisibility(self, member: Relation) -> Relation:
        """A member of one of the `parts`, in a form that says that it is integral at the prime even if its modulus is 1."""
        if member.modulus != GrowingModulus(1):
            return member
        prime = self.prime_power().prime
        terms = tuple(term._replace(factor=term.factor * prime) for term in member.terms)
        return replace(member, terms=terms, rest=member.rest * prime, modulus=GrowingModulus(prime))

    def parts(self) -> list[Relation]:
        """The relations that are proved one by one: a family is taken apart by the primes of its modulus."""
        if self.modulus is None or not self.is_family:
            return [self]
        moduli = (GrowingModulus(prime**start, prime**slope) for prime, slope, start in self.modulus.prime_powers())
        return [replace(self, modulus=modulus) for modulus in moduli]

    def prime_power(self) -> PrimePower:
        """The modulus of one of the `parts` of a family of congruences."""
        assert self.modulus is not None, "a congruence"
        (power,) = self.modulus.prime_powers()
        return power
