"""The ideals of all polynomial relations among the functions η(δτ), δ | N."""

from typing import TYPE_CHECKING

from idealtheta.lazy import loader

if TYPE_CHECKING:
    from idealtheta.eta.ideal import LevelIdeal, level_ideal

__all__ = ["LevelIdeal", "level_ideal"]

if not TYPE_CHECKING:  # the prover imports `storage` alone, and must start without the Gröbner library
    __getattr__ = loader(__name__, dict.fromkeys(__all__, "ideal") | {"shipped": "shipped"})
