"""The part of the ideal of relations that lies on given monomials: the kernel of their q-expansions."""

from collections.abc import Iterator, Sequence

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand, finest_step, start_of
from idealtheta.atoms.transformation import depth_lowered
from idealtheta.fields.cyclotomic import Number, inverse
from idealtheta.modular.valence import Part
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent


def dependencies(rows: Sequence[Sequence[QSeries]]) -> Iterator[tuple[int, dict[int, Number]]]:
    """For each row that depends on the earlier ones as far as the series are known: its index, and the relation.

    A relation has the coefficient 1 at its own row and otherwise holds independent rows only: a reduced echelon basis.
    """
    pivots: dict[tuple[int, Exponent], tuple[Sequence[QSeries], dict[int, Number]]] = {}
    for i, row in enumerate(rows):
        relation: dict[int, Number] = {i: 1}
        while place := next(((k, s.valuation) for k, s in enumerate(row) if not s.is_zero()), None):
            if place not in pivots:
                pivots[place] = row, relation
                break
            pivot, origin = pivots[place]
            c = -row[place[0]].leading_coefficient() * inverse(pivot[place[0]].leading_coefficient())
            row = [s + t * c for s, t in zip(row, pivot, strict=True)]
            for k, x in origin.items():
                relation[k] = relation.get(k, 0) + c * x
        else:
            yield i, {k: c for k, c in relation.items() if c}


def echelon_basis(part: Part) -> list[tuple[Combination, Combination]]:
    """(leading monomial, relation) for a basis of all linear relations among the terms of a part.

    A combination is a relation exactly if it and all its lowered forms vanish up to the part's bound, which is at least
    theirs.
    """
    monomials = [monomial for monomial, _ in reversed(part.polynomial.sorted_terms())]
    towers = [[Combination({monomial: 1})] for monomial in monomials]
    while any(lowered := [depth_lowered(tower[-1]) for tower in towers]):
        towers = [[*tower, p] for tower, p in zip(towers, lowered, strict=True)]
    span = 4 * len(monomials) * finest_step(part.polynomial)
    while True:
        precision = min(start_of(part.polynomial) + span, part.precision)
        found = list(dependencies([[expand(p, precision) for p in tower] for tower in towers]))
        if not found or precision == part.precision:
            return [(towers[i][0], Combination({monomials[k]: c for k, c in row.items()})) for i, row in found]
        span *= 8
