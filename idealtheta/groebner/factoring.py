"""Greatest common divisors and irreducible factors of stored polynomials.

FLINT does the work over Q and F_p. Over Q(a, b, …) the parameters become variables, by Gauss's lemma. Over Q(ζ) the gcd
is modular, and factors come from those of a norm.
"""

from collections.abc import Iterator
from itertools import count
from math import prod
from random import Random
from typing import Any

from flint import fmpz_mod_poly_ctx

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import cyclotomic_polynomial
from idealtheta.fields.number_fields import QQ, CyclotomicField
from idealtheta.fields.prime_fields import PrimeField
from idealtheta.groebner.cyclotomic_gcd import cyclotomic_gcd
from idealtheta.groebner.flattening import Flat, Flattening
from idealtheta.groebner.layout import Layout, Stored
from idealtheta.groebner.reduction import exact_quotient
from idealtheta.groebner.resultants import derivative, flat_resultant

_WORDS_A_TERM = 20
_LARGE_PRIME = 2**31  # from here on, python-flint overflows as it sorts the factors of a multivariate polynomial


def _flattening(layout: Layout, what: str) -> Flattening:
    if layout.field.extension and not isinstance(layout.field, CyclotomicField):
        raise UnsupportedError(f"{what} are not implemented over {layout.field}")
    return Flattening(layout)


def _checked(flat: Flat) -> Flat:
    """FLINT works with dense images in two variables, and aborts if there is no room for them."""
    room = prod(int(d) + 1 for d in sorted(flat.degrees())[-2:])
    require("expanded_size", room // _WORDS_A_TERM, "the size of the polynomial as a dense one")
    return flat


def _is_constant(layout: Layout, p: Stored) -> bool:
    return not any(layout.leading_monomial(p))


def gcd(layout: Layout, f: Stored, g: Stored) -> Stored:
    """A greatest common divisor, up to a constant factor."""
    if not f or not g:
        return f or g
    if _is_constant(layout, f) or _is_constant(layout, g):
        return layout.constant(layout.field(1))
    flattening = _flattening(layout, "greatest common divisors")
    flat_f, flat_g = (_checked(flattening.flattened(p)[0]) for p in (f, g))
    if isinstance(layout.field, CyclotomicField) and layout.field != QQ:
        return cyclotomic_gcd(flattening, layout.field.n, f, g)
    return flattening.restored(flat_f.gcd(flat_g))


def factors(layout: Layout, f: Stored) -> list[tuple[Stored, int]]:
    """The irreducible factors of a non-zero polynomial, up to constants, each with its exponent."""
    if _is_constant(layout, f):
        return []
    if _can_be_solved_for_a_variable(layout, f):
        return [(f, 1)]
    flattening, field = _flattening(layout, "factorizations"), layout.field
    flat = _checked(flattening.flattened(f)[0])
    is_large = isinstance(field, PrimeField) and field.p >= _LARGE_PRIME
    flat_factors = _in_one_variable(flat) if is_large else flat.factor()[1]
    found = [(flattening.restored(g), int(e)) for g, e in flat_factors]
    found = [(g, e) for g, e in found if not _is_constant(layout, g)]
    if not isinstance(field, CyclotomicField) or field == QQ:
        return found
    irreducible: list[Stored] = []
    for part, _ in found:  # these are irreducible only while ζ is a variable, and need not be coprime
        for g in map(layout.monic, _trager(flattening, field.n, _squarefree_part(layout, part))):
            if g not in irreducible:
                irreducible.append(g)
    return [(g, _exponent(layout, f, g)) for g in irreducible]


def _in_one_variable(flat: Flat) -> list[tuple[Flat, int]]:
    """The factors modulo a large prime."""
    context = flat.context()
    places = [place for place, degree in enumerate(flat.degrees()) if degree]
    if len(places) > 1:
        raise UnsupportedError("a polynomial in several variables can be factored only modulo a prime below 2^31")
    place, variable = places[0], context.gen(places[0])
    coefficients: list[Any] = [0] * (int(flat.total_degree()) + 1)
    for m, c in flat.terms():
        coefficients[m[place]] = int(c)
    _, found = fmpz_mod_poly_ctx(context.modulus())(coefficients).factor()
    return [(sum(int(c) * variable**k for k, c in enumerate(g.coeffs()) if c), e) for g, e in found]


def _squarefree_part(layout: Layout, f: Stored) -> Stored:
    """In characteristic 0: f over the gcd of f and all its partial derivatives."""
    repeated = f
    for place in range(layout.size):
        repeated = gcd(layout, repeated, derivative(layout, f, place))
    return exact_quotient(layout, f, repeated)


def _exponent(layout: Layout, f: Stored, factor: Stored) -> int:
    exponent = 0
    while (f := exact_quotient(layout, f, factor)) is not None:
        exponent += 1
    return exponent


def _shifts(size: int) -> Iterator[list[int]]:
    """Vectors of integers from ever larger boxes, so that no hypersurface holds them all."""
    random = Random(0)
    for bound in count():
        yield [random.randint(-bound, bound) for _ in range(size)]


def _trager(flattening: Flattening, n: int, f: Stored) -> list[Stored]:
    """The irreducible factors of a squarefree polynomial over Q(ζ_n).

    Trager, "Algebraic factoring and rational function integration": if the norm of f is squarefree, the factors of f
    are its gcds with the factors of the norm over Q. Almost every shift of the variables by multiples of ζ makes it so.
    """
    layout = flattening.layout
    if _can_be_solved_for_a_variable(layout, f):
        return [f]
    *variables, zeta = flattening.context.gens()
    minimal = sum(c * zeta**k for k, c in enumerate(cyclotomic_polynomial(n).coeffs()))
    flat = flattening.flattened(f)[0]
    for shift in _shifts(layout.size):
        shifted = flat.compose(*(x + s * zeta for x, s in zip(variables, shift, strict=True)), zeta) % minimal
        _, parts = _checked(flat_resultant(minimal, shifted, layout.size)).factor()
        if any(exponent > 1 for _, exponent in parts):
            continue
        if len(parts) == 1:
            return [f]
        back = [x - s * zeta for x, s in zip(variables, shift, strict=True)]
        return [gcd(layout, f, flattening.restored(part.compose(*back, zeta) % minimal)) for part, _ in parts]
    raise AssertionError("the shifts never end")


def _can_be_solved_for_a_variable(layout: Layout, f: Stored) -> bool:
    """Whether f = c·x + (terms without x) for some variable x, which makes it irreducible."""
    monomials = [m for m, _ in layout.terms(f)]
    return any([sum(m) for m in monomials if m[place]] == [1] for place in range(layout.size))
