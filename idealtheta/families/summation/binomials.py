"""Factoring a general term in one index into binomials 1 − start·stepⁿ, where start and step are monomials."""

from __future__ import annotations

import cmath
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple, TypeAlias

from idealtheta.atoms.combination import added_up
from idealtheta.atoms.points import UNIT, QPower
from idealtheta.bounds import require
from idealtheta.families.eta import require_convergent
from idealtheta.families.summation.host import Host
from idealtheta.families.summation.terms import NeedsClassesError, Summand, UnknownSumError, require_terms
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Number, inverse, root_of_unity, turn_of
from idealtheta.series.qseries import common_step

Laurent: TypeAlias = dict[QPower, Number]
"""Coefficients that are not zero, by monomials that have no turn."""

_ORDERS_A_DEGREE = 6  # N/φ(N) stays below this for every N within the limits
_NEARLY_ZERO = 1e-6


class Binomial(NamedTuple):
    """1 − start·stepⁿ, where the step is a positive power of q."""

    start: QPower
    step: QPower

    def zero(self) -> int | None:
        """The n at which it vanishes, if there is one."""
        n = Fraction(-self.start.exponent, self.step.exponent)
        return int(n) if n.denominator == 1 and self.start.times(self.step, int(n)) == UNIT else None

    def vanishes_from(self, first: int) -> bool:
        """Whether it vanishes at some n ≥ first."""
        return (n := self.zero()) is not None and n >= first

    def split(self, root: QPower) -> list[Binomial]:
        """Its factors whose step is a given root of its own."""
        degree = int(self.step.exponent // root.exponent)
        require_terms(degree**2)
        return [Binomial(start, root) for start in self.start.roots(degree)]


class Factored(NamedTuple):
    """coefficient·start·stepⁿ·∏ binomials."""

    coefficient: Number
    start: QPower
    step: QPower
    binomials: Counter[Binomial]


def common_root(steps: Iterable[QPower]) -> QPower:
    """The greatest monomial of which all are positive powers. Asks for residue classes if their turns forbid one."""
    first, *others = listed = list(dict.fromkeys(steps))
    for step in listed:
        if step.form or step.exponent:
            require_convergent(step)
    if all(step.exponent for step in listed):
        size = common_step(*(step.exponent for step in listed))
        require_terms(int(max(step.exponent for step in listed) // size))
        for root in first.roots(int(first.exponent // size)):
            if all(root.power(int(step.exponent // size)) == step for step in others):
                return root
    raise NeedsClassesError(0, lcm(*(step.turn.denominator for step in listed)))


def _added(pairs: Iterable[tuple[QPower, Number]]) -> Laurent:
    return added_up((x._replace(turn=0), c * root_of_unity(x.turn) if x.turn else c) for x, c in pairs)


def _by_step(host: Host, summand: Summand) -> dict[QPower, Laurent]:
    """The coefficient of each stepⁿ."""
    found: dict[QPower, list[tuple[QPower, Number]]] = {}
    for term in summand:
        if term.factors or not term.weight.is_constant() or term.power.degree() > 1:
            raise UnknownSumError
        term.power.require_turn(0, 1)
        start, multiple = term.power.part(), term.weight.leading_coefficient()
        pairs = ((start.times(x), c * multiple) for c, x in host.monomials(term.constant))
        found.setdefault(term.power.part(0), []).extend(pairs)
    return {step: total for step, pairs in found.items() if (total := _added(pairs))}


def _quotient(polynomial: list[Laurent], root: QPower) -> list[Laurent] | None:
    """polynomial(Y)/(1 − root·Y), if that is a polynomial."""
    quotient: list[Laurent] = [{}]
    for c in polynomial:
        quotient.append(_added([*c.items(), *((x.times(root), d) for x, d in quotient[-1].items())]))
    return None if quotient[-1] else quotient[1:-1]


def _as_complex(c: Number) -> complex:
    return sum(float(x) * cmath.exp(2j * cmath.pi * turn) for turn, x in cyclotomic.terms(c))


def _likely_turns(edge: dict[int, Number]) -> Iterator[Fraction]:
    """The turns t at which Σ edge[k]·e(−kt) is nearly zero. Exact division confirms each."""
    highest = _ORDERS_A_DEGREE * max(edge) * lcm(*map(cyclotomic.order_of, edge.values()))
    if any(x.height_bits() > 4 * max(edge) + 16 for c in edge.values() for _, x in cyclotomic.terms(c)):
        return
    values = {k: _as_complex(c) for k, c in edge.items()}
    tolerance = _NEARLY_ZERO * sum(map(abs, values.values()))
    for order in range(1, highest + 1):
        require("expanded_size", order**2, "the cost of the search for the roots of a general term")
        for j in (j for j in range(order) if gcd(j, order) == 1):
            if abs(sum(c * cmath.exp(-2j * cmath.pi * k * j / order) for k, c in values.items())) < tolerance:
                yield Fraction(j, order)


def _one_root(polynomial: list[Laurent]) -> tuple[QPower, list[Laurent]]:
    """A root with its quotient. Its monomial is the slope of an edge of Newton's polygon that starts at the constant."""
    slopes = (x.roots(k)[0] for k, c in enumerate(polynomial) if k for x in c)
    for slope in dict.fromkeys(slopes):
        edge = {k: c[slope.power(k)] for k, c in enumerate(polynomial) if slope.power(k) in c}
        for turn in _likely_turns(edge):
            if (quotient := _quotient(polynomial, root := slope._replace(turn=turn))) is not None:
                return root, quotient
    raise UnknownSumError


def _binomials(others: dict[QPower, Laurent]) -> Counter[Binomial]:
    """The factors of 1 + Σ coefficient·stepⁿ."""
    if not others:
        return Counter()
    step = common_root(others)
    degrees = {int(x.exponent // step.exponent): c for x, c in others.items()}
    require("derivative", max(degrees), "the degree of a factor in a general term")
    polynomial: list[Laurent] = [{UNIT: 1}, *(degrees.get(k, {}) for k in range(1, max(degrees) + 1))]
    found: Counter[Binomial] = Counter()
    while len(polynomial) > 2:
        root, polynomial = _one_root(polynomial)
        found[Binomial(root, step)] += 1
    (x, c), *more = polynomial[1].items()
    if more or (turn := turn_of(-c)) is None:
        raise UnknownSumError
    found[Binomial(x._replace(turn=turn), step)] += 1
    return found


def factored(host: Host, summand: Summand) -> Factored:
    """A summand in the index 0 that is not zero and has no factors."""
    terms = _by_step(host, summand)
    if not terms:
        raise UnknownSumError
    lowest = min(terms)
    (start, c), *more = terms.pop(lowest).items()
    if more:
        raise UnknownSumError
    unit = inverse(c)
    others = {
        step.times(lowest, -1): {x.times(start, -1): d * unit for x, d in laurent.items()}
        for step, laurent in terms.items()
    }
    return Factored(c, start, lowest, _binomials(others))
