"""Forms as divisor sums plus cusp forms."""

import json
from fractions import Fraction

import pytest
from sympy import divisor_sigma

from idealtheta import InvalidInputError, UnsupportedError, check, eisenstein_form, expand, prove
from idealtheta.cli import main

BINARY_23 = "sum(sum(q^(m^2 + m*n + 6*n^2), m, -oo, oo), n, -oo, oo)"
SIGMA = "sum(sigma(1, n)*q^n, n, 1, oo)"


@pytest.mark.parametrize(
    ("form", "coefficient", "cusp"),
    [
        ("phi(q)^2", "4*sum(divides(d, n)*kronecker(-4, d), d, 1, n)", "0"),
        ("phi(q)^4", "8*sigma(1, n) - 32*sigma(1, n/4)", "0"),
        ("phi(q)^8", "16*sigma(3, n) - 32*sigma(3, n/2) + 256*sigma(3, n/4)", "0"),
        ("phi(q)^12", "8*sigma(5, n) - 512*sigma(5, n/4)", "16*q*f2^12"),
        ("psi(q)^4", "sigma(1, 2*n + 1)", "0"),
        ("psi(q)^8", "sigma(3, n + 1) - sigma(3, (n + 1)/2)", "0"),
        ("f3^3/f1", "sum(divides(d, 3*n + 1)*kronecker(-3, d), d, 1, 3*n + 1)", "0"),
        ("f1^5/f5", "-5*sum(divides(d, n)*kronecker(5, d)*d, d, 1, n)", "0"),
        ("E4(tau)^3", "65520*sigma(11, n)/691", "432000*q*f1^24/691"),
        ("E4(tau)^3 - E6(tau)^2", "0", "1728*q*f1^24"),
        (BINARY_23, "2*sum(divides(d, n)*kronecker(-23, d), d, 1, n)/3", "4*q*f1*f23/3"),
        (f"{SIGMA}^2", "5*sigma(3, n)/12 + sigma(1, n)/12 - n*sigma(1, n)/2", "0"),
    ],
)
def test_classical_formulas(form, coefficient, cusp):
    found = eisenstein_form(form)
    assert (found.coefficient, found.cusp) == (coefficient, cusp)
    assert check(prove(found).certificate()).valid


def test_the_cusp_forms_of_glaisher_and_ramanujan():
    assert prove(f"{eisenstein_form('phi(q)^10').cusp} = 32/5*q*f1^4*f2^2*f4^4")
    assert prove(f"{eisenstein_form('phi(q)^24').cusp} = 128/691*(259*q*f(q)^24 - 512*q^2*f2^24)")


@pytest.mark.parametrize(
    ("form", "cusps"),
    [("phi(q)*phi(q^14)", ["0", "1/2", "1/4", "1/7", "1/8", "1/14", "1/28"]), ("a(q)^3*phi(q)^2", ["0", "1/3", "1/4"])],
)
def test_the_rest_vanishes_at_the_cusps(form, cusps):
    rest = eisenstein_form(form).cusp
    assert all(expand(rest, 1, cusp=cusp).valuation > 0 for cusp in ["oo", *cusps])


@pytest.mark.parametrize(
    "form",
    [
        "theta3(0 | 2*tau)^4",
        "theta2^4",
        "c(q)",
        "phi(I*q)^2",
        "phi(q)^4 + psi(q)^8",
        "E2(tau)^2*eta(tau)^24",
        "E2(tau)*theta3(0 | 2*tau)^4",
        "sift(phi(q)^6, 4, 1)",
    ],
)
def test_other_shapes(form):
    assert prove(eisenstein_form(form).identity)


def test_complex_characters_are_written_by_residues():
    found = eisenstein_form("f1^2*G(q)^5")
    assert "divides(5, d - 1)" in found.coefficient
    assert found.cusp == "0"


@pytest.mark.parametrize(
    ("form", "error", "message"),
    [
        ("phi(q)^3", InvalidInputError, "weight 3/2"),
        ("j(tau)", InvalidInputError, "pole at the cusp oo"),
        ("f2^8/f1^6", InvalidInputError, "pole at the cusp 0"),
        ("E4(tau)^2/E6(tau)", UnsupportedError, "may have poles"),
        ("theta3(z)^2", InvalidInputError, "not a function of tau or q alone"),
    ],
)
def test_what_has_no_eisenstein_part(form, error, message):
    with pytest.raises(error, match=message):
        eisenstein_form(form)


def test_a_divisor_sum_of_a_fraction_is_zero():
    def sigma(x):
        return 0 if x % 1 else int(divisor_sigma(int(x)))

    expected = [sigma(Fraction(2 * n + 1, 3)) for n in range(1, 13)]
    assert expand("sum(sigma(1, (2*n + 1)/3)*q^n, n, 1, oo)", 40)[1:13] == expected
    squares = expand("sum(sigma(1, n/2)^2*q^n, n, 1, oo)", 8)
    assert squares[1:9] == [sigma(Fraction(n, 2)) ** 2 for n in range(1, 9)]
    assert prove("sigma(1, 3/4) = 0")
    assert prove("sum(sigma(1, n + 1/2)*q^n, n, 1, oo) = 0")
    assert prove("phi(q)^4 = 1 + sum((8*sigma(1, n) - 32*sigma(1, n/2))*q^n, n, 1, oo)").verdict == "disproved"


def test_the_command(capsys):
    assert main(["express", "psi(q)^4", "--as", "eisenstein", "--json", "--explain"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["coefficient"], record["cusp"], record["first"]) == ("sigma(1, 2*n + 1)", "0", 0)
    assert "vanishes at every cusp" in record["explanation"]
    assert main(["express", "phi(q)^3", "--as", "eisenstein"]) == 2
