"""Whole commands: Somos's table, the cold start, and the main jobs at ten times their size."""

import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from math import comb
from pathlib import Path

from harness import CORPUS, Job, Measured

SOMOS = CORPUS / "eta" / "somos.txt"
STURM = CORPUS.parent / "peers" / "sturm_gp.py"
PROVE = [sys.executable, "-m", "idealtheta", "prove"]
COLD_STARTS = 21


def timed(command, text=None):
    start = time.perf_counter()
    output = subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout
    return output, time.perf_counter() - start


def prove_table(copies=1, jobs=1):
    """The number of lines proved, for each copy of the table."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.txt"
        path.write_text(SOMOS.read_text(encoding="utf-8") * copies, encoding="utf-8")
        output, seconds = timed([*PROVE, path, "--jobs", str(jobs)])
    return Measured(output.count(": proved") / copies, seconds)


def expand_table_in_pari():
    output, seconds = timed(["gp", "-q", "-s", "1G"], timed([sys.executable, STURM, SOMOS])[0])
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
