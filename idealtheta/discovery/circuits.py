"""All shortest relations among vectors: the circuits of their matroid.

The vectors are mapped linearly to k coordinates modulo a prime, where they are points of a (k − 1)-space. A relation
among k vectors survives the map. Projection from one of its points leaves a relation among k − 1 points, and a relation
between two points means that they coincide, which a table shows at once. So no circuit is missed.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, combinations, islice, permutations
from math import comb
from random import Random
from typing import TypeAlias

from flint import nmod

from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Number
from idealtheta.fields.lifting import large_prime, root_modulo
from idealtheta.linalg.sparse import Span, Vector, combined, components, field_order, kernel, primitive

VectorNumbers: TypeAlias = tuple[int, ...]
_Points: TypeAlias = list[tuple[int, Sequence[nmod]]]

_SEARCH_STEPS = 1_000_000
_MOST_CIRCUITS = 2_000
_MOST_CHOICES = 2_000


class UnluckyMapError(ArithmeticError):
    """The map to few coordinates lost too much. Another one will do."""


def _coincidences(points: _Points, chosen: VectorNumbers, pivots: int) -> Iterator[tuple[VectorNumbers, bool]]:
    """Sets that are dependent as points, and whether the search has relied on their being so as vectors."""
    for place, (i, origin) in enumerate(points[:pivots]):
        later = points[place + 1 :]
        if len(origin) == 2:
            x0, y0 = origin
            yield from (((*chosen, i, j), True) for j, (x, _) in later if x == x0)
            slopes = [int((y - y0) / (x - x0)) for _, (x, y) in later if x != x0]
            if len(set(slopes)) < len(slopes):
                lines: dict[int, list[int]] = {}
                for slope, j in zip(slopes, (j for j, (x, _) in later if x != x0), strict=True):
                    lines.setdefault(slope, []).append(j)
                yield from (((*chosen, i, *pair), False) for line in lines.values() for pair in combinations(line, 2))
            continue
        projected: _Points = []
        for j, point in later:
            if not (first := point[0] - origin[0]):
                yield (*chosen, i, j), True
            else:
                projected.append((j, [(x - y) / first for x, y in zip(point[1:], origin[1:], strict=True)]))
        yield from _coincidences(projected, (*chosen, i), len(projected))


def _holds_one_of(indices: VectorNumbers, known: set[VectorNumbers]) -> bool:
    if len(known) < 1 << len(indices):
        return any(map(set(indices).issuperset, known))
    return any(part in known for size in range(2, len(indices) + 1) for part in combinations(indices, size))


def circuits(
    images: Sequence[Sequence[nmod]], support: Callable[[VectorNumbers], VectorNumbers], pivots: int | None = None
) -> Iterator[VectorNumbers]:
    """Every circuit of at most k vectors whose first is among the first `pivots`, from images with k ≥ 3 coordinates.

    `support` gives, exactly, a circuit within a set of vectors, or nothing if they are independent. No vector may be zero.
    """
    if not all(image[0] for image in images):
        raise UnluckyMapError
    points: _Points = [(i, [x / image[0] for x in image[1:]]) for i, image in enumerate(images)]
    known: set[VectorNumbers] = set()
    for indices, relied_on in _coincidences(points, (), len(points) if pivots is None else pivots):
        if _holds_one_of(indices, known):
            continue
        if found := support(indices):
            known.add(found)
            yield found
        elif relied_on:
            raise UnluckyMapError


def _residue(c: Number, n: int) -> nmod:
    p = large_prime(n)
    root = nmod(root_modulo(n, p), p)
    parts = (root ** int(turn * n) * int(x.p) * pow(int(x.q), p - 2, p) for turn, x in cyclotomic.terms(c))
    return sum(parts, nmod(0, p))


def _short_relations(basis: Sequence[Vector]) -> Iterator[Vector]:
    """All relations of up to as many terms as a fixed amount of work allows, from a basis as `kernel` gives it."""
    positions = sorted(set().union(*basis))
    coordinates: dict[int, Vector] = {k: {k: 1} for k in positions}
    coordinates |= {max(r): {k: -c for k, c in r.items() if k != max(r)} for r in basis}
    steps = list(accumulate(size * comb(len(positions), size - 1) for size in range(3, max(map(len, basis)) + 1)))
    size = 2 + bisect_right(steps, _SEARCH_STEPS)
    n, random = field_order(basis), Random(0)
    p = large_prime(n)
    relations: dict[VectorNumbers, Vector] = {}

    def support(indices: VectorNumbers) -> VectorNumbers:
        for relation in kernel([coordinates[positions[i]] for i in indices])[:1]:
            found = tuple(indices[k] for k in sorted(relation))
            relations[found] = {positions[indices[k]]: c for k, c in relation.items()}
            return found
        return ()

    residues = [[(k, _residue(c, n)) for k, c in coordinates[position].items()] for position in positions]
    weights = [{k: random.randrange(p) for k in positions} for _ in range(size)]
    images = [[sum((x * row[k] for k, x in vector), nmod(0, p)) for row in weights] for vector in residues]
    span = Span()
    for length in range(3, size + 1):
        try:
            for found in islice(circuits([image[:length] for image in images], support), _MOST_CIRCUITS):
                span.add(relations[found])
                yield relations[found]
        except UnluckyMapError:
            return
        if all(relation in span for relation in basis):
            return


def linear_combination(coefficients: Vector, vectors: Sequence[Vector]) -> Vector:
    """Σ coefficients[i]·vectors[i]."""
    total: Vector = {}
    for i, c in coefficients.items():
        total = combined(total, c, vectors[i])
    return total


def _all_circuits(basis: Sequence[Vector]) -> Iterator[Vector]:
    """Every shortest relation, where the d relations of a basis are few: each is fixed by d − 1 terms that it lacks."""
    for absent in combinations(sorted(set().union(*basis)), len(basis) - 1):
        if len(solutions := kernel([{k: r[k] for k in absent if k in r} for r in basis])) == 1:
            yield linear_combination(solutions[0], basis)


def _shortened(basis: Sequence[Vector]) -> list[Vector]:
    """A basis in which no relation gets shorter by adding a multiple of another."""
    current = list(basis)
    improved = True
    while improved:
        improved = False
        for i, j in permutations(range(len(current)), 2):
            long, short = current[i], current[j]
            shared = sorted(long.keys() & short.keys())
            if 2 * len(shared) > len(short):
                ratio, times = Counter(long[k] * cyclotomic.inverse(short[k]) for k in shared).most_common(1)[0]
                if times > len(short) - len(shared):
                    current[i], improved = combined(long, -ratio, short), True
    return current


def _simplicity(relation: Vector) -> tuple[int, int, list[int]]:
    digits = sum(len(str(c)) for c in primitive(relation).values())
    return len(relation), digits, sorted(relation, reverse=True)


def sparse_relations(basis: Sequence[Vector], known: Span) -> list[Vector]:
    """Relations that span, with the known ones, all that a basis from `kernel` does; the sparsest first."""
    found: list[Vector] = []
    for group in components(basis):
        part = [basis[i] for i in group]
        if all(relation in known for relation in part):
            continue
        if comb(len(set().union(*part)), len(part) - 1) <= _MOST_CHOICES:
            found += _all_circuits(part)
        else:
            found += [*_shortened(part), *_short_relations(part)]
    return sorted(found, key=_simplicity)
