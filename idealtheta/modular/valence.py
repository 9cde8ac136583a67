"""Polynomials in modular atoms: their parts of one weight and multiplier, and the valence bound of each.

A non-zero form of weight k on a group of index μ, holomorphic in the upper half plane and with any multiplier of finite
order, has orders at the cusps that add up to at most kμ/12. So a part vanishes if its order at ∞ exceeds kμ/12 less the
lower bounds at the other cusps. Forms that differ in weight or multiplier are linearly independent.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from flint import fmpq, fmpq_mat

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, times
from idealtheta.atoms.expansion import first_terms
from idealtheta.atoms.transformation import monomial_order, multiplier, order_at
from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import fraction, rational
from idealtheta.modular.eta_quotients import EtaPart
from idealtheta.modular.groups import Group, gamma0, largest_group
from idealtheta.series.qseries import Exponent, common_step


def twice_weight(monomial: Monomial) -> int:
    """Twice the weight of a monomial in modular atoms."""
    return sum(a.twice_weight * e for a, e in monomial)


def rescaled(monomial: Monomial, factor: Exponent) -> Monomial:
    """A monomial in modular atoms at factor·τ."""
    return monomial if factor == 1 else frozenset((a.rescaled(factor), e) for a, e in monomial)


def natural_scale(p: Combination) -> Exponent:
    """The least factor for τ that gives every modular atom a whole `step`."""
    return 1 / (common_step(*(a.step for a in p.atoms() if a.is_modular)) or Fraction(1))


@lru_cache(maxsize=4096)
def cusp_orders(a: Atom, group: Group) -> tuple[int | fmpq, ...]:
    """Lower bounds for the orders of an atom at the group's cusps, each in its local parameter."""
    return tuple(cusp.width * rational(order_at(a, cusp.a, cusp.c)) for cusp in group.cusps)


@dataclass(frozen=True)
class Part:
    """A polynomial whose terms, at scale·τ, are holomorphic forms of one weight and one multiplier on the group."""

    polynomial: Combination
    scale: Exponent
    group: Group

    @property
    def level(self) -> int:
        """The level of the group."""
        return self.group.level

    @property
    def weight(self) -> Fraction:
        """The weight of every term."""
        return Fraction(twice_weight(next(iter(self.polynomial.terms))), 2)

    def orders(self, monomial: Monomial) -> list[Fraction]:
        """Lower bounds for the orders of one term at the group's cusps, each in its local parameter."""
        scaled = rescaled(monomial, self.scale)
        return [cusp.width * monomial_order(scaled, cusp.a, cusp.c) for cusp in self.group.cusps]

    @cached_property
    def least_orders(self) -> list[Fraction]:
        """The least order of any term, at each cusp."""
        atoms, cusps = list(self.polynomial.atoms()), self.group.cusps
        terms = list(map(dict, self.polynomial.terms))
        table = [order for a in atoms for order in cusp_orders(a.rescaled(self.scale), self.group)]
        exponents = [term.get(a, 0) for term in terms for a in atoms]
        orders = fmpq_mat(len(terms), len(atoms), exponents) * fmpq_mat(len(atoms), len(cusps), table)
        return [fraction(min(at_cusp)) for at_cusp in orders.transpose().tolist()]

    @property
    def bound(self) -> Fraction:
        """The highest order at ∞, at scale·τ, that a non-zero combination of the terms can have."""
        return self.weight * self.group.index / 12 - sum(self.least_orders[1:])

    @property
    def precision(self) -> Fraction:
        """An exponent of the unscaled q past the bound: the part is zero if it is O(q^precision)."""
        start = self.least_orders[0]
        return (start + (self.bound - start) // 1 + 1) / self.scale

    def vanishes_to_its_bound(self) -> bool:
        """Whether every coefficient up to the bound is zero."""
        return first_terms(self.polynomial, self.precision).is_zero()


def general(part: Part | EtaPart) -> Part:
    """Either kind of part as a `Part`."""
    return part if isinstance(part, Part) else Part(part.polynomial, part.scale, gamma0(part.level))


def grouped(p: Combination, key: Callable[[Monomial], Hashable]) -> list[Combination]:
    """The terms of p, sorted into polynomials by a key."""
    groups: dict[Hashable, Combination] = {}
    for monomial, c in p.terms.items():
        groups.setdefault(key(monomial), Combination({})).terms[monomial] = c
    return list(groups.values())


def _grade(monomial: Monomial) -> tuple[Monomial, int]:
    outside = frozenset(pair for pair in monomial if not pair[0].is_modular)
    return outside, twice_weight(monomial - outside)


def split(p: Combination) -> Iterator[tuple[Monomial, Part]]:
    """Pairs (factor, part) with p = Σ factor·part, for a function of τ alone.

    As in Radu's "An algorithm to prove algebraic relations involving eta quotients", the terms are sorted by weight and
    then by multiplier; a leftover power of q and any other factor that is not modular are one more grade.
    """
    for graded in grouped(p, _grade):
        factor, cleared = graded.cleared()
        scale = natural_scale(cleared)
        scaled = {monomial: rescaled(monomial, scale) for monomial in cleared.terms}
        group = largest_group(scaled.values())
        keys = {m: tuple(multiplier(s, gamma) for gamma in group.generators()) for m, s in scaled.items()}
        if any(None in key for key in keys.values()):
            raise UnsupportedError(f"a term is not shown to be modular on {group}")
        classes = grouped(cleared, keys.get)
        if len(classes) == 1:
            yield factor, Part(cleared, scale, group)
        else:
            yield from ((times(factor, inner), part) for one in classes for inner, part in split(one))
