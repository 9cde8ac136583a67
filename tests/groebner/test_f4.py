"""F4 gives the basis of plain Buchberger over each of its fields, whichever prime learns the trace."""

from itertools import islice
from math import prod

import pytest
from flint import fmpz
from hypothesis import given, settings
from hypothesis import strategies as st

from idealtheta.fields import CyclotomicField, PrimeField
from idealtheta.fields.lifting import primes
from idealtheta.groebner import Ideal, PolynomialRing
from idealtheta.groebner.buchberger import buchberger
from idealtheta.groebner.f4 import f4
from idealtheta.groebner.integral import CyclotomicIntegers
from idealtheta.groebner.slots import IntegerSlots, ResidueSlots

seeds = st.integers(0, 10**6)
PRIMES = [2, 3, 32003, 2**31 - 1, 2**32 + 15, 2**64 - 59, 2**127 - 1]


def from_small_primes(generators, below):
    """The basis when the primes under a small bound are tried first."""
    n = CyclotomicIntegers(p.monic() for p in generators).n
    return f4(generators, first_primes=primes(below, n))


@settings(max_examples=120)
@given(seed=seeds, count=st.integers(2, 5), homogeneous=st.booleans(), below=st.sampled_from([2, 3, 4, 6, 8, 30]))
def test_over_q_however_unlucky_the_prime(random_ideal, seed, count, homogeneous, below):
    ideal = random_ideal(seed, PolynomialRing("w x y z"), count, homogeneous=homogeneous)
    generators = [p for p in ideal.generators if p]
    assert from_small_primes(generators, below) == buchberger(generators)


@settings(max_examples=60)
@given(seed=seeds, n=st.sampled_from([3, 4, 5, 6, 12]), count=st.integers(2, 4), below=st.sampled_from([2, 8, 14]))
def test_over_cyclotomic_fields_however_unlucky_the_prime(random_ideal, seed, n, count, below):
    ideal = random_ideal(seed, PolynomialRing("x y z", CyclotomicField(n)), count)
    generators = [p for p in ideal.generators if p]
    assert from_small_primes(generators, below) == buchberger(generators)


@settings(max_examples=60)
@given(seed=seeds, prime=st.sampled_from(PRIMES), count=st.integers(2, 4))
def test_over_prime_fields_of_any_size(random_ideal, seed, prime, count):
    ideal = random_ideal(seed, PolynomialRing("x y z", PrimeField(prime)), count)
    assert ideal.groebner_basis() == ideal.groebner_basis("buchberger")


@pytest.mark.parametrize(
    "generators",
    [
        ["x + y", "x + 102*y"],  # modulo 101 a generator is lost, and the codimension is 1
        ["x + y", "x + 102*y", "z"],  # the same, with as many generators as variables
        ["x*y - 1", "x*y - 102"],  # the unit ideal, but not modulo 101
        ["x - 1", "y", "z", "x - 102"],  # a point modulo 101 alone, of too many equations
        ["x - y", "x - 102*y - 1"],  # the unit ideal modulo 101 alone
        ["x^2 + y", "x^2 + 102*y - z", "z^2"],  # a leading term is lost in the course of the work
        ["101*x^2 - x", "x*y - 1", "101*y*z - z^2 + 1"],  # solutions go to infinity
        ["x*y - z^2", "x*y + 100*z^2 - z", "x - y"],  # so they do here, though the generators are monic
        ["x^2 - y*z", "x*y + 101*z^2", "x*z", "y^3"],
        ["x + 101*y + z", "z - 1"],  # only a term of a tail is lost
    ],
)
def test_a_prime_that_changes_the_ideal_is_passed_over(generators):
    polynomials = list(map(PolynomialRing("x, y, z"), generators))
    assert from_small_primes(polynomials, 102) == buchberger(polynomials)


@pytest.mark.parametrize("order", ["degrevlex", "deglex", "lex"])
@pytest.mark.parametrize(
    "generators", [["x^2 - y", "x^2 - y + {n}*x*y", "y*z - 1"], ["x*y - z/{n}", "y^2 - {n}*x", "z^2 - y"]]
)
def test_the_primes_that_are_taken_by_default_may_be_unlucky(generators, order):
    n = prod(islice(primes(2**30), 3))
    ideal = Ideal(PolynomialRing("x, y, z", order=order), [text.format(n=n) for text in generators])
    assert ideal.groebner_basis() == ideal.groebner_basis("buchberger")


def test_a_prime_ideal_that_changes_the_ideal_is_passed_over():
    """Modulo 5, one of 2 ± i is zero."""
    ring = PolynomialRing("x, y", CyclotomicField(4))
    for factor in ("2 + I", "2 - I"):
        assert from_small_primes([ring("x - y"), ring(f"x - y + ({factor})*y")], 6) == [ring("y"), ring("x")]


def test_the_field_of_the_work_is_the_least_that_holds_the_coefficients():
    ring = PolynomialRing("x, y", CyclotomicField(1001))
    ideal = Ideal(ring, ["zeta*(x^2 - sqrt(-7)*y)", "x*y - 1"])
    assert CyclotomicIntegers(p.monic() for p in ideal.generators).n == 7
    assert ideal.groebner_basis() == tuple(map(ring, ["y^2 - x/sqrt(-7)", "x*y - 1", "x^2 - sqrt(-7)*y"]))


def test_coefficients_may_outgrow_their_slots_many_times():
    ring = PolynomialRing("x, y, z")
    basis = Ideal(ring, ["3*x - 1000003*z", "x^300 - y^300", "x^300 - y^299*z"]).groebner_basis()
    assert basis[1:3] == (ring("y^299*z - (1000003*z/3)^300"), ring("y^300 - (1000003*z/3)^300"))


@given(prime=st.sampled_from(PRIMES), products=st.integers(1, 10**5), length=st.integers(1, 70), data=st.data())
def test_slots_hold_the_largest_sum_of_products(prime, products, length, data):
    entries = data.draw(st.lists(st.integers(0, prime - 1), min_size=length, max_size=length))
    slots, factor = ResidueSlots(prime, length, products), (prime - 1) * products
    total = slots.negated(slots.pack(entries)) * factor
    assert list(slots.unpack(slots.reduced(total))) == [-c * factor % prime for c in entries]


@given(entries=st.lists(st.integers(-(2**23) + 1, 2**23 - 1), min_size=1, max_size=9))
def test_signed_entries_survive_a_move_to_wider_slots(entries):
    narrow, wide = IntegerSlots(len(entries), 23), IntegerSlots(len(entries), 60)
    assert narrow.unpack(narrow.pack(entries)) == entries
    assert wide.unpack(narrow.moved(narrow.pack(entries), wide) * -99) == [-99 * c for c in entries]


@given(
    entries=st.lists(st.integers(-600, 600), min_size=1, max_size=3), divisor=st.integers(1, 9), bits=st.integers(0, 16)
)
def test_a_quotient_in_place_is_that_of_each_entry(entries, divisor, bits):
    """The long integer can be a multiple of the divisor though its entries are not."""
    slots = IntegerSlots(len(entries), 15)
    quotient = slots.quotient(slots.pack(entries), fmpz(divisor), bits)
    if quotient is not None:
        assert [c * divisor for c in slots.unpack(quotient)] == entries
        assert max(map(abs, slots.unpack(quotient))) <= 2**bits
    elif bits == 10:
        assert any(c % divisor for c in entries)
