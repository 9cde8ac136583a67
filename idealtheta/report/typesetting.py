"""The blocks of a document, set as text, LaTeX, Markdown or HTML."""

import html
import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from idealtheta.language import latex_escape, to_latex
from idealtheta.language.printing.latex import to_inline_latex
from idealtheta.language.tree import Statement
from idealtheta.report.document import (
    END_OF_PROOF,
    Block,
    Bold,
    Display,
    Italic,
    Math,
    MathPart,
    Paragraph,
    Piece,
    plain_text,
)
from idealtheta.report.lines import broken, width

LATEX_PREAMBLE = "\n".join(
    [
        r"\documentclass{article}",
        r"\usepackage[margin=2.5cm]{geometry}",
        r"\usepackage{amsmath,amssymb,longtable}",
        r"\setlength{\parindent}{0pt}\setlength{\parskip}{0.5ex}\sloppy\allowdisplaybreaks",
        r"\begin{document}",
    ]
)
LATEX_END = r"\end{document}"
LATEX_GAP = "\n\n\\bigskip\\bigskip"  # after a theorem with its proof
_WIDTH = 110
_MOST_ROWS_OF_A_BLOCK = 30  # a longer table may run over pages
_SHARED_LINE = 39  # ems


def _inline(part: MathPart) -> str:
    """The LaTeX for a line of text."""
    if isinstance(part, Math):
        return " ".join(map(_inline, part.parts)) if part.parts and r"\frac" in part.latex else part.latex
    if isinstance(part, str):
        return part
    return to_latex(part) if isinstance(part, Statement) else to_inline_latex(part)


def _side_by_side(blocks: Iterable[Block]) -> list[Block]:
    """The blocks, with short displays that follow each other in one line."""
    joined: list[Block] = []
    for block in blocks:
        before = joined[-1] if joined else None
        if isinstance(before, Display) and isinstance(block, Display):
            both = rf"{before.formula.latex}, \qquad {block.formula.latex}"
            if width(both) < _SHARED_LINE:
                joined[-1] = Display(Math("", both))
                continue
        joined.append(block)
    return joined


def _opens_a_proof(piece: Piece) -> bool:
    return isinstance(piece, Bold) and piece.words.startswith("Proof")


def _continues(block: Block | None) -> bool:
    """Whether a block goes on with the sentence before it."""
    if isinstance(block, Paragraph):
        return isinstance(block.pieces[0], str) and block.pieces[0][:1].islower()
    return isinstance(block, Display)


def _rows(display: Display, following: Block | None) -> Sequence[str]:
    return broken(display.formula.latex + ("," if _continues(following) else "."))


def _lines(display: Display, following: Block | None) -> list[str]:
    """The rows of a display, for an environment that aligns them if they are several."""
    first, *rest = _rows(display, following)
    return [f"& {first}", *(rf"& \qquad {line}" for line in rest)] if rest else [first]


