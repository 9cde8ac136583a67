"""One interface, `concurrent.futures.Executor`, to more cores and to more machines."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from functools import partial
from operator import call
from typing import Any

from idealtheta.bounds import current_limits, limits
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.workers import Item, Lost, Result, Worker

_LARGEST_CHUNK = 128
_CHUNKS = 64  # at least so many where there are enough items, so that the workers finish together
_CONNECT_SECONDS = 10
_MOST_JOBS = 1024
_of_thread = threading.local()


def _each(function: Callable[[Item], Result], chunk: Sequence[Item]) -> list[Result]:
    return list(map(function, chunk))


def _guarded_chunk(
    function: Callable[[Item], Result], timeout: float | None, in_force: dict[str, int], chunk: Sequence[Item]
) -> list[Result | Lost]:
    """Run in a thread of an executor, here or on a cluster, which keeps one child process for the purpose."""
    if not hasattr(_of_thread, "worker"):
        _of_thread.worker = Worker()
    with limits(**in_force):
        if timeout is None and len(chunk) > 1:  # one message for the whole chunk, unless a crash must be pinned down
            (results,) = _of_thread.worker.map(partial(_each, function), [chunk])
            if not isinstance(results, Lost):
                return list(results)
        return list(_of_thread.worker.map(function, chunk, timeout))


def _in_own_worker(task: Callable[[], Result]) -> Result:
    (result,) = _guarded_chunk(call, None, current_limits()._asdict(), [task])
    if isinstance(result, Lost):
        raise UnsupportedError(result.reason)
    return result


class _LocalExecutor(ThreadPoolExecutor):
    """Threads that each drive a child process. Unlike a process pool, it outlives a crash and stops at once."""

    def __init__(self, jobs: int, module: str) -> None:
        self._workers = [Worker(module) for _ in range(jobs)]
        for worker in self._workers[-(os.cpu_count() or 1) :]:
            worker.start()
        idle = list(self._workers)
        super().__init__(jobs, initializer=lambda: setattr(_of_thread, "worker", idle.pop()))

    def submit(self, function: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        task = partial(function, *args, **kwargs)
        return (
            super().submit(task)
            if function is _guarded_chunk
            else super().submit(copy_context().run, _in_own_worker, task)
        )

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        super().shutdown(wait=False, cancel_futures=cancel_futures)
        for worker in self._workers:
            worker.close()


@contextmanager
def _on_cluster(scheduler: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InvalidInputError("--scheduler needs Dask: install idealtheta with the extra [cluster]") from None
    try:
        client: Any = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InvalidInputError(f"cannot reach the Dask scheduler at {scheduler}: {error}") from None
    with client:
        yield client.get_executor(pure=False)


@contextmanager
def open_executor(jobs: int = 1, scheduler: str | None = None, module: str = __name__) -> Iterator[Executor | None]:
    """A Dask cluster or so many processes, which import `module` at once; None if the work is to stay in this one."""
    if jobs < 1:
        raise InvalidInputError(f"--jobs must be at least 1, not {jobs}")
    if jobs > _MOST_JOBS:
        raise InvalidInputError(f"--jobs must be at most {_MOST_JOBS}, not {jobs}")
    if not scheduler and jobs == 1:
        yield None
        return
    with _on_cluster(scheduler) if scheduler else _LocalExecutor(jobs, module) as executor:
        yield executor


def guarded_map(
    executor: Executor | None, function: Callable[[Item], Result], items: Sequence[Item], timeout: float | None
) -> Iterator[Result | Lost]:
    """The results in order, computed in child processes, where a crash or the time limit costs one item only."""
    if executor is None:
        worker = Worker()
        try:
            yield from worker.map(function, items, timeout)
        finally:
            worker.close()
        return
    size = max(1, min(_LARGEST_CHUNK, len(items) // _CHUNKS))
    in_force = current_limits()._asdict()
    chunks = (items[start : start + size] for start in range(0, len(items), size))
    for future in [executor.submit(_guarded_chunk, function, timeout, in_force, chunk) for chunk in chunks]:
        yield from future.result()
