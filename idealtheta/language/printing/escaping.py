"""Any text as harmless LaTeX."""

import re
import unicodedata

_ESCAPES = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "`": r"\textasciigrave{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "−": "$-$",
    "–": "--",
    "’": "'",
    "∞": r"$\infty$",
    "℘": r"$\wp$",
    "≡": r"$\equiv$",
    "·": r"$\cdot$",
    "×": r"$\times$",
    "…": r"\dots{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327\u030b", "`'^~\"vcH", strict=True))
_UPRIGHT_GREEK = ("GAMMA", "DELTA", "THETA", "LAMDA", "XI", "PI", "SIGMA", "PHI", "PSI", "OMEGA")


def _escape(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isascii():
        return character if character.isprintable() else " "
    letter, *marks = list(unicodedata.normalize("NFKD", character))
    if letter.isascii() and letter.isalnum() and all(mark in _ACCENTS for mark in marks):
        return "".join(f"\\{_ACCENTS[mark]}{{" for mark in marks) + letter + "}" * len(marks)
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER ([A-Z]+)", unicodedata.name(letter, ""))
    if greek and "α" <= letter.lower() <= "ω" and letter != "ο" and (greek[1] == "SMALL" or greek[2] in _UPRIGHT_GREEK):
        name = greek[2].lower().replace("lamda", "lambda")
        return f"$\\{name if greek[1] == 'SMALL' else name.capitalize()}$"
    return " " if character.isspace() else f"{{[}}U+{ord(character):04X}{{]}}"


def latex_escape(text: str) -> str:
    """Any text, such as a label, as ASCII that LaTeX sets as text and never runs.

    >>> print(latex_escape("t4_24 & more"))
    t4\\_24 \\& more
    """
    return "".join(map(_escape, text))
