"""The translation into atoms is what both the prover and the checker trust, so it is held against Arb."""

from fractions import Fraction

import mpmath
import pytest
from flint import acb, ctx
from hypothesis import given
from hypothesis import strategies as st
from numerics import series_value, value_of, vanishes

from idealtheta.atoms.expansion import expand_quotient
from idealtheta.families.printing import printer
from idealtheta.families.products import canonical_products
from idealtheta.families.translate import Translator
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.language import read_expression, to_text

rationals = st.builds(Fraction, st.integers(-7, 7), st.integers(1, 4))
scales = st.builds(Fraction, st.integers(1, 4), st.integers(1, 3))


def translated(text, nome="theta"):
    return Translator(nome)(read_expression(text))


@given(st.integers(1, 4), st.integers(0, 3), st.integers(-2, 2), rationals, rationals, scales, rationals)
def test_a_shifted_theta_function_keeps_its_value(j, order, slope, real, lap, scale, shift):
    primes = "'" * order
    text = f"theta{j}{primes}({slope}*z + ({real})*pi + ({lap / 4})*pi*tau | ({scale})*tau + ({shift}))"
    assert vanishes(f"{text} - ({to_text(printer('theta', True).quotient(translated(text)))})")


@given(st.integers(0, 5), st.sampled_from([-2, -1, 1]), rationals, rationals)
def test_weierstrass_in_thetas_keeps_its_value(order, slope, real, lap):
    text = "wp" + "'" * order + f"({slope}*z + ({real})*pi + ({lap})*pi*tau)"
    assert vanishes(f"{text} - ({printer('theta', True).text(without_weierstrass(translated(text).numerator))})")


powers = st.builds("{}q^({})".format, st.sampled_from(["", "-"]), scales)
products = st.one_of(
    st.builds("{}({})".format, st.sampled_from(["f", "phi", "psi", "chi", "G", "H", "a", "b"]), powers),
    st.builds("{}(q^({}))".format, st.sampled_from(["R", "c", "eta"]), st.integers(1, 3)),
    st.builds("{}({}, {})".format, st.sampled_from(["f", "qpoch"]), powers, powers),
    st.builds("qpoch(-q^({}), {})".format, st.integers(-2, 0), powers),
    st.builds("jtheta({}, 0, {}, {})".format, st.integers(1, 4), powers, st.integers(0, 3)),
    st.builds(
        "{}(({})*tau + ({}))".format, st.sampled_from(["eta", "E2", "E4", "E6", "j", "lambda"]), scales, rationals
    ),
)


@given(products, products)
def test_series_and_printed_forms_agree_with_arb(first, second):
    text = f"{first}*{second}"
    value = translated(text, "eta")
    with ctx.workprec(200):
        summed = series_value(expand_quotient(value, 12), acb(0, 3))
        assert abs(summed - value_of(text, "eta", Fraction(3))) < 1e-25
    assert vanishes(f"{text} - ({to_text(printer('eta').quotient(value))})", "eta")
    assert vanishes(
        f"{printer('eta').text(value.numerator)} - ({printer('eta').text(canonical_products(value.numerator))})", "eta"
    )


@given(st.sampled_from(["", "-", "I*"]), st.sampled_from([-2, -1, 1, 3]), st.integers(-3, 4), powers)
def test_a_product_in_a_variable_keeps_its_value(sign, frequency, exponent, base):
    text = f"qpoch({sign}exp({frequency}*I*z)*q^({exponent}), {base})"
    assert vanishes(f"{text} - ({to_text(printer('theta').quotient(translated(text)))})")


@pytest.mark.parametrize("j", [1, 2, 3, 4])
def test_the_intervals_follow_the_conventions_of_mpmath(j):
    expected = mpmath.jtheta(j, mpmath.mpf(1) / 3, mpmath.exp(-mpmath.pi * 9 / 10), 2)
    assert abs(complex(value_of(f"theta{j}''(1/3)")) - complex(expected)) < 1e-12


@pytest.mark.parametrize("name", ["sn", "cn", "dn"])
def test_jacobis_functions_follow_mpmath(name):
    expected = mpmath.ellipfun(name, mpmath.mpf(1) / 3, q=mpmath.exp(-mpmath.pi * 9 / 10))
    assert abs(complex(value_of(f"{name}(1/3)")) - complex(expected)) < 1e-12


def test_large_powers_agree_with_repeated_products():
    p = translated("f1/f2 + I*q^(1/3)*theta2 - 3/7").numerator
    assert p**5 == p * p * p * p * p
