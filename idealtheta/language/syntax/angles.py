"""The argument of a circular or an elliptic function that has no brackets of its own: `sin 2nz`, `sn u`."""

from idealtheta.language import build
from idealtheta.language.derived import RECIPROCALS
from idealtheta.language.names import FUNCTIONS, bare
from idealtheta.language.shapes import FIXED, is_coordinate, is_count, letter_of
from idealtheta.language.signatures import AMPLITUDE, ELLIPTIC, LINEAR_FORM, SIGNATURES, THETAS
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tree import Expr, Index, Num, Sym, symbols

OF_AN_ANGLE = {row.name for row in SIGNATURES.values() if row.arguments in ((LINEAR_FORM,), (AMPLITUDE,))} - THETAS
OF_AN_ANGLE |= {*RECIPROCALS, "sinh", "cosh", "tanh"}
CIRCULAR = frozenset({"sin", "cos", "tan", "cot", "csc", "cosec", "sec"})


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
        is_factor = (takes_multiples and _is_multiple(parser)) or (text.isdigit() and not parts)
        if not (_is_variable(parser) or is_factor or (is_group and not is_complete)):
            break
        if (is_complete and _is_variable(parser)) or parser.texts[parser.past(parser.at)] == "^":
            raise parser.error(unclear, start)
        parts.append(parser.factor(in_exponent=True))
    if parts and parser.peek() == "(" and parser.starts_factor() and parser.texts[parser.past(parser.at)] != "_":
        raise parser.error(unclear, start)
    if parts and parser.peek() == "/":
        raise parser.error(f"{name} x/y has two readings; write {name}(x/y) or {name}(x)/y", start)
    return build.product(*parts) if parts else None
