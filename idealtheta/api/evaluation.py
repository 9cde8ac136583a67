"""The numerical value of an expression, with a proved error bound."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from flint import acb, arb

from idealtheta.api.results import Typeset, decimal_latex
from idealtheta.bounds import require, whole_number
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.evaluation.decimals import rounded
from idealtheta.evaluation.evaluator import PointEvaluator
from idealtheta.evaluation.places import NotFiniteError, NumericPoint
from idealtheta.language import build, nome_of, read_expression, read_statement
from idealtheta.language.formulas import Formula
from idealtheta.language.tree import Expr, Nome, symbols
from idealtheta.precision import working_precision

_GUARD_BITS = 48
_MOST_BITS_MORE = 4_096  # beyond four times the first precision
_SCIENTIFIC = re.compile(r"(?<![A-Za-z_])(\d+\.?\d*|\.\d+)[eE]([+-]?\d+)")
_PYTHON_IMAGINARY = re.compile(r"(?<=[\d)])j\b(?!\s*\()")


@dataclass(frozen=True, repr=False)
class Approximation(Typeset, Formula):
    """A decimal `value` in the language. The true value lies within `radius` of it, and in Arb's ball `interval`.

    `real`, `imag` and `radius` are text that `Decimal`, `float` and mpmath read.

    >>> found = evaluate("sqrt(2)", digits=5)
    >>> found.value, found.radius, float(found)
    ('1.4142', '1.4e-5', 1.4142)
    """

    value: str
    radius: str
    real: str
    imag: str
    interval: acb = field(compare=False)

    def __repr__(self) -> str:
        return f"{self.value}  # +/- {self.radius}"

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __float__(self) -> float:
        if self.imag != "0":
            raise TypeError(f"{self.value} is not real")
        return float(self.real)

    def _expression_(self) -> str:
        return self.value

    def latex(self) -> str:
        """The value and the radius."""
        return rf"{decimal_latex(self.value)} \pm {decimal_latex(self.radius)}"


def _in_the_language(text: str) -> str:
    """With 1e-9 and 2j as the reader takes them."""
    return _PYTHON_IMAGINARY.sub("*I", _SCIENTIFIC.sub(r"(\1*10^(\2))", text))


def _number(value: object) -> Expr:
    """A float stands for the decimal that it prints as."""
    return read_expression(_in_the_language(str(value)) if isinstance(value, float | complex | str) else value)


def _function(source: object, variables: Collection[str]) -> Expr:
    """The reader takes the lone letter of a power series for q, unless that is declared as a variable."""
    tree = _number(source)
    if isinstance(source, str) and not symbols(tree).issuperset(variables):
        with suppress(InvalidInputError):
            declared = f"var {', '.join(sorted(variables))}\n{_in_the_language(source)}"
            return read_statement(declared, nome="eta").sides[0]
    return tree


def _point(at: Mapping[str, object], tree: Expr) -> dict[str, Expr]:
    point = {name: _number(value) for name, value in at.items()}
    if {"q", "tau"} <= point.keys():
        raise InvalidInputError("give tau or q, not both: each determines the other")
    if unused := sorted(point.keys() - {"q", "tau"} - (symbols(tree) - {"I", "pi"})):
        raise InvalidInputError(f"{unused[0]} is no variable of the expression")
    for name, value in point.items():
        if letters := sorted(symbols(value) - {"I", "pi"}):
            raise InvalidInputError(f"the value of {name} must be a number, but it holds {letters[0]}")
    return point


def _place(point: Mapping[str, Expr], nome: Nome) -> NumericPoint:
    place = NumericPoint(nome, None, None, {})
    number = PointEvaluator(place)
    for name, tree in point.items():
        value = number(tree)
        if name == "q":
            place = place._replace(q=value, log_q=None if value.is_zero() else value.log())
        else:
            place = place.with_value(name, value)
    return place


def _is_accurate(value: acb, digits: int) -> bool:
    return bool(value.rad() * arb(10) ** (digits + 1) <= abs(value).lower())


def _approximation(value: acb, digits: int) -> Approximation:
    real, imag, radius = rounded(value, digits)
    parts = [str(real)] if real.digits or not imag.digits else []
    parts += [f"{imag}*I"] if imag.digits else []
    text = " + ".join(parts).replace("+ -", "- ")
    return Approximation(text, radius.scientific(), real.scientific(), imag.scientific(), value)


def evaluate(
    function: object,
    at: Mapping[Any, object] | None = None,
    digits: int = 30,
    *,
    nome: str | None = None,
    **values: object,
) -> Approximation:
    """The value at a point, to so many significant digits, with a proved error bound.

    The point gives numbers for tau or q and for the variables, in the mapping `at` or as keywords.

    >>> evaluate("eta(tau)", tau="I", digits=20)
    0.76822542232605665900  # +/- 2.6e-21
    >>> evaluate("theta3(z)", {"z": 0.5, "q": "1/10"}, 10).value
    '1.107977230'
    """
    if not isinstance(at, Mapping | None):
        raise InvalidInputError('give the point with its names, as in {"tau": "I"}')
    digits = whole_number(digits, "the number of digits", 1)
    require("exponent", digits, "the number of digits")
    given = {str(name): value for name, value in (at or {}).items()} | values
    tree = _function(function, given.keys() - {"q", "tau"})
    point = _point(given, tree)
    chosen = nome_of(tree, *([build.Q] if "q" in point else []), nome=nome)
    bits = first = digits * 10 // 3 + _GUARD_BITS
    while True:
        is_last = bits >= 4 * first + _MOST_BITS_MORE
        with working_precision(bits):
            try:
                value = PointEvaluator(_place(point, chosen))(tree)
            except NotFiniteError as error:
                if is_last:
                    raise InvalidInputError(
                        f"{error.node} has no finite value: the point is a pole or outside its domain, "
                        f"or {bits:,} bits cannot tell, as near a pole or for a huge value"
                    ) from None
            else:
                is_zero = value.contains(0) and bits >= 4 * first and value.rad() < arb(10) ** -digits
                if is_zero or _is_accurate(value, digits):
                    return _approximation(value, digits)
                if is_last:
                    raise UnsupportedError(
                        f"{bits:,} bits give no more than {_approximation(value, 5)!r}; "
                        "terms cancel, or the point lies on a branch cut"
                    )
        bits *= 2
