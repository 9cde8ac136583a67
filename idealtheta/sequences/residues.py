"""A factor in a congruence, replaced by a simpler one with the same residues."""

from fractions import Fraction
from math import factorial, gcd, prod

from flint import fmpz_poly

from idealtheta.bounds import require
from idealtheta.fields.integers import nearest_to_zero
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Expr, Num
from idealtheta.sequences.relations import SequenceTerm, reduced
from idealtheta.sequences.scalars import Scalar, ScalarShape, tabulated

_COST_OF_A_DEGREE = 20  # in the units of the limit on derivatives


def _lowest(polynomial: fmpz_poly, modulus: int) -> list[int]:
    """The coefficients of a polynomial of least degree with the same residues. j! divides n(n − 1)…(n − j + 1)."""
    for j in range(polynomial.degree(), 1, -1):
        if polynomial[j] * factorial(j) % modulus:
            break
        polynomial -= polynomial[j] * prod((fmpz_poly([-i, 1]) for i in range(j)), start=fmpz_poly([1]))
    return [nearest_to_zero(int(c), modulus) for c in polynomial.coeffs()]


def _of_lowest_degree(factor: Scalar, modulus: int) -> Scalar:
    """A function of n with the residues of one whose denominators are prime to the modulus."""
    tables, degrees = dict(factor.terms), range(factor.degree + 1)
    columns = [tables.get(ScalarShape(n_degree=j), (Fraction(0),)) for j in degrees]
    on_classes = [
        _lowest(fmpz_poly([int(reduced(column[r % len(column)], modulus)) for column in columns]), modulus)
        for r in range(factor.period)
    ]
    rows = ([coefficients[j] if j < len(coefficients) else 0 for coefficients in on_classes] for j in degrees)
    return Scalar.collect((ScalarShape(n_degree=j), tabulated(row.__getitem__, len(row))) for j, row in enumerate(rows))


def _is_whole(sequence: Expr) -> bool:
    """Whether it is p, τ or a sum of whole powers of the divisors."""
    if is_call(sequence, "sigma"):
        power = sequence.args[0]
        return isinstance(power, Num) and power.value >= 0 and power.value.denominator == 1
    return is_call(sequence, "p", "tau")


def simplified(term: SequenceTerm, modulus: int | None) -> SequenceTerm:
    """A term of a relation without k. Only a sequence that is whole by its definition lets its factor be reduced."""
    if modulus is None:
        return term
    if _is_whole(term.sequence) and gcd(term.factor.denominator, modulus) == 1:
        term = term._replace(factor=_of_lowest_degree(term.factor, modulus))
    cost = term.factor.degree * _COST_OF_A_DEGREE * (1 if gcd(modulus, 6) == 1 else 2)  # each derivative divides by 12
    require("derivative", cost, "the cost of a polynomial factor in a congruence")
    return term
