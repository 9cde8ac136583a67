"""Eta identities by a normal form in the level's ideal."""

import pickle
import random
from pathlib import Path

import pytest
from support import forget_levels

from idealtheta import check, level_ideal, limits, prove
from idealtheta.eta import storage
from idealtheta.eta.dividers import divider_for
from idealtheta.eta.divisor_table import DivisorTable
from idealtheta.eta.staircase import MAX_DEGREE, common_divisor, pack

# Jacobi's quartic, three classical 2-dissections, and the Borweins' cubic identity.
QUARTIC = "f2^24", "f1^16*f4^8 + 16*q*f1^8*f4^16"
LEVEL_12 = "f3^3/f1", "f4^3*f6^2/(f2^2*f12) + q*f12^3/f4"
LEVEL_40 = "f5/f1", "f8*f20^2/(f2^2*f40) + q*f4^3*f10*f40/(f2^3*f8*f20)"
LEVEL_8 = "f1^4", "f4^10/(f2^2*f8^4) - 4*q*f2^2*f8^4/f4^2"
LEVEL_9 = "f3^12/f1^3", "f1^6*f9^3 + 9*q*f1^3*f9^6 + 27*q^2*f9^9"


def product(first, second, power=1):
    """A true identity whose level is the least common multiple."""
    return f"({first[0]})^{power}*({second[0]}) = ({first[1]})^{power}*({second[1]})"


@pytest.mark.parametrize(
    ("statement", "level"),
    [
        (" = ".join(QUARTIC), 4),
        (" = ".join(LEVEL_9), 9),
        (" = ".join(LEVEL_12), 12),
        (product(QUARTIC, QUARTIC, 20), 4),
        (product(LEVEL_12, LEVEL_8), 24),
        ("eta(2*tau/3)^24 = eta(tau/3)^16*eta(4*tau/3)^8 + 16*eta(tau/3)^8*eta(4*tau/3)^16", 4),
        ("sqrt(3)*(f2^24 - f1^16*f4^8) = I*f2^24 - I*f1^16*f4^8 + 16*(sqrt(3) - I)*q*f1^8*f4^16", 4),
        ("E4(tau)*f2^24 + f2^24 = (1 + E4(tau))*(f1^16*f4^8 + 16*q*f1^8*f4^16)", 4),
        ("f2^24/7 = f1^16*f4^8/7 + 16*q*f1^8*f4^16/7", 4),
    ],
)
def test_a_normal_form_decides_and_the_false_neighbour_has_a_witness(statement, level):
    verdict = prove(statement)
    assert (verdict.methods, verdict.reason) == (["level ideal"], f"normal form 0 modulo the ideal of level {level}")
    assert check(verdict.certificate()).valid
    assert f"the ideal of level {level}" in " ".join(verdict.explain().split())
    assert len(verdict.explain()) < 6000
    assert pickle.loads(pickle.dumps(verdict)).methods == ["level ideal"]
    for generators in ("auto", "ideal"):
        assert prove(statement.replace(" + ", " - ", 1), generators=generators).witness


def test_past_the_limit_the_valence_bound_decides_and_is_named():
    statement = product(LEVEL_12, LEVEL_8, 3)
    with limits(expanded_size=100):
        assert prove(statement).methods == ["valence"]
        verdict = prove(statement, generators="ideal")
    assert verdict.verdict == "undecided"
    assert "expanded_size" in verdict.reason


def test_a_higher_level_is_computed_on_demand_as_far_as_it_is_needed():
    statement = " = ".join(LEVEL_40)
    forget_levels()
    assert prove(statement).methods == ["valence"]
    assert not Path(storage.cache_folder()).exists()
    verdict = prove(statement, generators="ideal")
    assert verdict.reason == "normal form 0 modulo the ideal of level 40"
    assert check(verdict.certificate()).valid
    assert storage.stored_basis(40) is None
    assert storage.stored_lines(40)
    assert prove(statement.replace("+", "-"), generators="ideal").verdict == "disproved"


def test_past_level_50_the_ideal_option_takes_a_module_basis():
    verdict = prove(product(LEVEL_12, LEVEL_40), generators="ideal")
    assert verdict.methods == ["module basis"]


@pytest.mark.parametrize("level", [6, 12, 18])
def test_the_fast_division_agrees_with_the_plain_one(level):
    ideal, choose = level_ideal(level), random.Random(level)
    variables = [ideal.ring(name) for name in ideal.variables]
    for _ in range(15):
        monomial = ideal.ring(1)
        for _ in range(26):
            monomial *= choose.choice(variables)
        remainder = ideal.normal_form(monomial)
        for p, is_member in ((monomial - remainder, True), (monomial + remainder, False)):
            form = {pack(exponents): c for exponents, c in p.terms()}
            assert (divider_for(level, 26).steps_to_zero(form, 10**6) is not None) == is_member


def test_packed_divisors():
    choose = random.Random(0)
    for top in (3, MAX_DEGREE):
        monomials = [[choose.randint(0, top) for _ in range(5)] for _ in range(40)]
        table = DivisorTable(monomials[:20], 5)
        for one, other in zip(monomials, reversed(monomials), strict=True):
            assert common_divisor([pack(one), pack(other)], 5) == pack(list(map(min, one, other)))
            places = [i for i, d in enumerate(monomials[:20]) if all(map(int.__le__, d, one))]
            assert table.last_divisor(pack(one)) == max(places, default=-1)
