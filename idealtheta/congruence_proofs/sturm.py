"""Sturm's theorem, with the bounds at all cusps: finitely many coefficients decide whether p^k divides a form.

Let F have rational coefficients, weight w and a multiplier of finite order on a group of index μ, and no pole in the upper
half plane. If F is not 0 modulo p, neither is its norm to SL₂(Z), by Gauss's lemma, since every conjugate has bounded
denominators. Modulo p a form of level 1 has order at most a twelfth of its weight, and reduction lowers no order. So the
valence bound wμ/12 − Σ (bounds at the finite cusps) holds modulo p too, and by induction modulo p^k. With
roots of unity in the coefficients, the same holds at each prime ideal above p.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, lcm

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import expand, finest_step, start_of
from idealtheta.atoms.matrices import Matrix, matrix_to
from idealtheta.atoms.transformation import multiplier
from idealtheta.bounds import require
from idealtheta.congruence_proofs.frobenius import Frobenius, best_frobenius
from idealtheta.congruence_proofs.radu import EtaDissection
from idealtheta.congruence_proofs.residues import density, expand_modulo
from idealtheta.congruence_proofs.rings import ResidueRing, require_length
from idealtheta.errors import UnsupportedError
from idealtheta.families.dissections import Sift
from idealtheta.families.galois import has_known_conjugates
from idealtheta.fields.cyclotomic import Number, terms
from idealtheta.fields.integers import valuation
from idealtheta.modular.groups import group_where, largest_group
from idealtheta.modular.valence import Part, natural_scale, rescaled
from idealtheta.progress import Progress
from idealtheta.series.qseries import Exponent

_COST_OF_A_UNIT = 25  # modulo the level: its multiplier and its cusps, in terms of an expansion


class NotDivisibleError(Exception):
    """A coefficient is not divisible. If that shows in the whole series, it does within `span` of its start."""

    def __init__(self, span: Exponent) -> None:
        super().__init__()
        self.span = span


def number_valuation(p: int, c: Number) -> int:
    """The highest power of the prime p that divides a number that is not 0."""
    return min(valuation(p, x) for _, x in terms(c))


def evident_content(a: Atom, p: int) -> int:
    """A power of p, perhaps negative, that divides an atom by its definition."""
    if (power := a.denominator_power(p)) is None:
        raise UnsupportedError("a congruence is proved only for products, modular forms and dissections of such forms")
    if not has_known_conjugates(a):
        raise UnsupportedError("a congruence is proved only where every factor has rational coefficients")
    return -power


@dataclass(frozen=True)
class OrbitCheck:
    """prime^exponent divides a(k) for every k ≤ `last_index` in the classes of the orbit, and so for all k in them.

    The level is admissible, so Γ₀(level) permutes the g_{m,t′} up to roots of unity (Radu's Theorem 37). The symmetric
    functions of a power of them are then forms on Γ₀(level), to which Sturm's theorem applies. The `dissection` has the
    factor `frobenius` in its body already.
    """

    dissection: EtaDissection
    prime: int
    exponent: int
    level: int
    frobenius: Frobenius

    @property
    def last_index(self) -> int:
        """How far the coefficients were checked."""
        return self.dissection.last_index(self.level)


def check_orbit(a: Sift, prime: int, exponent: int) -> OrbitCheck | None:
    """The finite check over the whole orbit; None if the body is no eta quotient, or if only another class fails."""
    if not EtaDissection.of(a.flattened()):
        return None
    frobenius, modulus = best_frobenius(a, prime, exponent), prime**exponent
    dissection = EtaDissection.of(frobenius.inside(a) if frobenius else a.flattened())
    assert dissection, "the factor is an eta quotient"
    check = OrbitCheck(dissection, prime, exponent, dissection.least_level(), frobenius)
    m, last, length = dissection.m, check.last_index, 0
    require_length(last + 1, modulus)
    with Progress(f"Sturm's bound of {last + 1:,} terms modulo {modulus}") as progress:
        while length <= last:
            length = last + 1 if 32 * max(length, m) > last else 8 * max(length, m)
            series = ResidueRing(modulus, progress).eta_quotient(dissection.exponents, length)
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
    scale = natural_scale(p)
    for a in (a for a in p.atoms() if isinstance(a, Sift)):
        known = a.replaced(scale=1).known_level
        cost = _COST_OF_A_UNIT * known if known else a.order**2 // 8
        require("expanded_size", cost, f"the cost of finding the group of a dissection modulo {a.order}")
    monomials = [rescaled(monomial, scale) for monomial in p.terms]
    level = largest_group(monomials).level
    level *= _disagreement(monomials, Matrix(1, 0, level, 1)) or 1
    require("level", level, "the level")
    group = group_where(level, lambda h: _disagreement(monomials, matrix_to(h, level)) == 1)
    if any(_disagreement(monomials, gamma) != 1 for gamma in group.generators()):
        raise UnsupportedError(f"the terms are not shown to have one multiplier on {group}")
    return Part(p, scale, group)


def require_divisible(p: Combination, prime: int, exponent: int, precision: Exponent) -> None:
    """Raise `NotDivisibleError` unless prime^exponent divides every coefficient below the precision."""
    raised = max(1, exponent)
    found = expand_modulo(Quotient(p.scaled(prime ** (raised - exponent))), prime**raised, precision)
    if found is None:
        fails = any(number_valuation(prime, c) < exponent for _, c in expand(p, precision).terms())
    else:
        fails = found.first_failure() is not None
    if fails:
        raise NotDivisibleError(precision - start_of(p))


def check_form(part: Part, prime: int, exponent: int) -> None:
    """Raise `NotDivisibleError` unless prime^exponent divides every coefficient up to the bound."""
    p, end = part.polynomial, part.precision
    start, span = start_of(p), 16 * finest_step(p)
    require_length(ceil((end - start) * density(p.atoms())), prime ** max(1, exponent))
    while start + 8 * span <= end:
        require_divisible(p, prime, exponent, start + span)
        span *= 8
    require_divisible(p, prime, exponent, end)
