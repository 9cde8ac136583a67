"""The infinite sums and products that the language has names for.

A product of binomials 1 ± q^(an+b) is a product of q-Pochhammer symbols. A sum of ±q^(an²+bn+c) is Ramanujan's
f(a, b) = Σ a^(n(n+1)/2) b^(n(n−1)/2) over all integers, or half of it. A sum of p(mn + t) qⁿ is a part of 1/f₁.
A general term holds one free index, its own.
"""

from fractions import Fraction
from itertools import product as cartesian
from typing import NamedTuple, TypeAlias

from idealtheta.bounds import require
from idealtheta.language import build
from idealtheta.language.build import MINUS_ONE, ONE, Q
from idealtheta.language.shapes import factors_of
from idealtheta.language.tree import Add, Call, Expr, Index, Mul, Num, Pow, Sym, free_indices

Quadratic: TypeAlias = tuple[Fraction, Fraction, Fraction]
"""The coefficients of 1, n and n²."""

_NIL: Quadratic = (Fraction(0), Fraction(0), Fraction(0))


class _UnknownError(Exception):
    """The general term has no closed form here."""


def _pochhammer(a: Expr, base: Expr) -> Expr:
    return Call("qpoch", (a, base))


def _plus(left: Quadratic, right: Quadratic) -> Quadratic:
    return left[0] + right[0], left[1] + right[1], left[2] + right[2]


def _times(left: Quadratic, right: Quadratic) -> Quadratic:
    out = [Fraction(0)] * 5
    for i, j in cartesian(range(3), repeat=2):
        out[i + j] += left[i] * right[j]
    if any(out[3:]):
        raise _UnknownError
    require("exponent", max(max(abs(c.numerator), c.denominator) for c in out), "a number in a general term")
    return out[0], out[1], out[2]


def _quadratic(node: Expr) -> Quadratic:
    if isinstance(node, Index):
        return Fraction(0), Fraction(1), Fraction(0)
    if isinstance(node, Num):
        require("exponent", max(abs(node.value.numerator), node.value.denominator), "a number in a general term")
        return Fraction(node.value), Fraction(0), Fraction(0)
    if isinstance(node, Pow) and node.exponent == Num(2):
        base = _quadratic(node.base)
        return _times(base, base)
    if not isinstance(node, Add | Mul):
        raise _UnknownError
    combine, (first, *rest) = (_plus, node.terms) if isinstance(node, Add) else (_times, node.factors)
    value = _quadratic(first)
    for part in rest:
        value = combine(value, _quadratic(part))
    return value


def _at(polynomial: Quadratic, n: int) -> Fraction:
    return polynomial[0] + polynomial[1] * n + polynomial[2] * n * n


class _Term(NamedTuple):
    """constant · Π base^exponent(n), where each base is −1 or a variable."""

    constant: Expr
    exponents: dict[Expr, Quadratic]

    def ratio(self, n: int, m: int | None = None) -> Expr:
        """The term at n without its constant, divided by the same at m."""
        factors: list[Expr] = []
        for base, polynomial in self.exponents.items():
            exponent = _at(polynomial, n) - (0 if m is None else _at(polynomial, m))
            if base == MINUS_ONE:
                factors.append(Num(-1 if exponent % 2 else 1))
            elif exponent:
                factors.append(build.power(base, build.number(exponent)))
        return build.product(*factors)

    def growth(self) -> Quadratic:
        """The exponent of q."""
        return self.exponents.get(Q, _NIL)


def _is_integral(polynomial: Quadratic) -> bool:
    return all(_at(polynomial, n).denominator == 1 for n in range(3))


def _term(node: Expr) -> _Term:
    constants: list[Expr] = []
    exponents: dict[Expr, Quadratic] = {}
    for factor in factors_of(node):
        if not (free_indices(factor) or build.monomial(factor)):
            constants.append(factor)
            continue
        base, exponent = (
            (factor.base, _quadratic(factor.exponent)) if isinstance(factor, Pow) else (factor, _quadratic(ONE))
        )
        for part in factors_of(base):
            letter, scale = (part.base, part.exponent) if isinstance(part, Pow) else (part, ONE)
            variable = isinstance(letter, Sym) and letter.name not in ("I", "pi", "tau")
            if not (variable or part == MINUS_ONE) or (base != letter and not _is_integral(exponent)):
                raise _UnknownError
            exponents[letter] = _plus(exponents.get(letter, _NIL), _times(exponent, _quadratic(scale)))
    if not _is_integral(exponents.get(MINUS_ONE, _NIL)):
        raise _UnknownError
    return _Term(build.product(*constants), exponents)


