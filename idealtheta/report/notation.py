"""The definitions that open a proof: one for each function and each notion that it uses."""

import re
from collections.abc import Container, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from idealtheta.language import read_expression
from idealtheta.language.printing.printer import theta_form
from idealtheta.language.shapes import is_constant
from idealtheta.language.tree import Call, Expr, Statement, Substitution, Sym, walk
from idealtheta.report.document import (
    Block,
    Bold,
    DefinedTerm,
    Math,
    Piece,
    flowing,
    headed,
    math,
    parts_in,
    pieces_in,
    say,
    show,
    trees_in,
)
from idealtheta.report.prose import prose, tell


class Convention(NamedTuple):
    """A sentence, with formulas of the language between backquotes and the markup of `prose`."""

    sentence: str
    needs: tuple[str, ...] = ()
    stands_apart: bool = False
    """Whether it is a paragraph of its own."""


def _theta(j: int, term: str) -> Convention:
    return Convention(f"`theta{j}(z | tau) = {term}`", ("theta",))


def _eisenstein(weight: int, factor: str) -> Convention:
    series = f"sum(sigma({weight - 1}, n)*exp(2*pi*I*n*tau), n, 1, oo)"
    return Convention(f"`E{weight}(tau) = 1 {factor}*{series}`", ("sigma", "tau in H"))


_EVEN, _ODD = "exp(n^2*pi*I*tau + 2*n*I*z)", "exp((n + 1/2)^2*pi*I*tau + (2*n + 1)*I*z)"
_CUBIC = "sum(sum({}, n, -oo, oo), m, -oo, oo)"
_EVEN_THETAS = ("theta2", "theta3", "theta4")

