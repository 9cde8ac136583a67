"""The coefficients of Eisenstein series, written as divisor sums."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import product as cartesian
from math import lcm
from typing import NamedTuple

from idealtheta.decomposition.parts import Decomposition
from idealtheta.decomposition.projection import EisensteinSeries, Multiples, pairs_of_characters
from idealtheta.families.characters import TRIVIAL, Character
from idealtheta.families.lambert import written_character
from idealtheta.families.printing import printer, product
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Number, fraction, inverse, rational
from idealtheta.fields.integers import divisors
from idealtheta.language import build
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Call, Expr, Index, Num, Sum, walk
from idealtheta.linalg.sparse import Vector, kernel
from idealtheta.series.qseries import Exponent, common_step

N, _D = Index("n"), Index("d")
_MOST_CANDIDATES = 48
_SPARE_COEFFICIENTS = 24


class IndexClass(NamedTuple):
    """The numbers step·n + offset, for whole n."""

    step: Exponent
    offset: Exponent

    def over(self, divisor: Exponent) -> "IndexClass":
        """The same, divided by a number."""
        return IndexClass(Fraction(self.step, divisor), Fraction(self.offset, divisor))

    @property
    def unit(self) -> Fraction:
        """The greatest number of which all are whole multiples."""
        return common_step(self.step, self.offset)

    @property
    def first_positive(self) -> int:
        """The least n that gives a positive number."""
        return -self.offset // self.step + 1

    def at(self, n: int) -> Exponent:
        """One of them."""
        return self.step * n + self.offset

    def written(self) -> Expr:
        """With one denominator, as in (n + 1)/2."""
        denominator = lcm(self.step.denominator, self.offset.denominator)
        step, offset = (build.number(x * denominator) for x in self)
        above = build.total([build.product(step, N), *([offset] if self.offset else [])])
        return build.product(build.number(Fraction(1, denominator)), above)


def _coefficient(series: EisensteinSeries, exponent: Exponent) -> Number:
    m = Fraction(exponent, series.dilation)
    if m % 1:
        return 0
    terms = (series.chi(d) * series.psi(int(m) // d) * d ** (series.weight - 1) for d in divisors(int(m)))
    return sum(terms, start=rational(0))


def _plainness(series: EisensteinSeries) -> tuple[object, ...]:
    chi, psi = series.chi, series.psi
    return max(chi.order, psi.order, 2), chi.conductor * psi.conductor, psi.conductor, series.dilation, chi.number


def _plainest(multiples: Multiples, exponents: IndexClass) -> Multiples:
    """Series of one weight, of which only the terms in a progression count, in the plainest characters found.

    There a series equals a multiple of its twists. The result rests on some coefficients, and remains to be proved.
    """
    modulus = int(exponents.step / exponents.unit)
    if modulus == 1:
        return multiples
    first = next(iter(multiples))
    level = lcm(*(series.chi.conductor * series.psi.conductor for series in multiples))
    dilations = {series.dilation for series in multiples}
    pairs = pairs_of_characters(level, first.weight)
    others = (first._replace(chi=chi, psi=psi, dilation=t) for chi, psi in pairs for t in dilations)
    candidates = sorted({*sorted(others, key=_plainness)[:_MOST_CANDIDATES], *multiples}, key=_plainness)
    length = 2 * len(candidates) + int(max(dilations) / exponents.unit) * _SPARE_COEFFICIENTS
    places = [exponents.at(exponents.first_positive + n) for n in range(length)]
    rows = {series: [_coefficient(series, place) for place in places] for series in candidates}
    target = [sum(c * rows[series][i] for series, c in multiples.items()) for i in range(length)]
    vectors: list[Vector] = [{i: x for i, x in enumerate(row) if x} for row in (*rows.values(), target)]
    return {candidates[i]: -c for i, c in kernel(vectors)[-1].items() if i < len(candidates)}


def _in_class(value: Expr, residue: int, modulus: int) -> Expr:
    return Call("divides", (Num(modulus), build.minus(value, Num(residue)))) if modulus > 1 else build.ONE


def _by_residues(multiples: Multiples, cofactor: Expr) -> Iterator[tuple[Number, Expr]]:
    """Σ c·χ(d)ψ(cofactor), by the residues of both. The values of conjugate characters add up to rational numbers."""
    rows = lcm(*(series.chi.conductor for series in multiples))
    columns = lcm(*(series.psi.conductor for series in multiples))
    for r, s in cartesian(range(rows), range(columns)):
        if c := sum(c * series.chi(r) * series.psi(s) for series, c in multiples.items()):
            yield c, build.product(_in_class(_D, r, rows), _in_class(cofactor, s, columns))


def _symbol(chi: Character, argument: Expr) -> Expr:
    return written_character(printer("eta"), chi, argument)


def _common_factor(numbers: list[Number]) -> Number:
    """What is best written outside a sum with these coefficients: all of them if they are alike, or what clears fractions."""
    if all(c in (numbers[0], -numbers[0]) for c in numbers):
        return numbers[0]
    content = common_step(*(fraction(x) for c in numbers for _, x in cyclotomic.terms(c)))
    return rational(content) if content % 1 else 1


def _combination(terms: Iterable[tuple[Number, Expr]]) -> tuple[Number, Expr]:
    """Σ c·term, as a number times an expression."""
    listed = list(terms)
    factor = _common_factor([c for c, _ in listed])
    return factor, build.total(product(c * inverse(factor), [(term, 1)]) for c, term in listed)


def _divisor_sums(multiples: Multiples, argument: IndexClass) -> Iterator[tuple[Number, Expr]]:
    """The coefficients of series with one weight and one dilation: multiples of σ, and one sum over the divisors."""
    m, power = argument.written(), next(iter(multiples)).weight - 1
    cofactor = build.product(m, build.reciprocal(_D))
    inside: list[tuple[Number, Expr]] = []
    complex_series: dict[tuple[bool, bool], Multiples] = {}
    for series in sorted(multiples, key=_plainness):
        chi, psi, c = series.chi, series.psi, multiples[series]
        if max(chi.order, psi.order) > 2:
            complex_series.setdefault((chi is TRIVIAL, psi is TRIVIAL), {})[series] = c
        elif chi is psi and (chi is TRIVIAL or argument.unit % 1 == 0):
            yield c, build.product(_symbol(chi, m), Call("sigma", (Num(power), m)))
        else:
            inside.append((c, build.product(_symbol(chi, _D), _symbol(psi, cofactor))))
    inside += [term for some in complex_series.values() for term in _by_residues(some, cofactor)]
    if inside:
        factor, weight = _combination(inside)
        term = build.product(Call("divides", (_D, m)), weight, product(1, [(_D, power)]))
        yield factor, Sum(term, _D, build.ONE, m)


def _grouped(multiples: Multiples, *fields: str) -> list[Multiples]:
    groups: dict[tuple[Exponent, ...], Multiples] = {}
    for series, c in multiples.items():
        if c:
            groups.setdefault(tuple(getattr(series, name) for name in fields), {})[series] = c
    return [groups[key] for key in sorted(groups)]


def _of_one_weight(multiples: Multiples, exponents: IndexClass) -> Expr:
    """The coefficients of series with one weight, each differentiated equally often."""
    unit, derivatives = exponents.unit, next(iter(multiples)).derivatives
    terms = [
        (c * rational(unit**derivatives), divisor_sum)
        for dilated in _grouped(_plainest(multiples, exponents), "dilation")
        for c, divisor_sum in _divisor_sums(dilated, exponents.over(next(iter(dilated)).dilation))
    ]
    factor, divisor_sums = _combination(terms) if terms else (0, build.ZERO)
    return product(factor, [(exponents.over(unit).written(), derivatives), (divisor_sums, 1)])


def _terms(parts: Decomposition, exponents: IndexClass) -> list[Expr]:
    groups = _grouped(parts.eisenstein, "weight", "derivatives")
    groups.sort(key=lambda multiples: -next(iter(multiples)).weight)
    return [_of_one_weight(multiples, exponents) for multiples in groups]


def has_fractions(formula: Expr) -> bool:
    """Whether a formula sums over the divisors of something like n/4."""
    calls = (node for node in walk(formula) if is_call(node, "sigma", "divides"))
    return any(build.split([call.args[-1]])[0] % 1 for call in calls)


def general_coefficient(summands: list[Decomposition], powers: IndexClass) -> tuple[Expr, int]:
    """The coefficient of the n-th of these powers of q in the Eisenstein series, and the n from which that holds."""
    shifted = [(parts, powers._replace(offset=powers.offset - parts.power_of_q)) for parts in summands]
    formula = build.total(term for parts, exponents in shifted for term in _terms(parts, exponents))
    return formula, max((exponents.first_positive for _, exponents in shifted), default=0)
