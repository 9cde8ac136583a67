"""Ramanujan–Kolberg identities, against the published ones."""

import json

import pytest

from idealtheta import InvalidInputError, UnsupportedError, kolberg, limits, prove
from idealtheta.cli import main
from idealtheta.congruence_proofs.radu import EtaDissection
from idealtheta.ramanujan_kolberg.names import formula_of

M1, M2, M3 = "f2^8*f11^4/(q^5*f1^4*f22^8)", "f2*f11^11/(q^5*f1*f22^11)", "f1^7*f11^3/(q^5*f2^3*f22^7)"
RADUS_BASIS = [
    f"3*{M3}/88 + {M1}/11 - {M2}/8",
    f"-5*{M3}/88 + 2*{M1}/11 - {M2}/8 - 3",
    f"{M3}/44 - 3*{M1}/11 + 5*{M2}/4",
]
RADUS_COFACTOR = "eta1^10*eta2^2*eta11^11/eta22^22"


@pytest.mark.parametrize(
    ("m", "t", "level", "identity"),
    [
        (5, 4, 5, "sift(1/f1, 5, 4) = 5*f5^5/f1^6"),
        (7, 5, 7, "sift(1/f1, 7, 5) = 7*f7^3/f1^4 + 49*q*f7^7/f1^8"),
        (5, 1, 5, "sift(1/f1, 5, 1)*sift(1/f1, 5, 2) = 2*f5^4/f1^6 + 25*q*f5^10/f1^12"),
        (5, 3, 5, "sift(1/f1, 5, 0)*sift(1/f1, 5, 3) = 3*f5^4/f1^6 + 25*q*f5^10/f1^12"),
        (
            13,
            6,
            13,
            f"sift(1/f1, 13, 6) = 11*f13/f1^2 + {36 * 13}*q*f13^3/f1^4 + {38 * 13**2}*q^2*f13^5/f1^6 + "
            f"{20 * 13**3}*q^3*f13^7/f1^8 + {6 * 13**4}*q^4*f13^9/f1^10 + {13**5}*q^5*f13^11/f1^12 + "
            f"{13**5}*q^6*f13^13/f1^14",
        ),
        (
            25,
            24,
            5,
            f"sift(1/f1, 25, 24) = {63 * 5**2}*f5^6/f1^7 + {52 * 5**5}*q*f5^12/f1^13 + {63 * 5**7}*q^2*f5^18/f1^19 + "
            f"{6 * 5**10}*q^3*f5^24/f1^25 + {5**12}*q^4*f5^30/f1^31",
        ),
    ],
)
def test_ramanujan_kolberg_and_zuckerman(m, t, level, identity):
    found = kolberg("1/f1", m, t)
    assert (found.identity, found.level) == (identity, level)


@pytest.mark.parametrize(("m", "t", "level"), [(11, 6, 22), (17, 5, 34)])
def test_a_level_with_too_few_eta_quotients_is_passed_over(m, t, level):
    found = kolberg("partitions", m, t)
    assert (found.level, found.orbit) == (level, (t,))
    assert prove(found.identity) and prove(found.witness())
    refused = kolberg("partitions", m, t, level=m)
    assert (refused.status, refused.identity, bool(refused)) == ("none", None, False)


def test_equation_58_coefficient_for_coefficient():
    found = kolberg("1/f1", 11, 6, cofactor=RADUS_COFACTOR, basis=RADUS_BASIS)
    assert (found.level, found.pole_order) == (22, 14)
    assert found.witness().splitlines()[-1].partition(" = ")[2] == (
        "1078*T^4 + 13893*T^3 + 31647*T^2 + 11209*T - 21967 + Z1*(187*T^3 + 5390*T^2 + 594*T - 9581) + "
        "Z2*(11*T^3 + 2761*T^2 + 5368*T - 6754)"
    )


def test_equation_60_and_the_smaller_identity_that_it_hides():
    found = kolberg("f1^2*f2/f10", 25, 14, cofactor="eta2^12*eta5^10/(eta1^6*eta10^20)")
    definition, identity = found.witness().splitlines()
    assert definition == "let T = f1^3*f5/(q*f2*f10^3)"
    assert identity.endswith(f" = {25 * 2}*T^4 + {25 * 28}*T^3 + {25 * 155}*T^2 + {25 * 400}*T + {25 * 400}")
    least = kolberg("f1^2*f2/f10", 25, 14)
    assert (least.orbit, least.level, least.pole_order) == ((14, 24), 10, 3)
    assert least.witness().endswith(" = 50*T^3 + 500*T^2 + 1875*T + 2500")  # (60) divided by T + 4


@pytest.mark.parametrize(
    ("f", "m", "t", "right"),
    [
        ("overpartitions", 8, 7, "64*f2^22/f1^23"),
        ("7-cores", 7, 5, "7*f1^3*f7^3 + 49*q*f7^7/f1"),
        ("4-regular", 9, 7, "12*f2^4*f3^6*f4/f1^11"),
        ("broken 1-diamonds", 2, 1, "3*f2^2*f6^2/f1^6"),
        ("3-cores", 4, 3, "0"),
        ("f1", 25, 1, "-f1"),
        ("eta(tau)^24", 3, 0, "252*q*f1^24 - 177147*q^3*f3^24"),
        ("a(q)", 3, 1, "6*f3^3/f1"),
    ],
)
def test_other_generating_functions(f, m, t, right):
    assert kolberg(f, m, t).identity.partition(" = ")[2] == right


