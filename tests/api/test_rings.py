"""Rings as objects, and one normal form for equal functions."""

import pickle
import random
from fractions import Fraction

import pytest
import sympy
from numerics import vanishes

from idealtheta import InvalidInputError, expand, normal_form, prove, ring

JACOBI = "(eta1^16*eta4^8 + 16*eta1^8*eta4^16)"  # eta2^24
CUBIC = {"a": "a(q)", "b": "b(q)", "c": "c(q)"}

EQUAL = [
    (4, f"{JACOBI}/eta2^24", "1"),
    (4, f"eta2^24/{JACOBI}", "1"),
    (4, f"{JACOBI}/eta2^25", "1/eta2"),
    (4, f"(I*{JACOBI}/eta2^24 + eta4)/eta1^3 + eta2", "I/eta1^3 + eta4/eta1^3 + eta2"),
    (4, "phi(q)^4 + 3*phi(-q)^4", "4*phi(-q)^4 + 16*q*psi(q^2)^4"),
    (4, "1/(phi(q)^2 + phi(-q)^2)", "(phi(q)^2 - phi(-q)^2)/(16*q*psi(q^2)^4)"),
    (4, "1/(phi(q) + I*phi(-q))", "(phi(q) - I*phi(-q))*(phi(q)^2 - phi(-q)^2)/(16*q*psi(q^2)^4)"),
    (4, f"(eta1^8 + 3*eta4^8)*{JACOBI}/(eta1^9 + 3*eta1*eta4^8)", "eta2^24/eta1"),
    (16, "phi(q) - phi(-q)", "4*q*psi(q^8)"),
    (6, "psi(q)^3/psi(q^3) + 2*phi(-q)^3/phi(-q^3)", "3*psi(q)^3/psi(q^3) - 18*q*psi(q^3)^3/psi(q)"),
    (9, "(f1^3 + 9*q*f9^3)^3/f3^3", "b(q)^3 + c(q)^3"),
    ("theta", "(theta2^4 + theta4^4)/theta3^4", "1"),
    ("theta", "theta2^4/(theta3 + theta4)", "(theta3 - theta4)*(theta3^2 + theta4^2)"),
    ("theta", "theta2^4/(theta3 + I*theta4)", "(theta3 - I*theta4)*(theta3^2 - theta4^2)"),
    ("theta", "theta2/eta(tau)^3", "2/(theta3*theta4)"),
    ("theta", "(theta3^2*theta3(z)^2 - theta4^2*theta4(z)^2)/theta2(z)^3", "theta2^2/theta2(z)"),
    ("theta", "theta1(2*z)/theta1(z)", "2*theta2(z)*theta3(z)*theta4(z)/(theta2*theta3*theta4)"),
    ("theta", "wp(z)", "(theta3*theta4*theta2(z)/theta1(z))^2 + (theta3^4 + theta4^4)/3"),
]


@pytest.mark.parametrize(("of", "left", "right"), EQUAL)
def test_equal_functions_have_one_form(of, left, right):
    nome, level = ("theta", None) if of == "theta" else ("eta", of)
    assert vanishes(f"{left} - ({right})", nome)
    x, y = map(ring(of), (left, right))
    assert x == y and hash(x) == hash(y) and str(x) == str(y) and x != y + 1
    assert vanishes(f"{left} - ({x})", nome)
    assert ring(of)(str(x)) == x == pickle.loads(pickle.dumps(x)) == ring(of)(x.to_sympy())
    result = normal_form(left, level=level)
    assert result.normal_form == str(x) == normal_form(right, level=level).normal_form
    multiples = "".join(f" + ({c})*({g})" for c, g in zip(result.cofactors, result.generators, strict=True))
    assert vanishes(f"{left} - (({result}){multiples})", nome)


@pytest.mark.parametrize("level", [4, 6, 8, 9])
def test_a_laurent_multiple_of_a_relation_changes_no_form(level):
    rng, home = random.Random(level), ring(level)

    def quotient():
        return "*".join(f"{g}^({rng.randint(-4, 4)})" for g in home.gens)

    for relation in home.ideal.generators[:3]:
        shift = quotient()
        function = f"({relation} + {relation.ring.from_dict({relation.leading_monomial: 5})})*{shift} + {quotient()}"
        other = f"{function} + 7*({relation})*{quotient()} - 3*({relation})*{shift}"
        assert str(home(function)) == str(home(other))
        assert prove(f"{function} = {home(function)}")


def test_quotients_in_the_theta_ring_have_one_form():
    assert normal_form("1/E4(tau)") == normal_form("2/(theta2^8 + theta3^8 + theta4^8)")
    assert normal_form("theta3^4/(theta3^4 + 1)") == normal_form("1 - 1/(theta2^4 + theta4^4 + 1)")
    assert normal_form("wp(z)*theta2/wp(z)^2") == normal_form(
        "theta2/((theta2*theta3*theta4(z)/theta1(z))^2 - (theta2^4 + theta3^4)/3)"
    )


