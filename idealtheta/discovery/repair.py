"""The released path of `idealtheta.repair`."""

from idealtheta.repair import Suggestion, suggestions

__all__ = ["Suggestion", "suggestions"]
