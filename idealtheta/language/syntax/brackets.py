"""A bracket as a factor: a group, a list, a Pochhammer symbol, or Kronecker's symbol."""

import re

from idealtheta.language import build
from idealtheta.language.names import INFINITY, pochhammer
from idealtheta.language.shapes import is_constant, is_count, is_kronecker, is_whole, letter_of
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Call, Expr, Index, symbols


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
    following, parser.texts[parser.at + 1] = parser.peek(1), "_ends"  # so that the factor is this token alone
    place = parser.at + 1
    try:
        return parser.factor(in_exponent=True)
    finally:
        parser.texts[place] = following


def _length(parser: Grammar) -> Expr | None:
    if parser.take("oo"):
        return INFINITY
    return subscript(parser) if parser.take("_") else None


def _kronecker(parser: Grammar) -> Expr | None:
    """`(\\frac{a}{n})`, where the bracket would be idle around a fraction."""
    start, top = parser.at, parser.at + 2
    if parser.texts[start:top] != ["(", "\\frac"] or parser.in_plain_power:
        return None
    bottom = parser.past(top)
    if parser.texts[top] != "{" or parser.texts[bottom] != "{" or parser.texts[parser.past(bottom)] != ")":
        return None
    if parser.past(bottom) - top > 24 or (parser.texts[top + 1] in ("d", "partial") and "d" not in parser.scope):
        return None
    parser.at = top
    parts = [parser.bracket().items[0], parser.bracket().items[0]]
    parser.at += 1
    counts = any(map(is_count, parts)) and all(is_count(part) or is_whole(part) for part in parts)
    if counts and parts[0] != build.ONE and parser.peek() not in ("!", "_"):
        as_indices = (
            build.rewrite(part, lambda node: Index("n") if letter_of(node) == "n" else node) for part in parts
        )
        if is_kronecker(*as_indices) and parser.peek() != "^":
            return Call("kronecker", tuple(parts))
        if any(isinstance(part, Index) or is_whole(part) for part in parts[1:]) and parts[1] != build.number(2):
            raise parser.error("this may be a fraction or Kronecker's symbol; write (a/n) or kronecker(a, n)", start)
    parser.at = start
    parser.grow(parser.past(start) - start)
    return None


def bracketed(parser: Grammar) -> Expr:
    """The factor that starts with the next token, which is an opening bracket."""
    start = parser.at
    if parser.peek(1) == "\\frac" and start not in parser.brackets and (symbol := _kronecker(parser)):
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
