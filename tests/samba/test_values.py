"""Singular values, against published ones and PARI/GP's class polynomials."""

import subprocess

import pytest
import sympy
from flint import acb, arb, ctx
from support import peer

from idealtheta import InvalidInputError, LimitError, singular_value

H = "lambda(tau)*(1 - lambda(tau))^2/(16*(1 + lambda(tau))^4)"


@pytest.mark.parametrize(
    ("f", "tau", "expected"),
    [
        (H, "I*sqrt(58)", "1/396^4"),
        ("j(tau)", "(1 + sqrt(-163))/2", "-640320^3"),
        ("j(tau)", "exp(2*pi*I/3)", "0"),
        ("j(tau/2)", "2*I", "1728"),
        ("E4(tau)/eta1^8", "I*sqrt(2)", "20"),
        ("lambda(tau)", "I*sqrt(2)", "(sqrt(2) - 1)^2"),
        ("lambda(tau)", "(1 + sqrt(-3))/2", "(1 + sqrt(-3))/2"),
        ("theta2^2/theta3^2", "I*sqrt(3)", "(sqrt(6) - sqrt(2))/4"),
        ("theta3(0, q^3)/theta3", "I", "1/(6*sqrt(3) - 9)^(1/4)"),
        ("R(q)", "I", "sqrt((5 + sqrt(5))/2) - (1 + sqrt(5))/2"),
        ("eta2/eta1", "I", "2^(-3/8)"),
        ("exp(-pi*I/24)*eta((tau + 1)/2)/eta(tau)", "sqrt(-7)", "sqrt(2)"),
        ("I*lambda(tau) + sqrt(2)", "I", "I/2 + sqrt(2)"),
    ],
)
def test_published_values(f, tau, expected):
    value, number = singular_value(f, tau), sympy.sympify(expected)
    x = sympy.Symbol("x")
    assert sympy.expand(value.minimal_polynomial.to_sympy() - sympy.minimal_polynomial(number, x)) == 0
    for text in (value.decimal, value.radicals):
        assert abs(sympy.N(sympy.sympify(text) - number, 40)) <= 1e-25 * abs(sympy.N(number))
    assert value._repr_latex_().startswith("$")


def test_functions_of_dissections_and_eisenstein_series():
    """Ramanujan's Σ p(5n + 4)qⁿ = 5·f5⁵/f1⁶ makes the first 5·λ, and 2·E2(2τ) − E2(τ) = (θ₃⁴ + θ₄⁴)/2."""
    assert singular_value("q^(19/24)*sift(1/f1, 5, 4)*eta1^6/eta5^5*lambda(tau)", "I").radicals == "5/2"
    assert singular_value("(2*E2(2*tau) - E2(tau))/theta3^4", "I").radicals == "3/4"
    assert singular_value("E6(tau)/eta1^12", "I*sqrt(2)").radicals == "56*sqrt(2)"


@pytest.mark.parametrize(
    ("tau", "discriminant"), [("(1 + sqrt(-23))/2", -23), ("sqrt(-14)/3 + 1/3", -56), ("5*I", -100)]
)
def test_j_has_paris_class_polynomial(tau, discriminant):
    script = f"print(polclass({discriminant}))"
    expected = subprocess.run([peer("gp"), "-q"], input=script, capture_output=True, text=True, check=True).stdout
    value = singular_value("j(tau)", tau)
    assert value.minimal_polynomial == value.minimal_polynomial.ring(expected.strip())


def test_the_interval_holds_the_value():
    value = singular_value("lambda(tau)", "(1 + sqrt(-47))/4")
    with ctx.workprec(600):
        assert value.interval.contains((acb(1, arb(47).sqrt()) / 4).modular_lambda())
    assert value.radicals is None
    assert r"\approx" in value._repr_latex_()


@pytest.mark.parametrize(
    ("f", "tau", "error", "cause"),
    [
        ("1/j(tau)", "exp(2*pi*I/3)", InvalidInputError, "pole"),
        ("j(tau)", "-I", InvalidInputError, "upper half plane"),
        ("j(tau)", "I*pi", InvalidInputError, "imaginary quadratic"),
        ("j(tau)", "sqrt(2) + I", InvalidInputError, "imaginary quadratic"),
        ("7", "I", InvalidInputError, "constant"),
        ("j(tau)", "1000*I", LimitError, "discriminant"),
    ],
)
def test_refusals(f, tau, error, cause):
    with pytest.raises(error, match=cause):
        singular_value(f, tau)
