"""Whole dissections, against classical ones and against series multiplied out here."""

import json
from fractions import Fraction

import pytest
from support import corpus_file

from idealtheta import InvalidInputError, LimitError, check, dissect, expand, prove
from idealtheta.cli import main
from idealtheta.discovery.prospects import hopeless_parts
from idealtheta.language import read_expression


def test_the_3_dissection_of_overpartitions_is_hirschhorn_and_sellers():
    found = dissect("overpartitions", 3)
    assert found.parts == ["f2^4*f3^6/(f1^8*f6^3)", "2*f2^3*f3^3/f1^7", "4*f2^2*f6^3/f1^6"]
    assert found.identity == "f2/f1^2 = f6^4*f9^6/(f3^8*f18^3) + 2*q*f6^3*f9^3/f3^7 + 4*q^2*f6^2*f18^3/f3^6"
    assert prove(found) and check(found.proof.certificate())


def test_ramanujans_5_dissection_of_eulers_product():
    assert dissect("f1", 5).parts == ["f5*f(-q^2, -q^3)/f(-q, -q^4)", "-f5", "-f5*f(-q, -q^4)/f(-q^2, -q^3)", "0", "0"]


def test_the_products_of_the_corpus():
    for row in json.loads(corpus_file("coefficients/dissections.json").read_text(encoding="utf-8")):
        found = dissect(row["series"], row["m"])
        assert found
        for part, expected in zip(found.parts, row["parts"], strict=True):
            assert " + " not in part and " - " not in part
            assert prove(f"{part} = {expected}")


def test_parts_that_are_sums_have_the_partition_numbers():
    counts = [1] + [0] * 59
    for size in range(1, 60):
        for n in range(size, 60):
            counts[n] += counts[n - size]
    for t, part in enumerate(dissect("partitions", 5).parts):
        series = expand(part, 12)
        assert [series.coefficient(n) for n in range(12)] == counts[t::5]


def test_a_sifted_series_is_dissected_again():
    found = dissect("sift(f2/f1^2, 2, 1)", 2)
    assert found.parts == ["2*f2^13/(f1^12*f4^2)", "8*f2*f4^6/f1^8"]
    assert found.identity.startswith("sift(f2/f1^2, 2, 1) = ")


@pytest.mark.parametrize("series", ["theta3*eta(tau)^12", "j(tau)", "I*f2/f1^2", "1/(1 - q)", "0"])
def test_the_output_is_input_for_prove(series, capsys):
    assert main(["dissect", series, "2"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert [prove(line).verdict for line in lines] == ["proved"] * 3


def test_a_part_that_is_not_found_is_null_with_a_reason(capsys):
    assert main(["dissect", "qpoch(q, q^5)", "2", "--json"]) == 3
    record = json.loads(capsys.readouterr().out)
    assert (record["parts"], record["identity"]) == ([None, None], None)
    assert "modular form" in record["reasons"]["1"]
    assert dissect("qpoch(q, q^5)", 2).latex().startswith("% no formula")


def coefficients(text, count):
    series = expand(text, count + 1)
    return [Fraction(str(series.coefficient(n))) for n in range(count)]


@pytest.mark.parametrize(
    ("series", "m"),
    [
        ("1/(phi(q) + psi(q))", 2),
        ("1/(phi(q) + psi(q))", 3),
        ("1/E4(tau)", 2),
        ("1/(1 - q - q^2)", 3),
        ("phi(q) + psi(q)", 3),
        ("E4(2*tau)*f1^2", 2),
        ("1/f1", 4),
        ("1/(f1*f2)", 3),
    ],
)
def test_the_parts_of_sums_and_of_quotients_by_sums(series, m):
    found, whole = dissect(series, m), coefficients(series, 10 * m)
    assert check(found.proof.certificate())
    assert [coefficients(part, 10) for part in found.parts] == [whole[t::m] for t in range(m)]
    assert not any("sift" in part for part in found.parts)


@pytest.mark.parametrize("series", ["1/(phi(q) + phi(q^2))", "1/(1 + 2*phi(q))"])
def test_a_dissected_quotient_is_dissected_again(series):
    whole = coefficients(series, 40)
    found = dissect(f"sift({series}, 2, 0)", 2)
    assert [coefficients(part, 10) for part in found.parts] == [whole[0::4], whole[2::4]]


def test_sums_are_short():
    assert dissect("partitions", 2).parts == ["f(q^3, q^5)/f1^2", "f(q, q^7)/f1^2"]
    assert [part.count(" + ") + 1 for part in dissect("sift(1/f1, 5, 4)", 2).parts] == [6, 6]


@pytest.mark.parametrize(
    ("series", "m", "modulus", "products"),
    [
        ("f2/f1^2", 8, 16, 8),
        ("f2/f1^2", 3, 12, 3),
        ("f5/f1", 4, 2, 4),
        ("j(tau)", 5, 5, 5),
        ("1/E4(tau)", 3, 9, 3),
        ("1/f1", 5, 25, 1),
        ("1/(phi(q) + psi(q))", 2, 3, 0),
    ],
)
def test_parts_modulo_a_number(series, m, modulus, products):
    found, whole = dissect(series, m, modulus=modulus), coefficients(series, 12 * m)
    assert found.identity.endswith(f"(mod {modulus})") and check(found.proof.certificate())
    assert sum(" + " not in part and " - " not in part for part in found.parts) == products
    for t, part in enumerate(found.parts):
        assert all((x - y).numerator % modulus == 0 for x, y in zip(coefficients(part, 12), whole[t::m], strict=True))


def test_the_output_modulo_a_number_is_input_for_prove(capsys):
    assert main(["dissect", "partitions", "5", "--mod", "25"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[4] == "sift(1/f1, 5, 4) = 5*f5^4/f1 (mod 25)"
    assert all(map(prove, lines))


def test_latex_has_a_display_for_each_line():
    assert dissect("f1^2", 2).latex().count(r"\[") == 3


def test_bad_input_is_named():
    with pytest.raises(InvalidInputError, match="whole powers"):
        dissect("eta(tau)", 2)
    with pytest.raises(InvalidInputError, match="m must"):
        dissect("f1", 0)
    with pytest.raises(InvalidInputError, match="the modulus must"):
        dissect("f1", 2, modulus=1)
    with pytest.raises(LimitError):
        dissect("f1", 10**9)


@pytest.mark.parametrize(("f", "m", "modulus"), [("1/f1", 997, None), ("E4(tau) + f1", 118, None), ("1/f1", 59, 5)])
def test_a_dissection_without_prospects_is_refused_at_once(f, m, modulus):
    with pytest.raises(LimitError, match="no part looks like a product"):
        dissect(f, m, modulus=modulus)


def test_parts_that_may_be_found_are_tried_at_a_large_prime():
    def hopeless(f, m, modulus=None):
        return hopeless_parts(read_expression(f), "eta", m, modulus)

    assert hopeless("f1", 101) == hopeless("f1 + phi(q)", 101) == hopeless("1/(1 - q - q^2)", 59) == {}
    assert set(range(413)) - set(hopeless("1/f1", 413, 7)) == set(range(5, 413, 7))  # 7 divides p(7n + 5)
