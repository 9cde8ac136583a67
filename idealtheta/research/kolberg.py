"""The released path of `idealtheta.api.kolberg`."""

from idealtheta.api.kolberg import KolbergIdentity, kolberg

__all__ = ["KolbergIdentity", "kolberg"]
