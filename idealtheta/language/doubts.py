"""What else a statement may have meant. One that fails as it was read is disproved only if no doubt is left.

A proof needs none of this: what holds for a free complex variable holds for any value that the letter was meant to have.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from idealtheta.language import build
from idealtheta.language.letters import OF_VARIABLES, Places, arguments_at, bases_of, placed, places_of
from idealtheta.language.nodes import calls_of, indexed_powers, is_call, is_infinite, nodes_in, replacing, rewritten
from idealtheta.language.printing.text import to_text
from idealtheta.language.shapes import FIXED, POINTS, depends_on_tau, is_constant, is_coordinate
from idealtheta.language.signatures import (
    AMPLITUDE,
    CONSTANTS,
    EXPONENT,
    INTEGER,
    JACOBI,
    LINEAR_FORM,
    MONOMIAL,
    NOME,
    PERIOD,
    THETAS,
)
from idealtheta.language.tree import Call, Expr, Mul, Nome, Num, Pow, Statement, Sum, Sym, symbols

_INDEXED_LETTER = re.compile(r"[Eeg](\d)")
_OF_CUSP_FORMS = frozenset({"eta", "etaq", "euler", "qpoch", "E4", "E6"})
"""Beside these, τ(n) is Ramanujan's."""


class Rival(NamedTuple):
    """Another reading, and what to say if that one does not fail."""

    statement: Statement
    message: str


def _functions(sides: Sequence[Expr]) -> set[str]:
    return {call.name for call in nodes_in(Call, *sides)}


def _open_letters(sides: Sequence[Expr], declared: Sequence[str]) -> Places:
    """Where the letters stand that were taken for free variables without being declared."""
    names = symbols(*sides) - FIXED - set(declared)
    return {name: places for name, places in sorted(places_of(*sides).items()) if name in names} if names else {}


def _of_a_q_series(sides: Sequence[Expr]) -> set[str]:
    """The z of Σ zⁿq^(n²): one of x, y and z whose power stands beside one of q in a series, which is then a function of it."""
    found: set[str] = set()
    for series in filter(is_infinite, nodes_in(Sum, *sides)):
        bases = symbols(*(power.base for power in indexed_powers(series.term)))
        if "q" in bases:
            found |= bases & set("xyz")
    return found


def undefined_letters(sides: Sequence[Expr], declared: Sequence[str]) -> list[str]:
    """The letters that stand in no function's argument, and that nothing defines or declares."""
    letters = [name for name, places in _open_letters(sides, declared).items() if not places & OF_VARIABLES]
    variables = _of_a_q_series(sides) if letters else set()
    return [name for name in letters if name not in variables]


def not_defined(letters: Sequence[str]) -> str:
    """The message about `undefined_letters`."""
    listed, first = ", ".join(letters), letters[0]
    subject = f"{first} is not defined" if len(letters) == 1 else f"{listed} are not defined"
    return f"{subject}, and the statement fails for a free variable; write let {first} = ..., or declare: var {listed}"


def _multiples(sides: Sequence[Expr]) -> set[str]:
    """The letters that multiply π, τ, K or another variable in an argument, as the n of z + nπ does."""
    found: set[str] = set()
    for node, place in placed(*sides):
        if isinstance(node, Mul) and place in (LINEAR_FORM, AMPLITUDE, EXPONENT):
            factors = [factor for factor in node.factors if not isinstance(factor, Num) and factor != build.IMAGINARY]
            if len(factors) > 1:
                found |= symbols(*factors)
    return found


def _as_integer(sides: Sequence[Expr], letters: Places) -> Iterator[str]:
    multiples = _multiples(sides)
    for name, places in letters.items():
        if places & {INTEGER, PERIOD} or (name in multiples and not is_coordinate(name)):
            yield (
                f"{name} may be an integer or a complex variable, and the statement fails for the second; "
                f"end it with: for {name} in Z, or give {name} a value with let, or declare: var {name}"
            )


