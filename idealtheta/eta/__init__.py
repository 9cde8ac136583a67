"""The ideals of all polynomial relations among the functions η(δτ), δ | N."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from idealtheta.eta.ideal import LevelIdeal, level_ideal

__all__ = ["LevelIdeal", "level_ideal"]


def __getattr__(name: str) -> object:
    """Load the Gröbner library on first use: the prover imports `storage` alone, and must start fast."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("idealtheta.eta.ideal"), name)
