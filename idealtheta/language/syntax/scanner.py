"""Text to tokens: each word in its standard spelling, and letters that stand side by side taken apart."""

import re
from collections.abc import Container, Iterator
from itertools import accumulate, islice, pairwise

from idealtheta.bounds import current_limits, require
from idealtheta.language.names import FUNCTIONS, SYNONYMS, is_name
from idealtheta.language.signatures import ELLIPTIC
from idealtheta.language.source import Source
from idealtheta.language.syntax.numbering import without_numbers
from idealtheta.language.tokens import CLOSING, END, OPENING, PLAIN, Token, texts_of
from idealtheta.lazy import pattern

_TOKEN = pattern(PLAIN)
_IDENTIFIER = pattern(r"[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)+")
_SPELLINGS = {"**": "^", "==": "=", "===": "=", '"': "''"}
_CONDITIONS = {"odd": "\\odd", "even": "\\even"}
_OF_PACKAGES = {name: name for name in ("sigma", "jacobi", "legendre", "divisors", "Divisors")}
_OF_PACKAGES |= {name: name for name in ("JacobiSymbol", "LegendreSymbol", "KroneckerSymbol")} | {"tau": "numdiv"}
_PIECE = pattern(r"(?:var|)[Tt]heta[1-4]?|eta\d+|(?:eta|phi|psi|chi|sqrt|exp)$|tau|[Pp]i|E[246]|[A-Za-z]\d*")
_DIFFERENTIAL = pattern(r"d(?:tau|[kqtuvwxyz])")
_ALWAYS_LETTERS = frozenset({"q", "i", "I", "k", "K", "E", "E2", "E4", "E6"})
_BEFORE_A_WORD = {"sqrt": "iI", "exp": "iIq", "phi": "iIqx", "psi": "iIqx", "chi": "iIqx"}
_OTHER_WORDS = frozenset(
    {"all", "any", "each", "every", "here", "if", "real", "that", "when", "with", "ii", "iii"}
    | {"am", "arg", "deg", "det", "gcd", "Eq", "int", "Im", "inv", "max", "min", "Re", "sec", "sign"}
)
_COMMAND = pattern(r"//|/\.|@|(?:Simplify|Expand|Reduce|Together|Refine|With|Block|Assuming)\[")
_FRAME = pattern(r"[^\x00-\x7f]|[\\|:]|\.\.|[A-Za-z]{2} [A-Za-z0-9$(]|^\s*[A-Z][a-z]+,")
"""What any words, bars or dots around a formula must show."""
_SIGN = rf"\\[A-Za-z]+|{PLAIN}"
_SO_FAR = "the count of the names, numbers and signs read so far"
_LONGEST_RUN, _LONG = 200, 50_000


class _Splitter:
    """Takes apart a run such as `qf1` or `iz`, if each piece is known from elsewhere. Any other run is a word."""

    def __init__(self, raw: list[Token], names: Container[str]) -> None:
        self.names = names
        self.alone = {token.text for token in raw}
        has_d_tau = ("d", "tau") in pairwise(texts_of(raw))
        self.has_differential = has_d_tau or any(map(_DIFFERENTIAL.fullmatch, self.alone))

    def _is_known(self, piece: str) -> bool:
        is_product = piece[0] == "f" and piece[1:].isdigit()
        return piece in self.alone or piece in _ALWAYS_LETTERS or piece in self.names or is_product or _is_word(piece)

    def _may_follow(self, before: str, piece: str) -> bool:
        """`qpsi` is a product, while `zeta` and `wphi` are names, and `theta3z` has lost its brackets."""
        if "heta" in before and not _is_word(piece):
            return piece == "q" or len(piece) > 1
        if _is_word(piece) and piece.lower() not in ("pi", "tau") and len(before) == 1:
            return before in _BEFORE_A_WORD.get(piece, "iIq")
        return True

    def pieces(self, word: str) -> list[str]:
        """The factors in a run of letters and digits, or the run itself."""
        if word in _OTHER_WORDS or len(word) > _LONGEST_RUN:
            return [word]
        operator, operand = word[0], SYNONYMS.get(word[1:], word[1:])
        if operator == "D" or (operator == "d" and self.has_differential):
            return [operator, operand] if is_name(operand) or operand in self.names else self._factors(word)
        return self._factors(word)

    def _factors(self, word: str) -> list[str]:
        pieces = _PIECE.findall(word)
        if "".join(pieces) != word or not all(self._may_follow(*pair) for pair in pairwise(pieces)):
            return [word]
        unknown = [piece for piece in pieces if not self._is_known(piece)]
        if unknown and unknown[-1] == pieces[-1] and (pieces[-1] in FUNCTIONS or pieces[-1] == "e"):
            unknown.pop()
        is_new_variable = len(unknown) == 1 and unknown[0][0] in "mntuvwxyz"
        return pieces if not unknown or is_new_variable else [word]

    def is_product(self, word: str, following: str) -> bool:
        """Whether a name such as cd or dn is two letters here: both stand alone elsewhere, and no argument follows."""
        has_argument = following in ("(", "[", "^") or following.isalpha()
        return word in ELLIPTIC and not has_argument and all(letter in self.alone for letter in word)


