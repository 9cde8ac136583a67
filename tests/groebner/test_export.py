"""Exports are loaded in the systems that are at hand, which must then find the same reduced basis."""

import ast
import keyword
import re
import runpy
import subprocess

import pytest
from support import peer
from sympy.polys.groebnertools import groebner

from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.fields import QQ, CyclotomicField, PrimeField, RationalFunctionField, theta_field
from idealtheta.groebner import Ideal, PolynomialRing, block, weighted

ORDERS = ["lex", "deglex", "degrevlex", weighted([1, 3, 2]), block((2, "degrevlex"), (1, "lex"))]
FIELDS = [QQ, CyclotomicField(5), RationalFunctionField("a, b"), theta_field(), PrimeField(11), PrimeField(2**61 - 1)]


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


def test_macaulay2():
    cases = [(QQ, order) for order in ORDERS] + [
        (field, "degrevlex") for field in [*FIELDS[1:-1], PrimeField(2**31 - 1)]
    ]
    ideals = [example(field, order) for field, order in cases]
    scripts = [ideal.export("macaulay2") + "print toString first entries gens gb J\n" for ideal in ideals]
    for ideal, line in zip(ideals, run_macaulay2("".join(scripts)), strict=True):
        assert_is_its_basis(ideal, line.strip("{}").replace("zetaVar", "zeta").split(","))


def run_macaulay2(script):
    command = [peer("M2"), "--script", "/dev/stdin"]
    return subprocess.run(command, input=script, capture_output=True, text=True, timeout=60).stdout.splitlines()


def in_awkward_names(names):
    """An ideal of degree 6, with the names as variables, and as parameters too."""
    parameter, first, *others = names
    ring = PolynomialRing([first, *others], RationalFunctionField([parameter]))
    return Ideal(ring, [f"2*{first}^6 - {parameter}/3", *(f"{name} - 2*{first}" for name in others)])


def test_every_name_of_singular_is_renamed(singular):
    [lines] = singular([example(QQ, "lex")], "string(reservedNameList()); string(names(Top));")
    names = sorted({*",".join(lines).split(","), "basering", "Current"})
    ideals = [in_awkward_names([*names[start : start + 20], "u", "v"]) for start in range(0, len(names), 20)]
    assert singular(ideals, "vdim(std(J));") == [["6"]] * len(ideals)


def test_names_of_macaulay2_are_renamed():
    ideal = in_awkward_names(["zeta", "chi", "Gamma", "pi", "ii", "of", "oo", "o1", "QQ", "ideal", "x_1", "x1", "T"])
    assert "-- chiVar stands for chi" in ideal.export("macaulay2")
    assert not re.search(r"\b(zeta|chi|Gamma|x_1)\b", re.sub("--.*", "", ideal.export("macaulay2")))
    assert run_macaulay2(ideal.export("macaulay2") + "print degree J") == ["6"]


def test_names_of_python_are_renamed(tmp_path):
    names = ["lambda", "lambdaVar", "Integer", "Symbol", "Rational", "sympy", "symbols", "S", "E", "gamma"]
    ideal = in_awkward_names(names + [name for name in keyword.kwlist if name != "lambda"])
    (tmp_path / "exported.py").write_text(ideal.export("sympy"))
    loaded = runpy.run_path(str(tmp_path / "exported.py"))
    assert [p.degree() for p in loaded["J"]] == [p.degree for p in ideal.generators]
    read = {node.id for node in ast.walk(ast.parse(ideal.export("sage"))) if isinstance(node, ast.Name)}
    assert "lambdaVarVar" in read
    assert "Integer" not in read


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
    with pytest.raises(UnsupportedError, match="prime below"):
        example(FIELDS[-1], "lex").export("macaulay2")
    for field in FIELDS:
        assert ast.parse(example(field, ORDERS[-1]).export("sage")).body


def test_an_unknown_system():
    with pytest.raises(InvalidInputError, match="singular, macaulay2, sage, sympy"):
        example(QQ, "lex").export("magma")
