"""Taking a sum apart: nested sums into one over a cone, that into residue classes, and those by the kind of their terms.

Every piece is shown to converge absolutely, which allows the rearrangements. The one exception is a geometric series
that cancels within its own summand.
"""

from __future__ import annotations

from collections.abc import Mapping
from math import prod

from idealtheta.atoms.points import UNIT
from idealtheta.families.eta import require_convergent
from idealtheta.families.halves import TermShape
from idealtheta.families.polynomials import IndexPolynomial, is_integer_valued, require_shifts, variables_of
from idealtheta.families.summation import laws
from idealtheta.families.summation.divisor_sums import DivisorSums
from idealtheta.families.summation.factors import (
    CoefficientFactor,
    Denominator,
    DivisorSum,
    InnerSum,
    QFactorialFactor,
    divisible,
    without_periodic,
)
from idealtheta.families.summation.geometric import in_one_index
from idealtheta.families.summation.host import SumWork
from idealtheta.families.summation.lattices import completed, groups_of, pivot_of, share_of
from idealtheta.families.summation.nesting import SumReader
from idealtheta.families.summation.quadrants import M, N, Quadrant, Quadrants
from idealtheta.families.summation.rational import add_pieces, pieces, shape_of
from idealtheta.families.summation.terms import (
    INDICES,
    Factor,
    FactoredTerm,
    NeedsClassesError,
    Summand,
    UnknownSumError,
    coefficient,
    multiplied,
    require_terms,
    residue_classes,
    substituted,
)
from idealtheta.families.summation.theta_sums import whole_theta
from idealtheta.families.value import Value
from idealtheta.language.tree import Sum

Ranges = Mapping[int, bool]
"""For each index, whether it runs over Z; else it runs from 0 on."""
_TURNS: dict[type[Factor], int] = {CoefficientFactor: 0, DivisorSum: 1, QFactorialFactor: 2}
"""The factors that have a method of their own, each with the degree that it allows the turn to have."""


