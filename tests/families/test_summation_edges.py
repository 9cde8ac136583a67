"""Sums and products at the edges: poles, regions that are empty, and work that must be bounded."""

import pytest
from forgery import restated

from idealtheta import check, limits, prove
from idealtheta.atoms.combination import Combination, product_of
from idealtheta.bounds import allowance, spend
from idealtheta.errors import LimitError


@pytest.mark.parametrize(
    "identity",
    [
        "sum(q^(n^2)/prod(1 - q^k, k, 1, n), n, 0, oo) = G(q)",
        "sum(q^(n^2)*prod(1/(1 - q^k)^2, k, 1, n), n, 0, oo) = 1/f1",
        "sum(z^n*prod((1 - a*q^k)/(1 - q^(k + 1)), k, 0, n - 1), n, 0, oo) = qpoch(a*z, q)/qpoch(z, q)",
        "sum(q^n*prod(1 - q^k, k, n + 1, oo), n, 0, oo) = 1",
        "1/(1 + sum(z^n/qpoch(q, q, n), n, 0, oo)) = qpoch(z, q)/(1 + qpoch(z, q))",
        "prod(1 - q^n, n, 1, 40) = qpoch(q, q^2, 20)*qpoch(q^2, q^2, 20)",
    ],
)
def test_proved_and_checked(identity):
    verdict = prove(identity)
    assert verdict.verdict == "proved"
    assert check(verdict.certificate())


@pytest.mark.parametrize(
    ("identity", "power"),
    [
        ("sum(q^(n^2)/prod(1 - q^k, k, 1, n), n, -oo, oo) = G(q)", 1),  # an empty product is 1
        ("sum(q^(n^2)/prod(1 - q^k, k, 1, n), n, -1, oo) = G(q)", 1),
        ("prod(1 - q^n, n, 1, 300) = f1", 301),
        ("sum(q^n/(1 - q^n), n, 1, 150) = sum(q^n/(1 - q^n), n, 1, oo)", 151),
    ],
)
def test_first_difference(identity, power):
    verdict = prove(identity, suggest=False)
    assert verdict.verdict == "disproved"
    assert f"at q^{power}," in verdict.reason


def test_a_product_too_long_to_multiply_out_is_expanded():
    with limits(expanded_size=80_000):
        assert "at q^421," in prove("prod(1 - q^n, n, 1, 420) = f1", suggest=False).reason


@pytest.mark.parametrize(
    ("identity", "where"),
    [
        ("sum(z^n/(1 - q^n), n, 0, oo) = qpoch(z, q)", "term at n = 0"),
        ("sum(z^n*q^n/n, n, 0, oo) = qpoch(z, q)", "term at n = 0"),
        ("prod(1 + z*q^n/(1 - q^(n - 3)), n, 1, oo) = qpoch(z, q)", "factor at n = 3"),
    ],
)
def test_a_pole_for_all_values_of_the_variables(identity, where):
    verdict = prove(identity)
    assert verdict.verdict == "invalid"
    assert where in verdict.reason


@pytest.mark.parametrize("below", ["(1/qpoch(1/q, q, n))", "prod(1/(1 - q^k), k, -1, n - 2)"])
def test_two_reciprocals_hide_no_pole(below):
    assert prove(f"sum(q^n/{below}/qpoch(q, q, n), n, 0, oo) = 0").verdict in ("invalid", "undecided")


def test_a_sum_that_converges_for_a_large_base_is_not_invalid():
    clausen = "var z\nsum(1/(z^n - 1), n, 1, oo) = sum(z^(-n^2)*(z^n + 1)/(z^n - 1), n, 1, oo)"
    assert prove(clausen).verdict in ("proved", "undecided")


def test_the_links_of_a_chain_need_a_common_region():
    chain = "sum(z^n*q^n, n, 0, oo) = 1/(1 - z*q) = -sum(z^(-n)*q^(-n), n, 1, oo)"
    assert prove(chain).verdict == "undecided"
    result = check(restated(prove("z = z = z").certificate(), chain))
    assert not result
    assert "converge" in result.reason


def test_the_work_for_one_sum_adds_up():
    with limits(expanded_size=10), allowance("the work"):
        spend(6)
        with pytest.raises(LimitError, match="the work"), allowance("a part of it"):
            spend(6)
    spend(10**9)


def test_a_sum_past_its_allowance_is_still_disproved():
    with limits(expanded_size=100_000):
        assert prove("sum(q^n/(1 - z*q^n)^30, n, 1, oo) = qpoch(z, q)", suggest=False).verdict == "disproved"


def test_many_factors_at_once():
    factors = [Combination.constant(k) - Combination.q(k - 7) for k in range(2, 22)]
    assert product_of(factors) == product_of(factors[:10]) * product_of(factors[10:])


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("D(sum(z^n*q^(n^3), n, 0, oo))", "sum(n^3*z^n*q^(n^3), n, 0, oo)"),
        ("q*diff(sum(z^n*q^(n^3), n, 0, oo), q)", "sum(n^3*z^n*q^(n^3), n, 0, oo)"),
        ("sum(D(z^n*q^(n^3)), n, 0, oo)", "sum(n^3*z^n*q^(n^3), n, 0, oo)"),
        ("D(sum(exp(I*n*z)*q^n/(n + 1), n, 0, oo))", "sum(n*exp(I*n*z)*q^n/(n + 1), n, 0, oo)"),
        ("sift(z*sum(q^(n^3), n, 0, oo), 2, 0)", "z*sum(q^(4*n^3), n, 0, oo)"),
        ("sum(coeff(1/(1 - z*q), n)*q^(n^3), n, 0, oo)", "sum(z^n*q^(n^3), n, 0, oo)"),
    ],
)
def test_a_variable_under_an_operator_on_q_takes_no_value_with_q(left, right):
    assert prove(f"var z\n{left} = {right}", suggest=False).verdict in ("proved", "undecided")
    assert prove(f"var z\n{left} = 2*{right}", suggest=False).verdict == "disproved"


def test_d_holds_the_angle_of_a_defined_function_fixed():
    heat = "let F(z) = D(theta3(z))\nF(pi*tau/2) = "
    verdict = prove(heat + "-theta3''(pi*tau/2)/8")
    assert verdict.verdict == "proved"
    assert check(verdict.certificate())
    assert prove(heat + "D(theta3(pi*tau/2))", suggest=False).verdict == "disproved"


def test_the_reason_for_an_unknown_sum_in_a_variable():
    verdict = prove("var z\nsum(z^n*q^(n^3), n, 0, oo) = 1 + sum(z^n*q^(n^3), n, 1, oo)")
    assert verdict.reason.startswith("no method decides a statement with this sum")
