import pickle
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st
from sympy import partition

from idealtheta.fields.cyclotomic import root_of_unity
from idealtheta.series import PrecisionError, QSeries
from idealtheta.series.products import euler_product, pochhammer

numbers = st.builds(lambda c, k: root_of_unity(Fraction(k, 12)) * c, st.integers(-3, 3), st.sampled_from([0, 0, 3, 4]))
exponents = st.builds(Fraction, st.integers(-4, 12), st.sampled_from([1, 1, 2, 3]))
series = st.builds(QSeries.from_terms, st.lists(st.tuples(exponents, numbers), max_size=5), st.integers(3, 9))


@given(series, series)
def test_a_product_is_the_convolution_as_far_as_it_is_known(a, b):
    precision = min(a.precision + b.valuation, b.precision + a.valuation)
    expected = {}
    for e, x in a.terms():
        for f, y in b.terms():
            expected[e + f] = expected.get(e + f, 0) + x * y
    assert (a * b).precision == precision
    assert dict((a * b).terms()) == {e: c for e, c in expected.items() if c and e < precision}


@given(series, series)
def test_a_sum_has_the_lower_precision(a, b):
    total = a + b
    assert total.precision == min(a.precision, b.precision)
    assert all(total[e] == a[e] + b[e] for e in (Fraction(k, 6) for k in range(-30, 6 * total.precision)))


@given(series.filter(lambda s: not s.is_zero()), st.integers(1, 4))
def test_negative_powers_invert(a, n):
    assert list((a**n * a**-n).terms()) == [(0, 1)]


@given(series)
def test_a_series_survives_pickling(a):
    assert pickle.loads(pickle.dumps(a)) == a


def test_a_coefficient_past_the_precision_is_refused():
    s = QSeries.from_coefficients([1, Fraction(1, 2)])
    assert s[1] == fmpq(1, 2)
    with pytest.raises(PrecisionError):
        s[2]
    with pytest.raises(PrecisionError):
        1 / (s - s)


def test_partition_numbers_and_their_dissection():
    p = 1 / QSeries.from_polynomial(euler_product(300), 300)
    assert list(p.sifted(5, 4).terms()) == [(n, int(partition(n))) for n in range(4, 300, 5)]


def test_the_first_rogers_ramanujan_product():
    product = QSeries.from_polynomial(pochhammer(1, 5, 12) * pochhammer(4, 5, 12), 12)
    assert [(1 / product)[n] for n in range(12)] == [1, 1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7]  # OEIS A003114
