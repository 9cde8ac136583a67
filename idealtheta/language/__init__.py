"""Text and SymPy to one expression tree, and back to text, LaTeX and SymPy."""

from idealtheta.language.encoding import decode
from idealtheta.language.latex import latex_escape, to_latex
from idealtheta.language.lines import Line, split_lines
from idealtheta.language.nome import nome_of
from idealtheta.language.reader import read_expression, read_statement
from idealtheta.language.source import ReadError
from idealtheta.language.symbolic import to_sympy
from idealtheta.language.text import to_text

__all__ = [
    "Line",
    "ReadError",
    "decode",
    "latex_escape",
    "nome_of",
    "read_expression",
    "read_statement",
    "split_lines",
    "to_latex",
    "to_sympy",
    "to_text",
]
