"""Operators that stand before or after a function without brackets: d/dq, ∂/∂z, D, U_m and T_p."""

from collections.abc import Callable

from idealtheta.bounds import require
from idealtheta.language import build
from idealtheta.language.names import call, differentiated, whole
from idealtheta.language.syntax.brackets import subscript
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Derivative, Expr, Index, Num, Substitution, symbols
from idealtheta.lazy import pattern

_HECKE = pattern(r"([UT])(\d*)")


def operand(parser: Grammar, operator: str) -> Expr:
    """The one factor that an operator acts on. If more follow, it must be in brackets."""
    start = parser.at
    if not parser.starts_factor():
        raise parser.unexpected(f"the function that {operator} acts on")
    with parser.nested():
        value = parser.factor()
    is_closed = parser.texts[start] in OPENING and parser.past(start) == parser.at and parser.peek() != "("
    if not is_closed and (parser.starts_factor() or parser.peek() in ("*", "/")):
        raise parser.error(f"{operator} may act on the first factor or on all; put what it acts on in brackets", start)
    return value


def _is_differential(parser: Grammar, at: int) -> bool:
    return parser.texts[at] == "partial" or (parser.texts[at] == "d" and not parser.is_given("d"))


def _order(parser: Grammar) -> int:
    return whole(subscript(parser), "the order of a derivative", 1) if parser.take("^") else 1


def _variables(parser: Grammar) -> list[tuple[Expr, int]]:
    """The `dz^2 dw` below the bar."""
    found = []
    while _is_differential(parser, parser.at) and parser.peek(1)[:1].isalpha():
        parser.at += 1
        variable = subscript(parser)
        found.append((variable, _order(parser)))
    return found


def _derivative(parser: Grammar, start: int, body: Expr | None, order: int, variables: list[tuple[Expr, int]]) -> Expr:
    if order != sum(k for _, k in variables):
        raise parser.error("the orders above and below the bar of this derivative differ", start)
    body = body or operand(parser, "the derivative")
    for variable, k in reversed(variables):
        body = differentiated(body, variable, k)
    return body


def leibniz_fraction(parser: Grammar) -> Expr | None:
    """The derivative, if the `\\frac` that has just been read starts `{d}{dq} F` or `{d^2 F}{dz^2}`."""
    start = parser.at
    if parser.peek() != "{" or not _is_differential(parser, start + 1) or parser.peek(2) in ("*", "+", "-"):
        return None
    below = parser.past(start)
    if parser.texts[below] != "{" or not _is_differential(parser, below + 1) or not parser.texts[below + 2].isalnum():
        return None
    parser.at += 2
    order = _order(parser)
    with parser.nested():
        body = None if parser.peek() == "}" else operand(parser, "d")
    parser.expect("}")
    parser.expect("{")
    variables = _variables(parser)
    parser.expect("}")
    return _derivative(parser, start, body, order, variables)


def leibniz_quotient(parser: Grammar) -> Expr | None:
    """The derivative, if the `d` that comes next starts `d/dq F`, `dF/dq` or `d^2/(dz^2) F`."""
    start = parser.at
    if not _is_differential(parser, start):
        return None
    if parser.take("partial", "_"):
        variable, order = subscript(parser), _order(parser)
        return differentiated(operand(parser, "the derivative"), variable, order)
    bar = start + 1
    while parser.texts[bar] not in ("/", "\\over", "+", "-", "*", "=", ",", ")", "]", "}", "") and bar < start + 200:
        bar = parser.past(bar)
    below = bar + 1 + (parser.texts[bar + 1] == "(")
    if parser.texts[bar] not in ("/", "\\over") or not _is_differential(parser, below):
        return None
    if not parser.texts[below + 1][:1].isalpha():
        return None
    parser.at += 1
    order = _order(parser)
    with parser.nested():
        body = None if parser.at == bar else parser.factor()
    if parser.at != bar:
        raise parser.error("put the function that d acts on in brackets", start)
    parser.at = below
    variables = _variables(parser)
    if below > bar + 1:
        parser.expect(")")
    return _derivative(parser, start, body, order, variables)


