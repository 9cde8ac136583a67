"""The statements of a file of any kind: a list of identities, a paper, notes or entries of the OEIS."""

import os
import re
from typing import Literal

from idealtheta.bounds import read_within_limit
from idealtheta.errors import InvalidInputError
from idealtheta.language.documents.encoding import decode, plain_line_ends
from idealtheta.language.documents.lines import Line, split_lines

_Kind = Literal["list", "latex", "markdown", "oeis"]
_BY_SUFFIX: dict[str, _Kind] = {
    **dict.fromkeys((".tex", ".ltx", ".latex"), "latex"),
    **dict.fromkeys((".md", ".markdown", ".mdx", ".qmd", ".rmd"), "markdown"),
}
# These are compiled only when they are needed, which for a single identity is never.
_OEIS = r"(?m)^\s*%[ISN] A\d{6}|^\s*OFFSET\b"
_LATEX = r"(?m)^[^%#\n]*?\\(?:documentclass|begin\s*\{(?:document|theorem|lemma|proof)\}|(?:re)?newcommand|def\\)"
_MATHEMATICS = r"\$|\\[\[(]|\\begin|\\input|\\include"
_PROSE = r"(?m)^[^#%\n]*?(?<![\\\w{])(?:[A-Za-z]{2,},? ){3}[A-Za-z]{2,}[^#\n]{0,20}?\$|^```"


def _kind(text: str, name: str) -> _Kind:
    """By the name of the file, or else by its content."""
    suffix = os.path.splitext(name)[1].lower()
    if kind := _BY_SUFFIX.get(suffix):
        return kind if kind == "markdown" or re.search(_MATHEMATICS, text) else "list"
    if ("%" in text or "OFFSET" in text) and re.search(_OEIS, text):
        return "oeis"
    if "\\" in text and re.search(_LATEX, text):
        return "latex"
    return "markdown" if suffix != ".txt" and ("$" in text or "```" in text) and re.search(_PROSE, text) else "list"


def _claims(text: str, name: str, kind: _Kind, encoding: str | None, may_open: bool) -> list[Line]:
    if kind == "oeis":
        from idealtheta.language.documents.oeis.formulas import claims_of_entries

        return list(claims_of_entries(text, name))
    from idealtheta.language.documents.markup.expansion import MacroExpander
    from idealtheta.language.documents.markup.folder import Folder
    from idealtheta.language.documents.markup.markdown import markdown_tokens
    from idealtheta.language.documents.markup.structure import pieces_of
    from idealtheta.language.documents.markup.tokens import tokens_of
    from idealtheta.language.documents.sense.outline import claims_of

    tokens = tokens_of(text, name) if kind == "latex" else markdown_tokens(text, name)
    folder = Folder(name, encoding) if may_open and kind == "latex" else None
    return list(claims_of(pieces_of(MacroExpander(tokens, folder).run())))


def statements_of(text: str, name: str, encoding: str | None = None, *, may_open: bool = False) -> list[Line]:
    """The statements of a text. With `may_open`, the name is its path, and it may bring in the files of its folder."""
    kind = _kind(text, name)
    if kind == "list":
        lines = list(split_lines(text, name))
    else:
        lines = _claims(plain_line_ends(text.removeprefix("\ufeff")), name, kind, encoding, may_open)
    if not lines:
        raise InvalidInputError(f"{name} holds no identity")
    return lines


def split_document(text: str | bytes, name: str = "<input>", encoding: str | None = None) -> list[Line]:
    """The statements in the content of a file with this name. No file is opened.

    >>> notes = "Let $P = f_1^2$.\\nThen $P = f_2 \\\\varphi(-q)$, as Gauss knew."
    >>> [(line.file, line.number, str(line.read())) for line in split_document(notes, "notes.md")]
    [('notes.md', 2, 'f1^2 = f2*phi(-q)')]
    """
    return statements_of(decode(text, name, encoding) if isinstance(text, bytes) else text, name)


def split_file(path: str, encoding: str | None = None) -> list[Line]:
    """The statements of a file."""
    try:
        with open(path, "rb") as file:
            data = read_within_limit(file, path)
    except (OSError, ValueError) as error:
        raise InvalidInputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    return statements_of(decode(data, path, encoding), path, encoding, may_open=True)
