"""Statements whose products and theta series have a base in free variables, as f(a, b) has the base ab.

Solving base = q for one of the variables is a change of coordinates, which keeps a statement true or false. So is
t = −iτ, for a base exp(−πt) or exp(−π/t).
"""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from idealtheta.atoms.points import QPower
from idealtheta.errors import IdealThetaError
from idealtheta.families.eta import FreeBaseError
from idealtheta.families.translate import Translator
from idealtheta.families.variables import Variables
from idealtheta.language import build
from idealtheta.language.binding import can_be_written_in, substituted
from idealtheta.language.shapes import FIXED, depends_on_tau
from idealtheta.language.tree import Derivative, Expr, Statement, Substitution, Sym, symbols, walk
from idealtheta.series.qseries import common_step


class NewBase(NamedTuple):
    """With `value` for the `variable`, the `base` becomes q. Without a base, the variable has a positive real part."""

    variable: Sym
    value: Expr
    base: QPower | None = None


def _free_base(statement: Statement) -> tuple[QPower, Variables] | None:
    """The first base that holds a variable. The translation finds it, also in a general term."""
    translator = Translator(statement.nome)
    for side in statement.sides:
        try:
            translator(side)
        except FreeBaseError as error:
            return error.base, translator.variables
        except IdealThetaError:
            return None
    return None


def _on_the_axis(base: QPower, variables: Variables) -> NewBase | None:
    """For a base exp(−c·π^j·t^k) with k = ±1, the multiple of −iτ for t that leaves π in it once."""
    (name, _), *others = base.form
    if others or base.exponent or not (meaning := variables.coordinates.get(name)) or meaning.factors:
        return None
    ((monomial, c),) = meaning.numerator.terms.items()
    exponents = {a.name: e for a, e in monomial}
    power_of_pi = exponents.pop("pi", 0)
    if c == 1 or len(exponents) != 1:
        return None
    ((letter, k),) = exponents.items()
    if letter in ("", "tau") or abs(k) != 1:
        return None
    scale = [build.power(build.PI, build.number(k * (1 - power_of_pi)))] if power_of_pi != 1 else []
    return NewBase(Sym(letter), build.product(build.MINUS_ONE, build.IMAGINARY, *scale, build.TAU))


def new_base(statement: Statement) -> NewBase | None:
    """The change of coordinates that a statement needs, if there is one."""
    sides = statement.sides
    if depends_on_tau(*sides, besides=build.Q) or symbols(*sides) <= FIXED:
        return None
    if any(isinstance(node, Derivative | Substitution) for node in walk(*sides)):
        return None
    if (found := _free_base(statement)) is None:
        return None
    base, variables = found
    if {variables.role(name) for name, _ in base.form} != {"multiplicative"}:
        return None if "q" in symbols(*sides) else _on_the_axis(base, variables)
    exponents = {**dict(base.form), "q": Fraction(base.exponent)}
    size = common_step(*exponents.values())
    whole = {name: int(e / size) for name, e in exponents.items() if e}
    candidates = ["q"] if "q" in symbols(*sides) else sorted(whole, reverse=True)
    if (name := next((name for name in candidates if abs(whole.get(name, 0)) == 1), None)) is None:
        return None
    sign = whole.pop(name)
    others = (build.power(Sym(other), build.number(-sign * e)) for other, e in whole.items())
    value = build.product(build.q_power(sign), *others)
    if not all(can_be_written_in(side, Sym(name), value) for side in sides):
        return None
    form = tuple((other, e / size) for other, e in base.form)
    return NewBase(Sym(name), value, QPower(base.exponent / size, 0, form))


def on_base_q(statement: Statement, change: NewBase | None) -> Statement:
    """The statement after the change."""
    if change is None:
        return statement
    sides = (substituted(side, {change.variable: change.value}) for side in statement.sides)
    return replace(statement, sides=tuple(sides))
