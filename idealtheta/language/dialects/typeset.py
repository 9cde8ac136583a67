"""LaTeX and Unicode to the tokens of plain text. Markup that only sets the look of a formula is dropped."""

import re
import unicodedata
from collections.abc import Callable, Iterator

from idealtheta.language.dialects.stacks import ATOP, stacked_rows, unstacked
from idealtheta.language.names import GREEK
from idealtheta.language.source import Source, quoted
from idealtheta.language.tokens import CLOSING, OPENING, PLAIN, SLOT, Token, partners

_GROUP = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
MARKUP = (
    rf"\\begin\s*\{{(?:alignat\*?|alignedat|(?:sub)?array|IEEEeqnarray\*?)\}}\s*{_GROUP}"
    rf"|\\(?:begin|end|label|tag|hspace|vspace|[hv]?phantom)\*?\s*{_GROUP}"
    r"|\\\\\*?(?:\[\s*-?[\d.]+\s*[a-z]{2}\])?|\\\[(?![A-Z][a-z]{1,12}(?:[A-Z][a-z]+)?\])|\\[\]()]|\$"
)
_ACCENTS = {"bar": "bar", "overline": "bar", "tilde": "tilde", "widetilde": "tilde", "hat": "hat", "widehat": "hat"}
_PRIME = r"(?:'|\^\\prime|\^\{\\prime\})"
_SUPER, _SUB = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᐟ", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙₖⱼₘ"
_TOKEN = re.compile(
    rf"""(?P<repeat>(?<=[a-z])\$(?=\d+\s*[,)]))
    |(?P<skip>{MARKUP}|%(?=[^\n]*+\n)[^\n]*+|%(?!\s*\d)[^\n]*+|\\[,;:!>\s]|\\\Z|~|\\(?:left|right)\s*\.
    |\\tag\s*\d|\^\{{\}}|\((?:\s*\\(?:star|d?dagger))+\s*\)(?=[\s.,$]*(?:\\\]|\\end|\Z)))
    |(?P<primed>\\sideset\s*\{{\}}\s*\{{{_PRIME}\}}\s*\\sum|\\mathop\s*\{{\{{?\\sum\}}?{_PRIME}\}})
    |(?P<asked>\\(?:stackrel|overset)\s*(?:\{{\s*\?\s*\}}|\?)\s*(?:\{{\s*=\s*\}}|=))
    |\\genfrac\s*(?P<genfrac>\{{?[(\[]\}}?\s*\{{?[)\]]\}}?\s*\{{[^{{}}]*+\}})\s*(?:\{{\d?\}}|\d)
    |\\not\s*(?P<negated>=|\||\\(?:mid|vert|equiv)(?![A-Za-z]))
    |(?P<accented>\\(?:{"|".join(_ACCENTS)})(?:\s*\{{\s*[A-Za-z]+\s*\}}|\s+[A-Za-z])|[A-Za-z][\u0304\u0305])
    |\\\[(?P<long>[A-Za-z]+)\]
    |\\(?:text(?:rm|it|bf|up|normal)?|mathrm|operatorname|[mh]box)\s*\{{(?P<text>[A-Za-z0-9\s().,:*]*+)\}}
    |\\(?P<command>[A-Za-z]+|[{{}}])
    |(?P<script>[{_SUPER}]+|[{_SUB}]+)
    |(?P<plain>{PLAIN})""",
    re.VERBOSE,
)
_FONTS = "mathrm mathit mathbf mathsf mathtt boldsymbol operatorname text textrm textit textbf mbox hbox ensuremath mathop boxed"
_DROPPED = """left right middle displaystyle textstyle scriptstyle limits nolimits nonumber notag rm it bf allowbreak
    thinspace enspace negthinspace mathstrut qedhere newline cr lefteqn noindent substack"""
