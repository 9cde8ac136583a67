"""Proposing families in k: a congruence on a progression, or an internal one, under the powers of a map x ↦ ρx."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import gcd, lcm

from idealtheta.discovery.internal import InternalCongruence, Subject
from idealtheta.fields.integers import prime_factors, valuation
from idealtheta.language import build
from idealtheta.language.tree import Between, Expr, Num, Statement
from idealtheta.proof.decide import decide
from idealtheta.proof.outcome import Outcome
from idealtheta.sequences.printing import K, N
from idealtheta.sequences.relations import Progression

_LAST_INDEX = 60_000
_LEAST_TERMS, _MOST_TERMS = 4, 24  # of each member: the least that count, and the most that are read
_MOST_MEMBERS = 4
_ROOM_TO_GROW = 12  # the further powers of the prime that the residues can show


def repeated(subject: Subject, link: InternalCongruence) -> Outcome | None:
    """The family of a link whose map keeps its progression."""
    upper = subject.scaled(link.lower, link.ratio)
    if link.alternates or (upper.start - link.lower.start) % link.lower.slope:
        return None
    factor = build.ONE if link.factor == 1 else build.power(Num(link.factor), K)
    sides = subject.at(subject.family(link.lower, link.ratio)), build.product(factor, subject.at(link.lower))
    clauses = Between(N, Num(link.first)), Between(K, build.ZERO)
    outcome = decide(Statement(sides, subject.nome, link.modulus or None, clauses=clauses))
    return None if outcome.verdict == "disproved" else outcome


class FamilySearch:
    """Extends congruences a(mn + t) ≡ 0. `plain` gives the modulus that is known for a progression without any family."""

    def __init__(self, subject: Subject, plain: Callable[[int, int], int], wanted: int) -> None:
        self._subject, self._plain, self._wanted = subject, plain, wanted
        self._known: list[tuple[Progression, int, int]] = []

    def _contents(self, family: Progression, modulus: int | None) -> list[int]:
        """The common divisors of the first terms of the first members, and of the modulus."""
        contents, reach = [], min(_LAST_INDEX, self._subject.tables.reach(self._subject.sequence, modulus))
        for member in map(family.at_k, range(_MOST_MEMBERS)):
            count = min(_MOST_TERMS, (reach - member.start) // member.slope + 1)
            if count < _LEAST_TERMS:
                break
            contents.append(gcd(modulus or 0, *self._subject.values(member, range(count), modulus)))
        return contents

    def _implied(self, index: Progression) -> int:
        """The modulus that plain congruences, and the families so far, give on a progression."""
        moduli = [self._plain(int(index.slope), int(index.start % index.slope))]
        for family, modulus, growth in self._known:
            members = ((k, family.at_k(k)) for k in range(int(index.slope).bit_length()))
            moduli += [
                modulus * growth**k
                for k, member in members
                if index.slope % member.slope == 0 and (index.start - member.start) % member.slope == 0
            ]
        return lcm(*moduli)

    def _guess(self, family: Progression, modulus: int, prime: int) -> tuple[int, int] | None:
        """A modulus for k = 0 and the factor by which it grows, unless that says nothing new."""
        contents = self._contents(family, modulus * prime**_ROOM_TO_GROW if modulus else None)
        implied = {k: self._implied(family.at_k(k)) for k in range(1, _MOST_MEMBERS)}
        if len(contents) < 2 or not any(implied.values()):
            return None
        if not modulus:
            return None if any(contents) else (0, 1)
        common = gcd(modulus, *contents)
        gains = [(valuation(prime, content) - valuation(prime, common)) // k for k, content in enumerate(contents) if k]
        growth = prime ** min(gains) if common % prime == 0 and not self._wanted else 1
        is_new = any(known % (common * growth**k) for k, known in implied.items())
        if not is_new or (self._wanted and common != self._wanted):
            return None
        return (common, growth)

    def _statement(self, family: Progression, modulus: int, growth: int, prime: int) -> Statement:
        written: int | Expr | None = modulus or None
        if growth > 1:
            start, slope = valuation(prime, modulus), valuation(prime, growth)
            exponent = build.total([build.product(Num(slope), K), Num(start)])
            written = build.product(Num(modulus // prime**start), build.power(Num(prime), exponent))
        clauses = Between(N, build.ZERO), Between(K, build.ZERO)
        return Statement((self._subject.at(family), build.ZERO), self._subject.nome, written, clauses=clauses)

    def _at_prime(self, index: Progression, modulus: int, prime: int) -> tuple[int, Outcome] | None:
        for ratio in (prime, prime**2, prime**3, prime**4):
            family = self._subject.family(index, ratio)
            if family(0, 1) % 1 == 0 and (guess := self._guess(family, modulus, prime)):
                outcome = decide(self._statement(family, *guess, prime))
                if outcome.verdict != "disproved":
                    self._known.append((family, *guess))
                    return guess[0], outcome
        return None

    def extending(self, m: int, t: int, modulus: int) -> Iterator[tuple[int, Outcome]]:
        """For each prime of m, the family that starts with a(mn + t) ≡ 0, with its first modulus and its verdict."""
        for prime in prime_factors(m):
            if found := self._at_prime(Progression(Fraction(m), Fraction(t)), modulus, prime):
                yield found
