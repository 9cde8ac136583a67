"""A substitution that fixes some forms and moves another, which is then no polynomial in them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.matrices import Matrix
from idealtheta.errors import UnsupportedError
from idealtheta.modular.curve import ModularCurve
from idealtheta.modular.cusp_expansion import leading_terms, rescaled_form, slashed
from idealtheta.samba.cusps import matrix_inverse, matrix_product

_TERMS = 8


def _commutators(generators: Sequence[Matrix]) -> Iterator[Matrix]:
    """Those of the first matrix with the others, and their squares, in case a sign is left."""
    first, *others = generators
    for other in others:
        left, right = matrix_product(first, other), matrix_product(other, first)
        commutator = matrix_product(left, matrix_inverse(right))
        yield commutator
        yield matrix_product(commutator, commutator)


def is_moved(form: Quotient, others: Sequence[Quotient]) -> bool:
    """Whether a matrix is found at which the others have the multiplier 1, and which changes a coefficient of the form."""
    curve = ModularCurve(others)
    scaled = rescaled_form(form, curve.scale)
    for gamma in _commutators(curve.group.generators()):
        with suppress(UnsupportedError):
            outer, inner = curve.multipliers(gamma)
            if gamma.c and not any(outer) and not any(inner):
                difference = leading_terms(slashed(scaled, gamma), _TERMS) - leading_terms(scaled, _TERMS)
                if not difference.is_zero():
                    return True
    return False