_WORDS = "theta eta tau pi lambda phi psi chi wp exp sum prod sin cos tan cot sinh cosh tanh log ln sn cn dn partial"
_MORE_WORDS = "csc cosec sec csch sech coth gcd Z N"
_COMMANDS = {
    **dict.fromkeys(_DROPPED.split(), ""),
    **{size + side: "" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")},
    **{word: word for word in (*_WORDS.split(), *_MORE_WORDS.split(), *GREEK)},
    **dict.fromkeys(("frac", "tfrac", "dfrac", "cfrac", "nicefrac"), "\\frac"),
    **dict.fromkeys(("binom", "tbinom", "dbinom"), "\\binom"),
    **dict.fromkeys(("cdot", "times", "ast", "cdotp"), "*"),
    **dict.fromkeys(("dots", "ldots", "cdots", "dotsb"), "..."),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("mid", "vert"), "|"),
    **dict.fromkeys(("mod", "bmod", "pmod"), "mod"),
    **dict.fromkeys(("quad", "qquad", "hfill", "eqno"), "\\quad"),
    **dict.fromkeys(("{", "lbrace", "lbrack"), "["),
    **dict.fromkeys(("}", "rbrace", "rbrack"), "]"),
    **{word: "\\" + word for word in ("sqrt", "over", "choose", "brack", "qbinom", "equiv", "prime", "nmid", "pm")},
    **dict.fromkeys(("legendre", "Legendre", "leg", "jacobi", "kronecker"), "\\legendre"),
    **dict.fromkeys(("ne", "neq"), "!="),
    **dict.fromkeys(("setminus", "smallsetminus", "backslash"), "\\setminus"),
    "atop": ATOP,
    "cup": "\\cup",
    **dict.fromkeys(("rfloor", "rceil"), ")"),
    "nequiv": "\\nequiv",
    "ZZ": "Z",
    "Sigma": "sum",
    "Pi": "prod",
    "in": "in",
    "forall": "for",
    "lt": "<",
    "varepsilon": "epsilon",
    "vartheta": "theta",
    "Theta": "theta",
    "varphi": "phi",
    "infty": "oo",
    "div": "/",
    "imath": "I",
    "ell": "l",
    "gt": ">",
    "mathbb": "",
    "Bbb": "",
}
_INTEGER_PARTS = {"lfloor": "floor", "lceil": "ceil"}
_LONG_NAMES = {"CurlyTheta": "theta", "CurlyPhi": "phi", "ImaginaryI": "I", "ExponentialE": "E", "Equal": "="}
_GREEK = """theta theta eta tau pi lambda phi psi chi alpha beta gamma delta epsilon zeta iota kappa mu nu xi rho sigma
    upsilon omega Gamma Delta Lambda Xi Phi Psi Omega"""
_CHARACTERS = {
    **dict(zip("θΘητπλφψχαβγδεζικμνξρσυωΓΔΛΞΦΨΩ", _GREEK.split(), strict=True)),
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
    "∈": "in",
    "∀": "for",
    "∂": "partial",
    **dict.fromkeys("≤⩽", "<="),
    SLOT: "Slot",
    "≠": "!=",
    "≟": "=",
    "≢": "\\nequiv",
    "∤": "\\nmid",
    "±": "\\pm",
    "∪": "\\cup",
    "∖": "\\setminus",
    "…": "...",
    "⋯": "...",
    "”": '"',
    "ˆ": "^",
    "&": "\\quad",
    "ɸ": "phi",
}
_ARGUMENTS = {"\\frac": 2, "\\binom": 2, "\\qbinom": 2, "\\legendre": 2, "\\sqrt": 1}
_INFIX = {"\\over": "\\frac", "\\choose": "\\binom"}
_HYPERGEOMETRIC = re.compile(r"(?:\{ \} )?_ (?:2|\{ 2 \}) F _ (?:1|\{ 1 \})$")
_POINT = r"(?:\d+ )?(?:pi )?(?:[u-z]|tau)(?: / \d+)?"
_OF_A_POINT = re.compile(rf"(?:theta(?:\d| _ \d| _ \{{ \d \}})|eta|wp) \}} \( {_POINT}(?: [-+|] {_POINT})* \)")
_LONGEST_QUOTIENT = 48  # tokens
_LEADS = frozenset({*OPENING, "+", "-", "*", "/", "=", "==", "\\equiv", "\\quad", "for"})
_FOLLOWS = _LEADS - OPENING.keys() - {"\\quad"} | CLOSING | {",", "."}


def _character(source: Source, at: int) -> Iterator[str]:
    """The tokens of one character. Bold, italic and full-width forms are their plain ones."""
    character = source.text[at]
    plain = character if character in _CHARACTERS else unicodedata.normalize("NFKC", character)
    if unicodedata.decomposition(character).startswith("<fraction>"):
        top, _, bottom = plain.partition("⁄")
        if source.text[at - 1 : at].isdigit():
            raise source.error(at, "write a mixed number as a sum or as one fraction")
        yield from ("\\frac", "{", top, "}", *(("{", bottom, "}") if bottom else ()))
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


def _accented(text: str) -> str:
    """`\\bar p` and `p̄` as the name pbar."""
    if not text.startswith("\\"):
        return text[0] + "bar"
    accent, letters = re.findall("[A-Za-z]+", text)
    return f"{letters}{_ACCENTS[accent]}"


