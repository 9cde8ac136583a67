"""The algebra ⟨E^∞(N)⟩ as a module over Q[t], built from as many of the monoid's generators as a question needs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import gcd

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand, start_of
from idealtheta.bounds import cached_under_limits
from idealtheta.errors import InvalidInputError
from idealtheta.fields.cyclotomic import Number
from idealtheta.ramanujan_kolberg.units import Units
from idealtheta.samba import at_infinity, module_basis

_GENERATORS_A_RANK = 2  # so many are enough to start with; fewer give longer identities
_FEWEST_GENERATORS = 20


@dataclass(frozen=True)
class Representation:
    """Σ c_i(t)·z_i with z_0 = 1; each c_i is the tuple of its coefficients, from the constant term up."""

    t: Combination
    basis: tuple[Combination, ...]
    coefficients: tuple[tuple[Number, ...], ...]

    @classmethod
    def constant(cls, c: Number) -> Representation:
        """A number."""
        return cls(Combination.constant(1), (Combination.constant(1),), ((c,),))

    def expanded(self) -> Combination:
        """The sum, multiplied out."""
        powers = [Combination.constant(1)]
        while len(powers) < max(map(len, self.coefficients)):
            powers.append(powers[-1] * self.t)
        pairs = zip(self.basis, self.coefficients, strict=True)
        return Combination.sum((power * z).scaled(c) for z, row in pairs for power, c in zip(powers, row, strict=False))


class PoleModule:
    """The Q[t]-module that 1 and some functions span, or the algebra that they generate. Their poles are at ∞ only."""

    def __init__(self, t: Combination, generators: Sequence[Combination], *, algebra: bool) -> None:
        self.t, self._generators = t, generators
        functions = [at_infinity(g) for g in generators]
        self._basis = module_basis(at_infinity(t), functions, span="algebra" if algebra else "module")

    @cached_property
    def elements(self) -> tuple[Combination, ...]:
        """The basis, 1 first."""
        return tuple(self._basis.evaluate(self.t, self._generators, Combination.constant))

    @cached_property
    def pole_orders(self) -> list[int]:
        """The orders of the poles of the basis."""
        return [int(order or 0) for (order,) in self._basis.pole_orders]

    @property
    def spacing(self) -> int:
        """The greatest common divisor of all orders of poles. Here and in `gaps`, t must be a single term."""
        return gcd(int(start_of(self.t)), *self.pole_orders)

    @property
    def gaps(self) -> int:
        """How many multiples of the `spacing` are not the order of a pole."""
        return sum(order // -int(start_of(self.t)) for order in self.pole_orders)

    def witness(self, f: Combination, precision: int = 1) -> Representation | None:
        """Algorithm MW: the only element that can equal f, or None. It does equal f if f lies in K^∞(N).

        The precision 2 costs one more term, and turns away most other functions.
        """
        try:
            found = self._basis.reduce(expand(f, precision))
        except InvalidInputError:  # what is left has no pole, and is not constant
            return None
        return Representation(self.t, self.elements, found.coefficients) if found.member else None


def _generated_up_to(units: Units, pole: int) -> PoleModule | None:
    return _generated_by(tuple(map(units.monomial, units.generators(pole))))


@cached_under_limits(64)
def _generated_by(monomials: tuple[Monomial, ...]) -> PoleModule | None:
    generators = [Combination({monomial: 1}) for monomial in monomials]
    return PoleModule(generators[0], generators[1:], algebra=True) if generators else None


class UnitAlgebra:
    """⟨E^∞(N)⟩, by Algorithm AB on the generators of the monoid with poles up to a growing order."""

    def __init__(self, units: Units) -> None:
        self._units, self._pole = units, 1
        plenty = max(_GENERATORS_A_RANK * len(units.cusp_classes), _FEWEST_GENERATORS)
        while units.genus and self._pole < units.lattice.highest_degree and len(units.generators(self._pole)) < plenty:
            self._pole = self._next_pole()
        self._module = _generated_up_to(units, self._pole)

    @property
    def missing(self) -> int | None:
        """How many of the orders of poles in K^∞(N) are still missing, by Weierstrass's gap theorem; None if infinitely many."""
        return self._module.gaps - self._units.genus if self._module and self._module.spacing == 1 else None

    def _next_pole(self) -> int:
        return self._pole + 1 + self._pole // len(self._units.cusp_classes)

    def _grow(self) -> bool:
        if self.missing == 0 or self._pole >= self._units.lattice.highest_degree:
            return False
        self._pole = self._next_pole()
        self._module = _generated_up_to(self._units, self._pole)
        return True

    def witness(self, f: Combination, precision: int = 1) -> Representation | None:
        """As for a `PoleModule`. None is returned only once the algebra is complete."""
        while True:
            if self._module and (found := self._module.witness(f, precision)):
                return found
            if not self._grow():
                break
        series = expand(f, precision)
        constant = series.coefficient(0)
        return Representation.constant(constant) if (series - constant).is_zero() else None

    def saturating_power(self) -> int:
        """A k with μ^k·(⟨E(N)⟩ ∩ K^∞(N)) inside the algebra (Lemma 28).

        The functions that μ^k takes into the algebra grow with k until they stop for good, and each growth fills a gap.
        """
        while self._grow():
            pass
        if self._module is None:
            return 0
        return self._module.gaps if self.missing is None else self.missing


def given_module(t: Combination, basis: Sequence[Combination]) -> PoleModule:
    """The module of a basis that the user chose, which must be reduced with respect to t (Definition 9)."""
    series = [expand(f, 1) for f in (t, *basis)]
    if any(s.order > 1 or any(e % 1 for e, _ in s.terms()) or s.valuation >= 0 for s in series):
        raise InvalidInputError("t and each element of a basis need a pole at infinity, and whole powers of q over Q")
    if len({0, *(s.valuation % series[0].valuation for s in series[1:])}) != len(series):
        raise InvalidInputError("the poles of 1 and of the basis must have different orders modulo that of t")
    return PoleModule(t, basis, algebra=False)
