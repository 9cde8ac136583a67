"""Ideals of polynomials and of Laurent polynomials, and the operations that make one ideal from others."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import reduce
from itertools import combinations_with_replacement
from math import comb, prod

from idealtheta.bounds import require, whole_number
from idealtheta.errors import InvalidInputError
from idealtheta.fields.reading import variable_names
from idealtheta.groebner.ideal_base import IdealBase, listed_generators
from idealtheta.groebner.laurent import cleared
from idealtheta.groebner.orders import Order, block, is_graded, restricted
from idealtheta.groebner.ring import Polynomial, PolynomialRing


class Ideal(IdealBase):
    """The ideal of some generators, each of them anything that the ring converts.

    Ideals have `in`, `<=`, `==`, `+`, `*` and `**`.

    >>> ideal = Ideal(PolynomialRing("x, y"), ["x^2 - y", "x*y - 1"])
    >>> "y^3 - 1" in ideal, ideal**2 <= ideal, ideal <= ideal**2
    (True, True, False)
    """

    @staticmethod
    def from_groebner_basis(ring: PolynomialRing, basis: Iterable[object]) -> Ideal:
        """The ideal of a basis that is known to be reduced, up to scalars. It is trusted, and kept as it is given.

        >>> Ideal.from_groebner_basis(PolynomialRing("x, y"), ["2*x^2 - y"]).normal_form("x^2")
        1/2*y
        """
        ideal = Ideal(ring, basis)
        ideal._basis = ideal.generators = tuple(p for p in ideal.generators if p)
        return ideal

    def __le__(self, other: Ideal) -> bool:
        larger = _an_ideal(other)
        return all(p in larger for p in self.generators)

    def __eq__(self, other: object) -> bool:
        """Equality as sets, in the same variables over the same field. The orders may differ."""
        if not isinstance(other, Ideal):
            return NotImplemented
        if (self.ring.field, set(self.variables)) != (other.ring.field, set(other.variables)):
            return False
        if self.ring != other.ring:
            return self <= other <= self
        mine, theirs = ({p.leading_monomial: p.monic() for p in ideal.groebner_basis()} for ideal in (self, other))
        return mine == theirs

    def __hash__(self) -> int:
        return hash((self.ring.field, frozenset(self.variables)))

    def _of_my_kind(self, ideal: Ideal) -> Ideal:
        """The result of an operation under which an ideal that is saturated by the variables stays so."""
        return ideal

    def _with(self, other: Ideal) -> tuple[Ideal, Ideal]:
        """Two operands as ideals of one ring: this one's, with its variables inverted if either is a Laurent ideal."""
        theirs = other if _an_ideal(other).ring == self.ring else Ideal(self.ring, other.generators)
        if isinstance(other, LaurentIdeal) and not isinstance(self, LaurentIdeal):
            if missing := [name for name in self.variables if name not in other.variables]:
                raise InvalidInputError(
                    f"the Laurent ideal does not invert {missing[0]}; call laurent() on both ideals"
                )
            return self.laurent(), theirs
        return self, theirs

    def _generated_by(self, generators: Iterable[Polynomial]) -> Ideal:
        """The ideal of other generators in the same ring."""
        return Ideal(self.ring, generators)

    def __add__(self, other: Ideal) -> Ideal:
        mine, theirs = self._with(other)
        return mine._generated_by(mine.generators + theirs.generators)

    def __mul__(self, other: Ideal) -> Ideal:
        mine, theirs = self._with(other)
        return mine._generated_by(f * g for f in mine.generators for g in theirs.generators)

    def __pow__(self, exponent: int) -> Ideal:
        exponent = whole_number(exponent, "the exponent of an ideal", 0)
        require("exponent", exponent, "the exponent")
        count = comb(max(len(self.generators), 1) + exponent - 1, exponent)
        require("expanded_size", count, "the number of products in the power")
        choices = map(Counter, combinations_with_replacement(self.generators, exponent))
        return self._generated_by(prod((p**e for p, e in choice.items()), start=self.ring(1)) for choice in choices)

    def change_order(self, order: Order) -> Ideal:
        """The same ideal in the ring with another order. A known basis is converted, not computed again.

        >>> Ideal(PolynomialRing("x, y"), ["x^2 - y", "x*y - 1"]).change_order("lex").groebner_basis()
        (y^3 - 1, x - y^2)
        """
        return self._of_my_kind(self._moved_to(self.ring.with_order(order)))

    def _moved_to(self, ring: PolynomialRing) -> Ideal:
        """The same ideal with the same variables, perhaps listed differently."""
        ideal = Ideal(ring, self.generators)
        if self._basis is not None and is_graded(self.ring.order, len(ring.names)):
            ideal._source = self._basis
        return ideal

    def eliminate(self, names: str | Iterable[object]) -> Ideal:
        """The intersection with the ring of the other variables, under the order that they inherit.

        >>> Ideal(PolynomialRing("x, y, z"), ["y - x^2", "z - x^3"]).eliminate("x")
        Ideal(y^3 - z^2) of Q[y, z]
        """
        ring = self.ring
        gone = variable_names([names] if isinstance(names, Polynomial) else names)
        if unknown := [name for name in gone if name not in ring.names]:
            raise InvalidInputError(f"there is no variable {unknown[0]} in {ring}")
        kept = [i for i, name in enumerate(ring.names) if name not in gone]
        small = PolynomialRing([ring.names[i] for i in kept], ring.field, restricted(ring.order, kept))
        order = block((len(gone), "degrevlex"), (len(kept), small.order))
        basis = self._moved_to(PolynomialRing(gone + small.names, ring.field, order)).groebner_basis()
        remaining = [p for p in basis if not any(p.leading_monomial[: len(gone)])]
        return self._of_my_kind(Ideal.from_groebner_basis(small, remaining))

    def _with_basis(self, basis: Iterable[Polynomial]) -> Ideal:
        """`_of_my_kind` for a result that is given by its reduced basis."""
        return self._of_my_kind(Ideal.from_groebner_basis(self.ring, basis))

    def saturate(self, p: object) -> Ideal:
        """I : p^∞, all that some power of p multiplies into the ideal; p is a polynomial or an ideal.

        >>> Ideal(PolynomialRing("x, y"), ["x^2*y - x^2"]).saturate("x")
        Ideal(y - 1) of Q[x, y]
        """
        from idealtheta.groebner.elimination import saturation

        if isinstance(p, Ideal):
            mine, theirs = self._with(p)
            return mine._intersection_of(map(mine.saturate, theirs.generators))
        return self._with_basis(saturation(self.ring, self.generators, self._element(p)))

    def intersect(self, other: Ideal) -> Ideal:
        """I ∩ J, all that lies in both ideals.

        >>> R = PolynomialRing("x, y")
        >>> Ideal(R, ["x^2", "y"]).intersect(Ideal(R, ["x"]))
        Ideal(x*y, x^2) of Q[x, y]
        """
        from idealtheta.groebner.elimination import intersection

        mine, theirs = self._with(other)
        if isinstance(mine, LaurentIdeal):
            theirs = theirs.laurent()
        return mine._with_basis(intersection(self.ring, mine.generators, theirs.generators))

    def _intersection_of(self, ideals: Iterable[Ideal]) -> Ideal:
        return reduce(Ideal.intersect, list(ideals) or [self._generated_by([self.ring(1)])])

    def quotient(self, p: object) -> Ideal:
        """I : p, all that p multiplies into the ideal; p is a polynomial or an ideal.

        >>> Ideal(PolynomialRing("x, y"), ["x^2*y - x^2"]).quotient("x")
        Ideal(x*y - x) of Q[x, y]
        """
        from idealtheta.groebner.elimination import quotient

        if isinstance(p, Ideal):
            mine, theirs = self._with(p)
            return mine._intersection_of(map(mine.quotient, theirs.generators))
        if not (divisor := self._element(p)):
            return self._generated_by([self.ring(1)])
        return self._with_basis(quotient(self.ring, self.generators, divisor))

    def laurent(self) -> LaurentIdeal:
        """The ideal that this one generates once every variable is inverted.

        >>> Ideal(PolynomialRing("x, y"), ["x^2*y - x"]).laurent()
        LaurentIdeal(x*y - 1) of Q[x, y]
        """
        return LaurentIdeal(self.ring, self.generators)


