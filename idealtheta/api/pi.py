"""Series for 1/π of the levels 1 to 4. The constants are recognised from their digits, and the result is proved."""

from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from flint import acb, arb, fmpz, fmpz_mat

from idealtheta.api.exact_numbers import SingularValue
from idealtheta.api.results import StatementResult
from idealtheta.api.singular import singular_value
from idealtheta.api.verdict import Verdict
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.hypergeometric.calculus import nonzero_total, over, times
from idealtheta.families.hypergeometric.points import FormRoot, at, theta_derivatives
from idealtheta.families.hypergeometric.series import Occurrence
from idealtheta.families.hypergeometric.table import N, TableRow, levels
from idealtheta.families.numeric import Evaluator
from idealtheta.language import build, read_expression, read_statement, to_text
from idealtheta.language.tree import Call, Expr, Num, Statement, Sum
from idealtheta.precision import working_precision
from idealtheta.proof.decide import decide
from idealtheta.proof.hypergeometric.points import point_for, recognised

_PRECISIONS = (512, 2048, 8192)
_HIGHEST_DEGREE = 8
_SMALL_PRIME_BITS = 20


@dataclass(frozen=True)
class PiSeries(StatementResult):
    """A proved `identity` Σ (an + b)·s(n)·xⁿ = c/π, and the decimal digits that each term adds."""

    identity: str
    digits_per_term: float
    tau: str
    """The point that the proof uses: the given one, or an equivalent one on the sheet of the series."""
    proof: Verdict = field(repr=False, compare=False)

    def __str__(self) -> str:
        return f"{self.identity}  # {self.digits_per_term:.2f} digits a term"

    def _statement_(self) -> str:
        return self.identity


class _ArgumentField(NamedTuple):
    """u = 1/x at the point, and a basis of the field that it generates."""

    u: Expr
    basis: list[Expr]


def _ball(number: Expr) -> acb:
    return Evaluator("eta", Fraction(1), {})(number)


def _root(square: Fraction) -> tuple[Fraction, Expr]:
    """c and √d, with c²·d = square, where d is whole and has no small square factor."""
    whole = square.numerator * square.denominator
    outside = 1
    for p, e in fmpz(abs(whole)).factor_smooth(_SMALL_PRIME_BITS):
        outside *= int(p.isqrt()) ** e if p.is_square() else int(p) ** (e // 2)
    inside = whole // outside**2
    return Fraction(outside, square.denominator), build.ONE if inside == 1 else Call("sqrt", (Num(inside),))


def _combination(coordinates: list[Fraction], basis: list[Expr]) -> Expr:
    return nonzero_total([times(build.number(c), element) for c, element in zip(coordinates, basis, strict=True)])


def _coordinates(number: Expr, basis: list[Expr]) -> list[Fraction]:
    """Those that a number seems to have, by lattice reduction."""
    for bits in _PRECISIONS:
        with working_precision(2 * bits):
            values = [_ball(element) for element in (*basis, number)]
            if not all(value.is_finite() for value in values):
                continue
            scaled = ([(part * 2**bits).mid().floor().unique_fmpz() for part in (z.real, z.imag)] for z in values)
            lattice = [[int(i == j) for j in range(len(values))] + pair for i, pair in enumerate(scaled)]
            *above, below = map(int, fmpz_mat(lattice).lll().tolist()[0][: len(values)])
            error = sum((c * z for c, z in zip((*above, below), values, strict=True)), acb(0))
            if below and error.abs_upper() < arb(2) ** (-5 * bits // 4):
                return [Fraction(-c, below) for c in above]
    raise UnsupportedError("the constants of the series are not recognised")


def _field(value: SingularValue, as_value: Expr) -> _ArgumentField:
    degree = value.minimal_polynomial.degree
    if degree > _HIGHEST_DEGREE:
        raise UnsupportedError(f"the argument of the series has the degree {degree}, above {_HIGHEST_DEGREE}")
    if degree > 2:
        u = read_expression(value.radicals) if value.radicals else as_value
        return _ArgumentField(u, [build.ONE, *(build.power(u, Num(k)) for k in range(1, degree))])
    basis: list[Expr] = [build.ONE]
    if degree == 2:
        c, b, a = value.coefficients()
        basis.append(_root(Fraction(b * b - 4 * a * c))[1])
    return _ArgumentField(_combination(_coordinates(as_value, basis), basis), basis)


def _identity(row: TableRow, point: FormRoot, numbers: _ArgumentField) -> Statement:
    """With y = Im τ, the series Σ (n + r)·s(n)·xⁿ is 1/(2πy·√w(x)) for an r in the field of x."""
    x = build.reciprocal(numbers.u)
    square = build.product(build.number(Fraction(point.size, point.a**2)), at(point, row.x.w_power(1), x))
    if len(numbers.basis) <= 2:
        square = _combination(_coordinates(square, numbers.basis), numbers.basis)
    if isinstance(square, Num):
        outside, root = _root(1 / Fraction(square.value))
        constant = over(build.product(build.number(outside), root), build.PI)
    else:
        constant = over(build.ONE, build.product(Call("sqrt", (square,)), build.PI))
    plain, weighted = (at(point, formula, x) for formula in theta_derivatives(row, 2))
    r = _coordinates(over(build.minus(constant, weighted), plain), numbers.basis)
    slope = lcm(*(c.denominator for c in r))
    linear = nonzero_total([build.product(Num(slope), N), _combination([c * slope for c in r], numbers.basis)])
    assert row.term is not None
    term = over(build.product(linear, row.term), build.power(numbers.u, N))
    return Statement((Sum(term, N, build.ZERO, None), build.product(Num(slope), constant)), "eta")


def pi_series(level: int, tau: object) -> PiSeries:
    """The series for 1/π of a level from 1 to 4 at an imaginary quadratic point, proved. Here q = exp(2πiτ).

    >>> print(pi_series(4, "I*sqrt(7)/2"))
    sum((42*n + 5)*binomial(2*n, n)^3/4096^n, n, 0, oo) = 16/pi  # 1.81 digits a term
    """
    if type(level) is not int or level not in levels():
        raise InvalidInputError(f"the level must be 1, 2, 3 or 4, not {level!r}")
    row = levels()[level]
    reciprocal = build.reciprocal(row.x.tree())
    value = singular_value(to_text(reciprocal), tau, nome="eta")
    assert isinstance(value, SingularValue), "x is a modular function"
    with working_precision(_PRECISIONS[0]):
        gain = abs(value.interval) / int(row.scale)
        given = recognised(_ball(read_expression(tau)))
        if not (gain > 1 or str(value.minimal_polynomial) == f"x + {row.scale}"):
            raise InvalidInputError(f"the series of level {level} diverges at this point: |1/x| is at most {row.scale}")
        digits = max(0.0, float(gain.log() / arb(10).log()))
    if given is None:
        raise UnsupportedError("the denominators of the point are too large")
    numbers = _field(value, at(given, reciprocal))
    point = point_for(Occurrence(row.series, over(build.number(row.scale), numbers.u), (build.ONE,)))
    identity = to_text(_identity(row, point, numbers))
    proof = Verdict.of(decide(read_statement(identity)))
    if not proof:
        raise UnsupportedError(f"the series that was found is not proved: {proof.reason}")
    return PiSeries(identity, round(digits, 2), to_text(point.tree()), proof)
