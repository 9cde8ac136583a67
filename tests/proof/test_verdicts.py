import pytest
import sympy
from support import ROOT

from idealtheta import InvalidInputError, Verdict, check, limits, prove
from idealtheta.families.translate import Translator, table_polynomial
from idealtheta.language import read_expression, read_statement, split_lines
from idealtheta.language.tree import difference
from idealtheta.proof.decide import decide

WINQUIST = (
    "(x, q/x, y, q/y, x*y, q/(x*y), x/y, y*q/x, q, q; q)_oo = "
    "f(-x^3, -q^3/x^3)*(f(-y^3*q, -q^2/y^3) - y*f(-y^3*q^2, -q/y^3))"
    " - x/y*f(-y^3, -q^3/y^3)*(f(-x^3*q, -q^2/x^3) - x*f(-x^3*q^2, -q/x^3))"
)
EXAMPLES = [line for name in ("theta", "eta") for line in split_lines((ROOT / "examples" / f"{name}.txt").read_text())]


@pytest.mark.parametrize("line", EXAMPLES, ids=lambda line: line.label)
def test_the_examples_are_proved_and_checked(line):
    verdict = Verdict.of(decide(line.read()))
    assert verdict.verdict == "proved"
    assert check(verdict.certificate()).valid


@pytest.mark.parametrize(
    "identity",
    [
        "sn(u)^2 + cn(u)^2 = 1",
        "sn(u + v)*(1 - lambda(tau)*sn(u)^2*sn(v)^2) = sn(u)*cn(v)*dn(v) + sn(v)*cn(u)*dn(u)",  # DLMF 22.8.1
        "sn(u + pi*theta3^2/2) = cn(u)/dn(u)",
        "theta1(pi/5)*theta1(2*pi/5) = sqrt(5)*eta(tau)*eta(5*tau)",
        "E2(tau/2) + E2((tau + 1)/2) + 4*E2(2*tau) = 6*E2(tau)",
        "sift(E2(tau), 2, 0) = 3*E2(tau) - 2*E2(2*tau)",
        "sift(sift(1/f1, 5, 4), 5, 4) = sift(1/f1, 25, 24)",
        "sift(f1^8, 4, 3)*f2 = 0",
        "sift(1/E4(tau), 2, 1)*E4(tau/2)*E4((tau + 1)/2) = -sift(E4(tau), 2, 1)",
        "sift(1/(1 - q)^2, 2, 1) = 2/(1 - q)^2",
        "qpoch(q, q^5) = qpoch(q, q^10)*qpoch(q^6, q^10)",
        "qpoch(q^6, q^5)*(1 - q) = qpoch(q, q^5)",
        "(f1 + E4(tau))*(phi(q) - phi(-q)) = 4*q*psi(q^8)*(f1 + E4(tau))",
        "z*theta3^4 = z*theta2^4 + z*theta4^4",
        "theta1' = theta2*theta3*theta4 = 2*eta(tau)^3",
        "sqrt(2)*sqrt(3) = sqrt(6)",
        "theta3(z) = f2*qpoch(-q*exp(2*I*z), q^2)*qpoch(-q*exp(-2*I*z), q^2)",
        "f(-q*z^3, -q^2/z^3) + z*f(-q^2*z^3, -q/z^3) = (q, -z, -q/z; q)_oo*(q*z^2, q/z^2; q^2)_oo",  # quintuple product
        WINQUIST,
        "theta3(sqrt(q))^2 = theta3(q)^2 + theta2(q)^2",
        "theta3(I*q) = theta3(q^4) + I*theta2(q^4)",
        "sift(qpoch(q, q^3), 2, 0)/sift(qpoch(q, q^3), 2, 0) = 1",
        "1/sift(1/(1 - q), 11, 3) = 1/sift(1/(1 - q), 11, 3)",
        pytest.param(
            " + ".join(f"wp(z + {k}*pi/4 + {m}*pi*tau/4)" for k in range(4) for m in range(4)) + " = 16*wp(4*z)",
            id="wp(4z)",
        ),
    ],
)
def test_proved(identity):
    verdict = prove(identity)
    assert verdict.verdict == "proved", verdict.reason
    assert check(verdict.certificate()).valid
    assert "QED" in verdict.explain()


@pytest.mark.parametrize(
    ("identity", "exponent", "coefficient"),
    [
        ("E2(tau)^2 = E4(tau)", 1, -288),  # 12·q·dE2/dq, by Ramanujan's equation
        ("E2(tau) = 1", 1, -24),  # passes the valence bound of weight 2, but is not modular
        ("f1^5 = f5", 1, -5),
        ("1/(1 - q) = 1/f1", 2, -1),
        ("sift(1/f1, 5, 4) = 0", 0, 5),
        ("phi(q) = phi(q)*f700/f1400", 700, 1),
        ("qpoch(q, q^5) = qpoch(q^2, q^5)", 1, -1),
        ("E4(tau)^5000 = 1", 1, 240 * 5000),
        ("E4(tau + 1/997) = E4(tau) - 1", 0, 1),
        pytest.param(" + ".join(f"phi(q^{k})" for k in range(1, 300)) + " = 299", 1, 2, id="many levels"),
    ],
)
def test_the_first_differing_coefficient(identity, exponent, coefficient):
    verdict = prove(identity)
    assert (verdict.verdict, verdict.witness.exponent, verdict.witness.value) == ("disproved", exponent, coefficient)


