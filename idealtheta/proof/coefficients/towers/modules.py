"""Modules of eta quotients over Q[t], and the modular equation of t. All is fitted to series, and so is a guess."""

from fractions import Fraction
from math import floor
from typing import NamedTuple

from flint import fmpq_mat, fmpq_poly, fmpz_poly, nmod_mat

from idealtheta.bounds import cached_under_limits
from idealtheta.fields.cyclotomic import fraction
from idealtheta.fields.integers import divisors
from idealtheta.linalg.pivots import row_reduced
from idealtheta.proof.coefficients.towers.spaces import (
    Hauptmodul,
    Multiplier,
    after_u,
    product_orders,
    quotients,
)
from idealtheta.sequences.towers import (
    EtaProduct,
    Sigmas,
    TowerElement,
    TowerTerm,
    order_at_infinity,
)
from idealtheta.series.products import euler_quotient

_SPARE_TERMS = 20
_MOST_CANDIDATES = 40
MOST_UNKNOWNS = 360

_unit = cached_under_limits(256)(euler_quotient)
"""An eta product without its power of q, modulo q^length."""


def times_power(g: EtaProduct, t: EtaProduct, power: int) -> EtaProduct:
    """g·t^power."""
    exponents = dict(g)
    for delta, r in t:
        exponents[delta] = exponents.get(delta, 0) + power * r
    return tuple(sorted(pair for pair in exponents.items() if pair[1]))


def coefficients(product: EtaProduct, exponents: range) -> list[int]:
    """Some coefficients of an eta product, with the fractional part of its power of q left out."""
    start = floor(order_at_infinity(product))
    unit = _unit(product, max(1, exponents.stop - start))
    return [int(unit[n - start]) if n >= start else 0 for n in exponents]


class QuotientModule(NamedTuple):
    """The span of some eta quotients over Q[t]."""

    t: Hauptmodul
    generators: list[EtaProduct]

    def places(self, lowest: int, reach: Fraction) -> list[tuple[int, int]]:
        """The pairs (number of g, r) with r ≥ lowest for which the poles of g·tʳ are within a reach."""
        tops = [floor(reach - self.t.reach_of(g)) for g in self.generators]
        return [(number, r) for number, top in enumerate(tops) for r in range(lowest, top + 1)]

    def columns(self, places: list[tuple[int, int]], exponents: range) -> list[list[int]]:
        """The coefficients of those g·tʳ."""
        length = len(exponents)
        t, last, columns = _unit(self.t.product, length).left_shift(1), fmpz_poly(), []
        for place, (number, r) in enumerate(places):
            if place and places[place - 1] == (number, r - 1):
                last = last.mul_low(t, length)
            else:
                last = fmpz_poly(coefficients(times_power(self.generators[number], self.t.product, r), exponents))
            columns.append([int(last[n]) for n in range(length)])
        return columns

    def window(self, lowest: int, places: list[tuple[int, int]]) -> range:
        """Enough exponents to tell those g·tʳ apart."""
        highest = max(floor(order_at_infinity(g)) for g in self.generators)
        return range(lowest, lowest + highest + len(places) + _SPARE_TERMS)

    def fitted(
        self, places: list[tuple[int, int]], window: range, targets: list[list[int]]
    ) -> list[TowerElement] | None:
        """The elements that have these coefficients, if there are any."""
        echelon, pivots = row_reduced(fmpq_mat([*self.columns(places, window), *targets]).transpose())
        if pivots != list(range(len(places))):
            return None
        columns = ([echelon[row, len(places) + n] for row in pivots] for n in range(len(targets)))
        return [
            tuple(TowerTerm(*place, fraction(c)) for place, c in zip(places, column, strict=True) if c)
            for column in columns
        ]

    def images(self, g: EtaProduct, lowest: int, prime: int, digit: int) -> list[TowerElement] | None:
        """The sifts of g·tʲ for ℓ successive j, as elements with powers of t from −1 on."""
        terms = [times_power(g, self.t.product, j) for j in range(lowest, lowest + prime)]
        reach = max(self.t.reach(after_u(product_orders(term, self.t.level), prime)) for term in terms)
        bottom = -1 if lowest else 0
        if len(places := self.places(bottom, reach)) > MOST_UNKNOWNS:
            return None
        window = self.window(bottom, places)
        sifted = range(prime * window.start + digit, prime * window.stop + digit, prime)
        return self.fitted(places, window, [coefficients(term, sifted) for term in terms])


@cached_under_limits(256)
def module_of(t: Hauptmodul, multiplier: Multiplier, least: tuple[int, ...], prime: int) -> QuotientModule:
    """Each of the `quotients` is taken if modulo ℓ it is outside the span of those before it."""
    module = QuotientModule(t, [])
    for g in quotients(t, multiplier, dict(zip(divisors(t.level), least, strict=True)))[:_MOST_CANDIDATES]:
        wider = QuotientModule(t, [*module.generators, g])
        places = wider.places(0, t.reach_of(g))
        if nmod_mat(wider.columns(places, wider.window(0, places)), prime).rank() == len(places):
            module = wider
        if len(module.generators) == t.degree:
            break
    return module


@cached_under_limits(64)
def modular_equation(t: Hauptmodul, prime: int) -> Sigmas | None:
    """By Newton's identities, from the power sums ℓ·U(tʲ) of its roots; None if those are no polynomials in t."""
    images = QuotientModule(t, [()]).images(t.product, 0, prime, 0)
    if images is None or any(c.denominator > 1 for image in images for _, _, c in image):
        return None
    sums = [sum((fmpq_poly([prime * int(c)]).left_shift(r) for _, r, c in image), fmpq_poly()) for image in images]
    sigmas: list[fmpq_poly] = []
    for i, power_sum in enumerate(sums, 1):
        sigmas.append((power_sum - sum((sigmas[h] * sums[i - h - 2] for h in range(i - 1)), fmpq_poly())) / i)
    return tuple(tuple(map(fraction, sigma.coeffs())) for sigma in sigmas)
