"""What the words before an equation make of it: a claim, a definition or a hypothesis."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from idealtheta.language.documents.sense.sentences import Sentence

Role: TypeAlias = Literal["none", "claim", "define", "substitute", "assume"]

_RESULT = "have|get|obtain|find|see|deduce|derive|conclude|arrive|know|claim|show|prove|note|observe|verify|check|infer"
_CUES = {
    "assume": (
        r"if(?! (?:we|one|you) | necessary| needed)|iff|when(?:ever)?(?! (?:we|one|[a-z]+(?:ing|ed)) )|provided|unless"
        r"|if (?:we|one|you) (?:ha[vs]e?|had|were|(?:neglect|ignore|restrict|require|drop|truncate|discard|impose)s?)"
        r"|given that|as long as|so long as|subject to|on condition|except"
        r"|under (?:the|this|these|that|our) (?:[a-z]+ )?(?:condition|assumption|hypothes|restriction|constraint)[a-z]*"
        r"|in (?:the |this |that )?(?:[a-z]+ )?case|^(?:the )?case"
    ),
    "suppose": r"suppos(?:e|ing)|assum(?:e|es|ed|ing)|restrict(?:ed|ing)?(?= to| ourselves| (?:our )?attention)",
    "restrict": (
        r"such that|satisfying|for which|at which|solutions? (?:of|to)|solv(?:e|es|ing)(?! for)|(?:root"
        r"|zero)s? of(?! unity)"
    ),
    "define": (
        r"let(?! us)|defin(?:e|es|ed|ing)|denot(?:e|es|ed|ing)|abbreviat[a-z]+|put|(?<!the )(?<!a )set"
        r"|introduc(?:e|es|ing)|fix"
    ),
    "substitute": r"setting|putting|tak(?:e|ing)|letting|choos(?:e|ing)|chosen|pick|speciali[sz][a-z]+|evaluat[a-z]+ at",
    "result": (
        r"then|hence|thus|therefore|so that|(?<=, )so|whence|consequently|since|because"
        rf"|(?:we|one|to|and) (?:[a-z]+ ){{0,2}}?(?:{_RESULT})s?|note that|observe that|it is (?:well[- ])?known"
        r"|gives|yields|shows|showed|implies|follows that|becomes|leads|reduces|reads|prove[ds]|conjectured"
        r"|states|asserts|established|found|discovered|obtained|derived|recorded|claimed"
    ),
    "support": (
        r"satisf[a-z]+|holds?|identit(?:y|ies)|congruences?|[\w-]*dissections?|formulas?|relations?|using|from"
        r"|by(?= <r| \()|^by(?! definition)|theorem|lemma|obeys?|equivalent(?:ly)?|namely|also|moreover"
        r"|furthermore|similarly|in fact|indeed"
        r"|rewrit[a-z]+|written|expressed"
    ),
    "aside": r"where|here|in which|with|for|(?<!arrive )(?<!arrives )(?<!arriving )at",
    "gloss": r"writ(?:e|ing)|given by|consider|recall|definitions?|notations?|substitut[a-z]+|replac[a-z]+",
}
_TOKEN = re.compile(
    "|".join(rf"(?P<{name}>(?<![\w'-])(?:{words})(?![\w'-]))" for name, words in _CUES.items())
    + r"|<e(?P<equation>\d+)>|(?P<comma>[,:])|(?P<semicolon>;)"
)
_ANEW = re.compile(r"\b(?:now|this time|new|next|another|instead|redefin\w+|changes?|example)\b")
_NEW_CLAUSE = (" and ", " and we ", " , we ", " , ")
_CONJUNCTION = re.compile(r" (?:and|or|where|with|but|that is)\b")


class Cue(NamedTuple):
    """An equation of a sentence, and the words that govern it."""

    number: int
    start: int
    role: Role
    word: str
    aside: str
    """A lesser word such as `where` or `recall` that has come since."""
    is_anew: bool
    """Whether a word such as `now` or `instead` stands shortly before it."""

    @property
    def marker(self) -> str:
        """What stands for the equation in its sentence."""
        return f"<e{self.number}>"

    @property
    def is_trailing(self) -> bool:
        """Whether it follows a word such as `where`, and so serves what stands before."""
        return self.aside in ("where", "here", "in which")


class Stretch(NamedTuple):
    """A stretch of a sentence that a word such as `if` opens."""

    start: int
    end: int
    is_lasting: bool
    """Whether it is a supposition, which the later paragraphs may rest on too."""


def cues_of(sentence: Sentence) -> tuple[list[Cue], list[Stretch]]:
    """The cue of each equation, and the stretches that state a condition."""
    steps = list(_Walk(sentence.text).steps())
    return [step for step in steps if isinstance(step, Cue)], [step for step in steps if isinstance(step, Stretch)]


class _Walk:
    def __init__(self, text: str) -> None:
        self._text = text
        self._last_then = max(text.rfind(" then "), text.rfind(" we have "))
        self._role: Role = "none"
        self._word = self._aside = ""
        self._has_equation = False
        self._span: Stretch | None = None

    def _become(self, role: Role, match: re.Match[str]) -> Iterator[Stretch]:
        if self._span:
            yield self._span._replace(end=match.start())
        self._span = None
        self._role, self._word, self._aside, self._has_equation = role, match[0], "", False

    def _ends_condition(self, match: re.Match[str]) -> bool:
        """Whether a comma ends the condition of `If n is odd, a(n) = 0`, which has no `then`."""
        assert self._span is not None
        has_then = self._last_then >= match.end()
        return not (self._span.is_lasting or has_then or _CONJUNCTION.match(self._text, match.end()))

    def steps(self) -> Iterator[Cue | Stretch]:
        for match in _TOKEN.finditer(self._text):
            kind = match.lastgroup
            if kind == "equation":
                is_anew = bool(_ANEW.search(self._text, max(0, match.start() - 80), match.start()))
                yield Cue(int(match[kind]), match.start(), self._role, self._word, self._aside, is_anew)
                self._has_equation = True
            elif kind in ("assume", "suppose", "restrict"):
                is_lasting = kind == "suppose" or (kind == "restrict" and self._role in ("define", "substitute"))
                if self._span is None:
                    yield from self._become("assume", match)
                    self._span = Stretch(match.start(), len(self._text), is_lasting)
            elif kind == "result":
                if match[0] == "so that" and self._word.startswith(("choos", "chosen", "pick", "fix", "tak")):
                    yield from self._become("assume", match)
                    self._span = Stretch(match.start(), len(self._text), True)
                elif self._span is None or match[0] == "then" or self._text[: match.start()].endswith((", ", "; ")):
                    yield from self._become("claim", match)
            elif kind == "semicolon" or (kind == "comma" and self._span and self._ends_condition(match)):
                yield from self._become("none" if kind == "semicolon" else "claim", match)
            elif kind in ("define", "gloss") and self._span and self._text.endswith(_NEW_CLAUSE, 0, match.start()):
                yield from self._become("define", match)
            elif kind in ("aside", "gloss"):
                self._aside = match[0]
            elif kind == "comma":
                self._aside = "" if self._aside in ("for", "at", "with") and not self._is_list(match) else self._aside
            elif self._span is None and kind in ("define", "substitute"):
                yield from self._become("define" if kind == "define" else "substitute", match)
            elif kind == "support" and self._span is None and (self._role in ("none", "claim") or self._has_equation):
                yield from self._become("claim", match)
        if self._span:
            yield self._span

    def _is_list(self, comma: re.Match[str]) -> bool:
        """Whether a comma stands between two equations."""
        return bool(re.search(r"<e\d+> $", self._text[max(0, comma.start() - 12) : comma.start()]))
