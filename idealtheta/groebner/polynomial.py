"""Immutable polynomials, and their division by a list of others."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache, reduce
from math import prod
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpz

from idealtheta.errors import InvalidInputError
from idealtheta.fields.field import Element
from idealtheta.fields.number_fields import QQ
from idealtheta.fields.printing import monomial_latex, monomial_text, sum_of_terms
from idealtheta.fields.reading import check_power
from idealtheta.groebner.division import Division, Divisors
from idealtheta.groebner.monomials import Monomial

if TYPE_CHECKING:
    from idealtheta.groebner.ring import PolynomialRing


class Polynomial:
    """An element of a `PolynomialRing`. Make one by calling the ring, or from its `gens`."""

    __slots__ = ("_stored", "ring")

    def __init__(self, ring: PolynomialRing, stored: Any) -> None:
        self.ring = ring
        self._stored = stored

    def terms(self) -> list[tuple[Monomial, Element]]:
        """Pairs (exponents, coefficient), descending in the ring's order."""
        return list(zip(map(self.ring._monomial, self._stored.monoms()), self._stored.coeffs(), strict=True))

    def _packed_terms(self) -> list[tuple[int, Element]]:
        """The terms with packed monomials, scaled to coprime integers over Q and to a monic polynomial elsewhere."""
        over_q = self.ring.field == QQ
        stored = (self.primitive() if over_q else self.monic())._stored
        monomials = self.ring._packing.pack([*map(self.ring._monomial, stored.monoms())])
        return [(m, c.p if over_q else c) for m, c in zip(monomials, stored.coeffs(), strict=True)]

    def __len__(self) -> int:
        """The number of terms."""
        return len(self._stored)

    @property
    def leading_monomial(self) -> Monomial:
        """The exponents of the largest term."""
        if not self:
            raise InvalidInputError("the zero polynomial has no leading monomial")
        return self.ring._monomial(self._stored.monomial(0))

    @property
    def leading_coefficient(self) -> Element:
        """The coefficient of the largest term; 0 for the zero polynomial."""
        return self._stored.coefficient(0) if self else self.ring.field(0)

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
        return self if not self or self.leading_coefficient == 1 else self * (1 / self.leading_coefficient)

    def primitive(self) -> Polynomial:
        """Over Q, the multiple with coprime integer coefficients and a positive leading one."""
        if self.ring.field != QQ:
            raise InvalidInputError(f"only a polynomial over Q has a primitive part, not one over {self.ring.field}")
        if not self:
            return self
        coefficients = self._stored.coeffs()
        denominator = reduce(fmpz.lcm, (c.q for c in coefficients))
        content = fmpq(reduce(fmpz.gcd, (abs(c.p) for c in coefficients)), denominator)
        return self * (1 / content if coefficients[0] > 0 else -1 / content)

    def divide(self, divisors: Iterable[object]) -> Division:
        """Divide by a list, which need not be a Gröbner basis. The first divisor that fits a term is used."""
        return Divisors(self.ring, map(self.ring, divisors)).divide(self)

    def _operand(self, other: object) -> Any:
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
        check_power(self._stored.coeffs(), self.ring._monomial(self._stored.degrees()), int(exponent))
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
