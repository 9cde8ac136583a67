"""Algorithms 3.1 to 5.1 on published identities, on near misses, and outside their classes."""

import dataclasses
from fractions import Fraction

import pytest

from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.language import read_statement
from idealtheta.theta.ye import algorithm_3_1, algorithm_3_2, algorithm_4_1, algorithm_4_2, algorithm_5_1, decide

B1 = "(theta2^2*theta2(z)^2 - theta3^2*theta3(z)^2 + theta4^2*theta4(z)^2)"

# Each line holds with the first choice in <a|b>, and is false with the second.
CLASS_1 = [
    "theta2^4 - theta3^4 <+|-> theta4^4",
    "theta2^3*theta2'' - theta3^3*theta3'' + <1|2>*theta4^3*theta4''",
    "theta3''''*theta3 - <3|4>*theta3''^2 = 2*theta3^2*theta2^4*theta4^4",
    "theta1'''/theta1' = theta2''/theta2 + theta3''/theta3 + <1|0>*theta4''/theta4",
    "theta1' = theta2*theta3*theta4 = <2|I>*eta(tau)^3",
    "theta1''' = <-|+>E2(tau)*theta1'",
    "3*theta1''''' = theta1'*(<5*E2(tau)^2 - 2*E4(tau)|3*E4(tau)>)",
    "E4(tau)^3 - E6(tau)^2 = <1728|1729>*eta(tau)^24",
    "j(tau) = <256|255>*(lambda(tau)^2 - lambda(tau) + 1)^3/(lambda(tau)*(1 - lambda(tau)))^2",
    "lambda(tau) = theta2^4/<theta3|theta4>^4",
    "E4(tau) = (theta2^4 - exp(2*pi*I/3)*theta4^4)*(theta2^4 - exp(<-|+>2*pi*I/3)*theta4^4)",
    "(theta2^2 + sqrt(5)*theta3^2)*(theta2^2 - sqrt(<5|7>)*theta3^2) = -4*theta2^4 - 5*theta4^4",
    "theta3'(pi/2 + pi*tau/2) = I*exp(<-|+>pi*I*tau/4)*theta1'",
    "theta3^60*(theta2^4 - theta3^4 + theta4^4) + <0|1>*theta2^64",
    "theta2^4 - theta3^4 + theta4^4 + <0|1>*theta2^400",
]
MODULAR_CLASS_2 = [
    "theta2^2*theta2(z)^2 - theta3^2*theta3(z)^2 <+|-> theta4^2*theta4(z)^2",
    "theta3(z)^4 + <1|0>*theta1(z)^4 = theta2(z)^4 + theta4(z)^4",
    f"theta1(z)*{B1} + theta3*{B1} + <0|1>*theta1(z)^3",
    "wp(z) = theta1'^2*theta2(z)^2/(theta2*theta1(z))^2 + (theta3^4 + theta4^4)/<3|2>",
    "wp'(z)^2 = 4*wp(z)^3 - 4/3*E4(tau)*wp(z) <-|+> 8/27*E6(tau)",
    "wp'(-z) = <2|-2>*theta1'^2*theta2(z)*theta3(z)*theta4(z)/theta1(z)^3",
    "(wp(z + pi/2) - wp(pi/2))*(wp(z) - wp(pi/2)) = theta3^4*<theta4|theta2>^4",
    "theta1(z + pi*tau/2) = <I|-I>*exp(-I*z - I*pi*tau/4)*theta4(z)",
    "theta2(z + pi*tau) = exp(-2*I*z - <1|2>*I*pi*tau)*theta2(z)",
    "theta3(z + pi*tau) = exp(<-2|2>*I*z)*theta3(z)/exp(pi*I*tau)",
    f"theta3^16*{B1} + <0|1>*theta2^16*theta4^2*theta4(z)^2",  # the printed Algorithm 4.2 accepts the false one
]
CLASS_2 = [
    "wp(z) - theta1'^2*theta2(z)^2/(theta2*theta1(z))^2 = theta1'''/(3*theta1') - <theta2''/theta2|theta3''/theta3>",
    "wp''''''(z) = 5040*wp(z)^4 - 1344*E4(tau)*wp(z)^2 - 640/3*E6(tau)*wp(z) + <16|17>*E4(tau)^2",
]
CLASS_3 = [
    "theta2*theta3*theta4*theta1(2*z) = <2|1>*theta1(z)*theta2(z)*theta3(z)*theta4(z)",
    "theta1(z)^3*theta1(3*z) <+|-> theta4(z)^3*theta4(3*z) = theta4(2*z)^3*theta4",
    "theta4^3*theta4(z) = theta3(z/2)^4 <-|+> theta2(z/2)^4",
    "theta1'(z)*theta4(z) - theta1(z)*theta4'(z) = <theta4|theta3>^2*theta2(z)*theta3(z)",
    "theta4^3*theta4'(2*z) = <2|4>*(theta4(z)^3*theta4'(z) - theta1(z)^3*theta1'(z))",
    "wp(z) = (theta1'(z)/theta1(z))^2 - theta1''(z)/theta1(z) - E2(tau)/<3|6>",
    "theta1(7*z)*theta1(z)^3 = theta1(5*z)*theta1(3*z)^3 <-|+> theta1(2*z)*theta1(4*z)^3",
    "wp(3*z) - wp(z) = <-|+>theta1'^2*theta1(4*z)*theta1(2*z)/(theta1(3*z)*theta1(z))^2",
    "theta4^2*theta4(5*z)*theta4(z) = theta4(3*z)^2*theta4(2*z)^2 - theta1(3*z)^2*theta1(2*z)^2 + <0|1>*theta1(z)^26",
    "wp(2*z) = <-2|2>*wp(z) + wp''(z)^2/(4*wp'(z)^2)",
    "theta1'(z + pi*tau)/theta1(z + pi*tau) = theta1'(z)/theta1(z) <-|+> 2*I",
]
SEVERAL_VARIABLES = [
    "theta4^2*theta1(w + z)*theta1(<w - z|z - w>) = theta3(w)^2*theta2(z)^2 - theta2(w)^2*theta3(z)^2",
    "theta4^2*theta4(z + w)*theta4(z - w) = theta4(z)^2*theta4(w)^2 <-|+> theta1(z)^2*theta1(w)^2",
    "wp(z) - wp(w) = <-|+>theta1'^2*theta1(z + w)*theta1(z - w)/(theta1(z)*theta1(w))^2",
    "theta3^2*theta3(z + w)*theta3(z - w) = theta3(z)^2*theta3(w)^2 + <1|0>*theta1(z)^2*theta1(w)^2",
]
CASES = [
    *((a, line) for a in (algorithm_3_1, algorithm_3_2) for line in CLASS_1),
    *((a, line) for a in (algorithm_4_1, algorithm_4_2) for line in MODULAR_CLASS_2),
    *((algorithm_4_1, line) for line in CLASS_2),
    *((algorithm_5_1, line) for line in CLASS_3),
    *((decide, line) for line in SEVERAL_VARIABLES),
]


