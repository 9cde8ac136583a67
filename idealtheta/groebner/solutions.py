"""A solution of a system of dimension zero, exact and as intervals."""

from collections.abc import Mapping
from itertools import combinations
from math import ceil, log2
from types import MappingProxyType
from typing import Any

from flint import acb, acb_poly, arb, fmpq_poly

from idealtheta.bounds import require, whole_number
from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import to_acb
from idealtheta.fields.field import Element
from idealtheta.fields.number_fields import QQ, CyclotomicField
from idealtheta.fields.printing import monomial_latex
from idealtheta.groebner.ring import Polynomial
from idealtheta.precision import working_precision

_SPARE_BITS = 32


class Solution:
    """A point with its conjugates: each root t of the irreducible `polynomial` gives one, by `coordinates`.

    All of them have the same `multiplicity`. `Ideal.solve` makes solutions.

    >>> from idealtheta.groebner import Ideal, PolynomialRing
    >>> [solution] = Ideal(PolynomialRing("x, y"), ["x*y - 1", "y^2 - 2"]).solve()
    >>> solution.polynomial, solution.coordinates["x"], solution.degree, solution.multiplicity
    (t^2 - 2, 1/2*t, 2, 1)
    """

    def __init__(self, polynomial: Polynomial, coordinates: Mapping[str, Polynomial], multiplicity: int) -> None:
        self.polynomial = polynomial
        self.multiplicity = multiplicity
        self._coordinates = dict(coordinates)

    @property
    def coordinates(self) -> Mapping[str, Polynomial]:
        """The value of each variable, as a polynomial in t of lower degree than `polynomial`."""
        return MappingProxyType(self._coordinates)

    @property
    def degree(self) -> int:
        """The number of conjugate points."""
        return self.polynomial.degree

    def enclosures(self, digits: int = 15) -> list[dict[str, acb]]:
        """Disjoint boxes, one around each of the conjugate points, proved by Arb's interval arithmetic.

        Each radius is below 10^−digits. Over Q, a point is real exactly if all its imaginary parts are exactly zero.

        >>> from idealtheta.groebner import Ideal, PolynomialRing
        >>> [solution] = Ideal(PolynomialRing("x"), ["x^2 - 2"]).solve()
        >>> [point["x"].str(20, radius=False) for point in solution.enclosures(25)]
        ['-1.4142135623730950488', '1.4142135623730950488']
        """
        field = self.polynomial.ring.field
        if not isinstance(field, CyclotomicField):
            raise UnsupportedError(f"points over {field} are not complex numbers, so they have no enclosures")
        digits = whole_number(digits, "the number of digits", 1)
        require("expanded_size", digits * self.degree, "the number of digits of the enclosures")
        bits = ceil(digits * log2(10)) + _SPARE_BITS
        while True:
            require("expanded_size", bits * 3 // 10, "the number of digits that the enclosures need")
            with working_precision(bits):
                points = self._points(bits)
                if points and _are_fine(points, arb(10) ** -digits):
                    return points
            bits *= 2

    def _points(self, bits: int) -> list[dict[str, acb]]:
        """Enclosures at the working precision; none if it is too low to isolate the roots."""
        if self.polynomial.ring.field == QQ:
            whole: Any = fmpq_poly(_coefficients(self.polynomial)).numer()
            roots = [root for root, _ in whole.complex_roots()]
        else:
            try:
                roots = _with_intervals(self.polynomial).roots(tol=arb(2) ** (-bits // 2), maxprec=4 * bits)
            except ValueError:
                return []
        values = {name: _with_intervals(p) for name, p in self._coordinates.items()}
        return [{name: value(root) for name, value in values.items()} for root in roots]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solution) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.polynomial, self.multiplicity))

    def __repr__(self) -> str:
        text = ", ".join(f"{name} = {value}" for name, value in self._coordinates.items())
        if self.degree > 1:
            text += f" where {self.polynomial} = 0"
        if self.multiplicity > 1:
            text += f"; multiplicity {self.multiplicity}"
        return f"Solution({text})"

    def _repr_latex_(self) -> str:
        text = r",\; ".join(f"{monomial_latex([name], [1])} = {p.latex()}" for name, p in self._coordinates.items())
        if self.degree > 1:
            text += rf" \quad\text{{where }} {self.polynomial.latex()} = 0"
        if self.multiplicity > 1:
            text += rf" \quad\text{{(multiplicity {self.multiplicity})}}"
        return f"${text}$"


def _coefficients(p: Polynomial) -> list[Element]:
    """Those of a polynomial in one variable, from the constant term up."""
    terms = dict(p.terms())
    return [terms.get((k,), 0) for k in range(p.degree + 1)]


def _with_intervals(p: Polynomial) -> acb_poly:
    return acb_poly([to_acb(c) for c in _coefficients(p)])


def _are_fine(points: list[dict[str, acb]], radius: arb) -> bool:
    """Whether the boxes are smaller than the radius, and disjoint."""
    if not all(value.rad() < radius for point in points for value in point.values()):
        return False
    return not any(all(p[name].overlaps(q[name]) for name in p) for p, q in combinations(points, 2))
