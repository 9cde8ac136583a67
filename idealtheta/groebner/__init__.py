"""Polynomial ideals over exact fields: Gröbner bases, division, elimination, saturation and Hilbert series."""

from idealtheta.groebner.buchberger import is_groebner
from idealtheta.groebner.hilbert import HilbertSeries, hilbert_series
from idealtheta.groebner.ideal import Ideal, LaurentIdeal
from idealtheta.groebner.orders import MonomialOrder, block, weighted
from idealtheta.groebner.ring import Division, Polynomial, PolynomialRing

__all__ = [
    "Division",
    "HilbertSeries",
    "Ideal",
    "LaurentIdeal",
    "MonomialOrder",
    "Polynomial",
    "PolynomialRing",
    "block",
    "hilbert_series",
    "is_groebner",
    "weighted",
]
