from itertools import islice

import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from idealtheta.fields.lifting import chinese_remainder, primes, rational_reconstruction, reconstruct_all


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
