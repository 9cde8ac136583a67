"""Modular functions as tuples of series, one for each cusp of their curve at which some function has a pole."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from math import lcm
from typing import NamedTuple

from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.expansion import expand_quotient
from idealtheta.atoms.matrices import Matrix, matrix_to
from idealtheta.bounds import require
from idealtheta.modular.curve import ModularCurve
from idealtheta.modular.cusp_expansion import slashed
from idealtheta.samba.tuples import SeriesTuple, TupleSource
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent

_IDENTITY = Matrix(1, 0, 0, 1)
_COST_OF_A_CUSP = 250  # in terms of an expansion


def matrix_product(g: Matrix, h: Matrix) -> Matrix:
    """The product up to its sign, which makes the bottom row positive."""
    a, b, c, d = g.a * h.a + g.b * h.c, g.a * h.b + g.b * h.d, g.c * h.a + g.d * h.c, g.c * h.b + g.d * h.d
    return Matrix(a, b, c, d) if (c, d) > (0, 0) else Matrix(-a, -b, -c, -d)


def matrix_inverse(g: Matrix) -> Matrix:
    """The inverse, as a factor for `matrix_product`."""
    return Matrix(g.d, -g.b, -g.c, g.a)


def _added(left: Sequence[Exponent], right: Sequence[Exponent], k: int = 1) -> tuple[Exponent, ...]:
    return tuple((x + k * y) % 1 for x, y in zip(left, right, strict=True))


def _characters(curve: ModularCurve, gamma: Matrix) -> tuple[Exponent, ...]:
    outer, inner = curve.multipliers(gamma)
    return (*outer, *inner)


def _cosets(curve: ModularCurve) -> dict[tuple[Exponent, ...], Matrix]:
    """A matrix of the group for each value that the characters of all terms take together."""
    moves = [(gamma, _characters(curve, gamma)) for gamma in curve.group.generators()]
    queue = [_characters(curve, _IDENTITY)]
    found = {queue[0]: _IDENTITY}
    for values in queue:
        require("expanded_size", _COST_OF_A_CUSP * len(found), "the cost of expansions for all these characters")
        for gamma, change in moves:
            if (image := _added(values, change)) not in found:
                found[image] = matrix_product(found[values], gamma)
                queue.append(image)
    return found


def number_of_characters(curve: ModularCurve) -> int:
    """The order of the group that the characters of all terms generate."""
    return len(_cosets(curve))


class Place(NamedTuple):
    """A cusp: where it lies for the given functions, its width, and each function slashed to it."""

    point: Fraction | None
    width: int
    images: tuple[Quotient, ...]

    def series(self, i: int, precision: int) -> QSeries:
        """The i-th function in the local parameter."""
        return expand_quotient(self.images[i], Fraction(precision, self.width)).rescaled(self.width)

    def has_pole(self, i: int) -> bool:
        """Whether the i-th function has a pole here."""
        return self.series(i, 1).valuation < 0


def _places(curve: ModularCurve) -> Iterator[tuple[Matrix, int]]:
    """A matrix and the width for each cusp, of the kernel of all characters, that may be a pole."""
    cosets = _cosets(curve)
    for k, cusp in enumerate(curve.group.cusps):
        if all(divisor[k] >= 0 and not form.factors for divisor, form in zip(curve.divisors, curve.forms, strict=True)):
            continue
        sigma = matrix_to(cusp.a, cusp.c)
        around = matrix_product(matrix_product(sigma, Matrix(1, cusp.width, 0, 1)), matrix_inverse(sigma))
        turns = _characters(curve, around)
        ramification = lcm(*(turn.denominator for turn in turns))
        seen: set[tuple[Exponent, ...]] = set()
        for values, gamma in cosets.items():
            if values not in seen:
                seen.update(_added(values, turns, laps) for laps in range(ramification))
                yield matrix_product(gamma, sigma), cusp.width * ramification


def number_of_places(curve: ModularCurve) -> int:
    """An upper bound for the number of `poles`, which needs no expansion."""
    return sum(1 for _ in _places(curve))


def _place(curve: ModularCurve, gamma: Matrix, width: int) -> Place:
    point = curve.scale * Fraction(gamma.a, gamma.c) if gamma.c else None
    images = curve.forms if gamma == _IDENTITY else [slashed(form, gamma) for form in curve.forms]
    return Place(point, width, tuple(images))


def poles(curve: ModularCurve) -> list[Place]:
    """The cusps at which one of the curve's forms, which must be modular functions, has a pole; ∞ comes first."""
    require("expanded_size", _COST_OF_A_CUSP * number_of_places(curve), "the cost of expansions at all these cusps")
    found = (_place(curve, gamma, width) for gamma, width in _places(curve))
    return [place for place in found if any(map(place.has_pole, range(len(curve.forms))))]


def as_tuples(places: Sequence[Place]) -> list[TupleSource]:
    """All functions as tuples of series that grow on demand."""

    def expansions(i: int, precision: int) -> SeriesTuple:
        return tuple(place.series(i, precision) for place in places)

    return [partial(expansions, i) for i in range(len(places[0].images))]