class Total:
    """A sum of sums."""

    def __init__(self, work: SumWork) -> None:
        self._work = work
        self._values: list[Value] = []
        self._quadrants = Quadrants()
        self._divisor_sums = DivisorSums()

    def value(self) -> Value:
        """All that was added."""
        self._work.laws |= self._quadrants.laws
        return Value.sum([*self._values, self._quadrants.total(), self._divisor_sums.total()])

    def _apart(self, summand: Summand, ranges: Ranges) -> Value:
        total = Total(self._work)
        total.add(summand, ranges)
        return total.value()

    def add(self, summand: Summand, ranges: Ranges) -> None:
        """Add the sum of a summand over some indices."""
        self._work.spend(len(summand))
        plain = [term for term in summand if not term.holds(InnerSum)]
        for term in summand:
            if term.holds(InnerSum):
                self._add_nested(term, ranges)
        if len(ranges) == 1:
            ((index, over_z),) = ranges.items()
            self._add_single(substituted(plain, {index: N}) if index else plain, over_z)
            return
        for term in plain:
            try:
                resolved = self._without_constants(without_periodic(term))
                if pivot_of(resolved, ranges) is None:
                    resolved.power.require_linear_turn()
            except NeedsClassesError as need:
                for part in residue_classes([term], need.index, need.modulus):
                    self.add(part, ranges)
            else:
                self._add_multiple(resolved, ranges)

    def _add_nested(self, term: FactoredTerm, ranges: Ranges) -> None:
        inner, e = next((factor, e) for factor, e in term.factors if isinstance(factor, InnerSum))
        index, first, last, n = inner.index, inner.first, inner.last, INDICES[inner.index]
        if e != 1 or index in ranges or not all(end is None or is_integer_valued(end) for end in (first, last)):
            raise UnknownSumError
        summand = multiplied([term.without(inner)], inner.summand)
        for part in summand:
            for p in (part.weight, *part.power.polynomials()):
                require_shifts(p)
        if first is None:
            downwards = summand if last is None else substituted(summand, {index: last - n})
            self.add(downwards, {**ranges, index: last is None})
        elif last is None:
            self.add(substituted(summand, {index: first + n}), {**ranges, index: False})
        else:
            self._add_finite(substituted(summand, {index: first + n}), index, last - first, ranges)

    def _add_finite(self, summand: Summand, index: int, last: IndexPolynomial, ranges: Ranges) -> None:
        """An inner sum from 0 to a number, or to an + b. With l = an + b − index, the index and l fill a quadrant."""
        start = int(coefficient(last))
        if last.is_constant():
            self._work.spend(max(start, 0))
            for value in range(start + 1):
                self.add(substituted(summand, {index: value}), ranges)
            return
        outer, *others = variables_of(last)
        step = coefficient(last, outer)
        if others or ranges[outer] or last.total_degree() > 1 or step <= 0 or step % 1:
            raise UnknownSumError
        self._work.use(laws.CONVOLUTION)
        self._work.spend(abs(start))
        multiple = INDICES[index] + INDICES[outer] - start
        condition = FactoredTerm(factors=((divisible(int(step), multiple), 1),))
        self.add(multiplied([condition], substituted(summand, {outer: multiple / int(step)})), {**ranges, index: False})
        rest = {i: over_z for i, over_z in ranges.items() if i != outer}
        for n in range(-(start // int(step)), 0):  # the quadrant holds these too
            surplus = multiplied([FactoredTerm(Value.of(-1))], substituted(summand, {outer: n}))
            self._add_finite(surplus, index, last.subs({f"n{outer}": n}), rest)

    def _without_constants(self, term: FactoredTerm) -> FactoredTerm:
        """The term with values for those of its factors that hold no index."""
        for factor, e in term.factors:
            if not factor.indices():
                term = term.without(factor).times(FactoredTerm(self._constant(factor) ** e))
        return term

    def _constant(self, factor: Factor) -> Value:
        if isinstance(factor, DivisorSum):
            return self._divisor_sums.value_at(factor, coefficient(factor.argument))
        if isinstance(factor, CoefficientFactor):
            from idealtheta.families.summation.generating import coefficient_value

            return coefficient_value(factor, coefficient(factor.argument))
        if isinstance(factor, Denominator):
            return self._work.host.reciprocal(self._apart(factor.summand, {}))
        raise UnknownSumError

    def _add_multiple(self, term: FactoredTerm, ranges: Ranges) -> None:
        """A term in no index, or in several."""
        if term.is_zero and not term.factors:
            return
        if (pivot := pivot_of(term, ranges)) is not None:
            self._work.use(laws.LATTICE)
            for part in completed(term, pivot, ranges):
                self.add([part], ranges)
            return
        constant, groups = term.first(), groups_of(term, sorted(ranges))
        if len(groups) == 1:
            self._add_double(constant, term, ranges)
            return
        require_terms(len(term.weight))
        for exponents, c in term.weight.terms() if term.weight else [((0,) * len(INDICES), 0)]:
            shares = (self._apart([share_of(term, g, exponents)], {i: ranges[i] for i in g}) for g in groups)
            self._values.append(prod(shares, start=constant * c))

    def _add_double(self, constant: Value, term: FactoredTerm, ranges: Ranges) -> None:
        """Σ weight·xⁿ·yᵐ·cross^(nm) over a quadrant."""
        if len(ranges) != 2 or any(ranges.values()) or term.factors or term.power.degree() != 2:
            raise UnknownSumError
        n, m = ranges
        (term,) = substituted([term], {n: N, m: M})
        power = term.power
        shape = TermShape(power.part(0), power.part(1), power.part(0, 1))
        if power.part(0, 0) != UNIT or power.part(1, 1) != UNIT or (shape.cross.exponent <= 0 and not shape.cross.form):
            raise UnknownSumError
        require_convergent(shape.cross)
        self._work.require_small(shape.x)
        self._work.require_small(shape.y)
        self._quadrants.add(constant, Quadrant(UNIT, term.weight, shape))

    def _add_single(self, summand: Summand, over_z: bool) -> None:
        """A summand in the index 0. Nothing is added before it is clear that no residue classes are needed."""
        try:
            terms = [self._without_constants(without_periodic(term)) for term in summand]
            rational = [term for term in terms if not term.holds(*_TURNS)]
            others = [term for term in terms if term.holds(*_TURNS)]
            thetas = [term for term in rational if over_z and not term.factors and term.power.degree() > 1]
            shapes = [shape_of(term.power) for term in thetas]
            rational = [term for term in rational if not any(term is theta for theta in thetas)]
            halves = [rational, substituted(rational, {0: -1 - N})] if over_z else [rational]
            fractions = [[piece for term in half for piece in pieces(self._work.host, term)] for half in halves]
            for term in others:
                term.power.require_turn(0, min(_TURNS.get(type(factor), 2) for factor, _ in term.factors))
        except NeedsClassesError as need:
            for part in residue_classes(summand, 0, need.modulus):
                self.add(part, {0: over_z})
            return
        for term, (x, _, _, base) in zip(thetas, shapes, strict=True):
            self._work.use(laws.THETA)
            series = Value(whole_theta(in_one_index(term.weight), x, base))
            self._values.append(series * term.first())
        self._values += [add_pieces(self._work, self._quadrants, half) for half in fractions]
        for term in others:
            self._add_other(term, over_z)

    def _add_other(self, term: FactoredTerm, over_z: bool) -> None:
        """A term in the index 0 with q-factorials, with a divisor sum, or with the coefficients of a series."""
        (factor, e), *more = term.factors
        if term.holds(QFactorialFactor):
            from idealtheta.families.summation.hypergeometric import hypergeometric_sum

            self._values.append(hypergeometric_sum(self._work, term, over_z))
        elif more or e != 1 or over_z or term.power.degree() > 1:
            raise UnknownSumError
        elif isinstance(factor, DivisorSum):
            self._work.use(laws.DIVISORS)
            self._divisor_sums.add(term, factor)
        else:
            from idealtheta.families.summation.generating import generating_sum

            assert isinstance(factor, CoefficientFactor)
            self._work.use(laws.COEFFICIENTS)
            self._values.append(generating_sum(term, factor))


def sum_value(work: SumWork, node: Sum) -> Value:
    """A sum that holds no free index."""
    total = Total(work)
    total.add(SumReader(work.host).nested(node), {})
    return total.value()
