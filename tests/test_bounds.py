"""A limit is met before the work starts, and whatever ran before."""

import pytest

import idealtheta
from idealtheta.families.translate import Translator
from idealtheta.language import read_expression
from idealtheta.modular.groups import Group


@pytest.mark.parametrize(
    ("formula", "terms"),
    [("1/E4(tau)", 10**5), ("f1^100000", 10**5), ("1/(1 - 1000*q)", 10**6), ("sqrt(E4(tau))", 10**5)],
)
def test_a_series_with_long_coefficients_is_refused(formula, terms):
    with idealtheta.limits(series_bits=10**8), pytest.raises(idealtheta.LimitError, match="series_bits"):
        idealtheta.expand(formula, terms)


def test_a_series_within_the_limit_is_not_refused():
    """The n-th coefficient is 2ⁿ, so 1000 of them fit in 10⁶ bits."""
    with idealtheta.limits(series_bits=1_100_000):
        assert idealtheta.expand("1/(1 - 2*q)", 1000)[999] == 2**999


@pytest.mark.parametrize("text", ["q " * 499_000, "theta1" + "'" * 999_000, r"\frac12" * 100_000], ids=len)
def test_a_long_line_is_refused_before_it_is_parsed(text):
    assert "--limit tokens" in idealtheta.prove(text).reason


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("eta2^24 = eta1^16*eta4^8 + 16*eta1^8*eta4^16", {"series_length": 1}),
        ("a(q)^3 = b(q)^3 + c(q)^3", {"level": 2}),
        ("sift(1/f1, 5, 4) = 5*f5^5/f1^6", {"series_length": 3}),
    ],
)
def test_what_was_proved_under_other_limits_is_not_remembered(text, limit):
    assert idealtheta.prove(text)
    with idealtheta.limits(**limit):
        assert idealtheta.prove(text).verdict == "undecided"


def test_a_value_too_small_to_write_is_past_a_limit():
    with pytest.raises(idealtheta.LimitError):
        idealtheta.evaluate("eta(I/10^50000)")


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (idealtheta.normal_form, ["theta3(500*z)"], "the size in the theta ring"),
        (idealtheta.expand, ["sum(q^(n^2)/qpoch(q, q, n)^3, n, 0, oo)", 900_000], "the terms of a sum"),
        (idealtheta.express, ["E4(tau)^30000", {"x": "E6(tau)", "y": "eta(tau)^24"}], "up to degree 20000"),
        (idealtheta.expand, ["j(tau)^1000", 500_000], "weighed by its coefficients"),
        (idealtheta.singular_value, ["j(tau)", "I*sqrt(10^30 + 57)"], "the discriminant"),
    ],
)
def test_oversized_work_is_refused(function, arguments, cause):
    with pytest.raises(idealtheta.LimitError, match=cause):
        function(*arguments)


def test_a_group_with_too_many_cosets_is_refused():
    with idealtheta.limits(expanded_size=5000), pytest.raises(idealtheta.LimitError, match="finding the group"):
        idealtheta.info("f(q, q^1008)")


def test_a_large_level_with_few_cusps_is_not_refused():
    """Γ₀(N) has the index N·∏(1 + 1/p)."""
    assert sum(idealtheta.info("eta(55440*tau)*eta(tau)").widths.values()) == 165_888


def test_a_basis_with_a_deep_pole_is_refused():
    assert "pole of order 10000" in idealtheta.kolberg("1/f1", 5, 4, basis=["f1^60000/(q^10000*f5^60000)"]).reason


def test_a_long_modulus_is_not_factored():
    assert "too large to be factored" in idealtheta.dissect("1/f1", 2, modulus=10**4000 - 1).reasons[0]


def test_too_many_jobs_are_refused():
    with pytest.raises(idealtheta.InvalidInputError, match="at most"):
        idealtheta.prove("f1 = f1", jobs=10**6)


@pytest.mark.parametrize(
    "power",
    [
        "(theta2 + theta3 + theta4)^900",
        "(10^9999)^20*(theta2 + theta3 + theta4)^100",
        "((10^99999)^10*(" + " + ".join(f"f{k}" for k in range(1, 19)) + "))^2",
        "((((10^99999 + gamma(1/3))^4)^4)^4)^4",
    ],
)
def test_the_coefficients_of_a_product_count_towards_its_size(power):
    assert "--limit expanded_size" in idealtheta.prove(f"{power} = {power}").reason


def test_a_general_term_is_refused_before_its_indices_are_shifted():
    nested = "q^((n*m*r*s)^40/7 + n + m + r + s)"
    for index in "nmrs":
        nested = f"sum({nested}, {index}, 1, oo)"
    assert idealtheta.prove(f"{nested} = 1").verdict != "proved"


@pytest.mark.parametrize("formula", ["sqrt(1 + q + f1)", "sum(q^(n^3)/qpoch(q, q, n), n, 1, oo)"])
def test_the_valuation_of_an_atom_is_not_served_under_other_limits(formula):
    (a,) = (a for a in Translator("eta")(read_expression(formula)).atoms() if a.kind in ("root", "formal"))
    assert a.valuation >= 0
    with idealtheta.limits(series_length=0), pytest.raises(idealtheta.LimitError):
        a.valuation  # noqa: B018


@pytest.mark.parametrize(
    ("identity", "witness"),
    [
        ("(f1 + f2 + f3)^300 = 1", f"q^0, coefficient {3**300 - 1}"),
        ("(1 + q)^3000 = 1 + 3000*q", f"q^2, coefficient {3000 * 2999 // 2}"),
        ("(theta2(z) + theta3(z) + theta4)^200 = 1", "at tau = "),
    ],
)
def test_a_false_line_with_a_large_power_is_refuted_before_that_is_multiplied_out(identity, witness, monkeypatch):
    monkeypatch.setattr("idealtheta.atoms.combination._large_product", None)
    verdict = idealtheta.prove(identity, suggest=False)
    assert verdict.verdict == "disproved"
    assert witness in verdict.reason


def test_a_large_power_changes_no_other_verdict():
    assert idealtheta.prove("(theta2^4 + theta3^4 + theta4^4)^70 = 2^70*theta3^280")
    for rest in ("1/(phi(q) - f(q, q))", "(1/(phi(q) - f(q, q)))^0", "phi(1/q)^0", "qpoch(1/(f1 - f1), q, 0)"):
        assert idealtheta.prove(f"(f1 + f2 + f3)^70 + {rest} = 7").verdict == "invalid"


def test_the_cusps_of_a_group_are_not_served_under_other_limits():
    group = Group(101)
    assert len(group.cusps) == 100
    with idealtheta.limits(expanded_size=10), pytest.raises(idealtheta.LimitError):
        group.cusps  # noqa: B018


def test_a_search_among_factors_with_a_huge_step_is_refused():
    with pytest.raises(idealtheta.LimitError, match="tell these factors"):
        idealtheta.dissect("f720720/f1", 2)
    with pytest.raises(idealtheta.LimitError, match="tell these factors"):
        idealtheta.discover(["eta(tau)", "eta(720720*tau)"], degree=12)


def test_a_range_that_starts_past_any_machine_word_is_refused():
    assert "--limit expanded_size" in idealtheta.prove(f"p(5*n + 4) = 0 (mod 5) for n >= {10**30}").reason


def test_a_product_that_starts_late_is_refuted_by_its_first_terms():
    """Ramanujan's τ(2) is −24."""
    witness = idealtheta.prove("eta(tau)^24 = q*prod((1 - q^n)^24, n, 100, oo)", suggest=False).witness
    assert (witness.exponent, witness.value) == (2, -24)
