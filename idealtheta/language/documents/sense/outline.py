"""A whole document: its sections, theorems, proofs and lists open and close the parts of the scope."""

import re
from collections.abc import Iterable
from dataclasses import replace

from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.language.documents.markup.pieces import Landmark, MathText, Piece, Reference, Trouble, Words
from idealtheta.language.documents.sense.claims import Claim, claim_at
from idealtheta.language.documents.sense.definitions import Definer
from idealtheta.language.documents.sense.hypotheses import Hypothesis, one_for_each_reach
from idealtheta.language.documents.sense.interpreter import interpret
from idealtheta.language.documents.sense.meanings import Binding
from idealtheta.language.documents.sense.notation import is_built_in
from idealtheta.language.documents.sense.passage import Passage
from idealtheta.language.documents.sense.reservations import is_afterthought, qualifies_formula
from idealtheta.language.documents.sense.scopes import DocumentScope, Frame
from idealtheta.language.documents.sense.segmentation import sentences_of
from idealtheta.language.documents.sense.sentences import Sentence

_BLOCKS = ("statement", "definition", "assumption", "proof", "remark", "abstract")
_RECALLS = re.compile(
    r"\b(?:situation|setting|notations?|circumstances|context|set-?up) (?:of|as|above)\b|\bthe same (?:situ|sett|nota|<n)"
)
_DRAWS_ON = re.compile(
    r"in particular|then|hence|thus|therefore|so\b|consequently|moreover|furthermore|equivalently|it follows|also"
)
_IN_GENERAL = re.compile(
    r"in general|for general|returning|by contrast|without (?:this|that|any|such) (?:assum|hypoth|restr|cond)"
)
_GIVES_NAMES = re.compile(r"\b(?:let|put|set|fix|take|section|now|on|henceforth|throughout|follows|sequel)\b")
_CLOSES_A_LIST = ("where", "for", "if", "here", "provided", "when", "with", "hold")
_DEEPEST = 60  # parts within parts; past that, a part is not told from the one around it
_MOST_BEFORE = 200  # claims that a later sentence may bear on


