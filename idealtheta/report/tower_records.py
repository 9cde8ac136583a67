"""An induction by Watson's method, as a record of a certificate."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from idealtheta.language.build import decimal
from idealtheta.proof.coefficients.towers.deciding import ByInduction
from idealtheta.proof.outcome import Proof
from idealtheta.sequences.towers import TowerTerm


def _plain(value: Any) -> Any:
    """A record with names becomes an object, any other tuple a list, and a rational number text."""
    if isinstance(value, Fraction):
        return decimal(value.numerator) + (f"/{decimal(value.denominator)}" if value.denominator > 1 else "")
    if hasattr(value, "_asdict") and not isinstance(value, TowerTerm):
        return {name: _plain(part) for name, part in value._asdict().items()}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def induction_record(part: ByInduction, certify: Callable[[Proof], dict[str, Any]]) -> dict[str, Any]:
    """What `checker.towers` reads."""
    return {
        "tower": _plain(part.tower),
        "induction": _plain(part.induction),
        "identities": list(map(certify, part.identities)),
        "congruences": list(map(certify, part.congruences)),
    }
