"""Checking a proof by lemmas: each lemma by its method, and then the step from them to the statement."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import QPower
from idealtheta.atoms.transformation import is_holomorphic
from idealtheta.checker.congruences import check_congruence
from idealtheta.checker.divisors import check_divisors
from idealtheta.checker.reading import VERSION, CertificateReader, RejectedError, demand, fields, items, records, text
from idealtheta.checker.roots import check_norm, check_root, check_roots_reduced
from idealtheta.checker.series import first_terms
from idealtheta.checker.theta import check_theta_ideal
from idealtheta.checker.trees import statement_of
from idealtheta.checker.valence import check_valence
from idealtheta.checker.zeros import check_zeros
from idealtheta.families.bases import new_base, on_base_q
from idealtheta.families.closed_forms import in_closed_form
from idealtheta.families.products import canonical_products, free_products
from idealtheta.families.regions import require_region
from idealtheta.families.translate import Translator, known_value
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.language.numbers import is_number
from idealtheta.language.tree import Expr, Nome, Statement, difference

SEPARATION = {"method": "separation"}
"""The whole record of an equality among numbers: the tree leaves nothing to choose."""
_REWRITES = {"weierstrass": without_weierstrass, "products": canonical_products, "free products": free_products}


def _check_rewrite(reader: CertificateReader, p: Combination, record: dict[str, Any]) -> None:
    rule, lemma = fields(record, "rule", "lemma")
    demand(text(rule) in _REWRITES, "there is no such rule")
    reader.demand_zero(_REWRITES[rule](p), lemma, "the rewritten polynomial")


def _sum_of_multiples(reader: CertificateReader, summands: Any) -> Combination:
    pairs = records(summands, "cofactor", "lemma")
    return Combination.sum(reader.polynomial(cofactor) * reader.lemma(lemma) for cofactor, lemma in pairs)


def _check_combination(reader: CertificateReader, p: Combination, record: dict[str, Any]) -> None:
    demand(_sum_of_multiples(reader, *fields(record, "summands")) == p, "the cofactors do not multiply out")


def _check_module_basis(reader: CertificateReader, p: Combination, record: dict[str, Any]) -> None:
    """If denominator·p = Σ cofactor·relation, and the denominator is not the zero function, then p is."""
    denominator, summands = fields(record, "denominator", "summands")
    denominator = reader.monomial(denominator)
    demand(is_holomorphic(denominator), "the denominator is not a holomorphic form")
    is_not_zero = all(first_terms(Combination.of(a), a.scale) is not None for a, _ in denominator)
    demand(is_not_zero, "a factor of the denominator shows no term")
    total = _sum_of_multiples(reader, summands)
    demand(total == p.scaled(1, denominator), "the multiples of the relations do not add up")


_METHODS: dict[str, Callable[[CertificateReader, Combination, dict[str, Any]], None]] = {
    "theta-ideal": check_theta_ideal,
    "module-basis": _check_module_basis,
    "valence": check_valence,
    "zeros": check_zeros,
    "rewrite": _check_rewrite,
    "roots": check_roots_reduced,
    "norm": check_norm,
    "combination": _check_combination,
}


def _check_lemma(reader: CertificateReader, record: Any) -> None:
    demand(isinstance(record, dict) and text(record.get("method")) in _METHODS, "its method is not known")
    p = reader.polynomial(record.get("polynomial"))
    details = {key: value for key, value in record.items() if key not in ("method", "polynomial")}
    _METHODS[record["method"]](reader, p, details)
    reader.proved.append(p)


def checked_numerator(tree: Expr, translator: Translator, version: int) -> Combination:
    """The numerator of an expression that is shown to divide by nothing that is zero."""
    numerator = translator(tree).numerator
    demand(version == 1 or not translator.doubtful_sifts, "a sifted series is not shown to have whole powers of q")
    check_divisors(translator, tree)
    return numerator


def _check_value(tree: Expr, nome: Nome, record: Any) -> None:
    """Demand that a tree of numbers is zero. The bounds are computed anew by `values/`, which is trusted."""
    from idealtheta.values.zero import exact_value, vanishing

    demand(record == SEPARATION, "expected the record of a separation bound")
    demand(is_number(tree), "a separation bound is given for what is no number")
    demand(vanishing(*exact_value(tree, nome)), "a number is not below its separation bound")


def _check_goals(reader: CertificateReader, statement: Statement, goals: Any, version: int) -> None:
    statement = in_closed_form(statement)
    change = new_base(statement)
    statement = on_base_q(statement, change)
    modulus = statement.modulus
    if not (modulus is None or isinstance(modulus, int)):
        raise RejectedError("the modulus is not a positive integer")
    conditions: set[QPower] = set()
    for (left, right), goal in zip(pairwise(statement.sides), items(goals, len(statement.sides) - 1), strict=True):
        tree = difference(left, right)
        if modulus is None and version > 1 and isinstance(goal, dict):
            _check_value(tree, statement.nome, goal)
            continue
        translator = Translator(statement.nome, takes_roots=change is None)
        numerator = checked_numerator(tree, translator, version)
        conditions |= translator.notes.conditions
        require_region(conditions)
        if modulus is None:
            reader.demand_zero(numerator, goal, "the statement")
        else:
            check_congruence(reader, Translator(statement.nome)(tree), modulus, goal)


def _formal_body(nome: Nome, record: Any) -> object:
    """The sum or the product of a `formal` atom, which is stored as the first side of a tree."""
    from idealtheta.families.formal.expansions import Expansion

    return Expansion(statement_of(record, nome, "", VERSION).sides[0], nome, known_value)


def check_by_lemmas(statement: Statement, certificate: dict[str, Any]) -> None:
    """The lemmas hold, each is used, and the goals follow from them."""
    version = certificate["version"]
    reader = CertificateReader(certificate["atoms"], partial(_formal_body, statement.nome) if version > 1 else None)
    for a in reader.atoms:
        if a.kind == "root":
            check_root(a)
    for place, record in enumerate(items(certificate["lemmas"])):
        try:
            _check_lemma(reader, record)
        except RejectedError as error:
            raise RejectedError(f"lemma {place}: {error}") from None
    _check_goals(reader, statement, certificate["goals"], version)
    demand(len(reader.used) == len(reader.proved), "a lemma is never used")
