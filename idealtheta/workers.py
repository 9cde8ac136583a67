"""A child process that runs functions, so that neither a crash nor a long call inside FLINT can take the caller down."""

import faulthandler
import io
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from idealtheta.bounds import current_limits, limits
from idealtheta.children import Child, start_child
from idealtheta.errors import OUT_OF_MEMORY
from idealtheta.lifeline import end_with_parent, open_lifeline
from idealtheta.process import take_over

Item = TypeVar("Item")
Result = TypeVar("Result")
_BATCH = 2048  # items sent at once; those after a lost one are sent again
_WITHOUT_MEMORY = (-6, -9)  # FLINT's abort, and the system's kill
_WATCH_SECONDS = 0.02
_GRACE_SECONDS = 2  # past its time limit a child ends itself, should the parent not have ended it


class Lost(NamedTuple):
    """In place of a result that a time limit or a crash has cost."""

    reason: str


def _crash(status: int) -> str:
    hint = ", most likely for want of memory" if status in _WITHOUT_MEMORY else ""
    return f"the worker crashed (status {status}){hint}"


class Worker:
    """One child process, started when it is needed and again after it is lost."""

    def __init__(self, module: str = __name__) -> None:
        """The child imports `module` as soon as it starts, while the caller prepares its work."""
        self._module = module
        self._process: Child | None = None
        self._lifeline: io.FileIO | None = None
        self._deadline: float | None = None
        self._expired = self._closed = False

    def start(self) -> Child:
        """The running child."""
        if self._closed:
            raise KeyboardInterrupt
        if self._process is None:
            self._process = self._spawn()
            self._deadline, self._expired = None, False
            threading.Thread(target=self._watch, args=(self._process,), daemon=True).start()
        return self._process

    def _spawn(self) -> Child:
        if sys.platform == "win32":
            return start_child(serve, self._module, os.getpid())
        lifeline, kept = open_lifeline()
        self._lifeline = io.FileIO(kept, "w")
        try:
            return start_child(serve, self._module, lifeline, kept)
        finally:
            os.close(lifeline)

    def _watch(self, process: Child) -> None:
        while self._process is process:
            if (deadline := self._deadline) is not None and time.monotonic() > deadline:
                self._expired = True
                process.kill()
                return
            time.sleep(_WATCH_SECONDS)

    def _stop(self) -> int:
        process, self._process = self._process, None
        if process is None:
            return 0
        process.kill()
        with suppress(OSError, ValueError):
            process.requests.close()
        status = process.wait()
        if self._lifeline:
            self._lifeline.close()
        return status

    def close(self) -> None:
        """End the child for good; another thread may call this."""
        self._closed = True
        self._stop()

    def map(
        self, function: Callable[[Item], Result], items: Sequence[Item], timeout: float | None = None
    ) -> Iterator[Result | Lost]:
        """The results in order, each as soon as it is there. An exception of the function is raised here."""
        done = 0
        while done < len(items):
            if self._expired:  # the time ran out just as the last result came
                self._stop()
            process, batch = self.start(), items[done : done + _BATCH]
            try:
                process.requests.write(pickle.dumps((function, batch, timeout, current_limits()._asdict())))
                process.requests.flush()
                pickle.load(process.replies)  # the child has imported what it needs, so the clock may start
                for _ in batch:
                    self._deadline = None if timeout is None else time.monotonic() + timeout
                    succeeded, result = pickle.load(process.replies)
                    self._deadline = None
                    if not succeeded:
                        break
                    done += 1
                    yield result
                    if self._expired:
                        break
            except (EOFError, OSError, ValueError, pickle.UnpicklingError):
                expired, status = self._expired, self._stop()
                done += 1
                yield Lost(f"past the time limit of {timeout:g} s" if expired else _crash(status))
            else:
                if not succeeded:
                    raise result


def _outcome(function: Callable[[Item], Result], item: Item, timeout: float | None) -> tuple[bool, object]:
    """Whether a function succeeds, with its result or its exception."""
    if timeout is not None and timeout < threading.TIMEOUT_MAX / 2:
        faulthandler.dump_traceback_later(timeout + _GRACE_SECONDS, file=1, exit=True)  # it needs no Python to run
    try:
        return True, function(item)
    except MemoryError:
        return True, Lost(OUT_OF_MEMORY)
    except Exception as error:
        return False, error
    finally:
        faulthandler.cancel_dump_traceback_later()


def serve(module: str, lifeline: int) -> None:
    """The child's loop. Its standard output is the channel, so whatever a library prints goes nowhere."""
    take_over()
    end_with_parent(lifeline)
    # On Windows nothing interrupts the parent's wait for a result but the end of the child.
    signal.signal(signal.SIGINT, signal.SIG_DFL if sys.platform == "win32" else signal.SIG_IGN)
    sys.set_int_max_str_digits(0)
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)

    import_module(module)

    def send(message: Any) -> None:
        channel.write(pickle.dumps(message))
        channel.flush()

    requests = os.fdopen(os.dup(0), "rb")
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            function, batch, timeout, in_force = pickle.load(requests)
            send("ready")
            with limits(**in_force):
                for item in batch:
                    succeeded, result = _outcome(function, item, timeout)
                    try:
                        send((succeeded, result))
                    except (pickle.PicklingError, AttributeError, TypeError, RecursionError) as error:
                        succeeded = False
                        send((False, error))
                    if not succeeded:
                        break
