"""Which parts of a dissection modulo a multiple of a large prime p are worth a search, by a glance at all of them.

All but one in p parts live on Γ₁(p) or a subgroup, which has too many generalized eta quotients to search for a sum. What
is left are the parts that are 0 or a product, and the dissections of theta series, in which about half the parts are 0.
"""

from collections.abc import Sequence
from itertools import dropwhile
from operator import not_

from flint import fmpq, fmpq_poly

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import expand_quotient, has_series
from idealtheta.bounds import require
from idealtheta.congruence_proofs.residues import residues, start_of_quotient
from idealtheta.discovery.congruent_products import fitted_quotient
from idealtheta.discovery.expansions import require_short_steps
from idealtheta.errors import LimitError, UnsupportedError
from idealtheta.fields.integers import prime_factors
from idealtheta.language.tree import Expr, Nome
from idealtheta.proof.decide import translated
from idealtheta.series.euler import euler_exponents

_GLANCES = (2, 4, 12, 48)  # terms of each part
_SHARE = 4  # one simple part in so many counts as many


def _may_be_a_product(coefficients: list[fmpq]) -> bool:
    if not (rest := list(dropwhile(not_, coefficients))):
        return True
    try:
        euler_exponents(fmpq_poly(rest), len(rest))
    except UnsupportedError:
        return False
    return True


def _simple_exactly(value: Quotient, m: int) -> Sequence[int]:
    likely: Sequence[int] = range(m)
    for length in _GLANCES:
        series = expand_quotient(value, m * length)
        if series.order > 1 or series.valuation % 1 or series.step % 1:
            break
        [whole] = series.on_grid(0, 1, 1)
        likely = [t for t in likely if _may_be_a_product([whole[m * n + t] for n in range(length)])]
        if not likely:
            break
    return likely


def _simple_modulo(value: Quotient, m: int, modulus: int) -> Sequence[int]:
    length = _GLANCES[-1]
    if (whole := residues(value, modulus, m * length)) is None:
        return range(m)
    parts = ([int(whole[m * n + t]) for n in range(length)] for t in range(m))
    return [t for t, part in enumerate(parts) if not any(part[: length // 3]) or fitted_quotient(part, modulus)]


def _simple_parts(value: Quotient, m: int, modulus: int | None) -> set[int]:
    """The residues of the parts that look like 0 or a product. What cannot be judged has the benefit of the doubt."""
    start = start_of_quotient(value) // 1
    shifted = value * Quotient(Combination.q(-start))
    try:
        simple = _simple_modulo(shifted, m, modulus) if modulus else _simple_exactly(shifted, m)
    except UnsupportedError:
        return set(range(m))
    return {(start + t) % m for t in simple}


def _is_made_of_theta_series(value: Quotient, m: int, modulus: int | None) -> bool:
    """Whether it is a sum or a quotient of terms that each have many simple parts, so that it is dissected term by term."""
    monomials = [monomial for p in (value.numerator, *value.factors) for monomial in p.terms]
    terms = (Quotient(Combination({monomial: 1})) for monomial in monomials)
    return len(monomials) > 1 and all(_SHARE * len(_simple_parts(term, m, modulus)) > m for term in terms)


def hopeless_parts(series: Expr, nome: Nome, m: int, modulus: int | None) -> dict[int, str]:
    """The residues that are not worth a search, each with the reason; `LimitError` if that is all of them."""
    value = translated(series, nome)
    require_short_steps([value])
    p = max(prime_factors(m), default=1)
    try:
        require("expanded_size", (p // 2) ** 4, f"the cost of the lattice of Gamma1({p})")
    except LimitError as error:
        too_costly = str(error)
    else:
        return {}
    if not has_series(value.atoms()):
        return {}
    simple = _simple_parts(value, m, modulus)
    if _SHARE * len(simple) > m or _is_made_of_theta_series(value, m, modulus):
        return {}
    if not simple:
        raise LimitError(f"no part looks like a product, and {too_costly}")
    return dict.fromkeys(set(range(m)) - simple, f"it looks like no product, and {too_costly}")
