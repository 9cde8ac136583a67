"""What an equation of a document is: a claim, a definition, or a condition."""

import re
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from idealtheta.language.documents.sense.cues import Cue
from idealtheta.language.documents.sense.equations import Chain, DefinedHead, head_of
from idealtheta.language.documents.sense.notation import (
    FUNCTION,
    SEQUENCE,
    VALUE,
    Use,
    is_built_in,
    is_common_letter,
    mentions,
)
from idealtheta.language.documents.sense.scopes import CONSTANT, DocumentScope, Status, stands_for_function

Kind: TypeAlias = Literal["claim", "definition", "restatement", "instance", "condition"]
"""A restatement may be a claim or a definition. An instance gives a letter a value for one step."""
_NUMBER = re.compile(r"[-\d\s/.]+|\\d?frac\s*\{?\d+\}?\s*\{?\d+\}?")


@dataclass
class EquationPlan:
    """An equation, and what it is taken for."""

    cue: Cue
    chain: Chain
    kind: Kind = "claim"
    heads: dict[int, DefinedHead] = field(default_factory=dict)
    """The sides that it defines, by their numbers."""
    doubts: tuple[str, ...] = ()

    @property
    def parameters(self) -> frozenset[str]:
        """The letters that are the arguments of its heads."""
        return frozenset(letter for head in self.heads.values() if not head.exponent for letter in head.parameters)

    @property
    def bodies(self) -> list[int]:
        """The numbers of the sides that give the heads their value."""
        return [place for place in range(self.chain.equal_sides) if place not in self.heads]


def plan_of(scope: DocumentScope, cue: Cue, chain: Chain, is_said: bool) -> EquationPlan:
    """What an equation is, by its shape, its cue, and what is known of its names. `is_said` is for a closing `say`."""
    sides = chain.sides[: chain.equal_sides]
    heads = {place: head for place, side in enumerate(sides) if len(sides) > 1 and (head := head_of(side.text))}
    plan = EquationPlan(cue, chain, "condition" if cue.role == "assume" else "claim")
    is_invited = (cue.role == "define" and 0 not in heads) or is_said
    for place, head in heads.items():
        is_function = bool(head.exponent) or (head.shape == FUNCTION and head.parameters[0] in ("q", "tau", "z"))
        is_new = (is_function or is_invited) and _is_open(scope, cue, head, heads.get(0))
        if place > 0 and (is_new or chain.signs[place - 1] == "=:"):
            plan.heads[place], plan.kind = head, "definition"
    if 0 in heads and chain.signs[0] != "=:":
        kind = _of_first_side(scope, plan, heads[0])
        if kind in ("definition", "restatement", "instance"):
            plan.heads[0] = heads[0]
        plan.kind = "definition" if plan.heads and kind in ("claim", "condition") else kind
    return plan


def _is_open(scope: DocumentScope, cue: Cue, head: DefinedHead, first: DefinedHead | None) -> bool:
    """Whether a later side may be defined. `Write f_2 = Σ a(n)qⁿ` defines a(n) whatever that was before."""
    status = scope.status(head.use)
    if status in ("new", "awaited") or (status == "expired" and cue.role == "define"):
        return True
    is_known = first is None or (scope.status(first.use) in ("built-in", "named") and not is_common_letter(first.use))
    is_given = cue.role == "define" or (cue.role == "none" and cue.aside == "write")
    return bool(head.exponent) and is_known and is_given


def _of_first_side(scope: DocumentScope, plan: EquationPlan, head: DefinedHead) -> Kind:
    cue, chain, status = plan.cue, plan.chain, scope.status(head.use)
    rest = " = ".join(side.text for side in chain.sides[1:])
    if chain.signs[0] == ":=":
        return "definition"
    if plan.heads and not plan.bodies[1:] and status not in ("new", "awaited", "expired"):  # F(q) = Σ a(n)qⁿ
        return "definition" if status == "built-in" and is_common_letter(head.use) else "claim"
    if head.shape == VALUE and not (head.subscripts or plan.heads):
        is_number = not any(stands_for_function(scope.text(side)) for side in chain.sides[1:])
        if is_number and (found := _of_a_number(cue, head.use, status, rest)):
            return found
    if head.shape == SEQUENCE and not head.exponent:
        is_definition = cue.role == "define" or (cue.aside in ("where", "here") and status in ("new", "awaited"))
        return "definition" if is_definition and not _NUMBER.fullmatch(rest) else plan.kind
    if cue.role == "define":
        return "definition"
    if mentions(rest, head.use):
        return plan.kind
    return "definition" if status in ("new", "awaited") else _of_a_known_name(scope, cue, head, status)


def _of_a_number(cue: Cue, use: Use, status: Status, value: str) -> Kind | None:
    """What `r = 2`, `z = x + y` or `P = 1` is."""
    is_given = cue.role == "define" or cue.is_trailing
    is_letter = len(use.name) == 1 and (use.name.islower() or status == "built-in")
    if status in ("defined", "named", "awaited") and not is_given:
        return None if cue.role == "claim" and not is_letter and status != "awaited" else "condition"
    if is_letter:
        is_constant = bool(CONSTANT.search(value)) and status != "built-in"
        return "definition" if is_given or (is_constant and cue.aside != "at") else "instance"
    return None


def _of_a_known_name(scope: DocumentScope, cue: Cue, head: DefinedHead, status: Status) -> Kind:
    """What an equation is for a name that has a meaning or has had one, where no word such as `let` stands."""
    use, in_statement = head.use, scope.innermost("statement") is not None
    if cue.role in ("assume", "substitute"):
        is_other = status in ("expired", "built-in") or bool(head.exponent)
        is_new_value = head.shape == VALUE and status == "defined" and (cue.role == "substitute" or in_statement)
        return "definition" if is_other or is_new_value else "condition"
    if status == "named":
        return "claim"
    if cue.is_trailing and status == "built-in":
        return "definition"
    if (cue.is_trailing or cue.aside in ("with", "for")) and (head.shape == VALUE or status == "expired"):
        is_recalled = status == "built-in" and len(use.name) > 1 and cue.aside == "with"
        return "restatement" if is_recalled else "definition"
    if status == "defined" and not is_built_in(use) and (cue.is_anew or (not in_statement and _is_far(scope, head))):
        return "restatement"
    is_standard = status == "defined" and len(use.name) > 1 and is_built_in(use)
    stands_alone = status == "defined" and head.shape != VALUE and cue.start == 0
    is_asserted = in_statement or (status != "expired" and (cue.role == "claim" or is_standard or stands_alone))
    return "claim" if is_asserted and cue.aside in ("", "with", "for", "at") else "restatement"


def _is_far(scope: DocumentScope, head: DefinedHead) -> bool:
    """Whether a plain name was defined in another section, so that the prose may be using its letter again."""
    meaning, is_plain = scope.meaning(head.use), head.shape == VALUE and not head.use.subscript
    return is_plain and meaning is not None and meaning.serial <= scope.reach("section").serial
