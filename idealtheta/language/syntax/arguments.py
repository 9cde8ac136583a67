"""Whether what follows a name is its argument or a factor. Where both make sense, neither is taken."""

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.names import FUNCTIONS, OF_Q, X, bare
from idealtheta.language.nodes import is_integer
from idealtheta.language.shapes import (
    is_constant,
    is_coordinate,
    is_count,
    is_factor,
    is_period,
    is_special,
    is_whole,
    letter_of,
)
from idealtheta.language.signatures import MODULAR, THETAS
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tree import Add, Expr, Num, Sym, symbols, walk

_MAY_STAND_ALONE = THETAS | MODULAR | {name for name in OF_Q if len(name) == 1} | {"p"}


def is_usual_argument(inside: Expr) -> bool:
    """Whether the content of a bracket is what functions of q or τ are taken at."""
    return bool(build.monomial(inside) or build.monomial(inside, X)) or is_period(inside)


def _as_multiplier(parser: Grammar, name: str, opening: int) -> bool:
    """Take an undefined letter for a factor. The end of the statement must find it to be a variable."""
    parser.multipliers.setdefault(name, opening)
    return True


def multiplies_function(parser: Grammar, name: str, inside: Expr, opening: int, apart: bool) -> bool:
    """Whether a bracket multiplies a name that may as well take it. `apart` says that a power or a space is between."""
    stem, is_sum = name.rstrip("'"), isinstance(inside, Add)
    if name == "tau":
        return not is_integer(inside)
    if stem not in _MAY_STAND_ALONE and name not in parser.names:
        return False
    if parser.mathematica and len(name) == 1 and (is_sum or (apart and parser.peek() == "^")):
        return True
    if isinstance(inside, Num | Sym):
        return False
    is_letter = name not in parser.names and isinstance(bare(stem), Sym)
    holds_variable = not is_count(inside) and any(map(letter_of, walk(inside)))
    if is_letter and is_sum and holds_variable and name != "p":  # a(1 + b)
        return _as_multiplier(parser, name, opening)
    if is_factor(inside):
        is_product = (apart or is_sum) and name != "theta1"
        return is_product and (not is_letter or _as_multiplier(parser, name, opening))
    holds_function = any(is_special(node) and not letter_of(node) for node in walk(inside))
    if apart and is_sum and (holds_function or (is_constant(inside) and "pi" not in symbols(inside))):
        raise InvalidInputError(f"the bracket may be a factor or the argument; write {name}*(...) or {name}(...)^k")
    return False


def _is_written_as_product(parser: Grammar, inside: Expr, opening: int) -> bool:
    """Whether the dialect has no such call: `x_{1}[...]`, or a round bracket in Mathematica that is not like `F(q)`."""
    if parser.texts[opening] != "(":
        return parser.texts[opening - 1] == "}"
    name, bracket = parser.tokens[opening - 1 : opening + 1]
    touches_name = name.text[0].isalpha() and name.end == bracket.start
    return parser.mathematica and not (touches_name and is_usual_argument(inside))


def multiplies_value(parser: Grammar, name: str, inside: Expr, opening: int) -> bool:
    """Whether a bracket multiplies a name that is no function here, but might be meant as one."""
    value = parser.names[name].tree if name in parser.names else bare(name)
    assert value is not None
    if is_constant(value):
        return name in parser.names or not is_whole(inside)  # ζ₃(2) is a value of some zeta function
    if _is_written_as_product(parser, inside, opening):
        return True
    if name in parser.names:
        return is_factor(inside)
    is_polynomial = isinstance(inside, Add) and "tau" not in symbols(inside)
    if not isinstance(value, Sym):  # k(1 − k), but not K(1 − k)
        return is_factor(inside) or (is_polynomial and name[0] in "keg")
    is_of_a_variable = is_polynomial and (is_coordinate(name) or is_count(value))  # z(z + 1)
    is_raised = parser.peek() == "^" and not is_usual_argument(inside)  # x(xy)^m
    return (is_factor(inside) or is_of_a_variable or is_raised) and _as_multiplier(parser, name, opening)


def refuse_hidden_function(parser: Grammar, name: str) -> None:
    """A variable or an index hides the function of its name; but in `a(q)` the function may be meant all the same."""
    if name not in FUNCTIONS or parser.peek() != "(" or parser.spaced():
        return
    bracket = parser.next_bracket()
    if parser.texts[bracket.end] not in ("^", "_") and (name in "DUT" or is_usual_argument(bracket.items[0])):
        raise InvalidInputError(f"{name} is a variable here, and hides the function; write {name}*(...), or rename it")
