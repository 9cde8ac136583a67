"""Finding internal congruences a(mn + t) ≡ c·a(m′n + t′) of one sequence.

If the generating function is q^centre times a modular form, the map x ↦ ρx on x = index − centre is an operator U. So only
progressions that such a map takes to one another are compared.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd, lcm, prod
from typing import NamedTuple

from flint import fmpz

from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.grades import Q
from idealtheta.errors import UnsupportedError
from idealtheta.fields.integers import divisors, nearest_to_zero
from idealtheta.language import build
from idealtheta.language.tree import Between, Call, Expr, Nome, Num, Statement
from idealtheta.proof.coefficients.tables import Tables
from idealtheta.proof.decide import decide, translated
from idealtheta.proof.outcome import Outcome
from idealtheta.proof.witness import Counterexample
from idealtheta.sequences.printing import N, index_tree
from idealtheta.sequences.relations import PLACE, Progression, member

_SAMPLE = 40  # terms of each progression
_MOST_TRIES = 4
_SMALL_PRIME_BITS = 20


class InternalCongruence(NamedTuple):
    """a(upper(n)) ≡ factor·a(lower(n)) modulo `modulus`, which is 0 for an equation, with (−1)ⁿ if it `alternates`."""

    lower: Progression
    ratio: int
    factor: int
    modulus: int
    alternates: bool
    first: int


class Subject:
    """The coefficients of one generating function, which must be whole."""

    def __init__(self, series: Expr, nome: Nome) -> None:
        self.sequence, self.nome = Call("coeff", (series, PLACE)), nome
        self.tables = Tables(lambda tree: translated(tree, nome))
        self.centre = _centre(translated(series, nome))

    def scaled(self, index: Progression, ratio: int) -> Progression:
        """The image of a progression under x ↦ ratio·x."""
        return Progression(ratio * index.slope, ratio * (index.start - self.centre) + self.centre)

    def family(self, index: Progression, ratio: int) -> Progression:
        """Its images under all powers of that map."""
        return Progression(index.slope, index.start - self.centre, ratio, self.centre)

    def at(self, index: Progression) -> Expr:
        """The sequence at an index."""
        return member(self.sequence, index_tree(index))

    def values(self, index: Progression, ns: range, modulus: int | None = None) -> list[int]:
        """The coefficients at some n."""
        column = self.tables.column(self.sequence, index(ns[-1]), modulus)
        values = [column(index(n)) for n in ns]
        if any(value.denominator > 1 for value in values):
            raise UnsupportedError("the search needs a series with whole coefficients")
        return list(map(int, values))


def _centre(series: Quotient) -> Fraction:
    """The power of q that is left over beside the modular factors of the first term."""
    polynomials = [(series.numerator, 1), *((factor, -e) for factor, e in series.factors.items())]
    return sum((e * Fraction(dict(p.sorted_terms()[0][0]).get(Q, 0), 24) for p, e in polynomials if p), Fraction(0))


def _small_prime_powers(number: int) -> list[int]:
    """The powers of small primes that exactly divide a positive integer."""
    factors = fmpz(number).factor_smooth(_SMALL_PRIME_BITS)
    return [int(p) ** e for p, e in factors if p.bit_length() <= _SMALL_PRIME_BITS and p.is_prime()]


def _bezout(values: list[int]) -> list[int]:
    """Multipliers that combine some integers to their greatest common divisor."""
    divisor, multipliers = 0, list[int]()
    for value in values:
        common = gcd(divisor, value)
        if common == divisor:
            multipliers.append(0)
            continue
        x = pow(divisor // common, -1, abs(value) // common)
        multipliers = [x * c for c in multipliers] + [(common - x * divisor) // value]
        divisor = common
    return multipliers


def _proportion(upper: list[int], lower: list[int], wanted: int) -> tuple[int, int] | None:
    """c and the largest u with upper ≡ c·lower (mod u), without the prime powers that divide both sides anyway."""
    if not (content := gcd(*lower)) or not any(upper):
        return None
    scaled = sum(c * a for c, a in zip(_bezout(lower), upper, strict=True))  # content·c
    modulus = gcd(wanted, *(a - scaled * (b // content) for a, b in zip(upper, lower, strict=True)))
    if modulus == 0:
        return (scaled // content, 0) if scaled % content == 0 else None
    telling = [power for power in _small_prime_powers(modulus) if scaled % power]
    modulus = prod(power for power in telling if scaled % gcd(content, power) == 0)
    shared = gcd(content, modulus)
    period = modulus // shared
    factor = scaled // shared * pow(content // shared, -1, period)
    return (nearest_to_zero(factor, period), modulus) if modulus > 1 else None


class InternalSearch:
    """Goes through the pairs of progressions, and remembers what it has proved."""

    def __init__(self, subject: Subject, wanted: int) -> None:
        self._subject, self._wanted = subject, wanted
        self._known: dict[tuple[int, int, int], int] = {}

    def _implied(self, lower: Progression, ratio: int) -> int:
        """A modulus for which a link follows from proved ones: on wider progressions, or in two steps."""
        m, t = int(lower.slope), int(lower.start)
        moduli = [self._known.get((ratio, d, t % d), 1) for d in divisors(m)]
        for step in divisors(ratio)[1:-1]:
            if (middle := self._subject.scaled(lower, step)).start % 1 == 0:
                moduli.append(gcd(self._implied(lower, step), self._implied(middle, ratio // step)))
        return lcm(*moduli)

    def _guess(self, lower: Progression, ratio: int, alternates: bool, ns: range) -> InternalCongruence | None:
        above = self._subject.values(self._subject.scaled(lower, ratio), ns)
        below = [(-1) ** (n * alternates) * b for n, b in zip(ns, self._subject.values(lower, ns), strict=True)]
        skipped = int(lower.start == self._subject.centre)  # the constant term of a form is often an exception
        if not (found := _proportion(above[skipped:], below[skipped:], self._wanted)):
            return None
        factor, modulus = found
        gap = above[0] - factor * below[0]
        fails_at_zero = bool(gap % modulus if modulus else gap)
        return InternalCongruence(lower, ratio, factor, modulus, alternates, first=int(fails_at_zero))

    def _statement(self, link: InternalCongruence) -> Statement:
        subject = self._subject
        sign = build.power(build.MINUS_ONE, N) if link.alternates else build.ONE
        sides = (
            subject.at(subject.scaled(link.lower, link.ratio)),
            build.product(Num(link.factor), sign, subject.at(link.lower)),
        )
        return Statement(sides, subject.nome, link.modulus or None, clauses=(Between(N, Num(link.first)),))

    def _decided(self, lower: Progression, ratio: int, alternates: bool) -> tuple[InternalCongruence, Outcome] | None:
        """The strongest link that the values suggest, unless it is implied. One that is disproved shows more values."""
        ns, implied = range(_SAMPLE), self._implied(lower, ratio)
        for _ in range(_MOST_TRIES):
            link = self._guess(lower, ratio, alternates, ns)
            if not link or not implied or (link.modulus and implied % link.modulus == 0):
                return None
            if self._wanted and link.modulus != self._wanted:
                return None
            outcome = decide(self._statement(link))
            if not isinstance(outcome.witness, Counterexample):
                return link, outcome
            ns = range(dict(outcome.witness.point)[N.name] + 1)
            if self._subject.scaled(lower, ratio)(ns[-1]) > self._subject.tables.reach(self._subject.sequence, None):
                return None
        return None

    def links(self, m: int) -> Iterator[tuple[InternalCongruence, Outcome]]:
        """The new links whose left side is a progression modulo m, with verdicts that are `proved` or `undecided`."""
        for ratio in divisors(m)[1:]:
            for t in range(m // ratio):
                lower = Progression(Fraction(m // ratio), Fraction(t))
                if self._subject.scaled(lower, ratio).start % 1:
                    continue
                for alternates in (False, True):
                    if found := self._decided(lower, ratio, alternates):
                        key = ratio, m // ratio, t
                        self._known[key] = lcm(self._known.get(key, 1), found[0].modulus)
                        yield found
