"""The whole m-dissection of a series, with each part as a product or as a sum of products."""

from dataclasses import dataclass, field

from idealtheta.api.congruence import GeneratingFunction
from idealtheta.api.dissection_parts import PartFinder, PartFormula
from idealtheta.api.verdict import Verdict
from idealtheta.bounds import require, whole_number
from idealtheta.discovery.findings import judged
from idealtheta.discovery.prospects import hopeless_parts
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.language import build, read_statement, to_latex, to_text
from idealtheta.language.binding import applied, substituted
from idealtheta.language.formulas import Formula
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Call, Expr, Num, children, walk
from idealtheta.progress import Progress


@dataclass(frozen=True)
class Dissection(Formula):
    """`parts[t]` is proved to equal sift(F, m, t), or to be congruent to it; where it is None, `reasons[t]` says why.

    `identity` is F = Σ q^t·part(q^m), and `proof` the verdict on it. Both are None unless that is proved too.
    """

    parts: list[str | None]
    reasons: dict[int, str]
    identity: str | None
    proof: Verdict | None = field(repr=False, compare=False)
    _lines: list[str] = field(repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.identity is not None

    def __str__(self) -> str:
        return "\n".join(self._lines)

    def _statement_(self) -> str:
        if self.identity is None:
            raise InvalidInputError("the dissection is not complete, so there is no identity")
        return self.identity

    def latex(self) -> str:
        """One display for each line that is proved, and a comment for each of the others."""
        return "\n".join(
            f"%{line[1:]}" if line.startswith("#") else rf"\[ {to_latex(read_statement(line))} \]"
            for line in self._lines
        )


def _at_power(node: Expr, m: int) -> Expr:
    """A sum of products with q^m for q, as papers write it: f6 for f2 at m = 3."""
    if monomial := build.monomial(node):
        sign, exponent = monomial
        return build.product(Num(sign), build.q_power(m * exponent))
    if is_call(node, "euler") and isinstance(step := node.args[0], Num):
        return Call("euler", (build.number(m * step.value),))
    if isinstance(node, Call) and node.name not in ("f", "qpoch"):
        if build.TAU in walk(node):
            return substituted(node, {build.TAU: build.product(Num(m), build.TAU), build.Q: build.q_power(m)})
        return applied(node, (build.Q,), (build.q_power(m),))
    parts = [_at_power(child, m) for child in children(node)]
    return build.with_children(node, parts) if parts else node


def _recombined(parts: list[Expr]) -> Expr:
    m = len(parts)
    non_zero = {t: part for t, part in enumerate(parts) if part != build.ZERO}
    return build.total(build.product(build.q_power(t), _at_power(part, m)) for t, part in non_zero.items())


def dissect(f: object, m: int, *, modulus: int | None = None, nome: str | None = None) -> Dissection:
    """The m-dissection of f, which is a formula or a name such as "partitions". All that it holds is proved.

    With a `modulus`, each part is congruent to its formula.

    >>> dissect("f1*f2", 3).parts
    ['f2*f3^4/(f1*f6^2)', '-f3*f6', '-2*f1*f6^4/(f2*f3^2)']
    >>> dissect("overpartitions", 2, modulus=4).parts
    ['f4/f2^2', '2*f4^3']
    """
    function = GeneratingFunction.read(f, nome)
    m = whole_number(m, "m", 1)
    require("level", m * m, "the square of m")
    modulus = None if modulus is None else whole_number(modulus, "the modulus", 2)
    finder = PartFinder(function, m, modulus)
    found: dict[int, PartFormula] = {}
    reasons = hopeless_parts(function.tree, function.nome, m, modulus)
    with Progress("dissect") as progress:
        for t in sorted(set(range(m)) - set(reasons)):
            progress.update(f"residue {t} of {m}")
            try:
                found[t] = finder.part(t)
            except UnsupportedError as error:
                reasons[t] = str(error)
    identity, proof, last_lines = None, None, []
    if not reasons:
        text, outcome = judged(finder.statement(function.tree, _recombined([part.formula for part in found.values()])))
        if outcome:
            identity, proof, last_lines = text, Verdict.of(outcome), [text]
        else:
            last_lines = [f"# the sum of the parts is {outcome.verdict}: {outcome.reason}"]
    for t in (t for t, part in found.items() if not (part.is_proved or identity)):
        reasons[t] = "the one that fits is proved only together with those of all other parts"
    parts: list[str | None] = [None if t in reasons else to_text(found[t].formula) for t in range(m)]
    lines = [
        f"# no formula was found for {to_text(function.sift(m, t))}: {reasons[t]}"
        if t in reasons
        else to_text(finder.statement(function.sift(m, t), found[t].formula))
        for t in range(m)
    ]
    return Dissection(parts, dict(sorted(reasons.items())), identity, proof, [*lines, *last_lines])
