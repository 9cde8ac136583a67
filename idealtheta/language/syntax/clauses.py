"""The clauses after a statement: `for n >= 1, r in {1, 2}`. They are read first, since they say what its letters are.

A condition among them, such as `n odd`, `3 ∤ n` or `kronecker(n, 7) = -1`, becomes a factor of all sides, which is 1
where it holds and 0 elsewhere.
"""

from collections.abc import Sequence
from dataclasses import replace

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.domains import Domain, ResidueCondition
from idealtheta.language.names import can_be_variable
from idealtheta.language.nodes import is_call
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.syntax.sums.conditions import PARITIES, DomainReader
from idealtheta.language.syntax.sums.ranges import Complex, Extent, letter, ranges
from idealtheta.language.tokens import END, ORDER_SIGNS, RELATIONS, SEPARATORS
from idealtheta.language.tree import (
    Between,
    Call,
    Clause,
    Expr,
    Index,
    Num,
    Statement,
    Sym,
    free_indices,
    symbols,
)

_OF_RANGES = ORDER_SIGNS | {"in"}
_OF_CONDITIONS = frozenset({"\\odd", "\\even", "|", "\\nmid", "\\equiv", "\\nequiv"})
_SYMBOL_VALUES = (build.MINUS_ONE, build.ZERO, build.ONE)
_IDLE_WORDS = ("for", "all", "every", "each", "any", "integer", "integers")
_OPENING_WORDS = ("for", "if", "when", "whenever", "provided")
_JOINING_WORDS = (*SEPARATORS, "and", "with", "such", "that", "satisfying", *_OPENING_WORDS[1:])


def _start(parser: Grammar) -> int | None:
    """Where the clauses begin: at `for`, or after the comma, the wide space or the bracket before a range."""
    places = parser.level(0)
    for k, at in enumerate(places):
        text = parser.texts[at]
        if text in _OPENING_WORDS:
            return at
        is_list = parser.texts[at + 2] == "=" and parser.texts[at + 3].isdigit() and parser.texts[at + 4] == ","
        if text in SEPARATORS and is_list:  # n = 0, 1, 2, ...
            return at + 1
        if text in _OF_RANGES:
            breaks = [place for place in places[:k] if parser.texts[place] in SEPARATORS]
            last_sign = max((place for place in places[:k] if parser.texts[place] in ("=", "\\equiv")), default=0)
            return next((place + 1 for place in breaks if place > last_sign), None)
        is_after_operand = k > 0 and parser.texts[at - 1] not in ("_", "sum", "prod")
        if text == "(" and is_after_operand and parser.find(_OF_RANGES, at + 1):
            return at
    return None


def _is_modulus(parser: Grammar) -> bool:
    """Whether a bracket opens here that does not begin a condition such as `(n, 6) = 1`."""
    return parser.peek() == "(" and parser.texts[parser.past(parser.at)] not in ("=", "!=")


def _item(parser: Grammar, letters: dict[str, Expr]) -> tuple[Sequence[Extent], list[Expr]]:
    """A range or a condition. `n ≥ 1 odd` is both, and the n of `all n with …` is neither."""
    if parser.peek(1) in ("with", "such", "satisfying"):
        letter(parser)
        return [], []
    if _is_condition(parser):
        return _read_condition(parser)
    with parser.within(letters):
        found = ranges(parser, in_clause=True)
    if parser.peek() not in PARITIES or any(isinstance(span, Complex) for span in found):
        return found, []
    residue = PARITIES[parser.pop()]
    indices = [span.index for span in found if not isinstance(span, Complex)]
    return found, [ResidueCondition(index, Num(2), (residue,)).weight() for index in indices]


