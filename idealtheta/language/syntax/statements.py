"""The grammar of statements: sides, a modulus, the ranges of their letters, and which q is meant."""

from collections.abc import Iterator, Sequence, Set
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from idealtheta.bounds import current_limits, make_room, require
from idealtheta.errors import InvalidInputError, LimitError
from idealtheta.language import build
from idealtheta.language.conventions.sequences import quantified
from idealtheta.language.conventions.settling import check_parameters, settle
from idealtheta.language.letters import OF_VARIABLES, places_of
from idealtheta.language.names import counted, whole
from idealtheta.language.nodes import calls_of, is_call
from idealtheta.language.nome import nome_of
from idealtheta.language.shapes import factors_of, is_coordinate, is_count, letter_of
from idealtheta.language.signatures import SEQUENCES
from idealtheta.language.source import Source
from idealtheta.language.syntax.grammar import DEEP, NamedValue, Names
from idealtheta.language.syntax.parser import Parser
from idealtheta.language.tokens import END, ORDER_SIGNS, RELATIONS, SEPARATORS
from idealtheta.language.tree import (
    Among,
    Call,
    Clause,
    Expr,
    Num,
    Pow,
    Statement,
    Sym,
    children,
    free_indices,
    symbols,
    walk,
)

if TYPE_CHECKING:
    from idealtheta.language.conventions.hypotheses import Hypotheses

_RELATIONS = RELATIONS | {"\\equiv"}
_SIGNS_OF_A_CLAUSE = ORDER_SIGNS | {"for", "in", "...", "if", "when", "whenever", "provided"}
_MODULO_ONE = "modulo 1 every fraction counts as 0; to say that x has no 5 in its denominator, write 5*x = 0 (mod 5)"


def check_depth(*roots: Expr) -> None:
    """Raise `LimitError` for a tree too deep for code that recurses into it."""
    level, depth, limit = list(roots), 0, current_limits().nesting
    while level := list({id(child): child for node in level for child in children(node)}.values()):
        depth += 1
        if depth == DEEP:
            make_room(limit)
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
    if parser.peek() in (*SEPARATORS, "and") and "=" in parser.texts[parser.at :]:
        raise parser.error("this may be a second claim; put each on a line of its own")
    if parser.peek() != END:
        raise parser.unexpected("an operator or the end of the formula")
    parser.at = 0  # what goes wrong from here on concerns the whole formula
    check_depth(*sides)
    if (base := parser.exponential_base) and base in walk(*sides):
        raise parser.error(f"{letter_of(base)} is both a variable and the base of exp here; write exp(...)")
    places = places_of(*sides) if parser.multipliers else {}
    for name, at in parser.multipliers.items():
        is_variable = is_coordinate(name) or is_count(Sym(name)) or places.get(name, set()) & OF_VARIABLES
        if not (is_variable and name in parser.values):
            advice = f"define it with let, or write {name}*(...)"
            raise parser.error(f"{name} is no known function, and not known to be a factor; {advice}", at - 1)


def _lone_expression(parser: Parser) -> Expr:
    tree = parser.expression()
    _finish(parser, [tree])
    if parser.sign:
        raise parser.error("a sign ± can only stand in a statement, which then holds for both signs")
    return tree


def _declared(names: Names, sides: Sequence[Expr]) -> set[str]:
    """The letters in the sides that a line `var x` has declared."""
    return {name for name in symbols(*sides) if name in names and names.is_declared(name)} if names else set()


def parse_value(source: Source, names: Names, parameters: Sequence[str] = ()) -> NamedValue:
    """The right side of a definition. Its conventions are settled with the statement that uses it."""
    with _parsing(source, names) as parser:
        letters = tuple(map(Sym, parameters))
        parser.scope = {letter.name: letter for letter in letters if letter not in (build.Q, build.TAU)}
        tree = _lone_expression(parser)
        check_parameters(tree, letters)
        size = parser.expanded + parser.tokens[-1].end - parser.tokens[0].start
        return NamedValue(tree, size, letters, tuple(dict.fromkeys(parser.doubts)))


def parse_expression(source: Source, names: Names) -> Expr:
    """One expression."""
    with _parsing(source, names) as parser:
        return settle([_lone_expression(parser)])[0]


