"""Division by the Gröbner basis of a level, for rational combinations of eta quotients."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from operator import mul
from typing import TYPE_CHECKING, Any

from flint import fmpq

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.bounds import current_limits
from idealtheta.eta.dividers import divider_for
from idealtheta.eta.division import FalseElementError, Form, Generator, LongDivisionError, Step
from idealtheta.eta.staircase import MAX_DEGREE, WIDTH, unpack
from idealtheta.families.eta import Eta
from idealtheta.fields.integers import divisors
from idealtheta.modular.eta_quotients import EtaPart
from idealtheta.proof.division import PartDivision
from idealtheta.proof.methods.valence import ByValence
from idealtheta.proof.reasons import NORMAL_FORM, Method
from idealtheta.series.qseries import Exponent

if TYPE_CHECKING:
    from idealtheta.groebner import Polynomial

HIGHEST_DEFAULT_LEVEL = 30
"""Up to here every basis ships with the package or takes a moment."""
HIGHEST_COMPUTED_LEVEL = 50
"""Up to here a basis that is not stored is computed, where only a ring may decide."""

_PATIENCE = 10  # a division that nothing else may replace can be this many times as long
_HIGH_DEGREE = 40  # past it, a glance at the first coefficients costs little beside the division
_SHORT_REMAINDER_LEVEL = 18
_SHORT_REMAINDER_DEGREE = 60


@dataclass(eq=False)
class InLevelIdeal:
    """A form in the η(δτ), δ | `level`, at τ/scale, that the `steps` reduce to zero."""

    level: int
    scale: Exponent
    form: Form
    steps: list[Step]

    @cached_property
    def polynomial(self) -> Combination:
        """The form, in the atoms."""
        return _form_in_atoms(self.form, self.level, self.scale)

    @property
    def method(self) -> Method:
        """The level's ideal."""
        return Method("level ideal", NORMAL_FORM, f"the ideal of level {self.level}", "level", in_ring=True)

    @cached_property
    def summands(self) -> list[tuple[Combination, ByValence]]:
        """Pairs (cofactor, generator) whose products add up to the polynomial, in the order of their first use."""
        cofactors: dict[Generator, Form] = {}
        for generator, monomial, coefficient in self.steps:
            cofactor = cofactors.setdefault(generator, {})
            cofactor[monomial - generator.leading] = coefficient * fmpq(1, generator.leading_coefficient)
        return [
            (_form_in_atoms(cofactor, self.level, self.scale), _certified(generator, self.level, self.scale))
            for generator, cofactor in cofactors.items()
        ]

    def premises(self) -> list[ByValence]:
        """The lemmas on the generators."""
        return [lemma for _, lemma in self.summands]


@lru_cache(maxsize=256)
def _variables(level: int, scale: Exponent) -> list[Atom]:
    return [Eta.of(scale=Fraction(delta) / scale) for delta in divisors(level)]


def _monomial(exponents: tuple[int, ...], variables: list[Atom]) -> Monomial:
    return frozenset(pair for pair in zip(variables, exponents, strict=True) if pair[1])


def _form_in_atoms(form: Form, level: int, scale: Exponent) -> Combination:
    variables = _variables(level, scale)
    return Combination({_monomial(unpack(m, len(variables)), variables): c for m, c in form.items()})


@lru_cache(maxsize=4096)
def _certified(generator: Generator, level: int, scale: Exponent) -> ByValence:
    """The lemma for the check that a `Generator` passed when it was made."""
    rows: list[tuple[list[int], Any]] = [(list(exponents), c) for exponents, c in generator.element.items()]
    return ByValence(EtaPart(_variables(level, scale), divisors(level), scale, rows))


@lru_cache(maxsize=4096)
def _packed_variables(level: int, deltas: tuple[int, ...]) -> list[int]:
    return [1 << WIDTH * divisors(level).index(delta) for delta in deltas]


def in_level_ideal(part: EtaPart, *, patient: bool = False) -> InLevelIdeal | None:
    """A proof that the part lies in its level's ideal, or None if it does not. May raise `LongDivisionError`."""
    if part.degree > MAX_DEGREE:
        raise LongDivisionError(f"a part has a degree past {MAX_DEGREE:,}, the highest that a level's ideal takes")
    if part.degree > _HIGH_DEGREE and not part.starts_with_zeros():
        return None
    variables = _packed_variables(part.level, part.deltas)
    form = {sum(map(mul, exponents, variables)): c for exponents, c in part.rows}
    most_terms = current_limits().expanded_size * (_PATIENCE if patient else 1)
    try:
        steps = divider_for(part.level, part.degree).steps_to_zero(form, most_terms)
    except FalseElementError:
        steps = None
    if steps is None and part.starts_with_zeros():  # a false or incomplete file may be to blame
        steps = divider_for(part.level, part.degree, proved=True).steps_to_zero(form, most_terms)
    return None if steps is None else InLevelIdeal(part.level, part.scale, form, steps)


def has_short_remainder(part: EtaPart) -> bool:
    """Whether a normal form in the level's ideal is likely to be short enough to show beside a disproof."""
    return part.level <= _SHORT_REMAINDER_LEVEL and part.degree <= _SHORT_REMAINDER_DEGREE


def _in_atoms(p: Polynomial, variables: list[Atom]) -> Combination:
    return Combination({_monomial(exponents, variables): c for exponents, c in p.terms()})


def level_division(part: EtaPart) -> PartDivision:
    """Division by the reduced Gröbner basis of the level, which is computed if it is not stored."""
    from idealtheta.eta.ideal import ideal_of

    ideal, variables = ideal_of(part.level), _variables(part.level, part.scale)
    rows = ((dict(zip(part.deltas, r, strict=True)), c) for r, c in part.rows)
    p = ideal.ring.from_dict({tuple(r.get(delta, 0) for delta in divisors(part.level)): c for r, c in rows})
    cofactors, remainder = ideal.divide(p)
    pairs = zip(cofactors, ideal.groebner_basis(), strict=True)
    multiples = [(_in_atoms(cofactor, variables), _in_atoms(g, variables)) for cofactor, g in pairs if cofactor]
    return PartDivision(multiples, _in_atoms(remainder, variables))
