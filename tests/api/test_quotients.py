"""Lists of eta quotients, against a plain search, PARI/GP and Rouse and Webb's count."""

import json
import subprocess
from fractions import Fraction
from itertools import product
from math import gcd

import pytest
from support import corpus_file, peer

from idealtheta import InvalidInputError, LimitError, eta_quotients, info, limits, prove
from idealtheta.cli import main


def plain_search(level, degree, cusp, reach):
    deltas = [d for d in range(1, level + 1) if level % d == 0]
    for first in product(range(-reach, reach + 1), repeat=len(deltas) - 1):
        table = dict(zip(deltas, [*first, degree - sum(first)], strict=True))
        if sum(d * r for d, r in table.items()) % 24 or sum(level // d * r for d, r in table.items()) % 24:
            continue
        lowest = min(sum(Fraction(gcd(c, d) ** 2 * r, d) for d, r in table.items()) for c in deltas)
        if lowest > 0 or (lowest == 0 and not cusp):
            yield sorted((d, r) for d, r in table.items() if r)


@pytest.mark.parametrize("cusp", [False, True])
@pytest.mark.parametrize(
    ("level", "degree", "reach"),
    [(1, 24, 0), (1, 0, 0), (2, 24, 60), (4, 1, 20), (4, 13, 70), (7, 6, 30), (9, 8, 30), (6, 6, 20), (8, 3, 18)],
)
def test_the_list_is_that_of_a_plain_search(level, degree, reach, cusp):
    found = eta_quotients(level, Fraction(degree, 2), cusp=cusp)
    assert sorted(sorted(table.items()) for table in found.exponents) == sorted(
        plain_search(level, degree, cusp, reach)
    )


def test_rouse_and_webbs_count():
    found = eta_quotients(36, 2, character="trivial")
    assert found.count == len(set(found.quotients)) == 4988


def test_the_counts_of_the_corpus():
    for row in json.loads(corpus_file("coefficients/quotients.json").read_text(encoding="utf-8")):
        assert eta_quotients(row["level"], row["weight"], row["kind"] == "cusp", row["character"]).count == row["count"]


@pytest.mark.parametrize(("level", "weight"), [(24, "1"), (20, "2"), (15, "3"), (24, "3/2"), (32, "1/2")])
def test_weights_and_characters_are_those_of_pari(level, weight):
    found = eta_quotients(level, weight)
    matrices = (";".join(f"{d},{r}" for d, r in table.items()) for table in found.exponents)
    script = "".join(f'p=mfparams(mffrometaquo(Mat([{m}])));print({level}%p[1]," ",p[2]," ",p[3])\n' for m in matrices)
    printed = subprocess.run([peer("gp"), "-q"], input=script, capture_output=True, text=True, check=True).stdout
    assert found.count > 1
    assert printed.splitlines() == [f"0 {weight} {discriminant}" for discriminant in found.characters]


def test_the_formulas_can_be_read():
    (theta,) = eta_quotients(4, 0.5).quotients
    assert prove(f"{theta} = phi(q)").verdict == "proved"
    (newform,) = eta_quotients(15, 2, cusp=True, character="trivial").quotients
    assert newform == "eta1*eta3*eta5*eta15"
    assert info(newform).level == 15


def test_an_odd_weight_has_no_trivial_character():
    assert eta_quotients(12, 1).count > 0
    assert eta_quotients(12, 1, character="trivial").count == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((0, 2), "level"),
        ((6, "1/3"), "weight"),
        ((6, -2), "weight"),
        ((6, "k"), "weight"),
        ((6, 2, False, "odd"), "character"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InvalidInputError, match=cause):
        eta_quotients(*arguments)


@pytest.mark.parametrize("arguments", [(360, 4), (720720, 2), (6, 10**9), (10**7, 2)])
def test_a_large_search_does_not_start(arguments):
    with pytest.raises(LimitError):
        eta_quotients(*arguments)


def test_a_list_is_never_cut_short():
    with limits(expanded_size=4000), pytest.raises(LimitError):
        eta_quotients(36, 2, character="trivial")


def test_the_command(capsys):
    words = ["quotients", "--level", "7", "--weight", "3", "--cusp"]
    assert main([*words, "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {"count": 1, "quotients": ["eta1^3*eta7^3"], "characters": [-7]}
    assert main([*words, "--format", "latex"]) == 0
    assert r"\eta" in capsys.readouterr().out
