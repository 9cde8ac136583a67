"""A verdict in full: a proof fit for a paper, or a disproof with its witness and its normal form."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from idealtheta.atoms.combination import Quotient
from idealtheta.families.printing import AtomPrinter, printer_like, raised
from idealtheta.language import build, read_statement, to_text
from idealtheta.language.numbers import is_number
from idealtheta.language.tree import Expr
from idealtheta.proof.decide import substitutions
from idealtheta.proof.outcome import Outcome, Proof
from idealtheta.report.document import Block, Bold, Math, Piece, capitalised, flowing, say, show
from idealtheta.report.formulas import phrase
from idealtheta.report.typesetting import LATEX_GAP, latex_document, typeset

Repairs: TypeAlias = Sequence[tuple[str, str]]
"""Proved identities close to a false one, each with the change that leads there."""

NOMES = {
    "theta": Math("q = exp(pi*I*tau)", r"q = e^{\pi i\tau}"),
    "eta": Math("q = exp(2*pi*I*tau)", r"q = e^{2\pi i\tau}"),
}
_MOST_TERMS_OVER_K = 100
_LONGEST_NORMAL_FORM = 50_000  # characters


def residue_of(outcome: Outcome) -> tuple[Expr, str] | None:
    """The non-zero normal form behind a disproof and what it belongs to, unless it is too dear to compute."""
    if outcome.residue is None or outcome.claim is None:
        return None
    error, value = outcome.residue
    if (normal_form := error.within_limits()) is None:
        return None
    remainder = Quotient(normal_form, None if error.where else value.factors)
    write = printer_like(outcome.claim.sides, outcome.claim.nome, remainder.atoms())
    replaced = "".join(f" (with {meaning} for {name})" for name, meaning in substitutions(outcome.claim).items())
    return _over_k(remainder, write) or write.quotient(remainder), (error.where or "the difference") + replaced


def _over_k(remainder: Quotient, write: AtomPrinter) -> Expr | None:
    """A short normal form in one variable, with its coefficients in K in lowest terms, as `reduce` gives it."""
    from idealtheta.theta.classes import setting_of

    p = remainder.numerator
    setting = setting_of(p.atoms())
    divisors = {a for monomial in p.terms for a, e in monomial if e < 0 and not a.is_grade}
    plain = setting and all(a.is_unit and a.form in ((), setting.z.form) for a in divisors)
    if not (setting and plain and any(a.form for a in p.atoms()) and len(p.terms) <= _MOST_TERMS_OVER_K):
        return None
    from idealtheta.theta.over_k import divide_over_k

    below = (raised(write.combination(factor), -e) for factor, e in remainder.factors.items())
    return build.product(divide_over_k(p, setting, write)[2], *below)


def _titled(title: str, label: str) -> Bold:
    return Bold(f"{title} ({label})." if label and not label.isdecimal() else f"{title}.")


def _proof(proof: Proof) -> Iterator[Block]:
    from idealtheta.report.author import Author

    yield from Author(proof.statement).proof(proof, _titled("Theorem", proof.statement.label))
    yield say(
        Bold("Computation."),
        " The program idealtheta made the computations, in exact or in interval arithmetic. It writes a certificate of the "
        "theorem, which can be checked apart and takes this route: ",
        *phrase(proof.summary()),
        ".",
    )


def _disproof(outcome: Outcome, repairs: Repairs) -> Iterator[Block]:
    from idealtheta.report.disproofs import witness_in_words

    yield from witness_in_words(outcome)
    if found := residue_of(outcome):
        remainder, subject = found
        opening = ["The known relations among these functions reduce ", *phrase(subject)]
        if len(to_text(remainder)) > _LONGEST_NORMAL_FORM:
            yield say(*opening, " to a normal form that is not zero, and too long to be shown.")
        else:
            yield say(*opening, " to the normal form")
            yield show(remainder)
    for identity, change in repairs:
        yield say("With one change (", *phrase(change), "), the statement is true, and has been proved:")
        yield show(read_statement(identity))


def _opening(outcome: Outcome, repairs: Repairs) -> Iterator[Block]:
    title = _titled(outcome.verdict.capitalize(), outcome.label)
    if outcome.verdict == "invalid":  # its reason quotes the input
        yield say(title, f" {outcome.reason}.")
    elif not outcome.witness:
        yield say(title, " ", *capitalised(phrase(outcome.reason)), ".")
    if claim := outcome.claim:
        nome: list[Piece] = [] if is_number(*claim.sides) else [", with ", NOMES[claim.nome], ","]
        if outcome.witness:
            yield say(title, " This statement", *nome, " is false:")
        else:
            yield say("It was read", *nome, " as")
        yield show(claim)
    if outcome.witness:
        yield from _disproof(outcome, repairs)


def blocks_of(outcome: Outcome, repairs: Repairs = (), *, in_full: bool = True) -> list[Block]:
    """The verdict, ready to be set in any format. Only `in_full` is a proof written out, and is each symbol defined."""
    from idealtheta.report.references import references
    from idealtheta.report.sequences import Sequences

    blocks = list(_proof(outcome.proof) if outcome.proof and in_full else _opening(outcome, repairs))
    if not outcome.claim:
        return blocks
    sequences = Sequences(blocks, outcome.claim.nome)
    body, definitions = sequences.written_in(blocks), sequences.definitions()
    whole = [*body, *definitions]
    if in_full and outcome.verdict in ("proved", "disproved"):
        from idealtheta.report.notation import keys_in, notation

        keys = keys_in(whole, besides=sequences.letters)
        whole = [*notation(keys, NOMES[outcome.claim.nome]), *definitions, *flowing(body)]
    return [*whole, *references(whole)]


def explanation(outcome: Outcome, format: str, repairs: Repairs = (), *, in_full: bool = True) -> str:
    """The verdict in a format of `typeset`."""
    text = typeset(blocks_of(outcome, repairs, in_full=in_full), format)
    return text + LATEX_GAP if in_full and format == "latex" else text


def explain(outcome: Outcome, format: str, repairs: Repairs = ()) -> str:
    """The verdict in full, as text, as a fragment of HTML or as a LaTeX document."""
    blocks = blocks_of(outcome, repairs)
    return latex_document(blocks) if format == "latex" else typeset(blocks, format)
