"""The names of the language, and the tree that each stands for. Other systems' names are in `dialects.systems`."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.build import IMAGINARY, PI, TAU, ZERO, Q
from idealtheta.language.derived import RECIPROCALS
from idealtheta.language.nodes import is_call, is_integer
from idealtheta.language.shapes import FIXED, is_count, is_factor, is_nome, is_period, is_whole, letter_of
from idealtheta.language.signatures import CONSTANTS, MODULAR, NOME, PERIOD, SIGNATURES, THETAS
from idealtheta.language.tree import Add, Call, Derivative, Expr, Index, Num, Substitution, Sym, symbols
from idealtheta.lazy import pattern

Builder: TypeAlias = Callable[[Sequence[Expr]], Expr]

INFINITY = Sym("oo")
MINUS_INFINITY = build.negative(INFINITY)
X = Sym("x")
OF_Q = frozenset(row.name for row in SIGNATURES.values() if row.arguments == (NOME,))
GREEK_VARIABLES = frozenset({"alpha", "beta", "gamma", "delta"})
GREEK = GREEK_VARIABLES | frozenset(
    "epsilon zeta iota kappa mu nu xi rho sigma upsilon omega Gamma Delta Lambda Xi Phi Psi Omega".split()  # noqa: SIM905
)
"""The Greek letters that no function of q or τ has for its name."""
SYMBOLS = {"I": IMAGINARY, "i": IMAGINARY, "pi": PI, "tau": TAU, "q": Q, "oo": INFINITY}
SYNONYMS = {
    **dict.fromkeys(("Theta", "vartheta"), "theta"),
    **{f"{stem}{j}": f"theta{j}" for stem in ("Theta", "vartheta", "JacobiTheta") for j in "1234"},
    **dict.fromkeys(("infinity", "Infinity", "inf", "Inf", "infty"), "oo"),
    **dict.fromkeys(("Sum", "add", "suminf", "summation", "NSum", "DivisorSum"), "sum"),
    **dict.fromkeys(("Product", "product", "Prod", "mul", "prodinf", "NProduct"), "prod"),
    "Pi": "pi",
    "PI": "pi",
    "Tau": "tau",
    "Eta": "eta",
    "varphi": "phi",
    "modulo": "mod",
    "lamda": "lambda",
    "forall": "for",
    "Exp": "exp",
    "Sqrt": "sqrt",
}
STOP_WORDS = frozenset(
    {"mod", "where", "for", "in", "and", "if", "when", "whenever", "provided", "with", "such", "satisfying"}
)
"""The words that end an expression."""
_INDEXED = pattern(r"(eta|[A-Za-z])(\d*)")
_INDEXED_GREEK = pattern(r"([A-Za-z]{2,})(\d+)")


def is_name(word: str) -> bool:
    """Whether the language itself gives the word a meaning."""
    return bool(_INDEXED.fullmatch(word)) or word in _WORDS or stem_of(word) in GREEK


def stem_of(name: str) -> str:
    """A name without its closing digits."""
    return name.rstrip("0123456789")


def can_be_variable(name: str) -> bool:
    """Whether `var` may declare a name, or a sum take it for its index: a letter, with any digits."""
    stem = stem_of(name)
    is_product = stem == "f" != name or name in ("E2", "E4", "E6")
    is_letter = (len(stem) == 1 and stem.isalpha()) or stem in GREEK or name in CONSTANTS or name == "lambda"
    return is_letter and name not in FIXED and not is_product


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


def numbers_of_parameters(name: str, args: Sequence[Expr]) -> list[int]:
    """The r and s of an ᵣφₛ or an ᵣFₛ, which are the first two arguments of its call."""
    return [whole(count, "the number of parameters") for count in counted(name, args[:2], 2)]


def derivative(node: Expr, order: int) -> Expr:
    """The derivative in z of a function whose signature has primes."""
    if not order:
        return node
    if not (isinstance(node, Call) and node.name in SIGNATURES and SIGNATURES[node.name].primes):
        raise InvalidInputError("a prime has no meaning here; write diff(F, z), diff(F, tau) or diff(F, q)")
    require("derivative", node.order + order, "the order of a derivative")
    return Call(node.name, node.args, node.order + order)


def differentiated(body: Expr, variable: Expr, order: int = 1) -> Expr:
    """The derivative in a variable. That in a function of τ, as in dK/dλ, is the quotient of two derivatives in τ."""
    require("derivative", order, "the order of a derivative")
    letter = letter_of(variable)
    if letter is None and variable not in (Q, TAU) and not is_factor(variable):
        raise InvalidInputError("a derivative is taken in tau, in q, in a free variable or in a function of tau")
    for _ in range(order):
        if letter or variable in (Q, TAU):
            body = Derivative(body, variable if isinstance(variable, Sym) else Sym(str(letter)))
        else:
            body = build.product(Derivative(body, TAU), build.reciprocal(Derivative(variable, TAU)))
    return body


def root_of_unity(order: Expr) -> Expr:
    """exp(2πi/order)."""
    return Call("exp", (build.product(Num(2), PI, IMAGINARY, build.reciprocal(order)),))


def call(name: str, args: Sequence[Expr]) -> Expr:
    """A function of the table of signatures at arguments that it can take."""
    row = SIGNATURES[name]
    arguments = counted(name, args, *map(len, row.shapes))
    if len(arguments) == 1 and (name in THETAS or row.arguments[0] in (NOME, PERIOD)) and is_factor(arguments[0]):
        raise InvalidInputError(
            f"this is no argument for {name}; write * before the bracket for a product, or declare a variable with var"
        )
    return Call(name, arguments)


def jtheta(args: Sequence[Expr]) -> Expr:
    """mpmath's `jtheta(n, z, q)` and `jtheta(n, z, q, k)`."""
    index, z, nome, *order = counted("jtheta", args, 3, 4)
    if index not in (Num(1), Num(2), Num(3), Num(4)) and not isinstance(index, Index):
        raise InvalidInputError("the index of a theta function is 1, 2, 3 or 4")
    return derivative(Call("jtheta", (index, z, nome)), whole(order[0], "the order of a derivative") if order else 0)


