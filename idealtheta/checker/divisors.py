"""Checking that nothing which a statement divides by is the zero function."""

from contextlib import suppress
from fractions import Fraction

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import Point
from idealtheta.checker.reading import demand
from idealtheta.checker.roots import shows_a_term
from idealtheta.checker.series import first_terms
from idealtheta.errors import UnsupportedError
from idealtheta.families.elementary import symbol
from idealtheta.families.numeric import excluding_interval
from idealtheta.families.products import arguments_of
from idealtheta.families.theta_calculus import evaluated
from idealtheta.families.translate import Translator
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.language.linear import rational_value
from idealtheta.language.tree import Expr, Pow, free_indices, walk

_MOST_BITS = 1 << 16
_ANGLES = Fraction(1, 7), Fraction(1, 5), Fraction(2, 7), Fraction(2, 5), Fraction(3, 7), Fraction(1, 11)
"""Multiples of π for the variables."""


def _is_sum_of_exponentials(p: Combination) -> bool:
    """Different exponentials are linearly independent, so a sum of them is not zero, nor is its product with a unit."""
    is_plain = all(a.kind in ("q", "exp") for a in p.cleared()[1].atoms())
    return bool(p) and is_plain and not any(a.may_vanish for a in p.atoms())


def _shows_a_term(p: Combination) -> bool:
    return first_terms(p) is not None


def _without_lone_products(p: Combination) -> Combination:
    """p with angles for the variables of its lone products, but not for bare factors; zero if it has no value there."""
    starts = [found[0] for a in p.atoms() if (found := arguments_of(a))]
    for place, name in enumerate(sorted({name for start in starts for name, _ in start.form}), 1):
        from idealtheta.families.substitutions import at_point

        try:
            p = at_point(Quotient(p), name, Point(real=_ANGLES[-place % len(_ANGLES)]), symbol(name)).quotient.numerator
        except UnsupportedError:
            return Combination({})
    return p


def _has_a_term_somewhere(p: Combination) -> bool:
    """Whether a series shows a term, with angles for the variables, in the coefficient of a power of π and the like.

    Bare factors are algebraically independent over these series.
    """
    if not all(map(str.isidentifier, p.variables())):  # a coordinate such as z*tau cannot be chosen freely
        return False
    if any(a.kind == "root" for a in p.atoms()):
        return shows_a_term(p)
    if any(a.kind == "wp" and e < 0 for monomial in p.terms for a, e in monomial):
        return False
    p = _without_lone_products(without_weierstrass(p))
    if any(a.is_grade and a.kind not in ("q", "exp") and not a.name.isidentifier() for a in p.atoms()):
        return False
    common, p = p.cleared()
    if not all(_shows_a_term(Combination.of(a)) for a, _ in common if a.may_vanish):
        return False
    for place, name in enumerate(p.variables()):
        p = evaluated(p, name, Point(real=_ANGLES[place % len(_ANGLES)]))
    parts: dict[object, Combination] = {}
    for monomial, c in p.terms.items():
        symbols = frozenset(pair for pair in monomial if pair[0].kind == "symbol")
        parts.setdefault(symbols, Combination({})).terms[monomial - symbols] = c
    return any(map(_shows_a_term, parts.values()))


def check_divisors(translator: Translator, tree: Expr) -> None:
    """Each divisor that the translation of a tree has noted needs an interval without 0, or a term of its series."""
    doubtful = {p for p in translator.divisors if not _is_sum_of_exponentials(p)}
    for node in walk(tree) if doubtful else ():
        if isinstance(node, Pow) and not free_indices(node) and rational_value(node.exponent) < 0:
            with suppress(UnsupportedError):
                divisor = translator(node.base).numerator
                if divisor in doubtful and excluding_interval(node.base, translator.nome, _MOST_BITS):
                    doubtful.remove(divisor)
    demand(all(map(_has_a_term_somewhere, doubtful)), "a denominator is not shown to differ from zero")
