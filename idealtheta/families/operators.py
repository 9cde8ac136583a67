"""The nodes that act on whole expressions: sums, products, derivatives and substitutions. The Translator hands them here."""

from __future__ import annotations

from fractions import Fraction
from typing import Protocol, Self

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import Period, Point, QPower
from idealtheta.bounds import allowance
from idealtheta.errors import UnsupportedError
from idealtheta.families import derivatives
from idealtheta.families.arguments import Arguments
from idealtheta.families.elementary import IMAGINARY, PI, Wave, as_factor, q_power, symbol
from idealtheta.families.notes import Law, Notes, Step
from idealtheta.families.summation.geometric import in_lower_terms
from idealtheta.families.summation.laws import Work
from idealtheta.families.summation.terms import UnknownSumError
from idealtheta.families.theta_series import Theta
from idealtheta.families.value import Value
from idealtheta.families.variables import Variables
from idealtheta.fields.cyclotomic import Number
from idealtheta.language import build
from idealtheta.language.tree import Add, Call, Expr, Mul, Num, Product, Substitution, Sum, Sym, walk


class Translating(Protocol):
    """What this module needs of the Translator."""

    unit: int
    transforms: bool
    variables: Variables
    arguments: Arguments
    notes: Notes
    divisors: list[Combination]
    doubtful_sifts: list[Quotient]

    def __call__(self, node: Expr) -> Quotient:
        """A whole expression."""

    def value(self, node: Expr) -> Quotient:
        """A part of one."""

    def taken(self, value: Value) -> Quotient:
        """Note what a value takes for granted."""

    def point(self, node: Expr) -> Point:
        """A linear form."""

    def exponent(self, node: Expr) -> Point:
        """The argument of exp, divided by i."""

    def period(self, node: Expr) -> Period:
        """A point of the upper half plane."""

    def amplitude(self, node: Expr, name: str) -> Point:
        """The argument of sn, divided by θ₃²."""

    def fresh(self) -> Self:
        """A translator for the same nome that has seen nothing."""


class _Host:
    """The translator, as `summation` asks for it."""

    def __init__(self, translator: Translating) -> None:
        self._translator = translator
        self.point, self.exponent = translator.point, translator.exponent

    def value(self, node: Expr) -> Value:
        return Value(self._translator.value(node))

    def reciprocal(self, value: Value) -> Value:
        if not self.settled(value).quotient.numerator:
            raise UnknownSumError
        return Value(self._translator.taken(value**-1))

    def monomials(self, value: Value) -> list[tuple[Number, QPower]]:
        if value.quotient.factors:
            raise UnknownSumError
        terms = value.quotient.numerator.terms.items()
        return [(c, self._translator.arguments.q_power(Quotient(Combination({m: 1})))) for m, c in terms]

    def settled(self, value: Value) -> Value:
        return Value(value.quotient.substituted(self._translator.variables.as_exponential))


def over_range(translator: Translating, node: Sum | Product) -> Quotient:
    """An infinite sum or product of a known kind; raises `UnsupportedError` for any other."""
    from idealtheta.families.summation.products import product_value
    from idealtheta.families.summation.sums import sum_value

    work = Work(_Host(translator))
    with allowance("the work for a sum or a product"):
        value = sum_value(work, node) if isinstance(node, Sum) else product_value(work, node)
    result = in_lower_terms(translator.taken(value))
    translator.notes.include(Notes({node: Step(result, tuple(work.laws))}, work.conditions))
    return result


def _theta3(translator: Translating) -> Value:
    return Value(Combination.of(Theta.of(scale=translator.unit)))


def _in_variable(translator: Translating, value: Quotient, name: str) -> Value:
    """The derivative in a variable, which the atoms may hold as exp(ix) or as θ₃²·u."""
    inside, outside = Value(derivatives.in_exponential(value, name)), Value(derivatives.in_factor(value, name))
    role = translator.variables.role(name)
    for coordinate, meaning in translator.variables.coordinates.items():
        inside += Value(derivatives.in_exponential(value, coordinate)) * Value(derivatives.in_factor(meaning, name))
    if role == "multiplicative":
        return outside + inside / (IMAGINARY * Value(Combination.of(Wave.of(name=name))))
    return (inside + outside) / (_theta3(translator) ** 2 if role == "rescaled" else 1)


def _in_q(translator: Translating, value: Quotient) -> Value:
    """q·d/dq. Where the atoms hold z for θ₃²·z, it is θ₃²·z that stays fixed."""
    result = Value(derivatives.in_q(value, translator.unit, translator.variables.squares))
    for coordinate, meaning in translator.variables.coordinates.items():
        result += Value(derivatives.in_exponential(value, coordinate)) * Value(
            derivatives.in_q(meaning, translator.unit)
        )
    for name in translator.variables.with_role("rescaled"):
        slope = Value(derivatives.in_q((_theta3(translator) ** 2).quotient))
        result -= slope * symbol(name) * _in_variable(translator, value, name)
    return result


