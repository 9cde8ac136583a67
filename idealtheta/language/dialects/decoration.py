"""What MathJax and LaTeX add to the look of a formula: colours, sizes, boxes, braces with notes, and notes on signs."""

import re
from typing import NamedTuple

from idealtheta.language.tokens import partners

BLANK = "\u2060"
"""A character without width or meaning, which keeps the places of the others."""
_SWITCHES = """tiny Tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge displaystyle textstyle
    scriptstyle scriptscriptstyle boxed fbox bbox smash mathrel mathbin mathord mathinner mathopen mathclose mathpunct
    mathclap mathllap mathrlap llap rlap shoveleft shoveright underbrace overbrace underbracket overbracket
    bm pmb"""
TEXT = ("text", "textrm", "textit", "textbf", "textup", "textsf", "texttt", "textnormal", "emph", "mbox", "hbox")
_SETTINGS = {
    **dict.fromkeys((*_SWITCHES.split(), *TEXT), 0),
    **dict.fromkeys(("color", "textcolor", "mathcolor", "colorbox", "style", "class", "cssId", "href"), 1),
    **dict.fromkeys(("require", "leftroot", "uproot", "tag", "overset", "stackrel", "underset"), 1),
    "fcolorbox": 2,
}
"""For each command the number of its arguments that are not shown as mathematics."""
_WITH_OPTIONS = frozenset({"bbox", "color", "textcolor", "mathcolor", "smash", "underbracket", "overbracket"})
_WITH_NOTE = {"underbrace": "_", "underbracket": "_", "overbrace": "^", "overbracket": "^"}
_ON_A_SIGN = frozenset({"overset", "stackrel", "underset"})
_COMMAND = re.compile(rf"\\\\|\\({'|'.join(_SETTINGS)})(?![A-Za-z])\*?\s*+")
_OPTIONS = re.compile(r"\[[^\[\]]{0,200}+\]\s*+")
_SIGN = re.compile(r"\\[A-Za-z]++\s*+|\S\s*+|")
_SPACE = re.compile(r"\s*+")
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
_PLAIN_TEXT = re.compile(r"\{[A-Za-z0-9\s().,:*]*+\}")
_EQUALS = re.compile(r"=|\{\s*+=\s*+\}")
_LONGEST_NOTE = 200
_IDLE_IN_A_NOTE = re.compile(r"\\(?:text)?color\s*\{[^{}]*\}|\\(?:text[a-z]{0,2}|mathrm|rm|small|tiny|[,; ])|[{}$\s]")
_REMARK = re.compile(
    r"[?!]+|\(?(?:\\star|\\ast|\\dagger|\*)+\)?|\([\w.]+\)|\\(?:eq)?ref[\w:.\-]+|[A-Za-z][A-Za-z.'\-]+\d*"
)
_DEFINES = re.compile(r"def(?:n|inition)?\.?|\\Delta|\\triangle", re.IGNORECASE)


def is_remark(note: str) -> bool:
    """Whether a note on a sign only gives a reason or a name, and so is no part of the claim."""
    words = _IDLE_IN_A_NOTE.sub("", note)
    return bool(_REMARK.fullmatch(words)) and not re.search("mod|odd|even|prime", words)


class Undecorated(NamedTuple):
    """A text with blanks for its decoration, and the places of the braces that show only how far that reaches."""

    text: str
    invisible: frozenset[int] = frozenset()


class _Eraser:
    def __init__(self, text: str) -> None:
        self.text, self.signs = text, list(text)
        self.invisible: set[int] = set()
        braces = [found for found in _BRACE.finditer(text) if len(found[0]) == 1]
        closers = partners([found[0] for found in braces])
        self.ends = {braces[at].start(): braces[end].end() for at, end in closers.items()}

    def _past(self, at: int, pattern: re.Pattern[str] = _SIGN) -> int:
        """The place after an argument, which is a group or one sign, and the space that follows."""
        found = _SPACE.match(self.text, self.ends[at]) if at in self.ends else pattern.match(self.text, at)
        return found.end() if found else at

    def _erase(self, start: int, end: int) -> None:
        self.signs[start:end] = BLANK * (end - start)

    def _note_on_sign(self, start: int, note: int, sign: int) -> None:
        """A remark on `=` is dropped, and `def` makes it `:=`. Any other note, such as a modulus, may be a part of the claim."""
        if sign - note > _LONGEST_NOTE or not _EQUALS.match(self.text, sign):
            return
        defines = _DEFINES.fullmatch(_IDLE_IN_A_NOTE.sub("", self.text[note:sign]))
        if defines or is_remark(self.text[note:sign]):
            self._erase(start, sign)
            self.signs[start] = ":" if defines else BLANK
            self.invisible.add(sign)

    def command(self, found: re.Match[str]) -> None:
        """Erase one command with its settings."""
        name, start, at = found[1], found.start(), found.end()
        if name in _WITH_OPTIONS and (options := _OPTIONS.match(self.text, at)):
            at = options.end()
        for _ in range(_SETTINGS[name]):
            at = self._past(at)
        if name in _ON_A_SIGN:
            return self._note_on_sign(start, found.end(), at)
        if name in TEXT and _PLAIN_TEXT.match(self.text, at):
            return None  # words, which the scanner keeps whole
        self._erase(start, at)
        self.invisible.add(at)
        before = self.text[max(0, start - _LONGEST_NOTE) : start].rstrip()
        if before.endswith("{"):  # as in {\color{red} ...}
            self.invisible.add(self.text.rindex("{", 0, start))
        if name in _WITH_NOTE and self.text.startswith(_WITH_NOTE[name], script := self._past(at)):
            self._erase(script, self._past(self._past(script)))
        return None


def undecorated(text: str, start: int) -> Undecorated:
    """The formula from `start` on as it would look in black, in one size, and without notes."""
    eraser = None
    for found in _COMMAND.finditer(text, start):
        if found[1]:
            eraser = eraser or _Eraser(text)
            if eraser.signs[found.start()] != BLANK:
                eraser.command(found)
    return Undecorated("".join(eraser.signs), frozenset(eraser.invisible)) if eraser else Undecorated(text)
