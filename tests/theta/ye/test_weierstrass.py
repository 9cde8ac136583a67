"""Theorem 4.5. Algorithm 4.1 checks each answer from the Laurent series of ℘, which the rewriting never uses."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from idealtheta.cli import main
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.language import read_statement, to_text
from idealtheta.theta.ye import algorithm_4_1, weierstrass_form


def assert_is_form_of(expression):
    text = to_text(weierstrass_form(expression))
    assert not any(f"theta{j}(z" in text for j in (1, 2, 3, 4))
    assert algorithm_4_1(f"{expression} = {text}")


@pytest.mark.parametrize(
    ("expression", "form"),
    [
        ("theta1'^2*theta2(z)^2/(theta2*theta1(z))^2", "wp(z) - (theta3^4 + theta4^4)/3"),
        ("theta1'^2*theta3(u)^2/(theta3*theta1(u))^2", "wp(u) - (theta2^4 - theta4^4)/3"),
        ("theta1'^2*theta4(z)^2/(theta4*theta1(z))^2", "wp(z) + (theta2^4 + theta3^4)/3"),
        ("theta1'^2*theta2(z)*theta3(z)*theta4(z)/theta1(z)^3", "-wp'(z)/2"),
        ("(theta1(z)^4 + theta3(z)^4)/(theta2(z)^4 + theta4(z)^4)", "1"),
        ("(theta1(z)^4 + theta3(z)^4 - theta2(z)^4 - theta4(z)^4)/theta1(z)", "0"),
    ],
)
def test_theorem_4_5_and_remark_4_1(expression, form):
    assert weierstrass_form(expression) == read_statement(form).sides[0]


@given(st.integers(-1, 1), st.integers(-1, 1), st.integers(-1, 1))
def test_every_elliptic_theta_quotient(a, b, c):
    powers = (-2 * a - 2 * b - 3 * c, 2 * a + c, 2 * b + c, c)
    assert_is_form_of("*".join(f"theta{j}(z)^({n})" for j, n in enumerate(powers, 1)))


@pytest.mark.parametrize(
    "expression",
    [
        "theta2(z)^2/theta1(z)^2 + I*E2(tau)*theta3(z)^2/theta4(z)^2",
        "theta1(z)*theta2(z)/(theta1(z)*theta2(z) + theta3(z)*theta4(z))",
        "theta3(z + pi*tau/2)^2*exp(2*I*z)/theta1(z)^2",
        "wp(z + pi/2)",
        "wp''(z)",
        "(theta2(z) + 1)*(theta1(z)^4 + theta3(z)^4)/(theta2(z)^5 + theta2(z)*theta4(z)^4 + theta1(z)^4 + theta3(z)^4)",
        "sqrt(5)*theta3^5/theta2",
    ],
)
def test_sums_quotients_and_shifts(expression):
    assert_is_form_of(expression)


@pytest.mark.parametrize(
    "expression",
    ["theta2(z)/theta1(z)", "theta1(z)^2", "exp(2*I*z)", "wp(z) + theta3(z)", "wp(2*z)", "wp(z) + wp(w)", "theta1'(z)"],
)
def test_what_is_no_elliptic_theta_quotient(expression):
    with pytest.raises(UnsupportedError):
        weierstrass_form(expression)


def test_an_equation_is_refused():
    with pytest.raises(InvalidInputError):
        weierstrass_form("wp(z) = 1")


def test_the_command(capsys):
    assert main(["weierstrass", "--json", "-2*theta1'^2*theta2(z)*theta3(z)*theta4(z)/theta1(z)^3"]) == 0
    assert json.loads(capsys.readouterr().out) == {"form": "wp'(z)"}
    assert main(["weierstrass", "--format", "latex", "wp(z)"]) == 0
    assert r"\wp" in capsys.readouterr().out
    assert main(["weierstrass", "theta1(z)"]) == 3
