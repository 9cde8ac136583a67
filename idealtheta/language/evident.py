"""The value of a general term at given indices, where it is evident: n·qⁿ is 0 at n = 0, and 1/(1 − qⁿ) has a pole."""

from collections.abc import Mapping
from fractions import Fraction
from math import prod

from idealtheta.language.tree import Add, Call, Expr, Index, Mul, Num, Pow, Sum, children

_MOST_BITS = 4096
_AT_ZERO = {"sin": 0, "tan": 0, "sinh": 0, "tanh": 0, "tau": 0, "cos": 1, "cosh": 1, "exp": 1}
_UNDEFINED_AT_ZERO = frozenset({"cot", "log", "sigma"})


def _power(base: Fraction | None, exponent: Fraction | None) -> Fraction | None:
    if exponent == 0 or base == 1:
        return Fraction(1)
    if base is None or exponent is None or exponent.denominator != 1:
        return None
    bits = base.numerator.bit_length() + base.denominator.bit_length()
    return base ** int(exponent) if bits * abs(exponent) <= _MOST_BITS else None


def _call(name: str, args: list[Fraction | None]) -> Fraction | None:
    if 0 not in args:
        return None
    if name in _UNDEFINED_AT_ZERO and args[-1] == 0:
        raise ZeroDivisionError
    if name == "kronecker" and None not in args:
        return Fraction(1 in args or -1 in args)
    return Fraction(_AT_ZERO[name]) if name in _AT_ZERO else None


def value_at(node: Expr, point: Mapping[Index, int]) -> Fraction | None:
    """The rational value, or None if none is evident. Raises `ZeroDivisionError` where a part is undefined."""
    if isinstance(node, Num):
        return Fraction(node.value)
    if isinstance(node, Index):
        return Fraction(point[node]) if node in point else None
    if isinstance(node, Sum):
        is_empty = node.first == Num(1) and node.last is not None and value_at(node.last, point) == 0
        return Fraction(0) if is_empty else None
    if not isinstance(node, Add | Mul | Pow | Call):
        return None
    parts = [value_at(child, point) for child in children(node)]
    if isinstance(node, Call):
        return _call(node.name, parts)
    if isinstance(node, Pow):
        return _power(*parts)
    known = [part for part in parts if part is not None]
    if isinstance(node, Mul) and 0 in known:
        return Fraction(0)
    if len(known) < len(parts):
        return None
    return Fraction(sum(known) if isinstance(node, Add) else prod(known))


def is_undefined_at(node: Expr, point: Mapping[Index, int]) -> bool:
    """Whether a term is seen to have no value at these indices."""
    try:
        value_at(node, point)
    except ZeroDivisionError:
        return True
    return False
