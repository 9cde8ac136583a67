"""One sentence: its definitions and its hypotheses go into the scope, and its other equations become claims."""

import re
from itertools import pairwise

from idealtheta.language.documents.sense.assertions import Assertions
from idealtheta.language.documents.sense.changes import take_changes
from idealtheta.language.documents.sense.claims import Claim
from idealtheta.language.documents.sense.cues import Cue
from idealtheta.language.documents.sense.equations import Chain, ChainLink, DefinedHead, nome_in, pochhammer_bracket
from idealtheta.language.documents.sense.introductions import introduce_names
from idealtheta.language.documents.sense.meanings import Meaning
from idealtheta.language.documents.sense.notation import (
    ANY,
    CONTINUOUS,
    SEQUENCE,
    VALUE,
    Use,
    is_built_in,
    letters_in,
    lone_use,
    uses_in,
)
from idealtheta.language.documents.sense.passage import Passage
from idealtheta.language.documents.sense.plans import EquationPlan, plan_of
from idealtheta.language.documents.sense.quantifiers import COUNTING_LETTERS
from idealtheta.language.documents.sense.reservations import reservation_in, standing_reservation
from idealtheta.language.documents.sense.scopes import CONSTANT, is_about_functions, stands_for_function

_PUT_IN = re.compile(r"<e\d+>(?: (?:,|and|<e\d+>)){0,12} (?:in|into) (?:<r|\(|the |lemma|theorem)")
_SAY = re.compile(r"<e\d+> (?:[,(] )?say\b")
_REAL_AND_IMAGINARY = re.compile(r"[xu]\s*\+\s*(?:i\s*[yv]|[yv]\s*i)")
_PRODUCT = re.compile(r"\\prod|\(1\s*-|\\begin|\([a-z];q\)_")
_Q_DERIVATIVE = re.compile(r"q\s*\\frac\s*\{d\}\s*\{dq\}")
_COFACTOR = re.compile(r"[\w\\]+\^\{?\\?[a-z]+?\}?(?:\s|\\cdot|\\,)*([kmn])")
"""The n of N = 2^a n, which is taken to be prime to the base."""
_OF_THE_MODULUS = ("alpha", "beta", "m", "x")
"""Letters that often stand for a function of q, so that a value for one may fix q."""


def interpret(passage: Passage) -> list[Claim]:
    """Read a sentence, and give its claims."""
    conditions = passage.conditions
    conditions.read_ranges()
    take_changes(passage)
    introduce_names(passage)
    cues = [cue for cue in passage.cues if conditions.text.startswith("<e", cue.start) and not _fixes_q(passage, cue)]
    plans = [plan for cue in cues if (plan := _plan(passage, cue))]
    heads = [head for plan in plans if plan.kind == "definition" for head in plan.heads.values()]
    sequences = {head.use.name for head in heads if head.exponent}
    for plan in plans:
        _take_condition(passage, plan, sequences)
    for cue in passage.cues:
        conditions.strike_equation(cue.start)
    _take_conditions_in_words(passage)
    assertions = Assertions(passage, plans)
    for plan in _in_order_of_use(plans):
        if plan.kind not in ("condition", "instance") and (plan.kind == "definition" or not passage.title_of):
            _carry_out(passage, plan, assertions)
    assertions.finish()
    return assertions.claims


def _take_conditions_in_words(passage: Passage) -> None:
    conditions = passage.conditions
    for span in passage.spans:
        condition = conditions.hypothesis(span.start, span.end)
        if condition and not (span.is_lasting or passage.cues or passage.statement or passage.title_of):
            condition = conditions.after_its_sentence(condition, span.start, span.end)
        passage.assume(condition, span.is_lasting)
    for condition in conditions.loose_conditions():
        passage.assume(condition, passage.may_set_stage and bool(condition.letters))
    for mention in conditions.loose_letters():
        passage.own.append(mention)
        passage.assume(mention._replace(kind="condition") if passage.sets_stage else mention, passage.sets_stage)
    if reservation := reservation_in(passage.sentence, conditions.text):
        passage.own.append(reservation)
    passage.assume(standing_reservation(passage.sentence), is_lasting=True)


def _fixes_q(passage: Passage, cue: Cue) -> bool:
    """Take an equation for q or for τ, which either says what q is or is a hypothesis."""
    chain = Chain(passage.sentence.formulas[cue.number])
    first = lone_use(chain.sides[0].text)
    if first is None or first.name not in ("q", "tau") or (first.arguments and first.name == "tau"):
        return False
    if first.name == "q" and not first.power and (nome := nome_in(chain.sides[-1].text)):
        passage.scope.fix_nome(*nome, passage.for_definitions())
    elif not _REAL_AND_IMAGINARY.fullmatch(chain.sides[1].text):
        passage.assume(passage.hypothesis(cue.marker), passage.is_lasting(cue))
    return True


