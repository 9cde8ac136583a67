"""Factors, gcds, resultants, derivatives and substitution, against Singular and SymPy."""

from math import prod

import pytest
import sympy

from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.fields import QQ, CyclotomicField, PrimeField, RationalFunctionField, theta_field
from idealtheta.groebner import Ideal, PolynomialRing, weighted
from idealtheta.groebner.cyclotomic_gcd import cyclotomic_gcd
from idealtheta.groebner.flattening import Flattening

FIELDS = [QQ, PrimeField(2), PrimeField(32003), CyclotomicField(3), CyclotomicField(8), RationalFunctionField("a, b")]
R = PolynomialRing("x, y")


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_against_singular(field, random_ideal, singular):
    pairs = []
    for seed, order in enumerate(["lex", "degrevlex", weighted([2, 3])] * 2):
        ring = PolynomialRing("x, y", field, order)
        x, y = ring.gens
        f, g, h = (p + x**4 for p in random_ideal(seed, ring).generators)
        splitting = x**2 + x * y + y**2 if seed % 2 else x**2 + y**2
        pairs.append(Ideal(ring, [3 * f * splitting * (y + 1) ** 2, g * splitting + (seed % 3 == 0) * h]))
    commands = """string(gcd(J[1], J[2])); string(resultant(J[1], J[2], x)); string(diff(J[1], y));
        list found = factorize(J[1], 2); string(found[1]); string(found[2]);"""
    for pair, (gcd, resultant, derivative, factors, exponents) in zip(pairs, singular(pairs, commands), strict=True):
        ring, (f, g) = pair.ring, pair.generators
        assert f.gcd(g) == ring(gcd).monic()
        assert f.resultant(g, "x") == ring(resultant)
        assert f.derivative("y") == ring(derivative)
        theirs = {ring(p).monic(): int(e) for p, e in zip(factors.split(","), exponents.split(","), strict=True)}
        assert {p.monic(): e for p, e in f.factor().factors} == theirs
        assert ring(str(f.factor())) == f


@pytest.mark.parametrize("seed", range(8))
def test_discriminants_and_substitutions_are_sympys(seed, random_ideal):
    x, y = sympy.symbols("x y")
    f, g, h = random_ideal(seed, R, terms=4).generators
    f += R(f"(y + 2)*x^{4 + seed % 3}")
    expected = sympy.discriminant(f.to_sympy(), x)
    assert f.discriminant(x) == R(expected)
    assert f.substitute({x: g, "y": h}) == R(f.to_sympy().subs({x: g.to_sympy(), y: h.to_sympy()}, simultaneous=True))
    for p in (2, 3, 5, 2**127 - 1):  # the small primes divide some of the degrees
        ring = PolynomialRing("x, y", PrimeField(p))
        assert ring(f).discriminant(x) == ring(expected)


def test_resultants_with_denominators_and_constants():
    ring = PolynomialRing("x", theta_field())
    assert ring("x^4/t2 - t2^3").resultant("x/t4 - t3/t4", "x") == ring("1/t2")  # (t3⁴ − t2⁴)/(t2·t4⁴)
    assert [R(f).resultant(g, "x") for f, g in [("x^2", 3), (0, "x"), (2, "y"), ("x - 1", "x - 3")]] == [9, 0, 1, -2]
    assert PolynomialRing([])(6).factor() == (6, ())


@pytest.mark.parametrize("n", [5, 12, 15])
def test_roots_of_unity_split(n):
    field = CyclotomicField(n)
    x, y = PolynomialRing("x, y", field).gens
    assert dict((x**n - y**n).factor().factors) == {x - field.zeta**k * y: 1 for k in range(n)}


def test_unlucky_primes_do_not_change_a_gcd():
    ring = PolynomialRing("x, y", CyclotomicField(4))
    common = ring("x*y + I*x/97 + 3")
    f, g = common * ring("x - y"), common * ring("89*x - 89*y + 73*61*I")
    found = cyclotomic_gcd(Flattening(ring._layout), 4, f._stored, g._stored, below=100)
    assert dict(ring._layout.terms(found)) == dict(common.terms())


@pytest.mark.parametrize("p", [2**31 - 1, 2**61 - 1, 2**127 - 1])
def test_large_primes(p):
    x, y = PolynomialRing("x, y", PrimeField(p)).gens
    factors = {y + 1: 2, y - 2: 1, y**2 + 1: 1}  # p ≡ 3 (mod 4)
    assert dict(prod(f**e for f, e in factors.items()).factor().factors) == factors
    assert (x**2 - y**2).gcd(x**3 - y**3) == x - y


def test_what_is_refused():
    with pytest.raises(UnsupportedError, match="below 2\\^31"):
        PolynomialRing("x, y", PrimeField(2**61 - 1))("x^2 - y^2").factor()
    with pytest.raises(UnsupportedError, match="not implemented over Q\\(t2"):
        PolynomialRing("x", theta_field())("x^2 - t2^2").factor()
    for action in (R(0).factor, lambda: R("y").discriminant("x"), lambda: R("x").derivative("z")):
        with pytest.raises(InvalidInputError):
            action()
    with pytest.raises(InvalidInputError, match="no value to y"):
        R("x*y").evaluate({"x": 0})
    huge = R("x^40000*y^40000 + x + y^2")
    for action in (huge.factor, lambda: huge.gcd(huge + 1), lambda: huge.resultant(huge + R("x^7"), "x")):
        with pytest.raises(LimitError):
            action()
