"""Checking an induction by Watson's method. The statements about series that it needs have their own certificates."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import Any

from idealtheta.checker.reading import (
    Verify,
    demand,
    demand_premise,
    fields,
    integer,
    items,
    parameter,
    rational,
    rows,
    signed,
)
from idealtheta.checker.valuations import check_valuations, shortfalls
from idealtheta.language.tree import Statement
from idealtheta.sequences.relations import Relation
from idealtheta.sequences.towers import (
    EtaProduct,
    Induction,
    Stage,
    StepBound,
    Tower,
    TowerElement,
    TowerTerm,
    congruences,
    family_of,
    identities,
)


def _count(value: Any) -> int:
    return integer(value, "derivative")


def _product(record: Any) -> EtaProduct:
    product = tuple((integer(delta), signed(r, "exponent")) for delta, r in rows(record, 2))
    demand(all(delta for delta, _ in product), "there is no eta function at 0")
    return product


def _element(record: Any) -> TowerElement:
    return tuple(TowerTerm(_count(g), signed(power, "exponent"), rational(c)) for g, power, c in rows(record, 3))


def _stage(record: Any) -> Stage:
    generators, images = fields(record, "generators", "images")
    table = tuple(tuple(map(_element, items(own))) for own in items(images))
    return Stage(tuple(map(_product, items(generators))), table)


def _tower(record: Any) -> Tower:
    t, equation, lowest, stages, begin, constant, start = fields(record, *Tower._fields)
    return Tower(
        hauptmodul=_product(t),
        equation=tuple(tuple(map(rational, items(sigma))) for sigma in items(equation)),
        lowest=signed(lowest, "exponent"),
        stages=tuple(map(_stage, items(stages))),
        begin=_count(begin),
        constant=rational(constant),
        start=_element(start),
    )


def _bound(record: Any) -> StepBound:
    basis, intercept = fields(record, "basis", "intercept")
    return StepBound(tuple(map(_element, items(basis))), Fraction(parameter(intercept)))


def _induction(record: Any) -> Induction:
    rise, fall, head, length, bounds, period, gain, early = fields(record, *Induction._fields)
    return Induction(
        rise=Fraction(parameter(rise)),
        fall=Fraction(parameter(fall)),
        head=_count(head),
        rows=_count(length),
        bounds=tuple(map(_bound, items(bounds))),
        period=_count(period),
        gain=integer(gain, "exponent"),
        early=_count(early),
    )


def _check_premises(statements: Iterable[Statement], records: Any, verify: Verify) -> None:
    wanted = list(islice(statements, len(items(records)) + 1))
    for statement, record in zip(wanted, items(records, len(wanted)), strict=True):
        demand_premise(verify, record, statement, "the induction needs")


def check_induction(relation: Relation, record: Any, verify: Verify) -> None:
    """The bounds follow from the identities of the tower, and the family from the bounds and the congruences."""
    stored_tower, stored_induction, of_identities, of_congruences = fields(
        record, "tower", "induction", "identities", "congruences"
    )
    family, tower, induction = family_of(relation), _tower(stored_tower), _induction(stored_induction)
    check_valuations(family, tower, induction)
    _check_premises(identities(family, tower), of_identities, verify)
    lacking = shortfalls(family, tower, induction)
    _check_premises(congruences(family, tower, induction.early, lacking), of_congruences, verify)
