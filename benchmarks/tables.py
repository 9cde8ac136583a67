"""Whole commands: a table of eta identities, the cold start, and the main jobs at ten times their size."""

import statistics
import sys
import tempfile
from functools import partial
from math import comb, inf
from pathlib import Path

from harness import IDEALTHETA, Job, Measured, run_command, timed
from inputs import TABLE_NAME, paper_with, pari_script, table_up_to

PROVE = [*IDEALTHETA, "prove"]
COLD_STARTS = 21


def prove_table(*options, level=inf, copies=1):
    """The number of lines proved for each copy of the table, and a note on how many of them a ring decided."""
    records, seconds = run_command("prove", "-", *options, text=table_up_to(level) * copies)
    proved = [record for record in records if record["verdict"] == "proved"]
    in_a_ring = sum("valence" not in record["methods"] for record in proved)
    return Measured(len(proved) / copies, seconds, f"{in_a_ring:,} of {len(proved):,} lines without `valence`")


def expand_table_in_pari(level=inf):
    output, seconds = timed(["gp", "-q", "-s", "1G"], pari_script(table_up_to(level)))
    return Measured(int(output), seconds)


def cold(command):
    return Measured(True, statistics.median(timed(command)[1] for _ in range(COLD_STARTS)), f"median of {COLD_STARTS}")


def prove_terms(terms):
    """Jacobi's quartic in eta functions times a sum, multiplied out to about so many terms."""
    degree = next(d for d in range(terms) if 3 * comb(d + 2, 2) >= terms)
    factors = [
        f"f1^{24 * a}*f2^{24 * b}*f4^{24 * (degree - a - b)}" for a in range(degree + 1) for b in range(degree + 1 - a)
    ]
    text = " + ".join(
        f"{k}*{m}*f2^24 - {k}*{m}*f1^16*f4^8 - {16 * k}*q*{m}*f1^8*f4^16" for k, m in enumerate(factors, 1)
    )
    (record,), seconds = run_command("prove", "-", text=text)
    return Measured(record["verdict"] == "proved", seconds)


def refute_late(exponent):
    """A false identity whose sides first differ at q^(exponent + 1)."""
    identity = f"f2^24 = f1^16*f4^8 + 16*q*f1^8*f4^16*f{exponent}/f{2 * exponent}"
    (record,), seconds = run_command("prove", identity, statuses=(1,))
    return Measured(record["witness"]["exponent"] == str(exponent + 1), seconds)


def prove_paper(claims):
    """A paper in LaTeX with so many claims, no two alike. Every tenth has a misprint, which must be found."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "paper.tex"
        path.write_text(paper_with(claims), encoding="utf-8")
        records, seconds = run_command("prove", str(path), statuses=(1,))
    expected = ["disproved" if number % 10 == 0 else "proved" for number in range(1, claims + 1)]
    return Measured([record["verdict"] for record in records] == expected, seconds)


def jobs():
    for options, level in (("--generators monomials", inf), ("--generators auto", inf), ("--generators ideal", 50)):
        name = f"{TABLE_NAME}{' to level 50' * (level == 50)}, {options}"
        ours, pari = partial(prove_table, *options.split(), level=level), partial(expand_table_in_pari, level)
        yield Job(name, ours, pari, "PARI/GP", needs=("gp",), slow=level == 50)
    once = partial(prove_table, "--generators", "monomials")
    yield Job(f"{TABLE_NAME}, --jobs 2", partial(once, "--jobs", 2), once, "--jobs 1", cores=2)
    yield Job(f"{TABLE_NAME} ten times over", partial(once, copies=10), once, "once", slow=True)
    bare = partial(cold, [sys.executable, "-c", "import flint"])
    for kind, identity in (
        ("theta", "theta3^4 = theta2^4 + theta4^4"),
        ("eta", "f2^24 = f1^16*f4^8 + 16*q*f1^8*f4^16"),
    ):
        yield Job(f"cold start, one {kind} identity", partial(cold, [*PROVE, identity]), bare, "import flint")
    yield Job("an identity of 5,000 terms", partial(prove_terms, 5000), partial(prove_terms, 500), "500 terms")
    yield Job("a witness at q^25001", partial(refute_late, 25_000), partial(refute_late, 2500), "at q^2501")
    paper = partial(prove_paper, 100)
    yield Job("a paper with 100 claims", paper)
    yield Job("a paper with 1,000 claims", partial(prove_paper, 1000), paper, "100 claims", slow=True)
