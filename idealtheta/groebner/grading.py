"""The finest grading under which some polynomials are homogeneous. Work in different classes never mixes."""

from collections.abc import Iterable, Sequence
from operator import sub

from flint import fmpz_mat

from idealtheta.groebner.monomials import Monomial
from idealtheta.groebner.ring import Polynomial


class Grading:
    """Exponents modulo the lattice of the differences between terms of one polynomial, in Hermite normal form."""

    def __init__(self, polynomials: Iterable[Polynomial]) -> None:
        self._lattice: list[tuple[int, list[int]]] = []
        for p in polynomials:
            leading = p.leading_monomial
            for m, _ in p.terms():
                if any(difference := self.class_of(tuple(map(sub, m, leading)))):
                    self._include(difference)

    def _include(self, vector: Sequence[int]) -> None:
        rows = fmpz_mat([*(row for _, row in self._lattice), list(vector)]).hnf().tolist()
        self._lattice = [(next(i for i, e in enumerate(row) if e), list(map(int, row))) for row in rows if any(row)]

    def class_of(self, exponents: Monomial) -> tuple[int, ...]:
        """The canonical member of the class of a monomial."""
        for pivot, row in self._lattice:
            if times := exponents[pivot] // row[pivot]:
                exponents = tuple([e - times * r for e, r in zip(exponents, row, strict=True)])
        return exponents
