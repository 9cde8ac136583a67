"""An equation as a chain of sides, and the sides that can be the head of a definition."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from idealtheta.language.documents.markup.pieces import MathText
from idealtheta.language.documents.markup.signs import relations, spans_between
from idealtheta.language.documents.sense.notation import (
    FUNCTION,
    SEQUENCE,
    Key,
    Use,
    is_built_in,
    letter_of,
    lone_use,
    usual_spelling,
)
from idealtheta.language.documents.sense.scopes import family_key
from idealtheta.language.tokens import GROUP

_NOT_DEFINABLE = ("q", "tau", "pi", "i", "I", "e")
_CLOSING_MODULUS = re.compile(rf"\\pmod({GROUP})\s*$")
_SPACING = re.compile(r"\s|\\(?:left|right|limits|nolimits|cdot)(?![A-Za-z])")
_GENERATING = re.compile(
    rf"""\s*(?P<before>(?:(?:\d+|q\^\{{-1\}}|\\frac\{{1\}}\{{q\}}|1/q)\s*\+\s*){{0,2}})
    \\sum\s*(?:\\limits\s*)?(?P<range>(?:[_^]\s*(?:{GROUP}|\\infty|\w)\s*){{0,2}})
    (?P<sign>\(-1\)\^(?:n|\{{n\}})\s*)?(?P<term>.+?)(?:\\cdot)?\s*(?P<base>[qxzt])\s*\^\s*(?P<exponent>{GROUP}|[a-z])\s*""",
    re.VERBOSE | re.DOTALL,
)
_BARE_SUM = re.compile(
    r"\\sum(?:_n|_\{n\})?(?![_A-Za-z])(?P<term>\s*[\\A-Za-z][^()=]{0,30}\([\d\s]*n[-+\d\s]*\))(?=\s*q\^)"
)
_GROUPED_TERM = re.compile(r"(?<=[}\sy])(?<![_^]\s)\{((?:[^{}]|\{[^{}]*+\})*\)\s*[qx]\^(?:[a-z]|\{[a-z]\}))\s*\}\s*$")
_POWER_FIRST = re.compile(r"([qx]\^(?:[a-z]|\{[a-z]\}))\s*([\\A-Za-z][^()]*\([a-z]\))\s*$")
_WHOLE_RANGE = re.compile(
    r"(?:\^\{?\+?\\infty\}?)?(?:_\{?[a-z](?:(?:=|\\geq?(?:slant)?|>|\\gg)(?P<first>-?\d+|-\\infty)"
    r"|\\in[^,]*[NZ]\}?(?:_\{?0\}?)?)?\}?)?"
    r"(?:\^\{?\+?\\infty\}?)?"
)
_UPRIGHT = re.compile(r"\\(?:mathrm|rm|text|operatorname)\s*\{?(i|e|exp)\}?|\*")
_NOME = re.compile(
    r"(?:e\^\{|\\?exp[({\[])(?P<two>2)?(?:\\pi[iI]|[iI]\\pi)(?P<letter>\\tau|[a-z])[)}\]]|e\((?P<short>\\tau|z)\)"
    r"|(?:e\^\{|\\?exp[({\[])-\\pi(?:K'/K|\\d?frac\{K'\}\{K\})[)}\]]"
)
_TAIL = re.compile(
    r"\s*[-+]\s*(?:\\[lc]?dots[bc]?|\.\.\.|…|⋯"
    r"|(?:O|\\mathcal\s*\{O\})\s*(?:\\left)?\(q(?:\^\{?)?(?P<order>\d{0,6})\}?(?:\\right)?\))\s*$"
)
_POLYNOMIAL = re.compile(
    r"(?:[-+]?(?:\d++\*?)?+(?:q(?:\^(?:\d{1,9}+|\{-?\d{1,9}+\}))?|\\frac\{\d+\}\{q\}|/q)?+(?=[-+]|$))++"
)
_POCHHAMMER = re.compile(
    r"\s*(?:\\left\s*)?[(\[](?P<inside>[^()=]{1,60}?)(?:\\right\s*)?(?P<bracket>[)\]])\s*_\s*(?:\{?\\infty\}?|\{?[a-z]\}?)\s*"
)


class ChainLink(NamedTuple):
    """Two neighbouring sides of a chain, by their numbers, and the sign between them."""

    left: int
    right: int
    is_congruence: bool
    modulus: str


class Chain:
    """The sides of an equation, without their moduli."""

    def __init__(self, math: MathText) -> None:
        self.math = math
        self._signs = relations(math.text)
        self.signs = [sign[0] for sign in self._signs]
        self.sides: list[MathText] = []
        self._moduli: list[str] = []
        for start, end in spans_between(self._signs, 0, len(math.text)):
            modulus = _CLOSING_MODULUS.search(math.text, start, end)
            self.sides.append(math.part(start, modulus.start() if modulus else end))
            self._moduli.append(modulus[1][1:-1].strip() if modulus else "")

    @property
    def equal_sides(self) -> int:
        """The number of sides at the start that are said to be equal."""
        if any(self._moduli) and not any(map(_is_congruence, self.signs)):
            return 1
        return 1 + next((place for place, sign in enumerate(self.signs) if _is_congruence(sign)), len(self.signs))

    @property
    def last_modulus(self) -> str:
        """The last modulus that it has."""
        return next((modulus for modulus in reversed(self._moduli) if modulus), "")

    def links(self) -> Iterator[ChainLink]:
        """A sign ≡ has the next modulus that follows; so has =, unless it comes before the first ≡."""
        has_congruence = any(map(_is_congruence, self.signs))
        moduli, following, is_after_congruence = [], "", False
        for modulus in reversed(self._moduli[1:]):
            following = modulus or following
            moduli.append(following)
        for place, (sign, modulus) in enumerate(zip(self.signs, reversed(moduli), strict=True)):
            is_congruence = _is_congruence(sign) or (bool(modulus) and not has_congruence)
            is_after_congruence = is_after_congruence or is_congruence
            modulus = sign.partition("_")[2].strip("{}") or modulus
            yield ChainLink(place, place + 1, is_congruence, modulus if is_after_congruence else "")

    def equation(self, left: int, right: int, is_congruence: bool = False) -> MathText:
        """Two sides with a sign between them. A later link stands at the line of its sign."""
        first, second = self.sides[left], self.sides[right]
        sign = "\\equiv" if is_congruence else "="
        line = self.math.line_at(self._signs[right - 1].start())
        if left:
            return first._replace(text=f"{' '.join(first.text.split())} {sign} {second.text}", line=line)
        return first._replace(text=f"{first.text} {sign} {first.breaks_before(second)}{second.text}")


def _is_congruence(sign: str) -> bool:
    return sign.startswith(("\\equiv", "≡"))


class DefinedHead(NamedTuple):
    """What a definition with this side would define."""

    use: Use
    key: Key
    shape: str
    parameters: tuple[str, ...] = ()
    subscripts: tuple[str, ...] = ()
    form: Literal["plain", "at -q", "alternating"] = "plain"
    exponent: str = ""
    """For a generating function, that of its base."""
    base: str = "q"


def _subscripts(use: Use) -> tuple[str, ...]:
    """Those of a family, in which a letter stands for any number. The o of p_o(n) is a part of the name."""
    parts = [part if part.isdigit() else letter_of(part) for part in use.subscript]
    letters = [part for part in parts if part and not part.isdigit()]
    are_counting = all(one in ("ell", "alpha", "nu") or (len(one) == 1 and one not in "oe") for one in letters)
    return tuple(map(str, parts)) if None not in parts and letters and are_counting else ()


def key_of(use: Use, shape: str) -> tuple[Key, tuple[str, ...]]:
    """Where the meaning of a name is kept, and the subscripts that it has if it is a family."""
    subscripts = _subscripts(use)
    return family_key(use, shape) if subscripts else (use.name, shape), subscripts


def _generating_head(text: str) -> DefinedHead | None:
    if "\\sum" not in text or len(text) > 300:
        return None
    text = _POWER_FIRST.sub(r"\2 \1", _GROUPED_TERM.sub(r" \1", text))
    found = _GENERATING.fullmatch(text)
    whole = _WHOLE_RANGE.fullmatch(_SPACING.sub("", found["range"])) if found else None
    use = lone_use(found["term"]) if found else None
    if not (found and whole and use) or use.power:
        return None
    exponent = found["exponent"].removeprefix("{").removesuffix("}").strip()
    index = use.arguments or use.subscript
    letter = letter_of(index[0]) if len(index) == 1 else None
    if letter is None or not re.fullmatch(rf"\d*\s*{letter}(?:\s*[-+]\s*\d+)?", exponent):
        return None
    form: Literal["plain", "alternating"] = "alternating" if found["sign"] else "plain"
    starts_late = (whole["first"] or "").isdigit() and (whole["first"] != "0" or ">" in found["range"])
    if re.search(r"(?<![\w{/-])\d+\s*\+", found["before"]) and not starts_late:
        return None
    if use.arguments is None:
        return DefinedHead(use, (use.stem + "_", SEQUENCE), SEQUENCE, (letter,), (), form, exponent, found["base"])
    key, subscripts = key_of(use, SEQUENCE)
    return DefinedHead(
        use._replace(shape=SEQUENCE), key, SEQUENCE, (letter,), subscripts, form, exponent, found["base"]
    )


def head_of(text: str) -> DefinedHead | None:
    """The head that a side is: a name, a name with letters for its arguments, or the series of a sequence."""
    if head := _generating_head(text):
        return head
    use = lone_use(text) if len(text) < 200 else None
    if use is None or use.power or (use.name in _NOT_DEFINABLE and use.arguments is None):
        return None
    key, subscripts = key_of(use, use.shape)
    if use.subscript and not subscripts and any(re.search(r"\d[a-z]|[a-z][-+]", part) for part in use.subscript):
        return None
    if use.shape == FUNCTION and use.arguments and use.arguments[0].replace(" ", "") == "-q":
        return DefinedHead(use, key, use.shape, ("q",), subscripts, "at -q")
    letters = [letter_of(argument) for argument in use.arguments or ()]
    if None in letters or len(set(letters)) < len(letters) or set(letters) & {"i", "pi", "e"}:
        return None
    return DefinedHead(use, key, use.shape, tuple(usual_spelling(str(letter)) for letter in letters), subscripts)


def nome_in(text: str) -> tuple[str, str] | None:
    """Which q an expression is, and its letter for τ."""
    plain = _UPRIGHT.sub(r"\1", text.replace("π", "\\pi").replace("τ", "\\tau"))
    found = _NOME.fullmatch(_SPACING.sub("", plain))
    if found is None:
        return None
    letter = (found["letter"] or found["short"] or "tau").lstrip("\\")
    return "eta" if found["two"] or found["short"] else "theta", letter


def pochhammer_bracket(text: str) -> str | None:
    """The closing bracket of a side such as (a; q)_n, in which only letters stand."""
    found = _POCHHAMMER.fullmatch(text)
    inside = _SPACING.sub("", found["inside"]) if found else ""
    return found["bracket"] if found and not re.search(r"[-^]", inside) and re.search(r"[abxzA]", inside) else None


def without_tail(text: str) -> tuple[str, int | None]:
    """An equation without a closing `+ O(q^5)` or `+ \\cdots`, and the last power of q of which it then speaks."""
    found = _TAIL.search(text, max(0, len(text) - 60))
    if found is None:
        return text, None
    shortened = text[: found.start()]
    series = _SPACING.sub("", re.split(r"=|\\equiv", shortened)[-1])
    if not _POLYNOMIAL.fullmatch(series):
        return text, None
    if found["order"] is not None:
        return shortened, int(found["order"] or 1) - 1
    return shortened, max((int(power or 1) for power in re.findall(r"q(?:\^\{?(-?\d+))?", series)), default=0)


def with_ranges_of_sums(text: str) -> str:
    """Σ a(5n + 4)qⁿ, with no range, as the sum from n = 0."""

    def with_range(match: re.Match[str]) -> str:
        use = lone_use(match["term"])
        is_term = use is not None and use.shape == SEQUENCE and not use.power and not is_built_in(use)
        return f"\\sum_{{n=0}}^\\infty {match['term']}" if is_term else match[0]

    return _BARE_SUM.sub(with_range, text)


def is_cut_off(text: str) -> bool:
    """Whether an equation sets something with an `O(…)` in it, as code writes a series, equal to a polynomial."""
    return "O(" in text and bool(_POLYNOMIAL.fullmatch(_SPACING.sub("", text.rpartition("=")[2])))
