"""Exact fields behind one protocol: Q, Q(ζ_n), rational functions, and the field K of the theta constants."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from idealtheta.fields.field import Field
    from idealtheta.fields.function_fields import RationalFunctionField, theta_field
    from idealtheta.fields.number_fields import QQ, CyclotomicField

__all__ = ["QQ", "CyclotomicField", "Field", "RationalFunctionField", "theta_field"]

_HOMES = {
    "QQ": "number_fields",
    "CyclotomicField": "number_fields",
    "Field": "field",
    "RationalFunctionField": "function_fields",
    "theta_field": "function_fields",
}


def __getattr__(name: str) -> object:
    """Load a field on first use: most commands need only `fields.cyclotomic`."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
