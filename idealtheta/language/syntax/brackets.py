"""A bracket as a factor: a group, a list, a Pochhammer symbol, or Kronecker's symbol."""

import re
from collections.abc import Sequence

from idealtheta.language import build
from idealtheta.language.names import INFINITY, pochhammer
from idealtheta.language.nodes import is_integer
from idealtheta.language.shapes import factors_of, is_constant, is_count, is_kronecker, is_whole, letter_of
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Call, Expr, Index, Num, symbols

_LONGEST_SYMBOL = 24  # tokens
_RISING_OR_PRODUCT = "(a)_n may be a rising factorial or a q-product; write poch(a, n) or qpoch(a, q, n)"
_FRACTION_OR_SYMBOL = "the bracket may be a fraction or Kronecker's symbol; write a/n or kronecker(a, n)"


def subscript(parser: Grammar) -> Expr:
    """What follows `_`: a group, or one number or letter. A power after it belongs to the whole symbol."""
    text = parser.peek()
    if text in OPENING:
        return parser.lone_item("a subscript is one integer, not a list")
    if not text[:1].isalnum():
        raise parser.unexpected("a subscript")
    return parser.single()


def _length(parser: Grammar) -> Expr | None:
    if parser.take("oo"):
        return INFINITY
    return subscript(parser) if parser.take("_") else None


def _scripts(parser: Grammar) -> tuple[Expr | None, Expr]:
    """The length of a symbol, if it has one, and any exponent that stands before that."""
    if length := _length(parser):
        return length, build.ONE
    exponent = parser.exponent() if parser.take("^") else build.ONE
    return _length(parser), exponent


def _has_power_before_length(parser: Grammar) -> bool:
    """Whether `^2_n` comes next."""
    has_power = parser.peek() == "^" and parser.peek(1) in ("{", *"23456789")
    return has_power and parser.texts[parser.past(parser.at + 1)] == "_"


def _omits_the_base(parser: Grammar) -> bool:
    """Whether the formula has a `(q)_n`, beside which `(a)_n` is a q-product too."""
    return "( q ) _" in " ".join(parser.texts) or "( q ) ^ 2 _" in " ".join(parser.texts)


def _is_lone_fraction(parser: Grammar) -> bool:
    """Whether the next bracket is round, and holds a short `\\frac{a}{b}` that is no derivative, and nothing else."""
    top = parser.at + 2
    if parser.texts[parser.at : top + 1] != ["(", "\\frac", "{"]:
        return False
    bottom = parser.past(top)
    end = parser.past(bottom)
    is_derivative = parser.texts[top + 1] in ("d", "partial") and "d" not in parser.scope
    is_alone = parser.texts[bottom] == "{" and parser.texts[end] == ")"
    return is_alone and end - top <= _LONGEST_SYMBOL and not is_derivative


def _with_n_as_index(part: Expr) -> Expr:
    return build.rewrite(part, lambda node: Index("n") if letter_of(node) == "n" else node)


def _is_of_a_cofactor(top: Expr, bottom: Expr) -> bool:
    """Whether a fraction has n/d above an odd number, which nobody writes for n/(3d)."""
    *_, last = factors_of(top)
    return isinstance(build.denominator(last), Index) and is_kronecker(Index("n"), bottom)


def _is_rather_a_symbol(top: Expr, bottom: Expr) -> bool:
    """Whether a number stands above a cofactor n/d, or a negative one above any count, as in (−4/(2n + 1))."""
    is_cofactor = isinstance(build.denominator(factors_of(bottom)[-1]), Index)
    return isinstance(top, Num) and (top.value < 0 or is_cofactor)


def _is_quotient_by_divisor(parser: Grammar, top: Expr, bottom: Expr) -> bool:
    """Whether a fraction is the n/d of a formula that has d | n. As a symbol it would be zero."""
    if not (isinstance(top, Index) and isinstance(bottom, Index)):
        return False
    return f" {bottom.name} | {top.name} " in " ".join(parser.texts)


def _integer(parser: Grammar, text: str) -> Expr | None:
    return Num(build.integer(text)) if text.isdigit() else parser.scope.get(text)


def _short_quotient(parser: Grammar, start: int) -> tuple[Expr, Expr] | None:
    """The two integers in the bracket that has just been read, if it is like `(n/3)`, `(-4/n)` or `({n \\over 3})`."""
    inside = parser.texts[start + 1 : parser.at - 1] if parser.at - start < _LONGEST_SYMBOL else []
    match inside[1:-1] if inside[:2] == ["{", "\\frac"] else inside:
        case [*top, "/", bottom] | ["\\frac", "{", *top, "}", "{", bottom, "}"] if top and top[:-1] in ([], ["-"]):
            above, below = (_integer(parser, text) for text in (top[-1], bottom))
            if above is not None and below is not None:
                return build.negative(above) if top[:-1] else above, below
    return None


