"""Equalities among numbers, as users prove them."""

import json

import mpmath
import pytest
import sympy

from idealtheta import check, limits, prove, singular_value

TRUE = [
    "j(I*sqrt(2)) = 8000",
    "j((1 + I*sqrt(67))/2)^(1/3) = 5280*exp(pi*I/3)",
    "j(2*I) = j(I/2) = 66^3",
    "j(I) + j(I*sqrt(2)) = 9728",
    "lambda(I*sqrt(2)) = (sqrt(2) - 1)^2",
    "sqrt(lambda(I*sqrt(7))) = (3 - sqrt(7))/(4*sqrt(2))",
    "2^(-1/4)*exp(pi*sqrt(13)/24)*chi(exp(-pi*sqrt(13))) = ((3 + sqrt(13))/2)^(1/4)",
    "2^(-1/4)*exp(5*pi/24)*chi(exp(-5*pi)) = (1 + sqrt(5))/2",
    "R(exp(-4*pi)) = sqrt(((5^(1/4) + 1)*sqrt(5)/(2*(5^(1/4) - 1)) + 1/2)^2 + 1) - (5^(1/4) + 1)*sqrt(5)/(2*(5^(1/4) - 1)) - 1/2",
    "eta(2*I) = gamma(1/4)/(2^(11/8)*pi^(3/4))",
    "eta(I*sqrt(3)) = 3^(1/8)*gamma(1/3)^(3/2)/(2^(4/3)*pi)",
    "psi(exp(-pi)) = 2^(-5/8)*exp(pi/8)*pi^(1/4)/gamma(3/4)",
    "phi(-exp(-2*pi)) = pi^(1/4)/(2^(1/8)*gamma(3/4))",
    "E2(exp(2*pi*I/3)) = 2*sqrt(3)/pi",
    "1/(E2(I) + 1) = pi/(3 + pi)",
    "E6(I) = 0",
    "j((3 + 2*I)/(2 + I)) = j((8 + I)/5)",
    "qpoch(exp(-2*pi), exp(-10*pi))*qpoch(exp(-8*pi), exp(-10*pi))*G(exp(-2*pi)) = 1",
    "sum(1/(exp((4*n + 1)*pi) - 1), n, 0, oo) - sum(1/(exp((4*n + 3)*pi) - 1), n, 0, oo) = (sqrt(pi)/gamma(3/4)^2 - 1)/4",
    "theta3''(0 | I)/theta3(0 | I) = -1/pi",
    "wp(pi/2 | I) = gamma(1/4)^4/(8*pi^3)",
    "sum(n^13/(exp(2*pi*n) - 1), n, 1, oo) = 1/24",
    "sum(1/sinh(pi*n)^2, n, 1, oo) = 1/6 - 1/(2*pi)",
    "sum(n^2*exp(-pi*n^2), n, -oo, oo) = pi^(1/4)/(4*pi*gamma(3/4))",
    "sum((-1)^n*(2*n + 1)^3/cosh((2*n + 1)*pi/2), n, 0, oo) = 0",
    "sum((-1)^(n + 1)*n/sinh(pi*n), n, 1, oo) = 1/(4*pi)",
    "prod(1 + exp(-(2*n - 1)*pi), n, 1, oo) = 2^(1/4)*exp(-pi/24)",
    "gamma(1/6) = 2^(-1/3)*sqrt(3/pi)*gamma(1/3)^2",
    "gamma(1/24)*gamma(11/24)/(gamma(5/24)*gamma(7/24)) = sqrt(3)*sqrt(2 + sqrt(3))",
    "gamma(-3/2) = 4*sqrt(pi)/3",
    "sqrt(3 + 2*sqrt(2)) = 1 + sqrt(2)",
    "(2^(1/3) - 1)^(1/3) = (1/9)^(1/3) - (2/9)^(1/3) + (4/9)^(1/3)",
    "(2 + 11*I)^(1/3) + (2 - 11*I)^(1/3) = 4",
    "(1 - sqrt(2))^(1/3) = exp(pi*I/3)*(sqrt(2) - 1)^(1/3)",
    "sqrt(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)) = 0",
    "4*cos(pi/16)^2 = 2 + sqrt(2 + sqrt(2))",
]


def verdict(text):
    return prove(text, suggest=False)


@pytest.mark.parametrize("text", TRUE)
def test_a_value_is_proved_and_its_neighbour_is_not(text):
    found = verdict(text)
    assert found.verdict == "proved" and found.domain is None
    assert check(json.dumps(found.certificate()))
    assert "Theorem" in found.explain() and "Theorem" in found.explain("latex")
    assert verdict(text + " + 10^(-60)").verdict == "disproved"


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(3 - 2*sqrt(2)) = 1 - sqrt(2)",
        "j((1 + I*sqrt(67))/2)^(1/3) = -5280",
        "exp(pi*sqrt(67)) = 5280^3 + 744",
        "phi(exp(-pi/400)) = 20",
        "gamma(1/5)*gamma(4/5) = pi/sin(2*pi/5)",
        "j(I*sqrt(2)) = 8000 + 10^(-3000)",
    ],
)
def test_a_false_value_is_disproved(text):
    assert verdict(text).verdict == "disproved"


