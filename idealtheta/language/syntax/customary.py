"""Names that most writers use in one way, and some in another: Δ, E₈, E₄′, ϑ₀₀, d(n), μ(n), r₄(n), χ₄(n), p̄(n).

Each is read in the usual way, with a doubt. So a statement that holds one may be proved, and is never disproved.
"""

import re

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.derived import eisenstein_series, sums_of_squares
from idealtheta.language.letters import power_of_letter
from idealtheta.language.names import FUNCTIONS, counted, differentiated
from idealtheta.language.nodes import is_integer
from idealtheta.language.primes import prime_doubt
from idealtheta.language.shapes import is_factor, is_nome, is_period, letter_of
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.syntax.scripts import Scripted
from idealtheta.language.tree import Add, Call, Expr, Index, Num, symbols

_EISENSTEIN = re.compile(r"E([1-9]\d{0,2}[02468]|8)")
_WITHOUT_ARGUMENT = ("E8", "E10", "E12", "E14")
"""A higher one is a variable, unless it has its argument."""
_DISCRIMINANTS = {"chi3": -3, "chi4": -4, "chi5": 5, "chi8": 8, "chi12": 12, "chi13": 13}
_OF_NUMBER_THEORY = {"mu": "moebius", "phi": "totient"}
_SQUARES = re.compile(r"r([1-9]\d?)")
_CHARACTERISTICS = {"theta00": "theta3", "theta01": "theta4", "theta10": "theta2", "theta11": "theta1"}
_OF_WEIERSTRASS = frozenset({"g", "g2", "g3", "e1", "e2", "e3", "wp"})
_OVERPARTITIONS = build.product(Call("euler", (Num(2),)), build.power(Call("euler", (Num(1),)), Num(-2)))


def _argument(parser: Grammar) -> Expr | None:
    """What a function of τ or q is taken at, unless no bracket follows, or one that is a factor."""
    if parser.peek() not in ("(", "[") or not parser.starts_factor():
        return None
    items, separators, end = parser.next_bracket()
    if separators or parser.texts[end] == "_" or is_factor(items[0]):
        return None
    if not symbols(items[0]) - {"pi"} or (isinstance(items[0], Add) and "q" in symbols(items[0])):
        raise InvalidInputError("the bracket may be a factor or the argument; write * before it, or (tau)")
    return parser.bracket().items[0]


def _is_in_q(argument: Expr) -> bool:
    return (is_nome(argument) and symbols(argument) != {"I", "pi"}) or power_of_letter(argument) == "x"


def _eisenstein(parser: Grammar, head: Scripted) -> Expr | None:
    name, argument = head.name, _argument(parser)
    if argument is None and name not in _WITHOUT_ARGUMENT:
        return None
    if argument is None:
        parser.doubts.append(f"{name} may be the Eisenstein series or f{name[1:]}; write {name}(tau) or f{name[1:]}")
    elif "tau" not in symbols(argument):
        parser.doubts.append(f"{name} may be another function than the Eisenstein series; write it with tau")
    series = eisenstein_series(int(name[1:]), argument or build.TAU, _is_in_q(argument or build.TAU))
    return primed_form(parser, head, series, argument)


def _discriminant(parser: Grammar, head: Scripted) -> Expr | None:
    if not _OF_WEIERSTRASS.isdisjoint(parser.texts):
        return None
    argument = _argument(parser)
    parser.doubts.append("Delta may be eta(tau)^24 or a multiple such as (2*pi)^12*eta(tau)^24; define it with let")
    eta = Call("etaq", (argument,)) if argument and _is_in_q(argument) else FUNCTIONS["eta"]((argument or build.TAU,))
    return primed_form(parser, head, build.power(eta, Num(24)), argument)


def _integer_argument(parser: Grammar) -> Expr | None:
    if parser.peek() not in ("(", "["):
        return None
    items, separators, _ = parser.next_bracket()
    return parser.bracket().items[0] if not separators and is_integer(items[0]) else None


def _is_counted(parser: Grammar) -> bool:
    """Whether an index or a quotient of two comes next in brackets. At that, φ is Euler's and not Ramanujan's."""
    inside = parser.texts[parser.at + 1 : parser.past(parser.at) - 1] if parser.peek() == "(" else []
    is_quotient = len(inside) == 3 and inside[1] == "/"
    return (len(inside) == 1 or is_quotient) and all(isinstance(parser.scope.get(x), Index) for x in inside[::2])