def _theta(name: str, args: Sequence[Expr]) -> Expr:
    z, *rest = counted(name, args, 1, 2)
    index = Num(int(name[-1]))
    truncated = bool(rest) and isinstance(rest[0], Num) and rest[0].value > 1  # Garvan's theta3(q, 100)
    if is_nome(z) and (truncated or not rest):
        return jtheta((index, ZERO, z))
    if truncated:
        raise InvalidInputError(f"a nome is less than 1, and Garvan's {name}(q, T) has a power of q before the order T")
    if not rest or is_period(rest[0]):
        return call(name, args)
    return jtheta((index, z, rest[0]))


def _eta(args: Sequence[Expr]) -> Expr:
    if len(args) == 2 and args[1] == build.ONE and is_period(args[0]):  # PARI/GP's flag for the factor q^(1/24)
        return Call("eta", (args[0],))
    (x,) = counted("eta", args, 1)
    if isinstance(x, Add) and len(x.terms) == 2 and is_call(x.terms[1], "O"):
        return pochhammer(x.terms[0], x.terms[0])  # only PARI/GP writes eta(q + O(q^n))
    if build.monomial(x, X):
        raise InvalidInputError(
            "eta(x^k) has two readings: with the factor q^(k/24), as in papers and the OEIS, or without it, as in "
            "PARI/GP; write eta(q^k) for the first, and f1, f2, ... or eta(x^k + O(x^100)) for the second"
        )
    return Call("etaq", (x,)) if ("q" in symbols(x) and not is_factor(x)) or _is_real_nome(x) else call("eta", args)


def _is_real_nome(x: Expr) -> bool:
    """Whether an argument is an exponential that cannot be τ: exp(−π) or exp(2πiτ), but not exp(2πi/3)."""
    return is_nome(x) and ("tau" in symbols(x) or "I" not in symbols(x))


def triple_product(x: Expr, base: Expr) -> Expr:
    """(x, base/x, base; base)_∞, which by Jacobi's triple product is Ramanujan's f(−x, −base/x)."""
    first, step = build.monomial(x), build.monomial(base)
    if first and step:
        other = build.product(Num(first[0] * step[0]), build.q_power(step[1] - first[1]))
    else:
        other = build.product(base, build.reciprocal(x))
    return Call("f", (build.negative(x), build.negative(other)))


def pochhammer(a: Expr, base: Expr, length: Expr = INFINITY) -> Expr:
    """(a; base)_length."""
    return Call("qpoch", (a, base) if length == INFINITY else (a, base, length))


def _sift(args: Sequence[Expr]) -> Expr:
    return call("sift", (args[0], args[2], args[3]) if len(args) == 5 and args[1] == Q else args)  # Garvan's has five


def _coefficient(args: Sequence[Expr]) -> Expr:
    return call("coeff", (args[0], args[2]) if len(args) == 3 and args[1] in (Q, X) else args)  # Maple's has three


def _divisor_sum(args: Sequence[Expr]) -> Expr:
    *power, n = counted("sigma", args, 1, 2)
    if not (power or is_integer(n)):
        raise InvalidInputError("sigma may be the divisor sum or Weierstrass's; write sigma(1, n) or wsigma(z)")
    if power and is_count(power[0]) and is_whole(n):
        raise InvalidInputError("sigma(k, n) has the power first, and PARI/GP has it last; write sigma(3, n) for σ₃(n)")
    return Call("sigma", (power[0] if power else build.ONE, n))