@pytest.mark.parametrize(
    ("text", "expected", "reason"),
    [
        ("1/E6(I) = 1", "invalid", "division by zero"),
        ("1/(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)) = 1", "invalid", "division by zero"),
        ("j(-I) = 1728", "invalid", "upper half plane"),
        ("gamma(-2) = gamma(-2)", "invalid", "pole"),
        ("phi(exp(pi)) = 1", "invalid", "diverges"),
        ("j(I*pi) = j(I/pi)", "undecided", "r + s*I*sqrt(n)"),
        ("R(-exp(-pi)) = 1", "undecided", "carries a root"),
    ],
)
def test_refusals(text, expected, reason):
    found = verdict(text)
    assert found.verdict == expected and reason in found.reason


def test_closeness_alone_proves_nothing():
    with limits(precision=600):
        found = verdict(TRUE[8])
    assert found.verdict == "undecided" and "precision" in found.reason


def test_the_theorems_are_cited():
    found = verdict("eta(2*I) = gamma(1/4)/(2^(11/8)*pi^(3/4))")
    assert found.methods == ["separation bound"] and "the Chowla-Selberg formula" in found.cites
    assert verdict("sqrt(2 + sqrt(3)) = (1 + sqrt(3))/sqrt(2)").cites == []


def test_a_number_is_put_for_q():
    found = prove("let A(q) = D(E4(tau))\nA(exp(-2*pi)) = E4(I)/pi")
    assert found and check(found.certificate())


@pytest.mark.parametrize(
    ("f", "tau", "expected"),
    [
        ("eta(tau)", "I*sqrt(2)", lambda t: mpmath.eta(t)),
        ("eta(tau)", "(1 + I*sqrt(15))/4", lambda t: mpmath.eta(t)),
        ("theta3", "I*sqrt(5)", lambda t: mpmath.jtheta(3, 0, mpmath.expjpi(t))),
        ("f1", "I", lambda t: mpmath.qp(mpmath.expjpi(2 * t))),
        ("E2(tau)", "2*I", lambda t: 12 * mpmath.diff(mpmath.eta, t) / (1j * mpmath.pi * mpmath.eta(t))),
    ],
)
def test_the_value_of_a_form(f, tau, expected):
    value = singular_value(f, tau)
    assert abs(complex(value) - expected(complex(sympy.sympify(tau)))) < 1e-9
    assert abs(complex(value) - complex(value.to_sympy())) < 1e-9


def test_a_value_of_degree_64():
    value = singular_value("lambda(tau)", "I*sqrt(446)")
    q = mpmath.exp(-mpmath.pi * mpmath.sqrt(446))
    assert value.minimal_polynomial.degree == 64 and abs(float(value) / (16 * q) - 1) < 1e-12


def test_a_class_invariant_has_radicals():
    value = singular_value("2^(-1/4)*eta(tau)^2/(eta(tau/2)*eta(2*tau))", "I*sqrt(5)")
    assert str(value.minimal_polynomial) == "x^8 - x^4 - 1"
    assert verdict(f"{value.radicals} = ((1 + sqrt(5))/2)^(1/4)")


def test_a_sum_that_diverges_for_small_nomes_may_converge_at_its_own():
    assert prove("sum(exp(pi*n)/100^n, n, 0, oo) = 1/(1 - exp(pi)/100)").verdict == "undecided"


@pytest.mark.parametrize(
    "identity",
    [
        "(-8)^(2/3) = 4",
        r"\sqrt[3]{2 + \sqrt5} + \sqrt[3]{2 - \sqrt5} = 1",
        "j((1 + sqrt(-163))/2)^(1/3) = -640320",
        "cos(2*pi/7)^(1/3) + cos(4*pi/7)^(1/3) + cos(8*pi/7)^(1/3) = ((5 - 3*7^(1/3))/2)^(1/3)",
    ],
)
def test_a_disproof_says_if_real_roots_would_make_the_statement_true(identity):
    verdict = prove(identity, suggest=False)
    assert verdict.verdict == "disproved" and "roots are principal" in verdict.reason
    assert "roots are principal" not in prove(f"{identity} + 1", suggest=False).reason


def test_a_witness_against_numbers_names_no_point():
    verdict = prove("j(I*pi) = 1", suggest=False)
    assert verdict.verdict == "disproved" and "tau" not in verdict.reason