def test_a_false_neighbour_of_winquists_identity():
    assert prove(WINQUIST.replace("- x/y*", "- y/x*")).verdict == "disproved"


def test_a_disproof_shows_its_normal_form():
    verdict = prove("theta3(z)^4 = theta2(z)^4 + theta4(z)^4")
    assert prove(f"{verdict.normal_form} = -theta1(z)^4")  # by DLMF 20.7.5's companion in z
    assert verdict.witness.record()["kind"] == "interval"


@pytest.mark.parametrize(
    "identity",
    [
        "1/(theta3^4 - theta2^4 - theta4^4) = 1",
        "0/(f2^24 - f1^16*f4^8 - 16*q*f1^8*f4^16) = 0",
        "sift(f1^8, 4, 3)/sift(f1^8, 4, 3) = 1",
        "1/(1/(theta1(z + w)^2 - theta2(z + w + pi/2)^2)) = 0",
        "wp'(pi/2)/wp'(pi/2) = 1",
        "wp(pi) = 0",
        "1/theta1(0) = 1",
    ],
)
def test_a_zero_denominator_is_invalid(identity):
    verdict = prove(identity)
    assert (verdict.verdict, verdict.reason[:16]) == ("invalid", "division by zero")


@pytest.mark.parametrize(
    ("identity", "cause"),
    [
        ("eta(tau^2 + I) = eta(I + tau*tau)", "(a*tau + b)/(c*tau + d)"),
        ("sqrt(1 - sn(u)^2) = cn(u)", "a root is taken"),
        ("9^9^9^9 = 0", "exponent"),
        ("f1^(10^12) = 1", "exponent"),
        ("(1 + q)^50000 = (1 + q)^50000", "expanded_size"),
        ("sift(1/f1, 999983, 1) = 0", "limit"),
    ],
)
def test_undecided_names_its_cause(identity, cause):
    verdict = prove(identity)
    assert verdict.verdict == "undecided"
    assert cause in verdict.reason


def test_a_root_is_disproved_if_no_branch_fits():
    assert prove("sqrt(j(tau) - 1727) = E6(tau)/eta(tau)^12").verdict == "disproved"


@pytest.mark.parametrize(
    "identity",
    [
        "E4(I*q) = E4(tau + 1/4)",
        "a(tau)^2 = (3*E2(3*tau) - E2(tau))/2",
        "E4(x) = phi(-x)^8 + 256*x*psi(x)^8",
        "sift(eta(tau), 2, 0) = sift(eta(tau), 2, 0)",
    ],
)
def test_an_argument_of_the_wrong_kind_is_invalid_and_not_false(identity):
    assert prove(identity).verdict == "invalid"


def test_a_limit_can_be_changed():
    identity = "f1*f12*f15*f20 + q*f3*f4*f5*f60 = f2*f6*f10*f30"
    with limits(level=59):
        assert prove(identity).verdict == "undecided"
    assert prove(identity)
    with pytest.raises(InvalidInputError, match="no limit called"), limits(patience=1):
        pass


def test_the_nome_option_settles_an_ambiguity():
    identity = "theta2*theta3*theta4 = 2*q^(1/4)*f2^3 + 0*E4(tau)"
    assert [prove(identity, nome=nome).verdict for nome in (None, "theta", "eta")] == ["invalid", "proved", "disproved"]


def test_sympy_goes_in():
    tau, eta = sympy.Symbol("tau"), sympy.Function("eta")
    assert prove(sympy.Eq(eta(tau + 1), sympy.exp(sympy.pi * sympy.I / 12) * eta(tau)))


@pytest.mark.parametrize("source", ["level", "monomials"])
def test_either_source_can_be_forced(source):
    verdict = prove("phi(q) - phi(-q) = 4*q*psi(q^8)", generators=source)
    assert verdict.generators == [source]
    assert check(verdict.certificate()).valid
    assert prove("phi(q) - phi(-q) = 3*q*psi(q^8)", generators=source).verdict == "disproved"


def test_a_normal_form_may_divide_by_a_theta_function_of_a_multiple():
    verdict = prove("sn(2*u) = 2*sn(u)*cn(u)*dn(u)/(1 + k^2*sn(u)^4)", suggest=False)
    assert verdict.verdict == "disproved"
    assert "theta4(2*u)" in verdict.normal_form


@pytest.mark.parametrize("nome", ["eta", "theta"])
def test_a_line_of_a_table_is_translated_as_any_other(nome):
    left, right = read_statement("3*q^2*f2^5*f1*f2 - q*f1^24 + f7 = f7 - 2*q^5 + q*f24*f3").sides
    assert table_polynomial(left, right) == Translator(nome)(difference(left, right)).numerator
    for other in ("f1/f2", "f1^(1/2)", "f1*(f2 + q)", "phi(q)", "f1/2"):
        assert table_polynomial(left, read_expression(other)) is None
