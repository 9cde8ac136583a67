"""Sums, substitutions and spellings that few identities use. The false ones differ at a term worked out from the definitions."""

import json

import pytest

import idealtheta

TRUE = [
    "sum(exp(-n^2*t), n, -oo, oo) = sqrt(pi/t)*sum(exp(-pi^2*n^2/t), n, -oo, oo)",
    "q*diff(sum((-1)^n*q^(n*(n + 1)/2), n, 0, oo), q) = sum((-1)^n*n*(n + 1)/2*q^(n*(n + 1)/2), n, 0, oo)",
    "subs(sum(sigma(0, n)*q^n, n, 1, oo), q, -q) = sum((-q)^n/(1 - (-q)^n), n, 1, oo)",
    "sum(sigma(6)*p(4)*q^(n^2), n, -oo, oo) = 60*phi(q)",
    "p(5*n + 4)/(-1)^n = 0 (mod 5) for n >= 0",
    "p(5*n + 4) = p(4) (mod 5) for n >= 0",
    "SeriesCoefficient[1/QPochhammer[q], {q, 0, 10}] == 42",
    "q_pochhammer(2, q, q) = (1 - q)*(1 - q^2)",
    "InverseEllipticNomeQ[q] == 16 q QPochhammer[q]^8 QPochhammer[q^4]^16/QPochhammer[q^2]^24",
]
FALSE = [
    ("q*diff(sum((-1)^n*q^(n*(n + 1)/2), n, 0, oo), q) = sum((-1)^n*n*(n + 1)*q^(n*(n + 1)/2), n, 0, oo)", 1, 1),
    ("sum(q^(n*2^n), n, 1, oo) = q^2 + q^8 + q^25", 24, 1),
    ("sum(q^(factorial(n) + n), n, 1, oo) = q^2 + q^4 + q^10", 9, 1),
    ("sum(q^n*prod(q + q^(k + 1), k, 1, n), n, 0, oo) = 1 + q^2", 3, 1),
    ("sum(q^n*phi(q^n), n, 1, oo) = q + 2*q^2", 2, 1),
    ("subs(sum(q^n/(1 - q^n), n, 1, oo), q, -q) = sum((-q)^n/(1 - q^n), n, 1, oo)", 2, 2),
    ("sum(sigma(6)*p(4)*q^(n^2), n, -oo, oo) = 48*phi(q)", 0, 12),
]


@pytest.mark.parametrize("identity", TRUE)
def test_proved_and_checked(identity):
    assert idealtheta.check(json.dumps(idealtheta.prove(identity).certificate()))


@pytest.mark.parametrize(("identity", "exponent", "coefficient"), FALSE)
def test_disproved_at_the_right_term(identity, exponent, coefficient):
    witness = idealtheta.prove(identity, suggest=False).witness
    assert (witness.exponent, witness.value) == (exponent, coefficient)


def test_results_show_themselves_in_a_notebook():
    assert idealtheta.expand("1/f1", 4)._repr_latex_() == "$1 + q + 2 q^{2} + 3 q^{3} + O(q^{4})$"
    assert idealtheta.singular_value("eta(tau)", "I")._repr_latex_() == r"$\frac{\Gamma(1/4)}{2 \pi^{3/4}}$"
    shown = idealtheta.prove(["f1 = f(-q)", "f1 = f2"], suggest=False)._repr_markdown_()
    assert shown.index("**Proved.**") < shown.index("**Disproved.**")
