"""Which algorithm computes a basis, and how a basis is carried to another order."""

from collections.abc import Sequence

from idealtheta.groebner.buchberger import Completion, buchberger, reduced_basis
from idealtheta.groebner.f4 import f4, has_f4
from idealtheta.groebner.hilbert import hilbert_series
from idealtheta.groebner.orders import MonomialOrder, is_graded, weight_rows
from idealtheta.groebner.ring import Polynomial, PolynomialRing

_FGLM_DIMENSION = 2000  # past this, dense matrices cost more than F4
_TRIAL_STEPS = 300
_TRIAL_TEXT = 20_000


def groebner_basis(generators: Sequence[Polynomial]) -> list[Polynomial]:
    """The reduced basis of the ideal of some non-zero polynomials, by the route that is likely to be quickest."""
    if not generators:
        return []
    ring = generators[0].ring
    if len(generators) == 1 or not ring.names:
        return [generators[0].monic()]
    if is_graded(ring.order, len(ring.names)) or all(p.is_homogeneous() for p in generators):
        return f4(generators) if has_f4(generators) else buchberger(generators)
    if (basis := _if_easy(generators)) is not None:
        return basis
    graded = ring.with_order("degrevlex")
    return change_order(groebner_basis([graded(p) for p in generators]), ring)


def _if_easy(generators: Sequence[Polynomial]) -> list[Polynomial] | None:
    """A short try of Buchberger's algorithm. An ideal that is nearly triangular can be far harder in degrevlex."""
    completion = Completion(generators[0].ring, generators)
    allowance = _TRIAL_TEXT + 4 * sum(len(str(p)) for p in generators)
    for count, remainder in enumerate(completion.steps()):
        allowance -= len(str(remainder))
        if allowance < 0 or count > _TRIAL_STEPS + len(generators):
            return None
    return reduced_basis(completion.basis.polynomials)


def change_order(basis: Sequence[Polynomial], ring: PolynomialRing) -> list[Polynomial]:
    """From a Gröbner basis for an order that compares degrees first, the reduced basis in `ring`, of the same names.

    Such a basis homogenizes to one of the homogenized ideal, with the same leading monomials, which gives its Hilbert
    series. A basis of that ideal, for the degree and then the new order, becomes one of the ideal on setting h = 1
    (Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms", chapter 8, section 4).
    """
    from idealtheta.groebner.fglm import fglm, has_fglm

    if not basis:
        return []
    converted, size = [ring(p) for p in basis], len(ring.names)
    places = [basis[0].ring.names.index(name) for name in ring.names]
    leading = [tuple(m[i] for i in places) for m in (p.leading_monomial for p in basis)]
    if [p.leading_monomial for p in converted] == leading:  # one initial ideal cannot lie strictly inside another
        return reduced_basis(converted)
    series = hilbert_series([(*m, 0) for m in leading], size + 1)
    if has_fglm(ring.field) and series.dimension == 1 and series.degree <= _FGLM_DIMENSION:
        return fglm(basis, ring)
    ties = [(*row, 0) for row in weight_rows(ring.order, size)]
    order = MonomialOrder(size + 1, ((1,) * (size + 1), *ties))
    projective = PolynomialRing([*ring.names, *ring._fresh_names(1)], ring.field, order)
    forms = list(map(projective._homogenized, converted))
    found = f4(forms, series) if has_f4(forms) else buchberger(forms)
    return reduced_basis([ring._from_terms({m[:-1]: c for m, c in p.terms()}) for p in found])
