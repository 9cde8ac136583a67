"""Series, results and verdicts as a research script uses them."""

import json
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction

import pytest
import sympy
from flint import fmpq
from support import ROOT

import idealtheta as t

PARTITIONS = [int(sympy.partition(n)) for n in range(10)]
q, f1, f5 = sympy.symbols("q f1 f5")


def test_a_series_has_slices_and_a_list_of_integers():
    s = t.expand("1/f1", 10)
    assert (s[2:5], s[4::5], s[:3], s[-2:1]) == (PARTITIONS[2:5], PARTITIONS[4::5], [1, 1, 2], [0, 0, 1])
    assert s.coefficients() == PARTITIONS
    assert {type(c) for c in s.coefficients()} == {int}
    assert json.loads(json.dumps([s[4], s[:2]])) == [5, [1, 1]]
    with pytest.raises(t.series.PrecisionError):
        s[5:11]
    for bad in (slice(None, None, -1), 1.5, "q"):
        with pytest.raises(t.InvalidInputError):
            s[bad]


def test_a_slice_starts_at_a_pole_or_at_a_root_of_q():
    assert t.expand("j(tau)", 3)[:] == [1, 744, 196884]
    assert t.expand("eta(tau)", 6)[:] == [1, -1, -1, 0, 0, 1]
    assert t.expand("phi(q^(1/2))/3", 5).coefficients() == [Fraction(1, 3), Fraction(2, 3), 0, 0, Fraction(2, 3)]


