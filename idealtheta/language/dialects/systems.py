"""The names that Mathematica, Maple with Garvan's qseries package, PARI/GP, mpmath and SymPy give to our functions."""

from collections.abc import Sequence
from difflib import get_close_matches
from fractions import Fraction

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.build import ONE, ZERO, Q
from idealtheta.language.names import (
    FUNCTIONS,
    INFINITY,
    Builder,
    bare,
    counted,
    jtheta,
    pochhammer,
    triple_product,
    whole,
)
from idealtheta.language.tree import Call, Expr, Num, Sym


def _elliptic_theta(args: Sequence[Expr], order: int = 0) -> Expr:
    index, *middle, nome = counted("EllipticTheta", args, 2, 3)
    return jtheta((index, middle[0] if middle else ZERO, nome, Num(order)))


def _pochhammer(args: Sequence[Expr]) -> Expr:
    """`QPochhammer[q]`, `QPochhammer[a, q]`, `QPochhammer[a, q, Infinity]`."""
    if counted("a q-Pochhammer symbol", args, 1, 2, 3)[2:] not in ((), (INFINITY,)):
        raise InvalidInputError(
            "a length n may mean the finite product (a; q)_n, which is not known, or only where to cut off the "
            "infinite one; write infinity for that"
        )
    return pochhammer(args[0], args[:2][-1])


def _etaq(args: Sequence[Expr]) -> Expr:
    """Garvan's `etaq(q, k, T)` is (q^k; q^k)_∞ up to q^T."""
    x, index, _ = counted("etaq", args, 3)
    k = whole(index, "the k in etaq(q, k, T)", 1)
    if x == Q:
        return Call("euler", (Num(k),))
    base = build.power(x, Num(k))
    if found := build.monomial(x):
        base = build.product(Num(found[0] if k % 2 else 1), build.q_power(found[1] * k))
    return pochhammer(base, base)


def _jacobi_product(a: Expr, b: Expr, x: Expr) -> Expr:
    return triple_product(build.power(x, a), build.power(x, b))


def _jac(args: Sequence[Expr]) -> Expr:
    """Garvan's `JAC(a, b, infinity)` is (q^a, q^(b−a), q^b; q^b)_∞, but (q^b; q^b)_∞ for a = 0."""
    a, b, length = counted("JAC", args, 3)
    if length != INFINITY:
        raise InvalidInputError("the last argument of JAC must be infinity")
    k = whole(b, "the b in JAC(a, b, infinity)", 1)
    if a == ZERO:
        return Call("euler", (Num(k),))
    if not (isinstance(a, Num) and 0 < a.value < k):
        raise InvalidInputError("JAC(a, b, infinity) needs 0 <= a < b")
    return _jacobi_product(a, b, Q)


def _of_tau(name: str, scale: Expr = ONE) -> Builder:
    def builder(args: Sequence[Expr]) -> Expr:
        (period,) = counted(name, args, 1)
        if build.monomial(period):
            raise InvalidInputError("this function takes tau, not q")
        return build.product(scale, FUNCTIONS[name](args))

    return builder


def _rational(args: Sequence[Expr]) -> Expr:
    top, bottom = counted("Rational", args, 2)
    return build.product(top, build.reciprocal(bottom))


def _subscript(args: Sequence[Expr]) -> Expr:
    letter, index = counted("Subscript", args, 2)
    digits = build.decimal(whole(index, "a subscript"))
    if not (isinstance(letter, Sym) and (node := bare(letter.name + digits))):
        raise InvalidInputError("Subscript takes a letter and an integer")
    return node


def _pari_theta(args: Sequence[Expr]) -> Expr:
    """PARI/GP's `theta(q, z)` is θ₁."""
    if len(args) != 2 or not build.monomial(args[0]):
        raise InvalidInputError("theta needs an index from 1 to 4, as in theta3(z)")
    return jtheta((ONE, args[1], args[0]))


FOREIGN: dict[str, Builder] = {
    "EllipticTheta": _elliptic_theta,
    "EllipticThetaPrime": lambda args: _elliptic_theta(args, 1),
    **dict.fromkeys(("QPochhammer", "aqprod", "qp"), _pochhammer),
    **dict.fromkeys(("KleinInvariantJ", "kleinj"), _of_tau("j", Num(Fraction(1, 1728)))),
    "DedekindEta": _of_tau("eta"),
    "ModularLambda": _of_tau("lambda"),
    "ellj": _of_tau("j"),
    "Subscript": _subscript,
    "Rational": _rational,
    "etaq": _etaq,
    "JAC": _jac,
    "jacprod": lambda args: _jacobi_product(*counted("jacprod", args, 4)[:3]),
    "tripleprod": lambda args: triple_product(*counted("tripleprod", args, 3)[:2]),
    "theta": _pari_theta,
    "thetanullk": lambda args: jtheta((ONE, ZERO, *counted("thetanullk", args, 2))),
}
_ADVICE = {
    "Delta": "it may be eta(tau)^24 or (2*pi)^12*eta(tau)^24; define it with let",
    "omega": "define it, as in: let omega = exp(2*pi*I/3)",
    "let": "a definition is: let NAME = expression",
    **dict.fromkeys(("sin", "cos", "tan", "cot", "Sin", "Cos"), "write it with exp(I*z)"),
}


def advice(name: str) -> str:
    """What to add to the message about an unknown name."""
    if name in _ADVICE:
        return f"; {_ADVICE[name]}"
    if name.startswith("theta") and name[5:].isdigit():
        return "; the index of a theta function is 1, 2, 3 or 4"
    close = get_close_matches(name[:40], [known for known in (*FUNCTIONS, *FOREIGN, "tau") if len(known) > 2], 1, 0.65)
    return f"; did you mean {close[0]}?" if close else "; write * between factors, and define names with let"