DEFINITIONS = {
    "theta": Convention("$theta_j(z)$ is $theta_j(z | tau)$, and primes denote derivatives in $z$", ("tau in H",)),
    "theta1": _theta(1, f"-I*sum((-1)^n*{_ODD}, n, -oo, oo)"),
    "theta2": _theta(2, f"sum({_ODD}, n, -oo, oo)"),
    "theta3": _theta(3, f"sum({_EVEN}, n, -oo, oo)"),
    "theta4": _theta(4, f"sum((-1)^n*{_EVEN}, n, -oo, oo)"),
    "theta constant": Convention("$theta_j$ alone is $theta_j(0 | tau)$"),
    "jtheta": Convention("$theta_j(z, e^(pi*I*t))$ means $theta_j(z | t)$"),
    "jtheta by name": Convention("$jtheta(j, z, e^(pi*I*t))$ means $theta_j(z | t)$", ("theta1", *_EVEN_THETAS)),
    "eta": Convention("`eta(tau) = exp(pi*I*tau/12)*prod(1 - exp(2*pi*I*n*tau), n, 1, oo)`", ("tau in H",)),
    "etaq": Convention("`eta(q) = q^(1/24)*prod(1 - q^n, n, 1, oo)`, where the argument is a power of $q$"),
    "euler": Convention("`f_k = prod(1 - q^(k*n), n, 1, oo)`", ("q",)),
    "qpoch": Convention("`qpoch(x, q) = prod(1 - x*q^n, n, 0, oo)`"),
    "finite qpoch": Convention("`qpoch(x, q, n)` is `qpoch(x, q)/qpoch(x*q^n, q)`", ("qpoch",)),
    "f": Convention("`f(a, b) = sum(a^(n*(n + 1)/2)*b^(n*(n - 1)/2), n, -oo, oo)`"),
    "f of one": Convention("`f(-q) = prod(1 - q^n, n, 1, oo)`"),
    "phi": Convention("`phi(q) = sum(q^(n^2), n, -oo, oo)`"),
    "psi": Convention("`psi(q) = sum(q^(n*(n + 1)/2), n, 0, oo)`"),
    "chi": Convention("`chi(q) = qpoch(-q, q^2)`", ("qpoch",)),
    "G": Convention("`G(q) = 1/(qpoch(q, q^5)*qpoch(q^4, q^5))`", ("qpoch",)),
    "H": Convention("`H(q) = 1/(qpoch(q^2, q^5)*qpoch(q^3, q^5))`", ("qpoch",)),
    "R": Convention("`R(q) = q^(1/5)*H(q)/G(q)`", ("G", "H")),
    "a": Convention(f"`a(q) = {_CUBIC.format('q^(m^2 + m*n + n^2)')}`"),
    "b": Convention(f"`b(q) = {_CUBIC.format('exp(2*pi*I*(m - n)/3)*q^(m^2 + m*n + n^2)')}`"),
    "c": Convention(f"`c(q) = {_CUBIC.format('q^(m^2 + m*n + n^2 + m + n + 1/3)')}`"),
    "E2": _eisenstein(2, "- 24"),
    "E4": _eisenstein(4, "+ 240"),
    "E6": _eisenstein(6, "- 504"),
    "sigma": Convention("`sigma(k, n)` is the sum of the $k$-th powers of the divisors of $n$, and 0 at a fraction"),
    "j": Convention("`j(tau) = E4(tau)^3/eta(tau)^24`", ("E4", "eta")),
    "lambda": Convention("`lambda(tau) = theta2^4/theta3^4`", ("theta2", "theta3", "theta constant")),
    "wp": Convention(
        "$wp(z | tau)$, or $wp(z)$, is Weierstrass's function with the periods $pi$ and $pi*tau$", ("tau in H",)
    ),
    "wzeta": Convention("`wzeta(z)` is his zeta function for these periods", ("wp",)),
    "wsigma": Convention("`wsigma(z)` is his sigma function for these periods", ("wp",)),
    "e1": Convention("`e1 = wp(pi/2)`", ("wp",)),
    "e2": Convention("`e2 = wp(pi/2 + pi*tau/2)`", ("wp",)),
    "e3": Convention("`e3 = wp(pi*tau/2)`", ("wp",)),
    "g2": Convention("$g2$ and $g3$ are the invariants in $(wp')^2 = 4*wp^3 - g2*wp - g3$", ("wp",)),
    "k": Convention(
        "`k = theta2^2/theta3^2` and `kp = theta4^2/theta3^2` are the moduli", (*_EVEN_THETAS, "theta constant")
    ),
    "K": Convention(
        "`K` and `Kp` are the complete elliptic integrals of the first kind for these moduli, continued from the imaginary axis",
        ("k",),
    ),
    "E": Convention("`E` and `Ep` are those of the second kind", ("K",)),
    "sn": Convention(
        "$sn$, $cn$, $dn$ and their quotients, such as $cd = cn/dn$ and $ns = 1/sn$, are Jacobi's elliptic functions with "
        "the modulus $k$",
        ("k",),
    ),
    "p": Convention("$p(n)$ is the number of partitions of $n$"),
    "tau": Convention("$tau(n)$ is the coefficient of $q^n$ in `q*prod((1 - q^n)^24, n, 1, oo)`"),
    "moebius": Convention("`moebius(n)` is the function of Moebius"),
    "totient": Convention("`totient(n)` is Euler's totient"),
    "kronecker": Convention("`kronecker(d, n)` is Kronecker's symbol"),
    "divides": Convention("$divides(d, n)$ is 1 if $d$ divides $n$, and 0 otherwise"),
    "poch": Convention("`poch(x, n)` is the rising factorial $x*(x + 1) ... (x + n - 1)$"),
    "poch of a variable": Convention("$poch(x, n)$ is the rising factorial $x*(x + 1) ... (x + n - 1)$"),
    "gamma": Convention("`gamma(x)` is Euler's gamma function"),
    "hyp2f1": Convention("`hyp2f1(r, s, t, x)` is Gauss's hypergeometric function, on its principal branch"),
    "ellipk": Convention("$ellipk(k^2)$ is the complete elliptic integral of the first kind with the modulus $k$"),
    "ellipe": Convention("$ellipe(k^2)$ is the complete elliptic integral of the second kind with the modulus $k$"),
    "coeff": Convention("$coeff(F, n)$ is the coefficient of $q^n$ in a series $F$", ("q",)),
    "sift": Convention("$sift(F, m, t) = sum_n coeff(F, m*n + t)*q^n$", ("coeff",)),
    "U": Convention("`U(m, F)` is $sum_n coeff(F, m*n)*q^n$", ("coeff",)),
    "T": Convention(
        "`T(m, F)` is the image of a modular form $F$ under Hecke's operator for its weight and character [Miyake]"
    ),
    "D": Convention("$D$ is the operator $(2*pi*I)^(-1)*d/d tau$", ("tau in H",)),
    "subs": Convention("$subs(F, x, y)$ is the function $F$ of $x$, taken at $y$"),
    "sequence": Convention("a sequence is 0 at a fraction, and below its first term"),
    "congruence": Convention(
        "a series is divisible by an integer if each of its coefficients is that integer times a fraction whose "
        "denominator is prime to it, and two series are congruent if their difference is divisible by the modulus"
    ),
    "Gamma0": Convention("$Gamma0(N)$ consists of the matrices of $SL2(Z)$ whose lower left entry is divisible by $N$"),
    "Gamma1": Convention(
        "$Gamma1(N)$ consists of those of its matrices with $+/-1$ modulo $N$ on the diagonal", ("Gamma0",)
    ),
    "GammaH": Convention(
        "$GammaH(N; h1, h2, ...)$ consists of those of its matrices whose diagonal entries lie in the group that "
        "$h1, h2, ...$ generate modulo $N$",
        ("Gamma0",),
    ),
    "modular form": Convention(
        "A modular form is holomorphic in the upper half plane, and may have poles at the cusps, a half-integral weight and "
        "a multiplier system of finite order. Its order at a cusp is measured in the local parameter, which at $oo$ is "
        "$e^(2*pi*I*tau)$",
        ("tau in H",),
        stands_apart=True,
    ),
    "valence": Convention(
        "If a modular form of weight $w$ on a group of index $mu$ is not zero, its orders at the cusps add up to at most "
        "$w*mu/12$. This follows, for the norm of a power of the form, from the valence formula for $SL2(Z)$ [Zagier]",
        ("modular form",),
        stands_apart=True,
    ),
    "Sturm": Convention(
        "Let a modular form of weight $w$ on a group of index $mu$ have cyclotomic coefficients, and let its orders at the "
        "finite cusps add up to at least $B$. If a prime power divides its coefficients up to the order $w*mu/12 - B$, it "
        "divides them all. This is Sturm's theorem, with the orders at the finite cusps counted in the norm to $SL2(Z)$ "
        "[Sturm]",
        ("modular form", "congruence"),
        stands_apart=True,
    ),
}
"""In the order in which they are printed. The keys "q" and "tau in H" are met by the first sentence."""

