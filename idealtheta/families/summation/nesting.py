"""Sums and products within a general term, as its factors."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import ceil, floor

from idealtheta.families.eta import require_convergent
from idealtheta.families.polynomials import IndexPolynomial, is_integer_valued
from idealtheta.families.summation.factors import DivisorSum, InnerSum, QFactorialFactor
from idealtheta.families.summation.polynomial_reading import PAIR, PolynomialReader
from idealtheta.families.summation.reading import SummandReader, alone
from idealtheta.families.summation.terms import (
    INDICES,
    ONE,
    Factor,
    FactoredTerm,
    NeedsClassesError,
    PowerFactor,
    Summand,
    UnknownSumError,
    coefficient,
    images,
    multiplied,
    require_terms,
    require_whole_coefficients,
)
from idealtheta.families.trees import as_whole_power, divisor_condition
from idealtheta.fields.cyclotomic import rational
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.shapes import factors_of
from idealtheta.language.tree import Add, Expr, Index, Num, Product, Sum, free_indices, symbols
from idealtheta.series.qseries import Exponent

_COST_OF_A_CLASS = 20  # in terms


def _whole_powers(node: Expr, exponent: int = 1) -> Iterator[tuple[Expr, int]]:
    """The factors of a tree with their exponents. What is inverted twice stays a power, since it may have a pole."""
    for part in factors_of(node):
        base, e = as_whole_power(part) or (part, 0)
        if e and max(e, exponent) > 0:
            yield from _whole_powers(base, exponent * e)
        else:
            yield part, exponent


class SumReader(SummandReader):
    """Reads general terms that hold sums and products."""

    def nested(self, node: Sum | Product) -> Summand:
        return self._nested_sum(node) if isinstance(node, Sum) else [self._inner_product(node)]

    def _nested_sum(self, node: Sum) -> Summand:
        """An inner sum, with the powers that are free of its index taken out, as the qⁿ after a sum over d | n must be."""
        parts = factors_of(node.term)
        outside = tuple(part for part in parts if node.index not in free_indices(part) and symbols(part) - {"I", "pi"})
        inside = [part for part in parts if part not in outside]
        bare = Sum(build.product(*inside), node.index, node.first, node.last)
        return multiplied(self._product(outside), self._by_classes(bare))

    def _by_classes(self, node: Sum) -> Summand:
        """A sum as one factor, or as one for each residue class where an exponent or a bound in it needs that."""
        own = len(self._taken)
        try:
            return alone(self._inner_sum(node))
        except NeedsClassesError as need:
            if need.index != own:
                raise
            if node.last is not None or not is_integer_valued(self.polynomial(node.first or build.ZERO)):
                raise UnknownSumError from None
            modulus = need.modulus
        require_terms(modulus * _COST_OF_A_CLASS)
        classes, most = [], own
        for r in range(modulus):
            del self._taken[own:]  # the classes are added, so they may use the same indices
            n = build.total([build.product(Num(modulus), node.index), node.first or build.ZERO, Num(r)])
            term = substituted(node.term, {node.index: n})
            classes += self._by_classes(Sum(term, node.index, node.first and build.ZERO, None))
            most = max(most, len(self._taken))
        self._taken[:] = range(most)
        return classes

    def _end(self, node: Expr | None, rounded: Callable[[Exponent], int]) -> IndexPolynomial | None:
        """A bound, which is rounded if it is like n/2."""
        if node is None:
            return None
        if is_integer_valued(end := self.polynomial(node)):
            return end
        start = coefficient(end)
        require_whole_coefficients(end - rational(start))
        return end + rational(rounded(start) - start)

    def _inner_sum(self, node: Sum) -> Factor:
        first, parts = self._end(node.first, ceil), list(factors_of(node.term))
        if first == ONE and node.last is not None and (condition := divisor_condition(node)):
            parts.remove(condition)
            return self._divisor_sum(build.product(*parts), node.index, node.last)
        last, index = self._end(node.last, floor), self.new_index()
        return InnerSum(self.within({node.index: INDICES[index]}).summand(node.term), index, first, last)

    def _divisor_sum(self, term: Expr, divisor: Index, multiple: Expr) -> Factor:
        """With d·m for the multiple, which is linear in one outer index n, the term is one in d and m alone."""
        outer, argument = free_indices(multiple), self.polynomial(multiple)
        if len(outer) != 1 or not free_indices(term) <= outer | {divisor} or divisor in outer:
            raise UnknownSumError
        (n,), (d, m) = outer, INDICES[:2]
        linear = PolynomialReader({n: d}).polynomial(multiple)
        if linear.total_degree() != 1:
            raise UnknownSumError
        value = (d * m - rational(coefficient(linear))) / rational(coefficient(linear, 0))
        inside = SumReader(self.host, {n: value, divisor: d, PAIR: d * m}, [0, 1])
        try:
            return DivisorSum(argument, inside.summand(term), (0, 1))
        except NeedsClassesError:
            raise UnknownSumError from None

    def _inner_product(self, node: Product) -> FactoredTerm:
        """A product of whole powers of binomials, as q-factorials."""
        if node.first is None:
            raise UnknownSumError
        first, index = self.polynomial(node.first), self.new_index()
        length = None if node.last is None else self.polynomial(node.last) - first + 1
        if not is_integer_valued(first):
            raise UnknownSumError
        inside = self.within({node.index: first + INDICES[index]})
        found = []
        for binomial, e in _whole_powers(node.term):
            x = inside._subtrahend(binomial)
            start, base = x.composed(images({index: 0})), x.part(index)
            rest = x.times(start.times(PowerFactor.of(base, INDICES[index])).raised(-1))
            if rest.reduced() != PowerFactor() or (base.exponent <= 0 and not base.form):
                raise UnknownSumError
            require_convergent(base)
            found.append((QFactorialFactor(start, base, length, is_product=length is not None), e))
        return FactoredTerm(factors=tuple(found))

    def _subtrahend(self, node: Expr) -> PowerFactor:
        """The monomial x of a tree that is 1 − x."""
        if not (isinstance(node, Add) and len(node.terms) == 2 and build.ONE in node.terms):
            raise UnknownSumError
        return self.monomial(build.negative(node.terms[node.terms[0] == build.ONE]))
