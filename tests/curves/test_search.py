"""The search grade by grade: against Singular, plain enumeration, the corpus and published identities."""

import json
import subprocess
import warnings
from collections import Counter
from itertools import product
from math import comb
from operator import le
from random import Random

import pytest
from flint import fmpz_mat
from support import corpus_file, peer

import idealtheta
from idealtheta import InvalidInputError, LimitError, express, level_ideal, module_basis, relations
from idealtheta.api import searches
from idealtheta.api.relation_ideals import IncompleteWarning
from idealtheta.cli import main
from idealtheta.curves import expansions
from idealtheta.curves.fibres import Fibre
from idealtheta.curves.findings import Findings
from idealtheta.curves.grades import Grades
from idealtheta.curves.staircase import Staircase
from idealtheta.eta import storage
from idealtheta.fields.lifting import primes
from idealtheta.groebner import hilbert_series
from idealtheta.language import read_expression, to_text

ROGERS = {"x": "G(q)", "y": "H(q)", "z": "G(q^11)", "u": "H(q^11)", "v": "q"}
WEBER = {"x": "eta1^2/(eta(tau/2)*eta2)", "y": "eta(tau/2)/eta1", "z": "eta2/eta1"}
GAPS = {"x": "E4(tau)^2", "y": "E4(tau)^3", "z": "E4(tau)^13*E6(tau)", "w": "E6(tau)"}


def holds(polynomial, functions, value="0"):
    return idealtheta.prove(f"{to_text(read_expression(str(polynomial), functions))} = {value}").verdict == "proved"


def singular(script):
    command = [peer("Singular"), "-q"]
    return subprocess.run(command, input=script, capture_output=True, text=True, check=True, timeout=120).stdout.strip()


@pytest.mark.parametrize("seed", range(12))
def test_standard_monomials_and_numerators_equal_plain_enumeration(seed):
    random, size, top = Random(seed), 4, 6
    rows = fmpz_mat([[random.randint(-3, 3) for _ in range(size)] for _ in range(seed % size + 1)]).hnf().tolist()
    lattice = [tuple(map(int, row)) for row in rows if any(row)]
    grades = Grades(lattice, size)
    staircase = Staircase(grades, grades.variables, grades.one)
    for _ in range(5):
        if any(monomial := tuple(random.randint(0, 3) for _ in range(size))) and monomial not in staircase:
            staircase.add(monomial)
    monomials = [m for m in product(range(top + 1), repeat=size) if sum(m) <= top]
    standard = [m for m in monomials if not any(all(map(le, g, m)) for g in staircase.generators)]
    for monomial in random.sample(monomials, 4):

        def is_congruent(other, monomial=monomial):
            difference = [a - b for a, b in zip(other, monomial, strict=True)]
            return fmpz_mat([*lattice, difference]).hnf() == fmpz_mat([*lattice, [0] * size]).hnf()

        expected = [m for m in standard if sum(m) <= sum(monomial) and is_congruent(m)]
        assert sorted(staircase.standard(staircase.grade(monomial))) == expected
    series = Counter()
    for (grade, c), m in product(staircase.numerator().items(), monomials):
        if grade[0] + sum(m) <= top:
            series[grades.sum(grade, staircase.grade(m))] += c
    assert series == Counter(map(staircase.grade, standard))


def random_functions(seed):
    """Monomials in θ₂, θ₃, θ₄, some homogeneous sums of them, and q; and the same in variables."""
    random = Random(seed)
    factors = ["A", "B", "C", "Q", "(A + B)", "(B^2 + 2*C^2)", "(A^2 + B*C)"]
    powers = [random.choices(factors[: 4 + seed % 4], k=random.randint(1, 3)) for _ in range(5)]
    return {name: "*".join(chosen) for name, chosen in zip("xyzuv", powers, strict=True)}


def in_thetas(text):
    return text.replace("A", "theta2").replace("B", "theta3").replace("C", "theta4").replace("Q", "q")


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5, 6, 8, 9, 12, 13, 14])
def test_random_ideals_equal_singulars_elimination(seed):
    functions = random_functions(seed)
    graph = ", ".join(f"{name} - {text}" for name, text in functions.items())
    expected = singular(
        f"ring R = 0, (A,B,C,Q,x,y,z,u,v), dp; ideal J = eliminate(ideal(A^4 + C^4 - B^4, {graph}), A*B*C*Q);"
        "ring S = 0, (x,y,z,u,v), dp; short = 0; option(redSB); print(string(std(imap(R, J)))); quit;"
    )
    given = {name: in_thetas(text) for name, text in functions.items()}
    ideal = relations(given)
    basis = {ideal.ring(p).monic() for p in expected.split(",") if p != "0"}
    assert ideal.complete
    assert {p.monic() for p in ideal.generators} == basis
    part = relations(given, max_degree=4)
    assert {p.monic() for p in part.generators} == {p for p in basis if p.degree <= 4}
    assert not part.complete or len(part.generators) == len(basis)


