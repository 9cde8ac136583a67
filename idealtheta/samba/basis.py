"""A module basis: its elements, membership with a witness, and its multiplication table."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import combinations_with_replacement
from typing import Any, NamedTuple, TypeAlias, TypeVar

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import whole
from idealtheta.errors import InvalidInputError
from idealtheta.fields.cyclotomic import Number
from idealtheta.groebner import Polynomial, PolynomialRing
from idealtheta.samba.coefficients import field_of
from idealtheta.samba.completion import MultiSamba, SpanKind
from idealtheta.samba.elements import Recipe, Subtraction
from idealtheta.samba.tuples import SeriesTuple, TupleSource, at_infinity, expansions, product
from idealtheta.series.qseries import Exponent

Value = TypeVar("Value", Combination, Polynomial)
PoleOrders: TypeAlias = tuple[Exponent | None, ...]
"""The negatives of the orders, cusp by cusp; None where a series is zero as far as it is known."""

_QUERY_PRECISION = 2
_SEARCHES_FOR_A_TERM = 4


def pole_orders(series: SeriesTuple) -> PoleOrders:
    """The pole orders of a tuple."""
    return tuple(None if s.is_zero() else whole(-s.valuation) for s in series)


class Witness(NamedTuple):
    """f = Σ c_i(t)·b_i + remainder. Each c_i is the tuple of its coefficients, from the constant term up.

    >>> from idealtheta.families.eta import Eta
    >>> t = Combination.of(Eta.of(scale=1), 6) * Combination.of(Eta.of(scale=5), -6)
    >>> witness = module_basis(at_infinity(t), []).reduce(at_infinity(t + t**3))
    >>> witness.member, witness.coefficients
    (True, ((0, 1, 0, 1),))
    """

    member: bool
    coefficients: tuple[tuple[Number, ...], ...]
    remainder: SeriesTuple
    steps: tuple[Subtraction, ...]


class ModuleBasis:
    """A basis b_0 = 1, b_1, … over Q[t], or over Q(ζ)[t], in which no two elements are of one class.

    >>> from idealtheta.families.eta import Eta
    >>> eta1, eta7, eta49 = (Combination.of(Eta.of(scale=d)) for d in (1, 7, 49))
    >>> t, z = eta1 * eta49**-1, eta7**4 * eta49**-4
    >>> basis = module_basis(at_infinity(t), [at_infinity(z)])
    >>> len(basis), basis.pole_orders
    (2, ((0,), (7,)))
    """

    def __init__(self, completion: MultiSamba) -> None:
        self.completion = completion
        final = set(completion.basis.values())
        self.elements = tuple(element for element in completion.history if element in final)

    def __len__(self) -> int:
        return len(self.elements)

    @cached_property
    def pole_orders(self) -> tuple[PoleOrders, ...]:
        """The pole orders of each element."""
        series = self.completion.series
        for _ in range(_SEARCHES_FOR_A_TERM):
            if not any(s.is_zero() for b in self.elements for s in series[b]) or not series.refine():
                break
        return tuple(pole_orders(series[b]) for b in self.elements)

    def _witness(self, start: Callable[[], SeriesTuple]) -> Witness:
        steps, head, remainder = self.completion.series.persistently(lambda: self.completion.reduce(start()))
        tables: dict[Recipe, dict[int, Number]] = {b: {} for b in self.elements}
        for c, k, b in steps:
            tables[b][k] = tables[b].get(k, 0) + c
        rows = (tuple(table.get(k, 0) for k in range(max(table, default=-1) + 1)) for table in tables.values())
        return Witness(head is None, tuple(rows), remainder, steps)

    def reduce(self, f: TupleSource) -> Witness:
        """Reduce a function with no pole outside the cusps in use. It is a member exactly if nothing is left."""
        series = expansions(f, _QUERY_PRECISION)
        if any(s.precision <= 0 for s in series):
            raise InvalidInputError("a series must be known up to its constant term")
        return self._witness(lambda: series)

    @cached_property
    def multiplication_table(self) -> dict[tuple[int, int], tuple[tuple[Number, ...], ...]]:
        """The coefficients of b_i·b_j, for 0 < i ≤ j."""
        if self.completion.span != "algebra":
            raise InvalidInputError("only the basis of an algebra has a multiplication table")

        def multiplied(i: int, j: int) -> SeriesTuple:
            both = product(self.completion.series[self.elements[i]], self.completion.series[self.elements[j]])
            return tuple(s.truncated(_QUERY_PRECISION) for s in both)

        pairs = combinations_with_replacement(range(1, len(self)), 2)
        return {pair: self._witness(partial(multiplied, *pair)).coefficients for pair in pairs}

    def evaluate(
        self,
        t: Value,
        generators: Sequence[Value],
        constant: Callable[[Number], Value],
        elements: Sequence[Recipe] | None = None,
    ) -> list[Value]:
        """The basis, or other elements of its history, in any ring in which t and the generators have these values."""
        wanted = self.elements if elements is None else elements
        needed: set[Recipe | None] = set(wanted)
        for element in reversed(self.completion.history):
            if element in needed:
                needed.update([element.parent], (step.element for step in element.steps))
        values: dict[Recipe | None, Value] = {None: constant(1)}
        for element in filter(needed.__contains__, self.completion.history):
            value = values[element.parent]
            if element.generator is not None:
                value = value * generators[element.generator]
            for c, k, reducer in element.steps:
                value = value - values[reducer] * (t**k * constant(c))
            values[element] = value
        return [values[element] for element in wanted]

    def ring(self, names: Iterable[str], more: Iterable[Number] = ()) -> PolynomialRing:
        """Polynomials in these names, over a field that holds the numbers of the computation, and some more."""
        used = (step.coefficient for element in self.completion.history for step in element.steps)
        return PolynomialRing(names, field_of([*used, *more]))

    def polynomials(self, names: Iterable[str], elements: Sequence[Recipe] | None = None) -> list[Polynomial]:
        """The basis as polynomials in the names of t and the generators."""
        ring = self.ring(names)
        return self.evaluate(ring.gens[0], ring.gens[1:], ring, elements)

    def relations(self, names: Iterable[str]) -> list[Polynomial]:
        """The reductions to zero. They generate all relations: modulo them the basis of an algebra still spans."""
        zeros = [element for element in self.completion.history if element.lead is None]
        return [p for p in self.polynomials(names, zeros) if p]


def module_basis(
    t: TupleSource, generators: Sequence[TupleSource], *, span: SpanKind = "algebra", rational: bool = True
) -> ModuleBasis:
    """A basis over Q[t] of the algebra Q[t, generators], or of the module or vector space of 1 and the generators.

    Without `rational`, the coefficients are any cyclotomic numbers.

    >>> from idealtheta.families.eta import Eta
    >>> eta1, eta7, eta49 = (Combination.of(Eta.of(scale=d)) for d in (1, 7, 49))
    >>> t, z = eta1 * eta49**-1, eta7**4 * eta49**-4
    >>> module_basis(at_infinity(t), [at_infinity(z)]).reduce(at_infinity(t * z)).member
    True
    """
    return ModuleBasis(MultiSamba(t, generators, span, rational))


def algebra_basis(generators: Sequence[Combination]) -> tuple[Combination, ModuleBasis]:
    """Radu's AB: (t, basis) for Q[generators], all with poles at ∞ only. The pole of t is the lowest in the algebra.

    >>> from idealtheta.families.eta import Eta
    >>> eta1, eta7, eta49 = (Combination.of(Eta.of(scale=d)) for d in (1, 7, 49))
    >>> t, z = eta1 * eta49**-1, eta7**4 * eta49**-4
    >>> chosen, basis = algebra_basis([z, t])
    >>> chosen == t, len(basis)
    (True, 2)
    """
    functions = [at_infinity(g) for g in generators]
    orders: list[Any] = [-expansions(f, 1)[0].valuation for f in functions]
    if not (poles := [(order, i) for i, order in enumerate(orders) if order > 0]):
        raise InvalidInputError("no generator has a pole at infinity")
    t = generators[min(poles)[1]]
    basis = module_basis(at_infinity(t), functions)
    degrees = {b: b.lead.degree for b in basis.elements if b.lead and 0 < b.lead.degree < Fraction(1)}
    if not degrees:
        return t, basis
    (t,) = basis.evaluate(t, generators, Combination.constant, [min(degrees, key=degrees.__getitem__)])
    return t, module_basis(at_infinity(t), functions)
