"""What follows a name: a subscript, primes, a power before the argument, and the argument."""

from __future__ import annotations

from typing import TYPE_CHECKING

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.names import (
    CONSTANTS,
    ELEMENTARY,
    ELLIPTIC,
    FUNCTIONS,
    OF_Q,
    Builder,
    bare,
    derivative,
    is_factor,
    symbols,
    whole,
)
from idealtheta.language.signatures import JACOBI, MODULAR, THETAS
from idealtheta.language.source import ReadError, quoted
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Add, Call, Expr, Num, Sym, walk

if TYPE_CHECKING:
    from idealtheta.language.syntax.parser import Bracket, Parser

_MAY_STAND_ALONE = THETAS | MODULAR | {name for name in OF_Q if len(name) == 1} | {"f"}
_INVERTIBLE = ELLIPTIC | {"j", "lambda"}


def _subscript(parser: Parser) -> str:
    """The digits of a subscript: `3`, `{16}`, or the value of an index of a finite sum."""
    if parser.peek().isdigit():
        parser.at += 1
        return parser.peek(-1)
    if parser.peek(1).isdigit() and parser.peek(2) == OPENING.get(parser.peek()):
        parser.at += 3
        return parser.peek(-2)
    if parser.peek() in parser.indices:
        index = parser.indices[parser.peek()]
        parser.at += 1
    elif parser.peek() in OPENING and len(items := parser.bracket().items) == 1:
        index = items[0]
    else:
        raise parser.unexpected("an integer as a subscript")
    return build.decimal(whole(index, "a subscript"))


def _scripts(parser: Parser, name: str) -> tuple[str, int, Expr | None]:
    """The name with its subscript, the order of the derivative and the exponent, which come in any order."""
    order, exponent = 0, None
    while True:
        text = parser.peek()
        indexed = text == "[" and name in ("theta", "f", "u", "E") and parser.peek(1).isdigit() and not exponent
        if (text == "_" or indexed) and not name[-1].isdigit():
            parser.at += not indexed
            name += _subscript(parser)
        elif text == "'":
            parser.at += 1
            order += 1
        elif text != "^" or exponent is not None:
            return name, order, exponent
        elif parser.peek(3).isdigit() and parser.take("^", "{", "(", parser.peek(3), ")", "}"):
            order += build.integer(parser.peek(-3))
        else:
            written = parser.texts[parser.at + 1 : parser.at + 5]
            if (name in THETAS or name == "wp") and written == ["(", parser.peek(2), ")", "("]:
                raise parser.error("f^(k)(z) may be a derivative or a power; write primes, or f(z)^k")
            parser.at += 1
            exponent = parser.exponent()


def _unknown(parser: Parser, name: str, start: int) -> ReadError:
    from idealtheta.language.dialects.systems import advice

    return parser.error(f"unknown name {quoted(name)}{advice(name)}", start)


def _builder(name: str) -> Builder | None:
    if name in FUNCTIONS or len(name) == 1 or name in CONSTANTS:
        return FUNCTIONS.get(name)
    from idealtheta.language.dialects.systems import FOREIGN

    return FOREIGN.get(name)


def _refuse_somos_variables(parser: Parser, start: int) -> None:
    for at in range(start, parser.at):
        text = parser.texts[at]
        if (
            text[:1] == "u"
            and (text[1:].isdigit() or parser.texts[at : at + 2] == ["u", "_"])
            and text not in parser.names
        ):
            raise parser.error("u1, u2, ... are Somos's products f1, f2, ...; call variables z1, z2, ...", at)


def _is_factor_after_function(name: str, inside: Expr, apart: bool) -> bool:
    """Whether a bracket multiplies a name that may as well take it. `apart` says that a power or a space is between."""
    if is_factor(inside):
        return (apart or isinstance(inside, Add)) and name != "theta1"
    if apart and isinstance(inside, Add):
        special = any(isinstance(node, Call) and node.name not in ELEMENTARY | {"O"} for node in walk(inside))
        if special or symbols(inside) <= {"I"}:
            raise InvalidInputError(f"the bracket may be a factor or the argument; write {name}*(...) or {name}(...)^k")
    return False


def _is_factor_after_value(parser: Parser, name: str, inside: Expr, opening: int) -> bool:
    """Whether a bracket multiplies a variable or a defined name, which might be meant as some other function."""
    is_round = parser.texts[opening] == "("
    if is_factor(inside) or (parser.mathematica if is_round else parser.texts[opening - 1] == "}"):
        return True
    is_coordinate = name[0] in "zwxyuv" and name not in parser.names and isinstance(bare(name), Sym)
    return is_coordinate and isinstance(inside, Add) and "tau" not in symbols(inside)


