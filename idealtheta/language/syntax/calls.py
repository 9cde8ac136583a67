"""A name with the bracket after it: a function of the language or of another system, or a defined one."""

import re
from collections.abc import Sequence

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.binding import applied
from idealtheta.language.letters import power_of_letter
from idealtheta.language.names import (
    FUNCTIONS,
    SYMBOLS,
    Builder,
    counted,
    derivative,
    differentiated,
    numbers_of_parameters,
    whole,
)
from idealtheta.language.nodes import nodes_in, size_of
from idealtheta.language.primes import rebuilt
from idealtheta.language.shapes import FIXED, is_count, is_whole
from idealtheta.language.signatures import CONSTANTS, ELLIPTIC, JACOBI, THETAS
from idealtheta.language.source import quoted
from idealtheta.language.syntax.arguments import multiplies_function, multiplies_value
from idealtheta.language.syntax.grammar import Bracketed, Grammar
from idealtheta.language.syntax.scripts import Scripted
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Call, Expr, Num, symbols
from idealtheta.lazy import pattern

_COMPLEMENT = Call("sqrt", (build.minus(build.ONE, build.power(Call("k", ()), Num(2))),))
_SOMOS_OR_VARIABLES = "u1, u2, ... are Somos's products f1, f2, ...; call variables z1, z2, ..., or declare: var u1, u2"
_DIVISOR_SUM = pattern(r"sigma(\d+)")


def builder_of(parser: Grammar, name: str) -> Builder | None:
    """What makes the call of a name, whose bracket comes next."""
    if name in FUNCTIONS or len(name) == 1 or name in SYMBOLS or name in CONSTANTS:
        return FUNCTIONS.get(name)
    if power := _DIVISOR_SUM.fullmatch(name):
        return lambda args: FUNCTIONS["sigma"]((Num(build.integer(power[1])), *counted(name, args, 1)))
    from idealtheta.language.dialects.systems import foreign

    return foreign(name, parser.peek())


def _refuse_somos_variables(parser: Grammar, start: int) -> None:
    for at in range(start, parser.at):
        text = parser.texts[at]
        if text[:1] == "u" and (text[1:].isdigit() or parser.texts[at : at + 2] == ["u", "_"]):
            digits = text[1:] or parser.texts[at + 2 + (parser.texts[at + 2] == "{")]
            if not (parser.is_given(text) or parser.is_given("u" + digits)):
                raise parser.error(_SOMOS_OR_VARIABLES, at)


def arguments_after(parser: Grammar, head: Scripted, is_function: bool) -> Bracketed | None:
    """The bracket after a name, unless it is a factor; then it is left to be read again as one."""
    start, name = parser.at, head.name
    apart = head.exponent is not None or parser.spaced() or parser.peek() != "("
    outer, parser.in_plain_power = parser.in_plain_power, name == "exp"
    bracket = parser.bracket()
    parser.in_plain_power = outer
    if name in JACOBI:
        _refuse_somos_variables(parser, start)
    if parser.peek() in ("_", "oo"):  # a Pochhammer symbol
        is_factor = True
    elif bracket.separators:
        is_factor = not is_function and ";" in bracket.separators
    elif is_function:
        is_factor = multiplies_function(parser, name + "'" * head.order, bracket.items[0], start, apart)
    else:
        is_factor = multiplies_value(parser, name, bracket.items[0], start)
    if not is_factor:
        return bracket
    parser.brackets[start], parser.at = bracket, start
    return None


def _at_modulus(parser: Grammar, name: str, argument: Expr) -> Expr:
    """K(k), E(k′) and k(τ), which are the constants themselves."""
    if name == "k" and argument == build.TAU:
        return Call(name, ())
    if name[0] in "KE" and argument in (Call("k", ()), Call("kp", ())):
        is_complement = name.endswith("p") != (argument == Call("kp", ()))
        return Call(name[0] + "p" * is_complement, ())
    if name[0] in "KE":
        integral = f"ellip{name[0].lower()}"
        if len(name) == 1 and re.search(r"\b[KE] \( k \)", " ".join(parser.texts)):  # which shows the convention
            if argument == _COMPLEMENT:
                return Call(name + "p", ())
            return Call(integral, (build.power(argument, Num(2)),))
        raise InvalidInputError(
            f"{name}(x) may take the modulus or its square, or be a product; write {integral}(x^2), {integral}(x) or {name}*(x)"
        )
    raise InvalidInputError(
        f"{name} is a function of tau, and takes no argument; for a product write * before the bracket"
    )


