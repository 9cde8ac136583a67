"""The search for a formula for each part of a dissection: a product, a short sum, or a quotient of two sums."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from idealtheta.api.congruence import GeneratingFunction
from idealtheta.api.kolberg import kolberg
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import first_term
from idealtheta.discovery.dissection_lemmas import Parts
from idealtheta.discovery.findings import statement_in
from idealtheta.discovery.parts import (
    Dissector,
    congruent_product,
    is_unit_modulo,
    quotient_parts,
    reduced,
    sides_of,
)
from idealtheta.discovery.products import guess
from idealtheta.discovery.theta_spelling import with_few_thetas
from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.families.elementary import Symbol
from idealtheta.families.printing import printer
from idealtheta.families.products import canonical_products
from idealtheta.language import build, read_expression, read_statement, to_text
from idealtheta.language.binding import substituted
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Expr, Nome, Num, Statement, Sym
from idealtheta.proof.decide import decide, translated
from idealtheta.proof.outcome import Outcome


class PartFormula(NamedTuple):
    """A formula for a part. If its own line is not proved, it stands or falls with the sum of all parts."""

    formula: Expr
    is_proved: bool


def _length(tree: Expr) -> int:
    return len(to_text(tree))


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
        paired = printer(nome).combination(with_few_thetas(Combination(dict(terms))))
        if _length(paired) < len(found.product) and decide(statement_in(nome, product, paired)):
            return paired
    return product


def _searched(nome: Nome, form: Combination, m: int, t: int) -> Combination:
    """A part of a modular form, as the sum that the algorithm of Ramanujan and Kolberg finds."""
    found = kolberg(printer(nome).combination(form), m, t, single=True, nome=nome)
    if not found:
        raise UnsupportedError(found.reason)
    return with_few_thetas(canonical_products(translated(read_statement(found).sides[1], nome).numerator))


class PartFinder:
    """For the m-dissection of one function, exactly or modulo an integer above 1."""

    def __init__(self, function: GeneratingFunction, m: int, modulus: int | None) -> None:
        self._function, self._m, self._modulus, self._nome = function, m, modulus, function.nome
        self._write = printer(function.nome)
        self._dissector = Dissector(partial(_searched, function.nome), modulus)

    def statement(self, left: Expr, right: Expr) -> Statement:
        """That the two are equal, or congruent."""
        return replace(statement_in(self._nome, left, right), modulus=self._modulus)

    def _without_sift(self, node: Expr) -> Expr:
        if is_call(node, "sift"):
            body, m, t = node.args
            if isinstance(m, Num) and isinstance(t, Num):
                with suppress(UnsupportedError):
                    inner = PartFinder(GeneratingFunction(body, self._nome), int(m.value), None)
                    return inner.part(int(t.value)).formula
        return node

    @cached_property
    def _simplified(self) -> GeneratingFunction:
        """With formulas for the dissections within."""
        return GeneratingFunction(build.rewrite(self._function.tree, self._without_sift), self._nome)

    @cached_property
    def _value(self) -> Quotient:
        return translated(self._simplified.tree, self._nome)

    @cached_property
    def _has_poles(self) -> bool:
        """Whether it divides by a sum. A line for one part may then be out of the prover's reach."""
        values = (self._value, translated(self._function.tree, self._nome))
        return any(sides_of(value)[1] != Combination.constant(1) for value in values)

    @cached_property
    def _sides(self) -> tuple[Combination, Combination]:
        """The numerator and the denominator, of a congruent product if there is one."""
        above, below = sides_of(self._value)
        is_product = len(above.terms) == 1 and not self._has_poles and all(a.is_product for a in above.atoms())
        if self._modulus and not is_product and (product := congruent_product(self._value, self._modulus)):
            is_congruent = decide(self.statement(self._simplified.tree, self._write.combination(product)))
            return (product, Combination.constant(1)) if is_congruent else (above, below)
        return above, below

    def _named(self, parts: Parts, letter: str, formulas: dict[Expr, Expr]) -> Parts:
        """The parts with a letter for each sum, so that it is not multiplied out. `formulas` receives the letters."""
        named = list(parts.parts)
        for t, part in enumerate(parts.parts):
            if len(part.terms) > 1:
                formulas[Sym(f"{letter}{t}")] = self._write.combination(part)
                named[t] = Combination.of(Symbol.of(name=f"{letter}{t}"))
        return Parts(tuple(named))

    @cached_property
    def _quotients(self) -> list[Expr] | UnsupportedError:
        """The parts of a quotient by a sum, each with its sums in brackets or multiplied out, whichever is shorter."""
        is_integral = is_unit_modulo(first_term(self._sides[1]).leading_coefficient(), self._modulus)
        modulus = self._modulus if is_integral else None
        dissector = Dissector(partial(_searched, self._nome), modulus)
        formulas: dict[Expr, Expr] = {}
        try:
            above, below = (dissector.parts(side, self._m) for side in self._sides)
            tops, bottom = quotient_parts(self._named(above, "A", formulas), self._named(below, "B", formulas))
        except UnsupportedError as error:
            return error
        found = [substituted(self._write.quotient(Quotient(top, {bottom: 1})), formulas) for top in tops]
        with suppress(LimitError):
            tops, bottom = quotient_parts(above, below)
            inverse = Quotient(reduced(bottom, modulus)) ** -1
            plain = (self._write.quotient(Quotient(reduced(top, modulus)) * inverse) for top in tops)
            found = [min(pair, key=_length) for pair in zip(plain, found, strict=True)]
        return found

    def _candidates(self, function: GeneratingFunction, t: int) -> Iterator[Expr]:
        """Products come first."""
        yield build.ZERO
        if self._modulus and (congruent := congruent_product(function.dissection(self._m, t), self._modulus)):
            yield self._write.combination(congruent)
        if (product := _as_product(function.sift(self._m, t), self._nome)) is not None:
            yield product
        if self._sides[1] == Combination.constant(1):
            yield self._write.combination(self._dissector.part(self._sides[0], self._m, t))

    def _judged(self, function: GeneratingFunction, t: int, formula: Expr) -> Outcome:
        outcome = decide(self.statement(function.sift(self._m, t), formula))
        if outcome.verdict == "invalid":
            raise InvalidInputError(outcome.reason)
        return outcome

    def _part_of_quotient(self, t: int) -> PartFormula:
        function = self._simplified
        for formula in self._candidates(function, t):
            outcome = self._judged(function, t, formula)
            if outcome.verdict != "disproved":
                return PartFormula(formula, bool(outcome) and function == self._function)
        if isinstance(self._quotients, UnsupportedError):
            raise self._quotients
        return PartFormula(self._quotients[t], False)

    def part(self, t: int) -> PartFormula:
        """A formula for Σ a(mn + t) qⁿ; `UnsupportedError` if none is found."""
        if self._has_poles:
            return self._part_of_quotient(t)
        for formula in self._candidates(self._function, t):
            if outcome := self._judged(self._function, t, formula):
                return PartFormula(formula, True)
        raise UnsupportedError(f"the sum that was found is {outcome.verdict}: {outcome.reason}")
