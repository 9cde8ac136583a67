"""`idealtheta check`: verify certificates."""

import argparse
from functools import partial
from pathlib import Path

from idealtheta.checker import CheckResult, check
from idealtheta.cli.output import emit, interruptible
from idealtheta.executors import guarded_map
from idealtheta.language import latex_escape
from idealtheta.workers import Lost


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("certificates", nargs="+", type=Path, metavar="CERTIFICATE", help="a file, or a folder of them")
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="reject a certificate after this long")


def run(options: argparse.Namespace) -> int:
    """Exit with 0 if every certificate is valid, and with 1 otherwise."""
    paths = [file for path in options.certificates for file in sorted(path.glob("*.json")) or [path]]
    all_valid = True
    with interruptible():
        for path, outcome in zip(paths, guarded_map(None, check, paths, options.timeout), strict=True):
            result = CheckResult(False, outcome.reason) if isinstance(outcome, Lost) else outcome
            record = {"file": str(path), "valid": result.valid, "reason": result.reason, "statement": result.statement}
            text = f"{path}: valid: {result.statement}" if result else f"{path}: REJECTED: {result.reason}"
            emit(options, record, text, partial(latex_escape, text))
            all_valid &= result.valid
    return 0 if all_valid else 1
