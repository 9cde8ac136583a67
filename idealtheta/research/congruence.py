"""The released path of `idealtheta.api.congruence`."""

from idealtheta.api.congruence import Congruence, congruence, congruences

__all__ = ["Congruence", "congruence", "congruences"]
