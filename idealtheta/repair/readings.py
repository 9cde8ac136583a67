"""Mistakes that run through a statement: the nome, several coefficients, or a modulus that was lost."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations, islice
from math import gcd
from typing import NamedTuple

from flint import fmpq

from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.expansion import has_series
from idealtheta.discovery.circuits import linear_combination
from idealtheta.discovery.expansions import coefficient_vectors, expansions, finest_step
from idealtheta.families import printing
from idealtheta.families.calls import is_elementary
from idealtheta.families.dissections import Sift, SiftedAtom
from idealtheta.families.translate import Translator
from idealtheta.fields.cyclotomic import Cyclotomic, Number, inverse, rational
from idealtheta.fields.integers import prime_factors
from idealtheta.language import build
from idealtheta.language.shapes import terms_of
from idealtheta.language.signatures import JACOBI
from idealtheta.language.tree import Call, Expr, Statement, difference, walk
from idealtheta.linalg.sparse import Vector, kernel
from idealtheta.repair.budget import Budget
from idealtheta.repair.edits import Edit, places, quoted, side_name, without_coefficient, written_terms
from idealtheta.repair.variants import Variants

_SPARE_TERMS = 24
_MOST_CHOICES = 60
_SPOKEN = {"euler": "f_k", "etaq": "eta"}


class _Term(NamedTuple):
    side: int
    coefficient: int | Fraction
    rest: Expr


def other_nome(statement: Statement) -> Edit:
    """The same text, with the other meaning of q."""
    if statement.nome == "theta":
        return Edit(0.9, replace(statement, nome="eta"), lambda: "the other nome, q = exp(2*pi*I*tau)")
    return Edit(0.9, replace(statement, nome="theta"), lambda: "the other nome, q = exp(pi*I*tau)")


def _rewritten(statement: Statement, rule: Callable[[Expr], Expr], only: int | None = None) -> Statement:
    sides = (build.rewrite(side, rule) if only in (None, i) else side for i, side in enumerate(statement.sides))
    return replace(statement, sides=tuple(sides))


def _rescaling(variants: Variants, factor: Fraction, names: set[str], node: Expr) -> Expr:
    if isinstance(node, Call) and node.name in names:
        return variants.rescaled(node, factor)
    return node


def rescalings(statement: Statement, variants: Variants, budget: Budget) -> Iterator[Edit]:
    """Functions taken from a source with the other nome: those of one side, of one name, or all but Jacobi's."""
    nodes = list(walk(*statement.sides))
    names = {node.name for node in nodes if isinstance(node, Call) and not is_elementary(node.name)} - {"sift"}
    groups: list[tuple[set[str], int | None, str]] = [
        *((names, i, f"the functions of {side_name(statement, i)}") for i in reversed(range(len(statement.sides)))),
        (names & JACOBI, None, "Jacobi's functions"),
        (names - JACOBI, None, "all functions but Jacobi's"),
        *(({name}, None, f"every {_SPOKEN.get(name, name)}") for name in sorted(names - JACOBI)),
        (names, None, "all functions"),
    ]
    for group, side, words in groups:
        for factor, argument in ((Fraction(2), "2*tau (q^2)"), (Fraction(1, 2), "tau/2 (q^(1/2))")):
            budget.spend(10 * len(nodes))
            new = _rewritten(statement, partial(_rescaling, variants, factor, group), side)
            if new != statement:
                yield Edit(1.5, new, partial("the other nome: {} at {}".format, words, argument))


def _swapped(old: Expr, new: Expr, node: Expr) -> Expr:
    return new if node == old else node


def _everywhere(old: Expr, new: Expr) -> str:
    return f"{quoted(new)} for {quoted(old)} everywhere"


def repeated_slips(statement: Statement, variants: Variants, budget: Budget) -> Iterator[Edit]:
    """One wrong function that stands in several places, as it does when a definition holds the slip."""
    nodes = [node for _, node, _ in places(statement)]
    counts = Counter(node for node in nodes if isinstance(node, Call))
    repeated = [(distance, call, new) for call, n in counts.items() if n > 1 for distance, new in variants(call)]
    for distance, call, new in sorted(repeated, key=lambda triple: triple[0]):
        budget.spend(10 * len(nodes))
        yield Edit(distance + 0.3, _rewritten(statement, partial(_swapped, call, new)), partial(_everywhere, call, new))


