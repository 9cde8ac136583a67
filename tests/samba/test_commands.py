"""The commands basis, express, modeq, value and relations NAME=F."""

import json

import pytest

import idealtheta
from idealtheta.cli import main


@pytest.fixture
def record(capsys):
    def run(*words):
        assert main([*words, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_basis(record):
    found = record("basis", "j(tau)", "lambda(tau)", "--table", "--explain")
    assert found["pole_orders"] == [[0, 0, 0], [-1, 0, 1], [2, 2, 1], [2, 1, 1], [1, 1, 0], [1, 0, 0]]
    assert idealtheta.prove(f"{found['basis'][2]} = lambda(tau)^2 - j(tau)/256").verdict == "proved"
    assert found["multiplication_table"][0] == "b1*b1 = b2 + 1/256*t"
    assert found["explanation"].endswith("basis: b0, b1, b2, b3, b4, b5")


def test_express(record):
    found = record("express", "(eta1/eta5)^6", "--in", "x=R(q)", "y=1/R(q)", "--explain")
    assert (found["member"], found["polynomial"]) == (True, "-x^5 + y^5 - 11")
    assert "the function has pole orders" in found["explanation"]
    found = record("express", "eta1", "--in", "x=E4(tau)", "--in", "y=E6(tau)", "--explain")
    assert (found["member"], found["polynomial"]) == (False, None)


def test_modeq(record):
    assert record("modeq", "-lambda(tau)", "1 - lambda(tau)") == {"polynomial": "x - y + 1"}
    assert "t = y" in record("modeq", "lambda(tau)", "j(tau)", "--explain")["explanation"]
    assert "valence" in record("modeq", "lambda(tau)", "1/lambda(tau)", "--explain")["explanation"]


def test_value(record):
    found = record("value", "lambda(tau)", "--at", "I*sqrt(2)")
    assert (found["minimal_polynomial"], found["radicals"]) == ("x^2 - 6*x + 1", "3 - 2*sqrt(2)")


def test_relations(record, capsys):
    found = record("relations", "z=theta2", "y=theta3", "x=theta4", "--order", "lex")
    assert (found["variables"], found["generators"]) == (["z", "y", "x"], ["z^4 - y^4 + x^4"])
    assert main(["relations", "x=E4(tau)", "y=E6(tau)"]) == 0
    assert "algebraically independent" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["relations"], "either"),
        (["relations", "x=eta1", "--level", "4"], "either"),
        (["relations", "--level", "4", "--order", "lex"], "--order goes with"),
        (["relations", "theta2"], "x=theta2"),
        (["relations", "x=eta1", "x=eta2"], "twice"),
        (["modeq", "f1/f2", "j(tau)"], "q^(-1/24) is missing"),
    ],
)
def test_bad_input(words, cause, capsys):
    assert main(words) == 2
    assert cause in capsys.readouterr().err
