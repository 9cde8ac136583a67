"""What every command shares: the output options, and printing for people or as JSON."""

import argparse
import signal
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress

EXIT_STATUS = {"proved": 0, "disproved": 1, "invalid": 2, "undecided": 3}


def complain(message: object) -> None:
    """Print one line on standard error, if that can be written."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"idealtheta: {message}", file=sys.stderr)


def add_output_options(parser: argparse.ArgumentParser) -> None:
    """The options that all commands take."""
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--format", choices=("text", "latex"), default="text", help="print text or LaTeX")
    parser.add_argument(
        "--limit", action="append", default=[], metavar="NAME=N", help="change a limit, such as series_length=5000000"
    )


def add_nome_option(parser: argparse.ArgumentParser) -> None:
    """The option of commands that read formulas in q."""
    parser.add_argument("--nome", choices=("theta", "eta"), help="q is exp(pi*I*tau), or else exp(2*pi*I*tau)")


def add_executor_options(parser: argparse.ArgumentParser) -> None:
    """The options of commands that can spread their work."""
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="work in N processes")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="work on the Dask cluster with this scheduler")


@contextmanager
def interruptible(*, at_once: bool = False) -> Iterator[None]:
    """Let Ctrl-C raise `KeyboardInterrupt`, so that child processes can be ended; or else end the process `at_once`,
    which is the only way out of a long call in FLINT."""
    try:
        before = signal.signal(signal.SIGINT, signal.SIG_DFL if at_once else signal.default_int_handler)
    except ValueError:  # not the main thread, which alone receives signals
        before = None
    try:
        yield
    finally:
        if before is not None:
            signal.signal(signal.SIGINT, before)


def as_json(record: Mapping[str, object], *, compact: bool = False) -> str:
    """One line of JSON."""
    import json  # only some runs need it

    return json.dumps(record, separators=(",", ":")) if compact else json.dumps(record)


def emit(
    options: argparse.Namespace, record: Mapping[str, object], text: str, latex: Callable[[], str] | None = None
) -> None:
    """Print one result in the form that the options ask for. Without `latex`, the text serves for that too."""
    if options.json:
        text = as_json(record)
    elif latex and options.format == "latex":
        text = latex()
    print(text, flush=True)


def attributes(found: object, *names: str) -> dict[str, object]:
    """Some attributes of a result, as a record for JSON."""
    return {name: getattr(found, name) for name in names}
