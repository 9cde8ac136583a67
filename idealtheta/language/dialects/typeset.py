"""LaTeX and Unicode to the tokens of plain text. Markup that only sets the look of a formula is dropped."""

import re
import unicodedata
from collections.abc import Callable, Iterator

from idealtheta.language.dialects.decoration import BLANK, TEXT, undecorated
from idealtheta.language.dialects.groups import regrouped
from idealtheta.language.dialects.stacks import ATOP, stacked_rows
from idealtheta.language.names import GREEK
from idealtheta.language.source import Source, quoted
from idealtheta.language.tokens import GROUP, PLAIN, SLOT, Token

MARKUP = (
    rf"\\begin\s*\{{(?:alignat\*?|alignedat|(?:sub)?array|IEEEeqnarray\*?)\}}\s*{GROUP}"
    rf"|\\(?:begin|end|label|tag|hspace|vspace|[hv]?phantom)\*?\s*{GROUP}"
    r"|\\\\\*?(?:\[\s*-?[\d.]+\s*[a-z]{2}\])?|\\\[(?![A-Z][a-z]{1,12}(?:[A-Z][a-z]+)?\])|\\[\]()]|\$"
)
_ACCENTS = {"bar": "bar", "overline": "bar", "tilde": "tilde", "widetilde": "tilde", "hat": "hat", "widehat": "hat"}
_PRIME = r"(?:'|\^\\prime|\^\{\\prime\})"
_SUPER, _SUB = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᐟ", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙₖⱼₘ"
_TOKEN = re.compile(
    rf"""(?P<repeat>(?<=[a-z])\$(?=\d+\s*[,)]))
    |(?P<skip>{MARKUP}|%(?=[^\n]*+\n)[^\n]*+|%(?!\s*\d)[^\n]*+|\\[,;:!>\s]|\\\Z|~|\\(?:left|right)\s*\.
    |\\(?:m?kern|[hm]skip)\s*-?[\d.]+\s*[a-z]{{2}}|\\mspace\s*{GROUP}|\\/|\^\{{\}}|(?<==)\^(?:\?|\{{\?\}})
    |\((?:\s*\\(?:star|d?dagger))+\s*\)(?=[\s.,$]*(?:\\\]|\\end|\Z)))
    |(?P<primed>\\sideset\s*\{{\}}\s*\{{{_PRIME}\}}\s*\\sum|\\mathop\s*\{{\{{?\\sum\}}?{_PRIME}\}})
    |(?P<grouped>(?<![\w^_.])[1-9]\d{{0,2}}(?:(?:\{{,\}}\d{{3}})++|(?:\\,\d{{3}})++(?!\^))(?!\d))
    |\\math(?:frak|cal|scr)\s*(?P<lettered>[fH](?![A-Za-z])|\{{\s*[fhH]\s*\}})
    |\\genfrac\s*(?P<genfrac>\{{?[(\[]\}}?\s*\{{?[)\]]\}}?\s*\{{[^{{}}]*+\}})\s*(?:\{{\d?\}}|\d)
    |\\not\s*(?P<negated>=|\||\\(?:mid|vert|equiv)(?![A-Za-z]))
    |(?P<accented>\\(?:{"|".join(_ACCENTS)})(?:\s*\{{\s*[A-Za-z]+\s*\}}|\s+[A-Za-z])|[A-Za-z][\u0304\u0305])
    |\\\[(?P<long>[A-Za-z]+)\]
    |\\(?:{"|".join(TEXT)}|mathrm|operatorname)\s*\{{(?P<text>[A-Za-z0-9\s().,:*]*+)\}}
    |\\(?P<command>[A-Za-z]+|[{{}}])
    |(?P<script>[{_SUPER}]+|[{_SUB}]+)
    |(?P<blank>{BLANK}++)
    |(?P<plain>{PLAIN})""",
    re.VERBOSE,
)
_DROPPED = """left right middle limits nolimits nonumber notag rm it bf sf tt allowbreak space nobreakspace thinspace
    medspace thickspace enspace negthinspace negmedspace negthickspace strut mathstrut newline cr lefteqn noindent
    substack mathrm mathit mathbf mathsf mathtt boldsymbol operatorname ensuremath mathop mathbb Bbb"""
