"""Whether a witness is one against the only sensible reading of a statement."""

from collections.abc import Callable, Sequence

from idealtheta.atoms.combination import Quotient
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.language import doubts
from idealtheta.language.tree import Expr, Statement
from idealtheta.modular.valence import grouped
from idealtheta.proof.lemmas import NotZeroError
from idealtheta.proof.outcome import Outcome
from idealtheta.proof.prover import Prover


def _drop_out(letters: list[str], value: Quotient) -> bool:
    """Whether a function is shown not to depend on some letters that stand as factors."""
    atoms = {a for a in value.atoms() if a.name in letters}
    if any(atoms & factor.atoms() for factor in value.factors):
        return False
    parts = grouped(value.numerator, lambda monomial: frozenset(pair for pair in monomial if pair[0] in atoms))
    try:
        for part in parts:
            if atoms & part.atoms():
                Prover().lemma(part)
    except (NotZeroError, UnsupportedError):
        return False
    return True


def require_one_reading(
    statement: Statement, sides: Sequence[Expr], value: Quotient | None, decide: Callable[[Statement], Outcome]
) -> None:
    """Raise `InvalidInputError` if two sides, whose difference is `value`, may differ only as they were read."""
    letters = doubts.undefined_letters(sides, statement.variables)
    if letters and not (value and _drop_out(letters, value)):
        raise InvalidInputError(doubts.not_defined(letters))
    if message := doubts.doubt(statement, sides):
        raise InvalidInputError(message)
    for rival in doubts.rivals(statement):
        if decide(rival.statement).verdict in ("proved", "undecided"):
            raise InvalidInputError(rival.message)
