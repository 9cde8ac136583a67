"""Q and Q(ζ_n) as fields of coefficients. Their elements are FLINT's `fmpq` and the numbers of `cyclotomic`."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from idealtheta.errors import InvalidInputError
from idealtheta.fields.cyclotomic import Cyclotomic, Number, cyclotomic_polynomial, root_of_unity, terms
from idealtheta.fields.field import Element
from idealtheta.fields.printing import fraction_latex, monomial_text, sum_of_terms
from idealtheta.fields.reading import Reader


@dataclass(frozen=True, repr=False)
class CyclotomicField:
    """Q(ζ_n), with ζ_n = exp(2πi/n) under the name `zeta`. For n = 1 or 2 it is Q, also called `QQ`.

    >>> QQ("1/2 + 1/3")
    5/6
    >>> K = CyclotomicField(5)
    >>> 2 * (K.zeta + 1 / K.zeta) + 1
    sqrt(5)
    >>> K("I")
    Traceback (most recent call last):
    idealtheta.errors.InvalidInputError: I is not in Q(zeta_5)
    """

    n: int

    def __post_init__(self) -> None:
        if not isinstance(self.n, int) or self.n < 1:
            raise InvalidInputError(f"the order of a root of unity is a positive integer, not {self.n!r}")
        if self.n == 2:
            object.__setattr__(self, "n", 1)
        root_of_unity(Fraction(1, self.n))  # refuses an order past the limits now, not at the first product

    @property
    def zeta(self) -> Element:
        """exp(2πi/n)."""
        return root_of_unity(Fraction(1, self.n))

    @property
    def symbols(self) -> Mapping[str, Element]:
        return {"zeta": self.zeta} if self.n > 1 else {}

    @property
    def extension(self) -> tuple[str, str] | None:
        return ("zeta", _in_zeta(cyclotomic_polynomial(self.n))) if self.n > 1 else None

    def __call__(self, value: object) -> Element:
        if isinstance(value, int | fmpz | fmpq):
            return fmpq(value)
        if isinstance(value, Fraction):
            return fmpq(value.numerator, value.denominator)
        if not isinstance(value, Cyclotomic):
            # Only the result must lie in the field: sqrt(3)*I is in Q(ζ_3), though neither factor is.
            return self(Reader(self, self.symbols, _exact).read(value))
        if self.n % value.order:
            value = value.in_smallest_field()
            if lcm(2, self.n) % value.order:
                raise InvalidInputError(f"{value} is not in {self}")
        return value

    def in_symbols(self, element: Element) -> str:
        return _in_zeta(self._in_powers_of_zeta(element))

    def _in_powers_of_zeta(self, element: Element) -> fmpq_poly:
        """The polynomial of least degree whose value at ζ_n is the element."""
        if not isinstance(element, Cyclotomic):
            return fmpq_poly([element])
        polynomial = fmpq_poly()
        for turn, c in terms(element if self.n % element.order == 0 else element.in_smallest_field()):
            if (turn * self.n).denominator > 1:  # for odd n, a 2n-th root of unity is minus an n-th one
                turn, c = turn + Fraction(1, 2), -c
            polynomial += fmpq_poly([c]).left_shift(int(turn * self.n) % self.n)
        return polynomial % cyclotomic_polynomial(self.n)

    def latex(self, element: Element) -> str:
        pieces = [(fraction_latex(str(c.p), str(c.q)), _root_latex(turn)) for turn, c in terms(element)]
        return sum_of_terms(pieces, latex=True)

    def to_sympy(self, element: Element) -> Any:
        import sympy

        return sympy.Add(
            *(sympy.Rational(int(c.p), int(c.q)) * sympy.exp(2 * sympy.pi * sympy.I * t) for t, c in terms(element))
        )

    def __repr__(self) -> str:
        return f"Q(zeta_{self.n})" if self.n > 1 else "Q"


def _exact(number: Number) -> Number:
    return fmpq(number) if isinstance(number, int) else number


def _in_zeta(polynomial: fmpq_poly) -> str:
    listed = [(str(c), monomial_text(["zeta"], [k])) for k, c in enumerate(polynomial.coeffs()) if c]
    return sum_of_terms(reversed(listed))


def _root_latex(turn: Fraction) -> str:
    if turn in (0, Fraction(1, 4)):
        return "i" if turn else ""
    return rf"\zeta_{{{turn.denominator}}}" + (f"^{{{turn.numerator}}}" if turn.numerator > 1 else "")


QQ = CyclotomicField(1)
"""The rational numbers."""
