"""A dissection means something only for a series in whole powers of q."""

import pytest

from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.sifts import require_whole_powers
from idealtheta.families.translate import Translator
from idealtheta.language import read_expression


def doubtful_sifts(text):
    translator = Translator("eta")
    translator(read_expression(text))
    return translator.doubtful_sifts


@pytest.mark.parametrize(
    "body",
    [
        "0",
        "1/f1",
        "q^(-1/24)*eta(tau)",
        "1/qpoch(q, q^5)",
        "1/E4(tau)",
        "1/(f1 + q*f2 + q^2*f3 + q^3*f5)^2",
        "q^(1/2)/(q^(1/2)*f1 + q^(3/2)*qpoch(q, q^3))",
        "sift(1/qpoch(q, q^5), 3, 1)",
        "f1 + q^(1/2)*(jtheta(3, 0, q) - phi(q))",
        "wp(pi/3)",
    ],
)
def test_a_series_in_whole_powers_raises_no_doubt(body):
    assert doubtful_sifts(f"sift({body}, 11, 1)") == []


@pytest.mark.parametrize(
    "text",
    [
        "0*sift(q^(1/2)*(f1 + f2), 2, 0)",
        "sift(q^(1/2)*(f1 + f2), 2, 0)^0",
        "sift(f1 + q^(1/3), 2, 0) - sift(f1 + q^(1/3), 2, 0)",
        "0*sift(f1 + q^(2001/2), 2, 0)",
        "0*sift(1/(1 - q^(1/2)), 2, 0)",
        "0*sift(qpoch(q^(1/2), q^5), 2, 0)",
        "0*sift(wp(pi*tau/3), 2, 0)",
        "sift(f1 + 0*sift(phi(q^(1/2)), 2, 0), 2, 0)",
        "qpoch(q + 0*sift(phi(q^(1/2)), 2, 0), q)",
    ],
)
def test_a_fractional_power_is_invalid_though_it_cancels(text):
    with pytest.raises(InvalidInputError, match="whole powers of q"):
        require_whole_powers(doubtful_sifts(text))


def test_whole_powers_that_are_not_shown_are_not_assumed():
    """The odd terms of φ(x) + φ(−x) cancel, but no atom shows that."""
    with pytest.raises(UnsupportedError, match="not shown"):
        require_whole_powers(doubtful_sifts("sift(phi(q^(1/2)) + phi(-q^(1/2)), 2, 0)"))
