"""`valence` for rational combinations of eta quotients, in whole numbers and closed formulas, for long tables."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from math import gcd, lcm
from operator import attrgetter, mul, sub
from typing import Any

from flint import fmpz_poly

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.grades import Q
from idealtheta.bounds import current_limits, require
from idealtheta.families.eta import Eta
from idealtheta.fields.cyclotomic import Cyclotomic, coordinates, order_of, root_of_unity
from idealtheta.modular import newman
from idealtheta.series.products import euler_power
from idealtheta.series.qseries import Exponent, common_step

_GLANCE = 63
_SCALE = attrgetter("scale")
_FIRST_LOOK = 512  # a false identity with a long bound usually shows itself within so many terms

EtaTerm = tuple[list[int], Any]
"""The exponents of one eta quotient, and its rational coefficient."""


class _FiniteCusps:
    """24 times the total order of each η(δτ) at each class of finite cusps of Γ₀(N), by Ligozat's formula.

    The orders of one function are the digits of one integer, with so many bits each, and are added all at once.
    """

    def __init__(self, deltas: tuple[int, ...], bits: int) -> None:
        level = lcm(*deltas)
        self._bits, self._digits = bits, [_orders_as_digits(level, delta, bits) for delta in deltas]
        self._top_bits = sum(1 << bits * place - 1 for place in range(1, len(newman.cusp_classes(level))))

    def least_total(self, quotients: list[list[int]]) -> int:
        """The sum over the cusps of the least order of some quotients. No order, nor the sum, may reach a top bit."""
        least, *others = [sum(map(mul, self._digits, r)) for r in quotients]
        for orders in others:
            excess = (least | self._top_bits) - orders  # a digit keeps its top bit unless it is the smaller one
            kept = excess & self._top_bits
            least -= excess & (kept - (kept >> self._bits - 1))
        return int(least % ((1 << self._bits) - 1))  # the sum of the digits, as in casting out nines


@lru_cache(maxsize=4096)
def _orders_as_digits(level: int, delta: int, bits: int) -> int:
    classes = enumerate(newman.cusp_classes(level)[:-1])
    return sum(size * newman.ligozat_order(level, delta, c) << bits * place for place, (c, size, _) in classes)


_finite_cusps = lru_cache(maxsize=4096)(_FiniteCusps)


class EtaPart:
    """Σ c·∏ η(δτ)^r over the `rows` (r, c), with r ≥ 0, all in one of Newman's classes; δ = scale·atom.scale."""

    def __init__(self, atoms: list[Atom], deltas: tuple[int, ...], scale: Exponent, rows: list[EtaTerm]) -> None:
        self.atoms, self.deltas, self.scale, self.rows = atoms, deltas, scale, rows
        self.level = lcm(*deltas)

    @cached_property
    def polynomial(self) -> Combination:
        """The same, in the atoms."""
        return Combination(
            {frozenset([pair for pair in zip(self.atoms, r, strict=True) if pair[1]]): c for r, c in self.rows}
        )

    @cached_property
    def _bound_times_24(self) -> int:
        zeros = self.degree * newman.index(self.level)  # of each term, at all cusps
        bits = 32 * (zeros.bit_length() // 32 + 1)
        return zeros - _finite_cusps(self.deltas, bits).least_total([r for r, _ in self.rows])

    @property
    def bound(self) -> Fraction:
        """As for a `Part`."""
        return Fraction(self._bound_times_24, 24)

    @property
    def degree(self) -> int:
        """The degree of every term, which is twice its weight."""
        return sum(self.rows[0][0])

    def _shifts(self) -> tuple[int, list[int]]:
        """24 times the least order of a term at ∞, and by how much each term's order is greater."""
        starts = [sum(map(mul, self.deltas, r)) for r, _ in self.rows]
        first = min(starts)
        return first, [(start - first) // 24 for start in starts]

    def starts_with_zeros(self) -> bool:
        """Whether the first few coefficients are zero. That proves nothing, but the opposite does."""
        return self._vanishes(self._shifts()[1], min(_GLANCE, current_limits().series_length))

    def vanishes_to_its_bound(self) -> bool:
        """Whether every coefficient up to the bound is zero."""
        first, shifts = self._shifts()
        length = (self._bound_times_24 - first) // 24 + 1
        look = _FIRST_LOOK
        while look < length:
            if not self._vanishes(shifts, look):
                return False
            look *= 8
        return self._vanishes(shifts, length)

    def _vanishes(self, shifts: list[int], length: int) -> bool:
        require("series_length", length, "the valence bound")
        rounded = 1 << max(5, length.bit_length()) if length < _FIRST_LOOK else length
        total, denominator = fmpz_poly(), lcm(*[c.denominator for _, c in self.rows])
        for (r, c), shift in zip(self.rows, shifts, strict=True):
            if (needed := length - shift) > 0:
                term = None
                for delta, exponent in zip(self.deltas, r, strict=True):
                    if exponent and delta < needed:
                        factor = euler_power(delta, exponent, rounded)
                        term = factor if term is None else term.mul_low(factor, needed)
                total += (fmpz_poly([1]) if term is None else term).left_shift(shift) * (c * denominator).numerator
        return total.truncate(max(length, 0)).is_zero()


def split_eta(p: Combination) -> list[tuple[Monomial, EtaPart]] | None:
    """What `valence.split` gives, or None if p is not a rational combination of eta quotients and powers of q."""
    tables = list(map(dict, p.terms))
    atoms: list[Atom] = list(set().union(*tables) - {Q})
    if not all([a.dilation or (isinstance(a, Eta) and not a.shift) for a in atoms]):  # noqa: C419  (a list is faster)
        return None
    atoms.sort(key=_SCALE, reverse=True)
    by_power_of_q: dict[Exponent, list[EtaTerm]] = {}
    zeros = [0] * len(atoms)
    for table, c in zip(tables, p.terms.values(), strict=True):
        if type(c) is Cyclotomic:
            return None
        by_power_of_q.setdefault(table.get(Q, 0), []).append((list(map(table.get, atoms, zeros)), c))
    return [
        (frozenset([pair for pair in [*factor, (Q, power)] if pair[1]]), part)
        for power, rows in by_power_of_q.items()
        for factor, part in _classes(atoms, rows)
    ]


def split_eta_coordinates(p: Combination) -> list[tuple[Combination, EtaPart]] | None:
    """Pairs (factor, part) with p = Σ factor·part, for eta quotients with any cyclotomic coefficients; else None.

    The series of eta quotients are rational, so a combination vanishes only if each of its coordinates does.
    """
    if not all(isinstance(a, Eta) and not a.shift for a in p.atoms()):
        return None
    order = lcm(*map(order_of, p.terms.values()))
    by_turn: dict[Any, dict[Monomial, Any]] = {}
    for monomial, c in p.terms.items():
        for turn, x in coordinates(c, order):
            by_turn.setdefault(turn, {})[monomial] = x
    return [
        (Combination({factor: root_of_unity(turn)}), part)
        for turn, terms in by_turn.items()
        for factor, part in split_eta(Combination(terms)) or ()
    ]


def _classes(atoms: list[Atom], rows: list[EtaTerm]) -> Iterator[tuple[list[tuple[Atom, Any]], EtaPart]]:
    """Take out the common factor, find the level of what is left, and split by Newman's conditions until nothing splits."""
    columns = list(zip(*[r for r, _ in rows], strict=True))
    lowest = list(map(min, columns))
    varying = [i for i, highest in enumerate(map(max, columns)) if highest != lowest[i]]
    if len(varying) < len(atoms):
        cleared = [([r[i] - lowest[i] for i in varying], c) for r, c in rows]
    else:
        cleared = [(list(map(sub, r, lowest)), c) for r, c in rows] if any(lowest) else rows
    left = [atoms[i] for i in varying]
    deltas = tuple([a.dilation for a in left])
    scale: Exponent = 1
    if deltas and (0 in deltas or gcd(*deltas) > 1):
        scale = 1 / common_step(*(a.scale for a in left))
        deltas = tuple(int(a.scale * scale) for a in left)
    level = lcm(*deltas)
    require("level", level, "the level")
    classes: dict[tuple[int, ...], list[int]] = {}
    for i, (r, _) in enumerate(cleared):
        classes.setdefault(newman.multiplier_class(level, zip(deltas, r, strict=True)), []).append(i)
    if len(classes) == 1:
        yield list(zip(atoms, lowest, strict=True)), EtaPart(left, deltas, scale, cleared)
    else:
        for members in classes.values():
            yield from _classes(atoms, [rows[i] for i in members])