def _geometric(node: Expr, first: int) -> tuple[Expr, Expr]:
    """The first value and the ratio of a general term that is a geometric progression, falling in q."""
    term = _term(node)
    if term.growth()[1] <= 0 or any(polynomial[2] for polynomial in term.exponents.values()):
        raise _UnknownError
    return build.product(term.constant, term.ratio(first)), term.ratio(first + 1, first)


def _binomials(node: Expr, first: int) -> Expr:
    """The product over n ≥ first of 1 + t(n), or of 1 ± t(n) + t(n)² = (1 ∓ t(n)³)/(1 ∓ t(n))."""
    if not (isinstance(node, Add) and node.terms.count(ONE) == 1 and len(node.terms) <= 3):
        raise _UnknownError
    (a, ratio), *square = (_geometric(term, first) for term in node.terms if term != ONE)
    if not square:
        return _pochhammer(build.negative(a), ratio)
    if square[0] != (_raised(a, 2), _raised(ratio, 2)):
        raise _UnknownError
    return build.product(_pochhammer(_raised(a, 3), _raised(ratio, 3)), build.reciprocal(_pochhammer(a, ratio)))


def _raised(node: Expr, k: int) -> Expr:
    if found := build.monomial(node):
        return build.product(Num(found[0] ** k), build.q_power(found[1] * k))
    raise _UnknownError


def _product(node: Expr, first: int) -> Expr:
    if isinstance(node, Mul):
        return build.product(*(_product(factor, first) for factor in node.factors))
    if isinstance(node, Pow) and isinstance(node.exponent, Num):
        return build.power(_product(node.base, first), node.exponent)
    return _binomials(node, first)


def infinite_product(term: Expr, first: int) -> Expr | None:
    """The product over n ≥ first, if it is known."""
    try:
        return _product(term, first)
    except _UnknownError:
        return None


def sifted_partitions(argument: Expr, first: int = 0) -> Expr | None:
    """Σ p(argument at n + first) qⁿ over n ≥ 0, if the argument is mn + t with t < m."""
    try:
        polynomial = _quadratic(argument)
    except _UnknownError:
        return None
    step, residue = polynomial[1], _at(polynomial, first)
    if polynomial[2] or not (_is_integral(polynomial) and step > 0 and step > residue):
        return None
    series = build.reciprocal(Call("euler", (ONE,)))
    if step > 1:
        series = Call("sift", (series, build.number(step), build.number(residue % step)))
    delay = -(residue // step)  # p vanishes at negative integers
    return build.product(build.q_power(delay), series)


def _partition_sum(partitions: Call, others: Expr, first: int) -> Expr:
    start, ratio = _geometric(others, first)
    (argument,) = partitions.args
    from_one = isinstance(argument, Index) and first == 1  # all terms but p(0) = 1
    series = sifted_partitions(argument, 0 if from_one else first)
    if ratio != Q or series is None:
        raise _UnknownError
    if from_one:
        return build.product(start, build.reciprocal(Q), build.total((series, MINUS_ONE)))
    return build.product(start, series)


def _theta_sum(node: Expr, first: int | None) -> Expr:
    term = _term(node)
    _, slope, curvature = term.growth()
    if curvature <= 0:
        raise _UnknownError
    whole = build.product(term.ratio(0), Call("f", (term.ratio(1, 0), term.ratio(-1, 0))))
    if first is None:
        return build.product(term.constant, whole)
    mirror = -slope / curvature  # the terms at n and mirror − n must be equal; a quadratic shows that at three n
    if mirror.denominator != 1 or any(term.ratio(n) != term.ratio(int(mirror) - n) for n in range(4)):
        raise _UnknownError
    middle = int(mirror) // 2 + 1
    require("expanded_size", 50 * abs(first - middle), "the length of the first terms of a sum")
    half = Num(Fraction(1, 2))
    parts = [build.product(half, whole)]
    if mirror % 2 == 0:
        parts.append(build.product(MINUS_ONE, half, term.ratio(middle - 1)))
    parts += [term.ratio(n) for n in range(first, middle)]
    parts += [build.negative(term.ratio(n)) for n in range(middle, first)]
    return build.product(term.constant, build.total(parts))


def infinite_sum(term: Expr, first: int | None) -> Expr | None:
    """The sum over n ≥ first, or over all integers, if it is known."""
    factors = list(factors_of(term))
    partitions = next((part for part in factors if isinstance(part, Call) and part.name == "p"), None)
    try:
        if partitions is None or first is None:
            return _theta_sum(term, first)
        factors.remove(partitions)
        return _partition_sum(partitions, build.product(*factors), first)
    except _UnknownError:
        return None
