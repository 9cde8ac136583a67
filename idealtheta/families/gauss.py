"""Gauss's ₂F₁ and the complete elliptic integrals. They have no atoms: the package `hypergeometric` evaluates them."""

from flint import acb

from idealtheta.families.function import Function
from idealtheta.language.shapes import operators_in
from idealtheta.language.tree import Call, Expr, Sum

NAMES = frozenset({"hyp2f1", "ellipk", "ellipe"})
_OF_SUMMANDS = frozenset({"factorial", "binomial", "poch", "gamma"})


def may_hold_series(*roots: Expr) -> bool:
    """Whether it is worth loading that package for these trees."""
    nodes = operators_in(*roots)
    calls = {node.name for node in nodes if type(node) is Call}
    return bool(calls & NAMES) or (bool(calls & _OF_SUMMANDS) and any(type(node) is Sum for node in nodes))


def _off_the_cut(x: acb, value: acb) -> acb:
    """Books differ on the side from which the cut x > 1 is reached, so there is no value on it."""
    return acb("nan") if x.imag.contains(0) and not x.real <= 1 else value


class Hypergeometric(Function):
    """₂F₁(a, b; c; x), on the plane cut from 1 to ∞."""

    name = "hyp2f1"

    def interval(self, a: acb, b: acb, c: acb, x: acb) -> acb:
        return _off_the_cut(x, x.hypgeom_2f1(a, b, c))


class CompleteIntegral(Function):
    """K and E as functions of the parameter m = k²."""

    names = ("ellipk", "ellipe")

    def interval(self, m: acb) -> acb:
        return _off_the_cut(m, m.elliptic_k() if self.name == "ellipk" else m.elliptic_e())
