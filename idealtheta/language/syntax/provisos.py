"""What follows a claim and says what its letters are: `where q = e^{2πiz}`, `with t = …`, `|x| < 1`, `Im τ > 0`.

Ranges of integers are left for `clauses`. A condition on a complex variable is dropped, since a proof says itself where
it holds, and analytic functions that differ do so on every open set.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from idealtheta.language.conventions.hypotheses import Hypotheses
from idealtheta.language.names import FUNCTIONS
from idealtheta.language.syntax.definitions import define, head_of
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tokens import END, RELATIONS, SEPARATORS

_DEFINING = frozenset({"where", "with", "here", "when", "if"})
_SEPARATORS = SEPARATORS | _DEFINING | {"and", "for", "provided", "valid", "whenever"}
_IDLE_WORDS = frozenset({"all", "every", "each", "any", "real", "complex", "that"})
_OF_RESIDUES = frozenset({"mod", "\\odd", "\\even", "\\nmid"})
_LONGEST_CONDITION = 60  # tokens
_LETTER = r"(?:[a-zA-Z]\d*|tau|alpha|beta)"
_LETTERS = rf"(?P<letters>{_LETTER}(?: , {_LETTER})*)"
_SIZE = r"(?:1 / )?[Aa]bs [(\[](?:(?![<>]|[Aa]bs).)*[)\]](?: \^ (?:- )?\d)?"
_OF_SIZES = re.compile(rf"(?:0 <=? )?{_SIZE}(?: (?:,|<|< 1 <) {_SIZE})*(?: < 1)?")
_PART = r"(?: \(| \[)? {}(?: \)| \])? > 0"
_UPPER = re.compile(rf"Im{_PART.format(_LETTERS)}|(?P<members>{_LETTER}(?: , {_LETTER})*) in H")
_RIGHT = re.compile(
    rf"Re{_PART.format(_LETTERS)}|(?P<members>{_LETTER}) in (?:R (?:[_^] \+|_ > 0)|\( 0 , (?:\+ )?oo \))"
)
_POSITIVE = re.compile(rf"{_LETTERS} > 0")
_IN_THE_DISC = re.compile(rf"(?:0 <=?|- 1 <) {_LETTER} < 1|{_LETTER} in [(\[] (?:0|- 1) , 1 \)")
_GENERIC = re.compile(rf"{_LETTERS} (?:!= 0|in R|in C (?:\^ \*|\\setminus \[ 0 \]))|(?:q|tau) in C")
_POCHHAMMER = re.compile(
    r"\( (?P<a>[a-z]) [;,] (?P<q>[a-z]) \) _ (?:(?P<infinite>oo)|(?P<n>[a-z])) (?:: )?= prod _ (?P<k>[a-z]) "
    r"(?(infinite)(?:= 0 \^ oo|>= 0)|= 0 \^ (?P=n) - 1) \( 1 - (?P=a) (?P=q) \^ (?P=k) \)"
)
"""The definition that the language has for the symbol."""
_NAME_OF_A_SIDE = re.compile(r"([A-Za-z])(?: _ (\d+))?( \( (?:[qxzt]|tau) \))?")
_WITH_A_MEANING = "defgijkpqruDEIKTU"
_REAL_LETTER = re.compile(r"[abcs-z]|alpha|beta")


class _Item(NamedTuple):
    """One item of the list after a claim, by the places of the separators before it, its first token and its end."""

    lead: int
    start: int
    end: int


def _is_aside(parser: Grammar, at: int) -> bool:
    """Whether a bracket opens here that holds conditions, as `(q = e^{2πiτ})` does, and not the range of a sum."""
    if parser.texts[at] != "(" or at == 0 or parser.texts[at - 1] in ("_", "sum", "prod", "sumdiv"):
        return False
    has_conditions = bool(parser.find(RELATIONS, at + 1)) and not parser.find({"mod"}, at + 1)
    return has_conditions and parser.texts[parser.past(at)] in (END, *_SEPARATORS)


def _open_asides(parser: Grammar) -> None:
    """Put commas for the brackets around conditions."""
    for at in [at for at in parser.level(0) if _is_aside(parser, at)]:
        for place in (parser.past(at) - 1, at):
            parser.texts[place] = "," if parser.texts[place] != END else END
    parser.remove(0, 0)


def _items(parser: Grammar) -> Iterator[_Item]:
    """The items after the claim. Those of `x, y > 0` are one."""
    last, cuts = parser.past(parser.level(0)[-1]), parser.find(_SEPARATORS)
    lead = start = None
    for cut, end in pairwise([*cuts, last]):
        lead = cut if lead is None else lead
        start = cut + 1 if start is None else start
        while start < end and parser.texts[start] in _IDLE_WORDS:
            start += 1
        if start >= end:
            start = None
        elif parser.texts[end] != "," or not RELATIONS.isdisjoint(parser.texts[cut:end]) or end + 1 == last:
            yield _Item(lead, start, end)
            lead = start = None
    if lead is not None and start is None:
        yield _Item(lead, last, last)


def _letters(found: re.Match[str]) -> set[str]:
    return set((found["letters"] or found["members"]).split(" , "))


def _are_real(parser: Grammar, letters: set[str], item: _Item) -> bool:
    """Whether the letters of `t > 0` are real, as those beside π or i are. Else they are integers."""
    is_analytic = "mod" not in parser.texts and not {"pi", "i", "I", "e", "exp"}.isdisjoint(parser.texts[: item.lead])
    return is_analytic and all(map(_REAL_LETTER.fullmatch, letters))


def _is_condition(parser: Grammar, item: _Item, hypotheses: Hypotheses) -> bool:
    """Whether an item restricts complex variables. Those that it puts in a half plane are noted."""
    if item.end - item.start > _LONGEST_CONDITION:
        return False
    text = parser.phrase(item.start, item.end)
    if found := _UPPER.fullmatch(text):
        hypotheses.upper |= _letters(found)
    elif (found := _RIGHT.fullmatch(text)) or (
        (found := _POSITIVE.fullmatch(text)) and _are_real(parser, _letters(found), item)
    ):
        hypotheses.right |= _letters(found)
    elif found := _GENERIC.fullmatch(text):
        if re.search(r"\b[j-n]\b", text):
            return False
    elif _POCHHAMMER.fullmatch(text):
        return True
    elif not (_IN_THE_DISC.fullmatch(text) or ("<" in text and _OF_SIZES.fullmatch(text))):
        return not text
    hypotheses.restricts = True
    hypotheses.subjects.update(text.split() if found else ())
    return True


def _drop_name(parser: Grammar) -> None:
    """The S of `S = A = B` and the F(x) of `F(x) = A = B` only name a side, if they mean nothing and stand nowhere else."""
    signs = parser.find(_SEPARATORS | {"="})[:2]
    if [parser.texts[at] for at in signs] != ["=", "="] or signs[0] > _LONGEST_CONDITION:
        return
    found = _NAME_OF_A_SIDE.fullmatch(parser.phrase(0, signs[0]))
    if not found or parser.is_given(letter := found[1]) or parser.is_given(letter + (found[2] or "")):
        return
    if letter in FUNCTIONS and found[3] and not found[2]:
        if letter in "fGH":
            parser.doubts.append(f"{letter} may only name the side after it here; delete it, or define it with let")
    elif (letter.isupper() or found[3]) and parser.texts.count(letter) == 1 and letter not in _WITH_A_MEANING:
        parser.remove(0, signs[0] + 1)


def read_provisos(parser: Grammar) -> Hypotheses:
    """Take the definitions and the conditions on complex variables out of the tokens, and give the parser the names."""
    hypotheses = Hypotheses()
    if not parser.level(0):
        return hypotheses
    _open_asides(parser)
    items, definitions, taken = list(_items(parser)), [], []
    is_defining = is_range = False
    for item in items:
        words = set(parser.texts[item.lead : item.start])
        is_defining = is_defining or bool(words & _DEFINING)
        is_range = "for" in words or (is_range and not words & _DEFINING)
        if _is_condition(parser, item, hypotheses):
            taken.append(item)
        elif not _OF_RESIDUES.isdisjoint(parser.texts[item.start : item.end]):
            is_defining = False
        elif head := head_of(parser, item.start, item.end, is_defining and not is_range):
            definitions.append(head)
            taken.append(item)
        elif words & _DEFINING or ("for" not in words and item is not items[0] and taken):
            has_relation = not RELATIONS.isdisjoint(parser.texts[item.start : item.end])
            parser.texts[item.start - 1] = "for" if has_relation else ","
    define(parser, definitions, items[0].lead if items else 0, hypotheses)
    for item in reversed(taken):
        parser.remove(item.lead, item.end)
    _drop_name(parser)
    parser.brackets.clear()
    parser.at = 0
    return hypotheses
