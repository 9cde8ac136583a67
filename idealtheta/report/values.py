"""The lemma that a number is zero: its record in a certificate, and its argument in words."""

from collections.abc import Iterator
from typing import Any

from idealtheta.checker.values import SEPARATION
from idealtheta.proof.methods.values import BySeparation
from idealtheta.report.document import Block, Math, Piece, Table, math, say

_ETA = Math("eta", r"\eta")


def value_record(lemma: BySeparation) -> dict[str, Any]:
    """What `checker.values.check_value` reads."""
    return dict(SEPARATION)


def _fields(discriminants: tuple[int, ...]) -> list[Piece]:
    names = [Math(f"Q(sqrt({d}))", rf"\mathbb{{Q}}(\sqrt{{{d}}})") for d in discriminants]
    pieces: list[Piece] = [piece for name in names for piece in (" and ", name)]
    return pieces[1:]


def _power_of_two(exponent: int) -> Math:
    return Math(f"2^({exponent})" if exponent < 0 else f"2^{exponent}", f"2^{{{exponent}}}")


def value_argument(lemma: BySeparation) -> Iterator[Block]:
    """Why the number is zero."""
    why = lemma.why
    if why.laws:
        yield say(
            "Each sum, product or derivative is the value of a function of q, which follows by ",
            ", and by ".join(law.argument for law in why.laws),
            ".",
        )
    if why.discriminants:
        yield say(
            "The points lie in ",
            *_fields(why.discriminants),
            ". By complex multiplication, a modular form of weight ",
            math("k"),
            " there is an algebraic number times the power ",
            math("2k"),
            " of one value of ",
            _ETA,
            " for each field, and a quasimodular form is a polynomial in such values and ",
            Math("1/pi", r"1/\pi"),
            ".",
        )
    if why.periods:
        yield say("The Chowla-Selberg formula gives that value of ", _ETA, " by the gamma function.")
    if why.has_gammas:
        yield say("The formulas of reflection and multiplication reduce the values of the gamma function to a few.")
    if not why.separations:
        yield say("With all roots principal, the terms of the difference then cancel.")
        return
    yield say(
        "With all roots principal, collect the terms that have the same transcendental factor, and clear denominators. "
        "Each coefficient that does not cancel is an algebraic integer. If a power of it has a degree of at most ",
        math("n"),
        " and its conjugates are at most ",
        math("H"),
        " in absolute value, then it is zero or at least ",
        Math("H^(1 - n)", "H^{1-n}"),
        ", since the norm of that power is a whole number. Interval arithmetic shows that each is smaller than that:",
    )
    rows = [[math(str(b.degree)), _power_of_two(b.size), _power_of_two(-b.bits)] for b in why.separations]
    yield Table([[math("n"), math("H"), "bound"], *rows])
