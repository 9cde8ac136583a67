"""Dissections Σ a(mn + t) qⁿ. Their atoms are in `dissections`."""

from collections.abc import Iterable
from fractions import Fraction
from math import prod

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination, Quotient, common_monomial, times
from idealtheta.atoms.expansion import expand_quotient, finest_step, has_series, lowest_exponent, start_of
from idealtheta.atoms.grades import Q, power_of_q, without_q
from idealtheta.atoms.points import QPower
from idealtheta.atoms.transformation import is_holomorphic
from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.dissections import Opaque, dissection, fractional_power_error, refuse_fractional_powers
from idealtheta.families.function import Function
from idealtheta.families.products import canonical_products
from idealtheta.families.value import Value
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.fields.cyclotomic import root_of_unity
from idealtheta.language import build
from idealtheta.language.linear import rational_value
from idealtheta.language.tree import Call, Expr
from idealtheta.series.qseries import Exponent

# A denominator with more conjugates than this leaves the dissection opaque. Certificates depend on these two.
_MOST_CONJUGATES = 7
_MOST_CONJUGATE_TERMS = 100
_TERMS_SEARCHED = 256  # for a fractional power


def _start(monomial: Monomial) -> Exponent | None:
    """Where the exponents of q start, if the monomial is a power of q times a form whose exponents step by integers."""
    body = without_q(monomial)
    if not is_holomorphic(body) or any(a.step % 1 for a, _ in body):
        return None
    return lowest_exponent(monomial)


def _sifted_polynomial(p: Combination, m: int, t: int) -> Combination:
    summands, rest = [], Combination({})
    for monomial, c in p.terms.items():
        outside, body = power_of_q(monomial), without_q(monomial)
        if (start := _start(monomial)) is None or start % 1:
            rest.terms[monomial] = c
        elif body or (outside - t) % m == 0:
            part = Combination.of(dissection(body, m, t - outside), 1, c) if body else Combination.constant(c)
            summands.append(part * Combination.q((outside - t) / m))
    if len(rest.terms) == 1:  # a lone product starts exactly there, and nothing can cancel it
        (term,) = rest.terms
        if (start := _start(term)) and all(a.is_unit or a is Q for a, _ in term):
            raise fractional_power_error(start)
    if rest:
        summands.append(Combination.of(Opaque.of(m, t, body=Quotient(rest))))
    return Combination.sum(summands)


def _at(p: Combination, scale: Exponent, shift: Fraction) -> Combination:
    """A polynomial in q and in eta, Eisenstein and theta atoms, at scale·τ + shift."""
    terms = []
    for monomial, c in p.terms.items():
        outside = dict(monomial).get(Q, 0)
        images = [(*a.composed(scale, shift), e) for a, e in monomial if a is not Q]
        turn = outside * shift / 24 + sum(t * e for t, _, e in images)
        image = times(frozenset((a, e) for _, a, e in images), ((Q, outside * scale),))
        terms.append((image, c * root_of_unity(turn % 1)))
    return Combination.collect(terms)


def _sifted_quotient(above: Combination, below: Combination, m: int, t: int) -> Quotient | None:
    """Multiply by the conjugates of the denominator, which makes it a series in q^m; None where that is out of reach."""
    offset, is_modular = _coset(below), all(_start(monomial) is not None for monomial in below.terms)
    if offset is None or not is_modular or any(a.has_branches for a in below.atoms() - {Q}):
        return None
    if m > _MOST_CONJUGATES or len(below.terms) ** (m - 1) > _MOST_CONJUGATE_TERMS:
        return None
    above, below = (p * Combination.q(-offset) for p in (above, below))
    conjugates = prod((_at(below, 1, Fraction(k, m)) for k in range(1, m)), start=above)
    norm = prod((_at(below, Fraction(1, m), Fraction(k, m)) for k in range(m)), start=Combination.constant(1))
    return Quotient(_sifted_polynomial(conjugates, m, t)) * Quotient(norm) ** -1


