"""Checking a generator by the valence formula: its group, its orders at the cusps, its bound and its coefficients."""

from fractions import Fraction
from itertools import count
from math import gcd, prod
from typing import Any

from flint import fmpz

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.matrices import Matrix, matrix_to
from idealtheta.atoms.transformation import branches, depth_lowered, is_holomorphic, multiplier, slash
from idealtheta.bounds import cached_under_limits, require
from idealtheta.checker.reading import CertificateReader, demand, fields, integer, items, parameter, positive
from idealtheta.checker.series import order_on_gamma0, series_of, start_of
from idealtheta.series.qseries import Exponent

_COST_OF_AN_ORDER = 8  # of one atom at one cusp, in terms of an expansion


@cached_under_limits(64)
def cusps_of(level: int, diagonals: tuple[int, ...]) -> list[tuple[Matrix, Fraction]]:
    """A matrix for each cusp of Γ_H(N), with its width; the identity comes first.

    The cosets of Γ₁(N) are the primitive bottom rows (c, d) modulo N, and N/gcd(c, N) of them lie over each of its
    cusps (a mod gcd(c, N), c mod N). A cusp of Γ_H(N) is an orbit of those, and |H| cosets merge into one.
    """
    pillai = prod((e + 1) * int(p) ** e - e * int(p) ** (e - 1) for p, e in fmpz(level).factor())  # Σ gcd(c, N)
    require("expanded_size", pillai // 2, "the cost of listing the cusps")
    units = {1 % level}
    for h in (-1, *diagonals):
        while (larger := units | {u * h % level for u in units}) != units:
            units, h = larger, h * h % level
    pairs = [(h, pow(h, -1, level)) for h in units]
    seen: set[tuple[int, int]] = set()
    cusps = []
    for c in range(level):
        g = gcd(c, level)
        for a in range(1, g + 1):
            if gcd(a, g) == 1 and (a % g, c) not in seen:
                orbit = {(a * h % g, c * k % level) for h, k in pairs}
                seen |= orbit
                bottom = c or (0 if a == 1 else level)
                top = next(x for x in count(a, g) if gcd(x, bottom) == 1)
                cusps.append((matrix_to(top, bottom), Fraction(len(orbit) * (level // g), len(units))))
    return cusps


def least_order(monomial: Monomial, gamma: Matrix) -> Fraction:
    """A lower bound for the exponents of q in monomial|γ, read off the slashed atoms."""
    return sum((e * _atom_order(frozenset({(a, 1)}), gamma) for a, e in monomial), Fraction(0))


@cached_under_limits(1 << 16)
def _atom_order(alone: Monomial, gamma: Matrix) -> Fraction:
    ((a, _),) = alone
    if a.kind == "lambert":  # an Eisenstein series has no pole at any cusp
        return Fraction(0)
    if a.kind == "sift" and gamma.c and (order := order_on_gamma0(a, gamma.c)) is not None:
        return order
    return Fraction(min(start_of(slash(term.monomial, gamma).monomial) for term in branches(alone)))


def check_valence(reader: CertificateReader, p: Combination, record: dict[str, Any]) -> None:
    """A form that vanishes at ∞ to a higher order than the valence formula allows is zero."""
    scale, bound = checked_bound(reader, p, record)
    common, cleared = p.cleared()
    reach = (bound + 1) / scale - start_of(common)
    series = series_of(cleared, max(reach - min(map(start_of, cleared.terms)), Fraction(1, scale)))
    # Each factor is known for the span beyond its valuation, and only units are inverted, which loses nothing.
    assert series.precision >= reach, "the series reaches the bound"
    demand(series.is_zero(), "a coefficient below the bound is not zero")


def checked_bound(reader: CertificateReader, p: Combination, record: dict[str, Any]) -> tuple[Exponent, Fraction]:
    """The scale of τ and the valence bound at that scale, once p is shown to be a modular form."""
    scale, level, diagonals, weight, bound, lowered = fields(
        record, "scale", "level", "diagonals", "weight", "bound", "lowered"
    )
    scale, level, weight = positive(scale), integer(level), parameter(weight)
    diagonals = tuple(map(integer, items(diagonals)))
    demand(level and all(gcd(h, level) == 1 for h in diagonals), "the group is not a Γ_H(N)")
    demand(p and all(map(is_holomorphic, p.terms)), "a term is not a holomorphic form")
    terms = [frozenset((a.rescaled(scale), e) for a, e in monomial) for monomial in p.terms]
    demand(all(sum(a.twice_weight * e for a, e in t) == 2 * weight for t in terms), "a term has another weight")
    for gamma in (Matrix(1, 1, 0, 1), Matrix(1, 0, level, 1), *(matrix_to(h, level) for h in diagonals)):
        turns = {multiplier(term, gamma) for term in terms}
        demand(len(turns) == 1 and None not in turns, f"the terms do not share a multiplier at {tuple(gamma)}")
    cusps = cusps_of(level, diagonals)
    size = len(cusps) * (len(terms) // 8 + _COST_OF_AN_ORDER * len(p.atoms()))
    require("expanded_size", size, "the cost of the table of orders")
    index = sum(width for _, width in cusps)
    at_finite_cusps = sum(width * min(least_order(term, gamma) for term in terms) for gamma, width in cusps[1:])
    own_bound = weight * index / Fraction(12) - at_finite_cusps
    demand(parameter(bound) == own_bound, f"the bound is {own_bound}, not {bound}")
    reader.demand_zero(depth_lowered(p), lowered, "the derivative in E2")
    return scale, own_bound
