"""The eta quotients E(N) on Γ₀(N), the generalized ones on Γ_H(N), and the monoid E^∞(N) of those with one pole.

Either kind is fixed by its orders at the classes of finite cusps, and those orders form a lattice of full rank. So E^∞(N)
is the set of its non-negative points (Radu's Lemma 25), and the order of the pole at ∞ is a degree on it.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil
from operator import mul

from flint import fmpq_mat

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.points import HALF
from idealtheta.atoms.transformation import monomial_order, multiplier
from idealtheta.bounds import cached_under_limits, current_limits, require
from idealtheta.congruence_proofs.radu import eta_conditions
from idealtheta.families.eta import Eta
from idealtheta.families.theta_series import Theta, as_theta
from idealtheta.fields.integers import divisors
from idealtheta.linalg.systems import unique_solution
from idealtheta.modular.groups import Cusp, Group, units_modulo
from idealtheta.modular.valence import twice_weight
from idealtheta.ramanujan_kolberg.lattices import LatticePoint, StepBudget, WeightedLattice, solutions

_STEPS_A_SIZE = 4


def character(monomial: Monomial, group: Group) -> list[Fraction] | None:
    """Twice the weight, and the multiplier at each generator of the group in turns; None if there is no multiplier."""
    found = [Fraction(twice_weight(monomial))]
    for gamma in group.generators():
        if (turn := multiplier(monomial, gamma)) is None:
            return None
        found.append(Fraction(turn))
    return found


def _triple_product(g: int, modulus: int) -> Atom:
    """f(−q^g, −q^(modulus − g)) with its power of q."""
    _, found = Theta.canonical(0, HALF - Fraction(g, modulus), HALF, (), modulus, 0)
    assert found is not None
    return found


def _generalized_etas(group: Group) -> Iterator[Monomial]:
    """The products of f(−q^g, −q^(M−g)) over the orbits of H on g, each with the least modulus M that serves.

    For each gcd(g, N) one orbit is left out. With the η(δτ) the rest are then a basis of the generalized eta quotients
    whose factors H permutes.
    """
    for delta in divisors(group.level):
        n = group.level // delta
        image = {h % n for h in group.units}
        d = next(d for d in divisors(n) if all(u in image for u in units_modulo(n) if (u - 1) % d == 0))
        orbits = {tuple(sorted({g * h % d for h in image})) for g in units_modulo(d)}
        for orbit in sorted(orbits)[:-1]:
            yield frozenset((_triple_product(delta * g, delta * d), 1) for g in orbit if 2 * g < d)


def _product_exponent(monomial: Monomial, n: int) -> int:
    """The exponent of 1 − qⁿ in a monomial of eta functions and triple products."""
    total = 0
    for a, e in monomial:
        g = 0 if isinstance(a, Eta) else (HALF - as_theta(a).alpha) * a.scale
        total += e * any((n - residue) % a.scale == 0 for residue in (0, g, -g))
    return total


class Units:
    """The modular functions ∏ factor^s on a group Γ_H(N), for the eta and generalized eta `factors`."""

    def __init__(self, group: Group) -> None:
        self.group, self.level = group, group.level
        self.factors: list[Monomial] = [frozenset({(Eta.of(scale=delta), 1)}) for delta in divisors(self.level)]
        self.factors += _generalized_etas(group)
        self._generators: dict[int | None, tuple[LatticePoint, ...]] = {}

    @property
    def generalized(self) -> bool:
        """Whether the group is smaller than Γ₀(N), so that there are more than eta quotients."""
        return len(self.factors) > len(divisors(self.level))

    def monomial(self, s: Sequence[int]) -> Monomial:
        """∏ factor^s."""
        return frozenset((a, e) for factor, e in zip(self.factors, s, strict=True) if e for a, _ in factor)

    def exponents_of(self, product: Sequence[int]) -> LatticePoint | None:
        """The s with ∏ factor^s = q^x·∏ (1 − qⁿ)^product[n − 1] as far as that goes, which is to n = N at least."""
        rows = [[*(_product_exponent(f, n) for f in self.factors), e] for n, e in enumerate(product, 1)]
        solution = unique_solution(fmpq_mat(rows))
        return None if solution is None else tuple(int(s.p) for s in solution)

    def characters(self, group: Group) -> list[list[Fraction]]:
        """The `character` of each factor on a subgroup."""
        return [row for factor in self.factors if (row := character(factor, group)) is not None]

    @cached_property
    def conditions(self) -> list[list[Fraction]]:
        """For each factor, what it adds to the conditions for a modular function on the group."""
        if self.generalized:
            return self.characters(self.group)
        return [eta_conditions(delta, self.level) for delta in divisors(self.level)]

    @cached_property
    def _classes(self) -> dict[tuple[Fraction, ...], list[Cusp]]:
        require("expanded_size", len(self.factors) ** 4, f"the cost of the lattice of {self.group}")
        found: dict[tuple[Fraction, ...], list[Cusp]] = {}
        for cusp in self.group.cusps[1:]:
            orders = tuple(cusp.width * monomial_order(f, cusp.a, cusp.c) for f in self.factors)
            found.setdefault(orders, []).append(cusp)
        return found

    @property
    def cusp_classes(self) -> list[list[Cusp]]:
        """The finite cusps, in classes on which every factor has one order."""
        return list(self._classes.values())

    def orders(self, s: Sequence[int]) -> list[Fraction]:
        """The order of ∏ factor^s at each class of finite cusps, in the local parameter."""
        return [sum(map(mul, row, s), Fraction(0)) for row in self._classes]

    @cached_property
    def _basis(self) -> list[LatticePoint]:
        return solutions(self.conditions, [Fraction(0)] * len(self.conditions[0]))[1]

    @cached_property
    def _basis_orders(self) -> list[LatticePoint]:
        return [tuple(map(int, self.orders(s))) for s in self._basis]

    @cached_property
    def lattice(self) -> WeightedLattice:
        """The `orders` of the modular functions. The degree is the order of the pole at ∞."""
        return WeightedLattice(self._basis_orders, tuple(map(len, self.cusp_classes)))

    @cached_property
    def _from_orders(self) -> fmpq_mat:
        return fmpq_mat(list(map(list, self._basis_orders))).inv() * fmpq_mat(list(map(list, self._basis)))

    def with_orders(self, x: Sequence[int]) -> LatticePoint:
        """The exponents of the modular function with the orders x, a point of the lattice."""
        if not x:
            return (0,) * len(self.factors)
        return tuple(int(e.p) for e in (fmpq_mat([list(x)]) * self._from_orders).entries())

    def _steps(self, search: str) -> StepBudget:
        return StepBudget(_STEPS_A_SIZE * current_limits().expanded_size, f"{search} on {self.group}")

    def generators(self, up_to: int | None = None) -> tuple[LatticePoint, ...]:
        """The least set of generators of E^∞(N), by the order of the pole, and up to that order if one is given."""
        if up_to not in self._generators:
            points = self.lattice.hilbert_basis(self._steps("finding the monoid"), up_to)
            self._generators[up_to] = tuple(map(self.with_orders, points))
        return self._generators[up_to]

    def smallest_cofactor(self, s: LatticePoint, bounds: Sequence[Fraction]) -> LatticePoint:
        """The multiple of ∏ factor^s by a modular unit that clears the poles at the finite cusps, with the least one at ∞.

        `bounds` are the least orders, at the classes of cusps, of a function whose product with ∏ factor^s is modular. That
        product has whole orders, so its bounds are rounded up.
        """
        start = tuple(ceil(order + bound) for order, bound in zip(self.orders(s), bounds, strict=True))
        lowest = self.lattice.lowest_point(start, self._steps("finding the least cofactor"))
        unit = self.with_orders([x - y for x, y in zip(lowest, start, strict=True)])
        return tuple(x + y for x, y in zip(s, unit, strict=True))

    @cached_property
    def mu(self) -> LatticePoint:
        """The μ of Lemma 20 with the least pole: it vanishes at every finite cusp."""
        return self.smallest_cofactor((0,) * len(self.factors), [Fraction(-1)] * len(self.cusp_classes))

    @cached_property
    def genus(self) -> int:
        """The genus of the modular curve, by the Riemann–Hurwitz formula."""
        n, group = self.level, self.group
        below = sum(Fraction((x * x + 1) % n == 0, 4) + Fraction((x * x + x + 1) % n == 0, 3) for x in group.units)
        elliptic = below * len(units_modulo(n)) / len(group.units)
        return int(1 + Fraction(group.index, 12) - elliptic - Fraction(len(group.cusps), 2))


@cached_under_limits(64)
def units_of(group: Group) -> Units:
    """The units of one group."""
    return Units(group)
