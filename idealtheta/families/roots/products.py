"""The eta quotient that a radicand seems to be. It is a guess, which a lemma must confirm."""

from fractions import Fraction
from math import prod

from idealtheta.atoms.combination import ONE, Combination
from idealtheta.bounds import cached_under_limits
from idealtheta.families.eta import Eta
from idealtheta.families.root_atom import Root
from idealtheta.families.roots.algebra import is_constant
from idealtheta.families.roots.series import RadicalExpander, steps_in
from idealtheta.fields.cyclotomic import fraction
from idealtheta.series import PrecisionError, QSeries
from idealtheta.series.euler import moebius_inverse, rational_exponents
from idealtheta.series.qseries import common_step, steps_below

_FIRST_LENGTH = 16
_MOST_LENGTH = 1024
_LARGEST_EXPONENT = 512
_LARGEST_DENOMINATOR = 24


def _eta_exponents(series: QSeries) -> dict[Fraction, Fraction] | None:
    """The r(δ) with series = q^v·∏ (q^δ; q^δ)^r(δ) as far as it is known; None if one is unlikely."""
    length, (unit,) = steps_below(series.precision - series.valuation, series.step), series.vector
    values = moebius_inverse(rational_exponents(unit, length))
    if any(abs(r) > _LARGEST_EXPONENT or r.q > _LARGEST_DENOMINATOR for r in values):
        return None
    return {Fraction(n * series.step): fraction(r) for n, r in enumerate(values) if r}


def _eta_power(delta: Fraction, r: Fraction) -> Combination:
    eta = Eta.of(scale=delta)
    return Combination.of(eta if r.denominator == 1 else Root.of(r.denominator, body=Combination.of(eta)), r.numerator)


@cached_under_limits(1024)
def likely_product(radicand: Combination) -> Combination | None:
    """A power of q times an eta quotient that starts as a radicand does, if three quarters of the terms only confirm it."""
    atoms, steps = radicand.atoms(), steps_in(radicand)
    if not steps or (len(atoms) == len(radicand.terms) == 1 and all(a.kind == "eta" and not a.shift for a in atoms)):
        return None
    if all(map(is_constant, atoms)):
        return None
    span = _FIRST_LENGTH * min(steps)
    while span <= _MOST_LENGTH * common_step(*steps):
        last, span = span, 2 * span
        try:
            parts = RadicalExpander(last).polynomial(radicand).parts
        except PrecisionError:
            continue
        series = parts.pop(ONE, None)
        if series is None or series.order > 1 or not all(other.is_zero() for other in parts.values()):
            return None
        if series.is_zero():
            continue
        if (exponents := _eta_exponents(series)) is None:
            return None
        if 4 * max(*exponents, *steps, 0) <= series.precision - series.valuation:
            start = Combination.q(series.valuation - sum(delta * r for delta, r in exponents.items()) / Fraction(24))
            return prod((_eta_power(delta, r) for delta, r in exponents.items()), start=start)
    return None
