"""Sums and products over an index, as the language, LaTeX, the OEIS, Mathematica, Maple, PARI/GP and SymPy write them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.binding import bound
from idealtheta.language.names import INFINITY
from idealtheta.language.shapes import factors_of
from idealtheta.language.syntax.grammar import Grammar, SubscriptError
from idealtheta.language.syntax.ranges import Divisors, Range, between, letter, ranges
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Between, Call, Expr, Index, Num, Product, Sum, free_indices, symbols

_STEP = 20  # what one term of a list of names costs beyond its text, in characters
_INSIDE_OR_AFTER = "a factor without the index may be inside the product or after it; write it in front"


class _Operator(NamedTuple):
    """A sum or a product, and how to read the factors of its term."""

    parser: Grammar
    kind: type[Sum | Product]
    read: Callable[[], list[Expr]]
    is_closed: bool
    """Whether a bracket shows where the term ends."""

    def over(self, spans: Sequence[Range]) -> list[Expr]:
        """The factors of the result, for ranges from the outermost on."""
        if not spans:
            return self.read()
        parser, span = self.parser, spans[0]
        if not isinstance(span, Between | Divisors):
            raise InvalidInputError("the index of a sum or a product runs over consecutive integers")
        start, depth = parser.at, parser.depth
        try:
            with parser.within({span.index.name: span.index}):
                factors = self.over(spans[1:])
        except SubscriptError as error:
            if span.index not in error.indices or not isinstance(span, Between):
                raise
            parser.at, parser.depth = start, depth
            return [self._listed(span, spans[1:], error)]
        name = span.index.name
        if name in symbols(*factors) and not parser.is_letter(name):
            raise InvalidInputError(
                f"a definition holds the letter {name}, which may be this index or a variable; "
                f"give the definition a parameter, as in: let A({name}) = ..., or rename the index"
            )
        if isinstance(span, Divisors):
            divides, term = Call("divides", (span.index, span.multiple)), build.product(*factors)
            term = build.product(divides, term) if self.kind is Sum else build.power(term, divides)
            return [bound(self.kind, term, span.index, build.ONE, span.multiple)]
        after = self._after_the_product(factors, span)
        term = build.product(*factors[: len(factors) - len(after)])
        return [bound(self.kind, term, span.index, span.first, span.last), *after]

    def _after_the_product(self, factors: list[Expr], span: Between) -> list[Expr]:
        """The closing factors without the index. They stand after an infinite product, as only then does it converge."""
        if self.kind is Sum or self.is_closed:
            return []
        inside = [at for at, factor in enumerate(factors) if span.index in free_indices(factor)]
        after = factors[inside[-1] + 1 :] if inside else factors[1:]
        if after and None not in (span.first, span.last):
            raise InvalidInputError(_INSIDE_OR_AFTER)
        return after

    def _listed(self, span: Between, inner: Sequence[Range], error: SubscriptError) -> Expr:
        """The term read once for each value of the index."""
        parser, start = self.parser, self.parser.at
        if not (isinstance(span.first, Num) and isinstance(span.last, Num)):
            raise error
        values, parts = range(int(span.first.value), int(span.last.value) + 1), []
        for value in values:
            parser.at = start
            parser.brackets.clear()
            with parser.within({span.index.name: Num(value)}):
                parts.append(build.product(*self.over(inner)))
            cost = parser.tokens[parser.at].start - parser.tokens[start].start + _STEP + value.bit_length()
            parser.grow(cost * (values.stop - values.start) if value == values.start else 0)
        if self.kind is Sum:
            return build.total(parts)
        shared = set.intersection(*(set(factors_of(part)) for part in parts))
        if not self.is_closed and len(parts) > 1 and shared:
            raise InvalidInputError(_INSIDE_OR_AFTER)
        return build.product(*parts)


def _top(parser: Grammar) -> Expr | None:
    if not parser.take("^"):
        return None
    return INFINITY if parser.take("oo") or parser.take("+", "oo") else parser.exponent()


def _scripts(parser: Grammar) -> list[Range]:
    """`_{n=0}^{oo}`, in either order."""
    if parser.take("_", "n") or parser.take("_", "{", "n", "}") or parser.peek() == "p":
        if parser.peek() == "p":  # p vanishes at negative integers, so its sums need no range
            return [Between(Index("n"), build.ZERO)]
        raise parser.error("say from where n runs, as in _{n >= 0}")
    top = _top(parser)
    if not (parser.take("_") and parser.peek() in OPENING):
        raise parser.unexpected("the range of the index, such as _{n >= 0}")
    closing = OPENING[parser.peek()]
    parser.at += 1
    if (
        parser.texts[parser.at : parser.at + 3] == ["-", "oo", closing]
        and "n" in parser.texts
        and "n" not in parser.scope
    ):
        parser.at += 2  # Σ from −∞, with the index left unsaid
        spans: list[Range] = [Between(Index("n"), None)]
    else:
        spans = ranges(parser)
    while parser.take(","):
        with parser.within({span.index.name: span.index for span in spans if isinstance(span, Between)}):
            spans += ranges(parser)
    parser.expect(closing)
    if (top := top or _top(parser)) is None:
        return spans
    if not all(isinstance(span, Between) and span.last is None for span in spans):
        raise InvalidInputError("this range has two upper ends")
    minus_infinity = build.negative(INFINITY)
    return [between(span.index, span.first or minus_infinity, top) for span in spans if isinstance(span, Between)]


def _iterator(parser: Grammar) -> list[Range]:
    """`{n, 0, Infinity}`, `{n, 5}`, `(n, 0, oo)`, `n = 0..infinity`, or the language's own `n, 0, oo`."""
    closing = OPENING.get(parser.peek())
    if not closing and parser.peek(1) not in (",", "_"):
        return ranges(parser)
    parser.at += bool(closing)
    index = Index(letter(parser))
    parser.expect(",")
    first: Expr = build.ONE
    last = parser.expression()
    if closing != "}" or parser.peek() == ",":
        parser.expect(",")
        first, last = last, parser.expression()
    if closing:
        parser.expect(closing)
    return [between(index, first, last)]


