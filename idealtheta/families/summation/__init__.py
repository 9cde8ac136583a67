"""Infinite sums and products in the atoms. docs/sums.md gives the mathematics.

`polynomial_reading`, `reading` and `nesting` turn a general term into a sum of `terms` with `factors`. `sums` and
`products` take that apart, and hand each piece to the file of its kind. Whatever is not recognised, or not shown to
converge, raises `UnknownSumError`.
"""
