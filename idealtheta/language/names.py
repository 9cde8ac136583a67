"""The names of the language, and the tree that each stands for. Other systems' names are in `systems`."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.build import IMAGINARY, PI, TAU, ZERO, Q
from idealtheta.language.signatures import MODULAR, THETAS
from idealtheta.language.tree import Add, Call, Expr, Num, Sym, children, walk

Builder: TypeAlias = Callable[[Sequence[Expr]], Expr]

INFINITY = Sym("oo")
X = Sym("x")
OF_Q = frozenset({"phi", "psi", "chi", "G", "H", "R", "a", "b", "c"})
ELLIPTIC = frozenset({"wp", "sn", "cn", "dn"})
ELEMENTARY = frozenset({"exp", "sqrt"})
GREEK_VARIABLES = frozenset({"alpha", "beta", "gamma", "delta"})
CONSTANTS = {"I": IMAGINARY, "i": IMAGINARY, "pi": PI, "tau": TAU, "q": Q, "oo": INFINITY}
SYNONYMS = {
    **dict.fromkeys(("Theta", "vartheta"), "theta"),
    **{f"{stem}{j}": f"theta{j}" for stem in ("Theta", "vartheta", "JacobiTheta") for j in "1234"},
    **dict.fromkeys(("infinity", "Infinity", "inf", "Inf", "infty"), "oo"),
    **dict.fromkeys(("Sum", "add", "suminf"), "sum"),
    **dict.fromkeys(("Product", "product", "Prod", "mul", "prodinf"), "prod"),
    "Pi": "pi",
    "PI": "pi",
    "Tau": "tau",
    "Eta": "eta",
    "varphi": "phi",
    "Exp": "exp",
    "Sqrt": "sqrt",
    "modulo": "mod",
    "lamda": "lambda",
}
KEYWORDS = frozenset({"sum", "prod", "mod", "where", "in", "theta"})
_INDEXED = re.compile(r"(eta|[A-Za-z])(\d*)")


def is_name(word: str) -> bool:
    """Whether the language itself gives the word a meaning."""
    return bool(_INDEXED.fullmatch(word)) or word in _WORDS


def symbols(node: Expr) -> set[str]:
    """The names of the constants and variables in an expression."""
    return {part.name for part in walk(node) if isinstance(part, Sym)}


def is_factor(node: Expr) -> bool:
    """Whether a bracket after a name is a factor, as in `theta2^4 (theta3^4 + 1)`, since no argument looks like it."""
    stack, found = [node], isinstance(node, Add) and symbols(node) == {"q"}
    while stack:
        part = stack.pop()
        if isinstance(part, Call) and part.name == "O":
            return False
        if isinstance(part, Call) and part.name not in ELEMENTARY:
            found = True
        elif isinstance(part, Sym) and part.name not in ("q", "I"):
            return False
        else:
            stack.extend(children(part))
    return found


def counted(name: str, args: Sequence[Expr], *counts: int) -> tuple[Expr, ...]:
    """The arguments, if there are as many as the function takes."""
    if len(args) not in counts:
        wanted = " or ".join(map(str, counts))
        raise InvalidInputError(f"{name} takes {wanted} argument{'s' * (counts != (1,))}, not {len(args)}")
    return tuple(args)


def whole(node: Expr, what: str, least: int = 0) -> int:
    """The value of an argument that must be an integer."""
    if not (isinstance(node, Num) and isinstance(node.value, int) and node.value >= least):
        raise InvalidInputError(f"{what} must be an integer, at least {least}")
    return node.value


def derivative(node: Expr, order: int) -> Expr:
    """The derivative in z of a theta function or of ℘."""
    if not order:
        return node
    if not (isinstance(node, Call) and (node.name in THETAS or node.name in ("jtheta", "wp"))):
        raise InvalidInputError("only the theta functions and wp take a derivative")
    require("derivative", node.order + order, "the order of a derivative")
    return Call(node.name, node.args, node.order + order)


def jtheta(args: Sequence[Expr]) -> Expr:
    """mpmath's `jtheta(n, z, q)` and `jtheta(n, z, q, k)`."""
    index, z, nome, *order = counted("jtheta", args, 3, 4)
    if index not in (Num(1), Num(2), Num(3), Num(4)):
        raise InvalidInputError("the index of a theta function is 1, 2, 3 or 4")
    return derivative(Call("jtheta", (index, z, nome)), whole(order[0], "the order of a derivative") if order else 0)


