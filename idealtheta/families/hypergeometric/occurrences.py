"""The hypergeometric series in a statement, and the statement with values in their places."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from idealtheta.errors import UnsupportedError
from idealtheta.families.closed_forms import written_out
from idealtheta.families.gauss import NAMES
from idealtheta.families.hypergeometric.series import Occurrence, gauss
from idealtheta.families.hypergeometric.summands import OtherSumError, sum_from_zero
from idealtheta.families.trees import outermost, written_integer
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.linear import rational_value
from idealtheta.language.nodes import calls_of, is_call
from idealtheta.language.numbers import is_number
from idealtheta.language.tree import Call, Expr, Num, Statement, Substitution, Sum, children, free_indices

_LONGEST_HEAD = 200
_HALF = Fraction(1, 2)
_HALF_PI = build.product(Num(_HALF), build.PI)
FIRST_KIND, _SECOND_KIND = gauss(_HALF, _HALF), gauss(-_HALF, _HALF)


def _of_call(call: Call) -> Occurrence:
    *parameters, x = call.args
    if call.name != "hyp2f1":
        return Occurrence(FIRST_KIND if call.name == "ellipk" else _SECOND_KIND, x, (_HALF_PI,))
    a, b, c = map(rational_value, parameters)
    if any(p <= 0 and p.denominator == 1 for p in (a, b, c)):
        raise OtherSumError
    return Occurrence(gauss(a, b, c), x, (build.ONE,))


def _of_sum(node: Sum) -> Occurrence:
    if node.last is not None or (first := written_integer(node.first)) is None:
        raise OtherSumError
    if 0 < first <= _LONGEST_HEAD:
        with suppress(UnsupportedError):
            whole = sum_from_zero(node.term, node.index)
            head = written_out(Sum(node.term, node.index, build.ZERO, Num(first - 1)))
            return whole._replace(offset=build.negative(head))
    shifted = substituted(node.term, {node.index: build.total((node.index, Num(first)))}) if first else node.term
    return sum_from_zero(shifted, node.index)


def occurrence(node: Expr) -> Occurrence | None:
    """What a call or a sum is, if it is a hypergeometric series with rational parameters."""
    try:
        if is_call(node, *NAMES):
            found = _of_call(node)
        elif isinstance(node, Sum):
            found = _of_sum(node)
        else:
            return None
    except UnsupportedError:
        return None
    if found.series == _SECOND_KIND and len(found.weights) == 1:  # E = (1 − m)(K + 2θK), DLMF 19.4.1
        weight = build.product(found.weights[0], build.minus(build.ONE, found.argument))
        return found._replace(series=FIRST_KIND, weights=(weight, build.product(Num(2), weight)))
    return found


def occurrences(*roots: Expr) -> dict[Expr, Occurrence]:
    """The outermost series, from left to right. Under a substitution q is another q, so none is looked for there."""
    found: dict[Expr, Occurrence] = {}

    def ends_the_search(node: Expr) -> bool:
        if isinstance(node, Call | Sum) and not free_indices(node) and (series := occurrence(node)):
            found[node] = series
            return True
        return isinstance(node, Substitution)

    return {node: found[node] for node in outermost(roots, ends_the_search) if not isinstance(node, Substitution)}


def depends_on_sheet(root: Expr) -> bool:
    """Whether it holds a series in a function. An identity for small q may then fail at a given τ, on another sheet."""
    arguments = [call.args[-1] for call in calls_of(NAMES, root)]
    return not is_number(*arguments, *(found.argument for found in occurrences(root).values()))


def replaced(root: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """A tree with values in the places of some of its `occurrences`."""
    done: dict[int, Expr] = {}

    def visit(node: Expr) -> Expr:
        if isinstance(node, Call | Sum) and node in values:
            return values[node]
        if id(node) not in done and not isinstance(node, Substitution):
            done[id(node)] = build.with_children(node, [visit(child) for child in children(node)])
        return done.get(id(node), node)

    return visit(root)


def with_values(statement: Statement, values: Mapping[Expr, Expr]) -> Statement:
    """The statement that is left once its series are evaluated."""
    return replace(statement, sides=tuple(replaced(side, values) for side in statement.sides))
