"""The values of hypergeometric series in a proof: as records of a certificate, and in words."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from idealtheta.families.hypergeometric.equations import small_argument
from idealtheta.families.hypergeometric.points import QuadraticPoint, row_of
from idealtheta.families.hypergeometric.series import Series
from idealtheta.families.hypergeometric.table import N, X
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Index, Nome, Num, Statement, Sum
from idealtheta.proof.hypergeometric.proofs import ByEvaluation, Evaluation
from idealtheta.proof.outcome import Proof
from idealtheta.report.document import Block, Bold, Math, math, say, show
from idealtheta.report.trees import tree_record

_THETA = Math("theta = x*d/dx", r"\vartheta = x\,d/dx")
_F = Math("F(x)", "F(x)")


def evaluation_records(proof: ByEvaluation, certificate_of: Callable[[Proof], dict[str, Any]]) -> dict[str, Any]:
    """The keys `series` and `rest` of a certificate."""
    records = []
    for evaluation in proof.evaluations:
        key = evaluation.key
        record: dict[str, Any] = {}
        if isinstance(key, QuadraticPoint):
            record["point"] = list(key)
        else:
            record["closed_form"] = tree_record(Statement((key, build.ZERO), proof.statement.nome))
        records.append(record | {"premises": [certificate_of(premise) for premise in evaluation.premises]})
    return {"series": records, "rest": certificate_of(proof.rest)}


def _symbols(parameters: tuple[Fraction, ...], sign: int) -> Iterator[Expr]:
    for a in dict.fromkeys(parameters):
        symbol = Call("factorial", (N,)) if a == 1 else Call("poch", (build.number(a), N))
        yield build.power(symbol, Num(sign * parameters.count(a)))


def _written(series: Series, argument: Expr, term: Expr | None = None) -> Expr:
    coefficient = [term] if term else [*_symbols(series.upper, 1), *_symbols(series.lower, -1)]
    return Sum(build.product(*coefficient, build.power(argument, N)), Index("n"), build.ZERO, None)


def _at_point(evaluation: Evaluation, point: QuadraticPoint) -> Iterator[Block]:
    row = row_of(evaluation.found)
    argument = X if row.term else build.product(build.number(row.scale), X)
    yield say("Let ", math(X, "=", row.x.tree()), ". For large Im ", math(build.TAU), ",")
    yield show(_F, "=", _written(row.series, argument, row.term), "=", row.value)
    yield say("and ", math(build.product(Call("D", (X,)), build.reciprocal(X)), "=", row.slope), ".")
    yield say(
        "On the vertical line from ",
        math(build.TAU, "=", point.tree()),
        " to the cusp, interval arithmetic shows that ",
        math(X),
        " avoids the rays that lead outward from the roots of ",
        math(row.x.w_power(1)),
        ". So both formulas hold at that point, where the next step gives ",
        math(X),
        ". With ",
        _THETA,
        " for each factor n of a term, and Ramanujan's equations for the derivatives,",
    )


def _by_equation(evaluation: Evaluation, closed_form: Expr, nome: Nome) -> Iterator[Block]:
    x = small_argument(evaluation.found, nome)
    yield say("Let ", math(X, "=", x), ", which tends to 0 with q. We claim that")
    yield show(_F, "=", _written(evaluation.found.series, X), "=", closed_form)
    yield say(
        "By the next step, the right side solves the hypergeometric equation of the series, in which ",
        _THETA,
        " is D divided by Dx/x. Their first terms agree past each exponent of that equation at 0, so they are equal.",
    )
    if x is not evaluation.found.argument:
        yield say("By the step after it, the Wronskian makes the logarithm in F(1 - x) a multiple of log q.")
    yield say("Hence, for small q > 0,")


def evaluations_in_words(proof: ByEvaluation, in_full: Callable[[Proof, Bold], Iterator[Block]]) -> Iterator[Block]:
    """The value of each series, with the proofs of the equations that it needs, and then the proof of the rest."""
    if proof.domain() == "small q":
        yield say("for all small q > 0, with principal values.")
    if theorems := sorted({theorem for evaluation in proof.evaluations for theorem in evaluation.cites()}):
        yield say(f"We take as given {'; and '.join(theorems)}.")
    steps = 0
    for evaluation in proof.evaluations:
        yield say(Bold("A hypergeometric series."))
        if isinstance(evaluation.key, QuadraticPoint):
            yield from _at_point(evaluation, evaluation.key)
        else:
            yield from _by_equation(evaluation, evaluation.key, proof.statement.nome)
        yield show(evaluation.node, "=", evaluation.value)
        for premise in evaluation.premises:
            steps += 1
            yield from in_full(premise, Bold(f"Step {steps}."))
    yield from in_full(proof.rest, Bold("What is left."))
