"""Item numbers before a formula and equation numbers after it, which would else be taken for factors."""

import re
from collections.abc import Container

from idealtheta.language.names import FUNCTIONS, STOP_WORDS, SYNONYMS, bare
from idealtheta.language.source import Source
from idealtheta.language.tokens import CLOSING, COMMANDS, OPENING, PUNCTUATION, Token, spelt, texts_of
from idealtheta.lazy import pattern

_NUMBER = r"(?:[A-Z]\.|[A-D](?=\d))?[1-9]\d*(?:[.-]\d+)*[a-z]?'?"
_ROMAN = r"(?=[ivx])x{0,2}(?:ix|iv|v?i{0,3})"
_LABEL = pattern(rf"{_NUMBER}|{_ROMAN}|[IVX]{{1,4}}|[a-h]|\*{{1,3}}")
_CAPITAL = pattern(r"[A-D]")
_SOURCE = (
    r"Entry|Theorem|Thm|Lemma|Corollary|Proposition|Equation|Identity|Example|Exercise|Chapter|Part"
    r"|Ramanujan|Jacobi|Euler|Gauss|Berndt"
)
_CITATION = pattern(rf"(?:{_SOURCE})(?: (?:{_SOURCE}|[\d.]+[a-z]?|{_ROMAN}|[IVX]+|of|[,.()]))*")
_LONGEST_CITATION = 16  # tokens
_UNIT_DISC = r"(?: for| where)?(?<! <)(?<!\| ,) (\( )?(?:0 < )?\| q \| < 1(?(1) \))$"
_LONGEST_LABEL = 7  # tokens
_PUNCTUATION = PUNCTUATION | {"?"}
_LEADERS = _PUNCTUATION | {"...", ".."}
_NO_SPACE = pattern(r"\\(?:left|right|[Bb]igg?[lr]?)\s*|[{}]")
_SPACE = pattern(r"\\q?quad|\\hspace|\\hfill|\\eqno|&|\t|\\[,;: ]|[\s~]")


def _gap(source: Source, left: Token, right: Token) -> int:
    """The space between two tokens: 0 for none, 1 for a single blank or thin space, and 2 for more."""
    spaces = _SPACE.findall(_NO_SPACE.sub("", source.text[left.end : right.start]))
    is_wide = any(len(space) > 2 or space in "&\t" for space in spaces)
    return 2 if is_wide else min(len(spaces), 2)


def _label(tokens: list[Token], names: Container[str], is_set_off: bool) -> str | None:
    """The label that some tokens spell. A capital letter is one only if it is set off, and is not defined."""
    text = "".join(texts_of(tokens))
    is_capital = is_set_off and bool(_CAPITAL.fullmatch(text)) and text not in names
    return text if is_capital or _LABEL.fullmatch(text) else None


def _without_citation(tokens: list[Token], names: Container[str]) -> list[Token]:
    """Drop an `(Entry 25)` or a `(Jacobi)` at either end."""
    if len(tokens) < 4 or not (tokens[0].text == "(" or tokens[-1].text == ")"):
        return tokens

    def is_citation(part: list[Token]) -> bool:
        is_bracket = len(part) > 2 and (part[0].text, part[-1].text) == ("(", ")") and part[1].text not in names
        return is_bracket and bool(_CITATION.fullmatch(spelt(part[1:-1])))

    for length in range(min(_LONGEST_CITATION, len(tokens) - 1), 2, -1):
        if is_citation(tokens[-length:]):
            return _without_punctuation(tokens[:-length])
        if is_citation(tokens[:length]):
            return tokens[length + (tokens[length].text in _PUNCTUATION) :]
    return tokens


