"""Whole dissections, against classical ones and against series multiplied out here."""

import json

import pytest
from support import corpus_file

from idealtheta import InvalidInputError, LimitError, check, dissect, expand, prove
from idealtheta.cli import main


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
    assert main(["dissect", "1/(phi(q) + psi(q))", "2", "--json"]) == 3
    record = json.loads(capsys.readouterr().out)
    assert (record["parts"], record["identity"]) == ([None, None], None)
    assert "pole" in record["reasons"]["1"]
    assert dissect("1/(phi(q) + psi(q))", 2).latex().startswith("% no formula")


def test_latex_has_a_display_for_each_line():
    assert dissect("f1^2", 2).latex().count(r"\[") == 3


def test_bad_input_is_named():
    with pytest.raises(InvalidInputError, match="whole powers"):
        dissect("eta(tau)", 2)
    with pytest.raises(InvalidInputError, match="m must"):
        dissect("f1", 0)
    with pytest.raises(LimitError):
        dissect("f1", 10**9)
