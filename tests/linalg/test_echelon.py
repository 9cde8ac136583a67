from flint import fmpq_mat, fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

from idealtheta.linalg.echelon import echelon_form

# 997 and 991 are the first primes tried, so they are often unlucky here.
entries = st.sampled_from([0, 0, 1, -2, 997, 991, 997 * 991, 10**20])


@given(st.lists(st.lists(entries, min_size=4, max_size=4), min_size=1, max_size=5))
def test_the_lifted_echelon_form_is_flints(rows):
    expected, rank = fmpq_mat(rows).rref()
    found = echelon_form(fmpz_mat(rows), below=1000)
    assert fmpq_mat(len(found), 4, [c for row in found for c in row]).rref()[0].tolist() == expected.tolist()[:rank]
    assert [[bool(c) for c in row] for row in found] == [[bool(c) for c in row] for row in expected.tolist()[:rank]]
