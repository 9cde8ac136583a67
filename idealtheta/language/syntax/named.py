"""A factor that starts with a name: its subscript, primes and power, and then its arguments."""

import re
from typing import NamedTuple

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.binding import applied
from idealtheta.language.names import (
    FUNCTIONS,
    SYMBOLS,
    Builder,
    bare,
    counted,
    derivative,
    differentiated,
    indexed,
    rebuilt,
    whole,
)
from idealtheta.language.primes import primed
from idealtheta.language.shapes import ELEMENTARY, is_count, is_whole
from idealtheta.language.signatures import AMPLITUDE, CONSTANTS, JACOBI, LINEAR_FORM, SIGNATURES, THETAS
from idealtheta.language.source import ReadError, quoted
from idealtheta.language.syntax.arguments import angle, multiplies_function, multiplies_value, refuse_hidden_function
from idealtheta.language.syntax.brackets import subscript
from idealtheta.language.syntax.derivatives import leibniz_quotient, operand, prefix_operator
from idealtheta.language.syntax.grammar import Bracket, Grammar, SubscriptError
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Call, Expr, Num, free_indices, symbols, walk

_OF_AN_ANGLE = (
    frozenset(row.name for row in SIGNATURES.values() if row.arguments in ((LINEAR_FORM,), (AMPLITUDE,))) - THETAS
)
_INVERTIBLE = _OF_AN_ANGLE | ELEMENTARY | {"j", "lambda", "log"}
_INDEXED_IN_SQUARE = ("theta", "f", "u", "E", "sigma")  # as Maple writes a subscript
_DIVISOR_SUM = re.compile(r"sigma(\d+)")


class _Head(NamedTuple):
    """A name with its scripts. A subscript of digits is part of the name, and any other is the `subscript`."""

    name: str
    subscript: Expr | None = None
    order: int = 0
    exponent: Expr | None = None


def _with_subscript(parser: Grammar, head: _Head) -> _Head:
    if parser.peek().isdigit():
        parser.at += 1
        return head._replace(name=head.name + parser.peek(-1))
    if parser.peek(1).isdigit() and parser.peek(2) == OPENING.get(parser.peek()):
        parser.at += 3
        return head._replace(name=head.name + parser.peek(-2))
    if (parser.take("wp") or parser.take("{", "wp", "}")) and head.name in ("zeta", "sigma"):
        return head._replace(name="w" + head.name)
    index = subscript(parser)
    if isinstance(index, Num):
        return head._replace(name=head.name + build.decimal(whole(index, "a subscript")))
    return head._replace(subscript=index)


def _scripts(parser: Grammar, name: str) -> _Head:
    """The subscript, the primes and the exponent, which come in any order."""
    head = _Head(name)
    while True:
        text, name = parser.peek(), head.name
        in_square = text == "[" and name in _INDEXED_IN_SQUARE and name not in parser.scope and parser.peek(1).isdigit()
        if (text == "_" or (in_square and not head.exponent)) and not name[-1].isdigit() and head.subscript is None:
            parser.at += text == "_"
            head = _with_subscript(parser, head)
        elif text == "'":
            parser.at += 1
            head = head._replace(order=head.order + 1)
        elif text != "^" or head.exponent is not None:
            return head
        elif not parser.is_letter(name) and name not in SYMBOLS and (order := _raised_order(parser)):
            head = head._replace(order=head.order + order)
        else:
            written = parser.texts[parser.at + 1 : parser.at + 5]
            if name in SIGNATURES and SIGNATURES[name].primes and written == ["(", parser.peek(2), ")", "("]:
                raise parser.error("f^(k)(z) may be a derivative or a power; write primes, or f(z)^k")
            parser.at += 1
            head = head._replace(exponent=parser.exponent(plain=name not in FUNCTIONS or parser.is_letter(name)))


def _raised_order(parser: Grammar) -> int:
    """The k of `^{(k)}`."""
    if parser.peek(3).isdigit() and int(parser.peek(3)[:9]) and parser.take("^", "{", "(", parser.peek(3), ")", "}"):
        return build.integer(parser.peek(-3))
    return 0


def _unknown(parser: Grammar, name: str, start: int) -> ReadError:
    from idealtheta.language.dialects.systems import advice

    return parser.error(advice(name), start)


def _builder(parser: Grammar, name: str) -> Builder | None:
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
                cause = (
                    "u1, u2, ... are Somos's products f1, f2, ...; call variables z1, z2, ..., or declare: var u1, u2"
                )
                raise parser.error(cause, at)


def _arguments(parser: Grammar, head: _Head, is_function: bool) -> Bracket | None:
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


