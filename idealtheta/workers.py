"""A child process that runs functions, so that neither a crash nor a long call inside FLINT can take the caller down."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from idealtheta.bounds import current_limits, limits

Item = TypeVar("Item")
Result = TypeVar("Result")
_BATCH = 256  # items sent at once; those after a lost one are sent again
_WATCH_SECONDS = 0.02
_START = "import sys; sys.path[:] = sys.argv[2:]; from idealtheta.workers import serve; serve(sys.argv[1])"


class Lost(NamedTuple):
    """In place of a result that a time limit or a crash has cost."""

    reason: str


class Worker:
    """One child process, started when it is needed and again after it is lost."""

    def __init__(self, module: str = __name__) -> None:
        """The child imports `module` as soon as it starts, while the caller prepares its work."""
        self._module = module
        self._process: subprocess.Popen[bytes] | None = None
        self._deadline: float | None = None
        self._expired = self._closed = False

    def start(self) -> "subprocess.Popen[bytes]":
        """The running child."""
        if self._closed:
            raise KeyboardInterrupt
        if self._process is None:
            command = [sys.executable, "-c", _START, self._module, *sys.path]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            self._deadline, self._expired = None, False
            threading.Thread(target=self._watch, args=(self._process,), daemon=True).start()
        return self._process

    def _watch(self, process: "subprocess.Popen[bytes]") -> None:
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
            process.stdin.close()  # type: ignore[union-attr]
        return process.wait()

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
            assert process.stdin and process.stdout
            try:
                process.stdin.write(pickle.dumps((function, batch, current_limits()._asdict())))
                process.stdin.flush()
                pickle.load(process.stdout)  # the child has imported what it needs, so the clock may start
                for _ in batch:
                    self._deadline = None if timeout is None else time.monotonic() + timeout
                    succeeded, result = pickle.load(process.stdout)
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
                yield Lost(
                    f"past the time limit of {timeout:g} s" if expired else f"the worker crashed (status {status})"
                )
            else:
                if not succeeded:
                    raise result


def serve(module: str) -> None:
    """The child's loop. Its standard output is the channel, so whatever a library prints goes nowhere."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.set_int_max_str_digits(0)
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)

    import_module(module)

    def send(message: Any) -> None:
        channel.write(pickle.dumps(message))
        channel.flush()

    with suppress(EOFError, BrokenPipeError):
        while True:
            function, batch, in_force = pickle.load(sys.stdin.buffer)
            send("ready")
            with limits(**in_force):
                for item in batch:
                    try:
                        send((True, function(item)))
                    except Exception as error:
                        send((False, error))
                        break
    os._exit(0)
