"""The atom of a root. The package `roots` makes it and computes with it."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import ONE, Quotient
from idealtheta.atoms.expansion import first_term, lowest_exponent, start_of, until_precise
from idealtheta.atoms.notation import Spelling, Writer, Written
from idealtheta.bounds import cached_under_limits
from idealtheta.language.tree import Num, Pow
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent, common_step


class Root(Atom):
    """body^(1/order), for a polynomial `body` in other atoms. To every ring it is an indeterminate.

    The body is a positive number, and then so is the root; or else both are series in q that start with the coefficient 1.
    """

    __slots__ = ()
    kind = "root"
    place = 15
    stored = ("order", "body")
    variables = ()
    is_grade = False
    is_modular = False
    is_unit = False
    is_product = False
    is_invertible = False
    may_vanish = False
    stays_inside = False

    @lru_cache(maxsize=4096)  # noqa: B019  (atoms are interned, and so never freed)
    def _body_key(self) -> Any:
        return Quotient(self.body).sort_key()

    @property
    def is_series(self) -> bool:
        atoms = self.body.atoms()
        return bool(atoms) and all(a.is_series for a in atoms)

    @property
    def spelling(self) -> Spelling:
        spellings = {a.spelling for a in self.body.atoms()}
        return next((s for s in Spelling if s in spellings and s is not Spelling.EITHER), Spelling.EITHER)

    @property
    def step(self) -> Exponent:
        if not self.is_series:
            self.lacks("the exponents")
        gaps = (lowest_exponent(monomial) - start_of(self.body) for monomial in self.body.terms)
        return common_step(*gaps, *(a.step for a in self.body.atoms() if not a.is_grade)) or 1

    @property
    def valuation(self) -> Exponent:
        return _valuation(self) if self.is_series else self.lacks("the valuation")

    def series(self, precision: Exponent) -> QSeries:
        from idealtheta.families.roots.series import RadicalExpander

        def attempt(span: Exponent) -> QSeries:
            return RadicalExpander(span).polynomial(self.body).monic_power(Fraction(1, self.order)).parts[ONE]

        span = max(precision - self.valuation, self.step) + self.order * self.valuation - start_of(self.body)
        return until_precise(precision, span, attempt)

    def denominator_power(self, p: int) -> None:
        return None

    def written(self, write: Writer) -> Written:
        return Written(base=Pow(write.combination(self.body), Num(Fraction(1, self.order))))


@cached_under_limits(4096)
def _valuation(root: Root) -> Fraction:
    return Fraction(first_term(root.body).valuation, root.order)
