"""Polynomial rings and their elements, each defined by the other. The algorithms work below, on stored polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from math import prod
from typing import Any, NamedTuple

from flint import fmpq_mpoly, fmpz, fmpz_mpoly

from idealtheta.errors import InvalidInputError
from idealtheta.fields.field import Element, Field
from idealtheta.fields.number_fields import QQ, CyclotomicField
from idealtheta.fields.printing import monomial_latex, monomial_text, sum_of_terms
from idealtheta.fields.reading import Reader, check_power, variable_names
from idealtheta.groebner.layout import Layout, Stored
from idealtheta.groebner.monomials import Monomial, is_monomial
from idealtheta.groebner.orders import Order, unit_rows
from idealtheta.groebner.reduction import Reduction


def _names_and_order(context: Any) -> tuple[object, object]:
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
        self._layout = Layout(self.names, field, order)

    @cached_property
    def gens(self) -> tuple[Polynomial, ...]:
        """The variables, as polynomials."""
        return tuple(self.from_dict({unit: 1}) for unit in unit_rows(len(self.names)))

    def with_order(self, order: Order) -> PolynomialRing:
        """The same variables and field under another order."""
        return PolynomialRing(self.names, self.field, order)

    def sort_key(self, monomial: Monomial) -> tuple[int, ...]:
        """A key under which monomials sort as the order says."""
        return self._layout.sort_key(monomial)

    def from_dict(self, terms: Mapping[Monomial, object]) -> Polynomial:
        """The polynomial with these terms, as {exponents: coefficient}."""
        size = len(self.names)
        for m in terms:
            if not is_monomial(m, size):
                raise InvalidInputError(f"a monomial of {self} is a tuple of {size} non-negative integers, not {m!r}")
        return self._from_terms({m: self.field(c) for m, c in terms.items()})

    def _from_terms(self, terms: Mapping[Monomial, Element]) -> Polynomial:
        """`from_dict` for terms that are known to be valid."""
        return Polynomial(self, self._layout.from_terms(terms))

    def _constant(self, value: object) -> Polynomial:
        return Polynomial(self, self._layout.constant(self.field(value)))

    def _division(self, cofactors: Iterable[Stored], remainder: Stored) -> Division:
        return Division(tuple(Polynomial(self, c) for c in cofactors), Polynomial(self, remainder))

    def __call__(self, value: object) -> Polynomial:
        """Text, a SymPy expression, a number, or a polynomial of FLINT or of another ring (matched by names)."""
        if isinstance(value, Polynomial):
            return value if value.ring == self else self._renamed(value.ring.names, value.terms())
        if isinstance(value, fmpq_mpoly | fmpz_mpoly):
            context = self._layout.context
            if context is not None and _names_and_order(value.context()) == _names_and_order(context):
                return Polynomial(self, fmpq_mpoly(value, context))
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


class Polynomial:
    """An element of a `PolynomialRing`. Make one by calling the ring, or from its `gens`."""

    __slots__ = ("_stored", "ring")

    def __init__(self, ring: PolynomialRing, stored: Stored) -> None:
        self.ring = ring
        self._stored = stored

    def terms(self) -> list[tuple[Monomial, Element]]:
        """Pairs (exponents, coefficient), descending in the ring's order."""
        return self.ring._layout.terms(self._stored)

    def __len__(self) -> int:
        """The number of terms."""
        return len(self._stored)

    @property
    def leading_monomial(self) -> Monomial:
        """The exponents of the largest term."""
        if not self:
            raise InvalidInputError("the zero polynomial has no leading monomial")
        return self.ring._layout.leading_monomial(self._stored)

    @property
    def leading_coefficient(self) -> Element:
        """The coefficient of the largest term; 0 for the zero polynomial."""
        return self.ring._layout.leading_coefficient(self._stored) if self else self.ring.field(0)

    @property
    def degree(self) -> int:
        """The total degree; −1 for the zero polynomial."""
        if self.ring.order in ("deglex", "degrevlex") and self:
            return sum(self.leading_monomial)
        return max((sum(m) for m, _ in self.terms()), default=-1)

    def is_homogeneous(self) -> bool:
        """Whether all terms have the same total degree."""
        return len({sum(m) for m, _ in self.terms()}) < 2

    def substitute(self, values: Mapping[str, object], ring: PolynomialRing | None = None) -> Polynomial:
        """Put values for some variables, all at once. The result lies in `ring`, by default this polynomial's own."""
        target = ring or self.ring
        if unknown := [name for name in values if name not in self.ring.names]:
            raise InvalidInputError(f"there is no variable {unknown[0]} in {self.ring}")

        @cache
        def power(name: str, exponent: int) -> Polynomial:
            return target(values.get(name, name)) ** exponent

        products = (
            prod((power(name, e) for name, e in zip(self.ring.names, m, strict=True) if e), start=target(c))
            for m, c in self.terms()
        )
        return sum(products, target(0))

    def monic(self) -> Polynomial:
        """The multiple with leading coefficient 1; zero stays zero."""
        return Polynomial(self.ring, self.ring._layout.monic(self._stored)) if self else self

    def primitive(self) -> Polynomial:
        """Over Q, the multiple with coprime integer coefficients and a positive leading one."""
        if self.ring.field != QQ:
            raise InvalidInputError(f"only a polynomial over Q has a primitive part, not one over {self.ring.field}")
        return Polynomial(self.ring, self.ring._layout.primitive(self._stored)) if self else self

    def divide(self, divisors: Iterable[object]) -> Division:
        """Divide by a list, which need not be a Gröbner basis. The first divisor that fits a term is used."""
        reduction = Reduction(self.ring._layout, [self.ring(p)._stored for p in divisors])
        return self.ring._division(*reduction.stored_division(self._stored))

    def _operand(self, other: object) -> Stored:
        if not isinstance(other, Polynomial):
            return self.ring(other)._stored
        if other.ring != self.ring:
            raise InvalidInputError(
                f"cannot combine polynomials of {self.ring} ({self.ring.order}) and of {other.ring} "
                f"({other.ring.order}); convert one by calling the other's ring"
            )
        return other._stored

    def __add__(self, other: object) -> Polynomial:
        return Polynomial(self.ring, self._stored + self._operand(other))

    __radd__ = __add__

    def __neg__(self) -> Polynomial:
        return Polynomial(self.ring, -self._stored)

    def __sub__(self, other: object) -> Polynomial:
        return Polynomial(self.ring, self._stored - self._operand(other))

    def __rsub__(self, other: object) -> Polynomial:
        return -self + other

    def __mul__(self, other: object) -> Polynomial:
        return Polynomial(self.ring, self._stored * self._operand(other))

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Polynomial:
        """An exact quotient."""
        if not (divisor := Polynomial(self.ring, self._operand(other))):
            raise ZeroDivisionError("division by the zero polynomial")
        if divisor.degree == 0:
            return self * self.ring(1 / divisor.leading_coefficient)
        (quotient,), remainder = self.divide([divisor])
        if remainder:
            raise InvalidInputError(f"({self})/({other}) is not a polynomial")
        return quotient

    def __rtruediv__(self, other: object) -> Polynomial:
        return self.ring(other) / self

    def __pow__(self, exponent: int) -> Polynomial:
        if not isinstance(exponent, int | fmpz):
            raise InvalidInputError(f"an exponent must be an integer, not {exponent!r}")
        if exponent <= 0:
            return (1 / self) ** -exponent if exponent else self.ring(1)
        check_power(self._stored.coeffs(), self.ring._layout.monomial(self._stored.degrees()), int(exponent))
        return Polynomial(self.ring, self._stored**exponent)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial):
            return self.ring == other.ring and bool(self._stored == other._stored)
        if isinstance(other, str | float) or self.degree > 0:
            return False
        try:
            return bool(self.leading_coefficient == self.ring.field(other))
        except InvalidInputError:
            return False

    def __hash__(self) -> int:
        return hash((self.leading_monomial, self.leading_coefficient) if self.degree > 0 else self.leading_coefficient)

    def __reduce__(self) -> tuple[object, ...]:
        return self.ring, (dict(self.terms()),)

    def __repr__(self) -> str:
        """Text that the ring reads back."""
        return sum_of_terms((str(c), monomial_text(self.ring.names, m)) for m, c in self.terms())

    def latex(self) -> str:
        """The polynomial in LaTeX, without dollar signs."""
        names, field = self.ring.names, self.ring.field
        return sum_of_terms(((field.latex(c), monomial_latex(names, m)) for m, c in self.terms()), latex=True)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def to_sympy(self) -> Any:
        """The polynomial as a SymPy expression, in plain symbols of the same names."""
        import sympy

        symbols = [sympy.Symbol(name) for name in self.ring.names]
        field = self.ring.field
        return sympy.Add(*(sympy.Mul(field.to_sympy(c), *map(sympy.Pow, symbols, m)) for m, c in self.terms()))


class Division(NamedTuple):
    """p = Σ cofactorᵢ·divisorᵢ + remainder, where no leading monomial of a divisor divides a term of the remainder."""

    cofactors: tuple[Polynomial, ...]
    remainder: Polynomial
