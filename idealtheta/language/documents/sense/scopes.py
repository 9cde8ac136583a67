"""How far a definition or a hypothesis reaches, and which meaning a name has where it stands."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

from idealtheta.language import build
from idealtheta.language.documents.markup.pieces import MathText
from idealtheta.language.documents.sense.hypotheses import Hypothesis, Range, Reach
from idealtheta.language.documents.sense.meanings import Binding, Meaning, Text
from idealtheta.language.documents.sense.notation import (
    ANY,
    CONTINUOUS,
    FUNCTION,
    SEQUENCE,
    VALUE,
    Key,
    Use,
    is_built_in,
    is_common_letter,
    is_special,
    letters_in,
    uses_in,
    usual_spelling,
)
from idealtheta.language.names import stem_of
from idealtheta.language.tree import Expr

Status: TypeAlias = Literal["new", "awaited", "expired", "built-in", "named", "defined"]
"""What is known of a name. One that is awaited has only words so far; one that is named is said to be a usual function."""
LOCAL_BLOCKS = ("statement", "proof", "remark", "abstract")
CONSTANT = re.compile(r"e\^|\\exp|\\sqrt|\\zeta")
"""A sign of a number that is worth a name, such as a root of unity."""
_TWINS = {"phi": "varphi", "varphi": "phi", "theta": "vartheta", "vartheta": "theta"}
_POWER_OF_Q = re.compile(r"-?\s*q(?:\^(?:\d+|\{[\d/]+\}))?")
_INDICES = re.compile(r"(?:[Ss]um|[Pp]rod(?:uct)?)(?:\\limits)?\s*_\s*\{?((?:\\?[a-z]+\s*,\s*)*+\\?[a-z]+)")
_MOST_EXPIRED = 20  # meanings of one name
_MARK_OF_NOTATION = re.compile(r"([)\]])\s*(?:\^\S{1,6}\s*)?_")


class StatedNome(NamedTuple):
    """Which q is meant, the letter for τ in it, and the section that says so."""

    name: str
    letter: str
    section: "Frame"


@dataclass(eq=False)
class Frame:
    """A part of the document, and what is said for that part alone."""

    kind: str
    """document, section, paragraph, sentence, item, or the kind of a block."""
    level: int = 0
    is_run_in: bool = False
    serial: int = 0
    """That of the last definition before it."""
    meanings: dict[Key, Meaning] = field(default_factory=dict)
    hypotheses: dict[Reach, Hypothesis] = field(default_factory=dict)
    """One for each reach, which is enough to withhold a disproof."""
    ranges: dict[str, Range] = field(default_factory=dict)
    modulus: str = ""
    nome: "StatedNome | None" = None
    labels: set[str] = field(default_factory=set)
    for_proof: dict[Reach, Hypothesis] = field(default_factory=dict)
    """The hypotheses of the parts within it."""
    discharged: set[Hypothesis] = field(default_factory=set)
    """Those whose conclusion has been drawn. The prose may go on under one, but a theorem does not."""

    @property
    def all_hypotheses(self) -> dict[Reach, Hypothesis]:
        """Its own, and those of the parts within it."""
        return self.for_proof | self.hypotheses

    def assume(self, hypothesis: Hypothesis) -> None:
        """Add a hypothesis, unless one that reaches as far stands for it."""
        key = hypothesis.reach
        if key not in self.hypotheses or self.hypotheses[key] in self.discharged:
            self.hypotheses[key] = hypothesis


def family_key(use: Use, shape: str) -> Key:
    """The key of the family to which a name with a subscript may belong."""
    return use.stem + "_" + "#" * len(use.subscript), shape


def indices_in(text: str) -> set[str]:
    """The letters that the sums and the products of a formula bind."""
    return {letter for letters in _INDICES.findall(text) for letter in re.findall("[a-z]+", letters)}


def _fits(meaning: Meaning, use: Use) -> bool:
    return all(
        wanted == given or not wanted.isdigit()
        for wanted, given in zip(meaning.subscripts, use.subscript, strict=False)
    )


def _keys(use: Use) -> Iterator[Key]:
    """Those of the meanings that a name may have."""
    shapes = [use.shape, ANY]
    if use.shape == VALUE and (len(use.name) > 1 or use.name.isupper()):
        shapes.append(FUNCTION)  # P for P(q)
    if use.shape in (FUNCTION, SEQUENCE) and not letters_in(" ".join(use.arguments or ())) & CONTINUOUS:
        shapes = [SEQUENCE, FUNCTION, ANY] if use.shape == FUNCTION or not is_built_in(use) else shapes
    for shape in shapes:
        yield use.name, shape
        if use.subscript:
            yield family_key(use, shape)
    if use.shape == VALUE and len(use.subscript) == 1:
        yield use.stem + "_", SEQUENCE


class DocumentScope:
    """All that holds at one place of a document."""

    def __init__(self) -> None:
        self.frames = [Frame("document")]
        self.words: set[str] = set()
        """The names of several plain letters, such as pod."""
        self.used: set[Key] = set()
        """The names that a claim has used in the meaning that the language gives them."""
        self.doubted: dict[str, str] = {}
        """Why a function that the document does not define may not be the usual one, by the letters of its name."""
        self.serial = 0
        """That of the latest definition."""
        self.redefinitions: dict[Key, Meaning] = {}
        """The formulas that the document gives for names of the language."""
        self._expired: dict[Key, list[Meaning]] = {}
        self._kin: dict[str, Meaning] = {}
        self._last_nome: StatedNome | None = None

    def innermost(self, *kinds: str) -> Frame | None:
        """The innermost open part of one of these kinds."""
        return next((frame for frame in reversed(self.frames) if frame.kind in kinds), None)

    def reach(self, *kinds: str) -> Frame:
        """The same, or else the whole document."""
        return self.innermost(*kinds) or self.frames[0]

    def close(self, frame: Frame | None) -> None:
        """End a part, and all within it."""
        while frame is not None and len(self.frames) > 1:
            closed = self.frames.pop()
            if closed.kind in ("item", "list"):
                self.frames[-1].for_proof |= closed.all_hypotheses
            for key, meaning in closed.meanings.items():
                if closed.kind != "abstract" or not meaning.is_usual:
                    meaning.labels |= closed.labels
                    earlier = [one for one in self._expired.get(key, [])[-_MOST_EXPIRED:] if one is not meaning]
                    self._expired[key] = [*earlier, meaning]
            if closed is frame:
                break

    def define(self, key: Key, meaning: Meaning, frame: Frame) -> None:
        """Give a name a meaning in a part, and in the open parts within that."""
        self.serial += 1
        if meaning.key is None or not meaning.depth:
            meaning.bound_depth()
        meaning.serial, meaning.key = self.serial, key
        if meaning.equations and meaning.bodies and not meaning.is_restated:
            self.redefinitions.setdefault(key, meaning)
        for inner in reversed(self.frames):
            if inner is frame:
                break
            inner.meanings.pop(key, None)
        frame.meanings[key] = meaning
        name = usual_spelling(key[0])
        if meaning.equations and not meaning.subscripts and (re.fullmatch(r"theta\d|wp", name) or key == ("f", "(,)")):
            self._kin[stem_of(name)] = meaning

    def frame_of(self, meaning: Meaning) -> Frame | None:
        """The open part that has a meaning."""
        key = meaning.key
        return next((frame for frame in self.frames if key and frame.meanings.get(key) is meaning), None)

    def fix_nome(self, name: str, letter: str, frame: Frame) -> None:
        """Say which q is meant in a part."""
        for inner in self.frames[self.frames.index(frame) :]:
            inner.nome = None
        frame.nome = self._last_nome = StatedNome(name, letter, self.reach("section"))

    def _nome(self) -> StatedNome | None:
        return next((frame.nome for frame in reversed(self.frames) if frame.nome), self._last_nome)

    def nome(self) -> tuple[str | None, bool]:
        """Which q is meant, and whether that is open to doubt, since it was said far from here or not at all."""
        nome = self._nome()
        is_near = nome is self._last_nome and any(frame.nome is nome for frame in self.frames)
        return (nome.name, not (is_near and nome.section in self.frames)) if nome else (None, True)

    @property
    def period_letter(self) -> str:
        """The letter that the document has for τ."""
        nome = self._nome()
        return nome.letter if nome else "tau"

    def _visible(self, key: Key) -> Meaning | None:
        return next((frame.meanings[key] for frame in reversed(self.frames) if key in frame.meanings), None)

    def visible(self, use: Use) -> Meaning | None:
        """The meaning of a name that is in force."""
        found = [meaning for key in _keys(use) if (meaning := self._visible(key)) and _fits(meaning, use)]
        return max(found, key=lambda meaning: meaning.serial, default=None)

    def expired(self, use: Use) -> list[Meaning]:
        """The meanings that a name had in parts that have ended, the latest first."""
        found = [meaning for key in _keys(use) for meaning in self._expired.get(key, ()) if _fits(meaning, use)]
        return sorted(found, key=lambda meaning: -meaning.serial)

    def meaning(self, use: Use) -> Meaning | None:
        """The one in force, if that is for this very shape or for any."""
        meaning = self.visible(use)
        return meaning if meaning and meaning.shape in (use.shape, ANY, SEQUENCE) else None

    def latest(self, use: Use) -> Meaning | None:
        """The same, or else the last one that has ended."""
        return self.meaning(use) or next(iter(self.expired(use)), None)

    def status(self, use: Use) -> Status:
        """What is known of a name here."""
        if meaning := self.meaning(use):
            if meaning.is_usual:
                return "named" if is_built_in(use) else "new"
            if meaning.is_unread:
                return "awaited"
            return "named" if meaning.is_named and not meaning.equations else "defined"
        if use.key in self.used:
            return "named"
        expired = self.expired(use)
        if expired and not expired[0].is_usual and expired[0].shape in (use.shape, ANY):
            return "awaited" if expired[0].is_unread else "expired"
        return "built-in" if is_built_in(use) else "new"

    def is_defined(self, use: Use) -> bool:
        """Whether a formula gives the name its meaning here."""
        return self.status(use) == "defined"

    def redefinition(self, use: Use) -> Meaning | None:
        """The first formula that the document gives for a name of the language."""
        found = (self.redefinitions[key] for key in _keys(use) if key in self.redefinitions)
        return next((meaning for meaning in found if _fits(meaning, use)), None)

    def binding(self, use: Use) -> Binding:
        """What a name means here, and what else it may mean."""
        meaning, expired = self.visible(use), self.expired(use)
        if meaning:
            rivals: list[Meaning | None] = []
            if expired and expired[0].serial > meaning.serial and not expired[0].is_usual:
                rivals.append(expired[0])
            if meaning.is_restated or (meaning.is_named and meaning.equations):
                rivals.append(meaning.before)
            return Binding(use, meaning, tuple(rivals), self._staleness(meaning))
        if expired and not expired[0].is_usual:
            return self._after_its_part(use, expired)
        if use.stem in _TWINS and (twin := self.visible(use._replace(stem=_TWINS[use.stem]))):
            return Binding(use, twin, (None,))
        if use.arguments is not None and (found := self._with_bracket(use)):
            return found
        if not is_built_in(use):
            return Binding(use, None)
        name = use.usual_name
        if re.fullmatch(r"theta\d|wp|f", name) and (kin := self._kin.get(stem_of(name))):
            return Binding(use, Meaning(use.name, kin.place, use.shape, form="akin", before=kin))
        return Binding(use, None, doubt=self.doubted.get(stem_of(name), ""))

    def _staleness(self, meaning: Meaning) -> str:
        """A doubt about a definition that uses a name which has been given another value since."""
        if not meaning.bodies:
            return ""
        for use, earlier, *_ in meaning.bodies[0].bindings:
            if earlier and earlier.shape == VALUE and self.visible(use) not in (None, earlier, meaning):
                return f"{use.name} has changed since {meaning.name} was defined with it ({meaning.place})"
        return ""

    def _after_its_part(self, use: Use, expired: list[Meaning]) -> Binding:
        """Authors go on using a name after the theorem or the proof that has defined it."""
        latest = expired[0]
        is_standard = is_built_in(use) and not is_common_letter(use)
        is_for_a_step = latest.shape in (VALUE, ANY) and not _is_lasting(latest)
        if is_standard or is_for_a_step or use.key in self.used:
            return Binding(use, None, (latest,))
        if latest.shape == VALUE and not latest.subscripts:
            doubt = f"{use.name} was defined for another part of the document ({latest.place})"
            return Binding(use, latest, doubt=doubt)
        rivals = (*(one for one in expired[1:2] if one.bodies), *((None,) if is_built_in(use) else ()))
        return Binding(use, latest, rivals)

    def _with_bracket(self, use: Use) -> Binding | None:
        """A name for a value is a function of q in `P(q^2)`, and a factor in `P(1 + Q)`."""
        found = self.binding(use._replace(arguments=None, shape=VALUE))
        value = found.meaning
        if value is None or value.shape != VALUE or value.is_usual:
            return None
        is_its_own = any(one.use.name == use.name for body in value.bodies for one in body.bindings)
        is_at_power = use.shape == FUNCTION and use.arguments and _POWER_OF_Q.fullmatch(use.arguments[0])
        if is_at_power and not is_its_own and _is_lasting(value) and value.bodies:
            function = replace(value, shape=FUNCTION, parameters=("q",), equations=(), known={})
            return Binding(use, function, (None,) if is_built_in(use) else (), found.doubt)
        return None if is_built_in(use) else found._replace(use=use._replace(shape=ANY))

    def text(
        self, math: MathText, hidden: frozenset[str] = frozenset(), letters: Mapping[str, Expr] | None = None
    ) -> Text:
        """A formula with the meanings that its names have here, but for some that are its own."""
        uses = list(uses_in(math.text, self.words))
        hidden |= indices_in(math.text)
        bindings = [
            Binding(use, None) if use.name in hidden and use.shape == VALUE else self.binding(use) for use in uses
        ]
        for bracket in set(_MARK_OF_NOTATION.findall(math.text)):
            if notation := self._visible((bracket, ANY)):
                bindings.insert(0, Binding(Use(bracket), notation))
        letters = dict(letters or {})
        if self.period_letter != "tau" and not any(use.name == "tau" and use.shape == VALUE for use in uses):
            meanings = [one.meaning for one in bindings if one.use.name == self.period_letter]
            is_free = all(meaning is None or meaning.is_usual for meaning in meanings)
            has_point = any(usual_spelling(use.stem) in ("theta", "wp") and use.shape != FUNCTION for use in uses)
            if is_free and not has_point:
                letters[self.period_letter] = build.TAU
        return Text(math.source, tuple(bindings), tuple(letters.items()))

    def hypotheses(self, quantified: frozenset[str] = frozenset()) -> tuple[Hypothesis, ...]:
        """Those in force, the nearest first. A theorem that gives a letter a range frees it from the prose before it."""
        found: list[Hypothesis] = []
        in_statement = self.innermost("statement") is not None
        for frame in reversed(self.frames):
            for one in frame.hypotheses.values():
                may_end = frame.kind in ("section", "paragraph") and (in_statement or one.kind == "mention")
                is_ended = may_end and one.letters and one.letters <= quantified
                if not (is_ended or (in_statement and one in frame.discharged)):
                    found.append(one)
        return tuple(found)

    def ranges(self) -> dict[str, Range]:
        """Those in force."""
        return {letter: one for frame in self.frames for letter, one in frame.ranges.items()}


def _is_lasting(meaning: Meaning) -> bool:
    """Whether a name stands for a function or a named constant. A letter that was only given a value for a step does not."""
    if meaning.is_unread or not (len(meaning.name) == 1 and meaning.name.islower()):
        return not meaning.is_unread or len(meaning.name) > 1 or meaning.name.isupper()
    return any(stands_for_function(body) or CONSTANT.search(body.source.text) for body in meaning.bodies)


def stands_for_function(text: Text) -> bool:
    """Whether an expression holds a function that the language knows, or a name that stands for one."""
    named = (one.meaning for one in text.bindings if one.meaning and not one.meaning.is_usual)
    return any(meaning.is_function for meaning in named) or is_special(text.source.text)


def is_about_functions(text: Text) -> bool:
    """Whether a formula is one for this prover: it holds a function that the language knows or the document defines."""
    for use, meaning, *_ in text.bindings:
        if meaning and meaning.is_function and not meaning.is_usual and (meaning.bodies or use.shape == SEQUENCE):
            return True
    return is_special(text.source.text, {one.use.stem for one in text.bindings})
