"""Polynomial rings and their elements, each defined by the other. The algorithms work below, on stored polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from math import prod
from typing import Any, NamedTuple

from flint import fmpz

from idealtheta.errors import InvalidInputError
from idealtheta.fields.field import Element, Field
from idealtheta.fields.number_fields import QQ, CyclotomicField
from idealtheta.fields.printing import monomial_latex, monomial_text, sum_of_terms
from idealtheta.fields.reading import Reader, variable_names
from idealtheta.groebner.conversion import FLINT_POLYNOMIALS, from_flint, from_layout
from idealtheta.groebner.layout import Stored, layout_of
from idealtheta.groebner.monomials import Monomial, is_monomial
from idealtheta.groebner.orders import Order, unit_rows
from idealtheta.groebner.reduction import Reduction, exact_quotient


def _is_residue_class(value: object) -> bool:
    """Whether it is an element of a quotient ring. Then a sum or product with a polynomial is one too."""
    return hasattr(value, "representative")


class PolynomialRing:
    """The polynomials over a field in some variables, listed from the largest down. Call the ring to make one.

    >>> R = PolynomialRing("x, y", order="lex")
    >>> x, y = R.gens
    >>> R("(x + y^2)^2") == (x + y**2) ** 2
    True
    >>> R("x*z")
    Traceback (most recent call last):
    idealtheta.errors.InvalidInputError: there is no z in Q[x, y]
    """

    def __init__(self, names: str | Iterable[object], field: Field = QQ, order: Order = "degrevlex") -> None:
        self.names = variable_names(names)
        self.field = field
        self.order = order
        if isinstance(field, type) or not hasattr(field, "in_symbols"):
            raise InvalidInputError(f"{field!r} is not one of the fields of idealtheta.fields")
        if shared := sorted(set(self.names) & set(field.symbols)):
            raise InvalidInputError(f"{shared[0]} names both a variable and an element of {field}")
        self._layout = layout_of(self.names, field, order)

    @cached_property
    def gens(self) -> tuple[Polynomial, ...]:
        """The variables, as polynomials."""
        return tuple(self.from_dict({unit: 1}) for unit in unit_rows(len(self.names)))

    def with_order(self, order: Order) -> PolynomialRing:
        """The same variables and field under another order.

        >>> PolynomialRing("x, y").with_order("lex")("x + y^2")
        x + y^2
        """
        return PolynomialRing(self.names, self.field, order)

    def sort_key(self, monomial: Monomial) -> tuple[int, ...]:
        """A key under which monomials sort as the order says.

        >>> sorted([(0, 2), (1, 0)], key=PolynomialRing("x, y").sort_key)
        [(1, 0), (0, 2)]
        """
        return self._layout.sort_key(monomial)

    def from_dict(self, terms: Mapping[Monomial, object]) -> Polynomial:
        """The polynomial with these terms, as {exponents: coefficient}.

        >>> PolynomialRing("x, y").from_dict({(2, 1): 3, (0, 0): -1})
        3*x^2*y - 1
        """
        if not isinstance(terms, Mapping):
            raise InvalidInputError(f"give the terms as a dictionary, not {terms!r}")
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

    def _homogenized(self, p: Polynomial) -> Polynomial:
        """A polynomial in all variables but the last, made homogeneous by the last."""
        degree, size = p.degree, len(self.names) - 1
        return self._from_terms({(*m[:size], degree - sum(m)): c for m, c in p.terms()})

    def __call__(self, value: object) -> Polynomial:
        """Text, a SymPy expression, a number, or a polynomial of FLINT or of another ring (matched by names)."""
        if isinstance(value, Polynomial):
            if value.ring == self:
                return value
            return Polynomial(self, from_layout(self._layout, value.ring._layout, value._stored))
        if isinstance(value, FLINT_POLYNOMIALS):
            return Polynomial(self, from_flint(self._layout, value))
        if _is_residue_class(value):
            raise InvalidInputError(f"{value} is an element of a quotient ring; its `representative` is a polynomial")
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

    def _place(self, variable: object) -> int:
        """The position of a variable, given by name, as a polynomial or as a SymPy symbol."""
        if str(variable) not in self.names:
            raise InvalidInputError(f"there is no variable {variable} in {self}")
        return self.names.index(str(variable))

    def _by_name(self, values: Mapping[Any, object]) -> dict[str, object]:
        if not isinstance(values, Mapping):
            raise InvalidInputError(f"give the values of variables as a dictionary, not {values!r}")
        return {self.names[self._place(variable)]: value for variable, value in values.items()}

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
        return repr(self._layout)


class Polynomial:
    """An element of a `PolynomialRing`. Make one by calling the ring, or from its `gens`.

    >>> x, y = PolynomialRing("x, y").gens
    >>> p = (x - y / 2) ** 2
    >>> p, p.degree, p.leading_monomial, p / (2 * x - y)
    (x^2 - x*y + 1/4*y^2, 2, (2, 0), 1/2*x - 1/4*y)
    """

    __slots__ = ("_stored", "ring")

    def __init__(self, ring: PolynomialRing, stored: Stored) -> None:
        self.ring = ring
        self._stored = stored

    def terms(self) -> list[tuple[Monomial, Element]]:
        """Pairs (exponents, coefficient), descending in the ring's order.

        >>> PolynomialRing("x, y")("3*x*y^2 - 1").terms()
        [((1, 2), 3), ((0, 0), -1)]
        """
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

    def degree_in(self, variable: object) -> int:
        """The degree in one variable; −1 for the zero polynomial.

        >>> PolynomialRing("x, y")("x^2*y^5 + x^3").degree_in("x")
        3
        """
        return self.ring._layout.degree_in(self._stored, self.ring._place(variable))

    def is_homogeneous(self) -> bool:
        """Whether all terms have the same total degree.

        >>> PolynomialRing("x, y")("x^2 - x*y").is_homogeneous()
        True
        """
        return len({sum(m) for m, _ in self.terms()}) < 2

    def substitute(self, values: Mapping[Any, object], ring: PolynomialRing | None = None) -> Polynomial:
        """Put values for some variables, all at once. The result lies in `ring`, by default this polynomial's own.

        >>> PolynomialRing("x, y")("x^2 - y").substitute({"x": "y + 1", "y": "x"})
        y^2 - x + 2*y + 1
        """
        target = ring or self.ring
        if not isinstance(target, PolynomialRing):
            raise InvalidInputError(f"a substitution needs a PolynomialRing, not {ring!r}")
        named = self.ring._by_name(values)
        occurring = [name for name in self.ring.names if self.degree_in(name) > 0]
        images = {name: target(named.get(name, name))._stored for name in occurring}
        terms = [(m, target.field(c)) for m, c in self.terms()]
        return Polynomial(target, target._layout.substituted(terms, [images.get(name) for name in self.ring.names]))

    def evaluate(self, point: Mapping[Any, object]) -> Element:
        """The value in the field, at a point that gives a value to each variable that occurs.

        >>> PolynomialRing("x, y")("x^2 - y").evaluate({"x": "1/2", "y": 1})
        -3/4
        """
        values = {name: self.ring.field(c) for name, c in self.ring._by_name(point).items()}
        if missing := [name for name in self.ring.names if name not in values and self.degree_in(name) > 0]:
            raise InvalidInputError(f"the point gives no value to {missing[0]}")
        return self.substitute(values).leading_coefficient

    def derivative(self, variable: object) -> Polynomial:
        """The partial derivative.

        >>> PolynomialRing("x, y")("x^3*y + y").derivative("x")
        3*x^2*y
        """
        from idealtheta.groebner.resultants import derivative

        return Polynomial(self.ring, derivative(self.ring._layout, self._stored, self.ring._place(variable)))

    def resultant(self, other: object, variable: object) -> Polynomial:
        """The determinant of Sylvester's matrix in one variable; 0 if either polynomial is 0.

        >>> PolynomialRing("x, y")("x^2 - 2").resultant("(y - x)^2 - 3", "x")
        y^4 - 10*y^2 + 1
        """
        from idealtheta.groebner.resultants import resultant

        place = self.ring._place(variable)
        return Polynomial(self.ring, resultant(self.ring._layout, self._stored, self._operand(other), place))

    def discriminant(self, variable: object) -> Polynomial:
        """The discriminant in a variable, which must occur.

        >>> PolynomialRing("x, a, b")("x^3 + a*x + b").discriminant("x")
        -4*a^3 - 27*b^2
        """
        from idealtheta.groebner.resultants import discriminant

        if self.degree_in(variable) < 1:
            raise InvalidInputError(f"{self} has no discriminant in {variable}, which does not occur in it")
        return Polynomial(self.ring, discriminant(self.ring._layout, self._stored, self.ring._place(variable)))

    def gcd(self, other: object) -> Polynomial:
        """The monic greatest common divisor; 0 if both polynomials are 0.

        >>> PolynomialRing("x, y")("2*x^2 - 2*y^2").gcd("x^3 + y^3")
        x + y
        """
        from idealtheta.groebner.factoring import gcd

        return Polynomial(self.ring, gcd(self.ring._layout, self._stored, self._operand(other))).monic()

    def factor(self) -> Factorization:
        """The factors that are irreducible over the ring's field: primitive over Q, and monic elsewhere.

        >>> PolynomialRing("x, y")("8*x^4 - 2*x^2*y^2").factor()
        2*x^2*(2*x + y)*(2*x - y)
        >>> PolynomialRing("x", CyclotomicField(4))("x^2 + 1").factor()
        (x + I)*(x - I)
        """
        from idealtheta.groebner.factoring import factors

        if not self:
            raise InvalidInputError("the zero polynomial has no factorization")
        normalized = Polynomial.primitive if self.ring.field == QQ else Polynomial.monic
        found = [(normalized(Polynomial(self.ring, p)), e) for p, e in factors(self.ring._layout, self._stored)]
        found.sort(key=lambda pair: (pair[0].degree, len(pair[0]), str(pair[0])))
        unit = self.leading_coefficient / prod(p.leading_coefficient**e for p, e in found)
        return Factorization(self.ring(unit), tuple(found))

    def monic(self) -> Polynomial:
        """The multiple with leading coefficient 1; zero stays zero.

        >>> PolynomialRing("x, y")("2*x + y").monic()
        x + 1/2*y
        """
        return Polynomial(self.ring, self.ring._layout.monic(self._stored)) if self else self

    def primitive(self) -> Polynomial:
        """Over Q, the multiple with coprime integer coefficients and a positive leading one.

        >>> PolynomialRing("x, y")("y/3 - x/2").primitive()
        3*x - 2*y
        """
        if self.ring.field != QQ:
            raise InvalidInputError(f"only a polynomial over Q has a primitive part, not one over {self.ring.field}")
        return Polynomial(self.ring, self.ring._layout.primitive(self._stored)) if self else self

    def divide(self, divisors: Iterable[object]) -> Division:
        """Divide by a list, which need not be a Gröbner basis. The first divisor that fits a term is used.

        >>> PolynomialRing("x, y")("x^2*y + 1").divide(["x*y - 1"])
        Division(cofactors=(x,), remainder=x + 1)
        """
        if isinstance(divisors, str) or not isinstance(divisors, Iterable):
            raise InvalidInputError("give the divisors as a list")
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
        if _is_residue_class(other):
            return NotImplemented
        return Polynomial(self.ring, self._stored + self._operand(other))

    __radd__ = __add__

    def __neg__(self) -> Polynomial:
        return Polynomial(self.ring, -self._stored)

    def __sub__(self, other: object) -> Polynomial:
        if _is_residue_class(other):
            return NotImplemented
        return Polynomial(self.ring, self._stored - self._operand(other))

    def __rsub__(self, other: object) -> Polynomial:
        return -self + other

    def __mul__(self, other: object) -> Polynomial:
        if _is_residue_class(other):
            return NotImplemented
        return Polynomial(self.ring, self._stored * self._operand(other))

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Polynomial:
        """An exact quotient."""
        if _is_residue_class(other):
            return NotImplemented
        if not (divisor := Polynomial(self.ring, self._operand(other))):
            raise ZeroDivisionError("division by the zero polynomial")
        if divisor.degree == 0:
            return self * self.ring(1 / divisor.leading_coefficient)
        if (quotient := exact_quotient(self.ring._layout, self._stored, divisor._stored)) is None:
            raise InvalidInputError(f"({self})/({other}) is not a polynomial")
        return Polynomial(self.ring, quotient)

    def __rtruediv__(self, other: object) -> Polynomial:
        return self.ring(other) / self

    def __pow__(self, exponent: int) -> Polynomial:
        if not isinstance(exponent, int | fmpz):
            raise InvalidInputError(f"an exponent must be an integer, not {exponent!r}")
        if exponent <= 0:
            return (1 / self) ** -exponent if exponent else self.ring(1)
        return Polynomial(self.ring, self.ring._layout.power(self._stored, int(exponent)))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial):
            return self.ring == other.ring and bool(self._stored == other._stored)
        if _is_residue_class(other):
            return NotImplemented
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
        if self.ring._layout.prints_itself:
            return str(self._stored)
        return sum_of_terms((str(c), monomial_text(self.ring.names, m)) for m, c in self.terms())

    def latex(self) -> str:
        r"""The polynomial in LaTeX, without dollar signs.

        >>> print(PolynomialRing("eta1, x")("eta1^2 - x/2").latex())
        \eta_{1}^{2} - \frac{1}{2} x
        """
        names, field = self.ring.names, self.ring.field
        return sum_of_terms(((field.latex(c), monomial_latex(names, m)) for m, c in self.terms()), latex=True)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def to_sympy(self) -> Any:
        """The polynomial as a SymPy expression, in plain symbols of the same names.

        >>> PolynomialRing("x, y")("x^2 - y/2").to_sympy()
        x**2 - y/2
        """
        import sympy

        symbols = [sympy.Symbol(name) for name in self.ring.names]
        field = self.ring.field
        return sympy.Add(*(sympy.Mul(field.to_sympy(c), *map(sympy.Pow, symbols, m)) for m, c in self.terms()))


class Division(NamedTuple):
    """p = Σ cofactorᵢ·divisorᵢ + remainder, where no leading monomial of a divisor divides a term of the remainder.

    >>> cofactors, remainder = PolynomialRing("x")("x^3 + 2").divide(["x - 1"])
    >>> cofactors, remainder
    ((x^2 + x + 1,), 3)
    """

    cofactors: tuple[Polynomial, ...]
    remainder: Polynomial


class Factorization(NamedTuple):
    """p = unit·∏ factor^exponent, with a constant `unit` and distinct irreducible factors, by ascending degree.

    >>> unit, factors = PolynomialRing("x")("2*x^3 + 4*x^2 + 2*x").factor()
    >>> unit, factors
    (2, ((x, 1), (x + 1, 2)))
    """

    unit: Polynomial
    factors: tuple[tuple[Polynomial, int], ...]

    def __repr__(self) -> str:
        """Text that the ring reads back."""
        bases = [f"({p})" if len(p) > 1 else str(p) for p, _ in self.factors]
        return sum_of_terms([(str(self.unit), monomial_text(bases, [e for _, e in self.factors]))])

    def _repr_latex_(self) -> str:
        bases = [rf"\left({p.latex()}\right)" if len(p) > 1 else p.latex() for p, _ in self.factors]
        powers = [base if e == 1 else f"{base}^{{{e}}}" for base, (_, e) in zip(bases, self.factors, strict=True)]
        return f"${sum_of_terms([(self.unit.latex(), ' '.join(powers))], latex=True)}$"