def _text_block(block: Block, following: Block | None) -> str:
    if isinstance(block, Display):
        return "    " + block.formula.text
    if isinstance(block, Paragraph):
        words = "".join(map(plain_text, block.pieces)).replace("–", "-")
        filled = textwrap.fill(words, _WIDTH, break_long_words=False, break_on_hyphens=False)
        is_set_off = isinstance(block.pieces[0], Bold) and not words.startswith("Proof.")
        return "\n" + filled if is_set_off else filled
    cells = [[plain_text(cell) for cell in row] for row in block.rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("    " + "  ".join(map(str.rjust, row, widths)) for row in cells)


def _latex(piece: Piece) -> str:
    if piece is END_OF_PROOF:
        return r"\hspace*{\fill}$\square$"
    if isinstance(piece, Math):
        return "$" + r"\allowbreak ".join(broken(_inline(piece))) + "$"
    escaped = latex_escape(plain_text(piece))
    if isinstance(piece, Italic) or _opens_a_proof(piece):
        return rf"\textit{{{escaped}}}"
    return rf"\textbf{{{escaped}}}" if isinstance(piece, Bold) else escaped


def _latex_paragraph(paragraph: Paragraph) -> str:
    text = "".join(map(_latex, paragraph.pieces))
    if paragraph.pieces[-1] is END_OF_PROOF:
        text += r"\smallskip"
    if isinstance(paragraph.pieces[0], Bold):
        is_title = len(paragraph.pieces) == 1
        return "\n\\medskip\n" + text + (r"\nopagebreak" if is_title else "")
    return text if _continues(paragraph) else "\n" + text


def _latex_block(block: Block, following: Block | None) -> str:
    if isinstance(block, Display):
        lines = _lines(block, following)
        if len(lines) == 1:
            return rf"\[ {lines[0]} \]"
        return "\n".join([r"\begin{align*}", " \\\\\n".join(lines), r"\end{align*}"])
    if isinstance(block, Paragraph):
        return _latex_paragraph(block)
    head, *body = (" & ".join(map(_latex, row)) + r" \\" for row in block.rows)
    columns = "r" * len(block.rows[0])
    if len(body) > _MOST_ROWS_OF_A_BLOCK:
        return "\n".join([rf"\begin{{longtable}}{{{columns}}}", head + r" \hline\endhead", *body, r"\end{longtable}"])
    opening = rf"\begin{{center}}\begin{{tabular}}{{{columns}}}"
    return "\n".join([opening, head + r" \hline", *body, r"\end{tabular}\end{center}"])


def _for_a_notebook(display: Display, following: Block | None) -> str:
    lines = _lines(display, following)
    return lines[0] if len(lines) == 1 else r"\begin{aligned} " + r" \\ ".join(lines) + r" \end{aligned}"


def _markdown(piece: Piece) -> str:
    if isinstance(piece, Math):
        return f"${_inline(piece)}$"
    escaped = "".join(f"&#{ord(c)};" if c in "\\`*_[]<>$|&#!~" else c for c in plain_text(piece))
    if isinstance(piece, Italic):
        return f"*{escaped}*"
    return f"**{escaped}**" if isinstance(piece, Bold) else escaped


def _markdown_block(block: Block, following: Block | None) -> str:
    if isinstance(block, Display):
        return f"$${_for_a_notebook(block, following)}$$\n"
    if isinstance(block, Paragraph):
        return "".join(map(_markdown, block.pieces)) + "\n"
    head, *body = ("| " + " | ".join(map(_markdown, row)) + " |" for row in block.rows)
    return "\n".join([head, "|" + "--:|" * len(block.rows[0]), *body, ""])


def _html(piece: Piece) -> str:
    if isinstance(piece, Math):
        return f'<span class="math">{html.escape(_inline(piece))}</span>'
    escaped = html.escape(plain_text(piece))
    if isinstance(piece, Italic):
        return f"<em>{escaped}</em>"
    return f"<strong>{escaped}</strong>" if isinstance(piece, Bold) else escaped


def _html_row(cells: Sequence[Piece], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag}>{_html(cell)}</{tag}>" for cell in cells) + "</tr>"


def _html_block(block: Block, following: Block | None) -> str:
    if isinstance(block, Display):
        # A window has no fixed width, so the rows run on, and the browser breaks them where it must.
        formula = " ".join(_rows(block, following))
        return f'<div class="math display">{html.escape(formula)}</div>'
    if isinstance(block, Paragraph):
        return "<p>" + "".join(map(_html, block.pieces)) + "</p>"
    head, *body = block.rows
    rows = (_html_row(row, "td") for row in body)
    table = ["<table>", f"<thead>{_html_row(head, 'th')}</thead>", "<tbody>", *rows, "</tbody>", "</table>"]
    return "\n".join(table) + (block.figure() if block.figure else "")


def typeset(blocks: Iterable[Block], format: str) -> str:
    """The blocks as "text", as "markdown", as a fragment of "html", or as "latex" for the body of a document."""
    one = {"text": _text_block, "latex": _latex_block, "markdown": _markdown_block, "html": _html_block}[format]
    ordered = list(blocks) if format == "text" else _side_by_side(blocks)
    texts = (one(block, following) for block, following in zip_longest(ordered, ordered[1:]) if block)
    return "\n".join(texts).strip("\n")


def latex_document(blocks: Iterable[Block]) -> str:
    """The blocks as a whole file."""
    return f"{LATEX_PREAMBLE}\n{typeset(blocks, 'latex')}{LATEX_GAP}\n{LATEX_END}"