def _positive_integer(node: Expr) -> int:
    value = 1
    for factor in factors_of(node):
        base, exponent = (factor.base, factor.exponent) if isinstance(factor, Pow) else (factor, build.ONE)
        if not (isinstance(base, Num) and isinstance(base.value, int) and base.value > 0):
            raise InvalidInputError(
                "the modulus must be a positive integer, in digits or as a product of powers; "
                "a letter in it needs a clause: for k >= 1"
            )
        power = whole(exponent, "an exponent in the modulus, if no clause such as 'for k >= 1' gives it,")
        bits = value.bit_length() + base.value.bit_length() * power
        require("exponent", bits * 3 // 10, "the number of digits of the modulus")
        value *= base.value**power
    return value


def _modulus(parser: Parser) -> int | Expr | None:
    start = parser.at
    parser.skip(SEPARATORS)
    bracketed = parser.take("(", "mod")
    if not (bracketed or parser.take("mod")):
        parser.at = start
        return None
    if bracketed:
        node = parser.expression()
        parser.expect(")")
    else:
        node = parser.factor() if parser.peek() == "{" else parser.term()
    return _as_modulus(node)


def _as_modulus(node: Expr) -> int | Expr:
    is_family = free_indices(node) and not any(isinstance(part, Sym | Call) for part in walk(node))
    return node if is_family else _positive_integer(node)


def _is_fraction(node: Expr) -> bool:
    """Whether a node may divide by something other than q and the products f_k."""
    if isinstance(node, Num):
        return node.value.denominator > 1
    if not isinstance(node, Pow) or (isinstance(node.exponent, Num) and node.exponent.value >= 0):
        return False
    return not (is_call(node.base, "euler") or node.base in (build.Q, build.MINUS_ONE))


def _remainder(parser: Parser) -> tuple[Sequence[Expr], int | Expr | None] | None:
    """The sides and the modulus of `Mod[p(5n + 4), 5] == 0`, where the sequence is one of integers."""
    if parser.peek() != "Mod" or parser.peek(1) not in ("[", "("):
        return None
    start, ending = parser.at, parser.texts[parser.past(parser.at + 1) :][:3]
    if len(ending) == 3 and ending[::2] == ["=", END] and ending[1].isdigit():
        parser.at += 1
        term, modulus = counted("Mod", parser.bracket().items, 2)
        parser.expect("=")
        residue = parser.expression()
        is_whole = is_call(term, "p", "tau")
        if is_whole and isinstance(modulus, Num) and isinstance(residue, Num) and residue.value < modulus.value:
            return (term, residue), _positive_integer(modulus)
    parser.at = start
    return None


def _divisor(parser: Parser) -> int | Expr | None:
    """The u of `u | a(n)`, which says that a(n) ≡ 0 (mod u)."""
    if not parser.peek().isdigit() or "|" not in parser.texts:
        return None
    signs = [parser.texts[at] for at in parser.find(_RELATIONS | {"|"})]
    if signs != ["|"]:
        return None
    node = parser.expression()
    parser.expect("|")
    return _as_modulus(node)


def _hypotheses(parser: Parser) -> "Hypotheses | None":
    """The definitions and the conditions on complex variables that follow a claim, if a second relation shows any."""
    if sum(map(parser.texts.count, _RELATIONS)) < 2 - ("where" in parser.texts):
        return None
    from idealtheta.language.syntax.provisos import read_provisos

    return read_provisos(parser)


def _is_list_of_terms(parser: Parser, last: Expr) -> bool:
    """Whether a comma is that of `p(5n + 4), p(25n + 24) ≡ 0`, which says what the chain does."""
    signs = parser.find(_RELATIONS)
    return is_call(last, *SEQUENCES) and bool(signs) and signs[0] > parser.at and parser.texts[signs[0] + 1].isdigit()


def _sides(parser: Parser) -> tuple[Sequence[Expr], set[str]]:
    """The sides, and the signs between them."""
    relations = set()
    if (parser.peek(), parser.peek(1)) in (("Eq", "("), ("Equal", "[")):  # SymPy's and Mathematica's
        parser.at += 1
        sides = list(counted("Eq", parser.bracket().items, 2))
    else:
        sides = [parser.expression()]
    while parser.peek() == "," and _is_list_of_terms(parser, sides[-1]):
        parser.at += 1
        sides.append(parser.expression())
    while parser.peek() in ("=", "\\equiv"):
        relations.add(parser.pop())
        sides.append(parser.expression())
    return sides, relations


def parse_statement(source: Source, names: Names, label: str, nome: str | None) -> Statement:
    """An equation, a chain of them or a congruence; a lone expression is said to be zero. A ≡ with no modulus is =."""
    with _parsing(source, names) as parser:
        hypotheses = _hypotheses(parser)
        clauses: list[Clause] = []
        declared: set[str] = set()
        conditions: list[Expr] = []
        if not _SIGNS_OF_A_CLAUSE.isdisjoint(parser.texts):
            from idealtheta.language.syntax.clauses import read_clauses

            clauses, declared, conditions = read_clauses(parser)
        if remainder := _remainder(parser):
            sides, modulus, relations = *remainder, {"="}
        else:
            divisor = _divisor(parser)
            sides, relations = _sides(parser)
            modulus = divisor or _modulus(parser)
        if modulus is not None and len(relations) > 1:
            raise parser.error("a congruence cannot share a chain with an equation")
        _finish(parser, sides)
        if parser.sign:
            clauses.append(Among(parser.sign, (build.ONE, build.MINUS_ONE)))
        sides, stated = hypotheses.before(sides) if hypotheses else (sides, None)
        found = statement(sides, stated or nome, clauses, declared | _declared(names, sides))
        if modulus == 1 and any(map(_is_fraction, walk(*found.sides))):
            raise InvalidInputError(_MODULO_ONE)
        if found.clauses and modulus is None and "\\equiv" in relations and calls_of(SEQUENCES, *found.sides):
            parser.doubts.append("it fails as an equation, but may be a congruence; add its modulus, or write =")
        found = replace(found, modulus=modulus, label=label, doubts=tuple(parser.doubts))
        if conditions:
            from idealtheta.language.syntax.clauses import under_conditions

            found = under_conditions(found, conditions)
        return hypotheses.after(found) if hypotheses else found


def statement(
    sides: Sequence[Expr], nome: str | None, clauses: Sequence[Clause] = (), declared: Set[str] = frozenset()
) -> Statement:
    """The statement that the sides, as the parser made them, are equal, or that a lone one is zero."""
    sides, clauses = quantified(settle(sides, nome, declared), clauses, declared)
    padded = tuple(sides) if len(sides) > 1 else (*sides, build.ZERO)
    variables = tuple(sorted(declared & symbols(*sides))) if declared else ()
    return Statement(padded, nome_of(*sides, nome=nome), clauses=tuple(clauses), variables=variables)
