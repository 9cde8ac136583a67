"""The meanings that the definitions and the descriptions of a document give to its names."""

from dataclasses import fields

from idealtheta.language import build
from idealtheta.language.documents.sense.descriptions import Description
from idealtheta.language.documents.sense.equations import Chain, DefinedHead, key_of
from idealtheta.language.documents.sense.meanings import Binding, Meaning, Text
from idealtheta.language.documents.sense.notation import (
    ANY,
    FUNCTION,
    SEQUENCE,
    VALUE,
    Use,
    is_built_in,
    is_common_letter,
    mentions,
)
from idealtheta.language.documents.sense.plans import EquationPlan
from idealtheta.language.documents.sense.scopes import DocumentScope, Frame, stands_for_function
from idealtheta.language.documents.sense.sentences import Sentence
from idealtheta.language.source import Source

_FRESH = 4  # definitions back, within which words still gloss a formula


def _may_be_built_in(head: DefinedHead) -> bool:
    uses = [head.use._replace(subscript=(digit,)) for digit in "14"] if head.subscripts else [head.use]
    return any(map(is_built_in, uses))


class Definer:
    """Puts the definitions of a document into its scope."""

    def __init__(self, scope: DocumentScope) -> None:
        self._scope = scope
        self._partners: dict[Meaning, list[tuple[DefinedHead, Meaning]]] = {}
        """The names that were only said to be equal, as in F(q) = Σ a(n)qⁿ. A formula for one serves all."""
        self._in_abstract: set[Meaning] = set()

    def _placeholder(self, use: Use) -> Meaning | None:
        """The meaning in words that a formula for the name completes."""
        meaning = self._scope.latest(use)
        return meaning if meaning and meaning.is_unread else None

    def define(self, plan: EquationPlan, frame: Frame, is_conditional: bool) -> None:
        """Give the heads of an equation their meanings. All are bound before any is defined."""
        self._scope.words |= {head.use.stem for head in plan.heads.values() if len(head.use.stem) > 1}
        made = [(head, self._made(plan, place, head)) for place, head in plan.heads.items()]
        kept = []
        for head, meaning in made:
            earlier = None if is_conditional else self._placeholder(head.use)
            if earlier and (earlier.subscripts == ()) == (head.subscripts == ()):
                _complete(earlier, meaning)
                meaning = earlier
                if meaning.bodies:
                    self._complete_partners(plan, earlier)
                frame = frame if self._scope.meaning(head.use) is None else self._scope.frame_of(earlier) or frame
            self._scope.define(head.key, meaning, frame)
            kept.append((head, meaning))
        if not plan.bodies:
            self._partners |= {meaning: kept for _, meaning in kept}

    def _complete_partners(self, plan: EquationPlan, meaning: Meaning) -> None:
        for head, other in self._partners.pop(meaning, ()):
            if other.is_unread:
                _complete(other, self._made(plan, None, head))

    def _made(self, plan: EquationPlan, place: int | None, head: DefinedHead) -> Meaning:
        scope, chain, use = self._scope, plan.chain, head.use
        earlier = scope.latest(use)
        meaning = Meaning(use.name, chain.math.place, head.shape, nome=scope.nome()[0], doubts=plan.doubts)
        meaning.parameters, meaning.subscripts, meaning.form = head.parameters, head.subscripts, head.form
        if head.shape == FUNCTION:
            meaning.parameters = tuple("tau" if one == scope.period_letter else one for one in head.parameters)
        hidden = frozenset((*head.subscripts, *(() if head.exponent else head.parameters)))
        letters = {head.base: build.Q} if head.base != "q" else {}
        sides = [chain.sides[body] for body in plan.bodies]
        explicit = [side for side in sides if head.shape == VALUE or not mentions(side.text, use)]
        meaning.bodies = tuple(scope.text(side, hidden, letters) for side in explicit)
        if head.shape != FUNCTION and scope.period_letter in head.parameters:
            meaning.bodies = tuple(body._replace(letters=tuple(letters.items())) for body in meaning.bodies)
        meaning.index = Text(Source(chain.math.file, chain.math.line, head.exponent)) if head.exponent else None
        meaning.is_function = head.shape != VALUE or not meaning.bodies or any(map(stands_for_function, meaning.bodies))
        meaning.labels = frozenset({chain.math.label} - {""})
        meaning.is_named = bool(earlier and (earlier.is_usual or earlier.is_named) and _may_be_built_in(head))
        meaning.description = earlier.description if earlier and (earlier.is_unread or earlier.is_named) else None
        if plan.kind == "restatement" and place == 0:
            meaning.is_restated, meaning.before = True, earlier
        if place is not None and (meaning.is_restated or _may_be_built_in(head)):
            equations = (chain.equation(min(place, body), max(place, body)) for body in plan.bodies)
            meaning.equations = tuple(_with(scope.text(one, hidden), use, meaning.before) for one in equations)
        return meaning

    def by_equation(self, use: Use, chain: Chain, frame: Frame, is_notation: bool = False) -> None:
        """A definition that cannot be put in. The name keeps its meaning if the equation is proved with that."""
        before, nome = self._scope.visible(use), self._scope.nome()[0]
        meaning = Meaning(use.name, chain.math.place, use.shape, before=before, nome=nome)
        meaning.equations = (self._scope.text(chain.equation(0, 1), frozenset("abxz" if is_notation else "")),)
        if is_notation:
            meaning.name, meaning.form = " ".join(chain.sides[0].text.split()), "notation"
        self._scope.define(use.key, meaning, frame)

    def forget(self, use: Use, place: str, frame: Frame) -> None:
        """Take its formula from a name that has one."""
        if earlier := self._scope.meaning(use):
            unknown = Meaning(use.name, place, earlier.shape, subscripts=earlier.subscripts)
            self._scope.define(_key(use, earlier), unknown, frame)

    def doubt(self, use: Use, doubt: str, frame: Frame) -> None:
        """Leave a name its formula, but let no disproof rest on that."""
        if earlier := self._scope.meaning(use):
            self._scope.define(_key(use, earlier), _copy(earlier, doubt), frame)

    def describe(self, found: Description, sentence: Sentence, frame: Frame) -> None:
        """Take note of what a sentence says of a name, before any formula in it is looked at."""
        use, scope = found.use, self._scope
        earlier = self._scope.meaning(use) or scope.visible(use)
        expired = scope.expired(use)
        if len(use.stem) > 1:
            scope.words.add(use.stem)
        if found.refers_back:
            self._revive(use, earlier, expired, sentence, frame)
            return
        content, latest = found.content(sentence), earlier or next(iter(expired), None)
        if latest and latest.description and content and (content == latest.description or latest in self._in_abstract):
            self._in_abstract.discard(latest)
            if content == latest.description or latest.is_unread:
                latest.description = content
                scope.define(_key(use, latest), latest, scope.frame_of(latest) or frame)
                return
        meaning = self._described(found, sentence)
        meaning.description = content
        if earlier and earlier.bodies and not found.introduces:
            is_fresh = not earlier.description and scope.serial - earlier.serial < _FRESH
            if found.verb and is_fresh:
                earlier.description = content
            elif found.verb and meaning.is_unread and not earlier.is_named and not earlier.equations:
                doubt = f"{use.name} is described anew at {meaning.place}, and may be another function there"
                scope.define(_key(use, earlier), _copy(earlier, doubt), frame)
            return
        if not found.verb and meaning.is_unread and not found.is_unusual:
            if is_built_in(use) and scope.status(use) == "built-in":
                meaning.is_usual = True
                meaning.doubts = (f"{use.name} may be another function than the usual one: see {meaning.place}",)
            else:
                return
        if earlier and earlier.bodies and earlier.is_named and meaning.is_usual:
            return
        if frame.kind == "abstract":
            self._in_abstract.add(meaning)
        key, meaning.subscripts = key_of(use, meaning.shape)
        scope.define(key, meaning, frame)

    def _described(self, found: Description, sentence: Sentence) -> Meaning:
        use, math = found.use, found.math
        is_whole_name = use.shape == VALUE or (use.stem.lower().endswith("theta") and bool(use.subscript))
        meaning = Meaning(use.name, math.place, ANY if is_whole_name else use.shape)
        if found.is_usual(sentence):
            meaning.is_usual = True
        elif series := found.series():
            meaning.bodies, meaning.index = (Text(Source(math.file, math.line, series)),), Text.plain("n")
            meaning.parameters, meaning.is_named = ("n",), True
        elif order := found.root_of_unity():
            meaning.shape, meaning.bodies = VALUE, (Text(Source(math.file, math.line, f"exp(2*pi*I/{order})")),)
            meaning.doubts = (f"{use.name} may be another primitive root of unity than exp(2*pi*I/{order})",)
        return meaning

    def _revive(
        self, use: Use, visible: Meaning | None, expired: list[Meaning], sentence: Sentence, frame: Frame
    ) -> None:
        """`Let P be as in Theorem 2`."""
        candidates = [*([visible] if visible else []), *expired]
        cited = [meaning for meaning in candidates if meaning.labels & set(sentence.references)]
        if chosen := next(iter(cited or candidates), None):
            doubt = f"it is not clear which definition of {use.name} is meant at {sentence.place}"
            is_clear = bool(cited) or len(candidates) == 1
            self._scope.define(_key(use, chosen), chosen if is_clear else _copy(chosen, doubt), frame)
        elif not is_built_in(use) or is_common_letter(use):
            self._scope.define(use.key, Meaning(use.name, sentence.place, use.shape), frame)


def _key(use: Use, meaning: Meaning) -> tuple[str, str]:
    if meaning.subscripts:
        return use.stem + "_" + "#" * len(meaning.subscripts), meaning.shape
    return (use.stem + "_" if meaning.shape == SEQUENCE and use.arguments is None else use.name), meaning.shape


def _copy(meaning: Meaning, doubt: str) -> Meaning:
    copy = Meaning(meaning.name, meaning.place)
    _complete(copy, meaning)
    copy.doubts += (doubt,)
    return copy


def _complete(earlier: Meaning, later: Meaning) -> None:
    """Give a meaning its formula in place, so that the claims before this point have it too."""
    description = earlier.description
    for one in fields(Meaning):
        if one.name not in ("known", "key", "serial"):
            setattr(earlier, one.name, getattr(later, one.name))
    earlier.description = description or later.description


def _with(text: Text, use: Use, meaning: Meaning | None) -> Text:
    """A formula in which one name has this meaning."""
    return text.rebound(lambda one: Binding(one.use, meaning) if one.use.key == use.key else one)
