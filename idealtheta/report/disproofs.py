"""The witness against a false statement, in words and formulas."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from idealtheta.errors import IdealThetaError
from idealtheta.families.numeric import Interval
from idealtheta.language import build, read_expression
from idealtheta.language.tree import Pow, Statement
from idealtheta.proof.methods.sturm import IndivisibleCoefficient
from idealtheta.proof.outcome import Outcome
from idealtheta.proof.witness import Coefficient, CoefficientAt, Counterexample
from idealtheta.report.document import Block, Math, Piece, capitalised, listed, math, say, show
from idealtheta.report.formulas import formula, phrase
from idealtheta.report.prose import prose, tell


def _read(text: str) -> Math:
    """A number or a point that a witness holds as text."""
    with suppress(IdealThetaError):
        return math(read_expression(text))
    return formula(text)


def _point(point: Sequence[tuple[str, str]]) -> list[Piece]:
    equations = (math(formula(name), "=", _read(value)) for name, value in point)
    return ["at ", *listed(equations), ", "] if point else []


def _difference(subject: str) -> list[Piece]:
    """The words of a reason for the difference that its witness is about."""
    words = subject.replace("lhs - rhs", "the left side minus the right side").replace(" - side", " minus side")
    return phrase(words)


def _sentence(*pieces: Piece) -> Block:
    return say(*capitalised(pieces))


def _coefficient(subject: str, witness: Coefficient) -> Iterator[Block]:
    if isinstance(witness, IndivisibleCoefficient):
        yield tell(
            "In @difference, the first coefficient that the modulus does not divide is that of @power. "
            + ("It is" if witness.is_exact else "It is congruent to"),
            difference=_difference(subject),
            power=Pow(build.Q, build.number(witness.exponent)),
        )
        yield show(_read(str(witness.value)))
        yield say(f"{witness.remark()}.")
        return
    point = _point(witness.point) if isinstance(witness, CoefficientAt) else []
    term = read_expression(str(witness.value))
    yield _sentence(*point, *_difference(subject), " has an exact expansion that begins with")
    first_term = build.product(term, build.q_power(witness.exponent))
    yield show(first_term, Math("+ ...", r"+ \cdots", uses=("q",)))
    yield say("so it is not zero.")


def _counterexample(subject: str, witness: Counterexample) -> Iterator[Block]:
    """The place and the values."""
    place = listed(formula(f"{letter} = {value}") for letter, value in witness.point)
    is_shown = bool(witness.values and witness.sides)
    subject = "It" if subject == "the statement" else subject.capitalize()
    yield say(f"{subject} fails {'first ' * witness.is_least}at ", *place, ", where" if is_shown else ".")
    if witness.sides is None:
        yield say("A proved recurrence among its progressions shows that; the indices there are too large to expand.")
        return
    for term, value in witness.values:
        yield show(Statement((term, build.number(value)), "eta", witness.modulus_of_values))
    left, right = (math(build.number(side)) for side in witness.sides)
    verb = "congruent to " if witness.modulus_of_values else ""
    ending = f", which are not congruent modulo {witness.modulus}." if witness.modulus else "."
    yield say(f"The sides are {verb}", left, " and ", right, ending)


def witness_in_words(outcome: Outcome) -> Iterator[Block]:
    """What shows a statement to be false. A witness of another kind is given by the reason."""
    witness = outcome.witness
    subject, found, remark = outcome.reason.partition(f" {witness}")
    if type(witness) is IndivisibleCoefficient and not found:
        subject, found, remark = "lhs - rhs", " ", ""
    if isinstance(witness, Counterexample):
        yield from _counterexample(subject, witness)
    elif found and type(witness) in (Coefficient, CoefficientAt, IndivisibleCoefficient):
        assert isinstance(witness, Coefficient)
        yield from _coefficient(subject, witness)
    elif found and isinstance(witness, Interval):
        shows = prose("interval arithmetic [Johansson] shows that @it lies in", it=_difference(subject))
        yield _sentence(*_point(witness.point), *shows)
        yield show(formula(witness.value))
        yield say("which does not contain 0.")
    else:
        yield _sentence(*phrase(f"{outcome.reason}."))
        return
    if remark:
        yield _sentence(*phrase(f"{remark.removeprefix('; ')}."))
