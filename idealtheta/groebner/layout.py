"""How the polynomials of a ring are stored: in one of FLINT's types where there is one, else as a list of terms.

FLINT knows only lex, deglex and degrevlex. Any other order is stored as lex, with the weighted degrees of a monomial
as extra leading exponents. The weights are not negative, so products and divisibility carry over unchanged.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property, reduce
from math import prod
from operator import mul
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx, fmpz, fmpz_mod_ctx, fmpz_mod_mpoly_ctx, nmod, nmod_mpoly_ctx

from idealtheta.fields.field import Element, Field
from idealtheta.fields.number_fields import QQ
from idealtheta.fields.prime_fields import PrimeField, Residue
from idealtheta.fields.reading import balanced_sum, check_power
from idealtheta.groebner.monomials import Monomial
from idealtheta.groebner.orders import Order, weight_rows
from idealtheta.groebner.packing import Packing
from idealtheta.groebner.sparse import SparsePolynomial

Stored: TypeAlias = Any
"""A polynomial of FLINT, or a `SparsePolynomial`. It has + - * ** ==, and its length is its number of terms."""


class Layout:
    """The way between terms and stored polynomials, for given variables, field and order."""

    def __init__(self, names: tuple[str, ...], field: Field, order: Order) -> None:
        self.names = names
        self.size = len(names)
        self.field = field
        self.rows = weight_rows(order, self.size)
        self._over_q = field == QQ
        is_native = self._has_flint_type() and isinstance(order, str)
        self._extra = 0 if is_native else len(self.rows)
        self.prints_itself = is_native and self._over_q  # FLINT's text is then ours, and far quicker to make
        stored_names = (*(f"_{i}" for i in range(self._extra)), *names)
        self.context = self._context(stored_names, order if is_native else "lex") if self._has_flint_type() else None

    def __repr__(self) -> str:
        field = str(self.field)
        return f"{f'({field})' if '/' in field else field}[{', '.join(self.names)}]"

    def _has_flint_type(self) -> bool:
        return self._over_q and self.size > 0

    def _context(self, names: tuple[str, ...], ordering: Any) -> Any:
        return fmpq_mpoly_ctx.get(names, ordering)

    @cached_property
    def packing(self) -> Packing:
        """Monomials as integers that compare as the order says."""
        return Packing(self.rows, self.size)

    def sort_key(self, monomial: Monomial) -> tuple[int, ...]:
        """The weighted degrees, and then the exponents."""
        return (*[sum(map(mul, row, monomial)) for row in self.rows], *monomial)

    def from_terms(self, terms: Mapping[Monomial, Element]) -> Stored:
        """The polynomial of terms that are known to be valid."""
        if self._extra:
            terms = {self.sort_key(m): c for m, c in terms.items()}
        return SparsePolynomial(terms) if self.context is None else self.context.from_dict(terms)

    def constant(self, c: Element) -> Stored:
        """An element of the field as a polynomial."""
        return self.from_terms({(0,) * self.size: c}) if self.context is None else self.context.constant(c)

    def monomial(self, stored_exponents: Monomial) -> Monomial:
        """The exponents of the variables alone."""
        return tuple(map(int, stored_exponents[self._extra :]))

    def terms(self, p: Stored) -> list[tuple[Monomial, Element]]:
        """Pairs (exponents, coefficient), descending."""
        return list(zip(map(self.monomial, p.monoms()), p.coeffs(), strict=True))

    def leading_monomial(self, p: Stored) -> Monomial:
        """The exponents of the largest term of a non-zero polynomial."""
        return self.monomial(p.monomial(0))

    def leading_coefficient(self, p: Stored) -> Element:
        """The coefficient of the largest term of a non-zero polynomial."""
        return p.coefficient(0)

    def leading_scalar(self, p: Stored) -> Element:
        """The leading coefficient, in a type that computes with those of `packed_terms`."""
        return p.coefficient(0)

    def degree_in(self, p: Stored, place: int) -> int:
        """The degree in one variable; −1 for zero."""
        return int(p.degrees()[self._extra + place]) if p else -1

    def power(self, p: Stored, exponent: int) -> Stored:
        """A positive power, or `LimitError` if it would not fit in memory."""
        check_power(p.coeffs(), self.monomial(p.degrees()), exponent)
        return p**exponent

    def substituted(self, terms: Sequence[tuple[Monomial, Element]], images: Sequence[Stored]) -> Stored:
        """Σ c·∏ imageᵢ^mᵢ over the terms (m, c). The image of a variable that does not occur is never read."""
        power = cache(lambda place, exponent: self.power(images[place], exponent))
        products = [prod((power(place, e) for place, e in enumerate(m) if e), start=self.constant(c)) for m, c in terms]
        return balanced_sum(products) if products else self.from_terms({})

    def monic(self, p: Stored) -> Stored:
        """The multiple of a non-zero polynomial that has the leading coefficient 1."""
        leading = self.leading_coefficient(p)
        return p if leading == 1 else p * self.constant(1 / leading)

    def primitive(self, p: Stored) -> Stored:
        """Over Q, the multiple of a non-zero polynomial with coprime integer coefficients and a positive leading one."""
        coefficients = p.coeffs()
        denominator = reduce(fmpz.lcm, (c.q for c in coefficients))
        content = fmpq(reduce(fmpz.gcd, (abs(c.p) for c in coefficients)), denominator)
        return p * self.constant(1 / content if coefficients[0] > 0 else -1 / content)

    def packed_monomials(self, p: Stored) -> list[int]:
        """The monomials as integers, descending."""
        return self.packing.pack([*map(self.monomial, p.monoms())])

    def packed_terms(self, p: Stored) -> list[tuple[int, Element]]:
        """The terms with packed monomials, scaled to coprime integers over Q and to a monic polynomial elsewhere."""
        scaled = self.primitive(p) if self._over_q else self.monic(p)
        coefficients = [c.p for c in scaled.coeffs()] if self._over_q else scaled.coeffs()
        return list(zip(self.packed_monomials(p), coefficients, strict=True))


class _ModularLayout(Layout):
    """Over F_p. FLINT's polynomials take and give integers, and reductions compute with its own residues."""

    field: PrimeField

    def _has_flint_type(self) -> bool:
        return True

    def _context(self, names: tuple[str, ...], ordering: Any) -> Any:
        kind = nmod_mpoly_ctx if self.field._fits_a_word else fmpz_mod_mpoly_ctx
        return kind.get(names, modulus=self.field.p, ordering=ordering)

    @cached_property
    def _scalar(self) -> Callable[[int], Element]:
        prime = self.field.p
        return (lambda c: nmod(c, prime)) if self.field._fits_a_word else fmpz_mod_ctx(prime)

    def from_terms(self, terms: Mapping[Monomial, Element]) -> Stored:
        return super().from_terms({m: int(c) for m, c in terms.items() if c})

    def constant(self, c: Element) -> Stored:
        return self.from_terms({(0,) * self.size: c})

    def terms(self, p: Stored) -> list[tuple[Monomial, Element]]:
        return [(m, Residue(self.field, int(c))) for m, c in super().terms(p)]

    def leading_coefficient(self, p: Stored) -> Element:
        return Residue(self.field, int(p.coefficient(0)))

    def leading_scalar(self, p: Stored) -> Element:
        return self._scalar(p.coefficient(0))

    def packed_terms(self, p: Stored) -> list[tuple[int, Element]]:
        return [(m, self._scalar(c)) for m, c in super().packed_terms(p)]


def layout_of(names: tuple[str, ...], field: Field, order: Order) -> Layout:
    """The layout that suits the field."""
    kind = _ModularLayout if isinstance(field, PrimeField) and names else Layout
    return kind(names, field, order)
