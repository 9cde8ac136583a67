"""Statements whose products and theta series have a base in free variables, as f(a, b) has the base ab.

Solving base = q for one of the variables is a change of coordinates, which keeps a statement true or false.
"""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from idealtheta.atoms.points import QPower
from idealtheta.errors import IdealThetaError
from idealtheta.families.eta import FreeBaseError
from idealtheta.families.translate import Translator
from idealtheta.language import build
from idealtheta.language.binding import can_be_written_in, substituted
from idealtheta.language.shapes import FIXED, depends_on_tau
from idealtheta.language.tree import Derivative, Expr, Statement, Substitution, Sym, symbols, walk
from idealtheta.series.qseries import common_step


class NewBase(NamedTuple):
    """With `value` for the `variable`, the `base` becomes q."""

    variable: Sym
    value: Expr
    base: QPower


def _free_base(statement: Statement) -> QPower | None:
    """The first base that holds a variable. The translation finds it, also in a general term."""
    translator = Translator(statement.nome)
    for side in statement.sides:
        try:
            translator(side)
        except FreeBaseError as error:
            roles = {translator.variables.role(name) for name, _ in error.base.form}
            return error.base if roles == {"multiplicative"} else None
        except IdealThetaError:
            return None
    return None


def new_base(statement: Statement) -> NewBase | None:
    """The change of coordinates that a statement needs, if there is one."""
    sides = statement.sides
    if depends_on_tau(*sides, besides=build.Q) or symbols(*sides) <= FIXED:
        return None
    if any(isinstance(node, Derivative | Substitution) for node in walk(*sides)) or not (base := _free_base(statement)):
        return None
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
    return replace(
        statement, sides=tuple(substituted(side, {change.variable: change.value}) for side in statement.sides)
    )
