"""Dissections Σ a(mn + t) qⁿ in terms of the atoms."""

from fractions import Fraction

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.functions.atoms import MODULAR_KINDS, Atom, Monomial, Q, atom
from idealtheta.functions.combination import Combination, Quotient
from idealtheta.functions.products import canonical_products
from idealtheta.functions.thetas import without_weierstrass


def is_holomorphic(monomial: Monomial) -> bool:
    """Whether a monomial is made of modular atoms and has no pole in the upper half plane."""
    return all(a.kind in MODULAR_KINDS and not a.form and (e > 0 or a.is_unit) for a, e in monomial)


def dissection(body: Monomial, modulus: int, residue: int | Fraction, scale: int | Fraction = 1) -> Atom:
    """The `sift` atom of a holomorphic monomial whose exponents of q all lie in residue + Z."""
    return atom("sift", modulus, residue % modulus, scale=scale, body=body)


def sift(series: Quotient, modulus: Fraction, residue: Fraction) -> Combination:
    """Σ a(modulus·n + residue) qⁿ over all integers n, where the series is Σ a(n) qⁿ."""
    if modulus.denominator != 1 or residue.denominator != 1 or not 0 <= residue < modulus:
        raise InvalidInputError(f"sift(F, m, t) needs whole numbers with 0 <= t < m, not m = {modulus}, t = {residue}")
    m, t = int(modulus), int(residue)
    require("level", m, "the modulus of a dissection")
    if any(a.form or a.kind in ("exp", "symbol") for a in series.atoms()):
        raise UnsupportedError("sift takes a series in q alone")
    if series.factors or any(a.kind == "wp" and e < 0 for monomial in series.numerator.terms for a, e in monomial):
        return Combination.of(atom("opaque", m, t, body=series))
    summands, rest = [], Combination({})
    for monomial, c in canonical_products(without_weierstrass(series.numerator)).terms.items():
        outside = Fraction(dict(monomial).get(Q, 0), 24)
        body = frozenset(pair for pair in monomial if pair[0] is not Q)
        start = outside + sum(a.valuation * e for a, e in body)
        if not is_holomorphic(body) or start % 1 or any(a.step % 1 for a, _ in body):
            rest.terms[monomial] = c
        elif body or (outside - t) % m == 0:
            part = Combination.of(dissection(body, m, t - outside), 1, c) if body else Combination.constant(c)
            summands.append(part * Combination.q((outside - t) / m))
    if rest:
        summands.append(Combination.of(atom("opaque", m, t, body=Quotient(rest))))
    return Combination.sum(summands)
