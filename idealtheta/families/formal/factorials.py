"""Values of q-factorials. Neighbouring terms of a sum share all but a few factors, so the partial products are kept."""

from typing import NamedTuple

from idealtheta.bounds import require
from idealtheta.families.formal.values import ShortSum, TermValue, added, as_series, multiplied, power_of_number, raised
from idealtheta.fields.cyclotomic import Number
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent, steps_below

_COST_OF_A_FACTOR = 20  # in the units of the limit series_length


class GeometricProgression(NamedTuple):
    """The monomials c·q^exponent times the powers of ratio·q^step."""

    c: Number
    exponent: Exponent
    ratio: Number
    step: Exponent

    def advanced(self, k: int) -> "GeometricProgression":
        """The same, from its k-th monomial on."""
        c = self.c if self.ratio == 1 else self.c * power_of_number(self.ratio, k)
        return self._replace(c=c, exponent=self.exponent + k * self.step)

    def backwards(self) -> "GeometricProgression":
        """The monomials before the first, from the nearest on."""
        return self.advanced(-1)._replace(ratio=power_of_number(self.ratio, -1), step=-self.step)

    def factor(self) -> ShortSum:
        """1 less the first monomial."""
        difference = added([{0: 1}, {self.exponent: -self.c}])
        assert isinstance(difference, dict)
        return difference


def _cut(value: TermValue, span: Exponent) -> TermValue:
    return value.truncated(value.valuation + span) if isinstance(value, QSeries) else value


def _extended(product: TermValue, factor: ShortSum, side: int, span: Exponent) -> TermValue:
    return multiplied(product, factor if side > 0 else raised(factor, -1, span), span)


class Factorials:
    """The products of 1 − x over the monomials x of a progression, to the power `side` = ±1."""

    def __init__(self) -> None:
        self._heads: dict[tuple[GeometricProgression, int], tuple[Exponent, list[TermValue]]] = {}
        self._tails: dict[tuple[GeometricProgression, int], tuple[Exponent, TermValue]] = {}

    def finite(self, x: GeometricProgression, length: int, side: int, span: Exponent) -> TermValue:
        """Over so many monomials. For a negative length it is the reciprocal of the product over those before."""
        if length < 0:
            return self.finite(x.backwards(), -length, -side, span)
        known_span, heads = self._heads.get((x, side), (0, []))
        if known_span < span:
            known_span, heads = self._heads[x, side] = max(span, 2 * known_span), [{0: 1}]
        visible = min(length, steps_below(known_span - x.exponent, x.step)) if x.step > 0 else length
        require("series_length", _COST_OF_A_FACTOR * visible, "the work for a finite qpoch")
        while len(heads) <= visible:
            heads.append(_extended(heads[-1], x.advanced(len(heads) - 1).factor(), side, known_span))
        head = heads[visible]
        is_zero = isinstance(head, dict) and not head
        return _cut(head if visible == length or is_zero else as_series(head, known_span), span)

    def infinite(self, x: GeometricProgression, side: int, span: Exponent) -> TermValue:
        """Over all monomials, whose orders must rise."""
        require("series_length", _COST_OF_A_FACTOR * steps_below(span - x.exponent, x.step), "the work for a qpoch")
        missing = []
        while x.exponent < span and self._tails.get((x, side), (0, {}))[0] < span:
            missing.append(x)
            x = x.advanced(1)
        tail = _cut(self._tails[x, side][1], span) if x.exponent < span else as_series({0: 1}, span)
        for earlier in reversed(missing):
            tail = _extended(tail, earlier.factor(), side, span)
            self._tails[earlier, side] = span, tail
        return tail
