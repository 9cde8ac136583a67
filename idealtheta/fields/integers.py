"""Elementary number theory: primes, divisors, valuations, residues and partitions."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod

from flint import fmpq, fmpz


@lru_cache(maxsize=4096)
def factorization(n: int) -> tuple[tuple[int, int], ...]:
    """The primes of n with their multiplicities."""
    return tuple((int(p), int(e)) for p, e in fmpz(n).factor())


@lru_cache(maxsize=4096)
def divisors(n: int) -> tuple[int, ...]:
    """The positive divisors of n, ascending."""
    found = [1]
    for p, e in factorization(n):
        found = [d * p**i for d in found for i in range(e + 1)]
    return tuple(sorted(found))


def prime_factors(n: int) -> list[int]:
    """The primes that divide n, each once."""
    return [p for p, _ in factorization(n)]


@lru_cache(maxsize=4096)
def squarefree_part(n: int) -> int:
    """The product of the primes that divide n an odd number of times."""
    return prod(p for p, e in factorization(n) if e % 2)


def valuation(prime: int, value: Fraction | int | fmpq) -> int:
    """The exponent of a prime in a rational number other than 0."""
    count = 0
    for number, sign in ((value.numerator, 1), (value.denominator, -1)):
        while number % prime == 0:
            number, count = number // prime, count + sign
    return count


def nearest_to_zero(n: int, modulus: int) -> int:
    """The residue of least absolute value, the positive one of two."""
    return modulus // 2 - (modulus // 2 - n) % modulus


def residue_of(value: Fraction | fmpq, modulus: int) -> int:
    """The number in [0, modulus) that is congruent to a fraction whose denominator is prime to the modulus."""
    return int(value.numerator) * pow(int(value.denominator), -1, modulus) % modulus


def partition_counts(parts: Iterable[int], total: int) -> list[int]:
    """For each n up to a total, the ways to write it as a sum of the parts: the monomials of that weighted degree."""
    counts = [1] + [0] * total
    for part in parts:
        for n in range(part, total + 1):
            counts[n] += counts[n - part]
    return counts


def weighted_exponents(weights: Sequence[int], total: int) -> Iterator[tuple[int, ...]]:
    """The monomials that `partition_counts` counts, by ascending exponent of the last variable."""
    if len(weights) == 1:
        if total % weights[0] == 0:
            yield (total // weights[0],)
        return
    for e in range(total // weights[-1] + 1):
        yield from ((*rest, e) for rest in weighted_exponents(weights[:-1], total - e * weights[-1]))


def kronecker(a: int, n: int) -> int:
    """Kronecker's symbol (a/n): Jacobi's, extended by (a/2), (a/−1) and (a/0)."""
    if n == 0:
        return int(abs(a) == 1)
    sign = -1 if n < 0 and a < 0 else 1
    twos = (n & -n).bit_length() - 1
    at_two = 0 if a % 2 == 0 else 1 if a % 8 in (1, 7) else -1
    odd = abs(n) >> twos
    return int(sign * at_two**twos * int(fmpz(a % odd).jacobi(odd)))
