"""q-hypergeometric sums: the ratio of consecutive terms, matched against the rows of `theorems`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import permutations
from math import prod
from typing import NamedTuple

from idealtheta.atoms.points import UNIT, QPower
from idealtheta.families.elementary import q_power
from idealtheta.families.eta import require_convergent
from idealtheta.families.notes import Law
from idealtheta.families.products import pochhammer
from idealtheta.families.summation.binomials import Binomial, common_root
from idealtheta.families.summation.factors import QFactorialFactor
from idealtheta.families.summation.geometric import over_one_minus
from idealtheta.families.summation.host import SumWork
from idealtheta.families.summation.rational import with_binomials
from idealtheta.families.summation.terms import (
    FactoredTerm,
    NeedsClassesError,
    UnknownSumError,
    coefficient,
    require_terms,
)
from idealtheta.families.summation.theorems import THEOREMS, Theorem
from idealtheta.families.value import Value
from idealtheta.fields.integers import divisors
from idealtheta.series.qseries import Exponent

_MOST_DEGREE = 64  # of the ratio, in its finest step


class TermRatio(NamedTuple):
    """t(n + 1)/t(n) = argument·curvatureⁿ·∏ (1 − x·stepⁿ), over the x in `upper`, divided by the same over `lower`."""

    argument: QPower
    curvature: QPower
    step: QPower
    upper: tuple[QPower, ...]
    lower: tuple[QPower, ...]

    def at(self, n: int) -> Value:
        """Its value."""
        above = (1 - q_power(x.times(self.step, n)) for x in self.upper)
        below = (over_one_minus(x.times(self.step, n)) for x in self.lower)
        return prod((*above, *below), start=q_power(self.argument.times(self.curvature, n)))

    def earlier(self, n: int) -> TermRatio:
        """The ratio of the same terms, numbered from n before."""
        upper, lower = (tuple(x.times(self.step, -n) for x in side) for side in (self.upper, self.lower))
        return TermRatio(self.argument.times(self.curvature, -n), self.curvature, self.step, upper, lower)


def _finite(start: QPower, base: QPower, length: int) -> Value:
    """(start; base)_length, which may be neither zero nor infinite."""
    require_terms(length**2)
    factors = [start.times(base, k) for k in range(min(length, 0), max(length, 0))]
    if UNIT in factors:
        raise UnknownSumError
    return prod((1 - q_power(x) if length > 0 else over_one_minus(x) for x in factors), start=Value.of(1))


def _binomials(start: QPower, base: QPower, count: int) -> list[Binomial]:
    """The factors of (start·base^(count·n); base)_count."""
    return [Binomial(start.times(base, k), base.power(count)) for k in range(count)]


def _inverse(value: Value) -> Value:
    """Of a product of binomials and infinite products, which is zero only as written."""
    if not value.quotient.numerator:
        raise UnknownSumError
    return Value(value.quotient**-1)


class _Terms:
    """The first term of a sum, and the binomials above and below in its ratio, before any cancel."""

    def __init__(self, work: SumWork, term: FactoredTerm) -> None:
        term, binomials = with_binomials(work.host, term)
        self.power = term.power.reduced()
        self.first = term.constant * q_power(self.power.part()) * term.weight.leading_coefficient()
        self.upper: list[Binomial] = []
        self.lower: list[Binomial] = []
        self.poles = list(binomials)
        self._holds_product = any(isinstance(f, QFactorialFactor) and f.is_product for f, _ in term.factors)
        if self.power.degree() > 2 or not term.weight.is_constant():
            raise UnknownSumError
        for (start, step), e in binomials.items():
            self.first *= over_one_minus(start, e)
            self.upper += [Binomial(start, step)] * e
            self.lower += [Binomial(start.times(step), step)] * e
        for factor, e in term.factors:
            if not isinstance(factor, QFactorialFactor) or not e:
                raise UnknownSumError
            self._include(factor, e)

    def _include(self, factor: QFactorialFactor, e: int) -> None:
        """(x·base^(kn); base)_(ln + c) gains k + l factors at its end with each step of n, and loses k at its start."""
        start, slope, base, length = factor.start.part(), factor.start.part(0), factor.base, factor.length
        lost = slope.exponent // base.exponent
        is_linear = max(int(p.total_degree()) for p in factor.start.polynomials()) <= 1
        if not is_linear or lost < 0 or base.power(int(lost)) != slope:
            raise UnknownSumError
        gained: Exponent = 0
        end = start
        if length is None:
            value = Value(pochhammer(start, base))
        else:
            gained, offset = lost + coefficient(length, 0), coefficient(length)
            if length.total_degree() > 1 or gained < 0 or gained % 1 or offset % 1:
                raise UnknownSumError
            if factor.is_product and min(offset, coefficient(length, 0)) < 0:
                raise UnknownSumError
            value, end = _finite(start, base, int(offset)), start.times(base, int(offset))
        require_terms(10 * abs(e) * int(gained + lost))
        self.first *= (value if e > 0 else _inverse(value)) ** abs(e)
        above, below = _binomials(end, base, int(gained)) * abs(e), _binomials(start, base, int(lost)) * abs(e)
        self.upper += above if e > 0 else below
        self.lower += below if e > 0 else above

    def require_values(self, over_z: bool) -> None:
        """The terms follow from the first by the ratio, in each direction of the sum, with no division by zero."""
        forwards = any(binomial.vanishes_from(0) for binomial in (*self.lower, *self.poles))
        zeros = (binomial.zero() for binomial in (*self.upper, *self.poles))
        backwards = self._holds_product or any(n is not None and n < 0 for n in zeros)
        if forwards or (over_z and backwards):
            raise UnknownSumError

    def ratios(self) -> Iterator[TermRatio]:
        """The ratio in its finest step, with what cancels left out, and then in each power of that step that fits."""
        curvature = self.power.part(0, 0)
        argument, curvature = self.power.part(0).times(curvature), curvature.power(2)
        if curvature.form:
            require_convergent(curvature)
        step = common_root(binomial.step for binomial in (*self.upper, *self.lower))
        if sum(binomial.step.exponent for binomial in (*self.upper, *self.lower)) > _MOST_DEGREE * step.exponent:
            return
        upper, lower = (
            Counter(part.start for binomial in side for part in binomial.split(step))
            for side in (self.upper, self.lower)
        )
        upper, lower = upper - lower, lower - upper
        for k in divisors(lower.total() or upper.total() or 1):
            above, below = _merged(upper, k), _merged(lower, k)
            if above is not None and below is not None:
                yield TermRatio(argument, curvature, step.power(k), above, below)


def _merged(starts: Counter[QPower], k: int) -> tuple[QPower, ...] | None:
    """The x such that ∏ (1 − x·Y^k) is ∏ (1 − start·Y), if there are any."""
    left, found = starts.copy(), []
    while left:
        found.append(min(left).power(k))
        roots = Counter(found[-1].roots(k))
        if not roots <= left:
            return None
        left -= roots
    return tuple(found)


def _image(pattern: QPower, values: Mapping[str, QPower]) -> QPower:
    """A monomial of a theorem, with values for q and the parameters."""
    result = QPower(0, pattern.turn).times(values["q"], int(pattern.exponent))
    for name, e in pattern.form:
        result = result.times(values[name], int(e))
    return result


def _matches(theorem: Theorem, ratio: TermRatio) -> Iterator[dict[str, QPower]]:
    """The values of q and the parameters that give the theorem this ratio."""
    sizes = len(ratio.upper), len(ratio.lower)
    if sizes != (len(theorem.upper), len(theorem.lower)) or ratio.curvature != ratio.step.power(theorem.curvature):
        return
    patterns = (*theorem.upper, *theorem.lower, theorem.argument)
    for base in ratio.step.roots(theorem.step):
        for lower in permutations(ratio.lower):
            values, given = {"q": base}, (*ratio.upper, *lower, ratio.argument)
            for pattern, x in zip(patterns, given, strict=True):
                if len(pattern.form) == 1:
                    values.setdefault(pattern.form[0][0], x.times(_image(pattern._replace(form=()), values), -1))
            if all(_image(pattern, values) == x for pattern, x in zip(patterns, given, strict=True)):
                yield values


def _starts(ratio: TermRatio) -> Iterator[tuple[int, TermRatio]]:
    """Pairs (d, ratio from d terms earlier) in which (step; step)_n stands below: as it is, or put in on both sides."""
    for x in ratio.lower:
        lead = Fraction(x.exponent, ratio.step.exponent) - 1
        if lead >= 0 and lead % 1 == 0 and x == ratio.step.power(int(lead) + 1):
            yield int(lead), ratio.earlier(int(lead))
    yield 0, ratio._replace(upper=(*ratio.upper, ratio.step), lower=(*ratio.lower, ratio.step))


def _right_side(work: SumWork, theorem: Theorem, values: Mapping[str, QPower]) -> Value:
    """Its product, if the values keep its hypotheses."""
    above, below = (
        prod((Value(pochhammer(_image(x, values), values["q"].power(k))) for x, k in side), start=Value.of(1))
        for side in (theorem.above, theorem.below)
    )
    value = above * _inverse(below)
    for x in theorem.small:
        work.require_small(_image(x, values))
    return value


def _from_term(whole: Value, ratio: TermRatio, lead: int) -> Value:
    """The sum from the term `lead` on, divided by that term, where the whole sum starts with 1."""
    require_terms(lead**2)
    for n in range(lead):
        whole = (whole - 1) * _inverse(ratio.at(n))
    return whole


def hypergeometric_sum(work: SumWork, term: FactoredTerm, over_z: bool) -> Value:
    """The sum of a term in the index 0, over n ≥ 0 or over Z."""
    try:
        terms = _Terms(work, term)
        ratios = list(terms.ratios()) if terms.upper or terms.lower else []
    except NeedsClassesError:
        raise UnknownSumError from None
    terms.require_values(over_z)
    for ratio in ratios:
        for lead, whole in [(0, ratio)] if over_z else _starts(ratio):
            for theorem in (row for row in THEOREMS if row.is_bilateral == over_z):
                for values in _matches(theorem, whole):
                    value = _from_term(_right_side(work, theorem, values), whole, lead)
                    work.use(Law("q-hypergeometric table", f"a sum by {theorem.name}", theorem.name, theorem.name))
                    return value * terms.first
    raise UnknownSumError