def _coset(p: Combination) -> Exponent | None:
    """The x in [0, 1) with all exponents of a series in x + Z, if its atoms show that there is one."""
    if any(a.step % 1 for a in p.atoms() - {Q}):
        return None
    cosets = {lowest_exponent(monomial) % 1 for monomial in p.terms}
    return cosets.pop() if len(cosets) == 1 else None


def has_whole_powers(series: Quotient) -> bool:
    """Whether the atoms of a series show that all its exponents are whole."""
    if not series.numerator:
        return True
    total: Exponent = 0
    for p, e in [(series.numerator, -1), *series.factors.items()]:
        if (coset := _coset(p)) is None:
            return False
        total += e * coset
    return total % 1 == 0


def require_whole_powers(doubtful_sifts: Iterable[Quotient]) -> None:
    """Raise if there is any series that is sifted and not shown to have whole powers of q. It may divide by no zero.

    That is `InvalidInputError` if a fractional power is found in one, and else `UnsupportedError`.
    """
    doubtful = dict.fromkeys(doubtful_sifts)
    for series in doubtful:
        starts = [lowest_exponent(monomial) for monomial in series.numerator.terms]
        delay = sum(e * start_of(factor) for factor, e in series.factors.items())
        span = _TERMS_SEARCHED * finest_step(series.numerator, *series.factors)
        for start in sorted({min(starts), max(starts)}):
            refuse_fractional_powers(expand_quotient(series, start - delay + span))
    if doubtful:
        raise UnsupportedError("sift takes a series in whole powers of q, and one is not shown to be that")


def sift(value: Value, m: int, t: int) -> Value:
    """Σ a(mn + t) qⁿ over all integers n, where the value is Σ a(n) qⁿ."""
    if not 0 <= t < m:
        raise InvalidInputError(f"sift(F, m, t) needs whole numbers with 0 <= t < m, not m = {m}, t = {t}")
    require("level", m, "the modulus of a dissection")
    series = value.quotient
    if not has_series(series.atoms()):
        raise UnsupportedError("sift takes a series in q alone")
    poles = frozenset((a, -e) for a, e in common_monomial(series.numerator.terms) if e < 0 and not a.is_product)
    above, below = (
        canonical_products(without_weierstrass(p.scaled(1, poles))) for p in (series.numerator, series.denominator())
    )
    if not below:
        raise InvalidInputError("division by zero: a denominator is identically zero")
    if poles or series.factors:
        sifted = _sifted_quotient(above, below, m, t) or Quotient(Combination.of(Opaque.of(m, t, body=series)))
    else:
        sifted = Quotient(_sifted_polynomial(above, m, t))
    is_whole = has_whole_powers(Quotient(above, {below: 1})) or has_whole_powers(series)
    return Value(sifted, value.divisors, value.doubtful_sifts + (() if is_whole else (series,)))


class Sifted(Function):
    """sift(F, m, t). It has no interval."""

    name = "sift"

    def in_atoms(self, series: Value, m: int, t: int, q: QPower) -> Value:
        return sift(series, m, t)


class AtkinU(Function):
    """U(m, F) = Σ a(mn) qⁿ. It has no interval."""

    name = "U"

    def in_atoms(self, m: int, series: Value, q: QPower) -> Value:
        if m < 1:
            raise InvalidInputError(f"U(m, F) needs a positive whole m, not {m}")
        return sift(series, m, 0)


class CoefficientOf(Function):
    """coeff(F, n), the coefficient of qⁿ at a given n. It is 0 at a fraction, and has no interval."""

    name = "coeff"

    def definition(self, *arguments: Expr) -> Expr | None:
        series, index = arguments
        if rational_value(index).denominator == 1:
            return None
        return build.product(build.ZERO, Call(self.name, (series, build.ZERO)))

    def in_atoms(self, series: Value, n: int, q: QPower) -> Value:
        whole = sift(series, 1, 0)
        number = expand_quotient(series.quotient, n + 1).coefficient(n)
        return Value(Quotient(Combination.constant(number)), whole.divisors, whole.doubtful_sifts)
