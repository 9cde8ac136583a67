"""The groups between Γ₁(N) and Γ₀(N), their cusps, and the largest one that fixes some monomials."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpz

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.matrices import Matrix, matrix_to
from idealtheta.atoms.transformation import multiplier
from idealtheta.bounds import cached_under_limits, require
from idealtheta.errors import UnsupportedError
from idealtheta.fields.integers import divisors

T = Matrix(1, 1, 0, 1)
_PAIRS_A_TERM, _COST_OF_A_COSET = 4, 50  # against the limit expanded_size


class Cusp(NamedTuple):
    """The cusp a/c, with ∞ as 1/0, and its width."""

    a: int
    c: int
    width: int

    def __str__(self) -> str:
        return "oo" if self.c == 0 else "0" if self.a == 0 else f"{self.a}/{self.c}"


def units_modulo(n: int) -> list[int]:
    """The residues prime to n; modulo 1 that is 0."""
    return [u for u in range(n) if gcd(u, n) == 1]


def generated(n: int, subgroup: frozenset[int], unit: int) -> frozenset[int]:
    """The group of units modulo n that a subgroup and one more unit generate."""
    powers = [1]
    while (power := powers[-1] * unit % n) not in subgroup:
        powers.append(power)
    return frozenset({h * power % n for h in subgroup for power in powers})


def _totient(n: int) -> int:
    return int(fmpz(n).euler_phi())


def _cusps_of_gamma0(n: int, c: int) -> list[Cusp]:
    """Those with the denominator c: the least numerator in each class of units modulo gcd(c, N/c)."""
    modulus = gcd(c, n // c)
    numerators = (next(a for a in count(unit, modulus) if gcd(a, c) == 1) for unit in units_modulo(modulus))
    return [Cusp(a, c, n // (c * modulus)) for a in sorted(numerators)]


@dataclass(frozen=True)
class Group:
    """Γ_H(N): the matrices of Γ₀(N) whose diagonal lies in H, the group that −1 and `diagonals` generate modulo N."""

    level: int
    diagonals: tuple[int, ...] = ()

    @cached_property
    def units(self) -> frozenset[int]:
        """H."""
        found = frozenset({1 % self.level})
        for h in (-1, *self.diagonals):
            found = generated(self.level, found, h)
        return found

    @property
    def is_gamma0(self) -> bool:
        """Whether H holds all units."""
        return len(self.units) == _totient(self.level)

    def generators(self) -> list[Matrix]:
        """Matrices that, with −1, generate the group modulo every principal congruence subgroup.

        At each prime p the two parabolic ones give all upper and lower unipotent elements of the closure of Γ₁(N) in
        SL₂(Z_p), and those generate it. So they determine the multiplier of any form on a congruence subgroup.
        """
        return [T, Matrix(1, 0, self.level, 1), *(matrix_to(h, self.level) for h in self.diagonals)]

    @property
    def cusps(self) -> tuple[Cusp, ...]:
        """One cusp of each class, ∞ first."""
        require("expanded_size", self._cost_of_cusps, "the cost of listing the cusps")
        return self._cusps

    @cached_property
    def _cost_of_cusps(self) -> int:
        return 0 if self.is_gamma0 else len(divisors(self.level)) * _totient(self.level) // _PAIRS_A_TERM

    @cached_property
    def _cusps(self) -> tuple[Cusp, ...]:
        """The cusps of Γ₁(N) with gcd(c, N) = g are the pairs (a mod g, c/g mod N/g) of units; H acts by (a·h, c/h)."""
        n, found = self.level, []
        if self.is_gamma0:
            return (Cusp(1, 0, 1), *(cusp for c in divisors(n)[:-1] for cusp in _cusps_of_gamma0(n, c)))
        for g in reversed(divisors(n)):
            moves = {(h % g, pow(h, -1, n) % (n // g)) for h in self.units}
            seen: set[tuple[int, int]] = set()
            residues = units_modulo(g)
            for u in units_modulo(n // g):
                for a in residues:
                    if (a, u) not in seen:
                        seen.update((a * x % g, u * y % (n // g)) for x, y in moves)
                        c = g * (u or 1)
                        numerator = next(x for x in count(a, g) if gcd(x, c) == 1)
                        found.append(Cusp(numerator, c, len(moves) * (n // g) // len(self.units)))
        return (Cusp(1, 0, 1), *sorted(found[1:], key=lambda cusp: (cusp.c, cusp.a)))

    @property
    def index(self) -> int:
        """The index in SL₂(Z)."""
        return sum(cusp.width for cusp in self.cusps)

    def __str__(self) -> str:
        if self.is_gamma0:
            return f"Gamma0({self.level})"
        if len(self.units) == 2:
            return f"Gamma1({self.level})"
        return f"GammaH({self.level}; {', '.join(map(str, (-1, *self.diagonals)))})"


@lru_cache(maxsize=1024)
def _group(level: int, diagonals: tuple[int, ...]) -> Group:
    return Group(level, diagonals)


@lru_cache(maxsize=1024)
def gamma0(level: int) -> Group:
    """Γ₀(level)."""
    return group_where(level, lambda _: True)


@cached_under_limits(4096)
def level_of(f: Atom) -> int:
    """The least N that is found for which (1 0; N 1) takes a modular atom to a multiple of itself."""
    alone = frozenset({(f, 1)})
    for n in [f.known_level] if f.known_level else divisors(f.sure_level):
        require("level", n, "the level")
        if multiplier(alone, Matrix(1, 0, n, 1)) is not None:
            return n
    raise UnsupportedError("no congruence subgroup was found on which a dissection is modular")


def group_where(level: int, belongs: Callable[[int], bool]) -> Group:
    """Γ_H(level) for the group H of the units that pass a test."""
    diagonals: list[int] = []
    inside = Group(level).units
    outside: set[int] = set()
    for h in units_modulo(level):
        if h in inside or h in outside:
            continue
        if belongs(h):
            diagonals.append(h)
            inside = generated(level, inside, h)
            outside = {x * y % level for x in _coset_leaders(level, outside, inside) for y in inside}
        else:
            outside.update(h * y % level for y in inside)
            cosets = len(outside) // len(inside)
            require("expanded_size", _COST_OF_A_COSET * cosets, f"the cost of finding the group at level {level}")
    return _group(level, tuple(diagonals))


def _coset_leaders(n: int, elements: Iterable[int], subgroup: frozenset[int]) -> list[int]:
    leaders: list[int] = []
    covered: set[int] = set()
    for x in elements:
        if x not in covered:
            leaders.append(x)
            covered.update(x * y % n for y in subgroup)
    return leaders


def largest_group(monomials: Collection[Monomial], multiple_of: int = 1) -> Group:
    """The largest Γ_H(N) found that takes each monomial to a multiple of itself. Each atom must have a whole `step`."""
    atoms = {a for monomial in monomials for a, _ in monomial}
    level = lcm(multiple_of, *(a.dilation or level_of(a) for a in atoms))
    require("level", level, "the level")
    moving = {frozenset(pair for pair in monomial if not pair[0].dilation) for monomial in monomials} - {frozenset()}

    def fixes_all(h: int) -> bool:
        return all(multiplier(monomial, matrix_to(h, level)) is not None for monomial in moving)

    return group_where(level, fixes_all) if moving else gamma0(level)


def at_level(group: Group, level: int) -> Group:
    """The group of another level that has the same diagonals modulo the common divisor of the two levels."""
    common = gcd(level, group.level)
    allowed = {h % common for h in group.units}
    return group_where(level, lambda h: h % common in allowed)
