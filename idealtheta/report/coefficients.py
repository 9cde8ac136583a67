"""Proofs and disproofs of statements about coefficients, in words."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from idealtheta.language import build, to_latex, to_text
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Derivative, Expr, Index, Num, Statement, walk
from idealtheta.proof.coefficients.proofs import ByCases, ByInstances, ByOwnRecurrence, ByRecurrence, BySeries
from idealtheta.proof.coefficients.towers.deciding import ByInduction
from idealtheta.proof.outcome import Proof
from idealtheta.report.document import Block, Bold, Math, Piece, as_proof, math, say, show
from idealtheta.report.prose import tell
from idealtheta.report.tables import modulo_math, rational_math
from idealtheta.report.towers import induction_in_words
from idealtheta.sequences.cases import Case
from idealtheta.sequences.printing import as_statement, index_tree
from idealtheta.sequences.recurrences import Ladder, Recurrence, order_in_k, working_modulus
from idealtheta.sequences.relations import Relation, member

InFull: TypeAlias = Callable[[Proof, Bold], Iterator[Block]]
_N, _J, _K = Index("n"), Index("j"), Index("k")
_MOST_INSTANCES = 8


class Steps:
    """Numbers the statements about series that a proof rests on, which are proved after it."""

    def __init__(self) -> None:
        self.proofs: dict[Statement, Proof] = {}

    def name(self, proof: Proof) -> str:
        """Such as "Step 2"."""
        self.proofs.setdefault(proof.statement, proof)
        return f"Step {list(self.proofs).index(proof.statement) + 1}"


def _is_derivative(node: Expr) -> bool:
    return isinstance(node, Derivative) or is_call(node, "D")


def _through_series(part: BySeries, steps: Steps) -> Block:
    """The sentence that takes a relation without k to its step."""
    if not (part.relation.terms or part.relation.rest):
        return say("Its terms cancel.")
    if part.is_evident:
        return say(
            "Once its terms are collected, what is left is a polynomial on each residue class. It is enough to check more "
            "successive values of that than its degree, which we have done."
        )
    text = f"This follows by comparing the *coefficients* of @power in {steps.name(part.proof)}."
    if any(map(_is_derivative, walk(*part.proof.statement.sides))):
        text += " There @operator supplies each factor $n$."
    if part.head:
        text += f" The single powers of $q$ there concern only $n < {part.relation.first}$."
    return tell(text, power=math("q^n"), operator=Math("q*d/dq", r"q\,d/dq"))


def _by_series(part: BySeries, steps: Steps) -> Iterator[Block]:
    yield _through_series(part, steps)


def _reduced_to(opening: str, part: BySeries, steps: Steps) -> list[Block]:
    """A relation without k after these words, and why it holds."""
    return [tell(opening), show(as_statement(part.relation)), _through_series(part, steps)]


def _rung(letter: str, place: Expr) -> Math:
    return Math(f"{letter}[{to_text(place)}](n)", f"{letter}_{{{to_latex(place)}}}(n)")


def _equation(letter: str, recurrence: Recurrence, modulus: int | None) -> Math:
    """s_(j+r) in the lower rungs."""
    order = len(recurrence.coefficients)
    rungs = [_rung(letter, build.total([_J, Num(i)] if i else [_J])) for i in range(order + 1)]
    right: list[Expr | Math | str] = []
    for i, c in reversed(list(enumerate(recurrence.coefficients))):
        if not c:
            continue
        if c > 0 or right:
            right.append("-" if c > 0 else "+")
        if abs(c) != 1:
            right.append(build.number(abs(c)))
        right.append(rungs[i])
    ending = [modulo_math(rational_math(modulus))] if modulus else []
    return math(rungs[order], Math("=", r"\equiv" if modulus else "="), *(right or ["0"]), *ending)


def _ladder(part: ByRecurrence, ladder: Ladder, letter: str, steps: Steps) -> Iterator[Block]:
    recurrence, proofs = part.recurrences[ladder]
    yield tell("For $j >= 0$ let")
    yield show(_rung(letter, _J), "=", member(ladder.sequence, index_tree(ladder.argument, _N, _J)))
    for proof in proofs:
        yield from _reduced_to("We have", proof, steps)
    _, _, ratio, centre = ladder.argument
    shift = [build.number((1 - ratio) * centre)] if centre else []
    image = build.total([build.product(Num(ratio), Index("m")), *shift])
    yield tell(
        "The map @step takes the index of @lower to that of @upper, and it keeps the indices within the "
        f"progression{'s' * (len(proofs) > 1)} just treated. Hence, for all $j$ and the $n$ of the claim,",
        step=math("m", Math("->", r"\mapsto"), image),
        lower=_rung(letter, _J),
        upper=_rung(letter, build.total([_J, build.ONE])),
    )
    yield show(_equation(letter, recurrence, None if recurrence.is_exact else working_modulus(part.relation)))


def _by_recurrence(part: ByRecurrence, steps: Steps) -> Iterator[Block]:
    family = part.relation
    for place, ladder in enumerate(part.recurrences):
        yield from _ladder(part, ladder, "s" + "'" * place, steps)
    order = order_in_k(family, {ladder: pair[0] for ladder, pair in part.recurrences.items()})
    if order == 0:
        yield say("So each term of the claim vanishes" + (" modulo its modulus." if family.modulus else "."))
        return
    if not all(recurrence.is_exact for recurrence, _ in part.recurrences.values()):
        yield say(
            "So we may compute as if the recurrence were an equation: that changes the sides by multiples of the modulus."
        )
    divided, integral = "", ""
    if family.modulus:
        divided = ", divided by the modulus,"
        integral = f", whose coefficients have no {family.prime_power().prime} in their denominators"
    first = "$k = 0$" if order == 1 else f"$0 <= k < {order}$"
    yield tell(
        f"For a fixed $n$, the difference of the sides{divided} is then a sum of linear recurrent sequences in $k$. It "
        f"satisfies a monic linear recurrence of order {order}{integral}. So it is enough to treat {first}."
    )
    for k, proof in part.members.items():
        yield from _reduced_to(f"For $k = {k}$ the claim reduces to", proof, steps)
    if len(part.members) < order:
        others = "any other" if part.members else "each"
        result = "the claim a combination of those above" if part.members else "the terms cancel"
        yield tell(f"For {others} such $k$, the recurrence makes {result}.")


def _by_induction(part: ByInduction, steps: Steps) -> Iterator[Block]:
    return induction_in_words(part, steps.name)


def _by_own_recurrence(part: ByOwnRecurrence, steps: Steps) -> Iterator[Block]:
    prime, slope, _ = part.relation.prime_power()
    yield say("First we show that successive members of the family satisfy the equation")
    yield show(as_statement(part.equation.relation))
    yield from _by_recurrence(part.equation, steps)
    yield tell(
        "In the equation that we have now shown, the coefficient of the member that lies $i$ steps before the last is a "
        "multiple of @power. So the congruence follows by induction on $k$, from its first members.",
        power=build.power(Num(prime**slope), Index("i")),
    )
    for k, proof in enumerate(part.members):
        yield from _reduced_to(f"For $k = {k}$ it follows from", proof, steps)


_ARGUMENTS: dict[type, Callable[[Any, Steps], Iterator[Block]]] = {
    BySeries: _by_series,
    ByRecurrence: _by_recurrence,
    ByOwnRecurrence: _by_own_recurrence,
    ByInduction: _by_induction,
}


def _heading(proof: ByCases, case: Case, relation: Relation) -> Iterator[Block]:
    """Which part of the statement is meant, and what it says once its terms are collected."""
    values = [math(letter, "=", value) for letter, value in case.values.items()]
    link = f"Link {case.link}" if len(proof.statement.sides) > 2 else "The claim"
    pieces: list[Piece] = [link, *(piece for value in values for piece in (", with ", value)), "," if values else ""]
    for letter, image in case.letters.images().items():
        pieces += [" with " if pieces[-1] else ", with ", math(image), " in the place of ", math(letter), ","]
    if relation.modulus != case.relation.modulus:
        pieces.append(f" at the prime {relation.prime_power().prime},")
    is_new = to_text(as_statement(relation)) != to_text(proof.statement)
    if (relation.is_family and is_new) or len(proof.parts()) > 1 or case.letters.images():
        yield say(*pieces, " says")
        yield show(as_statement(relation))


def cases_in_words(proof: ByCases, in_full: InFull) -> Iterator[Block]:
    """What follows the statement: the reduction of each case, and then the proofs about series."""
    steps = Steps()
    blocks: list[Block] = []
    for case, parts in proof.cases:
        for part in parts:
            blocks += _heading(proof, case, part.relation)
            blocks += _ARGUMENTS[type(part)](part, steps)
    yield from as_proof(blocks or [say("The modulus is 1, so nothing is claimed.")])
    for premise in steps.proofs.values():
        yield from in_full(premise, Bold(f"{steps.name(premise)}."))


def instances_in_words(proof: ByInstances, in_full: InFull) -> Iterator[Block]:
    """The proof for each value of the letters; of many, the first few."""
    count = len(proof.instances)
    rest = f"; the certificate has all but the first {_MOST_INSTANCES}" if count > _MOST_INSTANCES else ""
    yield from as_proof([say(f"We treat the {count} cases one by one{rest}." if count > 1 else "There is one case.")])
    for place, (_, premise) in enumerate(proof.instances[:_MOST_INSTANCES], 1):
        yield from in_full(premise, Bold(f"Case {place}."))
