"""Dissections Σ a(mn + t) qⁿ in terms of the atoms."""

from fractions import Fraction
from math import prod

from idealtheta.atoms.atom import MODULAR_KINDS, Atom, Monomial, Q, atom, composed
from idealtheta.atoms.combination import Combination, Quotient, common_monomial, times
from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.products import canonical_products
from idealtheta.families.thetas import without_weierstrass
from idealtheta.fields.cyclotomic import root_of_unity
from idealtheta.series.qseries import Exponent

# A denominator with more conjugates than this leaves the dissection opaque. Certificates depend on these two.
_MOST_CONJUGATES = 7
_MOST_CONJUGATE_TERMS = 100


def is_holomorphic(monomial: Monomial) -> bool:
    """Whether a monomial is made of modular atoms and has no pole in the upper half plane."""
    return all(a.kind in MODULAR_KINDS and not a.form and (e > 0 or a.is_unit) for a, e in monomial)


def dissection(body: Monomial, modulus: int, residue: int | Fraction, scale: int | Fraction = 1) -> Atom:
    """The `sift` atom of a holomorphic monomial whose exponents of q all lie in residue + Z."""
    return atom("sift", modulus, residue % modulus, scale=scale, body=body)


def _start(monomial: Monomial) -> Exponent | None:
    """Where the exponents of q start, if the monomial is a power of q times a form whose exponents step by integers."""
    body = frozenset(pair for pair in monomial if pair[0] is not Q)
    if not is_holomorphic(body) or any(a.step % 1 for a, _ in body):
        return None
    return Fraction(dict(monomial).get(Q, 0), 24) + sum(a.valuation * e for a, e in body)


def _sifted_polynomial(p: Combination, m: int, t: int) -> Combination:
    summands, rest = [], Combination({})
    for monomial, c in p.terms.items():
        outside = Fraction(dict(monomial).get(Q, 0), 24)
        body = frozenset(pair for pair in monomial if pair[0] is not Q)
        if (start := _start(monomial)) is None or start % 1:
            rest.terms[monomial] = c
        elif body or (outside - t) % m == 0:
            part = Combination.of(dissection(body, m, t - outside), 1, c) if body else Combination.constant(c)
            summands.append(part * Combination.q((outside - t) / m))
    if len(rest.terms) == 1:  # a lone product starts exactly there, and nothing can cancel it
        (term,) = rest.terms
        if (start := _start(term)) and all(a.is_unit or a is Q for a, _ in term):
            raise InvalidInputError(f"sift takes a series in whole powers of q, and this one has q^({start})")
    if rest:
        summands.append(Combination.of(atom("opaque", m, t, body=Quotient(rest))))
    return Combination.sum(summands)


def _at(p: Combination, scale: Exponent, shift: Fraction) -> Combination:
    """A polynomial in q and in eta, Eisenstein and theta atoms, at scale·τ + shift."""
    terms = []
    for monomial, c in p.terms.items():
        outside = dict(monomial).get(Q, 0)
        images = [(*composed(a, scale, shift), e) for a, e in monomial if a is not Q]
        turn = outside * shift / 24 + sum(t * e for t, _, e in images)
        image = times(frozenset((a, e) for _, a, e in images), ((Q, outside * scale),))
        terms.append((image, c * root_of_unity(turn % 1)))
    return Combination.collect(terms)


def _sifted_quotient(above: Combination, below: Combination, m: int, t: int) -> Quotient | None:
    """Multiply by the conjugates of the denominator, which makes it a series in q^m; None where that is out of reach."""
    starts = {None if (start := _start(monomial)) is None else start % 1 for monomial in below.terms}
    offset = starts.pop()
    if starts or offset is None or any(a.kind == "sift" for a in below.atoms()):
        return None
    if m > _MOST_CONJUGATES or len(below.terms) ** (m - 1) > _MOST_CONJUGATE_TERMS:
        return None
    above, below = (p * Combination.q(-offset) for p in (above, below))
    conjugates = prod((_at(below, 1, Fraction(k, m)) for k in range(1, m)), start=above)
    norm = prod((_at(below, Fraction(1, m), Fraction(k, m)) for k in range(m)), start=Combination.constant(1))
    return Quotient(_sifted_polynomial(conjugates, m, t)) * Quotient(norm) ** -1


def sift(series: Quotient, modulus: Fraction, residue: Fraction) -> Quotient:
    """Σ a(modulus·n + residue) qⁿ over all integers n, where the series is Σ a(n) qⁿ."""
    if modulus.denominator != 1 or residue.denominator != 1 or not 0 <= residue < modulus:
        raise InvalidInputError(f"sift(F, m, t) needs whole numbers with 0 <= t < m, not m = {modulus}, t = {residue}")
    m, t = int(modulus), int(residue)
    require("level", m, "the modulus of a dissection")
    if any(a.form or a.kind in ("exp", "symbol") for a in series.atoms()):
        raise UnsupportedError("sift takes a series in q alone")
    lowest = common_monomial(series.numerator.terms)
    poles = frozenset((a, -e) for a, e in lowest if e < 0 and a.kind not in ("q", "poch") and not a.is_unit)
    above, below = (
        canonical_products(without_weierstrass(p.scaled(1, poles))) for p in (series.numerator, series.denominator())
    )
    if not poles and not series.factors:
        return Quotient(_sifted_polynomial(above, m, t))
    if not below:
        raise InvalidInputError("division by zero: a denominator is identically zero")
    return _sifted_quotient(above, below, m, t) or Quotient(Combination.of(atom("opaque", m, t, body=series)))
