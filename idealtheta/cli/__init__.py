"""The command line. A command is a module with `add_arguments(parser)` and `run(options)`, and a row in `COMMANDS`."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from functools import partial
from importlib import import_module

from idealtheta.bounds import limits, read_within_limit
from idealtheta.cli.output import EXIT_STATUS, add_output_options, complain, interruptible
from idealtheta.errors import OUT_OF_MEMORY, IdealThetaError, InvalidInputError, UnsupportedError
from idealtheta.version import __version__

__all__ = ["main"]

COMMANDS = {
    "prove": "prove or disprove identities",
    "reduce": "the normal form of an expression, with cofactors",
    "check": "verify certificates with the independent checker",
    "certify": "certify every built-in generator and rule by Ye's analytic algorithms",
    "weierstrass": "an elliptic quotient of theta functions in terms of wp and wp'",
    "expand": "the q-expansion of a function",
    "evaluate": "the numerical value of an expression at a point, with a proved error bound",
    "info": "weight, character, level and orders at the cusps",
    "quotients": "all eta quotients that are modular forms, or cusp forms, of a level and a weight",
    "transform": "the law of a function under a matrix, proved",
    "relations": "the ideal of all polynomial relations among given functions, or the eta functions of a level",
    "basis": "a module basis of an algebra of modular functions, by MultiSamba",
    "express": "a function as a polynomial in others, or a form as divisor sums plus a cusp form",
    "modeq": "the irreducible modular equation of two functions",
    "value": "the exact value of a modular function or form at an imaginary quadratic point",
    "pi-series": "find and prove a series for 1/pi at an imaginary quadratic point",
    "discover": "find and prove all relations among expressions, Ye's building blocks, or short eta identities",
    "guess": "an eta quotient or a periodic product for coefficients or an expression",
    "dissect": "find and prove the whole m-dissection of a series",
    "kolberg": "find and prove an identity for the coefficients a(m*n + t)",
    "congruence": "decide a(m*n + t) = 0 (mod u), or search for such congruences",
    "web": "serve, on this computer only, a page on which idealtheta runs in the browser",
}
_WITH_OWN_TIMEOUT = ("prove", "check", "relations", "web")  # theirs is for each line or file, or ends gently
_HELP_WIDTH = 78
_INTERRUPTED, _BROKEN_PIPE = 130, 141


class _Help(argparse.HelpFormatter):
    """argparse makes a formatter for every option. This one does not import shutil to ask for the terminal's width."""

    def __init__(self, prog: str) -> None:
        super().__init__(prog, width=_HELP_WIDTH)


def _parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="idealtheta",
        description="Prove and find identities among theta functions and modular functions.",
        formatter_class=_Help,
    )
    parser.add_argument("--version", action="version", version=f"idealtheta {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    chosen = arguments[0] if arguments and arguments[0] in COMMANDS else None
    for name in [chosen] if chosen else COMMANDS:
        command = commands.add_parser(name, help=COMMANDS[name], description=COMMANDS[name], formatter_class=_Help)
        if chosen:
            module = import_module(f"idealtheta.cli.{name.replace('-', '_')}")
            module.add_arguments(command)
            add_output_options(command)
            command.set_defaults(run=module.run)
            if name not in _WITH_OWN_TIMEOUT:
                command.add_argument("--timeout", type=float, metavar="SECONDS", help="give up after this long")
    return parser


def _as_argument(word: str) -> str:
    """Keep a formula that starts with a minus sign from being taken for an option."""
    formula = word.startswith("-") and not word.startswith("--") and word not in ("-", "-h")
    return " " + word if formula else word


def _limit_changes(settings: Sequence[str]) -> dict[str, int]:
    changes = {}
    for setting in settings:
        name, _, value = setting.partition("=")
        if not value.isdecimal():
            raise InvalidInputError(f"--limit takes NAME=N with a whole number N, not {setting!r}")
        changes[name.replace("-", "_")] = int(value)
    return changes


def _captured(typed: bytes | None, options: argparse.Namespace) -> tuple[int, str]:
    sys.stdin = None if typed is None else io.TextIOWrapper(io.BytesIO(typed))
    with redirect_stdout(io.StringIO()) as output:
        return int(options.run(options)), output.getvalue()


def _within_time(options: argparse.Namespace, reads_input: bool) -> int:
    """Run a whole command in a child process, which can be ended even inside FLINT."""
    from idealtheta.executors import guarded_map
    from idealtheta.workers import Lost

    typed = read_within_limit(sys.stdin.buffer, "<stdin>") if reads_input and sys.stdin else None
    (result,) = guarded_map(None, partial(_captured, typed), [options], options.timeout)
    if isinstance(result, Lost):
        raise UnsupportedError(result.reason)
    print(result[1], end="", flush=True)
    return result[0]


def _run(words: Sequence[str]) -> int:
    options = _parser(words).parse_args(words)
    if options.timeout is not None and not options.timeout > 0:
        raise InvalidInputError(f"--timeout must be a positive number of seconds, not {options.timeout:g}")
    with limits(**_limit_changes(options.limit)):
        if options.timeout is not None and options.command not in _WITH_OWN_TIMEOUT:
            return _within_time(options, reads_input="-" in words)
        with interruptible(at_once=getattr(options, "jobs", 1) <= 1):
            return int(options.run(options))


def _failed_to_write(error: OSError) -> int:
    """End quietly if the reader of a pipe has gone, which Windows calls an invalid argument; else say what failed."""
    is_pipe = isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)
    if not is_pipe:
        action = f"use {error.filename}" if error.filename else "write the output"
        complain(f"cannot {action}: {error.strerror or error}")
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # what is left in its buffer would fail again as Python ends
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return _BROKEN_PIPE if is_pipe else EXIT_STATUS["invalid"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status.

    >>> main(["expand", "1/f1", "--terms", "4"])
    1 + q + 2*q^2 + 3*q^3  # + O(q^4)
    0
    """
    words = [_as_argument(word) for word in (sys.argv[1:] if arguments is None else arguments)]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.set_int_max_str_digits(0)
    try:
        try:
            return _run(words)
        except IdealThetaError as error:
            complain(error)
            return EXIT_STATUS["undecided" if isinstance(error, UnsupportedError) else "invalid"]
        finally:
            for output in filter(None, (sys.stdout, sys.stderr)):
                output.flush()
    except OSError as error:
        return _failed_to_write(error)
    except MemoryError:
        complain(OUT_OF_MEMORY)
        return EXIT_STATUS["undecided"]
    except KeyboardInterrupt:
        complain("interrupted")
        return _INTERRUPTED
