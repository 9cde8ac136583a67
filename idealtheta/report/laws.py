"""Why a function, a sum or a derivative has the value that a proof puts for it, with the source."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TypeAlias

from idealtheta.atoms.points import QPower
from idealtheta.families.notes import Law
from idealtheta.families.printing import product
from idealtheta.families.summation.laws import KRONECKER, PARTIAL_FRACTIONS
from idealtheta.families.summation.theorems import THEOREMS, Theorem
from idealtheta.fields.cyclotomic import root_of_unity
from idealtheta.language import build
from idealtheta.language.signatures import JACOBI, THETAS
from idealtheta.language.tree import Call, Expr, Index, Sum, Sym, walk
from idealtheta.report.document import Block, Math, Piece, listed, math, say, show
from idealtheta.report.formulas import formula, phrase
from idealtheta.report.notation import equation
from idealtheta.report.prose import prose

Reason: TypeAlias = tuple[Piece, ...]
"""The words after "by"."""

TRIPLE_PRODUCT = "Jacobi's triple product [DLMF, 20.5.9]"
RAMANUJAN = tuple(prose("Ramanujan's equations for the derivatives of the Eisenstein series [Zagier]"))
_DEFINITIONS = ("the definitions",)
_WEIERSTRASS = ("wp", "wzeta", "wsigma", "e1", "e2", "e3", "g2", "g3")
_OF_FUNCTIONS = {
    **dict.fromkeys(JACOBI, "the elliptic functions as theta quotients [DLMF, 20.9 and 22.2]"),
    **dict.fromkeys(_WEIERSTRASS, "the expressions for Weierstrass's functions in theta functions [DLMF, 23.6(i)]"),
    **dict.fromkeys(("E", "Ep"), "the expression for the second integral in theta constants [WW]"),
    **dict.fromkeys((*THETAS, "jtheta"), "shifting the index in the theta series [DLMF, 20.2]"),
    **dict.fromkeys(("f", "phi", "psi", "chi", "G", "H", "R", "qpoch"), TRIPLE_PRODUCT),
    **dict.fromkeys("bc", "the products for the cubic theta functions [BBG]"),
    **dict.fromkeys(("sift", "U"), "collecting the powers of $q$ in each residue class"),
    "a": "the Lambert series for $a(q)$ [BBG], which is the logarithmic derivative of a triple product",
}
_COMPLEMENT = (
    "the transformation laws for $-1/tau$ [DLMF, 20.7(viii)], [Zagier], which takes $E$ to $E'$ and so gives "
    "Legendre's relation"
)
_OF_METHODS = {"transformation": "[DLMF, 20.7(viii) and 23.18], [Zagier]", "q-hypergeometric table": "[GR]"}
_N = Index("n")
_J = "qpoch({0}, q)*qpoch(q/({0}), q)"
_FORMULAS = {
    KRONECKER: (
        "[Weil]",
        f"sum(x^n/(1 - y*q^n), n, -oo, oo) = qpoch(q, q)^2*{_J.format('x*y')}/({_J.format('x')}*{_J.format('y')})",
        "$|q| < |x| < 1$",
    ),
    PARTIAL_FRACTIONS: (
        "[HM]",
        f"sum((-1)^n*q^(n*(n + 1)/2)/(1 - y*q^n), n, -oo, oo) = qpoch(q, q)^2/({_J.format('y')})",
        "$|q| < 1$",
    ),
}
_THEOREMS = {theorem.name: theorem for theorem in THEOREMS}


def reasons_for_functions(node: Expr) -> tuple[Reason, ...]:
    """The facts that give the values of the functions at and below a node."""
    names = [part.name for part in walk(node) if isinstance(part, Call) and (part.name, len(part.args)) != ("f", 1)]
    found = [_OF_FUNCTIONS[name] for name in names if name in _OF_FUNCTIONS] + ([_COMPLEMENT] if "Ep" in names else [])
    return tuple(tuple(prose(fact)) for fact in dict.fromkeys(found)) or (_DEFINITIONS,)


def _sources(law: Law) -> list[Piece]:
    if law in _FORMULAS:
        return prose(_FORMULAS[law][0])
    if law.argument in _THEOREMS and any(name in law.argument for name in ("Rogers", "Gordon", "Lebesgue")):
        return prose("[Andrews]")
    if "heat equation" in law.argument:
        return prose("[DLMF, 20.13.1], [Zagier]")
    return prose(_OF_METHODS.get(law.method, ""))


def _reason_for(law: Law) -> Reason:
    words, sources = phrase(law.argument), _sources(law)
    return (*words, " ", *sources) if sources else tuple(words)


def reasons_for_laws(laws: Iterable[Law]) -> tuple[Reason, ...]:
    """The laws in words."""
    return tuple(map(_reason_for, laws)) or (_DEFINITIONS,)


def by(reasons: Iterable[Iterable[Piece]]) -> list[Piece]:
    """The pieces of "this, and by that"."""
    return [piece for reason in reasons for piece in (", and by ", *reason)][1:]


def _monomial(x: QPower) -> Expr:
    return product(root_of_unity(x.turn), [*((Sym(name), e) for name, e in x.form), (build.Q, x.exponent)])


def _summation(theorem: Theorem) -> Math:
    """A row of the table of q-hypergeometric sums."""
    base = build.q_power(theorem.step)
    rows = ((theorem.upper, 1), (theorem.lower, -1))
    finite = [(Call("qpoch", (_monomial(x), base, _N)), e) for xs, e in rows for x in xs]
    powers = [build.power(_monomial(theorem.argument), _N)]
    if theorem.curvature:
        half = build.number(Fraction(theorem.curvature * theorem.step, 2))
        powers.append(build.power(build.Q, build.product(half, _N, build.minus(_N, build.ONE))))
    term = product(1, [*finite, *((factor, 1) for factor in powers)])
    sides = ((theorem.above, 1), (theorem.below, -1))
    value = product(1, [(Call("qpoch", (_monomial(x), build.q_power(k))), e) for xs, e in sides for x, k in xs])
    return math(Sum(term, _N, None if theorem.is_bilateral else build.ZERO, None), "=", value)


def recalled(laws: Iterable[Law]) -> Iterator[Block]:
    """The general form of each summation theorem among the laws."""
    for law in laws:
        if law in _FORMULAS:
            statement, conditions = equation(_FORMULAS[law][1]), prose(_FORMULAS[law][2])
        elif theorem := _THEOREMS.get(law.argument):
            sizes = [formula(f"|{_monomial(x)}| < 1") for x in theorem.small]
            statement, conditions = _summation(theorem), listed([formula("|q| < 1"), *sizes])
        else:
            continue
        name = law.argument.removesuffix(" and its derivatives").removesuffix(", and their derivatives")
        yield say("Recall ", *phrase(name), " ", *_sources(law), ": for ", *conditions, ",")
        yield show(statement)
