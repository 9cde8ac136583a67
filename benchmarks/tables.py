"""Whole commands: Somos's table, the cold start, and the main jobs at ten times their size."""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from math import comb, inf, lcm
from pathlib import Path

from harness import CORPUS, Job, Measured

SOMOS = CORPUS / "eta" / "somos.txt"
STURM = CORPUS.parent / "peers" / "sturm_gp.py"
PROVE = [sys.executable, "-m", "idealtheta", "prove"]
COLD_STARTS = 21


def timed(command, text=None, **options):
    start = time.perf_counter()
    output = subprocess.run(command, input=text, capture_output=True, text=True, check=True, **options).stdout
    return output, time.perf_counter() - start


def prove_table(copies=1, jobs=1):
    """The number of lines proved, for each copy of the table."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.txt"
        path.write_text(SOMOS.read_text(encoding="utf-8") * copies, encoding="utf-8")
        output, seconds = timed([*PROVE, path, "--jobs", str(jobs)])
    return Measured(output.count(": proved") / copies, seconds)


def table_up_to(level):
    """The lines of the table whose level is at most this."""
    lines = [line for line in SOMOS.read_text(encoding="utf-8").splitlines() if line and not line.startswith("#")]
    return "".join(f"{line}\n" for line in lines if lcm(*map(int, re.findall(r"\bu(\d+)", line))) <= level)


def prove_with_empty_cache(generators, level=inf):
    """The number of lines proved, and a note on how many of them a ring decided."""
    with tempfile.TemporaryDirectory() as cache:
        command = [*PROVE, "-", "--json", "--generators", generators]
        output, seconds = timed(command, table_up_to(level), env={**os.environ, "IDEALTHETA_CACHE": cache})
    proved = [record for record in map(json.loads, output.splitlines()) if record["verdict"] == "proved"]
    in_a_ring = sum("valence" not in record["methods"] for record in proved)
    return Measured(len(proved), seconds, f"{in_a_ring:,} of {len(proved):,} lines without `valence`")


def expand_table_in_pari(level=inf):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.txt"
        path.write_text(table_up_to(level), encoding="utf-8")
        script, _ = timed([sys.executable, STURM, path])
    output, seconds = timed(["gp", "-q", "-s", "1G"], script)
    return Measured(int(output.split()[0]), seconds)


def cold(command):
    return Measured(True, statistics.median(timed(command)[1] for _ in range(COLD_STARTS)), f"median of {COLD_STARTS}")


def prove_terms(terms):
    """Jacobi's quartic in eta functions times a sum, multiplied out to about so many terms."""
    from idealtheta import prove

    degree = next(d for d in range(terms) if 3 * comb(d + 2, 2) >= terms)
    factors = [
        f"f1^{24 * a}*f2^{24 * b}*f4^{24 * (degree - a - b)}" for a in range(degree + 1) for b in range(degree + 1 - a)
    ]
    text = " + ".join(
        f"{k}*{m}*f2^24 - {k}*{m}*f1^16*f4^8 - {16 * k}*q*{m}*f1^8*f4^16" for k, m in enumerate(factors, 1)
    )
    start = time.perf_counter()
    return Measured(bool(prove(text)), time.perf_counter() - start)


def refute_late(exponent):
    """A false identity whose sides first differ at q^(exponent + 1)."""
    from idealtheta import prove

    start = time.perf_counter()
    verdict = prove(f"f2^24 = f1^16*f4^8 + 16*q*f1^8*f4^16*f{exponent}/f{2 * exponent}")
    return Measured(verdict.witness.exponent == exponent + 1, time.perf_counter() - start)


def jobs():
    yield Job("Somos's table", prove_table, expand_table_in_pari, "PARI/GP", needs=("gp", SOMOS, STURM))
    for name, generators, level in (("default options", "auto", inf), ("to level 50, --generators ideal", "ideal", 50)):
        ours, pari = partial(prove_with_empty_cache, generators, level), partial(expand_table_in_pari, level)
        yield Job(
            f"Somos's table, empty cache, {name}", ours, pari, "PARI/GP", needs=("gp", SOMOS, STURM), slow=level == 50
        )
    yield Job("Somos's table, --jobs 2", partial(prove_table, jobs=2), prove_table, "--jobs 1", needs=(SOMOS,))
    yield Job("Somos's table ten times over", partial(prove_table, 10), prove_table, "once", needs=(SOMOS,))
    bare = partial(cold, [sys.executable, "-c", "import flint"])
    for kind, identity in (
        ("theta", "theta3^4 = theta2^4 + theta4^4"),
        ("eta", "f2^24 = f1^16*f4^8 + 16*q*f1^8*f4^16"),
    ):
        yield Job(f"cold start, one {kind} identity", partial(cold, [*PROVE, identity]), bare, "import flint")
    yield Job("an identity of 5,000 terms", partial(prove_terms, 5000), partial(prove_terms, 500), "500 terms")
    yield Job("a witness at q^25001", partial(refute_late, 25_000), partial(refute_late, 2500), "at q^2501")