def _plan(passage: Passage, cue: Cue) -> EquationPlan | None:
    """What an equation is; None if it only sets a notation or a convention."""
    math = passage.sentence.formulas[cue.number]
    chain = Chain(math)
    if not (chain.sides[0].text and chain.sides[1].text):
        return None
    use = lone_use(chain.sides[0].text)
    is_new = use and passage.scope.status(use) == "new" and use.name not in (*COUNTING_LETTERS, "p")
    if cue.role == "define" and is_new and not chain.last_modulus:  # ≡ as the sign of a definition
        chain = Chain(math._replace(text=math.text.replace("\\equiv", "=", 1)))
    is_said = bool(_SAY.match(passage.sentence.text, cue.start))
    plan = plan_of(passage.scope, cue, chain, is_said)
    return None if chain.equal_sides > 1 and _sets_notation(passage, plan, use) else plan


def _sets_notation(passage: Passage, plan: EquationPlan, use: Use | None) -> bool:
    """Take a definition whose left side is no plain head, such as (a; q)_n, or a convention such as p(0) = 1."""
    cue, chain, frame = plan.cue, plan.chain, passage.for_definitions()
    first, second = chain.sides[0].text, chain.sides[1].text
    is_marked = chain.signs[0] == ":=" or (cue.role == "define" and cue.word.startswith(("defin", "denot")))
    is_given = is_marked or cue.role == "define" or cue.is_trailing or cue.aside == "with"
    is_convention = second in ("0", "1") and (is_given or "convention" in passage.sentence.text)
    if (bracket := pochhammer_bracket(first)) and (is_given or _PRODUCT.match(second)):
        passage.definer.by_equation(Use(bracket, shape=ANY), chain, frame, is_notation=True)
    elif use and use.shape == SEQUENCE and is_convention:
        passage.own.append(passage.hypothesis(cue.marker, frozenset()))
    elif use and use.name == "D" and _Q_DERIVATIVE.fullmatch(chain.sides[-1].text):
        passage.scope.define(("D", ANY), Meaning("D", passage.sentence.place, ANY, is_usual=True), frame)
    elif is_marked and not plan.heads:
        if use and use.stem not in ("U", "T"):
            passage.definer.by_equation(use, chain, frame)
    else:
        return False
    return True


def _take_condition(passage: Passage, plan: EquationPlan, sequences: set[str]) -> None:
    """Keep any hypothesis that an equation is. `sequences` are those that its sentence defines."""
    cue, marker = plan.cue, plan.cue.marker
    text, head = passage.scope.text(plan.chain.math), plan.heads.get(0)
    is_plain = not is_about_functions(text)
    if head and head.shape == VALUE and is_plain and plan.kind in ("definition", "instance"):
        _take_value(passage, plan, head)
    elif plan.kind == "condition" or (plan.kind == "claim" and cue.role in ("define", "substitute")):
        passage.assume(passage.conditions.hypothesis(cue.start, cue.start + len(marker)), passage.is_lasting(cue))
    elif plan.kind == "claim" and is_plain and (cue.is_trailing or cue.aside in ("with", "for", "at")):
        passage.assume(passage.conditions.hypothesis(cue.start, cue.start + len(marker)), is_lasting=False)
    elif plan.kind == "claim" and is_plain and sequences.isdisjoint(one.use.name for one in text.bindings):
        letters = frozenset(one.use.usual_name for one in text.bindings)  # a relation such as ab = cd
        for some, is_lasting in ((letters, False), (letters - COUNTING_LETTERS, True)):
            passage.assume(passage.hypothesis(marker, some) if some else None, is_lasting)


def _take_value(passage: Passage, plan: EquationPlan, head: DefinedHead) -> None:
    """A value for a letter restricts the claims in which that is still free, and may even fix q."""
    cue, use, marker, value = plan.cue, head.use, plan.cue.marker, plan.chain.sides[-1].text
    if _PUT_IN.match(passage.sentence.text, cue.start):
        plan.kind = "instance"
    if cofactor := _COFACTOR.fullmatch(value):
        passage.assume(passage.hypothesis(marker, frozenset({cofactor[1]})), passage.sets_stage)
    is_fraction = not (re.fullmatch(r"[-\d\s]+", value) or letters_in(value))
    is_special = is_built_in(use) or (use.name in _OF_THE_MODULUS and (cue.role != "define" or "\\sqrt" not in value))
    if is_fraction and is_special:
        passage.assume(passage.hypothesis(marker), passage.is_lasting(cue))
    else:
        is_lasting = plan.kind == "definition" and bool(CONSTANT.search(value))
        passage.assume(passage.hypothesis(marker, frozenset({use.usual_name})), is_lasting)


