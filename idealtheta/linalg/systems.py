"""Linear systems over Q with more equations than unknowns."""

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, nmod_mat

from idealtheta.linalg.pivots import independent_columns, row_reduced


def _as_rows(matrix: fmpz_mat, columns: list[int]) -> fmpq_mat:
    """Some columns of a matrix, as the rows of another."""
    height = matrix.nrows()
    entries = [matrix[row, column] for column in columns for row in range(height)]
    return fmpq_mat(fmpz_mat(len(columns), height, entries))


def row_combinations(known: fmpz_mat, wanted: fmpz_mat, prime: int) -> tuple[fmpz_mat, fmpz] | None:
    """(N, d) with N·known = d·wanted: each wanted row as a combination of the known ones.

    The prime only picks a square system, whose solution is then checked in every column. None says that there is no
    solution, or that the known rows are dependent modulo the prime.
    """
    columns = independent_columns(nmod_mat(known, prime))
    if len(columns) < known.nrows():
        return None
    solution = _as_rows(known, columns).solve(_as_rows(wanted, columns))
    numerators, denominator = solution.transpose().numer_denom()
    return (numerators, denominator) if numerators * known == wanted * denominator else None


def unique_solution(augmented: fmpq_mat) -> list[fmpq] | None:
    """The x with A·x = b, for the matrix (A | b); None unless there is exactly one."""
    unknowns = augmented.ncols() - 1
    echelon, pivots = row_reduced(augmented)
    if pivots != list(range(unknowns)):
        return None
    return [echelon[row, unknowns] for row in range(unknowns)]
