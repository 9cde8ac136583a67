"""The bounds on degrees and conjugates, against minimal polynomials that lattice reduction finds."""

import random
from fractions import Fraction

import pytest
from flint import acb, fmpz_poly

from idealtheta.families.numeric import Evaluator
from idealtheta.families.torsion import TorsionSeries
from idealtheta.language import read_expression
from idealtheta.precision import working_precision
from idealtheta.values.forms import EisensteinRatio, EtaRatio, FieldPeriod, ThetaRatio
from idealtheta.values.gammas import Gamma, in_independent_gammas, period_in_gammas
from idealtheta.values.numbers import Exact, interval
from idealtheta.values.points import CMPoint, class_number, degree, reduced_forms
from idealtheta.values.powers import as_one_term, conjugate, power
from idealtheta.values.recognition import _guess
from idealtheta.values.separation import _first, cleared, root_order, separation
from idealtheta.values.torsion import TorsionRatio, torsion_series
from idealtheta.values.zero import exact_value

F = Fraction
GAUSS, RHO, SEVEN = CMPoint(F(0), F(1), 1), CMPoint(F(1, 2), F(1, 2), 3), CMPoint(F(1, 2), F(1, 2), 7)
BASES = [
    EtaRatio(CMPoint(F(0), F(3), 1)),
    EtaRatio(CMPoint(F(1, 3), F(2, 3), 2)),
    EtaRatio(CMPoint(F(1, 4), F(1, 4), 23)),
    EtaRatio(CMPoint(F(0), F(1, 2), 5)),
    *(
        EisensteinRatio(k, point)
        for k in (2, 4, 6)
        for point in (CMPoint(F(1, 3), F(1, 3), 5), CMPoint(F(0), F(1, 3), 1))
    ),
    *(ThetaRatio(k, F(1, 6), F(1, 2), SEVEN) for k in range(4)),
    *(ThetaRatio(k, F(1, 4), F(0), GAUSS) for k in range(3)),
    ThetaRatio(0, F(1, 10), F(1, 2), GAUSS),
    ThetaRatio(2, F(0), F(0), CMPoint(F(0), F(1), 2)),
    ThetaRatio(3, F(1, 2), F(1, 2), SEVEN),
    ThetaRatio(1, F(1, 2), F(1, 6), RHO),
    *(TorsionRatio(TorsionSeries.of(k, F(1, 3), body=j), SEVEN) for k in (1, 2, 3) for j in (0, 1)),
    TorsionRatio(TorsionSeries.of(1, 0, F(1, 4), body=0), GAUSS),
    TorsionRatio(TorsionSeries.of(8, body=1), SEVEN),
]


def number(text):
    return exact_value(read_expression(text), "eta")[0]


def agree(first, second):
    with working_precision(200):
        return first.rad() + second.rad() < 1e-40 and first.overlaps(second)


@pytest.mark.parametrize("base", BASES, ids=lambda base: base.sort_key)
def test_a_base_is_an_integer_within_its_bounds(base):
    x = Exact.of(base)
    bound, k = separation(x), root_order(x)
    p = _guess(power(x, k), bound.degree, 40 + k * bound.size * bound.degree // 2)
    assert p is not None and abs(p.leading_coefficient()) == 1
    with working_precision(100):
        assert all(abs(root) < base.house() ** k for root, _ in p.complex_roots())
        assert agree(interval(conjugate(x), 300), interval(x, 300).conjugate(exact=True))


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(2) + sqrt(3) + I",
        "1 + sqrt(1 + 2^(1/3))",
        "lambda(I*sqrt(5)) + sqrt(5) + I",
        "R(exp(-2*pi)) + 1",
        "R(exp(-pi*sqrt(2))) + exp(2*pi*I/5)",
        "a(exp(-2*pi))/phi(exp(-pi))^2 + 1",
        "E2(2*I)/E4(I)^(1/2) - 3/(2*pi*E4(I)^(1/2)) + 1",
    ],
)
def test_the_degree_of_a_sum_over_its_first_term_is_within_its_bound(text):
    x = number(text)
    x = x * Exact.monomial(_first(cleared(x)[1]), -1) * power(cleared(x)[0], -1)
    p = next(p for n in (8, 16, 32) if (p := _guess(as_one_term(x), n, 40)))
    assert p.degree() <= separation(cleared(number(text))[1]).degree


