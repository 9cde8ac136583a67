"""Operations on ideals. Worked values are from Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms"."""

import pickle

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support import corpus_file

from idealtheta.errors import InvalidInputError, LimitError
from idealtheta.fields import QQ, CyclotomicField
from idealtheta.groebner import Ideal, LaurentIdeal, PolynomialRing, is_groebner, weighted

seeds = st.integers(0, 10**6)
R = PolynomialRing("x, y, z")
rings = st.sampled_from(
    [R, R.with_order("lex"), R.with_order(weighted([1, 2, 1])), PolynomialRing("x y z", CyclotomicField(3))]
)


def combination(cofactors, polynomials):
    return sum(c * p for c, p in zip(cofactors, polynomials, strict=True))


@given(ring=rings, seed=seeds, count=st.integers(1, 3))
def test_normal_forms_and_cofactors(random_ideal, ring, seed, count):
    ideal = random_ideal(seed, ring, count)
    p, *multipliers = random_ideal(seed + 1, ring, count + 1, degree=4).generators
    member = combination(multipliers, ideal.generators)
    assert member in ideal
    for (cofactors, remainder), divisors in [
        (ideal.divide(p + member), ideal.groebner_basis()),
        (ideal.lift(p + member), ideal.generators),
    ]:
        assert remainder == ideal.normal_form(p) == p.divide(ideal.groebner_basis()).remainder
        assert combination(cofactors, divisors) + remainder == p + member


@settings(max_examples=25)
@given(seed=seeds, known=st.booleans(), count=st.integers(2, 3))
def test_elimination_is_sympys(random_ideal, seed, known, count):
    ideal = random_ideal(seed, R, count)
    if known:
        ideal.groebner_basis()
    x, y, z = sympy.symbols("x y z")
    theirs = [p for p in sympy.groebner([p.to_sympy() for p in ideal.generators], y, x, z).exprs if not p.has(y)]
    assert ideal.eliminate("y") == Ideal(PolynomialRing("x z"), theirs)


def test_the_tangent_surface_of_the_twisted_cubic():
    ring = PolynomialRing("t u x y z")
    surface = Ideal(ring, ["x - t - u", "y - t^2 - 2*t*u", "z - t^3 - 3*t^2*u"]).eliminate(["t", "u"])
    assert surface.generators == (R("x^3*z - 3/4*x^2*y^2 - 3/2*x*y*z + y^3 + z^2/4").monic(),)


def test_elimination_keeps_the_induced_order():
    ideal = Ideal(R.with_order(weighted([1, 7, 1])), ["x - z^2", "y - x^2"]).eliminate("x")
    assert str(ideal.generators[0]) == "y - z^4"


@settings(max_examples=20)
@given(ring=rings, seed=seeds)
def test_saturation_is_the_limit_of_quotients(random_ideal, ring, seed):
    x, y, _ = ring.gens
    f, g = random_ideal(seed, ring, 2, degree=2).generators
    ideal = limit = Ideal(ring, [f * (x - y), g * (x - y) ** 2])
    while (larger := limit.quotient(x - y)) != limit:
        limit = larger
    assert ideal.saturate(x - y) == limit
    assert Ideal(ring, [f, g]) <= limit


def test_sums_products_and_intersections():
    first, second = Ideal(R, ["x^2*y"]), Ideal(R, ["x*y^2"])
    assert first.intersect(second) == Ideal(R, ["x^2*y^2"])
    assert first * second == Ideal(R, ["x^3*y^3"])
    assert (first + second).quotient("x*y") == Ideal(R, ["x", "y"])
    assert first.quotient(0) == first.saturate(0) == Ideal(R, [1])


def test_laurent_ideals():
    ring = PolynomialRing("a b c d")
    cubic = Ideal(ring, ["a*c - b^2", "b*d - c^2"]).laurent()
    assert cubic == Ideal(ring, ["a*c - b^2", "b*d - c^2", "a*d - b*c"])
    assert cubic == LaurentIdeal(ring, ["a/b - b*c^-1", {(0, 1, -2, 1): 1, (0, 0, 0, 0): -1}])
    assert "a/b - c/d" in cubic
    assert sympy.sympify("a/(2*b) - c/d") not in cubic
    assert 1 in Ideal(ring, ["a*b^2"]).laurent()
    with pytest.raises(InvalidInputError, match="single term"):
        LaurentIdeal(ring, ["1/(a + b)"])


def test_equality_ignores_generators_scalars_and_orders():
    ideal = Ideal(R, ["x^2 - y", "x^3 - z"])
    other = Ideal(PolynomialRing("z y x", QQ, "lex"), ["z - x*y", "2*y - 2*x^2"])
    assert ideal == other == pickle.loads(pickle.dumps(ideal))
    assert hash(ideal) == hash(other)
    assert ideal == Ideal.from_groebner_basis(R, [3 * p for p in reversed(ideal.groebner_basis())])
    assert ideal != Ideal(R, ["x^2 - y"])


@pytest.mark.parametrize("ring", [R, R.with_order("lex"), PolynomialRing([])])
def test_the_zero_and_unit_ideals(ring):
    zero, unit = Ideal(ring, [0]), Ideal(ring, [*ring.gens, 2, 3])
    assert (zero.groebner_basis(), unit.groebner_basis()) == ((), (ring(1),))
    assert (1 in zero, 1 in unit) == (False, True)
    assert (zero.hilbert_series().dimension, unit.hilbert_series().dimension) == (len(ring.names), -1)
    assert zero.change_order("deglex").groebner_basis() == ()
    assert unit.eliminate(ring.names).generators == (1,)


def test_a_published_level_ideal_is_recomputed_from_a_scrambled_basis():
    lines = [line for line in corpus_file("ideals/16.txt").read_text().splitlines() if not line.startswith("#")]
    known = Ideal.from_groebner_basis(PolynomialRing([f"eta{d}" for d in (1, 2, 4, 8, 16)]), lines)
    assert is_groebner(known.generators)
    assert Ideal(known.ring, known.change_order("deglex").groebner_basis()) == known
    assert known.hilbert_series().dimension == 2


def test_notebooks_show_latex():
    assert Ideal(R, ["x^2 - y", "z"])._repr_latex_() == r"$\left\langle x^{2} - y,\; z \right\rangle$"


def test_bad_input_and_limits():
    with pytest.raises(InvalidInputError, match="as a list"):
        Ideal(R, "x - y")
    with pytest.raises(InvalidInputError, match="no variable w"):
        Ideal(R, ["x"]).eliminate("w")
    with pytest.raises(InvalidInputError, match="no algorithm"):
        Ideal(R, ["x"]).groebner_basis("f5")
    with pytest.raises(LimitError):
        Ideal(R.with_order("lex"), ["x - y^100000", "y - z^100000", "z - 2"]).groebner_basis()
    with pytest.raises(LimitError):
        Ideal(R, ["x - 2"]).normal_form({(10**15, 0, 0): 1})
