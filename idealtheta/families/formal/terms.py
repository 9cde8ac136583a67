"""The few kinds of expression that the expander works on. Each knows the `depths` of the indices that are free in it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import lcm, prod
from typing import NamedTuple

from idealtheta.atoms.combination import Quotient, flint_product
from idealtheta.atoms.expansion import lowest_exponent
from idealtheta.errors import InvalidInputError
from idealtheta.families.formal.polynomials import IndexValues, constant
from idealtheta.families.polynomials import CompiledPolynomial, IndexPolynomial, denominator_of_values, variables_of
from idealtheta.fields.cyclotomic import Number
from idealtheta.series.qseries import Exponent


class Term:
    """An expression in q and in indices."""

    def parts(self) -> tuple[Term, ...]:
        """The expressions directly below it."""
        return ()

    @cached_property
    def depths(self) -> frozenset[int]:
        """The depths of its free indices."""
        return frozenset[int]().union(*(part.depths for part in self.parts()))

    @cached_property
    def holds_q(self) -> bool:
        """Whether it may depend on q."""
        return any(part.holds_q for part in self.parts())

    def walk(self) -> Iterator[Term]:
        """Itself, and all that lies below it."""
        yield self
        for part in self.parts():
            yield from part.walk()


class InIndices(Term):
    """A polynomial in the indices, with rational coefficients."""

    def __init__(self, polynomial: IndexPolynomial) -> None:
        self.polynomial = polynomial
        self.at = CompiledPolynomial(polynomial)
        self.depths = variables_of(polynomial)


class QTerm(Term):
    """coefficient·q^exponent, with a coefficient that is not zero."""

    def __init__(self, coefficient: Number, exponent: Exponent = 0) -> None:
        self.coefficient, self.exponent = coefficient, exponent
        self.holds_q = exponent != 0


@dataclass(eq=False)
class Known(Term):
    """A function of q that the families know."""

    value: Quotient
    holds_q = True


@dataclass(eq=False)
class Plus(Term):
    """A sum of some terms."""

    terms: tuple[Term, ...]

    def parts(self) -> tuple[Term, ...]:
        return self.terms


@dataclass(eq=False)
class Times(Term):
    """A product of some factors."""

    factors: tuple[Term, ...]

    def parts(self) -> tuple[Term, ...]:
        return self.factors


@dataclass(eq=False)
class Power(Term):
    """A power, whose exponent is free of q."""

    base: Term
    exponent: Term

    def parts(self) -> tuple[Term, ...]:
        return self.base, self.exponent


@dataclass(eq=False)
class ArithmeticFunction(Term):
    """A function of integers, such as sigma or binomial."""

    name: str
    arguments: tuple[InIndices, ...]

    def parts(self) -> tuple[Term, ...]:
        return self.arguments


@dataclass(eq=False)
class SeriesCoefficient(Term):
    """A coefficient of a series that holds no index."""

    series: Term
    place: InIndices
    holds_q = False

    def parts(self) -> tuple[Term, ...]:
        return self.series, self.place


@dataclass(eq=False)
class QFactorial(Term):
    """(start; ratio)_length to the power `side` = ±1. The length None is infinite."""

    start: Term
    ratio: Term
    length: InIndices | None
    side: int = 1

    def parts(self) -> tuple[Term, ...]:
        return (self.start, self.ratio) if self.length is None else (self.start, self.ratio, self.length)


@dataclass(eq=False)
class ComposedSeries(Term):
    """A series that holds no index, with a monomial put for q."""

    series: Term
    argument: Term

    def parts(self) -> tuple[Term, ...]:
        return self.series, self.argument


@dataclass(eq=False)
class Slope(Term):
    """q·d/dq of an expression."""

    body: Term

    def parts(self) -> tuple[Term, ...]:
        return (self.body,)


class IndexRange(NamedTuple):
    """The ends of one index. An end that is None is infinite."""

    first: InIndices | None
    last: InIndices | None

    @property
    def is_finite(self) -> bool:
        """Whether it has both ends."""
        return self.first is not None and self.last is not None


@dataclass(eq=False)
class Over(Term):
    """A sum or a product over one index or more. `names` has those of the indices around it, and then its own."""

    is_sum: bool
    names: tuple[str, ...]
    ranges: tuple[IndexRange, ...]
    term: Term
    outer_factors: tuple[tuple[int, Term], ...] = ()
    """Factors of the term that stood outside an inner sum, each after the number of ranges that were around it."""

    def parts(self) -> tuple[Term, ...]:
        return (self.term, *(end for ends in self.ranges for end in ends if end is not None))

    @property
    def depth(self) -> int:
        """That of its first index."""
        return len(self.names) - len(self.ranges)

    @cached_property
    def depths(self) -> frozenset[int]:
        return frozenset(k for part in self.parts() for k in part.depths if k < self.depth)

    @property
    def is_finite(self) -> bool:
        """Whether each range has both ends."""
        return all(ends.is_finite for ends in self.ranges)

    @property
    def noun(self) -> str:
        """What a message calls it."""
        return f"the {'sum' if self.is_sum else 'product'} over {', '.join(self.names[self.depth :])}"

    def pole_at(self, indices: IndexValues) -> InvalidInputError:
        """The complaint at a term that divides by zero."""
        return pole_error(self.is_sum, self.names, len(self.ranges), indices)

    def around(self, indices: IndexValues) -> IndexValues:
        """The values of all indices around it. Those that are not given do not matter."""
        return (*indices, *[0] * self.depth)[: self.depth]

    @cached_property
    def deviation(self) -> Term:
        """What must tend to zero: the term of a sum, or the factor of a product less 1."""
        return self.term if self.is_sum else plus(self.term, number(-1))


def pole_error(is_sum: bool, names: Sequence[str], own: int, indices: IndexValues) -> InvalidInputError:
    """The complaint at a term that divides by zero. The last `own` names are those of the sum or product itself."""
    noun, part = ("sum", "term") if is_sum else ("product", "factor")
    where = ", ".join(f"{name} = {n}" for name, n in zip(names, indices, strict=False))
    return InvalidInputError(
        f"the {noun} over {', '.join(names[-own:])} has a pole: its {part} at {where} divides by zero"
    )


def number(c: Exponent) -> InIndices:
    """A rational number."""
    return InIndices(constant(c))


def plus(*terms: Term) -> Term:
    """The flat sum, with its polynomials in the indices added up."""
    flat = [part for term in terms for part in (term.terms if isinstance(term, Plus) else (term,))]
    others = [part for part in flat if not isinstance(part, InIndices)]
    total = sum((part.polynomial for part in flat if isinstance(part, InIndices)), constant(0))
    if not total.is_zero() or not others:
        others.insert(0, InIndices(total))
    return Plus(tuple(others)) if len(others) > 1 else others[0]


def times(*factors: Term) -> Term:
    """The flat product, with its polynomials in the indices multiplied out."""
    flat = [part for factor in factors for part in (factor.factors if isinstance(factor, Times) else (factor,))]
    others = [part for part in flat if not isinstance(part, InIndices)]
    total = flint_product((constant(1), 1), *((part.polynomial, 1) for part in flat if isinstance(part, InIndices)))
    if not total.is_one() or not others:
        others.insert(0, InIndices(total))
    return Times(tuple(others)) if len(others) > 1 else others[0]


def denominator_of_exponents(term: Term) -> int:
    """A common denominator of all exponents of q, at all indices."""
    if not term.holds_q:
        return 1
    if isinstance(term, QTerm):
        return term.exponent.denominator
    if isinstance(term, Known):
        polynomials = (term.value.numerator, *term.value.factors)
        starts = [lowest_exponent(monomial) for p in polynomials for monomial in p.terms]
        steps = [a.step for a in term.value.atoms() if not a.is_grade]
        return lcm(*(x.denominator for x in starts + steps))
    if isinstance(term, ComposedSeries):
        return prod(map(denominator_of_exponents, term.parts()))
    if isinstance(term, Power) and isinstance(term.exponent, InIndices):
        return denominator_of_exponents(term.base) * denominator_of_values(term.exponent.polynomial)
    return lcm(*map(denominator_of_exponents, term.parts()))
