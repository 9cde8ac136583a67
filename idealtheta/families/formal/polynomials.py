"""Polynomials in the indices of nested sums. The k-th variable is the index at depth k, or a coordinate of a cell."""

from collections.abc import Sequence
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from idealtheta.families.polynomials import IndexPolynomial, constant_term
from idealtheta.fields.cyclotomic import rational
from idealtheta.series.qseries import Exponent

IndexValues: TypeAlias = tuple[int, ...]
"""The values of the indices, from the outermost on."""

DEEPEST = 8
_RING = fmpq_mpoly_ctx.get(("n", DEEPEST), "deglex")
VARIABLES: tuple[IndexPolynomial, ...] = _RING.gens()


def constant(c: Exponent) -> IndexPolynomial:
    """A constant polynomial."""
    return _RING.constant(rational(c))


ZERO = constant(0)


def varying_terms(p: IndexPolynomial) -> list[tuple[tuple[int, ...], fmpq]]:
    """The terms but the constant one, by falling degree, each as the variables that it holds and its coefficient."""
    return [(tuple(k for k, e in enumerate(powers) if e), c) for powers, c in p.terms() if any(powers)]


def is_evidently_non_negative(p: IndexPolynomial) -> bool:
    """Whether no coefficient is negative."""
    return all(c > 0 for c in p.coeffs())


def is_evidently_positive(p: IndexPolynomial) -> bool:
    """Whether no coefficient is negative, and the constant term is positive."""
    return is_evidently_non_negative(p) and constant_term(p) > 0


def composed(p: IndexPolynomial, values: Sequence[IndexPolynomial]) -> IndexPolynomial:
    """p with these values for its first variables."""
    return p.compose(*values, *VARIABLES[len(values) :])
