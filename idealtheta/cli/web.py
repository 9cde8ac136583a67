"""`idealtheta web`: build the page on which the package runs in a browser, and serve it on loopback."""

import argparse
import sys
import threading
import time
import webbrowser
from contextlib import suppress
from math import inf
from pathlib import Path

from idealtheta.cli.output import emit, interruptible
from idealtheta.errors import InvalidInputError
from idealtheta.web.build import build, default_folder
from idealtheta.web.server import USUAL_PORT, address_of, open_server

_LAST_PORT = 65535
_POLL_SECONDS = 0.2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of the command."""
    parser.add_argument("--folder", metavar="DIR", help="where the page is built: a new folder, or one built before")
    parser.add_argument("--build-only", action="store_true", help="build the folder, and do not serve it")
    parser.add_argument("--port", type=int, metavar="N", help=f"listen there, not on {USUAL_PORT}; 0 takes a free port")
    parser.add_argument("--no-browser", action="store_true", help="do not open the page in a browser")
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="stop serving after this long")


def _serve(folder: Path, options: argparse.Namespace) -> None:
    with open_server(folder, options.port) as server, interruptible(), suppress(KeyboardInterrupt):
        address = address_of(server)
        text = f"idealtheta is at {address} (Ctrl-C stops it)"
        emit(options, {"folder": str(folder), "url": address}, text)
        if not options.no_browser:  # a browser in the terminal would not return
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.timeout = _POLL_SECONDS
        deadline = time.monotonic() + (options.timeout or inf)
        while time.monotonic() < deadline:
            server.handle_request()


def run(options: argparse.Namespace) -> int:
    """Build what is missing or out of date, and serve it."""
    if options.port is not None and not 0 <= options.port <= _LAST_PORT:
        raise InvalidInputError(f"--port must lie between 0 and {_LAST_PORT}, not {options.port}")
    folder = Path(options.folder) if options.folder else default_folder()
    build(folder, lambda step: print(step, file=sys.stderr, flush=True))
    if options.build_only:
        text = f"the page is in {folder}"
        emit(options, {"folder": str(folder)}, text)
    else:
        _serve(folder, options)
    return 0
