"""Whether what follows a name is its argument or a factor, and where that of `sin 2nz` ends. An open case is refused."""

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.derived import RECIPROCALS
from idealtheta.language.names import FUNCTIONS, OF_Q, X, bare
from idealtheta.language.nodes import is_integer
from idealtheta.language.shapes import (
    FIXED,
    is_constant,
    is_coordinate,
    is_count,
    is_factor,
    is_period,
    is_special,
    is_whole,
    letter_of,
)
from idealtheta.language.signatures import ELLIPTIC, LINEAR_FORM, MODULAR, SIGNATURES, THETAS
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tree import Add, Expr, Index, Num, Sym, symbols, walk

OF_AN_ANGLE = {row.name for row in SIGNATURES.values() if row.arguments == (LINEAR_FORM,)} - THETAS
OF_AN_ANGLE |= {*ELLIPTIC, *RECIPROCALS, "sinh", "cosh", "tanh"}
CIRCULAR = frozenset({"sin", "cos", "tan", "cot", "csc", "cosec", "sec"})
_MAY_STAND_ALONE = THETAS | MODULAR | {name for name in OF_Q if len(name) == 1} | {"p"}


def _is_usual_argument(inside: Expr) -> bool:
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
    return parser.mathematica and not (touches_name and _is_usual_argument(inside))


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
    is_raised = parser.peek() == "^" and not _is_usual_argument(inside)  # x(xy)^m
    return (is_factor(inside) or is_of_a_variable or is_raised) and _as_multiplier(parser, name, opening)


def refuse_hidden_function(parser: Grammar, name: str) -> None:
    """A variable or an index hides the function of its name; but in `a(q)` the function may be meant all the same."""
    if name not in FUNCTIONS or parser.peek() != "(" or parser.spaced():
        return
    bracket = parser.next_bracket()
    if parser.texts[bracket.end] not in ("^", "_") and (name in "DUT" or _is_usual_argument(bracket.items[0])):
        raise InvalidInputError(f"{name} is a variable here, and hides the function; write {name}*(...), or rename it")


def _is_variable(parser: Grammar) -> bool:
    """Whether the next token is a complex variable, and not the f of f₁ or f(−q), nor the e of an exponential."""
    text, following = parser.peek(), parser.peek(1)
    if not text.isalpha() or text == "e" or (text in FUNCTIONS and following == "("):
        return is_coordinate(text) and text[0] != "u" and not parser.is_given(text)
    if following == "_":
        return is_coordinate(text) and text != "u"
    value = parser.scope.get(text) or bare(text)
    return isinstance(value, Sym) and bool(letter_of(value)) and not is_count(value)


def _is_multiple(parser: Grammar) -> bool:
    """Whether the next token is what an angle may be multiplied by: an index, π, τ or i."""
    return isinstance(parser.scope.get(parser.peek()), Index | Num) or parser.peek() in ("pi", "tau", "i", "m", "n")


def is_multiple_of_angle(parser: Grammar) -> bool:
    """Whether the next bracket is the (2n + 1) of `sin (2n + 1)z`: the sine of an integer would make no sense."""
    start, (items, separators, end) = parser.at, parser.next_bracket()
    parser.at = end
    is_fraction = parser.peek() == "\\frac" and parser.peek(2) not in ("d", "partial")
    goes_on = is_fraction or _is_variable(parser) or _is_multiple(parser)
    parser.at = start
    return goes_on and not separators and (is_count(items[0]) or isinstance(items[0], Num))


def _is_complete(parts: list[Expr]) -> bool:
    """Whether these factors make an angle: they hold a variable, or are one fraction of π."""
    has_variable = any(not is_count(Sym(letter)) for letter in symbols(*parts) - FIXED)
    return has_variable or (len(parts) == 1 and parts[0] != build.PI and "pi" in symbols(*parts))


def angle(parser: Grammar, name: str) -> Expr | None:
    """The factors after the name, as far as they can only belong to its argument."""
    start, takes_multiples = parser.at, name not in ELLIPTIC
    unclear = f"it is not clear where the argument of {name} ends; put it in brackets"
    parts: list[Expr] = []
    while True:
        text, is_complete = parser.peek(), _is_complete(parts)
        is_group = text in ("(", "\\frac") and parser.starts_factor()
        is_multiple = (takes_multiples and _is_multiple(parser)) or (text.isdigit() and not parts)
        if not (_is_variable(parser) or is_multiple or (is_group and not is_complete)):
            break
        if (is_complete and _is_variable(parser)) or parser.texts[parser.past(parser.at)] == "^":
            raise parser.error(unclear, start)
        parts.append(parser.factor(in_exponent=True))
    if parts and parser.peek() == "(" and parser.starts_factor() and parser.texts[parser.past(parser.at)] != "_":
        raise parser.error(unclear, start)
    if parts and parser.peek() == "/":
        raise parser.error(f"{name} x/y has two readings; write {name}(x/y) or {name}(x)/y", start)
    return build.product(*parts) if parts else None
