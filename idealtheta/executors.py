"""One interface, `concurrent.futures.Executor`, to more cores and to more machines."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from idealtheta.errors import InvalidInputError

if TYPE_CHECKING:
    from concurrent.futures import Executor


@contextmanager
def open_executor(jobs: int = 1, scheduler: str | None = None) -> Iterator[Executor | None]:
    """Worker processes; None if the work is to stay in this process."""
    if jobs < 1:
        raise InvalidInputError(f"--jobs must be at least 1, not {jobs}")
    if jobs == 1:
        yield None
        return
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(jobs) as executor:
        yield executor
