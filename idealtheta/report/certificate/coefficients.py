"""The proof of a statement about coefficients, as the key `relations` of a certificate."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

from idealtheta.proof.coefficients.proofs import ByCases, ByOwnRecurrence, ByRecurrence, BySeries
from idealtheta.proof.coefficients.towers.deciding import ByInduction
from idealtheta.proof.outcome import Proof
from idealtheta.report.certificate.trees import rational_text
from idealtheta.sequences.towers import TowerTerm

Certify: TypeAlias = Callable[[Proof], dict[str, Any]]


def _series(part: BySeries, certify: Certify) -> dict[str, Any]:
    return {"head": [[n, str(value)] for n, value in sorted(part.head.items())], "premise": certify(part.proof)}


def _recurrences(part: ByRecurrence, certify: Certify) -> dict[str, Any]:
    recurrences = [
        {
            "coefficients": list(map(str, recurrence.coefficients)),
            "exact": recurrence.is_exact,
            "classes": [_series(proof, certify) for proof in proofs],
        }
        for recurrence, proofs in part.recurrences.values()
    ]
    return {"recurrences": recurrences, "members": [_series(proof, certify) for proof in part.members.values()]}


def _own_recurrence(part: ByOwnRecurrence, certify: Certify) -> dict[str, Any]:
    return {
        "coefficients": list(map(str, part.coefficients)),
        "equation": _recurrences(part.equation, certify),
        "members": [_series(member, certify) for member in part.members],
    }


def _plain(value: Any) -> Any:
    """A record with names becomes an object, any other tuple a list, and a rational number text."""
    if isinstance(value, Fraction):
        return rational_text(value)
    if hasattr(value, "_asdict") and not isinstance(value, TowerTerm):
        return {name: _plain(part) for name, part in value._asdict().items()}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def _induction(part: ByInduction, certify: Certify) -> dict[str, Any]:
    return {
        "tower": _plain(part.tower),
        "induction": _plain(part.induction),
        "identities": list(map(certify, part.identities)),
        "congruences": list(map(certify, part.congruences)),
    }


_RECORDS: dict[type, Callable[[Any, Certify], dict[str, Any]]] = {
    BySeries: _series,
    ByRecurrence: _recurrences,
    ByOwnRecurrence: _own_recurrence,
    ByInduction: _induction,
}


def relation_records(proof: ByCases, certify: Certify) -> list[dict[str, Any]]:
    """One record for each part of each case."""
    return [{"method": part.method, "proof": _RECORDS[type(part)](part, certify)} for part in proof.parts()]
