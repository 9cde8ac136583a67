"""Commutative algebra over exact fields: polynomials, ideals and Gröbner bases, quotient rings, maps and solutions."""

from typing import TYPE_CHECKING

from idealtheta.groebner.buchberger import is_groebner
from idealtheta.groebner.hilbert import HilbertSeries, hilbert_series
from idealtheta.groebner.ideal import Ideal, LaurentIdeal
from idealtheta.groebner.orders import MonomialOrder, block, weighted
from idealtheta.groebner.ring import Division, Factorization, Polynomial, PolynomialRing
from idealtheta.lazy import loader

if TYPE_CHECKING:
    from idealtheta.groebner.maps import RingMap
    from idealtheta.groebner.quotients import QuotientRing, ResidueClass
    from idealtheta.groebner.solutions import Solution

__all__ = [
    "Division",
    "Factorization",
    "HilbertSeries",
    "Ideal",
    "LaurentIdeal",
    "MonomialOrder",
    "Polynomial",
    "PolynomialRing",
    "QuotientRing",
    "ResidueClass",
    "RingMap",
    "Solution",
    "block",
    "hilbert_series",
    "is_groebner",
    "weighted",
]

__getattr__ = loader(
    __name__, {"QuotientRing": "quotients", "ResidueClass": "quotients", "RingMap": "maps", "Solution": "solutions"}
)
