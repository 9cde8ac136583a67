"""Dissections that are a single product, read off their series. The caller proves what is found."""

from collections.abc import Iterator

from flint import fmpq_poly

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand, first_term
from idealtheta.congruence_proofs.residues import as_rational
from idealtheta.errors import UnsupportedError
from idealtheta.families.dissections import Sift
from idealtheta.modular.groups import group_where
from idealtheta.ramanujan_kolberg.lattices import LatticePoint
from idealtheta.ramanujan_kolberg.units import Units, units_of
from idealtheta.series.euler import euler_exponents

_LOOKS = (3, 24, 96, 384)
_LONGEST_SERIES = 30_000


def product_exponents(p: Combination, count: int) -> list[int] | None:
    """e(1), …, e(count) with p = c·q^x·∏ (1 − qⁿ)^e(n), or None if they are not small integers. p must not be zero."""
    head = first_term(p)
    series = expand(p, head.valuation + count + 1)
    if series.order > 1 or any((exponent - head.valuation) % 1 for exponent, _ in series.terms()):
        return None
    coefficients = fmpq_poly([as_rational(series.coefficient(head.valuation + n)) for n in range(count + 1)])
    try:
        return euler_exponents(coefficients, count + 1)[1:]
    except UnsupportedError:
        return None


def _as_unit(exponents: list[int], n: int) -> tuple[Units, LatticePoint] | None:
    if exponents[n:] != exponents[:-n] or exponents[: n - 1] != exponents[: n - 1][::-1]:
        return None
    group = group_where(n, lambda h: all(exponents[g * h % n - 1] == exponents[g - 1] for g in range(1, n)))
    s = units_of(group).exponents_of(exponents)
    return None if s is None else (units_of(group), s)


def likely_products(p: Combination) -> Iterator[tuple[Units, LatticePoint]]:
    """Generalized eta quotients that agree with p, up to a constant, for ever more terms."""
    stretch = max((a.order for a in p.atoms() if isinstance(a, Sift)), default=1)
    for count in _LOOKS:
        if count * stretch > _LONGEST_SERIES or (exponents := product_exponents(p, count)) is None:
            return
        if found := next(filter(None, (_as_unit(exponents, n) for n in range(1, count // 2 - 2))), None):
            yield found