def _generalised_fraction(text: str) -> str:
    """The command for a `\\genfrac` with these brackets and this thickness of the bar."""
    if "[" in text:
        return "\\qbinom"
    return "\\binom" if re.search(r"\{0(?:pt|mm|cm|em|ex)?\}$", text) else "\\legendre"


_SPELLERS: dict[str, Callable[[str], str]] = {
    "repeat": lambda _: ",",  # Maple's diff(F, q$2)
    "asked": lambda _: "=",
    "genfrac": _generalised_fraction,
    "negated": lambda sign: {"=": "!=", "\\equiv": "\\nequiv"}.get(sign, "\\nmid"),
    "accented": _accented,
}


def _spell(source: Source, match: re.Match[str]) -> list[str]:
    kind = match.lastgroup or "skip"
    text = match[kind]
    if kind == "plain":
        return [text] if text.isascii() and text != "&" else list(_character(source, match.start()))
    if kind in _SPELLERS:
        return [_SPELLERS[kind](text)]
    if kind == "primed":
        return ["sum", "'"]
    if kind == "script":
        return _script(text)
    if kind == "text":
        return re.findall(PLAIN, text)
    if kind == "long":
        return [_LONG_NAMES.get(text, text if text == "Delta" else text.lower())]
    if kind == "skip":
        return ["\\quad"] if text.startswith("\\hspace") else []
    if text in _INTEGER_PARTS:
        return [_INTEGER_PARTS[text], "("]
    if text in _FONTS.split():
        return [""]
    if text not in _COMMANDS:
        raise source.error(match.start(), f"the LaTeX command {quoted(match[0])} is not known")
    return [_COMMANDS[text]]


def _raw(source: Source) -> list[Token]:
    tokens: list[Token] = []
    rows = stacked_rows(source.text)
    for match in _TOKEN.finditer(source.text, source.start):
        start, end = match.span()
        for text in filter(None, rows.get(start) or _spell(source, match)):
            last = tokens[-1] if tokens else Token("", 0, 0)
            touches = match[0].isdigit() and match.lastgroup == "plain" and last.end == start
            if touches and _takes_digits(last, source) and (len(tokens) < 2 or tokens[-2].text != "\\frac"):
                tokens[-1] = Token(last.text + text, last.start, end, last.whole)
            elif not text.isspace():
                is_typed = match.lastgroup == "plain" and match[0].isascii()
                tokens.append(Token(text, start, end, whole=not is_typed and match.lastgroup != "script"))
    return tokens


def _takes_digits(token: Token, source: Source) -> bool:
    """Whether digits right after the token belong to it, as in `ϑ1` and an italic `f1`."""
    typeset = not source.text[token.start : token.end].isascii() and source.text[token.start] not in _SUPER + _SUB
    return token.text in ("theta", "eta", "zeta") or (
        typeset and (token.text in ("f", "u", "E") or token.text.isdigit())
    )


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


def _first_sign(source: Source, token: Token) -> list[Token]:
    """A typed run such as `q2` as its first character, which is all that TeX takes for an argument, and the rest."""
    if token.whole or not token.text.isalnum():
        return [token]
    rest = re.compile(PLAIN).finditer(source.text, token.start + 1, token.end)
    return [Token(token.text[0], token.start, token.start + 1), *(Token(found[0], *found.span()) for found in rest)]


def _braced(source: Source, tokens: list[Token]) -> list[Token]:
    """Put braces around each argument of \\frac, \\binom and \\sqrt that has none, as in `\\frac q2`."""
    out: list[Token] = []
    waiting, owed = tokens[::-1], [0]  # for each open bracket, the arguments that are yet to come in it
    while waiting:
        token = waiting.pop()
        if token.text in OPENING:
            is_degree = token.text == "[" and bool(out) and out[-1].text == "\\sqrt"
            owed[-1] -= owed[-1] > 0 and not is_degree
            owed.append(0)
        elif token.text in CLOSING:
            owed = owed[:-1] or [0]
        elif owed[-1] and token.text[0].isalnum():
            first, *rest = _first_sign(source, token)
            group = [Token("{", first.start, first.start), first, Token("}", first.end, first.end)]
            waiting += reversed(group + rest)
            continue
        else:
            owed[-1] = _ARGUMENTS.get(token.text, 0) * (source.text[token.start] != "√")
        out.append(token)
    return out