def test_a_coefficient_is_exact_and_mixes_with_python():
    five, half = t.expand("1/f1", 10)[4], t.expand("f1/2")[0]
    assert (five % 5, five // 2, five == Fraction(5), [0, 1, 2, 3, 4, 5][five], pow(five, 2, 7)) == (0, 2, True, 5, 4)
    assert (five == fmpq(5), five.p, five.q, five.height_bits()) == (True, 5, 1, 3)
    for third in (
        five / 15,
        2 * five / 30,
        (five + 1) / 18,
        -five / -15,
        five**-1 * Fraction(5, 3),
        (1 - half) / Fraction(3, 2),
    ):
        assert third == Fraction(1, 3) == third
        assert third == fmpq(1, 3)
    assert {half, five} == {Fraction(1, 2), 5}
    assert (five * q, five * 0.5, half * 0.5, five * [0], fmpq(1, 5) * five) == (5 * q, 2.5, 0.25, [0] * 5, 1)
    assert pickle.loads(pickle.dumps((five, half))) == (5, Fraction(1, 2))
    assert t.expand("f1", 3) * five == t.expand("5*f1", 3) == five * t.expand("f1", 3)


def test_results_convert():
    assert t.expand("f1/q", 3).to_sympy() == 1 / q - 1 - q + sympy.Order(q**2)
    assert t.kolberg("1/f1", 5, 4).to_sympy().rhs == 5 * f5**5 / f1**6
    assert t.guess(PARTITIONS).to_sympy() == 1 / f1
    eta1, eta2, eta4 = sympy.symbols("eta1 eta2 eta4")
    (relation,) = t.level_ideal(4).to_sympy()
    assert sympy.cancel(relation / (eta2**24 - eta1**16 * eta4**8 - 16 * eta1**8 * eta4**16)).is_number
    assert t.weierstrass_form("theta2(z)^2/theta1(z)^2").to_sympy().has(sympy.Function("wp"))


def test_a_singular_value_converts():
    value = t.singular_value("j(tau)", "I")
    assert (int(value), float(value), complex(value), value.to_sympy()) == (1728, 1728.0, 1728 + 0j, 1728)
    root_of_unity = t.singular_value("lambda(tau)", "(1 + I*sqrt(3))/2")
    assert abs(complex(root_of_unity) - complex(0.5, 3**0.5 / 2)) < 1e-14
    for convert in (int, float):
        with pytest.raises(t.InvalidInputError):
            convert(root_of_unity)
    of_degree_five = t.singular_value("j(tau)", "(1 + I*sqrt(47))/2")
    assert abs(complex(of_degree_five.to_sympy()) / complex(of_degree_five) - 1) < 1e-12


def test_results_are_input():
    false = t.prove("psi(q) = f2/f1")
    claims = [
        t.kolberg("1/f1", 5, 4),
        t.guess("sift(1/f1, 5, 4)"),
        t.congruences("partitions", 5)[0],
        t.level_ideal(4).groebner_basis()[0],
        t.normal_form("theta3^4 - theta2^4 - theta4^4"),
        t.prove("f1 = f(-q)"),
    ]
    assert [t.prove(claim).verdict for claim in claims] == ["proved"] * len(claims)
    assert t.prove(false).verdict == "disproved"
    assert t.expand(t.guess(PARTITIONS), 10).coefficients() == PARTITIONS
    assert t.expand(t.singular_value("j(tau)", "I"), 1)[0] == 1728
    assert t.congruence(t.guess(PARTITIONS), 5, 4, 5).verdict == "proved"
    assert t.expand(t.expand("f1/2")[0], 1)[0] == Fraction(1, 2)


def test_a_result_that_claims_nothing_is_invalid():
    ring = t.groebner.PolynomialRing("k, E")
    for source in (t.guess(PARTITIONS), t.prove("f1 = ?"), ring("k - E")):
        assert t.prove(source).verdict == "invalid"
    with pytest.raises(t.InvalidInputError, match="is a statement"):
        t.expand(t.kolberg("1/f1", 5, 4))


@pytest.mark.parametrize(
    "text",
    [
        "f1 = f2",
        "theta3^4 = theta2^4 - theta4^4",
        "theta1(x + y)*theta1(x - y) = theta1(x)^2",
        "sift(1/f1, 5, 3) = 0 (mod 5)",
        "sift(1/f1, 5, 4) = 0 (mod 5)",
        "sift(1/f1, 5, 4) = 5*f5^5/f1^6",
        "G(q^11)*H(q) - q^2*G(q)*H(q^11) = 1",
        "f2^24 = f1^16*f4^8 + 16*q*f1^8*f4^16",
        "2*E2(2*tau) - E2(tau) = phi(q)^4 + 16*q*psi(q^2)^4",
        "theta1(2*z | 2*tau)*theta4(0 | 2*tau) = theta1(z)*theta2(z)",
        "wp'(z) = -theta1'^3*theta1(2*z)/theta1(z)^4",
        "theta1(pi/5)*theta1(2*pi/5) = sqrt(5)*eta(tau)*eta(5*tau)",
        "eta(-1/tau) = eta(tau)",
        "D(f1) = f1",
        "f1 = (",
    ],
)
def test_every_verdict_pickles(text):
    copy, verdict = pickle.loads(pickle.dumps(t.prove(text))), t.prove(text)
    assert copy == verdict
    assert (copy.normal_form, copy.suggestions, copy.explain()) == (
        verdict.normal_form,
        verdict.suggestions,
        verdict.explain(),
    )
    assert not verdict or t.check(copy.certificate()).valid


def test_a_process_pool_survives_a_false_line():
    with ProcessPoolExecutor(1) as pool:
        assert [one.verdict for one in pool.map(t.prove, ["f1 = f2", "f1 = f(-q)"])] == ["disproved", "proved"]


def test_threads_share_the_definitions_of_a_file():
    text = "\n".join(f"let A = f{k}\nA = f(-q^{k})" for k in range(1, 200))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        assert all(ThreadPoolExecutor(8).map(t.prove, list(t.language.split_lines(text))[::-1]))
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.parametrize("options", [{}, {"timeout": 60}, {"jobs": 2}])
def test_a_file(tmp_path, options):
    path = tmp_path / "lines.txt"
    path.write_text("let A = f2^2/f1\ngood: A = psi(q)\nbad: A = phi(q)\nbroken: A = (\n", encoding="utf-16")
    verdicts = t.prove(path, **options)
    assert [(one.label, one.verdict) for one in verdicts] == [
        ("good", "proved"),
        ("bad", "disproved"),
        ("broken", "invalid"),
    ]
    assert not verdicts
    assert t.prove_file(str(ROOT / "examples" / "eta.txt"), **options)


def test_a_time_limit_costs_one_identity():
    slow = "sift(1/f1^3, 997, 1)*(E4(tau)^900 - (a(q)^4 + 8*a(q)*c(q)^3)^900) = 0"
    first, second, third = t.prove([slow, sympy.Eq(f1, f1, evaluate=False), object()], timeout=0.3)
    assert (first.verdict, first.reason) == ("undecided", "past the time limit of 0.3 s")
    assert (second.verdict, third.verdict) == ("proved", "invalid")


@pytest.mark.parametrize("options", [{"timeout": 0}, {"timeout": "1"}, {"jobs": 0}, {"generators": "all"}])
def test_bad_options(options):
    with pytest.raises(t.InvalidInputError):
        t.prove("f1 = f1", **options)


def test_a_missing_file(tmp_path):
    with pytest.raises(t.InvalidInputError, match="cannot read"):
        t.prove_file(tmp_path / "none.txt")


def test_a_tree_prints_as_its_formula():
    tree = t.language.read_expression("theta2(z)^2/theta1(z)")
    assert (str(tree), tree._repr_latex_()) == ("theta2(z)^2/theta1(z)", r"$\frac{\theta_{2}(z)^{2}}{\theta_{1}(z)}$")


def test_the_documented_packages_load_on_first_use():
    names = (
        "groebner.Ideal fields.QQ series.QSeries language.to_text theta.ye.decide theta.derivation eta.shipped samba"
    )
    script = "import idealtheta as t; " + "; ".join(f"t.{name}" for name in names.split())
    subprocess.run([sys.executable, "-c", script], check=True)
