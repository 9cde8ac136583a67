"""Polynomials over any field, in the lex order, with the part of the interface of FLINT's `fmpq_mpoly` that we use."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from heapq import heapify, heappop, heappush
from operator import add, ge, neg, sub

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

    def __divmod__(self, divisor: SparsePolynomial) -> tuple[SparsePolynomial, SparsePolynomial]:
        """The quotient, and a remainder with no term that the divisor's leading monomial divides."""
        (leading, scale), *tail = divisor._terms
        inverse = None if scale == 1 else 1 / scale
        quotient, rest = {}, dict(self._terms)
        reducible = [tuple(map(neg, m)) for m in rest if all(map(ge, m, leading))]
        heapify(reducible)
        while reducible:
            top = tuple(map(neg, heappop(reducible)))
            if not (c := rest.pop(top)):
                continue
            shift = tuple(map(sub, top, leading))
            quotient[shift] = c = c if inverse is None else c * inverse
            for b, d in tail:
                m = tuple(map(add, shift, b))
                if m in rest:
                    rest[m] = rest[m] - c * d
                    continue
                rest[m] = -(c * d)
                if all(map(ge, m, leading)):
                    heappush(reducible, tuple(map(neg, m)))
        return SparsePolynomial(quotient), SparsePolynomial(rest)
