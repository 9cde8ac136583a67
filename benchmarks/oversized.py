"""Input that is too large: each command of oversized.txt must end quickly and cleanly, in limited memory.

usage: oversized.py [WORD ...]    a line for each command that holds one of the words
"""

import os
import re
import resource
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from harness import IDEALTHETA, Job, Measured

MEMORY = 2_000_000 * 1024  # as `ulimit -v 2000000`
ALLOWED_SECONDS, GIVEN_UP_AFTER = 2, 6
FAULTS = re.compile(r"Traceback|internal error|out of memory|out of stack|needs more memory")


class Ending(NamedTuple):
    """The processor time of a command, and the start of what it said. Without a status it did not end."""

    seconds: float
    status: int | None
    message: str

    def is_good(self):
        return self.status in (0, 1, 2, 3) and self.seconds <= ALLOWED_SECONDS and not FAULTS.search(self.message)


def commands():
    lines = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def limit_memory():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def ending_of(command):
    words = shlex.split(re.sub(r"<<(\S+) (\d+)>>", lambda found: found[1] * int(found[2]), command))
    before = processor_seconds()
    with tempfile.TemporaryDirectory() as cache:
        try:
            done = subprocess.run(
                [*IDEALTHETA, *words],
                capture_output=True,
                text=True,
                timeout=GIVEN_UP_AFTER,
                env={**os.environ, "IDEALTHETA_CACHE": cache},
                preexec_fn=limit_memory,
            )
        except subprocess.TimeoutExpired:
            return Ending(GIVEN_UP_AFTER, None, "")
    return Ending(processor_seconds() - before, done.returncode, (done.stderr + done.stdout)[:1000])


def all_commands():
    """The time is that of the slowest."""
    endings = [ending_of(command) for command in commands()]
    good = sum(ending.is_good() for ending in endings)
    is_clean = not any(FAULTS.search(ending.message) for ending in endings)
    note = f"{good} of {len(endings)} end within {ALLOWED_SECONDS} s"
    return Measured(is_clean, max(ending.seconds for ending in endings), note)


def jobs():
    return [Job("Oversized input, the slowest command", all_commands, slow=True)]


if __name__ == "__main__":
    for line in commands():
        if not sys.argv[1:] or any(word in line for word in sys.argv[1:]):
            ending = ending_of(line)
            said = ending.message.partition("\n")[0][:150]
            print(f"{'ok  ' if ending.is_good() else 'MISS'} {ending.seconds:.1f} s  {line}  # {said}", flush=True)