def true_and_false(line):
    before, rest = line.split("<")
    choices, after = rest.split(">")
    return [before + choice + after for choice in choices.split("|")]


@pytest.mark.parametrize(("algorithm", "line"), CASES)
def test_identities_hold_and_near_misses_do_not(algorithm, line):
    true, false = true_and_false(line)
    assert algorithm(true).holds
    decision = algorithm(false)
    assert not decision.holds
    assert decision.failure.coefficient != 0
    assert not decide(decision.failure.function)


@pytest.mark.parametrize("line", CLASS_1 + MODULAR_CLASS_2 + CLASS_2 + CLASS_3)
def test_the_normal_form_agrees(line):
    from idealtheta import prove

    assert [prove(text).verdict for text in true_and_false(line)] == ["proved", "disproved"]


@pytest.mark.parametrize(
    ("identity", "bound", "power"),
    [
        ("theta3*theta4(2*z) = theta4*theta3(2*z)", 4, 2),
        ("7*theta1(5*z)^2 = 25*theta1(z)*theta1(7*z)", 50, 6),
        ("theta3^3*theta3(2*z) = theta3(z)^4", 4, 4),
    ],
)
def test_counterexamples_to_the_printed_bound_of_theorem_5_2(identity, bound, power):
    decision = algorithm_5_1(identity)
    assert (decision.holds, decision.bound) == (False, bound)
    assert decision.failure.z_exponent == power or decision.failure.steps == (f"the coefficient of z^{power}",)


