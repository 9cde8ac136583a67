"""Run every benchmark beside its peer, check that the answers agree, and print a table.

usage: run.py [--slow] [--runs N] [WORD ...]    only the jobs whose topic or name holds one of the words
"""

import argparse
import os
import pickle
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

from harness import CORPUS, Measured

TOPICS = ("theta", "tables", "levels", "samba", "relations", "dissections", "discovery", "groebner", "oversized")
MEGABYTE = 1 << (20 if sys.platform == "darwin" else 10)  # in the unit of ru_maxrss


def measure_here(topic, name, side, output):
    """The child's part: run one side of one job, and store its result with its peak memory."""
    job = next(job for job in import_module(topic).jobs() if job.name == name)
    function = getattr(job, side)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-job.cores :])
    start = time.perf_counter()
    result = function()
    if not isinstance(result, Measured):
        result = Measured(result, time.perf_counter() - start)
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    Path(output).write_bytes(pickle.dumps((result, peak / MEGABYTE)))


def measure(topic, job, side):
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "result"
        subprocess.run([sys.executable, __file__, "--child", topic, job.name, side, output], check=True)
        return pickle.loads(output.read_bytes())


def median(runs):
    return sorted(runs, key=lambda run: run[0].seconds)[len(runs) // 2]


def row(topic, job, runs):
    """The cells for one job, and whether its answers are right. The two sides run in turn."""
    pairs = [(measure(topic, job, "ours"), job.peer and measure(topic, job, "peer")) for _ in range(runs)]
    ours, memory = median([pair[0] for pair in pairs])
    right = all(a[0].answer == b[0].answer if b else a[0].answer is True for a, b in pairs)
    theirs = median([pair[1] for pair in pairs])[0].seconds if job.peer else job.recorded
    beside = f"{job.peer_name}{'' if job.peer else ' (recorded)'}: {theirs:.3g}" if theirs else ""
    ratio = f"{ours.seconds / theirs:.2g}" if theirs else ""
    note = ours.note if right else f"WRONG ANSWER {ours.note}"
    return [job.name, f"{ours.seconds:.3g}", beside, ratio, f"{memory:.0f}", note], right


def named(need):
    """A program, or a file of the corpus."""
    return f"the corpus's `{need.relative_to(CORPUS)}`" if isinstance(need, Path) else f"`{need}`"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--slow", action="store_true", help="also the jobs that take minutes")
    parser.add_argument("--runs", type=int, default=1, help="report the median of so many runs")
    options = parser.parse_args()
    print("| Job | Seconds | Beside (seconds) | Ratio | Peak MB | Note |\n|---|--:|---|--:|--:|---|")
    all_right = True
    for topic in TOPICS:
        for job in import_module(topic).jobs():
            chosen = not options.words or any(word == topic or word in job.name for word in options.words)
            if not chosen or (job.slow and not options.slow):
                continue
            if missing := [named(need) for need in job.needs if not (Path(need).exists() or shutil.which(need))]:
                print(f"| {job.name} | | | | | needs {', '.join(missing)} |", flush=True)
                continue
            cells, right = row(topic, job, options.runs)
            print(f"| {' | '.join(cells)} |", flush=True)
            all_right &= right
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(measure_here(*sys.argv[2:]) if sys.argv[1:2] == ["--child"] else main())
