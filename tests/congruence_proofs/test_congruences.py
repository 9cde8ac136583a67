"""Congruences: published ones, their false neighbours, random ones against brute force, and their certificates."""

import copy
import json
import random
from itertools import combinations
from math import gcd

import pytest
from flint import fmpz
from forgery import restated

from idealtheta import check, congruence, congruences, prove
from idealtheta.cli import main

PROGRESSIONS = [
    ("1/f1", 11, 6, 11),
    ("1/f1", 49, 47, 49),
    ("1/f1", 49, 19, 49),
    ("1/f1", 125, 99, 125),
    ("1/f1", 35, 19, 35),
    ("1/f1", 343, 243, 49),
    ("broken 2-diamonds", 25, 14, 5),
    ("overpartitions", 40, 35, 40),
    ("cubic partitions", 9, 8, 27),
    ("eta(tau)^24", 7, 3, 7),
    ("E2(tau)", 3, 2, 72),
    ("j(tau) - 744", 2, 0, 2**11),
    ("sift(1/f1, 5, 4)", 5, 4, 25),
]
TRUE = [
    "f1^5 = f5 (mod 5)",
    "f1^25 = f5^5 (mod 25)",
    "f1^8 = f2^4 (mod 8)",
    "f2/f1^2 = 1 (mod 2)",
    "f1^2*f3^2 = f2*f6 (mod 2)",
    "f1^3 = psi(q) (mod 4)",
    "E4(tau) = 1 (mod 240)",
    "E6(tau) = 1 (mod 504)",
    "E2(tau) = 1 (mod 24)",
    "E2(tau) = E6(tau) (mod 5)",
    "1/E4(tau) = 1 (mod 240)",
    "eta(tau)^24 = q*psi(q^8) (mod 2)",
    "eta(tau)^24 = q*f1^2*f11^2 (mod 11)",
    "eta(tau)^24 = q*f1*f23 (mod 23)",
    "65520*eta(tau)^24 = 441*E4(tau)^3 + 250*E6(tau)^2 (mod 691)",
    "sift(1/f1, 5, 4) = 5*f1^19 (mod 25)",
    "sift(1/f1, 5, 4)/5 = f5^4/f1 (mod 5)",
    "sift(1/f1, 13, 6) = 11*f1^11 (mod 13)",
    "5/sift(1/f1, 5, 4) = f1/f5^4 (mod 5)",
    "sift(sift(1/f1, 5, 4), 5, 4) = 0 (mod 25)",
    "sift(1/f1, 5, 4)*sift(1/f1, 7, 5) = 0 (mod 35)",
    "sift(E2(tau)/f1, 5, 4) = 0 (mod 5)",
    "G(q)^5 = G(q^5) (mod 5)",
    "phi(q) = phi(-q) (mod 4)",
    "1/phi(q) = 3 - 3*phi(q) + phi(q)^2 (mod 8)",
    "(E4(tau) - 1)^2 = 0 (mod 57600)",
    "(f1^2 - f2)/(1 - q) = 0 (mod 2)",
    "f1^5/2 = 3*f5 (mod 5)",
    "f1^3 = f3 = f1^3 + 3*qpoch(q, q^5) (mod 3)",
    "theta3^4 = theta2^4 + theta4^4 (mod 7)",
    "f1 = f2 (mod 1)",
]
FALSE = [
    ("f1^5 = f5 (mod 25)", 1),
    ("f1^5 = f5 (mod 10)", 1),
    ("E4(tau) = 1 (mod 480)", 1),
    ("E2(tau) = 1 (mod 48)", 1),
    ("f1^5/5 = f5/5 (mod 5)", 1),
    ("1/phi(q) = 3 - 3*phi(q) + phi(q)^2 (mod 16)", 3),
    ("f1/2 = 0 (mod 2)", 0),
    ("2/(2 - q) = 1 (mod 2)", 1),
    ("f1^5 = f5*f1000/f500 (mod 5)", 500),
    ("f1^5 = f5 + q^3000 (mod 5)", 3000),
    ("f1^5 = f5 + q^9000 (mod 5)", 9000),
    ("sift(1/f1, 5, 4) = 5*f1^19*f200/f100 (mod 25)", 100),
    ("sift(f1^14, 59, 24) = 0 (mod 59^7)", 34),
    ("sift(f1^8, 101, 67) = 0 (mod 2)", 33),
]


@pytest.mark.parametrize(("f", "m", "t", "u"), PROGRESSIONS)
def test_published_progressions(f, m, t, u):
    verdict = congruence(f, m, t, u)
    assert verdict.verdict == "proved", verdict.reason
    assert check(json.dumps(verdict.certificate()))
    assert "Sturm" in verdict.explain()
    assert congruence(f, m, t, u * min(p for p in range(2, u + 1) if u % p == 0)).verdict == "disproved"


def test_ramanujans_conjecture_fails_for_343():
    verdict = congruence("partitions", 343, 243, 343)
    assert (verdict.verdict, verdict.witness.exponent, verdict.witness.value) == (
        "disproved",
        0,
        fmpz(243).partitions_p(),
    )
    assert verdict.reason.startswith("fails at n = 0: a(243) = 133978259344888")


@pytest.mark.parametrize("statement", TRUE)
def test_congruences_between_series(statement):
    verdict = prove(statement)
    assert verdict.verdict == "proved", verdict.reason
    result = check(json.dumps(verdict.certificate()))
    assert result, result.reason
    assert verdict.explain() and verdict.explain("latex")


@pytest.mark.parametrize(("statement", "exponent"), FALSE)
def test_false_neighbours_fail_at_their_first_coefficient(statement, exponent):
    verdict = prove(statement)
    assert (verdict.verdict, verdict.witness.exponent) == ("disproved", exponent)


