"""Every function of every family, with arguments made from its signature; and what a new function is given for free."""

from fractions import Fraction
from itertools import product

import mpmath
import pytest
from flint import acb

from idealtheta import prove
from idealtheta.atoms.points import ORIGIN
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.eisenstein import eisenstein
from idealtheta.families.elementary import IMAGINARY, PI, as_factor
from idealtheta.families.function import Function
from idealtheta.families.numeric import Evaluator
from idealtheta.families.printing import printer
from idealtheta.families.table import FUNCTIONS
from idealtheta.families.thetas import theta, theta_interval
from idealtheta.families.translate import Translator
from idealtheta.language import read_expression, to_latex, to_text
from idealtheta.language.signatures import AMPLITUDE, LINEAR_FORM, PERIOD, SIGNATURES, Argument, Signature
from idealtheta.language.tree import Call, Sym
from idealtheta.precision import working_precision

SAMPLES = {
    Argument.LINEAR_FORM: ["z", "2*z - w + pi/3 + pi*tau/2", "pi/5"],
    Argument.AMPLITUDE: ["u", "theta3^2*(2*z + pi/3)"],
    Argument.PERIOD: ["tau", "3*tau/2 + 4/3"],
    Argument.NOME: ["q", "-q^3", "q^(2/3)"],
    Argument.MONOMIAL: ["-q^2", "q^(1/2)", "q*exp(2*I*z)"],
    Argument.INTEGER: ["1", "2", "3"],
    Argument.EXPONENT: ["I*z", "pi*I*tau/4"],
    Argument.VALUE: ["q^3", "1/4", "1/f1"],
}
POINT = {"z": Fraction(3, 11), "w": Fraction(5, 17), "u": Fraction(2, 7)}
HEIGHT = Fraction(9, 10)
Z = Sym("z")


def calls_of(name):
    row = SIGNATURES[name]
    for shape, order in product(row.shapes, (0, 1, 2) if row.primes else (0,)):
        for texts in product(*(SAMPLES[kind] for kind in shape)):
            yield Call(name, tuple(map(read_expression, texts)), order)


def interval(tree, nome="theta"):
    with working_precision(200):
        return Evaluator(nome, HEIGHT, POINT)(tree)


def atoms_agree(call, nome):
    """Whether the atoms of a call, written out again, have its interval. A variable may have been replaced."""
    translator = Translator(nome)
    written = printer(nome).quotient(translator(call))
    for variable, image in translator.variables.substitutions().items():
        call = read_expression(to_text(call), {variable: read_expression(image)})
    first, second = interval(call, nome), interval(written, nome)
    return first.is_finite() and max(first.rad(), second.rad()) < 1e-30 and first.overlaps(second)


def provides(name, method):
    return getattr(type(FUNCTIONS[name]), method) is not getattr(Function, method)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_reads_back(name):
    for call in calls_of(name):
        assert read_expression(to_text(call)) == call
        assert read_expression(to_latex(call)) == call


@pytest.mark.parametrize("nome", ["theta", "eta"])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_atoms_of_a_function_agree_with_its_interval(name, nome):
    served = 0
    for call in calls_of(name):
        try:
            if not provides(name, "in_atoms"):
                served += interval(call, nome).is_finite()
            elif not provides(name, "interval"):
                served += bool(Translator(nome)(call).numerator)
            else:
                assert atoms_agree(call, nome), to_text(call)
                served += 1
        except (InvalidInputError, UnsupportedError):  # a sample may lie outside the domain
            continue
    assert served


@pytest.fixture
def define(monkeypatch):
    """Add a row, and perhaps its class."""

    def add(row, function=None):
        monkeypatch.setitem(SIGNATURES, row.name, row)
        if function:
            monkeypatch.setitem(FUNCTIONS, row.name, function())

    return add


class Zeta(Function):
    name = "new"

    def in_atoms(self, z, tau):
        return theta(1, z, tau, derivative=1) / theta(1, z, tau) + eisenstein(2, tau) * as_factor(z) / 3

    def interval(self, z, tau):
        return (z / acb.pi()).elliptic_zeta(tau) / acb.pi()


class QuarterPeriod(Function):
    """K′ = −iτ·(π/2)·θ₃², which is K at −1/τ."""

    name = "new"

    def in_atoms(self, tau):
        return -IMAGINARY * as_factor(tau) * PI / 2 * theta(3, ORIGIN, tau) ** 2

    def interval(self, tau):
        return (1 - tau.modular_lambda()).elliptic_k()


class Reciprocal(Function):
    name = "new"

    def in_atoms(self, z, tau):
        return 0 * (1 / (theta(3, z, tau) - theta(4, z, tau))) + 1 / theta(2, z, tau)


