"""Polynomials over any field, in the lex order, with the part of the interface of FLINT's `fmpq_mpoly` that we use."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from operator import add

from idealtheta.fields.field import Element
from idealtheta.groebner.monomials import Monomial


class SparsePolynomial:
    """Non-zero terms, descending."""

    __slots__ = ("_terms",)

    def __init__(self, terms: Mapping[Monomial, Element]) -> None:
        self._terms = [(m, terms[m]) for m in sorted(terms, reverse=True) if terms[m]]

    def __len__(self) -> int:
        return len(self._terms)

    def terms(self) -> Iterable[tuple[Monomial, Element]]:
        return self._terms

    def monoms(self) -> list[Monomial]:
        return [m for m, _ in self._terms]

    def coeffs(self) -> list[Element]:
        return [c for _, c in self._terms]

    def monomial(self, i: int) -> Monomial:
        return self._terms[i][0]

    def coefficient(self, i: int) -> Element:
        return self._terms[i][1]

    def degrees(self) -> Monomial:
        return tuple(map(max, zip(*self.monoms(), strict=True)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SparsePolynomial) and self._terms == other._terms

    def __neg__(self) -> SparsePolynomial:
        return SparsePolynomial({m: -c for m, c in self._terms})

    def __add__(self, other: SparsePolynomial) -> SparsePolynomial:
        total = dict(self._terms)
        for m, c in other._terms:
            total[m] = total[m] + c if m in total else c
        return SparsePolynomial(total)

    def __sub__(self, other: SparsePolynomial) -> SparsePolynomial:
        return self + -other

    def __mul__(self, other: SparsePolynomial) -> SparsePolynomial:
        total: dict[Monomial, Element] = {}
        for a, c in self._terms:
            for b, d in other._terms:
                m = tuple(map(add, a, b))
                total[m] = total[m] + c * d if m in total else c * d
        return SparsePolynomial(total)

    def __pow__(self, exponent: int) -> SparsePolynomial:
        """A positive power."""
        result = self
        for bit in bin(exponent)[3:]:
            result = result * result * self if bit == "1" else result * result
        return result
