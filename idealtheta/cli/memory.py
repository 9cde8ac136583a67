"""Under a limit on memory a command runs in a copy of its process. FLINT and GMP abort where they find no more."""

import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress

from idealtheta.cli.output import EXIT_STATUS, complain
from idealtheta.errors import OUT_OF_MEMORY

_PATIENCE = 0.2  # seconds; Ctrl-C reaches the copy too, which should not be interrupted twice


def is_limited() -> bool:
    """Whether `ulimit -v` or `ulimit -d` is in force."""
    if sys.platform != "linux":
        return False
    import resource

    kinds = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    return any(resource.getrlimit(kind)[0] != resource.RLIM_INFINITY for kind in kinds)


def in_a_copy(command: Callable[[], int]) -> int:
    """The exit status of a command; that of `undecided` if it is aborted. This returns in both processes."""
    from idealtheta.lifeline import end_with_parent, open_lifeline

    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, the status of the copy is lost
    lifeline, kept = open_lifeline()
    if not (copy := os.fork()):
        os.close(kept)
        end_with_parent(lifeline)
        return command()

    def pass_on(number: int, _: object) -> None:
        time.sleep(_PATIENCE)
        with suppress(ProcessLookupError):
            os.kill(copy, number)

    signal.signal(signal.SIGINT, pass_on)
    status = os.waitstatus_to_exitcode(os.waitpid(copy, 0)[1])
    if status in (-signal.SIGABRT, -signal.SIGSEGV):
        complain(OUT_OF_MEMORY)
        return EXIT_STATUS["undecided"]
    return status if status >= 0 else 128 - status
