"""The values of hypergeometric series in a proof, in words and formulas."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import isqrt

from idealtheta.families.hypergeometric.equations import small_argument
from idealtheta.families.hypergeometric.expansions import past
from idealtheta.families.hypergeometric.points import FormRoot, row_of
from idealtheta.families.hypergeometric.series import HypergeometricSeries
from idealtheta.families.hypergeometric.table import N, X
from idealtheta.families.trees import unit_of
from idealtheta.language import build
from idealtheta.language.linear import rational_value
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Add, Call, Expr, Index, Mul, Nome, Num, Sum, Sym, children
from idealtheta.proof.hypergeometric.proofs import ByEvaluation, SeriesValue
from idealtheta.proof.outcome import Proof
from idealtheta.report.document import Block, Math, listed, math, say, show
from idealtheta.report.formulas import formula, phrase
from idealtheta.report.laws import by, reasons_for_functions, reasons_for_laws
from idealtheta.report.names import FreshLetters
from idealtheta.report.prose import tell
from idealtheta.report.reduction import is_long_tree
from idealtheta.report.valence import valence_summary

_THETA = Math("vartheta = x*d/dx", r"\vartheta = x\,d/dx")


def _symbols(parameters: tuple[Fraction, ...], sign: int) -> Iterator[Expr]:
    for a in dict.fromkeys(parameters):
        symbol = Call("factorial", (N,)) if a == 1 else Call("poch", (build.number(a), N))
        yield build.power(symbol, Num(sign * parameters.count(a)))


def _written(series: HypergeometricSeries, argument: Expr, term: Expr | None = None) -> Expr:
    coefficient = [term] if term else [*_symbols(series.upper, 1), *_symbols(series.lower, -1)]
    return Sum(build.product(*coefficient, build.power(argument, N)), Index("n"), build.ZERO, None)


def _in_brief(premise: Proof, is_first: bool = True) -> Iterator[Block]:
    """The proof of an equation that is long once its derivatives are written out."""
    laws = [law for law in premise.notes.laws() if law.method == "differentiation"]
    if laws and is_first:
        yield say("The derivatives follow from ", *listed(map(list, reasons_for_laws(laws))), ".")
    yield say(
        "With its denominators cleared, the equation is a polynomial identity among quasimodular forms"
        f"{' and roots of such' if premise.notes.radicands else ''}, whose proof is left to the certificate."
    )
    yield from list(valence_summary(*premise.goals)) or [say("Its route is: ", *phrase(premise.summary()), ".")]


def _folded(node: Expr) -> Expr:
    """A sum of rational numbers as one, and the root of a square as a number."""
    parts = children(node)
    if not parts or not all(isinstance(part, Num) for part in parts):
        return build.product(*parts) if isinstance(node, Mul) else node
    if isinstance(node, Add):
        return build.number(rational_value(node))
    square = rational_value(parts[0])
    if is_call(node, "sqrt") and square.denominator == 1 and square >= 0:
        return Num(root) if (root := isqrt(int(square))) ** 2 == square else node
    return node


def _tidied(proof: Proof) -> Proof:
    sides = tuple(build.rewrite(side, _folded) for side in proof.statement.sides)
    return replace(proof, statement=replace(proof.statement, sides=sides))


def _at_point(evaluation: SeriesValue, point: FormRoot, step: str) -> Iterator[Block]:
    row = row_of(evaluation.found)
    argument = X if row.term else build.product(build.number(row.scale), X)
    sources = "[Cooper 2017], [CC] and [Cooper 2012]" if row.series.inner else "[Cooper 2017]"
    yield say("Let")
    yield show(X, "=", row.x.tree())
    yield tell(f"It is known {sources} that, if the imaginary part of $tau$ is large,")
    yield show(_written(row.series, argument, row.term), "=", row.value)
    yield show(build.product(Call("D", (X,)), build.reciprocal(X)), "=", row.slope)
    convergence = (
        "The series converges there, inside its circle of convergence, or on it by Leibniz's test and Abel's theorem. "
    )
    yield tell(
        "As a function of $x$, the series continues to the plane without the rays that lead outward from the roots of "
        "@w. Interval arithmetic [Johansson] shows that $x$ avoids these rays on the vertical line from @point to $I*oo$. "
        f"So both formulas hold at that point, where {step} gives the value of $x$. {convergence * evaluation.found.is_sum}"
        "The operator @theta multiplies its $n$-th term by $n$, and Ramanujan's equations [Zagier] give the derivatives "
        "of the right side. Hence",
        w=row.x.w_power(1),
        point=math(build.TAU, "=", point.tree()),
        theta=_THETA,
    )


def _operator(roots: Iterable[Fraction]) -> str:
    """∏ (ϑ + root)."""
    factors = []
    for root, count in Counter(roots).items():
        base = f"(vartheta {'+' if root > 0 else '-'} {abs(root)})" if root else "vartheta"
        factors.append(f"{base}^{count}" if count > 1 else base)
    return "*".join(factors)


def _argument(evaluation: SeriesValue, nome: Nome) -> Expr:
    """The argument that tends to 0, with y for 1 − (1 − y)."""
    x = small_argument(evaluation.found, nome)
    given = evaluation.found.argument
    if x is not given and isinstance(given, Add) and len(given.terms) == 2 and given.terms[0] == build.ONE:
        return build.negative(given.terms[1])
    return x


def _by_equation(
    series: HypergeometricSeries, x: Expr, closed_form: Expr, premise: Proof, name: str
) -> Iterator[Block]:
    yield say("Let")
    yield show(X, "=", x)
    yield show(Sym(name), "=", closed_form)
    yield tell("As $q$ tends to 0, so does $x$. We claim that")
    yield show(_written(series, X), "=", Sym(name))
    yield tell("With @theta, the series is a solution $u$ of the hypergeometric equation", theta=_THETA)
    yield show(formula(f"{_operator(b - 1 for b in series.lower)}*u = x*{_operator(series.upper)}*u"))
    yield say("To show that ", math(Sym(name)), " solves it too, write ", formula("vartheta = (x/(D*x))*D", "D"), ".")
    yield from _in_brief(premise)
    yield tell(
        "By Frobenius's method, a solution other than 0 starts with a power of $x$ whose exponent is at most @exponent, "
        "perhaps times a power of $log x$. The expansions in $q$ show that the difference of our two solutions vanishes "
        "to a higher order. This proves the claim.",
        exponent=1 - min(series.lower),
    )


def _at_complement(series: HypergeometricSeries, x: Expr, premise: Proof, nome: Nome, name: str) -> Iterator[Block]:
    start = past(x, nome, 0)
    r = Fraction(start.valuation, unit_of(nome))
    first, sine = start.leading_coefficient(), f"sin(pi/{series.upper[0].denominator})"
    yield tell(
        "By the expansion at 1 of the hypergeometric function [DLMF, 15.8.10], the series at $1 - x$ is "
        f"$-pi^(-1)*{sine}*{name}*log y$, for a power series $y = x/{first} + ...$. The Wronskian of these two solutions "
        f"gives $D*log y = D*x/(x*(1 - x)*{name}^2)$. Now"
    )
    slope = build.product(build.number(r), build.minus(build.ONE, X), build.power(Sym(name), Num(2)))
    yield show(formula("D*x/x", "D"), "=", slope)
    yield from _in_brief(premise, is_first=False)
    yield tell(
        "Since $x$ starts with @first_term, it follows that @logarithm.",
        first_term=build.product(Num(int(str(first))), build.q_power(start.valuation)),
        logarithm=math(formula("log y ="), build.product(build.number(2 * r), build.PI, build.IMAGINARY, build.TAU)),
    )


def evaluations_in_words(proof: ByEvaluation, letters: FreshLetters) -> tuple[list[Block], list[tuple[str, Proof]]]:
    """The values of the series, and the steps that are still to be proved, each with its title."""
    nome, blocks = proof.statement.nome, list[Block]()
    steps: list[tuple[str, Proof]] = []
    names: dict[tuple[HypergeometricSeries, Expr, Expr], str] = {}
    for evaluation in proof.evaluations:
        found, key = evaluation.found, evaluation.key
        if isinstance(key, FormRoot):
            steps += [(f"Step {len(steps) + 1}", premise) for premise in evaluation.premises[:1]]
            blocks += _at_point(evaluation, key, steps[-1][0])
            steps += [(f"Step {i}", premise) for i, premise in enumerate(evaluation.premises[1:], len(steps) + 1)]
        else:
            claim = found.series, _argument(evaluation, nome), key
            if claim not in names:
                names[claim] = letters.numbered("G", "Z", "Y").name
                blocks += _by_equation(*claim, evaluation.premises[0], names[claim])
            if len(evaluation.premises) > 1:
                blocks += _at_complement(found.series, claim[1], evaluation.premises[1], nome, names[claim])
            derivatives = ", and with @theta applied as needed" if len(found.weights) > 1 else ""
            blocks.append(tell(f"Hence, for small $q > 0${derivatives},", theta=_THETA))
        if is_long_tree(evaluation.value):
            blocks.append(say("we get a value for ", math(evaluation.node), ", which is too long to be shown."))
        else:
            blocks.append(show(evaluation.node, "=", build.rewrite(evaluation.value, _folded)))
    rest = proof.rest
    if any(rest.goals) or rest.notes.steps or isinstance(rest, ByEvaluation):
        steps.append((f"Step {len(steps) + 1}", _tidied(rest)))
        blocks.append(say(f"What is left, with this put in, is {steps[-1][0]}."))
    elif len(set(rest.statement.sides)) > 1:
        reasons = reasons_for_functions(Add(rest.statement.sides))
        blocks.append(say("With this put in, the sides are the same expression, by ", *by(reasons), "."))
    return blocks, steps
