"""LaTeX and Unicode to the tokens of plain text. Markup that only sets the look of a formula is dropped."""

import re
import unicodedata
from collections.abc import Iterator

from idealtheta.language.source import Source, quoted
from idealtheta.language.tokens import CLOSING, OPENING, PLAIN, Token

_GROUP = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
MARKUP = (
    rf"\\begin\s*\{{(?:alignat\*?|alignedat|array|IEEEeqnarray\*?)\}}\s*{_GROUP}"
    rf"|\\(?:begin|end|label|tag|hspace|vspace|[hv]?phantom)\*?\s*{_GROUP}"
    r"|\\\\\*?(?:\[\s*-?[\d.]+\s*[a-z]{2}\])?|\\\[(?![A-Z][a-z]{1,12}(?:[A-Z][a-z]+)?\])|\\[\]()]|\$"
)
_SUPER, _SUB = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᐟ", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙₖⱼₘ"
_TOKEN = re.compile(
    rf"""(?P<skip>{MARKUP}|%(?=[^\n]*+\n)[^\n]*+|%(?!\s*\d)[^\n]*+|\\[,;:!>\s]|\\\Z|~|\\(?:left|right)\s*\.)
    |\\\[(?P<long>[A-Za-z]+)\]
    |\\[cdt]?frac\s*(?P<digits>[0-9]\s*[0-9]?)
    |\\(?P<command>[A-Za-z]+|[{{}}])
    |(?P<script>[{_SUPER}]+|[{_SUB}]+)
    |(?P<plain>{PLAIN})""",
    re.VERBOSE,
)
_FONTS = (
    "mathrm mathit mathbf mathsf mathtt boldsymbol operatorname text textrm textit mbox hbox ensuremath mathop boxed"
)
_DROPPED = """left right middle displaystyle textstyle scriptstyle limits nolimits nonumber notag rm it bf allowbreak
    thinspace enspace negthinspace mathstrut qedhere newline cr lefteqn noindent"""
_WORDS = (
    "theta eta tau pi lambda phi psi chi wp exp sum prod alpha beta gamma delta omega zeta Delta rho sigma mu nu xi"
)
_COMMANDS = {
    **dict.fromkeys(_DROPPED.split(), ""),
    **{size + side: "" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")},
    **{word: word for word in (_WORDS + " sin cos tan cot log ln sn cn dn").split()},
    **dict.fromkeys(("frac", "tfrac", "dfrac", "cfrac", "nicefrac"), "\\frac"),
    **dict.fromkeys(("cdot", "times", "ast", "cdotp"), "*"),
    **dict.fromkeys(("dots", "ldots", "cdots", "dotsb"), "..."),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("mid", "vert"), "|"),
    **dict.fromkeys(("mod", "bmod", "pmod"), "mod"),
    **dict.fromkeys(("quad", "qquad", "hfill", "eqno"), "\\quad"),
    **dict.fromkeys(("{", "lbrace", "lbrack"), "["),
    **dict.fromkeys(("}", "rbrace", "rbrack"), "]"),
    **{word: "\\" + word for word in ("sqrt", "over", "equiv", "in", "prime")},
    "vartheta": "theta",
    "Theta": "theta",
    "varphi": "phi",
    "infty": "oo",
    "div": "/",
    "imath": "I",
    "gt": ">",
    "mathbb": "",
    "Bbb": "",
}
_LONG_NAMES = {"CurlyTheta": "theta", "CurlyPhi": "phi", "ImaginaryI": "I", "ExponentialE": "E", "Equal": "="}
_GREEK = "theta theta eta tau pi lambda phi psi chi alpha beta gamma delta omega zeta Delta"
_CHARACTERS = {
    **dict(zip("θΘητπλφψχαβγδωζΔ", _GREEK.split(), strict=True)),
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("×·⋅∙•∗", "*"),
    **dict.fromkeys("÷∕⁄ᐟ", "/"),
    **dict.fromkeys("′’‘ʹʼ´", "'"),
    **dict.fromkeys("∑Σ", "sum"),
    **dict.fromkeys("∏Π", "prod"),
    **dict.fromkeys("≥⩾", ">="),
    **dict.fromkeys("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\ufeff", ""),
    "℘": "wp",
    "∞": "oo",
    "≡": "\\equiv",
    "√": "\\sqrt",
    "∣": "|",
    "∈": "\\in",
    "≤": "<=",
    "…": "...",
    "⋯": "...",
    "”": '"',
    "ˆ": "^",
    "&": "\\quad",
    "ɸ": "phi",
}
_LEADS = frozenset({*OPENING, "+", "-", "*", "/", "=", "==", "\\equiv", "\\quad"})
_FOLLOWS = _LEADS - OPENING.keys() | CLOSING | {",", "."}


