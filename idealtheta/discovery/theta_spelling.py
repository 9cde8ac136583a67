"""A generalized eta quotient as an eta quotient times one or two of Ramanujan's f(±q^a, ±q^b), where it is that."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from math import gcd, lcm
from typing import NamedTuple

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand, expand_monomial, lowest_exponent, start_of
from idealtheta.atoms.points import HALF, QPower
from idealtheta.discovery.euler_products import fitted_product
from idealtheta.errors import UnsupportedError
from idealtheta.families.products import canonical_products
from idealtheta.families.ramanujan import ramanujan_f
from idealtheta.fields.integers import divisors
from idealtheta.proof.decide import translated
from idealtheta.series import QSeries
from idealtheta.series.euler import euler_exponents
from idealtheta.series.qseries import Exponent

_Shape = tuple[int, ...]
"""The exponents e(1), …, e(N) of ∏ (1 − qⁿ)^e(n), each less e(gcd(n, N)). Those of an eta quotient are all 0."""

_LONGEST_PERIOD = 200
_POWERS = (1, -1, 2, -2, 3, -3, 4, -4)


class _Theta(NamedTuple):
    """f(s·q^a, s·q^b), with the sign s = e(turn)."""

    turn: Exponent
    a: int
    b: int


def _shape(exponents: list[int], period: int) -> _Shape:
    return tuple(exponents[n] - exponents[gcd(n, period)] for n in range(1, period + 1))


def _thetas(period: int) -> Iterator[tuple[_Shape, _Theta]]:
    """Each of those whose exponents have this period. By the triple product, 1 + x = (1 − x²)/(1 − x)."""
    for base in divisors(period):
        for a in range(1, (base + 1) // 2):
            negative = [int(n % base in (a, base - a)) for n in range(period + 1)]
            yield _shape(negative, period), _Theta(HALF, a, base - a)
            if period % (2 * base) == 0:
                positive = [(0 if n % 2 else negative[n // 2]) - negative[n] for n in range(period + 1)]
                yield _shape(positive, period), _Theta(0, a, base - a)


@lru_cache(maxsize=64)
def _powers_by_shape(period: int) -> dict[_Shape, tuple[_Theta, int]]:
    found: dict[_Shape, tuple[_Theta, int]] = {}
    for power in _POWERS:
        for shape, theta in _thetas(period):
            found.setdefault(tuple(power * e for e in shape), (theta, power))
    return found


def product_in_atoms(series: QSeries) -> Combination | None:
    """One term, a generalized eta quotient, that agrees with a series that is not zero."""
    with suppress(UnsupportedError):
        if (found := fitted_product(series)) and not (value := translated(found[0], "eta")).factors:
            term = canonical_products(value.numerator)
            if len(term.terms) == 1 and all(a.is_unit or a.kind == "q" for a in term.atoms()):
                return term
    return None


@lru_cache(maxsize=4096)
def _respelled(thetas: Monomial) -> Combination | None:
    period = lcm(*(int(a.scale) * (1 if a.beta else 2) for a, _ in thetas))
    if period > _LONGEST_PERIOD:
        return None
    start = lowest_exponent(thetas)
    series = expand_monomial(thetas, start + period + 1).on_grid(start, 1, 1)[0]
    shape, known = _shape(euler_exponents(series, period + 1), period), _powers_by_shape(period)
    splits = ((first, tuple(x - y for x, y in zip(shape, first, strict=True))) for first in known)
    pair = next((split for split in splits if split[1] in known), ())
    chosen = [known[one] for one in ([shape] if shape in known else pair) if any(one)]
    if len(chosen) >= len(thetas) or (any(shape) and not chosen):
        return None
    factor = Combination.constant(1)
    for (turn, a, b), power in chosen:
        factor *= canonical_products(ramanujan_f(QPower(a, turn), QPower(b, turn))) ** power
    rest = Combination({thetas: 1}) * factor**-1
    quotient = product_in_atoms(expand(rest, start_of(rest) + 3 * period + 16))
    return quotient * factor if quotient and all(a.kind != "theta" for a in quotient.atoms()) else None


def _is_plain(a: Atom) -> bool:
    """Whether a theta atom is f(±q^a, ±q^b) with one sign and whole a and b."""
    return a.is_series and a.is_invertible and a.is_rational and not (a.shift or a.step % 1 or a.scale % 1)


def with_few_thetas(p: Combination) -> Combination:
    """A sum of products with each term respelled, where that takes fewer theta series. A quotient of two is left as it is."""
    terms = []
    for monomial, c in p.terms.items():
        thetas = frozenset((a, e) for a, e in monomial if a.kind == "theta")
        shorter = _respelled(thetas) if len(thetas) > 2 and all(_is_plain(a) for a, _ in thetas) else None
        terms.append(shorter.scaled(c, monomial - thetas) if shorter else Combination({monomial: c}))
    return Combination.sum(terms)
