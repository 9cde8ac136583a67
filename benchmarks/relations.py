"""The jobs of the corpus for `relations` and `express`: up to their degree, and complete."""

import json
import time
from functools import partial
from math import comb

from harness import CORPUS, Job, Measured

import idealtheta
from idealtheta.groebner import hilbert_series

JOBS = CORPUS / "relations.json"


def dimensions(ideal, top):
    """For each d, the number of independent relations of degree at most d."""
    size = len(ideal.variables)
    series = hilbert_series((p.leading_monomial for p in ideal.generators), size)
    return [comb(size + d, d) - sum(map(series.function, range(d + 1))) for d in range(top + 1)]


def basis(job, max_degree):
    start = time.process_time()
    ideal = idealtheta.relations(job["functions"], max_degree=max_degree)
    seconds = time.process_time() - start
    right = dimensions(ideal, job["max_degree"]) == job["dimensions"] and (max_degree is not None or ideal.complete)
    top = max((p.degree for p in ideal.generators), default=0)
    note = f"{len(ideal.generators)} element{'s' * (len(ideal.generators) != 1)}"
    return Measured(right, seconds, note if max_degree else f"{note}, up to degree {top}")


def membership(job):
    start = time.process_time()
    found = idealtheta.express(job["target"], job["functions"])
    return Measured(found.member == job["member"], time.process_time() - start, "yes" if found else "no")


def jobs():
    for job in json.loads(JOBS.read_text()) if JOBS.exists() else ():
        name, degree = job["name"], job["max_degree"]
        if job["command"] == "express":
            yield Job(name, partial(membership, job))
        else:
            yield Job(f"{name} up to degree {degree}", partial(basis, job, degree))
            yield Job(f"{name}, complete", partial(basis, job, None))
