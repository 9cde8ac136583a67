"""Numbers as sums of monomials in some bases, with rational exponents and coefficients, and intervals for them.

No base is zero, and each has one fixed logarithm, which gives all its powers. So the exponents of a product add.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import cached_property
from math import floor, isqrt, prod
from typing import NamedTuple, TypeAlias

from flint import acb, arb, fmpq, fmpz

from idealtheta.atoms.combination import times
from idealtheta.bounds import require
from idealtheta.families.intervals import exact, exact_real
from idealtheta.language.linear import require_power
from idealtheta.precision import working_precision
from idealtheta.series.qseries import Exponent

BasePowers: TypeAlias = frozenset[tuple["Base", Fraction]]

FIRST_BITS = 128
_ACCURATE_BITS = 40
_COST_OF_A_TERM = 25
_LONG_PRODUCTS = 1 << 15  # Python multiplies numbers of b bits in a time of about b^(3/2)
_SMOOTH_BITS = 20


class ClassField(NamedTuple):
    """The field of the values of the modular functions of a level, at the points of an order of Q(√discriminant)."""

    discriminant: int
    conductor: int
    level: int


class Base:
    """A number other than zero, which its class and its `fields` name. If it `is_algebraic`, it is an algebraic integer."""

    is_algebraic = False
    class_field: ClassField | None = None

    def __init__(self, *fields: Hashable) -> None:
        self.fields = fields
        self._hash = hash(fields)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Base) and type(self) is type(other) and self.fields == other.fields)

    @cached_property
    def sort_key(self) -> str:
        """Its place in an order that is the same in every process."""
        return f"{type(self).__name__}{self.fields}"

    def value(self, intervals: Intervals) -> acb:
        """An interval that holds it."""
        raise NotImplementedError

    def conjugate(self) -> Exact:
        """Its complex conjugate. This default is for a real base."""
        return Exact.of(self)

    def house(self) -> arb:
        """If it is algebraic, a bound on the absolute values of all its conjugates."""
        raise NotImplementedError

    def classes(self, level: int) -> dict[Hashable, Fraction]:
        """If it is algebraic, some coordinates. A product of whole powers of bases lies in the compositum of their
        class fields, with this level added, if the coordinates of its factors add up to whole numbers.

        The level divides 12, so that η^(24/level) is a modular form of it.
        """
        return {}

    @cached_property
    def is_flipped(self) -> bool:
        """Whether its logarithm is πi + Log(−base), and not Log(base). Either way, Log is taken far from its cut."""
        z = accurately(lambda intervals: intervals.base(self))
        with working_precision(FIRST_BITS):
            return bool(z.real < -abs(z.imag) / 3)


class Integer(Base):
    """−1, a prime, or a large factor that was not split."""

    is_algebraic = True

    def __init__(self, n: int) -> None:
        super().__init__(n)
        self.n = n
        self.is_flipped = n < 0
        self.sort_key = f"Integer{n:x}"

    def value(self, intervals: Intervals) -> acb:
        return acb(self.n)

    def house(self) -> arb:
        return arb(abs(self.n))


class Pi(Base):
    """π."""

    is_flipped = False

    def value(self, intervals: Intervals) -> acb:
        return acb.pi()


MINUS_ONE, PI = Integer(-1), Pi()
EMPTY: BasePowers = frozenset()


def monomial_key(monomial: BasePowers) -> list[tuple[str, Fraction]]:
    """A total order that is the same in every process."""
    return sorted((base.sort_key, e) for base, e in monomial)


def factored(c: Fraction) -> BasePowers:
    """A rational number other than zero, as a monomial."""
    pairs = [(MINUS_ONE, Fraction(1))] if c < 0 else []
    for n, sign in ((abs(c.numerator), 1), (c.denominator, -1)):
        pairs += [(Integer(int(p)), Fraction(sign * int(e))) for p, e in fmpz(n).factor_smooth(_SMOOTH_BITS)]
    return times(EMPTY, pairs)


def _reduced(monomial: BasePowers, c: Fraction) -> tuple[BasePowers, Fraction]:
    """The same term, with the whole powers of integers in its coefficient."""
    whole = [(base, Fraction(floor(e))) for base, e in monomial if isinstance(base, Integer) and not 0 < e < 1]
    for base, e in whole:
        if base != MINUS_ONE:
            require_power(base.n.bit_length(), int(e))
        c *= Fraction(base.n) ** int(e)
    return times(monomial, whole, -1) if whole else monomial, c


class Exact:
    """Σ coefficient·monomial. It may be zero though it has terms. Treat `terms` as read-only."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[BasePowers, Fraction]] = ()) -> None:
        total: dict[BasePowers, Fraction] = {}
        for term in terms:
            monomial, c = _reduced(*term)
            total[monomial] = total.get(monomial, 0) + c
        self.terms = {monomial: c for monomial, c in total.items() if c}

    @classmethod
    def rational(cls, c: Exponent) -> Exact:
        """A rational number."""
        return cls([(EMPTY, Fraction(c))])

    @classmethod
    def monomial(cls, monomial: BasePowers, power: Exponent = 1) -> Exact:
        """A power of a monomial."""
        return cls([(times(EMPTY, monomial, power), Fraction(1))])

    @classmethod
    def of(cls, base: Base, power: Exponent = 1) -> Exact:
        """A power of a base."""
        return cls.monomial(frozenset({(base, Fraction(1))}), power)

    @classmethod
    def root(cls, c: Exponent, power: Exponent) -> Exact:
        """The principal power of a rational number other than zero."""
        return cls.monomial(factored(Fraction(c)), power)

    @classmethod
    def turn(cls, t: Exponent) -> Exact:
        """exp(2πit)."""
        return cls.of(MINUS_ONE, 2 * (t % 1))

    @classmethod
    def sum(cls, summands: Iterable[Exact]) -> Exact:
        """The sum of any number of them."""
        return cls(term for summand in summands for term in summand.terms.items())

    @classmethod
    def product(cls, factors: Iterable[Exact]) -> Exact:
        """The product of any number of them."""
        return prod(factors, start=cls.rational(1))

    def bases(self) -> list[Base]:
        """Those that occur, in order."""
        return sorted({base for monomial in self.terms for base, _ in monomial}, key=lambda base: base.sort_key)

    def as_rational(self) -> Fraction | None:
        """Its value, if it is written as a rational number."""
        return None if self.terms.keys() - {EMPTY} else self.terms.get(EMPTY, Fraction(0))

    def _height(self) -> int:
        return max((c.numerator.bit_length() + c.denominator.bit_length() for c in self.terms.values()), default=0)

    def __add__(self, other: Exact) -> Exact:
        return Exact.sum((self, other))

    def __sub__(self, other: Exact) -> Exact:
        return self + other * -1

    def __mul__(self, other: Exact | Exponent) -> Exact:
        if not isinstance(other, Exact):
            other = Exact.rational(other)
        pairs = len(self.terms) * len(other.terms)
        bits = self._height() + other._height()
        cost = _COST_OF_A_TERM + isqrt(bits) ** 3 // _LONG_PRODUCTS
        require("expanded_size", cost * pairs, "the size of a number after expansion")
        return Exact((times(m, n), x * y) for m, x in self.terms.items() for n, y in other.terms.items())


