"""Roots of functions: the branch that vanishes, the domain that is claimed, and the certificates."""

import copy
import json
import random
from fractions import Fraction

import pytest
from flint import arb

from idealtheta import UnsupportedError, check, expand, guess, limits, prove
from idealtheta.families.numeric import Evaluator
from idealtheta.language import read_statement
from idealtheta.language.tree import difference
from idealtheta.precision import working_precision

EVERYWHERE, REAL_NOMES, SMALL = "upper half plane", "0 < q < 1", "small q"


def modulus(degree):
    return f"(1 - phi(-q^{degree})^4/phi(q^{degree})^4)"


def of_degree(degree, text):
    return text.replace("alpha", modulus(1)).replace("beta", modulus(degree))


NESTED = "sqrt((1 + sqrt(alpha*beta) + sqrt((1 - alpha)*(1 - beta)))/2)"
SIXTH_ROOT = "(16*alpha*beta*(1 - alpha)*(1 - beta))^(1/6)"
TRUE = [
    (of_degree(3, "(alpha*beta)^(1/4) + ((1 - alpha)*(1 - beta))^(1/4) = 1"), EVERYWHERE),
    (of_degree(5, f"sqrt(alpha*beta) + sqrt((1 - alpha)*(1 - beta)) + 2*{SIXTH_ROOT} = 1"), EVERYWHERE),
    (of_degree(1, "f(q) = phi(q)*2^(-1/6)*(alpha*(1 - alpha)/q)^(1/24)"), EVERYWHERE),
    (of_degree(1, "phi(q^(1/2)) = phi(q)*sqrt(1 + sqrt(alpha))"), EVERYWHERE),
    (of_degree(3, f"(alpha*beta^5)^(1/8) + ((1 - alpha)*(1 - beta)^5)^(1/8) = {NESTED}"), REAL_NOMES),
    (of_degree(5, f"(alpha*beta^3)^(1/8) + ((1 - alpha)*(1 - beta)^3)^(1/8) = sqrt(1 - {SIXTH_ROOT})"), REAL_NOMES),
    ("(E4(tau)^3 - E6(tau)^2)^(1/24) = 1728^(1/24)*eta(tau)", EVERYWHERE),
    ("E4(tau)^(1/4) = theta3^2*(1 - lambda(tau) + lambda(tau)^2)^(1/4)", REAL_NOMES),
    ("c(q) = (a(q)^3 - b(q)^3)^(1/3)", EVERYWHERE),
    ("sqrt(1 + k)*sqrt(1 - k) = kp", EVERYWHERE),
    ("sqrt(1 + kp)*sn(K/2)*cn(u) = cn(u)", EVERYWHERE),
    ("sqrt(2*K) = sqrt(pi)*theta3", EVERYWHERE),
    ("sqrt((sqrt(2) + 1)*f1^2)*sqrt(sqrt(2) - 1) = f1", EVERYWHERE),
    ("sqrt(2 + sqrt(2))*f1 = 2*cos(pi/8)*f1", EVERYWHERE),
    ("(-E4(tau)^3)^(1/3) = exp(pi*I/3)*E4(tau)", REAL_NOMES),
    ("sqrt(1 + 2^(4/3)*q + 4^(1/3)*q^2) = 1 + 2^(1/3)*q", REAL_NOMES),
    ("1/(1 + sqrt(E4(tau))) = (sqrt(E4(tau)) - 1)/(E4(tau) - 1)", REAL_NOMES),
]
TRAPS = [
    "sqrt(j(tau) - 1728) = E6(tau)/eta(tau)^12",
    "sqrt(1 - 4*lambda(tau)*(1 - lambda(tau))) = 1 - 2*lambda(tau)",
    "sqrt(E2(tau)^2) = E2(tau)",
    "sqrt(1 - 4*q + 4*q^2) = 1 - 2*q",
    "((1 - 3*q)^3)^(1/3) = 1 - 3*q",
    "sqrt((2 - sqrt(E4(tau)))^2) = 2 - sqrt(E4(tau))",
    "sqrt(sqrt(E6(tau)^4)) = E6(tau)",
    "sqrt((2*q - 1)^2*f1)*sqrt(f1) = (1 - 2*q)*f1",
    "((1 + 30*I*q)^4)^(1/4) = 1 + 30*I*q",
]


def holds_with_principal_roots(identity):
    """At a few nomes from small to large, by Arb."""
    statement = read_statement(identity)
    with working_precision(600):
        evaluators = [Evaluator(statement.nome, Fraction(1, n), {"u": Fraction(1, 3)}) for n in (1, 2, 5, 12)]
        return [abs(evaluate(difference(*statement.sides))) < arb(10) ** -20 for evaluate in evaluators]


@pytest.mark.parametrize(("identity", "domain"), TRUE)
def test_a_true_line_is_proved_where_it_holds(identity, domain):
    verdict = prove(identity)
    assert (verdict.verdict, verdict.domain) == ("proved", domain)
    assert check(json.dumps(verdict.certificate()))
    assert "QED" in verdict.explain() and verdict.explain("latex")
    assert all(holds_with_principal_roots(identity))