def _vectors(values: list[Quotient], length: int, budget: Budget) -> list[Vector]:
    """The first coefficients of some functions."""
    parts = [p for value in values for p in (value.numerator, *value.factors)]
    degree = sum(1 + int(abs(e)).bit_length() for p in parts for monomial in p.terms for _, e in monomial)
    stretch = max((a.order for p in parts for a in p.atoms() if isinstance(a, SiftedAtom)), default=1)
    budget.spend(degree * (20 + length * stretch // 2) + len(values) ** 2 * length // 4)
    return coefficient_vectors(expansions(values, length * finest_step(values), 2), len(values))


def other_coefficients(statement: Statement, budget: Budget) -> Iterator[Edit]:
    """The relations among the statement's own terms that keep most of its coefficients."""
    if len(statement.sides) != 2:
        return
    terms = [
        _Term(i, *without_coefficient(term))
        for i, side in enumerate(statement.sides)
        for term in terms_of(side)
        if term != build.ZERO
    ]
    translator = Translator(statement.nome)
    relations = kernel(_vectors([translator(term.rest) for term in terms], 2 * len(terms) + _SPARE_TERMS, budget))
    written: Vector = {k: rational(-c if side else c) for k, (side, c, _) in enumerate(terms) if c}
    support = sorted(written.keys() & set().union(*relations))
    for kept in islice(combinations(support, len(relations)), _MOST_CHOICES if relations else 0):
        budget.spend(100 + 10 * len(terms) * len(relations))
        columns = [{k: vector[k] for k in kept if k in vector} for vector in (*relations, written)]
        if len(solutions := kernel(columns)) != 1 or len(relations) not in solutions[0]:
            continue
        scale = -inverse(solutions[0].pop(len(relations)))
        vector = linear_combination({j: c * scale for j, c in solutions[0].items()}, relations)
        yield _with_coefficients(statement, terms, written, vector)


def _with_coefficients(statement: Statement, terms: list[_Term], written: Vector, vector: Vector) -> Edit:
    sides: tuple[list[Expr], list[Expr]] = [], []
    changes, distance = [], 0.0
    for k, (side, old, rest) in enumerate(terms):
        c: Number = vector.get(k, 0) * (-1 if side else 1)
        new = build.product(printing.product(c, ()))
        if c:
            sides[side].append(build.product(new, rest))
        if vector.get(k, 0) != written.get(k, 0):
            whole = not isinstance(c, Cyclotomic) and fmpq(c).q == 1
            distance += 0.8 if c == rational(-old) else 1.0 if c and whole else 1.3
            changes.append(f"{quoted(new)} for {old} at {quoted(rest)}")
    words = "; ".join(changes) if len(changes) <= 3 else f"{len(changes)} other coefficients"
    return Edit(distance, replace(statement, sides=tuple(map(build.total, sides))), lambda: words, True)


def congruences(statement: Statement, budget: Budget, *, every_term: bool) -> Iterator[Edit]:
    """The statement modulo what divides the first coefficients of lhs − rhs, unless its terms then just cancel.

    With `every_term`, a modulus that makes a term vanish is left out too: it only hides a slip in that term.
    """
    translator = Translator(statement.nome)
    values = [translator(difference(statement.sides[0], side)) for side in statement.sides[1:]]
    if not all(has_series(value.atoms()) for value in values):
        return

    def content(numbers: list[Number]) -> int:
        """The greatest common divisor of the numerators; 1 if a number is irrational."""
        return gcd(*(1 if isinstance(c, Cyclotomic) else int(fmpq(c).p) for c in numbers))

    modulus = content([c for value in values for c in _vectors([value], 4 * _SPARE_TERMS, budget)[0].values()])
    if not 1 < modulus < 1 << 64:
        return
    primes = prime_factors(modulus)
    nearest = 1.25 if any(isinstance(a, Sift) for value in values for a in value.atoms()) else 4.0
    for distance, m in [(nearest, modulus), *((nearest + 0.5, p) for p in reversed(primes) if p != modulus)]:
        hides_a_term = any(without_coefficient(term)[0].numerator % m == 0 for term in written_terms(statement))
        if not _cancels(statement, m) and not (every_term and hides_a_term):
            yield Edit(distance, replace(statement, modulus=m), partial("true only modulo {}".format, m))


def _cancels(statement: Statement, modulus: int) -> bool:
    """Whether the terms of the first link, as they are written, cancel modulo a number."""
    totals: dict[Expr, int | Fraction] = {}
    for sign, side in zip((1, -1), statement.sides, strict=False):
        for c, rest in map(without_coefficient, terms_of(side)):
            totals[rest] = totals.get(rest, 0) + sign * c
    return all(c.numerator % modulus == 0 for c in totals.values())
