"""The names in the text of a formula, as papers write them: `P`, `f_{16}`, `\\overline{C}_{3,1}(n)`, `\\mathrm{pod}(n)`."""

import re
import unicodedata
from collections.abc import Container, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from idealtheta.language.documents.markup.signs import closings, items, separators
from idealtheta.language.names import FUNCTIONS, GREEK, OF_Q, is_name, stem_of
from idealtheta.language.signatures import CONSTANTS, MODULAR
from idealtheta.language.tokens import GROUP

VALUE, SEQUENCE, ANY = "value", "sequence", "any"
"""The shapes of a name, beside those of functions: `()`, `(,)`, `(|)` and so on."""
FUNCTION = "()"

Key: TypeAlias = tuple[str, str]
"""A name and its shape. A family is `f_#`, with a sign for each subscript, and a sequence such as a_n is `a_`."""

_LETTERS = (
    "theta vartheta Theta eta tau pi lambda phi varphi psi chi wp ell varepsilon varrho varsigma varkappa Upsilon"
)
_COMMANDS = GREEK | set(_LETTERS.split())
_UPRIGHT = r"\\(?:mathrm|operatorname\*?|text(?:rm|it|up|normal|sf|sc)?|mathit|mathop|[mh]box)"
_MARKS = {
    **dict.fromkeys(("bar", "overline"), "bar"),
    **dict.fromkeys(("tilde", "widetilde"), "tilde"),
    **dict.fromkeys(("hat", "widehat"), "hat"),
    **{f"math{font}": font for font in ("cal", "scr", "frak", "bf", "sf", "tt")},
    **dict.fromkeys(("bm", "boldsymbol"), "bf"),
    "underline": "under",
    "check": "check",
    "dot": "dot",
    "ddot": "ddot",
}
_MARK = rf"\\(?:{'|'.join(_MARKS)})(?![A-Za-z])"
_BASE = re.compile(
    rf"""(?P<marked>{_MARK}\s*+(?:{GROUP}|\\?[A-Za-z]))
    | (?P<upright>{_UPRIGHT}\s*+{GROUP}|\{{\s*\\(?:rm|it)\s[A-Za-z ]++\}})
    | (?P<joined>c\s?\\(?:var)?phi(?=_))
    | \\(?P<command>[A-Za-z]++) | \\. | (?P<run>[A-Za-z][A-Za-z0-9]*+) | (?P<greek>[α-ωΑ-Ωϑϕ℘])""",
    re.VERBOSE,
)
_SUBSCRIPT = re.compile(
    rf"\s*+_\s*+(?P<index>{GROUP}|\d++|{_UPRIGHT}\s*{GROUP}|\\[A-Za-z]++|[A-Za-z])|(?P<low>[₀-₉]++)"
)
_DECORATION = re.compile(
    r"\s*+\^\s*+(?:\*|\\ast\b|\\star\b|\{\s*(?:\*|\\ast|\\star|[+-]|\\dagger|\([^(){}]{1,9}\))\s*\})"
)
_PRIMES = re.compile(r"'++|\^\s*\{?(?:\\prime\s*)++\}?")
_POWER = re.compile(rf"\s*+\^\s*+(?:{GROUP}|\d++|[A-Za-z])")
_OPENING = re.compile(r"\s*+(?:\\(?:left|[Bb]igg?l?)\s*+)?\(|\[")
_SIZES = re.compile(r"\\(?:left|right|middle|[Bb]igg?[lrm]?)(?![A-Za-z])")
_SPELLINGS = {"ϑ": "vartheta", "ϕ": "phi", "φ": "varphi", "℘": "wp", "λ": "lambda", "Λ": "Lambda"}
_TWINS = {"varphi": "phi", "vartheta": "theta", "Theta": "theta", "varepsilon": "epsilon", "ell": "l"}
CONTINUOUS = frozenset({"q", "tau", "x", "y", "z", "u", "v", "w", "pi", "e", "exp"})
_COUNTING = frozenset("nmkN")
_SPECIAL = re.compile(
    r"\\(?:sum|prod|wp)(?![A-Za-z])|[∑∏]|\)\s*(?:\^\S{1,6}\s*)?_|Gamma\s*(?:\\left)?\(|F_\{?1|\b(?:Sum|Product|sum|prod)\b"
    r"|(?:name|rm|text)\s*\{?(?:[scd]n|n[scd]|s[cd]|c[sd]|d[sc])\s*\}|\\[scd]n(?![A-Za-z])"
    r"|Elliptic|QPochh|Dedekind|Partitions|Jacobi|Klein|Modular|Ramanujan|etaq|qpoch|sift|coef"
)
_LONGEST_ARGUMENTS = 300  # characters; these are enough to tell the shape of a call
_NOT_OF_TAU = ("p", "tau", "sigma", "exp", "sqrt", "O", "U", "T", "D", "log", "theta")
"""The functions of the language that are none of q or τ."""
_BUILT_IN = re.compile(r"(?:f|eta)\d*|u\d+|theta[1-4]|E(?:[2468]|1[024])|Delta|wp")


