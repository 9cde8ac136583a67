"""Primitive Dirichlet characters, and periodic functions written in them.

A function with the period N is in one way a sum of multiples of the functions n ↦ χ(n/d), where χ is primitive, d times
its conductor divides N, and χ is 0 at a fraction. Those N functions are a basis that does not depend on N.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from math import gcd, lcm
from typing import NamedTuple, TypeAlias

from flint import dirichlet_char, fmpq, fmpq_poly, fmpz

from idealtheta.atoms.combination import added_up
from idealtheta.bounds import cached_under_limits, require
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Number, root_of_unity
from idealtheta.fields.integers import divisors


class Character:
    """A primitive character, named by its conductor and its number in Conrey's labelling. `character` makes one."""

    def __init__(self, conductor: int, number: int) -> None:
        self.conductor, self.number = conductor, number
        self._flint = dirichlet_char(conductor, number)
        self.order = int(self._flint.order())
        self.is_odd = bool(self._flint.parity())

    @property
    def label(self) -> str:
        """Its name in the LMFDB, such as 4.3."""
        return f"{self.conductor}.{self.number}"

    @cached_property
    def logarithms(self) -> list[int | None]:
        """For each residue n, the k with χ(n) = e(k/order); None where χ(n) is 0."""
        stride = int(self._flint.group().exponent()) // self.order
        found = (self._flint.chi_exponent(n) for n in range(self.conductor))
        return [None if k is None else int(k) // stride for k in found]

    def turn(self, n: int) -> Fraction | None:
        """The t with χ(n) = e(t), or None if χ(n) is 0."""
        k = self.logarithms[n % self.conductor]
        return None if k is None else Fraction(k, self.order)

    def __call__(self, n: int) -> Number:
        turn = self.turn(n)
        return 0 if turn is None else root_of_unity(turn)

    def bernoulli(self, k: int) -> Number:
        """The generalised Bernoulli number B_(k, χ)."""
        f, polynomial = self.conductor, fmpq_poly.bernoulli_poly(k)
        turns = ((n, self.turn(n)) for n in range(1, f + 1))
        total = cyclotomic.from_terms((t, polynomial(fmpq(n, f))) for n, t in turns if t is not None)
        return total * fmpq(f) ** (k - 1)


def is_primitive(conductor: int, number: int) -> bool:
    """Whether these name a primitive character."""
    is_label = 0 < number < max(conductor, 2) and gcd(conductor, number) == 1
    return is_label and conductor > 0 and bool(dirichlet_char(conductor, number).is_primitive())


_MADE: dict[tuple[int, int], Character] = {}


def character(conductor: int, number: int) -> Character:
    """The one object for a primitive character."""
    return _MADE.get((conductor, number)) or _MADE.setdefault((conductor, number), Character(conductor, number))


TRIVIAL = character(1, 1)


class Dilated(NamedTuple):
    """The function n ↦ χ(n/dilation)."""

    character: Character
    dilation: int


InCharacters: TypeAlias = dict[Dilated, Number]
"""A periodic function, by its coefficients that are not zero."""


@lru_cache(maxsize=256)
def _of_conductor(conductor: int) -> list[Character]:
    return [character(conductor, number) for number in range(1, conductor + 1) if is_primitive(conductor, number)]


def characters_modulo(modulus: int) -> list[Character]:
    """The primitive characters whose conductors divide the modulus."""
    require("expanded_size", modulus**2 // 16, "the cost of the characters of this period")
    return [chi for conductor in divisors(modulus) for chi in _of_conductor(conductor)]


def _prime_to(chi: Character, modulus: int) -> Iterator[tuple[int, Number]]:
    """Pairs (e, c) such that Σ c·χ(n/e) is χ(n) where n is prime to the modulus, and else 0."""
    for e in divisors(modulus):
        if c := int(fmpz(e).moebius_mu()) * chi(e):
            yield e, c


def _fourier(values: dict[int, Number], modulus: int) -> Iterator[tuple[Character, Number]]:
    """The coefficients of a function on the units, which is 0 where it is not given."""
    field = lcm(*map(cyclotomic.order_of, values.values()))
    pieces = [(u, int(turn * field), x) for u, c in values.items() for turn, x in cyclotomic.terms(c)]
    size = fmpz(modulus).euler_phi()
    for chi in characters_modulo(modulus):
        n = lcm(field, chi.order)
        column: list[int | fmpq] = [0] * n
        for u, k, x in pieces:
            logarithm = chi.logarithms[u % chi.conductor]
            assert logarithm is not None, "a unit"
            column[(k * (n // field) - logarithm * (n // chi.order)) % n] += x
        if c := cyclotomic.from_polynomial(n, fmpq_poly(column) / size):
            yield chi, c


def in_characters(table: Sequence[Number]) -> InCharacters:
    """The periodic function that has these values at 0, 1, 2, …"""
    period = next(p for p in divisors(len(table)) if table[p:] == table[: len(table) - p])
    by_divisor: dict[int, dict[int, Number]] = {}
    for n, c in enumerate(table[:period]):
        if c:
            d = gcd(n, period)
            by_divisor.setdefault(d, {})[n // d] = c
    return added_up(
        (Dilated(chi, d * e), c * more)
        for d, values in by_divisor.items()
        for chi, c in _fourier(values, period // d)
        for e, more in _prime_to(chi, period // d)
    )


@cached_under_limits(4096)
def product(chi: Character, psi: Character) -> InCharacters:
    """The function χ(n)·ψ(n), which need not be primitive."""
    modulus = lcm(chi.conductor, psi.conductor)
    pairs = ((n, chi.turn(n), psi.turn(n)) for n in range(modulus))
    turns = {n: (s + t) % 1 for n, s, t in pairs if s is not None and t is not None}
    primitive = next(one for one in characters_modulo(modulus) if all(one.turn(n) == t for n, t in turns.items()))
    return {Dilated(primitive, e): c for e, c in _prime_to(primitive, modulus)}
