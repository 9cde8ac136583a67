"""What a benchmark is: a job of ours, and what it is measured against."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus"
IDEALTHETA = [sys.executable, "-m", "idealtheta"]


def timed(command, text=None, statuses=(0,), **options):
    """The output of a whole process, and the seconds that it took."""
    start = time.perf_counter()
    done = subprocess.run(list(map(str, command)), input=text, capture_output=True, text=True, check=False, **options)
    seconds = time.perf_counter() - start
    if done.returncode not in statuses:
        raise RuntimeError(f"{command} ended with status {done.returncode}: {done.stderr}")
    return done.stdout, seconds


def run_command(*arguments, text=None, statuses=(0,)):
    """The JSON objects that a command prints with an empty cache, and the seconds that it took."""
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "IDEALTHETA_CACHE": cache}
        output, seconds = timed([*IDEALTHETA, *arguments, "--json"], text, statuses, env=environment)
    return list(map(json.loads, output.splitlines())), seconds


@dataclass(frozen=True)
class Measured:
    """An answer, for a function that times only a part of its own work (or a program that times itself)."""

    answer: object
    seconds: float
    note: str = ""


@dataclass(frozen=True)
class Job:
    """`ours` and `peer` each run in a fresh process and return an answer or a `Measured`. The answers must be equal.

    Without a peer that runs here, `recorded` holds a published time, and `ours` returns True if its result is right.
    `needs` lists programs and files (absolute paths) without which the job is not run, and its row says so.
    """

    name: str
    ours: Callable[[], object]
    peer: Callable[[], object] | None = None
    peer_name: str = ""
    recorded: float | None = None
    needs: tuple[str | Path, ...] = ()
    slow: bool = False
    cores: int = 1
    """Where the system allows it, both sides are held to so many cores."""
