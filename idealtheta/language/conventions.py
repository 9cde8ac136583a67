"""The readings that depend on a whole statement: x for q, z for tau, theta3(tau), E4(q)."""

from collections.abc import Sequence
from fractions import Fraction

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.build import TAU, ZERO, Q
from idealtheta.language.names import (
    CONSTANTS,
    FUNCTIONS,
    GREEK_VARIABLES,
    OF_Q,
    X,
    derivative,
    is_period,
    symbols,
)
from idealtheta.language.nome import nome_of
from idealtheta.language.signatures import JACOBI, MODULAR, THETAS
from idealtheta.language.tree import Call, Expr, Nome, Num, Sym, children, walk

_SERIES = OF_Q | {"f", "qpoch", "jtheta"}
_CUSTOMARY = {"wp": ("e1", "e2", "e3", "g2", "g3"), **dict.fromkeys(("sn", "cn", "dn"), ("k", "m"))}
_LEFT_OVER = {
    "O": "a series cut off by O(...) states no identity",
    "p": "p(n) is known in a sum of p(m*n + t) q^n, and in a congruence p(m*n + t) = 0 (mod u)",
}


def _survey(sides: Sequence[Expr]) -> tuple[list[Call], set[str]]:
    nodes = list(walk(*sides))
    return [node for node in nodes if isinstance(node, Call)], {node.name for node in nodes if isinstance(node, Sym)}


def _position(call: Call) -> Expr:
    """The argument z of one of Jacobi's functions."""
    return call.args[call.name == "jtheta"]


def _refuse_undefined_constants(calls: list[Call], names: set[str]) -> None:
    """Letters such as the k beside sn mean a function of tau. Taken for variables, they would make the truth false."""
    customary = GREEK_VARIABLES.union(*(_CUSTOMARY.get(name, ()) for name in {call.name for call in calls}))
    if "K" in names and any(call.name in ("sn", "cn", "dn") for call in calls):
        raise InvalidInputError("K may be a variable or the quarter period; define it with let, or rename it")
    for name in sorted(names & customary):
        if not any(call.name in JACOBI and name in symbols(_position(call)) for call in calls):
            raise InvalidInputError(f"{name} may be a variable or a function of tau; define it with let, or rename it")


def _x_is_q(calls: list[Call], names: set[str]) -> bool:
    """Whether x stands where only q can, as in the OEIS, and nowhere where q cannot."""
    if "x" not in names or "q" in names:
        return False
    for call in calls:
        if call.name in JACOBI and "x" in symbols(_position(call)):
            if not (call.name in THETAS and len(call.args) == 1 and build.monomial(call.args[0], X)):
                return False
        elif call.name in MODULAR and "x" in symbols(call):
            return False
    return any(call.name in _SERIES and build.monomial(call.args[-1], X) for call in calls)


def _x_to_q(node: Expr) -> Expr:
    if isinstance(node, Call) and node.name in THETAS | OF_Q | {"f"} and len(node.args) == 1:
        return derivative(FUNCTIONS[node.name](node.args), node.order)
    return Q if node == X else node


def _period_variable(calls: list[Call], names: set[str]) -> Sym | None:
    """The one variable that stands for tau, as in eta(2z), if tau is nowhere else, not even unwritten."""
    periods = [call.args[-1] for call in calls if call.name in MODULAR or (call.name in THETAS and len(call.args) == 2)]
    variables = {name for period in periods for name in symbols(period)} - CONSTANTS.keys()
    unwritten = any(call.name in JACOBI and len(call.args) == 1 for call in calls)
    return Sym(variables.pop()) if len(variables) == 1 and "tau" not in names and not unwritten else None


def _thetas_of_tau(calls: list[Call]) -> bool:
    """Whether theta3(2 tau) is written for the constant theta3(0 | 2 tau). A point z has a factor pi with tau."""
    thetas = [call for call in calls if call.name in THETAS and len(call.args) == 1]
    of_tau = [call for call in thetas if is_period(call.args[0])]
    if of_tau and any(
        call.args != (ZERO,) and ((call.name == "theta1" and not call.order) or not is_period(call.args[0]))
        for call in thetas
    ):
        name = of_tau[0].name
        raise InvalidInputError(
            f"{name}(tau) has two readings here; write {name}(0 | tau) for the constant, {name}(tau | tau) for z = tau"
        )
    return bool(of_tau)


def _theta_constant(node: Expr) -> Expr:
    if isinstance(node, Call) and node.name in THETAS and len(node.args) == 1 and is_period(node.args[0]):
        return Call(node.name, (ZERO, node.args[0]), node.order)
    return node


def _q_to_tau(node: Expr, nome: Nome) -> Expr:
    """E4(±q^r) is the series of E4 in ±q^r."""
    if not (isinstance(node, Call) and node.name in MODULAR and (argument := build.monomial(node.args[0]))):
        return node
    if node.name == "lambda":
        raise InvalidInputError("lambda(q) may be a series in exp(pi*I*tau) or in exp(2*pi*I*tau); write lambda(tau)")
    period = build.product(build.number(Fraction(argument[1], 2 if nome == "theta" else 1)), TAU)
    return Call(node.name, (period if argument[0] == 1 else build.total((period, Num(Fraction(1, 2)))),))


def _holds_bare_tau(node: Expr) -> bool:
    return node == TAU or (not isinstance(node, Call) and any(map(_holds_bare_tau, children(node))))


def _refuse_mixed_arguments(calls: list[Call]) -> None:
    """A nome where tau belongs, or the reverse, would be evaluated as it stands and make the truth false."""
    for call in calls:
        of_tau = call.name in MODULAR or (call.name in THETAS and len(call.args) == 2)
        if of_tau and "q" in symbols(call.args[-1]):
            raise InvalidInputError(f"{call.name} takes r*tau + s here, or else ±q^r; write this argument with tau")
        nomes = call.args[-1:] if call.name == "jtheta" else call.args
        if (call.name in _SERIES or call.name == "etaq") and any(map(_holds_bare_tau, nomes)):
            name = "a theta function's nome is" if call.name == "jtheta" else f"{call.name} takes"
            raise InvalidInputError(f"{name} a power of q, not the tau of the other functions; write q for the nome")


def settle(sides: Sequence[Expr], nome: str | None = None) -> tuple[Expr, ...]:
    """The sides of a statement in the terms of the tree, or the reason why they have no one reading."""
    calls, names = _survey(sides)
    if "oo" in names:
        raise InvalidInputError("infinity can only be the length of a product or the end of a sum")
    for call in calls:
        if call.name in _LEFT_OVER:
            raise InvalidInputError(_LEFT_OVER[call.name])
    _refuse_undefined_constants(calls, names)
    if _x_is_q(calls, names):
        sides = [build.rewrite(side, _x_to_q) for side in sides]
        calls, names = _survey(sides)
    if variable := _period_variable(calls, names):
        sides = [build.rewrite(side, lambda node: TAU if node == variable else node) for side in sides]
    elif "tau" in names and _thetas_of_tau(calls):
        sides = [build.rewrite(side, _theta_constant) for side in sides]
    if any(call.name in MODULAR and build.monomial(call.args[0]) for call in calls):
        chosen = nome_of(*sides, nome=nome)
        sides = [build.rewrite(side, lambda node: _q_to_tau(node, chosen)) for side in sides]
    _refuse_mixed_arguments(_survey(sides)[0])
    return tuple(sides)
