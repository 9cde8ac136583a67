"""A short seeded run of each fuzzer. `fuzzing.py` says how to make a long one."""

import random

import pytest
from fuzzing import CASES, SMALL
from support import forget_levels

import idealtheta


@pytest.mark.parametrize(
    ("kind", "count", "expected"),
    [
        ("formulas", 200, {"proved", "disproved", "invalid"}),
        ("certificates", 300, {"accepted", "rejected"}),
        ("documents", 15, {"proved"}),
        ("levels", 6, {"true basis"}),
    ],
)
def test_changed_input_gets_a_result_or_a_clear_error(kind, count, expected):
    outcomes = set()
    for number in range(count):
        shown, run = CASES[kind](random.Random(f"short.{number}"))
        print(shown)
        with idealtheta.limits(**SMALL):
            outcomes.add(run())
    forget_levels()
    assert outcomes >= expected
