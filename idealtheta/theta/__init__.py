"""The theta ideal, and the identities that reduce to it."""

from typing import TYPE_CHECKING

from idealtheta.lazy import loader

if not TYPE_CHECKING:
    __getattr__ = loader(__name__, {"derivation": "derivation", "ye": "ye"})
