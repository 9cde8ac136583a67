"""Theta identities and other files of mixed identities: verdicts, and reduction beside SymPy's and Singular's."""

import random
import statistics
import subprocess
import time
from functools import partial
from math import prod
from pathlib import Path

from harness import CORPUS, Job, Measured, run_command

from idealtheta.families.translate import Translator
from idealtheta.language import split_lines
from idealtheta.language.tree import difference
from idealtheta.proof.decide import decide
from idealtheta.theta import ring
from idealtheta.theta.classes import setting_of

YE = ("theta/constants", "theta/one_variable", "theta/multiples")
FILES = {
    "Ye's three classes": YE,
    "several variables and nomes": ("theta/several_variables", "theta/landen"),
    "products, forms and other nomes": ("eta/products", "eta/forms", "theta/other_nomes"),
    "identities with dissections": ("eta/dissections",),
    "transformations": ("analytic/transformations",),
    "roots of functions": ("analytic/roots", "analytic/branch_traps"),
    "elliptic functions": ("analytic/elliptic",),
    "special values and series for 1/pi": ("analytic/values", "analytic/pi"),
    "sums, products and derivatives": (
        "sums/lambert",
        "sums/derivatives",
        "sums/free_arguments",
        "sums/hypergeometric",
    ),
    "statements about coefficients": ("coefficients/coefficients", "coefficients/families", "coefficients/powers"),
    "questions as typed": ("reader/questions",),
}
RINGS_ALONE = ("eta/products", "eta/forms", "eta/dissections")
EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
REPEATS = 200


def paths(names):
    return tuple(CORPUS / f"{name}.txt" for name in names)


def lines_of(names):
    return [line for path in paths(names) for line in split_lines(path.read_text(encoding="utf-8"))]


def prove_each(names):
    """The whole command on some files. The note has the times of single lines, from a second pass."""
    records, total = run_command("prove", *paths(names))
    seconds, proved = [], all(record["verdict"] == "proved" for record in records)
    for line in lines_of(names):
        start = time.process_time()
        proved &= bool(decide(line.read()))
        seconds.append(time.process_time() - start)
    note = (
        f"{len(seconds)} lines, median {1000 * statistics.median(seconds):.2g} ms, slowest {1000 * max(seconds):.0f} ms"
    )
    return Measured(proved, total, note)


def in_rings_alone():
    """With `--generators ideal`, at least 90% of each file must be proved."""
    total, counts = 0, []
    for path in paths(RINGS_ALONE):
        records, seconds = run_command("prove", path, "--generators", "ideal", statuses=(0, 3))
        counts.append((sum(record["verdict"] == "proved" for record in records), len(records)))
        total += seconds
    note = ", ".join(f"{proved} of {lines}" for proved, lines in counts)
    return Measured(all(proved >= 0.9 * lines for proved, lines in counts), total, note)


def random_polynomials():
    """Where the corpus is absent: combinations of the generators with cofactors of low degree, and one term more."""
    rng, variables = random.Random(1), ring.RING.gens()

    def cofactor():
        return sum(rng.randint(1, 9) * prod(rng.choices(variables, k=4)) for _ in range(3))

    return [sum(cofactor() * g for g in ring.GENERATORS.values()) + cofactor() for _ in range(150)]


def polynomials():
    """The identities of Ye's classes in the ring, unreduced. One term is added, so that the normal forms are not 0."""
    if not all(path.exists() for path in paths(YE)):
        return random_polynomials()
    found = []
    for line in lines_of(YE):
        statement = line.read()
        p = Translator(statement.nome)(difference(*statement.sides)).numerator.cleared()[1]
        if p and (setting := setting_of(p.atoms())):
            for division in setting.divisions(p).values():
                whole = sum(c * g for c, g in zip(division.cofactors, ring.GENERATORS.values(), strict=True))
                found += [] if whole.is_zero() else [whole + whole.term_content() * ring.x2**3]
    return found


def reduce_here():
    inputs = polynomials()
    start = time.perf_counter()
    for _ in range(REPEATS):
        forms = [ring.reduced(p) for p in inputs]
    return Measured([len(p) for p in forms], (time.perf_counter() - start) / REPEATS, f"{len(inputs)} polynomials")


def reduce_in_sympy():
    import sympy

    target = sympy.ring(ring.RING.names(), sympy.QQ, sympy.lex)[0]

    def converted(p):
        return target.from_dict({tuple(map(int, m)): sympy.QQ(int(c.p), int(c.q)) for m, c in p.terms()})

    basis, inputs = list(map(converted, ring.GENERATORS.values())), list(map(converted, polynomials()))
    start = time.perf_counter()
    forms = [p.rem(basis) for p in inputs]
    return Measured([len(p) for p in forms], time.perf_counter() - start)


def reduce_in_singular():
    script = f"""
        ring r = 0, ({", ".join(ring.RING.names())}), lp; system("--ticks-per-sec", 1000000);
        ideal basis = std(ideal({", ".join(map(str, ring.GENERATORS.values()))}));
        ideal inputs = {", ".join(map(str, polynomials()))}; ideal forms; int k; int start = rtimer;
        for (k = 1; k <= {REPEATS}; k++) {{ forms = reduce(inputs, basis); }}
        rtimer - start; for (k = 1; k <= ncols(forms); k++) {{ size(forms[k]); }} quit;"""
    output = subprocess.run(["Singular", "-q"], input=script, capture_output=True, text=True, check=True).stdout
    ticks, *sizes = map(int, output.split())
    return Measured(sizes, ticks / 1e6 / REPEATS)


def prove_examples():
    records, seconds = run_command("prove", EXAMPLES / "theta.txt", EXAMPLES / "eta.txt")
    return Measured(all(record["verdict"] == "proved" for record in records), seconds, f"{len(records)} lines")


def jobs():
    yield Job("the examples", prove_examples)
    for name, files in FILES.items():
        yield Job(name, partial(prove_each, files), needs=paths(files))
    yield Job("products, forms and dissections, --generators ideal", in_rings_alone, needs=paths(RINGS_ALONE))
    yield Job("theta normal forms, by SymPy", reduce_here, reduce_in_sympy, "SymPy")
    yield Job("theta normal forms, by Singular", reduce_here, reduce_in_singular, "Singular", needs=("Singular",))
