"""Sentences: their words in lower case, with a numbered marker for each formula.

`<n3>` is a name, `<e3>` an equation or a congruence, `<c3>` another relation, `<x3>` an expression, `<r3>` a reference.
"""

import re
from dataclasses import dataclass, field

from idealtheta.language.documents.markup.pieces import MathText, place_of
from idealtheta.language.documents.markup.signs import items, relations
from idealtheta.language.documents.sense.notation import SEQUENCE, lone_use

MARKER = re.compile(r"<([necxr])(\d+)>")
NAMES = r"<n\d+>(?:(?: ,| and| , and) <n\d+>){0,40}+"
_EQUALS = re.compile(r":=|=:|=|≡|\\equiv.*")

_DIVIDES = re.compile(r"(\d+(?:\^(?:\d|\{\d+\}))?)\s*(?:\\mid|\\vert|\|)\s*([^|]+)")
_DOTS = re.compile(r"\\[lc]?dots[bc]?|\.\.\.|…")


def is_term(text: str) -> bool:
    """Whether a text is a term of a sequence."""
    use = lone_use(text)
    return use is not None and use.shape == SEQUENCE and not use.power


@dataclass
class Sentence:
    """The words of a sentence, and what its markers stand for."""

    file: str = ""
    line: int = 0
    text: str = ""
    formulas: list[MathText] = field(default_factory=list)
    references: list[str] = field(default_factory=list)

    @property
    def place(self) -> str:
        """Where it starts, as `file:line`."""
        return place_of(self.file, self.line)

    def formulas_in(self, text: str, kinds: str = "necx") -> list[MathText]:
        """The formulas of some kinds in a part of the text."""
        return [self.formulas[int(number)] for kind, number in MARKER.findall(text) if kind in kinds]

    def quoted(self, text: str) -> str:
        """A part of the text with its formulas, short enough for a message."""
        words = MARKER.sub(lambda one: "..." if one[1] == "r" else self.formulas[int(one[2])].text, text)
        words = re.sub(r" (?=[,;:)])|<>", "", " ".join(words.split())).strip(" ,;:")
        return words if len(words) <= 70 else words[:67] + "..."

    def marker(self, math: MathText) -> str:
        """Keep a formula, and give what stands for it in the text."""
        if (found := _DIVIDES.fullmatch(math.text)) and is_term(found[2]):
            math = math._replace(text=f"{found[2]} \\equiv 0 \\pmod{{{found[1]}}}")
        signs = [sign[0] for sign in relations(math.text)]
        if signs:
            kind = "e" if all(map(_EQUALS.fullmatch, signs)) else "c"
        elif math.text.isdigit():
            return math.text
        elif re.search(r"\\mid|\|", math.text) and not re.search(r"[({]", math.text.split("|")[0].split("\\mid")[0]):
            kind = "c"
        else:
            names = [name.strip("()") if name.count("(") != name.count(")") else name for name in items(math.text)]
            names = [name for name in names if not _DOTS.fullmatch(name)] or names
            if all(map(lone_use, names)):
                self.formulas += [math._replace(text=name) for name in names]
                return " , ".join(f"<n{len(self.formulas) - k}>" for k in range(len(names), 0, -1))
            kind = "x"
        self.formulas.append(math)
        return f"<{kind}{len(self.formulas) - 1}>"
