"""FLINT's row reduction, over Q or modulo a prime, and what its pivots say.

Rows or columns of an integer matrix that are independent modulo a prime are independent over Q. The converse fails for
finitely many primes, so a dependence found modulo a prime is only a candidate.
"""

from typing import TypeVar

from flint import fmpq_mat, fmpz_mod_mat, nmod_mat

Matrix = TypeVar("Matrix", fmpq_mat, fmpz_mod_mat, nmod_mat)


def row_reduced(matrix: Matrix) -> tuple[Matrix, list[int]]:
    """The reduced row echelon form, and the columns in which its non-zero rows start."""
    echelon, rank = matrix.rref()
    if rank == echelon.ncols():
        return echelon, list(range(rank))
    columns = iter(range(echelon.ncols()))
    return echelon, [next(column for column in columns if echelon[row, column]) for row in range(rank)]


def independent_columns(matrix: Matrix) -> list[int]:
    """The places of the columns that do not depend on earlier ones."""
    return row_reduced(matrix)[1]


def independent_rows(matrix: Matrix) -> list[int]:
    """The places of the rows that do not depend on earlier ones."""
    return independent_columns(matrix.transpose())
