"""A statement at given values of its letters. That decides it if its ranges are finite, and else can only disprove."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, pairwise

from flint import fmpz

from idealtheta.bounds import limits
from idealtheta.errors import IdealThetaError, InvalidInputError, UnsupportedError
from idealtheta.language import to_text
from idealtheta.language.binding import substituted
from idealtheta.language.linear import rational_value
from idealtheta.language.tree import Among, Clause, Expr, Num, Statement, Sum, walk
from idealtheta.proof.coefficients.proofs import ByInstances
from idealtheta.proof.outcome import Decide, Outcome
from idealtheta.proof.witness import Counterexample
from idealtheta.sequences.cases import LetterValues, instance, integer_of, is_finite, members
from idealtheta.sequences.reading import number_of
from idealtheta.sequences.relations import is_multiple, is_over_divisors

_MOST_NUMBERS, _MOST_IDENTITIES = 200, 4
_MOST_STEPS = 40
_LONGEST_SERIES = 20_000


def _member(clause: Clause, values: LetterValues, step: int) -> list[int]:
    """The integer of a range that is so many steps from its start, or those on both sides of 0; none past its end."""
    if isinstance(clause, Among) or (clause.first and clause.last):
        return list(members(clause, values)[step : step + 1])
    if clause.first:
        return [integer_of(clause.first, values) + step]
    return [integer_of(clause.last, values) - step] if clause.last else sorted({step, -step}, reverse=True)


def _with_steps(clauses: Sequence[Clause], values: LetterValues, steps: int) -> Iterator[LetterValues]:
    """The values of the letters that lie so many steps, in all, from the starts of their ranges."""
    clause, *later = clauses
    for step in range(steps + 1) if later else (steps,):
        for j in _member(clause, values, step):
            longer = values | {clause.index: Num(j)}
            yield from _with_steps(later, longer, steps - step) if later else (longer,)


def _point(values: LetterValues) -> dict[str, int]:
    return {to_text(letter): integer_of(letter, values) for letter in values}


def may_be_prime(statement: Statement, point: Mapping[str, int]) -> str | None:
    """Why a point is no witness, if a letter p runs without end and is no prime there."""
    is_endless = any(clause.index.name == "p" and not is_finite(clause) for clause in statement.clauses)
    if not is_endless or (point["p"] > 1 and fmpz(point["p"]).is_prime()):
        return None
    return f"it fails at p = {point['p']}, but p may be meant to be a prime; for all integers, take another letter"


def _divisor_sum_without_value(sides: Sequence[Expr]) -> Expr | None:
    """A sum over the divisors of 0 or of a negative number. Its tree is that of an empty sum."""
    for node in walk(*sides):
        if isinstance(node, Sum) and node.last is not None and is_over_divisors(node):
            with suppress(UnsupportedError):
                if rational_value(node.last) <= 0:
                    return node
    return None


def _first_values(statement: Statement) -> Iterator[LetterValues]:
    """The first at which a failure would be a witness."""

    def is_meant(values: LetterValues) -> bool:
        sides = [substituted(side, values) for side in statement.sides]
        return not (may_be_prime(statement, _point(values)) or _divisor_sum_without_value(sides))

    every = (values for steps in range(_MOST_STEPS) for values in _with_steps(statement.clauses, {}, steps))
    with suppress(IdealThetaError):
        for values in islice(every, _MOST_NUMBERS):
            with suppress(IdealThetaError):
                if is_meant(values):
                    yield values


def failing_instance(statement: Statement) -> tuple[int, Counterexample] | None:
    """A link, and values of the letters at which its sides are rational numbers that differ."""
    for values in _first_values(statement):
        with suppress(IdealThetaError), limits(series_length=_LONGEST_SERIES):
            claim = instance(statement, values)
            sides = [number_of(side, statement.nome) for side in claim.sides]
            modulus = claim.modulus if isinstance(claim.modulus, int) else None
            for link, (left, right) in enumerate(pairwise(sides), 1):
                if not is_multiple(left - right, modulus):
                    return link, Counterexample(tuple(_point(values).items()), (), (left, right), modulus)
    return None


def _placed(outcome: Outcome, statement: Statement, values: LetterValues) -> Outcome:
    """The verdict on an instance that is not proved, as one on the statement."""
    place = ", ".join(f"{to_text(letter)} = {to_text(value)}" for letter, value in values.items())
    return replace(
        outcome, reason=f"for {place}, {outcome.reason}", label=statement.label, claim=statement, residue=None
    )


def among_the_first(statement: Statement, decide: Decide) -> Outcome | None:
    """The disproof that one of the first instances gives."""
    for values in islice(_first_values(statement), _MOST_IDENTITIES):
        with suppress(IdealThetaError):
            if (outcome := decide(instance(statement, values))).verdict == "disproved":
                return _placed(outcome, statement, values)
    return None


def one_by_one(statement: Statement, instances: Sequence[tuple[LetterValues, Statement]], decide: Decide) -> Outcome:
    """The verdict on a statement whose ranges are finite."""
    proofs, left_open = [], []
    without_value = None
    for values, claim in instances:
        outcome = decide(claim)
        if outcome.proof:
            proofs.append((values, outcome.proof))
        elif outcome.verdict == "undecided":
            left_open.append(replace(_placed(outcome, statement, values), agrees_to=None))
        elif divisor_sum := _divisor_sum_without_value(claim.sides):
            without_value = without_value or divisor_sum
        else:
            return _placed(outcome, statement, values)
    if without_value:
        raise InvalidInputError(f"{to_text(without_value)} has no value; take that case out of the range")
    return left_open[0] if left_open else Outcome.proved(ByInstances(statement, (), instances=tuple(proofs)))
