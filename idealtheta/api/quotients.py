"""The eta quotients that are modular forms of a given level and weight."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod

from idealtheta.api.rings.levels import level_text
from idealtheta.bounds import checked_level, require
from idealtheta.errors import InvalidInputError
from idealtheta.families.printing import product
from idealtheta.fields.integers import divisors, factorization, prime_factors
from idealtheta.language import read_expression, to_latex
from idealtheta.modular.eta_lattice import Condition, holomorphic_exponents, simplest_first

CHARACTERS = ("any", "trivial")


@dataclass(frozen=True)
class EtaQuotients:
    """For each quotient: its formula, its exponents {δ: r}, and the discriminant D of its character (D/·)."""

    quotients: list[str]
    exponents: list[dict[int, int]]
    characters: list[int]

    @property
    def count(self) -> int:
        """How many there are."""
        return len(self.quotients)

    def latex(self) -> str:
        """One quotient on each line."""
        return "\n".join(to_latex(read_expression(formula)) for formula in self.quotients) or "% none"

    def __str__(self) -> str:
        lines = [
            formula if discriminant == 1 else f"{formula}  # character kronecker({discriminant}, n)"
            for formula, discriminant in zip(self.quotients, self.characters, strict=True)
        ]
        return "\n".join([*lines, f"# {self.count} in all"])


def _texts(deltas: Sequence[int], tables: list[dict[int, int]]) -> list[str]:
    etas = {delta: read_expression(f"eta{delta}") for delta in deltas}
    return [level_text(product(1, [(etas[delta], r) for delta, r in table.items()])) for table in tables]


def _twice(weight: object) -> int:
    """The sum of the exponents that give a weight such as 2, 1.5 or "3/2"."""
    text = str(weight).strip()
    try:
        degree = None if "e" in text.lower() else 2 * Fraction(text)
    except (ValueError, ZeroDivisionError):
        degree = None
    if degree is None or degree < 0 or degree.denominator != 1:
        raise InvalidInputError(f"the weight must be a whole number or half of one, at least 0, not {text}")
    require("exponent", int(degree), "twice the weight")
    return int(degree)


def _characters(level: int, degree: int) -> Iterator[tuple[int, list[Condition]]]:
    """Each discriminant D that can occur, with the conditions for the character (D/·).

    D is that of the square root of (−1)^k ∏ δ^r for a whole weight k, and else of the square root of 2 ∏ δ^r.
    """
    sign = -1 if degree % 4 == 2 else 1
    primes = prime_factors(2 * level)
    factored = [dict(factorization(delta)) for delta in divisors(level)]
    for square_free in divisors(prod(primes)):
        wanted = dict(factorization(square_free * 2 if degree % 2 else square_free))
        conditions = [Condition([delta.get(p, 0) for delta in factored], 2, wanted.get(p, 0)) for p in primes]
        core = sign * square_free
        yield (core if core % 4 == 1 else 4 * core), conditions


def eta_quotients(level: int, weight: object, cusp: bool = False, character: str = "any") -> EtaQuotients:
    """All ∏ η(δτ)^r over δ | level that meet Gordon, Hughes and Newman's two congruences and have no pole at a cusp.

    With `cusp`, only the cusp forms. The character is "any" or "trivial".

    >>> print(eta_quotients(11, 2, cusp=True))
    eta1^2*eta11^2
    # 1 in all
    """
    level, degree = checked_level(level), _twice(weight)
    if character not in CHARACTERS:
        raise InvalidInputError(f"the character must be any or trivial, not {character}")
    deltas = divisors(level)
    congruences = [Condition(deltas, 24), Condition([level // delta for delta in deltas], 24)]
    found = []
    for discriminant, conditions in _characters(level, degree):
        if discriminant == 1 or character == "any":
            for exponents in holomorphic_exponents(level, degree, congruences + conditions, cusp):
                found.append((exponents, discriminant))
                require("expanded_size", len(found), "the number of eta quotients found so far")
    found.sort(key=lambda pair: simplest_first(pair[0]))
    tables = [{delta: r for delta, r in zip(deltas, exponents, strict=True) if r} for exponents, _ in found]
    return EtaQuotients(_texts(deltas, tables), tables, [discriminant for _, discriminant in found])
