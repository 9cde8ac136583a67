"""Laurent polynomials in the atoms with cyclotomic coefficients, and quotients of them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import compress
from math import comb, gcd, lcm, prod
from operator import mul
from typing import Any, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from idealtheta.atoms.atom import Atom, Monomial, monomial_key
from idealtheta.atoms.grades import Q
from idealtheta.atoms.points import whole
from idealtheta.bounds import require, spend
from idealtheta.errors import DivisionByZeroError
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.language.linear import require_power
from idealtheta.series.qseries import Exponent

_Key = TypeVar("_Key", bound=Hashable)

ONE: Monomial = frozenset()
_MANY_FACTORS = 16
_COST_OF_A_TERM = 3  # of a large product, within an allowance; it rises with the number of atoms
_FLINT_FROM = 400  # products of this many pairs of terms repay the conversion to FLINT
_BITS_OF_A_TERM = 4096  # a coefficient of this length takes as much memory as the rest of its term
_FEW_TERMS = 8


def times(
    left: frozenset[tuple[_Key, Any]], right: Iterable[tuple[_Key, Any]], power: Exponent = 1
) -> frozenset[tuple[_Key, Any]]:
    """left·right^power, for monomials."""
    exponents = dict(left)
    for a, e in right:
        if total := exponents.get(a, 0) + power * e:
            exponents[a] = total
        else:
            exponents.pop(a, None)
    return frozenset(exponents.items())


def common_monomial(monomials: Iterable[frozenset[tuple[_Key, Any]]]) -> frozenset[tuple[_Key, Any]]:
    """The greatest common divisor: each atom to the least of its exponents, an absent one counting as 0."""
    tables = [dict(m) for m in monomials]
    lowest = ((a, min([table.get(a, 0) for table in tables])) for a in set().union(*tables))
    return frozenset((a, e) for a, e in lowest if e)


def added_up(multiples: Iterable[tuple[_Key, Number]]) -> dict[_Key, Number]:
    """The sum of the coefficients of each key, where that is not zero."""
    total: dict[_Key, Number] = {}
    for key, c in multiples:
        total[key] = total[key] + c if key in total else c
    return {key: c for key, c in total.items() if c}


def height(coefficients: Iterable[Number]) -> int:
    """The bits of the longest."""
    return max(map(_bits, coefficients), default=0)


def _bits(c: Number) -> int:
    if isinstance(c, Cyclotomic):
        return int(c.polynomial.numer().height_bits() + c.polynomial.denom().bit_length() + c.order.bit_length())
    return int(c.height_bits() if isinstance(c, fmpq) else c.bit_length())


def require_size(terms: int, bits: int) -> None:
    """Refuse a polynomial with so many terms, whose coefficients may have so many bits."""
    require("expanded_size", terms + terms * bits // _BITS_OF_A_TERM, "the size after expansion")


class Combination:
    """Σ coefficient·monomial, with no zero coefficient. Treat `terms` as read-only."""

    __slots__ = ("terms",)

    def __init__(self, terms: dict[Monomial, Number]) -> None:
        self.terms = terms

    @classmethod
    def collect(cls, terms: Iterable[tuple[Monomial, Number]]) -> Combination:
        """The sum of these terms."""
        return cls(added_up(terms))

    @classmethod
    def sum(cls, summands: Iterable[Combination]) -> Combination:
        """The sum of any number of combinations."""
        total = cls.collect(term for summand in summands for term in summand.terms.items())
        require("expanded_size", len(total.terms), "the number of terms after expansion")
        return total

    @classmethod
    def constant(cls, c: Number) -> Combination:
        """A number."""
        return cls({ONE: c} if c else {})

    @classmethod
    def of(cls, a: Atom, exponent: Exponent = 1, coefficient: Number = 1) -> Combination:
        """coefficient·a^exponent."""
        return cls({frozenset({(a, whole(exponent))}) if exponent else ONE: coefficient})

    @classmethod
    def q(cls, exponent: Exponent, turn: Exponent = 0) -> Combination:
        """e(turn)·q^exponent."""
        return cls.of(Q, 24 * exponent, cyclotomic.root_of_unity(turn % 1) if turn else 1)

    def atoms(self) -> set[Atom]:
        """The atoms that occur."""
        return {a for monomial in self.terms for a, _ in monomial}

    def variables(self) -> list[str]:
        """The free variables inside theta functions, ℘ and exponentials, in alphabetical order."""
        return sorted({name for a in self.atoms() for name in a.variables})

    def sorted_terms(self) -> list[tuple[Monomial, Number]]:
        """The terms in an order that is the same in every process."""
        return sorted(self.terms.items(), key=lambda term: monomial_key(term[0]))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Combination) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms))

    def __repr__(self) -> str:
        return f"Combination({self.terms!r})"

    def __add__(self, other: Combination) -> Combination:
        return Combination.sum((self, other))

    def __neg__(self) -> Combination:
        return self.scaled(-1)

    def __sub__(self, other: Combination) -> Combination:
        return self + -other

    def scaled(self, c: Number, monomial: Monomial = ONE, power: int = 1) -> Combination:
        """The product with c·monomial^power."""
        if not c:
            return Combination({})
        if len(self.terms) > _FEW_TERMS:
            require_size(len(self.terms), _bits(c))
        return Combination({times(m, monomial, power) if monomial else m: x * c for m, x in self.terms.items()})

    def __mul__(self, other: Combination) -> Combination:
        if len(other.terms) == 1:
            ((monomial, c),) = other.terms.items()
            return self.scaled(c, monomial)
        pairs = len(self.terms) * len(other.terms)
        if pairs >= _FLINT_FROM and len(self.terms) > 1:
            return _large_product(((self, 1), (other, 1)))
        if pairs > _FEW_TERMS:
            require_size(pairs, height(self.terms.values()) + height(other.terms.values()))
        return Combination.collect((times(m, n), x * y) for m, x in self.terms.items() for n, y in other.terms.items())

    def __pow__(self, exponent: int) -> Combination:
        """A whole power; a negative one only of a single term."""
        if exponent == 1:
            return self
        require_power(height(self.terms.values()), exponent)
        if len(self.terms) == 1:
            ((monomial, c),) = self.terms.items()
            for a, e in monomial:
                require("exponent", abs(e * exponent) // (24 if a is Q else 1), "an exponent")
            if isinstance(c, int) and abs(c) > 1:
                c = fmpq(c)  # Python's own long products are slow
            return Combination({times(ONE, monomial, exponent): cyclotomic.power(c, exponent)})
        if exponent < 0:
            raise ValueError("only a single term has negative powers")
        if exponent == 0 or not self.terms:
            return Combination.constant(int(exponent == 0))
        return self * self if exponent == 2 else _large_product(((self, exponent),))

    def cleared(self) -> tuple[Monomial, Combination]:
        """(m, p) with self = m·p, where p has no negative exponent and no common factor that is known not to be zero."""
        common = frozenset((a, e) for a, e in common_monomial(self.terms) if e < 0 or not a.stays_inside)
        return common, self.scaled(1, common, -1) if common else self

    def grouped(self, is_outer: Callable[[Atom], bool]) -> dict[Monomial, Combination]:
        """Its coefficients as a polynomial in some of the atoms."""
        parts: dict[Monomial, Combination] = {}
        for monomial, c in self.terms.items():
            outer = frozenset(pair for pair in monomial if is_outer(pair[0]))
            parts.setdefault(outer, Combination({})).terms[monomial - outer] = c
        return parts

    def is_multiple_of(self, other: Combination) -> bool:
        """Whether the two differ by a non-zero constant factor."""
        if self.terms.keys() != other.terms.keys():
            return False
        pairs = [(c, other.terms[monomial]) for monomial, c in self.terms.items()]
        return all(x * pairs[0][1] == y * pairs[0][0] for x, y in pairs)

    def substituted(self, image: Callable[[Atom], Combination | None]) -> Combination:
        """Replace each atom for which `image` gives a value; an atom with a negative exponent needs a single term."""
        images = {a: value for a in self.atoms() if (value := image(a)) is not None}
        if not images:
            return self
        powers: dict[tuple[Atom, int], Combination] = {}
        summands = []
        for monomial, c in self.terms.items():
            term = Combination({frozenset(pair for pair in monomial if pair[0] not in images): c})
            for pair in monomial:
                if pair[0] in images:
                    if pair not in powers:
                        powers[pair] = images[pair[0]] ** pair[1]
                    term = term * powers[pair]
            summands.append(term)
        return Combination.sum(summands)

    def derived(self, derivative: Callable[[Atom], Combination | None]) -> Combination:
        """The image under the derivation that takes each atom to `derivative(atom)`, None standing for 0."""
        images = {a: value for a in self.atoms() if (value := derivative(a))}
        return Combination.sum(
            images[a].scaled(c * cyclotomic.rational(e), times(monomial, ((a, -1),)))
            for monomial, c in self.terms.items()
            for a, e in monomial
            if a in images
        )


def product_of(factors: list[Combination]) -> Combination:
    """The product of one or more combinations. That of many is multiplied out at once."""
    if len(factors) >= _MANY_FACTORS and all(factors):
        return _large_product(tuple((factor, 1) for factor in factors))
    return reduce(lambda result, factor: factor * result, factors)


class _FlintRing:
    """FLINT's polynomials in roots of the atoms of some combinations, with a root of unity as one more variable."""

    def __init__(self, parts: Sequence[Combination]) -> None:
        pairs = {pair for p in parts for monomial in p.terms for pair in monomial}
        self.grids: dict[Atom, int] = {}
        """The variable of each atom is its root of this order."""
        for a, e in pairs:
            self.grids[a] = lcm(self.grids.get(a, 1), e.denominator)
        self._order = lcm(*(cyclotomic.order_of(c) for p in parts for c in p.terms.values()))
        self._ring = fmpq_mpoly_ctx.get(("x", len(self.grids) + 1), "lex")

    def polynomial(self, p: Combination) -> fmpq_mpoly:
        """A combination with no negative exponent."""
        terms = {}
        for monomial, c in p.terms.items():
            table = dict(monomial)
            exponents = [int(table.get(a, 0) * grid) for a, grid in self.grids.items()]
            for turn, x in cyclotomic.terms(c):
                terms[*exponents, int(turn * self._order)] = x
        return self._ring.from_dict(terms)

    def terms(self, p: fmpq_mpoly, factor: Monomial) -> Iterator[tuple[Monomial, Number]]:
        """Those of factor·p, in the atoms again."""
        for exponents, c in p.terms():
            present = compress(zip(self.grids.items(), exponents, strict=False), exponents)
            powers = ((a, int(e) if grid == 1 else Fraction(int(e), grid)) for (a, grid), e in present)
            k = int(exponents[-1]) % self._order
            yield times(factor, powers), c * cyclotomic.root_of_unity(Fraction(k, self._order)) if k else c


