"""One formula that makes several claims: `A, B ≡ 0`, and a right side by cases."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from idealtheta.language.documents.markup.pieces import MathText
from idealtheta.language.documents.markup.signs import items, spans_between
from idealtheta.language.documents.sense.conditions import ProseConditions
from idealtheta.language.documents.sense.equations import Chain
from idealtheta.language.documents.sense.hypotheses import Hypothesis, Range
from idealtheta.language.documents.sense.notation import letters_in
from idealtheta.language.documents.sense.quantifiers import COUNTING_LETTERS
from idealtheta.language.documents.sense.ranges import PlacedRange, merged
from idealtheta.language.documents.sense.segmentation import sentences_of
from idealtheta.language.documents.sense.sentences import Sentence, is_term
from idealtheta.language.tokens import GROUP

_BY_CASES = re.compile(
    rf"(?:\\begin\s*\{{d?cases\*?\}}|\\left\s*\\(?:\{{|lbrace)\s*\\begin\s*\{{array\}}\s*{GROUP})"
    r"(?P<rows>(?:(?!\\begin).)*)\\end\s*\{(?:d?cases\*?|array)\}[\s.,;]*",
    re.DOTALL,
)
_ROW = re.compile(
    r"(?P<value>[^&]*?)[\s,;]*(?:&|(?=\\(?:text|mbox)\s*\{\s*(?:if|for|when|otherwise)\b))(?P<condition>.*)", re.DOTALL
)
_ROW_END = re.compile(r"\\\\")
_OTHERWISE = re.compile(r"otherwise|else|elsewhere")
_ONE_VALUE = re.compile(r"(?<![\w+-])([a-z])\s*=\s*(\d+)(?=[\s$}.,;]*$)")
_MOST_ROWS = 50
_LARGEST_STEP = 100
_FAR = 1000 + _LARGEST_STEP**2


class Subclaim(NamedTuple):
    """One of the claims of a formula, and the conditions that are its own."""

    math: MathText
    modulus: str = ""
    ranges: tuple[Range, ...] = ()
    hypotheses: tuple[Hypothesis, ...] = ()

    def within(self, outer: list[Range]) -> tuple[list[Range], list[Hypothesis]]:
        """Its ranges together with those of its sentence, and the conditions that are not among them."""
        ranges, unread = {one.letter: one for one in outer}, list(self.hypotheses)
        for own in self.ranges:
            other = ranges.get(own.letter)
            if other and own.clause and other.clause.endswith(">= 0") and not own.clause.endswith("Z"):
                other = other._replace(clause="")
            ranges[own.letter], is_whole = merged([PlacedRange(one, 0, True) for one in (own, other) if one])
            if not is_whole:
                unread.append(_unread(f"the conditions on {own.letter}", self.math))
        return list(ranges.values()), unread


def _unread(words: str, math: MathText) -> Hypothesis:
    return Hypothesis(words, math.place, kind="reservation")


def _condition(math: MathText) -> tuple[list[Range] | None, str]:
    """The ranges that the condition of a row states, or None if it is not read; and its words."""
    text = _ONE_VALUE.sub(r"\2 \\le \1 \\le \2", math.text.replace("&", " "))
    sentences = [one for one in sentences_of([math._replace(text=text, environment="")]) if isinstance(one, Sentence)]
    if len(sentences) != 1:
        return None, "the condition of its case"
    conditions = ProseConditions(sentences[0], lambda _: False)
    conditions.read_ranges()
    words = sentences[0].quoted(sentences[0].text)
    letters = {one.range.letter for one in conditions.ranges}
    if len(letters) != 1 or not letters <= COUNTING_LETTERS or conditions.hypothesis(0, len(conditions.text)):
        return None, words
    whole, is_whole = merged(conditions.ranges)
    is_bounded = any(one.range.clause and not one.range.is_vague for one in conditions.ranges)
    return [whole if is_bounded else whole._replace(clause="")] if is_whole else None, words


def _residues(one: Range) -> tuple[int, set[int]] | None:
    """The modulus and the classes to which a range confines its letter, if it does no more than that."""
    listed = re.fullmatch(r"n\s*\\equiv\s*((?:-?\d{1,4}[\s,]*)+)\\pmod\{(\d{1,2})\}", one.condition)
    if one.clause or not (listed or 1 < one.step <= _LARGEST_STEP) or (listed and int(listed[2]) < 2):
        return None
    if listed:
        return int(listed[2]), {int(residue) % int(listed[2]) for residue in re.findall(r"-?\d+", listed[1])}
    return one.step, {one.residue}


def _the_rest(earlier: list[Range | None]) -> list[Range] | None:
    """What `otherwise` means after some classes of n to one modulus."""
    classes = [_residues(one) if one and one.letter == "n" else None for one in earlier]
    steps = {one[0] if one else 0 for one in classes}
    if len(steps) != 1 or not (step := steps.pop()):
        return None
    rest = sorted(set(range(step)).difference(*(one[1] for one in classes if one)))
    if len(rest) == 1:
        return [Range("n", "", True, step, rest[0])]
    return [Range("n", "", True, condition=f"n \\equiv {', '.join(map(str, rest))} \\pmod{{{step}}}")] if rest else None


def _members(one: Range) -> set[int] | None:
    """The integers of a range near 0, which show whether two rows overlap; None if they are not known."""
    bounds = re.fullmatch(r"(?:(-?\d{1,3}) <= \w+ <= (-?\d{1,3})|\w+ >= (-?\d{1,3}))?", one.clause)
    classes = _residues(one._replace(clause="")) if one.restriction else (1, {0})
    if bounds is None or classes is None:
        return None
    step, residues = classes
    return {n for n in range(int(bounds[1] or bounds[3] or 0), int(bounds[2] or _FAR) + 1) if n % step in residues}


def _may_overlap(one: Range, earlier: Range | None) -> bool:
    """Whether an earlier row may take some of the integers of a row."""
    own, other = _members(one), _members(earlier) if earlier and earlier.letter == one.letter else None
    return own is None or other is None or bool(own & other)


def _by_cases(start: str, rows: list[MathText]) -> Iterator[Subclaim]:
    earlier: list[Range | None] = []
    for row in rows:
        parts = _ROW.fullmatch(row.text)
        ranges, words = _condition(row._replace(text=parts["condition"])) if parts else (None, "a case")
        ranges = _the_rest(earlier) if _OTHERWISE.fullmatch(words) else ranges
        unread = []
        if ranges is None:
            letters = frozenset(letters_in(row.text))
            unread = [_unread(words, row), Hypothesis(words, row.place, letters)]
        elif parts and ranges[0].letter not in letters_in(f"{start} {parts['value']}"):
            unread = [_unread(words, row)]
        elif any(_may_overlap(ranges[0], one) for one in earlier):
            unread = [_unread("the cases before it", row)]
        earlier.append(ranges[0] if ranges else None)
        chain = Chain(row._replace(text=f"{start} {parts['value'] if parts else row.text}"))
        link = next(chain.links())
        if len(chain.sides) == 2:
            yield Subclaim(
                chain.equation(0, 1, "\\equiv" in chain.signs), link.modulus, tuple(ranges or ()), tuple(unread)
            )
        else:
            yield Subclaim(chain.math, hypotheses=(_unread("a case", row),))


def cases_in(math: MathText) -> list[Subclaim]:
    """The claims of an equation with two sides. Most have only one."""
    chain = Chain(math)
    if len(chain.sides) != 2:
        return [Subclaim(math)]
    (left, right), sign = chain.sides, chain.signs[0]
    if found := _BY_CASES.fullmatch(right.text):
        spans = spans_between(list(_ROW_END.finditer(right.text, *found.span("rows"))), *found.span("rows"))
        rows = [row for span in spans if (row := right.part(*span)).text]
        if 0 < len(rows) <= _MOST_ROWS:
            return list(_by_cases(f"{' '.join(left.text.split())} {sign}", rows))
    terms = items(left.text)
    if 1 < len(terms) <= _MOST_ROWS and all(map(is_term, terms)) and len(items(right.text)) == 1:
        return [Subclaim(math._replace(text=f"{term} {sign} {right.text}")) for term in terms]
    return [Subclaim(math)]
