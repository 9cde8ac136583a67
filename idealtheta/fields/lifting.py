"""Work modulo primes: which to take, the images of roots of unity, and the way from residues back to rational numbers.

A lifted value is only a candidate. The caller must verify it exactly.
"""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import count, islice
from math import gcd, isqrt
from typing import Any, NamedTuple, TypeVar

from flint import fmpq, fmpq_poly, fmpz, nmod_poly

from idealtheta.fields.integers import prime_factors

WORD_BITS = sys.maxsize.bit_length() + 1
"""Those of a machine word, which holds the modulus of FLINT's `nmod` types: 64, but 32 in a browser."""
LARGE_MODULUS: int = 2 ** (WORD_BITS - 2)

Result = TypeVar("Result")


class UnluckyPrimeError(Exception):
    """A number that is not zero is zero modulo the prime, so the work must start again with another."""


def primes(below: int = LARGE_MODULUS, order: int = 1) -> Iterator[int]:
    """The primes under a bound that have roots of unity of this order, descending. The default suits `nmod` types."""
    highest = (below - 2) // order * order + 1
    return (n for n in range(highest, order, -order) if fmpz(n).is_prime())


@lru_cache(maxsize=256)
def large_prime(order: int = 1, place: int = 0) -> int:
    """The one at this place among the `primes` under the default bound."""
    return next(islice(primes(order=order), place, None))


def with_lucky_prime(work: Callable[[int], Result], candidates: Iterable[int]) -> Result:
    """The result of some work modulo the first prime for which it raises no `UnluckyPrimeError`."""
    for prime in candidates:
        with suppress(UnluckyPrimeError):
            return work(prime)
    raise AssertionError("only finitely many primes are unlucky")


@lru_cache(maxsize=256)
def root_modulo(order: int, prime: int) -> int:
    """The image of ζ_order. All are powers of one primitive root, so those of different orders agree with each other."""
    if order == 1:
        return 1
    if (prime - 1) % order:
        raise UnluckyPrimeError
    cofactors = [(prime - 1) // p for p in prime_factors(prime - 1)]
    primitive = next(g for g in count(2) if all(pow(g, k, prime) != 1 for k in cofactors))
    return pow(primitive, (prime - 1) // order, prime)


def polynomial_modulo(coordinates: Sequence[fmpq_poly], order: int, prime: int) -> nmod_poly:
    """The image of Σ coordinates[k]·ζ_order^k."""
    root, total = root_modulo(order, prime), nmod_poly([], prime)
    for k, coordinate in enumerate(coordinates):
        if coordinate.denom() % prime == 0:
            raise UnluckyPrimeError
        factor = pow(root, k, prime) * pow(int(coordinate.denom()), -1, prime)
        total += nmod_poly(coordinate.numer(), prime) * factor
    return total


def chinese_remainder(residues: Sequence[int], modulus: int, new_residues: Sequence[int], prime: int) -> list[int]:
    """The numbers in [0, modulus·prime) with both residues, entry by entry. Start from zeros and the modulus 1."""
    inverse = pow(modulus, -1, prime)
    return [a + modulus * ((b - a) % prime * inverse % prime) for a, b in zip(residues, new_residues, strict=True)]


def rational_reconstruction(residue: int, modulus: int) -> fmpq | None:
    """The only a/b ≡ residue with |a|, b ≤ √(modulus/2), or None (Wang's half-extended Euclidean algorithm)."""
    bound = isqrt((modulus - 1) // 2)
    r0, r1, s0, s1 = modulus, residue % modulus, 0, 1
    while r1 > bound:
        quotient, remainder = divmod(r0, r1)
        r0, r1, s0, s1 = r1, remainder, s1, s0 - quotient * s1
    return fmpq(r1, s1) if abs(s1) <= bound and gcd(r1, s1) == 1 else None


def reconstruct_all(residues: Sequence[int], modulus: int) -> list[fmpq] | None:
    """`rational_reconstruction` of each residue, or None if one fails. Shared denominators make it quick."""
    bound = isqrt((modulus - 1) // 2)
    denominator, values = 1, []
    for residue in residues:
        numerator = (residue * denominator + bound) % modulus - bound
        if numerator <= bound:
            values.append(fmpq(numerator, denominator))
            continue
        if (value := rational_reconstruction(residue, modulus)) is None:
            return None
        values.append(value)
        common = int(value.q.lcm(denominator))
        denominator = common if common <= bound else int(value.q)
    return values


class ModularImage(NamedTuple):
    """Some rational numbers modulo a prime. The lucky primes share one `shape`, and every other prime has a greater one."""

    prime: int
    shape: Any
    residues: Sequence[int]


def lifts(images: Iterable[ModularImage]) -> Iterator[tuple[Any, list[fmpq]]]:
    """Candidates for the shape and the numbers, from ever more primes. From some point on they are right."""
    shape, residues, modulus, next_attempt = None, list[int](), 1, 0
    for image in images:
        if shape is None or image.shape < shape:
            shape, residues, modulus, next_attempt = image.shape, [0] * len(image.residues), 1, 0
        if image.shape != shape:
            continue
        residues = chinese_remainder(residues, modulus, image.residues, image.prime)
        modulus *= image.prime
        if modulus.bit_length() >= next_attempt:
            next_attempt = modulus.bit_length() * 5 // 4
            if (numbers := reconstruct_all(residues, modulus)) is not None:
                yield shape, numbers