@pytest.mark.parametrize("d", [-3, -4, -7, -8, -15, -20, -23, -84])
def test_class_numbers_are_the_degrees_of_class_polynomials(d):
    for conductor in range(1, 7):
        assert class_number(d, conductor) == fmpz_poly.hilbert_class_poly(d * conductor**2).degree()
    assert len(reduced_forms(d)) == class_number(d, 1)


@pytest.mark.parametrize("radicand", [1, 2, 3, 5, 6, 7, 14, 15, 21, 23, 163])
def test_the_formula_of_chowla_and_selberg(radicand):
    period = FieldPeriod(radicand)
    assert agree(interval(period_in_gammas(period), 200), interval(Exact.of(period), 200))


@pytest.mark.parametrize(("n", "left"), [(4, 1), (12, 2), (15, 4), (24, 4), (60, 8)])
def test_half_of_eulers_function_values_of_gamma_are_left(n, left):
    gammas = [Gamma(F(k, n)) for k in range(1, n) if 2 * k != n]
    found = in_independent_gammas(gammas)
    assert len(gammas) - len(found) == left
    assert all(agree(interval(value, 200), interval(Exact.of(base), 200)) for base, value in found.items())


@pytest.mark.parametrize("seed", range(12))
def test_an_eisenstein_series_with_a_characteristic_is_its_theta_quotient(seed):
    choose = random.Random(seed)
    alpha, beta = (F(choose.randrange(n), n) for n in (choose.randint(1, 4), choose.randint(2, 4)))
    weight = choose.randint(1, 4) if alpha or beta else 8
    series = TorsionSeries.of(weight, alpha, beta, body=choose.randint(0, 1))
    point = CMPoint(F(1, 3), F(2), choose.choice([1, 2, 3]))
    with working_precision(200):
        expected = series.value(point.interval())
    assert agree(interval(torsion_series(series, point), 300), acb(expected))


@pytest.mark.parametrize("level", [2, 3, 4])
@pytest.mark.parametrize(
    "point", [CMPoint(F(0), F(2), 2), CMPoint(F(1, 3), F(1, 3), 1), CMPoint(F(0), F(1), 7), CMPoint(F(0), F(1), 11)]
)
def test_a_power_of_eta_lies_in_the_field_of_its_level(point, level):
    x = Exact.of(EtaRatio(point), 24 // level) * Exact.turn(-CMPoint.principal(point.radicand).real / level)
    assert _guess(x, degree(point.class_field(level)), 150) is not None


LEAVES = [
    "2",
    "-3",
    "5/7",
    "I",
    "pi",
    "exp(pi*I/5)",
    "exp(1 + 4*I)",
    "gamma(-1/3)",
    "gamma(7/4)",
    "tan(pi/7)",
    "cos(2)",
]
POINTS = ["I", "(1 + I*sqrt(7))/2", "(7 + 2*I*sqrt(2))/3", "-5/4 + I/sqrt(3)"]
NOMES = ["exp(-pi)", "-exp(-pi*sqrt(3))", "I*exp(-pi/sqrt(2))"]
CALLS = [
    "eta(T)",
    "E2(T)",
    "E4(T)",
    "lambda(T)",
    "theta2''(pi/3 | T)",
    "wp(pi/4 | T)",
    "phi(X)",
    "G(X)",
    "jtheta(2, 0, X)",
]


def random_number(choose, depth):
    if not depth:
        text = choose.choice(LEAVES + CALLS)
        return text.replace("T", choose.choice(POINTS)).replace("X", choose.choice(NOMES))
    left, right = (random_number(choose, choose.randrange(depth)) for _ in range(2))
    exponent = choose.choice(["1/2", "-1/3", "5/4", "-1", "6"])
    return choose.choice([f"({left} + {right})^({exponent})", f"({left})*({right})", f"({left}) - ({right})"])


@pytest.mark.parametrize("seed", range(60))
def test_an_exact_value_and_its_conjugate_agree_with_arb(seed):
    text = random_number(random.Random(seed), 3)
    with working_precision(400):
        expected = Evaluator("eta", F(1), {})(read_expression(text))
    if expected.is_finite() and expected.rad() < 1e-45:  # Arb cannot tell that a radicand lies on the cut
        x = number(text)
        assert agree(interval(x, 500), expected) and agree(interval(conjugate(x), 500), expected.conjugate(exact=True))