def _sequence(parser: Grammar, name: str) -> Expr | None:
    is_variable = any(text == "d" and parser.texts[at + 1] != "(" for at, text in enumerate(parser.texts))
    if name == "d" and (parser.peek() != "(" or (is_variable and isinstance(parser.next_bracket().items[0], Add))):
        return None
    if name == "phi" and not _is_counted(parser):
        return None
    if (n := _integer_argument(parser)) is None:
        return None
    node: Expr
    if name in _OF_NUMBER_THEORY:
        meaning, node = _OF_NUMBER_THEORY[name], Call(_OF_NUMBER_THEORY[name], (n,))
    elif squares := _SQUARES.fullmatch(name):
        meaning, node = f"sums of {squares[1]} squares", sums_of_squares(Num(int(squares[1])), n)
    elif name == "d":
        meaning, node = "the number of divisors", Call("sigma", (build.ZERO, n))
    elif name == "pbar":
        meaning, node = "the number of overpartitions", Call("coeff", (_OVERPARTITIONS, n))
    else:
        meaning, node = f"kronecker({_DISCRIMINANTS[name]}, n)", Call("kronecker", (Num(_DISCRIMINANTS[name]), n))
    parser.doubts.append(f"{name}(n) is not defined, and this fails for {meaning}; write let {name}(n) = ...")
    return node


def _theta_with_characteristics(parser: Grammar, head: Scripted) -> Expr:
    """Mumford's ϑ₀₀(z; τ) is θ₃(πz | τ), and his ϑ₁₁ is −θ₁."""
    name = _CHARACTERISTICS[head.name]
    has_bracket = parser.peek() == "(" and parser.starts_factor()
    items: list[Expr] = list(parser.bracket().items) if has_bracket else [build.ZERO]
    if head.order:
        raise InvalidInputError(f"a prime on {head.name} has no one meaning; write {name}'")
    is_constant = len(items) == 1 and (is_nome(items[0]) or is_period(items[0]))
    if name == "theta1" or not (is_constant or items[0] == build.ZERO):
        parser.doubts.append(f"{head.name}(z) may be {name}(pi*z) or {name}(z), with either sign; write {name}")
        items[0] = build.product(build.PI, items[0])
    return build.product(Num(-1 if name == "theta1" else 1), FUNCTIONS[name](items))


def customary(parser: Grammar, head: Scripted) -> Expr | None:
    """The value of such a name, which has just been read, with the argument that comes next."""
    name = head.name
    if name == "Delta":
        return _discriminant(parser, head)
    if name in _CHARACTERISTICS:
        return _theta_with_characteristics(parser, head)
    is_sequence = name in ("d", "pbar", *_OF_NUMBER_THEORY, *_DISCRIMINANTS) or _SQUARES.fullmatch(name)
    if is_sequence and not head.order:
        return _sequence(parser, name)
    return _eisenstein(parser, head) if name[0] == "E" and _EISENSTEIN.fullmatch(name) else None


def negative_subscript(parser: Grammar, head: Scripted, subscript: int) -> Expr:
    """χ₋₄(n), the character of a discriminant, and σ₋₁(n), which is σ₁(n)/n."""
    if parser.peek() not in ("(", "[") or (head.name == "chi" and subscript % 4 > 1):
        raise InvalidInputError("a negative subscript is that of sigma_k(n), or the discriminant D in chi_D(n)")
    (n,) = counted(head.name, parser.bracket().items, 1)
    if head.name == "chi":
        return Call("kronecker", (Num(subscript), n))
    return build.product(Call("sigma", (Num(-subscript), n)), build.power(n, Num(subscript)))


def primed_form(parser: Grammar, head: Scripted, form: Expr, argument: Expr | None) -> Expr:
    """E₄′ is dE₄/dτ in a formula that has π. In any other it is DE₄, which differs from that by the factor 2πi."""
    if not head.order:
        return form
    is_of_tau = argument == build.TAU or letter_of(argument) in ("z", "t") if argument else "q" not in parser.texts
    if not is_of_tau:
        raise InvalidInputError(prime_doubt(head.name))
    parser.doubts.append(prime_doubt(head.name))
    if "pi" in parser.texts:
        return differentiated(form, argument or build.TAU, head.order)
    require("derivative", head.order, "the order of a derivative")
    for _ in range(head.order):
        form = Call("D", (form,))
    return form