def test_what_sturms_theorem_does_not_reach_is_not_proved():
    assert prove("qpoch(q, q^5)^2 = qpoch(q^2, q^10) + q^100000*qpoch(q, q^7) (mod 2)").verdict != "proved"
    assert prove("theta3(z) = 1 (mod 2)").verdict == "invalid"
    assert prove("I*f1 = 0 (mod 2)").verdict == "undecided"
    assert [congruence("1/f1", *numbers).verdict for numbers in ((5, 5, 5), (5, 4, 0), (5, "4", 5))] == ["invalid"] * 3


def coefficients(exponents, length):
    series = [1] + [0] * (length - 1)
    for delta, r in exponents.items():
        for k in range(delta, length, delta):
            for _ in range(abs(r)):
                for n in range(length - 1, k - 1, -1) if r > 0 else range(k, length):
                    series[n] += -series[n - k] if r > 0 else series[n - k]
    return series


@pytest.mark.parametrize("seed", range(12))
def test_a_modulus_that_fits_the_first_terms_is_judged_as_by_brute_force(seed):
    rng = random.Random(seed)
    exponents = {delta: rng.choice([-4, -3, -2, -1, 1, 2, 3]) for delta in rng.sample([1, 2, 3, 4], 2)}
    f, series = "*".join(f"f{delta}^({r})" for delta, r in exponents.items()), coefficients(exponents, 500)
    for t, m in combinations(range(10), 2):
        if (u := gcd(*series[t::m][:2])) > 1:
            failing = next((n for n, c in enumerate(series[t::m]) if c % u), None)
            verdict = congruence(f, m, t, u)
            assert (verdict.verdict, verdict.witness and verdict.witness.exponent) == (
                "proved" if failing is None else "disproved",
                failing,
            )


def changed_copies(value):
    """The value with one number in it changed, in every way."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            for changed in changed_copies(value[key]) if key != "diagonals" else ():  # others may make the same group
                other = copy.copy(value)
                other[key] = changed
                yield other
        if isinstance(value, list) and value and not (isinstance(value[0], dict) and "atom" in value[0]):
            yield value[:-1]
    elif isinstance(value, int):
        yield value + 1
    elif isinstance(value, str) and value.lstrip("-")[:1].isdigit():
        yield value + "1"


@pytest.mark.parametrize(
    "statement",
    ["sift(1/f1, 49, 19) = 0 (mod 49)", "E2(tau) = 1 (mod 24)", "5/sift(1/f1, 5, 4) = f1/f5^4 (mod 5)", TRUE[4]],
)
def test_a_certificate_with_any_datum_changed_is_rejected(statement):
    certificate = prove(statement).certificate()
    for key in ("goals", "atoms"):
        for changed in changed_copies(certificate[key]):
            assert not check({**certificate, key: changed}), changed


@pytest.mark.parametrize(
    ("statement", "old", "new"),
    [
        ("sift(1/f1, 11, 6) = 0 (mod 11)", "(mod 11)", "(mod 121)"),
        ("sift(1/f1, 11, 6) = 0 (mod 11)", "(mod 11)", "(mod 22)"),
        ("sift(1/f1, 11, 6) = 0 (mod 11)", " (mod 11)", ""),
        ("sift(1/f1, 11, 6) = 0 (mod 11)", "6)", "5)"),
        ("f1^5 = f5 (mod 5)", "(mod 5)", "(mod 25)"),
        ("f1^5 = f5 (mod 5)", "f1^5", "f1^6"),
        ("E4(tau) = 1 (mod 240)", "240", "480"),
    ],
)
def test_a_certificate_proves_no_other_statement(statement, old, new):
    certificate = prove(statement).certificate()
    certificate = restated(certificate, certificate["statement"].replace(old, new))
    assert not check(certificate)
    if modulus := certificate["statement"].partition("(mod ")[2][:-1]:
        certificate["goals"][0]["modulus"] = modulus
        assert not check(certificate)


def test_the_search_lists_the_known_congruences_and_nothing_that_follows_from_them():
    found = congruences("partitions", 49)
    assert [(c.m, c.t, c.modulus) for c in found] == [
        *((5, 4, 5), (7, 5, 7), (11, 6, 11), (25, 24, 25)),
        *((49, t, 49) for t in (19, 33, 40, 47)),
    ]
    assert all(c.verdict and prove(str(c)) for c in found)
    assert [(c.m, c.t) for c in congruences("broken 2-diamonds", 25, 5)] == [(25, 14), (25, 24)]
    assert [(c.m, c.t, c.modulus) for c in congruences("1/(1 - q)^2", 3)] == [(2, 1, 2), (3, 2, 3)]
    assert (4, 3, 0) in [(c.m, c.t, c.modulus) for c in congruences("3-cores", 4)]


def test_the_command(capsys, tmp_path):
    assert main(["congruence", "1/f1", "11", "6", "--mod", "11", "--json", "--certificates", str(tmp_path)]) == 0
    assert json.loads(capsys.readouterr().out)["verdict"] == "proved"
    assert [bool(check(path)) for path in tmp_path.glob("*.json")] == [True]
    assert main(["congruence", "1/f1", "11", "5", "--mod", "11"]) == 1
    assert "fails at n = 0: a(5) = 7" in capsys.readouterr().out
    assert main(["congruence", "partitions", "--search", "10"]) == 0
    assert capsys.readouterr().out == "sift(1/f1, 5, 4) = 0 (mod 5)\nsift(1/f1, 7, 5) = 0 (mod 7)\n"
    assert main(["congruence", "1/f1", "11", "6"]) == 2