def _is_word(piece: str) -> bool:
    """Whether a name has more than one letter."""
    return piece[1:2].isalpha()


def _identifier(source: Source, start: int, names: Container[str]) -> str | None:
    """The words from here on that underscores join, if they are a defined name or one such as divisor_sigma."""
    if not (match := _IDENTIFIER.match(source.text, start, start + _LONGEST_RUN)):
        return None
    if match[0] in names:
        return match[0]
    if len(match[0].rpartition("_")[2]) < 4:
        return None
    from idealtheta.language.dialects.systems import FOREIGN

    return match[0] if match[0] in FOREIGN or match[0] in FUNCTIONS else None


def _without_packages(raw: list[Token]) -> list[Token]:
    """Maple's `numtheory[sigma]` and `NumberTheory:-sigma` as the name alone. The tau there counts divisors."""
    out: list[Token] = []
    for token in raw:
        out.append(token)
        match texts_of(out[-4:]):
            case ["numtheory" | "NumberTheory", "[", name, "]"] | ["numtheory" | "NumberTheory", ":", "-", name]:
                if name in _OF_PACKAGES:
                    out[-4:] = [Token(_OF_PACKAGES[name], out[-4].start, token.end, True)]
    return out


def _words(source: Source, raw: list[Token], names: Container[str]) -> Iterator[Token]:
    splitter: _Splitter | None = None
    done, previous = 0, END
    for at, token in enumerate(raw):
        text, start, end, whole = token
        if start < done:
            continue
        if text in _SPELLINGS:
            yield from (Token(sign, start, end) for sign in _SPELLINGS[text])
        elif not (text[0].isalpha() and text.isascii()):
            yield token
        elif source.text[end : end + 1] == "_" and previous != "_" and (name := _identifier(source, start, names)):
            done = start + len(name)
            yield Token(name, start, done)
        elif text in names:
            yield token
        elif text == "in" and previous in ("+", "-", "pi", "{") and not whole:  # m + in
            yield from (Token("i", start, start + 1), Token("n", start + 1, end))
        elif text in _CONDITIONS:
            yield token._replace(text=_CONDITIONS[text])
        elif text == "is" and at + 1 < len(raw) and raw[at + 1].text in _CONDITIONS:
            continue
        elif text in SYNONYMS:
            yield Token(SYNONYMS[text], start, end, whole)
        elif whole or (is_name(text) and text not in ELLIPTIC) or (previous in ("^", "**") and text[0] not in "nmk"):
            yield token  # e^iz is not e^i z
        else:
            splitter = splitter or _Splitter(raw, names)
            following = raw[at + 1].text if at + 1 < len(raw) else END
            is_function = text in ELLIPTIC and not splitter.is_product(text, following)
            for piece in [text] if is_function else splitter.pieces(text):
                yield Token(SYNONYMS.get(piece, piece), start, min(start + len(piece), end))
                start = min(start + len(piece), end)
        previous = text


def _refuse_at_once(source: Source, most: int) -> None:
    """Test the limits that the parser would meet only after much work."""
    signs = [match[0] for match in islice(re.compile(_SIGN).finditer(source.text, source.start), most + 1)]
    steps = (1 if sign in OPENING else -1 for sign in signs if sign in OPENING or sign in CLOSING)
    require("nesting", max(accumulate(steps), default=0), "the depth of brackets")
    require("tokens", len(signs), _SO_FAR)


def tokenize(source: Source, names: Container[str]) -> list[Token]:
    """The tokens of a formula, without its item and equation numbers and the punctuation after it."""
    text, most = source.text, current_limits().tokens
    if len(text) > min(_LONG, most):
        _refuse_at_once(source, most)
    if text.isascii() and not re.search(r"[\\$&~]|F_", text):
        raw = [Token(match[0], *match.span()) for match in _TOKEN.finditer(text, source.start)]
    else:
        from idealtheta.language.dialects.typeset import scan

        raw = scan(source)
    if "numtheory" in text or "NumberTheory" in text:
        raw = _without_packages(raw)
    raw = without_numbers(source, raw, names)
    if _COMMAND.search(text, source.start):
        from idealtheta.language.dialects.commands import without_commands

        raw = without_commands(raw)
    if _FRAME.search(text, source.start):
        from idealtheta.language.syntax.framing import unframed, with_absolute_values

        raw = with_absolute_values(unframed(source, raw))
    tokens = list(islice(_words(source, raw, names), most + 1))
    require("tokens", len(tokens), _SO_FAR)
    return tokens