class LaurentIdeal(Ideal):
    """An ideal of Laurent polynomials, held as its intersection with the polynomial ring.

    That is the saturation by the product of the variables, and `generators` generate it. Negative exponents may stand
    in generators, on the left of `in`, and in the argument of `quotient`, `saturate` and `radical_contains`.

    Every operation that makes an ideal from a Laurent ideal gives a Laurent ideal; a plain ideal that takes part has its
    variables inverted first. All other methods, and `<=` and `==`, speak of the intersection.

    >>> R = PolynomialRing("x, y")
    >>> line = LaurentIdeal(R, ["1/x + y/x - 1"])
    >>> line, "1 - x + y" in line
    (LaurentIdeal(x - y - 1) of Q[x, y], True)
    >>> line + Ideal(R, ["y + 1"])
    LaurentIdeal(1) of Q[x, y]
    """

    def __init__(self, ring: PolynomialRing, generators: Iterable[object]) -> None:
        super().__init__(ring, [])
        polynomials = Ideal(ring, [cleared(ring, p) for p in listed_generators(generators)])
        self._basis = self.generators = polynomials.saturate(prod(ring.gens)).generators

    @staticmethod
    def _of_saturated(ideal: Ideal) -> LaurentIdeal:
        """The Laurent ideal of an ideal that is known to be saturated. What is known of its bases is kept."""
        laurent = LaurentIdeal.__new__(LaurentIdeal)
        Ideal.__init__(laurent, ideal.ring, ideal.generators)
        laurent._basis, laurent._source = ideal._basis, ideal._source
        return laurent

    @staticmethod
    def from_groebner_basis(ring: PolynomialRing, basis: Iterable[object]) -> Ideal:
        """The Laurent ideal of a reduced basis. A basis need not be saturated, so this saves no work."""
        return LaurentIdeal(ring, basis)

    def laurent(self) -> LaurentIdeal:
        """The ideal itself."""
        return self

    def _element(self, p: object) -> Polynomial:
        return cleared(self.ring, p)

    def _of_my_kind(self, ideal: Ideal) -> Ideal:
        return self._of_saturated(ideal)

    def _generated_by(self, generators: Iterable[Polynomial]) -> Ideal:
        return LaurentIdeal(self.ring, generators)


def _an_ideal(value: Ideal) -> Ideal:
    if not isinstance(value, Ideal):
        raise InvalidInputError(f"expected an Ideal, not {value!r}; make one with Ideal(ring, [...])")
    return value