class Use(NamedTuple):
    """A name where it stands in a text."""

    stem: str
    """Its letters, with words for its accents: `Cbar`."""
    subscript: tuple[str, ...] = ()
    start: int = 0
    end: int = 0
    """Where the name ends, with its subscript."""
    arguments: tuple[str, ...] | None = None
    shape: str = VALUE
    opening: int = 0
    """Where the arguments start, or else the end of any primes and power."""
    close: int = 0
    power: str = ""
    """The primes and the power that stand before the arguments."""

    @property
    def name(self) -> str:
        """One word for the name with its subscript: `f16`, `Cbar3c1`."""
        return self.stem + "c".join(map(_as_word, self.subscript))

    @property
    def key(self) -> Key:
        """What tells it from other names."""
        return self.name, self.shape

    @property
    def usual_name(self) -> str:
        """Its name as the language spells it."""
        return usual_spelling(self.name)


@lru_cache(maxsize=1024)
def _as_word(text: str) -> str:
    text = re.sub(rf"{_UPRIGHT}|\\rm\b", "", text)
    word = re.sub(r"[^A-Za-z0-9]", "", text.replace("-", "m").replace("+", "p").replace("/", "d"))
    return word if word[:1].isdigit() else "sub" + word


def usual_spelling(name: str) -> str:
    """The name that the language has for `varphi` or `vartheta3`."""
    stem = stem_of(name)
    return _TWINS.get(stem, stem) + name[len(stem) :]


def _stem_of_marked(text: str) -> tuple[str, tuple[str, ...]]:
    """That of `\\overline{\\mathrm{spt}}`, and any subscript under the accent."""
    text, _, subscript = text.partition("_")
    marks = [_MARKS[name] for name in re.findall(r"\\([A-Za-z]+)", text) if name in _MARKS]
    letters = re.sub(rf"{_MARK}|{_UPRIGHT}|\\rm\b|[^A-Za-z0-9]", "", text)
    return letters + "".join(marks), tuple(items(subscript.strip("{} "))) if subscript else ()


def _stems(match: re.Match[str], text: str, words: Container[str]) -> Iterator[tuple[str, int, int]]:
    """The names in a run of letters, each with its place. A run is one name if it is known, or starts a call."""
    run, start = match[0], match.start()
    is_script = text[max(start - 1, 0) : start] in ("_", "^") and start > 0
    starts_call = len(run) > 3 and text.startswith("[", match.end())
    if not is_script and (run in words or is_name(run) or starts_call):
        yield run, start, match.end()
        return
    known = next((at for at in range(1, min(len(run), 12) - 1) if run[at:] in words), len(run))
    for piece in re.finditer(r"[A-Za-z]\d*", run[:known]):
        yield piece[0], start + piece.start(), start + piece.end()
    if run[known:]:
        yield run[known:], start + known, match.end()


def letters_in(text: str) -> set[str]:
    """The Latin letters of a text, with tau, pi and exp."""
    return set(re.findall(r"tau|pi|exp|[A-Za-z]", re.sub(r"\\(?!tau|pi|exp)[A-Za-z]+", "", text.replace("τ", " tau"))))


def _shape(arguments: str) -> str:
    if cuts := separators(arguments):
        return "(" + "".join(cut[0] if cut[0] in ",;" else "|" for cut in cuts) + ")"
    letters = letters_in(arguments)
    is_whole = bool(re.fullmatch(r"\s*\d+\s*", arguments)) or bool(letters & _COUNTING)
    return SEQUENCE if is_whole and not letters & CONTINUOUS else FUNCTION