_AS_PRINTED = {
    "kronecker(d, n)": r"\left(\frac{d}{n}\right)",
    "f_k = prod(1 - q^(k*n), n, 1, oo)": r"f_{k} = \prod_{n=1}^{\infty} (1 - q^{k n})",
    "poch(x, n)": "(x)_{n}",
    "sigma(k, n)": r"\sigma_{k}(n)",
    "U(m, F)": "U_{m}(F)",
    "T(m, F)": "T_{m}(F)",
}
"""Formulas that the language reads or prints so only with numbers in them."""
_SHARED = {
    **dict.fromkeys(("cn", "dn", "ns", "nc", "nd", "sc", "sd", "cs", "cd", "ds", "dc"), "sn"),
    "kp": "k",
    "Kp": "K",
    "Ep": "E",
    "g3": "g2",
}


def keys_of(node: Expr) -> list[str]:
    """The definitions that one node needs."""
    if isinstance(node, Sym):
        return {"q": ["q"], "tau": ["tau in H"]}.get(node.name, [])
    if not isinstance(node, Call):
        return ["subs"] if isinstance(node, Substitution) else []
    if form := theta_form(node):
        index, argument, separator = form[:3]
        extras = {"jtheta": separator == ",", "theta constant": not argument}
        return [f"theta{index}", *(key for key, is_needed in extras.items() if is_needed)]
    if node.name == "poch" and not is_constant(node.args[0]):
        return ["poch of a variable"]
    variants = {("qpoch", 3): "finite qpoch", ("f", 1): "f of one", ("jtheta", 3): "jtheta by name"}
    return [variants.get((node.name, len(node.args))) or _SHARED.get(node.name, node.name)]


def keys_in(blocks: Sequence[Block], besides: Container[str] = ()) -> set[str]:
    """The definitions that some blocks need, with those that these need in turn. `besides` are the blocks' own functions."""
    waiting = [piece.key for piece in pieces_in(blocks) if isinstance(piece, DefinedTerm)]
    for part in parts_in(blocks):
        if isinstance(part, Math):
            waiting += part.uses
        elif isinstance(part, Statement) and part.modulus is not None and not part.clauses:
            waiting.append("congruence")
    waiting += (key for node in walk(*trees_in(blocks)) for key in keys_of(node) if key not in besides)
    found: set[str] = set()
    while waiting:
        if (key := waiting.pop()) not in found:
            found.add(key)
            waiting += DEFINITIONS[key].needs if key in DEFINITIONS else ()
    return found


@cache
def equation(text: str) -> Math:
    """An expression of the language, or several with equals signs between them."""
    if text in _AS_PRINTED:
        return Math(text, _AS_PRINTED[text])
    first, *others = (read_expression(side) for side in text.split(" = "))
    return math(first, *(part for side in others for part in ("=", side)))


def _sentence(definition: Convention) -> list[Piece]:
    pieces: list[Piece] = []
    for place, part in enumerate(definition.sentence.split("`")):
        pieces += [equation(part)] if place % 2 else prose(part)
    return pieces


def notation(keys: set[str], nome: Math) -> Iterator[Block]:
    """The section that gives these definitions. `nome` is the equation for q."""
    wanted = [definition for key, definition in DEFINITIONS.items() if key in keys]
    equations = [found[1] for one in wanted if (found := re.fullmatch("`([^`]* = [^`]*)`", one.sentence))]
    sentences = [one for one in wanted if not (one.stands_apart or one.sentence.strip("`") in equations)]
    blocks: list[Block] = []
    if keys & {"q", "tau in H"}:
        with_q = " and @nome" if "q" in keys else ""
        blocks.append(tell(f"Throughout, $tau$ lies in the upper half plane{with_q}.", nome=nome))
    if equations:
        blocks += [say("As usual,"), *(show(equation(text)) for text in equations)]
    if clauses := [piece for one in sentences for piece in ("; ", *_sentence(one))]:
        blocks.append(say("Further, " if equations else "As usual, ", *clauses[1:], "."))
    if apart := [piece for one in wanted if one.stands_apart for piece in (" ", *_sentence(one), ".")]:
        blocks.append(say(*apart[1:]))
    if blocks:
        yield from headed(Bold("Notation."), flowing(blocks))
