"""One verdict as a card of HTML, the same in the report and on the page.

Whatever comes from the user's text passes through `escape`. Formulas are left as TeX in elements of the class `math`.
"""

import json
from base64 import b64encode
from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from idealtheta.api.verdict import Verdict
from idealtheta.errors import IdealThetaError
from idealtheta.language import Line, read_statement, to_latex
from idealtheta.language.tree import Statement
from idealtheta.report.explain import NOMES, blocks_of
from idealtheta.report.typesetting import latex_document, typeset

if TYPE_CHECKING:
    from idealtheta.api.congruence_search import Congruence
    from idealtheta.pictures.svg import Picture

UNNAMED = "<input>"
_LONGEST_TEXT = 5_000  # characters of a statement that are shown
_LARGEST_DOWNLOAD = 2_000_000


class Card(NamedTuple):
    """The verdict's name, the statement's `title` as plain text, and as HTML what is shown and what is folded away."""

    verdict: str
    title: str
    shown: str
    folded: str = ""

    def html(self, place: int) -> str:
        """The whole card, at this place among others."""
        verdict = escape(self.verdict)
        heading = f'<header><span class="badge">{verdict}</span> <h3>{escape(self.title)}</h3></header>'
        return (
            f'<article class="card {verdict}" id="{anchor_of(place)}">{heading}\n{self.shown}\n{self.folded}</article>'
        )


def anchor_of(place: int) -> str:
    """The name by which links find the card at a place."""
    return f"claim-{place + 1}"


def title_of(label: str, file: str | None, line: int | None) -> str:
    """The place of a statement, and its label unless that only repeats the place."""
    if line is None:
        return "" if label.isdecimal() else label
    place = f"line {line}" if file in (None, UNNAMED) else f"{file}:{line}"
    return place if label.partition(".")[0] in ("", str(line)) or label == place else f"{place} · {label}"


def displayed(tex: str) -> str:
    """A formula on a line of its own."""
    return f'<div class="math display">{escape(tex)}</div>'


def _code(text: str) -> str:
    return f"<code>{escape(text[:_LONGEST_TEXT])}{' …' * (len(text) > _LONGEST_TEXT)}</code>"


def _download(words: str, name: str, media_type: str, content: str) -> str:
    if len(content) > _LARGEST_DOWNLOAD:
        return f'<span class="note">{words}: too large to include; the command line writes it</span>'
    data = b64encode(content.encode()).decode()
    return f'<a class="download" download="{name}" href="data:{media_type};base64,{data}">{words}</a>'


def _repairs(verdict: Verdict) -> Iterator[str]:
    for identity, change in verdict.repairs:
        yield '<div class="repair">'
        yield f'<p><strong>Did you mean</strong> this? It is proved. <span class="note">{escape(change)}</span></p>'
        yield displayed(to_latex(read_statement(identity, nome=verdict.nome)))
        yield f"<p>{_code(identity)}</p></div>"


def _reading(verdict: Verdict) -> Iterator[str]:
    yield '<dl class="reading">'
    if verdict.text and verdict.text != verdict.statement:
        yield f"<dt>written</dt><dd>{_code(verdict.text)}</dd>"
    if verdict.claim and verdict.statement:
        nome = f'<span class="note">with <span class="math">{NOMES[verdict.claim.nome].latex}</span></span>'
        yield f"<dt>read as</dt><dd>{_code(verdict.statement)} {nome}</dd>"
    yield "</dl>"


def _shown(verdict: Verdict) -> Iterator[str]:
    if verdict.claim:
        yield displayed(to_latex(verdict.claim))
    yield f'<p class="reason">{escape(verdict.reason)}</p>'
    if verdict.caret:
        yield f"<pre>{escape(verdict.caret)}</pre>"
    yield from _repairs(verdict)
    yield from _reading(verdict)


def _folded(verdict: Verdict) -> Iterator[str]:
    if verdict.proof or verdict.witness:
        blocks = blocks_of(verdict, verdict.repairs)
        yield f"<details><summary>{'Proof' if verdict.proof else 'Why it is false'}</summary>"
        yield f'<div class="proof">{typeset(blocks, "html")}</div></details>'
    if verdict.proof:
        certificate = json.dumps(verdict.certificate(), separators=(",", ":")) + "\n"
        yield "<footer>"
        yield _download("Certificate", "certificate.json", "application/json", certificate)
        yield _download("Proof in LaTeX", "proof.tex", "application/x-tex", latex_document(blocks) + "\n")
        yield "</footer>"


def card_of(verdict: Verdict) -> Card:
    """The claim as it was read, the verdict with its reason and its repairs, and the proof folded beneath."""
    try:
        folded = "\n".join(_folded(verdict))
    except IdealThetaError as error:  # writing a proof out can meet a limit that finding it did not
        folded = f'<p class="note">The details cannot be written out: {escape(str(error))}</p>'
    return brief_card(verdict)._replace(folded=folded)


def brief_card(verdict: Verdict) -> Card:
    """The same without the proof, which can take far longer to write out than to find."""
    missing = "The proof is" if verdict.proof else "Its details and repairs are"
    note = f'<p class="note">{missing} not written out yet.</p>' if verdict.proof or verdict.witness else ""
    return Card(verdict.verdict, title_of(verdict.label, verdict.file, verdict.line), "\n".join(_shown(verdict)), note)


def congruence_card(found: "Congruence") -> Card:
    """The verdict on one finding of a search."""
    kind = "" if found.kind == "progression" else f" · {found.kind}"
    return card_of(found.verdict)._replace(title=f"{found.m}n + {found.t}{kind}")


def figure_card(picture: "Picture") -> str:
    """A picture that stands by itself."""
    return f'<div class="card">{picture.html()}</div>'


def waiting_card(line: Line, claim: Statement | None) -> Card:
    """A statement on which work has begun. It is what remains if that work is cancelled."""
    shown = displayed(to_latex(claim)) if claim else f"<p>{_code(line.text)}</p>"
    return Card("working", title_of(line.label, line.file, line.number), shown)