def _as_nome(sides: Sequence[Expr], letters: Places) -> Iterator[str]:
    calls = nodes_in(Call, *sides)
    nomes, bases = arguments_at({NOME}, calls), bases_of(calls)
    for name in letters:
        if any(symbols(nome) >= {name, "q"} for nome in nomes):
            yield f"{name} may be a root of unity or a variable; write let {name} = exp(2*pi*I/3) or the like, or var {name}"
        elif name in bases and depends_on_tau(*sides):
            yield f"{name} and q may be one variable, as in the OEIS, or two; write q for both, or declare: var {name}"


def _as_constant(sides: Sequence[Expr], letters: Places) -> Iterator[str]:
    names = _functions(sides)
    is_elliptic = bool(names & JACOBI - THETAS - {"jtheta"})
    divisors = symbols(*(power.base for power in nodes_in(Pow, *sides) if build.denominator(power)))
    for name in letters.keys() & CONSTANTS:
        if is_elliptic or name in divisors or name != "k":
            yield (
                f"{name} may be the usual function of tau, or the variable that it is in a function's argument; "
                f"define it with let, or declare: var {name}"
            )
    for node, place in placed(*sides):
        if is_call(node, "j", "lambda") and place in (LINEAR_FORM, AMPLITUDE, EXPONENT, PERIOD):
            name = node.name
            yield f"{name} is a function of tau, but may be meant as a letter; write var {name}, or: for {name} in Z"
    if names & JACOBI == {"k"} and names & set("GHR"):
        yield "k may be Jacobi's modulus or Ramanujan's R(q)*R(q^2)^2; write theta2^2/theta3^2, or define it with let"


def _as_point(sides: Sequence[Expr]) -> Iterator[str]:
    for call in calls_of(THETAS, *sides):
        name, (x, *period) = call.name, call.args
        if not period and x != build.ZERO and is_constant(x) and "pi" not in symbols(x):
            point = to_text(x)
            yield (
                f"the lone argument {point} may be z, the nome or tau; write {name}({point} | tau), "
                f"{name}(0, {point}) or {name}(0 | {point})"
            )


def _as_operator_in_tau(sides: Sequence[Expr], nome: Nome) -> Iterator[str]:
    """At an even index, Hecke's operator for q = exp(πiτ) is not that for τ."""
    indices = (call.args[0] for call in calls_of({"T"}, *sides))
    if nome == "theta" and any(not isinstance(m, Num) or m.value % 2 == 0 for m in indices):
        yield "T acts on powers of exp(pi*I*tau) here, but may mean those of exp(2*pi*I*tau); write it with U"


def doubt(statement: Statement, sides: Sequence[Expr]) -> str | None:
    """Why it is no disproof that these sides of a statement differ, if there is a reason besides `undefined_letters`."""
    letters = _open_letters(sides, statement.variables)
    kinds = (
        statement.doubts,
        _as_constant(sides, letters),
        _as_integer(sides, letters),
        _as_nome(sides, letters),
        _as_point(sides),
        _as_operator_in_tau(sides, statement.nome),
    )
    return next((message for kind in kinds for message in kind), None)


def _rival(statement: Statement, rule: Callable[[Expr], Expr], message: str) -> Rival:
    return Rival(replace(statement, sides=rewritten(statement.sides, rule)), message)


def _as_theta_constants(statement: Statement, letter: str, meaning: Expr) -> Rival:
    """Each θ_j(x) as the constant at the nome x, if the letter means q, and else at the period x."""

    def rule(node: Expr) -> Expr:
        if not is_call(node, *THETAS):
            return meaning if node == Sym(letter) else node
        if meaning == build.Q:
            return Call("jtheta", (Num(int(node.name[-1])), build.ZERO, node.args[0]), node.order)
        return Call(node.name, (build.ZERO, node.args[0]), node.order)

    base, example = ("q", "theta3(0, q)") if meaning == build.Q else ("tau", "theta3(0 | tau)")
    advice = f"write {example}, or declare: var {letter}"
    return _rival(statement, rule, f"{letter} may be the point z, for which this fails, or {base}; {advice}")


