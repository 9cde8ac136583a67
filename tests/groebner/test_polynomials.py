"""Rings, orders, arithmetic and division."""

import pickle
from itertools import product

import pytest
import sympy
from flint import fmpq_mpoly_ctx, fmpz_mpoly_ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.polys.orderings import ProductOrder, grevlex, grlex, lex

from idealtheta.errors import InvalidInputError, LimitError
from idealtheta.fields import QQ, CyclotomicField, RationalFunctionField, theta_field
from idealtheta.groebner import PolynomialRing, block, weighted

FIELDS = [QQ, CyclotomicField(5), RationalFunctionField("a"), theta_field()]
ORDERS = ["lex", "deglex", "degrevlex", weighted([3, 0, 2]), block((1, "lex"), (2, "degrevlex"))]
rings = st.builds(PolynomialRing, st.just("x y z"), st.sampled_from(FIELDS), st.sampled_from(ORDERS))
seeds = st.integers(0, 10**6)
R = PolynomialRing("x, y, z")


@pytest.mark.parametrize("field", FIELDS[:2], ids=str)
@pytest.mark.parametrize(
    ("order", "key"),
    [
        ("lex", lex),
        ("deglex", grlex),
        ("degrevlex", grevlex),
        (weighted([1, 5, 0, 2], "lex"), lambda m: (m[0] + 5 * m[1] + 2 * m[3], m)),
        (block((2, "lex"), (2, "deglex")), ProductOrder((lex, lambda m: m[:2]), (grlex, lambda m: m[2:]))),
        (block((3, "degrevlex"), (1, "lex")), ProductOrder((grevlex, lambda m: m[:3]), (lex, lambda m: m[3:]))),
    ],
)
def test_terms_descend_in_the_order(field, order, key):
    monomials = list(product(range(3), repeat=4))
    p = PolynomialRing("w x y z", field, order).from_dict(dict.fromkeys(monomials, 1))
    assert [m for m, _ in p.terms()] == sorted(monomials, key=key, reverse=True)


@given(ring=rings, seed=seeds)
def test_ring_laws_and_round_trips(random_ideal, ring, seed):
    f, g, h = random_ideal(seed, ring).generators
    assert f * (g - h) == g * f - f * h
    assert f**3 == f * f * f
    assert not g or f * g / g == f
    p = (f * g).monic()
    for form in (str(p), p.to_sympy(), dict(p.terms()), pickle.loads(pickle.dumps(p)), ring.with_order("lex")(p)):
        assert ring(form) == p
        assert hash(ring(form)) == hash(p)


@given(ring=rings, seed=seeds)
def test_division_multiplies_back_and_leaves_nothing_to_divide(random_ideal, ring, seed):
    f, g, *divisors = random_ideal(seed, ring, count=4).generators
    cofactors, remainder = (f * g).divide([0, *divisors])
    assert f * g == sum(c * d for c, d in zip(cofactors[1:], divisors, strict=True)) + remainder
    for (m, _), d in product(remainder.terms(), filter(None, divisors)):
        assert any(a < b for a, b in zip(m, d.leading_monomial, strict=True))


@settings(max_examples=15)
@given(seed=seeds)
def test_division_is_sympys(random_ideal, seed):
    f, g, *divisors = filter(None, random_ideal(seed, R, count=5).generators)
    theirs, rest = sympy.reduced(
        (f * g).to_sympy(), [d.to_sympy() for d in divisors], *sympy.symbols("x y z"), order="grevlex", domain="QQ"
    )
    assert (f * g).divide(divisors) == (tuple(map(R, theirs)), R(rest))


def test_printing():
    p = PolynomialRing("eta2, x")("1/2 - eta2^12*x/3 + x")
    assert str(p) == "-1/3*eta2^12*x + x + 1/2"
    assert p._repr_latex_() == r"$-\frac{1}{3} \eta_{2}^{12} x + x + \frac{1}{2}$"
    assert str(p.primitive()) == "2*eta2^12*x - 6*x - 3"
    assert str(PolynomialRing("x", theta_field())("(t2 - t4)*x - 1/t3")) == "(t2 - t4)*x - 1/t3"
    assert (str(R(0)), R(0).degree, R("-x^2").degree) == ("0", -1, 2)


def test_conversions_match_variables_by_name():
    for context in (fmpz_mpoly_ctx.get(("x", "y", "z"), "degrevlex"), fmpq_mpoly_ctx.get(("z", "y", "x"), "lex")):
        gens = dict(zip(context.names(), context.gens(), strict=True))
        assert R(gens["x"] ** 2 - 3 * gens["z"]) == R("x^2 - 3*z")
    assert R(PolynomialRing("z, w")("z + 1")) == R("z + 1")
    assert R(sympy.Poly(sympy.sympify("x**2/2 - y"))) == R("x**2/2 - y")


def test_substitution_is_simultaneous():
    assert R("x^2 - y*z").substitute({"x": "y", "y": "x + 1"}) == R("y^2 - x*z - z")
    assert R("x*z - y^2").substitute({"x": "t", "y": "t^2", "z": "t^3"}, PolynomialRing("t")) == 0


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: PolynomialRing("x, x"), "named twice"),
        (lambda: PolynomialRing("x, 2y"), "cannot name"),
        (lambda: PolynomialRing("t2", theta_field()), "both a variable"),
        (lambda: PolynomialRing("x", "lex"), "not one of the fields"),
        (lambda: PolynomialRing("x", order="grevlex"), "no order"),
        (lambda: PolynomialRing("x", order=weighted([1, 2])), "for 2 variables"),
        (lambda: weighted([1, -1]), "non-negative"),
        (lambda: block("lex"), "pair"),
        (lambda: R("1/x"), "not a polynomial"),
        (lambda: R("x^-1"), "not a polynomial"),
        (lambda: R("1/(x - x)"), "divides by zero"),
        (lambda: R("I*x"), "not in Q"),
        (lambda: R("x + w"), "no w"),
        (lambda: R.gens[0] * 0.5, "not an exact"),
        (lambda: R.from_dict({(1, -1, 0): 1}), "non-negative"),
        (lambda: R.from_dict({(1, 0): 1}), "tuple of 3"),
        (lambda: R("x") + R.with_order("lex")("x"), "cannot combine"),
        (lambda: R(0).leading_monomial, "no leading monomial"),
    ],
)
def test_bad_input_names_its_cause(action, message):
    with pytest.raises(InvalidInputError, match=message):
        action()


@pytest.mark.parametrize("text", ["(x + y + z)^10000", "(x^100000)^100000", "(x + 3)^100000"])
def test_huge_powers_are_refused(text):
    with pytest.raises(LimitError):
        R(text)