def test_a_form_that_depends_on_the_input_says_so():
    assert normal_form("eta2^25/eta1", level=4).caveat == ""
    assert "depends" in normal_form("eta2^24/(eta1^8 + 3*eta4^8)", level=4).caveat
    assert "depends" in normal_form("phi(q) - phi(-q)").caveat
    assert "chosen from the input" in normal_form("theta3^4").caveat
    assert normal_form("theta1(z/2 | 3*tau)").ring == "the theta ring in z/2 and 3*tau"


@pytest.mark.parametrize("of", ["theta", 6, CUBIC], ids=str)
def test_the_laws_of_a_ring(of):
    home = ring(of)
    x, y, z = home.gens[:3]
    assert (x + y) * (x - y) == x**2 - y**2 != (x - y) ** 2
    assert (x + Fraction(1, 2)) * 2 - 1 == x + x == 1 - (1 - 2 * x) == -(-4 * x / 2)
    assert x**0 == 1 and not x - x and x * (y + z) == z * x + y * x
    assert {home(3), 3, home("6/2"), x - x + 3} == {3} and hash(home(Fraction(2, 3))) == hash(Fraction(2, 3))
    assert x != "x" and x != 1.5 and x != ring(4).gens[0]
    assert pickle.loads(pickle.dumps(home)) == home and pickle.loads(pickle.dumps(x * y)) == x * y
    assert x._repr_latex_().startswith("$") and home._repr_latex_().startswith("$")
    for relation in home.ideal.generators:
        assert not sum(c * product(home.gens, exponents) for exponents, c in relation.terms())


def product(gens, exponents):
    result = 1
    for g, e in zip(gens, exponents, strict=True):
        result = g**e * result
    return result


def test_ramanujans_theta_functions_lie_in_the_theta_ring():
    assert ring()("phi(q)") == ring()("theta3") and ring()("2*q^(1/4)*psi(q^2)") == ring()("theta2")
    assert "psi(q)" not in ring()


def test_units():
    e1, e2, e4 = ring(4).gens
    assert (e1**8 + 16 * e4**8) ** -1 == (e1 * e4) ** 8 / e2**24
    for non_unit in (e1**8 + 15 * e4**8, e1 + e4, e1 + 1, ring()("E2(tau)"), ring()("wp(z)"), ring(CUBIC)("b")):
        assert not non_unit.is_unit()
        with pytest.raises(InvalidInputError, match="not a unit"):
            1 / non_unit
    with pytest.raises(ZeroDivisionError):
        e1 / (e2**24 - ring(4)(JACOBI))
    x, y = ring(["(eta1/eta2)^24", "(eta2/eta1)^24"]).gens
    assert 1 / x == y


def test_given_functions():
    home = ring(CUBIC)
    a, b, c = home.gens
    assert home("a(q)") == home("a") == home(sympy.Symbol("a")) == a
    assert home("c*b(q)") == b * c and (a**3).to_sympy() == sympy.sympify("b**3 + c**3")
    assert [n for _, n in (a**2).expand(3).terms()] == [1, 12, 36]
    assert prove(a**3 - b**3 - c**3) and expand(a, 2) == expand("a(q)", 2)
    assert ring(3)(b) == ring(3)("eta1^3/eta3") and "E2(tau)" not in home


def test_an_element_keeps_its_meaning_under_another_nome():
    x = ring()("q*theta3")  # q = exp(pi*I*tau)
    assert ring(["q"], nome="theta").gens[0].expand(1) == expand("q", 1)
    assert ring(2)(ring(["q^2"], nome="theta").gens[0]) == ring(2)("q")
    assert expand(x, 3, nome="theta") == x.expand(3)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ring(0),
        lambda: ring(True),
        lambda: ring("eta"),
        lambda: ring([]),
        lambda: ring(4, level=4),
        lambda: ring(4, nome="theta"),
        lambda: ring(4)("eta3"),
        lambda: ring(4)("1/(eta1 + eta2)"),
        lambda: ring(4)("1/(eta1 - eta1)"),
        lambda: ring(4)(1.5),
        lambda: ring()("x"),
        lambda: ring()("theta1(w)"),
        lambda: ring()("theta1(z/2)"),
        lambda: ring()("eta(2*tau)"),
        lambda: ring()("j(tau)/E4(tau)^4"),
        lambda: ring(4)(1) + ring(6)(1),
        lambda: ring(4).gens[0] ** Fraction(1, 2),
    ],
)
def test_bad_input(call):
    with pytest.raises(InvalidInputError):
        call()
