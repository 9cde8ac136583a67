"""What is written with dots: (1 − q)(1 − q²)⋯(1 − qⁿ), a series by its first terms, and a continued fraction."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from idealtheta.language import build
from idealtheta.language.names import INFINITY, X, pochhammer
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import factors_of, is_count, terms_of
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.syntax.patterns import general_term
from idealtheta.language.tokens import CLOSING, END
from idealtheta.language.tree import Add, Call, Expr, Index, Num, Pow, Product, Sum, Sym

_UNCLEAR_SUM = "a formula cannot hold '...' unless three terms show its rule: write every term, or sum(F, n, 1, oo)"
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
    for term in terms_of(last):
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
    is_endless = parser.at == dots + 1
    if is_endless and len(exponents) < 3 and (found := general_term(factors)):
        term, n, count = found
        return [*factors[:-count], Product(term, n, build.ONE, None)]
    if model is None or not exponents or not (is_endless or (closing and closing.is_like(model))):
        raise parser.error(_UNCLEAR, dots)
    first = exponents[0]
    step = exponents[1] - first if len(exponents) > 1 else Fraction(1)
    is_even = step > 0 and exponents == [first + k * step for k in range(len(exponents))]
    is_plain = closing is not None and first == 1 and isinstance(closing.exponent, Index | Sym)
    is_shown = len(exponents) >= 3 if is_endless else (len(exponents) >= 2 or is_plain)
    if not (is_even and is_shown):
        raise parser.error(_UNCLEAR, dots)
    length = INFINITY if closing is None else _length(first, step, closing.exponent)
    if length is None:
        raise parser.error(_UNCLEAR, dots)
    start = build.power(base, build.number(first)) if first else build.ONE
    ratio = build.power(base, build.number(step))
    symbol = pochhammer(build.product(build.MINUS_ONE, model.coefficient, start), ratio, length)
    return [*factors[: -len(exponents)], build.power(symbol, model.power)]


def continued_sum(parser: Grammar, terms: list[Expr]) -> list[Expr]:
    """The terms with a sum for those that the dots, which come after the next sign, continue."""
    dots = parser.at + 1
    parser.at += 2
    if parser.peek() in ("+", "-") or not (found := general_term(terms)):
        raise parser.error(_UNCLEAR_SUM, dots)
    term, n, count = found
    parser.doubts.append("the dots may continue the terms as shown, or stand for any higher terms; write a sum")
    return [*terms[:-count], Sum(term, n, build.ONE, None)]


def _levels(parser: Grammar) -> list[tuple[int, int]] | None:
    """The places of the numerators in `1 + \\frac{a}{1 + \\frac{b}{1 + ...}}`, if that is all of a bracket or a side."""
    at, numerators = parser.at, []
    while parser.texts[at : at + 4] == ["1", "+", "\\frac", "{"] and parser.texts[parser.past(at + 3)] == "{":
        numerators.append((at + 3, parser.past(parser.past(at + 3))))
        at = parser.past(at + 3) + 1
    rest = " ".join(parser.texts[at : numerators[-1][1] - 1]) if numerators and numerators[-1][1] - at < 6 else ""
    is_nested = all(inner == outer - 1 for (_, outer), (_, inner) in pairwise(numerators))
    return numerators if is_nested and rest in ("1 + ...", "...", "1 + { ... }", "1 + ... ...") else None


def _exponent(node: Expr) -> tuple[Expr, int | Fraction]:
    """A power of q or an exponential, as its kind and the number that tells it from the others of that kind."""
    if is_call(node, "exp"):
        coefficient, upper, lower = build.split(node.args)
        return Call("exp", (build.product(*upper, *lower),)), coefficient
    return (node.base, node.exponent.value) if isinstance(node, Pow) and isinstance(node.exponent, Num) else (node, 1)


def continued_fraction(parser: Grammar) -> Expr | None:
    """The fraction 1 + x/(1 + x²/(1 + x³/(1 + …))) of Rogers and Ramanujan, which is G(x)/H(x), if it comes next."""
    start = parser.at
    if not (levels := _levels(parser)):
        return None
    numerators = []
    for place, _ in levels:
        parser.at = place
        numerators.append(parser.bracket().items[0])
    kind, step = _exponent(x := numerators[0])
    if len(levels) < 2 or any(_exponent(top) != (kind, k * step) for k, top in enumerate(numerators, 1)):
        raise parser.error("the only continued fraction known is that of R(q); write this one as a product", start)
    if len(levels) < 3:
        parser.doubts.append("two numerators do not show the rule of a continued fraction; write a third, or R(q)")
    parser.at = levels[0][1]
    if parser.peek() not in (END, "=", *CLOSING):
        raise parser.error("put the continued fraction in brackets", start)
    return build.product(Call("G", (x,)), build.reciprocal(Call("H", (x,))))
