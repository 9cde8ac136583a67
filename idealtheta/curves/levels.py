"""The eta functions of a level, whose ideal has an engine of its own, under any names and with findings on the way."""

import time
from collections.abc import Sequence
from concurrent.futures import Executor

from idealtheta.curves.findings import Elements, Findings
from idealtheta.eta import level_ideal
from idealtheta.groebner import PolynomialRing

_FIRST_DEGREE = 6
_SHARE = 0.2  # of a time limit, after which no more parts are started


def level_basis(
    level: int,
    names: Sequence[str],
    max_degree: int | None,
    findings: Findings,
    executor: Executor | None = None,
) -> Elements:
    """The basis of a level. The engine proves its elements last, so under a time limit some parts are asked for first."""
    ring = PolynomialRing(names)

    def part(degree: int | None) -> Elements:
        ideal = level_ideal(level, max_degree=degree, executor=executor)
        return Elements([ring.from_dict(dict(p.terms())) for p in ideal.generators], ideal.complete)

    end, degree = time.monotonic() + _SHARE * (findings.seconds or 0), _FIRST_DEGREE
    while findings.seconds and time.monotonic() < end and (max_degree is None or degree < max_degree):
        if (found := part(degree)).complete:
            return found
        findings.add(*(p for p in found.polynomials if p.degree > findings.degree))
        findings.reach(degree)
        degree += degree // 2
    return part(max_degree)
