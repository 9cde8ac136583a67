"""From the tree of an exponent, a bound or an argument to a polynomial in the indices."""

from __future__ import annotations

from collections.abc import Mapping

from flint import fmpq

from idealtheta.atoms.combination import flint_product, require_product
from idealtheta.bounds import require
from idealtheta.families.polynomials import IndexPolynomial, variables_of
from idealtheta.families.summation import factors
from idealtheta.families.summation.factors import DivisorSum, Periodic
from idealtheta.families.summation.terms import (
    INDICES,
    NOTHING,
    ONE,
    Factor,
    FactoredTerm,
    UnknownSumError,
    coefficient,
    constant,
)
from idealtheta.language import build
from idealtheta.language.linear import rational_value
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Add, Call, Expr, Index, Mul, Pow, free_indices

PAIR = Index(" pair")
"""Within a divisor sum, the product of its two indices."""


def integer_of(p: IndexPolynomial) -> int:
    """A polynomial that must be an integer."""
    if not p.is_constant() or (value := coefficient(p)) % 1:
        raise UnknownSumError
    return int(value)


def require_small_power(p: IndexPolynomial, e: int) -> None:
    """Refuse a power whose degree or size is too large."""
    require("derivative", e * int(p.total_degree()), "the degree of a polynomial in a general term")
    require_product((p, e))


class PolynomialReader:
    """Reads trees in which each index has a polynomial as its value."""

    def __init__(self, values: Mapping[Index, IndexPolynomial]) -> None:
        self._values = values

    def polynomial(self, node: Expr) -> IndexPolynomial:
        """An exponent, a bound or an argument."""
        if isinstance(node, Index):
            return self._values[node]
        if not free_indices(node):
            value = rational_value(node)
            require("level", max(abs(value.numerator), value.denominator), "a number in an exponent or a bound")
            return constant(value)
        if isinstance(node, Add):
            return sum(map(self.polynomial, node.terms), NOTHING)
        if isinstance(node, Mul):
            above, below = ONE, ONE
            for factor in node.factors:
                if (divisor := build.denominator(factor)) is None:
                    above = flint_product((above, 1), (self.polynomial(factor), 1))
                else:
                    below *= self.polynomial(divisor)
            return self._quotient(above, below)
        if isinstance(node, Pow) and (e := integer_of(self.polynomial(node.exponent))) > 0:
            base = self.polynomial(node.base)
            require_small_power(base, e)
            return base**e
        if is_call(node, "divides", "kronecker"):  # as in an integer part
            periodic = self._arithmetical(node)
            assert isinstance(periodic, Periodic)
            return periodic.as_number()
        raise UnknownSumError

    def _quotient(self, above: IndexPolynomial, below: IndexPolynomial) -> IndexPolynomial:
        """Only the indices of a divisor sum, which are positive, may be divided by."""
        if not below or len(below) > 1 or not variables_of(below) <= self._divisors():
            raise UnknownSumError
        quotient, remainder = divmod(above, below)
        if remainder:
            raise UnknownSumError
        return quotient

    def _divisors(self) -> frozenset[int]:
        return variables_of(self._values.get(PAIR, NOTHING))

    def _binomial(self, node: Call) -> IndexPolynomial:
        top, k = self.polynomial(node.args[0]), integer_of(self.polynomial(node.args[-1]))
        if k < 0:
            raise UnknownSumError
        require_small_power(top, k)
        result = ONE
        for j in range(k):
            result = result * (top - j) * fmpq(1, j + 1)
        return result

    def _arithmetical(self, node: Call) -> Factor:
        """Kronecker's symbol, `divides` or a divisor sum."""
        name, first, second = node.name, self.polynomial(node.args[0]), self.polynomial(node.args[-1])
        if name == "kronecker" and not first.is_constant():
            return factors.symbol_under(first, integer_of(second))
        k = integer_of(first)
        if name == "kronecker":
            return factors.symbol_over(k, second)
        if name == "divides" and k:
            return factors.divisible(abs(k), second)
        if name == "divides" or k < 0:
            raise UnknownSumError
        require("derivative", k, "the power in a divisor sum")
        return DivisorSum(second, [FactoredTerm(weight=INDICES[0] ** k)], (0, 1))
