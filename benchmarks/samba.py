"""Modular equations, module bases and ideals of relations, beside PARI/GP, Singular and QEta's recorded times."""

import subprocess
import time
from functools import partial

from harness import Job, Measured

from idealtheta import modular_polynomial, module_basis, relations
from idealtheta.groebner import PolynomialRing

QETA = {5: 1.8, 7: 9.2, 11: 120}  # seconds; that of 11 is a lower bound
KOLBERG = {f"P{i}": f"sift(1/f1, 5, {i})" for i in range(5)} | {"q": "q"}
SYMMETRIC = {"x": "j(tau)", "y": "j(2*tau)", "z": "(eta1/eta2)^24 + 4096*(eta2/eta1)^24"}
GRAPH = "x*t^2 - (t+256)^3, y*t - (t+16)^3, z*t - t^2 - 4096"  # the same in t = (η(τ)/η(2τ))²⁴


def output(command, script):
    return subprocess.run(command, input=script, capture_output=True, text=True, check=True).stdout.strip()


def timed(work, answer):
    start = time.process_time()
    result = work()
    seconds = time.process_time() - start
    return Measured(answer(result), seconds)


def classical(n, answer):
    return timed(partial(modular_polynomial, "j(tau)", f"j({n}*tau)"), answer)


def meets_kroneckers_congruence(p, polynomial):
    difference = polynomial - polynomial.ring(f"(x^{p} - y)*(x - y^{p})")
    return all(c.p % p == 0 for _, c in difference.terms())


def polmodular(n):
    seconds, text = output(["gp", "-q", "-s", "256M"], f"P = polmodular({n}); print(gettime()); print(P)").split("\n")
    return Measured(str(PolynomialRing("x, y", order="lex")(text)), int(seconds) / 1000)


def by_multisamba(p):
    """The papers' way: exact reduction at both cusps."""
    return timed(partial(module_basis, "j(tau)", [f"j({p}*tau)"]), lambda basis: len(basis) == p + 1)


def kolberg():
    return timed(partial(relations, KOLBERG), lambda ideal: "P0*P4 + P1*P3 - 2*P2^2" in ideal)


def monic_texts(polynomials):
    return sorted(str(p.monic()) for p in polynomials)


def level_2():
    return timed(partial(relations, SYMMETRIC), lambda ideal: monic_texts(ideal.generators))


def level_2_by_singular():
    script = (
        f"ring R = 0, (t,x,y,z), dp; ideal J = eliminate(ideal({GRAPH}), t); ring S = 0, (x,y,z), dp;"
        "short = 0; option(redSB); print(string(std(imap(R, J)))); quit;"
    )
    return monic_texts(map(PolynomialRing("x, y, z"), output(["Singular", "-q"], script).split(",")))


def jobs():
    for p, seconds in QETA.items():
        check = partial(meets_kroneckers_congruence, p)
        yield Job(f"modular polynomial {p}", partial(classical, p, check), peer_name="QEta", recorded=seconds)
        yield Job(f"module basis of j and j({p}*tau)", partial(by_multisamba, p), peer_name="QEta", recorded=seconds)
    for p in (13, 17):
        ours = partial(classical, p, str)
        yield Job(f"modular polynomial {p}", ours, partial(polmodular, p), "PARI/GP polmodular", needs=("gp",))
    yield Job("Kolberg's relations modulo 5", kolberg)
    yield Job("three functions of level 2", level_2, level_2_by_singular, "Singular", needs=("Singular",))
