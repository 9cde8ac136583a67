"""Exact q-series that know their precision."""

from idealtheta.series.qseries import PrecisionError, QSeries

__all__ = ["PrecisionError", "QSeries"]