def _theta(name: str, args: Sequence[Expr]) -> Expr:
    z, *rest = counted(name, args, 1, 2)
    index = Num(int(name[-1]))
    truncated = bool(rest) and isinstance(rest[0], Num) and rest[0].value > 1  # Garvan's theta3(q, 100)
    is_nome = "q" in symbols(z) and symbols(z) <= {"q", "I", "pi"}
    if is_nome and (truncated or not rest):
        return jtheta((index, ZERO, z))
    if truncated:
        raise InvalidInputError(f"a nome is less than 1, and Garvan's {name}(q, T) has a power of q before the order T")
    if not rest:
        return _unary(name, args)
    if is_period(rest[0]):
        return Call(name, (z, rest[0]))
    return jtheta((index, z, rest[0]))


def is_period(node: Expr) -> bool:
    """Whether an argument is made of tau and rational numbers alone, like `(tau + 1)/2`."""
    return symbols(node) == {"tau"} and not any(isinstance(part, Call) for part in walk(node))


def _unary(name: str, args: Sequence[Expr]) -> Expr:
    (argument,) = counted(name, args, 1)
    if (name in MODULAR or name in THETAS or name in OF_Q or name == "f") and is_factor(argument):
        raise InvalidInputError(f"this is no argument for {name}; write * before the bracket for a product")
    return Call(name, (argument,))


def _eta(args: Sequence[Expr]) -> Expr:
    if len(args) == 2 and args[1] == build.ONE and is_period(args[0]):  # PARI/GP's flag for the factor q^(1/24)
        return Call("eta", (args[0],))
    (x,) = counted("eta", args, 1)
    if isinstance(x, Add) and len(x.terms) == 2 and isinstance(x.terms[1], Call) and x.terms[1].name == "O":
        return pochhammer(x.terms[0], x.terms[0])  # only PARI/GP writes eta(q + O(q^n))
    if build.monomial(x, X):
        raise InvalidInputError(
            "eta(x^k) has two readings: with the factor q^(k/24), as in papers and the OEIS, or without it, as in "
            "PARI/GP; write eta(q^k) for the first, and f1, f2, ... or eta(x^k + O(x^100)) for the second"
        )
    return Call("etaq", (x,)) if "q" in symbols(x) and not is_factor(x) else _unary("eta", args)


def _j(args: Sequence[Expr]) -> Expr:
    return triple_product(*args) if len(args) == 2 else _unary("j", args)


def triple_product(x: Expr, base: Expr) -> Expr:
    """(x, base/x, base; base)_∞, which by Jacobi's triple product is Ramanujan's f(−x, −base/x)."""
    first, step = build.monomial(x), build.monomial(base)
    if first and step:
        other = build.product(Num(first[0] * step[0]), build.q_power(step[1] - first[1]))
    else:
        other = build.product(base, build.reciprocal(x))
    return Call("f", (build.negative(x), build.negative(other)))


def pochhammer(a: Expr, base: Expr) -> Expr:
    """(a; base)_∞."""
    return Call("qpoch", (a, base))


def _sift(args: Sequence[Expr]) -> Expr:
    if len(args) == 5 and args[1] == Q:  # Garvan's sift(F, q, m, t, T)
        args = (args[0], args[2], args[3])
    return Call("sift", counted("sift", args, 3))


FUNCTIONS: dict[str, Builder] = {
    **{name: partial(_unary, name) for name in MODULAR | OF_Q | ELLIPTIC | ELEMENTARY | {"O"}},
    **{name: partial(_theta, name) for name in THETAS},
    "jtheta": jtheta,
    "eta": _eta,
    "j": _j,
    "f": lambda args: _unary("f", args) if len(args) == 1 else Call("f", counted("f", args, 1, 2)),
    "qpoch": lambda args: pochhammer(*counted("qpoch", args, 2)),
    "sift": _sift,
}
_WORDS = frozenset({*FUNCTIONS, *CONSTANTS, *SYNONYMS, *KEYWORDS, *GREEK_VARIABLES})


def bare(name: str) -> Expr | None:
    """What a name means without arguments, or None if it needs some."""
    if name in CONSTANTS:
        return CONSTANTS[name]
    if name in THETAS:
        return Call(name, (ZERO,))
    if name in MODULAR:
        return Call(name, (TAU,))
    if not (match := _INDEXED.fullmatch(name)):
        return Sym(name) if name in GREEK_VARIABLES else None
    stem, digits = match.groups()
    if digits and stem in ("f", "u", "eta"):
        index = Num(whole(Num(build.integer(digits)), f"the k in {stem}_k", 1))
        return Call("eta", (build.product(index, TAU),)) if stem == "eta" else Call("euler", (index,))
    if stem == "E" and digits in ("8", "10", "12", "14"):
        raise InvalidInputError(f"the Eisenstein series are E2, E4 and E6; define {name} from them with let")
    return Sym(name)
