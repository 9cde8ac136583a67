"""The laws and series that everything else rests on, against the thesis and against Arb."""

from fractions import Fraction
from math import factorial, prod

import pytest
from flint import acb, acb_series

from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import to_acb
from idealtheta.theta.ye import algorithm_3_2, leading_term_orbit, s_action, t_action
from idealtheta.theta.ye.actions import s_form
from idealtheta.theta.ye.indeterminates import Exponential, YeEisenstein, YeEta, YeTheta
from idealtheta.theta.ye.polynomials import YePolynomial
from idealtheta.theta.ye.shifts import shifted_theta

TAU, Z = acb("0.21", "0.93"), acb("0.37", "-0.16")
PI, I = acb.pi(), acb(0, 1)  # noqa: E741
CONSTANTS = [YeTheta(j, k) for j in (1, 2, 3, 4) for k in range(j == 1, 8, 2)] + [
    YeEta(),
    *map(YeEisenstein, (2, 4, 6, 8)),
]


def number(x):
    return acb(x.numerator) / x.denominator


def theta(j, k, z, tau):
    return acb_series([z / PI, 1 / PI], prec=k + 1).modular_theta(tau)[j - 1][k] * factorial(k)


def value(x, tau):
    if isinstance(x, YePolynomial):
        return sum((to_acb(c) * prod(value(y, tau) ** n for y, n in m) for m, c in x.terms()), acb(0))
    if isinstance(x, YeEta):
        return tau.modular_eta()
    if isinstance(x, YeEisenstein):
        return sum_of_series(x, tau)
    z = sum((number(a) * Z for _, a in x.argument), acb(0))
    return (I * (z + PI * tau * number(x.power))).exp() if isinstance(x, Exponential) else theta(x.j, x.k, z, tau)


def sum_of_series(x, tau):
    q = tau.exp_pi_i()
    return (tau * x.twelfths / 12).exp_pi_i() * sum(c * q**n for n, c in enumerate(x.series(60).coeffs()))


def close(a, b):
    return abs(a - b) < 1e-8 * (1 + abs(a))


@pytest.mark.parametrize("x", CONSTANTS, ids=str)
def test_series_and_laws_agree_with_arb(x):
    assert close(sum_of_series(x, TAU), value(x, TAU))
    n, image = x.t()
    assert close(value(x, TAU + 1), (acb(n) / 12).exp_pi_i() * value(image, TAU))
    form = s_form(YePolynomial.of(x))
    at_s = sum(TAU ** number(x.degree - t) * (I / PI) ** t * value(p, TAU) for t, p in enumerate(form))
    assert close(value(x, -1 / TAU), at_s)


@pytest.mark.parametrize("j", [1, 2, 3, 4])
@pytest.mark.parametrize("a", [0, 1, -2])
def test_shifts_agree_with_arb(j, a):
    argument = (("z", Fraction(a)),) if a else ()
    for k in (0, 1, 3):
        for r in (Fraction(n, 2) for n in range(-2, 4)):
            for s in (Fraction(n, 2) for n in range(-3, 3)):
                expected = theta(j, k, a * Z + PI * (number(r) + number(s) * TAU), TAU)
                assert abs(expected - value(shifted_theta(j, k, argument, r, s), TAU)) < 1e-6 * (1 + abs(expected))


def test_example_3_2_with_the_sign_of_the_last_term_corrected():
    assert s_action("theta2''''*theta4''") == (
        "tau^(7)*(-I*theta2''*theta4'''')"
        " + tau^(6)*(I/pi)^1*(-2*I*theta2*theta4'''' - 12*I*theta2''*theta4'')"
        " + tau^(5)*(I/pi)^2*(-24*I*theta2*theta4'' - 12*I*theta2''*theta4)"
        " + tau^(4)*(I/pi)^3*(-24*I*theta2*theta4)"
    )


def test_example_3_3():
    assert algorithm_3_2(t_action("theta2''''*theta4''") + " = exp(pi*I/4)*theta2''''*theta3''")


def test_the_orbit_of_example_3_7_is_a_polynomial_and_its_negative():
    graph = leading_term_orbit("theta2^3*theta2'' - theta3^3*theta3'' + theta4^3*theta4''")
    p, negative = graph
    assert negative == "-theta2^3*theta2'' + theta3^3*theta3'' - theta4^3*theta4''"
    assert set(graph.edges(keys=True)) == {(a, b, name) for a, b in ((p, negative), (negative, p)) for name in "ST"}


@pytest.mark.parametrize(
    ("p", "size"),
    [
        ("theta2^2", 12),  # in the proof of Lemma 4.2
        ("theta3^4 + theta4^4", 3),  # Proposition 4.4
        ("theta2^4 + 2*theta3^4 + 4*theta4^4", 6),
        ("theta2 + 2*theta3 + 3*theta4", 384),  # Proposition 3.3
        ("E4(tau)", 1),
    ],
)
def test_orbit_sizes(p, size):
    assert len(leading_term_orbit(p)) == size


@pytest.mark.parametrize("p", ["theta2 + theta3^2", "theta2(z)", "1/theta3", "0", "q"])
def test_only_homogeneous_polynomials_have_orbits(p):
    with pytest.raises(UnsupportedError):
        leading_term_orbit(p)
