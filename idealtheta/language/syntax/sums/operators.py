"""Sums and products over an index, as the language, LaTeX, the OEIS, Mathematica, Maple, PARI/GP and SymPy write them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.binding import bound
from idealtheta.language.domains import Domain, Kind, ResidueCondition, moved
from idealtheta.language.names import INFINITY, MINUS_INFINITY
from idealtheta.language.nodes import size_of
from idealtheta.language.shapes import factors_of
from idealtheta.language.syntax.grammar import Grammar, SubscriptError
from idealtheta.language.syntax.sums.conditions import DomainReader
from idealtheta.language.syntax.sums.drafts import add_divisors, add_progression, add_values
from idealtheta.language.syntax.sums.ranges import between, letter
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Between, Expr, Index, Num, Product, Sum, free_indices, symbols

_STEP = 20  # what one term of a list of names costs beyond its text, in characters
_PARTITIONS = ("p", "pbar")
_PARITY_TESTS = {"OddQ": 1, "EvenQ": 0}
_INSIDE_OR_AFTER = "a factor without the index may be inside the product or after it; write it in front"


class _Operator(NamedTuple):
    """A sum or a product, and how to read the factors of its term."""

    parser: Grammar
    kind: Kind
    read: Callable[[], list[Expr]]
    is_closed: bool
    """Whether a bracket shows where the term ends."""

    def over(self, domain: Domain) -> list[Expr]:
        """The factors of the result."""
        if domain.is_plain:
            return self._nested(domain.spans)
        with self.parser.within(domain.scope):
            factors = self.read()
        self._refuse_captured(factors, domain.indices)
        after = [] if domain.is_over_divisors else self._after_the_product(factors, domain.spans)
        term = build.product(*factors[: len(factors) - len(after)])
        parts, size = [], size_of(term)
        for part in domain.parts(self.kind, term):
            self.parser.grow(size)
            parts.append(part)
        return [build.total(parts) if self.kind is Sum else build.product(*parts), *after]

    def _nested(self, spans: Sequence[Between]) -> list[Expr]:
        """The factors of the result, for ranges from the outermost on."""
        if not spans:
            return self.read()
        parser, span = self.parser, spans[0]
        start, depth = parser.at, parser.depth
        try:
            with parser.within({span.index.name: span.index}):
                factors = self._nested(spans[1:])
        except SubscriptError as error:
            if span.index not in error.indices:
                raise
            parser.at, parser.depth = start, depth
            return [self._listed(span, spans[1:], error)]
        self._refuse_captured(factors, [span.index])
        after = self._after_the_product(factors, [span])
        term = build.product(*factors[: len(factors) - len(after)])
        return [bound(self.kind, term, span.index, span.first, span.last), *after]

    def _refuse_captured(self, factors: list[Expr], indices: Sequence[Index]) -> None:
        for name in sorted(symbols(*factors) & {index.name for index in indices}):
            if not self.parser.is_letter(name):
                raise InvalidInputError(
                    f"a definition holds the letter {name}, which may be this index or a variable; "
                    f"give the definition a parameter, as in: let A({name}) = ..., or rename the index"
                )

    def _after_the_product(self, factors: list[Expr], spans: Sequence[Between]) -> list[Expr]:
        """The closing factors without the index. They stand after an infinite product, as only then does it converge."""
        if self.kind is Sum or self.is_closed:
            return []
        indices = {span.index for span in spans}
        inside = [at for at, factor in enumerate(factors) if indices & free_indices(factor)]
        after = factors[inside[-1] + 1 :] if inside else factors[1:]
        if after and all(None not in (span.first, span.last) for span in spans):
            raise InvalidInputError(_INSIDE_OR_AFTER)
        return after

    def _listed(self, span: Between, inner: Sequence[Between], error: SubscriptError) -> Expr:
        """The term read once for each value of the index."""
        parser, start = self.parser, self.parser.at
        if not (isinstance(span.first, Num) and isinstance(span.last, Num)):
            raise error
        values, parts = range(int(span.first.value), int(span.last.value) + 1), []
        for value in values:
            parser.at = start
            parser.brackets.clear()
            with parser.within({span.index.name: Num(value)}):
                parts.append(build.product(*self._nested(inner)))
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


def _unsaid_index(parser: Grammar) -> Index:
    """The index of a sum that has only ends: the one letter n, m or k of the formula that nothing binds."""
    free = {text for text in parser.texts if text in ("n", "m", "k") and not parser.is_given(text)}
    if "n" not in free and len(free) != 1:
        raise parser.error("say which letter runs, as in _{n >= 0}")
    return Index("n" if "n" in free else free.pop())


def _lone_start(parser: Grammar) -> Expr | None:
    """The `0`, `{1}` or `{-oo}` that is all of a subscript."""
    closing = OPENING.get(parser.peek())
    if closing and parser.take(parser.peek(), "-", "oo", closing):
        return MINUS_INFINITY
    if parser.peek().isdigit():
        return parser.single()
    return parser.bracket().items[0] if closing and parser.peek(1).isdigit() and parser.peek(2) == closing else None


def _scripts(parser: Grammar, kind: Kind) -> Domain:
    """`_{n=0}^{oo}`, in either order, and perhaps with a prime."""
    has_lone_n = parser.take("_", "n") or parser.take("_", "{", "n", "}")
    if parser.peek() in _PARTITIONS:  # it vanishes at negative integers, so its sums need no range
        return Domain([Between(Index("n"), build.ZERO)])
    if has_lone_n:
        raise parser.error("say from where n runs, as in _{n >= 0}")
    domain = Domain(is_primed=parser.take("'"))
    draft, top = DomainReader(parser, domain), _top(parser)
    if not parser.take("_"):
        raise parser.unexpected("the range of the index, such as _{n >= 0}")
    if first := _lone_start(parser):
        domain.narrow(between(_unsaid_index(parser), first, INFINITY))
    elif closing := OPENING.get(parser.peek()):
        parser.at += 1
        draft.read()
        parser.expect(closing)
    else:
        raise parser.unexpected("the range of the index, such as _{n >= 0}")
    if kind is Product:
        draft.over_positive_integers()
    if top := top or _top(parser):
        _end_at(domain, top)
    domain.is_primed |= parser.take("'")
    draft.finish()
    return domain


def _end_at(domain: Domain, top: Expr) -> None:
    """Give the ranges the upper end that stands above the sign."""
    are_closed = [span.last is not None for span in domain.spans]
    if (are_closed and all(are_closed)) or (top != INFINITY and (domain.values or any(are_closed))):
        raise InvalidInputError("this range has two upper ends")
    domain.spans = [between(span.index, span.first or MINUS_INFINITY, span.last or top) for span in domain.spans]


def _python_range(parser: Grammar, domain: Domain, index: Index) -> None:
    """`range(1, 5)`, which stops before its end, and Sage's `(1..4)`."""
    if parser.take("range") and parser.peek() == "(":
        ends = parser.bracket().items
        first, stop, *step = ends if len(ends) > 1 else (build.ZERO, *ends)
        add_progression(domain, index, first, moved(stop, -1), step[0] if step else build.ONE)
    elif closing := OPENING.get(parser.peek()):
        parser.at += 1
        first = parser.expression()
        parser.expect("..")
        domain.narrow(between(index, first, parser.expression()))
        parser.expect(closing)
    else:
        raise parser.unexpected("a range such as range(1, 5)")


