"""Values with error bounds, against mpmath, PARI/GP and exact series."""

import json
import shutil
import subprocess
from fractions import Fraction

import mpmath as mp
import pytest

from idealtheta import InvalidInputError, UnsupportedError, evaluate, expand, prove
from idealtheta.cli import main
from idealtheta.language.signatures import INTEGER, PERIOD, SIGNATURES

DIGITS = 40
POINT = {"tau": "0.3 + 0.4*I", "z": "0.5 + 0.1*I"}


@pytest.fixture(autouse=True)
def _precision():
    with mp.workdps(DIGITS + 30):
        yield


def assert_holds(found, expected):
    assert abs(mp.mpc(found.real, found.imag) - expected) <= mp.mpf(found.radius) + abs(expected) * mp.mpf(10) ** -55
    assert mp.mpf(found.radius) <= abs(expected) * mp.mpf(10) ** (1 - DIGITS)


def series(term, first=0):
    return mp.fsum(term(mp.mpf(n)) for n in range(first, 250))


@pytest.mark.parametrize(
    ("text", "reference"),
    [
        ("theta1''(z)", lambda t, q, z: mp.jtheta(1, z, mp.expjpi(t), 2)),
        ("sn(z)", lambda t, q, z: mp.ellipfun("sn", z, q=mp.expjpi(t))),
        ("j(tau)*z", lambda t, q, z: 1728 * mp.kleinj(t) * z),
        ("qpoch(z, q)*qpoch(z, q, -3)", lambda t, q, z: mp.qp(z, q) / mp.qp(z / q**3, q, 3)),
        ("log(z) + sinh(z)*cosh(z)/tanh(z) + z^z", lambda t, q, z: mp.log(z) + mp.cosh(z) ** 2 + z**z),
        ("gamma(z)*hyp2f1(1/3, 1/2, 2, z)", lambda t, q, z: mp.gamma(z) * mp.hyp2f1("1/3", "1/2", 2, z)),
        ("ellipk(z)/ellipe(z)", lambda t, q, z: mp.ellipk(z) / mp.ellipe(z)),
        ("binomial(z, 3) + poch(z, 4)", lambda t, q, z: mp.binomial(z, 3) + mp.rf(z, 4)),
        ("diff(theta3(z), tau)", lambda t, q, z: -1j * mp.pi / 4 * mp.jtheta(3, z, mp.expjpi(t), 2)),
        ("diff(diff(log(gamma(z)), z), z)", lambda t, q, z: mp.psi(1, z)),
        ("z*diff(sum(q^(n^3), n, 1, oo), q)", lambda t, q, z: z * series(lambda n: n**3 * q ** (n**3 - 1), 1)),
        ("sum(z^n/(1 + q^n), n, 1, oo)", lambda t, q, z: series(lambda n: z**n / (1 + q**n), 1)),
        ("sum(z^n/(1 + 2*q^n), n, -oo, oo)", lambda t, q, z: series(lambda n: z**n / (1 + 2 * q**n), -250)),
        (
            "sum(n*q^n*sin(n*z)/(1 - q^n), n, 1, oo)",
            lambda t, q, z: series(lambda n: n * mp.sin(n * z) / (q**-n - 1), 1),
        ),
        (
            "sum(q^(n^2)*z^n/qpoch(z, q, n), n, 0, oo)",
            lambda t, q, z: series(lambda n: q ** (n * n) * z**n / mp.qp(z, q, min(int(n), 20))),
        ),
        ("sum(binomial(2*n, n)*(z/8)^n, n, 0, oo)", lambda t, q, z: 1 / mp.sqrt(1 - z / 2)),
        ("sum(poch(1/3, n)*z^n/factorial(n), n, 0, oo)", lambda t, q, z: (1 - z) ** -(mp.mpf(1) / 3)),
        ("prod((1 - z*q^n)^n, n, 1, oo)", lambda t, q, z: mp.fprod((1 - z * q**n) ** n for n in range(1, 99))),
    ],
)
def test_against_mpmath(text, reference):
    tau = mp.mpc("0.3", "0.4")
    assert_holds(evaluate(text, POINT, DIGITS), reference(tau, mp.expjpi(2 * tau), mp.mpc("0.5", "0.1")))


@pytest.mark.parametrize(
    "text",
    [
        "R(q^3)",
        "c(q^2)*q^(1/5)",
        "eta(q^5)",
        "theta2(0, q^7)",
        "sift(1/f1, 3, 1)",
        "U(2, j(tau))",
        "subs(f1*eta(tau), q, q^3)",
        "D(D(phi(q))/f2)",
        "sum(q^n/(1 - q^n), n, 1, oo)",
        "sum(kronecker(5, n)*n^2*q^n/(1 + q^n)^2, n, 1, oo)",
        "sum(q^(3*n + 1)/(1 - q^(7*n + 2)), n, -oo, oo)",
        "sum(sum(q^(m^2 + m*n + 3*n^2 + m), m, -oo, oo), n, -oo, oo)",
        "sum(n*q^(n^2 + n), n, 0, oo)",
        "sum(sigma(1, n/2)^2*tau(n)*q^n, n, 1, oo)",
        "prod(1 + q^n + q^(2*n), n, 1, oo)",
    ],
)
def test_against_the_series(text):
    nome = "theta" if "theta" in text else "eta"
    log_q = mp.mpc("0.7", "2") * mp.pi * (1j if nome == "theta" else 2j)
    terms = expand(text, 140).terms()
    expected = mp.fsum(mp.mpf(int(c.p)) / int(c.q) * mp.exp(log_q * e.numerator / e.denominator) for e, c in terms)
    assert_holds(evaluate(text, {"tau": "0.7 + 2*I"}, DIGITS), expected)


