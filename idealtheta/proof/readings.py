"""Whether a witness is one against the only sensible reading of a statement."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from idealtheta.atoms.combination import Quotient
from idealtheta.errors import IdealThetaError, InvalidInputError, UnsupportedError
from idealtheta.language import build, doubts
from idealtheta.language.numbers import is_number
from idealtheta.language.tree import Expr, Nome, Num, Pow, Statement
from idealtheta.modular.valence import grouped
from idealtheta.proof.lemmas import NotZeroError
from idealtheta.proof.outcome import Outcome
from idealtheta.proof.prover import Prover

REAL_ROOTS = "roots are principal, and the statement holds if each odd root of a negative x is real, as in -(-x)^(1/3)"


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


def _as_real_root(node: Expr, nome: Nome) -> Expr:
    """±(−x)^e for an odd root x^e of a number that seems to be negative. Any other node stays."""
    if not (isinstance(node, Pow) and isinstance(node.exponent, Num)):
        return node
    e = node.exponent.value
    if e.denominator == 1 or e.denominator % 2 == 0 or not is_number(node.base):
        return node
    from idealtheta.values.separation import interval_without_zero
    from idealtheta.values.zero import exact_value

    with suppress(IdealThetaError):
        x = interval_without_zero(exact_value(node.base, nome)[0])
        if x is not None and x.real < 0 and x.imag.contains(0):
            root = build.power(build.negative(node.base), node.exponent)
            return build.negative(root) if e.numerator % 2 else root
    return node


def holds_with_real_roots(statement: Statement, decide: Callable[[Statement], Outcome]) -> bool:
    """Whether an equation among numbers is proved once the odd roots of its negative numbers are taken to be real."""
    if not is_number(*statement.sides):
        return False
    sides = tuple(build.rewrite(side, partial(_as_real_root, nome=statement.nome)) for side in statement.sides)
    return sides != statement.sides and decide(replace(statement, sides=sides)).verdict == "proved"
