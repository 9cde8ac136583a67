"""Prove and find identities among theta functions, eta quotients and other modular functions.

>>> import idealtheta
>>> idealtheta.prove("theta3^4 = theta2^4 + theta4^4").verdict
'proved'
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from idealtheta.bounds import limits
    from idealtheta.discovery.products import guess
    from idealtheta.discovery.search import discover
    from idealtheta.errors import IdealThetaError, InvalidInputError, LimitError, UnsupportedError
    from idealtheta.eta import level_ideal
    from idealtheta.proof.checker import check
    from idealtheta.proof.verdict import Verdict
    from idealtheta.research.congruence import congruence, congruences
    from idealtheta.research.equations import modular_polynomial, relations
    from idealtheta.research.inspection import expand, info
    from idealtheta.research.kolberg import kolberg
    from idealtheta.research.membership import express
    from idealtheta.research.modules import module_basis
    from idealtheta.research.proving import prove
    from idealtheta.research.reduction import normal_form
    from idealtheta.research.singular import singular_value
    from idealtheta.theta.ye import weierstrass_form

__all__ = [
    "IdealThetaError",
    "InvalidInputError",
    "LimitError",
    "UnsupportedError",
    "Verdict",
    "check",
    "congruence",
    "congruences",
    "discover",
    "expand",
    "express",
    "guess",
    "info",
    "kolberg",
    "level_ideal",
    "limits",
    "modular_polynomial",
    "module_basis",
    "normal_form",
    "prove",
    "relations",
    "singular_value",
    "weierstrass_form",
]

_HOMES = {
    "IdealThetaError": "errors",
    "InvalidInputError": "errors",
    "LimitError": "errors",
    "UnsupportedError": "errors",
    "Verdict": "proof.verdict",
    "check": "proof.checker",
    "discover": "discovery.search",
    "guess": "discovery.products",
    "congruence": "research.congruence",
    "congruences": "research.congruence",
    "expand": "research.inspection",
    "info": "research.inspection",
    "kolberg": "research.kolberg",
    "level_ideal": "eta",
    "limits": "bounds",
    "normal_form": "research.reduction",
    "prove": "research.proving",
    "express": "research.membership",
    "modular_polynomial": "research.equations",
    "module_basis": "research.modules",
    "relations": "research.equations",
    "singular_value": "research.singular",
    "weierstrass_form": "theta.ye",
}


def __getattr__(name: str) -> object:
    """Load a public name on first use, so that a command starts with only what it needs."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
