"""Where an index runs, as it is written under a sum or in a `for` clause."""

from collections.abc import Container
from typing import NamedTuple

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.domains import FROM_0_OR_1, moved
from idealtheta.language.names import INFINITY, MINUS_INFINITY, can_be_variable, items_of
from idealtheta.language.shapes import is_whole
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tokens import OPENING, ORDER_SIGNS
from idealtheta.language.tree import Among, Between, Expr, Index, Num


class Complex(NamedTuple):
    """`x in C`, which declares a variable."""

    name: str


class Integers(NamedTuple):
    """A set such as Z or N_0."""

    first: Expr | None
    """Its least member or −∞; None for N, which may start at 0 or at 1."""


Extent = Between | Among | Complex


def between(index: Index, first: Expr, last: Expr) -> Between:
    """The range with these ends, either of which may be infinite."""
    ends = (None if first == MINUS_INFINITY else first, None if last == INFINITY else last)
    if any(end in (INFINITY, MINUS_INFINITY) or (isinstance(end, Num) and not is_whole(end)) for end in ends):
        raise InvalidInputError("the ends of a range must be integers, or -oo below and oo above")
    if isinstance(first, Num) and isinstance(last, Num) and last.value < first.value:
        raise InvalidInputError("the range of the index is empty")
    return Between(index, *ends)


def stepped(end: Expr, step: int) -> Expr:
    """The next integer, for a bound that is strict."""
    return end if end in (INFINITY, MINUS_INFINITY) else moved(end, step)


def letter(parser: Grammar) -> str:
    """The name of an index, with any subscript of digits."""
    name = parser.pop()
    if parser.peek() == "_" and parser.peek(1).isdigit():
        name += parser.peek(1)
        parser.at += 2
    elif parser.peek() == "_" and parser.peek(2).isdigit() and parser.take("_", "{", parser.peek(2), "}"):
        name += parser.peek(-2)
    if not can_be_variable(name):
        parser.at -= 1
        raise parser.unexpected("a letter for the index")
    return name


def letters(parser: Grammar) -> list[str]:
    """`n`, `m, n` or `(m, n)`."""
    bracketed = parser.take("(")
    names = [letter(parser)]
    while parser.take(","):
        names.append(letter(parser))
    if bracketed:
        parser.expect(")")
    return names


def _least_of_set(parser: Grammar, name: str) -> Expr | None:
    """Where Z, N_0, Z^+, Z_{≥0} and the like start."""
    grouped = False
    if sign := next((sign for sign in "^_" if parser.take(sign)), None):
        grouped = parser.take("{")
    first: Expr | None = MINUS_INFINITY if name == "Z" else None
    if sign and (parser.take("+") or parser.take(">", "0") or (name == "N" and parser.take("*"))):
        first = build.ONE
    elif sign == "_" and (parser.take("0") or parser.take(">=", "0")):
        first = build.ZERO
    elif sign == "_" and parser.take(">=", "1"):
        first = build.ONE
    elif sign == "^" and parser.peek() in tuple("234"):
        parser.at += 1
    elif sign:
        raise parser.unexpected("a range such as n >= 0")
    if grouped:
        parser.expect("}")
    return first


def integers_of_set(parser: Grammar) -> Integers | None:
    """The set of integers that comes next, if one does."""
    grouped = parser.peek(1) in ("Z", "N") and parser.peek(2) == "}" and parser.take("{")
    name = parser.peek()
    if name not in ("Z", "ZZ", "N"):
        return None
    parser.at += 1 + grouped
    while parser.take("*", name):  # Z × Z
        continue
    if name == "N" and parser.take("\\cup", "[", "0", "]"):
        return Integers(build.ZERO)
    return Integers(_least_of_set(parser, name[0]))


def _in_set(parser: Grammar, names: list[str]) -> list[Extent]:
    if parser.take("C") or parser.take("{", "C", "}"):
        return [Complex(one) for one in names]
    if integers := integers_of_set(parser):
        if integers.first is None:
            raise InvalidInputError(FROM_0_OR_1)
        return [between(Index(one), integers.first, INFINITY) for one in names]
    name = parser.peek()
    if name not in OPENING or name == "(" or parser.source.text[parser.tokens[parser.at].start] == "[":
        raise parser.unexpected("Z or a set such as {1, 2}")
    values = _integers(items_of(parser.factor()))
    return [Among(Index(one), values) for one in names]


def _integers(values: tuple[Expr, ...]) -> tuple[Expr, ...]:
    if any(isinstance(value, Num) and not is_whole(value) for value in values):
        raise InvalidInputError("an index takes integers")
    return values


def _listed(parser: Grammar, index: Index, first: Expr) -> Extent:
    """The rest of `r = 1, 2, 4`, of `n = 0, 1, 2, ...` or of `r = 1, 2, ..., 6`."""
    values = [first]
    while parser.peek() == ",":
        if not parser.peek(1 + (parser.peek(1) == "-")).isdigit() or parser.peek(2) in ORDER_SIGNS:
            break
        parser.at += 1
        values.append(parser.expression())
    if not parser.take(",", "..."):
        return Among(index, _integers(tuple(values)))
    if values != [stepped(first, k) for k in range(len(values))]:
        raise InvalidInputError("before '...' the values must rise by 1; else write every one")
    has_last = parser.peek() == "," and parser.peek(1).isdigit() and parser.take(",")
    return between(index, first, parser.expression() if has_last else INFINITY)


def signs_of_item(parser: Grammar, start: int, signs: Container[str], separators: Container[str]) -> list[int]:
    """The places of the signs in the item of a list that starts here. The commas before the first are those of `m, n > 0`."""
    places: list[int] = []
    for at in parser.level(start):
        if parser.texts[at] in signs:
            places.append(at)
        elif places and parser.texts[at] in separators:
            break
    return places


def _is_two_sided(parser: Grammar) -> bool:
    """Whether the range starts with its lower end, as `0 <= k <= n` does."""
    places = signs_of_item(parser, parser.at, ORDER_SIGNS | {"=", "in", "|"}, (",", "and", "\\atop"))
    starts_with_number = parser.peek() == "-" or parser.peek().isdigit()
    return bool(places) and parser.texts[places[0]] in ("<", "<=") and (len(places) > 1 or starts_with_number)


def _upper(parser: Grammar) -> Expr:
    if parser.take("<"):
        return stepped(parser.expression(), -1)
    return parser.expression() if parser.take("<=") else INFINITY


def ranges(parser: Grammar, *, in_clause: bool = False) -> list[Extent]:
    """One range, for one letter or several. Under a sum `n = 0` is its start, and in a clause it is one value."""
    if _is_two_sided(parser):
        first = parser.expression()
        first = stepped(first, 1) if parser.pop() == "<" else first
        names, last = letters(parser), _upper(parser)
        return [between(Index(name), first, last) for name in names]
    names = letters(parser)
    if parser.take("in"):
        return _in_set(parser, names)
    sign = parser.peek()
    if sign not in (">", ">=", "="):
        raise parser.unexpected(f"the range of {names[0]}, such as {names[0]} >= 0")
    parser.at += 1
    first = stepped(parser.expression(), 1) if sign == ">" else parser.expression()
    if sign == "=" and in_clause and parser.peek() != ".." and len(names) == 1:
        return [_listed(parser, Index(names[0]), first)]
    last = parser.expression() if parser.take("..") else INFINITY
    return [between(Index(name), first, last) for name in names]
