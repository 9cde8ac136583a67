"""The claims of a sentence, each with its modulus, its ranges, and the hypotheses that reach it."""

import re
from dataclasses import replace

from idealtheta.language.documents.markup.pieces import MathText
from idealtheta.language.documents.sense.cases import Subclaim, cases_in
from idealtheta.language.documents.sense.claims import Claim, claim_at
from idealtheta.language.documents.sense.equations import (
    ChainLink,
    head_of,
    is_cut_off,
    with_ranges_of_sums,
    without_tail,
)
from idealtheta.language.documents.sense.hypotheses import one_for_each_reach
from idealtheta.language.documents.sense.meanings import Text
from idealtheta.language.documents.sense.notation import SEQUENCE, VALUE, Use, is_built_in, letters_in, usual_spelling
from idealtheta.language.documents.sense.passage import Passage
from idealtheta.language.documents.sense.plans import EquationPlan
from idealtheta.language.documents.sense.quantifiers import Quantifiers
from idealtheta.language.documents.sense.scopes import is_about_functions

_WORKS_MODULO = re.compile(r"\b(?:work\w*|all|throughout|everything|comput\w+|reduc\w+|understood|taken)\b")
_FIRST_TERMS = re.compile(
    r"\b(?:first|initial|leading) (?:\w+ )?(?:terms|coefficients) (?:of [^,;]{1,60} )?are\b"
    r"|\b(?:expansion|series)(?: of \S+)? (?:begins|starts)|<e\d+> (?:, )?(?:to|through) order <[nx]"
)
_SEVERAL_TERMS = re.compile(r"=[^=]*q[^=]*[-+][^=]*q[^=]*$")
_NUMERAL = re.compile(r"[\d^{}\s]+")


