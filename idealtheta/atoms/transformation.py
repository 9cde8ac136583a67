"""How monomials in modular atoms transform under SL₂(Z), exactly, and their orders at the cusps.

E2 and the derivatives of theta functions are only quasimodular. Here they stand for their almost holomorphic
completions, which are modular; a polynomial equals its completion exactly if its `depth_lowered` form vanishes.
"""

from fractions import Fraction
from functools import lru_cache

from idealtheta.atoms.atom import Atom, Monomial, ScaledMonomial
from idealtheta.atoms.combination import Combination, times
from idealtheta.atoms.matrices import Matrix
from idealtheta.bounds import cached_under_limits, require
from idealtheta.series.qseries import Exponent


def is_holomorphic(monomial: Monomial) -> bool:
    """Whether a monomial is made of modular atoms and has no pole in the upper half plane."""
    return all(a.is_modular and (e > 0 or a.is_unit) for a, e in monomial)


@lru_cache(maxsize=1 << 16)
def slash_atom(f: Atom, gamma: Matrix) -> tuple[Fraction, Fraction, Atom]:
    """`Atom.slashed`, remembered."""
    return f.slashed(gamma)


def slash(monomial: Monomial, gamma: Matrix) -> ScaledMonomial:
    """A monomial in atoms without branches, slashed by γ in its own weight."""
    turn: Exponent = 0
    square: Exponent = 1
    image = []
    for f, e in monomial:
        t, s, g = slash_atom(f, gamma)
        turn += t * e
        if s != 1:
            square *= s**e
        image.append((g, e))
    return ScaledMonomial(turn % 1, square, frozenset(image))


def _without_branches(monomial: Monomial) -> Monomial:
    return frozenset(pair for pair in monomial if not pair[0].has_branches)


def branches(monomial: Monomial) -> tuple[ScaledMonomial, ...]:
    """A holomorphic monomial as a sum of terms that are free of dissections."""
    total = [ScaledMonomial(0, 1, _without_branches(monomial))]
    for f, e in monomial:
        for _ in range(e if f.has_branches else 0):
            more = f.branches()
            require("expanded_size", len(total) * len(more), "the number of branches of a dissection")
            total = [
                ScaledMonomial((s.turn + t.turn) % 1, s.square * t.square, times(s.monomial, t.monomial))
                for s in total
                for t in more
            ]
    return tuple(total)


def multiplier(monomial: Monomial, gamma: Matrix) -> Exponent | None:
    """The turn t with monomial|γ = e(t)·monomial, or None if the transformation laws do not show that there is one."""
    plain = _without_branches(monomial)
    turn, square, image = slash(plain, gamma)
    if image != plain or square != 1:
        return None
    for f, e in monomial - plain:
        if (t := f.multiplier(gamma)) is None:
            return None
        turn += e * t
    return turn % 1


@cached_under_limits(1 << 16)
def order_at(f: Atom, a: int, c: int) -> Fraction:
    """`Atom.order_at`, remembered."""
    return f.order_at(a, c)


def monomial_order(monomial: Monomial, a: int, c: int) -> Fraction:
    """`order_at` for a holomorphic monomial."""
    return sum((e * order_at(f, a, c) for f, e in monomial), Fraction(0))


def depth_lowered(p: Combination) -> Combination:
    """24·∂p/∂E2(τ), where p is read as a polynomial in E2(τ) over modular forms."""
    return p.derived(lambda a: Combination(a.depth_lowered()))