def _character(source: Source, at: int) -> Iterator[str]:
    """The tokens of one character. Bold, italic and full-width forms are their plain ones."""
    character = source.text[at]
    plain = character if character in _CHARACTERS else unicodedata.normalize("NFKC", character)
    if unicodedata.decomposition(character).startswith("<fraction>"):
        top, _, bottom = plain.partition("⁄")
        if source.text[at - 1 : at].isdigit():
            raise source.error(at, "write a mixed number as a sum or as one fraction")
        yield from filter(None, ("\\frac", top, bottom))
        return
    raised = unicodedata.decomposition(character).startswith(("<super>", "<sub>", "<circle>"))
    for sign in plain:
        if raised or not (sign.isascii() or sign in _CHARACTERS) or (sign.isspace() and len(plain) > 1):
            legacy = character == "\ufffd" or "\xa1" <= character <= "\xff"
            hint = "; if the file is in a code page other than 1252, name it with --encoding" * legacy
            raise source.error(
                at, f"the character {quoted(character)} (U+{ord(character):04X}) has no meaning here{hint}"
            )
        yield _CHARACTERS.get(sign, sign)


def _script(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").replace("ᐟ", "/")
    return ["^" if text[0] in _SUPER else "_", "{", *re.findall(r"\d+|.", plain), "}"]


def _spell(source: Source, match: re.Match[str]) -> list[str]:
    kind = match.lastgroup or "skip"
    text = match[kind]
    if kind == "plain":
        return [text] if text.isascii() and text != "&" else list(_character(source, match.start()))
    if kind == "script":
        return _script(text)
    if kind == "digits":
        return ["\\frac", *"".join(text.split())]
    if kind == "long":
        return [_LONG_NAMES.get(text, text if text == "Delta" else text.lower())]
    if kind == "skip":
        return ["\\quad"] if text.startswith("\\hspace") else []
    if text in _FONTS.split():
        return [""]
    if text not in _COMMANDS:
        raise source.error(match.start(), f"the LaTeX command {quoted(match[0])} is not known")
    return [_COMMANDS[text]]


def _raw(source: Source) -> list[Token]:
    tokens: list[Token] = []
    for match in _TOKEN.finditer(source.text, source.start):
        start, end = match.span()
        for text in filter(None, _spell(source, match)):
            last = tokens[-1] if tokens else Token("", 0, 0)
            if match[0].isdigit() and match.lastgroup == "plain" and last.end == start and _takes_digits(last, source):
                tokens[-1] = Token(last.text + text, last.start, end)
            elif not text.isspace():
                tokens.append(Token(text, start, end))
    return tokens


def _takes_digits(token: Token, source: Source) -> bool:
    """Whether digits right after the token belong to it, as in `ϑ1` and an italic `f1`."""
    typeset = not source.text[token.start : token.end].isascii() and source.text[token.start] not in _SUPER + _SUB
    return token.text in ("theta", "eta") or (typeset and (token.text in ("f", "u", "E") or token.text.isdigit()))


def _primes(tokens: list[Token]) -> list[Token]:
    """`^{\\prime\\prime 2}` as `''^{2}`, and `^\\prime` as `'`."""
    out: list[Token] = []
    primed = False
    for token in tokens:
        tail = [before.text for before in out[-2:]]
        prime = token._replace(text="'")
        if token.text not in ("\\prime", "'"):
            if primed and token.text == "}":
                del out[-2:]
            else:
                out.append(token)
            primed = False
        elif primed := tail == ["^", "{"]:
            out.insert(len(out) - 2, prime)
        elif tail[-1:] == ["^"]:
            out[-1] = prime
        else:
            out.append(prime)
    return out


def _ungrouped(tokens: list[Token]) -> list[Token]:
    """Drop the braces that only group a name, as in `{\\theta_3}(z)`, or a bracket, as in `\\eta{(\\tau)}`."""
    texts = [token.text for token in tokens] + [""]
    closer: dict[int, int] = {}
    stack: list[int] = []
    for at, text in enumerate(texts):
        if text in OPENING:
            stack.append(at)
        elif text in CLOSING and stack:
            closer[stack.pop()] = at
    binary = [at for at, text in enumerate(texts) if text == "\\frac" or (text == "\\sqrt" and texts[at + 1] == "[")]
    arguments = {closer.get(at + 1, at + 1) + 1 for at in binary}
    last = len(tokens) - 1
    dropped = {0, last} if texts[0] == "{" and texts[last] == "}" and closer.get(0) == last else set()
    for at, end in closer.items():
        if texts[at] != "{" or texts[end] != "}":
            continue
        if texts[at - 1] in ("^", "_", "\\frac", "\\sqrt") or at in arguments:
            continue
        inside = " ".join(texts[at + 1 : end]) if end - at < 12 else "?"
        bracket = texts[at + 1] == "(" and closer.get(at + 1) == end - 1
        if bracket or re.fullmatch(r"|[,.]|\( mod|[A-Za-z]\w*(?: '| _ \d+| _ \{ \d+ \})*", inside):
            dropped |= {at, end}
    return [token for at, token in enumerate(tokens) if at not in dropped]


def scan(source: Source) -> list[Token]:
    """The tokens of a formula. A wide space between two operands is kept, since it parts them and is no product."""
    tokens = _ungrouped(_primes(_raw(source)))
    out: list[Token] = []
    for token in tokens:
        if token.text in _FOLLOWS and out and out[-1].text == "\\quad":
            out.pop()
        starts_row = token.text == "\\quad" and out and "\\\\" in source.text[out[-1].end : token.start]
        if token.text != "\\quad" or (out and out[-1].text not in _LEADS and not starts_row):
            out.append(token)
    return out