def test_the_corpus_up_to_a_degree():
    for job in json.loads(corpus_file("relations.json").read_text()):
        if job["name"] in ("rogers.1_11", "partitions.mod7"):  # these are left to the benchmark
            continue
        degree = min(job["max_degree"], 6)
        part, size = relations(job["functions"], max_degree=degree), len(job["functions"])
        series = hilbert_series((p.leading_monomial for p in part.generators), size)
        dimensions = [comb(size + d, d) - sum(map(series.function, range(d + 1))) for d in range(degree + 1)]
        assert dimensions == job["dimensions"][: degree + 1], job["name"]
        if "target" in job:
            assert express(job["target"], job["functions"]).member == job["member"]


def test_unlucky_primes_change_nothing(monkeypatch):
    """Modulo 2, 3, 5 and 7 the Eisenstein series have relations that they do not have over Q."""
    functions = {"x": "E4(tau)", "y": "E6(tau)", "z": "eta1^12", "w": "theta3^4", "v": "theta4^4"}
    expected = relations(functions).generators
    monkeypatch.setattr(expansions, "primes", lambda below, n: [2, 3, 5, 7, 11, 13, next(primes(below, n))])
    assert relations(functions).generators == expected
    assert str(express("eta1^24", {"x": "E4(tau)", "y": "E6(tau)"})) == "1/1728*x^3 - 1/1728*y^2"
    assert not express("E6(tau)^2", {"x": "E4(tau)", "y": "eta1^48"})


def test_a_part_does_not_pass_for_the_whole():
    part = relations(GAPS, max_degree=5)
    assert (part.complete, part.max_degree, list(map(str, part.generators))) == (False, 5, ["x^3 - y^2"])
    assert "INCOMPLETE" in repr(part)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert "x^9 - y^6" in part
        assert "x*y - z" not in part
    with pytest.warns(IncompleteWarning):
        assert "x^2*y^3*w - z" not in part
    with pytest.warns(IncompleteWarning):
        part.dimension()
    assert "x^2*y^3*w - z" in relations(GAPS)
    assert relations(GAPS, max_degree=1000).complete


def test_parts_among_functions_that_are_not_homogeneous():
    functions = {"x": "E4(tau) + 1", "y": "1/(E4(tau) - E6(tau))", "z": "E6(tau)^2", "w": "E6(tau) + E4(tau)^3"}
    whole = relations(functions).generators
    for degree in range(5):
        assert relations(functions, max_degree=degree).generators == tuple(p for p in whole if p.degree <= degree)


@pytest.mark.parametrize("options", [{"max_degree": -1}, {"max_degree": 2, "order": "lex"}, {"timeout": 0}])
def test_bad_options(options):
    with pytest.raises(InvalidInputError):
        relations(WEBER, **options)


def test_a_function_that_is_zero_is_not_inverted(capsys):
    assert main(["relations", "--laurent", "x=sift(f1, 5, 3)", "y=f1"]) == 2
    printed = capsys.readouterr()
    assert (printed.out, "x is the zero function" in printed.err) == ("", True)


