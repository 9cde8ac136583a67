"""A tree in the integers n and k, as a sum of sequences times scalars."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from math import prod
from typing import NamedTuple

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.translate import known_value
from idealtheta.fields.cyclotomic import Cyclotomic, fraction
from idealtheta.fields.integers import kronecker
from idealtheta.language import build, to_text
from idealtheta.language.binding import substituted
from idealtheta.language.linear import require_power
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import (
    Add,
    Call,
    Expr,
    Index,
    Mul,
    Nome,
    Num,
    Pow,
    Product,
    Sum,
    children,
    free_indices,
    kind_of,
    walk,
)
from idealtheta.sequences.relations import PLACE, Progression, SequenceTerm, collected, is_divisor_sum
from idealtheta.sequences.scalars import ONE, K, N, Scalar, ScalarShape

_SEQUENCES = ("coeff", "p", "tau", "sigma")
_OF_INTEGERS = (*_SEQUENCES, "kronecker", "divides", "binomial", "factorial")


class Linear(NamedTuple):
    """Σ terms + rest."""

    terms: tuple[SequenceTerm, ...] = ()
    rest: Scalar = Scalar()

    @staticmethod
    def sum(summands: Iterable[Linear]) -> Linear:
        """The sum."""
        parts = list(summands)
        rest = Scalar.collect(term for part in parts for term in part.rest.terms)
        return Linear(collected(term for part in parts for term in part.terms), rest)

    def scaled(self, scalar: Scalar) -> Linear:
        """Its multiple."""
        return Linear(collected(term._replace(factor=term.factor * scalar) for term in self.terms), self.rest * scalar)

    def times(self, other: Linear) -> Linear:
        """The product, which must stay linear."""
        if self.terms and other.terms:
            raise UnsupportedError("the statement multiplies two sequences, and the methods take linear relations only")
        return other.scaled(self.rest) if other.terms else self.scaled(other.rest)


def has_sequence(*roots: Expr) -> bool:
    """Whether some trees hold a sequence or a divisor sum."""
    return any(is_call(node, *_SEQUENCES, "divides") for node in walk(*roots))


def number_of(node: Expr, nome: Nome) -> Fraction:
    """The value of a tree without free indices, which must be rational."""
    if isinstance(node, Num):
        return Fraction(node.value)
    known = known_value(node, nome)
    number = known.quotient.as_number()
    if number is None or known.divisors or known.doubtful_sifts or isinstance(number, Cyclotomic):
        raise UnsupportedError(f"{to_text(node)} stands beside a sequence, and is not shown to be a rational number")
    return fraction(number)


def _is_arithmetical(node: Expr) -> bool:
    """Whether a tree is a number for each value of its indices. Above all, it may hold q only under `coeff`."""
    if is_call(node, "coeff"):
        return _is_arithmetical(node.args[1])
    if isinstance(node, Call):
        return node.name in _OF_INTEGERS and all(map(_is_arithmetical, node.args))
    return isinstance(node, Num | Index | Add | Mul | Pow | Sum) and all(map(_is_arithmetical, children(node)))


def _rational_power(base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator > 1:
        raise UnsupportedError(f"an exponent beside a sequence takes the value {exponent}, which is no integer")
    require_power(base.numerator.bit_length() + base.denominator.bit_length(), int(exponent))
    return base ** int(exponent)


def _exponential(base: Fraction, exponent: Scalar) -> Scalar:
    """base^exponent, where the exponent is a multiple of k plus a function of n; only ±1 may be raised to the latter."""
    slope = exponent.coefficient(ScalarShape(k_degree=1))
    rest = exponent + K * -slope
    if base == 0 or rest.has_k or (rest.has_n and abs(base) != 1):
        raise UnsupportedError("an exponent must be linear in k, and only the exponent of -1 may hold n")
    growth = Scalar.of(1, ScalarShape(_rational_power(base, slope)))
    if rest.has_n:
        return growth * rest.through(lambda e: int(base) ** (e % 2), 2)
    return growth * _rational_power(base, rest(0))


def _reciprocal(scalar: Scalar) -> Scalar:
    if not scalar:
        raise InvalidInputError("division by zero")
    (shape, table), *others = scalar.terms
    if others or shape.k_degree or shape.n_degree or not all(table):
        raise UnsupportedError("the statement divides by a function of n or k; multiply both sides by it")
    return Scalar(((ScalarShape(1 / shape.base), tuple(1 / value for value in table)),))


def _symbol(top: Scalar, bottom: Scalar) -> Scalar:
    """Kronecker's symbol, where one of its arguments is a fixed integer and it is periodic in the other."""
    if (m := _fixed_integer(bottom)) is not None and m > 0:
        return top.through(lambda a: kronecker(a, m), m if m % 2 else 4 * m)
    if a := _fixed_integer(top):
        is_odd = bottom.through(lambda x: x % 2, 2) == ONE
        if a % 4 != 3 or is_odd:
            return bottom.through(lambda x: kronecker(a, x), 4 * abs(a))
    raise UnsupportedError("a Kronecker symbol is not periodic in n")


