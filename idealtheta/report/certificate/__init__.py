"""A proof as JSON data. docs/certificates.md describes the format; `checker` reads it."""

from typing import Any

from idealtheta.checker.lemmas import SEPARATION
from idealtheta.checker.reading import FORMAT, VERSION
from idealtheta.families.hypergeometric.points import FormRoot
from idealtheta.language import build, to_text
from idealtheta.language.tree import Statement
from idealtheta.proof.coefficients.proofs import ByCases, ByInstances
from idealtheta.proof.hypergeometric.proofs import ByEvaluation
from idealtheta.proof.lemmas import Lemma
from idealtheta.proof.methods.sturm import ByCongruence
from idealtheta.proof.methods.values import BySeparation
from idealtheta.proof.outcome import Proof
from idealtheta.report.certificate.coefficients import relation_records
from idealtheta.report.certificate.congruences import goal_record
from idealtheta.report.certificate.lemmas import RecordWriter
from idealtheta.report.certificate.trees import tree_record


def _goal(writer: RecordWriter, goal: Lemma | None) -> Any:
    if isinstance(goal, BySeparation):
        return dict(SEPARATION)
    return goal_record(writer, goal) if isinstance(goal, ByCongruence) else writer.lemma(goal)


def _evaluation_records(proof: ByEvaluation) -> dict[str, Any]:
    """The keys `series` and `rest` of a certificate."""
    records = []
    for evaluation in proof.evaluations:
        key = evaluation.key
        record: dict[str, Any] = {}
        if isinstance(key, FormRoot):
            record["point"] = list(key)
        else:
            record["closed_form"] = tree_record(Statement((key, build.ZERO), proof.statement.nome))
        records.append(record | {"premises": [certificate_of(premise) for premise in evaluation.premises]})
    return {"series": records, "rest": certificate_of(proof.rest)}


def certificate_of(proof: Proof) -> dict[str, Any]:
    """The certificate of a proof."""
    claim = {
        "format": FORMAT,
        "version": VERSION,
        "label": proof.statement.label,
        "statement": to_text(proof.statement),
        "tree": tree_record(proof.statement),
        "nome": proof.statement.nome,
    }
    if isinstance(proof, ByEvaluation):
        return claim | _evaluation_records(proof)
    if isinstance(proof, ByCases):
        return claim | {"relations": relation_records(proof, certificate_of)}
    if isinstance(proof, ByInstances):
        return claim | {"instances": list(map(certificate_of, proof.premises()))}
    writer = RecordWriter()
    goals = [_goal(writer, goal) for goal in proof.goals]
    return claim | {"goals": goals, "atoms": writer.atoms, "lemmas": writer.lemmas}
