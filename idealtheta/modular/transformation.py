"""How the atoms transform under SL₂(Z), exactly.

E2 and the derivatives of theta functions are only quasimodular. Here they stand for their almost holomorphic
completions, which are modular; a polynomial equals its completion exactly if its `depth_lowered` form vanishes.
"""

from collections import Counter
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpq

from idealtheta.atoms import atom as atoms
from idealtheta.atoms.atom import HALF, Atom, Monomial, normalising_turn
from idealtheta.atoms.combination import ONE, Combination, times
from idealtheta.bounds import require
from idealtheta.families.sifts import dissection
from idealtheta.families.thetas import with_order
from idealtheta.fields.cyclotomic import fraction, rational
from idealtheta.series.qseries import Exponent


class Matrix(NamedTuple):
    """An element of SL₂(Z), with c > 0, or c = 0 and d = 1."""

    a: int
    b: int
    c: int
    d: int


class Term(NamedTuple):
    """e(turn)·√square·monomial, with the turn in [0, 1)."""

    turn: Exponent
    square: Exponent
    monomial: Monomial


def matrix_to(a: int, c: int) -> Matrix:
    """A matrix that takes ∞ to a/c, for coprime a and c ≥ 0."""
    if c == 0:
        return Matrix(1, 0, 0, 1)
    d = pow(a, -1, c)
    return Matrix(a, (a * d - 1) // c, c, d)


def eta_multiplier(gamma: Matrix) -> Fraction:
    """The turn t with η(γτ) = e(t)·√(cτ + d)·η(τ), by Dedekind's functional equation."""
    a, b, c, d = gamma
    if c == 0:
        return Fraction(b, 24)
    return fraction(fmpq(a + d - 3 * c, 24 * c) - fmpq.dedekind_sum(d, c) / 2)


def integer_matrix(a: Atom) -> tuple[int, int, int]:
    """(A, B, D) with (Aτ + B)/D the argument of the atom."""
    d = lcm(a.scale.denominator, a.shift.denominator)
    return a.scale.numerator * d // a.scale.denominator, a.shift.numerator * d // a.shift.denominator, d


@lru_cache(maxsize=1 << 16)
def slash_atom(f: Atom, gamma: Matrix) -> tuple[Fraction, Fraction, Atom]:
    """(t, s, g) with f(γτ) = e(t)·√s·(cτ + d)^weight·g(τ), for an eta, Eisenstein or theta atom f.

    With M the argument of f, write M·γ = γ′·M′ with M′ upper triangular, and apply the law of level 1 to γ′. That of the
    theta sums is the law of θ₁ (DLMF 20.7(viii)), whose multiplier is that of η³, at a shifted point.
    """
    top, right, bottom = integer_matrix(f)
    x, y = top * gamma.a + right * gamma.c, bottom * gamma.c
    g = gcd(x, y)
    inner = matrix_to(x // g, y // g)
    new_bottom = top * bottom // g
    new_right = inner.d * (top * gamma.b + right * gamma.d) - inner.b * bottom * gamma.d
    turn, alpha, beta = -normalising_turn(f), f.alpha, f.beta
    if f.kind == "eta":
        turn += eta_multiplier(inner)
    elif f.kind == "theta":
        u, v = alpha - HALF, beta - HALF
        new_u, new_v = u * inner.a + v * inner.c, u * inner.b + v * inner.d
        turn += 3 * eta_multiplier(inner) + (u * (v + 1) - new_u * (new_v + 1)) / 2
        alpha, beta = new_u + HALF, new_v + HALF
    more, image = atoms.placed(f, alpha, beta, Fraction(g, new_bottom), Fraction(new_right, new_bottom))
    return (turn + more) % 1, Fraction(bottom, new_bottom) ** f.twice_weight, image


def slash(monomial: Monomial, gamma: Matrix) -> Term:
    """A monomial in eta, Eisenstein and theta atoms, slashed by γ in its own weight."""
    turn: Exponent = 0
    square: Exponent = 1
    image = []
    for f, e in monomial:
        t, s, g = slash_atom(f, gamma)
        turn += t * e
        if s != 1:
            square *= s**e
        image.append((g, e))
    return Term(turn % 1, square, frozenset(image))


def _composed(term: Term, scale: Fraction, shift: Fraction) -> Term:
    """The term at scale·τ + shift."""
    turn, image = term.turn, []
    for f, e in term.monomial:
        t, g = atoms.composed(f, scale, shift)
        turn += e * t
        image.append((g, e))
    return Term(turn % 1, term.square, frozenset(image))


def branches(monomial: Monomial) -> tuple[Term, ...]:
    """A holomorphic monomial as a sum of terms that are free of dissections."""
    total = [Term(0, 1, frozenset(pair for pair in monomial if pair[0].kind != "sift"))]
    for f, e in monomial:
        for _ in range(e if f.kind == "sift" else 0):
            more = sift_branches(f)
            require("expanded_size", len(total) * len(more), "the number of branches of a dissection")
            total = [
                Term((s.turn + t.turn) % 1, s.square * t.square, times(s.monomial, t.monomial))
                for s in total
                for t in more
            ]
    return tuple(total)


@lru_cache(maxsize=256)
def sift_branches(f: Atom) -> tuple[Term, ...]:
    """A `sift` atom as (1/m)·Σ e(−λρ/m)·body((τ + λ)/m) over λ mod m."""
    m, inner = f.order, branches(f.body)
    require("expanded_size", m * len(inner), "the number of branches of a dissection")
    return tuple(
        _composed(Term(turn - Fraction(lam * f.alpha, m), Fraction(square, m * m), monomial), *place)
        for lam in range(m)
        for place in [(Fraction(f.scale, m), Fraction(lam, m))]
        for turn, square, monomial in inner
    )


@lru_cache(maxsize=256)
def _turns_by_monomial(f: Atom) -> dict[Monomial, set[Exponent]]:
    table: dict[Monomial, set[Exponent]] = {}
    for term in sift_branches(f):
        table.setdefault(term.monomial, set()).add(term.turn)
    return table


@lru_cache(maxsize=4096)
def _sift_multiplier(f: Atom, gamma: Matrix) -> Exponent | None:
    """The turn t with f|γ = e(t)·f, if γ permutes the branches of f up to that one factor."""
    table = _turns_by_monomial(f)
    candidates: set[Exponent] | None = None
    images = []
    for turn, square, monomial in sift_branches(f):
        t, s, image = slash(monomial, gamma)
        possible = {(turn + t - known) % 1 for known in table.get(image, ())}
        candidates = possible if candidates is None else candidates & possible
        if not candidates:
            return None
        images.append(Term(turn + t, square * s, image))
    wanted = Counter(sift_branches(f))
    for c in sorted(candidates or ()):
        if Counter(Term((turn - c) % 1, square, image) for turn, square, image in images) == wanted:
            return c
    return None


def multiplier(monomial: Monomial, gamma: Matrix) -> Exponent | None:
    """The turn t with monomial|γ = e(t)·monomial, or None if the transformation laws do not show that there is one."""
    plain = frozenset(pair for pair in monomial if pair[0].kind != "sift")
    turn, square, image = slash(plain, gamma)
    if image != plain or square != 1:
        return None
    for f, e in monomial - plain:
        if (t := _sift_multiplier(f, gamma)) is None:
            return None
        turn += e * t
    return turn % 1


def _depth_lowered_atom(f: Atom) -> Combination | None:
    if f.kind == "theta" and f.order >= 2:
        return with_order(f, f.order - 2, rational(Fraction(f.order * (f.order - 1), f.scale)))
    if f.kind == "eisenstein" and f.order == 2:
        return Combination.constant(rational(Fraction(24, f.scale)))
    if f.kind != "sift":
        return None
    return Combination.collect(
        (frozenset({(dissection(body, f.order, f.alpha, f.scale), 1)}) if body else ONE, c)
        for body, c in depth_lowered(Combination({f.body: rational(Fraction(f.order, f.scale))})).terms.items()
        if body or f.alpha == 0
    )


def depth_lowered(p: Combination) -> Combination:
    """24·∂p/∂E2(τ), where p is read as a polynomial in E2(τ) over modular forms."""
    return p.derived(_depth_lowered_atom)
