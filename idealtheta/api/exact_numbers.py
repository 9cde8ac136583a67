"""The numbers that `singular_value` gives: algebraic ones, and their sums with transcendental factors."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import acb, arb

from idealtheta.api.radicals import in_radicals
from idealtheta.api.results import ExpressionResult, decimal_latex
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.fields.cyclotomic import fraction
from idealtheta.groebner import Polynomial
from idealtheta.language import build, read_expression, to_latex, to_sympy, to_text
from idealtheta.precision import working_precision

FIRST_BITS = 192
"""The working precision at which a value is first enclosed."""
DIGITS = 30
"""Those that are printed."""


def _decimal(z: acb) -> str:
    with working_precision(FIRST_BITS):
        real, imaginary = (part.str(DIGITS, radius=False) for part in (z.real, z.imag))
    if z.imag.is_zero():
        return str(real)
    return f"{imaginary}*I" if z.real.is_zero() else f"{real} + {imaginary}*I".replace("+ -", "- ")


class _Enclosed(ExpressionResult):
    """A number that is known to lie in an `interval`."""

    interval: acb

    @property
    def decimal(self) -> str:
        """The first digits."""
        return _decimal(self.interval)

    def __complex__(self) -> complex:
        return complex(self.interval.mid())

    def __float__(self) -> float:
        if not self.interval.imag.is_zero():
            raise InvalidInputError(f"{self.decimal} is not real; use complex()")
        return float(self.interval.real.mid())


@dataclass(frozen=True, repr=False)
class SingularValue(_Enclosed):
    """An algebraic number: its `minimal_polynomial` over Q, and an `interval` that holds no other root of that."""

    minimal_polynomial: Polynomial
    interval: acb
    discriminant: int
    """That of the point at which j was taken."""

    @cached_property
    def radicals(self) -> str | None:
        """The number in radicals, as text, if SymPy finds such a form."""
        return in_radicals(self.minimal_polynomial, self.interval)

    @property
    def isolating_text(self) -> str:
        """The interval, as midpoints and radii."""
        bits = min(self.interval.rel_accuracy_bits(), self.interval.bits())
        with working_precision(FIRST_BITS):
            return self.interval.str(max(DIGITS, bits // 3))

    def _expression_(self) -> str:
        if self.radicals is None:
            raise UnsupportedError("no form in radicals is known for this number; use its minimal polynomial")
        return self.radicals

    def coefficients(self) -> list[int]:
        """Those of the minimal polynomial, from the constant term up."""
        terms = dict(self.minimal_polynomial.terms())
        return [int(fraction(terms.get((k,), 0))) for k in range(self.minimal_polynomial.degree + 1)]

    def __int__(self) -> int:
        constant, *others = self.coefficients()
        if others != [1]:
            raise InvalidInputError(f"{self.decimal} is not an integer; use float() or complex()")
        return -constant

    def to_sympy(self) -> Any:
        """The number exactly: in radicals, or else as a root of its minimal polynomial."""
        if self.radicals:
            return super().to_sympy()
        import sympy

        polynomial = sympy.Poly(self.minimal_polynomial.to_sympy())
        roots = [sympy.CRootOf(polynomial, k) for k in range(polynomial.degree())]
        for digits in (30, 120, 480):
            with working_precision(4 * digits):
                near = [root for root in roots if _around(root, digits).overlaps(self.interval)]
            if len(near) == 1:
                return near[0]
        raise UnsupportedError("the roots of the minimal polynomial lie too close together to be told apart in SymPy")

    def __repr__(self) -> str:
        lines = [f"minimal polynomial: {self.minimal_polynomial}", f"root: {self.decimal}"]
        return "\n".join(lines + ([f"value: {self.radicals}"] if self.radicals else []))

    def latex(self) -> str:
        """The number in radicals, or else as a root of its polynomial."""
        if self.radicals:
            return super().latex()
        return rf"x \approx {decimal_latex(self.decimal)}, \quad {self.minimal_polynomial.latex()} = 0"


@dataclass(frozen=True, repr=False)
class TranscendentalValue(_Enclosed):
    """A sum of `parts`, each an algebraic number and, as text, a product of powers of π, Γ and exponentials."""

    parts: tuple[tuple[SingularValue, str], ...]
    interval: acb

    @cached_property
    def radicals(self) -> str | None:
        """The sum, as text, if each algebraic number is found in radicals."""
        if not all(number.radicals for number, _ in self.parts):
            return None
        terms = (build.product(read_expression(number), read_expression(factor)) for number, factor in self.parts)
        return to_text(build.total(terms))

    def _expression_(self) -> str:
        if self.radicals is None:
            raise UnsupportedError("no form in radicals is known for this number; use its parts")
        return self.radicals

    def to_sympy(self) -> Any:
        """The number exactly."""
        return sum(number.to_sympy() * to_sympy(read_expression(factor)) for number, factor in self.parts)

    def __repr__(self) -> str:
        lines = [f"decimal: {self.decimal}"]
        if self.radicals:
            return "\n".join([*lines, f"value: {self.radicals}"])
        lines.append("value: " + " + ".join(f"x{k}*({factor})" for k, (_, factor) in enumerate(self.parts, 1)))
        for k, (number, _) in enumerate(self.parts, 1):
            lines.append(f"x{k}: {number.radicals or f'the root {number.decimal} of {number.minimal_polynomial}'}")
        return "\n".join(lines)

    def latex(self) -> str:
        """The number in radicals, or else with the first digits of its algebraic factors."""
        if self.radicals:
            return super().latex()
        return " + ".join(rf"\left({x.latex()}\right) {to_latex(read_expression(factor))}" for x, factor in self.parts)


def _around(root: Any, digits: int) -> acb:
    """An interval around a root of SymPy's, from so many of its digits."""
    real, imaginary = root.evalf(digits + 5).as_real_imag()
    middle = acb(str(real), str(imaginary))
    error = arb(0, (abs(middle) * arb(10) ** -digits).upper())
    return middle + acb(error, error)
