"""The integers that a statement speaks of: the letters of its clauses, and the n of a(5n + 4), which is any n ≥ 0."""

from collections.abc import Sequence, Set

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.binding import names_in, substituted
from idealtheta.language.letters import arguments_at
from idealtheta.language.nodes import calls_of
from idealtheta.language.shapes import FIXED
from idealtheta.language.signatures import INTEGER, SEQUENCES
from idealtheta.language.tree import Between, Call, Clause, Expr, Index, Sym, symbols, walk


def _counted_letters(sides: Sequence[Expr]) -> set[str]:
    """The letters at which sequences are taken."""
    letters: set[str] = set()
    for call in calls_of(SEQUENCES, *sides):
        found = symbols(*arguments_at({INTEGER}, [call]))
        if found & FIXED:
            raise InvalidInputError(
                f"{call.name} is a sequence, and takes integers; for a product write {call.name}*(...)"
            )
        letters |= found
    return letters


def quantified(
    sides: Sequence[Expr], clauses: Sequence[Clause], declared: Set[str]
) -> tuple[Sequence[Expr], Sequence[Clause]]:
    """The sides with an index for each letter that counts, and the clauses with the one that goes without saying."""
    bound = {clause.index.name for clause in clauses}
    letters = _counted_letters(sides) - bound
    if len(letters) > 1 or (letters and letters != {"n"} and "n" in bound) or letters & declared:
        letter = min(letters - {"n"} or letters)
        raise InvalidInputError(f"say over what {letter} runs, as in: for {letter} >= 0, or: for {letter} in {{1, 2}}")
    clauses = [*(Between(Index(letter), build.ZERO) for letter in letters), *clauses]
    if not clauses:
        return sides, ()
    indices: dict[Expr, Expr] = {Sym(clause.index.name): clause.index for clause in clauses}
    sides = [substituted(side, indices) for side in sides]
    for clause in clauses:
        if any(isinstance(node, Sym | Call) for node in walk(*ends_of(clause))):
            name = clause.index.name
            raise InvalidInputError(f"the range of {name} may hold numbers and the letters of earlier ranges")
    others = names_in(*(substituted(side, dict.fromkeys(indices.values(), build.PI)) for side in sides))
    if clashes := sorted(others & {clause.index.name for clause in clauses}):
        raise InvalidInputError(f"{clashes[0]} is both an integer and a function here; take another letter")
    return sides, clauses


def ends_of(clause: Clause) -> list[Expr]:
    """The finite ends of a range, or the values of a list."""
    return list(filter(None, (clause.first, clause.last) if isinstance(clause, Between) else clause.values))