def _iterator(parser: Grammar, domain: Domain) -> None:
    """`{n, 0, Infinity}`, `{n, 5}`, `(n, 0, oo)`, `n = 0..infinity`, or the language's own `n, 0, oo`."""
    closing = OPENING.get(parser.peek())
    is_of_divisors = parser.peek(2 + bool(closing)) in ("divisors", "Divisors")
    is_comprehension = parser.peek(-1) == "for"
    if not (closing or is_of_divisors or is_comprehension) and parser.peek(1) not in (",", "_"):
        draft = DomainReader(parser, domain)
        draft.item()
        draft.finish()
        return
    parser.at += bool(closing)
    index = Index(letter(parser))
    is_parted = parser.take("in" if is_comprehension else ",")
    if not (is_parted or (is_of_divisors and (parser.take("=") or parser.take("in")))):
        raise parser.unexpected("','")
    if is_of_divisors and parser.peek(1) in OPENING:
        parser.at += 1
        add_divisors(domain, index, parser.bracket().items[0])
    elif is_comprehension:
        _python_range(parser, domain, index)
    elif closing == "}" and parser.peek() == "{" and parser.texts[parser.past(parser.at)] == "}":
        add_values(domain, index, parser.bracket().items)
    else:
        first: Expr = build.ONE
        last = parser.expression()
        if closing != "}" or parser.peek() == ",":
            parser.expect(",")
            first, last = last, parser.expression()
        step = parser.expression() if closing == "}" and parser.take(",") else build.ONE
        add_progression(domain, index, first, last, step)
    if closing:
        parser.expect(closing)


