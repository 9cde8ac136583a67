"""Identities with sums, products and derivatives: each law with a false neighbour, a certificate and an explanation."""

import pytest
from support import corpus_file

from idealtheta import check, prove, prove_file

THETA_QUOTIENT = "f1^2/(qpoch(z, q)*qpoch(q/z, q))"
CASES = [
    # The words in the reason, an identity with @ in one place, and what makes it true and false.
    ("Lambert series", "phi(q)^8 = 1 + 16*sum(n^3*q^n/(1 - (@q)^n), n, 1, oo)", "-", ""),
    ("Lambert series", "b(q)^3 = 1 - 9*sum(kronecker(n, 3)*n^@*q^n/(1 - q^n), n, 1, oo)", "2", "4"),
    ("Lambert series", "sum(q^n/(1 - q^(5*n + @)), n, -oo, oo) = f5^2*G(q)^2/H(q)", "1", "2"),
    ("Lambert series", "sum(1/(1 - q^n) - 1, n, 1, oo) = sum(sigma(@, n)*q^n, n, 1, oo)", "0", "1"),
    ("Lambert series", "sum(1/cos(n*pi*tau), n, @, oo) = theta3^2", "-oo", "0"),
    ("geometric", "sum(n^2*q^n, n, 1, oo) = q*(1 @ q)/(1 - q)^3", "+", "-"),
    ("wedges", "sum(q^(n^2)*(1 @ q^n)/(1 - q^n), n, 1, oo) = sum(q^n/(1 - q^n), n, 1, oo)", "+", "-"),
    (
        "divisor sums",
        "sum(sum(divides(d, 4*n + 1)*kronecker(@, d), d, 1, 4*n + 1)*q^n, n, 0, oo) = psi(q)^2",
        "-4",
        "8",
    ),
    ("divisor sums", r"\varphi(q)^2 = 1 + 4\sum_{n\ge1}\sum_{d|n}\left(\frac{@}{d}\right)q^n", "-4", "-3"),
    ("convolution", "sum(n*p(n)*q^n, n, 1, oo) = sum(sum(sigma(1, k)*p(n - k), k, 1, @)*q^n, n, 1, oo)", "n", "n - 1"),
    (
        "convolution",
        r"\sum_{n\ge1}\sum_{1\le m<n/3}\sigma(m)\sigma(n-3m)q^n = (1-E_2(\tau))(1-E_2(@\tau))/576",
        "3",
        "4",
    ),
    ("convolution", "sum(sum(q^n, m, 0, n/@), n, 0, oo) = 1/((1 - q)*(1 - q^2))", "2", "3"),
    ("theta series", r"\sum_{n\ge0}(-1)^{\l@ n/2\r@}q^{n(n+1)/2} = \psi(-q)", "ceil", "floor"),
    ("generating function", "sum(n^@*tau(n)*q^n, n, 1, oo) = E2(tau)*eta(tau)^24", "1", "2"),
    ("theta series", "sum(kronecker(@, n)*q^(n^2/24), n, 1, oo) = eta(tau)", "12", "-3"),
    ("theta series", "theta1(z) = 2*sum((-1)^n*q^((n + 1/2)^2)*sin((2*n + 1)*z), n, @, oo)", "0", "1"),
    ("lattice", "sum(sum(exp(2*pi*I*(m @ n)/3)*q^(m^2 + m*n + n^2), m, -oo, oo), n, -oo, oo) = b(q)", "-", "+"),
    (
        "infinite product",
        "prod(1 - sqrt(2)*q^n + q^(2*n), n, 1, oo)*prod(1 @ sqrt(2)*q^n + q^(2*n), n, 1, oo) = f8/f4",
        "+",
        "-",
    ),
    ("infinite product", "prod((1 - q^n)^((-1)^(@)), n, 1, oo) = f2^2/f1", "n", "n + 1"),
    (
        "Kronecker",
        "sn(u) = 2*pi/(k*K)*sum(q^(n + 1/2)*sin((2*n + 1)*pi*u/(2*K))/(1 @ q^(2*n + 1)), n, 0, oo)",
        "-",
        "+",
    ),
    ("Kronecker", "theta4'(z)/theta4(z) = 4*sum(q^n*sin(2*n*z)/(1 - q^(@*n)), n, 1, oo)", "2", "3"),
    (
        "partial fractions",
        f"sum((-1)^n*q^(n*(n + 1)/2)/(1 - z*q^n)^@, n, -oo, oo) = diff(z*{THETA_QUOTIENT}, z)",
        "2",
        "3",
    ),
    ("Rogers-Ramanujan", "sum(q^(n^2 + n)/qpoch(q, q, n), n, @, oo) = H(q) - 1", "1", "2"),
    ("Lebesgue", "sum(q^(n*(n + 1)/2)*qpoch(@q, q, n)/qpoch(q, q, n), n, 0, oo) = f4/f1", "-", ""),
    ("q-Gauss", "sum(q^(2*n^2 @ n)/qpoch(q, q, 2*n), n, 0, oo) = f2/f1", "-", "+"),
    ("cancel", "qpoch(a^2, q^2) = qpoch(a, q)*qpoch(-a, q^@)", "1", "2"),
    ("|a*b| < 1", "f(a, b) - f(-a, -b) = 2*a*f(b/a, a^@*b^3)", "5", "4"),
    ("the products", "qpoch(I*q^2, q^3)*qpoch(-I*q^2, q^3) = qpoch(@q^4, q^6)", "-", ""),
    ("in tau", "D(log(eta(@*tau))) = E2(2*tau)/12", "2", "3"),
    ("in tau", "D(a(q)) = 6*sum(kronecker(-3, n)*n*q^n/(1 - q^n)^@, n, 1, oo)", "2", "1"),
    ("in tau", "D(sift(1/f1, 5, 4)) = D(5*f5^5/f1^@)", "6", "5"),
    ("in tau", "diff(theta3(z), tau) = @pi*I/4*theta3''(z)", "-", ""),
    ("in a variable", "diff(sn(u), u) = cn(u)*@(u)", "dn", "sn"),
    ("in a variable", "diff(qpoch(z, q), z) = -qpoch(z, q)*sum(q^n/(1 - z*q^n), n, @, oo)", "0", "1"),
    ("in a variable", "let F(y) = diff(theta1(y), y)\nF(@) = theta2*theta3*theta4", "0", "pi"),
    ("Sturm", "sum(tau(n)*q^n, n, 1, oo) = sum(sigma(@, n)*q^n, n, 1, oo) (mod 691)", "11", "9"),
]