def test_the_command_says_how_much_it_prints(capsys):
    words = ["relations", *(f"{name}={f}" for name, f in GAPS.items()), "--json"]
    for more, complete, count in [(["--max-degree", "5"], False, 1), (["--timeout", "600"], True, None)]:
        assert main([*words, *more]) == 0
        record = json.loads(capsys.readouterr().out)
        assert (record["complete"], record["stopped"]) == (complete, None)
        assert count in (None, len(record["generators"]))
    assert main(["relations", "--level", "6", "--fresh", "--timeout", "600", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["generators"] == list(map(str, level_ideal(6).generators))


def test_ctrl_c_keeps_what_is_proved(monkeypatch, capsys):
    def reach(self, degree):
        self.degree = degree
        if degree == 4:
            raise KeyboardInterrupt

    monkeypatch.setattr(Findings, "reach", reach)
    assert main(["relations", *(f"{name}={f}" for name, f in ROGERS.items()), "--json"]) == 3
    record = json.loads(capsys.readouterr().out)
    assert record["generators"] == ["x*u*v^2 - y*z + 1"]  # Ramanujan's identity
    assert (record["complete"], record["max_degree"], record["stopped"]) == (False, 4, "interrupted")
    with pytest.raises(KeyboardInterrupt):
        relations(ROGERS)


def test_the_time_limit_keeps_what_is_proved(monkeypatch):
    """The child is lost after degree 4, in the middle of writing."""

    def until_lost(executor, work, journals, seconds):
        def reach(degree):
            searches._Journal.reach(journals[0], degree)
            if degree == 4:
                journals[0]._path.write_bytes(journals[0]._path.read_bytes() + b"\x80\x04\x95")
                raise TimeoutError

        journals[0].reach = reach
        with pytest.raises(TimeoutError):
            work(journals[0])
        return [searches.Lost("past the time limit")]

    monkeypatch.setattr(searches, "guarded_map", until_lost)
    with pytest.warns(IncompleteWarning, match="time limit"):
        part = relations(ROGERS, timeout=1)
    assert (list(map(str, part.generators)), part.complete, part.max_degree) == (["x*u*v^2 - y*z + 1"], False, 4)


def test_fresh_reads_no_stored_level(monkeypatch):
    functions = {"a": "eta1", "b": "eta2", "c": "eta4"}

    def for_writing_only(path, mode):
        assert "r" not in mode
        return open(path, mode)

    monkeypatch.setattr(storage, "open", for_writing_only, raising=False)
    assert str(relations(functions, fresh=True).generators[0]) == "b^24 - a^16*c^8 - 16*a^8*c^16"


@pytest.mark.parametrize(
    ("f", "functions"),
    [
        ("1/G(q)", ROGERS),
        ("phi(q)/f2", {"x": "G(q)", "y": "H(q)", "z": "G(q^4)", "u": "H(q^4)", "v": "q"}),
        ("j(tau)", WEBER),
        ("E4(tau)^2 + E6(tau) + 3", {"x": "theta2", "y": "theta3", "z": "theta4"}),
        ("phi(q)^4", {"x": "E2(tau)", "y": "E2(2*tau)", "z": "E2(4*tau)"}),
        ("E6(tau)", {"x": "E4(tau) + E6(tau)", "y": "E4(tau) - 1"}),
        ("f1^3", {"x": "f1", "y": "0"}),
        ("eta(tau + 1/2)", {"x": "eta2^3", "y": "1/(eta1*eta4)"}),
    ],
)
def test_members_are_proved(f, functions):
    assert holds(express(f, functions).polynomial, functions, f)


@pytest.mark.parametrize(
    ("f", "functions", "cause"),
    [
        ("f2/f1", ROGERS, "no monomial"),
        ("1/q", {"x": "f1", "y": "1/f1", "q": "q"}, "no monomial"),
        ("eta1^2*eta11^2*E4(tau)", {"x": "E4(tau)", "y": "E6(tau)"}, "independent"),
        ("E2(3*tau)", {"x": "E2(tau)", "y": "E2(2*tau)"}, "independent"),
        ("j(tau)*E4(tau)", {"x": "E4(tau)", "y": "eta1^24/E4(tau)^3"}, "order at infinity"),
        ("j(5*tau)", WEBER, "substitution"),
        ("1/E4(tau)", {"x": "E4(tau)", "y": "E6(tau)", "z": "1/eta1"}, "no relation"),
        ("E4(tau) + eta1", {"x": "E4(tau)", "y": "E6(tau)"}, "piece"),
    ],
)
def test_each_way_to_say_no(f, functions, cause):
    found = express(f, functions)
    assert not found.member
    assert cause in found.reason


@pytest.mark.parametrize("seed", range(7))
def test_random_membership_equals_singulars(seed):
    """With 1/θ₃ among the functions the grading bounds no degree."""
    functions = random_functions(seed)
    target = functions.pop("v")
    graph = ", ".join(f"{name} - {text}" for name, text in functions.items())
    remainder = singular(
        "ring R = 0, (A,B,C,Q,x,y,z,u,v), (dp(4), dp(5));"
        f"print(reduce({target}, std(ideal(A^4 + C^4 - B^4, v*B - 1, {graph})))); quit;"
    )
    given = {name: in_thetas(text) for name, text in functions.items()} | {"v": "1/theta3"}
    assert express(in_thetas(target), given).member == (not set(remainder) & set("ABCQ"))


def test_fibres():
    assert Fibre([[4], [6]], [26]).highest_degree() == 6
    assert Fibre([[4], [-6]], [2]).highest_degree() is None
    assert Fibre([[1, 0], [1, 1]], [1, 2]).is_empty
    assert Fibre([[0], [0]], [0]).least([1, 0]) == 0
    assert Fibre([[0], [0]], [0]).least([1, -1]) is None


def test_a_hopeless_module_basis_is_refused_with_its_rank():
    with pytest.raises(LimitError, match="rank may be 102"):
        module_basis("j(tau)", ["(eta1/eta101)^6"])
