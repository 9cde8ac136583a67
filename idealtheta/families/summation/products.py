"""Infinite products whose general term is, on each residue class, a quotient of binomials."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from math import gcd, prod
from typing import NamedTuple

from flint import fmpz

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import UNIT, QPower
from idealtheta.families.products import pochhammer
from idealtheta.families.summation import laws
from idealtheta.families.summation.binomials import Binomial, factored
from idealtheta.families.summation.factors import over_one_denominator, without_periodic
from idealtheta.families.summation.host import SumWork
from idealtheta.families.summation.nesting import SumReader
from idealtheta.families.summation.quadrants import N
from idealtheta.families.summation.reading import SummandReader
from idealtheta.families.summation.terms import NeedsClassesError, Summand, UnknownSumError, coefficient, substituted
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import Cyclotomic, Number, power
from idealtheta.fields.integers import divisors
from idealtheta.language.shapes import factors_of
from idealtheta.language.tree import Add, Expr, Pow, Product, free_indices


class _Raised(NamedTuple):
    """A base to some exponents, one after the other."""

    base: Summand
    exponents: tuple[Summand, ...]

    def on_class(self, modulus: int, residue: int) -> "_Raised":
        base, *exponents = (substituted(part, {0: modulus * N + residue}) for part in (self.base, *self.exponents))
        return _Raised(base, tuple(exponents))


def _holds_sum(node: Expr) -> bool:
    """Whether one of its factors is a sum of terms, or a power of such a node."""
    return any(isinstance(part, Add) or (isinstance(part, Pow) and _holds_sum(part.base)) for part in factors_of(node))


def _read(reader: SummandReader, node: Expr, exponents: tuple[Summand, ...] = ()) -> Iterator[_Raised]:
    for part in factors_of(node):
        if isinstance(part, Pow) and free_indices(part.base) and _holds_sum(part.base):
            yield from _read(reader, part.base, (*exponents, reader.summand(part.exponent)))
        else:
            yield _Raised(reader.summand(part), exponents)


def _whole_number(exponent: Summand) -> int:
    """An exponent that is the same throughout a residue class."""
    total: Number = 0
    for term in map(without_periodic, exponent):
        if not term.weight.is_constant():
            raise UnknownSumError
        total += term.as_number() * term.weight.leading_coefficient()
        term.power.require_turn(0, 0)
    if isinstance(total, Cyclotomic) or total.denominator != 1:
        raise UnknownSumError
    return int(total)


def _binomials(work: SumWork, general: list[_Raised]) -> Counter[Binomial]:
    """The general term on one residue class, which must tend to 1 and have no pole."""
    found: Counter[Binomial] = Counter()
    lead: Number = 1
    start = step = UNIT
    for base, exponents in general:
        e = prod(map(_whole_number, exponents))
        is_inverted = any(_whole_number(one) < 0 for one in exponents)
        numerator, denominators = over_one_denominator(base)
        parts = [(numerator, e, is_inverted), *((d.summand, -k * e, True) for d, k in denominators.items())]
        for summand, k, divides in parts:
            one = factored(work.host, list(map(without_periodic, summand)))
            lead, start, step = lead * power(one.coefficient, k), start.times(one.start, k), step.times(one.step, k)
            for binomial, multiplicity in one.binomials.items():
                if divides and binomial.vanishes_from(0):
                    raise UnknownSumError
                found[binomial] += k * multiplicity
    if step.turn and not (step.exponent or step.form):
        raise NeedsClassesError(0, step.turn.denominator)
    if lead != 1 or start != UNIT or step != UNIT:
        raise UnknownSumError
    return found


def _on_classes(work: SumWork, general: list[_Raised]) -> Iterator[Counter[Binomial]]:
    work.spend(len(general))
    try:
        found = _binomials(work, general)
    except NeedsClassesError as need:
        for residue in range(need.modulus):
            yield from _on_classes(work, [one.on_class(need.modulus, residue) for one in general])
    else:
        yield found


def _conjugates(x: QPower) -> list[QPower]:
    order = x.turn.denominator
    return [x._replace(turn=Fraction(k, order)) for k in range(order) if gcd(k, order) == 1]


def _regrouped(binomials: Counter[Binomial]) -> Counter[Binomial]:
    """With each cyclotomic polynomial Φ_d(Y) as ∏ (1 − Y^(d/r))^μ(r), whose product is rational."""
    result = binomials.copy()
    for start, step in binomials:
        order, e = start.turn.denominator, result[Binomial(start, step)]
        orbit = [Binomial(x, step) for x in _conjugates(start)]
        if order > 2 and e and all(result[one] == e for one in orbit):
            result.subtract(dict.fromkeys(orbit, e))
            for r in divisors(order):
                plain = Binomial(start._replace(turn=0).power(order // r), step.power(order // r))
                result[plain] += e * int(fmpz(r).moebius_mu())
    return result


def _is_safe(binomials: Counter[Binomial]) -> bool:
    return not any(e < 0 and binomial.vanishes_from(0) for binomial, e in binomials.items())


def product_value(work: SumWork, node: Product) -> Value:
    """A product from some n on, that holds no free index."""
    reader = SumReader(work.host)
    if node.first is None or node.last is not None or coefficient(first := reader.polynomial(node.first)) % 1:
        raise UnknownSumError
    reader.new_index()
    try:
        general = list(_read(reader.within({node.index: N + first}), node.term))
    except NeedsClassesError:
        raise UnknownSumError from None
    binomials: Counter[Binomial] = Counter()
    for part in _on_classes(work, general):
        binomials.update(part)
    if _is_safe(regrouped := _regrouped(binomials)):
        binomials = regrouped
    work.use(laws.PRODUCT)
    factors = (Value(pochhammer(*binomial) ** e) for binomial, e in sorted(binomials.items()) if e)
    return prod(factors, start=Value(Combination.constant(1)))
