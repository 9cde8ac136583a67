"""The short eta identities of a level, against Somos's table and against trying every triple."""

import re
from itertools import combinations, product

import pytest
from flint import fmpz_mat, fmpz_poly
from support import corpus_file

from idealtheta import InvalidInputError, LimitError, discover
from idealtheta.families.translate import Translator
from idealtheta.language import read_statement
from idealtheta.language.tree import difference
from idealtheta.series.products import euler_product


def monomials(text):
    return frozenset(Translator("eta")(difference(*read_statement(text).sides)).numerator.terms)


def test_level_sixty():
    assert list(discover(level=60, degree=4)) == ["f1*f12*f15*f20 + q*f3*f4*f5*f60 = f2*f6*f10*f30"]


def test_shorter_identities_come_first():
    assert discover(level=60, degree=6, terms=4)[0] == "f1*f12*f15*f20 + q*f3*f4*f5*f60 = f2*f6*f10*f30"


def test_the_defaults_reach_jacobi_and_the_borweins():
    assert list(discover(level=4)) == ["f1^16*f4^8 + 16*q*f1^8*f4^16 = f2^24"]
    assert list(discover(level=9)) == ["f1^9*f9^3 + 9*q*f1^6*f9^6 + 27*q^2*f1^3*f9^9 = f3^12"]
    assert not discover(level=7)


def test_no_triple_is_missed():
    """Level 6, degree 13, with no use of multipliers: all triples whose powers of q can be matched."""
    classes = {}
    for r in product(range(14), repeat=4):
        if sum(r) == 13:
            shift, rest = divmod(sum(d * e for d, e in zip((1, 2, 3, 6), r, strict=True)), 24)
            series = fmpz_poly([1]).left_shift(shift)
            for d, e in zip((1, 2, 3, 6), r, strict=True):
                series = series.mul_low(euler_product(16).inflate(d).pow_trunc(e, 16), 16)
            classes.setdefault(rest, []).append((r, [series[k] for k in range(16)]))
    triples = (triple for members in classes.values() for triple in combinations(members, 3))
    coprime = (triple for triple in triples if not any(map(min, *(r for r, _ in triple))))
    assert sum(fmpz_mat([row for _, row in triple]).rank() < 3 for triple in coprime) == 4
    assert len(discover(level=6, degree=13)) == 4


@pytest.mark.parametrize(("level", "degree", "terms"), [(12, 12, 3), (30, 8, 3), (14, 20, 4), (36, 6, 4), (60, 6, 4)])
def test_somos_table(level, degree, terms):
    rows = re.findall(rf"^[tq]{level}_(\d+)_\w+: (.*)", corpus_file("eta/somos.txt").read_text(), re.MULTILINE)
    table = {monomials(text) for d, text in rows if int(d) <= degree and len(text.split()) <= terms}
    assert table and table == set(map(monomials, discover(level=level, degree=degree, terms=terms)))


@pytest.mark.parametrize("question", [{"level": 0}, {"level": 6, "terms": 2}, {"level": 6, "degree": -1}])
def test_bad_questions(question):
    with pytest.raises(InvalidInputError):
        discover(**question)


@pytest.mark.parametrize("question", [{"level": 10**12}, {"level": 60, "degree": 50}, {"level": 4, "degree": 10**9}])
def test_limits(question):
    with pytest.raises(LimitError):
        discover(**question)
