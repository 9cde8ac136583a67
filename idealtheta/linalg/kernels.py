"""The linear relations among vectors, over any field."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpz_mod_ctx, fmpz_mod_mat

from idealtheta.fields.field import Element, Field
from idealtheta.fields.number_fields import CyclotomicField
from idealtheta.fields.prime_fields import PrimeField
from idealtheta.linalg import sparse
from idealtheta.linalg.pivots import row_reduced


def relations_over(field: Field, vectors: Sequence[Mapping[int, Element]]) -> dict[int, dict[int, Element]]:
    """For each vector that depends on earlier ones, by its place: the relation with the coefficient 1 there.

    A vector is given by its non-zero entries. Beside its last vector, a relation holds only independent ones.
    """
    if isinstance(field, CyclotomicField):
        found = sparse.kernel([dict(vector) for vector in vectors])
    elif isinstance(field, PrimeField):
        found = _modulo(field.p, vectors)
    else:
        found = _by_elimination(vectors)
    return {max(relation): {j: field(c) for j, c in relation.items() if c} for relation in found}


def _modulo(prime: int, vectors: Sequence[Mapping[int, Element]]) -> list[dict[int, Any]]:
    positions = set().union(*vectors)
    entries = [int(vector.get(k, 0)) for k in positions for vector in vectors]
    echelon, pivots = row_reduced(fmpz_mod_mat(len(positions), len(vectors), entries, fmpz_mod_ctx(prime)))
    return [
        {pivot: -int(echelon[row, column]) for row, pivot in enumerate(pivots) if pivot < column} | {column: 1}
        for column in sorted(set(range(len(vectors))) - set(pivots))
    ]


def _by_elimination(vectors: Sequence[Mapping[int, Element]]) -> list[dict[int, Any]]:
    """Gauss's algorithm. Each row is kept with the combination of the given vectors that it is."""
    rows: dict[int, tuple[dict[int, Element], dict[int, Element]]] = {}
    found = []
    for place, given in enumerate(vectors):
        vector: dict[int, Element] = dict(given)
        combination: dict[int, Element] = {place: 1}
        while vector and (last := max(vector)) in rows:
            row, row_combination = rows[last]
            factor = -vector[last] / row[last]
            vector = sparse.combined(vector, factor, row)
            combination = sparse.combined(combination, factor, row_combination)
        if vector:
            rows[max(vector)] = vector, combination
        else:
            found.append(combination)
    return found
