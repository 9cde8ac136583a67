"""A congruence for a quotient of series, as statements about polynomials at each prime of the modulus."""

from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpz

from idealtheta.atoms.combination import Combination, Quotient, common_monomial
from idealtheta.atoms.expansion import first_term
from idealtheta.congruence_proofs.divisibility import Divisibility, DivisibleForm, divisibility
from idealtheta.congruence_proofs.residues import as_rational
from idealtheta.congruence_proofs.sturm import number_valuation
from idealtheta.errors import UnsupportedError
from idealtheta.families.galois import is_own_conjugate
from idealtheta.families.products import Pochhammer, canonical_products

_SMOOTH_BITS = 24


@dataclass(frozen=True)
class AtPrime:
    """prime^exponent divides a quotient.

    Each divisor is divisible by the power of the prime in its first coefficient, and so is that power times a series with
    an integral inverse. The numerator makes up for those powers.
    """

    prime: int
    exponent: int
    divisors: tuple[Divisibility, ...]
    numerator: Divisibility

    def forms(self) -> list[DivisibleForm]:
        """All the forms that Sturm's theorem is applied to."""
        return [form for proof in (*self.divisors, self.numerator) for form in proof.all_forms()]


def prime_powers(modulus: int) -> list[tuple[int, int]]:
    """The primes of a modulus with their exponents, ascending."""
    number = fmpz(modulus)
    smooth_bits = _SMOOTH_BITS if modulus < 10**400 else 16  # trial division alone stays quick
    found = number.factor() if modulus < 10**40 else number.factor_smooth(smooth_bits)
    if not all(p.bit_length() < 512 and p.is_prime() for p, _ in found):
        raise UnsupportedError("the modulus is too large to be factored")
    return sorted((int(p), int(k)) for p, k in found)


def at_primes(value: Quotient, modulus: int) -> Iterator[AtPrime]:
    """A proof at each prime of the modulus. No divisor may be the zero function. Raises as `divisibility` does."""
    if not all(map(is_own_conjugate, (value.numerator, *value.factors))):
        raise UnsupportedError("a congruence is proved only where the series is seen to have rational coefficients")
    numerator = canonical_products(value.numerator)
    below = [(a, -e) for a, e in common_monomial(numerator.terms) if e < 0 and not a.is_invertible]
    below.sort(key=lambda pair: pair[0].sort_key())
    numerator = numerator.scaled(1, frozenset(below))
    divisors = [(Combination.of(a), e) for a, e in below]
    divisors += [(canonical_products(factor), e) for factor, e in value.factors.items()]
    if any(isinstance(a, Pochhammer) for divisor, _ in divisors for a in divisor.atoms()):
        raise UnsupportedError("a denominator is not shown to have an inverse with integral coefficients")
    leads = [as_rational(first_term(divisor).leading_coefficient()) for divisor, _ in divisors]
    for p, k in prime_powers(modulus):
        proofs = tuple(divisibility(d, p, number_valuation(p, c)) for (d, _), c in zip(divisors, leads, strict=True))
        extra = sum(e * proof.exponent for (_, e), proof in zip(divisors, proofs, strict=True))
        yield AtPrime(p, k, proofs, divisibility(numerator, p, k + extra))
