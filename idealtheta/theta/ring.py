"""The ring of Ye's three classes, presented so that division needs no inverse in K.

With t_j = θ_j(0), put X1 = θ₁(z)/(t2·t3·t4), x_j = θ_j(z)/(t_j·X1) and Z = θ₁′(z)/θ₁(z). Localised at X1, the ideal of
b1 and b2 (Hemmecke, Radu and Ye, "The generators of all polynomial relations among Jacobi theta functions") has the
monic generators below. Their leading monomials are coprime, so they are a Gröbner basis.
"""

from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx

RING = fmpq_mpoly_ctx.get(("eta", "x2", "x3", "t3", "x4", "Z", "X1", "t2", "t4", "E2"), "lex")
eta, x2, x3, t3, x4, Z, X1, t2, t4, E2 = RING.gens()
ONE, NOTHING = RING.constant(1), RING.constant(0)

GENERATORS = {
    "eta": eta**3 - t2 * t3 * t4 / 2,
    "g2": x2**2 - x4**2 + t3**4,
    "g3": x3**2 - x4**2 + t2**4,
    "quartic": t3**4 - t2**4 - t4**4,
}
"""In the order of division: a later step never brings back an earlier leading monomial."""

_REDUCED_G2 = GENERATORS["g2"] - GENERATORS["quartic"]

PAPER_GENERATORS = {
    "b1": (t2**4 * x2**2 - t3**4 * x3**2 + t4**4 * x4**2) * X1**2,
    "b2": (t3 * t4) ** 2 * (t2**4 + x3**2 - x4**2) * X1**2,
}
PAPER_DENOMINATOR = (t2**2 * t3 * t4 * X1) ** 2


class ThetaDivision(NamedTuple):
    """p = Σ cofactors[i]·GENERATORS[i] + remainder."""

    cofactors: tuple[fmpq_mpoly, ...]
    remainder: fmpq_mpoly


def divide(p: fmpq_mpoly) -> ThetaDivision:
    """Division by the generators; the remainder is the normal form."""
    cofactors = []
    for generator in GENERATORS.values():
        quotient, p = divmod(p, generator)
        cofactors.append(quotient)
    return ThetaDivision(tuple(cofactors), p)


def reduced(p: fmpq_mpoly) -> fmpq_mpoly:
    """The normal form. With t3⁴ gone first, and from g2 too, the larger divisions meet fewer terms."""
    of_eta, of_x2, of_x3, of_t3, *_ = p.degrees()
    if of_eta > 2:
        p = p % GENERATORS["eta"]
    if of_eta > 2 or of_t3 > 3:
        p = p % GENERATORS["quartic"]
    if of_x2 > 1:
        p = p % _REDUCED_G2
    return p % GENERATORS["g3"] if of_x3 > 1 else p


def over_paper_generators(cofactors: tuple[fmpq_mpoly, ...]) -> dict[str, fmpq_mpoly]:
    """The same element of the ideal times `PAPER_DENOMINATOR`, with b1 and b2 in place of g2 and g3."""
    of_eta, of_g2, of_g3, of_quartic = cofactors
    return {
        "b1": (t3 * t4) ** 2 * of_g2,
        "b2": t3**4 * of_g2 + t2**4 * of_g3,
        "quartic": PAPER_DENOMINATOR * of_quartic + (t3 * t4 * x4 * X1) ** 2 * of_g2,
        "eta": PAPER_DENOMINATOR * of_eta,
    }