@pytest.mark.parametrize("identity", TRAPS)
def test_a_line_that_fails_for_larger_q_is_claimed_for_small_q_only(identity):
    verdict = prove(identity)
    assert (verdict.verdict, verdict.domain) == ("proved", SMALL)
    assert "need not be principal" in " ".join(verdict.explain().split())
    assert not all(holds_with_principal_roots(identity))


@pytest.mark.parametrize(
    ("identity", "exponent", "coefficient"),
    [
        (of_degree(3, "((1 - alpha)*(1 - beta))^(1/4) - (alpha*beta)^(1/4) = 1"), 1, "-8"),
        ("sqrt(j(tau) - 1728) = -E6(tau)/eta(tau)^12", Fraction(-1, 2), "2"),
        ("sqrt(-f1^2) = -I*f1", 0, "2*I"),
        ("(2*f1^3)^(1/3) = 3^(1/3)*f1", 0, "2^(1/3) - 3^(1/3)"),
        ("sqrt(E4(tau)^2 + q^40) = E4(tau)", 40, "1/2"),
        ("sqrt(1 + q)*sqrt(1 + q^2) = sqrt(1 + q + q^2)", 3, "1/2"),
    ],
)
def test_another_branch_is_disproved_by_its_first_coefficient(identity, exponent, coefficient):
    verdict = prove(identity, suggest=False)
    assert verdict.verdict == "disproved"
    assert (verdict.witness.exponent, str(verdict.witness.value)) == (exponent, coefficient)
    assert verdict.explain() and verdict.explain("latex")


def test_another_branch_is_disproved_beside_a_variable():
    assert prove("sqrt(1 + kp)*sn(K/2)*cn(u) = -cn(u)", suggest=False).verdict == "disproved"


@pytest.mark.parametrize(
    ("identity", "verdict"),
    [
        ("sqrt(1 - sn(u)^2) = cn(u)", "undecided"),
        ("sqrt(-(1 + I*q)^2) = I*(1 + I*q)", "undecided"),  # the side of the cut is chosen by the second coefficient
        ("sqrt(theta3^4 - theta2^4 - theta4^4) = 0", "undecided"),
        ("1/(sqrt(E4(tau)^2 + 2*E4(tau) + 1) - E4(tau) - 1) = 1", "invalid"),
    ],
)
def test_what_has_no_clear_branch_or_value(identity, verdict):
    assert prove(identity, suggest=False).verdict == verdict


def test_random_powers_have_one_right_branch():
    rng = random.Random(14)
    for _ in range(8):
        n, a, b = rng.choice((2, 3, 4, 5)), rng.randint(1, 9), rng.randint(-9, 9)
        root = f"({a} + ({b})*q*E4(tau))"
        power = f"(({root}^{n} + q) - q)^(1/{n})"
        assert check(prove(f"{power} = {root}").certificate())
        assert prove(f"{power} = exp(2*pi*I/{n})*{root}", suggest=False).verdict == "disproved"


def test_the_proof_of_one_branch_is_no_proof_of_the_other():
    certificate = copy.deepcopy(prove("sqrt(1 + 2*q + q^2) = 1 + q").certificate())
    (norm,) = certificate["lemmas"]
    for term in norm["polynomial"]:
        if any(certificate["atoms"][place]["kind"] == "root" for place, _ in term[1]):
            term[0] = str(-Fraction(term[0]))
    assert "another branch" in check(certificate).reason


def test_derivatives():
    verdict = prove("D(sqrt(E4(tau))) = (E2(tau)*E4(tau) - E6(tau))/(6*sqrt(E4(tau)))")
    assert check(verdict.certificate())
    assert prove("diff(sqrt(1 - 4*q), q) = -2/sqrt(1 - 4*q)")
    assert prove("diff(sqrt(1 - 4*q), q) = 2/sqrt(1 - 4*q)", suggest=False).verdict == "disproved"


def test_series_and_products():
    catalan = expand("(1 - sqrt(1 - 4*q))/(2*q)", 80)
    assert catalan[:6] == [1, 1, 2, 5, 14, 42]
    assert catalan[79] * 80 == catalan[78] * 314
    assert guess("sqrt(k)").product == "2*q^(1/4)*f1^2*f4^4/f2^6"
    assert guess(of_degree(1, "(alpha*(1 - alpha))^(1/24)")).proved
    with pytest.raises(UnsupportedError, match="not cyclotomic"):
        expand("(2*f1)^(1/3)", 4)


@pytest.mark.parametrize(
    "identity",
    [
        "(16*E4(2*tau) + E4(tau/2) + E4((tau + 1)/2))^(1/13) = (18*E4(tau))^(1/13)",
        "sqrt(1 + 2*(pi*q)^(1/3) + (pi*q)^(2/3)) = 1 + (pi*q)^(1/3)",
    ],
)
def test_the_work_for_roots_is_bounded(identity):
    with limits(expanded_size=300):
        assert "expanded_size" in prove(identity, suggest=False).reason