def _diff(args: Sequence[Expr]) -> Expr:
    """`diff(F, z)`, `diff(F, z, w)`, `diff(F, z, 2)` and `D[F, {z, 2}]`."""
    if len(args) < 2:
        raise InvalidInputError("diff takes a function and a variable, as in diff(F, tau)")
    body, variable = args[0], None
    for item in (part for argument in args[1:] for part in items_of(argument)):
        if isinstance(item, Num) and variable is not None:
            body, variable = differentiated(body, variable, whole(item, "the order of a derivative", 1) - 1), None
        else:
            body, variable = differentiated(body, item), item
    return body


def _substitution(args: Sequence[Expr]) -> Expr:
    body, variable, value = counted("subs", args, 3)
    if not isinstance(variable, Sym) or variable in (IMAGINARY, PI):
        raise InvalidInputError("subs(F, q, x) takes q, tau or a free variable in the middle")
    return Substitution(body, variable, value)


def _reciprocal(name: str, args: Sequence[Expr]) -> Expr:
    return build.reciprocal(Call(RECIPROCALS[name], counted(name, args, 1)))


def items_of(node: Expr) -> tuple[Expr, ...]:
    """The items of a list such as `{z, 2}`, or else the node."""
    return node.args if is_call(node, "list") else (node,)


_SPELT_OTHERWISE = frozenset({"euler", "etaq"})
FUNCTIONS: dict[str, Builder] = {
    **{name: partial(call, name) for name in SIGNATURES.keys() - CONSTANTS - _SPELT_OTHERWISE},
    **{name: partial(_theta, name) for name in THETAS},
    **{spelling: partial(_reciprocal, name) for name in RECIPROCALS for spelling in (name, name.capitalize())},
    "jtheta": jtheta,
    "eta": _eta,
    "j": lambda args: triple_product(*args) if len(args) == 2 else call("j", args),
    "qpoch": lambda args: pochhammer(*counted("qpoch", args, 2, 3)),
    "sift": _sift,
    "coeff": _coefficient,
    "sigma": _divisor_sum,
    "D": lambda args: call("D", args) if len(args) == 1 else _diff(args),
    "diff": _diff,
    "subs": _substitution,
    "O": lambda args: Call("O", counted("O", args, 1)),
    **dict.fromkeys(("abs", "Abs"), lambda args: Call("abs", counted("abs", args, 1))),
    "cbrt": lambda args: build.power(counted("cbrt", args, 1)[0], Num(Fraction(1, 3))),
}
FUNCTIONS |= {spelling: FUNCTIONS[row.name] for row in SIGNATURES.values() for spelling in row.spellings}
_WORDS = frozenset({*FUNCTIONS, *CONSTANTS, *SYMBOLS, *SYNONYMS, *STOP_WORDS, *GREEK})
_WORDS |= {"sum", "sumdiv", "prod", "theta", "partial", "GoldenRatio"}


def bare(name: str) -> Expr | None:
    """What a name means without arguments, or None if it needs some."""
    if name in SYMBOLS:
        return SYMBOLS[name]
    if name in THETAS:
        return Call(name, (ZERO,))
    if name in MODULAR:
        return Call(name, (TAU,))
    if name in CONSTANTS:
        return Call(name, ())
    if name == "GoldenRatio":
        return build.product(Num(Fraction(1, 2)), build.total((build.ONE, Call("sqrt", (Num(5),)))))
    if not (match := _INDEXED.fullmatch(name) or _INDEXED_GREEK.fullmatch(name)):
        return Sym(name) if name in GREEK_VARIABLES else None
    stem, digits = match.groups()
    if digits and stem in ("f", "u", "eta", "zeta"):
        index = Num(whole(Num(build.integer(digits)), f"the k in {stem}_k", 1))
        return indexed(stem, index)
    if stem == "E" and digits in ("8", "10", "12", "14"):
        raise InvalidInputError(f"{name} is an Eisenstein series; write {name}(tau)")
    return Sym(name) if len(stem) == 1 or stem in GREEK_VARIABLES else None


def indexed(stem: str, index: Expr) -> Expr | None:
    """f_k, η_k or ζ_k, also where k holds the index of a sum; None for any other stem."""
    if stem in ("f", "u") and isinstance(index, Num):
        return Call("euler", (index,))
    if stem in ("f", "u"):
        return Call("f", (build.negative(build.power(Q, index)),))
    if stem == "eta":
        return Call("eta", (build.product(index, TAU),))
    return root_of_unity(index) if stem == "zeta" else None
