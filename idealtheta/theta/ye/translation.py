"""From an expression to a quotient of polynomials in the indeterminates, with no relation among them applied."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.fields.cyclotomic import Number, rational, root_of_unity, square_root
from idealtheta.language.linear import linear_form, rational_value
from idealtheta.language.tree import Add, Call, Expr, Mul, Nome, Num, Pow, Sym, kind_of
from idealtheta.theta.ye.indeterminates import (
    Argument,
    Exponential,
    Indeterminate,
    YeEisenstein,
    YeEta,
    YeWp,
    combination,
)
from idealtheta.theta.ye.polynomials import YePolynomial
from idealtheta.theta.ye.shifts import shifted_theta
from idealtheta.theta.ye.theta_quotients import half_period_value, wp_numerator
from idealtheta.theta.ye.zeros import vanishes

_NOT_VARIABLES = {"I", "pi", "tau", "q", "theta3"}
_THETAS = {f"theta{j}": j for j in (1, 2, 3, 4)}
_OF_TAU = ("E2", "E4", "E6", "eta", "j", "lambda")


class YeQuotient(NamedTuple):
    """top/bottom, where the bottom is not identically zero."""

    top: YePolynomial
    bottom: YePolynomial

    @staticmethod
    def of(x: YePolynomial | Indeterminate | Number) -> YeQuotient:
        """x/1."""
        return YeQuotient(x if isinstance(x, YePolynomial) else YePolynomial.of(x), YePolynomial.of(1))

    def plus(self, other: YeQuotient) -> YeQuotient:
        """The sum, in lowest terms."""
        mine, others = self.bottom.cancelled(other.bottom)
        return YeQuotient(*(self.top * others + other.top * mine).cancelled(self.bottom * others))

    def times(self, other: YeQuotient) -> YeQuotient:
        """The product, in lowest terms."""
        return YeQuotient(*(self.top * other.top).cancelled(self.bottom * other.bottom))

    def power(self, n: int) -> YeQuotient:
        """A whole power; raises `InvalidInputError` for a negative power of a function that is identically zero."""
        if n >= 0:
            return YeQuotient(self.top**n, self.bottom**n)
        if vanishes(self.top):
            raise InvalidInputError("division by zero: a denominator is identically zero")
        return YeQuotient(self.bottom**-n, self.top**-n)


def _outside(what: str) -> UnsupportedError:
    return UnsupportedError(f"{what} is outside the classes of Ye's algorithms")


def _point(node: Expr) -> tuple[Argument, Fraction, Fraction]:
    """(u, r, s) for u + πr + πτs, where u is a rational combination of free variables."""
    form = dict(linear_form(node))
    r, s = form.pop(("pi",), Fraction(0)), form.pop(("pi", "tau"), Fraction(0))
    if any(len(key) != 1 or key[0] in _NOT_VARIABLES for key in form):
        raise _outside("an argument that is no rational combination of variables, pi and pi*tau")
    return tuple(sorted((key[0], a) for key, a in form.items())), r, s


def _half_period_point(node: Expr) -> tuple[Argument, Fraction, Fraction]:
    argument, r, s = _point(node)
    if max(r.denominator, s.denominator) > 2:
        raise _outside("a shift by less than a half period")
    return argument, r, s


def _require_tau(node: Expr) -> None:
    if linear_form(node) != {("tau",): 1}:
        raise _outside("a function of anything but tau itself")


def _exponential(exponent: Expr) -> YeQuotient:
    argument, r, s = _point(Mul((Num(-1), Sym("I"), exponent)))
    return YeQuotient.of(YePolynomial.of(Exponential(argument, s)) * root_of_unity(r / 2 % 1))


def _of_tau(name: str) -> YeQuotient:
    """Klein's j is 1728·g2³/(g2³ − 27·g3²), and λ is (e3 − e2)/(e1 − e2) in the values of ℘ at the half periods."""
    if name == "j":
        cube, square = YePolynomial.of(YeEisenstein(4)) ** 3, YePolynomial.of(YeEisenstein(6)) ** 2
        return YeQuotient(cube * 1728, cube - square)
    if name == "lambda":
        return YeQuotient(half_period_value(3) - half_period_value(4), half_period_value(2) - half_period_value(4))
    return YeQuotient.of(YeEta() if name == "eta" else YeEisenstein(int(name[1:])))


