"""The ranges that a formula such as `m, n \\ge 0` states, and that which several give together."""

import re
from typing import NamedTuple

from idealtheta.errors import IdealThetaError
from idealtheta.language.documents.sense.hypotheses import Range
from idealtheta.language.documents.sense.notation import CONTINUOUS, letter_of, usual_spelling
from idealtheta.language.source import Source
from idealtheta.language.syntax.grammar import GivenNames
from idealtheta.language.syntax.statements import parse_statement
from idealtheta.language.tree import Between

_NUMBER_SET = re.compile(r"\\(?:mathbb|mathbf|Bbb|mathds|mathrm)\s*(?:\{\s*([NZ])\s*\}|([NZ]))|([ℕℤ])")
_CLASS = re.compile(r"(\\?[A-Za-z]+)\s*(?:\\equiv|≡)\s*(\d{1,4})\s*\\pmod\{\s*(\d{1,4})\s*\}")
_ON_RESIDUES = re.compile(
    r"""\d{0,4}\s*n\s*(?:[-+]\s*\d{1,4}\s*)?(?:\\not\s*)?(?:\\equiv|≡)[-\d\s,]{1,40}\\pmod\s*\{[^n=]{1,20}\}
    | \d{1,4}\s*(?:\\nmid|∤)\s*n
    | (?:\\gcd\s*)?\(\s*n\s*,\s*\d{1,4}\s*\)\s*=\s*1
    | (?:\\left|\\[bB]igg?l?)?\(\s*\\[dt]?frac\s*\{\s*-?\s*n\s*\}\s*\{\s*\d{1,4}\s*\}
      \s*(?:\\right|\\[bB]igg?r?)?\)\s*=\s*-?\s*1""",
    re.VERBOSE,
)
_DIVIDES = re.compile(r"(?P<step>\d{1,4})\s*(?:\\mid|\|)\s*\(?(?P<letter>[kmn])(?P<shift>(?: ?[-+] ?\d{1,4})?)\)?")
_LIST = re.compile(r"[\\\w]+\s*=[-\d\s]+,[^=]*")


class PlacedRange(NamedTuple):
    """A range, where it stands in its sentence, and whether a formula gives it, which says more than words."""

    range: Range
    start: int
    is_explicit: bool


def is_range_as_equation(text: str) -> bool:
    """Whether an equation or a congruence is like `r = 1, 2` or `n ≡ 1 (mod 4)`."""
    return any(shape.fullmatch(text) for shape in (_CLASS, _LIST, _ON_RESIDUES))


def ranges_of(text: str) -> list[Range]:
    """The ranges that a formula such as `m, n \\ge 0` states; none if it is anything else."""
    if found := _DIVIDES.fullmatch(text):
        shift = int(found["shift"].replace(" ", "") or 0)
        text = f"{found['letter']} \\equiv {-shift % max(1, int(found['step']))} \\pmod{{{found['step']}}}"
    if found := _CLASS.fullmatch(text):
        letter, step = letter_of(found[1]), int(found[3])
        is_class = letter and letter not in CONTINUOUS and step > 1
        return [Range(usual_spelling(str(letter)), "", True, step, int(found[2]) % step)] if is_class else []
    if _ON_RESIDUES.fullmatch(text):
        return [Range("n", "", True, condition=text)]
    text = _NUMBER_SET.sub(lambda one: " " + (one[1] or one[2] or "NZ"["ℕℤ".index(one[3])]), " ".join(text.split()))
    is_vague = text.endswith(" N")
    try:
        statement = parse_statement(Source("", 1, f"0 = 0 for {text}{'_0' * is_vague}"), GivenNames(), "", None)
    except IdealThetaError:
        return []
    found_ranges = []
    for clause in statement.clauses:
        letter = clause.index.name
        if not isinstance(clause, Between):
            written = f"{letter} in \\{{{', '.join(map(str, clause.values))}\\}}"
        elif clause.last is not None:
            written = f"{clause.first} <= {letter} <= {clause.last}"
        else:
            written = f"{letter} in Z" if clause.first is None else f"{letter} >= {clause.first}"
        found_ranges.append(Range(letter, written, is_vague))
    return [] if any(one.letter in CONTINUOUS for one in found_ranges) else found_ranges


def merged(ranges: list[PlacedRange]) -> tuple[Range, bool]:
    """The range that several statements on one letter give together, and whether all of them went into it."""
    bounds = [one for one in ranges if one.range.clause]
    bounds = [one for one in bounds if one.is_explicit and not one.range.clause.endswith("Z")] or bounds
    bounds = [one for one in bounds if not one.range.is_vague] or bounds
    classes = {one.range.restriction: one.range for one in ranges if one.range.restriction}
    letter = ranges[0].range.letter
    bound = bounds[0].range if bounds else Range(letter, f"{letter} >= 0", True)
    if len(classes) == 1:
        (only,) = classes.values()
        bound = bound._replace(step=only.step, residue=only.residue, condition=only.condition)
    return bound, len({one.range.clause for one in bounds}) <= 1 and len(classes) <= 1
