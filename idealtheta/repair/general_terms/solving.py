"""The slips that are solved for: a wrong coefficient, a missing factor and a missing term."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain, combinations, starmap

from idealtheta.discovery.euler_products import fitted_product
from idealtheta.errors import IdealThetaError
from idealtheta.families.printing import product
from idealtheta.fields.cyclotomic import Cyclotomic, Number, fraction, inverse
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.shapes import factors_of
from idealtheta.language.tree import (
    Expr,
    Num,
    Pow,
    Statement,
    Sum,
    children,
    symbols,
    walk,
)
from idealtheta.modular.kernel import dependencies
from idealtheta.repair.edits import (
    REPLACEMENT,
    Edit,
    Path,
    as_power,
    both,
    edit,
    node_at,
    replaced,
    times_power,
    without_coefficient,
)
from idealtheta.repair.general_terms.gaps import Gaps
from idealtheta.repair.general_terms.small_edits import Site, sites_of
from idealtheta.series import QSeries

_MOST_FACTORS = 6


def _short_product(series: QSeries) -> Expr | None:
    """A series as a monomial, or as a product of a few factors."""
    with suppress(IdealThetaError):
        if (found := fitted_product(series)) and len(factors_of(found[0])) <= _MOST_FACTORS:
            return found[0]
    return None


def _multiple(series: QSeries, of: QSeries) -> Number | None:
    """The c with series = c·of, as far as both are known."""
    if series.is_zero() or of.is_zero():
        return None
    c = series.leading_coefficient() * inverse(of.leading_coefficient())
    return c if (series - of * c).is_zero() else None


def _rational(numbers: list[Number]) -> list[Fraction]:
    """The numbers, or none of them if one is irrational."""
    found = [fraction(c) for c in numbers if not isinstance(c, Cyclotomic)]
    return found if len(found) == len(numbers) else []


def _rescaled(statement: Statement, site: Site, factor: int | Fraction) -> Edit:
    """The edit that multiplies a term by a number."""
    old, rest = without_coefficient(site.node)
    if not factor:
        return edit(statement, site.path, build.ZERO, 1.5, "without {} in {place}", site.node)
    new = build.number(old * factor)
    distance = 1.05 + 0.3 * (abs(old) == 1) + 0.1 * (new.value.denominator > old.denominator)
    return edit(statement, site.path, build.product(new, rest), distance, REPLACEMENT, new, build.number(old))


class GapSolver:
    """Finds the edits that close the gap of the first false link."""

    def __init__(self, statement: Statement, gaps: Gaps) -> None:
        self._statement, self._gaps = statement, gaps
        links = range(len(statement.sides) - 1)
        self._link = next((link for link in links if not gaps.gap(statement, link).is_zero()), 0)
        self._gap = gaps.gap(statement, self._link)

    def _slope(self, path: Path, new: Expr) -> QSeries:
        """By how much an edit changes the gap."""
        return self._gaps.gap(replaced(self._statement, path, new), self._link) - self._gap

    def _share(self, site: Site) -> QSeries:
        """What a term adds to the gap, if that is linear in it."""
        return self._slope(site.path, build.product(Num(2), site.node))

    def _factor(self, site: Site) -> Iterator[Edit]:
        """If the gap is linear in a term, that says by what the term is to be multiplied."""
        term, slope = site.node, self._share(site)
        if slope.is_zero():
            return
        if (ratio := (slope - self._gap) / slope).is_zero():
            yield _rescaled(self._statement, site, 0)
        elif (factor := _short_product(ratio)) is not None and (not site.indices or symbols(factor) <= {"I", "q"}):
            c, others = without_coefficient(factor)
            new = build.product(build.number(c), term)
            for base, e in map(as_power, factors_of(others)):
                new = new if base == build.ONE else times_power(new, base, e)
            if others != build.ONE:
                distance = 1.25 + 0.15 * len(factors_of(factor)) + 0.05 * (build.denominator(factor) is not None)
                yield edit(self._statement, site.path, new, distance, "a factor {} in {place}", factor)
            elif c != -1:
                yield _rescaled(self._statement, site, c)

    def _two_coefficients(self, first: Site, second: Site) -> Iterator[Edit]:
        """Other coefficients for two terms of one sum."""
        series = [self._share(site) for site in (first, second)]
        relation = next((relation for _, relation in dependencies([[s] for s in (*series, self._gap)])), {})
        if len(relation) == 3 and (factors := _rational([relation[0] + 1, relation[1] + 1])):
            later = _rescaled(self._statement, second, factors[1])
            if factors[1] or len(children(node_at(self._statement, second.path[:-1]))) > 2:
                earlier = _rescaled(later.statement, first, factors[0])
                yield both(earlier, later, 1.9, earlier.statement)

    def _added(self, path: Path, node: Expr, term: Expr, distance: float) -> Edit:
        new = term if node == build.ZERO else build.total((term, node) if isinstance(term, Num) else (node, term))
        return edit(self._statement, path, new, distance, "a term {} added in {place}", term)

    def _copies(self, site: Site) -> Iterator[Edit]:
        """A missing multiple of a term at q^k, where k takes its first power of q to that of the gap."""
        slope = self._share(site)
        in_q = not any(getattr(node, "name", "") in ("tau", "euler") for node in walk(site.node))
        if slope.is_zero() or slope.valuation <= 0 or not in_q:
            return
        if (k := Fraction(self._gap.valuation, slope.valuation)) <= 1 or k % 1:
            return
        copy = build.rewrite(substituted(site.node, {build.Q: build.q_power(k)}), _one_power_of_q)
        if (c := _multiple(-self._gap, self._slope(site.path, build.total((site.node, copy))))) is not None:
            yield self._added(site.path, site.node, product(c, [(copy, 1)]), 1.6)

    def _missing_product(self) -> Iterator[Edit]:
        side = self._link + 1
        if (term := _short_product(self._gap)) is not None:
            yield self._added((side,), self._statement.sides[side], term, 1.7)

    def edits(self) -> Iterator[Edit]:
        """The outermost first."""
        sites = [site for site in sites_of(self._statement) if site.path[0] - self._link in (0, 1)]
        terms = [site for site in sites if site.is_term and not site.argument_of and site.node != build.ZERO]
        terms = [site for site in terms if not _is_plain_general_term(site, sites)]
        terms.sort(key=lambda site: len(site.path))
        pairs = (pair for pair in combinations(terms, 2) if pair[0].path[:-1] == pair[1].path[:-1] != ())
        steps = [self._missing_product(), *map(self._factor, terms), *map(self._copies, terms)]
        for step in chain(steps, starmap(self._two_coefficients, pairs)):
            with suppress(IdealThetaError):
                yield from step


def _is_plain_general_term(site: Site, sites: list[Site]) -> bool:
    """Whether it is the whole term of a sum, with no coefficient. A factor for it is better written outside."""
    is_whole_term = any(other.path == site.path[:-1] and isinstance(other.node, Sum) for other in sites)
    return is_whole_term and without_coefficient(site.node)[0] == 1


def _one_power_of_q(node: Expr) -> Expr:
    if isinstance(node, Pow) and isinstance(node.base, Pow) and node.base.base == build.Q:
        return build.power(build.Q, build.product(node.base.exponent, node.exponent))
    return node