def _half_turns(x: Fraction) -> acb:
    """exp(πix)."""
    sine, cosine = arb.sin_cos_pi_fmpq(fmpq(x.numerator, x.denominator))
    return acb(cosine, sine)


class Intervals:
    """Intervals at one precision, in which each base and each root is computed once. Use it in `working_precision`."""

    def __init__(self) -> None:
        self._known: dict[Hashable, acb] = {}

    def remembered(self, key: Hashable, compute: Callable[[], acb]) -> acb:
        """The result of a computation, which is done once for each key."""
        if key not in self._known:
            self._known[key] = compute()
        return self._known[key]

    def base(self, base: Base) -> acb:
        """A base."""
        return self.remembered(base, lambda: base.value(self))

    def _unflipped(self, base: Base) -> acb:
        return -self.base(base) if base.is_flipped else self.base(base)

    def _root(self, base: Base, degree: int) -> acb:
        root = self._unflipped(base).root(degree)
        return root * _half_turns(Fraction(1, degree)) if base.is_flipped else root

    def _power(self, base: Base, e: Fraction) -> acb:
        if e.denominator == 1:
            return self.base(base) ** e.numerator
        require("exponent", e.denominator, "the degree of a root")
        return self.remembered((base, e.denominator), lambda: self._root(base, e.denominator)) ** e.numerator

    def angle(self, monomial: BasePowers) -> arb:
        """The imaginary part of the logarithm of a monomial, in whole turns."""
        turns = (
            (self._unflipped(base).arg() / arb.pi() + int(base.is_flipped)) * exact_real(e / 2) for base, e in monomial
        )
        return sum(turns, arb(0))

    def number(self, number: Exact) -> acb:
        """A number."""
        terms = (prod((self._power(*pair) for pair in m), start=exact(c)) for m, c in number.terms.items())
        return sum(terms, acb(0))


def interval(number: Exact, bits: int) -> acb:
    """An interval that holds a number, computed with so many bits."""
    require("precision", bits, "the number of bits that are needed")
    with working_precision(bits):
        return Intervals().number(number)


def accurately(compute: Callable[[Intervals], acb], correct_bits: int = _ACCURATE_BITS) -> acb:
    """The first digits of a number that is known not to be zero."""
    bits = correct_bits + FIRST_BITS
    while True:
        require("precision", bits, "the number of bits that are needed")
        with working_precision(bits):
            z = compute(Intervals())
            if z.is_finite() and z.rel_accuracy_bits() > correct_bits:
                return z
        bits *= 2
