"""Eisenstein series with a characteristic, which SL₂(Z) permutes. They are the branches of those with characters."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import floor, lcm

from flint import acb, fmpq, fmpq_poly

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.level_one import LevelOneAtom
from idealtheta.atoms.matrices import Matrix
from idealtheta.atoms.points import HALF, ZERO, Period
from idealtheta.bounds import require
from idealtheta.families.intervals import disc, exact, nome_interval, terms_needed
from idealtheta.fields.cyclotomic import Number, inverse, rational, root_of_unity, to_acb
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent, steps_below


class TorsionSeries(LevelOneAtom):
    """The derivative, `body` times in 2πiT, of the series F[α, β](T) of the weight k = `order`.

    F = constant + Σ ν^(k−1) e(mβ + mνT) + (−1)^k Σ ν^(k−1) e(−mβ + mνT), over m ≥ 1 and over the positive ν in α + Z
    and in −α + Z. For (α, β) ≠ 0 or k ≠ 2 its law is F[α, β]|γ = F[(α, β)γ].
    It never stands in a statement or a certificate.
    """

    __slots__ = ()
    kind = "torsion"
    place = 20
    stored = ("order", "alpha", "beta", "scale", "shift", "body")
    variables = ()
    is_series = True
    is_modular = True
    is_unit = False
    is_product = False
    valuation = 0
    normalising_turn = ZERO

    @staticmethod
    def canonical(weight: int, derivatives: int, alpha: Exponent, beta: Exponent, tau: Period) -> tuple[Fraction, Atom]:
        """(turn, atom) with the series = e(turn)·atom."""
        laps = floor(tau.shift)
        beta += laps * alpha
        (alpha, beta), sign = min(((sign * alpha % 1, sign * beta % 1), -sign) for sign in (1, -1))
        found = TorsionSeries.of(weight, alpha, beta, scale=tau.scale, shift=tau.shift - laps, body=derivatives)
        return HALF if sign > 0 and weight % 2 else ZERO, found

    def _body_key(self) -> int:
        return int(self.body)

    @property
    def step(self) -> Exponent:
        return Fraction(self.scale, self.alpha.denominator)

    @property
    def field_order(self) -> int:
        return lcm(self.beta.denominator, self.shift.denominator * self.alpha.denominator)

    @property
    def twice_weight(self) -> int:
        return int(2 * self.order + 4 * self.body)

    def rescaled(self, factor: Exponent) -> Atom:
        return self.replaced(scale=self.scale * factor)

    @property
    def constant(self) -> Number:
        """Its constant term."""
        if self.body:
            return 0
        if self.order == 1 and not self.alpha:
            root = root_of_unity(self.beta)
            return (1 + root) * inverse(1 - root) * fmpq(1, 2)
        return -fmpq_poly.bernoulli_poly(self.order)(rational(self.alpha)) / self.order

    def _terms(self, length: int) -> Iterator[tuple[Fraction, Exponent, int | fmpq]]:
        """Triples (x, t, c) for the terms c·e(t + xT), where x times the denominator of α is below the length."""
        top, bottom = self.alpha.numerator, self.alpha.denominator
        for sign in (1, -1):
            for n in range(sign * top % bottom or bottom, length, bottom):
                nu = Fraction(n, bottom)
                for m in range(1, (length - 1) // n + 1):
                    c = sign**self.order * nu ** (self.order - 1) * (nu * m) ** self.body
                    yield nu * m, sign * m * self.beta, rational(c)

    def series(self, precision: Exponent) -> QSeries:
        terms = self._terms(steps_below(precision, self.step))
        found = [(x * self.scale, root_of_unity((t + x * self.shift) % 1) * c) for x, t, c in terms]
        return QSeries.from_terms([(0, self.constant), *found], precision)

    def plain_at(self, tau: Period) -> tuple[Fraction, Atom]:
        return self.canonical(self.order, self.body, self.alpha, self.beta, tau)

    def plain_slashed(self, gamma: Matrix, tau: Period) -> tuple[Fraction, Atom]:
        alpha, beta = self.alpha * gamma.a + self.beta * gamma.c, self.alpha * gamma.b + self.beta * gamma.d
        return self.canonical(self.order, self.body, alpha, beta, tau)

    def plain_order(self, a: int, c: int) -> Fraction:
        return ZERO

    def plain_value(self, tau: acb) -> acb:
        """With x = e(T/denominator of α), the coefficient of x^N is at most 2·N^weight, which bounds the tail."""
        size = abs(nome_interval(tau, Fraction(1, self.alpha.denominator)))
        length, rest = terms_needed(size, self.twice_weight // 2)
        require("expanded_size", 4 * length, "the number of terms for the value of an Eisenstein series")
        terms = ((tau * exact(2 * x) + exact(2 * t)).exp_pi_i() * c for x, t, c in self._terms(length))
        return sum(terms, to_acb(self.constant) + disc(2 * rest))
