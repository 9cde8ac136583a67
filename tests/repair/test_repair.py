"""Repair: true identities from the literature, with slips put in."""

import random
import re

import pytest
from support import corpus_file

from idealtheta import Verdict
from idealtheta.families.translate import Translator
from idealtheta.language import read_statement, to_text
from idealtheta.language.tree import difference
from idealtheta.proof.decide import decide
from idealtheta.repair import suggestions

JACOBI = "f2^24 = f1^16*f4^8 + 16*q*f1^8*f4^16"
SLIPS = [
    (JACOBI, "16*q", "1234567*q", "16 for 1234567 in term 2 of the right side"),
    (JACOBI, "16*q", "0*q", "16 for 0 in term 2 of the right side"),
    (JACOBI, "+", "-", "the other sign of term 2 of the right side"),
    (JACOBI, "16*q", "16", "a factor q in term 2 of the right side"),
    (JACOBI, "16*q", "8*q^3", "16*q for 8*q^3 in term 2 of the right side"),
    (JACOBI, "f2^24", "f2^42", "f2^24 for f2^42 in the left side"),
    (JACOBI, "f4^8", "f37^8", "f4 for f37 in term 1 of the right side"),
    (JACOBI, "f1^16*f4^8", "f1^16", "a factor f4^8 in term 1 of the right side"),
    ("eta(2*tau)^2/eta(tau) = q^(1/8)*psi(q)", "eta(2*tau)", "eta(11*tau)", "eta(2*tau) for eta(11*tau)"),
    ("1/R(q)^5 - R(q)^5 = f1^6/(q*f5^6) + 11", " + 11", "", "a term 11 added"),
    ("j(tau) = E4(tau)^3/eta(tau)^24", "^24", "^24 + 744", "without 744"),
    (
        "j(tau) = 256*(1 - lambda(tau) + lambda(tau)^2)^3/(lambda(tau)^2*(1 - lambda(tau))^2)",
        "(1 - l",
        "(1 + l",
        "sign",
    ),
    ("theta4 = phi(-q)", "phi", "psi", "phi(-q) for psi(-q)"),
    ("theta1' = theta2*theta3*theta4", "= ", "= pi*", "1 for pi"),
    ("theta1(pi/3) = sqrt(3)*q^(1/4)*f6", "sqrt(3)", "3", "sqrt(3) for 3"),
    ("eta(tau + 1) = exp(pi*I/12)*eta(tau)", "exp(pi*I/12)*", "", "a factor exp(pi*I/12)"),
    ("theta3(z + pi*tau) = exp(-2*I*z)*exp(-pi*I*tau)*theta3(z)", "exp(-2*I*z)*", "", "a factor exp(-2*I*z)"),
    ("theta4^3*theta4(2*z) = theta3(z)^4 - theta2(z)^4", "2*z", "3*z", "theta4(2*z) for theta4(3*z)"),
    ("theta4^3*theta4(2*z) = theta3(z)^4 - theta2(z)^4", "z) = theta3(z)^4 -", "z)^2 = theta3(z)^4 +", "; "),
    ("theta1''' = -E2(tau)*theta1'", "'''", "''", "theta1''' for theta1''"),
    (
        "theta4^2*theta4(x + y)*theta4(x - y) = theta4(x)^2*theta4(y)^2 - theta1(x)^2*theta1(y)^2",
        "x - y",
        "x - 2*y",
        "theta4(x - y) for theta4(x - 2*y)",
    ),
    ("sift(1/f1, 5, 4) = 5*f5^5/f1^6", "5, 4", "5, 3", "sift(1/f1, 5, 4) for sift(1/f1, 5, 3)"),
    ("theta3^4 = theta2^4 + theta4^4 = phi(q)^4", "+", "-", "term 2 of side 2"),
    ("eta(tau) = q^(1/12)*f2 where q = exp(pi*I*tau)", " where q = exp(pi*I*tau)", "", "the other nome"),
    ("theta2*theta3*theta4 = 2*eta(tau)^2*eta(tau)", "(tau)^2*eta(tau)", "(2*tau)^2*eta(2*tau)", "the other nome"),
    (
        "f2/f1^2 = f6^4*f9^6/(f3^8*f18^3) + 2*q*f6^3*f9^3/f3^7 + 4*q^2*f6^2*f18^3/f3^6",
        "2*q*f6^3*f9^3/f3^7 + 4",
        "3*q*f6^3*f9^3/f3^7 + 9",
        "2 for 3 at",
    ),
    ("f1^5 = f5 (mod 5)", " (mod 5)", "", "modulo 5"),
    ("sift(1/f1, 7, 5) = 0 (mod 7)", " (mod 7)", "", "modulo 7"),
]


def repaired(text):
    statement = read_statement(text)
    return suggestions(statement, decide(statement))


@pytest.mark.parametrize(("true", "old", "new", "change"), SLIPS)
def test_the_original_comes_back(true, old, new, change):
    found = {suggestion.identity: suggestion.change for suggestion in repaired(true.replace(old, new, 1))}
    assert change in found[to_text(read_statement(true))]
    assert all(decide(read_statement(identity)) for identity in found)


@pytest.mark.parametrize(
    "text",
    ["1 = 2", "f1 = 0", "theta3(z) = theta4(z)", "q*f1 = f1", "f1^3 = f(-q)^2", "theta1(z) = 1", "f1 + 5*f2 = f1"],
)
def test_nothing_trivial_is_offered(text):
    assert repaired(text) == []


def test_only_a_disproof_is_repaired():
    assert repaired(JACOBI) == []
    assert suggestions(read_statement(JACOBI.replace("+", "-")), Verdict("undecided", "")) == []


@pytest.mark.parametrize(
    "text",
    [
        "f1^100000 = f2",
        "f999983 = f2",
        "sift(1/f1, 1000, 3) = 1",
        "sift(1/(f1 + f2), 2, 0) = 1",
        "qpoch(q^(1/1000), q^(1/999)) = 1",
        "10^5000*f1 = f2",
        "eta(tau + 1/997) = eta(tau)^2",
        " + ".join(f"{k}*f{k}" for k in range(1, 900)),
        "let A = f1 + f2\n" + "let A = A*A + A\n" * 8 + "A = 1",
    ],
    ids=lambda text: text[:30],
)
def test_the_budget_ends_hopeless_searches(text):
    assert suggestions(read_statement(text), Verdict("disproved", "")) == []


def test_the_result_is_reproducible():
    text = "G(q)*G(q^4) + q*H(q)*H(q^4) = phi(q^5)/f(-q^2)"
    assert len(first := repaired(text)) == 2
    assert repaired(text) == first


def test_somos_table():
    def polynomial(text):
        return Translator("eta")(difference(*read_statement(text).sides)).numerator

    rng = random.Random(1)
    lines = re.findall(r"^\w+: (.*)", corpus_file("eta/somos.txt").read_text(), re.MULTILINE)
    restored = 0
    for line in rng.sample(lines, 100):
        match = rng.choice(list(re.finditer(r"\d+", line)))
        found = repaired(f"{line[: match.start()]}{int(match[0]) + rng.randint(1, 9)}{line[match.end() :]}")
        restored += any(polynomial(line).is_multiple_of(polynomial(s.identity)) for s in found)
    assert restored >= 95
