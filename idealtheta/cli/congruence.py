"""`idealtheta congruence`: decide a(m*n + t) = 0 (mod u), or list such congruences."""

import argparse
import json
import sys

from idealtheta.api.congruence import congruence
from idealtheta.api.congruence_search import Congruence, Congruences, CongruenceSearch
from idealtheta.cli.output import EXIT_STATUS, add_nome_option, attributes, emit
from idealtheta.cli.prove import CertificateFolder, print_reports
from idealtheta.cli.report_file import ReportFile, add_report_option
from idealtheta.cli.reports import Style, report_on
from idealtheta.errors import InvalidInputError
from idealtheta.ramanujan_kolberg.names import NAMES
from idealtheta.report.explain import explanation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The generating function, and a progression or a bound for the search."""
    parser.add_argument("function", metavar="F", help=f"the sum of a(n)*q^n: a formula, or one of {', '.join(NAMES)}")
    parser.add_argument("m", metavar="M", type=int, nargs="?", help="the claim is about the coefficients a(M*n + T)")
    parser.add_argument("t", metavar="T", type=int, nargs="?")
    parser.add_argument("--mod", type=int, metavar="U", help="the modulus; without it a search finds the largest")
    parser.add_argument("--search", type=int, metavar="MAX_M", help="list the congruences with M up to this bound")
    parser.add_argument("--internal", action="store_true", help="search for internal congruences and families too")
    parser.add_argument("--explain", action="store_true", help="print each proof in full")
    parser.add_argument("--certificates", metavar="DIR", help="write a certificate there for each proof")
    add_report_option(parser)
    add_nome_option(parser)


def _label(m: int, t: int, u: int) -> str:
    return f"{m}n{t}.mod{u}" if u else f"{m}n{t}.zero"


def _decide(options: argparse.Namespace, page: ReportFile | None) -> int:
    verdict = congruence(options.function, options.m, options.t, options.mod, nome=options.nome)
    style = Style(
        format="json" if options.json else options.format,
        explain=options.explain,
        certificates=bool(options.certificates),
        show_reading=True,
        explanation_format=options.format,
        cards=bool(page),
    )
    label = _label(options.m, options.t, options.mod)
    status = print_reports([label], [report_on(verdict, style)], style, options.certificates, page)
    if page:
        page.write([options.function])
    return status


def _write_grid(page: ReportFile, function: str, findings: Congruences) -> None:
    from idealtheta.web.cards import congruence_card, figure_card

    page.cards += map(congruence_card, findings)
    page.write([function], figure_card(findings.picture()))


def _record(found: Congruence, options: argparse.Namespace) -> dict[str, object]:
    record = attributes(found, "m", "t", "modulus", "kind") | attributes(
        found.verdict, "verdict", "reason", "statement"
    )
    if options.explain and found.verdict:
        record["explanation"] = explanation(found.verdict, options.format)
    return record


def _print(found: Congruence, options: argparse.Namespace) -> None:
    record = _record(found, options)
    if "explanation" in record:
        emit(options, record, f"{record['explanation']}\n", str(record["explanation"]).strip)
    else:
        emit(options, record, str(found), lambda: rf"\[ {found.latex()} \]")


def _print_the_rest(findings: Congruences, options: argparse.Namespace) -> None:
    """After a search with --internal: all of it as one JSON object, or else what was only observed."""
    if options.json:
        records = [_record(found, options) for found in findings]
        print(json.dumps(attributes(findings, "statements", "observed") | {"findings": records}))
    elif observed := [found for found in findings if not found.verdict]:
        heading = "Only observed, and not proved:"
        emit(options, {}, f"# {heading}", lambda: heading)
        for found in observed:
            _print(found, options)


def _search(options: argparse.Namespace, page: ReportFile | None) -> int:
    """Print a line for each congruence, which `prove` takes; the exit status is 3 if a likely one stays undecided."""
    folder = CertificateFolder(options.certificates) if options.certificates else None
    search = CongruenceSearch(options.function, options.search, options.mod, options.nome, internal=options.internal)
    findings = search.found
    for found in search:
        if not options.internal or (found.verdict and not options.json):
            _print(found, options)
        if folder and found.verdict:
            suffix = "" if found.kind == "progression" else f".{found.kind}"
            folder.write(_label(found.m, found.t, found.modulus) + suffix, json.dumps(found.verdict.certificate()))
    if options.internal:
        _print_the_rest(findings, options)
    if page:
        _write_grid(page, options.function, findings)
    if not findings:
        print(f"no congruence holds on a progression M*n + T with M <= {options.search}", file=sys.stderr)
    return max((EXIT_STATUS[found.verdict.verdict] for found in findings), default=EXIT_STATUS["proved"])


def run(options: argparse.Namespace) -> int:
    """Decide or search."""
    page = None if options.report is None else ReportFile(options.report)
    if options.search is not None and options.m is None:
        return _search(options, page)
    if options.search is None and not options.internal and None not in (options.m, options.t, options.mod):
        return _decide(options, page)
    raise InvalidInputError(
        "write either congruence F M T --mod U, or congruence F --search MAX_M [--mod U] [--internal]"
    )
