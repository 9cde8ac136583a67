"""The smallest cyclotomic field that holds some numbers, and polynomials moved into it."""

from collections.abc import Iterable, Sequence
from math import lcm

from idealtheta.atoms.combination import Quotient
from idealtheta.fields.cyclotomic import Number, least_order
from idealtheta.fields.number_fields import QQ, CyclotomicField
from idealtheta.groebner import Polynomial, PolynomialRing


def field_of(numbers: Iterable[Number]) -> CyclotomicField:
    """The smallest Q(ζ) that holds the numbers."""
    return CyclotomicField(least_order(numbers))


def field_of_series(forms: Iterable[Quotient]) -> CyclotomicField:
    """A field that holds all coefficients in the expansions at ∞ of some modular forms."""
    parts = [p for form in forms for p in (form.numerator, *form.factors)]
    written = field_of(c for p in parts for c in p.terms.values())
    return CyclotomicField(lcm(written.n, *(a.field_order for p in parts for a in p.atoms())))


def coefficients_of(polynomials: Iterable[Polynomial]) -> list[Number]:
    """All coefficients of some polynomials."""
    return [c for p in polynomials for _, c in p.terms()]


def in_smallest_field(
    ring: PolynomialRing, polynomials: Sequence[Polynomial]
) -> tuple[PolynomialRing, list[Polynomial]]:
    """The ring over the smallest field that serves, and the polynomials in it, with coprime integers if that is Q."""
    monic = [p.monic() for p in polynomials]
    small = PolynomialRing(ring.names, field_of(coefficients_of(monic)), ring.order)
    return small, [small(p).primitive() if small.field == QQ else small(p) for p in monic]
