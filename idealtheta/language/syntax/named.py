"""A factor that starts with a name: a letter, a constant, an operator or a call."""

import re

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.derived import RECIPROCALS
from idealtheta.language.names import FUNCTIONS, SYMBOLS, bare, counted, derivative, indexed, stem_of, whole
from idealtheta.language.nodes import is_call, is_integer
from idealtheta.language.primes import prime_doubt, primed
from idealtheta.language.shapes import ELEMENTARY, is_count, is_whole
from idealtheta.language.signatures import CONSTANTS, MODULAR, SIGNATURES
from idealtheta.language.source import ReadError
from idealtheta.language.syntax.arguments import (
    CIRCULAR,
    OF_AN_ANGLE,
    angle,
    is_multiple_of_angle,
    refuse_hidden_function,
)
from idealtheta.language.syntax.calls import arguments_after, builder_of, called, defined_call, mathematica_derivative
from idealtheta.language.syntax.customary import customary, negative_subscript, primed_form
from idealtheta.language.syntax.derivatives import leibniz_quotient, operand, prefix_operator
from idealtheta.language.syntax.grammar import Grammar, SubscriptError
from idealtheta.language.syntax.scripts import Scripted, scripts
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Call, Expr, Num, Sym, free_indices

_INVERTIBLE = {*OF_AN_ANGLE, *ELEMENTARY, "j", "lambda", "log"}
_MAY_BE_OPERATOR = re.compile(r"[UTVW]\d*|d|delta")


def _unknown(parser: Grammar, name: str, start: int) -> ReadError:
    from idealtheta.language.dialects.systems import advice

    return parser.error(advice(name), start)


def _has_point(parser: Grammar) -> bool:
    """Whether any ℘ of the formula has an argument. If none has, as in ℘″ = 6℘² − g₂/2, they are all at one point."""
    return bool(re.search(r"wp(?: '| \^ \d+| \^ \{ \d+ \})* (?!g|e)[(\[\w]", " ".join(parser.texts)))


def alone(parser: Grammar, name: str, start: int) -> Expr:
    """The value of a name without brackets."""
    if name in parser.scope:
        return parser.scope[name]
    if name in parser.names:
        value = parser.names[name]
        if value.parameters:
            raise parser.error(f"{name} needs its argument in brackets", start)
        parser.grow(value.size)
        parser.doubts += value.doubts
        return value.tree
    if name == "E" and parser.mathematica and parser.peek() != "^" and parser.at == start + 1:
        return Call("exp", (build.ONE,))
    if (node := bare(name)) is not None:
        if parser.peek() not in OPENING:
            parser.values.add(name)
        if _MAY_BE_OPERATOR.fullmatch(name) and parser.starts_factor() and not parser.mathematica:
            parser.multipliers.setdefault(name, start + 1)
        return node
    if name in ("log", "ln"):
        return Call("log", (operand(parser, name),))
    if name in OF_AN_ANGLE and (argument := angle(parser, name)):
        return FUNCTIONS[name]((argument,))
    if name == "wp" and parser.texts.count("wp") > 1 and "z" not in parser.texts and not _has_point(parser):
        return Call("wp", (Sym("z"),))
    if name != "theta" and builder_of(parser, name):
        raise parser.error(f"{name} needs its argument in brackets", start)
    raise _unknown(parser, name, start)


def _by_index(parser: Grammar, head: Scripted, index: Expr) -> Expr:
    """A name whose subscript is no number: f_k, ζ_n or σ_k(n). Any other, such as θ_j, is picked from a list."""
    if isinstance(index, Num):
        return negative_subscript(parser, head, -whole(build.negative(index), "a subscript"))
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
    bracket = parser.next_bracket()
    return not (bracket.separators or is_integer(bracket.items[0]))


def _renamed(parser: Grammar, head: Scripted) -> Scripted:
    """k′ as kp, and the ζ and σ of Weierstrass as wzeta and wsigma."""
    if parser.is_given(head.name):
        return head
    if head.order == 1 and head.name + "p" in CONSTANTS:
        return head._replace(name=head.name + "p", order=0)
    is_weierstrass = head.name in ("zeta", "sigma") and _is_weierstrass(parser)
    return head._replace(name="w" + head.name) if is_weierstrass else head