def _fixed_integer(scalar: Scalar) -> int | None:
    return None if scalar.has_n or scalar.has_k or scalar.denominator > 1 else int(scalar(0))


def progression_of(index: Scalar) -> Progression:
    """An index as ratioᵏ·(slope·n + start) + centre, with a whole positive ratio and a slope that is not negative."""
    ratio = max((shape.base for shape, _ in index.terms), default=Fraction(1))
    growing, linear = ScalarShape(ratio), ScalarShape(ratio, n_degree=1)
    is_covered = all(shape in (ScalarShape(), growing, linear) for shape, _ in index.terms) and index.period == 1
    if not is_covered or ratio < 1 or ratio.denominator > 1 or index.coefficient(linear) < 0:
        raise UnsupportedError("an index is not of the form a*n + b or M^k*(a*n + b) + c, with a >= 0")
    centre = index.coefficient(ScalarShape()) if ratio > 1 else Fraction(0)
    return Progression(index.coefficient(linear), index.coefficient(growing), int(ratio), centre)


class RelationReader:
    """Reads the trees of one statement. `n` and `k` are its letters in those two roles, if it has them."""

    def __init__(self, n: Index | None, k: Index | None, nome: Nome) -> None:
        self._n, self._k, self._nome = n, k, nome

    def __call__(self, node: Expr) -> Linear:
        if not free_indices(node):
            return Linear(rest=Scalar.of(number_of(node, self._nome)))
        if isinstance(node, Add):
            return Linear.sum(map(self, node.terms))
        if isinstance(node, Mul):
            return reduce(Linear.times, map(self, node.factors))
        if is_call(node, *_SEQUENCES) and not free_indices(build.total(node.args[:-1])):
            sequence = Call(node.name, (*node.args[:-1], PLACE))
            return Linear((SequenceTerm(ONE, sequence, progression_of(self.scalar(node.args[-1]))),))
        if isinstance(node, Sum):
            return self._sum(node)
        return Linear(rest=self._function(node))

    def scalar(self, node: Expr) -> Scalar:
        """A tree that holds no sequence."""
        linear = self(node)
        if linear.terms:
            raise UnsupportedError("the statement is not linear in its sequences")
        return linear.rest

    def _function(self, node: Expr) -> Scalar:
        if node in (self._n, self._k):
            return N if node == self._n else K
        if isinstance(node, Pow):
            return self._power(self.scalar(node.base), self.scalar(node.exponent))
        if is_call(node, "kronecker"):
            return _symbol(*map(self.scalar, node.args))
        if is_call(node, "divides") and (d := _fixed_integer(self.scalar(node.args[0]))):
            return self.scalar(node.args[1]).through(lambda x: int(x % d == 0), abs(d))
        raise UnsupportedError(f"no method takes {kind_of(node)} at this place in a statement about coefficients")

    def _power(self, base: Scalar, exponent: Scalar) -> Scalar:
        if not (base.has_n or base.has_k):
            return _exponential(base(0), exponent)
        if (e := _fixed_integer(exponent)) is None:
            raise UnsupportedError("a power has n or k in its base, and its exponent is no fixed integer")
        require("derivative", abs(e), "the exponent of a factor beside a sequence")
        require("exponent", abs(e) * base.height * 3 // 10, "the number of digits of an integer")
        return prod([base if e >= 0 else _reciprocal(base)] * abs(e), start=ONE)

    def _sum(self, node: Sum) -> Linear:
        """A sum of fixed length is written out. Any other is a sequence of its own, at the index where it ends."""
        if node.first is None or node.last is None or free_indices(node.first):
            raise UnsupportedError("a sum beside a sequence must start at a fixed integer, and end")
        if not free_indices(node.last):
            first, last = (number_of(end, self._nome) for end in (node.first, node.last))
            if first.denominator > 1 or last.denominator > 1:
                raise UnsupportedError("a sum does not run between integers")
            require("nesting", int(last - first) // 10, "the length of a sum of sequences, in tens,")
            values = range(int(first), int(last) + 1)
            return Linear.sum(self(substituted(node.term, {node.index: Num(j)})) for j in values)
        index = progression_of(self.scalar(node.last))
        if free_indices(node.last) & {part.index for part in walk(node) if isinstance(part, Sum | Product)}:
            raise UnsupportedError("one letter is both the index of a sum and a part of its end")
        term = build.rewrite(node.term, lambda part: PLACE if part == node.last else part)
        if self._n and index.ratio == 1 and index.slope:
            n = build.product(build.number(1 / index.slope), build.minus(PLACE, build.number(index.start)))
            term = substituted(term, {self._n: n})
        if not _is_arithmetical(term):
            raise UnsupportedError("a sum that ends at n has terms that are no plain numbers")
        sequence = Sum(term, node.index, node.first, PLACE)
        is_whole = index.slope.denominator == index(0).denominator == index(0, 1).denominator == 1
        if free_indices(sequence) != {PLACE} or not (is_whole or is_divisor_sum(sequence)):
            raise UnsupportedError("a sum is not shown to be one sequence, at the index where it ends")
        return Linear((SequenceTerm(ONE, sequence, index),))
