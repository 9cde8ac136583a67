from itertools import islice

import pytest
import sympy
from flint import fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from idealtheta.fields.lifting import (
    ModularImage,
    UnluckyPrimeError,
    chinese_remainder,
    lifts,
    polynomial_modulo,
    primes,
    rational_reconstruction,
    reconstruct_all,
    root_modulo,
)


def test_primes_descend():
    assert list(primes(12)) == [11, 7, 5, 3, 2]
    assert next(primes()) == sympy.prevprime(2**62)


@given(st.lists(st.builds(fmpq, st.integers(-(10**25), 10**25), st.integers(1, 10**15)), max_size=8))
def test_rationals_come_back_from_their_residues(values):
    residues, modulus = [0] * len(values), 1
    for prime in islice(primes(), 3):
        images = [int(x.p) * pow(int(x.q), -1, prime) % prime for x in values]
        residues, modulus = chinese_remainder(residues, modulus, images, prime), modulus * prime
    assert reconstruct_all(residues, modulus) == values


def test_reconstruction_finds_exactly_the_small_fractions():
    small = {a * pow(b, -1, 211) % 211: fmpq(a, b) for a in range(-10, 11) for b in range(1, 11)}
    for residue in range(211):
        assert rational_reconstruction(residue, 211) == small.get(residue)


def test_primes_for_roots_of_unity():
    assert list(primes(74, 12)) == [73, 61, 37, 13]
    zeta = root_modulo(12, 73)
    assert (zeta**4 - zeta**2 + 1) % 73 == 0
    assert root_modulo(4, 73) == pow(zeta, 3, 73)
    with pytest.raises(UnluckyPrimeError):
        polynomial_modulo([fmpq_poly([1], 73)], 1, 73)


def test_a_lift_passes_over_images_of_a_greater_shape():
    unlucky = {101, 89}
    images = (ModularImage(p, p in unlucky, [0 if p in unlucky else 1234 * pow(57, -1, p) % p]) for p in primes(102))
    assert (False, [fmpq(1234, 57)]) in lifts(images)