def _at_modulus(name: str, argument: Expr) -> Expr:
    """K(k), E(k′) and k(τ), which are the constants themselves."""
    if name == "k" and argument == build.TAU:
        return Call(name, ())
    if name[0] in "KE" and argument in (Call("k", ()), Call("kp", ())):
        is_complement = name.endswith("p") != (argument == Call("kp", ()))
        return Call(name[0] + "p" * is_complement, ())
    if name[0] in "KE":
        integral = f"ellip{name[0].lower()}"
        raise InvalidInputError(
            f"{name}(x) may take the modulus or its square, or be a product; write {integral}(x^2), {integral}(x) or {name}*(x)"
        )
    raise InvalidInputError(
        f"{name} is a function of tau, and takes no argument; for a product write * before the bracket"
    )


def _call(parser: Grammar, name: str, builder: Builder | None, bracket: Bracket) -> Expr:
    items = bracket.items
    if name in CONSTANTS and name not in parser.names and len(items) == 1:
        return _at_modulus(name, items[0])
    if builder is None:
        raise InvalidInputError(
            f"{quoted(name)} is no known function; define it, as in: let {name}(q) = ..., or write * before the bracket"
        )
    if name in THETAS and bracket.separators == "|" and "q" not in symbols(items[1]):
        return Call(name, tuple(items))
    if name in SIGNATURES and SIGNATURES[name].arguments == (AMPLITUDE,) and len(items) == 2:
        from idealtheta.language.dialects.systems import jacobi_function

        return jacobi_function(name, items, takes_parameter=bracket.separators == "|")
    if "|" in bracket.separators and name not in THETAS and name != "wp":
        raise InvalidInputError("only the theta functions and wp take (z | tau)")
    if name == "theta":
        parser.doubts.append("theta has no index; it is theta1 only in PARI/GP. Write theta1(z, q), ..., theta4(z, q)")
    return builder(items)


def _defined(parser: Grammar, head: _Head) -> Expr:
    """A defined function or sequence at its arguments; a sequence may have its own as a subscript."""
    value = parser.names[head.name]
    if head.subscript is None and parser.peek() not in OPENING:
        raise InvalidInputError(f"{head.name} needs its argument in brackets")
    items = parser.bracket().items if head.subscript is None else [head.subscript]
    arguments = counted(head.name, items, len(value.parameters))
    parser.grow(value.size * max(1, sum(1 for _ in walk(*arguments))))
    body = value.tree
    if head.order and len(arguments) > 1:
        raise InvalidInputError("a prime needs a function of one variable; write diff(F, z)")
    body = differentiated(body, value.parameters[0], head.order)
    return build.rewrite(applied(body, value.parameters, arguments), rebuilt)


def _alone(parser: Grammar, name: str, start: int) -> Expr:
    """The value of a name without brackets."""
    if name in parser.scope:
        return parser.scope[name]
    if name in parser.names:
        value = parser.names[name]
        if value.parameters:
            raise parser.error(f"{name} needs its argument in brackets", start)
        parser.grow(value.size)
        return value.tree
    if name == "E" and parser.mathematica and parser.peek() != "^" and parser.at == start + 1:
        return Call("exp", (build.ONE,))
    if (node := bare(name)) is not None:
        if parser.peek() not in OPENING:
            parser.values.add(name)
        return node
    if name == "log":
        return Call(name, (operand(parser, name),))
    if name in _OF_AN_ANGLE and (argument := angle(parser, name)):
        return Call(name, (argument,))
    if name != "theta" and _builder(parser, name):
        raise parser.error(f"{name} needs its argument in brackets", start)
    raise _unknown(parser, name, start)


def _by_index(parser: Grammar, head: _Head, index: Expr) -> Expr:
    """A name whose subscript is no number: f_k, ζ_n or σ_k(n). Any other, such as θ_j, is picked from a list."""
    if head.name == "sigma" and parser.peek() in OPENING and head.name not in parser.names:
        return Call("sigma", (index, *counted("sigma_k", parser.bracket().items, 1)))
    is_listed = any(f"{head.name}{k}" in parser.names for k in range(4))
    if is_count(index) and free_indices(index) and not is_listed and (node := indexed(head.name, index)):
        return node
    raise SubscriptError(free_indices(index))


def _is_weierstrass(parser: Grammar) -> bool:
    """Whether the ζ or σ before the next bracket is Weierstrass's: ℘ is in the formula, and the argument is no integer."""
    if "wp" not in parser.texts or parser.peek() not in OPENING:
        return False
    start, bracket = parser.at, parser.bracket()
    parser.brackets[start], parser.at = bracket, start
    return not (bracket.separators or is_count(bracket.items[0]) or is_whole(bracket.items[0]))


