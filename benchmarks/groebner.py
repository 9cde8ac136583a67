"""Gröbner bases over Q, beside SymPy and Singular. The answers compared are the reduced bases themselves."""

import hashlib
import subprocess
import time
from functools import partial
from math import prod

from harness import Job, Measured

from idealtheta.groebner import Ideal, PolynomialRing


def katsura(variables):
    """Katsura's system in so many variables; it has 2^(variables − 1) solutions."""
    ring = PolynomialRing([f"u{i}" for i in range(variables)])
    u = {i: ring.gens[abs(i)] for i in range(1 - variables, variables)}
    quadrics = [sum(u[i] * u.get(m - i, 0) for i in u) - u[m] for m in range(variables - 1)]
    return Ideal(ring, [sum(u.values()) - 1, *quadrics])


def cyclic(variables):
    """The cyclic roots system. Degrees fall on the way, so every critical pair of the result is verified."""
    ring = PolynomialRing([f"u{i}" for i in range(variables)])
    sums = [sum(prod((ring.gens * 2)[i : i + k]) for i in range(variables)) for k in range(1, variables)]
    return Ideal(ring, [*sums, prod(ring.gens) - 1])


def digest(ring, basis):
    return hashlib.sha256("\n".join(sorted(str(ring(p).monic()) for p in basis)).encode()).hexdigest()


def ours(system, variables):
    ideal = system(variables)
    start = time.process_time()
    basis = ideal.groebner_basis()
    seconds = time.process_time() - start
    return Measured(digest(ideal.ring, basis), seconds, f"{len(basis)} elements")


def by_sympy(system, variables):
    import sympy

    ideal = system(variables)
    generators, symbols = [p.to_sympy() for p in ideal.generators], sympy.symbols(ideal.variables)
    start = time.process_time()
    basis = sympy.groebner(generators, *symbols, order="grevlex")
    seconds = time.process_time() - start
    return Measured(digest(ideal.ring, basis.exprs), seconds)


def by_singular(system, variables):
    """Only `std` is timed. The basis is reduced afterwards, for the comparison."""
    ideal = system(variables)
    script = ideal.export("singular") + (
        'system("--ticks-per-sec", 1000); int start = timer; ideal G = std(J); timer - start;\n'
        "short = 0; option(redSB); string(interred(G)); quit;\n"
    )
    output = subprocess.run(["Singular", "-q"], input=script, capture_output=True, text=True, check=True).stdout
    milliseconds, basis = output.split()
    return Measured(digest(ideal.ring, basis.split(",")), int(milliseconds) / 1000)


def jobs():
    yield Job("Katsura in 7 variables", partial(ours, katsura, 7), partial(by_sympy, katsura, 7), "SymPy")
    for name, system, variables in [("Katsura", katsura, 9), ("Cyclic roots", cyclic, 6)]:
        yield Job(
            f"{name} in {variables} variables",
            partial(ours, system, variables),
            partial(by_singular, system, variables),
            "Singular's std",
            needs=("Singular",),
        )
