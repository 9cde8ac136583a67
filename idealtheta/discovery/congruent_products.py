"""Eta quotients modulo an integer u: those that are congruent to a given one, and those that fit a series.

For each p^k in u, the quotients that are 1 modulo p^k are the products of (f_δ^p/f_(pδ))^(p^(k−1)). Their exponents form
a lattice, in which LLL finds the small points. Nothing here is proved.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import gcd, lcm
from typing import TypeAlias

from flint import fmpz_mat

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import lowest_exponent
from idealtheta.congruence_proofs.primes import prime_powers
from idealtheta.congruence_proofs.rings import ResidueRing
from idealtheta.families.eta import Eta
from idealtheta.fields.integers import divisors, nearest_to_zero

_EtaPowers: TypeAlias = Mapping[int, int]
"""The exponent r of f_δ, by δ."""

_MOST_DILATIONS = 48
_MOST_FACTORS = 12
_LARGEST_EXPONENT = 1000
_COST_OF_A_FACTOR = 4  # as much as so high an exponent
_NEIGHBOURS = 4
_SPARE = 3  # the series must be so many times as long as the last factor that it shows


def _monomial(powers: _EtaPowers) -> Monomial:
    return frozenset((Eta.of(scale=delta), r) for delta, r in powers.items() if r)


def _dilations(wanted: Mapping[tuple[int, int], _EtaPowers]) -> Sequence[int]:
    """The δ that a small congruent quotient may have."""
    level = lcm(*(delta for powers in wanted.values() for delta in powers))
    for (p, k), powers in wanted.items():
        size = max(map(abs, powers.values()), default=0)
        while 2 * size >= p**k:
            level, size = level * p, size // p
    return divisors(level)


def _small_solutions(wanted: Mapping[tuple[int, int], _EtaPowers]) -> Iterator[_EtaPowers]:
    """Small quotients that are congruent to the wanted one modulo each p^k: one point, and its neighbours in the lattice."""
    dilations = _dilations(wanted)
    if (n := len(dilations)) > _MOST_DILATIONS:
        return
    last = 1000 * (1 + max((abs(r) for powers in wanted.values() for r in powers.values()), default=0))
    heavy, count = last**2, len(wanted)
    # The columns: the solution, its error at each prime, and how often the right side is taken.
    weights = [1] + [heavy] * count
    rows = [[weight * (i == j) for weight in weights for j in range(n)] + [0] for i in range(n)]
    for place, (p, k) in enumerate(wanted, 1):
        for delta in (delta for delta in dilations if p * delta in dilations):
            unit = [heavy * {delta: p**k, p * delta: -(p ** (k - 1))}.get(d, 0) for d in dilations]
            rows.append([0] * (n * place) + unit + [0] * (n * (count - place) + 1))
    rows.append([0] * n + [-heavy * powers.get(d, 0) for powers in wanted.values() for d in dilations] + [last])
    exact = [list(map(int, row)) for row in fmpz_mat(rows).lll().tolist() if not any(row[n:-1])]
    kernel = [row[:n] for row in exact if not row[-1]]
    for row in (row for row in exact if abs(row[-1]) == last):
        point = [x * row[-1] // last for x in row[:n]]
        for step in ([0] * n, *kernel, *([-x for x in vector] for vector in kernel)):
            yield {d: x + y for d, x, y in zip(dilations, point, step, strict=True) if x + y}


def _by_size(monomials: list[Monomial]) -> list[Monomial]:
    def size(monomial: Monomial) -> int:
        level = lcm(*(a.dilation or 1 for a, _ in monomial))
        return sum(_COST_OF_A_FACTOR + abs(e) for a, e in monomial if a.dilation) + 2 * level.bit_length()

    return sorted(dict.fromkeys(monomials), key=size)


def congruent_monomials(monomial: Monomial, modulus: int) -> list[Monomial]:
    """It and some others, whose eta quotients are congruent to its own. Those with few and small exponents come first."""
    powers = {a.dilation: r for a, r in monomial if a.dilation}
    rest = monomial - _monomial(powers)
    others = _small_solutions(dict.fromkeys(prime_powers(modulus), powers))
    return _by_size([monomial, *(rest | _monomial(other) for other in others)])


def _fitted_powers(coefficients: list[int], p: int, k: int) -> _EtaPowers | None:
    """A quotient that agrees modulo p^k with a series that starts with a unit, up to that factor.

    The factors are divided out one by one, with exponents modulo p^k. For δ prime to p, what a series determines is each
    r(δpⁱ) modulo p^(k−1), and Σ r(δpⁱ)·pⁱ as a p-adic number.
    """
    ring, length = ResidueRing(p**k), len(coefficients)
    series = ring(coefficients) * pow(coefficients[0], -1, p**k)
    powers: dict[int, int] = {}
    for n in range(1, length):
        if r := nearest_to_zero(-int(series[n]), p**k):
            series = series.mul_low(ring.eta_quotient(((n, -r),), length), length)
            delta = n // gcd(n, p ** n.bit_length())
            if n > delta:
                powers[n] = nearest_to_zero(r, p ** (k - 1))
                r -= powers[n]
            powers[delta] = powers.get(delta, 0) + r * (n // delta)
            if sum(map(bool, powers.values())) > _MOST_FACTORS:
                return None
    for delta in [delta for delta in powers if delta % p]:
        known = p**k
        while delta * known // p ** (k - 1) < length:
            known *= p
        r = nearest_to_zero(powers.pop(delta), known)
        while r and r % p**k == 0:
            delta, r = delta * p, r // p
        powers[delta] = powers.get(delta, 0) + r
    powers = {delta: r for delta, r in powers.items() if r}
    is_plausible = all(_SPARE * delta <= length and abs(r) <= _LARGEST_EXPONENT for delta, r in powers.items())
    return powers if is_plausible else None


def fitted_quotient(coefficients: list[int], modulus: int) -> Combination | None:
    """c·qⁿ times an eta quotient that agrees with the coefficients of 1, q, q², … modulo an integer above 1."""
    common = gcd(modulus, *coefficients)
    if common == modulus:
        return None
    start = next(n for n, c in enumerate(coefficients) if c % modulus)
    reduced, rest = [c // common for c in coefficients[start:]], modulus // common
    if gcd(reduced[0], rest) > 1 or _SPARE * start > len(coefficients):
        return None
    wanted = {}
    for p, k in prime_powers(rest):
        if (powers := _fitted_powers(reduced, p, k)) is None:
            return None
        wanted[p, k] = powers
    as_fitted = list(wanted.values()) if len(wanted) == 1 else []
    found = _by_size([_monomial(powers) for powers in [*as_fitted, *_small_solutions(wanted)]])
    if not found:
        return None
    best = _by_size([other for monomial in found[:_NEIGHBOURS] for other in congruent_monomials(monomial, rest)])[0]
    c = nearest_to_zero(coefficients[start], modulus)
    return Combination({best: c}) * Combination.q(start - lowest_exponent(best))
