"""Mathematics within a sentence: it is typed as plain text is printed, and set in LaTeX sign by sign."""

import re
from collections.abc import Iterator

from idealtheta.report.document import Math, Piece
from idealtheta.report.lines import has_double_script

_TOKEN = re.compile(
    r"\+/-|<=|>=|!=|->|\.\.\.|\(mod |\d(?:F|psi|phi)\d|\d+(?:\.\d+)*(?:e[+-]?\d+)?|[A-Za-z]+(?:_[a-z]{2,})*(?:'s\b|\d*)|.",
    re.DOTALL,
)
_GREEK = """alpha beta gamma delta epsilon zeta eta theta vartheta kappa lambda mu nu xi pi rho sigma tau chi psi omega
    Gamma Delta Theta Lambda Xi Phi Psi Omega"""
_NAMES = {
    **{
        name: rf"\{name}"
        for name in [*_GREEK.split(), "wp", "sum", "prod", "exp", "log", "sin", "cos", "in", "partial"]
    },
    "phi": r"\varphi",
    "oo": r"\infty",
    "I": "i",
    "GammaH": r"\Gamma_H",
    "SL": r"\mathrm{SL}",
    "sqrt": r"\sqrt",
}
_SIGNS = {
    "+/-": r"\pm",
    "<=": r"\le",
    ">=": r"\ge",
    "!=": r"\ne",
    "->": r"\mapsto",
    "...": r"\dots",
    "{": r"\{",
    "}": r"\}",
    " ": "",
}
_CLOSING = {"(": ")", "[": "]", "{": "}", "(mod ": ")"}
_OPERATORS = frozenset({*"+-*/^_=<>", "+/-", "<=", ">=", "!=", "->"})
_ALWAYS_MATHEMATICS = frozenset({"tau", "wp", "oo", "pi"})


def _sign(token: str) -> str:
    """One name, number or operator."""
    if found := re.fullmatch(r"(\d)(F|psi|phi)(\d)", token):
        return f"{{}}_{found[1]}{_sign(found[2])}_{found[3]}"
    if found := re.fullmatch(r"([\d.]+)e\+?(-?\d+)", token):
        return rf"{found[1]} \cdot 10^{{{found[2]}}}"
    if found := re.fullmatch(r"([A-Za-z]+)(\d*)", token):
        stem = _NAMES.get(found[1]) or (found[1] if len(found[1]) == 1 else rf"\operatorname{{{found[1]}}}")
        return f"{stem}_{{{found[2]}}}" if found[2] else stem
    return _SIGNS.get(token, token)


def _in_latex(text: str) -> str:
    tokens = _TOKEN.findall(text)
    signs: list[str] = []
    closing: list[str] = []
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        if token in ("(", "(mod "):
            is_group = token != "(" or before in ("^", "_", "sqrt")
            signs.append(r"\pmod{" if token != "(" else "{" if is_group else "(")
            closing.append("}" if is_group else ")")
        elif token == ")":
            signs.append(closing.pop())
        elif token == "*":
            signs.append(r" \cdot " if after[:1].isdigit() else " ")
        elif token == "=" and "(mod " in tokens:
            signs.append(r"\equiv")
        elif token == "|" and before == after == " ":
            signs.append(r"\mid")
        elif token in ("Z", "C") and re.search(r"(\\in |SL\}_\{2\}\()$", "".join(signs[-3:])):
            signs.append(rf"\mathbf{{{token}}}")
        elif before in ("^", "_"):
            signs.append(f"{{{_sign(token)}}}")
        else:
            signs.append(_sign(token) or " ")
        if signs[-1][-1].isalpha() and signs[-1].startswith("\\") and after[:1].isalpha():
            signs.append(" ")
    return "".join(signs)


def formula(text: str, *uses: str) -> Math:
    r"""A short formula. A script of several signs stands in round brackets. `uses` are as for a `Math`.

    >>> print(formula("sum_(n >= 0) a(5*n + 4)*q^n = 0 (mod 5)").latex)
    \sum_{n \ge 0} a(5 n + 4) q^{n} \equiv 0 \pmod{5}
    """
    return Math(text, _in_latex(text), uses=uses)


def _is_mathematics(tokens: list[str], at: int) -> bool:
    """Whether a token of a sentence may be part of a formula."""
    token = tokens[at]
    before, after = (tokens[i] if 0 <= i < len(tokens) else "" for i in (at - 1, at + 1))
    if not token.isascii() or (token[0].isalpha() and not token.isalnum()):
        return False
    if not token.isalpha():
        return token[0].isalnum() or token in _OPERATORS or token in _CLOSING or token in (*")]}|,;' ", "...")
    if after in ("(", "^", "*", "/") or before in ("^", "*", "/", "_") or token in _ALWAYS_MATHEMATICS:
        return True
    is_article = token in ("a", "A") and after == " " and "".join(tokens[at + 2 : at + 3])[:1].isalnum()
    return len(token) == 1 and not is_article


def _spans(tokens: list[str]) -> Iterator[tuple[int, int]]:
    """The longest stretches of mathematics with whole brackets, and with no comma outside of those."""
    start = 0
    while start < len(tokens):
        expected: list[str] = []
        end = start
        for at in range(start, len(tokens)):
            token = tokens[at]
            if not _is_mathematics(tokens, at) or (token in (",", ";") and not expected):
                break
            if at == start and token in {*_OPERATORS, " ", "'"} - {"-"}:
                break
            if token in ("^", "_") and not re.fullmatch(r"\^\w+|\^\(|_\w+|_\(", "".join(tokens[at : at + 2])):
                break
            if token in ("^", "_", "'") and tokens[at - 1] == " ":
                break
            if token in _CLOSING:
                expected.append(_CLOSING[token])
            elif token in _CLOSING.values() and (not expected or expected.pop() != token):
                break
            if not expected and token != " " and token not in _OPERATORS:
                end = at + 1
        is_hyphen = tokens[start] == "-" and start and tokens[start - 1] not in (" ", "(")
        is_tail = tokens[start] == "(" and start and tokens[start - 1][-1].isdigit()
        if re.search(r"[A-Za-z]|\d.*[/^<=>{}]|[-{]\d", "".join(tokens[start:end])) and not (is_hyphen or is_tail):
            yield start, end
            start = end
        else:
            start += 1


def phrase(text: str) -> list[Piece]:
    r"""Plain words, such as the reason of a verdict, with the mathematics in them found and set as such.

    >>> [piece.latex for piece in phrase("on Gamma0(5) (orbit {4}, n < 1)") if not isinstance(piece, str)]
    ['\\Gamma_{0}(5)', '\\{4\\}', 'n < 1']
    """
    tokens, done = _TOKEN.findall(text), 0
    pieces: list[Piece] = []
    for start, end in _spans(tokens):
        found = formula("".join(tokens[start:end]))
        is_refused = has_double_script(found.latex) or re.search(r"sqrt(?!\{)|^ *[_^']|[{(] *[_^']", found.latex)
        pieces += ["".join(tokens[done:start]), found.text if is_refused else found]
        done = end
    return [piece for piece in (*pieces, "".join(tokens[done:])) if piece]
