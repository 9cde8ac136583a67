"""`idealtheta discover` and `idealtheta guess`."""

import io
import json

import pytest

from idealtheta.cli import main


def record(capsys, *words, status=0):
    assert main([*words, "--json"]) == status
    return json.loads(capsys.readouterr().out)


def test_discover(capsys):
    found = record(capsys, "discover", "theta2^4", "-theta3^4", "theta4^4")
    assert found["complete"] and len(found["identities"]) == 1
    assert record(capsys, "discover", "--class", "I", "--degree", "3/2")["identities"] == [
        "theta2*theta3*theta4 = theta1'"
    ]


@pytest.mark.parametrize("question", [["--class", "II"], ["--level", "6", "--degree", "13"]])
def test_the_output_is_input_for_prove(question, capsys, tmp_path):
    assert main(["discover", *question]) == 0
    (path := tmp_path / "found.txt").write_text(capsys.readouterr().out)
    assert main(["prove", str(path)]) == 0


def test_latex(capsys):
    assert main(["discover", "--class", "2", "--format", "latex"]) == 0
    assert capsys.readouterr().out.count(r"\theta") == 12


def test_discover_needs_a_question(capsys):
    assert main(["discover"]) == 2
    assert "exactly one" in capsys.readouterr().err


def test_guess(capsys, monkeypatch):
    expected = {"product": "f1", "proved": False, "terms": 8, "spare": 6, "identity": None}
    assert record(capsys, "guess", "1", "-1", "-1", "0", "0", "1", "0", "1") == expected
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"1,-1,-1,0,\r\n0,1,0,1\r\n")))
    assert record(capsys, "guess", "-") == expected
    assert record(capsys, "guess", "psi(q)")["proved"]
    assert record(capsys, "guess", "1,2,3", status=3)["product"] is None
