"""The independent checker of certificates. It searches for nothing, and reads nothing but the certificate.

docs/certificates.md says what it trusts.
"""

import json
import os
from dataclasses import dataclass
from typing import Any

from idealtheta.bounds import current_limits, remedy
from idealtheta.checker.format1 import read_format_1
from idealtheta.checker.lemmas import check_by_lemmas, checked_numerator
from idealtheta.checker.reading import FORMAT, VERSION, Claimed, RejectedError, demand, fields, text
from idealtheta.checker.scope import scope_of
from idealtheta.checker.trees import statement_of
from idealtheta.errors import IdealThetaError
from idealtheta.families.closed_forms import written_out
from idealtheta.families.translate import Translator
from idealtheta.language import decode, to_text
from idealtheta.language.tree import Statement

__all__ = ["CheckResult", "check"]

_KEYS = ("format", "version", "label", "statement", "nome")
_NESTED = (("series", "rest"), ("relations",), ("instances",))
"""The keys of the proofs that hold certificates of their own."""
_BYTES_A_TERM = 200


@dataclass(frozen=True)
class CheckResult:
    """Whether a certificate proves its `statement`, and why or why not. It is true only if valid.

    >>> check("{}")
    CheckResult(valid=False, reason='this is no idealtheta certificate', statement=None)
    """

    valid: bool
    reason: str
    statement: str | None = None

    def __bool__(self) -> bool:
        return self.valid


def _statement(certificate: dict[str, Any]) -> Claimed:
    version = certificate.get("version")
    if type(version) is not int or not 1 <= version <= VERSION:
        raise RejectedError(f"its format version is not between 1 and {VERSION}; a later release may read it")
    proof = next((keys for keys in _NESTED if version > 1 and keys[0] in certificate), ("goals", "atoms", "lemmas"))
    fields(certificate, *_KEYS, *proof, *(["tree"] if version > 1 else []))
    label, source, nome = text(certificate["label"]), text(certificate["statement"]), certificate["nome"]
    demand(nome in ("theta", "eta"), 'the nome is neither "theta" nor "eta"')
    if version == 1:
        return read_format_1(source, nome)
    statement = statement_of(certificate["tree"], nome, label, version)
    demand(source == to_text(statement), "the text of the statement is not that of its tree")
    return Claimed(statement, source)


def _proved_by(certificate: Any) -> Statement:
    """The statement of a certificate within another, once it is verified."""
    return _verify(certificate).statement


def _verify(certificate: Any) -> Claimed:
    demand(isinstance(certificate, dict) and certificate.get("format") == FORMAT, "this is no idealtheta certificate")
    statement, source = _statement(certificate)
    if "series" in certificate:
        from idealtheta.checker.hypergeometric import check_evaluations

        check_evaluations(statement, certificate["series"], certificate["rest"], _proved_by)
    elif "relations" in certificate:
        from idealtheta.checker.coefficients import check_relations
        from idealtheta.sequences.cases import series_in

        check_relations(statement, certificate["relations"], _proved_by)
        for series in series_in(statement):
            checked_numerator(written_out(series), Translator(statement.nome), VERSION)
    elif "instances" in certificate:
        from idealtheta.checker.coefficients import check_instances

        check_instances(statement, certificate["instances"], _proved_by)
    else:
        check_by_lemmas(statement, certificate)
    return Claimed(statement, source)


def _loaded(certificate: object) -> Any:
    if isinstance(certificate, os.PathLike) or (isinstance(certificate, str) and certificate.lstrip()[:1] != "{"):
        largest = _BYTES_A_TERM * current_limits().expanded_size
        try:
            with open(certificate, "rb") as file:
                certificate = file.read(largest + 1)
        except (OSError, ValueError) as error:
            raise RejectedError(f"cannot read it: {getattr(error, 'strerror', error)}") from None
        demand(len(certificate) <= largest, f"the file is too large; {remedy('expanded_size')}")
    if isinstance(certificate, bytes):
        certificate = decode(certificate, "the certificate")
    try:
        return json.loads(certificate) if isinstance(certificate, str) else certificate
    except (ValueError, RecursionError) as error:
        raise RejectedError(f"it is not JSON that can be read: {error}") from None


def check(certificate: object) -> CheckResult:
    """Verify a certificate, given as a dictionary, as JSON text or as the path of a file.

    >>> from idealtheta import prove
    >>> check(prove("theta1' = theta2*theta3*theta4").certificate()).valid
    True
    """
    try:
        statement, source = _verify(_loaded(certificate))
    except IdealThetaError as error:
        return CheckResult(False, str(error))
    except RecursionError:
        return CheckResult(False, "the nesting is deeper than Python's stack allows")
    return CheckResult(True, f"every lemma holds, and the statement follows{scope_of(statement)}", source)
