"""Derivatives, resultants and discriminants of stored polynomials in one of their variables."""

from math import comb, prod

from flint import fmpq

from idealtheta.bounds import require
from idealtheta.groebner.flattening import Flat, Flattening
from idealtheta.groebner.layout import Layout, Stored
from idealtheta.groebner.monomials import times_variable
from idealtheta.groebner.reduction import exact_quotient

_SLACK = 20  # by about this factor the bounds on the size of a resultant exceed its real size
_BITS_PER_TERM = 1000


def derivative(layout: Layout, p: Stored, place: int) -> Stored:
    """The partial derivative in the variable at this place."""
    return layout.from_terms({times_variable(m, place, -1): c * m[place] for m, c in layout.terms(p) if m[place]})


def flat_resultant(f: Flat, g: Flat, place: int) -> Flat:
    """FLINT's resultant of non-zero polynomials, or `LimitError` if it might not fit in memory.

    For the degrees m and n, it is a form of degree n in the coefficients of f and of degree m in those of g.
    """
    m, n = int(f.degrees()[place]), int(g.degrees()[place])
    degrees = [n * int(d) + m * int(e) for d, e in zip(f.degrees(), g.degrees(), strict=True)]
    del degrees[place]
    degrees = [d for d in degrees if d]
    total_degree = n * int(f.total_degree()) + m * int(g.total_degree()) - m * n
    terms = min(
        prod(d + 1 for d in degrees),
        comb(total_degree + len(degrees), len(degrees)),
        comb(len(f) + n - 1, n) * comb(len(g) + m - 1, m),
    )
    bits = n * _height(f) + m * _height(g)
    require("expanded_size", terms * (1 + bits // _BITS_PER_TERM) // _SLACK, "the size of a resultant")
    return f.resultant(g, place)


def _height(f: Flat) -> int:
    """The bits that each factor f adds to the coefficients of a product; none modulo a prime."""
    return max((c.height_bits() + len(f).bit_length() for c in f.coeffs() if isinstance(c, fmpq)), default=0)


def resultant(layout: Layout, f: Stored, g: Stored, place: int) -> Stored:
    """The determinant of Sylvester's matrix; 0 if one of the polynomials is 0.

    It commutes with putting the symbols of the field for variables, as that keeps both leading coefficients non-zero.
    """
    if not f or not g:
        return layout.from_terms({})
    flattening = Flattening(layout)
    (flat_f, scale_f), (flat_g, scale_g) = flattening.flattened(f), flattening.flattened(g)
    scaled = flattening.restored(flat_resultant(flat_f, flat_g, place))
    scale = scale_f ** layout.degree_in(g, place) * scale_g ** layout.degree_in(f, place)
    return scaled * layout.constant(1 / scale)


def discriminant(layout: Layout, f: Stored, place: int) -> Stored:
    """(−1)^(n(n−1)/2)·a^(n−k−2)·Res(f, f′), for f = a·xⁿ + … with n > 0, and f′ of degree k.

    In characteristic 0 always k = n − 1.
    """
    if not (slope := derivative(layout, f, place)):
        return slope
    n, k = layout.degree_in(f, place), layout.degree_in(slope, place)
    leading = layout.from_terms({times_variable(m, place, -n): c for m, c in layout.terms(f) if m[place] == n})
    value = resultant(layout, f, slope, place)
    if k < n - 1:
        value = value * leading ** (n - 1 - k)
    if n * (n - 1) // 2 % 2:
        value = -value
    return exact_quotient(layout, value, leading)
