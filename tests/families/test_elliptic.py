"""The modulus, the complete integrals, the twelve functions, Weierstrass's constants, and the circular functions."""

from fractions import Fraction

import mpmath as mp
import pytest

from idealtheta import check, prove
from idealtheta.families.numeric import Evaluator
from idealtheta.language import read_expression
from idealtheta.precision import working_precision

HEIGHT, U = Fraction(7, 10), Fraction(2, 7)
TAU = mp.mpc(0, "0.7")
M = mp.mfrom(tau=TAU).real
SCALE = (2 * mp.ellipk(M) / mp.pi) ** 2  # e1 - e3, by DLMF 23.6.16
ROOTS = [SCALE * (2 - M) / 3, SCALE * (2 * M - 1) / 3, -SCALE * (1 + M) / 3]
VALUES = {
    "k": mp.sqrt(M),
    "kp": mp.sqrt(1 - M),
    "K": mp.ellipk(M),
    "Kp": mp.ellipk(1 - M),
    "E": mp.ellipe(M),
    "Ep": mp.ellipe(1 - M),
    **{f"e{j}": root for j, root in enumerate(ROOTS, 1)},
    "g2": 2 * sum(root**2 for root in ROOTS),
    "g3": 4 * mp.fprod(ROOTS),
    **{f"{p}{q}(u)": mp.ellipfun(p + q, mp.mpf(2) / 7, m=M) for p in "scdn" for q in "scdn" if p != q},
}
# An identity, and a misprint of it.
PAIRS = [
    ("k^2 + kp^2 = 1", "k^2 - kp^2 = 1"),
    ("E*Kp + Ep*K - K*Kp = pi/2", "E*Kp + Ep*K - K*Kp = pi"),
    ("3*E = K*(2 - k^2) + pi^2*E2(tau)/(4*K)", "3*E = K*(2 + k^2) + pi^2*E2(tau)/(4*K)"),
    ("dn(u)^2 + k^2*sn(u)^2 = 1", "dn(u)^2 + k*sn(u)^2 = 1"),
    ("cs(u)^2 + 1 = ns(u)^2", "cs(u)^2 - 1 = ns(u)^2"),
    ("sn(u + 2*K) = -sn(u)", "sn(u + 2*K) = sn(u)"),
    ("dn(u + K) = kp*nd(u)", "dn(u + K) = k*nd(u)"),
    ("cn(u + I*Kp) = -I*ds(u)/k", "cn(u + I*Kp) = I*ds(u)/k"),
    ("e1 + e2 + e3 = 0", "e1 + e2 - e3 = 0"),
    ("wp'(z)^2 = 4*(wp(z) - e1)*(wp(z) - e2)*(wp(z) - e3)", "wp'(z)^2 = 4*(wp(z) - e1)*(wp(z) - e2)^2"),
    ("wzeta(z + pi) = wzeta(z) + 2*wzeta(pi/2)", "wzeta(z + pi) = wzeta(z)"),
    ("tau*wzeta(pi/2) - wzeta(pi*tau/2) = I", "tau*wzeta(pi/2) - wzeta(pi*tau/2) = -I"),
    (r"\zeta(2z) = 2\zeta(z) + \frac{\wp''(z)}{2\wp'(z)}", r"\zeta(2z) = 2\zeta(z) + \frac{\wp''(z)}{\wp'(z)}"),
    ("g3 = 4*e1*e2*e3", "g2 = 4*e1*e2*e3"),
    ("wp(z | tau/2) = wp(z) + wp(z + pi*tau/2) - e3", "wp(z | tau/2) = wp(z) + wp(z + pi*tau/2) - e2"),
    ("tan(2*z) = 2/(cot(z) - tan(z))", "tan(2*z) = 2/(cot(z) + tan(z))"),
    ("theta1(pi/5)*theta1(2*pi/5) = 4*sin(pi/5)*sin(2*pi/5)*eta(tau)*eta(5*tau)", "cos(pi/5) = (sqrt(5) - 1)/4"),
    ("U(2, phi(q)^2) = phi(q)^2", "U(2, phi(q)^4) = phi(q)^4"),
]


@pytest.mark.parametrize("text", VALUES)
def test_values_against_mpmath(text):
    with working_precision(100):
        value = complex(Evaluator("theta", HEIGHT, {"u": U})(read_expression(text)))
    assert abs(value - complex(VALUES[text])) < 1e-11


@pytest.mark.parametrize(("true", "false"), PAIRS)
def test_an_identity_is_proved_and_its_misprint_disproved(true, false):
    verdict = prove(true)
    assert verdict.verdict == "proved", verdict.reason
    assert check(verdict.certificate()).valid
    assert verdict.explain("latex")
    assert prove(false).verdict == "disproved"


@pytest.mark.parametrize(
    "text", ["tan(pi/2) = tan(pi/2)", "0*ns(0) = 0", "0*sc(K) = 0", "0*cot(0) = 0", "0*wzeta(pi) = 0"]
)
def test_a_pole_is_invalid(text):
    assert prove(text).verdict == "invalid"


def test_a_proof_cites_the_relation_that_it_takes_as_given():
    verdict = prove("E*Kp + Ep*K - K*Kp = pi/2")
    assert any("Legendre" in theorem for theorem in verdict.cites)
    assert "Legendre" in verdict.explain()
    assert prove("k^2 + kp^2 = 1").cites == []
