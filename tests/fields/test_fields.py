"""Every field against the same laws, and K against the theta constants themselves."""

import pickle
import subprocess
import sys
from fractions import Fraction
from math import prod

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from idealtheta.errors import InvalidInputError, LimitError
from idealtheta.fields import QQ, CyclotomicField, RationalFunctionField, theta_field

K = theta_field()
FIELDS = [QQ, CyclotomicField(3), CyclotomicField(8), CyclotomicField(15), RationalFunctionField("a, b"), K]


def elements(field):
    term = st.tuples(st.integers(-4, 4), st.lists(st.sampled_from([1, *field.symbols.values()]), max_size=4))
    sums = st.lists(term, max_size=3).map(lambda terms: field(sum(c * prod(factors) for c, factors in terms)))
    return st.builds(lambda top, bottom: top / (bottom or 3), sums, sums)


@pytest.mark.parametrize("field", FIELDS, ids=str)
@settings(max_examples=15)
@given(st.data())
def test_field_laws(field, data):
    a, b, c = (data.draw(elements(field)) for _ in range(3))
    assert a * (b + c) == a * b + c * a
    assert (a - b) + b == a
    assert hash((a + b) - b) == hash(a)
    assert not a - a
    assert a**3 == a * a * a
    if a:
        assert a * (1 / a) == 1
        assert a**-2 * a == 1 / a
        assert b / a * a == b


@pytest.mark.parametrize("field", FIELDS, ids=str)
@settings(max_examples=20)
@given(st.data())
def test_every_printed_form_reads_back(field, data):
    a = data.draw(elements(field))
    for form in (str(a), field.in_symbols(a), field.to_sympy(a), pickle.loads(pickle.dumps(a))):
        assert field(form) == a


@settings(max_examples=15)
@given(elements(K), elements(K))
def test_arithmetic_in_k_is_that_of_the_theta_constants(a, b):
    with mpmath.workdps(60):
        constants = {sympy.Symbol(f"t{j}"): mpmath.jtheta(j, 0, mpmath.mpf(1) / 7) for j in (2, 3, 4)}

        def value(x):
            return K.to_sympy(x).xreplace({name: sympy.Float(t, 60) for name, t in constants.items()})

        assert abs(value(a * b / (b + 5)) - value(a) * value(b) / (value(b) + 5)) < 1e-30


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("(t3/t2)^2", "t3^2/t2^2"),
        ("t3^3/(t2^4 + t4^4)", "1/t3"),
        ("t3^4 - t2^4", "t4^4"),
        ("t3^9/t4", "t3^9/t4"),
        ("1/(t2 + t3 + t4)", "1/(t2 + t3 + t4)"),
        ("1/(t3^2 - t2^2)", "(t2^2 + t3^2)/t4^4"),
        ("-t2/2/t4", "-t2/(2*t4)"),
    ],
)
def test_elements_of_k_print_simplified(text, printed):
    assert str(K(text)) == printed


def test_latex():
    assert K.latex(K("-t3^2/t2^2")) == r"-\frac{t_{3}^{2}}{t_{2}^{2}}"
    assert CyclotomicField(5).latex(CyclotomicField(5)("1/2 - zeta^2")) == r"\frac{1}{2} - \zeta_{5}^{2}"


def test_a_cyclotomic_field_holds_exactly_its_numbers():
    field = CyclotomicField(3)
    assert field("sqrt(3)*I") == 2 * field.zeta + 1
    assert field.in_symbols(field("exp(pi*I/3)")) == "zeta + 1"
    assert CyclotomicField(2) == QQ
    assert QQ(Fraction(1, 2)) == QQ("2^-1")
    with pytest.raises(InvalidInputError, match="not in Q"):
        field("I")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1/(t2^4 - t3^4 + t4^4)", "divides by zero"),
        ("t5", "no t5"),
        ("2 t2", "column 3"),
        ("t2^t3", "whole exponent"),
        ("t2^2^3", "column 5"),
        ("(t2", "closing bracket"),
        ("", "text ends"),
        ("0.5", "column 2"),
        ("I", "not an exact element"),
        (0.5, "not an exact element"),
        (sympy.sin(1), "not an exact element"),
    ],
)
def test_bad_input_names_its_cause(text, message):
    with pytest.raises(InvalidInputError, match=message):
        K(text)


@pytest.mark.parametrize("text", ["t2^(99999999999)", "(t2 + t3 + t4)^50000", "(9^99999)^99999", "(" * 999 + "1"])
def test_huge_input_is_refused(text):
    with pytest.raises(LimitError):
        K(text)


def test_fields_do_not_mix():
    with pytest.raises(InvalidInputError, match="cannot combine"):
        K("t2") + RationalFunctionField("t2, t3, t4")("t2")


def test_cyclotomic_numbers_load_no_field():
    code = "import sys, idealtheta.fields.cyclotomic; print('idealtheta.fields.reading' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
