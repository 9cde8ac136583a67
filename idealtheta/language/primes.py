"""What a prime on a function means: a derivative in z, or in the nome or the τ that is its only argument."""

from collections.abc import Iterable

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.binding import applied
from idealtheta.language.names import FUNCTIONS, OF_Q, derivative, differentiated
from idealtheta.language.nodes import is_call, rewritten
from idealtheta.language.shapes import is_period
from idealtheta.language.signatures import MODULAR, SIGNATURES, THETAS
from idealtheta.language.tree import Call, Expr, Num, Sym

_FRESH = Sym("z")


def _in_last_argument(call: Call, variable: Sym, order: int) -> Expr:
    """The derivative of a function in its last argument, which is called `variable`, at that argument."""
    *others, argument = call.args
    slope = differentiated(Call(call.name, (*others, variable)), variable, order)
    return applied(slope, (variable,), (argument,))


def theta_constant(call: Call, order: int) -> Expr:
    """θ_j(q) or θ_j(τ) with primes. Of the derivative in z at 0 and that in the argument, the one that is not zero."""
    in_nome = call.name == "jtheta"
    j = call.args[0].value if in_nome and isinstance(call.args[0], Num) else int(call.name[-1])
    if j == 1 and in_nome and not order:
        raise InvalidInputError("theta1 of a nome alone would be zero; write theta1(0, q) for that, or theta1(z, q)")
    if j == 1 or not order:
        return derivative(call, order)
    if order % 2:
        return _in_last_argument(call, build.Q if in_nome else build.TAU, order)
    primes, (letter, point) = "'" * min(order, 4), ("q", "0, q") if in_nome else ("tau", "0 | tau")
    raise InvalidInputError(
        f"the primes may be derivatives in z or in {letter}; write theta{j}{primes}({point}) for the first, "
        f"or diff(theta{j}({point}), {letter}, {order})"
    )


def prime_doubt(name: str) -> str:
    """The message about a prime on a modular form."""
    return f"the prime may be d/dtau or q*d/dq; write diff({name}(tau), tau) or D({name}(tau))"


def primed(node: Expr, order: int, has_one_argument: bool) -> Expr:
    """A function with primes. A theta function at a lone τ waits for the whole statement, which may make that a z."""
    if order and is_call(node, "E2", "E4", "E6"):
        raise InvalidInputError(prime_doubt(node.name))
    if not (isinstance(node, Call) and has_one_argument and node.name in SIGNATURES):
        return derivative(node, order)
    if node.name == "jtheta":
        return theta_constant(node, order)
    if not order or SIGNATURES[node.name].primes:
        return derivative(node, order)
    if node.name in MODULAR and is_period(node.args[0]):
        return _in_last_argument(node, build.TAU, order)
    if node.name in OF_Q and len(node.args) == 1:
        return _in_last_argument(node, build.Q, order)
    if SIGNATURES[node.name].jacobi:
        return _in_last_argument(node, node.args[0] if isinstance(node.args[0], Sym) else _FRESH, order)
    return derivative(node, order)


def rebuilt(node: Expr) -> Expr:
    """A call whose lone argument has been replaced, as the reader would now take it: θ₃(q) has q for its nome."""
    if isinstance(node, Call) and len(node.args) == 1 and node.name in THETAS | OF_Q | MODULAR:
        call = FUNCTIONS["eta" if node.name == "etaq" else node.name](node.args)
        return primed(call, node.order, has_one_argument=True)
    return node


def renamed(sides: Iterable[Expr], letter: Sym, value: Expr) -> tuple[Expr, ...]:
    """The sides with q or a multiple of τ for a letter."""
    return rewritten(sides, lambda node: value if node == letter else rebuilt(node))
