"""Power series with a series for their variable."""

from collections.abc import Iterable, Iterator
from itertools import count

from flint import fmpq

from idealtheta.fields.cyclotomic import Number
from idealtheta.series.qseries import QSeries


def binomial_coefficients(e: Number) -> Iterator[Number]:
    """Those of (1 + x)^e, as long as they are not zero."""
    c: Number = 1
    for k in count():
        if not c:
            return
        yield c
        c = c * (e - k) * fmpq(1, k + 1)


def power_series_at(coefficients: Iterable[Number], x: QSeries) -> QSeries:
    """Σ cₖ·xᵏ, as far as x is known. Its valuation must be positive."""
    summands, power = [], QSeries.from_terms([(0, 1)], x.precision)
    for c in coefficients:
        summands.append(power * c)
        if (power := (power * x).truncated(x.precision)).is_zero():
            break
    return QSeries.sum(summands)
