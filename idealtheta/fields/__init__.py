"""Exact fields behind one protocol: Q, Q(ζ_n), F_p, rational functions, and the field K of the theta constants."""

from typing import TYPE_CHECKING

from idealtheta.lazy import loader

if TYPE_CHECKING:
    from idealtheta.fields.field import Field
    from idealtheta.fields.function_fields import RationalFunctionField, theta_field
    from idealtheta.fields.number_fields import QQ, CyclotomicField
    from idealtheta.fields.prime_fields import PrimeField

__all__ = ["QQ", "CyclotomicField", "Field", "PrimeField", "RationalFunctionField", "theta_field"]

_HOMES = {
    "QQ": "number_fields",
    "CyclotomicField": "number_fields",
    "Field": "field",
    "PrimeField": "prime_fields",
    "RationalFunctionField": "function_fields",
    "theta_field": "function_fields",
}

if not TYPE_CHECKING:
    __getattr__ = loader(__name__, _HOMES)
