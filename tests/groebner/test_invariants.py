"""Bases over prime fields, dimensions, radicals, ideal quotients and syzygies, against Singular."""

import pickle

import pytest

from idealtheta.errors import InvalidInputError
from idealtheta.eta import level_ideal
from idealtheta.fields import QQ, CyclotomicField, PrimeField
from idealtheta.groebner import Ideal, PolynomialRing, block, weighted

ORDERS = ["degrevlex", "lex", weighted([1, 3, 2]), block((1, "lex"), (2, "degrevlex"))]
FIELDS = [QQ, PrimeField(3), CyclotomicField(3)]


@pytest.mark.parametrize("p", [2, 32003, 2**64 - 59, 2**127 - 1])
def test_bases_over_prime_fields(p, random_ideal, singular):
    rings = [PolynomialRing("x, y, z", PrimeField(p), order) for order in ORDERS]
    ideals = [random_ideal(seed, ring, 2 + seed % 2, terms=4) for ring in rings for seed in range(4)]
    for ideal, [basis] in zip(ideals, singular(ideals, "option(redSB); option(redTail); string(std(J));"), strict=True):
        theirs = {ideal.ring(text).monic() for text in basis.split(",")} - {0}
        assert {g.leading_monomial for g in ideal.groebner_basis()} == {g.leading_monomial for g in theirs}
        assert all(g in ideal for g in theirs)
        assert ideal.groebner_basis() == ideal.groebner_basis("buchberger")
        assert pickle.loads(pickle.dumps(ideal)) == ideal


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_dimension_and_degree_whatever_the_order(field, random_ideal, singular):
    ideals = [random_ideal(seed, PolynomialRing("x, y, z", field), 1 + seed % 3) for seed in range(9)]
    for ideal, (dimension, degree) in zip(ideals, singular(ideals, "J = std(J); dim(J); mult(J);"), strict=True):
        for order in ORDERS:
            known = Ideal.from_groebner_basis(ideal.ring.with_order(order), ideal.change_order(order).groebner_basis())
            assert (known.dimension(), known.degree()) == (int(dimension), int(degree))
            assert known.hilbert_series() == ideal.hilbert_series()


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_radicals_quotients_and_saturations(field, random_ideal, singular):
    ring = PolynomialRing("x, y, z", field)
    x, y, _ = ring.gens
    pairs = [random_ideal(seed, ring, 2, degree=2, terms=2).generators for seed in range(4)]
    ideals = [Ideal(ring, [f**2 * x, g * y**2, f * g]) for f, g in pairs]
    commands = """LIB "elim.lib"; ideal K = x, y; string(quotient(J, K)); string(sat(J, K)[1]);
        ideal candidates = x*y, J[1]/x, J[2]/y^2, J[2]/y;
        for (int i = 1; i <= 4; i++) { reduce(1, std(sat(J, candidates[i])[1])) == 0; }"""
    for (f, g), ideal, (quotient, saturation, *members) in zip(pairs, ideals, singular(ideals, commands), strict=True):
        assert ideal.quotient(Ideal(ring, [x, y])) == Ideal(ring, quotient.split(","))
        assert ideal.saturate(Ideal(ring, [x, y])) == Ideal(ring, saturation.split(","))
        assert [ideal.radical_contains(p) for p in (x * y, f, g, g * y)] == [line == "1" for line in members]


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("homogeneous", [True, False])
def test_syzygies(field, homogeneous, random_ideal, singular):
    ring = PolynomialRing("x, y, z", field)
    ideals = [random_ideal(seed, ring, 3 + seed % 2, degree=2, terms=2, homogeneous=homogeneous) for seed in range(4)]
    commands, counts = [], []
    for ideal in ideals:
        syzygies = ideal.syzygies()
        rows = [Ideal(ring, row).export("singular").partition("ideal J =")[2].strip("; \n") for row in syzygies]
        commands.append(
            f"""module mine = {", ".join(f"[{row}]" for row in rows)}; module theirs = syz(J);
            size(reduce(mine, std(theirs))) + size(reduce(theirs, std(mine))); size(minbase(theirs));"""
        )
        counts.append(len(syzygies))
    for count, (differences, least) in zip(counts, singular(ideals, commands), strict=True):
        assert differences == "0"
        assert not homogeneous or count == int(least)


def test_syzygies_of_a_level_ideal(singular):
    ideal = level_ideal(6)
    syzygies = ideal.syzygies()
    assert singular([ideal], "size(minbase(syz(J)));") == [[str(len(syzygies))]]
    assert not any(sum(a * f for a, f in zip(row, ideal.generators, strict=True)) for row in syzygies)


def test_syzygies_of_zeros_and_units():
    ring = PolynomialRing("x")
    assert Ideal(ring, []).syzygies() == Ideal(ring, ["x"]).syzygies() == []
    assert Ideal(ring, [0, "x"]).syzygies() == [(1, 0)]
    [(a, b)] = Ideal(ring, [2, "x"]).syzygies()
    assert (2 * a + ring("x") * b, b.degree) == (0, 0)


def test_powers_and_bad_operands():
    ideal = Ideal(PolynomialRing("x, y"), ["x^2 - y", "x*y"])
    assert (ideal**0, ideal**3) == (Ideal(ideal.ring, [1]), ideal * ideal * ideal)
    for action in (lambda: ideal**-1, lambda: ideal + "x", lambda: ideal <= 1, lambda: ideal.intersect(["x"])):
        with pytest.raises(InvalidInputError):
            action()
