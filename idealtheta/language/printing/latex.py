"""Trees as LaTeX for a paper. It needs amsmath only, and the reader takes it back."""

import re
import unicodedata
from collections.abc import Sequence

from idealtheta.language import build
from idealtheta.language.printing.printer import Printer, states_nome, theta_form
from idealtheta.language.tree import Add, Call, Expr, Num, Pow, Statement, Sym, walk

_GREEK = ("pi", "tau", "eta", "theta", "lambda", "psi", "chi", "alpha", "beta", "gamma", "delta", "zeta", "omega", "wp")
_NAMES = {"I": "i", "phi": r"\varphi", "etaq": r"\eta", **{name: "\\" + name for name in _GREEK}}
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
    """Any text, such as a label, as ASCII that LaTeX sets as text and never runs."""
    return "".join(map(_escape, text))


class _Latex(Printer):
    def __init__(self, *roots: Expr) -> None:
        self.letter_e_is_free = not any(isinstance(node, Sym) and node.name == "e" for node in walk(*roots))
        self.inline = False  # in exponents and arguments a fraction is written with a slash

    def bracket(self, text: str) -> str:
        return rf"\left({text}\right)" if r"\frac" in text or r"\left" in text else f"({text})"

    def symbol(self, name: str) -> str:
        stem = name.rstrip("0123456789")
        index = f"_{{{name[len(stem) :]}}}" if stem != name else ""
        if stem in _NAMES and not (stem == "I" and index):
            return _NAMES[stem] + index
        return (stem if len(stem) == 1 and stem.isalpha() else rf"\text{{{latex_escape(stem)}}}") + index

    def _small(self, node: Expr) -> str:
        outer, self.inline = self.inline, True
        text = self.expression(node)
        self.inline = outer
        return text

    def _is_exponential(self, node: Expr) -> bool:
        """Whether the node is written as a power of e."""
        is_exp = isinstance(node, Call) and node.name == "exp" and not isinstance(node.args[0], Num)
        return is_exp and self.letter_e_is_free

    def call(self, call: Call) -> str:
        name, separator = call.name, ", "
        args: Sequence[Expr] = call.args
        if name == "euler":
            return f"f_{{{self.factor(args[0])}}}"
        if name == "sqrt":
            return rf"\sqrt{{{self.expression(args[0])}}}"
        if name == "qpoch":
            return self.bracket("; ".join(map(self._small, args))) + r"_\infty"
        if self._is_exponential(call):
            return f"e^{{{self._small(args[0])}}}"
        if form := theta_form(call):
            head, args, separator = rf"\theta_{{{form[0]}}}", form[1], r" \mid " if form[2] == "|" else ", "
            args = args or [build.ZERO] * bool(call.order)
        else:
            head = self.symbol(name) if name in _NAMES or len(name.rstrip("246")) == 1 else rf"\operatorname{{{name}}}"
        head += "'" * call.order if call.order < 4 else f"^{{({call.order})}}"
        written = separator.join(map(self.expression if name == "sift" else self._small, args))
        return head + self.bracket(written) if args else head

    def power(self, base: Expr, exponent: Expr) -> str:
        low = self.factor(base)
        if isinstance(base, Pow) or self._is_exponential(base):
            low = self.bracket(low)
        return f"{low}^{{{self._small(exponent)}}}"

    def _product(self, factors: Sequence[Expr]) -> str:
        """Factors side by side, with a dot where a bracket could be an argument or a number could join another."""
        parts: list[str] = []
        closed = False
        for factor in factors:
            text = self.factor(factor)
            base = factor.base if isinstance(factor, Pow) else factor
            is_pochhammer = isinstance(base, Call) and base.name == "qpoch"
            if parts and (text[0].isdigit() or (text.startswith(("(", r"\left")) and not closed)):
                parts.append(r"\cdot")
            parts.append(text)
            has_argument = (
                isinstance(base, Call) and base.name != "euler" and (base.args, base.order) != ((build.ZERO,), 0)
            )
            closed = is_pochhammer or has_argument or isinstance(base, Num | Add) or base in (build.Q, build.PI)
        return " ".join(parts)

    def fraction(self, upper: Sequence[Expr], lower: Sequence[Expr]) -> str:
        if not lower:
            return self._product(upper)
        if self.inline:
            bottom = self._product(lower)
            return f"{self._product(upper)}/{self.bracket(bottom) if len(lower) > 1 else bottom}"
        top, bottom = (
            self.expression(part[0]) if len(part) == 1 and isinstance(part[0], Add) else self._product(part)
            for part in (upper, lower)
        )
        return rf"\frac{{{top}}}{{{bottom}}}"


def to_latex(value: Expr | Statement) -> str:
    """An expression or a statement, without its label, for math mode."""
    if not isinstance(value, Statement):
        return _Latex(value).expression(value)
    printer = _Latex(*value.sides)
    text = (" = " if value.modulus is None else r" \equiv ").join(map(printer.expression, value.sides))
    if value.modulus is not None:
        text += rf" \pmod{{{printer.expression(build.as_tree(value.modulus))}}}"
    if states_nome(value):
        exponent = ("2 " if value.nome == "eta" else "") + r"\pi i \tau"
        text += rf", \quad q = e^{{{exponent}}}" if printer.letter_e_is_free else rf", \quad q = \exp({exponent})"
    return text