def _term_first(parser: Grammar, operator: _Operator) -> list[Expr]:
    """`F, n, 0, oo` and the like. The ranges are read first. SymPy lists the innermost first, and Mathematica last."""
    start = parser.at
    commas = parser.find((",", "for"), start)
    if not commas:
        raise parser.error("this sum or product does not say over what it runs")
    opening = parser.texts[commas[0] + 1]
    starts = [at for at in commas if parser.texts[at + 1] in OPENING] if opening in OPENING else []
    domain, ends = Domain(), []
    for comma in (starts[::-1] if opening == "(" else starts) or commas[:1]:
        parser.at = comma + 1
        with parser.within(domain.scope):
            _iterator(parser, domain)
        ends.append(parser.at)
    if any(end not in starts for end in sorted(ends)[:-1]):
        raise parser.error("expected ',' between the ranges", min(end for end in ends if end not in starts))
    parser.at = start
    factors = operator.over(domain)
    if parser.at != commas[0]:
        raise parser.unexpected("','")
    parser.at = max(ends)
    return factors


def _range_first(parser: Grammar, written: str) -> Domain:
    """PARI/GP's `n = 0, 4`, its `n, d` in sumdiv, and the `k = 1..oo` or `k >= 1` of old entries of the OEIS."""
    domain = Domain()
    if written == "sumdiv":
        multiple = parser.expression()
        parser.expect(",")
        add_divisors(domain, Index(letter(parser)), multiple)
        return domain
    index, sign = Index(letter(parser)), parser.pop()
    first = moved(parser.expression(), sign == ">")
    has_last = sign == "=" and not written.endswith("inf") and (parser.take(",") or parser.take(".."))
    domain.narrow(between(index, first, parser.expression() if has_last else INFINITY))
    return domain


def _divisor_sum(parser: Grammar, operator: _Operator) -> list[Expr]:
    """Mathematica's `DivisorSum[n, f[#] &]`, perhaps with `OddQ` or `EvenQ` after the function."""
    domain, multiple = Domain(), parser.expression()
    parser.expect(",")
    index = parser.unused_index("d")
    add_divisors(domain, index, multiple)
    test = parser.texts[max(parser.level(parser.at), default=parser.at)]
    if test in _PARITY_TESTS:
        domain.congruences.append(ResidueCondition(index, Num(2), (_PARITY_TESTS[test],)))
    with parser.within({"Slot": index}):
        factors = operator.over(domain)
    if test in _PARITY_TESTS:
        parser.expect(",")
        parser.at += 1
    return factors


def _call(parser: Grammar, kind: Kind, written: str) -> list[Expr]:
    """A sum with its term and its ranges in one bracket."""
    closing = OPENING[parser.pop()]
    operator = _Operator(parser, kind, lambda: [parser.expression()], is_closed=True)
    is_comprehension = parser.peek() == "[" and parser.find({"for"}, parser.at + 1)
    if written == "DivisorSum":
        factors = _divisor_sum(parser, operator)
    elif written == "sumdiv" or parser.peek(1) in ("=", ">=", ">"):
        domain = _range_first(parser, written)
        parser.expect(",")
        factors = operator.over(domain)
    elif is_comprehension:
        with parser.nested():
            factors = _call(parser, kind, written)
    else:
        factors = _term_first(parser, operator)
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
            factors = _Operator(parser, kind, parser.factors, is_closed=False).over(_scripts(parser, kind))
    except SubscriptError:
        raise
    except InvalidInputError as error:
        raise parser.located(error, start) from None
    parser.depth -= 1
    return build.product(*factors)
