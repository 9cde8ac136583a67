"""The Eisenstein part of a form of whole weight, from its constant terms at the cusps.

The series Σ χ(d)ψ(m)·d^(k−1)·q^(tdm), for primitive χ and ψ whose conductors times t divide N, span the Eisenstein series
on Γ₁(N). One combination of them has the constant terms of a given form. In weight
2 the series E2(tτ) stand for their completions, and the residue theorem makes that combination holomorphic.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd
from typing import NamedTuple, TypeAlias

from flint import fmpq

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import expand, finest_step
from idealtheta.atoms.matrices import matrix_to
from idealtheta.atoms.transformation import monomial_order
from idealtheta.bounds import cached_under_limits, require
from idealtheta.decomposition.spaces import Component
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.characters import TRIVIAL, Character, characters_modulo
from idealtheta.families.lambert import comes_first, lambert_series
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.fields.integers import divisors
from idealtheta.linalg.sparse import Vector, kernel
from idealtheta.modular.cusp_expansion import slashed
from idealtheta.modular.groups import Cusp
from idealtheta.series.qseries import Exponent


class EisensteinSeries(NamedTuple):
    """(q·d/dq)^derivatives of constant + Σ χ(d)ψ(m)·d^(weight−1)·q^(dilation·dm) over d, m ≥ 1."""

    chi: Character
    psi: Character
    weight: int
    dilation: Exponent = 1
    derivatives: int = 0

    @property
    def constant(self) -> Number:
        """Its constant term."""
        if self.derivatives or self.psi is not TRIVIAL:
            return 0
        return self.chi.bernoulli(self.weight) * fmpq(-1, 2 * self.weight)

    def in_atoms(self) -> Combination:
        """The function."""
        j = self.derivatives
        terms = lambert_series(self.chi, self.weight - 1 + j, self.psi, j, self.dilation)
        return terms.scaled(rational(self.dilation**j)) + Combination.constant(self.constant)


Multiples: TypeAlias = dict[EisensteinSeries, Number]


def total(multiples: Multiples) -> Combination:
    """The sum of some multiples of series."""
    return Combination.sum(series.in_atoms().scaled(c) for series, c in multiples.items())


class CuspPoleError(InvalidInputError):
    """A form has a pole at the `cusp`, a rational number or else None for ∞."""

    def __init__(self, cusp: Fraction | None) -> None:
        super().__init__("it has a pole at a cusp")
        self.cusp = cusp


def _constant_term(form: Combination, a: int, c: int) -> Number | None:
    """The value of a form at the cusp a/c, or None at a pole."""
    leading = Combination({monomial: x for monomial, x in form.terms.items() if monomial_order(monomial, a, c) <= 0})
    if not leading:
        return 0
    image = slashed(Quotient(leading), matrix_to(a, c)).numerator if c else leading
    series = expand(image, finest_step(image))
    return None if series.valuation < 0 else series.coefficient(0)


def _value_at(component: Component, cusp: Cusp) -> Number:
    value = _constant_term(component.form, cusp.a, cusp.c)
    if value is None:
        raise CuspPoleError(Fraction(cusp.a, cusp.c) * component.scale if cusp.c else None)
    return value


@cached_under_limits(4096)
def _undilated_value(series: EisensteinSeries, a: int, c: int) -> Number:
    value = _constant_term(series.in_atoms(), a, c)
    assert value is not None, "an Eisenstein series has no pole"
    return value


def _series_value(series: EisensteinSeries, cusp: Cusp) -> Number:
    """At a/c, f(tτ) has (g/t)^weight times the value of f at ta/c, where g is the greatest divisor of t and c."""
    t = int(series.dilation)
    g = gcd(t, cusp.c)
    value = _undilated_value(series._replace(dilation=1), t * cusp.a // g, cusp.c // g)
    return value * fmpq(g, t) ** series.weight


def pairs_of_characters(level: int, weight: int) -> Iterator[tuple[Character, Character]]:
    """The pairs (χ, ψ) of the Eisenstein series on Γ₁(level), each series once."""
    for chi in characters_modulo(level):
        for psi in characters_modulo(level // chi.conductor):
            if (chi.is_odd + psi.is_odd + weight) % 2 == 0 and comes_first(chi, weight - 1, psi, 0):
                yield chi, psi


def _basis(component: Component) -> Iterator[EisensteinSeries]:
    """The Eisenstein series with the weight, the group and the character of a form."""
    level, weight = component.group.level, component.weight
    character = [(gamma.d, turn) for gamma, turn in zip(component.group.generators(), component.turns, strict=True)]
    for chi, psi in pairs_of_characters(level, weight):
        if all(((chi.turn(d) or 0) + (psi.turn(d) or 0)) % 1 == turn for d, turn in character):
            for t in divisors(level // (chi.conductor * psi.conductor)):
                yield EisensteinSeries(chi, psi, weight, t)


def _as_vector(values: Iterator[Number]) -> Vector:
    return {place: value for place, value in enumerate(values) if value}


def values_at_cusps(component: Component) -> Vector:
    """The constant terms of a form that are not zero, by the number of the cusp; `CuspPoleError` if it has a pole."""
    require("expanded_size", 100 * len(component.group.cusps), "the cost of the expansions at all cusps")
    return _as_vector(_value_at(component, cusp) for cusp in component.group.cusps)


def eisenstein_part(component: Component) -> Multiples:
    """The combination that has the same value at each cusp as a form of positive weight with a character.

    The form and the series have one multiplier on the group, so their difference then vanishes at all cusps.
    """
    if not (values := values_at_cusps(component)):
        return {}
    basis, cusps = list(_basis(component)), component.group.cusps
    require("expanded_size", 10 * len(basis) * len(cusps), "the cost of the Eisenstein series at all cusps")
    rows = [_as_vector(_series_value(series, cusp) for cusp in cusps) for series in basis]
    relation = next((relation for relation in kernel([*rows, values]) if len(rows) in relation), None)
    if relation is None:
        raise UnsupportedError("no Eisenstein series was found with its values at the cusps")
    multiples = ((basis[i], c) for i, c in relation.items() if i < len(rows))
    return {series._replace(dilation=series.dilation / Fraction(component.scale)): -c for series, c in multiples}
