"""A bracket as a factor: a group, a list, a Pochhammer symbol, or Kronecker's symbol."""

import re

from idealtheta.language import build
from idealtheta.language.names import INFINITY, pochhammer
from idealtheta.language.shapes import is_constant, is_count, is_kronecker, is_whole, letter_of
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Call, Expr, Index, Num, symbols

_LONGEST_SYMBOL = 24  # tokens


def subscript(parser: Grammar) -> Expr:
    """What follows `_`: a group, or one number or letter. A power after it belongs to the whole symbol."""
    text = parser.peek()
    if text in OPENING:
        start, bracket = parser.at, parser.bracket()
        if bracket.separators:
            raise parser.error("a subscript is one integer, not a list", start)
        return bracket.items[0]
    if not text[:1].isalnum():
        raise parser.unexpected("a subscript")
    return parser.single()


def _length(parser: Grammar) -> Expr | None:
    if parser.take("oo"):
        return INFINITY
    return subscript(parser) if parser.take("_") else None


def _is_lone_fraction(parser: Grammar) -> bool:
    """Whether the next bracket is round, and holds a short `\\frac{a}{b}` that is no derivative, and nothing else."""
    top = parser.at + 2
    if parser.texts[parser.at : top + 1] != ["(", "\\frac", "{"]:
        return False
    bottom = parser.past(top)
    end = parser.past(bottom)
    is_derivative = parser.texts[top + 1] in ("d", "partial") and "d" not in parser.scope
    return (
        parser.texts[bottom] == "{" and parser.texts[end] == ")" and end - top <= _LONGEST_SYMBOL and not is_derivative
    )


def _with_n_as_index(part: Expr) -> Expr:
    return build.rewrite(part, lambda node: Index("n") if letter_of(node) == "n" else node)


def _kronecker(parser: Grammar) -> Expr | None:
    """`(\\frac{a}{n})`, where the bracket would be idle around a fraction."""
    start = parser.at
    parser.at += 2
    top, bottom = parser.bracket().items[0], parser.bracket().items[0]
    parser.at += 1
    following = parser.peek()
    are_integers = all(is_count(part) or is_whole(part) for part in (top, bottom))
    if is_whole(top) and is_whole(bottom):
        if start == 0 and following in ("=", "\\equiv"):
            parser.doubts.append("the bracket may be a fraction or Kronecker's symbol; write a/n or kronecker(a, n)")
    elif are_integers and top != build.ONE and following not in ("!", "_"):
        if is_kronecker(_with_n_as_index(top), _with_n_as_index(bottom)) and following != "^":
            parser.brackets.pop(start, None)
            return Call("kronecker", (top, bottom))
        if isinstance(bottom, Index | Num) and bottom != Num(2):
            raise parser.error("this may be a fraction or Kronecker's symbol; write (a/n) or kronecker(a, n)", start)
    parser.at = start
    parser.grow(parser.past(start) - start)
    return None


def bracketed(parser: Grammar) -> Expr:
    """The factor that starts with the next token, which is an opening bracket."""
    start = parser.at
    may_be_kronecker = not parser.in_plain_power and _is_lone_fraction(parser)
    if may_be_kronecker and (symbol := _kronecker(parser)):
        return symbol
    items, separators, _ = parser.bracket()
    is_round = parser.texts[start] == "("
    has_length = parser.peek() in ("_", "oo")
    if not separators and not (is_round and has_length):
        return items[0]
    if set(separators) == {","} and not has_length:
        return Call("list", tuple(items))
    if not (is_round and re.fullmatch("(,*;)?", separators)) or INFINITY in items:
        raise parser.error("a list in brackets must be a q-Pochhammer symbol, (a, b; q)_oo", start)
    length = _length(parser)
    exponent = parser.exponent() if length is None and parser.take("^") else build.ONE
    length = length or _length(parser) or INFINITY
    if separators:
        return build.power(build.product(*(pochhammer(a, items[-1], length) for a in items[:-1])), exponent)
    if length == INFINITY or "q" in symbols(items[0]):
        return pochhammer(items[0], build.Q, length)
    if is_constant(items[0]):
        return Call("poch", (items[0], length))
    raise parser.error("(a)_n may be a rising factorial or a q-product; write poch(a, n) or qpoch(a, q, n)", start)
