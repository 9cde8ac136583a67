"""Ye's building blocks (thesis, section 6.1), compared in SymPy with the published relations."""

import re
from fractions import Fraction

import pytest
import sympy

from idealtheta import InvalidInputError, LimitError, discover, prove

# The thesis's nine of degree 3. Its last list misprints the sixth and the ninth; these are as in its Out[20].
NINE = [
    "theta2^5*theta3 - theta2*theta3^5 - theta3*theta2'' + theta2*theta3''",
    "theta2^5*theta4 + theta2*theta4^5 + theta4*theta2'' - theta2*theta4''",
    "theta2^4*theta3*theta4 + theta4*theta3'' - theta3*theta4''",
    "theta2*theta3^4*theta4 + theta4*theta2'' - theta2*theta4''",
    "theta3^5*theta4 - theta3*theta4^5 + theta4*theta3'' - theta3*theta4''",
    "theta2*theta3*theta4^4 + theta3*theta2'' - theta2*theta3''",
    "theta2^3*theta1' + theta4*theta3'' - theta3*theta4''",
    "theta3^3*theta1' + theta4*theta2'' - theta2*theta4''",
    "theta4^3*theta1' + theta3*theta2'' - theta2*theta3''",
]


def polynomial(text):
    """lhs − rhs, with a symbol of its own for each theta function."""
    left, _, right = re.sub(r"theta(\d)\(z\)", r"T\1", text).replace("'", "d").partition("=")
    return sympy.expand(sympy.sympify(f"({left}) - ({right or 0})"))


def in_ideal(p, generators):
    symbols = sorted(p.free_symbols.union(*(g.free_symbols for g in generators)), key=str)
    return sympy.groebner(generators, *symbols, order="grevlex").contains(p)


def test_class_one_generates_the_nine_of_the_thesis():
    found = discover(theta_class="I", degree=3)
    assert found.complete and all(map(prove, found))
    assert all(in_ideal(polynomial(text), [*map(polynomial, found)]) for text in NINE)


def test_no_relation_of_class_one_follows_from_the_others():
    found = [*map(polynomial, discover(theta_class=1, degree=3))]
    assert not any(in_ideal(p, found[:i] + found[i + 1 :]) for i, p in enumerate(found))


def test_class_one_starts_with_jacobis_two_formulas():
    assert list(discover(theta_class=1, degree=1)) == []
    assert list(discover(theta_class=1, degree=Fraction(3, 2))) == ["theta2*theta3*theta4 = theta1'"]
    assert discover(theta_class=1, degree=2)[1] == "theta2^4 + theta4^4 = theta3^4"


def test_class_one_holds_rademachers_formula_in_degree_five():
    found = [*map(polynomial, discover(theta_class=1, degree=5))]
    formula = polynomial("theta3''''*theta3 - 3*theta3''^2 - 2*theta3^2*theta2^4*theta4^4")
    assert formula in found or -formula in found


def test_class_two_spans_b1_and_b2():
    """The generators of Hemmecke, Radu and Ye; the span is over the theta constants, with Jacobi's quartic."""
    b1 = polynomial("theta2^2*theta2(z)^2 - theta3^2*theta3(z)^2 + theta4^2*theta4(z)^2")
    b2 = polynomial("theta2^2*theta1(z)^2 + theta4^2*theta3(z)^2 - theta3^2*theta4(z)^2")
    found = [*map(polynomial, discover(theta_class="II", degree=2))]
    quartic, unit = polynomial("theta3^4 - theta2^4 - theta4^4"), polynomial("inverse*theta2*theta3*theta4 - 1")
    assert len(found) == 2
    assert all(in_ideal(b, [*found, quartic, unit]) for b in (b1, b2))
    assert all(in_ideal(p, [b1, b2, quartic, unit]) for p in found)


def test_class_two_has_nothing_in_other_degrees():
    assert list(discover(theta_class=2, degree=1)) == []
    assert list(discover(theta_class=2, degree=7)) == list(discover(theta_class=2, degree=2))


@pytest.mark.parametrize(("kind", "degree"), [(3, 2), (1, Fraction(1, 3)), (1, 0), (2, 2.5), (2, "2"), ([], 2)])
def test_bad_questions(kind, degree):
    with pytest.raises(InvalidInputError):
        discover(theta_class=kind, degree=degree)


@pytest.mark.parametrize(("kind", "degree"), [(1, 40), (1, 10**9), (2, 10**9)])
def test_limits(kind, degree):
    with pytest.raises(LimitError):
        discover(theta_class=kind, degree=degree)