def _value(parser: Grammar, head: _Head, start: int, in_exponent: bool) -> Expr:
    """A name with its subscript, its primes and its arguments."""
    name = head.name
    if parser.is_letter(name) and head.subscript is None:
        refuse_hidden_function(parser, name)
        return derivative(_alone(parser, name, start), head.order)
    if name in parser.names and parser.names[name].parameters:
        return _defined(parser, head)
    if head.subscript is not None:
        return derivative(_by_index(parser, head, head.subscript), head.order)
    if head.order == 1 and name + "p" in CONSTANTS and not parser.is_given(name):
        head = head._replace(name=(name := name + "p"), order=0)
    if name in ("zeta", "sigma") and name not in parser.names and _is_weierstrass(parser):
        head = head._replace(name=(name := "w" + name))
    is_period = start > 0 and parser.texts[start - 1] in ("i", "I", "pi")  # as in πiτ(n + 1)
    is_exponential = name in ("e", "E") and head.exponent is not None and not isinstance(head.exponent, Num)
    takes_none = (
        in_exponent and len(name.rstrip("0123456789")) == 1 and name not in ("p", "E2", "E4", "E6")
    ) or is_exponential
    takes_none = takes_none or (
        name in SYMBOLS and name not in parser.names and (name != "tau" or in_exponent or is_period)
    )
    bracket = builder = None
    if not takes_none and parser.peek() in OPENING and parser.starts_factor():
        builder = _builder(parser, name)
        if not (builder or name in parser.names or bare(name)) or (name == "theta" and parser.tokens[start].whole):
            raise _unknown(parser, name, start)
        bracket = _arguments(parser, head, builder is not None)
    if bracket is None:
        if head.order and name in parser.names:
            raise InvalidInputError("a defined name takes no prime; write diff(F, z), diff(F, tau) or diff(F, q)")
        node = _alone(parser, name, start)
    else:
        node = _call(parser, name, builder, bracket)
    if head.exponent == build.MINUS_ONE and name in _INVERTIBLE and (bracket or name in _OF_AN_ANGLE):
        raise InvalidInputError(f"{name}^-1 may be the inverse function or the reciprocal; write 1/{name}(...)")
    return primed(node, head.order, bracket is not None and len(bracket.items) == 1) if head.order else node


def _mathematica_derivative(parser: Grammar) -> Expr:
    """`Derivative[0, k, 0][EllipticTheta][j, z, q]`, and the same for `EllipticThetaPrime`."""
    orders, name = parser.bracket().items, parser.peek(1)
    in_z = len(orders) == 3 and orders[0] == orders[2] == build.ZERO and name.startswith("EllipticTheta")
    if in_z and parser.take("[", name, "]") and parser.peek() == "[":
        builder, bracket = _builder(parser, name), parser.bracket()
        if len(bracket.items) == 3:
            return derivative(_call(parser, name, builder, bracket), whole(orders[1], "the order of a derivative"))
    raise InvalidInputError("the only Derivative known is Derivative[0, k, 0][EllipticTheta][j, z, q]; write D[F, q]")


def _named(parser: Grammar, in_exponent: bool) -> Expr:
    start, name = parser.at, parser.peek()
    if name in ("d", "partial") and not in_exponent and (slope := leibniz_quotient(parser)):
        return slope
    parser.at += 1
    if name in ("sum", "prod", "sumdiv") and name not in parser.names:
        from idealtheta.language.syntax.operators import big_operator

        return big_operator(parser, name)
    if name == "Derivative" and parser.peek() == "[":
        return _mathematica_derivative(parser)
    if (
        in_exponent
        and (len(name) == 1 or name in SYMBOLS or parser.is_letter(name))
        and parser.peek() not in ("_", "'")
    ):
        return _alone(parser, name, start)
    head = _scripts(parser, name)
    is_operator = name[0] in "DUT" and not (in_exponent or head.order or parser.is_given(head.name))
    if is_operator and (image := prefix_operator(parser, head.name, head.subscript, head.exponent)):
        return image
    node = _value(parser, head, start, in_exponent)
    return node if head.exponent is None else parser.raised(node, head.exponent)


def named(parser: Grammar, in_exponent: bool) -> Expr:
    """A factor that starts with a name. In an exponent a bracket after a variable belongs to what is outside."""
    start = parser.at
    try:
        return _named(parser, in_exponent)
    except (ReadError, SubscriptError):
        raise
    except InvalidInputError as error:
        raise parser.error(str(error), start) from None
