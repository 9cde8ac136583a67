"""The minimal polynomial of an algebraic number. Lattice reduction guesses it, and the separation bound proves it."""

from collections.abc import Callable

from flint import acb, arb, fmpz, fmpz_mat, fmpz_poly, nmod_poly

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.intervals import floor_of_midpoint
from idealtheta.fields.integers import factorization
from idealtheta.precision import working_precision
from idealtheta.values.numbers import Exact, Intervals, accurately
from idealtheta.values.powers import as_one_term, is_zero, power
from idealtheta.values.separation import algebraic_zero, root_order

_DIRECT = [(2, 256), (4, 128), (8, 64), (16, 48), (8, 512), (32, 48), (16, 384), (64, 48), (32, 256), (64, 128)]
_OF_A_POWER = [(2, 256), (4, 1024), (8, 512), (12, 512), (8, 4096), (16, 1024), (12, 4096), (24, 1024)]
"""Degrees, each with the bits of a coefficient: for the number itself, and for its power that is free of outer roots."""
_MARGIN = 64
_LARGEST_MODULUS = 4000


def accurate_interval(number: Exact, bits: int) -> acb:
    """An interval for a number other than zero, with so many correct bits."""
    return accurately(lambda intervals: intervals.number(number), bits)


def _guess(number: Exact, degree: int, height: int) -> fmpz_poly | None:
    """An irreducible polynomial that vanishes at the number to twice the precision at which it was found."""
    bits = (degree + 1) * height + _MARGIN
    z = accurate_interval(number, 2 * bits)
    with working_precision(2 * bits):
        is_large = bool(abs(z) > 1)
        z = 1 / z if is_large else z
        scale = arb(2) ** (bits if z.imag.contains(0) else bits // 2)
        powers = [z**k * scale for k in range(degree + 1)]
        rows = [
            [int(j == k) for j in range(degree + 1)] + [floor_of_midpoint(x.real), floor_of_midpoint(x.imag + 0.5)]
            for k, x in enumerate(powers)
        ]
    shortest = fmpz_poly(fmpz_mat(rows).lll(False, 0.9).tolist()[0][: degree + 1])
    with working_precision(2 * bits):
        found = [p for p, _ in shortest.factor()[1] if p[0] and p(z).contains(0)]
    if not found:
        return None
    return fmpz_poly(found[0].coeffs()[::-1]) if is_large else found[0]


def _vanishes(p: fmpz_poly, number: Exact) -> bool:
    powers = [Exact.rational(1)]
    for _ in range(p.degree()):
        powers.append(powers[-1] * number)
    total = Exact.sum(x * int(c) for x, c in zip(powers, p.coeffs(), strict=True))
    return not total.terms or algebraic_zero(total) is not None


def _is_no_power(p: fmpz_poly, prime: int) -> bool:
    """Whether a simple root of p modulo some prime is no such power there. Then p(x^prime) is irreducible (Capelli)."""
    moduli = (m for m in range(2 * prime + 1, _LARGEST_MODULUS, 2 * prime) if fmpz(m).is_prime())
    for m in moduli:
        if p.leading_coefficient() % m:
            roots = nmod_poly(p.coeffs(), m).roots()
            if any(e == 1 and pow(int(root), (m - 1) // prime, m) > 1 for root, e in roots):
                return True
    return False


def minimal_among(candidates: list[fmpz_poly], n: int, value: Callable[[], acb]) -> list[fmpz_poly]:
    """From irreducible polynomials of which one vanishes at zⁿ, the same for z. `value` gives z at the working precision."""

    def possible(p: fmpz_poly, exponent: int) -> bool:
        with working_precision(2 * p.height_bits() + 4 * _MARGIN):
            z = p(value() ** exponent)
            return not z.is_finite() or bool(z.contains(0))

    for prime in (prime for prime, e in factorization(n) for _ in range(e)):
        found = []
        for p in (p for p in candidates if possible(p, n)):
            require("expanded_size", (p.degree() * prime) ** 2 // 16, "the cost of a factorization")
            inflated = p.inflate(prime)
            found += [inflated] if _is_no_power(p, prime) else [factor for factor, _ in inflated.factor()[1]]
        candidates, n = found, n // prime
    return candidates


def annihilators(number: Exact) -> list[fmpz_poly]:
    """Irreducible polynomials, of which one vanishes at a sum of algebraic monomials."""
    if is_zero(number):
        return [fmpz_poly([0, 1])]
    number = as_one_term(number)
    attempts = [(*pair, 1) for pair in _DIRECT] + [(*pair, root_order(number)) for pair in _OF_A_POWER]
    for degree, height, k in sorted(set(attempts), key=lambda attempt: (attempt[0] ** 3 * attempt[1], attempt)):
        if (p := _guess(power(number, k), degree, height)) is not None and _vanishes(p, power(number, k)):
            return minimal_among([p], k, lambda: Intervals().number(number))
    raise UnsupportedError(
        "no polynomial of degree up to 64, with coefficients of up to 38 digits, is found for the value"
    )
