"""Laurent polynomials in the atoms with cyclotomic coefficients, and quotients of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import compress
from math import comb, gcd, lcm, prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from idealtheta.atoms.atom import Atom, Monomial, monomial_key
from idealtheta.atoms.grades import Q
from idealtheta.atoms.points import whole
from idealtheta.bounds import require, spend
from idealtheta.errors import DivisionByZeroError
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.language.linear import require_power
from idealtheta.series.qseries import Exponent

ONE: Monomial = frozenset()
_MANY_FACTORS = 16
_COST_OF_A_TERM = 3  # of a large product, within an allowance; it rises with the number of atoms
_FLINT_FROM = 400  # products of this many pairs of terms repay the conversion to FLINT


def times(left: Monomial, right: Iterable[tuple[Atom, Any]], power: int = 1) -> Monomial:
    """left·right^power."""
    exponents = dict(left)
    for a, e in right:
        if total := exponents.get(a, 0) + power * e:
            exponents[a] = total
        else:
            exponents.pop(a, None)
    return frozenset(exponents.items())


def common_monomial(monomials: Iterable[Monomial]) -> Monomial:
    """The greatest common divisor: each atom to the least of its exponents, an absent one counting as 0."""
    tables = [dict(m) for m in monomials]
    lowest = ((a, min([table.get(a, 0) for table in tables])) for a in set().union(*tables))
    return frozenset((a, e) for a, e in lowest if e)


def _bits(c: Number) -> int:
    if isinstance(c, Cyclotomic):
        return int(c.polynomial.numer().height_bits() + c.polynomial.denom().bit_length() + c.order.bit_length())
    return int(fmpq(c).height_bits())


class Combination:
    """Σ coefficient·monomial, with no zero coefficient. Treat `terms` as read-only."""

    __slots__ = ("terms",)

    def __init__(self, terms: dict[Monomial, Number]) -> None:
        self.terms = terms

    @classmethod
    def collect(cls, terms: Iterable[tuple[Monomial, Number]]) -> Combination:
        """The sum of these terms."""
        total: dict[Monomial, Number] = {}
        for monomial, c in terms:
            total[monomial] = total[monomial] + c if monomial in total else c
        return cls({monomial: c for monomial, c in total.items() if c})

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
        return Combination({times(m, monomial, power) if monomial else m: x * c for m, x in self.terms.items()})

    def __mul__(self, other: Combination) -> Combination:
        if len(other.terms) == 1:
            ((monomial, c),) = other.terms.items()
            return self.scaled(c, monomial)
        pairs = len(self.terms) * len(other.terms)
        if pairs >= _FLINT_FROM and len(self.terms) > 1:
            return _large_product(((self, 1), (other, 1)))
        return self._plain_product(other)

    def _plain_product(self, other: Combination) -> Combination:
        require("expanded_size", len(self.terms) * len(other.terms), "the number of terms after expansion")
        return Combination.collect((times(m, n), x * y) for m, x in self.terms.items() for n, y in other.terms.items())

    def __pow__(self, exponent: int) -> Combination:
        """A whole power; a negative one only of a single term."""
        if exponent == 1:
            return self
        require_power(max(map(_bits, self.terms.values()), default=0), exponent)
        if len(self.terms) == 1:
            ((monomial, c),) = self.terms.items()
            for a, e in monomial:
                require("exponent", abs(e * exponent) // (24 if a is Q else 1), "an exponent")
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


def _large_product(factors: tuple[tuple[Combination, int], ...]) -> Combination:
    """∏ p^e over the pairs (p, e), multiplied by FLINT with a root of unity as one more variable."""
    commons, parts = zip(*(p.cleared() for p, _ in factors), strict=True)
    atoms = list(set().union(*(p.atoms() for p in parts)))
    tables = [[(dict(m), c) for m, c in p.terms.items()] for p in parts]
    grids = [lcm(*(t.get(a, 0).denominator for table in tables for t, _ in table)) for a in atoms]
    n = lcm(*(cyclotomic.order_of(c) for table in tables for _, c in table))
    ring = fmpq_mpoly_ctx.get(("x", len(atoms) + 1), "lex")
    polynomials = [
        ring.from_dict(
            {
                (*(int(t.get(a, 0) * g) for a, g in zip(atoms, grids, strict=True)), int(turn * n)): x
                for t, c in table
                for turn, x in cyclotomic.terms(c)
            }
        )
        for table in tables
    ]
    powers = [(p, e) for p, (_, e) in zip(polynomials, factors, strict=True)]
    strides = [gcd(*map(int, column)) or 1 for column in zip(*(p.deflation()[1] for p in polynomials), strict=True)]
    degrees = [sum(map(int, column)) for column in zip(*([d * e for d in p.degrees()] for p, e in powers), strict=True)]
    box = prod(1 + degree // stride for degree, stride in zip(degrees, strides, strict=True))
    size = min(box, prod(comb(len(p) + e - 1, e) for p, e in powers))
    words = 1 + sum(e * (len(p).bit_length() + max(c.height_bits() for c in p.coeffs())) for p, e in powers) // 4096
    require("expanded_size", size * words, "the size after expansion")
    product = prod((p**e for p, e in powers), start=ring.constant(1))
    spend((_COST_OF_A_TERM + len(atoms) // 32) * (len(product) + sum(map(len, polynomials))))
    offset = ONE
    for common, (_, e) in zip(commons, factors, strict=True):
        offset = times(offset, common, e)

    def powers_of(exponents: Sequence[Any]) -> Iterator[tuple[Atom, Exponent]]:
        present = compress(zip(atoms, exponents, grids, strict=False), exponents)
        return ((a, int(e) if g == 1 else Fraction(int(e), g)) for a, e, g in present)

    return Combination.collect(
        (
            times(offset, powers_of(es)),
            c * cyclotomic.root_of_unity(Fraction(int(es[-1]) % n, n)) if es[-1] else c,
        )
        for es, c in product.terms()
    )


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
