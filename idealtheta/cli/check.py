"""`idealtheta check`: verify certificates."""

import argparse
import os
from functools import partial
from pathlib import Path

from idealtheta.checker import CheckResult, check
from idealtheta.cli.inputs import NO_SUCH_FILE
from idealtheta.cli.output import EXIT_STATUS, emit, interruptible
from idealtheta.executors import guarded_map
from idealtheta.language import latex_escape
from idealtheta.workers import Lost


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("certificates", nargs="+", type=Path, metavar="CERTIFICATE", help="a file, or a folder of them")
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="reject a certificate after this long")


def _absence(path: Path) -> str | None:
    """Why there is nothing to check at a path, if that is so."""
    if os.path.isdir(path):
        return "this folder holds no file *.json"
    return None if os.path.exists(path) else NO_SUCH_FILE


def run(options: argparse.Namespace) -> int:
    """Exit with 0 if every certificate is valid, with 2 if one is missing, and with 1 otherwise."""
    paths: list[Path] = []
    for path in options.certificates:
        paths += (os.path.isdir(path) and sorted(path.glob("*.json"))) or [path]
    status = 0
    with interruptible():
        for path, outcome in zip(paths, guarded_map(None, check, paths, options.timeout), strict=True):
            result = CheckResult(False, outcome.reason) if isinstance(outcome, Lost) else outcome
            if not result and (absence := _absence(path)):
                result, status = CheckResult(False, f"cannot read it: {absence}"), EXIT_STATUS["invalid"]
            record = {"file": str(path), "valid": result.valid, "reason": result.reason, "statement": result.statement}
            text = f"{path}: valid: {result.statement}" if result else f"{path}: REJECTED: {result.reason}"
            emit(options, record, text, partial(latex_escape, text))
            status = max(status, 0 if result else 1)
    return status
