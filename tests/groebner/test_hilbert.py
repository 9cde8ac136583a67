from itertools import combinations_with_replacement
from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from idealtheta.errors import InvalidInputError
from idealtheta.groebner import Ideal, PolynomialRing, hilbert_series


def monomials_of_degree(degree, size):
    return [tuple(map(choice.count, range(size))) for choice in combinations_with_replacement(range(size), degree)]


@settings(max_examples=80)
@given(st.integers(1, 5).flatmap(lambda n: st.lists(st.tuples(*[st.integers(0, 3)] * n), min_size=1, max_size=12)))
def test_the_hilbert_function_counts_standard_monomials(generators):
    size = len(generators[0])
    series = hilbert_series(generators, size)
    for degree in range(10):
        standard = [
            m for m in monomials_of_degree(degree, size) if not any(all(map(int.__le__, g, m)) for g in generators)
        ]
        assert series.function(degree) == len(standard)


def test_the_twisted_cubic():
    series = Ideal(PolynomialRing("a b c d"), ["a*c - b^2", "b*d - c^2", "a*d - b*c"]).hilbert_series()
    assert (str(series), series.dimension, series.degree) == ("(1 + 2*t)/(1 - t)^2", 2, 3)
    assert [series.function(d) for d in (-1, 0, 1, 100)] == [0, 1, 4, 301]
    assert series.regularity_index == 0


def test_a_power_of_the_maximal_ideal_in_twelve_variables():
    series = hilbert_series(monomials_of_degree(4, 12), 12)
    assert series.numerator == tuple(comb(d + 11, d) for d in range(4))
    assert (series.dimension, series.regularity_index) == (0, 4)


def test_bad_monomials():
    with pytest.raises(InvalidInputError, match="tuple of 2"):
        hilbert_series([(1, 2, 3)], 2)
