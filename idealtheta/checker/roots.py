"""Checking the steps that remove roots. Which root an atom stands for is checked from the checker's own series."""

from functools import partial
from typing import Any

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.checker.reading import CertificateReader, demand, fields, integer, records
from idealtheta.checker.series import PlainExpander
from idealtheta.families.roots import algebra, series
from idealtheta.families.roots.powers import power_of_product
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent

_MOST_STEPS = 4096
_MOST_STEPS_OF_A_CONJUGATE = 1024


def _plain(monomial: Monomial, span: Exponent) -> QSeries:
    return PlainExpander(span).monomial(monomial)


def shows_a_term(p: Combination) -> bool:
    """Whether a series shows that a polynomial with roots is not the zero function."""
    return series.shows_a_term(p, _MOST_STEPS, _plain)


def check_root(a: Atom) -> None:
    """The radicand must be a positive number, or a series that starts with the coefficient 1."""
    if algebra.is_constant(a):
        demand(algebra.is_positive_number(a.body), "a number under a root is not shown to be positive")
        return
    is_in_q = all(b.is_series or b.kind == "root" or algebra.is_constant(b) for b in a.body.atoms())
    first = series.leading_term(a.body, _MOST_STEPS, _plain) if is_in_q else None
    demand(first and first.coefficient == Combination.constant(1), "a radicand does not start with the coefficient 1")


def _is_eta_or_its_root(a: Atom) -> bool:
    if a.kind == "root":
        return any(b.kind == "eta" and a.body == Combination.of(b) for b in a.body.atoms())
    return a.kind in ("q", "eta")


def check_roots_reduced(reader: CertificateReader, p: Combination, record: dict[str, Any]) -> None:
    """Equal radicands that start with 1 have equal roots, and the n-th power of an n-th root is its radicand."""
    products, result = fields(record, "products", "lemma")
    for radicand, monomial, lemma in records(products, "radicand", "product", "lemma"):
        radicand, product = reader.polynomial(radicand), Combination({reader.monomial(monomial): 1})
        demand(all(map(_is_eta_or_its_root, product.atoms())), "a radicand is replaced by more than an eta quotient")
        reader.demand_zero(radicand - product, lemma, "a radicand less its product")
        p = algebra.replaced(p, radicand, partial(power_of_product, product))
    reader.demand_zero(algebra.reduced(p), result, "the polynomial with its roots reduced")


def check_norm(reader: CertificateReader, p: Combination, record: dict[str, Any]) -> None:
    """If a product is zero, and none of its other factors is, then the first is."""
    radicand, count, lemma = fields(record, "radicand", "count", "lemma")
    radicand, count = reader.polynomial(radicand), integer(count, "exponent")
    demand(count > 1 and algebra.order_in(p, radicand) % count == 0, "the root has not so many conjugates")
    conjugates = algebra.conjugates(p, radicand, count)
    reader.demand_zero(algebra.norm(conjugates), lemma, "the norm")
    differ = (series.shows_a_term(other, _MOST_STEPS_OF_A_CONJUGATE, _plain) for other in conjugates[1:])
    demand(all(differ), "another branch is not shown to differ from zero")
