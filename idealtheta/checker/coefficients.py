"""Checking a statement about coefficients. The statements about series that it needs come with their own certificates."""

from typing import Any

from idealtheta.checker.reading import (
    RejectedError,
    Verify,
    demand,
    demand_premise,
    fields,
    integer,
    items,
    rational,
    rows,
    signed,
    text,
)
from idealtheta.checker.towers import check_induction
from idealtheta.language.tree import Statement
from idealtheta.sequences.cases import cases_of, instances
from idealtheta.sequences.gains import own_recurrence, starting_members
from idealtheta.sequences.recurrences import Recurrence, first_members, ladders, recurrence_relations
from idealtheta.sequences.relations import Relation
from idealtheta.sequences.series import series_statement


def _check_series(relation: Relation, record: Any, verify: Verify) -> None:
    """The head may be anything, as long as it lies below the first n."""
    pairs, premise = fields(record, "head", "premise")
    head = {signed(n): rational(value) for n, value in rows(pairs, 2)}
    demand(all(relation.first is not None and n < relation.first for n in head), "the head reaches the first n")
    demand_premise(verify, premise, series_statement(relation, head), "the generating functions need")


def _check_all(relations: list[Relation], records: Any, verify: Verify) -> None:
    for relation, record in zip(relations, items(records, len(relations)), strict=True):
        _check_series(relation, record, verify)


def _check_recurrences(family: Relation, record: Any, verify: Verify) -> None:
    entries, members = fields(record, "recurrences", "members")
    wanted, recurrences = ladders(family), {}
    for ladder, entry in zip(wanted, items(entries, len(wanted)), strict=True):
        coefficients, is_exact, proofs = fields(entry, "coefficients", "exact", "classes")
        demand(type(is_exact) is bool, "expected true or false")
        integer(len(items(coefficients)), "derivative")
        recurrences[ladder] = Recurrence(tuple(map(rational, coefficients)), is_exact)
        _check_all(list(recurrence_relations(family, ladder, recurrences[ladder])), proofs, verify)
    _check_all([relation for _, relation in first_members(family, recurrences)], members, verify)


def _check_own_recurrence(family: Relation, record: Any, verify: Verify) -> None:
    numbers, equation, members = fields(record, "coefficients", "equation", "members")
    demand(family.modulus is not None, "an equation has no modulus whose powers a recurrence could gain")
    integer(len(items(numbers)), "derivative")
    coefficients = list(map(rational, numbers))
    _check_recurrences(own_recurrence(family, coefficients), equation, verify)
    _check_all(starting_members(family, len(coefficients)), members, verify)


_FOR_A_FAMILY = {
    "gaining recurrence": _check_own_recurrence,
    "recurrence": _check_recurrences,
    "induction": check_induction,
}


def check_relations(statement: Statement, records: Any, verify: Verify) -> None:
    """There is a record for each part of each case."""
    relations = [part for case in cases_of(statement) for part in case.relation.parts()]
    for relation, record in zip(relations, items(records, len(relations)), strict=True):
        method, proof = fields(record, "method", "proof")
        methods = _FOR_A_FAMILY if relation.is_family else {"generating functions": _check_series}
        demand(text(method) in methods, "that method does not prove a relation of this kind")
        methods[method](relation, proof, verify)


def check_instances(statement: Statement, certificates: Any, verify: Verify) -> None:
    """There is a certificate for each value of the letters."""
    wanted = instances(statement) if statement.clauses else None
    if wanted is None:
        raise RejectedError("the ranges of the statement are not finite")
    for (_, claim), certificate in zip(wanted, items(certificates, len(wanted)), strict=True):
        demand_premise(verify, certificate, claim, "the statement says for its values")
