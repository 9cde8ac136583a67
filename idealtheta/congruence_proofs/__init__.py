"""Congruences between series, by the theorems of Sturm and Radu."""
