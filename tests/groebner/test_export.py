"""Exports are loaded in the systems that are at hand, which must then find the same reduced basis."""

import ast
import runpy
import subprocess

import pytest
from support import peer
from sympy.polys.groebnertools import groebner

from idealtheta.errors import InvalidInputError
from idealtheta.fields import QQ, CyclotomicField, RationalFunctionField, theta_field
from idealtheta.groebner import Ideal, PolynomialRing, block, weighted

ORDERS = ["lex", "deglex", "degrevlex", weighted([1, 3, 2]), block((2, "degrevlex"), (1, "lex"))]
FIELDS = [QQ, CyclotomicField(5), RationalFunctionField("a, b"), theta_field()]


def example(field, order):
    ring = PolynomialRing("x, y, R", field, order)
    c = sum(field.symbols.values(), field(1)) ** 2 / 3 if field != theta_field() else field("t3^2/2")
    return Ideal(ring, [c * ring("x^2") - ring("y*R/2"), ring("x*y - R^2") + c, ring("y^2 - x") / c])


def assert_is_its_basis(ideal, texts):
    """Where the field's generator became a variable, its minimal polynomial is one more element, and reads as 0."""
    basis = [p for p in map(ideal.ring, texts) if p]
    assert Ideal(ideal.ring, basis) == ideal
    assert {p.leading_monomial for p in basis} == {p.leading_monomial for p in ideal.groebner_basis()}


@pytest.mark.parametrize(("field", "order"), [(QQ, o) for o in ORDERS] + [(f, "degrevlex") for f in FIELDS[1:]])
def test_singular(field, order):
    ideal = example(field, order)
    script = ideal.export("singular") + "short = 0; option(redSB); string(std(J)); quit;"
    output = subprocess.run([peer("Singular"), "-q"], input=script, capture_output=True, text=True, timeout=60).stdout
    assert_is_its_basis(ideal, output.split(","))


@pytest.mark.parametrize(("field", "order"), [(QQ, o) for o in ORDERS] + [(f, "degrevlex") for f in FIELDS[1:]])
def test_sympy(field, order, tmp_path):
    ideal = example(field, order)
    (tmp_path / "exported.py").write_text(ideal.export("sympy"))
    names = runpy.run_path(str(tmp_path / "exported.py"))
    assert_is_its_basis(ideal, groebner(names["J"], names["RR"]))


def test_macaulay2_and_sage():
    ideal = Ideal(PolynomialRing("x, y", order="lex"), ["x^2 - y/2"])
    assert ideal.export("macaulay2").split() == (
        [
            "R",
            "=",
            "QQ[x,",
            "y,",
            "MonomialOrder",
            "=>",
            "Lex];",
            "J",
            "=",
            "ideal",
            "matrix(R,",
            "{{",
            "x^2",
            "-",
            "1/2*y}});",
        ]
    )
    assert "R = PolynomialRing(QQ, 2, ['x', 'y'], order='lex')" in ideal.export("sage")
    for field in FIELDS:
        assert ast.parse(example(field, ORDERS[-1]).export("sage")).body


def test_an_unknown_system():
    with pytest.raises(InvalidInputError, match="singular, macaulay2, sage, sympy"):
        example(QQ, "lex").export("magma")
