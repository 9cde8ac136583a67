"""Power series modulo an integer, on FLINT's polynomials of one word where the integer fits into one."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from flint import fmpz, fmpz_mod_poly_ctx, nmod_poly

from idealtheta.bounds import cached_under_limits, require
from idealtheta.fields.lifting import LARGE_MODULUS
from idealtheta.progress import Progress
from idealtheta.series.sparse import EtaExponents, SparseFactor, sparse_factors

ResidueSeries: TypeAlias = Any
"""An `nmod_poly` or an `fmpz_mod_poly`."""

_RESIDUES_A_TERM = {16: 16, 32: 8, 62: 4}  # by the bits of the modulus: so many count as one term against the limit
_AT_ONCE = 1 << 16  # terms of an inverse; a longer one is made in steps, which show progress
_TRIAL_BITS = 16


def residues_a_term(modulus: int) -> int:
    """How many coefficients modulo this number count as one term, against the limit on the length of a series."""
    return next((count for bits, count in _RESIDUES_A_TERM.items() if modulus.bit_length() <= bits), 1)


def require_length(length: int, modulus: int) -> None:
    """Refuse a series that is too long."""
    count = residues_a_term(modulus)
    require("series_length", -(-length // count), f"the length of a series, with {count} residues to a term,")


def _carried(exponents: EtaExponents, p: int, k: int, least: int) -> EtaExponents:
    """A congruent eta quotient whose exponents lie in [least, least + p^k), as far as they cost anything.

    It rests on (q; q)_∞^(p^k) ≡ (q^p; q^p)_∞^(p^(k−1)) modulo p^k.
    """
    rest, found = dict(exponents), []
    last = max(rest) * p
    while rest:
        delta = min(rest)
        r = rest.pop(delta)
        laps = (r - least) // p**k if delta < last else 0
        found.append((delta, r - laps * p**k))
        if laps:
            rest[p * delta] = rest.get(p * delta, 0) + laps * p ** (k - 1)
    return tuple(pair for pair in found if pair[1])


def _lowered(exponents: EtaExponents, p: int, k: int) -> EtaExponents:
    """A congruent eta quotient with the least dilations, by the same congruence."""
    rest = dict(exponents)
    while movable := [delta for delta, r in rest.items() if r and delta % p == 0 and r % p ** (k - 1) == 0]:
        delta = max(movable)
        rest[delta // p] = rest.get(delta // p, 0) + p * rest.pop(delta)
    return tuple(sorted(pair for pair in rest.items() if pair[1]))


@cached_under_limits(1024)
def _cheapest_factors(exponents: EtaExponents, modulus: int) -> tuple[SparseFactor, ...]:
    """The sparse factors of the cheapest eta quotient that is found to be congruent to this one."""
    candidates = [exponents]
    primes = fmpz(modulus).factor_smooth(_TRIAL_BITS) if modulus < LARGE_MODULUS else []
    if exponents and len(primes) == 1 and primes[0][0].is_prime():
        p, k = int(primes[0][0]), primes[0][1]
        candidates += [_lowered(exponents, p, k), *(_carried(exponents, p, k, x) for x in (0, 1, -(modulus // 2)))]
    return min(map(sparse_factors, candidates), key=lambda factors: sum(factor.cost for factor in factors))


class ResidueRing:
    """The arithmetic of truncated series modulo an integer above 1."""

    def __init__(self, modulus: int, progress: Progress | None = None) -> None:
        self.modulus = modulus
        self._large = fmpz_mod_poly_ctx(modulus) if modulus >= LARGE_MODULUS else None
        self._show = progress.update if progress else lambda state: None

    def __call__(self, coefficients: Any) -> ResidueSeries:
        """From a list or an integer polynomial."""
        return nmod_poly(coefficients, self.modulus) if self._large is None else self._large(coefficients)

    def inflated(self, series: ResidueSeries, factor: int, length: int) -> ResidueSeries:
        """The series at q^factor."""
        series = series.truncate(-(-length // factor))
        if factor == 1 or series.length() <= 1:
            return series
        return series.compose(self([1]).left_shift(factor)) if self._large is None else series.inflate(factor)

    def product(self, factors: Iterable[ResidueSeries], length: int) -> ResidueSeries:
        """The product of some series."""
        result = self([1])
        for factor in factors:
            self._show(f"a product of {length:,} terms")
            result = factor.truncate(length) if result.is_one() else result.mul_low(factor, length)
        return result

    def inverse(self, series: ResidueSeries, length: int) -> ResidueSeries:
        """1/series by Newton's iteration. The constant term must be a unit."""
        if length <= _AT_ONCE and series[0] == 1:
            return series.inverse_series_trunc(length)
        if length == 1:
            return self([pow(int(series[0]), -1, self.modulus)])
        half = (length + 1) // 2
        known = self.inverse(series, half)
        self._show(f"an inverse, {half:,} terms known")
        error = series.mul_low(known, length).right_shift(half)
        return known - known.mul_low(error, length - half).left_shift(half)

    def power(self, series: ResidueSeries, exponent: int, length: int) -> ResidueSeries:
        """A whole power that is not 0; a negative one needs a unit as the constant term."""
        result = series
        for bit in f"{abs(exponent):b}"[1:]:
            result = self.product([result, result, series] if bit == "1" else [result, result], length)
        return self.inverse(result, length) if exponent < 0 else result

    def eta_quotient(self, exponents: EtaExponents, length: int) -> ResidueSeries:
        """∏ (q^δ; q^δ)_∞^r."""

        def expanded(factor: SparseFactor) -> ResidueSeries:
            base, short = self([]), -(-length // factor.dilation)
            for k, c in factor.series.terms(short):
                base[k] = c % self.modulus
            return self.inflated(self.power(base, factor.power, short), factor.dilation, length)

        require_length(length, self.modulus)
        return self.product(map(expanded, _cheapest_factors(exponents, self.modulus)), length)
