"""What the author of a disproved identity may have meant: the nearest few identities that are proved."""

from idealtheta.repair.search import Suggestion, suggestions

__all__ = ["Suggestion", "suggestions"]
