"""What an expression looks like: a nome, a period, an integer, a factor. The reader and the printers decide by this."""

import re
from typing import NamedTuple

from idealtheta.language import build
from idealtheta.language.signatures import CONSTANTS, SIGNATURES
from idealtheta.language.tree import Add, Call, Expr, Index, Mul, Num, Pow, Sym, children, named_nodes, symbols, walk

FIXED = frozenset({"I", "pi", "tau", "q"})
"""The symbols that are no free variables."""
ELEMENTARY = frozenset({"exp", "sqrt"})
POINTS = frozenset("zwuv")
"""The letters that are a point z, and never a nome or τ, as the lone argument of a theta function."""
_LARGE = 10**9
_COUNTING = re.compile(r"[kmn]\d*")
_COORDINATE = re.compile(r"[tu-z]\d*")


def terms_of(node: Expr) -> tuple[Expr, ...]:
    """The terms of a sum, or else the node."""
    return node.terms if isinstance(node, Add) else (node,)


def factors_of(node: Expr) -> tuple[Expr, ...]:
    """The factors of a product, or else the node."""
    return node.factors if isinstance(node, Mul) else (node,)


class TableTerm(NamedTuple):
    """A term of a table of identities: a whole number times positive powers of q and of the f_k."""

    coefficient: int
    powers: list[tuple[int, int]]
    """Each k with its exponent, as they are written; k = 0 stands for q."""


def table_term(factors: tuple[Expr, ...]) -> TableTerm | None:
    """A product as such a term, if it is one. Long tables are printed and translated by way of this."""
    coefficient, powers = 1, []
    if type(first := factors[0]) is Num and type(first.value) is int:
        coefficient, factors = first.value, factors[1:]
    for base in factors:
        e = 1
        if type(base) is Pow:
            exponent = base.exponent
            if type(exponent) is not Num or type(power := exponent.value) is not int or not 1 < power < _LARGE:
                return None
            base, e = base.base, power
        if type(base) is Call and base.name == "euler" and type(index := base.args[0]) is Num:
            if type(k := index.value) is not int or not 0 < k < _LARGE:
                return None
            powers.append((k, e))
        elif type(base) is Sym and base.name == "q":
            powers.append((0, e))
        else:
            return None
    return TableTerm(coefficient, powers) if coefficient and powers else None


def letter_of(node: Expr) -> str | None:
    """The name of a free variable, or of a bare letter such as the modulus k, which may turn out to be one."""
    if isinstance(node, Sym):
        return None if node.name in FIXED else node.name
    return node.name if isinstance(node, Call) and node.name in CONSTANTS else None


def is_coordinate(name: str) -> bool:
    """Whether a letter is one of those that are kept for complex variables: t to z."""
    return bool(_COORDINATE.fullmatch(name))


def is_special(node: Expr) -> bool:
    """Whether a node is a call of anything but exp, a root, or the O of a series."""
    return isinstance(node, Call) and node.name not in ELEMENTARY and node.name != "O"


def is_constant(node: Expr) -> bool:
    """Whether an expression is made of numbers, I, π, exp and roots."""
    return symbols(node) <= {"I", "pi"} and not any(is_special(part) or type(part) is Index for part in walk(node))


def is_factor(node: Expr) -> bool:
    """Whether a bracket after a name is a factor, as in `theta2^4 (theta3^4 + 1)`, since no argument looks like it."""
    stack, found = [node], isinstance(node, Add) and symbols(node) == {"q"}
    while stack:
        part = stack.pop()
        is_variable = letter_of(part) or type(part) is Index or part in (build.TAU, build.PI)
        if is_variable or (isinstance(part, Call) and part.name == "O"):
            return False
        if is_special(part):
            found = True
        else:
            stack.extend((part.base,) if isinstance(part, Pow) else children(part))
    return found


def is_period(node: Expr) -> bool:
    """Whether an argument is made of tau and rational numbers alone, like `(tau + 1)/2`."""
    return symbols(node) == {"tau"} and not any(isinstance(part, Call) for part in walk(node))


def is_nome(node: Expr) -> bool:
    """Whether the lone argument of a theta function is its nome: it is made of q and constants, or of exponentials."""
    names = symbols(node)
    if "q" in names:
        return names <= {"q", "I", "pi"} and not is_factor(node)
    factors = [factor for factor in factors_of(node) if factor != build.MINUS_ONE]
    return bool(factors) and all(map(_is_exponential, factors))


def _is_exponential(node: Expr) -> bool:
    if isinstance(node, Pow):
        return _is_exponential(node.base)
    if isinstance(node, Call) and node.name == "sqrt":
        return _is_exponential(node.args[0])
    return isinstance(node, Call) and node.name == "exp"


def is_count(node: Expr) -> bool:
    """Whether an expression is rational in indices and in the letters k, m, n, and holds one of them."""
    nodes = list(walk(node))
    leaves = [part for part in nodes if not isinstance(part, Num | Add | Mul | Pow)]
    return bool(leaves) and all(type(part) is Index or _COUNTING.fullmatch(letter_of(part) or "") for part in leaves)


def is_whole(node: Expr) -> bool:
    """Whether an expression is written as an integer."""
    return isinstance(node, Num) and isinstance(node.value, int)


def is_kronecker(top: Expr, bottom: Expr) -> bool:
    """Whether a fraction alone in round brackets can only be Kronecker's symbol, like (−4/n) or (n/5)."""
    if isinstance(top, Num):
        return is_whole(top) and top.value != 1 and type(bottom) is Index
    over_odd_number = isinstance(bottom, Num) and bottom.value > 1 and bottom.value % 2 == 1
    return over_odd_number and Index in (type(top), type(build.negative(top)))


def depends_on_tau(*roots: Expr, besides: Sym | None = None) -> bool:
    """Whether the expressions depend on q or τ, written or not, in any other way than through the symbol `besides`."""
    for node in named_nodes(*roots):
        if type(node) is Sym and node.name in ("q", "tau") and node != besides:
            return True
        if isinstance(node, Call) and (row := SIGNATURES.get(node.name)):
            without_period = row.jacobi and len(node.args) < 2
            if row.in_q or without_period or node.name == "D":
                return True
    return False


def operators_in(*roots: Expr) -> list[Expr]:
    """The calls, sums, products and other operators, but not the f_k."""
    return [
        node
        for node in named_nodes(*roots)
        if (node.name != "euler" if type(node) is Call else type(node) is not Sym and type(node) is not Index)
    ]