@pytest.mark.parametrize(("words", "text", "true", "false"), CASES, ids=[case[1] for case in CASES])
def test_an_identity_is_proved_and_its_neighbour_disproved(words, text, true, false):
    verdict = prove(text.replace("@", true), suggest=False)
    assert verdict.verdict == "proved", verdict.reason
    assert words in verdict.reason
    assert check(verdict.certificate()).statement == verdict.statement
    assert "Theorem" in verdict.explain()
    assert "Theorem" in verdict.explain("latex")
    assert prove(text.replace("@", false), suggest=False).verdict == "disproved"


@pytest.mark.parametrize(
    ("text", "region"),
    [
        ("sum(x^n/(1 - y*q^n), n, -oo, oo) = sum(y^n/(1 - x*q^n), n, -oo, oo)", "|q| < |x| < 1 and |q| < |y| < 1"),
        ("sum(z^n/qpoch(q, q, n), n, 0, oo) = 1/qpoch(z, q)", "|z| < 1"),
        ("theta4'(z)/theta4(z) = 4*sum(q^n*sin(2*n*z)/(1 - q^(2*n)), n, 1, oo)", "1/2*log|q| < Im(z) < -1/2*log|q|"),
        ("f(a, b) = f(b, a)", "|a*b| < 1"),
        ("sum(z^n*q^(n^2), n, -oo, oo) = f(q*z, q/z)", None),
    ],
)
def test_a_proof_names_its_region(text, region):
    verdict = prove(f"var a, b, x, y, z\n{text}")
    assert verdict and verdict.region == region
    assert region is None or f"wherever {region}" in verdict.explain()


@pytest.mark.parametrize(
    "text",
    [
        "sum(x^n, n, 0, oo) + sum(x^(-n), n, 1, oo) = 0",
        "sum(x^n, n, -oo, oo) = 0",
        "sum(x^n, n, 0, oo) = 1/(1 - x) = -sum(x^(-n), n, 1, oo)",
        "sum(q^(-n), n, 1, oo) = -1/(1 - q)",
        "sum(q^(-n)/qpoch(q, q, n), n, 0, oo) = 1/qpoch(1/q, q)",
        "sum(kronecker(-3, n)*q^n/(1 - q^(3*n)), n, -oo, oo) = sum(kronecker(-3, n)*q^n/(1 - q^(3*n)), n, -oo, oo)",
    ],
)
def test_a_sum_is_not_continued_to_where_it_has_no_value(text):
    assert prove(f"var x\n{text}").verdict in ("undecided", "invalid")


def test_a_symbol_may_stand_over_a_cofactor():
    assert prove(r"\sum_{n\ge1}\sum_{d|n}\left(\frac{-3}{n/d}\right)d^2 q^n = \frac{\eta^9(3\tau)}{\eta^3(\tau)}")


@pytest.mark.parametrize("name", ["lambert", "derivatives", "free_arguments", "hypergeometric"])
def test_the_corpus_is_proved_and_checked(name):
    for verdict in prove_file(corpus_file(f"sums/{name}.txt")):
        assert verdict, str(verdict)
        assert check(verdict.certificate()), verdict.label


def test_the_misprints_of_the_corpus_are_disproved():
    assert {verdict.verdict for verdict in prove_file(corpus_file("sums/false.txt"))} == {"disproved"}


def test_the_open_sums_of_the_corpus_agree_far():
    for verdict in prove_file(corpus_file("sums/hypergeometric_open.txt")):
        assert verdict or verdict.agrees_to >= 100, str(verdict)
