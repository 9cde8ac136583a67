"""Groups Γ_H(N), given by a test for H or moved to another level."""

from collections.abc import Callable
from math import gcd

from idealtheta.modular.groups import Group, generated, units_modulo


def group_where(level: int, belongs: Callable[[int], bool]) -> Group:
    """Γ_H(level) for the group H of the units that pass a test."""
    diagonals, inside = [], Group(level).units
    outside: set[int] = set()
    for h in units_modulo(level):
        if h in inside or h in outside:
            continue
        if belongs(h):
            diagonals.append(h)
            inside = generated(level, inside, h)
        else:
            outside.update(h * y % level for y in inside)
    return Group(level, tuple(diagonals))


def at_level(group: Group, level: int) -> Group:
    """The group of another level that has the same diagonals modulo the common divisor of the two levels."""
    common = gcd(level, group.level)
    allowed = {h % common for h in group.units}
    return group_where(level, lambda h: h % common in allowed)
