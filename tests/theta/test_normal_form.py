"""The theta ideal and the counting of zeros, against Arb."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from numerics import vanishes

from idealtheta import check, prove

MEMBERS = [
    "theta2^2*theta2(z)^2 - theta3^2*theta3(z)^2 + theta4^2*theta4(z)^2",
    "theta2^2*theta1(z)^2 + theta4^2*theta3(z)^2 - theta3^2*theta4(z)^2",
    "theta2^4 - theta3^4 + theta4^4",
    "theta1' - 2*eta(tau)^3",
    "wp''(z) - 6*wp(z)^2 + 2/3*E4(tau)",
    "theta4^3*theta4(2*z) - theta4(z)^4 + theta1(z)^4",
]
FACTORS = ["theta1(z)", "theta2(z)", "theta3(2*z)", "theta4'(z)", "theta1(3*z)", "theta3''", "theta2", "E2(tau)"]
FACTORS += ["wp(z)", "1/theta4(z)", "theta3(z + pi*tau/2)", "lambda(tau)", "I", "1/(theta3^2 + theta2(z))"]
monomials = st.builds(
    lambda c, factors: "*".join([f"({c})", *factors]),
    st.integers(-9, 9).filter(bool),
    st.lists(st.sampled_from(FACTORS), max_size=3),
)
members = st.lists(st.builds("{}*({})".format, monomials, st.sampled_from(MEMBERS)), min_size=1, max_size=3).map(
    " + ".join
)


@given(members, monomials)
def test_members_are_proved_and_their_perturbations_disproved(member, extra):
    assert vanishes(member) and not vanishes(f"{member} + {extra}")
    verdict = prove(member)
    assert verdict.verdict == "proved"
    assert check(verdict.certificate()).valid
    assert prove(f"{member} + {extra}").verdict == "disproved"


KNOWN = [
    "theta4^2*theta1({x} + {y})*theta1({x} - {y}) - {c}*theta3({x})^2*theta2({y})^2 + theta2({x})^2*theta3({y})^2",
    "theta3({x})*theta3({y}) - theta3({x} + {y} | 2*tau)*theta3({x} - {y} | 2*tau)"
    " - {c}*theta2({x} + {y} | 2*tau)*theta2({x} - {y} | 2*tau)",
    "(theta1'({x})*theta4({x}) - theta1({x})*theta4'({x}))*theta3({y}) - {c}*theta4^2*theta2({x})*theta3({x})*theta3({y})",
    "(wp({x}) - wp({y}))*theta1({x})^2*theta1({y})^2 + {c}*theta1'^2*theta1({x} + {y})*theta1({x} - {y})",
    "theta1(2*{x} | 2*tau)*theta4(0 | 2*tau) - {c}*theta1({x})*theta2({x})",
]
shifts = st.sampled_from(["0", "pi/2", "pi*tau/2", "pi/3", "pi*tau", "pi/4 - pi*tau/2"])
first_forms = st.builds("({}*u + {}*w + {})".format, st.sampled_from([-1, 1, 2]), st.integers(-1, 1), shifts)
second_forms = st.builds("({}*v + {}*w + {})".format, st.sampled_from(["1", "-1", "1/2"]), st.integers(-1, 1), shifts)


@given(st.sampled_from(KNOWN), first_forms, second_forms, st.sampled_from(["1", "1", "(-1)", "I", "(1 + 1/10^9)"]))
def test_linear_forms_in_known_identities_agree_with_arb(identity, x, y, c):
    text = identity.format(x=x, y=y, c=c)
    assert vanishes(text) == (c == "1")
    verdict = prove(text)
    assert verdict.verdict == ("proved" if c == "1" else "disproved")
    assert not verdict or check(verdict.certificate()).valid


@pytest.mark.parametrize(
    "identity",
    [
        "theta3*theta4(2*z) = theta4*theta3(2*z)",  # these two pass the bound that Ye's thesis prints
        "7*theta1(5*z)^2 = 25*theta1(z)*theta1(7*z)",
        "theta1'(z + w)*theta1(z - w) = theta1(z + w)*theta1'(z - w)",
        "theta4(x + y + z)*theta4(x)*theta4(y)*theta4(z) = theta4*theta4(x + y)*theta4(y + z)*theta4(z + x)",
        "theta3(z + w) = theta3(z + w)*theta3(0 | 200*tau)",
    ],
)
def test_near_misses(identity):
    assert prove(identity).verdict == "disproved"
