"""Slips in congruences and in statements about coefficients: a start, a modulus, a sign or one number."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from idealtheta.bounds import limits
from idealtheta.errors import IdealThetaError
from idealtheta.fields.integers import divisors
from idealtheta.language import build, to_text
from idealtheta.language.tree import Among, Between, Call, Expr, Index, Mul, Num, Pow, Statement, children, free_indices
from idealtheta.proof.coefficients.search import CounterexampleSearch, SearchRange
from idealtheta.proof.coefficients.tables import Tables
from idealtheta.proof.decide import decide, translated
from idealtheta.proof.outcome import Outcome
from idealtheta.proof.witness import Counterexample
from idealtheta.repair.edits import Path, replaced, side_name
from idealtheta.sequences.cases import cases_of
from idealtheta.sequences.reading import has_sequence

Neighbour = tuple[Statement, str]
_MOST_NEIGHBOURS, _MOST_PROOFS = 150, 6
_SCREEN = SearchRange(6, 3, 3000)
_LARGEST_MODULUS = 10**12
_LONGEST_SERIES = 20_000


def _of_clauses(statement: Statement, witness: Counterexample) -> Iterator[Neighbour]:
    """The ranges without the value at which the statement fails, if that is the first of a range or one of a set."""
    point = dict(witness.point)
    for place, clause in enumerate(statement.clauses):
        letter = clause.index.name
        value = Num(point.get(letter, 0))
        shorter: Between | Among | None = None
        if isinstance(clause, Between) and clause.first == value:
            shorter, change = replace(clause, first=Num(value.value + 1)), f"{letter} from {value.value + 1} on"
        elif isinstance(clause, Among) and value in clause.values and len(clause.values) > 1:
            shorter = replace(clause, values=tuple(other for other in clause.values if other != value))
            change = f"without {letter} = {value.value}"
        if shorter:
            clauses = (*statement.clauses[:place], shorter, *statement.clauses[place + 1 :])
            yield replace(statement, clauses=clauses), change


def _of_signs(statement: Statement) -> Iterator[Neighbour]:
    *others, last = statement.sides
    if last != build.ZERO:
        side = side_name(statement, len(others))
        yield replace(statement, sides=(*others, build.negative(last))), f"the sign of {side}"
        for clause in statement.clauses[:1]:
            sign = build.power(build.MINUS_ONE, clause.index)
            yield replace(statement, sides=(*others, build.product(sign, last))), f"a factor {to_text(sign)} in {side}"


def _of_modulus(statement: Statement) -> Iterator[Neighbour]:
    if isinstance(modulus := statement.modulus, int) and modulus < _LARGEST_MODULUS:
        for divisor in reversed(divisors(modulus)[1:-1]):
            yield replace(statement, modulus=divisor), f"modulo {divisor} for {modulus}"


def _numbers(node: Expr, path: Path) -> Iterator[tuple[Path, int]]:
    """The whole numbers of a tree, but for those of a generating function, of an f, and of the step of a progression."""
    if isinstance(node, Num) and isinstance(node.value, int):
        yield path, node.value
    name = node.name if isinstance(node, Call) else ""
    for place, child in enumerate(children(node)):
        is_series = (name == "coeff" and place == 0) or (name == "sift" and place < 2)
        is_step = isinstance(node, Mul) and isinstance(node.factors[-1], Index) and node.factors[-1].name == "n"
        is_base = isinstance(node, Pow) and place == 0 and free_indices(node.exponent)
        if not (name == "euler" or is_series or is_base or (is_step and child != build.MINUS_ONE)):
            yield from _numbers(child, (*path, place))


def _of_numbers(statement: Statement) -> Iterator[Neighbour]:
    sites = [
        site for place, side in enumerate(statement.sides) for site in _numbers(side, (place,)) if side != build.ZERO
    ]
    for step in (-1, 1, -2, 2):
        for path, old in sites:
            if new := old + step:
                with suppress(IdealThetaError):
                    yield replaced(statement, path, Num(new)), f"{new} for {old} in {side_name(statement, path[0])}"


def _looks_true(statement: Statement, tables: Tables) -> bool:
    """A few values agree, and no index has become a fraction, at which any sequence is 0."""
    if not any(map(free_indices, statement.sides)):
        return True
    cases = cases_of(statement)
    indices = [term.argument for case in cases for side in case.sides for term in side.terms]
    if any(index.misses_the_integers(k) for index in indices for k in range(_SCREEN.ks)):
        return False
    return CounterexampleSearch(cases, tables).first_failure(_SCREEN) is None


def _verdict(statement: Statement, tables: Tables) -> Outcome | None:
    with suppress(IdealThetaError), limits(series_length=_LONGEST_SERIES):
        return decide(statement) if _looks_true(statement, tables) else None
    return None


def proved_neighbours(statement: Statement, verdict: Outcome) -> Iterator[Neighbour]:
    """The proved statements that one slip leads to, each with the change. Of the smaller moduli only the largest comes."""
    if statement.clauses and not has_sequence(*statement.sides):
        return
    shortened = _of_clauses(statement, verdict.witness) if isinstance(verdict.witness, Counterexample) else ()
    neighbours = chain(shortened, _of_signs(statement), _of_numbers(statement), _of_modulus(statement))
    tables, attempts = Tables(partial(translated, nome=statement.nome)), 0
    for neighbour, change in islice(neighbours, _MOST_NEIGHBOURS):
        outcome = _verdict(neighbour, tables)
        if outcome:
            yield neighbour, change
        attempts += outcome is not None and outcome.verdict != "disproved"
        if attempts == _MOST_PROOFS or (outcome and neighbour.modulus != statement.modulus):
            return
