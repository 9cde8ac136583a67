"""Radu's algorithm (section 3.1 of the paper) at one level, and the search for a level."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import combinations_with_replacement
from operator import add

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand, lowest_exponent, start_of
from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, LimitError
from idealtheta.modular.groups import Group
from idealtheta.modular.newman import index
from idealtheta.progress import Progress
from idealtheta.ramanujan_kolberg.algebra import PoleModule, Representation, UnitAlgebra
from idealtheta.ramanujan_kolberg.lattices import LatticePoint, solutions
from idealtheta.ramanujan_kolberg.products import likely_products, product_exponents
from idealtheta.ramanujan_kolberg.targets import Target
from idealtheta.ramanujan_kolberg.units import Units, units_of
from idealtheta.series.qseries import Exponent

_MULTIPLES = 12  # of the least level
_SETBACKS = 2  # levels that may pass a limit before the search ends
_NEAR_COFACTORS = 8
_NEAR_FACTORS = 4  # of a cofactor for a given basis, beside the least one
_COFACTORS_FOR_A_BASIS = 64


@dataclass(frozen=True)
class WitnessIdentity:
    """cofactor·(the left side) = the `membership`, as modular functions on the group with a pole at ∞ only."""

    group: Group
    cofactor: Monomial
    membership: Representation


class NoIdentityError(Exception):
    """It is shown that there is no identity of the kind asked for; the message says why.

    `last_level` is set if no higher level can help, as with a given cofactor that already makes a modular function.
    """

    def __init__(self, message: str, last_level: int | None = None) -> None:
        super().__init__(message)
        self.last_level = last_level


class NoCofactorFoundError(NoIdentityError):
    """None of the cofactors that were tried suits a given basis. Others may."""


def _plus(s: LatticePoint, u: LatticePoint, k: int = 1) -> LatticePoint:
    return tuple(x + k * y for x, y in zip(s, u, strict=True))


def _pole(units: Units, s: LatticePoint) -> Exponent:
    return -lowest_exponent(units.monomial(s))


def _total(rows: list[list[Fraction]], s: LatticePoint) -> list[Fraction]:
    return [sum((e * x for e, x in zip(s, column, strict=True)), Fraction(0)) for column in zip(*rows, strict=True)]


def _near_units(units: Units) -> tuple[LatticePoint, ...]:
    return units.generators(2 * units.genus + 2 * len(units.cusp_classes))[:_NEAR_COFACTORS]


def _cofactors_for_a_basis(units: Units, least: list[LatticePoint]) -> Iterator[LatticePoint]:
    """The least cofactors, and then their multiples by a few units with small poles, by the order of the pole."""
    yield from least
    multiples = {
        reduce(_plus, factors, s)
        for count in range(1, _NEAR_FACTORS + 1)
        for factors in combinations_with_replacement(_near_units(units), count)
        for s in least
    }
    yield from sorted(multiples, key=lambda s: (_pole(units, s), s))[:_COFACTORS_FOR_A_BASIS]


def cofactor_classes(target: Target, units: Units) -> list[LatticePoint]:
    """One cofactor from each class, modulo the modular units, that can make the target a modular function on the group.

    There is at most one in the first case of the algorithm. In the second, the conditions are those of a subgroup, and
    the cofactors that meet them fall into as many as 24 classes.
    """
    first, kernel = solutions(*target.conditions(units))
    found: list[LatticePoint] = []
    seen: set[tuple[Fraction, ...]] = set()
    waiting = [] if first is None else [first]
    while waiting:
        s = waiting.pop()
        if (key := tuple(x % 1 for x in _total(units.conditions, s))) not in seen:
            seen.add(key)
            found.append(s)
            waiting += [_plus(s, u) for u in kernel]
    return found


class WitnessSearch:
    """Looks for a witness identity. `holds` has the last word on each candidate, so none rests on the bounds here.

    A `cofactor` or a `module` that is given is the only one tried.
    """

    def __init__(
        self,
        target: Target,
        holds: Callable[[WitnessIdentity], bool],
        progress: Progress,
        cofactor: Combination | None = None,
        module: PoleModule | None = None,
    ) -> None:
        self._target, self._holds, self._cofactor, self._module = target, holds, cofactor, module
        self._progress = progress

    def _candidate(
        self, units: Units, algebra: UnitAlgebra | PoleModule, s: LatticePoint, precision: int = 1
    ) -> WitnessIdentity | None:
        cofactor = units.monomial(s)
        f = self._target.polynomial.scaled(1, cofactor)
        pole = int(-start_of(f))
        require("expanded_size", max(pole, 0) ** 2 // 2, f"the cost of an identity with a pole of order {pole}")
        state = f"level {units.level}, a pole of order {pole}"
        self._progress.update(state)
        membership = algebra.witness(f, precision)
        self._progress.update(state + (", proving" if membership else ", no identity"))
        return WitnessIdentity(units.group, cofactor, membership) if membership else None

    def _attempt(self, units: Units, algebra: UnitAlgebra | PoleModule, s: LatticePoint) -> WitnessIdentity | None:
        witness = self._candidate(units, algebra, s)
        return witness if witness and self._holds(witness) else None

    def _below_the_bounds(
        self, units: Units, algebra: UnitAlgebra, s: LatticePoint, bounds: list[Fraction]
    ) -> WitnessIdentity | None:
        """An identity with a smaller pole than that of s, where the first terms at a cusp cancel and its bound can rise."""
        best, bounds = None, list(bounds)
        for i, cusps in enumerate(units.cusp_classes):
            while not any(map(self._target.is_sharp, cusps)):
                raised = [bound + (k == i) for k, bound in enumerate(bounds)]
                lower = units.smallest_cofactor(s, raised)
                if _pole(units, lower) >= _pole(units, s) or not (found := self._candidate(units, algebra, lower, 2)):
                    break
                if not any(map(any, found.membership.coefficients)):
                    break
                best, s, bounds = found, lower, raised
        return best if best and self._holds(best) else None

    def _as_product(self, level: int | None) -> WitnessIdentity | None:
        """The identity with no pole at all, which bounds at the cusps may be too coarse to find."""
        if self._cofactor or self._module:
            return None
        for units, s in likely_products(self._target.polynomial):
            if level is None or level % units.level == 0:
                cofactor = units.monomial([-e for e in s])
                f = self._target.polynomial.scaled(1, cofactor)
                if start_of(f) % 1 == 0 and not (head := expand(f, 1)).is_zero():
                    witness = WitnessIdentity(units.group, cofactor, Representation.constant(head.coefficient(0)))
                    if self._holds(witness):
                        return witness
        return None

    def _with_given_cofactor(self, units: Units, cofactor: Combination) -> WitnessIdentity:
        exponents = product_exponents(cofactor, 2 * units.level)
        s = units.exponents_of(exponents) if exponents else None
        if s is None:
            raise InvalidInputError(f"the cofactor is not an eta quotient, or a generalized one, on {units.group}")
        rows, offset = self._target.conditions(units)
        weight, *turns = map(add, _total(rows, s), offset)
        if weight:
            raise InvalidInputError(f"with this cofactor the left side has the weight {weight / 2}, not 0")
        if any(turn % 1 for turn in turns):
            raise NoIdentityError("with this cofactor the left side is not a modular function")
        if witness := self._attempt(units, self._module or UnitAlgebra(units), s):
            return witness
        space = "the module of this basis" if self._module else "the algebra of the quotients with a pole at oo only"
        raise NoIdentityError(f"with this cofactor the left side is not in {space}", units.level)

    def _multiples(self, units: Units, algebra: UnitAlgebra, least: list[LatticePoint]) -> Iterator[LatticePoint]:
        """The cofactors with the least pole, those next to them, and at last the one that Lemma 28 makes decisive."""
        yield from least
        if k := algebra.saturating_power():
            yield from (_plus(s, u) for u in _near_units(units) for s in least)
            for power in sorted({min(k, 1 << i) for i in range(k.bit_length() + 1)}):
                yield from (_plus(s, units.mu, power) for s in least)

    def _in_given_module(self, units: Units, module: PoleModule, least: list[LatticePoint]) -> WitnessIdentity:
        tried = 0
        for s in _cofactors_for_a_basis(units, least):
            if witness := self._attempt(units, module, s):
                return witness
            tried += 1
        raise NoCofactorFoundError(
            f"no cofactor among {tried} with small poles on {units.group} puts the left side in the module of this basis; "
            "another one may, and can be given"
        )

    def on_group(self, group: Group) -> WitnessIdentity:
        """The witness on one group; raises `NoIdentityError` if there is none, and `LimitError` on giving up."""
        units = units_of(group)
        if self._cofactor:
            return self._with_given_cofactor(units, self._cofactor)
        if not (classes := cofactor_classes(self._target, units)):
            raise NoIdentityError("no cofactor makes the left side a modular function")
        bounds = [min(cusp.width * self._target.order_bound(cusp) for cusp in one) for one in units.cusp_classes]
        least = [units.smallest_cofactor(s, bounds) for s in classes]
        least.sort(key=lambda s: _pole(units, s))
        if self._module:
            return self._in_given_module(units, self._module, least)
        algebra = UnitAlgebra(units)
        if witness := self._below_the_bounds(units, algebra, least[0], bounds):
            return witness
        for s in self._multiples(units, algebra, least):
            if witness := self._attempt(units, algebra, s):
                return witness
        raise NoIdentityError("no cofactor makes the left side a linear combination of the quotients on the group")

    def at_level(self, level: int) -> WitnessIdentity:
        """The witness at one level, as `on_group`."""
        if witness := self._as_product(level):
            return witness
        *larger, smallest = self._target.groups(level)
        for group in larger:
            with suppress(NoIdentityError, InvalidInputError):
                return self.on_group(group)
        return self.on_group(smallest)

    def at_any_level(self, multiple_of: int) -> WitnessIdentity:
        """The witness at the first multiple of a level, in the order of the index, that has one; else `LimitError`."""
        if witness := self._as_product(None):
            return witness
        outcomes, setbacks = [], 0
        for level in sorted(range(multiple_of, (_MULTIPLES + 1) * multiple_of, multiple_of), key=index):
            self._progress.update(f"level {level}")
            try:
                return self.on_group(self._target.groups(level)[0])
            except NoIdentityError as error:
                if error.last_level:
                    raise
                outcomes.append(f"none found at level {level}")
            except LimitError as error:
                outcomes.append(f"at level {level}, {error}")
                if (setbacks := setbacks + 1) == _SETBACKS:
                    break
        raise LimitError("; ".join(outcomes))