def _without_item_number(source: Source, tokens: list[Token], names: Container[str]) -> list[Token]:
    """Drop an opening `(iv)`, `(2)`, `a)` or `i.`."""
    if len(tokens) > 2 and tokens[1].text == "." and tokens[0].text.isalpha() and _label(tokens[:1], names, True):
        is_set_off = _gap(source, tokens[1], tokens[2]) > 0 and tokens[0].text not in names
        return tokens[2 + (tokens[2].text == "\\quad") :] if is_set_off else tokens
    closing = next((at for at, token in enumerate(tokens[:_LONGEST_LABEL]) if token.text in (")", "]")), 0)
    if not closing or closing + 1 == len(tokens):
        return tokens
    opened = OPENING.get(tokens[0].text) == tokens[closing].text
    after = tokens[closing + 1]
    gap = _gap(source, tokens[closing], after)
    if not (label := _label(tokens[opened:closing], names, is_set_off=gap > 0 and after.text not in ("+", "-"))):
        return tokens
    starts_operand = after.text in (*OPENING, *COMMANDS) or after.text[0].isalnum()
    starts_operand = starts_operand and after.text not in STOP_WORDS and after.text != "oo"
    if tokens[closing].whole or not opened or after.text in _PUNCTUATION or (gap > ("-" in label) and starts_operand):
        return tokens[closing + 1 + (after.text in _PUNCTUATION) :]
    is_sign = after.text == "-" and closing + 2 < len(tokens) and not _gap(source, after, tokens[closing + 2])
    if gap == 2 and after.text == "-":
        return tokens[closing + 1 :]
    if starts_operand or (gap and is_sign):
        advice = f"delete it, or write {label} without brackets"
        raise source.error(tokens[0].start, f"({label}) may be an item number or a part of the formula; {advice}")
    return tokens


def _needs_argument(tokens: list[Token], names: Container[str]) -> bool:
    """Whether the tokens end in a function that cannot do without the bracket after it."""
    name = SYNONYMS.get(tokens[-1].text, tokens[-1].text)
    if name in STOP_WORDS or name in ("p", "tau", "gamma", "zeta"):
        return True
    return name in FUNCTIONS and name not in names and bare(name) is None


def _without_equation_number(source: Source, tokens: list[Token], names: Container[str]) -> list[Token]:
    """Drop a closing `(2.3)` or `(*)`, with the dots or dashes that lead to it."""
    if len(tokens) < 4 or tokens[-1].text not in (")", "]"):
        return tokens
    places = range(len(tokens) - 3, max(0, len(tokens) - 1 - _LONGEST_LABEL), -1)
    opening = next((at for at in places if OPENING.get(tokens[at].text) == tokens[-1].text), 0)
    formula, before = tokens[:opening], tokens[opening - 1]
    is_set_off = before.text in _LEADERS or tokens[opening].whole
    if not (opening and (label := _label(tokens[opening + 1 : -1], names, is_set_off))):
        return tokens
    if before.text in _LEADERS or texts_of(formula[-2:]) == ["-", "-"]:
        while formula and (formula[-1].text in _LEADERS or formula[-1].text == "-"):
            formula.pop()
        return formula
    if tokens[opening].whole or label[0] == "*":
        return formula
    ends_operand = before.text[0].isalnum() or before.text in CLOSING or before.text in "'!"
    gap = _gap(source, before, tokens[opening])
    if not (gap and ends_operand) or _needs_argument(formula, names):
        return tokens
    if gap == 2 or "." in label or re.fullmatch(r"[ivx]{2,}", label):
        return formula
    follows_name = before.text[0].isalpha() or before.text == "'"
    if label[-1].isalpha() and (follows_name or label[-1] not in "abcdefghi"):  # theta1 (a), theta1^2 (2z)
        return tokens
    cause = f"({label}) may be an equation number or a part of the formula; delete it, or the space"
    raise source.error(tokens[opening].start, cause)


def _without_punctuation(tokens: list[Token]) -> list[Token]:
    end = len(tokens)
    while end and tokens[end - 1].text in _PUNCTUATION:
        end -= 1
    return tokens[:end]


def _without_unit_disc(tokens: list[Token]) -> list[Token]:
    """Drop a closing `|q| < 1`, which every statement takes for granted."""
    if len(tokens) < 6 or "<" not in (tokens[-2].text, tokens[-3].text):
        return tokens
    found = re.search(_UNIT_DISC, " " + spelt(tokens[-11:]))
    return tokens[: -len(found[0].split())] if found else tokens


def without_numbers(source: Source, tokens: list[Token], names: Container[str]) -> list[Token]:
    """The tokens of the formula itself."""
    tokens = _without_item_number(source, _without_citation(_without_punctuation(tokens), names), names)
    tokens = _without_punctuation(_without_equation_number(source, tokens, names))
    return _without_punctuation(_without_unit_disc(tokens))