@pytest.mark.parametrize("name", sorted(SIGNATURES.keys() - {"T"}))
def test_every_function_has_a_value(name):
    special = {"sift": "sift(f1, 2, 1)", "coeff": "coeff(f1, 2)", "U": "U(2, f1)", "euler": "f2", "etaq": "eta(q)"}
    arguments = ["2" if kind is INTEGER else "tau" if kind is PERIOD else "1/3" for kind in SIGNATURES[name].arguments]
    text = special.get(name) or (f"{name}({', '.join(arguments)})" if arguments else f"{name} + 0*theta3")
    if name in ("phi", "psi", "chi", "f", "G", "H", "R", "a", "b", "c"):
        text = f"{name}(q)"
    assert float(evaluate(text, tau="0.1 + I", digits=10).radius) < 1e-6


@pytest.mark.skipif(not shutil.which("gp"), reason="needs PARI/GP")
@pytest.mark.parametrize(
    ("text", "in_gp"),
    [
        ("eta(tau)", "eta(t, 1)"),
        ("f1", "eta(t)"),
        ("j(tau)", "ellj(t)"),
        ("wp(1/2)", "ellwp([Pi*t, Pi], 1/2)"),
        ("1 + 4*sum(kronecker(-4, n)*q^n/(1 - q^n), n, 1, oo)", "eta(2*t)^10/eta(t)^4/eta(4*t)^4"),
        ("phi(q)", "eta(2*t)^5/eta(t)^2/eta(4*t)^2"),
    ],
)
def test_near_the_real_axis_against_pari(text, in_gp):
    script = f"default(realprecision, 120); t = sqrt(2) + I/10^9; x = {in_gp}; print(real(x)); print(imag(x))"
    lines = subprocess.run(["gp", "-q"], input=script, capture_output=True, text=True, check=True).stdout.splitlines()
    expected = mp.mpc(*(line.replace(" ", "") for line in lines))
    assert_holds(evaluate(text, tau="sqrt(2) + 1e-9*I", digits=DIGITS), expected)


def test_products_near_the_unit_circle():
    for zero in ("qpoch(q, q^5)*qpoch(q^4, q^5)*G(q)", "chi(q)/qpoch(-q, q^2)", "psi(q)*f1/f2^2"):
        assert_holds(evaluate(zero, q="0.999*exp(2*I)", digits=DIGITS), 1)


def test_many_digits():
    with mp.workdps(3020):
        found = evaluate("phi(exp(-pi))", digits=3000)
        assert abs(mp.mpf(found.real) - mp.jtheta(3, 0, mp.exp(-mp.pi))) <= mp.mpf(found.radius) < mp.mpf("1e-2998")


@pytest.mark.parametrize(
    ("text", "point", "error", "message"),
    [
        ("wp(z)", {"tau": "I", "z": "pi"}, InvalidInputError, "a pole"),
        ("sum(q^n/(1 - 8*q^n), n, 1, oo)", {"q": 0.5}, InvalidInputError, "a pole"),
        ("eta(tau)", {"tau": -1j}, InvalidInputError, "upper half plane"),
        ("phi(q)", {"q": 1}, InvalidInputError, "unit disc"),
        ("theta3(z)", {"tau": "I"}, InvalidInputError, "z has no value"),
        ("f1", {}, InvalidInputError, "give one of them"),
        ("f1", {"q": 0.1, "tau": "I"}, InvalidInputError, "not both"),
        ("f1", {"q": "x"}, InvalidInputError, "must be a number"),
        ("f1", {"q": 0.1, "z": 1}, InvalidInputError, "no variable"),
        ("diff(sqrt(z), z)", {"z": -1}, InvalidInputError, "outside its domain"),
        ("sum(q^n, n, 0, oo)", {"q": 2}, UnsupportedError, "not shown to converge"),
        ("sum(1/n^2, n, 1, oo)", {}, UnsupportedError, "not shown to converge"),
        ("sum(coeff(1/E4(tau), n)*q^n, n, 0, oo)", {"q": 0.5}, UnsupportedError, "not shown to converge"),
        ("sum(x^n/(1 - y*q^n), n, -oo, oo)", {"q": 0.1, "x": 2, "y": 0.3}, UnsupportedError, "outside the region"),
    ],
)
def test_refusals(text, point, error, message):
    with pytest.raises(error, match=message):
        evaluate(text, point)


def test_the_command_and_the_forms_of_a_value(capsys):
    assert main(["evaluate", "2*q", "--at", "q=-0.25+1e-2j", "--digits", "4", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["value"] == "-0.5000 + 0.0200*I"
    assert evaluate("E6(I)").value == "0"
    assert evaluate(evaluate("exp(-1000)", digits=3)).value.startswith("5.0800")
    assert complex(evaluate("sqrt(-4)")) == 2j


def test_hyperbolic_functions_in_statements():
    assert prove("cosh(I*z)^2 - sinh(I*z)^2 = 1")
    assert prove("tanh(I*z) = I*tan(z)")
    assert prove("sum(1/cosh(I*pi*tau*n), n, -oo, oo) = theta3^2")
    assert prove("sum(1/sinh(I*pi*tau*n)^2, n, 1, oo) = (1 - E2(tau))/6")
    assert prove("sum(1/sinh(I*pi*tau*n)^2, n, 1, oo) = (1 - E2(tau))/4").verdict == "disproved"
    assert expand("sum(q^(n^3)*sinh(2*I*pi*tau*n), n, 2, oo)", 6)[6:11:4] == [Fraction(-1, 2), Fraction(1, 2)]