def _carry_out(passage: Passage, plan: EquationPlan, assertions: Assertions) -> None:
    chain, links = plan.chain, list(plan.chain.links())
    if plan.kind == "restatement" and plan.bodies:
        doubt = f"it may be a definition of {plan.heads[0].use.name}, and is taken for one from here on"
        assertions.add(plan, ChainLink(0, plan.bodies[0], False, ""), doubt)
    if plan.heads and plan.bodies:  # its claims are among the other sides, whatever stands between them
        kept = [place for place in range(len(chain.sides)) if place not in plan.heads]
        links = [links[right - 1]._replace(left=left) for left, right in pairwise(kept)]
    elif plan.heads:
        links = links[chain.equal_sides - 1 :]
    if not any(head.subscripts for head in plan.heads.values()):  # that of a family makes no claim
        for link in links:
            assertions.add(plan, link)
    if plan.heads:
        _define(passage, plan)


def _is_one_case(passage: Passage, plan: EquationPlan) -> bool:
    """Whether a definition is for some arguments only."""
    integers = plan.parameters - CONTINUOUS
    if not any(head.shape == SEQUENCE for head in plan.heads.values()):
        return any(one.letters and one.letters & integers and one.kind != "mention" for one in passage.hypotheses)
    is_in_class = any(one.range.letter in integers and one.range.restriction for one in passage.conditions.ranges)
    return is_in_class or any(one.letters and one.letters & integers for one in passage.hypotheses)


def _define(passage: Passage, plan: EquationPlan) -> None:
    scope, cue, first = passage.scope, plan.cue, next(iter(plan.heads.values()))
    is_function = any(stands_for_function(scope.text(plan.chain.sides[body])) for body in plan.bodies)
    is_letter = first.shape == VALUE and len(first.use.name) == 1 and first.use.name.islower()
    is_step = is_letter and bool(plan.bodies) and not (is_function or CONSTANT.search(plan.chain.math.text))
    frame = passage.for_definitions()
    if is_step or (cue.role == "assume" and first.shape == VALUE):
        frame = passage.for_conditions(is_lasting=cue.role == "assume" and passage.is_lasting(cue))
    if _is_one_case(passage, plan):
        for head in plan.heads.values():
            scope.define(head.key, Meaning(head.use.name, passage.sentence.place, head.shape), frame)
        return
    unread = next((one for one in passage.hypotheses if one.letters is None), None)
    doubt = f"where {first.use.name} is defined, {unread}" if unread else ""
    plan.doubts = tuple(filter(None, (doubt, plan.chain.math.doubt)))
    passage.definer.define(plan, frame, is_conditional=bool(unread) and not (first.exponent or is_function))
    passage.defined |= {head.use.name for head in plan.heads.values()}


def _in_order_of_use(plans: list[EquationPlan]) -> list[EquationPlan]:
    """A definition after `where`, or after the last claim, comes before the formulas that use it."""
    ordered: list[EquationPlan] = []
    start, used = 0, {id(plan): _stems_used(plan) for plan in plans}
    last_claim = max((place for place, plan in enumerate(plans) if plan.kind == "claim"), default=-1)
    for place, plan in enumerate(plans):
        is_closing = place > last_claim and (plan.cue.role != "define" or plan.cue.word == "defined")
        if plan.kind == "definition" and (plan.cue.is_trailing or is_closing):
            stems = {head.use.stem for head in plan.heads.values()}
            users = (at for at in range(start, len(ordered)) if stems & used[id(ordered[at])])
            ordered.insert(next(users, len(ordered)), plan)
            continue
        if place and plans[place - 1].heads and plans[place - 1].cue.is_trailing:
            start = len(ordered)
        ordered.append(plan)
    return ordered


def _stems_used(plan: EquationPlan) -> set[str]:
    """The letters of the names in an equation, with each run of letters, which may be a name too."""
    text = " ".join(side.text for place, side in enumerate(plan.chain.sides) if place not in plan.heads)
    return {use.stem for use in uses_in(text)} | set(re.findall("[A-Za-z]{2,}", text))
