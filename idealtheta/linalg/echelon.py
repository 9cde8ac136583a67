"""The reduced row echelon form of an integer matrix: computed modulo primes, lifted to Q, and verified.

The cost follows the size of the result. That of `fmpz_mat.rref` can follow the size of the minors, and in F4 those are
often far larger.
"""

from functools import reduce

from flint import fmpq_mat, fmpz, fmpz_mat, nmod_mat

from idealtheta.fields.lifting import LARGE_MODULUS, ModularImage, lifts, primes
from idealtheta.linalg.pivots import row_reduced


def echelon_form(matrix: fmpz_mat, below: int = LARGE_MODULUS) -> list[list[fmpz]]:
    """The non-zero rows of the reduced row echelon form over Q, each scaled to coprime integers.

    A lifted form E with r rows is accepted when M = M[:, pivots]·E holds exactly. Then the rows of M lie in the span of
    those of E; and M has rank r modulo a prime, so at least r over Q. Hence the two spans are equal.
    """
    height, width = matrix.nrows(), matrix.ncols()
    if height == 1 and not matrix.is_zero():
        return [_primitive(matrix.entries())]
    for (_, pivots), entries in lifts(_image(matrix, prime) for prime in primes(below)):
        numerator, denominator = fmpq_mat(len(pivots), width, entries).numer_denom()
        left = fmpz_mat(height, len(pivots), [matrix[i, j] for i in range(height) for j in pivots])
        if left * numerator == matrix * denominator:
            return [_primitive(row) for row in numerator.tolist()]
    raise AssertionError("only finitely many primes are unlucky")


def _image(matrix: fmpz_mat, prime: int) -> ModularImage:
    """The echelon form modulo a prime. An unlucky one gives fewer pivots, or later ones."""
    echelon, pivots = row_reduced(nmod_mat(matrix, prime))
    entries = echelon.entries()[: len(pivots) * matrix.ncols()]
    return ModularImage(prime, (-len(pivots), pivots), list(map(int, entries)))


def _primitive(row: list[fmpz]) -> list[fmpz]:
    content = reduce(fmpz.gcd, row)
    return [c // content for c in row]