@pytest.mark.parametrize(
    ("f", "m", "t", "level", "published"),
    [
        ("1/f1", 5, 0, 5, "f5^5/f1^6*(G(q)^4/H(q)^4 - 3*q*H(q)/G(q))"),
        ("1/f1", 2, 1, 8, "f(q, q^7)/f1^2"),
        ("G(q)", 2, 0, 40, "f4/f1*G(q^8)"),
        ("f1/f5", 5, 2, 5, "-H(q)^2"),
    ],
)
def test_single_classes(f, m, t, level, published):
    found = kolberg(f, m, t, single=True)
    assert found.residues == (t,) and found.level % level == 0
    assert prove(f"{found.identity.partition(' = ')[2]} = {published}")


@pytest.mark.parametrize(
    ("f", "m", "t"), [("1/f1", 7, 1), ("1/f1", 11, 0), ("overpartitions", 5, 2), ("E4(tau)", 3, 1)]
)
def test_single_classes_that_are_no_products(f, m, t):
    found = kolberg(f, m, t, single=True)
    assert found.identity.count("sift") == 1 and found.pole_order > 0
    assert prove(found.identity) and prove(found.witness())


def test_the_orbit_is_counted_in_the_users_own_powers_of_q():
    assert kolberg("q/f1", 5, 2).orbit == (2, 3)
    assert kolberg("q/f1", 5, 0).identity == "sift(q/f1, 5, 0) = 5*q*f5^5/f1^6"


def test_the_second_case_finds_what_holds_at_a_level_that_is_not_admissible():
    assert not EtaDissection(((1, -2), (2, 1)), 16, 4).is_admissible(4)
    found = kolberg("overpartitions", 16, 4, level=4)
    assert found.pole_order > 0 and "f8" not in found.identity and prove(found.identity)
    assert kolberg("1/f1", 5, 4, level=6).status == "none"


def test_giving_up_is_not_taken_for_none():
    with limits(series_length=2000):
        found = kolberg("1/f1", 121, 116, level=22)
    assert found.status == "gave up" and "series_length" in found.reason
    assert [kolberg(f, 99991, 1).status for f in ("1/f1", "E4(tau)")] == ["gave up"] * 2


def test_a_cofactor_that_leaves_a_pole_gives_no_identity():
    found = kolberg("1/f1", 7, 5, cofactor="f1^4/f7^3")
    assert (found.status, found.level) == ("none", 7)
    with pytest.raises(InvalidInputError, match="weight"):
        kolberg("1/f1", 7, 5, cofactor="f1^4")


@pytest.mark.parametrize(
    ("arguments", "options", "error"),
    [
        (("1/f1", 5, 5), {}, InvalidInputError),
        (("1/f1", 0, 0), {}, InvalidInputError),
        (("1/f1", 5.0, 4), {}, InvalidInputError),
        (("1/f1", 5, 4), {"level": 0}, InvalidInputError),
        (("1/f1", 5, 4), {"cofactor": "f1 + f2"}, InvalidInputError),
        (("1/f1", 5, 4), {"basis": ["f1"]}, InvalidInputError),
        (("eta(tau)", 5, 4), {}, InvalidInputError),
        (("0-cores", 5, 4), {}, InvalidInputError),
        (("qpoch(q, q^5)", 2, 1), {}, UnsupportedError),
        (("1/E4(tau)", 2, 1), {}, UnsupportedError),
        (("f1/(1 - q)", 2, 1), {}, UnsupportedError),
        (("f1 + f1^2", 2, 1), {}, UnsupportedError),
        (("theta3(z)", 2, 1), {}, UnsupportedError),
    ],
)
def test_bad_input(arguments, options, error):
    with pytest.raises(error):
        kolberg(*arguments, **options)


def test_names():
    assert formula_of("Broken 2-diamond partitions") == formula_of("broken-2-diamonds") == "f2*f5/(f1^3*f10)"
    assert [formula_of(name) for name in ("5-core", "5-regular partitions", "f1^2")] == ["f5^5/f1", "f5/f1", "f1^2"]


def test_notebooks_show_mathematics():
    assert r"\frac" in kolberg("1/f1", 5, 4)._repr_latex_()


def test_the_command(capsys):
    assert main(["kolberg", "1/f1", "5", "1", "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["level"], record["orbit"]) == (5, [1, 2]) and prove(record["identity"])
    assert main(["kolberg", "1/f1", "11", "6", "--witness"]) == 0
    assert prove(capsys.readouterr().out)
    assert main(["kolberg", "1/f1", "11", "6", "--level", "11"]) == 1
    assert capsys.readouterr().out.startswith("none exists at level 11")


def test_a_single_class_that_is_its_own_orbit_is_sought_on_gamma1():
    found = kolberg("1/f1", 11, 6, single=True, level=11)
    assert (found.status, found.pole_order) == ("found", 20)
    assert "Gamma1(11)" in found.reason and prove(found.identity)


def test_a_given_basis_is_tried_with_larger_cofactors():
    # Ramanujan's identity for p(7n + 5) is 7t + 49 with t = (eta1/eta7)^4, so t times it is 7T.
    found = kolberg("partitions", 7, 5, level=7, basis=["(eta1/eta7)^8 + 7*(eta1/eta7)^4"])
    assert found.witness().endswith("= 7*T") and prove(found.witness())


def test_a_basis_for_which_no_cofactor_is_found_is_not_taken_for_none():
    found = kolberg("partitions", 7, 5, level=7, basis=["(eta1/eta7)^8"])
    assert found.status == "gave up" and "another one may" in found.reason


def test_none_says_that_sums_with_several_multipliers_are_not_excluded():
    assert prove("sift(phi(q^8), 2, 0) = f2^5/(2*f1^2*f4^2) + f1^2/(2*f2)")
    found = kolberg("phi(q^8)", 2, 0, level=4)
    assert found.status == "none" and "excludes only" in found.reason and "one multiplier" in found.reason
