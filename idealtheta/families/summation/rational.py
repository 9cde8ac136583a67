"""General terms whose only factors are denominators: partial fractions turn each into quadrants."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from idealtheta.atoms.points import UNIT, QPower
from idealtheta.families.elementary import q_power
from idealtheta.families.eta import require_convergent
from idealtheta.families.halves import TermShape
from idealtheta.families.polynomials import IndexPolynomial
from idealtheta.families.summation import laws
from idealtheta.families.summation.binomials import Binomial, common_root, factored
from idealtheta.families.summation.factors import Denominator
from idealtheta.families.summation.geometric import geometric, in_one_index, over_one_minus
from idealtheta.families.summation.host import Host, SumWork
from idealtheta.families.summation.quadrants import M, Quadrant, Quadrants
from idealtheta.families.summation.terms import (
    INDICES,
    FactoredTerm,
    PowerFactor,
    UnknownSumError,
    images,
    require_terms,
)
from idealtheta.families.summation.theta_sums import half_theta
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import power


class PartialFraction(NamedTuple):
    """constant·weight(n)·shape(n, 0)/(1 − y·crossⁿ)^multiplicity."""

    constant: Value
    weight: IndexPolynomial
    shape: TermShape
    multiplicity: int = 0


def shape_of(x: PowerFactor) -> TermShape:
    """A power of degree at most 2 in the index 0, without its constant factor. Its base is 1 or a power of q."""
    if x.degree() > 2:
        raise UnknownSumError
    x.require_turn(0, max(x.degree(), 1))
    curvature = x.part(0, 0)
    if curvature.exponent < 0 and not curvature.form:
        raise UnknownSumError
    if curvature != UNIT:
        require_convergent(curvature.power(2))
    return TermShape(x.part(0).times(curvature), base=curvature.power(2))


def with_binomials(host: Host, term: FactoredTerm) -> tuple[FactoredTerm, Counter[Binomial]]:
    """The term without its denominators, and the binomials in them. Those that it does not divide by count 0."""
    binomials: Counter[Binomial] = Counter()
    for factor, e in term.factors:
        if isinstance(factor, Denominator):
            c, start, step, found = factored(host, factor.summand)
            lead = PowerFactor.of(start).times(PowerFactor.of(step, INDICES[0])).raised(-e)
            term = term.without(factor).times(FactoredTerm(Value.of(power(c, -e)), power=lead))
            for binomial, k in found.items():
                binomials[binomial] += k * e
    return term, binomials


def _partial_fractions(roots: Counter[QPower]) -> Iterator[tuple[QPower, int, Value]]:
    """Triples (y, k, c) such that Σ c/(1 − yY)^k is 1/∏ (1 − yY)^multiplicity.

    With u = 1 − yY, another factor 1/(1 − zY) is 1/(1 − r) times a geometric series in u·r/(r − 1), where r = z/y.
    """
    require_terms(roots.total() ** 2)
    for y, multiplicity in roots.items():
        series = [Value.of(1)] + [Value.of(0)] * (multiplicity - 1)
        for z in roots.elements():
            if z != y:
                lead, ratio = over_one_minus(z.times(y, -1)), over_one_minus(y.times(z, -1))
                series[0] *= lead
                for k in range(1, multiplicity):
                    series[k] = series[k] * lead + series[k - 1] * ratio
        yield from ((y, multiplicity - k, c) for k, c in enumerate(series))


def pieces(host: Host, term: FactoredTerm) -> list[PartialFraction]:
    """A term in the index 0 that has no pole at any n ≥ 0, in partial fractions."""
    term, binomials = with_binomials(host, term)
    if any(binomial.vanishes_from(0) for binomial in binomials):
        raise UnknownSumError
    if term.is_zero:
        return []
    shape, constant = shape_of(term.power.reduced()), term.first()
    if not (binomials := +binomials):
        return [PartialFraction(constant, term.weight, shape)]
    step = common_root(binomial.step for binomial in binomials)
    if shape.base != UNIT and step.exponent % shape.base.exponent == 0:
        step = common_root([step, shape.base])
    roots = Counter(part.start for binomial in binomials.elements() for part in binomial.split(step))
    return [
        PartialFraction(constant * c, term.weight, shape._replace(y=y, cross=step), k)
        for y, k, c in _partial_fractions(roots)
    ]


class _Ledger:
    """The geometric series that diverge. They are left out of the sum, so they must cancel term by term."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._entries: dict[tuple[QPower, int], list[Value]] = {}

    def takes(self, constant: Value, weight: IndexPolynomial, x: QPower) -> bool:
        """Enter constant·weight(n)·xⁿ if its sum diverges."""
        if x.form or x.exponent > 0:
            return False
        require_terms(len(self._entries))
        for k, c in enumerate(in_one_index(weight).coeffs()):
            self._entries.setdefault((x, k), []).append(self._host.settled(constant) * c)
        return True

    def takes_column(self, constant: Value, quadrant: Quadrant) -> bool:
        """The same for the terms at m = 0 of a quadrant without a base."""
        weight = quadrant.weight.compose(*images({1: 0}))
        return self.takes(constant * q_power(quadrant.factor), weight, quadrant.shape.x)

    def require_balance(self) -> None:
        """Refuse the sum unless they cancel."""
        if any(Value.sum(entries).quotient.numerator for entries in self._entries.values()):
            raise UnknownSumError


def _quadrant(piece: PartialFraction) -> Quadrant:
    """1/(1 − Y)^k is the sum of C(m + k − 1, k − 1)·Yᵐ."""
    weight = piece.weight
    for k in range(1, piece.multiplicity):
        weight = weight * (M + k) / k
    return Quadrant(UNIT, weight, piece.shape)


def add_pieces(work: SumWork, quadrants: Quadrants, summand: list[PartialFraction]) -> Value:
    """The sum over n ≥ 0 of all pieces of one summand: what is returned, plus what is added to the quadrants."""
    ledger, values = _Ledger(work.host), []
    for piece in summand:
        constant, weight, (x, _, _, base), multiplicity = piece
        if multiplicity:
            quadrant = _quadrant(piece)
            while base == UNIT and ledger.takes_column(constant, quadrant):
                work.spend(1)
                quadrant = quadrant.moved(0, 1)
            if base == UNIT:
                work.require_small(quadrant.shape.x)
            quadrants.add(constant, quadrant)
        elif base != UNIT:
            work.use(laws.THETA)
            values.append(half_theta(in_one_index(weight), x, base) * constant)
        elif not ledger.takes(constant, weight, x):
            work.use(laws.GEOMETRIC)
            work.require_small(x)
            values.append(geometric(in_one_index(weight), x) * constant)
    ledger.require_balance()
    return Value.sum(values)
