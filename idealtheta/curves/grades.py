"""The grades of monomials: the total degree, and the class modulo the monomials that are modular functions."""

from collections.abc import Sequence
from operator import add, mod, mul, sub
from typing import TypeAlias

from flint import fmpq_mat, fmpz_mat

from idealtheta.linalg.pivots import independent_columns
from idealtheta.modular.curve import Exponents

GradeCode: TypeAlias = tuple[int, ...]
"""The degree, the free part of the class with its coordinates as the digits of one integer, and the finite part."""

_MOST_DEGREE = 2**32  # no monomial that is ever written down has this degree


class Grades:
    """The group Z ⊕ Zⁿ/L for a lattice L of exponents, with the grades of the n `variables`.

    The finite part lies in a power of Z/`order`. `one` is the grade of a variable that only makes up the
    degree, and `apart` that of a variable whose class no monomial in the others has.
    """

    def __init__(self, lattice: Sequence[Exponents], size: int) -> None:
        forms = _vanishing_forms(lattice, size)
        base = _MOST_DEGREE * (1 + max((abs(c) for form in forms for c in form), default=0))
        free = [sum(form[i] * base**k for k, form in enumerate(forms)) for i in range(size)]
        characters, self.order = _characters(lattice, size)
        self._moduli = (_MOST_DEGREE, base ** (len(forms) + 2), *[self.order] * len(characters))
        self.zero = (0,) * len(self._moduli)
        self.one = (1, *self.zero[1:])
        self.apart = (1, base ** len(forms), *self.zero[2:])
        self.variables = [self.sum(self.one, (0, *row)) for row in zip(free, *characters, strict=True)]

    def sum(self, a: GradeCode, b: GradeCode) -> GradeCode:
        """The grade of a product."""
        return tuple(map(mod, map(add, a, b), self._moduli))

    def difference(self, a: GradeCode, b: GradeCode) -> GradeCode:
        """The grade of a quotient."""
        return tuple(map(mod, map(sub, a, b), self._moduli))

    def free_part(self, grade: GradeCode) -> int:
        """The free part of the class, with its sign."""
        free, modulus = grade[1], self._moduli[1]
        return free if 2 * free < modulus else free - modulus

    def of(self, monomial: Exponents, variables: Sequence[GradeCode]) -> GradeCode:
        """The grade of a monomial in variables of these grades."""
        totals = [sum(map(mul, monomial, column)) for column in zip(*variables, strict=True)]
        return tuple(map(mod, totals, self._moduli))


def _vanishing_forms(lattice: Sequence[Exponents], size: int) -> list[list[int]]:
    """A basis over Q of the linear forms that vanish on the lattice."""
    kernel, dimension = fmpz_mat([*lattice, (0,) * size]).nullspace()
    return [list(map(int, form)) for form in kernel.transpose().tolist()[:dimension]]


def _characters(lattice: Sequence[Exponents], size: int) -> tuple[list[list[int]], int]:
    """Linear forms modulo N, and N: a rational combination of the basis is in the lattice if and only if all vanish."""
    if not lattice:
        return [], 1
    pivots = independent_columns(fmpq_mat(list(lattice)))
    inverse, order = fmpq_mat([[row[i] for row in lattice] for i in pivots]).inv().numer_denom()
    multiples = [[order * (i == k) for k in pivots] for i in pivots]
    echelon = fmpz_mat(inverse.tolist() + multiples).hnf().tolist()
    forms = [dict(zip(pivots, (int(c % order) for c in row), strict=True)) for row in echelon]
    return [[form.get(i, 0) for i in range(size)] for form in forms if any(form.values())], int(order)
