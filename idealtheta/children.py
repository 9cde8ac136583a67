"""Starting a child process with a pipe each way: as a copy of this one where that is safe, since it need import nothing."""

import io
import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, NamedTuple

from idealtheta.process import is_ours

_START = (
    "import importlib, os, sys; sys.path[:] = sys.argv[5:]; _, home, name, module, lifeline = sys.argv[:5]; "
    "getattr(importlib.import_module(home), name)(module, int(lifeline)); os._exit(0)"
)
_QUICK, _LONGEST_PAUSE = 0.001, 0.02  # seconds

Main = Callable[[str, int], None]
"""What a child runs, given the module that it is to import and its lifeline."""


class Child(NamedTuple):
    """The pipes to its standard input and from its standard output, and the ways to end it and to learn its status."""

    requests: IO[bytes]
    replies: IO[bytes]
    kill: Callable[[], None]
    wait: Callable[[], int]


class _Unhurried(io.FileIO):
    """A pipe that is left to fill for ever longer while results come quickly. To wake for each would slow the child."""

    _pause, _was_emptied = 0.0, False

    def readinto(self, buffer: Any) -> int | None:
        if self._was_emptied:
            time.sleep(self._pause)
        start = time.monotonic()
        count = super().readinto(buffer)
        is_quick = time.monotonic() - start < _QUICK
        self._pause = min(self._pause + _QUICK, _LONGEST_PAUSE) if is_quick else 0.0
        self._was_emptied = (count or 0) < len(buffer)
        return count


class _Copy:
    """The part of `subprocess.Popen` that a `Child` needs, for a copy of this process."""

    def __init__(self, number: int) -> None:
        self._number, self._is_awaited = number, False

    def kill(self) -> None:
        if not self._is_awaited:  # after that, its number may be another's
            with suppress(ProcessLookupError):
                os.kill(self._number, signal.SIGKILL)

    def wait(self) -> int:
        self._is_awaited = True
        try:
            return os.waitstatus_to_exitcode(os.waitpid(self._number, 0)[1])
        except ChildProcessError:  # SIGCHLD is ignored, so the system has kept no status
            return 0


def _copy(main: Main, module: str, lifeline: int, kept: int) -> Child:
    (child_reads, requests), (replies, child_writes) = os.pipe(), os.pipe()
    if not (number := os.fork()):
        try:
            os.dup2(child_reads, 0)
            os.dup2(child_writes, 1)
            for end in (kept, child_reads, requests, replies, child_writes):
                os.close(end)
            main(module, lifeline)
            os._exit(0)
        finally:
            os._exit(1)
    os.close(child_reads)
    os.close(child_writes)
    copy = _Copy(number)
    return Child(os.fdopen(requests, "wb"), io.BufferedReader(_Unhurried(replies)), copy.kill, copy.wait)


def _has_one_thread() -> bool:
    """Whether Linux says so. Python does not count threads such as that of `faulthandler`, whose locks a copy would keep."""
    try:
        return sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


def start_child(main: Main, module: str, lifeline: int, kept: int | None = None) -> Child:
    """A process that runs `main`. It gets the lifeline, but not the end of it that is `kept`; Windows has no such end."""
    has_streams = all((sys.__stdin__, sys.__stdout__, sys.__stderr__))  # else a new pipe may take the place of one
    if kept is not None and is_ours() and has_streams and _has_one_thread():
        return _copy(main, module, lifeline, kept)
    import subprocess

    command = [sys.executable, "-c", _START, main.__module__, main.__name__, module, str(lifeline), *sys.path]
    passed = () if kept is None else (lifeline,)
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, pass_fds=passed)
    assert process.stdin and process.stdout
    return Child(process.stdin, process.stdout, process.kill, process.wait)
