"""A verdict in full: a proof fit for a paper, or a disproof with its witness and its normal form."""

from collections.abc import Iterator

from idealtheta.atoms.combination import Quotient
from idealtheta.bounds import limits
from idealtheta.errors import UnsupportedError
from idealtheta.families.printing import Printer, printer, printer_like, raised, reads_best_in_q
from idealtheta.language import build, read_expression, read_statement, to_latex, to_text
from idealtheta.language.tree import Expr, Statement, Sym
from idealtheta.proof.decide import substitutions
from idealtheta.proof.document import (
    LATEX_END,
    LATEX_PREAMBLE,
    Block,
    Bold,
    Math,
    Paragraph,
    Piece,
    math,
    say,
    show,
    typeset,
)
from idealtheta.proof.lemmas import ByCongruence
from idealtheta.proof.verdict import Proof, Verdict
from idealtheta.proof.witness import Coefficient

NOMES = {
    "theta": Math("q = exp(pi*I*tau)", r"q = e^{\pi i\tau}"),
    "eta": Math("q = exp(2*pi*I*tau)", r"q = e^{2\pi i\tau}"),
}
_LONGEST_SERIES_FOR_A_NORMAL_FORM = 20_000
_MOST_TERMS_OVER_K = 100
_END_OF_PROOF = Math("QED", r"\square")


def residue_of(verdict: Verdict) -> tuple[Expr, str] | None:
    """The non-zero normal form behind a disproof and what it belongs to, unless it is too dear to compute."""
    if verdict._residue is None or verdict._statement is None:
        return None
    error, value = verdict._residue
    try:
        with limits(series_length=_LONGEST_SERIES_FOR_A_NORMAL_FORM):
            remainder = Quotient(error.normal_form(), None if error.where else value.factors)
    except UnsupportedError:
        return None
    write = printer_like(verdict._statement.sides, verdict._statement.nome, remainder.atoms())
    replaced = "".join(f" (with {meaning} for {name})" for name, meaning in substitutions(verdict._statement).items())
    return _over_k(remainder, write) or write.quotient(remainder), (error.where or "the difference") + replaced


def _over_k(remainder: Quotient, write: Printer) -> Expr | None:
    """A short normal form in one variable, with its coefficients in K in lowest terms, as `reduce` gives it."""
    from idealtheta.theta.classes import setting_of

    p = remainder.numerator
    setting = setting_of(p.atoms())
    plain = all(e > 0 or a.is_unit or a.kind in ("q", "exp", "symbol") for monomial in p.terms for a, e in monomial)
    if not (setting and plain and any(a.form for a in p.atoms()) and len(p.terms) <= _MOST_TERMS_OVER_K):
        return None
    from idealtheta.theta.over_k import divide_over_k

    below = (raised(write.combination(factor), -e) for factor, e in remainder.factors.items())
    return build.product(divide_over_k(p, setting, write)[2], *below)


def _claim(statement: Statement) -> Math:
    return Math(to_text(statement), to_latex(statement))


def _titled(title: str, label: str) -> Bold:
    return Bold(f"{title} ({label})." if label and not label.isdecimal() else f"{title}.")


def _proof(proof: Proof) -> Iterator[Block]:
    from idealtheta.proof.arguments import ARGUMENTS, Narrator
    from idealtheta.proof.congruence_arguments import argument
    from idealtheta.proof.graph import essence, outline

    statement, numbers = proof.statement, outline(proof)
    yield say(_titled("Theorem", statement.label), " With ", NOMES[statement.nome], ",")
    yield show(_claim(statement))
    for name, meaning in substitutions(statement).items():
        yield say("From here on, put ", math(read_expression(meaning)), " for ", math(Sym(name)), ".")
    for lemma, number in numbers.items():
        write = printer(statement.nome, not reads_best_in_q(lemma.polynomial.atoms()))
        narrator = Narrator(write, lambda step: f"Lemma {numbers[essence(step)]}")
        if isinstance(lemma, ByCongruence):
            yield say(Bold("Proof." if len(proof.goals) == 1 else f"Link {proof.goals.index(lemma) + 1}."))
            yield from argument(Narrator(printer(statement.nome), narrator.name), lemma)
            continue
        yield say(Bold(f"Lemma {number}."))
        yield show(narrator.left_side(lemma), "= 0")
        first, *rest = ARGUMENTS[type(lemma)](narrator, lemma)
        yield say(Bold("Proof."), " ", *first.pieces) if isinstance(first, Paragraph) else first
        yield from rest
    if statement.modulus is not None:
        yield say(_END_OF_PROOF)
        return
    pieces: list[Piece] = []
    for link, goal in enumerate(proof.goals, 1):
        sides = "the two sides" if len(proof.goals) == 1 else f"sides {link} and {link + 1}"
        outcome = f"is a multiple of the left side of Lemma {numbers[essence(goal)]}" if goal else "cancels"
        pieces.append(f" The difference of {sides}, over a common denominator, {outcome}.")
    yield say(
        Bold("Conclusion."),
        " Write each function in canonical form: a product as an eta or theta quotient, by Jacobi's triple product, "
        "and a theta function with its shifts taken out, by completing the square in its series.",
        *pieces,
        " No denominator vanishes identically. ",
        _END_OF_PROOF,
    )


def _disproof(verdict: Verdict) -> Iterator[Block]:
    witness = verdict.witness
    subject = verdict.reason.partition(f" {witness}")[0]
    if type(witness) is Coefficient and subject != verdict.reason:
        c = read_expression(str(witness.value))
        yield say(
            f"The first non-zero term of {subject} is at ",
            math(raised(Sym("q"), witness.exponent)),
            ", with the coefficient ",
            math(c),
            ".",
        )
    else:
        yield say(f"Witness: {verdict.reason}.")
    if found := residue_of(verdict):
        yield say(f"The normal form of {found[1]} is not zero:")
        yield show(found[0])
    for identity, change in verdict.repairs:
        yield say(f"A proved identity close to it ({change}):")
        yield show(Math(identity, _claim(read_statement(identity)).latex))


def _opening(verdict: Verdict) -> Iterator[Block]:
    yield say(_titled(verdict.verdict.capitalize(), verdict.label), "" if verdict.witness else f" {verdict.reason}.")
    if verdict._statement:
        yield say("Read with ", NOMES[verdict._statement.nome], " as")
        yield show(_claim(verdict._statement))
    if verdict.witness:
        yield from _disproof(verdict)


def explanation(verdict: Verdict, format: str, *, in_full: bool = True) -> str:
    """The verdict as "text", "markdown" or the body of a "latex" document; a proof is written out only `in_full`."""
    return typeset(_proof(verdict._proof) if verdict._proof and in_full else _opening(verdict), format)


def explain(verdict: Verdict, format: str) -> str:
    """The verdict in full, as text or as a LaTeX document."""
    body = explanation(verdict, format)
    return f"{LATEX_PREAMBLE}\n{body}\n{LATEX_END}" if format == "latex" else body
