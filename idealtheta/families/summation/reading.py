"""From the tree of a general term to a `Summand`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from typing import Self

from idealtheta.atoms.points import Period, QPower, principal
from idealtheta.bounds import require
from idealtheta.families.elementary import IMAGINARY
from idealtheta.families.eta import eta, euler, require_convergent
from idealtheta.families.polynomials import IndexPolynomial, is_integer_valued
from idealtheta.families.summation.factors import CoefficientFactor, Denominator, QFactorialFactor, over_one_denominator
from idealtheta.families.summation.host import Host
from idealtheta.families.summation.polynomial_reading import PolynomialReader, integer_of, require_small_power
from idealtheta.families.summation.terms import (
    MOST_INDICES,
    NOTHING,
    ONE,
    Factor,
    FactoredTerm,
    PowerFactor,
    Summand,
    UnknownSumError,
    coefficient,
    collected,
    constant,
    multiplied,
)
from idealtheta.families.trees import QUOTIENTS, separated
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import turn_of
from idealtheta.language import build
from idealtheta.language.linear import require_power
from idealtheta.language.tree import Add, Call, Expr, Index, Mul, Num, Pow, Product, Sum, free_indices

_HYPERBOLIC = ("sinh", "cosh")


def alone(factor: Factor) -> Summand:
    """A factor as a summand."""
    return [FactoredTerm(factors=((factor, 1),))]


class SummandReader(PolynomialReader, ABC):
    """Reads general terms. Each index has a polynomial as its value, and each sum takes indices that no other has."""

    def __init__(
        self, host: Host, values: Mapping[Index, IndexPolynomial] = {}, taken: list[int] | None = None
    ) -> None:
        super().__init__(values)
        self.host = host
        self._taken = [] if taken is None else taken
        self._denominators: dict[Expr, Denominator] = {}

    def new_index(self) -> int:
        """One that is not in use."""
        if len(self._taken) == MOST_INDICES:
            raise UnknownSumError
        self._taken.append(len(self._taken))
        return self._taken[-1]

    def within(self, values: Mapping[Index, IndexPolynomial]) -> Self:
        """The reader for the inside of a sum."""
        return type(self)(self.host, {**self._values, **values}, self._taken)

    def summand(self, node: Expr) -> Summand:
        """Any part of a general term."""
        if isinstance(node, Num):
            return [FactoredTerm(weight=constant(node.value))]
        if not free_indices(node):
            return [FactoredTerm(self.host.value(node))]
        if isinstance(node, Index):
            return [FactoredTerm(weight=self._values[node])]
        if isinstance(node, Add):
            return collected(term for part in node.terms for term in self.summand(part))
        if isinstance(node, Mul):
            return self._product(node.factors)
        if isinstance(node, Pow):
            return self._power(node.base, self.polynomial(node.exponent))
        if isinstance(node, Call):
            return self._call(node)
        if isinstance(node, Sum | Product):
            return self.nested(node)
        raise UnknownSumError

    def _product(self, parts: tuple[Expr, ...]) -> Summand:
        result, below = [FactoredTerm()], ONE
        for part in parts:
            divisor = build.denominator(part)
            if self._divisors() and isinstance(divisor.base if isinstance(divisor, Pow) else divisor, Index):
                assert divisor is not None
                below *= self.polynomial(divisor)
            else:
                result = multiplied(result, self.summand(part))
        return result if below == ONE else [t._replace(weight=self._quotient(t.weight, below)) for t in result]

    def monomial(self, node: Expr) -> PowerFactor:
        """A root of unity times powers of q and of the variables."""
        summand = self.summand(node)
        if len(summand) != 1 or summand[0].factors or not summand[0].weight.is_constant():
            raise UnknownSumError
        (term,) = summand
        monomials = self.host.monomials(term.constant * coefficient(term.weight))
        if len(monomials) != 1 or (turn := turn_of(monomials[0][0])) is None:
            raise UnknownSumError
        return term.power.times(PowerFactor.of(monomials[0][1]._replace(turn=principal(turn))))

    def _power(self, base: Expr, exponent: IndexPolynomial) -> Summand:
        if exponent.is_constant() and is_integer_valued(exponent):
            return self._whole_power(base, integer_of(exponent))
        x = self.monomial(base)
        is_positive = not x.turn and not x.waves
        is_number = not free_indices(base) and not x.exponent and not x.waves
        if not (is_positive or is_number or is_integer_valued(exponent)):
            raise UnknownSumError
        return [FactoredTerm(power=x.raised(exponent))]

    def _whole_power(self, base: Expr, e: int) -> Summand:
        require("derivative", abs(e), "a power in a general term")
        factor = self.summand(base) if e >= 0 else self._reciprocal(base)
        if not e:  # the base must have a value all the same
            return [*(term._replace(weight=NOTHING) for term in factor), FactoredTerm()]
        for term in factor:
            require_small_power(term.weight, abs(e))
            require_power(term.height(), e)
        return reduce(multiplied, [factor] * abs(e))

    def _reciprocal(self, node: Expr) -> Summand:
        if node not in self._denominators:
            summand = self.summand(node)
            if len(summand) == 1 and not summand[0].holds(Denominator):
                return [self._inverse(summand[0])]
            numerator, common = over_one_denominator(summand)
            if common:
                result = [FactoredTerm(factors=((Denominator(numerator), 1), *((factor, 0) for factor in common)))]
                for factor, e in common.items():
                    result = reduce(multiplied, [factor.summand] * e, result)
                return result
            self._denominators[node] = Denominator(summand)
        return alone(self._denominators[node])

    def _inverse(self, term: FactoredTerm) -> FactoredTerm:
        """1 over a term whose factors may be divided by. To invert one twice would hide its poles."""
        are_factorials = all(isinstance(factor, QFactorialFactor) and e > 0 for factor, e in term.factors)
        if term.is_zero or not term.weight.is_constant() or not are_factorials:
            raise UnknownSumError
        weight, inverted = ONE / term.weight.leading_coefficient(), tuple((f, -e) for f, e in term.factors)
        return FactoredTerm(self.host.reciprocal(term.constant), weight, term.power.raised(-1), inverted)

    def _wave(self, node: Expr, is_exponent: bool = False) -> PowerFactor:
        """exp(i·node), or exp(node)."""
        result = PowerFactor()
        for varying, tree in separated(node):
            p = self.polynomial(varying)
            z = self.host.exponent(tree) if is_exponent else self.host.point(tree)
            result = result.times(PowerFactor.of(QPower(Fraction(z.tau, 2), Fraction(z.real, 2), z.form), p))
        return result

    def _circular(self, name: str, argument: Expr) -> Summand:
        if name in QUOTIENTS:
            above, below = QUOTIENTS[name]
            return multiplied(self._circular(above, argument), self._reciprocal(Call(below, (argument,))))
        wave, half = self._wave(argument, is_exponent=name in _HYPERBOLIC), ONE / 2
        if name == "sinh":
            return [FactoredTerm(weight=half, power=wave), FactoredTerm(weight=-half, power=wave.raised(-1))]
        if name in ("cos", "cosh"):
            return [FactoredTerm(weight=half, power=wave), FactoredTerm(weight=half, power=wave.raised(-1))]
        return [FactoredTerm(IMAGINARY, -half, wave), FactoredTerm(IMAGINARY, half, wave.raised(-1))]

    def _call(self, node: Call) -> Summand:
        name, (first, *_), last = node.name, node.args, node.args[-1]
        if name == "exp":
            return [FactoredTerm(power=self._wave(first, is_exponent=True))]
        if name in ("sin", "cos", *_HYPERBOLIC, *QUOTIENTS):
            return self._circular(name, first)
        if name == "sqrt":
            return self._power(first, ONE / 2)
        if name == "binomial":
            return [FactoredTerm(weight=self._binomial(node))]
        if name == "qpoch":
            return alone(self._q_factorial(*node.args))
        if name == "coeff" and not free_indices(first):
            return alone(CoefficientFactor(self.polynomial(last), self.host.value(first)))
        if name in ("p", "tau"):
            series = Value(euler(QPower(1))) ** -1 if name == "p" else eta(Period(1)) ** 24
            return alone(CoefficientFactor(self.polynomial(first), series))
        if name in ("kronecker", "divides", "sigma"):
            return alone(self._arithmetical(node))
        raise UnknownSumError

    def _q_factorial(self, start: Expr, base: Expr, length: Expr | None = None) -> Factor:
        if free_indices(base):
            raise UnknownSumError
        step = self.monomial(base).part()
        if step.exponent <= 0 and not step.form:
            raise UnknownSumError
        require_convergent(step)
        return QFactorialFactor(self.monomial(start), step, None if length is None else self.polynomial(length))

    @abstractmethod
    def nested(self, node: Sum | Product) -> Summand:
        """An inner sum or product, which `nesting` reads."""
