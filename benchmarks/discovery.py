"""Discovery and repair. Run as a script, it prints how often a misprint is put right."""

import random
import re
from collections.abc import Iterator
from functools import partial

from harness import CORPUS, Job, Measured, run_command

from idealtheta.families.translate import Translator
from idealtheta.language import read_statement, split_lines
from idealtheta.language.tree import Statement, difference
from idealtheta.proof.decide import decide
from idealtheta.repair import suggestions

SOMOS = CORPUS / "eta" / "somos.txt"
FALSE = [CORPUS / "theta" / "false.txt", CORPUS / "eta" / "false.txt", CORPUS / "reports_false.txt"]
NUMBERS = {
    "coefficient": r"(?<=[-+])\d+",
    "exponent": r"(?<=\d\^)\d+",
    "index": r"(?<=u)\d+",
    "power of q": r"(?<=q\^)\d+",
}


def misprint(line: str, rng: random.Random) -> str:
    """A line of Somos's table with one number changed. Unwritten exponents count too."""
    line = re.sub(r"(u\d+|q)(?![\d^])", r"\1^1", line)
    kind = rng.choice([kind for kind, pattern in NUMBERS.items() if re.search(pattern, line)])
    match = rng.choice(list(re.finditer(NUMBERS[kind], line)))
    old = new = int(match[0])
    while new == old or new < (kind == "index"):
        new = rng.choice([old + 1, old - 1, old + rng.randint(-9, 9), 2 * old, rng.randint(1, 2 * old + 20)])
    return f"{line[: match.start()]}{new}{line[match.end() :]}"


def same(first: Statement, second: Statement) -> bool:
    """Whether lhs − rhs is the same polynomial in both, up to a constant."""
    p, r = (Translator(s.nome)(difference(*s.sides)).numerator for s in (first, second))
    return first.modulus == second.modulus and p.is_multiple_of(r)


def repair_somos(count: int) -> Measured:
    """Whether the originals of all but one in twenty misprinted lines are among the suggestions."""
    rng = random.Random(0)
    lines = [line.split(": ")[1] for line in SOMOS.read_text().splitlines() if not line.startswith("#")]
    originals = rng.sample(lines, count)
    text = "".join(f"line{k}: {misprint(line, rng)}\n" for k, line in enumerate(originals))
    records, seconds = run_command("prove", "-", text=text, statuses=(1, 2, 3))
    found = sum(
        any(same(read_statement(line), read_statement(suggestion)) for suggestion in record["suggestions"])
        for line, record in zip(originals, records, strict=True)
    )
    return Measured(20 * found >= 19 * count, seconds, f"{found:,} of {count:,} originals")


def _class_one(degree: int) -> Measured:
    (record,), seconds = run_command("discover", "--class", 1, "--degree", degree)
    return Measured(record["complete"], seconds)


def _level(level: int, degree: int) -> Measured:
    """Whether every three-term identity of this level and degree in Somos's table is found."""
    (record,), seconds = run_command("discover", "--level", level, "--degree", degree)
    found = list(map(read_statement, record["identities"]))
    rows = re.findall(rf"^t{level}_(\d+)_\w+: (.*)", SOMOS.read_text(), re.MULTILINE)
    table = [read_statement(text) for d, text in rows if int(d) <= degree]
    return Measured(all(any(same(line, other) for other in found) for line in table), seconds)


def jobs() -> Iterator[Job]:
    """No other system does these, so each job checks its own answer."""
    yield Job("repair 1,000 misprints in Somos's table", partial(repair_somos, 1000), needs=(SOMOS,))
    yield Job("Class I building blocks up to degree 6", partial(_class_one, 6))
    for level, degree in ((12, 18), (30, 12), (60, 8)):
        name = f"three-term eta identities of level {level} up to degree {degree}"
        yield Job(name, partial(_level, level, degree), needs=(SOMOS,))


def main() -> None:
    """Print the rate on Somos's table, and what is suggested for each false line of the corpus."""
    print(repair_somos(1000).note)
    for path in FALSE:
        for line in split_lines(path.read_text(), path.name):
            statement = line.read(None)
            found = suggestions(statement, decide(statement))
            print(f"{statement.label}: {' | '.join(s.change for s in found) or 'nothing'}")


if __name__ == "__main__":
    main()