def test_a_component_that_is_not_quasi_periodic_is_caught_by_its_lowered_form():
    """This has ω = 1, and its coefficients of z^0 and z^1 vanish."""
    decision = algorithm_5_1("theta3*theta3''(z) = theta3''*theta3(z)")
    assert "the lowered form in z" in decision.failure.steps


def test_half_multiples_elsewhere_do_not_shrink_the_bound_for_wp():
    identity = "wp(z)*theta1(z)^2 - theta1'^2*theta2(z)^2/theta2^2 - wp(pi/2)*theta1(z)^2"
    scaled = algorithm_5_1(f"{identity} + theta4^3*theta4(z) - theta3(z/2)^4 + theta2(z/2)^4")
    assert (algorithm_5_1(identity).bound, scaled.holds, scaled.bound) == (2, True, 8 + 3 * 2)


def test_the_bounds_of_example_3_7():
    decision = algorithm_3_2(read_statement("theta2^3*theta2'' - theta3^3*theta3'' + theta4^3*theta4''"))
    assert (decision.holds, decision.orbit_sizes, decision.bound, decision.failure) == (True, (2, 2), 8 // 6, None)
    with pytest.raises(dataclasses.FrozenInstanceError):
        decision.failure = None


def test_the_bounds_of_example_4_2():
    decision = algorithm_4_2(B1)
    assert (decision.holds, decision.orbit_sizes, decision.bound) == (True, (6,), 2)


def test_the_orbit_in_algorithm_4_2_covers_e1_and_e3():
    assert algorithm_4_2("theta1(z)^2").orbit_sizes == (6,)


def test_the_failing_coefficient():
    failure = algorithm_3_2("E2(tau)^2 = E4(tau)").failure
    assert (failure.function, failure.exponent, failure.coefficient) == ("E2(tau)^2 - E4(tau)", 2, -48 - 240)
    failure = algorithm_3_1("theta1' = 2*theta2*theta3*theta4").failure
    assert (failure.exponent, failure.coefficient) == (Fraction(1, 4), -2)


@pytest.mark.parametrize(
    ("algorithm", "text"),
    [
        (algorithm_3_1, B1),
        (algorithm_3_2, "wp(z)"),
        (algorithm_4_1, "theta1(2*z)"),
        (algorithm_4_1, "theta1'(z)"),
        (algorithm_4_1, "theta1(z) = theta1(w)"),
        (algorithm_4_2, "theta2''*theta1(z)"),
        (algorithm_4_2, "E2(tau)"),
        (algorithm_5_1, "theta1(z + w)"),
        (decide, "theta3(z, q^2)"),
        (decide, "theta3(z | 2*tau)"),
        (decide, "theta3(z + pi/3)"),
        (decide, "theta3(z^2)"),
        (decide, "theta3(1)"),
        (decide, "z*theta3"),
        (decide, "eta(2*tau)"),
        (decide, "phi(q)"),
        (decide, "sqrt(theta3)"),
        (decide, "exp(z)"),
    ],
)
def test_outside_the_class(algorithm, text):
    with pytest.raises(UnsupportedError):
        algorithm(text)


@pytest.mark.parametrize(
    "text", ["1/theta1(0)", f"0/{B1}", "1/(1/(theta1' - 2*eta(tau)^3))", "wp(pi)", "1/(exp(I*z)^2 - exp(2*I*z))"]
)
def test_a_denominator_that_vanishes(text):
    with pytest.raises(InvalidInputError, match="zero"):
        decide(text)


@pytest.mark.parametrize(
    "text", ["theta1(1000*z)", "theta3^1000000", "(theta2 + theta3 + theta4 + E2(tau))^5000", "(9^99999)^99999"]
)
def test_limits(text):
    with pytest.raises(LimitError):
        decide(text)
