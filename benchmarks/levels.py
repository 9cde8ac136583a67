"""Complete level ideals, computed afresh, beside the times recorded for QEta (Hemmecke).

As a script, `levels.py [LEVEL ...]` prints the rows of levels_to_100.csv anew, by default all of them.
"""

import csv
import hashlib
import sys
from functools import partial
from pathlib import Path

from harness import CORPUS, Job, Measured, run_command

# Level: the number of elements and the seconds. Those of 24, 36, 40 and 54 are the author's, on his machine.
PUBLISHED = {12: (98, 34), 20: (81, 60), 50: (99, 34), 24: (1354, 30555), 36: (960, 10128), 40: (1272, 5084)}
PUBLISHED |= {54: (546, 1667)}
UNPUBLISHED = (30, 33, 42, 48, 62, 86, 94)
with Path(__file__).with_name("levels_to_100.csv").open() as file:
    RECORDED = {int(row[0]): row for row in list(csv.reader(file))[1:]}


def checksum(basis):
    return hashlib.sha256("".join(f"{p}\n" for p in basis).encode()).hexdigest()[:16]


def complete_basis(level, *options):
    """Whether the basis is complete, and agrees with what is published or recorded of it."""
    (record,), seconds = run_command("relations", "--level", level, "--fresh", *options)
    basis, right = record["generators"], record["complete"]
    if level in PUBLISHED:
        right = right and len(basis) == PUBLISHED[level][0]
    if level in RECORDED:
        right = right and checksum(basis) == RECORDED[level][-1]
    if (path := CORPUS / "ideals" / f"{level}.txt").exists():
        published = {line for line in path.read_text().splitlines() if not line.startswith("#")}
        right = right and {p.replace(" ", "") for p in basis} == published
    return Measured(right, seconds, f"{len(basis):,} elements")


def jobs():
    for level, (_, seconds) in PUBLISHED.items():
        yield Job(f"level {level}", partial(complete_basis, level), peer_name="QEta", recorded=seconds)
    for level in UNPUBLISHED:
        yield Job(f"level {level}", partial(complete_basis, level), slow=level > 40)
    yield Job("level 120, --jobs 2", partial(complete_basis, 120, "--jobs", 2), slow=True, cores=2)


def print_rows(levels):
    from idealtheta.eta import level_ideal
    from idealtheta.eta.curve import eta_curve

    for level in levels:
        basis = level_ideal(level, fresh=True).generators
        degrees = f"{basis[0].degree}-{basis[-1].degree}"
        print(level, len(basis), degrees, eta_curve(level).degree, checksum(basis), sep=",", flush=True)


if __name__ == "__main__":
    print_rows(list(map(int, sys.argv[1:])) or RECORDED)
