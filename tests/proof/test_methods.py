"""A proof names the methods that ran, and no others."""

import json

import pytest

from idealtheta import prove
from idealtheta.cli import main

LEVEL_4 = "eta2^24 = eta1^16*eta4^8 + 16*eta1^8*eta4^16"
PARTITIONS = "sift(1/f1, 5, 4) = 5*f5^5/f1^6"
ADDITION = "theta1(x+y)*theta1(x-y)*theta4^2 = theta1(x)^2*theta4(y)^2 - theta4(x)^2*theta1(y)^2"


@pytest.mark.parametrize(
    ("statement", "generators", "methods", "words"),
    [
        ("phi(q) = f2^5/(f1^2*f4^2)", "auto", ["rewriting"], "the terms cancel"),
        ("theta3^4 = theta2^4 + theta4^4", "ideal", ["theta ideal"], "normal form 0 modulo the theta ideal"),
        (LEVEL_4, "auto", ["level ideal"], "normal form 0 modulo the ideal of level 4"),
        (LEVEL_4, "ideal", ["level ideal"], "normal form 0 modulo the ideal of level 4"),
        (PARTITIONS, "monomials", ["valence"], "by the valence formula on Gamma0(5) (bound 25/24)"),
        ("sift(1/f1, 5, 4) = 0 (mod 5)", "auto", ["Sturm"], "by Sturm's theorem"),
    ],
)
def test_the_reason_says_what_the_methods_say(statement, generators, methods, words):
    verdict = prove(statement, generators=generators)
    assert verdict.methods == methods
    assert verdict.reason.startswith(words)
    assert ("normal form" in verdict.reason) == methods[0].endswith("ideal")
    assert ("normal form 0" in verdict.explain()) == (methods == ["level ideal"]) or methods == ["theta ideal"]


def test_counting_zeros_is_named():
    verdict = prove(ADDITION)
    assert "counting zeros" in verdict.methods
    assert "after counting zeros in" in verdict.reason


def test_the_ideal_option_never_uses_the_valence_bound():
    at_scale = "f1^6*f3^6*q^(1/2)*(eta2^24 - eta1^16*eta4^8 - 16*eta1^8*eta4^16) = 0"
    assert prove(at_scale, generators="ideal").methods == ["level ideal"]
    level_169 = "(eta1 + eta13 + eta169)*(eta2^24 - eta1^16*eta4^8 - 16*eta1^8*eta4^16) = 0"
    assert "valence" not in prove(level_169, generators="ideal").methods
    assert prove(PARTITIONS.replace("5*", "6*"), generators="ideal").verdict == "disproved"


def test_the_keys_of_a_proof(tmp_path, capsys):
    path = tmp_path / "lines.txt"
    path.write_text(f"# a remark\n{LEVEL_4}\n\nexp(pi*I) = -1\nf1^5 = f5 (mod 5)\nf1 = f2\n")
    main(["prove", "--json", "--no-suggestions", str(path)])
    records = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [record["line"] for record in records] == [2, 4, 5, 6]
    assert [record.get("domain") for record in records] == ["upper half plane", None, None, None]
    assert [record.get("cites") for record in records] == [[], [], [], None]
