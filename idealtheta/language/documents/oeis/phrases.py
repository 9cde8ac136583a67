"""The usual phrases of a formula line, in the notation of the language."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.language.documents.markup.pieces import MathText
from idealtheta.language.documents.markup.signs import parts_between, relations, separators, spans_between
from idealtheta.language.documents.rows import blank, open_brackets

_DATE = r"[A-Z][a-z]{2}\.? \d{1,2},? \d{4}"
_CREDIT = re.compile(
    rf"^From\s[^:]{{1,100}}:\s*(?:\(Start\))?|\((?:End|Start)\)\.?|(?<=[.\s])-\s+(?:_[^_]{{2,60}}_"
    rf"|[A-Z][^=*^]{{2,60}}?,\s+{_DATE})(?s:.*)"
    r"|\[(?:From|Corrected|corrected|Edited|See|_)[^\]]*\]\.?|\((?:See|see|Cf\.|cf\.|from|From) [^()]*\)\.?"
    r"|^(?:Conjecture|Empirical|Theorem)s?:"
)
_FULL_STOP = re.compile(
    r"(?<![Gg]\.f)(?<!\.\.)(?<!\b[A-Z])(?<!\bi\.e)[.;](?:\s++(?!for |if |unless |when|where |with |\(?n ?[<>=])|$)"
)
_EXPANSION = re.compile(
    r"(?:(?:Series|Power series|q-series) e|E|Coefficients in (?:the )?e)xpansion of:? (?P<series>.+?)"
    r"(?:,? in powers of (?:the )?(?:nome )?(?P<power>[qx](?:\^\(?\d+(?:/\d+)?\)?)?))?"
)
_GENERATING = re.compile(r"(?:[Oo]\.)?[Gg]\.f\.(?:: ?| is | = | (?=A\([xq]\) =))(?:A\([xq]\) = )?(?P<series>.+)")
_LIST = r"\[ ?(?P<values>-?\d+(?:, ?-?\d+)*+)(?P<dots>,? ?\.\.\.)? ?\]"
_EULER = re.compile(rf"Euler transform of (?:the )?(?P<kind>period|length)[ -](?P<count>\d{{1,5}}) sequence:? {_LIST}")
_MOEBIUS = re.compile(
    rf"M(?:oe|ö|o)bius transform is (?:the )?(?P<kind>period|length)[ -](?P<count>\d{{1,5}}) sequence:? {_LIST}"
)
_TITLE = re.compile(
    r"^(?:the )?(?:(?:Jacobi|Ramanujan|Dedekind)(?:'s|an)? (?:theta |eta )?(?:function|series|constant)|eta[ -]quotient"
    r"|(?:elliptic )?modular (?:form|function)|q-series|(?:infinite )?product) (?=\S*[(^_])"
)
_CLOSING_REMARK = re.compile(
    r" \((?P<bracketed>[^()]*\b[A-Za-z]{3,} [A-Za-z]{2,}\b[^()]*)\)$|, (?P<plain>[a-z]{3,} [a-z]{2,}\b[^()]*)$"
)


class Series(NamedTuple):
    """An expression for the generating function."""

    text: str
    doubt: str = ""
    has_base: bool = True
    """Whether the line says in powers of what it is to be expanded."""


def statements_in(line: MathText) -> Iterator[MathText]:
    """The statements of a line, each on one line of text, without the name of their author."""
    text = _CREDIT.sub(blank, line.text)
    stops, depth, counted = [], 0, 0
    for stop in _FULL_STOP.finditer(text):
        depth, counted = depth + open_brackets(text[counted : stop.start()]), stop.start()
        if depth <= 0:
            stops.append(stop)
            depth = 0
    for span in spans_between(stops, 0, len(text)):
        part = line._replace(text=text).part(*span)
        yield from (one for one in _listed(part._replace(text=" ".join(part.text.split()))) if one.text)


def _listed(math: MathText) -> list[MathText]:
    """`a(2*n) = a(n), a(4*n + 3) = 0` as two statements."""
    commas = [cut for cut in separators(math.text) if math.text.startswith(", a(", cut.start())]
    parts = [part.strip(" ,") for part in parts_between(commas, math.text)]
    is_list = all(x.startswith("a(") and len(relations(x)) == 1 and not re.search(r"[a-z]{2} ", x) for x in parts)
    return [math._replace(text=part) for part in parts] if is_list else [math]


def _values(found: re.Match[str]) -> list[int]:
    require("line_length", 100 * len(found["values"]), "the length of the list, a hundredfold,")
    values = [int(value[:40]) for value in found["values"].split(",")]
    count = int(found["count"])
    is_longer = found["kind"] == "period" and 0 < count < len(values)
    repeats = is_longer and all(value == values[at % count] for at, value in enumerate(values))
    if len(values) != count and not repeats:
        raise InvalidInputError(f"the {found['kind']} is {count}, but the list has {len(values)} numbers")
    return values[:count]


def _euler_transform(found: re.Match[str], offset: int, terms: tuple[int, ...]) -> Series:
    """The product of the (1 − qⁿ)^(−e(n)), from the first term that is not 0."""
    values = _values(found)
    factor = "qpoch(q^{0}, q^{1})^({2})" if found["kind"] == "period" else "(1 - q^{0})^({2})"
    factors = [factor.format(n, len(values), -value) for n, value in enumerate(values, 1) if value] or ["1"]
    place, first = next(((place, term) for place, term in enumerate(terms) if term), (0, 1))
    if first != 1 or (offset == 1 and values[0] == first and terms[1:2] != (first,)):
        doubt = "the sequence does not start with the 1 of the product"
        return Series(f"{'*'.join(factors)} - {int(offset == 1)}", doubt)
    start = offset + place
    return Series("*".join([f"q^({start})", *factors] if start else factors))


def _moebius_transform(found: re.Match[str], offset: int, terms: tuple[int, ...]) -> Series:
    """The Lambert series of the values, with the constant term of the sequence."""
    values = _values(found)
    term = "sum(q^({1}*k + {0})/(1 - q^({1}*k + {0})), k, 0, oo)" if found["kind"] == "period" else "q^{0}/(1 - q^{0})"
    parts = [f"({value})*{term.format(n, len(values))}" for n, value in enumerate(values, 1) if value]
    constant = [str(terms[0])] if offset == 0 and terms and terms[0] else []
    return Series(" + ".join(constant + parts) or "0")


def _expansion(found: re.Match[str]) -> list[Series]:
    sides = _sides(_TITLE.sub("", found["series"]))
    power = re.fullmatch(r"[qx]\^\(?(\d+)(?:/(\d+))?\)?", found["power"] or "")
    if power:
        return [Series(f"subs({side}, q, q^({power[2] or 1}/{power[1]}))") for side in sides]
    return [Series(side) if found["power"] else _loosely(side) for side in sides]


def _loosely(text: str) -> Series:
    """Older lines leave out the power of q that makes the exponents of an eta quotient whole."""
    is_vague = bool(re.search(r"\beta\(|theta_?2", text)) and not re.search(r"[qx]\^\(-?\d+/", text)
    return Series(text, "a power of q may have been left out of it" if is_vague else "", has_base=False)


def _sides(text: str) -> list[str]:
    return parts_between(relations(text), text)


def series_in(statement: str, offset: int, terms: tuple[int, ...]) -> list[Series]:
    """The expressions that a statement gives for the generating function. A closing remark in words is a doubt."""
    remark = _CLOSING_REMARK.search(statement, max(0, len(statement) - 200))
    if remark is None or "in powers of" in remark[0]:
        return _series_in(statement, offset, terms)
    doubt = f"'{remark['bracketed'] or remark['plain']}' was not read"
    return [series._replace(doubt=doubt) for series in _series_in(statement[: remark.start()], offset, terms)]


def _series_in(statement: str, offset: int, terms: tuple[int, ...]) -> list[Series]:
    if found := _EULER.fullmatch(statement):
        return [_euler_transform(found, offset, terms)]
    if found := _MOEBIUS.fullmatch(statement):
        return [_moebius_transform(found, offset, terms)]
    if found := _EXPANSION.fullmatch(statement):
        return _expansion(found)
    found = _GENERATING.fullmatch(statement)
    return [_loosely(side) for side in _sides(found["series"])] if found and "satisf" not in statement else []