def _prefixed(tokens: list[Token]) -> list[Token]:
    """`{a \\over b}` as `{\\frac{a}{b}}`, `{n \\choose k}` as `{\\binom{n}{k}}`, and `{}_2F_1` as `hyp2f1`."""
    out: list[Token] = []
    opened: list[tuple[int, bool]] = []  # each open bracket's place, and whether it holds \over
    for token in tokens:
        if token.text in _INFIX and opened and not opened[-1][1]:
            place = opened[-1][0] + 1
            start = out[place].start if place < len(out) else token.start
            out[place:place] = [Token(_INFIX[token.text], start, start), Token("{", start, start)]
            out += [token._replace(text="}"), token._replace(text="{")]
            opened[-1] = (opened[-1][0], True)
            continue
        if token.text in OPENING:
            opened.append((len(out), False))
        elif token.text in CLOSING and opened and opened.pop()[1]:
            out.append(token._replace(text="}"))
        out.append(token)
        if token.text in ("1", "}") and (length := _hypergeometric(out)):
            out[-length:] = [Token("hyp2f1", out[-length].start, token.end, True)]
    return out


def _hypergeometric(tokens: list[Token]) -> int:
    """The number of tokens of a closing `{}_2F_1`, or 0."""
    found = _HYPERGEOMETRIC.search(" ".join(token.text for token in tokens[-11:])) if len(tokens) > 4 else None
    return len(found[0].split()) if found else 0


def _with_arguments(tokens: list[Token]) -> list[Token]:
    """`\\frac{\\theta_1'}{\\theta_1}(z)` with the argument above and below the bar."""
    texts = [token.text for token in tokens]
    if "'" not in texts:
        return tokens
    closer, out = partners(texts), list(tokens)
    for at in reversed([at for at, text in enumerate(texts) if text == "\\frac"]):
        top = closer.get(at + 1, at)
        bottom = closer.get(top + 1, at)
        end = closer.get(bottom + 1, at)
        if end > bottom > top and end - at < _LONGEST_QUOTIENT:
            above, below = texts[at + 2 : top], texts[top + 2 : bottom]
            is_quotient = above != below == [text for text in above if text != "'"]
            if is_quotient and _OF_A_POINT.fullmatch(" ".join(texts[top + 2 : end + 1])):
                argument = tokens[bottom + 1 : end + 1]
                out[top : end + 1] = [*argument, *tokens[top:bottom], *argument, tokens[bottom]]
    return out


def _ungrouped(tokens: list[Token]) -> list[Token]:
    """Drop the braces that only group a name, as in `{\\theta_3}(z)`, or a bracket, as in `\\eta{(\\tau)}`."""
    texts = [token.text for token in tokens] + [""]
    closer = partners(texts)
    binary = [
        at for at, text in enumerate(texts) if _ARGUMENTS.get(text) == 2 or (text == "\\sqrt" and texts[at + 1] == "[")
    ]
    arguments = {closer.get(at + 1, at + 1) + 1 for at in binary}
    last = len(tokens) - 1
    dropped = {0, last} if texts[0] == "{" and texts[last] == "}" and closer.get(0) == last else set()
    for at, end in closer.items():
        if texts[at] != "{" or texts[end] != "}":
            continue
        if texts[at - 1] in ("^", "_", *_ARGUMENTS) or at in arguments:
            continue
        inside = " ".join(texts[at + 1 : end]) if end - at < 12 else "?"
        bracket = texts[at + 1] == "(" and closer.get(at + 1) == end - 1
        is_operator = texts[at + 1 : at + 3] == ["\\frac", "{"] and texts[at + 3] in ("d", "partial")
        is_operator = is_operator and closer.get(closer.get(at + 2, at) + 1) == end - 1 and texts[end + 1] != "^"
        if bracket or is_operator or re.fullmatch(r"|[,.]|\( mod|[A-Za-z]\w*(?: '| _ \d+| _ \{ \d+ \})*", inside):
            dropped |= {at, end}
    return [token for at, token in enumerate(tokens) if at not in dropped]


def scan(source: Source) -> list[Token]:
    """The tokens of a formula. A wide space between two operands is kept, since it parts them and is no product."""
    tokens = _braced(source, unstacked(_primes(_raw(source))))
    tokens = _ungrouped(_with_arguments(_prefixed(tokens)))
    out: list[Token] = []
    for token in tokens:
        if token.text in _FOLLOWS and out and out[-1].text == "\\quad":
            out.pop()
        starts_row = token.text == "\\quad" and out and "\\\\" in source.text[out[-1].end : token.start]
        if token.text != "\\quad" or (out and out[-1].text not in _LEADS and not starts_row):
            out.append(token)
    return out
