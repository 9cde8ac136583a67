"""Exact cyclotomic numbers, against complex intervals and classical values."""

import pickle
from fractions import Fraction

import pytest
from flint import acb, fmpq
from hypothesis import given
from hypothesis import strategies as st

from idealtheta.errors import LimitError
from idealtheta.fields import CyclotomicField
from idealtheta.fields.cyclotomic import (
    Cyclotomic,
    from_terms,
    inverse,
    power,
    root_of_unity,
    square_root,
    to_acb,
    turn_of,
)

turns = st.builds(Fraction, st.integers(-30, 30), st.sampled_from([1, 2, 3, 4, 5, 6, 8, 9, 12]))
numbers = st.lists(st.tuples(turns, st.integers(-3, 3)), max_size=3).map(from_terms)


@given(numbers, numbers)
def test_arithmetic_agrees_with_intervals(a, b):
    assert to_acb(a + b).overlaps(to_acb(a) + to_acb(b))
    assert to_acb(a - b).overlaps(to_acb(a) - to_acb(b))
    assert to_acb(a * b).overlaps(to_acb(a) * to_acb(b))
    if b:
        assert b * inverse(b) == 1
        assert power(b, -3) * b**3 == 1


@given(numbers, turns)
def test_equal_numbers_hash_and_print_alike_in_any_field(a, turn):
    same = a * root_of_unity(turn) * root_of_unity(-turn)
    assert same == a == pickle.loads(pickle.dumps(a))
    assert (hash(same), str(same)) == (hash(a), str(a))
    assert CyclotomicField(360)(str(a)) == a


@given(turns)
def test_roots_of_unity(turn):
    root = root_of_unity(turn)
    assert to_acb(root).overlaps(acb(fmpq(2 * turn.numerator, turn.denominator)).exp_pi_i())
    assert turn_of(root) == turn % 1
    assert turn_of(2 * root) is None


def test_a_number_of_modulus_one_need_not_be_a_root_of_unity():
    assert turn_of((3 + 4 * square_root(-1)) / 5) is None


@given(st.builds(Fraction, st.integers(-40, 40), st.sampled_from([1, 2, 9])))
def test_square_roots_are_principal(x):
    exact = fmpq(x.numerator, x.denominator)
    assert square_root(x) * square_root(x) == exact
    assert to_acb(square_root(x)).overlaps(acb(exact).sqrt())


def test_rational_results_are_rational():
    assert not isinstance(sum(root_of_unity(Fraction(k, 7)) for k in range(1, 7)), Cyclotomic)
    golden = -root_of_unity(Fraction(2, 5)) - root_of_unity(Fraction(3, 5))
    assert golden == (1 + square_root(5)) / 2
    assert golden * golden.conjugate(2) == -1


@pytest.mark.parametrize(("x", "conductor"), [(2, 8), (3, 12), (5, 5), (-3, 3), (-7, 7), (-1, 4)])
def test_the_smallest_field_of_a_square_root_is_its_conductor(x, conductor):
    root = root_of_unity(Fraction(1, 45))
    assert (square_root(x) * root / root).in_smallest_field().order == conductor


def test_limits_and_zero():
    with pytest.raises(LimitError):
        root_of_unity(Fraction(1, 10**9))
    with pytest.raises(ZeroDivisionError):
        inverse(0)
