"""Writes certificates/, cache/ and data/ from the idealtheta that it imports. The stored files are those of 90d9e86.

    PYTHONPATH=CLONE_OF_THE_RELEASE:tests python tests/release/record.py

Never run it on later code to make a test pass: users hold files and scripts that were made for the release.
"""

import json
import os
import pkgutil
import re
import shlex
import tempfile
from importlib import import_module

from release.surface import FALSE, FALSE_AT_A_POINT, HERE, TRUE, X, Y, describe, flags, outcome, results, run, verdicts

import idealtheta

CACHED_LEVELS = (26, 81)
MENTIONED = ("idealtheta.eta.shipped", "idealtheta.__main__")  # in the manual, and without an __all__
CALLS = f"""
prove '{TRUE}'
prove '{TRUE}' --explain
prove '{TRUE}' --explain --format latex --show-reading --nome theta --generators monomials --jobs 1
prove '{FALSE}'
prove '{FALSE}' --explain --no-suggestions
prove '{FALSE_AT_A_POINT}' --no-suggestions
prove '{FALSE_AT_A_POINT}' --explain --no-suggestions
prove 'theta3 = * 1'
prove 'theta3 = * 1' --explain
prove '{TRUE}' --limit line_length=5
prove '{TRUE}' --limit line_length=5 --explain
prove '{TRUE}' '{FALSE}' 'theta3 = * 1' --no-suggestions
prove '{TRUE}' --no-such-flag
prove no-such-file.txt
check {{here}}/certificates/quartic.json
check {{here}}/identities.txt
certify
reduce theta2^4
reduce eta2^25 --level 4
weierstrass 'theta2(z)^2/theta1(z)^2'
expand 'j(tau)' --terms 3
expand '{X}' --terms 3 --cusp 0
expand '1 +'
expand 'j(tau)' --terms 100 --limit series_length=5
info 'eta(tau)^24'
relations --level 4
relations --level 4 --hilbert
relations --level 4 --laurent --export singular
relations --level 6 --max-degree 8 --hilbert
relations 'x={X}' 'y={Y}' --order lex
relations 'x={X}' 'y={Y}' --export sympy
relations x=theta2 y=theta3 z=theta4 --hilbert
basis 'j(tau)' 'y=lambda(tau)'
basis 'j(tau)' 'y=lambda(tau)' --table --explain
express 'j(tau)' --in 'x={X}' 'y={Y}' --explain
express '{Y}' --in 'x={X}'
modeq '{X}' '{Y}'
modeq '{X}' '{Y}' --explain
value 'j(tau)' --at I
discover theta2^4 theta3^4 theta4^4
discover --level 4
discover --class I --degree 2
guess 1 1 2 3 5 7 11 15
guess 'phi(q)'
guess 1 7 2 90 5 -7 1 150
kolberg 1/f1 5 4
kolberg 1/f1 5 4 --witness
kolberg 1/f1 5 4 --level 2
congruence 1/f1 5 4 --mod 5
congruence partitions 5 4 --mod 5 --explain
congruence 1/f1 5 3 --mod 5
congruence 1/f1 --search 5
congruence 1/f1 --search 5 --explain
congruence 1/f1 5
"""


def write(name, data):
    """One entry a line."""
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in data.items())
    (HERE / "data" / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record_python():
    paths = [found.name for found in pkgutil.walk_packages(idealtheta.__path__, "idealtheta.")]
    modules = [import_module(path) for path in ["idealtheta", *paths] if path not in MENTIONED]
    public = {module: module.__all__ for module in modules if "__all__" in vars(module)}
    names = {module.__name__: list(listed) for module, listed in public.items()}
    write("names", names | {path: [] for path in MENTIONED})
    write("signatures", {f"{m.__name__}:{n}": describe(getattr(m, n)) for m, listed in public.items() for n in listed})
    write("results", {way: describe(result) for way, result in results().items()})


def record_commands():
    commands = re.findall(r"^    (\w+)", run("--help")[1], re.MULTILINE)
    write("flags", {command: flags(command) for command in commands})
    write("outcomes", {call: outcome(shlex.split(call)) for call in CALLS.strip().splitlines()})


def record_files():
    assert run("prove", "{here}/certified.txt", "--certificates", "{here}/certificates")[0] == 0
    checked = {path.stem: idealtheta.check(path) for path in sorted((HERE / "certificates").glob("*.json"))}
    assert all(checked.values()), {name: result.reason for name, result in checked.items() if not result}
    write("statements", {name: result.statement for name, result in checked.items()})
    write("verdicts", {"identities.txt": verdicts()})
    os.environ["IDEALTHETA_CACHE"] = str(HERE / "cache")
    write("levels", {str(n): list(map(str, idealtheta.level_ideal(n, fresh=True).generators)) for n in CACHED_LEVELS})


if __name__ == "__main__":
    print("recording", idealtheta.__file__)
    (HERE / "data").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as empty:
        os.environ["IDEALTHETA_CACHE"] = empty
        record_files()
        os.environ["IDEALTHETA_CACHE"] = empty
        record_python()
        record_commands()