def _doubt_about_quotient(parser: Grammar, start: int, inside: Expr) -> str | None:
    """What else the bracket that has just been read may be: Kronecker's symbol, or the integer part [n/2]."""
    if parser.texts[start] == "[":
        is_quotient = build.split((inside,))[0].denominator > 1 and is_count(inside)
        return "[n/2] may be an integer part; write floor(n/2), or round brackets" if is_quotient else None
    if parser.texts[start] != "(" or parser.in_plain_power or parser.peek() in ("^", "!"):
        return None
    quotient = _short_quotient(parser, start)
    return _FRACTION_OR_SYMBOL if quotient and is_kronecker(*quotient) else None


def _is_symbol(parser: Grammar, start: int, top: Expr, bottom: Expr) -> bool:
    """Whether the fraction that has just been read is taken for Kronecker's symbol. An open case leaves a doubt."""
    following = parser.peek()
    if is_whole(top) and is_whole(bottom):
        if start == 0 and following in ("=", "\\equiv"):
            parser.doubts.append(_FRACTION_OR_SYMBOL)
        return False
    if not (is_integer(top) and is_integer(bottom)) or top == build.ONE or following in ("!", "_"):
        return False
    if _is_quotient_by_divisor(parser, top, bottom):
        return False
    is_usual = is_kronecker(_with_n_as_index(top), _with_n_as_index(bottom)) or _is_of_a_cofactor(top, bottom)
    if is_usual and following != "^":
        return True
    if isinstance(bottom, Index | Num) and bottom != Num(2):
        raise parser.error("this may be a fraction or Kronecker's symbol; write (a/n) or kronecker(a, n)", start)
    if bottom == Num(2) or following == "^":
        return False
    parser.doubts.append(_FRACTION_OR_SYMBOL)
    return _is_rather_a_symbol(top, bottom)


def _kronecker(parser: Grammar) -> Expr | None:
    """`(\\frac{a}{n})`, where the bracket would be idle around a fraction."""
    start = parser.at
    parser.at += 2
    top, bottom = parser.bracket().items[0], parser.bracket().items[0]
    parser.at += 1
    if _is_symbol(parser, start, top, bottom):
        parser.brackets.pop(start, None)
        return Call("kronecker", (top, bottom))
    parser.at = start
    parser.grow(parser.past(start) - start)
    return None


def _theta_bracket(parser: Grammar, start: int, arguments: Sequence[Expr], base: Expr) -> Expr:
    """`[x; q]_∞`, which is (x, q/x; q)_∞. Some authors write `[a, b; q]_∞` for (a, b; q)_∞."""
    length, exponent = _scripts(parser)
    if length != INFINITY:
        raise parser.error("[x; q] is read only as the infinite product (x, q/x; q)_oo", start)
    if len(arguments) > 1:
        parser.doubts.append("[a, b; q]_oo may be [a; q]_oo [b; q]_oo or (a, b; q)_oo; write one of these")
    pairs = ((x, build.product(base, build.power(x, build.MINUS_ONE))) for x in arguments)
    return build.power(build.product(*(pochhammer(a, base, INFINITY) for pair in pairs for a in pair)), exponent)


def _without_base(parser: Grammar, start: int, a: Expr, length: Expr) -> Expr:
    """`(a)_n`, which is a q-product or a rising factorial."""
    if length != INFINITY and "q" not in symbols(a):
        if is_constant(a):
            if _omits_the_base(parser):
                parser.doubts.append(_RISING_OR_PRODUCT)
            return Call("poch", (a, length))
        if not _omits_the_base(parser):
            raise parser.error(_RISING_OR_PRODUCT, start)
    return pochhammer(a, build.Q, length)


def bracketed(parser: Grammar) -> Expr:
    """The factor that starts with the next token, which is an opening bracket."""
    start = parser.at
    if parser.mathematica and parser.take("{", "}"):
        return Call("list", ())
    may_be_kronecker = not parser.in_plain_power and _is_lone_fraction(parser)
    if may_be_kronecker and (symbol := _kronecker(parser)):
        return symbol
    items, separators, _ = parser.bracket()
    is_round = parser.texts[start] == "("
    has_length = parser.peek() in ("_", "oo") or (is_round and not separators and _has_power_before_length(parser))
    if not separators and not (is_round and has_length):
        may_count = parser.scope or "n" in symbols(items[0])  # the n of a sequence needs no clause
        if may_count and (doubt := _doubt_about_quotient(parser, start, items[0])):
            parser.doubts.append(doubt)
        return items[0]
    if separators == "|" and is_round and all(map(is_integer, items)):
        parser.doubts.append("(a|n) may be Kronecker's symbol or say that a divides n; write kronecker or divides")
        return Call("kronecker", tuple(items))
    if set(separators) == {","} and not has_length:
        return Call("list", tuple(items))
    if parser.texts[start] == "[" and re.fullmatch(",*;", separators) and INFINITY not in items:
        return _theta_bracket(parser, start, items[:-1], items[-1])
    if not (is_round and re.fullmatch("(,*;)?", separators)) or INFINITY in items:
        raise parser.error("a list in brackets must be a q-Pochhammer symbol, (a, b; q)_oo", start)
    length, exponent = _scripts(parser)
    if separators:
        symbol = build.product(*(pochhammer(a, items[-1], length or INFINITY) for a in items[:-1]))
    else:
        symbol = _without_base(parser, start, items[0], length or INFINITY)
    return build.power(symbol, exponent)