def _with_scripts(text: str, use: Use, closing: dict[int, int]) -> Use:
    """A name with all that follows it."""
    stem, subscript, at, power = use.stem, use.subscript, use.end, ""
    end = at
    while True:
        if not subscript and (found := _SUBSCRIPT.match(text, at)):
            index = found["index"] or unicodedata.normalize("NFKC", found["low"])
            subscript = tuple(items(index[1:-1] if index[0] == "{" else index))
            end = found.end()
        elif not usual_spelling(stem).startswith(("theta", "wp", "q")) and (found := _DECORATION.match(text, at)):
            stem, end = stem + "up" + _as_word(found[0].replace("*", "star").replace("ast", "star")), found.end()
        elif (found := _PRIMES.match(text, at)) or ("^" not in power and (found := _POWER.match(text, at))):
            power += found[0]
        else:
            break
        at = found.end()
    bracket = _OPENING.match(text, at)
    close = min(closing.get(bracket.end() - 1, len(text)), bracket.end() + _LONGEST_ARGUMENTS) if bracket else 0
    has_arguments = bracket is not None and not text[close + 1 : close + 3].lstrip().startswith("_")
    if primes := _PRIMES.match(text, end):
        is_complement = stem in ("k", "K", "E") and not subscript
        is_counted = bracket is not None and has_arguments and _shape(text[bracket.end() : close]) == SEQUENCE
        is_plain = not (has_arguments or is_built_in(Use(stem, subscript)))
        if is_complement or is_plain or (is_counted and len(stem) == 1):
            stem, end, power = stem + "p" * max(1, primes[0].count("'")), primes.end(), power[len(primes[0]) :]
    if bracket is None or not has_arguments:
        return Use(stem, subscript, use.start, end, opening=at, close=at, power=power)
    inside = _SIZES.sub("", text[bracket.end() : close])
    return Use(stem, subscript, use.start, end, tuple(items(inside)), _shape(inside), at, close + 1, power)


def uses_in(text: str, words: Container[str] = ()) -> Iterator[Use]:
    """Every name in a formula, also within subscripts and arguments. `words` are the names of several plain letters."""
    closing = closings(text)
    for match in _BASE.finditer(text):
        kind, subscript = match.lastgroup, tuple[str, ...]()
        if kind == "run":
            *factors, (stem, start, end) = _stems(match, text, words)
            yield from (Use(name, (), first, last, opening=last, close=last) for name, first, last in factors)
        elif kind in ("marked", "upright", "joined"):
            (stem, subscript), (start, end) = _stem_of_marked(match[0]), match.span()
        elif kind == "greek":
            name = unicodedata.name(match[0]).split()[-1]
            stem = _SPELLINGS.get(match[0]) or (name.lower() if match[0].islower() else name.capitalize())
            start, end = match.span()
        elif kind == "command" and match[kind] in _COMMANDS:
            stem, (start, end) = match[kind], match.span()
        else:
            continue
        use = Use(stem, subscript, start, end, opening=end, close=end)
        if stem[:1].isalpha():
            yield use if start and text[start - 1] in "_^" else _with_scripts(text, use, closing)


def mentions(text: str, use: Use) -> bool:
    """Whether a formula holds a name in the same shape."""
    return any(other.key == use.key for other in uses_in(text, (use.stem,)))


def lone_use(text: str) -> Use | None:
    """The name that a text is, with its scripts and its arguments."""
    text = text.rstrip()
    run = re.match(r"\s*([A-Za-z]{2,8})(?=(?:_\S{1,9})?\(\s*[nm]\s*\))", text)
    use = next(uses_in(text, (run[1],) if run else ()), None)
    return use if use and not text[: use.start].strip(" \n{") and not text[use.close :].strip(" \n}") else None


def letter_of(text: str) -> str | None:
    """The name that a text is, if it has neither arguments nor a power."""
    use = lone_use(text)
    return use.name if use and use.arguments is None and not use.power else None


def is_built_in(use: Use) -> bool:
    """Whether the language has a meaning of its own for a name of this shape, as a function of q or τ or a sequence."""
    name = use.usual_name
    if use.shape == SEQUENCE and not name.startswith(("theta", "eta", "wp")):
        return name in ("p", "tau") or name.startswith("sigma")
    if use.shape == VALUE:
        return name != "f" and bool(_BUILT_IN.fullmatch(name) or name in CONSTANTS or name in MODULAR)
    is_function = name in FUNCTIONS and name not in _NOT_OF_TAU
    return is_function or name in OF_Q or name in CONSTANTS or bool(_BUILT_IN.fullmatch(name))


def is_special(text: str, words: Container[str] = ()) -> bool:
    """Whether a formula holds a sum, a product, or one of the functions that this prover is about."""
    if _SPECIAL.search(text):
        return True
    for use in uses_in(text, words):
        is_letter = use.shape == VALUE and len(use.name) == 1
        if is_built_in(use) and not (is_letter or use.name in ("lambda", "sin", "cos", "tan", "cot")):
            return True
    return False


def is_common_letter(use: Use) -> bool:
    """Whether a name that the language knows is also one that authors take for anything."""
    return len(use.name) == 1 and use.name != "p"
