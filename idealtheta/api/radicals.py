"""Algebraic numbers in radicals. SymPy solves the equation, and intervals say which root is meant."""

from collections.abc import Iterable
from functools import reduce
from math import prod
from typing import Any

from flint import acb, fmpq

from idealtheta.groebner import Polynomial
from idealtheta.precision import working_precision

_HIGHEST_DEGREE, _MOST_TERMS = 200, 33
_LONGEST_TEXT = 2000
_SPARE_BITS = 256


def _interval(number: Any) -> acb:
    """A SymPy expression in radicals, with principal roots; not finite if it holds anything else."""
    if number.is_Rational:
        return acb(fmpq(number.p, number.q))
    if number.is_Add:
        return sum(map(_interval, number.args), acb(0))
    if number.is_Mul:
        return prod(map(_interval, number.args), start=acb(1))
    if number.is_Pow and number.exp.is_Rational:
        return _interval(number.base).root(int(number.exp.q)) ** int(number.exp.p)
    return acb(0, 1) if str(number) == "I" else acb("nan")


def _nearest(candidates: Iterable[Any], target: acb) -> Any:
    """The only one of the candidates whose interval meets the target, or None."""
    meeting = [x for x in candidates if (z := _interval(x)).is_finite() and z.overlaps(target)]
    return meeting[0] if len(meeting) == 1 else None


def _value(p: Any, z: acb) -> acb:
    return reduce(lambda total, c: total * z + _interval(c), p.all_coeffs(), acb(0))


def _without_reciprocals(p: Any, sign: int) -> Any:
    """The polynomial r with p(x) = x^(n/2)·r(x + sign/x), or None."""
    import sympy

    x, half = p.gen, p.degree() // 2
    rest, coefficients = p, []
    for k in range(half, -1, -1):
        coefficients.append(rest.nth(half + k))
        rest -= sympy.Poly(x**2 + sign, x) ** k * sympy.Poly(coefficients[-1] * x ** (half - k), x)
    return sympy.Poly(coefficients, x) if rest.is_zero else None


def _root(p: Any, z: acb) -> Any:
    """The root of an irreducible polynomial that lies in z, through x + 1/x, x − 1/x and functional decomposition."""
    import sympy

    x = p.gen
    outer, *inner = p.decompose() if p.degree() > 2 else [p]
    if inner:
        last = inner.pop()
        value = _root(reduce(sympy.Poly.compose, inner, outer), _value(last, z))
        if value is not None and last.length() == 1:
            base = (value / last.LC()) ** sympy.Rational(1, last.degree())
            return _nearest((base * unit for unit in sympy.roots(x ** last.degree() - 1, x)), z)
        if value is not None and last.degree() == 2:
            return _quadratic(last.nth(2), last.nth(1), last.nth(0) - value, z)
    for sign in (1, -1) if p.degree() > 2 else ():
        if (half := _without_reciprocals(p, sign)) is not None and (value := _root(half, z + sign / z)) is not None:
            return _quadratic(1, -value, sign, z)
    if p.degree() > 4 and p.length() > 2:
        return None
    return _nearest(sympy.roots(p), z)


def _quadratic(a: Any, b: Any, c: Any, z: acb) -> Any:
    import sympy

    discriminant = sympy.expand(sympy.S(b) ** 2 - 4 * a * c) / (4 * a * a)
    root = sympy.I * sympy.sqrt(-discriminant) if _interval(discriminant).real < 0 else sympy.sqrt(discriminant)
    if len(discriminant.atoms(sympy.Pow)) == 1:
        root = sympy.sqrtdenest(root)
    return _nearest((-sympy.S(b) / (2 * a) + sign * root for sign in (1, -1)), z)


def _is_one_root(p: Any, first: acb, second: acb) -> bool:
    """Whether two intervals round roots of p hold the same one. Where p′ omits 0 on a rectangle, p is injective."""
    slope = _value(p.diff(), first.union(second))
    return slope.is_finite() and not slope.contains(0)


def in_radicals(polynomial: Polynomial, interval: acb) -> str | None:
    """The root in an isolating interval, as text, if the polynomial comes down to binomials and degrees up to 4."""
    if polynomial.degree == 1:
        return str(-dict(polynomial.monic().terms()).get((0,), 0))
    if polynomial.degree > _HIGHEST_DEGREE or len(polynomial) > _MOST_TERMS:
        return None
    import sympy

    x = sympy.Symbol("x")
    height = max(c.height_bits() for _, c in polynomial.terms())
    with working_precision(_SPARE_BITS + 8 * height):
        p = sympy.Poly(polynomial.to_sympy(), x)
        root = _root(p, interval)
        if root is None or not _is_one_root(p, _interval(root), interval):
            return None
    text = str(root).replace("**", "^")
    return text if len(text) <= _LONGEST_TEXT else None