def _term_first(parser: Grammar, operator: _Operator) -> list[Expr]:
    """`F, n, 0, oo` and the like. The ranges are read first. SymPy lists the innermost first, and Mathematica last."""
    start = parser.at
    commas = [at for at in parser.level(start) if parser.texts[at] == ","]
    if not commas:
        raise parser.error("this sum or product does not say over what it runs")
    starts = [at for at in commas if parser.texts[at + 1] in OPENING] if parser.texts[commas[0] + 1] in OPENING else []
    spans: list[Range] = []
    ends = []
    for comma in (starts[::-1] if parser.texts[commas[0] + 1] == "(" else starts) or commas[:1]:
        parser.at = comma + 1
        with parser.within({span.index.name: span.index for span in spans if isinstance(span, Between)}):
            spans += _iterator(parser)
        ends.append(parser.at)
    if any(end not in starts for end in sorted(ends)[:-1]):
        raise parser.error("expected ',' between the ranges", min(end for end in ends if end not in starts))
    parser.at = start
    factors = operator.over(spans)
    if parser.at != commas[0]:
        raise parser.unexpected("','")
    parser.at = max(ends)
    return factors


def _call(parser: Grammar, kind: type[Sum | Product], written: str) -> list[Expr]:
    """A sum with its term and its ranges in one bracket. PARI/GP has the range first: `sum(n = 0, 4, F)`."""
    closing = OPENING[parser.peek()]
    parser.at += 1
    operator = _Operator(parser, kind, lambda: [parser.expression()], is_closed=True)
    if written == "sumdiv":
        multiple = parser.expression()
        parser.expect(",")
        span: Range = Divisors(Index(letter(parser)), multiple)
    elif parser.peek(1) == "=":
        index = Index(letter(parser))
        parser.expect("=")
        first = parser.expression()
        has_last = not written.endswith("inf") and parser.take(",")
        span = between(index, first, parser.expression() if has_last else INFINITY)
    else:
        factors = _term_first(parser, operator)
        parser.expect(closing)
        return factors
    parser.expect(",")
    factors = operator.over([span])
    parser.expect(closing)
    return factors


def big_operator(parser: Grammar, name: str) -> Expr:
    """The `sum` or `prod` whose sign has just been read."""
    start, kind = parser.at - 1, Product if name == "prod" else Sum
    parser.descend()
    try:
        if parser.peek() in OPENING:
            factors = _call(parser, kind, parser.source.text[parser.tokens[start].start : parser.tokens[start].end])
        else:
            factors = _Operator(parser, kind, parser.factors, is_closed=False).over(_scripts(parser))
    except SubscriptError:
        raise
    except InvalidInputError as error:
        raise parser.located(error, start) from None
    parser.depth -= 1
    return build.product(*factors)
