"""A statement of a document, with all that the prose around it says."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

from idealtheta.errors import IdealThetaError, InvalidInputError, UnsupportedError
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.conventions.sequences import ends_of
from idealtheta.language.documents.lines import Definitions, Line
from idealtheta.language.documents.markup.pieces import MathText
from idealtheta.language.documents.sense.hypotheses import Hypothesis, Range
from idealtheta.language.documents.sense.meanings import Binding, Meaning, Text, first_terms
from idealtheta.language.documents.sense.notation import FUNCTION, VALUE
from idealtheta.language.documents.sense.resolution import Judge, Resolver
from idealtheta.language.evident import value_at
from idealtheta.language.letters import arguments_at
from idealtheta.language.nodes import calls_of, is_call, rewritten
from idealtheta.language.nome import Vocabulary
from idealtheta.language.numbers import is_number
from idealtheta.language.shapes import letter_of, terms_of
from idealtheta.language.signatures import JACOBI, LINEAR_FORM, SEQUENCES, THETAS
from idealtheta.language.tree import (
    Add,
    Between,
    Call,
    Clause,
    Index,
    Mul,
    Nome,
    Num,
    Statement,
    free_indices,
    symbols,
    walk,
)

_MOST_RIVALS = 6
_OF_THE_PERIODS = THETAS | {"jtheta", "wp", "wzeta", "wsigma", "e1", "e2", "e3", "g2", "g3"}
_WITHOUT_POWER_OF_Q = {"R": "H(q)/G(q)", "eta": "f1"}
"""Functions of q that many authors write without their fractional power of q."""


class ClaimReading(NamedTuple):
    """A statement, and why it is no disproof of the document if that fails."""

    statement: Statement
    doubts: tuple[str, ...]
    evidence: str = ""
    """If the statement is weaker than the claim, what a proof of it shows."""


@dataclass(frozen=True, slots=True)
class Claim(Line):
    """One equation or congruence of a document."""

    is_from_document: ClassVar[bool] = True

    formula: Text | None = None
    trouble: IdealThetaError | None = None
    """Why there is no formula."""
    modulus: str = ""
    """One that the formula itself does not hold."""
    rival_modulus: str = ""
    ranges: tuple[Range, ...] = ()
    hypotheses: tuple[Hypothesis, ...] = ()
    doubts: tuple[str, ...] = ()
    nome: str | None = None
    is_nome_remote: bool = False
    """Whether q was fixed in another section, or not at all."""
    cut_after: int | None = None
    """For a series that is cut off, the last power of q of which it speaks."""

    @property
    def text(self) -> str:
        """The statement with its macros expanded, on one line."""
        return " ".join((self.source.text + ("" if "mod" in self.source.text else _as_suffix(self.modulus))).split())

    def read(self, nome: str | None = None) -> Statement:
        """Parse the statement. Every definition is taken as it is written."""
        statement, doubts, evidence = self.reading(nome, None)
        if evidence:
            raise UnsupportedError("the formula is the first of its entry, and so says what the sequence is")
        return replace(statement, doubts=(*doubts, *statement.doubts))

    def reading(self, nome: str | None, judge: Judge | None) -> ClaimReading:
        """The statement as the document most likely means it."""
        statement, doubts = self._confined(nome, judge)
        counted = {clause.index.name for clause in statement.clauses}
        free = counted | {letter for node in walk(*statement.sides) if (letter := letter_of(node))}
        statement = statement if self.cut_after is None else first_terms(statement, self.cut_after)
        is_about_numbers = not free and is_number(*statement.sides)
        unread = [str(one) for one in self.hypotheses if one.bears_on(free, is_about_numbers)]
        unstated = counted - {one.letter for one in self.ranges}
        unread += [f"{letter} has no range, and may be a prime" for letter in sorted(unstated & {"p", "l", "e"})]
        if _is_property(statement) and not self.ranges:
            unread.append("no quantifier was found, and it may speak of some n only")
        if _may_have_period_one(statement) and not _defines_periods(self.formula):
            doubts.append("the periods may be 1 and tau, and not pi and pi*tau")
        return ClaimReading(statement, (*unread, *self.doubts, *doubts))

    def rivals(self, statement: Statement, nome: str | None, judge: Judge) -> Iterator[tuple[Statement | None, str]]:
        """The other readings that a disproof must disprove too, each with what it is. None is one that is not known."""
        for claim, words in self._other_claims():
            try:
                other = claim.reading(nome, judge).statement
            except InvalidInputError:
                continue
            except IdealThetaError:
                other = None
            if other != statement:
                yield other, words
        if self.is_nome_remote and (self.nome or not nome) and _has_q_and_tau(statement):
            other_nome: Nome = "eta" if statement.nome == "theta" else "theta"
            yield replace(statement, nome=other_nome), f"q may be exp({'2*' * (other_nome == 'eta')}pi*I*tau) here"
        if self.cut_after is not None:
            return
        stated = {one.letter for one in self.ranges if not one.is_vague}
        for place, clause in enumerate(statement.clauses):
            if isinstance(clause, Between) and clause.first == build.ZERO and clause.index.name not in stated:
                clauses = list(statement.clauses)
                clauses[place] = replace(clause, first=build.ONE)
                yield replace(statement, clauses=tuple(clauses)), f"{clause.index.name} may be meant to start at 1"

    def _parsed(self, nome: str | None, judge: Judge | None, *restrictions: str) -> tuple[Statement, list[str]]:
        """The statement over its ranges, and the doubts about its names."""
        assert self.formula is not None
        clauses = ", ".join([*(one.clause for one in self.ranges), *restrictions])
        suffix = _as_suffix(self.modulus) + (f" for {clauses}" if clauses else "")
        statement, doubts = Resolver(judge).statement(self.formula, self.label, self.nome or nome, suffix)
        return _without_idle_clauses(statement), doubts

    def _confined(self, nome: str | None, judge: Judge | None) -> tuple[Statement, list[str]]:
        """The same with each letter in its classes of residues."""
        if self.formula is None:
            raise self.trouble or InvalidInputError("there is no formula to read")
        if "\\begin{cases}" in self.source.text:
            raise UnsupportedError("cases are read only where they are a whole right side")
        try:
            statement, doubts = self._parsed(nome, judge)
        except InvalidInputError:
            letters = {one.use.usual_name for one in self.formula.bindings if one.use.shape == VALUE} - {"n"}
            for hypothesis in self.hypotheses:
                if hypothesis.letters and hypothesis.letters & letters:
                    raise UnsupportedError(f"{hypothesis}, and cannot be read without that") from None
            raise
        counted = {clause.index.name for clause in statement.clauses}
        confined = [one for one in self.ranges if one.restriction and one.letter in counted]
        if not confined:
            return statement, doubts
        if len(confined) == 1 and (in_class := _in_class(statement, confined[0])):
            return in_class, doubts
        try:
            return self._parsed(nome, judge, *(one.restriction for one in confined))
        except InvalidInputError:
            raise UnsupportedError(f"it stands under '{confined[0].restriction}', which was not read") from None

    def _other_claims(self) -> Iterator[tuple["Claim", str]]:
        if self.rival_modulus:
            yield replace(self, modulus=self.rival_modulus), f"it may be meant modulo {self.rival_modulus}"
        assert self.formula is not None
        for bindings, words in _other_meanings(self.formula.bindings):
            yield replace(self, formula=self.formula._replace(bindings=bindings)), words


def _other_meanings(bindings: tuple[Binding, ...]) -> Iterator[tuple[tuple[Binding, ...], str]]:
    """What else the names of a formula may mean, each time with the words for that."""
    for name, formula in _WITHOUT_POWER_OF_Q.items():
        bare = Meaning(name, "", FUNCTION, (Text.plain(formula),), ("q",))
        changed = tuple(one._replace(meaning=bare) if _is_undefined_of_q(one, name) else one for one in bindings)
        if changed != bindings:
            yield changed, f"{name}(q) may be meant without its power of q"
    choices = dict.fromkeys((one.use.name, one.meaning, rival) for one in bindings for rival in one.rivals)
    for name, meaning, rival in list(choices)[:_MOST_RIVALS]:
        old = (name, meaning)
        changed = tuple(one._replace(meaning=rival) if (one.use.name, one.meaning) == old else one for one in bindings)
        yield changed, f"{name} may have " + (f"the meaning of {rival.place}" if rival else "its usual meaning")
    if len(choices) > 1:
        changed = tuple(one._replace(meaning=one.rivals[0]) if one.rivals else one for one in bindings)
        names = " and ".join(dict.fromkeys(name for name, _, _ in choices))
        yield changed, f"{names} may have other meanings"


def _is_undefined_of_q(binding: Binding, name: str) -> bool:
    """Whether a name stands for this function of q, for which the document has no formula."""
    use, meaning = binding.use, binding.meaning
    is_of_q = use.name == name and use.shape == FUNCTION and "q" in "".join(use.arguments or ()).replace("sqrt", "")
    return is_of_q and (meaning is None or meaning.is_usual)


def _as_suffix(modulus: str) -> str:
    return f" \\pmod{{{modulus}}}" if modulus else ""


def _has_q_and_tau(statement: Statement) -> bool:
    """Whether it matters which power of exp(πiτ) the letter q is."""
    calls, letters = Vocabulary.of(*statement.sides)
    has_tau = "tau" in letters or calls & (JACOBI - {"jtheta"})
    return bool(has_tau and ("q" in letters or "euler" in calls))


def _may_have_period_one(statement: Statement) -> bool:
    """Whether a statement looks like one for θ(z + 1) = ±θ(z): a point is moved without π, or π stands outside the points."""
    calls = [call for call in calls_of(_OF_THE_PERIODS, *statement.sides) if not _is_theta_constant(call)]
    if not calls:
        return False
    terms = [term for point in arguments_at({LINEAR_FORM}, calls) for term in terms_of(point)]
    if any(term != build.ZERO and symbols(term) <= {"tau"} and not free_indices(term) for term in terms):
        return True
    outside = rewritten(statement.sides, lambda node: build.Q if is_call(node, *_OF_THE_PERIODS) else node)
    return "pi" in symbols(*outside) and "pi" not in symbols(*terms)


def _defines_periods(formula: Text | None) -> bool:
    """Whether the document has an equation for the theta functions or the ℘ of a formula."""
    assert formula is not None
    meanings = (one.meaning for one in formula.bindings if one.use.usual_name.startswith(("theta", "wp")))
    return any(meaning and (meaning.equations or meaning.form == "akin") for meaning in meanings)


def _is_theta_constant(call: Call) -> bool:
    return "theta" in call.name and not call.order and arguments_at({LINEAR_FORM}, [call]) == [build.ZERO]


def _is_property(statement: Statement) -> bool:
    """Whether a statement is like `p(n) ≡ 0 (mod 2)` or `σ(n) = 2n`, which prose uses to pick out some n."""
    left, right = statement.sides[0], statement.sides[-1]
    is_term = is_call(left, *SEQUENCES) and isinstance(left.args[-1], Index)
    return is_term and all(isinstance(node, Num | Index | Add | Mul) for node in walk(right))


def _without_idle_clauses(statement: Statement) -> Statement:
    """Leave out the range of a letter that the statement does not hold."""
    if not statement.clauses:
        return statement
    parts = [*statement.sides, *([] if statement.modulus is None else [build.as_tree(statement.modulus)])]
    needed: set[Index] = set().union(*map(free_indices, parts))
    kept: list[Clause] = []
    for clause in reversed(statement.clauses):
        if clause.index in needed:
            kept.insert(0, clause)
            needed.update(*map(free_indices, ends_of(clause)))
    return replace(statement, clauses=tuple(kept))


def _in_class(statement: Statement, confined: Range) -> Statement | None:
    """A statement for odd n as one about 2n + 1; None if it is not that simple."""
    clause, *others = statement.clauses
    first = value_at(clause.first, {}) if isinstance(clause, Between) and clause.first and not clause.last else None
    is_simple = not (others or confined.condition) and isinstance(statement.modulus, int | None)
    if first is None or not (is_simple and calls_of(SEQUENCES, *statement.sides)):
        return None
    multiple = build.product(Num(confined.step), clause.index)
    member = build.total((multiple, Num(confined.residue))) if confined.residue else multiple
    start = Num(-((confined.residue - first) // confined.step))
    sides = tuple(substituted(side, {clause.index: member}) for side in statement.sides)
    return replace(statement, sides=sides, clauses=(Between(clause.index, start),))


def claim_at(math: MathText, formula: Text | None) -> Claim:
    """A claim that nothing restricts. Its label is that of its equation, or else the number of its line."""
    label = re.sub(r"[^\w.\-]", ".", math.label) or str(math.line)
    return Claim(label, math.source, Definitions((), 0), 0, formula)
