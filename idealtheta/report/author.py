"""A theorem with its lemmas and its proof. One author numbers the lemmas of all the proofs that it is made of."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from idealtheta.families.printing import printer
from idealtheta.language.shapes import FIXED
from idealtheta.language.tree import Expr, Nome, Statement, Sym, symbols
from idealtheta.proof.coefficients.proofs import ByCases, ByInstances
from idealtheta.proof.hypergeometric.proofs import ByEvaluation
from idealtheta.proof.lemmas import Lemma, methods_behind
from idealtheta.proof.methods.sturm import ByCongruence
from idealtheta.proof.methods.values import BySeparation
from idealtheta.proof.outcome import Proof
from idealtheta.proof.reasons import in_words
from idealtheta.report import congruence_arguments
from idealtheta.report.arguments import ARGUMENTS
from idealtheta.report.coefficients import cases_in_words, instances_in_words
from idealtheta.report.document import Block, Bold, Math, Piece, as_proof, listed, math, say, show
from idealtheta.report.formulas import phrase
from idealtheta.report.hypergeometric import evaluations_in_words
from idealtheta.report.names import FreshLetters, PaperPrinter
from idealtheta.report.narrator import Narrator
from idealtheta.report.outline import below, essence, stated
from idealtheta.report.prose import prose, tell
from idealtheta.report.reduction import change_of_base, closed_forms, is_long_tree, links
from idealtheta.report.theta_ideal import without_citing_itself
from idealtheta.report.values import NumberArguments

_MOST_PROOFS = 5  # the theorem and its first steps
_DOMAINS = {
    "upper half plane": "For all $tau$ in the upper half plane",
    "0 < q < 1": "For $0 < q < 1$",
    "small q": "For all sufficiently small $q > 0$",
}
_ROOTS = {
    "upper half plane": (
        "Each radicand is an infinite product, and has no zero in the upper half plane. Its root is taken through its "
        "logarithm, and is the principal one for $0 < q < 1$."
    ),
    "0 < q < 1": (
        "The roots are principal. The proof is for small $q$; it extends to $0 < q < 1$ by continuation, since the radicands "
        "are real there and have no zero. The program has shown that from their terms and factors, or from the identity "
        "itself; the certificate does not record it."
    ),
    "small q": "The roots are principal. The identity continues analytically, but the continued roots need not be principal.",
}


def _sides(proof: Proof, link: int) -> str:
    return "the two sides" if len(proof.goals) == 1 else f"sides {link} and {link + 1}"


def _hypotheses(proof: Proof) -> list[Piece]:
    """The words before the formula of a theorem."""
    statement, domain = proof.statement, proof.domain()
    variables = [math(Sym(name)) for name in sorted(symbols(*statement.sides) - FIXED)]
    if domain is None and (statement.clauses or statement.modulus is None):
        return ["We have"]
    if domain is None:
        return prose("As series in $q$,")
    if proof.new_base:
        return ["For all complex ", *listed(variables), " for which it makes sense,"]
    for_variables = " and all complex @variables for which it makes sense" if variables else ""
    return prose(f"{_DOMAINS[domain]}{for_variables},", variables=listed(variables))


def _claim(proof: Proof, heading: Bold) -> Iterator[Block]:
    if heading.words.startswith("Theorem") or not is_long_tree(*proof.statement.sides):
        yield say(heading, " ", *_hypotheses(proof))
        yield show(replace(proof.statement, variables=()))
    else:
        yield say(heading, " The identity that this leads to holds. It is long, and stands in the certificate.")
    if region := proof.region():
        yield say("wherever ", Math(*region), ".")
    if proof.notes.radicands:
        yield tell(_ROOTS[proof.domain() or "small q"])
    if proof.notes.indeterminates:
        yield tell("It holds as an identity of series in $q$, and wherever the sums converge.")


class Author:
    """Writes out the proof of one statement, with the proofs that it rests on."""

    def __init__(self, statement: Statement) -> None:
        self.letters = FreshLetters(*statement.sides)
        self._printers: dict[Nome, PaperPrinter] = {}
        self._lemmas = self._proofs = 0
        self._numbers = NumberArguments()

    def narrator(self, statement: Statement) -> Narrator:
        """One for a statement. A congruence is written in q, and anything else in τ."""
        nome = statement.nome
        paper = self._printers.setdefault(nome, PaperPrinter(nome, self.letters))
        return Narrator(paper if statement.modulus is None else printer(nome), self.letters)

    def _with_definitions(self, blocks: Iterable[Block]) -> list[Block]:
        """The blocks, after the meanings of the letters that they are the first to use."""
        written = list(blocks)
        found = [entry for paper in self._printers.values() for entry in paper.definitions()]
        if not found:
            return written
        put: list[Block] = [say("Put"), *(show(name, "=", meaning) for _, name, meaning in found)]
        series = [math(name) for a, name, _ in found if a.kind == "lambert" and a.is_modular]
        remarks: list[Piece] = []
        if series:
            what = " is an Eisenstein series" if len(series) == 1 else " are Eisenstein series"
            remarks += ["Here ", *listed(series), f"{what} with characters, up to differentiation. "]
        if any(a.kind == "root" for a, _, _ in found):
            remarks.append("Each root is the series that starts with the coefficient 1, or else a positive number.")
        return [*put, say(*remarks), *written] if remarks else [*put, *written]

    def _lemma(self, narrator: Narrator, lemma: Lemma) -> Iterator[Block]:
        yield say(Bold(f"Lemma {narrator.numbers[lemma]}."), " The following function is zero:")
        yield show(narrator.symbol(lemma), "=", narrator.abridged(narrator.function(lemma)))
        yield from as_proof(ARGUMENTS[type(lemma)](narrator, lemma))

    def _links(self, narrator: Narrator, proof: Proof, goals: list[Lemma | None]) -> Iterator[Block]:
        """The step from each pair of sides to its goal, and the argument for a goal that is no lemma of its own."""
        yield from closed_forms(proof.statement)
        yield from change_of_base(proof.new_base)
        known: set[Expr] = set()
        for place, (link, goal) in enumerate(zip(links(proof), goals, strict=True), 1):
            yield from link.evaluations(narrator, known)
            if isinstance(goal, ByCongruence):
                yield from congruence_arguments.argument(narrator, goal, _sides(proof, place))
            elif goal is None or goal in narrator.numbers:
                yield from link.conclusion(narrator, goal, _sides(proof, place))
                if goal:
                    yield say(f"It {narrator.because(goal)}.")
            else:
                yield say("Let")
                yield show(narrator.symbol(goal), "=", narrator.abridged(narrator.function(goal)))
                yield from link.conclusion(narrator, goal, _sides(proof, place))
                yield say("We show that ", math(narrator.symbol(goal), "= 0"), ".")
                yield from ARGUMENTS[type(goal)](narrator, goal)
        if deferred := [lemma for lemma in below(*narrator.deferred) if lemma not in narrator.symbols]:
            methods = phrase(in_words(methods_behind(*deferred)))
            text = "The identities that were left to the certificate are proved there in the same way (@methods)."
            yield tell(text, methods=methods)

    def _for_functions(self, proof: Proof, subject: str) -> Iterator[Block]:
        narrator = self.narrator(proof.statement)
        goals = [_goal(goal) for goal in proof.goals]
        needed = [step for goal in goals for step in (goal.premises() if isinstance(goal, ByCongruence) else [goal])]
        lemmas = stated(essence(step) for step in needed if step)
        letter = self.letters.choose("F", "P", "Phi")
        if len(goals) == 1 and goals[0] in lemmas:
            narrator.symbols[lemmas.pop()] = Sym(letter)
        for lemma in lemmas:
            self._lemmas += 1
            narrator.numbers[lemma], narrator.symbols[lemma] = self._lemmas, Sym(f"{letter}{self._lemmas}")
        for lemma in lemmas:
            yield from self._with_definitions(self._lemma(narrator, lemma))
        blocks = self._with_definitions(self._links(narrator, proof, goals))
        yield from as_proof(blocks, f"Proof of {subject}." if lemmas else "Proof.")

    def _for_numbers(self, proof: Proof) -> Iterator[Block]:
        yield from closed_forms(proof.statement)
        for place, goal in enumerate(proof.goals, 1):
            if len(proof.goals) > 1:
                yield say(f"Consider {_sides(proof, place)}.")
            if isinstance(goal, BySeparation):
                yield from self._with_definitions(self._numbers(self.narrator(proof.statement), goal, proof))
            else:
                yield say("The terms cancel.")

    def proof(self, proof: Proof, heading: Bold) -> Iterator[Block]:
        """The statement under this heading, its lemmas, and its proof."""
        yield from _claim(proof, heading)
        self._proofs += 1
        if self._proofs > _MOST_PROOFS:
            yield say("Its proof is left to the certificate, and takes this route: ", *phrase(proof.summary()), ".")
        elif isinstance(proof, ByCases):
            yield from cases_in_words(proof, self.proof)
        elif isinstance(proof, ByInstances):
            yield from instances_in_words(proof, self.proof)
        elif isinstance(proof, ByEvaluation):
            blocks, steps = evaluations_in_words(proof, self.letters)
            yield from as_proof([*closed_forms(proof.statement), *blocks])
            for title, step in steps:
                yield from self.proof(step, Bold(f"{title}."))
        elif any(isinstance(goal, BySeparation) for goal in proof.goals):
            yield from as_proof(self._for_numbers(proof))
        else:
            subject = "the theorem" if heading.words.startswith("Theorem") else heading.words.removesuffix(".")
            yield from self._for_functions(proof, subject)


def _goal(goal: Lemma | None) -> Lemma | None:
    """The lemma that is written out for a goal. A congruence that holds as an equation has that of the equation."""
    if isinstance(goal, ByCongruence) and goal.primes is None:
        goal = goal.zeros[goal.polynomial]
    return goal and essence(without_citing_itself(essence(goal)))
