"""Titles and headings. A line is one only if it is clearly prose, since a mistyped identity must not vanish."""

import re

from idealtheta.language.dialects.systems import FOREIGN
from idealtheta.language.names import is_name

_RULE = re.compile(r"[-=_*~—]{4,}")
_WORD = re.compile(r"(?:[^\W\d_]|['’](?=[^\W\d_]))+")
_NUMBER = re.compile(r"[\d./:\-–]+[a-z]{0,2}")
_FORMULA = re.compile(r"[=≡^*+\\{}\[\]|−×·]|\w\(|[⁰-₟²³¹]")


def is_prose(line: str, *, labelled: bool, at_top: bool, set_off: bool) -> bool:
    """Whether a line is a rule, a title above all formulas, or a heading after a blank line."""
    line = line.strip()
    if _RULE.fullmatch(line):
        return True
    capital = line.lstrip("0123456789.) \"'")[:1].isupper()
    if _FORMULA.search(line) or not ((at_top or set_off) and (capital or (at_top and not labelled))):
        return False
    if labelled and not line[0].isdigit():
        if not at_top:
            return False
        line = line.partition(":")[2]
    words = others = 0
    for chunk in re.split(r"[\s,;:()\"“”.!?–—/&-]+", line):
        if _WORD.fullmatch(chunk):
            words += len(chunk) > 2 and not (is_name(chunk) or chunk in FOREIGN) and _is_no_slip(chunk)
        elif chunk and not _NUMBER.fullmatch(chunk):
            others += 1
    return words > 2 * others and (words > 1 or (capital and not labelled))


def _is_no_slip(word: str) -> bool:
    """Whether a word is more than a misspelt name."""
    return sorted(word.lower()) not in (sorted("theta"), sorted("eta"), sorted("lambda"), sorted("tau"))
