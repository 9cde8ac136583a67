"""Whether what follows a name is its argument or a factor. Where both make sense, neither is taken."""

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.names import FUNCTIONS, OF_Q, X, bare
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
from idealtheta.language.signatures import AMPLITUDE, MODULAR, SIGNATURES, THETAS
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tree import Add, Expr, Index, Num, Sym, symbols, walk

_MAY_STAND_ALONE = THETAS | MODULAR | {name for name in OF_Q if len(name) == 1} | {"p"}


def is_usual_argument(inside: Expr) -> bool:
    """Whether the content of a bracket is what functions of q or τ are taken at."""
    return bool(build.monomial(inside) or build.monomial(inside, X)) or is_period(inside)


def multiplies_function(parser: Grammar, name: str, inside: Expr, opening: int, apart: bool) -> bool:
    """Whether a bracket multiplies a name that may as well take it. `apart` says that a power or a space is between."""
    if name == "tau":
        return not (is_count(inside) or is_whole(inside))
    if name.rstrip("'") not in _MAY_STAND_ALONE and name not in parser.names:
        return False
    if parser.mathematica and len(name) == 1 and (isinstance(inside, Add) or (apart and parser.peek() == "^")):
        return True
    if is_factor(inside):
        is_product = (apart or isinstance(inside, Add)) and name != "theta1"
        if is_product and name not in parser.names and isinstance(bare(name.rstrip("'")), Sym):
            parser.multipliers.setdefault(name, opening)
        return is_product
    if apart and isinstance(inside, Add):
        has_function = any(is_special(node) and not letter_of(node) for node in walk(inside))
        if has_function or (symbols(inside) <= {"I"} and is_constant(inside)):
            raise InvalidInputError(f"the bracket may be a factor or the argument; write {name}*(...) or {name}(...)^k")
    return False


def multiplies_value(parser: Grammar, name: str, inside: Expr, opening: int) -> bool:
    """Whether a bracket multiplies a name that is no function here, but might be meant as one."""
    is_round = parser.texts[opening] == "("
    is_product = parser.mathematica if is_round else parser.texts[opening - 1] == "}"
    value = parser.names[name].tree if name in parser.names else bare(name)
    assert value is not None
    if is_constant(value):
        return name in parser.names or not is_whole(inside)  # ζ₃(2) is a value of some zeta function
    if is_product and not (
        is_round and is_usual_argument(inside) and parser.texts[opening - 1] == name and _touch(parser, opening)
    ):
        return True
    is_polynomial = isinstance(inside, Add) and "tau" not in symbols(inside)
    if name in parser.names:
        return is_factor(inside)
    if not isinstance(value, Sym):
        return is_factor(inside) or (is_polynomial and name[0] in "keg")
    has_power = parser.peek() == "^"
    if (
        is_factor(inside)
        or (is_polynomial and (is_coordinate(name) or is_count(value)))
        or (has_power and not is_usual_argument(inside))
    ):
        parser.multipliers.setdefault(name, opening)
        return True
    return False


def refuse_hidden_function(parser: Grammar, name: str) -> None:
    """A variable or an index hides the function of its name; but in `a(q)` the function may be meant all the same."""
    if name in FUNCTIONS and parser.peek() == "(" and not parser.spaced():
        start, bracket = parser.at, parser.bracket()
        parser.brackets[start], parser.at = bracket, start
        if parser.texts[bracket.end] not in ("^", "_") and (name in "DUT" or is_usual_argument(bracket.items[0])):
            raise InvalidInputError(
                f"{name} is a variable here, and hides the function {name}; write {name}*(...), or rename it"
            )


def _touch(parser: Grammar, at: int) -> bool:
    return parser.tokens[at - 1].end == parser.tokens[at].start


def angle(parser: Grammar, name: str) -> Expr | None:
    """The argument of `sin 2nz`, `\\cos\\frac{\\pi}{5}` or `sn u`, which has no brackets."""
    start, variables = parser.at, 0
    parts: list[Expr] = []
    is_amplitude = SIGNATURES[name].arguments == (AMPLITUDE,)
    while True:
        text = parser.peek()
        value = parser.scope.get(text) or (bare(text) if text[:1].isalpha() and len(text) < 6 else None)
        is_variable = isinstance(value, Sym) and bool(letter_of(value)) and not is_count(value) and text != "e"
        is_multiple = (
            isinstance(value, Index | Num) or text in ("pi", "tau", "i") or (value is not None and text in "mn")
        )
        is_number = (text == "\\frac" or text.isdigit()) and not parts
        if not (is_variable or is_number or (is_multiple and not is_amplitude)):
            break
        variables += is_variable
        if (
            variables > 1
            or parser.peek(1) == "^"
            or (is_variable and parser.peek(1) == "(" and _touch(parser, parser.at + 1))
        ):
            raise parser.error(f"it is not clear where the argument of {name} ends; put it in brackets", start)
        parts.append(parser.factor(in_exponent=True))
    if parts and parser.peek() == "/":
        raise parser.error(f"{name} x/y has two readings; write {name}(x/y) or {name}(x)/y", start)
    return build.product(*parts) if parts else None
