"""Sturm's theorem, with the bounds at all cusps: finitely many coefficients decide whether p^k divides a form.

Let F have rational coefficients, weight w and a multiplier of finite order on a group of index μ, and no pole in the upper
half plane. If F is not 0 modulo p, neither is its norm to SL₂(Z), by Gauss's lemma, since every conjugate has bounded
denominators. Modulo p a form of level 1 has order at most a twelfth of its weight, and reduction lowers no order. So the
valence bound wμ/12 − Σ (bounds at the finite cusps) holds modulo p too, and by induction modulo p^k.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

from flint import fmpq, fmpz_mod_poly_ctx, nmod_poly

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand, finest_step, start_of
from idealtheta.atoms.matrices import Matrix, matrix_to
from idealtheta.atoms.transformation import multiplier
from idealtheta.bounds import current_limits, limits, require
from idealtheta.congruence_proofs.radu import EtaDissection, multiplicity
from idealtheta.congruence_proofs.subgroups import group_where
from idealtheta.errors import UnsupportedError
from idealtheta.families.dissections import Sift
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.modular.groups import largest_group
from idealtheta.modular.valence import Part, natural_scale, rescaled
from idealtheta.series.products import euler_product
from idealtheta.series.qseries import Exponent

_RESIDUES_A_TERM = 4  # so many residues of one word count as one term, against the limit on the length of a series


class NotDivisibleError(Exception):
    """A coefficient is not divisible. If that shows in the whole series, it does within `span` of its start."""

    def __init__(self, span: Exponent) -> None:
        super().__init__()
        self.span = span


def as_rational(c: Number) -> fmpq:
    """A coefficient, which must be rational."""
    if isinstance(c, Cyclotomic):
        raise UnsupportedError(f"the series must have rational coefficients, and {c} is not one")
    return fmpq(c)


def valuation(p: int, c: Number) -> int:
    """The exponent of the prime p in a non-zero rational number."""
    x = as_rational(c)
    return multiplicity(p, int(x.p)) - multiplicity(p, int(x.q))


def eta_quotient_modulo(exponents: tuple[tuple[int, int], ...], modulus: int, length: int) -> Any:
    """∏ (q^δ; q^δ)_∞^r modulo an integer above 1 and modulo q^length."""
    with limits(series_length=current_limits().series_length * (1 if modulus >> 62 else _RESIDUES_A_TERM)):
        require("series_length", length, "the length of the series for Sturm's bound")
        euler = euler_product(length)
    ring: Any = fmpz_mod_poly_ctx(modulus) if modulus >> 62 else lambda coefficients: nmod_poly(coefficients, modulus)
    above = below = ring([1])
    for delta, r in exponents:
        power = ring(euler.truncate(-(-length // delta)).inflate(delta) if delta < length else [1])
        power = power.pow_trunc(abs(r), length)
        above, below = (above.mul_low(power, length), below) if r > 0 else (above, below.mul_low(power, length))
    return above.mul_low(below.inverse_series_trunc(length), length)


@dataclass(frozen=True)
class OrbitCheck:
    """prime^exponent divides a(k) for every k ≤ `last_index` in the classes of the orbit, and so for all k in them.

    The level is admissible, so Γ₀(level) permutes the g_{m,t′} up to roots of unity (Radu's Theorem 37). The symmetric
    functions of a power of them are then forms on Γ₀(level), to which Sturm's theorem applies.
    """

    dissection: EtaDissection
    prime: int
    exponent: int
    level: int

    @property
    def last_index(self) -> int:
        """How far the coefficients were checked."""
        return self.dissection.last_index(self.level)


def check_orbit(dissection: EtaDissection, prime: int, exponent: int) -> OrbitCheck | None:
    """The finite check over the whole orbit. If it fails, but not in the class of t itself, the result is None."""
    check = OrbitCheck(dissection, prime, exponent, dissection.least_level())
    m, last, length = dissection.m, check.last_index, 0
    while length <= last:
        length = last + 1 if 32 * max(length, m) > last else 8 * max(length, m)
        series = eta_quotient_modulo(dissection.exponents, prime**exponent, length)
        if failing := [k for k in range(dissection.t, length, m) if int(series[k])]:
            raise NotDivisibleError(failing[0] // m + 2)
        if any(int(series[k]) for t in dissection.orbit for k in range(t, length, m)):
            return None
    return check


def _disagreement(monomials: list[Monomial], gamma: Matrix) -> int:
    """The least power of γ at which the monomials have one multiplier; 0 if one of them has none at γ."""
    turns = []
    for monomial in monomials:
        if (turn := multiplier(monomial, gamma)) is None:
            return 0
        turns.append(turn)
    return lcm(*(Fraction(turn - turns[0]).denominator for turn in turns))


def as_one_form(p: Combination) -> Part:
    """p on a group so small that its terms have one multiplier. They must share their weight and exponents modulo 1."""
    for m in (a.order for a in p.atoms() if isinstance(a, Sift)):
        require("expanded_size", m * m // 8, f"the cost of finding the group of a dissection modulo {m}")
    scale = natural_scale(p)
    monomials = [rescaled(monomial, scale) for monomial in p.terms]
    level = largest_group(monomials).level
    level *= _disagreement(monomials, Matrix(1, 0, level, 1)) or 1
    require("level", level, "the level")
    group = group_where(level, lambda h: _disagreement(monomials, matrix_to(h, level)) == 1)
    if any(_disagreement(monomials, gamma) != 1 for gamma in group.generators()):
        raise UnsupportedError(f"the terms are not shown to have one multiplier on {group}")
    return Part(p, scale, group)


def check_form(part: Part, prime: int, exponent: int) -> None:
    """Raise `NotDivisibleError` unless prime^exponent divides every coefficient up to the bound."""
    p, end = part.polynomial, part.precision
    start, span = start_of(p), 64 * finest_step(p)
    while True:
        precision = end if start + 2 * span > end else start + span
        if any(valuation(prime, c) < exponent for _, c in expand(p, precision).terms()):
            raise NotDivisibleError(precision - start)
        if precision == end:
            return
        span *= 8
