"""The syntax of sums and products over an index, as LaTeX, the OEIS, Mathematica, Maple and PARI/GP write them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.closed_forms import INDEX, infinite_product, infinite_sum, sifted_partitions
from idealtheta.language.names import INFINITY, counted, symbols
from idealtheta.language.tokens import CLOSING, END, OPENING
from idealtheta.language.tree import Call, Expr, Mul, Num, Sym, walk

if TYPE_CHECKING:
    from idealtheta.language.syntax.parser import Parser

OUTER_INDEX = Sym("outer index")
_STEP = 20  # what one term of a finite sum costs beyond its text, in characters


class Range(NamedTuple):
    """The integers from `first` to `last`; None is an infinite end."""

    letter: str
    first: int | None
    last: int | None


def _end(node: Expr, infinite: Expr) -> int | None:
    if node == infinite:
        return None
    if not (isinstance(node, Num) and isinstance(node.value, int)):
        raise InvalidInputError("the ends of a sum or a product must be integers or infinite")
    return node.value


def _first(parser: Parser) -> int | None:
    return _end(parser.expression(), build.negative(INFINITY))


def _index(parser: Parser) -> str:
    if not (len(parser.peek()) == 1 and parser.peek().isalpha()) or parser.peek() == "q":
        raise parser.unexpected("a letter for the index")
    parser.at += 1
    return parser.peek(-1)


def _range(parser: Parser) -> Range:
    """`n = 0`, `n = 0..oo`, `n >= 1`, `n > 0` or `n \\in Z`."""
    index = _index(parser)
    if parser.take("\\in", "Z") or parser.take("in", "Z") or parser.take("\\in", "{", "Z", "}"):
        return Range(index, None, None)
    strict = parser.take(">")
    if not (strict or parser.take("=") or parser.take(">=")):
        raise parser.unexpected(f"the range of {index}, such as {index} >= 0")
    first = _first(parser)
    last = _end(parser.expression(), INFINITY) if parser.take("..") else None
    return Range(index, first if first is None else first + strict, last)


def _scripts(parser: Parser) -> Range:
    """`_{n=0}^{oo}`, in either order."""
    if parser.take("_", "n") or parser.take("_", "{", "n", "}") or parser.peek() == "p":
        if parser.peek() == "p":  # p vanishes at negative integers, so its sums need no range
            return Range("n", 0, None)
        raise parser.error("say from where n runs, as in _{n >= 0}")
    top = _top(parser)
    if not (parser.take("_") and parser.peek() in OPENING):
        raise parser.unexpected("the range of the index, such as _{n >= 0}")
    closing = OPENING[parser.peek()]
    parser.at += 1
    span = _range(parser)
    parser.expect(closing)
    top = top or _top(parser)
    return span._replace(last=_end(top, INFINITY)) if top else span


def _top(parser: Parser) -> Expr | None:
    if not parser.take("^"):
        return None
    return INFINITY if parser.take("oo") or parser.take("+", "oo") else parser.exponent()


def _over(parser: Parser, kind: str, span: Range, body: Callable[[], Expr]) -> Expr:
    """Read the body: once, with a symbol for the index, if the range is infinite, and else once for each value."""
    start, outer = parser.at, parser.indices
    if span.first is None or span.last is None:
        if span.last is not None:
            raise InvalidInputError("a range that is infinite below must be infinite above")
        parser.indices = {name: OUTER_INDEX if value == INDEX else value for name, value in outer.items()}
        parser.indices[span.letter] = INDEX
        term = body()
        parser.indices = outer
        parser.grow(parser.tokens[parser.at].start - parser.tokens[start].start)
        if OUTER_INDEX.name in symbols(term):
            raise InvalidInputError("sums and products over two indices are not known")
        return (infinite_sum if kind == "sum" else infinite_product)(term, span.first)
    if span.last < span.first:
        raise InvalidInputError("the range of the index is empty")
    parts = []
    for value in range(span.first, span.last + 1):
        parser.at, parser.indices = start, {**outer, span.letter: Num(value)}
        parts.append(body())
        cost = parser.tokens[parser.at].start - parser.tokens[start].start + _STEP + value.bit_length()
        parser.grow(cost * (span.last - span.first + 1) if value == span.first else 0)
    parser.indices = outer
    if kind == "sum":
        return build.total(parts)
    shared = set.intersection(*(set(part.factors if isinstance(part, Mul) else (part,)) for part in parts))
    if body == parser.term and len(parts) > 1 and shared:
        raise InvalidInputError("a factor without the index may be inside the product or after it; write it in front")
    return build.product(*parts)


def _first_comma(parser: Parser) -> int:
    """The place of the first comma directly inside the bracket that has just opened."""
    depth = 0
    for at in range(parser.at, len(parser.texts)):
        text = parser.texts[at]
        depth += (text in OPENING) - (text in CLOSING)
        if text == END or depth < 0:
            break
        if text == "," and not depth:
            parser.grow((at - parser.at) // 4)
            return at
    raise parser.error("this sum or product does not say over what it runs")


def _call(parser: Parser, kind: str) -> Expr:
    """`prodinf(n = 1, F)`, `sum(n = 0, 4, F)`, `product(F, n = 1..infinity)`, `Sum[F, {n, 0, Infinity}]`."""
    closing = OPENING[parser.peek()]
    parser.at += 1
    if parser.peek(1) == "=":
        endless = parser.source.text.endswith("inf", 0, parser.tokens[parser.at - 2].end)
        span = _range(parser)
        parser.expect(",")
        if not endless:
            span = span._replace(last=_end(parser.expression(), INFINITY))
            parser.expect(",")
        node = _over(parser, kind, span, parser.expression)
    else:
        start, comma = parser.at, _first_comma(parser)
        parser.at = comma + 1
        span = _listed_range(parser) if parser.peek() in OPENING else _range(parser)
        end, parser.at = parser.at, start
        node = _over(parser, kind, span, parser.expression)
        if parser.at != comma:
            raise parser.unexpected("','")
        parser.at = end
    parser.expect(closing)
    return node


def _listed_range(parser: Parser) -> Range:
    closing = OPENING[parser.peek()]
    parser.at += 1
    index = _index(parser)
    parser.expect(",")
    first: Expr = build.ONE
    last = parser.expression()
    if parser.take(","):
        first, last = last, parser.expression()
    parser.expect(closing)
    return Range(index, _end(first, build.negative(INFINITY)), _end(last, INFINITY))


def big_operator(parser: Parser, kind: str) -> Expr:
    """The `sum` or `prod` whose sign has just been read."""
    start = parser.at - 1
    parser.descend()
    try:
        node = _call(parser, kind) if parser.peek() in OPENING else _over(parser, kind, _scripts(parser), parser.term)
    except InvalidInputError as error:
        raise parser.located(error, start) from None
    parser.depth -= 1
    return node


def partitions(args: Sequence[Expr]) -> Expr:
    """p(n), to be replaced by the sum or the congruence around it."""
    return Call("p", counted("p", args, 1))


def generating_functions(sides: Sequence[Expr]) -> list[Expr]:
    """The sides of `p(5n + 4) = 0 (mod 5)`, which is said of all n ≥ 0, as series."""
    left, *right = sides
    if isinstance(left, Call) and left.name == "p" and right == [build.ZERO]:
        letters = {node for node in walk(left) if node in (Sym("n"), Sym("k"), Sym("m"))}
        argument = build.rewrite(left.args[0], lambda node: INDEX if node in letters else node)
        if len(letters) == 1:
            return [sifted_partitions(argument), build.ZERO]
    return list(sides)
