"""The statement of a certificate: a tree in format 2, and text with a frozen meaning in format 1."""

import json
import subprocess
import sys
from dataclasses import fields, replace
from fractions import Fraction
from pathlib import Path
from typing import get_args

import pytest
from forgery import in_format_1, restated
from support import ROOT

from idealtheta import check, limits, prove
from idealtheta.checker.format1 import ARGUMENT_COUNTS, read_format_1
from idealtheta.checker.reading import RejectedError
from idealtheta.checker.trees import CLAUSE_KINDS, NODE_KINDS, statement_of
from idealtheta.language.signatures import SIGNATURES, Signature
from idealtheta.language.tree import (
    Add,
    Among,
    Between,
    Call,
    Clause,
    Derivative,
    Expr,
    Index,
    Mul,
    Num,
    Pow,
    Product,
    Statement,
    Substitution,
    Sum,
    Sym,
)
from idealtheta.report.certificate.trees import tree_record

FORMAT_2 = sorted((Path(__file__).parent / "format2").glob("*.json"))
FORMAT_1 = sorted((ROOT / "tests" / "release" / "certificates").glob("*.json"))
Q, Z, N, M = Sym("q"), Sym("z"), Index("n"), Index("m")
F1 = Call("euler", (Num(1),))


def through_json(statement):
    return statement_of(json.loads(json.dumps(tree_record(statement))), statement.nome, statement.label, 2)


def test_every_class_of_the_tree_is_stored_with_all_its_fields():
    for kinds, union in ((NODE_KINDS, Expr), (CLAUSE_KINDS, Clause)):
        assert dict(kinds.values()) == {cls: tuple(field.name for field in fields(cls)) for cls in get_args(union)}
    stored = {*tree_record(Statement((Q, Q), "eta")), "nome", "label"} - {"nodes"}
    assert stored == {field.name for field in fields(Statement)} - {"doubts"}


@pytest.mark.parametrize(
    "statement",
    [
        Statement((Num(Fraction(-3, 4)), Num(7**6000), Mul((Z, Pow(Add((Q, F1)), Num(-1))))), "eta", label="chain"),
        Statement((Call("theta1", (Z, Sym("tau")), 3), Num(0)), "theta", 25),
        Statement((Sum(Pow(Q, N), N, None, None), Product(Sum(Mul((N, M)), M, Num(0), N), N, Num(1), None)), "eta"),
        Statement((Derivative(F1, Sym("tau")), Substitution(F1, Q, Mul((Num(-1), Q)))), "eta"),
        Statement((N, M), "eta", Pow(Num(5), N), clauses=(Between(N, Num(1)), Among(M, (Num(2), N)))),
        Statement((Sym("j"), Sym("i")), "eta", variables=("i", "j")),
    ],
    ids=range(6),
)
def test_a_statement_comes_back_as_it_was(statement):
    assert through_json(statement) == statement


def doubled(times):
    """A tree of few nodes, whose text has 2^times letters."""
    node = Z
    for _ in range(times):
        node = Add((node, node))
    return node


def test_shared_nodes_stay_shared():
    statement = Statement((doubled(12), doubled(12)), "eta")
    assert len(tree_record(statement)["nodes"]) == 13
    left, right = through_json(statement).sides
    assert left is right
    assert left.terms[0] is left.terms[1]


def test_a_tree_past_the_limits_is_not_printed():
    certificate = prove("z = z").certificate()
    for times, limit in ((100, "line_length"), (200, "nesting")):
        tree = tree_record(Statement((doubled(times), Z), "eta"))
        assert limit in check({**certificate, "tree": tree}).reason


def test_the_end_of_the_stack_is_a_rejection():
    certificate, depth = prove("z = z").certificate(), 20_000
    nodes = [{"kind": "symbol", "name": "z"}, *({"kind": "power", "base": k, "exponent": 0} for k in range(depth))]
    with limits(nesting=depth):
        result = check({**certificate, "tree": {**certificate["tree"], "nodes": nodes, "sides": [depth, depth]}})
    assert "stack" in result.reason


@pytest.mark.parametrize(
    "name", ["theta3", "wp", "wp'", "[t2]", "qpoch(z, q)", "f1", "eta2", "E4", "", "z ", "z\n", "ζ"]
)
def test_a_variable_cannot_pass_for_anything_else(name):
    with pytest.raises(RejectedError, match="no plain name"):
        through_json(Statement((Sym(name), Z), "eta"))


def test_a_function_of_a_later_format_is_a_variable_and_no_function(monkeypatch):
    monkeypatch.setitem(SIGNATURES, "z", Signature("z", since=3))
    assert through_json(Statement((Z, Z), "eta"))
    with pytest.raises(RejectedError, match="no function"):
        through_json(Statement((Call("z", ()), Q), "eta"))


def test_text_and_tree_must_say_the_same():
    certificate = prove("theta3^4 = theta2^4 + theta4^4").certificate()
    other = restated(certificate, "theta3^4 = theta2^4 - theta4^4")
    for key in ("statement", "tree"):
        assert "not that of its tree" in check({**certificate, key: other[key]}).reason
    assert "not that of its tree" in check({**certificate, "nome": "eta"}).reason
    assert "not what its lemma proves" in check(other).reason


