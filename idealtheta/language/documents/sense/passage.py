"""A sentence at its place in the document: how far what it says reaches."""

import re

from idealtheta.language.documents.sense.conditions import ProseConditions
from idealtheta.language.documents.sense.cues import Cue, cues_of
from idealtheta.language.documents.sense.definitions import Definer
from idealtheta.language.documents.sense.hypotheses import Hypothesis
from idealtheta.language.documents.sense.scopes import LOCAL_BLOCKS, DocumentScope, Frame
from idealtheta.language.documents.sense.sentences import Sentence

_THROUGHOUT = re.compile(
    r"throughout|from (?:now|here) on|henceforth|hereafter|(?:rest|remainder) of|what follows|the sequel"
    r"|(?:we|will|shall) always|in this (?:paper|note|article)"
)
_IN_SECTION = re.compile(r"this (?:sub)?section")
_IN_PROOF = re.compile(r"(?:this|the) proof")
_SETS_STAGE = re.compile(r"\b(?:let(?! us)|suppose|assume|fix|case)\b|^write\b")
_TAKES_UP = re.compile(
    r"\b(?:treat|consider|handle|(?:deal|begin|start) with|(?:turn|pass|move on) to|(?:focus|concentrate) on|look at)\b"
)


class Passage:
    """A sentence, the scope around it, and the hypotheses that have been found in it."""

    def __init__(
        self, sentence: Sentence, scope: DocumentScope, definer: Definer, title_of: Frame | None = None
    ) -> None:
        self.sentence, self.scope, self.definer = sentence, scope, definer
        self.title_of = title_of
        """The part whose heading it is."""
        self.conditions = ProseConditions(sentence, scope.is_defined)
        self.cues, self.spans = cues_of(sentence)
        self.statement = scope.innermost("statement")
        """The theorem in which it stands."""
        self.sets_stage = bool(_SETS_STAGE.search(sentence.text))
        self.may_set_stage = self.sets_stage or (not self.cues and bool(_TAKES_UP.search(sentence.text)))
        """Whether the later paragraphs may speak only of the integers that it names, as after `we first treat odd n`."""
        self.own: list[Hypothesis] = []
        """The hypotheses for this sentence alone."""
        self.hypotheses: list[Hypothesis] = []
        """Those that reach further."""
        self.defined: set[str] = set()
        self._whole = self._said_reach()

    def _said_reach(self) -> Frame | None:
        text = self.sentence.text
        if _IN_SECTION.search(text):
            return self.scope.reach("section")
        return self.scope.frames[0] if _THROUGHOUT.search(text) and not _IN_PROOF.search(text) else None

    def for_definitions(self) -> Frame:
        """The part in which its definitions hold."""
        return self._whole or self.scope.reach(*LOCAL_BLOCKS)

    def for_conditions(self, is_lasting: bool) -> Frame:
        """The part in which a condition holds. A lasting one, such as a supposition, outlives its paragraph."""
        scope = self.scope
        if self.title_of or (self._whole and (is_lasting or self.sets_stage or "this paper" not in self.sentence.text)):
            return self.title_of or self._whole or scope.frames[0]
        if scope.innermost("assumption"):
            return scope.frames[0]
        if self.statement:
            return scope.reach("item", "statement")
        if is_lasting and scope.innermost("definition"):
            return scope.frames[0]
        return scope.reach("item", *LOCAL_BLOCKS, "section") if is_lasting else scope.reach("item", "paragraph")

    def is_lasting(self, cue: Cue) -> bool:
        """Whether an equation is supposed, and not merely a condition of its sentence."""
        return cue.role == "define" or any(one.is_lasting and one.start <= cue.start < one.end for one in self.spans)

    def assume(self, hypothesis: Hypothesis | None, is_lasting: bool) -> None:
        """Keep a hypothesis for as far as it reaches."""
        if hypothesis:
            self.for_conditions(is_lasting).assume(hypothesis)
            self.hypotheses.append(hypothesis)

    def hypothesis(self, text: str, letters: frozenset[str] | None = None) -> Hypothesis:
        """The hypothesis that some of its text is."""
        return Hypothesis(self.sentence.quoted(text), self.sentence.place, letters)
