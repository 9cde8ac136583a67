"""One line's verdict as it is to be printed. This runs in the workers, so that only text travels back."""

from typing import TYPE_CHECKING, NamedTuple

from idealtheta.api.proving import verdict_on
from idealtheta.api.verdict import Verdict
from idealtheta.cli.output import as_json
from idealtheta.errors import IdealThetaError, UnsupportedError
from idealtheta.language import Line
from idealtheta.proof.outcome import Outcome

if TYPE_CHECKING:
    from idealtheta.proof.methods import Source
    from idealtheta.web.cards import Card

_NOMES = {"theta": "q = exp(pi*I*tau)", "eta": "q = exp(2*pi*I*tau)"}
_LONGEST_TEXT = 200  # characters of a claim that could not be read
_LONGEST_SHOWN = 2000  # characters of a normal form, without --explain


class Style(NamedTuple):
    """What the options of `prove` ask for; `format` is "text", "latex" or "json"."""

    format: str = "text"
    explain: bool = False
    certificates: bool = False
    show_reading: bool = False
    suggest: bool = True
    nome: str | None = None
    generators: "Source" = "auto"
    explanation_format: str = "text"
    cards: bool = False


class Report(NamedTuple):
    """A verdict's name, its output, and if they were asked for, its certificate as JSON and its card for a report."""

    verdict: str
    output: str
    certificate: str | None = None
    card: "Card | None" = None
    place: str | None = None
    """For a claim of a document, `file:line`."""


def _json(verdict: Verdict, style: Style, line: int | None) -> str:
    record: dict[str, object] = {
        "label": verdict.label,
        "verdict": verdict.verdict,
        "reason": verdict.reason,
        "suggestions": verdict.suggestions,
        "statement": verdict.statement,
        "nome": verdict.nome,
        "generators": verdict.generators,
    }
    if line is not None:
        record["line"] = line
    if verdict.place:
        record |= {"file": verdict.file, "text": verdict.text}
    if verdict.proof:
        record |= {"methods": verdict.methods, "cites": verdict.cites}
        if domain := verdict.domain:
            record["domain"] = domain
        if region := verdict.region:
            record["region"] = region
    if verdict.witness:
        changes = [change for _, change in verdict.repairs]
        record |= {"witness": verdict.witness.record(), "changes": changes}
        record |= {"normal_form": verdict.normal_form, "normal_form_of": verdict.normal_form_of}
    if verdict.agrees_to is not None:
        record["agrees_to"] = verdict.agrees_to
    if verdict.caret:
        record["caret"] = verdict.caret
    if style.explain:
        record["explanation"] = verdict.explain(style.explanation_format)
    return as_json(record)


def _text(verdict: Verdict, style: Style) -> str:
    details = verdict.caret.splitlines()
    if verdict.place and verdict.text and not (verdict or verdict.nome or details):
        details.append(verdict.text[:_LONGEST_TEXT] + (" ..." if len(verdict.text) > _LONGEST_TEXT else ""))
    if verdict.nome and (style.show_reading or not verdict):
        details.append(f"read as: {verdict.statement}  # {_NOMES[verdict.nome]}")
    if verdict.witness and (normal_form := verdict.normal_form):
        cut = len(normal_form) > _LONGEST_SHOWN
        remark = f"  # of {verdict.normal_form_of}" if verdict.normal_form_of != "the difference" else ""
        details.append(f"normal form: {normal_form[:_LONGEST_SHOWN]}{' ... (--json shows it all)' * cut}{remark}")
    details += [f"did you mean: {identity}  # {change}" for identity, change in verdict.repairs]
    return "\n    ".join([str(verdict), *details])


def _card(verdict: Verdict) -> "Card":
    from idealtheta.web.cards import card_of

    return card_of(verdict)


def report_on(verdict: Verdict, style: Style, line: int | None = None) -> Report:
    """The output for a verdict, on the statement that starts at this line of its file."""
    if style.format == "json":
        output = _json(verdict, style, line)
    elif style.format == "text" and not (style.explain and verdict.verdict in ("proved", "disproved")):
        output = _text(verdict, style)
    else:
        from idealtheta.report.explain import explanation

        output = explanation(verdict, style.format, verdict.repairs, in_full=style.explain) + "\n"
        if style.format == "text":
            output = f"{verdict}\n\n{output}"
    wanted = style.certificates and verdict
    certificate = as_json(verdict.certificate(), compact=True) if wanted else None
    return Report(verdict.verdict, output, certificate, _card(verdict) if style.cards else None, verdict.place)


def _failed(error: IdealThetaError, line: Line, style: Style) -> Report:
    return report_on(Verdict.of(Outcome.failed(error, line.label), line), style, line.number)


def undecided(line: Line, reason: str, style: Style) -> Report:
    """The output for a line that was lost."""
    return _failed(UnsupportedError(reason), line, style)


def judge(style: Style, line: Line) -> Report:
    """Read, decide and report one line. Nothing that goes wrong with it may stop the others."""
    try:
        return report_on(verdict_on(style.nome, style.generators, style.suggest, line), style, line.number)
    except IdealThetaError as error:
        return _failed(error, line, style)
    except (MemoryError, RecursionError) as error:
        return undecided(line, f"out of {'memory' if isinstance(error, MemoryError) else 'stack'}", style)
    except Exception as error:
        return undecided(line, f"internal error, please report it: {type(error).__name__}: {error}", style)