def read_clauses(parser: Grammar) -> tuple[list[Clause], set[str], list[Expr]]:
    """The ranges, the declared variables and the conditions of a statement.

    Their tokens are taken out, and their letters put in scope.
    """
    if (start := _start(parser)) is None:
        return [], set(), []
    parser.at = start
    parser.skip((*SEPARATORS, *_OPENING_WORDS))
    bracketed = parser.take("(")
    clauses: list[Clause] = []
    letters: dict[str, Expr] = {}
    conditions: list[Expr] = []
    while True:
        parser.skip(_IDLE_WORDS)
        if parser.peek(1) in (END, ")", "where"):
            raise InvalidInputError(f"say from where {letter(parser)} runs, as in: for {parser.peek(-1)} >= 0")
        found, factors = _item(parser, letters)
        conditions += factors
        for span in found:
            value = Sym(span.name) if isinstance(span, Complex) else span.index
            if letters.setdefault(value.name, value) is not value:
                raise InvalidInputError(f"there are two ranges for {value.name}")
            if not isinstance(span, Complex):
                clauses.append(span)
        end = parser.at
        if not parser.skip(_JOINING_WORDS) or parser.peek() in ("q", "where") or _is_modulus(parser):
            parser.at = end
            break
    if bracketed:
        parser.expect(")")
    while parser.texts[start - 1] in SEPARATORS:
        start -= 1
    if parser.peek() not in (END, "where", "(", "mod", *SEPARATORS):
        raise parser.unexpected("',' or the end of the statement")
    parser.remove(start, parser.at)
    parser.at, parser.scope = 0, letters
    return clauses, {name for name, value in letters.items() if isinstance(value, Sym)}, conditions


def _of_a_symbol(parser: Grammar) -> Expr | None:
    """A value v of Kronecker's symbol χ, which χ has exactly where 3 divides χ − v."""
    start = parser.at
    try:
        symbol = parser.expression()
    except InvalidInputError:
        symbol = build.ZERO
    if is_call(symbol, "kronecker") and parser.peek() in ("=", "!="):
        is_negated = parser.pop() == "!="
        if (value := parser.expression()) in _SYMBOL_VALUES:
            factor = Call("divides", (Num(3), build.minus(symbol, value)))
            return build.minus(build.ONE, factor) if is_negated else factor
    parser.at = start
    return None


def _is_condition(parser: Grammar) -> bool:
    """Whether the clause that comes next is a condition on residues, and no plain range."""
    signs = parser.find(_OF_CONDITIONS | RELATIONS, parser.at)
    if not signs or parser.texts[signs[0]] not in ("=", "!="):
        return bool(signs) and parser.texts[signs[0]] in _OF_CONDITIONS
    end = signs[1] if len(signs) > 1 else len(parser.texts)
    is_of_a_letter = can_be_variable(parser.peek()) and parser.peek(1) in ("=", ",", "_")
    return not is_of_a_letter or "mod" in parser.texts[signs[0] : end]


def _read_condition(parser: Grammar) -> tuple[list[Between], list[Expr]]:
    """The factors for the condition that comes next, and the range in one such as `odd n ≥ 3`. Each letter is an integer."""
    letters = {text for text in parser.texts[parser.at :] if len(text) == 1 and text.isalpha()}
    with parser.within({letter: Index(letter) for letter in letters if letter not in parser.names}):
        if factor := _of_a_symbol(parser):
            return [], [factor]
        draft = DomainReader(parser, domain := Domain())
        draft.item()
    is_plain = domain == Domain(domain.spans, domain.congruences) and not (draft.unequal or draft.additions)
    if not (is_plain and domain.congruences):
        raise InvalidInputError("this is no range, and no condition on residues such as n odd, n = 1 (mod 4) or 3 | n")
    return domain.spans, [congruence.weight() for congruence in domain.congruences]


def under_conditions(statement: Statement, factors: Sequence[Expr]) -> Statement:
    """The statement that is claimed only where some conditions hold."""
    bound = {clause.index for clause in statement.clauses}
    if others := sorted({index.name for index in free_indices(build.total(factors)) - bound} | symbols(*factors)):
        raise InvalidInputError(f"say over what {others[0]} runs, as in: for {others[0]} >= 0")
    sides = (side if side == build.ZERO else build.product(*factors, side) for side in statement.sides)
    return replace(statement, sides=tuple(sides))
