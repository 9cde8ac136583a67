"""From series to products."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from idealtheta import InvalidInputError, UnsupportedError, guess, prove

PARTITIONS = [1, 1, 2, 3, 5, 7, 11, 15, 22, 30]


def coefficients(exponent, length):
    """∏ (1 − qⁿ)^exponent(n), one factor at a time."""
    series = [1] + [0] * (length - 1)
    for n in range(1, length):
        for _ in range(abs(e := exponent(n))):
            for k in range(n, length) if e < 0 else reversed(range(n, length)):
                series[k] += series[k - n] if e < 0 else -series[k - n]
    return series


@pytest.mark.parametrize(
    ("series", "product"),
    [
        (PARTITIONS, "1/f1"),
        ("0, 1, −24, 252, -1472, 4830, -6048", "q*f1^24"),
        ("[1 2 0 0 2 0 0 0 0 2 0 0 0]", "f2^5/(f1^2*f4^2)"),
        ("1,1,1,1,2,2,3,3,4,5,6,7,9,10,12,14,...", "1/(qpoch(q, q^5)*qpoch(q^4, q^5))"),
        ("1/2, 1/2, 1, 3/2, 5/2, 7/2, 11/2", "1/(2*f1)"),
        ([1, 0, 1, 1, 2, 2, 4, 4, 7, 8, 12], "(1 - q)/f1"),
        ([5, 0, 0, 0, 0], "5"),
        ("1 + q + q^3 + q^6 + q^10 + O(q^15)", "f2^2/f1"),
        ("q^-1 + 24 + 324*q + 3200*q^2 + 25650*q^3 + ...", "1/(q*f1^24)"),
    ],
)
def test_from_coefficients_it_is_a_guess(series, product):
    found = guess(series)
    assert (found.product, found.proved, found.identity) == (product, False, None)
    assert "guess" in str(found) and "guess" in found._repr_latex_()


def test_the_support_is_counted():
    found = guess(PARTITIONS)
    assert (found.terms, found.spare) == (10, 8)


@given(st.dictionaries(st.sampled_from([1, 2, 3, 4, 6, 12]), st.integers(-5, 5), min_size=1))
def test_eta_quotients_come_back(r):
    found = guess(coefficients(lambda n: sum(e for d, e in r.items() if n % d == 0), 80))
    assert prove(f"{found.product} = " + "*".join(f"f{d}^({e})" for d, e in r.items()))


@given(st.lists(st.integers(-3, 3), min_size=1, max_size=9))
def test_periodic_products_come_back(period):
    found = guess(coefficients(lambda n: period[(n - 1) % len(period)], 90))
    factors = (f"qpoch(q^{k}, q^{len(period)})^({e})" for k, e in enumerate(period, 1))
    assert prove(f"{found.product} = {'*'.join(factors)}")


@pytest.mark.parametrize(
    ("expression", "product"),
    [
        ("sift(1/f1, 5, 4)", "5*f5^5/f1^6"),
        ("E4(tau)^3 - E6(tau)^2", "1728*q*f1^24"),
        ("theta2", "2*q^(1/4)*f4^2/f2"),
        ("theta1(pi/3)", "sqrt(3)*q^(1/4)*f6"),
        ("G(q)*G(q^4) + q*H(q)*H(q^4)", "f2^4/(f1^2*f4^2)"),
        ("1/R(q) - 1 - R(q)", "f(-q^(1/5))/(q^(1/5)*f5)"),
        ("H(q)", "1/(qpoch(q^2, q^5)*qpoch(q^3, q^5))"),
        ("f1*f300", "f1*f300"),
    ],
)
def test_from_an_expression_it_is_proved(expression, product):
    found = guess(expression)
    assert (found.product, found.proved) == (product, True)
    assert prove(found.identity)


@pytest.mark.parametrize("series", [[1, 2, 3], "1 1 2 3 5 8 13 21 34 55", [2, 1, 1, 1, 1], "E4(tau)", "theta3(z)"])
def test_no_product(series):
    with pytest.raises(UnsupportedError):
        guess(series)


@pytest.mark.parametrize("series", [[], [0, 0], [1, 0.5], "1, 1/0", "f1 + O(q^3)", "1 + q + O(2)", "f1 - f(-q)", None])
def test_bad_input(series):
    with pytest.raises(InvalidInputError):
        guess(series)
