"""Prove and find identities among theta functions, eta quotients and other modular functions.

>>> import idealtheta
>>> idealtheta.prove("theta3^4 = theta2^4 + theta4^4").verdict
'proved'
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from idealtheta.bounds import limits
    from idealtheta.errors import IdealThetaError, InvalidInputError, LimitError, UnsupportedError
    from idealtheta.eta import level_ideal
    from idealtheta.proof.checker import check
    from idealtheta.proof.decide import prove
    from idealtheta.proof.inspection import expand, info
    from idealtheta.proof.reduction import normal_form
    from idealtheta.proof.verdict import Verdict
    from idealtheta.theta.ye import weierstrass_form

__all__ = [
    "IdealThetaError",
    "InvalidInputError",
    "LimitError",
    "UnsupportedError",
    "Verdict",
    "check",
    "expand",
    "info",
    "level_ideal",
    "limits",
    "normal_form",
    "prove",
    "weierstrass_form",
]

_HOMES = {
    "IdealThetaError": "errors",
    "InvalidInputError": "errors",
    "LimitError": "errors",
    "UnsupportedError": "errors",
    "Verdict": "proof.verdict",
    "check": "proof.checker",
    "expand": "proof.inspection",
    "info": "proof.inspection",
    "level_ideal": "eta",
    "limits": "bounds",
    "normal_form": "proof.reduction",
    "prove": "proof.decide",
    "weierstrass_form": "theta.ye",
}


def __getattr__(name: str) -> object:
    """Load a public name on first use, so that a command starts with only what it needs."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