def _closing_operator(parser: Grammar, end: int) -> int | None:
    """The place of the `\\frac{d}{dq}` or `d/dq` that ends just before this one, with nothing to act on."""
    match parser.texts[max(end - 8, 0) : end]:
        case ["\\frac", "{", "d" | "partial", "}", "{", "d" | "partial", _, "}"]:
            return end - 8 if _is_differential(parser, end - 3) else None
        case [*_, "partial", "_", variable] if variable[:1].isalpha():
            return end - 3
        case [*_, "d" | "partial", "/", "d" | "partial", variable] if variable[:1].isalpha():
            return end - 4 if _is_differential(parser, end - 2) else None
    return None


def operator_in_brackets(parser: Grammar) -> Expr | None:
    """`(q d/dq)^2 F` and the like, if the next bracket holds a multiple of a derivative and no function."""
    if not parser.has_differential or parser.peek() == "{":
        return None
    end = parser.past(parser.at) - 1
    if (operator := _closing_operator(parser, end)) is None:
        return None
    parser.at += 1
    with parser.nested():
        factors: list[Expr] = [build.MINUS_ONE] if parser.take("-") else []
        while parser.at < operator:
            is_below = parser.take("/")
            factors.append(build.reciprocal(parser.factor()) if is_below else parser.factor())
            parser.take("*")
    if parser.at != operator:
        raise parser.error("the bracket must hold factors and then one derivative, as (q d/dq) does")
    parser.at = end - 2 if parser.peek() == "\\frac" else end - 1
    variable = parser.single()
    parser.at = end + 1
    times = subscript(parser) if parser.take("^") else None
    order = 1 if times is None else whole(times, "the power of a derivative", 1)
    require("derivative", order, "the order of a derivative")
    body = operand(parser, "the derivative")
    for _ in range(order):
        body = build.product(*factors, differentiated(body, variable))
    return body


def evaluated(parser: Grammar, factors: list[Expr]) -> list[Expr]:
    """The factors after the `|_{z = 0}` that comes next has acted on the last, which is a derivative in z."""
    *outside, last = factors
    if not (isinstance(last, Derivative) and parser.take("|", "_", "{", last.variable.name, "=")):
        raise parser.error("a bar such as |_{z = 0} must follow a derivative in z; write subs(F, z, 0)")
    name, value = last.variable.name, parser.expression()
    parser.expect("}")
    if name in symbols(*outside):
        raise parser.error(f"the bar may hold for the derivative or for all factors; write subs(F, {name}, ...)")
    parser.doubts.append(f"the bar may hold for more than the derivative before it; write subs(F, {name}, ...)")
    return [*outside, Substitution(last, last.variable, value)]


def _iterated(parser: Grammar, name: str, times: Expr | None, operator: Callable[[Expr], Expr]) -> Expr:
    """`D F`, `D^2(F)` and `U_5^2 F`. A power after the bracket is that of the result."""
    count = 1 if times is None else whole(times, f"the power of the operator {name}", 1)
    require("derivative", count, "the power of an operator")
    value = parser.lone_item(f"{name} acts on one function") if parser.peek() in OPENING else operand(parser, name)
    for _ in range(count):
        value = operator(value)
    return value


def prefix_operator(parser: Grammar, name: str, index: Expr | None, times: Expr | None) -> Expr | None:
    """`D`, `U_m` or `T_p` with its operand, if one follows the name and the scripts that have just been read."""
    if not parser.starts_factor() or (parser.mathematica and parser.peek() != "["):
        return None
    if name == "D" and index is None and (times is not None or parser.peek() not in OPENING):
        return _iterated(parser, name, times, lambda body: call("D", (body,)))
    hecke = _HECKE.fullmatch(name)
    if hecke and (modulus := Num(build.integer(hecke[2])) if hecke[2] else index):
        return _iterated(parser, name, times, lambda body: call(hecke[1], (modulus, body)))
    return None


def slashed_operator(parser: Grammar, factors: list[Expr]) -> list[Expr] | None:
    """The factors after `| U_5` or `| T(2)` has acted on the last, if that is what comes next."""
    start, hecke = parser.at, _HECKE.fullmatch(parser.peek(1))
    if not hecke or not (hecke[2] or parser.peek(2) in ("_", "(")):
        return None
    parser.at += 2
    parser.take("_")
    modulus = Num(build.integer(hecke[2])) if hecke[2] else subscript(parser)
    *outside, last = factors
    if not all(isinstance(factor, Num) for factor in outside) or not isinstance(modulus, Num | Index):
        raise parser.error(f"the operator may act on the last factor or on all; write {hecke[1]}(m, F)", start)
    return [*outside, call(hecke[1], (modulus, last))]
