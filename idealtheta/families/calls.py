"""A call, resolved: its function, and its arguments with their kinds. The Translator and the Evaluator share this."""

from typing import NamedTuple

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.function import Function
from idealtheta.families.table import FUNCTIONS
from idealtheta.language.build import TAU, Q
from idealtheta.language.linear import linear_form, rational_value
from idealtheta.language.nodes import calls_of, is_call
from idealtheta.language.signatures import MONOMIAL, NOME, PERIOD, SIGNATURES, Argument
from idealtheta.language.tree import Call, Expr, kind_of

_WITHOUT_TURN = {(), ("pi",), ("I", "pi", "tau")}
"""The terms of an exponent that leave its exponential positive where q is."""


class Resolved(NamedTuple):
    """What to call, and with what."""

    function: Function
    arguments: list[tuple[Argument, Expr]]
    """Those of the call, and then those that it leaves unsaid."""
    options: dict[str, int]


def resolved(node: Expr) -> Resolved:
    """The meaning of a call. Raises `UnsupportedError` for any other node, and for a call that no class serves."""
    if not (isinstance(node, Call) and node.name in FUNCTIONS):
        raise UnsupportedError(f"no method decides statements with {kind_of(node)}")
    function, row = FUNCTIONS[node.name], SIGNATURES[node.name]
    shape = row.shape(len(node.args))
    if shape is None:
        raise InvalidInputError(f"{node.name} does not take {len(node.args)} arguments")
    arguments = list(zip(shape, node.args, strict=True))
    if row.jacobi and PERIOD not in shape and NOME not in shape:
        arguments.append((PERIOD, TAU))
    if row.in_q:
        arguments.append((NOME, Q))
    options = {"derivative": node.order} if row.primes else {}
    if not function.takes(len(arguments), *options):
        raise UnsupportedError(f"no method decides statements with {kind_of(node)} of {len(shape)} arguments")
    if node.order and not row.primes:
        raise UnsupportedError(f"derivatives of {node.name} are not supported")
    require("derivative", node.order, "the order of a derivative")
    return Resolved(function, arguments, options)


def is_elementary(name: str) -> bool:
    """Whether a function has no nome or period of its own, written or not."""
    row = SIGNATURES.get(name)
    return row is not None and not (row.jacobi or row.in_q or {PERIOD, NOME, MONOMIAL} & set(row.arguments))


def integer_argument(function: Function, node: Expr) -> int:
    """The value of an `INTEGER`."""
    value = rational_value(node)
    if value.denominator != 1:
        raise InvalidInputError(f"{function.name} needs whole numbers, not {value}")
    return value.numerator


def written_logarithm(function: Function, nome: Expr) -> Expr | None:
    """For a function that carries a root of its nome: x if that is written exp(x), which settles the root.

    Any other nome must be a plain q^r, whose root is the positive one, and gives None. In exp(2πi(τ + 1))² it is not
    clear whether the whole turns count, so that is refused.
    """
    if is_call(nome, "exp"):
        return nome.args[0]
    if any(set(linear_form(call.args[0])) - _WITHOUT_TURN for call in calls_of({"exp"}, nome)):
        raise unclear_root(function)
    return None


def unclear_root(function: Function) -> UnsupportedError:
    """The complaint at a nome whose root is not settled."""
    return UnsupportedError(
        f"{function.name} carries a root of its argument, so the argument must be q^r or exp(2*pi*I*t)"
    )
