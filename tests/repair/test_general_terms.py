"""Repair of false lines with sums, products and derivatives."""

import pytest

from idealtheta import UnsupportedError, expand, guess, info, prove
from idealtheta.language import read_statement, to_text

E6 = "E6(tau) = 1 - 504*sum(n^5*q^n/(1 - q^n), n, 1, oo)"
CUBIC = "a(q) = 1 + 6*sum(q^(3*n + 1)/(1 - q^(3*n + 1)) - q^(3*n + 2)/(1 - q^(3*n + 2)), n, 0, oo)"
EIGHT = "phi(-q)^8 = 1 + 16*sum((-1)^n*n^3*q^n/(1 - q^n), n, 1, oo)"
TRIANGLES = "q*psi(q)^8 = sum(n^3*q^n/(1 - q^(2*n)), n, 1, oo)"
GAUSS = "psi(q) = sum(q^(n*(n + 1)/2), n, 0, oo)"
EULER = "sum(q^(n^2)/qpoch(q, q, n)^2, n, 0, oo) = 1/f1"
SQUARES = "phi(q)^4 = 1 + sum((8*sigma(1, n) - 32*sigma(1, n/4))*q^n, n, 1, oo)"
TWELVE = "phi(q)^12 = 1 + 8*sum(n^5*q^n/(1 + (-q)^n), n, 1, oo) + 16*q*f2^12"
RAMANUJAN = "D(E6(tau)) = (E2(tau)*E6(tau) - E4(tau)^2)/2"
IN_TAU = "diff(eta(tau), tau) = pi*I*E2(tau)*eta(tau)/12"
CHAIN = "24*D(eta(5*tau)*eta(tau)) = eta(5*tau)*eta(tau)*(5*E2(5*tau) + E2(tau))"
TRIPLE = "sum((-1)^n*z^n*q^(n*(n - 1)/2), n, -oo, oo) = qpoch(z, q)*qpoch(q/z, q)*f1"
FOURIER = "theta4'(z)/theta4(z) = 4*sum(q^n*sin(2*n*z)/(1 - q^(2*n)), n, 1, oo)"
CONVOLUTION = (
    "12*sum(sum(sigma(1, m)*sigma(1, n - m), m, 1, n - 1)*q^n, n, 2, oo)"
    " = sum((5*sigma(3, n) + (1 - 6*n)*sigma(1, n))*q^n, n, 1, oo)"
)


@pytest.mark.parametrize(
    ("true", "right", "wrong"),
    [
        (E6, "- 504", "+ 504"),
        (E6, "504", "540"),
        (E6, "n^5", "n^6"),
        (E6, "1 - q^n", "1 + q^n"),
        (E6, "1 - 504", "-504"),
        (CUBIC, ") - q", ") + q"),
        (CUBIC, "n, 0", "n, 1"),
        (EIGHT, "(-1)^n*", ""),
        (TRIANGLES, "q*psi", "psi"),
        (TRIANGLES, "2*n", "n"),
        (GAUSS, "0, oo", "-oo, oo"),
        (GAUSS, "oo", "6"),
        (GAUSS, "n + 1", "n + 3"),
        (EULER, "n)^2", "n)"),
        (SQUARES, "32", "23"),
        (SQUARES, "n/4", "n/2"),
        (TWELVE, " + 16*q*f2^12", ""),
        (TWELVE, "1 + (-q)^n", "1 - q^n"),
        (RAMANUJAN, "/2", "/3"),
        (RAMANUJAN, "E4(tau)^2", "E4(tau)"),
        (IN_TAU, "/12", "/24"),
        (CHAIN, "5*E2(5*tau) + E2(tau)", "E2(5*tau) + 5*E2(tau)"),
        (TRIPLE, "*f1", ""),
        (FOURIER, "sin", "cos"),
        (CONVOLUTION, "n - 1)*q^n, n, 2", "n - 2)*q^n, n, 3"),
    ],
)
def test_the_intended_line_is_offered(true, right, wrong):
    assert right in true
    verdict = prove(true.replace(right, wrong))
    assert verdict.verdict == "disproved"
    assert to_text(read_statement(true)) in verdict.suggestions


def test_a_missing_copy_of_a_term():
    verdict = prove("phi(q)^4 = 1 + 8*sum(sigma(1, n)*q^n, n, 1, oo)")
    assert verdict.repairs[0][1].startswith("a term -32*sum(sigma(1, n)*q^(4*n), n, 1, oo) added")


def test_nothing_is_offered_for_unrelated_sides():
    assert prove("sum(q^(n^3), n, 1, oo) = sum(n*q^n/(1 - q^n), n, 1, oo)").suggestions == []


def test_other_commands_take_sums():
    assert info("1 + 6*sum(kronecker(-3, n)*q^n/(1 - q^n), n, 1, oo)").character == "the Kronecker symbol (-3/d)"
    with pytest.raises(UnsupportedError, match="no eta quotient or periodic product was found"):
        guess("prod((1 - q^n)^n, n, 1, oo)")
    with pytest.raises(UnsupportedError, match=r"write D\(F\)"):
        expand("diff(E4(tau), tau)")
