"""The nodes that act on whole expressions: sums, products, derivatives and substitutions. The Translator hands them here."""

from __future__ import annotations

from fractions import Fraction

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import Period, Point, QPower
from idealtheta.bounds import allowance
from idealtheta.errors import UnsupportedError
from idealtheta.families import derivatives
from idealtheta.families.argument_trees import ArgumentTranslator
from idealtheta.families.elementary import IMAGINARY, PI, Wave, as_factor, q_power, symbol
from idealtheta.families.notes import NodeValue, Notes
from idealtheta.families.summation.geometric import in_lower_terms
from idealtheta.families.summation.host import Host, SumWork
from idealtheta.families.theta_series import Theta
from idealtheta.families.value import Value
from idealtheta.language import build
from idealtheta.language.nodes import calls_of, is_call
from idealtheta.language.tree import Add, Expr, Mul, Num, Product, Substitution, Sum, Sym


def over_range(translator: ArgumentTranslator, node: Sum | Product) -> Quotient:
    """An infinite sum or product of a known kind; raises `UnsupportedError` for any other."""
    from idealtheta.families.summation.products import product_value
    from idealtheta.families.summation.sums import sum_value

    work = SumWork(Host(translator))
    with allowance("the work for a sum or a product"):
        value = sum_value(work, node) if isinstance(node, Sum) else product_value(work, node)
    result = in_lower_terms(translator.taken(value))
    translator.notes.include(Notes({node: NodeValue(result, tuple(work.laws))}, work.conditions))
    return result


def _theta3(translator: ArgumentTranslator) -> Value:
    return Value(Combination.of(Theta.of(scale=translator.unit)))


def _in_variable(translator: ArgumentTranslator, value: Quotient, name: str) -> Value:
    """The derivative in a variable, which the atoms may hold as exp(ix) or as θ₃²·u."""
    inside, outside = Value(derivatives.in_exponential(value, name)), Value(derivatives.in_factor(value, name))
    role = translator.variables.role(name)
    for coordinate, meaning in translator.variables.coordinates.items():
        inside += Value(derivatives.in_exponential(value, coordinate)) * Value(derivatives.in_factor(meaning, name))
    if role == "multiplicative":
        return outside + inside / (IMAGINARY * Value(Combination.of(Wave.of(name=name))))
    return (inside + outside) / (_theta3(translator) ** 2 if role == "rescaled" else 1)


def _in_q(translator: ArgumentTranslator, value: Quotient) -> Value:
    """q·d/dq. Where the atoms hold z for θ₃²·z, it is θ₃²·z that stays fixed."""
    result = Value(derivatives.in_q(value, translator.unit, translator.variables.squares))
    for coordinate, meaning in translator.variables.coordinates.items():
        slope = Value(derivatives.in_q(meaning, translator.unit))
        result += Value(derivatives.in_exponential(value, coordinate)) * slope
    for name in translator.variables.with_role("rescaled"):
        slope = Value(derivatives.in_q((_theta3(translator) ** 2).quotient))
        result -= slope * symbol(name) * _in_variable(translator, value, name)
    return result


def _of_value(translator: ArgumentTranslator, value: Quotient, variable: Sym | None) -> Value:
    if variable is None:
        return _in_q(translator, value) / translator.unit
    if variable == build.TAU:
        return _in_q(translator, value) * (2 * IMAGINARY * PI / translator.unit)
    if variable == build.Q:
        return _in_q(translator, value) * q_power(QPower(-1))
    return _in_variable(translator, value, variable.name)


def _of_tree(translator: ArgumentTranslator, body: Expr, variable: Sym | None) -> Value:
    """Logarithms, which have no value in the atoms, may stand as terms with rational coefficients."""
    if is_call(body, "log"):
        argument = translator.value(body.args[0])
        return _of_value(translator, argument, variable) * Value(translator.value(build.reciprocal(body.args[0])))
    if any(calls_of({"log"}, body)):
        if isinstance(body, Add):
            return Value.sum([_of_tree(translator, term, variable) for term in body.terms])
        if isinstance(body, Mul) and len(body.factors) == 2 and isinstance(body.factors[0], Num):
            return _of_tree(translator, body.factors[1], variable) * body.factors[0].value
    return _of_value(translator, translator.value(body), variable)


def derivative(translator: ArgumentTranslator, node: Expr, body: Expr, variable: Sym | None) -> Quotient:
    """The derivative of the body in τ, q or a free variable; for None, that in 2πiτ."""
    result = translator.taken(_of_tree(translator, body, variable))
    law = derivatives.IN_TAU if variable in (None, build.Q, build.TAU) else derivatives.IN_A_VARIABLE
    translator.notes.steps[node] = NodeValue(result, (law,))
    return result


def substitution(translator: ArgumentTranslator, node: Substitution) -> Quotient:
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
            in_atoms = Period(Fraction(tau.scale, translator.unit), Fraction(tau.shift, translator.unit))
            value = substitutions.at_period(body, in_atoms, Value(translator.value(node.value)))
    else:
        point, as_symbol = _point_for(translator, role, node.value)
        _carry_conditions(translator, inner.notes.conditions, name, point)
        value = substitutions.at_point(body, name, point, as_symbol)
    translator.variables.include(inner.variables, besides=name)
    translator.notes.indeterminates += inner.notes.indeterminates
    translator.adopt(inner)
    result = translator.taken(value)
    translator.notes.steps[node] = NodeValue(result, tuple(inner.notes.laws()))
    return result


def _point_for(translator: ArgumentTranslator, role: str, value: Expr) -> tuple[Point, Value]:
    """What a variable with this role becomes inside the atoms, and as a bare factor."""
    if role == "factor":
        return Point(), Value(translator.value(value))
    if role == "multiplicative":
        x = translator.arguments.q_power(translator.value(value))
        return x.angle(), q_power(x)
    point = translator.amplitude(value, "sn") if role == "rescaled" else translator.point(value)
    return point, as_factor(point)


def _carry_conditions(translator: ArgumentTranslator, conditions: set[QPower], name: str, point: Point) -> None:
    from idealtheta.families.substitutions import monomial_at

    for condition in conditions:
        x = monomial_at(condition, name, point)._replace(turn=0)
        if x.form:
            translator.notes.conditions.add(x)
        elif x.exponent <= 0:
            raise UnsupportedError(f"a sum is not shown to converge at the value that {name} is given")
