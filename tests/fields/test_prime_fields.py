import pickle
from fractions import Fraction

import pytest
import sympy
from flint import fmpq, fmpz_mod_ctx, nmod
from hypothesis import given
from hypothesis import strategies as st

from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.fields import QQ, PrimeField

F = PrimeField(7)


@given(p=st.sampled_from([2, 7, 2**61 - 1, 2**127 - 1]), a=st.integers(), b=st.integers(), e=st.integers(0, 10**30))
def test_arithmetic_is_that_of_the_integers(p, a, b, e):
    field = PrimeField(p)
    x, y = field(a), field(b)
    assert list(map(int, (x + y, a - y, x * b, -x, x**e))) == [n % p for n in (a + b, a - b, a * b, -a, pow(a, e, p))]
    assert not y or x / y * y == a / y * b == x
    assert field(str(x)) == pickle.loads(pickle.dumps(x)) == x
    assert hash(x) == hash(a % p)


@pytest.mark.parametrize(
    "half", ["1/2", "2^-1", Fraction(1, 2), fmpq(1, 2), sympy.Rational(1, 2), nmod(4, 7), fmpz_mod_ctx(7)(4), -3]
)
def test_conversions(half):
    assert int(F(half)) == 4


@pytest.mark.parametrize("value", ["1/7", "7/7", Fraction(1, 14), 0.5, "I", "x", nmod(1, 5), PrimeField(5)(1), None])
def test_what_is_not_an_element(value):
    with pytest.raises(InvalidInputError):
        F(value)


@pytest.mark.parametrize("p", [-7, 0, 1, 4, 561, 2**64 + 1, 7.0, "7", True])
def test_what_is_not_a_prime(p):
    with pytest.raises(InvalidInputError):
        PrimeField(p)


def test_fields_do_not_mix():
    assert F(1) != PrimeField(5)(1)
    with pytest.raises(InvalidInputError):
        F(1) + PrimeField(5)(1)
    with pytest.raises(InvalidInputError):
        QQ(F(1))
    with pytest.raises(ZeroDivisionError):
        1 / F(7)
    with pytest.raises(UnsupportedError):
        PrimeField(2**9689 - 1)