class Translation:
    """`Translation(nome)(expression)` is the quotient.

    ℘ at a multiple of one variable is an indeterminate of its own, unless `wp_in_thetas` is set. Any other ℘ is
    written in thetas by Ye's Theorem 4.5.
    """

    def __init__(self, nome: Nome, wp_in_thetas: bool = False) -> None:
        self._nome = nome
        self._wp_in_thetas = wp_in_thetas
        self._done: dict[int, tuple[Expr, YeQuotient]] = {}

    def __call__(self, node: Expr) -> YeQuotient:
        if id(node) not in self._done:
            self._done[id(node)] = node, self._translated(node)
        return self._done[id(node)][1]

    def _translated(self, node: Expr) -> YeQuotient:
        if isinstance(node, Num):
            return YeQuotient.of(rational(node.value))
        if isinstance(node, Add):
            return reduce(YeQuotient.plus, [self(term) for term in node.terms])
        if isinstance(node, Mul):
            return reduce(YeQuotient.times, [self(factor) for factor in node.factors])
        if isinstance(node, Pow):
            return self._power(node.base, rational_value(node.exponent))
        if isinstance(node, Call):
            return self._call(node)
        if not isinstance(node, Sym):
            raise _outside(kind_of(node))
        if node.name == "I":
            return YeQuotient.of(root_of_unity(Fraction(1, 4)))
        if node.name == "q":
            return self._power(node, Fraction(1))
        raise _outside(f"{node.name} as a factor")

    def _power(self, base: Expr, exponent: Fraction) -> YeQuotient:
        if base == Sym("q"):
            return YeQuotient.of(Exponential((), exponent if self._nome == "theta" else 2 * exponent))
        if exponent.denominator == 1:
            return self(base).power(int(exponent))
        if exponent.denominator == 2 and set(linear_form(base)) <= {()}:
            return YeQuotient.of(square_root(rational_value(base))).power(exponent.numerator)
        raise _outside("a root")

    def _call(self, call: Call) -> YeQuotient:
        name, args = call.name, call.args
        require("derivative", call.order, "the order of a derivative")
        if name in _THETAS:
            if len(args) == 2:
                _require_tau(args[1])
            return YeQuotient.of(shifted_theta(_THETAS[name], call.order, *_half_period_point(args[0])))
        if name == "jtheta":
            if self._nome != "theta" or linear_form(args[2]) != {("q",): 1}:
                raise _outside("a theta function at another nome")
            return self._call(Call(f"theta{rational_value(args[0])}", args[1:2], call.order))
        if name == "wp":
            return self._wp(call.order, *_half_period_point(args[0]))
        if name in _OF_TAU:
            _require_tau(args[0])
            return _of_tau(name)
        if name == "exp":
            return _exponential(args[0])
        if name == "sqrt":
            return self._power(args[0], Fraction(1, 2))
        raise _outside(f"the function {name}")

    def _wp(self, k: int, argument: Argument, r: Fraction, s: Fraction) -> YeQuotient:
        if len(argument) == 1 and r.denominator == s.denominator == 1 and not self._wp_in_thetas:
            sign = 1 if argument[0][1] > 0 else -1
            return YeQuotient.of(YePolynomial.of(YeWp(k, combination((sign, argument)))) * sign**k)
        thetas = {j: shifted_theta(j, 0, argument, r, s) for j in (1, 2, 3, 4)}
        if not thetas[1]:
            raise InvalidInputError("division by zero: wp is taken at a pole")
        return YeQuotient.of(wp_numerator(k, thetas)).times(YeQuotient.of(thetas[1]).power(-k - 2))
