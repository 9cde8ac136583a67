"""The definitions and the congruences that a sentence gives in words, as formulas."""

import re
from collections.abc import Callable
from functools import partial

from idealtheta.language.documents.sense.notation import letter_of, letters_in
from idealtheta.language.documents.sense.sentences import MARKER, NAMES, Sentence, is_term

_THING = r"(?:the (?:infinite )?(?:product|(?:eta[- ])?quotient|series|function|expression|sum|constant) )?"
_CLOSE = r"(?= [,;]| and| for| where| when| throughout|$)"
_IN_WORDS = (
    rf"<n(?P<name>\d+)> (?:to |will )?(?:denotes?|be|stands? for|means?|abbreviates?) {_THING}<x(?P<value>\d+)>{_CLOSE}",
    rf"(?:(?<=write )|(?<=use )|(?<=define )|(?<=where ))<n(?P<name>\d+)> (?:for|as|is) {_THING}<x(?P<value>\d+)>{_CLOSE}",
    rf"(?:(?<=denote )|(?<=abbreviate )){_THING}<x(?P<value>\d+)> (?:by|as|to) <n(?P<name>\d+)>",
    r"<n(?P<name>\d+)> (?:to )?(?:denotes?|be|is|as) the coefficient of <[nx](?P<power>\d+)> in "
    rf"(?:the (?:[a-z-]+ ){{0,2}}expansion of )?<[nx](?P<value>\d+)>{_CLOSE}",
)
_GENERATED = (
    r"generating (?:function|series) (?:of|for) <n(?P<name>\d+)> is (?:given by )?<x(?P<value>\d+)>",
    r"<n(?P<name>\d+)>(?P<words> [^;<]{0,150}(?:<n\d+>[^;<]{0,80})?)(?:with|has|whose) (?:the )?generating (?:function|series)"
    r" (?:is )?(?:given by )?<x(?P<value>\d+)>",
)
_OF_TERMS = re.compile(
    rf"(?P<names>{NAMES}) (?:(?:is|are) (?:always |both |all )?(?:(?P<even>even)|zero"
    r"|(?:divisible by|(?:a multiple|multiples) of|congruent to (?P<residue>\d+) mod(?:ulo)?) (?P<modulus>\d+|<x\d+>))"
    r"|vanish(?:es)?(?: mod(?:ulo)? (?P<within>\d+|<x\d+>))?)"
    r"(?= [,;)]| for| and|$)(?!(?: ,| and) (?:\d|<x\d+>(?: , | )?respectively))"
)
_BEFORE_A_PART = re.compile(r"(?:\b(?:of(?: the)?|between|n?or|n?either|no|some|minus|plus|times|by)|<x\d+> and) $")
"""Words after which a term is only a part of the subject, as in `the sum of a(n) and b(n) is even`."""
_INVERSE = re.compile(
    r"(?:where|with|here) (?:, )?<n(?P<name>\d+)> (?:is|denotes|being) the (?:(?:least|smallest) (?:positive|non-?negative) )?"
    r"(?:multiplicative )?(?:reciprocal|inverse) (?:of (?P<number>\d{1,4}) mod(?:ulo)? (?P<modulus>\d+|<[nx]\d+>)"
    r"|mod(?:ulo)? (?P<first>\d+|<[nx]\d+>) of (?P<last>\d{1,4}))(?= [,;]| and| for|$)"
)
_FROM_ZERO = re.compile(r"n\s*(?:\\geq?(?:slant)?|≥|>=)\s*0")
_NUMBER_GIVEN = re.compile(r"(\\?[A-Za-z]+)\s*=\s*(-?\d+(?:\s*,\s*-?\d+)*)")
_ALTERNATIVES = re.compile(r"<e(\d+)>((?: (?:,|or|and|, or|, and) (?:\d+(?![\w-])|<e\d+>))+)")


def _loosely(text: str) -> str:
    """A pattern for a short formula, with or without spaces and the braces around its scripts."""
    signs = re.findall(r"\\[A-Za-z]+|[^\s{}]", text)
    return "".join(re.escape(sign) + r"[\s{}]*" for sign in signs)


def _as_definition(sentence: Sentence, match: re.Match[str]) -> str:
    name, value = sentence.formulas[int(match["name"])], sentence.formulas[int(match["value"])]
    head = name.text
    if power := match.groupdict().get("power"):
        head = f"\\sum_{{n=0}}^\\infty {head} {sentence.formulas[int(power)].text}"
    return sentence.marker(value._replace(text=f"{head} := {value.text}"))