_END_MARKS = ("qed", "qedhere", "square", "Box", "blacksquare", "checkmark")
_HENCE = ("implies", "Rightarrow", "Longrightarrow", "therefore")
_WORDS = "theta eta tau pi lambda phi psi chi wp exp sum prod sin cos tan cot sinh cosh tanh log ln sn cn dn partial"
_MORE_WORDS = "csc cosec sec csch sech coth gcd Z N R C H Im Re"
_COMMANDS = {
    **dict.fromkeys(_DROPPED.split(), ""),
    **{size + side: "" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")},
    **{word: word for word in (*_WORDS.split(), *_MORE_WORDS.split(), *GREEK)},
    **dict.fromkeys(("frac", "tfrac", "dfrac", "cfrac", "nicefrac"), "\\frac"),
    **dict.fromkeys(("binom", "tbinom", "dbinom"), "\\binom"),
    **dict.fromkeys(("cdot", "times", "ast", "cdotp"), "*"),
    **dict.fromkeys(("dots", "ldots", "cdots", "ddots", "dotsb", "dotsc", "dotsm"), "..."),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("mid", "vert", "lvert", "rvert"), "|"),
    **dict.fromkeys(("mod", "bmod", "pmod"), "mod"),
    **dict.fromkeys(("quad", "qquad", "hfill", "eqno"), "\\quad"),
    **dict.fromkeys(("{", "lbrace", "lbrack"), "["),
    **dict.fromkeys(("}", "rbrace", "rbrack"), "]"),
    **{word: "\\" + word for word in ("sqrt", "over", "choose", "brack", "qbinom", "equiv", "prime", "nmid")},
    **{word: "\\" + word for word in ("pm", "mp", "approx", "root", "of", "overset", "underset")},
    **dict.fromkeys(_END_MARKS, "."),
    **dict.fromkeys(_HENCE, "\\implies"),
    **dict.fromkeys(("legendre", "Legendre", "leg", "jacobi", "kronecker"), "\\legendre"),
    **dict.fromkeys(("ne", "neq"), "!="),
    **dict.fromkeys(("setminus", "smallsetminus", "backslash"), "\\setminus"),
    **dict.fromkeys(("iff", "Leftrightarrow", "Longleftrightarrow"), "\\iff"),
    "stackrel": "\\overset",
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
    "lparen": "(",
    "rparen": ")",
    "colon": ":",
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
    "∓": "\\mp",
    "≈": "\\approx",
    **dict.fromkeys("⇒⟹∴", "\\implies"),
    **dict.fromkeys("⇔⟺", "\\iff"),
    **dict.fromkeys("∎□✓", "."),
    "ℑ": "Im",
    "ℜ": "Re",
    "∪": "\\cup",
    "∖": "\\setminus",
    "…": "...",
    "⋯": "...",
    "”": '"',
    "ˆ": "^",
    "&": "\\quad",
    "ɸ": "phi",
}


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
    "grouped": lambda digits: re.sub(r"\D", "", digits),
    "lettered": lambda letter: "weber" if "f" in letter else "H",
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
    if kind in ("skip", "blank"):
        return ["\\quad"] if text.startswith("\\hspace") else []
    if text in _INTEGER_PARTS:
        return [_INTEGER_PARTS[text], "("]
    if text in ("coloneqq", "coloneq", "triangleq"):
        return [":", "="]
    if text not in _COMMANDS:
        raise source.error(match.start(), f"the LaTeX command {quoted(match[0])} is not known")
    return [_COMMANDS[text]]


def _raw(source: Source, shown: str) -> list[Token]:
    tokens: list[Token] = []
    rows = stacked_rows(shown)
    for match in _TOKEN.finditer(shown, source.start):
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
    is_typeset = not source.text[token.start : token.end].isascii() and source.text[token.start] not in _SUPER + _SUB
    is_stem = token.text in ("f", "u", "E") or token.text.isdigit()
    return token.text in ("theta", "eta", "zeta") or (is_typeset and is_stem)


def scan(source: Source) -> list[Token]:
    """The tokens of a formula."""
    shown, invisible = undecorated(source.text, source.start)
    return regrouped(source, _raw(source, shown), invisible)
