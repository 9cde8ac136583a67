"""The grammar of statements: sides, a modulus, and a clause that says which q is meant."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from idealtheta.bounds import current_limits, require
from idealtheta.errors import InvalidInputError, LimitError
from idealtheta.language import build
from idealtheta.language.conventions import settle
from idealtheta.language.names import counted
from idealtheta.language.nome import nome_of
from idealtheta.language.source import Source
from idealtheta.language.syntax.parser import Names, Parser, Value
from idealtheta.language.tokens import END
from idealtheta.language.tree import Call, Expr, Mul, Nome, Num, Pow, Statement, children, walk


def check_depth(*roots: Expr) -> None:
    """Raise `LimitError` for a tree too deep for code that recurses into it."""
    level, depth, limit = list(roots), 0, current_limits().nesting
    while level := list({id(child): child for node in level for child in children(node)}.values()):
        depth += 1
        if depth > limit:
            require("nesting", depth, "the depth of nesting")


@contextmanager
def within_stack() -> Iterator[None]:
    """Turn the end of Python's stack, which a raised limit on nesting may reach, into a `LimitError`."""
    try:
        yield
    except RecursionError:
        raise LimitError("the nesting is deeper than Python's stack allows; see sys.setrecursionlimit") from None


@contextmanager
def _parsing(source: Source, names: Names) -> Iterator[Parser]:
    parser = Parser(source, names)
    try:
        with within_stack():
            yield parser
    except InvalidInputError as error:
        raise parser.located(error) from None


def _finish(parser: Parser, sides: Sequence[Expr]) -> None:
    if parser.peek() != END:
        raise parser.unexpected("an operator or the end of the formula")
    parser.at = 0  # what goes wrong from here on concerns the whole formula
    check_depth(*sides)
    if (base := parser.exponential_base) and any(node == base for node in walk(*sides)):
        raise parser.error(f"{base.name} is both a variable and the base of exp here; write exp(...)")


def parse_value(source: Source, names: Names) -> Value:
    """The right side of a definition. Its conventions are settled with the statement that uses it."""
    with _parsing(source, names) as parser:
        tree = parser.expression()
        _finish(parser, [tree])
        return Value(tree, parser.expanded + parser.tokens[-1].end - parser.tokens[0].start)


def parse_expression(source: Source, names: Names) -> Expr:
    """One expression."""
    with _parsing(source, names) as parser:
        tree = parser.expression()
        _finish(parser, [tree])
        return settle([tree])[0]


def _skip_punctuation(parser: Parser) -> bool:
    start = parser.at
    while parser.peek() in (",", ";", "\\quad"):
        parser.at += 1
    return parser.at > start


def _modulus(parser: Parser) -> int | None:
    start = parser.at
    _skip_punctuation(parser)
    bracketed = parser.take("(", "mod")
    if not (bracketed or parser.take("mod")):
        parser.at = start
        return None
    value = 1
    node = parser.term()
    for factor in node.factors if isinstance(node, Mul) else (node,):
        base, exponent = (factor.base, factor.exponent) if isinstance(factor, Pow) else (factor, build.ONE)
        if not (isinstance(base, Num) and isinstance(base.value, int) and base.value > 0):
            raise InvalidInputError("the modulus must be a positive integer")
        if not (isinstance(exponent, Num) and isinstance(exponent.value, int) and exponent.value >= 0):
            raise InvalidInputError("the modulus must be a positive integer")
        bits = value.bit_length() + base.value.bit_length() * exponent.value
        require("exponent", bits * 3 // 10, "the number of digits of the modulus")
        value *= base.value**exponent.value
    if bracketed:
        parser.expect(")")
    return value


def _stated_nome(parser: Parser) -> Nome | None:
    """The nome that a closing `where q = exp(pi*I*tau)` states."""
    start = parser.at
    separated = _skip_punctuation(parser)
    bracketed = parser.take("(")
    if not ((parser.take("where") or separated) and parser.take("q", "=")):
        parser.at = start
        return None
    node = parser.expression()
    if bracketed:
        parser.expect(")")
    if isinstance(node, Call) and node.name == "exp":
        coefficient, upper, lower = build.split(node.args)
        if (
            coefficient in (1, 2)
            and not lower
            and len(upper) == 3
            and {*upper} == {build.PI, build.IMAGINARY, build.TAU}
        ):
            return "theta" if coefficient == 1 else "eta"
    raise parser.error("q is either exp(pi*I*tau) or exp(2*pi*I*tau)", start)


def parse_statement(source: Source, names: Names, label: str, nome: str | None) -> Statement:
    """An equation, a chain of them or a congruence; a lone expression is said to be zero."""
    with _parsing(source, names) as parser:
        relations = set()
        if parser.peek() == "Eq" and parser.peek(1) == "(":  # as SymPy prints an equation
            parser.at += 1
            sides = list(counted("Eq", parser.bracket().items, 2))
        else:
            sides = [parser.expression()]
        while parser.peek() in ("=", "\\equiv"):
            relations.add(parser.peek())
            parser.at += 1
            sides.append(parser.expression())
        modulus = _modulus(parser)
        if "\\equiv" in relations and (modulus is None or len(relations) > 1):
            raise parser.error("a congruence needs its modulus, (mod n), and cannot share a chain with an equation")
        nome = _stated_nome(parser) or nome
        _finish(parser, sides)
        if modulus is not None and "p" in parser.texts:
            from idealtheta.language.syntax.operators import generating_functions

            sides = generating_functions(sides)
        return statement(settle(sides, nome), nome, modulus, label)


def statement(sides: Sequence[Expr], nome: str | None, modulus: int | None = None, label: str = "") -> Statement:
    """The statement that the sides are equal, or that a lone one is zero."""
    padded = tuple(sides) if len(sides) > 1 else (*sides, build.ZERO)
    return Statement(padded, nome_of(*sides, nome=nome), modulus, label)