class Outline:
    """Walks through a document and collects its claims."""

    def __init__(self) -> None:
        self.claims: list[Claim] = []
        self._scope = DocumentScope()
        self._definer = Definer(self._scope)
        self._statements: dict[str, Frame] = {}
        """The theorems that have ended, by their labels and under the empty label the last one."""
        self._of_any_statement = Frame("statement")
        self._supposed: list[Hypothesis] = []
        """Those of the last sentence."""
        self._paragraph: Frame | None = None
        """That of the last sentence."""
        self._has_just_ended = False
        """Whether the last sentence was one of a theorem or of a proof."""
        self._first_of_statement = self._first_of_sentence = self._end_of_abstract = 0
        self._first_of_list: int | None = None
        """The number of the first claim of the list that is open, or has just ended."""
        self._scope.frames += [Frame("section", level=9), Frame("paragraph")]

    def read(self, pieces: Iterable[Piece]) -> None:
        """Read a document."""
        for step in sentences_of(pieces):
            if isinstance(step, Sentence):
                self._sentence(step)
            elif isinstance(step, Trouble):
                self._trouble(step)
            else:
                self._mark(step)
        self.claims = [self._with_later_definitions(claim, place) for place, claim in enumerate(self.claims)]

    def _with_later_definitions(self, claim: Claim, place: int) -> Claim:
        """A name of the language may be used before the document defines it. In the abstract it is so."""

        def anew(old: Binding) -> Binding:
            later = self._scope.redefinition(old.use) if old.meaning is None and is_built_in(old.use) else None
            if later and place < self._end_of_abstract:
                return old._replace(meaning=later, rivals=(None,))
            return old._replace(rivals=(*old.rivals, later)) if later and later not in old.rivals else old

        if claim.formula is None or not self._scope.redefinitions:
            return claim
        return replace(claim, formula=claim.formula.rebound(anew))

    def _trouble(self, trouble: Trouble) -> None:
        """What was not read may have held a definition or a hypothesis."""
        math = MathText("", trouble.file, trouble.line)
        if trouble.is_error:
            error = UnsupportedError if "past the limit" in trouble.reason else InvalidInputError
            self.claims.append(replace(claim_at(math, None), trouble=error(trouble.reason)))
        if trouble.in_preamble:
            return
        if not trouble.is_error:
            self._scope.frames[0].assume(Hypothesis(trouble.reason, math.place))
        elif trouble.reason.startswith("the file"):
            self._scope.frames[0].assume(Hypothesis("a file", math.place))
        else:
            self._scope.reach("statement", "paragraph").assume(Hypothesis("a macro", math.place))

    def _sentence(self, sentence: Sentence) -> None:
        if _RECALLS.search(sentence.text) or (self._has_just_ended and _DRAWS_ON.match(sentence.text)):
            self._recall(sentence)
        self._has_just_ended = False
        if _IN_GENERAL.match(sentence.text) and self._scope.frames[-1].kind == "paragraph":
            self._scope.frames[-1].hypotheses.clear()
        passage = Passage(sentence, self._scope, self._definer)
        claims = interpret(passage)
        if claims and self._scope.innermost("assumption"):
            passage.assume(passage.hypothesis(sentence.text), is_lasting=True)
            claims = []
        self._discharge(passage, has_conclusion=bool(claims))
        follows_list = self._first_of_list is not None and not self._scope.innermost("list")
        if not claims and not self._scope.innermost("item"):
            if self._scope.innermost("statement"):
                self._reach_back(self._first_of_statement, passage)
            elif follows_list and sentence.text.startswith(_CLOSES_A_LIST):
                self._reach_back(self._first_of_list or 0, passage)
            elif not passage.cues and self._paragraph is self._scope.frames[-1]:
                self._take_afterthought(passage)
        self._paragraph = self._scope.frames[-1]
        self._first_of_list = None if follows_list else self._first_of_list
        before, self._first_of_sentence = self._first_of_sentence, len(self.claims)
        self.claims += claims
        if qualifies_formula(sentence):
            self._qualify(self._first_of_sentence if claims else before, sentence)

    def _take_afterthought(self, passage: Passage) -> None:
        """`Of course n has to be odd` restricts the claims just before it, and `this is modulo 2` may do so."""
        if is_afterthought(passage.sentence) and not (passage.sets_stage or passage.spans):
            self._reach_back(self._first_of_sentence, passage)
        if (modulus := passage.conditions.modulus() or "").isdigit():
            for place in range(self._first_of_sentence, len(self.claims)):
                if not (self.claims[place].modulus or self.claims[place].rival_modulus):
                    self.claims[place] = replace(self.claims[place], rival_modulus=modulus)

    def _qualify(self, first: int, sentence: Sentence) -> None:
        """A sentence may say how its sums, or those of the one before it, are to be taken."""
        reservation = Hypothesis(sentence.quoted(sentence.text), sentence.place, kind="reservation")
        self.claims[first:] = [replace(one, hypotheses=(*one.hypotheses, reservation)) for one in self.claims[first:]]

    def _discharge(self, passage: Passage, has_conclusion: bool) -> None:
        """Note the end of `If …, then …` and of `Suppose …. Then …` in the running text."""
        text, earlier = passage.sentence.text, self._supposed
        self._supposed = [] if _GIVES_NAMES.search(text) else passage.hypotheses
        if has_conclusion and not self._scope.innermost(*_BLOCKS):
            for frame in (self._scope.reach("paragraph"), self._scope.reach("section")):
                frame.discharged |= {*self._supposed, *(earlier if text.startswith("then") else ())}

    def _recall(self, sentence: Sentence) -> None:
        """`In the same situation` brings back the hypotheses of the theorem that is cited, or else of the last."""
        cited = [self._statements[label] for label in sentence.references if label in self._statements]
        frame = self._scope.reach("statement", "paragraph")
        for statement in cited or filter(None, [self._statements.get("")]):
            frame.hypotheses |= statement.all_hypotheses

    def _reach_back(self, first: int, passage: Passage) -> None:
        """A closing sentence of a theorem or a list may restrict the claims before it, or say what their names mean."""

        def anew(old: Binding) -> Binding:
            new = self._scope.binding(old.use) if old.use.name in passage.defined else old
            return old if new.meaning is old.meaning else new._replace(rivals=(old.meaning,))

        for place in range(max(first, len(self.claims) - _MOST_BEFORE), len(self.claims)):
            claim = self.claims[place]
            if claim.formula is not None:
                hypotheses = one_for_each_reach((*passage.own, *passage.hypotheses, *claim.hypotheses))
                self.claims[place] = replace(claim, formula=claim.formula.rebound(anew), hypotheses=hypotheses)

    def _mark(self, mark: Landmark) -> None:
        scope = self._scope
        if mark.kind == "label":
            scope.reach(*_BLOCKS, "section").labels.add(mark.label)
        elif mark.kind == "paragraph":
            if scope.frames[-1].kind == "paragraph":
                self._new_paragraph()
        elif mark.kind == "section":
            self._end_block(next((frame for frame in scope.frames if frame.kind in _BLOCKS), None))
            ended = (frame for frame in scope.frames[1:] if frame.kind != "section" or frame.level >= mark.level)
            scope.close(next(ended, None))
            self._open(Frame("section", level=mark.level, serial=scope.serial), mark)
        elif mark.kind == "item":
            if scope.innermost("item", "list") is not scope.innermost("list"):
                scope.close(scope.innermost("item"))
            self._open(Frame("item"), mark)
        elif mark.kind == "end":
            self._end_block(scope.innermost(str(mark.block)))
            if mark.block != "list" and scope.frames[-1].kind == "paragraph":
                self._new_paragraph()
        else:
            self._end_block(next((frame for frame in scope.frames if frame.is_run_in and mark.block != "list"), None))
            self._begin(mark)

    def _new_paragraph(self) -> None:
        self._scope.close(self._scope.frames[-1])
        self._scope.frames.append(Frame("paragraph"))

    def _begin(self, mark: Landmark) -> None:
        frame = Frame(str(mark.block), is_run_in=mark.kind == "run-in")
        if mark.block == "statement":
            self._first_of_statement = len(self.claims)
        elif mark.block == "list" and not self._scope.innermost("list"):
            self._first_of_list = len(self.claims)
        self._open(frame, mark)

    def _open(self, frame: Frame, mark: Landmark) -> None:
        scope = self._scope
        if len(scope.frames) > _DEEPEST:
            return
        words = mark.label + " ".join(piece.text for piece in mark.title if isinstance(piece, Words))
        if mark.block == "proof" or (mark.kind == "section" and "proof" in words.lower()):
            self._inherit(frame, [piece.label for piece in mark.title if isinstance(piece, Reference)], words)
        scope.frames.append(frame)
        for title in sentences_of(mark.title):
            if isinstance(title, Sentence):
                interpret(Passage(title, scope, self._definer, title_of=frame))
        if frame.kind not in ("list", "item"):
            scope.frames.append(Frame("paragraph"))

    def _inherit(self, proof: Frame, labels: list[str], words: str) -> None:
        """A proof has the definitions and the hypotheses of its theorem; if that is not known, the hypotheses of all."""
        is_elsewhere = proof.kind == "section" or bool(labels) or any(map(str.isdigit, words)) or " of " in words
        statements = [self._statements.get(label) for label in labels] if is_elsewhere else [self._statements.get("")]
        if len(statements) == 1 and statements[0]:
            proof.meanings, proof.ranges = dict(statements[0].meanings), dict(statements[0].ranges)
        for statement in statements or [None]:
            proof.hypotheses |= (statement or self._of_any_statement).all_hypotheses

    def _end_block(self, frame: Frame | None) -> None:
        self._scope.close(frame)
        self._has_just_ended = self._has_just_ended or (frame is not None and frame.kind in ("statement", "proof"))
        if frame and frame.kind == "abstract":
            self._end_of_abstract = len(self.claims)
        if frame and frame.kind == "statement":
            self._statements |= dict.fromkeys(("", *frame.labels), frame)
            self._of_any_statement.hypotheses |= frame.all_hypotheses


def claims_of(pieces: Iterable[Piece]) -> list[Claim]:
    """The claims of a document, in order."""
    outline = Outline()
    outline.read(pieces)
    return outline.claims
