import pickle

import pytest
import sympy

from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.fields import QQ, CyclotomicField, PrimeField
from idealtheta.groebner import Ideal, PolynomialRing, QuotientRing, RingMap

FIELDS = [QQ, PrimeField(5), CyclotomicField(3)]
R, LINE = PolynomialRing("x, y"), PolynomialRing("t")
CIRCLE = QuotientRing(Ideal(R, ["x^2 + y^2 - 1"]))


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_products_and_units_are_singulars(field, random_ideal, singular):
    ring = PolynomialRing("x, y", field)
    x, y = ring.gens
    cases = []
    for seed in range(6):
        f, g, h = random_ideal(seed, ring, degree=2).generators
        cases.append(Ideal(ring, [x**3 + f, y**3 + g, h + seed % 2]))
    commands = "ideal K = std(ideal(J[1], J[2])); string(reduce(J[3]^5, K)); dim(std(J));"
    for case, (power, dimension) in zip(cases, singular(cases, commands), strict=True):
        *relations, p = case.generators
        element = QuotientRing(Ideal(ring, relations))(p)
        assert (element**5).representative == ring(power)
        assert element.is_unit() == (dimension == "-1")
        assert not element.is_unit() or element**-2 * p * p == 1


def test_elements_are_values():
    x, y = CIRCLE.gens
    assert {x**2 + y**2, CIRCLE(1), pickle.loads(pickle.dumps(CIRCLE(1)))} == {1}
    assert R("x") * x == 1 - y * y == R("x^2") == CIRCLE(sympy.Symbol("x") ** 2) != x
    assert (R("y") - x, R("y") + x, R("y") / CIRCLE(2)) == (y - x, x + y, y / 2)
    assert QuotientRing(Ideal(R, ["2 - 2*x^2 - 2*y^2"]))("x") + y == x + y
    assert (x * x)._repr_latex_() == "$-y^{2} + 1$"
    assert CIRCLE._repr_latex_() == r"$\mathbb{Q}[x, y] / \left\langle x^{2} + y^{2} - 1 \right\rangle$"


def test_units_in_positive_dimension_and_in_a_finite_field():
    circle = QuotientRing(Ideal(PolynomialRing("x, y", CyclotomicField(4), "lex"), ["x^2 + y^2 - 1"]))
    assert circle("1/(x + I*y)") == circle("x - I*y")
    [x] = QuotientRing(Ideal(PolynomialRing("x", PrimeField(2)), ["x^127 + x + 1"])).gens
    assert x ** (2**127 - 1) == 1


def test_bad_quotients():
    x, _ = CIRCLE.gens
    other = QuotientRing(Ideal(R, ["x"]))
    for action in (lambda: 1 / x, lambda: x / 0, lambda: x + other(1), lambda: other(x), lambda: R(x), lambda: x**0.5):
        with pytest.raises(InvalidInputError):
            action()
    with pytest.raises(LimitError):
        x ** (10**12)
    with pytest.raises(UnsupportedError, match="plain Ideal"):
        QuotientRing(CIRCLE.ideal.laurent())


@pytest.mark.parametrize("field", FIELDS[:2], ids=str)  # Singular has no preimages over a number field
def test_kernels_and_preimages_are_singulars(field, random_ideal, singular):
    source, plane = PolynomialRing("x, v, w", field, "lex"), PolynomialRing("x, y", field)
    cases = [random_ideal(seed, plane, 4, degree=2) for seed in range(4)]
    commands = """ideal images = J[1..3]; ideal K = J[4]; ideal zero; def S = changevar("x, v, w", R);
        setring S; def T = basering; setring R; map phi = T, images; setring T; short = 0;
        string(preimage(R, phi, zero)); string(preimage(R, phi, K));"""
    for case, (kernel, preimage) in zip(cases, singular(cases, 'LIB "ring.lib";' + commands), strict=True):
        *images, relation = case.generators
        curve = Ideal(plane, [relation])
        phi, onto_curve = RingMap(source, plane, images), RingMap(source, QuotientRing(curve), images)
        assert phi.kernel() == Ideal(source, kernel.split(","))
        assert phi.preimage(curve) == onto_curve.kernel() == Ideal(source, preimage.split(","))
        for ring_map in (phi, onto_curve):
            p = source("x^2*v - w^3 + 2*x")
            assert ring_map.preimage(ring_map(p)) == ring_map.kernel().normal_form(p)


def test_maps_from_a_quotient():
    cusp = QuotientRing(Ideal(R, ["y^2 - x^3"]))
    normalization = RingMap(cusp, LINE, {"x": "t^2", R("y"): "t^3"})
    assert normalization.kernel() == cusp.ideal
    assert normalization.preimage("t^6 + t^5") == cusp("y^2 + x*y")
    assert normalization(Ideal(R, ["x", "y"])) == Ideal(LINE, ["t^2"])
    assert pickle.loads(pickle.dumps(normalization)) == normalization
    with pytest.raises(InvalidInputError, match="not in the image"):
        normalization.preimage("t")
    with pytest.raises(InvalidInputError, match="no such map"):
        RingMap(cusp, LINE, ["t", "t"])


@pytest.mark.parametrize(
    ("target", "images"),
    [
        (LINE, ["t"]),
        (LINE, "tt"),
        (LINE, {"z": 1}),
        (LINE, {"x": 1}),
        (QQ, [1, 1]),
        (PolynomialRing("t", FIELDS[1]), [1, 1]),
    ],
)
def test_bad_maps(target, images):
    with pytest.raises(InvalidInputError):
        RingMap(R, target, images)
