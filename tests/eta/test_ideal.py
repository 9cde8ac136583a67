"""`level_ideal` and `idealtheta relations --level`, as users meet them."""

import json
import pickle
import subprocess

import pytest
from support import peer

from idealtheta.cli import main
from idealtheta.errors import InvalidInputError, LimitError
from idealtheta.eta import level_ideal

JACOBI = "eta2^24 - eta1^16*eta4^8 - 16*eta1^8*eta4^16"


@pytest.fixture
def relations(capsys):
    def run(words, status=0):
        assert main(["relations", *words.split()]) == status
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(("level", "variables"), [(1, ("eta1",)), (2, ("eta1", "eta2")), (101, ("eta1", "eta101"))])
@pytest.mark.parametrize("fresh", [False, True])
def test_one_and_the_primes_have_no_relation(level, variables, fresh):
    ideal = level_ideal(level, fresh=fresh)
    assert (ideal.variables, ideal.generators, ideal.complete) == (variables, (), True)
    assert "eta1" not in ideal


def test_a_level_holds_the_relations_of_its_divisors():
    assert JACOBI in level_ideal(12)
    assert JACOBI.replace("16*", "15*") not in level_ideal(12)
    assert level_ideal(6) <= level_ideal(18)


def test_laurent_form():
    laurent = level_ideal(12).laurent()
    assert "eta2^24/(eta1^16*eta4^8) - 1 - 16*eta4^8/eta1^8" in laurent
    assert "eta4^8/eta1^8 - 1" not in laurent


@pytest.mark.parametrize("fresh", [False, True])
def test_a_part_says_so(fresh):
    part = level_ideal(6, max_degree=20, fresh=fresh)
    assert not part.complete
    assert "part up to degree 20" in repr(part)
    assert part.generators == tuple(p for p in level_ideal(6).generators if p.degree <= 20)
    assert level_ideal(6, max_degree=0, fresh=fresh).generators == ()
    assert level_ideal(6, max_degree=10**9, fresh=fresh).complete


def test_an_ideal_pickles():
    copy = pickle.loads(pickle.dumps(level_ideal(8)))
    assert (copy, copy.level, copy.complete) == (level_ideal(8), 8, True)


@pytest.mark.parametrize("bad", [0, -4, 4.0, "4", None, True])
def test_bad_levels(bad):
    with pytest.raises(InvalidInputError, match="level"):
        level_ideal(bad)


@pytest.mark.parametrize("level", [10**30, 999_999, 720_720])
def test_hopeless_levels_are_refused_at_once(level):
    with pytest.raises(LimitError):
        level_ideal(level)


def test_command_prints_text_json_and_latex(relations):
    heading, line = relations("--level 4").splitlines()
    assert (heading[0], heading.split()[-1], line) == ("#", "complete", JACOBI)
    record = json.loads(relations("--level 4 --fresh --json"))
    assert (record["variables"], record["generators"], record["complete"]) == (["eta1", "eta2", "eta4"], [JACOBI], True)
    assert r"\eta_{2}^{24}" in relations("--level 4 --format latex")


def test_command_prints_quotients(relations):
    lines = relations("--level 8 --laurent").splitlines()[1:]
    assert len(lines) == 5
    assert all(line.startswith("1 ") and line in level_ideal(8).laurent() for line in lines)


def test_command_labels_a_part(relations):
    assert "PART up to degree 12" in relations("--level 6 --max-degree 12").splitlines()[0]
    assert "PART" in relations("--level 6 --max-degree 12 --export sage").splitlines()[0]
    record = json.loads(relations("--level 4 --max-degree 3 --hilbert --json"))
    assert (record["complete"], record["hilbert_function"]) == (False, [1, 3, 6, 10])


def test_command_prints_the_hilbert_series(relations):
    record = json.loads(relations("--level 4 --hilbert --json"))
    assert (record["dimension"], record["degree"]) == (2, 24)


def test_command_with_two_jobs(relations):
    assert relations("--level 15 --fresh --jobs 2") == relations("--level 15")


@pytest.mark.parametrize(
    ("words", "status"), [("--level 0", 2), ("--level 6 --max-degree=-1", 2), ("--level 999999", 3)]
)
def test_command_refuses(relations, words, status):
    assert relations(words, status) == ""


def test_sympy_reads_the_export(relations):
    names = {}
    exec(relations("--level 4 --export sympy"), names)
    eta1, eta2, eta4 = names["R"].gens
    assert names["J"] == [eta2**24 - eta1**16 * eta4**8 - 16 * eta1**8 * eta4**16]


@pytest.mark.parametrize(
    ("options", "questions", "answers"),
    [
        ("--level 12", "size(G); dim(G); mult(G); size(reduce(lead(G), std(lead(J))));", ["98", "2", "864", "0"]),
        ("--level 4 --laurent", "dim(G); reduce(eta1*eta2*eta4*inv, G);", ["2", "1"]),
    ],
)
def test_singular_reads_the_export(relations, options, questions, answers):
    program = peer("Singular")
    script = relations(f"{options} --export singular") + f"ideal G = std(J); {questions} quit;"
    result = subprocess.run([program, "-q"], input=script, capture_output=True, text=True, timeout=120)
    assert result.stdout.split() == answers
