"""Sentences of a proof, typed as they are printed."""

import re
from fractions import Fraction
from typing import TypeAlias

from idealtheta.language.tree import Expr
from idealtheta.report.document import Citation, DefinedTerm, Paragraph, Piece, math
from idealtheta.report.formulas import formula

Insertion: TypeAlias = Piece | list[Piece] | Expr | Fraction | int

_MARKUP = re.compile(r"(\$[^$]*\$|\[[A-Z][^]]*\]|\*[^*]+\*|@[a-z_]+)")
_DEFINED_TERMS = {
    "modular form": "modular form",
    "modular forms": "modular form",
    "the valence formula": "valence",
    "Sturm's theorem": "Sturm",
    "coefficients": "sequence",
}
"""Each with its key in `notation.DEFINITIONS`."""


def _inserted(value: Insertion) -> list[Piece]:
    if isinstance(value, list):
        return value
    if isinstance(value, Fraction | int):
        return [math(str(value))]
    return [math(value) if isinstance(value, Expr) else value]


def _marked(markup: str, values: dict[str, Insertion]) -> list[Piece]:
    inside = markup[1:-1]
    if markup.startswith("$"):
        return [formula(inside)]
    if markup.startswith("["):
        return [Citation(*inside.split(", ", 1))]
    if markup.startswith("*"):
        return [DefinedTerm(inside, _DEFINED_TERMS[inside])]
    return _inserted(values[markup[1:]])


def prose(template: str, /, **values: Insertion) -> list[Piece]:
    """The pieces of a text with $formulas$, [Citations, with a place], *defined terms*, and @names of values.

    The template must hold no input. A value may: it is not searched for markup. Trees and numbers become mathematics.

    >>> [type(piece).__name__ for piece in prose("By [DLMF, 20.2], $q$ has the weight @k", k=0)]
    ['str', 'Citation', 'str', 'Math', 'str', 'Math']
    """
    pieces: list[Piece] = []
    for place, part in enumerate(_MARKUP.split(template)):
        pieces += _marked(part, values) if place % 2 else [part]
    return [piece for piece in pieces if piece != ""]


def tell(template: str, /, **values: Insertion) -> Paragraph:
    """A paragraph of `prose`."""
    return Paragraph(prose(template, **values))
