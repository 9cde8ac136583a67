"""The irreducible factors of a form in the η(δτ), by FLINT."""

from collections.abc import Iterator

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from idealtheta.eta.division import Form
from idealtheta.eta.staircase import degree_of, pack, unpack

# Past these, to factor can take longer than any division that the limits allow.
_MOST_TERMS = 20_000
_HIGHEST_DEGREE = 1_000


def _packed(p: fmpq_mpoly) -> Form:
    return {pack(list(map(int, exponents))): coefficient for exponents, coefficient in p.terms()}


def factors_with_cofactors(form: Form, variables: int) -> Iterator[tuple[Form, Form]]:
    """Each irreducible factor, by ascending size, with the quotient by it. A very large form is left whole."""
    if len(form) > _MOST_TERMS or degree_of(next(iter(form))) > _HIGHEST_DEGREE:
        yield form, {0: 1}
        return
    ring = fmpq_mpoly_ctx.get(("eta", variables), "degrevlex")
    p = ring.from_dict({unpack(monomial, variables): coefficient for monomial, coefficient in form.items()})
    factors = [factor for factor, _ in p.factor()[1]]
    for factor in sorted(factors, key=lambda factor: (factor.total_degree(), len(factor))):
        yield _packed(factor), _packed(p / factor)
