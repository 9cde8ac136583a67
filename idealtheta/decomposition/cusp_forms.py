"""A cusp form as a short sum of eta quotients that are cusp forms themselves."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from math import lcm

from flint import fmpz_mat

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand
from idealtheta.decomposition.spaces import Component, at_multiple
from idealtheta.families.eta import Eta
from idealtheta.linalg.sparse import Span, Vector, combined, kernel, primitive
from idealtheta.modular import newman
from idealtheta.modular.homogeneous import pieces

_MOST_STEPS = 60_000  # of the enumeration at one level
_MOST_QUOTIENTS = 300
_MOST_COEFFICIENTS = 200
_MOST_TERMS = 8
_SPARE_COEFFICIENTS = 12


def _lattice_points(
    basis: list[list[int]], sizes: list[int], total: int, start: list[int]
) -> Iterator[list[int] | None]:
    """The vectors of a lattice with a triangular basis whose first coordinates are positive, and have this weighted sum.

    `start` is a combination of the earlier rows. None stands for each step that gives no vector.
    """
    place = len(sizes) - len(basis)
    row, size = basis[0], sizes[place]
    pivot = row[place]
    if len(basis) == 1:
        times, rest = divmod(total - size * start[place], size * pivot)
        yield [x + times * y for x, y in zip(start, row, strict=True)] if total > 0 and not rest else None
        return
    yield None
    for value in range((start[place] - 1) % pivot + 1, total // size, pivot):
        times = (value - start[place]) // pivot
        point = [x + times * y for x, y in zip(start, row, strict=True)]
        yield from _lattice_points(basis[1:], sizes, total - size * value, point)


def _exponents(level: int, component: Component) -> Iterator[list[int]]:
    """The eta quotients of a level that vanish at all cusps, with the form's weight and its multipliers at ∞ and at 0.

    24 times their orders lie in a coset of a lattice. The congruences are rows of the lattice, and come first in its
    triangular basis, so that `start` can be made to satisfy them.
    """
    deltas, classes = newman.divisors(level), newman.cusp_classes(level)
    common = lcm(level, component.group.level)
    own_multiple = common // component.group.level
    wanted = [int(24 * component.turns[0]), int(-24 * own_multiple * component.turns[1])]
    rows = [
        [delta, common // delta, *(newman.ligozat_order(level, delta, c.denominator) for c in classes)]
        + [int(delta == other) for other in deltas]
        for delta in deltas
    ]
    padding = [0] * 2 * len(deltas)
    lattice = fmpz_mat([*rows, [24, 0, *padding], [0, 24, *padding]]).hnf()
    basis = [list(map(int, row)) for row in lattice.tolist()]
    start = [0] * len(rows[0])
    for place, residue in enumerate(wanted):
        times, rest = divmod(residue - start[place], basis[place][place])
        if rest:
            return
        start = [x + times * y for x, y in zip(start, basis[place], strict=True)]
    total = 2 * component.weight * newman.index(level)
    points = _lattice_points([row[2:] for row in basis[2:]], [c.size for c in classes], total, start[2:])
    yield from (point[len(deltas) :] for point in islice(points, _MOST_STEPS) if point)


def _quotients(level: int, component: Component) -> list[Combination]:
    """Those quotients, the simplest first."""
    simplest = sorted(_exponents(level, component), key=lambda r: (sum(map(abs, r)), len(r) - r.count(0), r[::-1]))
    etas = [Eta.of(scale=delta) for delta in newman.divisors(level)]
    monomials = (frozenset(pair for pair in zip(etas, r, strict=True) if pair[1]) for r in simplest[:_MOST_QUOTIENTS])
    return [Combination({monomial: 1}) for monomial in monomials]


def _coefficients(p: Combination, length: int) -> Vector:
    return {int(exponent): c for exponent, c in expand(p, length).terms()}


def _few_that_span(vectors: list[Vector], target: Vector) -> list[int]:
    """The places of one or two vectors whose span holds the target; failing that, of a basis of the span of all."""
    first = min(target)
    seen: dict[tuple[object, ...], int] = {}
    pair: list[int] = []
    for i, vector in enumerate(vectors):
        rest = combined(combined({}, target[first], vector), -vector.get(first, 0), target)
        if not rest:
            return [i]
        earlier = seen.setdefault(tuple(primitive(rest).items()), i)
        if earlier != i and not pair:
            pair = [earlier, i]
    span = Span()
    return pair or [i for i, vector in enumerate(vectors) if target not in span and span.add(vector)]


def _at_level(level: int, component: Component) -> Combination | None:
    length = component.weight * newman.index(level) // 12 + _SPARE_COEFFICIENTS
    if length > _MOST_COEFFICIENTS or not (target := _coefficients(component.form, length)):
        return None
    quotients = _quotients(level, component)
    vectors = [_coefficients(quotient, length) for quotient in quotients]
    chosen = _few_that_span(vectors, target)
    relations = kernel([*(vectors[i] for i in chosen), target])
    if not relations or len(chosen) not in relations[-1] or len(relations[-1]) > _MOST_TERMS + 1:
        return None
    return Combination.sum(quotients[chosen[i]].scaled(-c) for i, c in relations[-1].items() if i < len(chosen))


def in_eta_quotients(component: Component) -> Combination | None:
    """A short sum of eta quotients that is proved to equal a cusp form, if one is found at twice its level or below."""
    form, level = component.form, component.group.level
    unscaled = 1 / Fraction(component.scale)
    if len(form.terms) == 1 and all(a.dilation for a in form.atoms()):
        return at_multiple(form, unscaled)
    if any(24 * turn % 1 for turn in component.turns[:2]):
        return None
    for divisor in dict.fromkeys([*newman.divisors(level), *newman.divisors(2 * level)]):
        found = _at_level(divisor, component)
        if found is not None and not pieces(form - found):
            return at_multiple(found, unscaled)
    return None
