"""The actions of S: τ → −1/τ and T: τ → τ + 1 on polynomials in theta constants (Ye's thesis, §3.2 and §3.3)."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, TypeVar

from flint import fmpq

from idealtheta.theta.ye.indeterminates import Graded, Indeterminate, YeEisenstein, YeTheta, graded
from idealtheta.theta.ye.polynomials import Monomial, YePolynomial, YeRing, ring_of

if TYPE_CHECKING:
    import networkx as nx

Point = TypeVar("Point", bound=Hashable)
Action = Callable[[YePolynomial], YePolynomial]


def degree(monomial: Monomial) -> Fraction:
    """Deg of Definition 3.5: the weight."""
    return sum((n * graded(x).degree for x, n in monomial), Fraction(0))


def homogeneous_parts(p: YePolynomial) -> list[tuple[Fraction, YePolynomial]]:
    """The parts of each degree, lowest first. By Theorem 3.1, p vanishes exactly if they all do."""
    return sorted(p.split(degree).items(), key=lambda pair: pair[0])


def stable_ring(p: YePolynomial) -> YeRing:
    """The smallest ring that holds p and that S̃ and T map to itself."""
    found = set(p.indeterminates())
    found.update(
        YeTheta(j, x.k, x.argument) for x in list(found) if isinstance(x, YeTheta) and x.j > 1 for j in (2, 3, 4)
    )
    return ring_of(found, p.ring.order)


def generators(ring: YeRing) -> dict[str, Action]:
    """S̃ (Definition 3.8) and T (Definition 3.4) on a ring that they map to itself."""

    def action(law: Callable[[Graded], tuple[int, Graded]]) -> Action:
        laws = [law(graded(x)) for x in ring.indeterminates]
        images = [ring.zeta ** (n % 24 * ring.order // 24) * ring[y] for n, y in laws]
        return lambda p: ring.reduced(p.value.compose(ring.zeta, *images))

    return {"S": action(lambda x: x.s()), "T": action(lambda x: x.t())}


def _anomaly(x: Indeterminate) -> YePolynomial | None:
    """The derivation L with x(−1/τ) = τ^Deg(x)·S̃(exp(iL/πτ)·x).

    For θ⁽ᵏ⁾ this is Corollary 3.1, and for E2 it is E2(−1/τ) = τ²·E2(τ) − 6iτ/π.
    """
    if isinstance(x, YeTheta) and x.k >= 2:
        return YePolynomial.of(YeTheta(x.j, x.k - 2)) * (x.k * (x.k - 1))
    return YePolynomial.of(-6) if x == YeEisenstein(2) else None


def s_form(p: YePolynomial) -> list[YePolynomial]:
    """p_0, p_1, … with S(p) = Σ s^(Deg(p) − t)·(i/π)^t·p_t, for a homogeneous p (Lemma 3.13).

    The degree of p_t is Deg(p) − 2t, and p_0 is S̃(p).
    """
    coefficients: list[YePolynomial] = []
    while p:
        ring = stable_ring(p)
        coefficients.append(generators(ring)["S"](p.in_ring(ring)))
        p = p.derived(_anomaly) * fmpq(1, len(coefficients))
    return coefficients


def orbit(start: Point, actions: Mapping[str, Callable[[Point], Point]]) -> nx.MultiDiGraph:
    """The graph of a finite orbit; `start` is its first node, and the key of an edge is the name of its action."""
    import networkx as nx

    graph = nx.MultiDiGraph()
    graph.add_node(start)
    waiting = [start]
    while waiting:
        point = waiting.pop()
        for name, action in actions.items():
            if (image := action(point)) not in graph:
                waiting.append(image)
            graph.add_edge(point, image, key=name)
    return graph


def leading_term_orbit(p: YePolynomial) -> nx.MultiDiGraph:
    """LT(p) of Definition 3.10, for a homogeneous p."""
    ring = stable_ring(p)
    return orbit(p.in_ring(ring), generators(ring))


def one_of_each_t_cycle(graph: nx.MultiDiGraph) -> list[YePolynomial]:
    """A member of each cycle of T in an orbit. The members of one cycle have the same order in q."""
    successor = {p: image for p, image, name in graph.edges(keys=True) if name == "T"}
    chosen = []
    for p in graph:
        if p in successor:
            chosen.append(p)
            while p in successor:
                p = successor.pop(p)
    return chosen
