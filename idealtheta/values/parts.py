"""The value of any function at a point, as a sum of algebraic numbers times monomials in π, Γ and exponentials."""

from idealtheta.errors import UnsupportedError
from idealtheta.language import build
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Add, Call, Expr, Mul, Nome, Pow, Substitution, children, walk
from idealtheta.values.forms import FieldPeriod
from idealtheta.values.gammas import Gamma, period_in_gammas
from idealtheta.values.numbers import MINUS_ONE, PI, Base, BasePowers, Exact, Integer
from idealtheta.values.powers import ExpOfMonomial, is_zero, substituted
from idealtheta.values.separation import graded
from idealtheta.values.zero import exact_value


def _at_point(function: Expr, point: Expr) -> Expr:
    """A root becomes the principal root of a value, unless it is one of q or of an exponential."""
    is_arithmetic = isinstance(function, Add | Mul | Pow) or is_call(function, "sqrt")
    if is_arithmetic and any(isinstance(node, Call) and node.name not in ("exp", "sqrt") for node in walk(function)):
        if isinstance(function, Pow):
            return Pow(_at_point(function.base, point), function.exponent)
        return build.with_children(function, [_at_point(part, point) for part in children(function)])
    return Substitution(function, build.TAU, point)


def _base_tree(base: Base) -> Expr:
    if base == PI:
        return build.PI
    if isinstance(base, Integer):
        return build.number(base.n)
    if isinstance(base, Gamma):
        return Call("gamma", (build.number(base.x),))
    raise UnsupportedError(
        "the value is no sum of algebraic numbers times powers of pi, exponentials and values of gamma"
    )


def _monomial_tree(monomial: BasePowers) -> Expr:
    factors: list[Expr] = []
    for base, e in sorted(monomial, key=lambda pair: (getattr(pair[0], "x", 1), pair[0].sort_key)):
        if isinstance(base, ExpOfMonomial):
            (exponent,) = base.exponent.terms
            if MINUS_ONE in dict(exponent):
                raise UnsupportedError("the value holds the exponential of a number that is not real")
            factors.append(Call("exp", (build.product(build.number(e), _monomial_tree(exponent)),)))
        elif 2 * e == 1:
            factors.append(Call("sqrt", (_base_tree(base),)))
        else:
            factors.append(build.power(_base_tree(base), build.number(e)))
    return build.product(*factors)


def parts_at(function: Expr, point: Expr, nome: Nome) -> list[tuple[Exact, Expr]]:
    """The terms of the value that are other than zero: each an algebraic number and a positive factor."""
    number, _ = exact_value(_at_point(function, point), nome)
    parts = graded(substituted(number, lambda base: period_in_gammas(base) if isinstance(base, FieldPeriod) else None))
    return [(part, _monomial_tree(grade)) for grade, part in parts.items() if not is_zero(part)]
