"""The one door through which the engine's independent work goes to an executor."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_BATCHES = 64


def _run_batch(task: Callable[[_Item], _Result], batch: Sequence[_Item]) -> list[_Result]:
    return [task(item) for item in batch]


def spread(task: Callable[[_Item], _Result], items: Sequence[_Item], executor: Executor | None) -> Iterator[_Result]:
    """Like `map`; with an executor, in a few batches, since most classes take less time than a message does."""
    if executor is None:
        yield from map(task, items)
        return
    size = len(items) // _BATCHES + 1
    batches = [items[start : start + size] for start in range(0, len(items), size)]
    for results in executor.map(partial(_run_batch, task), batches):
        yield from results
