"""The quick test of Laurent coefficients equals the one that writes them out."""

import pytest

from idealtheta.language import read_expression
from idealtheta.theta.ye import decide
from idealtheta.theta.ye.decision import Record
from idealtheta.theta.ye.jacobi_forms import leading_coefficient_test
from idealtheta.theta.ye.translation import Translation
from idealtheta.theta.ye.zeros import coefficient_test


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("theta1'*theta1(2*z) - 2*theta1(z)*theta2(z)*theta3(z)*theta4(z)", None),
        ("theta3^3*theta3(2*z) - theta3(z)^4", 4),
        ("7*theta1(5*z)^2 - 25*theta1(z)*theta1(7*z)", 6),
        ("theta3^40*(theta4^3*theta4(2*z) - theta4(z)^4 + theta1(z)^4) + theta2^40*theta1(z)^4", 4),
        ("wp'(z)^2 - 4*wp(z)^3 + 4/3*E4(tau)*wp(z) + 8/27*E6(tau)", None),
        ("wp'(z)^2 - 4*wp(z)^3 + 4/3*E4(tau)*wp(z)", 0),
        ("4*wp(2*z) - wp(z)", 2),
        ("(2*eta(tau)^3 - theta1')*theta2(z/2) + I*(theta3^4 - theta2^4 - theta4^4)*theta3(z/2)", None),
    ],
)
def test_both_tests_find_the_order_at_zero(text, order):
    f = Translation("theta")(read_expression(text)).top
    for last in range(8):
        for test in (coefficient_test, leading_coefficient_test):
            assert (test(f, "z", range(-6, last + 1), Record()) is None) == (order is None or last < order)


def test_the_highest_degree_within_the_limits():
    assert decide("theta4(z)^200 = theta3(z)^200").failure.z_exponent == 0
