"""`certify` accepts every built-in rule, rejects each of them once it is perturbed, and does not use the prover."""

import ast
import json
from dataclasses import replace

import pytest
from support import ROOT

from idealtheta.cli import certify, main
from idealtheta.language import read_expression, read_statement
from idealtheta.language.tree import Add, Mul
from idealtheta.theta.rules import built_in_identities
from idealtheta.theta.ye import decide

RULES = dict(built_in_identities())


def test_every_rule_is_valid(capsys):
    assert main(["certify", "--json"]) == 0
    records = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [record["name"] for record in records] == list(RULES)
    assert all(record["valid"] is True and isinstance(record["bound"], int) for record in records)


@pytest.mark.parametrize("name", RULES)
def test_only_shifts_hold_without_any_expansion(name):
    decision = decide(RULES[name])
    assert (decision.z_bound is None and decision.q_bound is None) == name.startswith("shift")


@pytest.mark.parametrize("name", RULES)
@pytest.mark.parametrize("factor", ["-1", "1 + theta2^40/theta3^40"])
def test_a_rule_with_one_term_changed_is_rejected(name, factor):
    """The second factor is 1 + O(q^10), so that the first terms of the q-series still agree."""
    statement = read_statement(RULES[name])
    left, right = statement.sides
    first, *others = left.terms if isinstance(left, Add) else (left,)
    changed = Mul((first, read_expression(factor)))
    assert not decide(replace(statement, sides=(Add((changed, *others)) if others else changed, right)))


def test_a_wrong_rule_fails_the_command(monkeypatch, capsys):
    rules = [("wrong", "theta1' = 2*theta2*theta3*theta4"), ("right", "theta1' = theta2*theta3*theta4")]
    monkeypatch.setattr(certify, "built_in_identities", lambda: rules)
    assert main(["certify"]) == 1
    wrong, right = capsys.readouterr().out.splitlines()
    assert "NOT VALID" in wrong
    assert "valid by Algorithm 3.2" in right
    assert main(["certify", "--format", "latex"]) == 1
    assert r"\theta" in capsys.readouterr().out


def test_the_algorithms_import_nothing_of_the_prover():
    allowed = (
        "idealtheta.theta.ye",
        *(f"idealtheta.{name}" for name in ("language", "families.closed_forms", "fields", "errors", "bounds")),
    )
    for path in (ROOT / "idealtheta" / "theta" / "ye").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("idealtheta"):
                assert node.module.startswith(allowed), path.name
