"""Polynomial rings: names, a field and a monomial order.

FLINT knows only lex, deglex and degrevlex. Any other order is stored as lex, with the weighted degrees of a monomial
as extra leading exponents. The weights are not negative, so products and divisibility carry over unchanged.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from operator import mul
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly

from idealtheta.errors import InvalidInputError
from idealtheta.fields.field import Element, Field
from idealtheta.fields.number_fields import QQ, CyclotomicField
from idealtheta.fields.reading import Reader, variable_names
from idealtheta.groebner.monomials import Monomial, is_monomial
from idealtheta.groebner.orders import Order, unit_rows, weight_rows
from idealtheta.groebner.packing import Packing
from idealtheta.groebner.polynomial import Polynomial
from idealtheta.groebner.sparse import SparsePolynomial


def _layout(context: Any) -> tuple[object, object]:
    return context.names(), context.ordering()


class PolynomialRing:
    """`PolynomialRing("x, y, z", field=QQ, order="degrevlex")`, with x > y > z."""

    def __init__(self, names: str | Iterable[object], field: Field = QQ, order: Order = "degrevlex") -> None:
        self.names = variable_names(names)
        self.field = field
        self.order = order
        if not hasattr(field, "in_symbols"):
            raise InvalidInputError(f"{field!r} is not one of the fields of idealtheta.fields")
        if shared := sorted(set(self.names) & set(field.symbols)):
            raise InvalidInputError(f"{shared[0]} names both a variable and an element of {field}")
        self._rows = weight_rows(order, len(self.names))
        native = field == QQ and isinstance(order, str)
        self._extra = () if native else self._rows
        stored = (*(f"_{i}" for i in range(len(self._extra))), *self.names)
        ordering: Any = order if native else "lex"
        self._context = fmpq_mpoly_ctx.get(stored, ordering) if field == QQ and self.names else None

    @cached_property
    def gens(self) -> tuple[Polynomial, ...]:
        """The variables, as polynomials."""
        return tuple(self.from_dict({unit: 1}) for unit in unit_rows(len(self.names)))

    @cached_property
    def _packing(self) -> Packing:
        return Packing(self._rows, len(self.names))

    def with_order(self, order: Order) -> PolynomialRing:
        """The same variables and field under another order."""
        return PolynomialRing(self.names, self.field, order)

    def sort_key(self, monomial: Monomial) -> tuple[int, ...]:
        """A key under which monomials sort as the order says."""
        return (*[sum(map(mul, row, monomial)) for row in self._rows], *monomial)

    def from_dict(self, terms: Mapping[Monomial, object]) -> Polynomial:
        """The polynomial with these terms, as {exponents: coefficient}."""
        size = len(self.names)
        for m in terms:
            if not is_monomial(m, size):
                raise InvalidInputError(f"a monomial of {self} is a tuple of {size} non-negative integers, not {m!r}")
        return self._from_terms({m: self.field(c) for m, c in terms.items()})

    def _from_terms(self, terms: Mapping[Monomial, Element]) -> Polynomial:
        """`from_dict` for terms that are known to be valid."""
        if self._extra:
            terms = {self.sort_key(m): c for m, c in terms.items()}
        return Polynomial(self, SparsePolynomial(terms) if self._context is None else self._context.from_dict(terms))

    def _monomial(self, stored: Monomial) -> Monomial:
        return tuple(map(int, stored[len(self._extra) :]))

    def _constant(self, value: object) -> Polynomial:
        if self._context is not None:
            return Polynomial(self, self._context.constant(self.field(value)))
        return self._from_terms({(0,) * len(self.names): self.field(value)})

    def __call__(self, value: object) -> Polynomial:
        """Text, a SymPy expression, a number, or a polynomial of FLINT or of another ring (matched by names)."""
        if isinstance(value, Polynomial):
            return value if value.ring == self else self._renamed(value.ring.names, value.terms())
        if isinstance(value, fmpq_mpoly | fmpz_mpoly):
            if self._context is not None and _layout(value.context()) == _layout(self._context):
                return Polynomial(self, fmpq_mpoly(value, self._context))
            return self._renamed(value.context().names(), [(tuple(map(int, m)), c) for m, c in value.terms()])
        if isinstance(value, str) or hasattr(value, "as_expr"):
            return self(self._reader.read(value))
        return self.from_dict(value) if isinstance(value, Mapping) else self._constant(value)

    @cached_property
    def _reader(self) -> Reader:
        symbols = {**self.field.symbols, **dict(zip(self.names, self.gens, strict=True))}
        # Numbers stay numbers until they meet a variable: sqrt(3)*I is in Q(ζ_3), though neither factor is.
        if isinstance(self.field, CyclotomicField):
            return Reader(self, symbols, lambda x: QQ(x) if isinstance(x, int) else x)
        return Reader(self, symbols, self.field)

    def _renamed(self, names: tuple[str, ...], terms: list[tuple[Monomial, Element]]) -> Polynomial:
        if names == self.names:
            return self._from_terms({m: self.field(c) for m, c in terms})
        for i, name in enumerate(names):
            if name not in self.names and any(m[i] for m, _ in terms):
                raise InvalidInputError(f"there is no variable {name} in {self}")
        places = [names.index(name) if name in names else None for name in self.names]
        return self._from_terms({tuple([0 if i is None else m[i] for i in places]): self.field(c) for m, c in terms})

    def _fresh_names(self, count: int) -> list[str]:
        """Names for auxiliary variables."""
        taken = {*self.names, *self.field.symbols}
        return [name for i in range(count + len(taken)) if (name := f"aux{i}") not in taken][:count]

    def __eq__(self, other: object) -> bool:
        return other is self or (
            isinstance(other, PolynomialRing)
            and (self.names, self.field, self.order) == (other.names, other.field, other.order)
        )

    def __hash__(self) -> int:
        return hash((self.names, self.field, self.order))

    def __reduce__(self) -> tuple[object, ...]:
        return PolynomialRing, (self.names, self.field, self.order)

    def __repr__(self) -> str:
        field = str(self.field)
        return f"{f'({field})' if '/' in field else field}[{', '.join(self.names)}]"