def _may_be_period(parser: Grammar, argument: Expr) -> bool:
    """Whether the second argument of a theta function, read as its nome, looks like τ under another name: it or t + 1."""
    letters = symbols(argument) - {"I", "pi"}
    is_open = bool(letters) and not any(letter in FIXED or parser.is_given(letter) for letter in letters)
    return is_open and not power_of_letter(argument) and not nodes_in(Call, argument)


def _sign_convention(name: str, items: Sequence[Expr]) -> str | None:
    """The doubt about an ᵣφₛ with r ≠ s + 1 or an ᵣψₛ with r ≠ s, which Bailey and Slater define otherwise."""
    r, s = numbers_of_parameters(name, items)
    if r == s + (name == "basicphi"):
        return None
    return "this series may be defined with or without a power of (-1)^n*q^(n*(n-1)/2); write it as a sum"


def called(parser: Grammar, name: str, builder: Builder | None, bracket: Bracketed) -> Expr:
    """The value of a name at the items of its bracket."""
    items = bracket.items
    if name in CONSTANTS and name not in parser.names and len(items) == 1:
        return _at_modulus(parser, name, items[0])
    if builder is None:
        raise InvalidInputError(
            f"{quoted(name)} is no known function; define it, as in: let {name}(q) = ..., or write * before the bracket"
        )
    if name in THETAS and bracket.separators == "|" and "q" not in symbols(items[1]):
        return Call(name, tuple(items))
    if name in ELLIPTIC and len(items) == 2:
        from idealtheta.language.dialects.systems import jacobi_function

        return jacobi_function(name, items, takes_parameter=bracket.separators == "|")
    if name == "wp" and len(items) == 3:
        from idealtheta.language.dialects.systems import weierstrass

        return weierstrass(name, 0, items)
    if name == "sigma" and len(items) == 2 and is_count(items[0]) and is_whole(items[1]) and parser.is_pari():
        return builder(items[::-1])
    if name in ("basicphi", "basicpsi") and (doubt := _sign_convention(name, items)):
        parser.doubts.append(doubt)
    if "|" in bracket.separators and name not in THETAS and name != "wp":
        raise InvalidInputError("only the theta functions and wp take (z | tau)")
    if name in THETAS and len(items) == 2 and _may_be_period(parser, items[1]):
        parser.doubts.append(f"the second argument of {name} may be the nome or tau; write {name}(z | tau) for tau")
    if name == "theta":
        parser.doubts.append("theta has no index; it is theta1 only in PARI/GP. Write theta1(z, q), ..., theta4(z, q)")
    return builder(items)


def defined_call(parser: Grammar, head: Scripted) -> Expr:
    """A defined function or sequence at its arguments; a sequence may have its own as a subscript."""
    value = parser.names[head.name]
    if head.subscript is None and parser.peek() not in OPENING:
        raise InvalidInputError(f"{head.name} needs its argument in brackets")
    items = parser.bracket().items if head.subscript is None else [head.subscript]
    arguments = counted(head.name, items, len(value.parameters))
    parser.grow(value.size * max(1, size_of(*arguments)))
    parser.doubts += value.doubts
    body = value.tree
    if head.order and len(arguments) > 1:
        raise InvalidInputError("a prime needs a function of one variable; write diff(F, z)")
    body = differentiated(body, value.parameters[0], head.order)
    return build.rewrite(applied(body, value.parameters, arguments), rebuilt)


def mathematica_derivative(parser: Grammar) -> Expr:
    """`Derivative[0, k, 0][EllipticTheta][j, z, q]`, and the same for `EllipticThetaPrime`."""
    orders, name = parser.bracket().items, parser.peek(1)
    in_z = len(orders) == 3 and orders[0] == orders[2] == build.ZERO and name.startswith("EllipticTheta")
    if in_z and parser.take("[", name, "]") and parser.peek() == "[":
        builder, bracket = builder_of(parser, name), parser.bracket()
        if len(bracket.items) == 3:
            return derivative(called(parser, name, builder, bracket), whole(orders[1], "the order of a derivative"))
    raise InvalidInputError("the only Derivative known is Derivative[0, k, 0][EllipticTheta][j, z, q]; write D[F, q]")
