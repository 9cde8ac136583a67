"""A file that is missing is said to be missing, and a formula is never taken for one."""

import json

import pytest

from idealtheta import prove
from idealtheta.cli import main

PATHS = [
    *("a/b", "notes", "x", "a-b", "x/eta", "data/eta", "data\\eta", "data/", "my notes/eta", "notes_2", "théta"),
    *("my-file.txt", "list (1).txt", "level=4.txt", "paper.markdown", "eta.txt.gz", ".hidden", "2031-05-17"),
    *("C:\\x\\y", "C:/x/f1", "\\\\server\\f1", "..\\f1", "./f1", "../f1", "~/f1", "/f2/f1", "$HOME/f1"),
    *("*.txt", "*", "data/*", "notes*", "eta?"),
]
FORMULAS = [
    *("f2/f1", "theta3", "1/f1", "q", "f1-f2", "-f1", "θ₃", "\\theta_3", "theta3 theta4", "q*f1", "1/2"),
    *("(a/b)", "x*y", "x - y", "a/b = 0", "f1 = f2.", "f1 = f2 # see notes.txt", "C:\\eta(\\tau)"),
]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", ["prove", "guess", "check"])
@pytest.mark.parametrize("path", PATHS)
def test_a_missing_file_is_invalid(command, path, capsys):
    assert main([command, path]) == 2
    assert "no such file" in "".join(capsys.readouterr())


@pytest.mark.parametrize("formula", FORMULAS)
def test_a_formula_is_no_file(formula, capsys):
    main(["prove", formula, "--json", "--no-suggestions"])
    assert json.loads(capsys.readouterr().out)["verdict"] == prove(formula).verdict


@pytest.mark.parametrize(
    ("words", "remark"),
    [
        (["prove", "x/y"], "write x/y = 0"),
        (["guess", "x/y"], "write (x/y)"),
        (["prove", "theta5"], "nor is it a formula"),
    ],
)
def test_the_other_reading_is_named(words, remark, capsys):
    assert main(words) == 2
    assert remark in capsys.readouterr().err


def test_a_folder_that_exists_makes_a_path(tmp_path, capsys):
    (tmp_path / "f2").mkdir()
    assert main(["prove", "f2/f1"]) == 2
    assert "write f2/f1 = 0" in capsys.readouterr().err
    (tmp_path / "f2" / "f1").write_text("f1 = f1")
    assert main(["prove", "f2/f1"]) == 0


def test_a_missing_file_stops_no_other_input(tmp_path, capsys):
    assert main(["prove", "a/b", "f1 = f1", "--certificates", "proofs"]) == 2
    (tmp_path / "empty").mkdir()
    (tmp_path / "bad.json").write_text("{}")
    assert main(["check", "proofs", "bad.json"]) == 1
    capsys.readouterr()
    assert main(["check", "missing.json", "empty", "proofs", "bad.json", "--json"]) == 2
    assert [json.loads(line)["valid"] for line in capsys.readouterr().out.splitlines()] == [False, False, True, False]
