"""The report: one HTML file that holds no script and loads nothing."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from pathlib import Path

from idealtheta.api.verdict import Verdict
from idealtheta.errors import InvalidInputError
from idealtheta.web.cards import UNNAMED, Card, anchor_of, card_of
from idealtheta.web.mathml import with_mathml

__all__ = ["html_report"]

MEANINGS = {
    "disproved": "false as it was read, with a witness that anyone can recompute",
    "invalid": "could not be read, or is ambiguous",
    "undecided": "outside what idealtheta can decide, or past a limit; it may well be true",
    "proved": "by a theorem whose hypotheses were checked",
}
_STYLE = Path(__file__).parent / "static" / "cards.css"
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_ROOM_FOR_PROOFS = 20_000_000  # characters in all; a browser is slow to open much more
_MOST_LINKS = 40
_LEFT_OUT = '<p class="note">The report is full, so the details are left out; <code>--explain</code> prints them.</p>'


def _summary(cards: Sequence[Card]) -> Iterator[str]:
    """For each verdict its count, a box that hides its cards, and links to those that need attention."""
    counts = Counter(card.verdict for card in cards)
    yield '<ul class="summary">'
    for verdict in filter(counts.get, MEANINGS):
        yield f'<li class="{verdict}"><label><input type="checkbox" id="show-{verdict}" checked>'
        yield f'<span class="badge">{counts[verdict]} {verdict}</span></label>'
        yield f'<span><span class="note">{MEANINGS[verdict]}</span>'
        if verdict != "proved":
            places = [place for place, card in enumerate(cards) if card.verdict == verdict]
            titles = {place: cards[place].title or f"claim {place + 1}" for place in places[:_MOST_LINKS]}
            links = [f'<a href="#{anchor_of(place)}">{escape(title)}</a>' for place, title in titles.items()]
            yield f"<nav>{' '.join(links)}{' …' * (len(places) > _MOST_LINKS)}</nav>"
        yield "</span></li>"
    yield "</ul>"


def _typeset(cards: Sequence[Card]) -> Iterator[str]:
    room = _ROOM_FOR_PROOFS
    for place, card in enumerate(cards):
        folded = with_mathml(card.folded) if room > 0 or card.verdict != "proved" else _LEFT_OUT
        room -= len(folded)
        yield card._replace(shown=with_mathml(card.shown), folded=folded).html(place)


def _short_names(subjects: Sequence[str]) -> dict[str, str]:
    """Absolute paths without their common folder. A report is sent to others, and need not tell where its author works."""
    paths = sorted(filter(os.path.isabs, subjects), key=len, reverse=True)
    folder = os.path.dirname(os.path.commonprefix(paths))  # noqa: RUF071  (commonpath fails on two drives, or on no path)
    return {path: path.removeprefix(folder).lstrip("/" + os.sep) for path in paths}


def _renamed(card: Card, names: Mapping[str, str]) -> Card:
    verdict, title, shown, folded = card
    for path, name in names.items():
        title = title.replace(path, name)
        shown, folded = (html.replace(escape(path), escape(name)) for html in (shown, folded))
    return Card(verdict, title, shown, folded)


def report_page(subjects: Iterable[str], cards: Sequence[Card], preface: str = "", title: str | None = None) -> str:
    """The whole file, in ASCII, on some files or on a function. The `preface` is HTML, such as a picture."""
    named = [subject for subject in dict.fromkeys(subjects) if subject and subject not in (UNNAMED, "<stdin>")]
    names = _short_names(named)
    cards = [_renamed(card, names) for card in cards]
    if title is None:
        title = ", ".join(names.get(subject, subject) for subject in named) or "the input"
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(title)} · idealtheta</title>",
        f"<style>\n{_STYLE.read_text(encoding='ascii')}</style>",
        "</head>\n<body>\n<main>",
        f'<p class="note">idealtheta checked {len(cards)} claim{"s" * (len(cards) != 1)} in</p>',
        f"<h1>{escape(title)}</h1>",
        *_summary(cards),
        with_mathml(preface),
        *_typeset(cards),
        '<p class="note">Each verdict is about the claim as it was read. <code>idealtheta check</code> verifies a '
        "certificate by code of its own.</p>",
        "</main>\n</body>\n</html>\n",
    ]
    return "\n".join(lines).encode("ascii", "xmlcharrefreplace").decode()


def html_report(verdicts: Verdict | Iterable[Verdict], title: str | None = None) -> str:
    """One self-contained page: each claim typeset, how it was read, its verdict, its repairs and its proof.

    The `title` is by default the name of the file that the verdicts are about.

    >>> from idealtheta import prove_file
    >>> page = html_report(prove_file("examples/misprint.txt"))
    >>> "<h1>examples/misprint.txt</h1>" in page, "1 disproved" in page, "<script" in page
    (True, True, False)
    """
    given = list(verdicts) if isinstance(verdicts, Iterable) else [verdicts]
    if not all(isinstance(verdict, Verdict) for verdict in given):
        raise InvalidInputError("html_report takes what prove or prove_file returns")
    files = [verdict.file for verdict in given if verdict.file]
    cards = [card_of(verdict) for verdict in given]
    return report_page(files, cards, title=None if title is None else str(title))
