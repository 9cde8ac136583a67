"""Exact linear algebra on sparse vectors of cyclotomic numbers."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import TypeAlias

from flint import fmpq, fmpq_mat

from idealtheta.bounds import require
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.linalg.pivots import row_reduced

Vector: TypeAlias = dict[int, Number]
"""The non-zero entries, by position."""

_ENTRIES_A_TERM = 32  # entries of a matrix that take the room of one term of an expanded polynomial


def combined(vector: Vector, c: Number, other: Vector) -> Vector:
    """vector + c·other."""
    total = dict(vector)
    for k, x in other.items():
        if y := total.get(k, 0) + c * x:
            total[k] = y
        else:
            total.pop(k, None)
    return total


def field_order(vectors: Iterable[Vector]) -> int:
    """An n such that all entries lie in Q(ζ_n)."""
    return lcm(*(c.order for vector in vectors for c in vector.values() if isinstance(c, Cyclotomic)))


def components(vectors: Sequence[Vector]) -> list[list[int]]:
    """The indices of the vectors, in the smallest groups such that different groups share no position."""
    leader = list(range(len(vectors)))

    def find(i: int) -> int:
        while leader[i] != i:
            leader[i] = i = leader[leader[i]]
        return i

    first: dict[int, int] = {}
    for i, vector in enumerate(vectors):
        for j in {first.setdefault(k, i) for k in vector}:
            leader[find(j)] = find(i)
    groups: dict[int, list[int]] = {}
    for i in range(len(vectors)):
        groups.setdefault(find(i), []).append(i)
    return list(groups.values())


def kernel(vectors: Sequence[Vector]) -> list[Vector]:
    """A basis of the relations: one for each vector that depends on earlier ones, with the coefficient 1 there."""
    found = [
        {group[i]: c for i, c in relation.items()}
        for group in components(vectors)
        for relation in _connected_kernel([vectors[i] for i in group])
    ]
    return sorted(found, key=max)


def _connected_kernel(vectors: list[Vector]) -> list[Vector]:
    """FLINT reduces over Q, where a vector v over Q(ζ) stands as the columns v, ζv, ζ²v, …"""
    if len(vectors) == 1:
        return [] if vectors[0] else [{0: 1}]
    scales = [cyclotomic.inverse(next(iter(vector.values()))) for vector in vectors]
    if field_order(vectors) == 1:
        scales = [1] * len(vectors)
    else:  # often a vector is irrational only by a constant factor
        vectors = [{k: x * scale for k, x in vector.items()} for vector, scale in zip(vectors, scales, strict=True)]
    n = field_order(vectors)
    modulus = cyclotomic.cyclotomic_polynomial(n)
    degree = modulus.degree()
    rows = {k: i for i, k in enumerate(set().union(*vectors))}
    height, width = len(rows) * degree, len(vectors) * degree
    require("expanded_size", height * width // _ENTRIES_A_TERM, "the size of the linear system")
    matrix = fmpq_mat(height, width)
    for j, vector in enumerate(vectors):
        for k, x in vector.items():
            for shift in range(degree):
                if isinstance(x, Cyclotomic):
                    for i, y in enumerate((x.lifted(n).left_shift(shift) % modulus).coeffs()):
                        matrix[rows[k] * degree + i, j * degree + shift] = y
                else:
                    matrix[rows[k] * degree + shift, j * degree + shift] = x
    echelon, pivots = row_reduced(matrix)
    found = []
    for column in sorted(set(range(0, width, degree)) - set(pivots)):
        terms: dict[int, list[tuple[Fraction, int | fmpq]]] = {column // degree: [(Fraction(0), 1)]}
        for i, pivot in enumerate(pivots[: bisect_left(pivots, column)]):
            if y := echelon[i, column]:
                terms.setdefault(pivot // degree, []).append((Fraction(pivot % degree, n), -y))
        unit = cyclotomic.inverse(scales[column // degree])
        found.append({j: cyclotomic.from_terms(pairs) * scales[j] * unit for j, pairs in terms.items()})
    return found


class Span:
    """The span of the vectors added so far."""

    def __init__(self) -> None:
        self._rows: dict[int, Vector] = {}

    def _remainder(self, vector: Vector) -> Vector:
        while vector and (last := max(vector)) in self._rows:
            vector = combined(vector, -vector[last], self._rows[last])
        return vector

    def __contains__(self, vector: Vector) -> bool:
        return not self._remainder(vector)

    def free(self, size: int) -> list[int]:
        """Positions below a size such that every vector is congruent to exactly one with entries only there."""
        return [k for k in range(size) if k not in self._rows]

    def add(self, vector: Vector) -> bool:
        """Take in a vector; whether it was outside."""
        if rest := self._remainder(vector):
            self._rows[max(rest)] = combined({}, cyclotomic.inverse(rest[max(rest)]), rest)
        return bool(rest)


def primitive(vector: Vector) -> Vector:
    """The multiple with coprime whole coordinates whose first entry is a positive integer."""
    scaled = combined({}, cyclotomic.inverse(vector[min(vector)]), vector)
    coordinates = [x for c in scaled.values() for _, x in cyclotomic.terms(c)]
    factor = fmpq(lcm(*(int(x.q) for x in coordinates)), gcd(*(int(x.p) for x in coordinates)))
    return {k: scaled[k] * factor for k in sorted(scaled)}
