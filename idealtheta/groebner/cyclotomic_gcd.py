"""Greatest common divisors over Q(ζ_n): computed modulo primes, lifted, and verified by division.

Langemyr and McCallum, "The computation of polynomial greatest common divisors over an algebraic number field". Modulo a
prime p ≡ 1 (mod n), the field splits into φ(n) copies of F_p, in each of which FLINT finds the gcd.
"""

from collections.abc import Iterator
from math import gcd

from flint import nmod_mat, nmod_mpoly_ctx

from idealtheta.fields.integers import residue_of
from idealtheta.fields.lifting import (
    LARGE_MODULUS,
    ModularImage,
    lifts,
    primes,
    root_modulo,
)
from idealtheta.groebner.flattening import Flat, Flattening
from idealtheta.groebner.layout import Stored
from idealtheta.groebner.monomials import Monomial
from idealtheta.groebner.reduction import exact_quotient


def _images(f: Flat, prime: int, roots: list[int]) -> list[Flat] | None:
    """f modulo the prime, with each root for ζ; None if the prime divides a denominator or the leading term is lost."""
    if any(c.q % prime == 0 for c in f.coeffs()):
        return None
    names = f.context().names()
    context = nmod_mpoly_ctx.get(names, modulus=prime, ordering="lex")
    residues = {m: residue_of(c, prime) for m, c in f.terms()}
    reduced = context.from_dict({m: c for m, c in residues.items() if c})
    images = [reduced.subs({names[-1]: root}) for root in roots]
    return images if all(image and _leading(image) == _leading(f) for image in images) else None


def _leading(f: Flat) -> Monomial:
    """The lex-largest monomial in the variables, without ζ."""
    return tuple(map(int, f.monomial(0)[:-1]))


def _interpolated(images: list[Flat], prime: int, roots: list[int]) -> dict[Monomial, int]:
    """The terms of the one polynomial, of degree below φ(n) in ζ, that has these images."""
    terms = [image.to_dict() for image in images]
    monomials = list(set().union(*terms))
    vandermonde = nmod_mat([[pow(root, k, prime) for k in range(len(roots))] for root in roots], prime)
    solution = vandermonde.solve(nmod_mat([[image.get(m, 0) for m in monomials] for image in terms], prime))
    return {(*m[:-1], k): int(solution[k, j]) for j, m in enumerate(monomials) for k in range(len(roots))}


def _gcds_modulo_primes(f: Flat, g: Flat, n: int, below: int) -> Iterator[ModularImage]:
    """An unlucky prime gives a greater leading monomial, or loses some terms."""
    for prime in primes(below, n):
        roots = [pow(root_modulo(n, prime), k, prime) for k in range(n) if gcd(k, n) == 1]
        images_f, images_g = _images(f, prime, roots), _images(g, prime, roots)
        if images_f is None or images_g is None:
            continue
        gcds = [a.gcd(b) for a, b in zip(images_f, images_g, strict=True)]
        leading, *others = set(map(_leading, gcds))
        if not others:
            terms = {m: c for m, c in sorted(_interpolated(gcds, prime, roots).items()) if c}
            yield ModularImage(prime, (leading, -len(terms), list(terms)), list(terms.values()))


def cyclotomic_gcd(flattening: Flattening, n: int, f: Stored, g: Stored, below: int = LARGE_MODULUS) -> Stored:
    """A gcd of two non-zero polynomials over Q(ζ_n).

    While the leading terms of f and g survive, the image of their gcd divides the gcd of their images. So a common
    divisor that has the leading monomial of the latter is greatest, whatever the primes were.
    """
    flat_f, flat_g = flattening.flattened(f)[0], flattening.flattened(g)[0]
    previous = None
    for (leading, _, monomials), coefficients in lifts(_gcds_modulo_primes(flat_f, flat_g, n, below)):
        if not any(leading):
            return flattening.layout.constant(flattening.field(1))
        terms = dict(zip(monomials, coefficients, strict=True))
        if terms == previous:  # only then is the division worth its cost
            divisor = flattening.restored(flattening.context.from_dict(terms))
            if all(exact_quotient(flattening.layout, p, divisor) is not None for p in (f, g)):
                return divisor
        previous = terms
    raise AssertionError("only finitely many primes are unlucky")