def _may_take_bracket(parser: Grammar, head: Scripted, start: int, in_exponent: bool) -> bool:
    """Whether the bracket after a name can be its argument at all."""
    name = head.name
    if name in ("e", "E") and head.exponent is not None and not isinstance(head.exponent, Num):
        return False
    if in_exponent and len(stem_of(name)) == 1 and name not in ("p", "E2", "E4", "E6"):
        return False
    if name in SYMBOLS and name not in parser.names:  # only τ(n) is a call, and πiτ(n + 1) is a product
        return name == "tau" and not in_exponent and (start == 0 or parser.texts[start - 1] not in ("i", "I", "pi"))
    return not (name in CIRCULAR and parser.peek() == "(" and is_multiple_of_angle(parser))


def _value(parser: Grammar, head: Scripted, start: int, in_exponent: bool) -> Expr:
    """A name with its subscript, its primes and its arguments."""
    name = head.name
    if head.order == 1 and name + "'" in parser.names:
        return alone(parser, name + "'", start)
    if parser.is_letter(name) and head.subscript is None:
        refuse_hidden_function(parser, name)
        return derivative(alone(parser, name, start), head.order)
    if name in parser.names and parser.names[name].parameters:
        return defined_call(parser, head)
    if head.subscript is not None:
        return derivative(_by_index(parser, head, head.subscript), head.order)
    if not parser.is_given(name) and (usual := customary(parser, head)):
        return usual
    head = _renamed(parser, head)
    name, bracket, builder = head.name, None, None
    if parser.peek() in OPENING and parser.starts_factor() and _may_take_bracket(parser, head, start, in_exponent):
        builder = builder_of(parser, name)
        if not (builder or name in parser.names or bare(name)) or (name == "theta" and parser.tokens[start].whole):
            raise _unknown(parser, name, start)
        bracket = arguments_after(parser, head, builder is not None)
    if bracket is None:
        if head.order and name in parser.names:
            raise InvalidInputError("a defined name takes no prime; write diff(F, z), diff(F, tau) or diff(F, q)")
        node = alone(parser, name, start)
    else:
        node = called(parser, name, builder, bracket)
    if head.exponent == build.MINUS_ONE and name in _INVERTIBLE and (bracket or name in OF_AN_ANGLE):
        raise InvalidInputError(f"{name}^-1 may be the inverse function or the reciprocal; write 1/{name}(...)")
    if head.order and is_call(node, "E2", "E4", "E6"):
        return primed_form(parser, head, node, node.args[0] if bracket else None)
    if head.order and is_call(node, *MODULAR) and "pi" not in parser.texts:
        parser.doubts.append(prime_doubt(name))
    has_one_argument = bracket is not None and len(bracket.items) == 1 and name in SIGNATURES
    return primed(node, head.order, has_one_argument) if head.order or name == "theta1" else node


def _named(parser: Grammar, in_exponent: bool) -> Expr:
    start, name = parser.at, parser.peek()
    if name in ("d", "partial") and not in_exponent and (slope := leibniz_quotient(parser)):
        return slope
    parser.at += 1
    if name in ("sum", "prod", "sumdiv") and name not in parser.names:
        from idealtheta.language.syntax.sums.operators import big_operator

        return big_operator(parser, name)
    if name == "Derivative" and parser.peek() == "[":
        return mathematica_derivative(parser)
    is_letter = in_exponent and (len(name) == 1 or name in SYMBOLS or parser.is_letter(name))
    if is_letter and parser.peek() not in ("_", "'"):
        return alone(parser, name, start)
    head = scripts(parser, name)
    is_operator = name[0] in "DUT" and not (in_exponent or head.order or parser.is_given(head.name))
    if is_operator and (image := prefix_operator(parser, head.name, head.subscript, head.exponent)):
        return image
    node = _value(parser, head, start, in_exponent)
    if head.exponent is None:
        return node
    if name in RECIPROCALS and not parser.is_given(name) and is_whole(head.exponent):
        return build.power(build.denominator(node) or node, build.negative(head.exponent))
    return parser.raised(node, head.exponent)


def named(parser: Grammar, in_exponent: bool) -> Expr:
    """A factor that starts with a name. In an exponent a bracket after a variable belongs to what is outside."""
    start = parser.at
    try:
        return _named(parser, in_exponent)
    except (ReadError, SubscriptError):
        raise
    except InvalidInputError as error:
        raise parser.error(str(error), start) from None
