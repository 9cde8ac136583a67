"""Witnesses that a function is not zero, which anyone can recompute."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import divides_by_zeros, expand, finest_step, first_terms, start_of
from idealtheta.bounds import current_limits
from idealtheta.families.numeric import Interval
from idealtheta.fields.cyclotomic import Number, power
from idealtheta.language import build, to_text
from idealtheta.language.tree import Expr
from idealtheta.series.qseries import Exponent
from idealtheta.series.text import term_text

_FEW_TERMS = 16


@dataclass(frozen=True)
class Coefficient:
    """The first non-zero term of a q-series."""

    exponent: Exponent
    value: Number | str
    """A coefficient that holds π, or a root that is not cyclotomic, is given as text."""

    def __str__(self) -> str:
        return f"first differs at q^{_bracketed(self.exponent)}, coefficient {self.value}"

    def record(self) -> dict[str, object]:
        """For JSON."""
        term = term_text(self.exponent, self.value)
        return {"kind": "coefficient", "exponent": str(self.exponent), "coefficient": str(self.value), "term": term}


@dataclass(frozen=True)
class CoefficientAt(Coefficient):
    """The first non-zero term of the series that special values of the variables give."""

    point: tuple[tuple[str, str], ...]

    def __str__(self) -> str:
        return f"{super().__str__()}, at {', '.join(f'{name} = {x}' for name, x in self.point)}"

    def record(self) -> dict[str, object]:
        """For JSON."""
        return {**super().record(), "point": dict(self.point)}


def _bracketed(exponent: Exponent) -> str:
    return str(exponent) if exponent >= 0 and exponent.denominator == 1 else f"({exponent})"


@dataclass(frozen=True)
class Counterexample:
    """Integers at which a statement about coefficients fails, with the values there."""

    point: tuple[tuple[str, int], ...]
    values: tuple[tuple[Expr, Fraction], ...]
    """Each sequence at its index."""
    sides: tuple[Fraction, Fraction] | None
    """None where a proved recurrence shows the failure, at indices that are too large to expand."""
    modulus: int | None
    modulus_of_values: int | None = None
    """The values and the sides are residues if this is given."""
    is_least: bool = False
    """Whether it is shown that no smaller k fails, and for this k no smaller n."""

    def _values_as_text(self) -> dict[str, str]:
        return {to_text(term): to_text(build.number(value)) for term, value in self.values}

    def __str__(self) -> str:
        place = f"fails {'first ' * self.is_least}at {', '.join(f'{letter} = {value}' for letter, value in self.point)}"
        if self.sides is None:
            return f"{place}, by a proved recurrence among its progressions"
        known = f" (mod {self.modulus_of_values})" if self.modulus_of_values else ""
        values = "".join(f"{term} = {value}{known}, " for term, value in self._values_as_text().items())
        left, right = (to_text(build.number(side)) for side in self.sides)
        ending = f", which differ modulo {self.modulus}" if self.modulus else ""
        return f"{place}: {values}{'so ' * bool(values)}the sides are {'congruent to ' * bool(known)}{left} and {right}{ending}"

    def record(self) -> dict[str, object]:
        """For JSON."""
        return {
            "kind": "counterexample",
            "point": dict(self.point),
            "least": self.is_least,
            "values": self._values_as_text(),
            "sides": self.sides and [to_text(build.number(side)) for side in self.sides],
            "modulus": self.modulus,
            "modulus_of_values": self.modulus_of_values,
        }


Witness: TypeAlias = Coefficient | Interval


def _leading(p: Combination, terms: int) -> tuple[Exponent, Number] | None:
    """The first term of p. Past the first few, it is looked for in the numerator, whose coefficients are far smaller."""
    if not divides_by_zeros(p):
        series = expand(p, start_of(p) + min(terms, _FEW_TERMS) * finest_step(p))
        if not series.is_zero():
            return series.valuation, series.leading_coefficient()
    common, cleared = p.cleared()
    found = []
    for factor in (cleared, *(Combination.of(a) for a, _ in common)):
        series = first_terms(factor, start_of(factor) + terms * finest_step(factor))
        if series.is_zero():
            return None
        found.append(series)
    exponent, value = found[0].valuation, found[0].leading_coefficient()
    for (_, e), series in zip(common, found[1:], strict=True):
        exponent += e * series.valuation
        value = value * (1 if series.leading_coefficient() == 1 else power(series.leading_coefficient(), e))
    return exponent, value


def first_coefficient_with_roots(value: Quotient, terms: int) -> Coefficient | None:
    """The first non-zero term of the chosen branch of a function of q, if there is one among so many."""
    from idealtheta.families.printing import printer
    from idealtheta.families.roots.algebra import is_constant, with_numbers_merged
    from idealtheta.families.roots.series import leading_term

    exponent: Exponent = 0
    coefficient = Quotient(Combination.constant(1))
    for factor, e in [(value.numerator, 1), *((factor, -e) for factor, e in value.factors.items())]:
        if (first := leading_term(factor, terms)) is None:
            return None
        exponent += e * first.exponent
        coefficient *= Quotient(first.coefficient) ** e
    coefficient = Quotient(with_numbers_merged(coefficient.numerator), coefficient.factors)
    if not all(map(is_constant, coefficient.atoms())):
        return None
    if coefficient.atoms():
        return Coefficient(exponent, to_text(printer("eta").quotient(coefficient)))
    return Coefficient(exponent, *coefficient.numerator.terms.values())


def first_coefficient(value: Quotient, terms: int) -> Coefficient | None:
    """The first non-zero term of a series in q, if there is one among so many."""
    if not value.numerator or not (above := _leading(value.numerator, terms)):
        return None
    exponent, c = above
    for factor, e in value.factors.items():
        if not (below := _leading(factor, current_limits().series_length // 2)):
            return None
        exponent, c = exponent - e * below[0], c * power(below[1], -e)
    return Coefficient(exponent, c)
