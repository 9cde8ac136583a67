"""What a benchmark is: a job of ours, and what it is measured against."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus"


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
    `needs` lists programs and files (absolute paths) without which the job is skipped.
    """

    name: str
    ours: Callable[[], object]
    peer: Callable[[], object] | None = None
    peer_name: str = ""
    recorded: float | None = None
    needs: tuple[str | Path, ...] = ()
    slow: bool = False
