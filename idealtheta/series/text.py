"""Series as text in the identity language, and as LaTeX."""

import re
from collections.abc import Iterable
from fractions import Fraction

from idealtheta.fields.cyclotomic import Number

_LATEX = (
    (r"\^\(([^)]*)\)|\^(\d+)", r"^{\1\2}"),
    (r"exp\(([^)]*)\)", r"e^{\1}"),
    (r"sqrt\((\d+)\)", r"\\sqrt{\1}"),
    (r"(?<![\d{-])(-?)(\d+)/(\d+)(?![\d}])", r"\1\\tfrac{\2}{\3}"),
    ("pi", r"\\pi"),
    ("I", "i"),
    (r"\*", " "),
)


def as_latex(text: str) -> str:
    """The text of a series, in LaTeX."""
    for pattern, replacement in _LATEX:
        text = re.sub(pattern, replacement, text)
    return text


def _power_text(exponent: int | Fraction) -> str:
    if exponent in (0, 1):
        return "q" if exponent else ""
    return f"q^{exponent}" if exponent > 0 and exponent.denominator == 1 else f"q^({exponent})"


def term_text(exponent: int | Fraction, coefficient: Number | str) -> str:
    """c·q^exponent in the identity language."""
    c, power = str(coefficient), _power_text(exponent)
    if " " in c:
        c = f"({c})"
    if not power:
        return c
    return power if c == "1" else f"-{power}" if c == "-1" else f"{c}*{power}"


def sum_text(terms: Iterable[tuple[int | Fraction, Number]]) -> str:
    """Σ c·q^exponent over the pairs (exponent, c)."""
    return " + ".join(term_text(*term) for term in terms).replace("+ -", "- ") or "0"


def error_text(precision: int | Fraction) -> str:
    """O(q^precision)."""
    return f"O({_power_text(precision) or 1})"
