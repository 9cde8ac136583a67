"""Relations from the poles at all cusps: against Arb, and against the published bases."""

import pytest
from flint import acb, arb

from idealtheta.eta import kernels, level_ideal
from idealtheta.eta.curve import eta_curve
from idealtheta.eta.cusps import cusps
from idealtheta.eta.engine import compute_basis
from idealtheta.eta.fronts import relations_by_poles
from idealtheta.eta.staircase import pack
from idealtheta.fields.integers import divisors


@pytest.fixture
def always_by_poles(monkeypatch):
    monkeypatch.setattr(kernels, "_FEWEST_FOR_POLES", 0)
    monkeypatch.setattr(kernels, "_by_square_system", None)


@pytest.mark.parametrize("level", [6, 10, 14, 15, 21, 22, 35])
def test_the_poles_give_the_published_basis(level, always_by_poles):
    expected = [{m: int(c) for m, c in p.terms()} for p in level_ideal(level).generators]
    assert compute_basis(level) == (expected, True)


@pytest.mark.parametrize("prime", [2, 3, 5])
def test_an_unlucky_prime_is_still_noticed(prime, always_by_poles):
    assert compute_basis(10, primes=[prime]) == compute_basis(10)


def test_a_relation_less_one_of_its_terms_is_none():
    for generator in level_ideal(14).generators:
        monomials = [pack(exponents[:-1]) for exponents, _ in generator.terms()]
        assert len(relations_by_poles(14, monomials)) == 1
        assert relations_by_poles(14, monomials[:-1]) == relations_by_poles(14, monomials[1:]) == []


@pytest.mark.parametrize("level", [6, 14, 15, 35])
def test_the_series_at_a_cusp_are_the_values_there(level):
    """Any involution of a divisor will do, since the quotient of two monomials of one class is modular."""
    curve, tau = eta_curve(level), acb(0.1, 0.7)
    exponents = [exponents[:-1] for exponents, _ in level_ideal(level).generators[0].terms()]
    for divisor, cusp in zip(divisors(level), cusps(level), strict=True):
        a = next(a for a in range(1, level + 1) if (divisor * a - 1) % (level // divisor) == 0)
        image = (divisor * a * tau + (divisor * a - 1) // (level // divisor)) / (level * tau + divisor)
        ratios = []
        for r in exponents:
            value = acb(1)
            for delta, e in zip(curve.deltas, r, strict=True):
                value *= ((delta * image).modular_eta() / (level * image).modular_eta()) ** e
            order = cusp.order(pack(r))
            series = cusp.terms(pack(r), order, order + 24 * 40)((2 * tau).exp_pi_i())
            ratios.append(value / (series * (tau * order / 12).exp_pi_i()))
        assert all(abs(ratio / ratios[0] - 1) < arb(1e-6) for ratio in ratios)
