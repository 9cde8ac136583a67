"""A letter that is the modulus or the parameter of elliptic functions and integrals, as the m of sn(u | m) is."""

from collections.abc import Sequence, Set

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.letters import places_of
from idealtheta.language.nodes import calls_of, is_call, replacing, rewritten
from idealtheta.language.shapes import FIXED, depends_on_tau
from idealtheta.language.signatures import AMPLITUDE, LINEAR_FORM, MONOMIAL, NOME, PERIOD, VALUE
from idealtheta.language.tree import Call, Expr, Num, Pow, Sym, symbols, walk

_AT_PARAMETER = "at_parameter"
"""The name of a call that holds a function of τ and the parameter m that is written with it, until that is known."""
_K = Call("k", ())
_SQUARE = build.power(_K, Num(2))
_INTEGRALS = {"ellipk": "K", "ellipe": "E"}
_OF_TAU = (_SQUARE, Call("lambda", (build.TAU,)))
_ONE_MODULUS = (
    "the elliptic functions of a statement have one modulus, k = theta2^2/theta3^2 or a letter; "
    "write sn(u), sn(u, k) or sn(u | m)"
)


def at_parameter(value: Expr, parameter: Expr) -> Expr:
    """A function of τ that is written with its parameter."""
    return value if parameter in _OF_TAU else Call(_AT_PARAMETER, (value, parameter))


def _meaning(parameter: Expr) -> tuple[Sym, Expr] | None:
    """The letter of a parameter m or κ², and what it is."""
    letter, meaning = parameter, _SQUARE
    if isinstance(parameter, Pow) and parameter.exponent == Num(2):
        letter, meaning = parameter.base, _K
    return (letter, meaning) if isinstance(letter, Sym) and letter.name not in FIXED else None


def _complement(parameter: Expr) -> Expr:
    return build.minus(build.ONE, parameter)


def _parameter(sides: Sequence[Expr], declared: Set[str]) -> Expr | None:
    """The one parameter that the functions have; or else that of the integrals, if it is all that they depend on."""
    if written := {call.args[1] for call in calls_of({_AT_PARAMETER}, *sides)}:
        if len(written) > 1:
            raise InvalidInputError(_ONE_MODULUS)
        return written.pop()
    arguments = {call.args[0] for call in calls_of(_INTEGRALS, *sides)}
    plain = [x for x in arguments if _meaning(x) and arguments <= {x, _complement(x)}]
    is_alone = not depends_on_tau(*sides) and [*places_of(*sides).values()] == [{VALUE}]
    return plain[0] if plain and is_alone and not symbols(*sides) & declared else None


def with_modulus(sides: Sequence[Expr], declared: Set[str]) -> Sequence[Expr]:
    """The sides with k² for the parameter. Every m but 0 and 1 is k² for some τ, where K(m) is K and K(1 − m) is K′."""
    if (parameter := _parameter(sides, declared)) is None:
        return sides
    if (found := _meaning(parameter)) is None:
        raise InvalidInputError(_ONE_MODULUS)
    letter, meaning = found
    integrals = {
        Call(name, (argument,)): Call(constant + suffix, ())
        for name, constant in _INTEGRALS.items()
        for argument, suffix in ((parameter, ""), (_complement(parameter), "p"))
    }

    def unwrapped(node: Expr) -> Expr:
        if is_call(node, _AT_PARAMETER):
            return node.args[0]
        return integrals.get(node, node) if is_call(node, *_INTEGRALS) else node

    sides = rewritten(sides, unwrapped)
    is_variable = places_of(*sides).get(letter.name, set()) & {AMPLITUDE, LINEAR_FORM, MONOMIAL, NOME, PERIOD}
    if is_variable or _K in walk(*sides) or letter.name in declared:
        raise InvalidInputError(_ONE_MODULUS)
    return rewritten(sides, replacing(letter, meaning))