class OnlyNumbers(Function):
    name = "new"

    def interval(self, tau):
        return theta_interval(3, 0, tau)


@pytest.mark.parametrize("nome", ["theta", "eta"])
def test_points_and_periods_stand_as_factors_in_either_nome(define, nome):
    define(Signature("new", (LINEAR_FORM,), (LINEAR_FORM, PERIOD), jacobi=True), Zeta)
    assert all(atoms_agree(call, nome) for call in calls_of("new"))
    define(Signature("new", jacobi=True), QuarterPeriod)
    assert atoms_agree(Call("new", ()), nome)


def test_an_amplitude_may_hold_a_new_constant(define):
    """sn(u + iK′) = 1/(k·sn(u)), by DLMF Table 22.4.3."""
    define(Signature("new", jacobi=True), QuarterPeriod)
    assert SIGNATURES["sn"].arguments == (AMPLITUDE,)
    names = {"P": Call("new", ())}
    tree = read_expression("sn(u + I*P)*sn(u)*theta2^2 - theta3^2", names)
    assert not Translator("theta")(tree).numerator


def test_a_division_by_a_sum_is_noted_though_it_cancels(define):
    define(Signature("new", (LINEAR_FORM,), jacobi=True), Reciprocal)
    translator = Translator("theta")
    translator(Call("new", (Z,)))
    assert translator.divisors == [Translator("theta")(read_expression("theta3(z) - theta4(z)")).numerator]


def test_a_row_without_a_class_is_not_decided(define):
    define(Signature("new", (LINEAR_FORM,)))
    for method in (Translator("theta"), interval):
        with pytest.raises(UnsupportedError, match="no method decides statements with the function new"):
            method(Call("new", (Z,)))


@pytest.mark.parametrize(
    "row", [Signature("new", (LINEAR_FORM,), jacobi=True), Signature("new", jacobi=True, primes=True)]
)
def test_a_row_that_allows_more_than_its_class_is_not_decided(define, row):
    define(row, QuarterPeriod)
    for method in (Translator("theta"), interval):
        with pytest.raises(UnsupportedError, match="no method decides"):
            method(Call("new", (Z,) * len(row.arguments), int(row.primes)))


def test_a_class_may_have_only_an_interval(define):
    define(Signature("new", jacobi=True), OnlyNumbers)
    expected = mpmath.jtheta(3, 0, mpmath.exp(-mpmath.pi * 9 / 10))
    assert abs(complex(interval(Call("new", ()))) - complex(expected)) < 1e-12
    with pytest.raises(UnsupportedError, match="no method decides statements with the function new"):
        Translator("theta")(Call("new", ()))


@pytest.mark.parametrize("nome", ["theta", "eta"])
@pytest.mark.parametrize("t", ["tau + 1", "2*tau - 7", "tau + 1/2", "(tau + 4)/3"])
@pytest.mark.parametrize("name", [name for name, function in FUNCTIONS.items() if function.carries_root])
def test_atoms_and_intervals_take_one_root_of_an_exponential(name, t, nome):
    assert atoms_agree(Call(name, (read_expression(f"exp(2*pi*I*({t}))"),)), nome)


def test_eta_of_an_exponential_is_eta_of_its_exponent():
    of_nome = Call("etaq", (read_expression("exp(2*pi*I*(tau + 7/2))"),))
    assert interval(of_nome, "eta").overlaps(interval(read_expression("eta(tau + 7/2)"), "eta"))


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("R(exp(2*pi*I*(tau + 1))) = exp(2*pi*I/5)*R(q)", "proved"),
        ("R(exp(2*pi*I*(tau + 1))) = R(q)", "disproved"),
        ("R(exp(2*pi*I*(tau + 5))) = R(q)", "proved"),
        ("c(exp(2*pi*I*(tau + 1))) = exp(2*pi*I/3)*c(q)", "proved"),
        ("c(exp(2*pi*I*(tau + 1))) = c(q)", "disproved"),
        ("R(exp(2*pi*I*tau)^2) = R(q^2)", "proved"),
        ("R(exp(2*pi*I*(tau + 1))^2) = R(q^2)", "undecided"),
        ("R(exp(2*pi*I)*q) = R(q)", "undecided"),
        ("R(exp(2*pi*I)*q) = exp(2*pi*I/5)*R(q)", "undecided"),
        ("R(-q) = R(q)", "undecided"),
    ],
)
def test_a_root_is_taken_from_the_exponent_as_written(line, verdict):
    assert prove(line, suggest=False).verdict == verdict


@pytest.mark.parametrize("nome", ["exp(2*pi*I*(tau + 1/4))", "I*q"])
def test_a_nome_is_not_evaluated_as_a_period(nome):
    with pytest.raises(UnsupportedError, match="not a nome"):
        interval(Call("eta", (read_expression(nome),)), "eta")
