"""The general term of a series or a product that is written with dots, where its first terms leave no doubt of it."""

from collections.abc import Sequence
from fractions import Fraction

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.binding import fresh_index, substituted
from idealtheta.language.tree import Add, Call, Expr, Index, Mul, Num, Pow, children

_LEAST_TERMS = 3
_MOST_TERMS = 24


class _UnlikeError(Exception):
    """Two terms differ in more than their numbers."""


def _line(before: int | Fraction, last: int | Fraction, place: int, n: Index) -> Expr:
    """The a·n + b that is `last` at n = place, and `before` one step earlier."""
    slope = last - before
    constant = build.number(last - slope * place)
    if not slope:
        return constant
    multiple = build.product(build.number(slope), n)
    return multiple if constant == build.ZERO else build.total((multiple, constant))


def _coefficient(before: int | Fraction, last: int | Fraction, place: int, n: Index) -> Expr:
    """A sign that stays or alternates, times a line over a line."""
    signs: list[Expr] = [build.power(build.MINUS_ONE, n)] if before * last < 0 else []
    is_negative = (last < 0) != (bool(signs) and place % 2 == 1)
    top = _line(abs(before.numerator), abs(last.numerator), place, n)
    bottom = _line(before.denominator, last.denominator, place, n)
    return build.product(Num(-1 if is_negative else 1), *signs, top, build.reciprocal(bottom))


def _general(before: Expr, last: Expr, place: int, n: Index) -> Expr:
    """The two terms as one, with a line in n for each number that changes."""
    if before == last:
        return last
    if isinstance(before, Num) and isinstance(last, Num):
        return _line(before.value, last.value, place, n)
    if isinstance(before, Mul) or isinstance(last, Mul):
        (first, *halves), (second, *others) = build.split((before,)), build.split((last,))
        if [*map(len, halves)] != [*map(len, others)]:
            raise _UnlikeError
        pairs = zip([*halves[0], *halves[1]], [*others[0], *others[1]], strict=True)
        return build.product(_coefficient(first, second, place, n), *(_general(x, y, place, n) for x, y in pairs))
    if isinstance(last, Pow) and before == last.base:
        before = Pow(before, build.ONE)
    if type(before) is not type(last) or not isinstance(last, Add | Pow | Call):
        raise _UnlikeError
    is_other_function = isinstance(last, Call) and before != Call(last.name, children(before), last.order)
    if is_other_function or len(children(before)) != len(children(last)):
        raise _UnlikeError
    pairs = zip(children(before), children(last), strict=True)
    return build.with_children(last, [_general(x, y, place, n) for x, y in pairs])


def _folded(node: Expr) -> Expr:
    """Sums of numbers, and the powers of 1, of −1 and to the exponent 0, worked out."""
    if isinstance(node, Add) and all(isinstance(term, Num) for term in node.terms):
        return build.number(sum(term.value for term in node.terms if isinstance(term, Num)))
    if isinstance(node, Pow) and isinstance(node.exponent, Num) and isinstance(power := node.exponent.value, int):
        if node.base in (build.ONE, build.MINUS_ONE) or not power:
            return node.base if power % 2 else build.ONE
        if power < 0:
            return build.reciprocal(build.power(node.base, Num(-power)))
    return node


def _fits(term: Expr, n: Index, place: int, written: Expr) -> bool:
    try:
        return build.rewrite(substituted(term, {n: Num(place)}), _folded) == build.rewrite(written, _folded)
    except InvalidInputError:  # a division by zero
        return False


def general_term(terms: Sequence[Expr]) -> tuple[Expr, Index, int] | None:
    """The term at n = 1, 2, … and how many of the closing terms it gives, if those are three or more.

    They must be alike but for numbers that rise in equal steps, and a sign that may alternate.
    """
    n = fresh_index(*terms, preferred="n")
    for count in range(min(len(terms), _MOST_TERMS), _LEAST_TERMS - 1, -1):
        try:
            term = _general(terms[-2], terms[-1], count, n)
        except (_UnlikeError, InvalidInputError):
            return None
        if terms[-2] != terms[-1] and all(_fits(term, n, k, x) for k, x in enumerate(terms[-count:], 1)):
            return term, n, count
    return None
