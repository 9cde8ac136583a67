"""A product that is written with dots: (1 − q)(1 − q²)⋯(1 − qⁿ) is (q; q)_n."""

from fractions import Fraction
from typing import NamedTuple

from idealtheta.language import build
from idealtheta.language.names import INFINITY, X, pochhammer
from idealtheta.language.shapes import factors_of, is_count
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tree import Add, Expr, Index, Num, Pow, Sym

_UNCLEAR = "the rule behind '...' is not clear; write every factor, or qpoch(a, q, n) or prod(F, n, 1, oo)"


class _Binomial(NamedTuple):
    """(1 + coefficient·q^exponent)^power."""

    coefficient: Expr
    exponent: Expr
    power: Expr

    def is_like(self, other: "_Binomial") -> bool:
        return self._replace(exponent=other.exponent) == other


def _binomial(node: Expr, base: Sym) -> _Binomial | None:
    node, power = (node.base, node.exponent) if isinstance(node, Pow) else (node, build.ONE)
    if not (isinstance(node, Add) and len(node.terms) == 2 and node.terms[0] == build.ONE):
        return None
    exponents, others = [], []
    for factor in factors_of(node.terms[1]):
        if factor == base or (isinstance(factor, Pow) and factor.base == base):
            exponents.append(factor.exponent if isinstance(factor, Pow) else build.ONE)
        else:
            others.append(factor)
    return _Binomial(build.product(*others), build.total(exponents), power)


def _run(factors: list[Expr], base: Sym) -> tuple[_Binomial | None, list[Fraction]]:
    """The last factor, and the exponents of the closing factors that are like it."""
    last, exponents = _binomial(factors[-1], base), []
    for factor in (_binomial(node, base) for node in reversed(factors)):
        if not (last and factor and factor.is_like(last) and isinstance(factor.exponent, Num)):
            break
        exponents.append(Fraction(factor.exponent.value))
    return last, exponents[::-1]


def _length(first: Fraction, step: Fraction, last: Expr) -> Expr | None:
    """The number of terms of a progression, if it is plainly an integer."""
    count, parts = 1 - first / step, []
    for term in last.terms if isinstance(last, Add) else (last,):
        coefficient, upper, lower = build.split((term,))
        if not (upper or lower):
            count += coefficient / step
        elif lower or not is_count(term) or (coefficient / step).denominator != 1:
            return None
        else:
            parts.append(build.product(build.number(coefficient / step), *upper))
    if count.denominator != 1 or (not parts and count < 1):
        return None
    return build.total([*parts, build.number(count)] if count else parts)


def continued(parser: Grammar, factors: list[Expr]) -> list[Expr]:
    """The factors with a q-Pochhammer symbol for those that the dots, which come next, continue.

    An infinite product must show three factors. A finite one must show two and its last, unless it is (q; q)_n.
    """
    base = build.Q if "q" in parser.texts else X
    dots, (model, exponents) = parser.at, _run(factors, base)
    parser.at += 1
    parser.take("*")
    closing = _binomial(parser.factor(), base) if parser.starts_factor() else None
    is_infinite = parser.at == dots + 1
    if model is None or not exponents or not (is_infinite or (closing and closing.is_like(model))):
        raise parser.error(_UNCLEAR, dots)
    first = exponents[0]
    step = exponents[1] - first if len(exponents) > 1 else Fraction(1)
    is_even = step > 0 and exponents == [first + k * step for k in range(len(exponents))]
    is_plain = closing is not None and first == 1 and isinstance(closing.exponent, Index | Sym)
    is_shown = len(exponents) >= (3 if is_infinite else 1 if is_plain else 2)
    length = (INFINITY if closing is None else _length(first, step, closing.exponent)) if is_even and is_shown else None
    if length is None:
        raise parser.error(_UNCLEAR, dots)
    start = build.power(base, build.number(first)) if first else build.ONE
    ratio = build.power(base, build.number(step))
    symbol = pochhammer(build.product(build.MINUS_ONE, model.coefficient, start), ratio, length)
    return [*factors[: -len(exponents)], build.power(symbol, model.power)]
