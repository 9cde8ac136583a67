"""General terms: a constant, a polynomial in the indices, a monomial whose exponents are such, and other factors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from idealtheta.atoms.combination import flint_product, height, require_size
from idealtheta.atoms.points import QPower, sorted_form
from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.elementary import q_power
from idealtheta.families.polynomials import IndexPolynomial, as_exponent, variables_of
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import Number, rational, root_of_unity
from idealtheta.series.qseries import Exponent

MOST_INDICES = 10
RING = fmpq_mpoly_ctx.get(("n", MOST_INDICES), "lex")
INDICES = RING.gens()
NOTHING, ONE = RING.constant(0), RING.constant(1)
_COST_OF_A_TERM = 100  # in the units of the limit expanded_size


class UnknownSumError(UnsupportedError):
    """A sum or a product is of no known kind, or is not shown to converge."""

    def __init__(self) -> None:
        super().__init__("a sum or a product is of no kind that a method decides")


class NeedsClassesError(Exception):
    """A general term is of a known kind only on each residue class of an index."""

    def __init__(self, index: int, modulus: int) -> None:
        super().__init__()
        self.index, self.modulus = index, modulus


def constant(c: Exponent) -> IndexPolynomial:
    """A number as a polynomial."""
    return RING.constant(rational(c))


def coefficient(p: IndexPolynomial, *indices: int) -> Exponent:
    """The coefficient of the product of some indices, which may repeat; of none, the constant term."""
    return as_exponent(p[tuple(map(indices.count, range(MOST_INDICES)))])


def require_whole_coefficients(p: IndexPolynomial) -> None:
    """Ask for residue classes of an index that has a fractional coefficient."""
    for index in sorted(variables_of(p)):
        if (modulus := lcm(*(int(c.q) for monomial, c in p.terms() if monomial[index]))) > 1:
            raise NeedsClassesError(index, modulus)


def images(changes: Mapping[int, IndexPolynomial | int]) -> list[IndexPolynomial]:
    """The substitution that replaces some indices, and leaves the others."""
    return [NOTHING + changes[i] if i in changes else n for i, n in enumerate(INDICES)]


def require_terms(count: int) -> None:
    """Refuse to write a general term in so many pieces."""
    what = "the size of a general term, multiplied out on its residue classes,"
    require("expanded_size", count * _COST_OF_A_TERM, what)


def _modulo_one(turn: IndexPolynomial) -> IndexPolynomial:
    """A turn with the same values modulo 1, without n²/2 (which is n/2) and with its coefficients in [0, 1)."""
    for i in sorted(variables_of(turn)):
        if coefficient(turn, i, i) % 1 == Fraction(1, 2):
            turn += (INDICES[i] - INDICES[i] ** 2) / 2
    return RING.from_dict({monomial: c - c.floor() for monomial, c in turn.terms()})


class PowerFactor(NamedTuple):
    """e(turn)·q^exponent·exp(i·Σ frequency·variable), where all these are polynomials in the indices."""

    exponent: IndexPolynomial = NOTHING
    turn: IndexPolynomial = NOTHING
    waves: Mapping[str, IndexPolynomial] = {}

    @classmethod
    def of(cls, x: QPower, power: IndexPolynomial = ONE) -> PowerFactor:
        """x^power, with the turn of x as it stands."""
        return cls(power * rational(x.exponent), power * rational(x.turn), {v: power * rational(c) for v, c in x.form})

    def polynomials(self) -> list[IndexPolynomial]:
        """All its exponents."""
        return [self.exponent, self.turn, *self.waves.values()]

    def times(self, other: PowerFactor) -> PowerFactor:
        """The product."""
        waves = {v: self.waves.get(v, NOTHING) + other.waves.get(v, NOTHING) for v in {*self.waves, *other.waves}}
        waves = {v: p for v, p in waves.items() if p}
        return PowerFactor(self.exponent + other.exponent, self.turn + other.turn, waves)

    def raised(self, power: IndexPolynomial | int) -> PowerFactor:
        """A power, which must be whole unless this is a positive power of q."""
        return PowerFactor(self.exponent * power, self.turn * power, {v: p * power for v, p in self.waves.items()})

    def composed(self, values: Sequence[IndexPolynomial]) -> PowerFactor:
        """With these values for the indices."""
        waves = {v: p.compose(*values) for v, p in self.waves.items()}
        return PowerFactor(self.exponent.compose(*values), self.turn.compose(*values) if self.turn else NOTHING, waves)

    def reduced(self) -> PowerFactor:
        """The same with its turn in a canonical form."""
        return self._replace(turn=_modulo_one(self.turn)) if self.turn else self

    def part(self, *indices: int) -> QPower:
        """The monomial that is raised to the product of these indices; for none, the constant factor."""
        form = sorted_form({v: Fraction(coefficient(p, *indices)) for v, p in self.waves.items()})
        return QPower(coefficient(self.exponent, *indices), coefficient(self.turn, *indices) % 1, form)

    def degree(self) -> int:
        """The highest degree of its exponents, apart from the turn."""
        return max(0, *(int(p.total_degree()) for p in (self.exponent, *self.waves.values())))

    def require_turn(self, index: int, degree: int) -> None:
        """Ask for residue classes of its only index, unless the turn has at most this degree."""
        high = [int(c.q) for monomial, c in self.turn.terms() if sum(monomial) > degree and c.q > 1]
        if high:
            raise NeedsClassesError(index, lcm(*high))

    def require_linear_turn(self) -> None:
        """Ask for residue classes unless the turn is linear, but for the squares that the exponent has too."""
        for monomial, c in self.turn.terms():
            is_square = sum(monomial) == max(monomial) == 2 and self.exponent[monomial]
            if sum(monomial) > 1 and c.q > 1 and not is_square:
                raise NeedsClassesError(next(i for i, e in enumerate(monomial) if e), int(c.q))

    def key(self) -> tuple[str, ...]:
        """The same for powers that are written alike."""
        return str(self.exponent), str(self.turn), *(f"{v}: {p}" for v, p in sorted(self.waves.items()))


class Factor:
    """Any other factor of a general term. Its kinds are in `factors`."""

    def indices(self) -> frozenset[int]:
        """The indices that it depends on."""
        raise NotImplementedError

    def composed(self, values: Sequence[IndexPolynomial]) -> Factor:
        """With these values for the indices."""
        raise NotImplementedError


class FactoredTerm(NamedTuple):
    """constant·weight·power·∏ factor^exponent."""

    constant: Value = Value.of(1)
    weight: IndexPolynomial = ONE
    power: PowerFactor = PowerFactor()
    factors: tuple[tuple[Factor, int], ...] = ()

    @property
    def is_zero(self) -> bool:
        """Whether it is zero wherever its factors have values."""
        return not (self.weight and self.constant.quotient.numerator)

    def times(self, other: FactoredTerm) -> FactoredTerm:
        """The product."""
        exponents = dict(self.factors)
        for factor, e in other.factors:
            exponents[factor] = exponents.get(factor, 0) + e
        factors = tuple(exponents.items())  # an exponent 0 stays, since the factor must have a value all the same
        weight = flint_product((self.weight, 1), (other.weight, 1))
        return FactoredTerm(self.constant * other.constant, weight, self.power.times(other.power), factors)

    def composed(self, values: Sequence[IndexPolynomial]) -> FactoredTerm:
        """With these values for the indices."""
        factors = tuple((factor.composed(values), e) for factor, e in self.factors)
        return FactoredTerm(self.constant, self.weight.compose(*values), self.power.composed(values), factors)

    def indices(self) -> frozenset[int]:
        """The indices that it depends on."""
        return variables_of(self.weight, *self.power.polynomials()).union(*(f.indices() for f, _ in self.factors))

    def as_number(self) -> Number:
        """Its constant times that of its turn, where only its weight and its turn may hold more than a number."""
        c = self.constant.quotient.as_number()
        if c is None or self.factors or self.power.exponent or self.power.waves:
            raise UnknownSumError
        return c * root_of_unity(self.power.part().turn)

    def height(self) -> int:
        """The bits of the longest number in its constant."""
        return height(self.constant.quotient.numerator.terms.values())

    def first(self) -> Value:
        """Its constant times the constant factor of its power."""
        return self.constant * q_power(self.power.part())

    def without(self, factor: Factor) -> FactoredTerm:
        """The term without one of its factors."""
        return self._replace(factors=tuple(pair for pair in self.factors if pair[0] is not factor))

    def holds(self, *kinds: type[Factor]) -> bool:
        """Whether it has a factor of one of these kinds."""
        return any(isinstance(factor, kinds) for factor, _ in self.factors)


Summand: TypeAlias = list[FactoredTerm]
"""A sum of terms."""


def substituted(summand: Summand, changes: Mapping[int, IndexPolynomial | int]) -> Summand:
    """With other values for some indices."""
    values = images(changes)
    return [term.composed(values) for term in summand]


def residue_classes(summand: Summand, index: int, modulus: int) -> Iterator[Summand]:
    """The summand at modulus·n + r for each residue r. If n runs from 0 on, or over Z, so do these together."""
    require_terms(modulus * len(summand))
    return (substituted(summand, {index: modulus * INDICES[index] + r}) for r in range(modulus))


def collected(terms: Iterable[FactoredTerm]) -> Summand:
    """The sum, with like terms added where their constants are the same or their weights are."""
    groups: dict[object, Summand] = {}
    for term in terms:
        group = groups.setdefault((term.power.key(), frozenset(term.factors)), [])
        for place, other in enumerate(group):
            if other.constant.quotient == term.constant.quotient:
                group[place] = other._replace(weight=other.weight + term.weight)
                break
        else:
            group.append(term)
    return [term for group in groups.values() for term in group]


def multiplied(left: Summand, right: Summand) -> Summand:
    """The product, multiplied out."""
    require_terms(pairs := len(left) * len(right))
    if pairs > 1:
        require_size(pairs, sum(max(term.height() for term in side) for side in (left, right)))
    terms = [s.times(t) for s in left for t in right]
    return collected(terms) if len(left) > 1 and len(right) > 1 else terms


def by_powers(weight: IndexPolynomial, *indices: int) -> Iterator[tuple[tuple[int, ...], fmpq]]:
    """The terms of a polynomial in these indices alone, as pairs (exponents, coefficient)."""
    return ((tuple(int(monomial[i]) for i in indices), c) for monomial, c in weight.terms())
