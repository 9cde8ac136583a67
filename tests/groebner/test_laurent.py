"""Laurent ideals, against the polynomial ring with one more variable u and the relation u·x·y·z = 1."""

import operator
import pickle

import pytest

from idealtheta.errors import InvalidInputError
from idealtheta.groebner import Ideal, LaurentIdeal, PolynomialRing

R, LARGER = PolynomialRing("x, y, z"), PolynomialRing("u, x, y, z")
OPERATIONS = {
    operator.add: "J + K",
    operator.mul: "J*K",
    Ideal.intersect: "intersect(J, K)",
    Ideal.quotient: "quotient(J, K)",
    Ideal.saturate: "sat(J, K)[1]",
    lambda first, second: first**2 + second: "J^2 + K",
}


@pytest.mark.parametrize("operation", OPERATIONS, ids=OPERATIONS.values())
def test_operations_are_singulars(operation, random_ideal, singular):
    pairs = []
    for seed in range(3):
        f, g, h = random_ideal(seed, R, degree=2).generators
        pairs.append((Ideal(R, [R("x") * f * g, h * f]), Ideal(R, [R("y") * f, R("z") * (g + R("x"))])))
    commands = [
        f"""LIB "elim.lib"; poly inverse = u*x*y*z - 1; J = J, inverse; ideal K = {", ".join(map(str, second.generators))},
        inverse; ideal result = {OPERATIONS[operation]}; string(eliminate(result + inverse, u));"""
        for _, second in pairs
    ]
    answers = singular([Ideal(LARGER, first.generators) for first, _ in pairs], commands)
    for (first, second), [expected] in zip(pairs, answers, strict=True):
        for operands in [(first.laurent(), second), (first, second.laurent()), (first.laurent(), second.laurent())]:
            result = operation(*operands)
            assert isinstance(result, LaurentIdeal)
            assert result == Ideal(R, expected.split(","))


def test_a_sum_may_hold_a_unit():
    assert 1 in LaurentIdeal(R, ["x + y - 1"]) + LaurentIdeal(R, ["y - 1"])
    assert 1 in Ideal(R, ["x + y - 1"]) + LaurentIdeal(R, ["y - 1"])
    assert 1 in LaurentIdeal.from_groebner_basis(R, ["x"])


def test_every_result_takes_negative_exponents():
    ideal = LaurentIdeal(R, ["(x/y - 1)^2", "z - y"])
    for same in (ideal.change_order("lex"), ideal.eliminate("z"), ideal**1, pickle.loads(pickle.dumps(ideal))):
        assert "x/y - 2 + y/x" in same
        assert "x/y - 1" not in same
    assert "1/x - 1/y" in ideal.quotient("1/x - 1/z")
    assert 1 in ideal.saturate("x/y - 1")
    assert ideal.radical_contains("1/x - 1/z")


def test_comparisons_are_of_the_polynomial_parts():
    plain = Ideal(R, ["x*y - x"])
    assert plain <= plain.laurent()
    assert not plain.laurent() <= plain
    assert plain != plain.laurent() == Ideal(R, ["y - 1"]) == plain.laurent().change_order("lex")


def test_no_variable_is_inverted_by_guess():
    with pytest.raises(InvalidInputError, match="does not invert u"):
        Ideal(LARGER, ["u"]) + LaurentIdeal(R, ["x - 1"])
