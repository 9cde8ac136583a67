"""Polynomials over any of the fields as polynomials of FLINT, in which the symbols of the field are more variables."""

from collections import defaultdict
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly

from idealtheta.errors import UnsupportedError
from idealtheta.fields import cyclotomic
from idealtheta.fields.field import Element
from idealtheta.fields.function_fields import RationalFunctionField
from idealtheta.fields.number_fields import QQ, CyclotomicField
from idealtheta.fields.prime_fields import PrimeField
from idealtheta.groebner.layout import Layout, Stored, layout_of
from idealtheta.groebner.monomials import Monomial
from idealtheta.groebner.packing import check_degree

Flat: TypeAlias = Any
"""A polynomial of FLINT over Q or F_p, in the lex order: first the ring's variables, then the field's symbols."""


class Flattening:
    """The way between the stored polynomials of a ring with variables, and flat ones."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.field = layout.field
        if not isinstance(self.field, PrimeField | CyclotomicField | RationalFunctionField):
            raise UnsupportedError(f"FLINT cannot compute with polynomials over {self.field}")
        names = tuple(f"x{i}" for i in range(layout.size + len(self.field.symbols)))
        self._flat = layout_of(names, QQ if self.field.symbols else self.field, "lex")
        self.context: Any = self._flat.context

    def flattened(self, p: Stored) -> tuple[Flat, Element]:
        """(d·p, d), where d in the field clears the denominators that hold symbols."""
        terms = self.layout.terms(p)
        check_degree(max((sum(m) for m, _ in terms), default=0))
        scale = self.field(1)
        if isinstance(self.field, RationalFunctionField):
            one = scale.denominator
            for _, c in terms:
                scale *= self.field.quotient((c * scale).denominator, one)
        flat = {(*m, *powers): x for m, c in terms for powers, x in self._expanded(c * scale)}
        return self._flat.from_terms(flat), scale

    def restored(self, flat: Flat) -> Stored:
        """The polynomial over the field."""
        size = self.layout.size
        coefficients: dict[Monomial, dict[Monomial, Element]] = defaultdict(dict)
        for m, x in self._flat.terms(flat):
            coefficients[m[:size]][m[size:]] = x
        return self.layout.from_terms({m: self._collected(terms) for m, terms in coefficients.items()})

    def _expanded(self, c: Element) -> list[tuple[Monomial, Element]]:
        """The terms of a polynomial in the symbols."""
        if isinstance(self.field, RationalFunctionField):
            return list(c.numerator.terms())
        if isinstance(self.field, CyclotomicField) and self.field != QQ:
            return [((k,), x) for k, x in enumerate(self.field._in_powers_of_zeta(c).coeffs()) if x]
        return [((), c)]

    def _collected(self, terms: dict[Monomial, Element]) -> Element:
        """The inverse of `_expanded`."""
        if isinstance(self.field, RationalFunctionField):
            return self.field.quotient(self.field._context.from_dict(terms), self.field._one)
        if isinstance(self.field, CyclotomicField) and self.field != QQ:
            coefficients = [terms.get((k,), fmpq(0)) for k in range(max(terms)[0] + 1)]
            return cyclotomic.from_polynomial(self.field.n, fmpq_poly(coefficients))
        return terms[()]