@pytest.mark.parametrize("path", FORMAT_2, ids=lambda path: path.stem)
def test_stored_certificates_of_format_2_stay_valid(path):
    """They hold the printer too: what it writes for a tree of format 2 is part of that format."""
    stored = json.loads(path.read_text(encoding="ascii"))
    result = check(path)
    assert stored["version"] == 2
    assert result.valid, result.reason
    assert result.statement == stored["statement"]


@pytest.mark.parametrize("paths", [FORMAT_1, FORMAT_2], ids=["format 1", "format 2"])
def test_checking_loads_no_parser(paths):
    assert paths
    script = "import sys, idealtheta; assert all(map(idealtheta.check, sys.argv[1:])); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True, check=True).stdout
    of_language = {name.rpartition(".")[2] for name in loaded.split() if name.startswith("idealtheta.language.")}
    of_trees = {"tree", "signatures", "build", "linear", "numbers", "nome", "shapes", "letters", "binding", "nodes"}
    assert of_language <= {*of_trees, "printing", "printer", "text", "documents", "encoding"}


def test_format_1_has_the_functions_of_that_format():
    first = {name for name, row in SIGNATURES.items() if row.since == 1}
    assert {*ARGUMENT_COUNTS, "euler", "etaq"} == first
    assert all(SIGNATURES[name].shape(count) for name, counts in ARGUMENT_COUNTS.items() for count in counts)


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        *((letter, Sym(letter)) for letter in ("k", "K", "E", "D", "U", "T", "p", "n", "e1", "g2", "a", "f", "alpha")),
        ("f1", F1),
        ("theta1''", Call("theta1", (Num(0),), 2)),
        ("theta2(z | tau)", Call("theta2", (Z, Sym("tau")))),
        ("theta2'(z, q)", Call("jtheta", (Num(2), Z, Q), 1)),
        ("eta(q)", Call("etaq", (Q,))),
        ("-3*z/(4*q^2)", Mul((Num(Fraction(-3, 4)), Z, Pow(Q, Num(-2))))),
        ("-z^2 - (q + 1)", Add((Mul((Num(-1), Pow(Z, Num(2)))), Mul((Num(-1), Add((Q, Num(1)))))))),
    ],
)
def test_the_meaning_of_format_1(text, tree):
    statement = Statement((tree, Num(0)), "eta")
    assert read_format_1(f"{text} = 0", "eta").statement == statement
    assert read_format_1(f"{text} = 0 (mod 7)", "eta").statement == replace(statement, modulus=7)


NEVER_WRITTEN = """2 z; 2z; z+1; z/q*z; z/q/z; q^1/2; q^2^3; q^-1; q^f1; e^z; i; j; E4; u1; f0; eta1; zeta; k(z); z'; eta'(tau);
phi; phi(q, q); phi(x); a(q + 1); theta3(q); theta3(tau); theta3(z, tau); theta3(z | q); wp(z | tau); eta(z); E4(q);
jtheta(5, z, q); sum(q^n, n, 0, oo); 0.5; 007; (z; z); z # remark; \\eta(\\tau); ; θ3"""


@pytest.mark.parametrize("text", [text.strip() for text in NEVER_WRITTEN.split(";")])
def test_format_1_takes_no_notation_that_was_never_written(text):
    certificate = in_format_1(prove("z = z").certificate(), f"{text} = {text}")
    assert "notation of format 1" in check(certificate).reason


@pytest.mark.parametrize(
    ("text", "nome", "reported"),
    [
        ("eta(tau) = q^(1/12)*f2", "theta", "eta(tau) = q^(1/12)*f2 where q = exp(pi*I*tau)"),
        ("eta(tau) = q^(1/24)*f1 where q = exp(2*pi*I*tau)", "eta", "eta(tau) = q^(1/24)*f1"),
        ("theta3 = theta3", "theta", "theta3 = theta3"),
        ("theta3 = theta3", "eta", "theta3 = theta3 where q = exp(2*pi*I*tau)"),
        ("q*tau*theta3 = q*tau*theta3", "theta", "q*tau*theta3 = q*tau*theta3 where q = exp(pi*I*tau)"),
    ],
)
def test_format_1_reports_the_nome_where_the_text_leaves_it_open(text, nome, reported):
    assert check(in_format_1(prove("z = z").certificate(), text, nome)).statement == reported


@pytest.mark.parametrize(
    ("identity", "scope"),
    [
        ("eta(tau/(tau + 1))^2 = exp(-pi*I/6)*sqrt(tau + 1)^2*q^(1/12)*f1^2", ""),
        ("E6(tau) = sqrt(E4(tau)^3 - 1728*eta(tau)^24)", " for small q"),
        ("hyp2f1(1/2, 1/2, 1, k^2) = theta3^2", " for small q"),
        ("sum(z^n/qpoch(q, q, n), n, 0, oo) = 1/qpoch(z, q)", ", where its sums and products converge"),
    ],
)
def test_the_result_claims_no_more_than_was_checked(identity, scope):
    assert check(prove(identity).certificate()).reason.endswith(f"the statement follows{scope}")
