"""From a tree of numbers to its exact value.

A modular function or an infinite sum is first made a function of τ, with τ for the i√d in its arguments. The Translator
writes that in the atoms, and those are evaluated at i√d.
"""

from contextlib import suppress
from fractions import Fraction

from idealtheta.atoms.points import HALF
from idealtheta.errors import DivergenceError, UnsupportedError
from idealtheta.families.calls import is_elementary
from idealtheta.families.closed_forms import written_out
from idealtheta.families.notes import Law
from idealtheta.families.sifts import require_whole_powers
from idealtheta.families.translate import Translator
from idealtheta.families.trees import as_whole_power
from idealtheta.language import build
from idealtheta.language.numbers import has_unwritten_tau, is_number
from idealtheta.language.tree import (
    Add,
    Call,
    Expr,
    Mul,
    Nome,
    Num,
    Pow,
    Product,
    Substitution,
    Sum,
    children,
    free_indices,
    kind_of,
)
from idealtheta.values.gammas import gamma
from idealtheta.values.lifts import IMAGINARY, TRIGONOMETRIC, Lift, without_trigonometry
from idealtheta.values.numbers import PI, Exact
from idealtheta.values.points import CMPoint
from idealtheta.values.powers import exponential, power
from idealtheta.values.series import AtPoint, NotModularError


class ExactEvaluator:
    """Gives the exact values of trees of numbers, and notes the `laws` by which it evaluated their sums."""

    def __init__(self, nome: Nome) -> None:
        self._nome = nome
        self._known: dict[int, tuple[Expr, Exact]] = {}
        self.laws: list[Law] = []
        self.functions: dict[int, list[Expr]] = {}
        """For each d, the functions of τ that it took at i√d."""

    def __call__(self, node: Expr) -> Exact:
        """The value of a tree whose finite sums and products are written out."""
        if id(node) not in self._known:
            self._known[id(node)] = node, self._value(node)
        return self._known[id(node)][1]

    def _value(self, node: Expr) -> Exact:
        if isinstance(node, Num):
            return Exact.rational(node.value)
        if node in (build.IMAGINARY, build.PI):
            return IMAGINARY if node == build.IMAGINARY else Exact.of(PI)
        if isinstance(node, Add | Mul):
            return self._combined(node)
        if isinstance(node, Pow):
            return power(self(node.base), self._rational(node.exponent, "an exponent"))
        if isinstance(node, Call):
            return self._call(node)
        if isinstance(node, Sum | Product):
            return self._over_range(node)
        if isinstance(node, Substitution) and node.variable in (build.Q, build.TAU):
            return self._substitution(node)
        raise UnsupportedError(f"no method gives the exact value of {kind_of(node)}")

    def _combined(self, node: Add | Mul) -> Exact:
        """Parts that are not modular, such as (q; q⁵) and (q⁴; q⁵), are taken together."""
        values, others = [], []
        for part in children(node):
            try:
                values.append(self(part))
            except NotModularError:
                others.append(part)
        if len(others) == 1:
            raise NotModularError
        if others:
            lift = Lift(self)
            values.append(self._at_point(lift.term(build.with_children(node, others)), lift.radicand))
        return Exact.sum(values) if isinstance(node, Add) else Exact.product(values)

    def _rational(self, node: Expr, what: str) -> Fraction:
        if (value := self(node).as_rational()) is None:
            raise UnsupportedError(f"{what} is not a rational number")
        return value

    def _call(self, node: Call) -> Exact:
        if node.name == "sqrt":
            return power(self(node.args[0]), HALF)
        if node.name == "exp":
            return exponential(self(node.args[0]))
        if node.name == "gamma":
            return gamma(self._rational(node.args[0], "the argument of gamma"))
        if node.name in TRIGONOMETRIC:
            return self(without_trigonometry(node))
        if is_elementary(node.name) or has_unwritten_tau(node):
            raise UnsupportedError(f"no method gives the exact value of {kind_of(node)}")
        lift = Lift(self)
        return self._at_point(lift.call(node), lift.radicand)

    def _over_range(self, node: Sum | Product) -> Exact:
        if isinstance(node, Sum) and isinstance(node.term, Mul):
            constants = [factor for factor in node.term.factors if not free_indices(factor)]
            if constants:
                rest = build.product(*(factor for factor in node.term.factors if free_indices(factor)))
                return Exact.product(map(self, constants)) * self(Sum(rest, node.index, node.first, node.last))
        lift = Lift(self)
        return self._at_point(lift.term(node), lift.radicand)

    def _substitution(self, node: Substitution) -> Exact:
        """It is taken term by term and factor by factor, so that the body may hold any numbers."""
        body = node.body
        if is_number(body):
            return self(body)
        if isinstance(body, Add | Mul):
            with suppress(NotModularError):
                parts = [self(Substitution(part, node.variable, node.value)) for part in children(body)]
                return Exact.sum(parts) if isinstance(body, Add) else Exact.product(parts)
        if whole_power := as_whole_power(body):
            base, e = whole_power
            inner = self(Substitution(base, node.variable, node.value))
            return power(inner, e) if e >= 0 else AtPoint.reciprocal(inner, -e)
        lift = Lift(self)
        return self._at_point(lift.substitution(node), lift.radicand)

    def _at_point(self, function: Expr, radicand: int | None) -> Exact:
        translator = Translator(self._nome, takes_roots=False)  # a continued root need not be principal at the point
        try:
            value = translator(written_out(function))
        except DivergenceError:
            if radicand is None:
                raise
            raise UnsupportedError("a sum or a product is evaluated only if it converges for all small nomes") from None
        if translator.notes.conditions or translator.notes.indeterminates:
            raise NotModularError
        require_whole_powers(translator.doubtful_sifts)
        at = AtPoint(CMPoint(Fraction(0), Fraction(1, translator.unit), radicand or 1), translator.unit)
        for divisor in translator.divisors:
            at.reciprocal(at.polynomial(divisor))
        self.laws += translator.notes.laws()
        self.functions.setdefault(radicand or 1, []).append(function)
        return at.quotient(value)
