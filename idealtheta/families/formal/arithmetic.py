"""The functions of integers in a general term: their values, and where they are defined and not zero."""

from idealtheta.families import integers
from idealtheta.families.formal.cells import UndeterminedError, is_non_negative, sign
from idealtheta.families.formal.estimates import CellCoefficient, Vague
from idealtheta.families.polynomials import IndexPolynomial, is_integer_valued
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.series.qseries import Exponent


def _outside(name: str) -> UndeterminedError:
    return UndeterminedError(f"an argument of {name} is not shown to lie where {name} is defined")


def value_at(name: str, arguments: list[Exponent]) -> Number:
    """The value at given arguments."""
    value = integers.value_at(name, arguments)
    if value is None or (name == "sigma" and (arguments[0] < 0 or arguments[0] % 1)):
        raise _outside(name)
    return rational(value)


def _binomial(a: IndexPolynomial, k: IndexPolynomial) -> CellCoefficient:
    if not is_non_negative(k):
        if not is_non_negative(a):
            raise _outside("binomial")
        return 0
    if not is_integer_valued(a):
        return Vague.ANY
    return 0 if is_non_negative(a) and not is_non_negative(a - k) else Vague.UNIT


def coefficient_on_cell(name: str, arguments: list[IndexPolynomial]) -> CellCoefficient:
    """What is known of the values on a cell, where the function must be defined throughout."""
    if name == "p":
        (n,) = arguments
        return 0 if not is_non_negative(n) else Vague.UNIT if is_integer_valued(n) else Vague.ANY
    counts = arguments[-1:] if name in ("binomial", "poch") else arguments[:1] if name == "sigma" else arguments
    if not all(map(is_integer_valued, counts)):
        raise _outside(name)
    match name, arguments:
        case "kronecker", _:
            return Vague.ANY
        case "divides", [d, _] if sign(d):
            return Vague.ANY
        case "sigma", [k, n] if is_non_negative(k) and sign(n) > 0:
            return Vague.UNIT if is_integer_valued(n) else Vague.ANY
        case "moebius" | "totient", [n] if sign(n) > 0:
            return Vague.ANY
        case "factorial", [n] if is_non_negative(n):
            return Vague.UNIT
        case "poch", [a, n] if is_non_negative(n):
            return Vague.UNIT if sign(a) > 0 else Vague.ANY
        case "binomial", [a, k]:
            return _binomial(a, k)
    raise _outside(name)
