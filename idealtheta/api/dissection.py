"""The whole m-dissection of a series, with each part as a product or as a sum of products."""

from dataclasses import dataclass, field

from idealtheta.api.congruence import GeneratingFunction
from idealtheta.api.kolberg import kolberg
from idealtheta.api.verdict import Verdict
from idealtheta.bounds import require, whole_number
from idealtheta.discovery.findings import judged, statement_in
from idealtheta.discovery.products import guess
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.printing import printer
from idealtheta.families.products import canonical_products
from idealtheta.language import build, read_expression, read_statement, to_latex, to_text
from idealtheta.language.binding import applied
from idealtheta.language.formulas import Formula
from idealtheta.language.tree import Call, Expr, Nome, Num, children, walk
from idealtheta.progress import Progress
from idealtheta.proof.decide import decide, translated


@dataclass(frozen=True)
class Dissection(Formula):
    """`parts[t]` is proved to equal sift(F, m, t); where it is None, `reasons[t]` says why.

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


def _as_product(tree: Expr, nome: Nome) -> Expr | None:
    """A product that is proved to equal a series. It is written in Ramanujan's f(a, b) where that is shorter."""
    try:
        found = guess(tree, nome=nome)
    except UnsupportedError:
        return None
    if not found.proved:
        return None
    product = read_expression(found)
    value = translated(product, nome)
    terms = canonical_products(value.numerator).sorted_terms()
    if len(terms) == 1 and not value.factors:
        paired = printer(nome).term(*terms[0])
        if len(to_text(paired)) < len(found.product) and decide(statement_in(nome, product, paired)):
            return paired
    return product


def _part(f: GeneratingFunction, m: int, t: int) -> Expr:
    """A formula that is proved to be Σ a(mn + t) qⁿ; `UnsupportedError` if none is found."""
    if f.decide(m, t, 0):
        return build.ZERO
    if (product := _as_product(f.sift(m, t), f.nome)) is not None:
        return product
    found = kolberg(f.tree, m, t, single=True, nome=f.nome)
    if not found:
        raise UnsupportedError(found.reason)
    return read_statement(found).sides[1]


def _without_sifts(f: GeneratingFunction) -> GeneratingFunction:
    """A sifted series as one product, if it is one: the search then starts from a lower level."""
    is_sifted = any(isinstance(node, Call) and node.name == "sift" for node in walk(f.tree))
    if is_sifted and not f.decide(1, 0, 0) and (product := _as_product(f.tree, f.nome)) is not None:
        return GeneratingFunction(product, f.nome)
    return f


def _at_power(node: Expr, m: int) -> Expr:
    """A sum of products with q^m for q, as papers write it: f6 for f2 at m = 3."""
    if monomial := build.monomial(node):
        sign, exponent = monomial
        return build.product(Num(sign), build.q_power(m * exponent))
    if isinstance(node, Call) and node.name == "euler" and isinstance(step := node.args[0], Num):
        return Call("euler", (build.number(m * step.value),))
    if isinstance(node, Call) and node.name not in ("f", "qpoch"):
        return applied(node, (build.Q,), (build.q_power(m),))
    parts = [_at_power(child, m) for child in children(node)]
    return build.with_children(node, parts) if parts else node


def _recombined(parts: list[Expr]) -> Expr:
    m = len(parts)
    non_zero = {t: part for t, part in enumerate(parts) if part != build.ZERO}
    return build.total(build.product(build.q_power(t), _at_power(part, m)) for t, part in non_zero.items())


def dissect(f: object, m: int, *, nome: str | None = None) -> Dissection:
    """The m-dissection of f, which is a formula or a name such as "partitions". All that it holds is proved.

    >>> dissect("f1*f2", 3).parts
    ['f2*f3^4/(f1*f6^2)', '-f3*f6', '-2*f1*f6^4/(f2*f3^2)']
    """
    function = GeneratingFunction.read(f, nome)
    m = whole_number(m, "m", 1)
    require("level", m * m, "the square of m")
    simplified = _without_sifts(function)
    parts: dict[int, Expr] = {}
    reasons, lines = {}, []
    with Progress("dissect") as progress:
        for t in range(m):
            progress.update(f"residue {t} of {m}")
            sift = function.sift(m, t)
            try:
                parts[t] = _part(simplified, m, t)
                lines.append(to_text(statement_in(function.nome, sift, parts[t])))
            except UnsupportedError as error:
                reasons[t] = str(error)
                lines.append(f"# no formula was found for {to_text(sift)}: {error}")
    texts = [to_text(parts[t]) if t in parts else None for t in range(m)]
    if not reasons:
        identity, outcome = judged(statement_in(function.nome, function.tree, _recombined(list(parts.values()))))
        if outcome:
            return Dissection(texts, reasons, identity, Verdict.of(outcome), [*lines, identity])
        lines.append(f"# the parts are proved, but their sum is {outcome.verdict}: {outcome.reason}")
    return Dissection(texts, reasons, None, None, lines)
