"""Expansions at cusps, against Arb's values near each cusp."""

from fractions import Fraction

import pytest
from flint import acb, ctx, fmpq

from idealtheta import InvalidInputError
from idealtheta.atoms.matrices import matrix_to
from idealtheta.fields.cyclotomic import to_acb
from idealtheta.language import nome_of, read_expression
from idealtheta.modular.cusp_expansion import expand_at_cusp
from idealtheta.proof.decide import translated

CUSPS = [(1, 0), (0, 1), (1, 1), (1, 2), (-1, 3), (3, 4), (2, 5), (5, 6), (3, 10)]


def expansion(text, a, c, terms):
    tree = read_expression(text)
    nome = nome_of(tree)
    unit = 2 if nome == "theta" else 1
    return expand_at_cusp(translated(tree, nome), a, c, terms, unit), unit


def e(x):
    return (2 * x).exp_pi_i()


def eta(tau):
    return tau.modular_eta()


def theta(j, tau, z=0):
    return acb(z).modular_theta(tau)[j - 1]


def e2(tau):
    return 12 * acb(fmpq(1, 2)).elliptic_zeta(tau) / (2 * acb.pi() ** 2)


def continued_fraction(tau):
    return e(-3 * tau / 10) * theta(1, 5 * tau, tau) / theta(1, 5 * tau, 2 * tau)


def partitions_5n_plus_1(tau):
    return sum(e(-acb(k) * 23 / 120) / eta((tau + k) / 5) for k in range(5)) / 5


FORMS = [
    ("j(tau)", 0, lambda t: t.modular_j()),
    ("1/j(3*tau)", 0, lambda t: 1 / (3 * t).modular_j()),
    ("lambda(tau)", 0, lambda t: t.modular_lambda()),
    ("1/(1 + lambda(tau))", 0, lambda t: 1 / (1 + t.modular_lambda())),
    ("eta(tau)", 1, eta),
    ("eta(tau + 1/3)^2/eta(2*tau)", 1, lambda t: eta(t + fmpq(1, 3)) ** 2 / eta(2 * t)),
    ("eta(6*tau)^5/eta(tau)^3 + eta(2*tau)^2", 2, lambda t: eta(6 * t) ** 5 / eta(t) ** 3 + eta(2 * t) ** 2),
    ("R(q)", 0, continued_fraction),
    ("theta2 + theta3", 1, lambda t: theta(2, t) + theta(3, t)),
    ("wp(pi/3)", 4, lambda t: acb(fmpq(1, 3)).elliptic_p(t) / acb.pi() ** 2),
    ("2*E2(2*tau) - E2(tau)", 4, lambda t: 2 * e2(2 * t) - e2(t)),
    ("q^(23/120)*sift(1/f1, 5, 1)", -1, partitions_5n_plus_1),
]


@pytest.mark.parametrize(("text", "twice_weight", "function"), FORMS, ids=[form[0] for form in FORMS])
def test_series_give_the_values_near_each_cusp(text, twice_weight, function):
    with ctx.workprec(400):
        tau = acb(fmpq(1, 7), 12)
        for cusp in CUSPS:
            a, b, c, d = matrix_to(*cusp)
            series, unit = expansion(text, *cusp, 40)
            total = sum(to_acb(x) * e(tau * n.numerator / (n.denominator * unit)) for n, x in series.terms())
            expected = function((a * tau + b) / (c * tau + d)) / (c * tau + d).sqrt() ** twice_weight
            assert abs(total / expected - 1) < 1e-8, cusp


def test_lambda_at_the_cusps_of_gamma_2():
    """Hemmecke, Paule and Radu, section 5.1, where q is the root of ours."""
    half = Fraction(1, 2)
    assert [x for _, x in expansion("lambda(tau)", 0, 1, 4)[0].terms()] == [1, -16, 128, -704]
    at_one = expansion("lambda(tau)", 1, 1, 3)[0]
    assert (at_one.valuation, abs(at_one[-half]), at_one[0], abs(at_one[half])) == (
        -half,
        fmpq(1, 16),
        fmpq(1, 2),
        fmpq(5, 4),
    )


def test_cusps_need_not_be_reduced():
    assert expansion("eta(6*tau)", -2, -4, 5) == expansion("eta(6*tau)", 1, 2, 5)


def test_a_disguised_zero_and_a_disguised_form():
    assert expansion("theta3^4 - theta2^4 - theta4^4", 0, 1, 5)[0].is_zero()
    disguised = expansion("(E4(tau)^2 + E4(tau)*E2(tau))/(E4(tau)*E6(tau) + E2(tau)*E6(tau) + 0)", 0, 1, 5)
    assert disguised == expansion("E4(tau)/E6(tau)", 0, 1, 5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("f1/f2", r"q\^\(-1/24\) is missing"),
        ("E4(tau) + E6(tau)", "weights 4 and 6"),
        ("E2(tau)", "quasimodular"),
        ("E2(3*tau)", "quasimodular"),
        ("qpoch(q, q^3)", "partner"),
        ("j(tau) + q", "different powers of q"),
        ("theta3(z)", "free variable"),
    ],
)
def test_other_functions_are_refused_with_the_cause(text, cause):
    with pytest.raises(InvalidInputError, match=cause):
        expansion(text, 0, 1, 5)