def _most_terms(powers: Sequence[tuple[fmpq_mpoly, int]]) -> int:
    """A bound for ∏ p^e: the ways to choose its terms, or the points of the grid that holds their exponents."""
    degrees = zip(*([int(degree) * e for degree in p.degrees()] for p, e in powers), strict=True)
    strides = zip(*(map(int, p.deflation_index()[0]) for p, _ in powers), strict=True)
    box = prod(1 + sum(degree) // (gcd(*stride) or 1) for degree, stride in zip(degrees, strides, strict=True))
    return min(box, prod(comb(len(p) + e - 1, e) for p, e in powers))


def _bits_of_a_factor(p: fmpq_mpoly) -> int:
    """About how much longer the coefficients of a product get by it. FLINT holds them over one denominator."""
    denominator = lcm(*{int(c.q) for c in p.coeffs()})
    return len(p).bit_length() + max(height(p.coeffs()), denominator.bit_length())


def require_product(*powers: tuple[fmpq_mpoly, int]) -> None:
    """Refuse ∏ p^e over the pairs (p, e), if that is too large."""
    if all(p for p, _ in powers):
        require_size(_most_terms(powers), sum(e * _bits_of_a_factor(p) for p, e in powers))


def flint_product(*powers: tuple[fmpq_mpoly, int]) -> fmpq_mpoly:
    """That product, unless it is refused."""
    if sum(len(p) > 1 for p, _ in powers) > 1 or any(e > 1 for _, e in powers):
        require_product(*powers)
    return reduce(mul, (p**e for p, e in powers))


def _large_product(factors: tuple[tuple[Combination, int], ...]) -> Combination:
    """∏ p^e over the pairs (p, e), multiplied by FLINT."""
    offset, parts = ONE, []
    for p, e in factors:
        common, part = p.cleared()
        offset = times(offset, common, e)
        parts.append(part)
    ring = _FlintRing(parts)
    powers = [(ring.polynomial(part), e) for part, (_, e) in zip(parts, factors, strict=True)]
    product = flint_product(*powers)
    spend((_COST_OF_A_TERM + len(ring.grids) // 32) * (len(product) + sum(len(p) for p, _ in powers)))
    return Combination.collect(ring.terms(product, offset))


class Quotient:
    """numerator / ∏ factor^power, where each factor of the denominator has two or more terms."""

    __slots__ = ("factors", "numerator")

    def __init__(self, numerator: Combination, factors: Mapping[Combination, int] | None = None) -> None:
        self.numerator = numerator
        self.factors = factors or {}

    def denominator(self) -> Combination:
        """The product of the factors."""
        return _expanded(self.factors)

    def atoms(self) -> set[Atom]:
        """The atoms that occur."""
        return self.numerator.atoms().union(*(factor.atoms() for factor in self.factors))

    def as_term(self) -> tuple[Monomial, Number] | None:
        """Its monomial and its coefficient, if it is one term."""
        return next(iter(self.numerator.terms.items())) if len(self.numerator.terms) == 1 and not self.factors else None

    def as_number(self) -> Number | None:
        """Its value, if it is written as a number."""
        return None if self.factors or self.numerator.atoms() else self.numerator.terms.get(ONE, 0)

    def substituted(self, image: Callable[[Atom], Combination | None]) -> Quotient:
        """Replace atoms as `Combination.substituted` does. No factor of the denominator may become zero."""
        result = Quotient(self.numerator.substituted(image))
        for factor, e in self.factors.items():
            result = result * Quotient(factor.substituted(image)) ** -e
        return result

    def sort_key(self) -> tuple[Any, ...]:
        """A total order that is the same in every process."""
        parts = (self.numerator, self.denominator())
        return tuple([(monomial_key(m), str(c)) for m, c in part.sorted_terms()] for part in parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quotient) and (self.numerator, self.factors) == (other.numerator, other.factors)

    def __hash__(self) -> int:
        return hash(self.numerator)

    @classmethod
    def sum(cls, summands: list[Quotient]) -> Quotient:
        """The sum, over the least common multiple of the denominators as they are factored."""
        common: dict[Combination, int] = {}
        for summand in summands:
            for factor, e in summand.factors.items():
                common[factor] = max(e, common.get(factor, 0))
        if not common:
            return cls(Combination.sum(s.numerator for s in summands))
        numerators = (
            s.numerator * _expanded({f: e - s.factors.get(f, 0) for f, e in common.items()}) for s in summands
        )
        return cls(Combination.sum(numerators), common)

    def __mul__(self, other: Quotient) -> Quotient:
        factors = dict(self.factors)
        for factor, e in other.factors.items():
            factors[factor] = factors.get(factor, 0) + e
        return Quotient(self.numerator * other.numerator, factors)

    def __pow__(self, exponent: int) -> Quotient:
        """A whole power. Whoever takes a negative one must know that the numerator is not the zero function."""
        require("exponent", abs(exponent), "an exponent")
        if exponent >= 0:
            return Quotient(self.numerator**exponent, {f: e * exponent for f, e in self.factors.items() if exponent})
        if not self.numerator:
            raise DivisionByZeroError("division by zero: a denominator is identically zero")
        above = _expanded({f: -e * exponent for f, e in self.factors.items()})
        if len(self.numerator.terms) == 1:
            return Quotient(above * self.numerator**exponent)
        common, factor = self.numerator.cleared()
        return Quotient(above.scaled(1, common, exponent), {factor: -exponent})


def _expanded(factors: Mapping[Combination, int]) -> Combination:
    return prod((factor**e for factor, e in factors.items()), start=Combination.constant(1))
