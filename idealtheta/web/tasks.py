"""What the page asks of its worker. A request is a JSON object that names a `task`; the answer is a stream of events.

| Event | Holds |
|---|---|
| `text` | the text of a file that was opened |
| `total` | the number of statements |
| `card`, `place`, `html` | a `Card`, which replaces an earlier one at its place, and its HTML |
| `explaining` | the place of the card whose details are being written out |
| `preface` | HTML that stands above the cards, such as a picture |
| `checked` | what the checker says of a certificate |
| `report` | the text of a report |
| `error`, `verdict` | why the task cannot be done, and whether that is `invalid` or `undecided` |
"""

import json
import re
import sys
from base64 import b64decode
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import chdir
from functools import lru_cache
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

from idealtheta.api.proving import prove
from idealtheta.api.verdict import Verdict
from idealtheta.bounds import fixed_limits
from idealtheta.errors import IdealThetaError, InvalidInputError, UnsupportedError
from idealtheta.language import Line, decode, read_expression, split_document, to_latex
from idealtheta.language.documents.files import split_file
from idealtheta.language.tree import Statement
from idealtheta.web.cards import (
    UNNAMED,
    Card,
    brief_card,
    card_of,
    congruence_card,
    displayed,
    figure_card,
    waiting_card,
)

Events: TypeAlias = Iterator[dict[str, Any]]

_INPUT_FROM_A_FOLDER = re.compile(r"\\(?:input|include)\s*\{((?:\w[\w.-]{0,99}/){1,8})(\w[\w.-]{0,99})\}")


def _placed(card: Card, place: int) -> dict[str, Any]:
    return {"card": card, "place": place, "html": card.html(place)}


def _lay_out(files: Mapping[str, bytes], folder: Path) -> None:
    """Dropped files come without their folders, so each is also put wherever an `\\input` looks for its name."""
    for name, content in files.items():
        (folder / name).write_bytes(content)
    for content in files.values():
        for inner, stem in _INPUT_FROM_A_FOLDER.findall(content.decode("latin-1")):
            for name in files.keys() & {stem, stem + ".tex"}:
                (folder / inner).mkdir(parents=True, exist_ok=True)
                (folder / inner / name).write_bytes(files[name])


def _lines(text: str, name: str, others: Mapping[str, str]) -> list[Line]:
    if not others:
        return split_document(text, name or UNNAMED)
    files = {Path(other).name: b64decode(data) for other, data in others.items()}
    files[Path(name).name] = text.encode(errors="replace")
    with TemporaryDirectory() as folder, chdir(folder):
        try:
            _lay_out(files, Path(folder))
        except (OSError, ValueError) as error:
            raise InvalidInputError(f"cannot open these files together: {error}") from None
        return split_file(Path(name).name)


class _Document:
    """The statements of a text, and the verdicts that this worker has found on them."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        self._verdicts: dict[int, Verdict] = {}

    def verdict(self, place: int) -> Verdict:
        """Without repairs."""
        if place not in self._verdicts:
            self._verdicts[place] = prove(self.lines[place], suggest=False)
        return self._verdicts[place]


@lru_cache(maxsize=1)
def _document(text: str, name: str, others: tuple[tuple[str, str], ...]) -> _Document:
    return _Document(_lines(text, name, dict(others)))


def _claim_in(line: Line) -> Statement | None:
    try:
        return line.read()
    except IdealThetaError:
        return None


def _failure(error: Exception) -> str:
    return f"the browser's Python failed here ({error!r}); try the command line"


def _prove(text: str, name: str = "", others: Mapping[str, str] | None = None, start: int = 0) -> Events:
    """Each claim from `start` on, and then its verdict. The page asks again from a later one if it had to end the worker."""
    document = _document(text, name, tuple((others or {}).items()))
    yield {"total": len(document.lines)}
    for place, line in enumerate(document.lines[start:], start):
        try:
            yield _placed(waiting_card(line, _claim_in(line)), place)
            card = brief_card(document.verdict(place))
        except Exception as error:  # nothing that goes wrong with one statement may stop the others
            card = brief_card(Verdict.of(Verdict.failed(UnsupportedError(_failure(error)), line.label), line))
        yield _placed(card, place)


def _explain(text: str, places: Sequence[int], name: str = "", others: Mapping[str, str] | None = None) -> Events:
    """The whole cards at some places, with their repairs and their proofs."""
    document = _document(text, name, tuple((others or {}).items()))
    for place in places:
        yield {"explaining": place}
        verdict = document.verdict(place)
        try:
            card = card_of(Verdict.of(verdict, document.lines[place], suggest=True))
        except Exception as error:  # the verdict stands
            card = brief_card(verdict)._replace(folded=f'<p class="note">No details: {escape(_failure(error))}.</p>')
        yield _placed(card, place)


def _cusps(text: str) -> Events:
    from idealtheta.api.inspection import info

    found = info(text)
    try:
        picture = found.picture().html()
    except UnsupportedError as error:
        picture = f'<p class="note">There is no picture: {escape(str(error))}.</p>'
    yield {"preface": f'<div class="card">{displayed(to_latex(read_expression(text)))}{picture}{found.html()}</div>'}


def _congruences(text: str, bound: int, internal: bool = False) -> Events:
    from idealtheta.api.congruence_search import CongruenceSearch

    search = CongruenceSearch(text, bound, internal=internal)
    for place, congruence in enumerate(search):
        yield _placed(congruence_card(congruence), place)
    yield {"preface": figure_card(search.found.picture())}


def _open(name: str, data: str) -> Events:
    yield {"text": decode(b64decode(data), name)}


def _check(text: str) -> Events:
    from idealtheta.checker import check

    result = check(text.encode(errors="replace"))
    yield {"checked": {"valid": result.valid, "reason": result.reason, "statement": result.statement}}


def _report(title: str, cards: Sequence[Sequence[str]], preface: str = "") -> Events:
    from idealtheta.web.report import report_page

    yield {"report": report_page([title], [Card(*card) for card in cards], preface)}


TASKS: dict[str, Callable[..., Events]] = {
    "prove": _prove,
    "explain": _explain,
    "cusps": _cusps,
    "congruences": _congruences,
    "open": _open,
    "check": _check,
    "report": _report,
}


def answer(request: str, send: Callable[[str], object]) -> None:
    """Do one task, and `send` each event as JSON as soon as it is there."""
    sys.set_int_max_str_digits(0)
    arguments = json.loads(request)
    try:
        with fixed_limits():
            for event in TASKS[arguments.pop("task")](**arguments):
                send(json.dumps(event))
    except IdealThetaError as error:
        send(json.dumps({"error": str(error), "verdict": Verdict.failed(error).verdict}))