class Assertions:
    """Makes the claims of a sentence."""

    def __init__(self, passage: Passage, plans: list[EquationPlan]) -> None:
        self._passage = passage
        self._places = [plan.cue.start for plan in plans if plan.kind == "claim"]
        self._quantifiers = Quantifiers(passage, self._places)
        self._said_modulus = passage.conditions.modulus()
        self._next_modulus: dict[int, str] = {}
        """For the place of each equation, the next modulus in the equations after it."""
        following = ""
        for plan in reversed(plans):
            self._next_modulus[plan.cue.start] = following
            following = plan.chain.last_modulus or following
        self.claims: list[Claim] = []

    def add(self, plan: EquationPlan, link: ChainLink, doubt: str = "") -> None:
        """Make the claims of one link."""
        cases = cases_in(plan.chain.equation(link.left, link.right, link.is_congruence))
        head = head_of(plan.chain.sides[link.left].text) if len(cases) > 1 and not link.is_congruence else None
        is_asserted = (plan.cue.role == "claim" or self._passage.statement) and plan.cue.aside in ("", "for")
        if head and not is_asserted:
            doubt = doubt or f"it may be a definition of {head.use.name}"
        for case in cases:
            own = link._replace(is_congruence=True, modulus=case.modulus) if case.modulus else link
            self._add(plan, own, case, doubt)

    def _add(self, plan: EquationPlan, link: ChainLink, case: Subclaim, doubt: str) -> None:
        """Make one claim, unless it is about nothing that this prover knows."""
        passage, scope, math = self._passage, self._passage.scope, case.math
        shortened, order = without_tail(math.text)
        if order is None and _FIRST_TERMS.search(passage.sentence.text) and _SEVERAL_TERMS.search(math.text):
            order = without_tail(math.text + " + \\cdots")[1]
        ranged = with_ranges_of_sums(shortened)
        unranged = "" if ranged == shortened else "a sum has no range, and may not start at 0"
        text = scope.text(math._replace(text=ranged), plan.parameters)
        has_sequence = any(one.use.shape == SEQUENCE for one in text.bindings)
        if not (is_about_functions(text) or (has_sequence and link.modulus) or _is_about_radicals(math, text)):
            return
        if not doubt:
            scope.used |= {use.key for use, meaning, *_ in text.bindings if not meaning and _is_function(use)}
        ranges, unread = self._quantifiers.of_claim(plan.cue.start, text, link.modulus)
        ranges, of_case = case.within(ranges)
        hypotheses = dict.fromkeys((*of_case, *passage.own, *unread, *scope.hypotheses(self._quantifiers.letters)))
        nome, is_remote = scope.nome()
        claim = replace(
            claim_at(math, text),
            ranges=tuple(ranges),
            hypotheses=one_for_each_reach(reversed(hypotheses))[::-1],
            doubts=tuple(filter(None, (doubt, math.doubt, unranged, _doubt_about(text, nome)))),
            nome=nome,
            is_nome_remote=is_remote,
            cut_after=order,
        )
        self.claims.append(self._congruence(claim, link, plan) if link.is_congruence else self._equation(claim, link))

    def _standing_modulus(self) -> str:
        return next((frame.modulus for frame in reversed(self._passage.scope.frames) if frame.modulus), "")

    def _congruence(self, claim: Claim, link: ChainLink, plan: EquationPlan) -> Claim:
        """A sign ≡ without a modulus takes that of the prose, or of its neighbours."""
        said, standing = self._said_modulus, self._standing_modulus()
        modulus = link.modulus or said or self._next_modulus[plan.cue.start] or plan.chain.last_modulus or standing
        is_clear = bool(modulus) and modulus in (link.modulus, said, standing)
        doubts = () if is_clear else ("the congruence has no modulus of its own",)
        return replace(claim, modulus=modulus, doubts=claim.doubts + doubts)

    def _equation(self, claim: Claim, link: ChainLink) -> Claim:
        """After a sign ≡, or beside the word `modulo`, a sign = may be meant as one."""
        said = self._said_modulus
        rival = link.modulus or (self._standing_modulus() if said is None else said)
        if (said is not None or rival) and not _NUMERAL.fullmatch(rival):
            return replace(claim, doubts=(*claim.doubts, "it may be meant as a congruence"))
        return replace(claim, rival_modulus=rival)

    def finish(self) -> None:
        """Leave the ranges and the modulus for the sentences that follow."""
        passage, modulus = self._passage, self._said_modulus
        self._quantifiers.keep()
        works_modulo = bool(_WORKS_MODULO.search(passage.sentence.text))
        if modulus is not None and (passage.title_of or works_modulo or not self._places):
            is_lasting = works_modulo and not self._places
            if modulus.isdigit() or is_lasting:
                passage.for_conditions(is_lasting).modulus = modulus or "m"


def _doubt_about(text: Text, nome: str | None) -> str:
    """What else a formula may mean in a document, though not in a list of identities."""
    formula = text.source.text
    if re.search(r"\d\.\d", formula):
        return "a decimal in it may be rounded"
    if is_cut_off(formula):
        return "a series in it is cut off"
    names = {usual_spelling(one.use.stem) for one in text.bindings}
    for use in (one.use for one in text.bindings if one.meaning is None and is_built_in(one.use)):
        is_shorthand = use.stem in ("eta", "u") or (use.stem in ("e", "g") and not names & {"theta", "wp", "E"})
        is_linear = use.stem == "f" and names == {"f"} and not re.search(r"[\^/]|frac|equiv", formula)
        if use.subscript and use.shape == VALUE and (is_shorthand or is_linear):
            return f"the document does not say what {use.name} is"
        if nome == "theta" and use.stem in ("E", "j") and "q" in letters_in(" ".join(use.arguments or ())):
            return f"{use.name}(q) may be a series in q or in q^2"
    return ""


def _is_function(use: Use) -> bool:
    return is_built_in(use) and (use.shape != VALUE or len(use.name) > 1)


def _is_about_radicals(math: MathText, text: Text) -> bool:
    """Whether a display is an equation among numbers with roots."""
    has_letters = any(one.use.name not in ("pi", "i", "e") for one in text.bindings)
    return bool(math.environment) and "\\sqrt" in math.text and not has_letters
