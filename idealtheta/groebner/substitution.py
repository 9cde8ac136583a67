"""Polynomials put for the variables of another."""

from collections.abc import Sequence
from functools import cache
from math import prod

from idealtheta.fields.field import Element
from idealtheta.fields.reading import balanced_sum
from idealtheta.groebner.layout import Layout, Stored
from idealtheta.groebner.monomials import Monomial


def substituted(terms: Sequence[tuple[Monomial, Element]], images: Sequence[Stored], target: Layout) -> Stored:
    """Σ c·∏ imageᵢ^mᵢ over the terms (m, c). The image of a variable that does not occur is never read."""

    @cache
    def power(place: int, exponent: int) -> Stored:
        return target.power(images[place], exponent)

    products = [prod((power(place, e) for place, e in enumerate(m) if e), start=target.constant(c)) for m, c in terms]
    return balanced_sum(products) if products else target.from_terms({})
