from fractions import Fraction

import pytest
import sympy
from numerics import vanishes

from idealtheta import InvalidInputError, UnsupportedError, expand, info, normal_form, prove


def test_dlmf_20_7_3_has_the_cofactors_of_the_paper():
    result = normal_form("theta3^2*theta1(z)^2 + theta4^2*theta2(z)^2 - theta2^2*theta4(z)^2")
    assert result == 0
    assert result.cofactors == ("theta4^2/theta2^2", "theta3^2/theta2^2")


@pytest.mark.parametrize(
    ("expression", "level", "nome"),
    [
        ("theta1(z)^5 + I*theta2(z)^3/theta3", None, "theta"),
        ("theta1(2*z)^2/wp(z) + theta2'(z)/theta1(z)^3", None, "theta"),
        ("wp(2*z)*eta(tau)^-4 + theta3(z + pi*tau/2)^2", None, "theta"),
        ("theta2(z/2)^2/(theta3(z) + 1)", None, "theta"),
        ("theta3^9*E2(tau)/E4(tau) + eta(tau)^7/theta3''", None, "theta"),
        ("eta2^25/eta1 + sqrt(2)*eta2^24", 4, "eta"),
        ("f2^24 + phi(q)^4 - phi(-q)^4", 8, "eta"),
        ("G(q^11)*H(q) - q^2*G(q)*H(q^11) + 1", None, "eta"),
        ("phi(q)^2 + phi(-q)^2", None, "eta"),
    ],
)
def test_the_cofactors_multiply_out_numerically(expression, level, nome):
    result = normal_form(expression, level=level)
    multiples = "".join(f" + ({c})*({g})" for c, g in zip(result.cofactors, result.generators, strict=True))
    assert vanishes(f"{expression} - (({result}){multiples})", nome)
    assert all(vanishes(generator, nome) for generator in result.generators)


def test_equal_functions_have_one_normal_form():
    assert normal_form("theta1(z)^4 + theta3(z)^4") == normal_form("theta2(z)^4 + theta4(z)^4") != 0
    assert normal_form("theta4^3*theta4(2*z)") == normal_form("theta4(z)^4 - theta1(z)^4")
    assert normal_form("eta2^24", level=4) == "eta1^16*eta4^8 + 16*eta1^8*eta4^16"
    assert prove(
        sympy.Eq(normal_form("theta3^4").to_sympy(), normal_form("theta2^4 + theta4^4").to_sympy(), evaluate=False)
    )


def test_what_has_no_normal_form_says_so():
    with pytest.raises(InvalidInputError, match="dividing 4"):
        normal_form("eta3", level=4)
    with pytest.raises(UnsupportedError, match="several variables"):
        normal_form("theta1(z + w) + theta1(z)")


def test_expansions():
    assert [c for _, c in expand("j(tau)", 4).terms()] == [1, 744, 196884, 21493760]
    assert [c for _, c in expand("eta(tau)^24", 5).terms()] == [1, -24, 252, -1472, 4830]
    assert str(expand("theta2", 3)) == "2*q^(1/4) + 2*q^(9/4) + O(q^(13/4))"
    assert str(expand("1/(phi(q) - 1)", 4)) == "1/2*q^(-1) - 1/2*q^2 + O(q^3)"
    assert str(expand("lambda(tau)", 2, cusp="0", nome="theta")) == "1 - 16*q + O(q^2)"


@pytest.mark.parametrize(
    ("function", "weight", "level", "character"),
    [
        ("eta(tau)^2*eta(11*tau)^2", 2, 11, "trivial"),
        ("eta(tau)^3*eta(7*tau)^3", 3, 7, "(-7/d)"),
        ("eta(12*tau)^2", 1, 144, "(-4/d)"),
        ("eta(24*tau)", Fraction(1, 2), 576, "(12/d)"),
        ("j(tau)", 0, 1, "trivial"),
    ],
)
def test_weight_level_and_character_of_well_known_forms(function, weight, level, character):
    found = info(function)
    assert (found.weight, found.level) == (weight, level)
    assert character in found.character


def test_orders_at_the_cusps():
    assert info("(eta(5*tau)/eta(tau))^6").orders == {"oo": 1, "0": -1}
    assert info("E4(tau)^3 - E6(tau)^2").orders == {"oo": 1}
    assert info("E4(tau)/(E4(tau) - E4(2*tau))").orders == {"oo": -1, "0": 0}
    assert (info("G(q)").power_of_q, info("E2(tau)").quasimodular) == (Fraction(-1, 60), True)
    with pytest.raises(InvalidInputError, match="weight"):
        info("E4(tau) + E6(tau)")