def _arguments(parser: Parser, name: str, order: int, has_power: bool) -> Bracket | None:
    """The bracket after a name, unless it is a factor; then it is left to be read again as one."""
    start, defined = parser.at, name in parser.names
    if parser.peek() not in OPENING or parser.peek(1) in ("mod", "where"):
        return None
    if not defined and (name in CONSTANTS or (parser.mathematica and len(name) == 1 and parser.peek() == "(")):
        return None
    is_function = _builder(name) is not None
    if not (is_function or defined or bare(name)):
        raise _unknown(parser, name, start - 1 if parser.texts[start - 1] == name else start)
    apart = has_power or parser.spaced() or parser.peek() != "("
    bracket = parser.bracket()
    if name in JACOBI:
        _refuse_somos_variables(parser, start)
    if parser.peek() in ("_", "oo"):  # a q-Pochhammer symbol
        factor = True
    elif bracket.separators:
        factor = not is_function and ";" in bracket.separators
    elif not is_function:
        factor = _is_factor_after_value(parser, name, bracket.items[0], start)
    else:
        stands_alone = defined or name in _MAY_STAND_ALONE
        factor = stands_alone and _is_factor_after_function(name + "'" * order, bracket.items[0], apart)
    if not factor:
        return bracket
    parser.brackets[start], parser.at = bracket, start
    return None


def _call(name: str, bracket: Bracket) -> Expr:
    if name in THETAS and bracket.separators == "|":
        if "q" not in symbols(bracket.items[1]):
            return Call(name, tuple(bracket.items))
    elif "|" in bracket.separators and not (name == "wp" and bracket.items[1:] == [build.TAU]):
        raise InvalidInputError("only a theta function takes (z | tau)")
    builder = _builder(name)
    if builder is None:
        raise InvalidInputError(f"{quoted(name)} is no known function; for a product write * before the bracket")
    return builder(bracket.items[:1] if name == "wp" and bracket.items[1:] == [build.TAU] else bracket.items)


def _alone(parser: Parser, name: str, start: int) -> Expr:
    """The value of a name without brackets."""
    if name in parser.indices:
        return parser.indices[name]
    if name in parser.names:
        value = parser.names[name]
        parser.grow(value.size)
        return value.tree
    if name in ELLIPTIC and parser.peek() in tuple("uvwxyz") and parser.peek(1) not in ("^", "_", "/", "("):  # sn u
        parser.at += 1
        return Call(name, (_alone(parser, parser.peek(-1), parser.at - 1),))
    if (node := bare(name)) is not None:
        return node
    if _builder(name):
        raise parser.error(f"{name} needs its argument in brackets", start)
    raise _unknown(parser, name, start)


def _mathematica_derivative(parser: Parser) -> Expr:
    """`Derivative[0, k, 0][EllipticTheta][j, z, q]`, and the same for `EllipticThetaPrime`."""
    orders = parser.bracket().items if parser.peek() == "[" else ()
    name = parser.peek(1)
    in_z = len(orders) == 3 and orders[0] == orders[2] == build.ZERO and name.startswith("EllipticTheta")
    if in_z and parser.take("[", name, "]") and parser.peek() == "[" and len((bracket := parser.bracket()).items) == 3:
        return derivative(_call(name, bracket), whole(orders[1], "the order of a derivative"))
    raise InvalidInputError("the only Derivative known is Derivative[0, k, 0][EllipticTheta][j, z, q]")


def named(parser: Parser, in_exponent: bool) -> Expr:
    """A factor that starts with a name. In an exponent a bracket after a variable belongs to what is outside."""
    start, name = parser.at, parser.peek()
    parser.at += 1
    if name in ("sum", "prod") and name not in parser.names:
        from idealtheta.language.syntax.operators import big_operator

        return big_operator(parser, name)
    try:
        if name == "Derivative":
            return _mathematica_derivative(parser)
        is_index = name in parser.indices
        alone = is_index or (in_exponent and (len(name) == 1 or name in CONSTANTS or name in parser.names))
        if is_index or (alone and parser.peek() != "_"):
            return _alone(parser, name, start)
        name, order, exponent = _scripts(parser, name)
        defined = name in parser.names
        exponential = name in ("e", "E") and exponent is not None and not isinstance(exponent, Num)
        bracket = None if alone or exponential else _arguments(parser, name, order, exponent is not None)
        if bracket is None:
            node = _alone(parser, name, start)
        elif name == "p" and not defined:
            from idealtheta.language.syntax.operators import partitions

            node = partitions(bracket.items)
        else:
            node = _call(name, bracket)
        if order and bracket is None and defined:
            raise InvalidInputError("a defined name takes no derivative")
        if exponent == build.MINUS_ONE and bracket and name in _INVERTIBLE | ELEMENTARY:
            raise InvalidInputError(f"{name}^-1 may be the inverse function or the reciprocal; write 1/{name}(...)")
        node = derivative(node, order)
        return node if exponent is None else parser.raised(node, exponent)
    except ReadError:
        raise
    except InvalidInputError as error:
        raise parser.error(str(error), start) from None