def _of_value(translator: Translating, value: Quotient, variable: Sym | None) -> Value:
    if variable is None:
        return _in_q(translator, value) / translator.unit
    if variable == build.TAU:
        return _in_q(translator, value) * (2 * IMAGINARY * PI / translator.unit)
    if variable == build.Q:
        return _in_q(translator, value) * q_power(QPower(-1))
    return _in_variable(translator, value, variable.name)


def _is_logarithm(node: Expr) -> bool:
    return isinstance(node, Call) and node.name == "log"


def _of_tree(translator: Translating, body: Expr, variable: Sym | None) -> Value:
    """Logarithms, which have no value in the atoms, may stand as terms with rational coefficients."""
    if isinstance(body, Call) and _is_logarithm(body):
        argument = translator.value(body.args[0])
        return _of_value(translator, argument, variable) * Value(translator.value(build.reciprocal(body.args[0])))
    if any(map(_is_logarithm, walk(body))):
        if isinstance(body, Add):
            return Value.sum([_of_tree(translator, term, variable) for term in body.terms])
        if isinstance(body, Mul) and len(body.factors) == 2 and isinstance(body.factors[0], Num):
            return _of_tree(translator, body.factors[1], variable) * body.factors[0].value
    return _of_value(translator, translator.value(body), variable)


def derivative(translator: Translating, node: Expr, body: Expr, variable: Sym | None) -> Quotient:
    """The derivative of the body in τ, q or a free variable; for None, that in 2πiτ."""
    result = translator.taken(_of_tree(translator, body, variable))
    law: Law = derivatives.IN_TAU if variable in (None, build.Q, build.TAU) else derivatives.IN_A_VARIABLE
    translator.notes.steps[node] = Step(result, (law,))
    return result


def substitution(translator: Translating, node: Substitution) -> Quotient:
    """A body, translated apart, at another value of τ, of q or of one of its variables."""
    from idealtheta.families import substitutions

    inner, name, arguments = translator.fresh(), node.variable.name, translator.arguments
    body = inner(node.body)
    role = inner.variables.role(name)
    if inner.variables.coordinates or inner.variables.squares:
        raise UnsupportedError(f"{name} is not replaced beside a root of tau, or an argument that is not linear")
    if node.variable in (build.Q, build.TAU):
        if inner.variables.with_role("rescaled") or inner.notes.conditions:
            raise UnsupportedError(f"{name} is not replaced under sn, cn or dn, nor under a sum in a free variable")
        if node.variable == build.Q:
            value = substitutions.at_power_of_q(body, arguments.q_power(translator.value(node.value)))
        else:
            tau = translator.period(node.value)
            in_atoms = tau._replace(
                scale=Fraction(tau.scale, translator.unit), shift=Fraction(tau.shift, translator.unit)
            )
            value = substitutions.at_period(body, in_atoms, Value(translator.value(node.value)))
    else:
        point, as_symbol = _point_for(translator, role, node.value)
        _carry_conditions(translator, inner.notes.conditions, name, point)
        value = substitutions.at_point(body, name, point, as_symbol)
    translator.variables.include(inner.variables, besides=name)
    translator.notes.indeterminates += inner.notes.indeterminates
    translator.divisors += inner.divisors
    translator.doubtful_sifts += inner.doubtful_sifts
    result = translator.taken(value)
    translator.notes.steps[node] = Step(result, tuple(inner.notes.laws()))
    return result


def _point_for(translator: Translating, role: str, value: Expr) -> tuple[Point, Value]:
    """What a variable with this role becomes inside the atoms, and as a bare factor."""
    if role == "factor":
        return Point(), Value(translator.value(value))
    if role == "multiplicative":
        x = translator.arguments.q_power(translator.value(value))
        return Point(x.form, 2 * x.exponent, 2 * x.turn), q_power(x)
    point = translator.amplitude(value, "sn") if role == "rescaled" else translator.point(value)
    return point, as_factor(point)


def _carry_conditions(translator: Translating, conditions: set[QPower], name: str, point: Point) -> None:
    from idealtheta.families.substitutions import monomial_at

    for condition in conditions:
        x = monomial_at(condition, name, point)._replace(turn=0)
        if x.form:
            translator.notes.conditions.add(x)
        elif x.exponent <= 0:
            raise UnsupportedError(f"a sum is not shown to converge at the value that {name} is given")
