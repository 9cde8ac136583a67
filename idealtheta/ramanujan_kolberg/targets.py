"""The left side of an identity: what must be known of it to find a cofactor that makes it a modular function."""

from fractions import Fraction
from math import lcm
from typing import Protocol

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import lowest_exponent
from idealtheta.atoms.transformation import monomial_order
from idealtheta.bounds import require
from idealtheta.congruence_proofs.radu import EtaDissection, eta_conditions
from idealtheta.congruence_proofs.sturm import as_one_form
from idealtheta.errors import UnsupportedError
from idealtheta.fields.integers import divisors
from idealtheta.modular.groups import Cusp, Group, at_level, gamma0, group_where, level_of
from idealtheta.modular.valence import twice_weight
from idealtheta.ramanujan_kolberg.units import Units, character

Conditions = tuple[list[list[Fraction]], list[Fraction]]
"""What each factor of a cofactor, and the left side itself, add to the conditions for a modular function."""


class Target(Protocol):
    """A modular form, perhaps with poles at the cusps."""

    polynomial: Combination
    level: int
    """The least level that the transformation laws show."""
    quotients: str
    """What the terms of the right side may be, in words."""

    def groups(self, level: int) -> list[Group]:
        """The groups of a level on which to look for an identity. The last has all the units that are allowed."""

    def conditions(self, units: Units) -> Conditions:
        """The conditions on a subgroup of the units' group on which the form is known to have a multiplier."""

    def order_bound(self, cusp: Cusp) -> Fraction:
        """A lower bound for the exponents of q at a cusp."""

    def is_sharp(self, cusp: Cusp) -> bool:
        """Whether that bound is known to be the order."""


class OrbitProduct:
    """Radu's ∏ g_{m,t′} over an orbit, up to a constant, on Γ₀(N)."""

    quotients = "eta quotients"

    def __init__(self, polynomial: Combination, dissection: EtaDissection) -> None:
        self.polynomial, self.dissection = polynomial, dissection
        self.level = level_of(dissection.atom())

    def groups(self, level: int) -> list[Group]:
        """Γ₀(level) alone."""
        return [gamma0(level)]

    def conditions(self, units: Units) -> Conditions:
        """(34) to (37), at the level itself in the first case of the algorithm and at a multiple in the second."""
        level = self.dissection.least_level(units.level)
        return [eta_conditions(delta, level) for delta in divisors(units.level)], self.dissection.conditions(level)

    def order_bound(self, cusp: Cusp) -> Fraction:
        """Theorem 47."""
        return len(self.dissection.orbit) * self.dissection.order_bound(cusp.c)

    def is_sharp(self, cusp: Cusp) -> bool:
        """Whether one branch alone has the least order."""
        return self.dissection.is_sharp(cusp.c)


class SingleClass:
    """One dissection of any modular form, on the largest Γ_H(N) that takes it to a multiple of itself."""

    quotients = "generalized eta quotients"

    def __init__(self, polynomial: Combination) -> None:
        if len({(twice_weight(m), lowest_exponent(m) % 1) for m in polynomial.terms}) > 1:
            raise UnsupportedError("the generating function must be a modular form of one weight, times a power of q")
        for m in (a.order for a in polynomial.atoms() if a.kind == "sift"):
            require("expanded_size", m * m // 8, f"the cost of the units for a dissection modulo {m}")
        self.polynomial = polynomial
        self._group = as_one_form(polynomial).group
        self.level = self._group.level

    def groups(self, level: int) -> list[Group]:
        """The form's own group at this level, and then Γ₁(level)."""
        return list(dict.fromkeys([at_level(self._group, level), Group(level)]))

    def conditions(self, units: Units) -> Conditions:
        """The weight and the multipliers, by the exact transformation laws."""
        level = lcm(self.level, units.level)
        own, given = self._group, units.group
        common = group_where(level, lambda h: h % own.level in own.units and h % given.level in given.units)
        offset = character(next(iter(self.polynomial.terms)), common)
        if offset is None:
            raise UnsupportedError(f"the dissection is not shown to be modular on {common}")
        return units.characters(common), offset

    def order_bound(self, cusp: Cusp) -> Fraction:
        """The least order of any branch."""
        return min(monomial_order(monomial, cusp.a, cusp.c) for monomial in self.polynomial.terms)

    def is_sharp(self, cusp: Cusp) -> bool:
        """That is not worked out."""
        return False
