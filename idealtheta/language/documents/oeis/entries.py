"""The fields of an entry, from the internal format or as they are copied from the web page."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from idealtheta.bounds import require
from idealtheta.language import build
from idealtheta.language.documents.markup.pieces import MathText
from idealtheta.language.documents.rows import open_brackets

_AS_TYPED = str.maketrans("\xa0\u2009’‘–—−", "  ''---")
_FIELD = re.compile(r"\s*%(?P<field>[A-Za-z]) (?P<number>A\d{6,7}) ?(?P<text>.*)")
_HEADINGS = {"OFFSET": "O", "FORMULA": "F", "DATA": "S", "NAME": "N"}
_HEADING = re.compile(
    r"\s*(?P<word>NAME|DATA|OFFSET|COMMENTS|REFERENCES|LINKS|FORMULA|EXAMPLE|MAPLE|MATHEMATICA|PROG|CROSSREFS|KEYWORD|AUTHOR"
    r"|EXTENSIONS|STATUS)\b:?\s*(?P<text>.*)"
)
_TITLE = re.compile(r"\s*(?P<number>A\d{6,7})\b:?(?![(,.])\s*+(?P<text>.*?)(?:(?<!\s)(?:\s{2,}+|\t)\d++)?")
_DATA = re.compile(r"\s*(?:-?\d++,\s*+)++(?:-?\d++)?\s*(?:\(list.*)?")
_FURNITURE = re.compile(r"\s*(?:\(Formerly.*|\(list;.*|\d+|\+\d+)\s*")
_OPEN_END = re.compile(
    r"(?:[-+*/^=,(\[]|\b(?:where|of|in|and|the|powers|satisfies|sequence|period|then|are|is|a|for|if))$"
)
_END = re.compile(r"(?:(?<!\.)\.|\(End\)|\(Start\)|[a-z] \d\d,? \d{4}\]?)$")
_STARTS_ANEW = re.compile(r"(?:\S+ \* )?a\(|[A-Z]\.[a-z]\.|(?!Sum|Prod)[A-Z][a-z]+[ :]|A\d{6}|\((?:End|Start)")


@dataclass
class Entry:
    """One sequence. A line of its name or of its formulas is a `MathText`, for its place."""

    number: str
    fields: dict[str, list[MathText]] = field(default_factory=dict)

    def add(self, key: str, line: MathText, is_wrapped: bool) -> None:
        """Add a line to a field, or join it to the one before if it goes on with that."""
        lines = self.fields.setdefault(key, [])
        if lines and (is_wrapped or key == "N" or (key == "F" and _goes_on(lines[-1].text, line.text))):
            require("line_length", len(lines[-1].text), "the length of a line of the entry")
            breaks = lines[-1].breaks_before(line) or "\n"
            lines[-1] = lines[-1]._replace(text=lines[-1].text + breaks + line.text)
        elif line.text:
            lines.append(line)

    @property
    def offset(self) -> int | None:
        """The index of the first term."""
        found = re.match(r"-?\d{1,9}\b", "".join(line.text for line in self.fields.get("O", ())).strip())
        return int(found[0]) if found else None

    @property
    def terms(self) -> tuple[int, ...]:
        """The terms. An old entry has their signs in fields of their own."""
        keys = "VWX" if "V" in self.fields else "STU"
        text = " ".join(line.text.partition("(")[0] for key in keys for line in self.fields.get(key, ()))
        return tuple((-1 if sign else 1) * build.integer(digits) for sign, digits in re.findall(r"(-?)(\d+)", text))


def _goes_on(before: str, text: str) -> bool:
    """Whether a line is the rest of the one before. A whole one ends in a full stop, or in a date."""
    is_open = open_brackets(before) > 0
    is_ended = bool(_END.search(before[-12:])) and not before.endswith(("G.f.", "g.f."))
    is_unfinished = is_open or bool(_OPEN_END.search(before[-12:])) or before.endswith(("G.f.", "g.f.", ":"))
    return not is_ended and (is_unfinished or not _STARTS_ANEW.match(text))


def _internal(lines: list[MathText]) -> Iterator[Entry]:
    entries: dict[str, Entry] = {}
    last: tuple[Entry, str] | None = None
    for line in lines:
        if found := _FIELD.fullmatch(line.text):
            last = entries.setdefault(found["number"], Entry(found["number"])), found["field"]
            last[0].add(last[1], line._replace(text=found["text"].strip()), is_wrapped=False)
        elif last and line.text and not line.text.startswith("#"):
            last[0].add(last[1], line, is_wrapped=True)
        else:
            last = None
    yield from entries.values()


def _from_page(lines: list[MathText]) -> Iterator[Entry]:
    entry, key = Entry(""), "N"
    for line in lines:
        title, heading = _TITLE.fullmatch(line.text), _HEADING.fullmatch(line.text)
        if title and (not entry.number or key in ("STATUS", "AUTHOR", "EXTENSIONS")) and key != "F":
            if "O" in entry.fields:
                yield entry
            entry, key, line = Entry(title["number"]), "N", line._replace(text=title["text"])
        elif heading:
            key, line = _HEADINGS.get(heading["word"], heading["word"]), line._replace(text=heading["text"])
        elif key == "N" and _DATA.fullmatch(line.text):
            key = "S"
        if line.text and not (key == "N" and _FURNITURE.fullmatch(line.text)):
            entry.add(key, line, is_wrapped=False)
    yield entry


def entries_of(text: str, file: str) -> Iterator[Entry]:
    """The entries of a file."""
    lines = [
        MathText(line.translate(_AS_TYPED).strip(), file, number) for number, line in enumerate(text.split("\n"), 1)
    ]
    return _internal(lines) if any(_FIELD.fullmatch(line.text) for line in lines) else _from_page(lines)
