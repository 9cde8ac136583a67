"""The values of terms at given indices, and with them those of whole sums and products."""

from collections.abc import Callable
from typing import Any

from idealtheta.atoms.expansion import expand_quotient, remembered, start_of_quotient
from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.formal import arithmetic, values
from idealtheta.families.formal.factorials import Factorials, GeometricProgression
from idealtheta.families.formal.plans import Plan
from idealtheta.families.formal.polynomials import IndexValues
from idealtheta.families.formal.terms import (
    ArithmeticFunction,
    ComposedSeries,
    InIndices,
    Known,
    Over,
    Plus,
    Power,
    QFactorial,
    QTerm,
    SeriesCoefficient,
    Slope,
    Term,
    Times,
    denominator_of_exponents,
)
from idealtheta.families.formal.values import PoleError, TermValue, added, multiplied, product_of, scalar
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.series import PrecisionError, QSeries
from idealtheta.series.qseries import Exponent

Plans = dict[tuple[Over, IndexValues], Plan]

_LONGEST_SEARCH = 256  # powers of q, for the first term of a denominator
_FIRST_SPANS = (2, 32)
_BITS_A_WORD = 64
_STEPS_A_UNIT = 4  # of the limit series_length


class Evaluation:
    """One computation, with the partial results that its terms share."""

    def __init__(self, plans: Plans) -> None:
        self._plans = plans
        self._factorials = Factorials()
        self._constants: dict[Term, tuple[Exponent, TermValue]] = {}
        self._tables: dict[Term, QSeries] = {}
        self._steps = 0
        self._methods: dict[type, Callable[[Any, IndexValues, Exponent], TermValue]] = {
            InIndices: lambda term, indices, _: scalar(rational(term.at(indices))),
            QTerm: lambda term, *_: {term.exponent: term.coefficient},
            Known: self._known,
            Plus: lambda term, indices, span: added([self.value(part, indices, span) for part in term.terms]),
            Times: self._times,
            Power: self._power,
            ArithmeticFunction: self._arithmetic,
            SeriesCoefficient: self._coefficient,
            QFactorial: self._factorial,
            ComposedSeries: self._composite,
            Slope: lambda term, indices, span: values.slope(self.value(term.body, indices, span)),
            Over: self._over,
        }

    def value(self, term: Term, indices: IndexValues, span: Exponent) -> TermValue:
        """The value, for about a span beyond its first term. Raises `PrecisionError` if a divisor shows no term."""
        method = self._methods[type(term)]
        if term.depths or not term.parts():
            return method(term, indices, span)
        known_span, value = self._constants.get(term, (0, {}))
        if known_span < span:
            value = method(term, indices, span)
            self._constants[term] = span, value
        return value

    def _persistently(self, term: Term, indices: IndexValues, span: Exponent) -> TermValue:
        longest = span + _LONGEST_SEARCH
        while span <= longest:
            try:
                return self.value(term, indices, span)
            except PrecisionError:
                span += min(span, _LONGEST_SEARCH // 2)
        raise UnsupportedError("a denominator is not shown to be different from zero")

    def up_to(self, term: Term, indices: IndexValues, precision: Exponent, span: Exponent) -> TermValue:
        """The value, exactly or at least up to O(q^precision). The span is the first one to try."""
        while isinstance(value := self._persistently(term, indices, span), QSeries) and value.precision < precision:
            span += precision - value.precision
        return value

    def series(self, term: Term, precision: Exponent) -> QSeries:
        """The series of a term with no free index, up to O(q^precision)."""
        head = self._persistently(term, (), 1)
        if isinstance(head, QSeries) and head.precision < precision:
            head = self.up_to(term, (), precision, 1 + precision - head.precision)
        return QSeries.from_terms(head.items(), precision) if isinstance(head, dict) else head.truncated(precision)

    def first_terms(self, term: Term, indices: IndexValues) -> TermValue:
        """The value, far enough to show its first term if that is near."""
        for span in _FIRST_SPANS:
            value = self._persistently(term, indices, span)
            if isinstance(value, dict) or not value.is_zero():
                break
        return value

    def plan(self, over: Over, indices: IndexValues) -> Plan:
        """The plan of a range with an infinite end."""
        around = over.around(indices)
        key = over, tuple(n if k in over.depths else 0 for k, n in enumerate(around))
        if key not in self._plans:
            self._plans[key] = Plan(over, around, self.first_terms)
        return self._plans[key]

    def _known(self, term: Known, _: IndexValues, span: Exponent) -> TermValue:
        value = term.value
        precision = start_of_quotient(value) + span
        return remembered(value, precision, lambda: expand_quotient(value, precision))

    def _times(self, term: Times, indices: IndexValues, span: Exponent) -> TermValue:
        factors = [self.value(factor, indices, span) for factor in term.factors]
        return product_of(sorted(factors, key=lambda value: isinstance(value, QSeries)), span)  # the exact ones first

    def _power(self, term: Power, indices: IndexValues, span: Exponent) -> TermValue:
        base, exponent = term.base, term.exponent
        if type(base) is QTerm and type(exponent) is InIndices and base.coefficient == 1:
            return {base.exponent * exponent.at(indices): 1}
        e = self.value(exponent, indices, span)
        if not isinstance(e, dict):
            raise UnsupportedError("an exponent is not known exactly")
        return values.raised(self.value(base, indices, span), e.get(0, 0), span)

    def _arithmetic(self, term: ArithmeticFunction, indices: IndexValues, _: Exponent) -> TermValue:
        return scalar(arithmetic.value_at(term.name, [argument.at(indices) for argument in term.arguments]))

    def _coefficient(self, term: SeriesCoefficient, indices: IndexValues, _: Exponent) -> TermValue:
        place = term.place.at(indices)
        if term not in self._tables or self._tables[term].precision <= place:
            self._tables[term] = self.series(term.series, max(3 * int(place) // 2, 0) + 16)
        return scalar(self._tables[term].coefficient(place)) if isinstance(place, int) else {}

    def _monomial(self, term: Term, indices: IndexValues, span: Exponent) -> tuple[Number, Exponent]:
        value = self.value(term, indices, span)
        if not isinstance(value, dict) or len(value) != 1:
            raise UnsupportedError("an argument of a function is not a multiple of a power of q")
        ((exponent, c),) = value.items()
        return c, exponent

    def _factorial(self, term: QFactorial, indices: IndexValues, span: Exponent) -> TermValue:
        x = GeometricProgression(*self._monomial(term.start, indices, span), *self._monomial(term.ratio, indices, span))
        if term.length is not None:
            return self._factorials.finite(x, int(term.length.at(indices)), term.side, span)
        if x.step <= 0:
            raise UnsupportedError("the base of an infinite qpoch is not a positive power of q")
        return self._factorials.infinite(x, term.side, span)

    def _composite(self, term: ComposedSeries, indices: IndexValues, span: Exponent) -> TermValue:
        c, order = self._monomial(term.argument, indices, span)
        if order <= 0:
            raise UnsupportedError("the argument of a function is not a positive power of q")
        if c != 1 and denominator_of_exponents(term.series) > 1:
            raise UnsupportedError("a function that carries a root of its argument is expanded at powers of q only")
        inner_span = -(-span // order)
        value = self.value(term.series, (), inner_span)
        if isinstance(value, QSeries):
            value = value.truncated(value.valuation + inner_span)
        return values.at_monomial(value, c, order)

    def _count(self, terms: int) -> None:
        self._steps += terms
        require("series_length", self._steps // _STEPS_A_UNIT, "the work for the terms of the sums and products")

    def _over(self, over: Over, indices: IndexValues, span: Exponent) -> TermValue:
        around = over.around(indices)
        if over.is_finite:
            return self._finite(over, around, span)
        plan = self.plan(over, around)
        if plan.lowest is None:
            return {} if over.is_sum else {0: 1}
        precision = plan.lowest + span if over.is_sum else span
        bounds = plan.below(precision)
        self._count(len(bounds))
        if over.is_sum and any(isinstance(part, QFactorial) for part in over.term.walk()):  # the terms are dense
            coefficients = int(sum(precision - bound for bound in bounds.values()))
            require("series_bits", _BITS_A_WORD * coefficients, "the size of the terms of a sum in bits")
        points = sorted(bounds, key=bounds.__getitem__)
        if over.is_sum:
            terms = [self.up_to(over.term, point, precision, precision - bounds[point]) for point in points]
            return added([QSeries.from_terms((), precision), *terms])
        product: TermValue = QSeries.from_terms([(0, 1)], span)
        for point in reversed(points):
            product = multiplied(product, self.value(over.term, point, span), span)
        return product

    def _finite(self, over: Over, around: IndexValues, span: Exponent) -> TermValue:
        ((first, last),) = over.ranges
        assert first is not None and last is not None
        indices = range(int(first.at(around)), int(last.at(around)) + 1)
        self._count(max(0, indices.stop - indices.start))
        terms = []
        for n in indices:
            try:
                terms.append(self.value(over.term, (*around, n), span))
            except PoleError:
                raise over.pole_at((*around, n)) from None
        return added(terms) if over.is_sum else product_of(terms, span)