def _lone_letter(statement: Statement) -> Iterator[Rival]:
    """θ₃(x) as the OEIS means it, and θ₃(t) or θ₃(iy) as a function of τ."""
    thetas = calls_of(JACOBI, *statement.sides)
    points = [call.args[0] for call in thetas if call.name in THETAS and len(call.args) == 1]
    letters = symbols(*points) - {"I"}
    if len(points) < len(thetas) or len(letters) != 1 or letters & {*FIXED, *POINTS, *statement.variables}:
        return
    if any(call.name == "theta1" and not call.order for call in thetas) or not all(map(symbols, points)):
        return
    (letter,) = letters
    if all(build.monomial(point, Sym(letter)) for point in points):
        yield _as_theta_constants(statement, letter, build.Q)
    period = build.product(build.MINUS_ONE, build.IMAGINARY, build.TAU) if "I" in symbols(*points) else build.TAU
    yield _as_theta_constants(statement, letter, period)


def _as_root_of_unity(statement: Statement) -> Iterator[Rival]:
    """The w that is typed for ω, as in (wq; q)(w²q; q)."""
    places = _open_letters(statement.sides, statement.variables).get("w", set())
    if MONOMIAL in places and LINEAR_FORM not in places:
        omega = Call("exp", (build.product(Num(Fraction(2, 3)), build.PI, build.IMAGINARY),))
        message = "w may be a root of unity or a variable; write let w = exp(2*pi*I/3), or declare: var w"
        yield _rival(statement, replacing(Sym("w"), omega), message)


def _as_products(statement: Statement) -> Iterator[Rival]:
    """E_k, e_k and g_k as some papers on partitions use them, for f_k."""

    def is_lettered(call: Call) -> bool:
        return bool(_INDEXED_LETTER.fullmatch(call.name)) and call.args in ((), (build.TAU,))

    def rule(node: Expr) -> Expr:
        return Call("euler", (Num(int(node.name[1])),)) if isinstance(node, Call) and is_lettered(node) else node

    name = min((call.name for call in nodes_in(Call, *statement.sides) if is_lettered(call)), default=None)
    if name and "q" in symbols(*statement.sides):
        advice = f"write f{name[1]}, or use let"
        message = f"{name} may stand for f{name[1]} here, as the statement fails for the function; {advice}"
        rival = _rival(statement, rule, message)
        if "tau" not in symbols(*rival.statement.sides):
            yield rival


def _as_divisor_count(statement: Statement) -> Iterator[Rival]:
    """The τ(n) of elementary number theory, in an equation."""
    names = _functions(statement.sides)
    if "tau" in names and not (names & _OF_CUSP_FORMS or statement.modulus):
        message = "tau(n) may count divisors here, as the statement fails for Ramanujan's function; write sigma(0, n)"
        yield _rival(statement, lambda x: Call("sigma", (build.ZERO, *x.args)) if is_call(x, "tau") else x, message)


def _as_euler_function(statement: Statement) -> Iterator[Rival]:
    """The φ(q) = (q; q)_∞ of reference works, where none of Ramanujan's or Jacobi's other functions is beside it."""
    names = _functions(statement.sides)
    if "phi" in names and names <= {"phi", "exp", "sqrt", "gamma", "p", "eta", "etaq", "qpoch"}:
        message = "phi may be Euler's function here, as the statement fails for Ramanujan's; write qpoch(q, q)"
        yield _rival(statement, lambda x: Call("qpoch", x.args * 2) if is_call(x, "phi") else x, message)


def rivals(statement: Statement) -> Iterator[Rival]:
    """The other readings that a disproof must disprove too."""
    yield from _lone_letter(statement)
    yield from _as_root_of_unity(statement)
    yield from _as_products(statement)
    yield from _as_divisor_count(statement)
    yield from _as_euler_function(statement)
