"""Fields of rational functions over Q, and the field K of the theta constants."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache, reduce
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from idealtheta.errors import InvalidInputError
from idealtheta.fields.number_fields import QQ
from idealtheta.fields.printing import fraction_latex, is_sum, monomial_latex, monomial_text, sum_of_terms
from idealtheta.fields.reading import Reader, check_power, variable_names

_TopAndBottom = tuple[fmpq_mpoly, fmpq_mpoly]


class RationalFunctionField:
    """Q(names), the quotients of polynomials in some parameters.

    >>> a, b = RationalFunctionField("a, b").gens
    >>> (a**2 - b**2) / (2 * a + 2 * b), 1 / a + 1 / b
    ((a - b)/2, (a + b)/(a*b))
    """

    def __init__(self, names: str | Iterable[object]) -> None:
        self.names = variable_names(names)
        if not self.names:
            raise InvalidInputError("a field of rational functions needs a variable")
        self._context = fmpq_mpoly_ctx.get(self.names, "lex")
        self._one = self._context.constant(1)
        self.gens = tuple(RationalFunction(self, x, self._one) for x in self._context.gens())

    @property
    def symbols(self) -> Mapping[str, RationalFunction]:
        return dict(zip(self.names, self.gens, strict=True))

    @property
    def extension(self) -> tuple[str, str] | None:
        return None

    def __call__(self, value: object) -> RationalFunction:
        if isinstance(value, RationalFunction):
            return value if value.field == self else self(str(value))
        if isinstance(value, int | fmpz | fmpq | Fraction):
            return RationalFunction(self, self._context.constant(QQ(value)), self._one)
        element: RationalFunction = Reader(self, self.symbols, self).read(value)
        return element

    def quotient(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> RationalFunction:
        """A quotient in its canonical form: lowest terms, with a monic denominator."""
        if denominator.is_zero():
            raise ZeroDivisionError(f"division by zero in {self}")
        if not denominator.is_one():
            common = numerator.gcd(denominator) * denominator.leading_coefficient()
            numerator, denominator = numerator / common, denominator / common
        return RationalFunction(self, numerator, denominator)

    def _simplest(self, element: RationalFunction) -> _TopAndBottom:
        return element.numerator, element.denominator

    def _printed(self, quotient: _TopAndBottom, monomial: Callable[..., str], latex: bool = False) -> list[str]:
        """Numerator and denominator, scaled to whole coefficients."""
        scale = reduce(fmpz.lcm, (c.q for part in quotient for c in part.coeffs()))
        scale = scale if quotient[1].leading_coefficient() > 0 else -scale
        return [
            sum_of_terms(((str(c * scale), monomial(self.names, m)) for m, c in part.terms()), latex)
            for part in quotient
        ]

    def _text(self, quotient: _TopAndBottom) -> str:
        top, bottom = self._printed(quotient, monomial_text)
        if bottom == "1":
            return top
        top = f"({top})" if is_sum(top) else top
        return f"{top}/({bottom})" if is_sum(bottom) or "*" in bottom else f"{top}/{bottom}"

    def in_symbols(self, element: RationalFunction) -> str:
        return self._text((element.numerator, element.denominator))

    def latex(self, element: RationalFunction) -> str:
        return fraction_latex(*self._printed(self._simplest(element), monomial_latex, latex=True))

    def to_sympy(self, element: RationalFunction) -> Any:
        import sympy

        symbols = [sympy.Symbol(name) for name in self.names]
        top, bottom = (
            sympy.Add(*(sympy.Mul(QQ.to_sympy(c), *map(sympy.Pow, symbols, map(int, m))) for m, c in part.terms()))
            for part in self._simplest(element)
        )
        return top / bottom

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RationalFunctionField) and type(other) is type(self) and other.names == self.names

    def __hash__(self) -> int:
        return hash(self.names)

    def __reduce__(self) -> tuple[object, ...]:
        return RationalFunctionField, (self.names,)

    def __repr__(self) -> str:
        return f"Q({', '.join(self.names)})"


class _ThetaField(RationalFunctionField):
    """An element is a polynomial of degree below 4 in t3, over a denominator free of t3."""

    def __init__(self) -> None:
        super().__init__("t2, t3, t4")
        self._t2, self._t3, self._t4 = self._context.gens()
        self._fourth_power = self._t2**4 + self._t4**4
        self._t3_first = fmpq_mpoly_ctx.get(("t3", "t2", "t4"), "lex")
        self._quartic = (self._t3**4 - self._fourth_power).project_to_context(self._t3_first)

    @property
    def extension(self) -> tuple[str, str] | None:
        return "t3", "t3^4 - t2^4 - t4^4"

    def _reduced(self, p: fmpq_mpoly) -> fmpq_mpoly:
        if p.degrees()[1] < 4:
            return p
        return (p.project_to_context(self._t3_first) % self._quartic).project_to_context(self._context)

    def quotient(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> RationalFunction:
        """Clear t3 from the denominator by its conjugates: first under t3 → −t3, then under t3² → −t3²."""
        denominator = self._reduced(denominator)
        for step in (1, 2):
            if denominator.degrees()[1] > 0 and any(m[1] // step % 2 for m in denominator.monoms()):
                conjugate = self._context.from_dict({m: -c if m[1] // step % 2 else c for m, c in denominator.terms()})
                numerator, denominator = numerator * conjugate, self._reduced(denominator * conjugate)
        return super().quotient(self._reduced(numerator), denominator)

    def _simplest(self, element: RationalFunction) -> _TopAndBottom:
        """The shorter of the element and one over its inverse, with t3⁴ for each factor t2⁴ + t4⁴."""
        forms = [(element.numerator, element.denominator)]
        if len(element.denominator) > 1 and len(element.numerator) < 200:
            inverse = 1 / element
            forms.append((inverse.denominator, inverse.numerator))
        shortened = [(self._with_t3(top), self._with_t3(bottom)) for top, bottom in forms]
        top, bottom = min(shortened, key=lambda pair: sum(map(len, pair)))
        common = top.gcd(bottom)
        return top / common, bottom / common

    def _with_t3(self, p: fmpq_mpoly) -> fmpq_mpoly:
        while len(p) > 1 and (p % self._fourth_power).is_zero():
            p = p / self._fourth_power * self._t3**4
        return p

    def __reduce__(self) -> tuple[object, ...]:
        return theta_field, ()

    def __repr__(self) -> str:
        return "Q(t2, t4)[t3]/(t2^4 - t3^4 + t4^4)"


@cache
def theta_field() -> RationalFunctionField:
    """K = Q(t2, t4)[t3]/(t2⁴ − t3⁴ + t4⁴), the field that θ₂(0), θ₃(0) and θ₄(0) generate.

    Hemmecke, Radu and Ye, "The generators of all polynomial relations among Jacobi theta functions", section 6.

    >>> theta_field()("t3^3/(t2^4 + t4^4)")
    1/t3
    """
    return _ThetaField()


class RationalFunction:
    """An element of a `RationalFunctionField`, in canonical form. Make one by calling the field."""

    __slots__ = ("denominator", "field", "numerator")

    def __init__(self, field: RationalFunctionField, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> None:
        self.field = field
        self.numerator = numerator
        self.denominator = denominator

    def _like(self, other: object) -> RationalFunction | None:
        if isinstance(other, RationalFunction):
            if other.field is not self.field and other.field != self.field:
                raise InvalidInputError(f"cannot combine elements of {self.field} and of {other.field}")
            return other
        return self.field(other) if isinstance(other, int | fmpz | fmpq | Fraction) else None

    def __add__(self, other: object) -> RationalFunction:
        if (x := self._like(other)) is None:
            return NotImplemented
        if x.denominator == self.denominator:
            return self.field.quotient(self.numerator + x.numerator, x.denominator)
        common = self.denominator.gcd(x.denominator)
        mine, theirs = self.denominator / common, x.denominator / common
        return self.field.quotient(self.numerator * theirs + x.numerator * mine, self.denominator * theirs)

    __radd__ = __add__

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.field, -self.numerator, self.denominator)

    def __sub__(self, other: object) -> RationalFunction:
        return NotImplemented if (x := self._like(other)) is None else self + -x

    def __rsub__(self, other: object) -> RationalFunction:
        return NotImplemented if (x := self._like(other)) is None else x + -self

    def __mul__(self, other: object) -> RationalFunction:
        if (x := self._like(other)) is None:
            return NotImplemented
        return self.field.quotient(self.numerator * x.numerator, self.denominator * x.denominator)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> RationalFunction:
        if (x := self._like(other)) is None:
            return NotImplemented
        return self.field.quotient(self.numerator * x.denominator, self.denominator * x.numerator)

    def __rtruediv__(self, other: object) -> RationalFunction:
        return NotImplemented if (x := self._like(other)) is None else x / self

    def __pow__(self, exponent: int) -> RationalFunction:
        base = self if exponent >= 0 else 1 / self
        for part in (base.numerator, base.denominator):
            check_power(part.coeffs(), part.degrees(), abs(exponent))
        return self.field.quotient(base.numerator ** abs(exponent), base.denominator ** abs(exponent))

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        if (isinstance(other, RationalFunction) and other.field != self.field) or (x := self._like(other)) is None:
            return NotImplemented
        return self.numerator == x.numerator and self.denominator == x.denominator

    def __hash__(self) -> int:
        if self.numerator.is_constant() and self.denominator.is_one():
            return hash(self.numerator.leading_coefficient())
        return hash((str(self.numerator), str(self.denominator)))

    def __reduce__(self) -> tuple[object, ...]:
        return self.field, (self.field.in_symbols(self),)

    def __repr__(self) -> str:
        return self.field._text(self.field._simplest(self))

    def _repr_latex_(self) -> str:
        return f"${self.field.latex(self)}$"
