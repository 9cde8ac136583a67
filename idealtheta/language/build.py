"""Constructors that keep a tree in the one shape that the reader makes and the printers write back.

Sums and products are flat. A product holds its rational coefficient first, then its numerator, then its denominator.
No power is evaluated and nothing is cancelled, so a division by zero stays in the tree.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import prod

from idealtheta.bounds import require
from idealtheta.errors import DivisionByZeroError, InvalidInputError
from idealtheta.language.tree import (
    Add,
    Call,
    Derivative,
    Expr,
    Mul,
    Num,
    Pow,
    Product,
    Substitution,
    Sum,
    Sym,
    children,
)

ZERO, ONE, MINUS_ONE = Num(0), Num(1), Num(-1)
Q, TAU, PI, IMAGINARY = Sym("q"), Sym("tau"), Sym("pi"), Sym("I")
_SHORT = 600  # digits that `int` and `str` convert whatever the interpreter's own limit is


def number(value: int | Fraction) -> Num:
    """A rational number, as an `int` if it is whole."""
    return Num(value.numerator if value.denominator == 1 else value)


def as_tree(value: int | Expr) -> Expr:
    """A modulus or the like, which is a plain number where it can be."""
    return Num(value) if isinstance(value, int) else value


def integer(digits: str) -> int:
    """The integer that decimal digits spell, in nearly linear time."""
    if len(digits) <= _SHORT:
        return int(digits)
    require("exponent", len(digits), "the number of digits of an integer")
    from flint import fmpz

    return int(fmpz(digits))


def decimal(value: int) -> str:
    """The decimal digits of an integer of any size."""
    if value.bit_length() <= 3 * _SHORT:
        return str(value)
    from flint import fmpz

    return str(fmpz(value))


def total(terms: Iterable[Expr]) -> Expr:
    """The flat sum."""
    flat: list[Expr] = []
    for term in terms:
        flat.extend(term.terms if isinstance(term, Add) else (term,))
    return Add(tuple(flat)) if len(flat) > 1 else flat[0] if flat else ZERO


def _has_number_exponent(node: Expr) -> bool:
    return isinstance(node, Pow) and isinstance(node.exponent, Num)


def denominator(node: Expr) -> Expr | None:
    """The x whose `reciprocal` is the node, if the node is written under a fraction bar."""
    if not (isinstance(node, Pow) and isinstance(node.exponent, Num) and node.exponent.value < 0):
        return None
    if node.exponent.value != -1:
        return Pow(node.base, Num(-node.exponent.value))
    return None if isinstance(node.base, Mul | Num) or _has_number_exponent(node.base) else node.base


def _coefficient(values: list[int | Fraction]) -> int | Fraction:
    if len(values) == 1:
        return values[0]
    tops, bottoms = [value.numerator for value in values], [value.denominator for value in values]
    if (bits := max(sum(max(0, n.bit_length() - 1) for n in side) for side in (tops, bottoms))) > _SHORT:
        require("exponent", bits * 3 // 10, "the number of digits of an integer")
    top, bottom = prod(tops), prod(bottoms)
    return top if bottom == 1 else Fraction(top, bottom)


def split(factors: Iterable[Expr]) -> tuple[int | Fraction, list[Expr], list[Expr]]:
    """The coefficient of a product, the factors above its fraction bar, and the negative powers that go below."""
    values: list[int | Fraction] = []
    upper: list[Expr] = []
    lower: list[Expr] = []
    for factor in factors:
        for part in factor.factors if isinstance(factor, Mul) else (factor,):
            if isinstance(part, Num):
                values.append(part.value)
            else:
                (upper if denominator(part) is None else lower).append(part)
    return _coefficient(values), upper, lower


def product(*factors: Expr) -> Expr:
    """The flat product."""
    coefficient, upper, lower = split(factors)
    parts = upper + lower
    if coefficient != 1 or not parts:
        parts.insert(0, number(coefficient))
    return Mul(tuple(parts)) if len(parts) > 1 else parts[0]


def negative(node: Expr) -> Expr:
    """`-node`."""
    return product(MINUS_ONE, node)


def minus(left: Expr, right: Expr) -> Expr:
    """`left - right`."""
    return left if right == ZERO else total((left, negative(right)))


def power(base: Expr, exponent: Expr) -> Expr:
    """`base^exponent`, not evaluated."""
    if isinstance(exponent, Num):
        if exponent.value == 1:
            return base
        if exponent.value < 0 and base == ZERO:
            raise DivisionByZeroError("division by zero")
    return Pow(base, exponent)


def reciprocal(node: Expr) -> Expr:
    """`1/node`."""
    if isinstance(node, Num) and node.value:
        return number(1 / Fraction(node.value))
    if isinstance(node, Mul) and not any(map(denominator, node.factors)):
        return product(*map(reciprocal, node.factors))
    if isinstance(node, Pow) and isinstance(node.exponent, Num) and node.exponent.value > 0:
        return power(node.base, Num(-node.exponent.value))
    return power(node, MINUS_ONE)


def linear(slope: int | Fraction, variable: Expr, constant: int | Fraction) -> Expr:
    """`slope*variable + constant`, without a term that is zero."""
    terms = [product(number(slope), variable)] if slope else []
    return total([*terms, number(constant)] if constant else terms)


def q_power(exponent: int | Fraction) -> Expr:
    """`q^exponent`."""
    return power(Q, number(exponent)) if exponent else ONE


def monomial(node: Expr, variable: Sym = Q) -> tuple[int, int | Fraction] | None:
    """The sign and the exponent r of a node that is written as ±variable^r."""
    sign = 1
    if isinstance(node, Mul) and len(node.factors) == 2 and node.factors[0] == MINUS_ONE:
        sign, node = -1, node.factors[1]
    if isinstance(node, Pow) and isinstance(node.exponent, Num):
        return (sign, node.exponent.value) if node.base == variable else None
    return (sign, 1) if node == variable else None


def with_children(node: Expr, parts: Sequence[Expr]) -> Expr:
    """A node of the same kind, with these in place of its `children`."""
    if isinstance(node, Add):
        return total(parts)
    if isinstance(node, Mul):
        return product(*parts)
    if isinstance(node, Pow):
        return power(*parts)
    if isinstance(node, Call):
        return Call(node.name, tuple(parts), node.order)
    if isinstance(node, Sum | Product):
        first = None if node.first is None else parts[1]
        return type(node)(parts[0], node.index, first, None if node.last is None else parts[-1])
    if isinstance(node, Derivative | Substitution):
        if not isinstance(parts[1], Sym):
            raise InvalidInputError(f"{node.variable.name} is no variable here")
        return Derivative(parts[0], parts[1]) if len(parts) == 2 else Substitution(parts[0], parts[1], parts[2])
    return node


def rewrite(root: Expr, rule: Callable[[Expr], Expr]) -> Expr:
    """Apply a rule to every node, from the leaves up."""
    done: dict[int, Expr] = {}

    def visit(node: Expr) -> Expr:
        if id(node) not in done:
            done[id(node)] = rule(with_children(node, [visit(child) for child in children(node)]))
        return done[id(node)]

    return visit(root)
