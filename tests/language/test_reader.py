"""The trees that the reader makes, and which q they mean."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from idealtheta.errors import InvalidInputError
from idealtheta.language import nome_of, read_expression, read_statement
from idealtheta.language.syntax.polynomials import polynomial_sides
from idealtheta.language.tree import Add, Call, Mul, Num, Pow, Statement, Sym

q, z, tau = Sym("q"), Sym("z"), Sym("tau")
f1 = Call("euler", (Num(1),))


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("z - 2*q/3", Add((z, Mul((Num(Fraction(-2, 3)), q))))),
        ("-q^2", Mul((Num(-1), Pow(q, Num(2))))),
        ("q/u1^2*z", Mul((q, z, Pow(f1, Num(-2))))),
        ("1/(1/f1)", Pow(Pow(f1, Num(-1)), Num(-1))),
        ("9^9^9^9", Pow(Num(9), Pow(Num(9), Pow(Num(9), Num(9))))),
        ("theta1''", Call("theta1", (Num(0),), 2)),
        ("theta2(z | 2*tau)", Call("theta2", (z, Mul((Num(2), tau))))),
        ("theta3'(z, q)", Call("jtheta", (Num(3), z, q), 1)),
        ("jtheta(3, z, q, 1)", Call("jtheta", (Num(3), z, q), 1)),
        ("eta3", Call("eta", (Mul((Num(3), tau)),))),
        ("eta(q)", Call("etaq", (q,))),
        ("a*G*j", Mul((Sym("a"), Sym("G"), Call("j", (tau,))))),
        ("a(q)", Call("a", (q,))),
        ("e^2*E", Mul((Pow(Sym("e"), Num(2)), Call("E", ())))),
        ("e^(i z)", Call("exp", (Mul((Sym("I"), z)),))),
        ("x*theta1(x)", Mul((Sym("x"), Call("theta1", (Sym("x"),))))),
        (Fraction(4, 2), Num(2)),
    ],
)
def test_trees(text, tree):
    assert read_expression(text) == tree


def test_names():
    assert read_expression("x^2 - y", {"x": "f1", "y": z}) == Add((Pow(f1, Num(2)), Mul((Num(-1), z))))


def test_statements():
    assert read_statement(Call("theta3", (tau,))).sides[0] == Call("theta3", (tau,))
    assert read_statement("f1") == Statement((f1, Num(0)), "eta", None, "1")
    assert read_statement("a: f1 = q = z (mod 5)") == Statement((f1, q, z), "eta", 5, "a")
    assert read_statement(read_statement(f1), nome="theta") == Statement((f1, Num(0)), "theta")


@pytest.mark.parametrize("source", [0.5, None, True, b"f1", "f1 = f2", ""])
def test_what_is_no_expression(source):
    with pytest.raises(InvalidInputError):
        read_expression(source)


@pytest.mark.parametrize(
    ("text", "nome"),
    [
        ("eta(tau) = q^(1/24)*f1", "eta"),
        ("theta3 = phi(q)", "theta"),
        ("theta4 = f1^2/f2", "theta"),
        ("theta1' = 2*eta1^3", "theta"),
        ("wp(z) = q", "theta"),
        ("theta2 = 2*eta(q^4)^2/eta(q^2)", "theta"),
        ("theta3 = q*eta1 where q = exp(2*pi*I*tau)", "eta"),
    ],
)
def test_which_q(text, nome):
    assert read_statement(text).nome == nome


@pytest.mark.parametrize("pair", [("theta3*q", "tau"), ("sn(u)*f1", "eta2"), ("sift(theta3, 2, 0)", "j")])
def test_an_ambiguous_q_needs_the_option(pair):
    trees = list(map(read_expression, pair))
    with pytest.raises(InvalidInputError, match=r"exp\(pi\*I\*tau\).*exp\(2\*pi\*I\*tau\).*--nome theta\|eta"):
        nome_of(*trees)
    assert nome_of(*trees, nome="eta") == read_statement(" = ".join(pair), nome="eta").nome == "eta"


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from([*"+-*** =", "q", "u2", "f10", "eta1", "eta3", "^1", "^0", "^24", "0", "1", "16"]), max_size=7
    )
)
def test_the_reader_of_tables_agrees_with_the_parser(pieces):
    for text in ("".join(pieces), "-3*u1^2 " + "".join(pieces), "".join(pieces) + "*q"):
        if sides := polynomial_sides(text, 0):
            assert sides == [read_expression(f"({side})") for side in text.split("=")]
