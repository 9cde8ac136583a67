"""Solutions of systems of dimension zero, against Singular's primary decomposition and against search."""

import pickle
from itertools import product

import pytest
from flint import acb, arb, ctx

from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.fields import QQ, CyclotomicField, PrimeField, RationalFunctionField
from idealtheta.groebner import Ideal, PolynomialRing

R = PolynomialRing("x, y")


def assert_solves(ideal):
    solutions = ideal.solve()
    for solution in solutions:
        for p in ideal.generators:
            value = p.substitute(solution.coordinates, solution.polynomial.ring)
            assert not value.divide([solution.polynomial]).remainder
    assert sum(solution.degree * solution.multiplicity for solution in solutions) == ideal.degree()
    return solutions


@pytest.mark.parametrize("field", [QQ, PrimeField(32003), CyclotomicField(4)], ids=str)
def test_degrees_and_multiplicities_are_singulars(field, random_ideal, singular):
    ring = PolynomialRing("x, y", field, "degrevlex")
    x, y = ring.gens
    pairs = [random_ideal(seed, ring, 2, degree=2).generators for seed in range(5)]
    ideals = [
        Ideal(ring, [(x**3 + f) * (x**2 + 1) ** (k % 3), (y**3 + g) if k > 2 else (y**2 + 1) ** 2 * (y - 1)])
        for k, (f, g) in enumerate(pairs)
    ]
    commands = """LIB "primdec.lib"; list parts = primdecGTZ(J);
        for (int i = 1; i <= size(parts); i++) { string(vdim(std(parts[i][2])), " ", vdim(std(parts[i][1]))); }"""
    for ideal, lines in zip(ideals, singular(ideals, commands), strict=True):
        assert sorted(f"{s.degree} {s.degree * s.multiplicity}" for s in assert_solves(ideal)) == sorted(lines)


@pytest.mark.parametrize("p", [2, 3, 7])
@pytest.mark.parametrize("seed", range(4))
def test_points_over_a_prime_field_are_those_of_a_search(p, seed, random_ideal):
    ring = PolynomialRing("x, y, z", PrimeField(p), "lex")
    lower = random_ideal(seed, ring, degree=2).generators
    ideal = Ideal(ring, [x**3 + f for x, f in zip(ring.gens, lower, strict=True)])
    grid = [dict(zip("xyz", values, strict=True)) for values in product(range(p), repeat=3)]
    expected = [point for point in grid if not any(f.evaluate(point) for f in ideal.generators)]
    assert sorted(ideal.points(), key=str) == expected
    assert_solves(ideal)


def test_no_linear_form_separates_the_points_over_f4():
    ideal = Ideal(PolynomialRing("x, y", PrimeField(2)), ["x^4 - x", "y^4 - y"])
    assert [solution.degree for solution in assert_solves(ideal)] == [1] * 4 + [2] * 6


def test_a_fat_point_with_conjugates():
    ideal = Ideal(R, ["x^2 - 2", "y^2 - 3"]) ** 2
    assert [(solution.degree, solution.multiplicity) for solution in assert_solves(ideal)] == [(4, 3)]


def test_parameters():
    ring = PolynomialRing("x, y", RationalFunctionField("t"))
    ideal = Ideal(ring, ["x^2 - t^2", "(y^2 - t)*(t*y - x)"])
    assert [solution.degree for solution in assert_solves(ideal)] == [1, 1, 2, 2]
    with pytest.raises(UnsupportedError, match="not complex numbers"):
        ideal.solve()[0].enclosures()


def test_katsura_has_its_known_number_of_real_solutions(katsura):
    points = [point for solution in assert_solves(katsura(5)) for point in solution.enclosures()]
    assert len(points) == 16
    assert sum(all(value.imag.is_zero() for value in point.values()) for point in points) == 12


@pytest.mark.parametrize("field", [QQ, CyclotomicField(3)], ids=str)
def test_enclosures_part_close_roots_and_leave_the_precision_alone(field):
    before = ctx.prec, ctx.cap
    [solution] = Ideal(PolynomialRing("x, y", field), ["(x - 1)^2 - 2/10^80", "y - x^2"]).solve()
    first, second = pickle.loads(pickle.dumps(solution)).enclosures(5)
    assert (ctx.prec, ctx.cap) == before
    assert not first["x"].overlaps(second["x"])
    with ctx.workprec(5000):
        for sign in (1, -1):
            x = acb(1 + sign * arb(2).sqrt() / 10**40)
            assert sum(point["x"].contains(x) and point["y"].contains(x * x) for point in (first, second)) == 1


def test_no_solution_one_and_too_many():
    assert Ideal(R, ["x", "x - 1"]).solve() == []
    assert Ideal(R, [1]).standard_monomials() == ()
    assert Ideal(PolynomialRing([]), []).points() == [{}]
    with pytest.raises(InvalidInputError, match="dimension 1"):
        Ideal(R, ["x"]).solve()
