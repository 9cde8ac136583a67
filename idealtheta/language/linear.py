"""Arguments and exponents such as `2*z + pi*tau/2`, multiplied out."""

from fractions import Fraction
from typing import TypeAlias

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.language.tree import Add, Call, Expr, Mul, Num, Pow, Sym, kind_of

Form: TypeAlias = dict[tuple[str, ...], Fraction]
"""Non-zero coefficients by sorted product of symbols: `{("z",): 2, ("pi", "tau"): 1/2}`; `()` is the constant."""

_HIGHEST_DEGREE = 4
_BITS_OF_A_TERM = 64
_THETA3 = Call("theta3", (Num(0),))


def require_power(size: int, exponent: int) -> None:
    """Refuse a power that is too large to compute, of a number of `size` bits."""
    require("exponent", abs(exponent), "an exponent")
    require("expanded_size", size * abs(exponent) // _BITS_OF_A_TERM, "the number of words in a power")


def _sum(forms: list[Form]) -> Form:
    total: Form = {}
    for form in forms:
        for key, c in form.items():
            total[key] = total.get(key, 0) + c
    return {key: c for key, c in total.items() if c}


def _product(left: Form, right: Form) -> Form:
    require("expanded_size", len(left) * len(right), "the size of an argument")
    pieces = []
    for a, x in left.items():
        for b, y in right.items():
            key, c = tuple(sorted(a + b)), x * y
            if "I" in a and "I" in b:
                key, c = tuple(name for name in key if name != "I"), -c
            if len(key) > _HIGHEST_DEGREE:
                raise UnsupportedError("an argument or exponent is not linear")
            pieces.append({key: c})
    return _sum(pieces)


def _power(base: Form, exponent: Fraction) -> Form:
    if exponent.denominator != 1:
        raise UnsupportedError("an argument or exponent holds a root")
    n = int(exponent)
    if not base and n < 0:
        raise InvalidInputError("division by zero")
    if set(base) <= {()}:
        c = base.get((), Fraction(0))
        require_power(c.numerator.bit_length() + c.denominator.bit_length(), n)
        return _sum([{(): c**n}])
    if n == -1 and set(base) == {("I",)}:
        return {("I",): -1 / base[("I",)]}
    if not 0 <= n <= _HIGHEST_DEGREE:
        raise UnsupportedError("an argument or exponent is not linear")
    result: Form = {(): Fraction(1)}
    for _ in range(n):
        result = _product(result, base)
    return result


def linear_form(node: Expr) -> Form:
    """The expression as a rational polynomial of low degree in its symbols and the constant `theta3`."""
    if isinstance(node, Num):
        return {(): Fraction(node.value)} if node.value else {}
    if isinstance(node, Sym):
        return {(node.name,): Fraction(1)}
    if isinstance(node, Add):
        return _sum([linear_form(term) for term in node.terms])
    if isinstance(node, Mul):
        result = linear_form(node.factors[0])
        for factor in node.factors[1:]:
            result = _product(result, linear_form(factor))
        return result
    if isinstance(node, Pow):
        return _power(linear_form(node.base), rational_value(node.exponent))
    if node == _THETA3:
        return {("theta3",): Fraction(1)}
    raise UnsupportedError(f"an argument or exponent holds {kind_of(node)}")


def rational_value(node: Expr) -> Fraction:
    """The value of an expression that must be a rational number, such as an exponent."""
    form = linear_form(node)
    if set(form) - {()}:
        raise UnsupportedError("an exponent or index is not a rational number")
    return form.get((), Fraction(0))
