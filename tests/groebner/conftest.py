import random
import subprocess
from math import prod

import pytest
from support import peer

from idealtheta.groebner import Ideal, PolynomialRing


@pytest.fixture(scope="session")
def random_ideal():
    """A seeded ideal with small random generators; coefficients use the field's own symbols too."""

    def make(seed, ring, count=3, degree=3, terms=3, homogeneous=False):
        rng, scalars = random.Random(seed), [1, 1, *ring.field.symbols.values()]

        def term(d):
            factors = rng.choices(ring.gens, k=d if homogeneous else rng.randint(0, d))
            return prod(factors, start=ring(rng.choice([-6, -3, -2, -1, 1, 2, 3, 5]) * rng.choice(scalars)))

        degrees = [rng.randint(2, degree) for _ in range(count)]
        return Ideal(ring, [sum(term(d) for _ in range(terms)) for d in degrees])

    return make


@pytest.fixture(scope="session")
def singular():
    """Runs some commands after the export of each ideal, in one process; gives the lines printed for each."""

    def run(ideals, commands):
        commands = [commands] * len(ideals) if isinstance(commands, str) else commands
        parts = [f'{ideal.export("singular")} short = 0; {c} "#";' for ideal, c in zip(ideals, commands, strict=True)]
        script = "option(noredefine); option(noloadLib);\n" + "\n".join(parts) + "quit;"
        done = subprocess.run([peer("Singular"), "-q"], input=script, capture_output=True, text=True, timeout=60)
        assert "?" not in done.stdout, done.stdout
        *answers, _ = done.stdout.split("#\n")
        assert len(answers) == len(ideals)
        return [[line for line in answer.splitlines() if not line.startswith("//")] for answer in answers]

    return run


@pytest.fixture(scope="session")
def katsura():
    def make(variables):
        ring = PolynomialRing([f"u{i}" for i in range(variables)])
        u = {i: ring.gens[abs(i)] for i in range(1 - variables, variables)}
        quadrics = [sum(u[i] * u.get(m - i, 0) for i in u) - u[m] for m in range(variables - 1)]
        return Ideal(ring, [sum(u.values()) - 1, *quadrics])

    return make