def _as_generating_function(sentence: Sentence, match: re.Match[str]) -> str:
    name, value = sentence.formulas[int(match["name"])], sentence.formulas[int(match["value"])]
    if not (is_term(name.text) and name.text.endswith("(n)")):
        return match[0]
    words = match.groupdict().get("words")
    equation = sentence.marker(value._replace(text=f"\\sum_{{n=0}}^\\infty {name.text} q^n = {value.text}"))
    return f"<n{match['name']}>{words}; we have {equation}" if words else f"we have {equation}"


def _as_congruences(sentence: Sentence, match: re.Match[str]) -> str:
    """`a(2n) and a(3n) are even`, or that they vanish, as formulas."""
    markers = [one[0] for one in MARKER.finditer(match["names"])]
    terms = sentence.formulas_in(match["names"])
    first = 0 if re.match(r" (?:are|vanish)\b", match.string[match.end("names") :]) else len(terms) - 1
    is_a_part = _BEFORE_A_PART.search(match.string, max(0, match.start() - 20), match.start())
    if is_a_part or (first and " and " in match["names"]) or not all(is_term(term.text) for term in terms[first:]):
        return match[0]
    modulus = "2" if match["even"] else match["modulus"] or match["within"] or ""
    modulus = sentence.formulas_in(modulus)[0].text if modulus.startswith("<") else modulus
    claim = f"\\equiv {match['residue'] or 0} \\pmod{{{modulus}}}" if modulus else "= 0"
    claims = (sentence.marker(term._replace(text=f"{term.text} {claim}")) for term in terms[first:])
    return match["names"].partition(markers[first])[0] + " and ".join(claims)


def _as_list(sentence: Sentence, match: re.Match[str]) -> str:
    """`r = 1, 2 or 4` as one formula."""
    first = sentence.formulas[int(match[1])]
    given = _NUMBER_GIVEN.fullmatch(first.text)
    if not (given and letter_of(given[1])):
        return match[0]
    values, end = [], 0
    for item in re.finditer(r"<e(\d+)>|\d+", match[2]):
        other = _NUMBER_GIVEN.fullmatch(sentence.formulas[int(item[1])].text) if item[1] else None
        if item[1] and not (other and other[1] == given[1]):
            break
        values.append(other[2] if other else item[0])
        end = item.end()
    listed = first._replace(text=", ".join([first.text, *values]))
    return sentence.marker(listed) + match[2][end:] if values else match[0]


def _as_class(sentence: Sentence, match: re.Match[str]) -> str:
    """`p(5^k n + δ) …, where δ is the inverse of 24 modulo 5^k` as `p(n) …, where 24n ≡ 1 (mod 5^k)`."""
    name, modulus = sentence.formulas[int(match["name"])], match["modulus"] or match["first"]
    modulus = modulus if modulus.isdigit() else sentence.formulas_in(modulus)[0].text
    member = re.compile(rf"(?<=\()\s*{_loosely(modulus)}(?:\\cdot)?\s*n\s*\+\s*{_loosely(name.text)}(?=\))")
    changed: dict[int, str] = {}
    for kind, number in MARKER.findall(sentence.text):
        text = sentence.formulas[int(number)].text if kind in "ec" else ""
        rest = member.sub("", text)
        if not _FROM_ZERO.fullmatch(text) and ("n" in letters_in(rest) or re.search(_loosely(name.text), rest)):
            return match[0]
        if rest != text:
            changed[int(number)] = member.sub("n", text)
    for place, text in changed.items():
        sentence.formulas[place] = sentence.formulas[place]._replace(text=text)
    condition = name._replace(text=f"{match['number'] or match['last']}n \\equiv 1 \\pmod{{{modulus}}}")
    return f"where {sentence.marker(condition)} , where <n{match['name']}> is the inverse" if changed else match[0]


def paraphrase(sentence: Sentence) -> None:
    """Put the formulas in place of the words."""

    def rewrite(phrase: str | re.Pattern[str], rule: Callable[[Sentence, re.Match[str]], str], count: int = 0) -> None:
        sentence.text = re.sub(phrase, partial(rule, sentence), sentence.text, count=count)

    rewrite(_ALTERNATIVES, _as_list)
    if "<n" in sentence.text:
        for phrase in _IN_WORDS:
            rewrite(phrase, _as_definition)
        for phrase in _GENERATED:
            rewrite(phrase + _CLOSE, _as_generating_function)
        rewrite(_OF_TERMS, _as_congruences)
        rewrite(_INVERSE, _as_class, count=1)
