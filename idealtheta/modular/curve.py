"""The modular curve on which some forms live together: their characters, their divisors, and the valence bound."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm, prod
from typing import TypeAlias

from flint import fmpz_mat

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.matrices import Matrix
from idealtheta.atoms.transformation import monomial_order, multiplier
from idealtheta.errors import UnsupportedError
from idealtheta.modular.cusp_expansion import rescaled_form
from idealtheta.modular.groups import largest_group
from idealtheta.modular.homogeneous import factored, parts_of
from idealtheta.modular.valence import twice_weight
from idealtheta.series.qseries import Exponent, common_step

Exponents: TypeAlias = tuple[int, ...]
"""A Laurent monomial in the forms of a curve."""


def integer_rows(rows: Sequence[Sequence[Exponent]]) -> tuple[list[list[int]], int]:
    """(M, d) with rows = M/d."""
    d = lcm(*(x.denominator for row in rows for x in row))
    return [[int(x * d) for x in row] for row in rows], d


class ModularCurve:
    """Quotients of holomorphic forms, at `scale`·τ, on a `group` that fixes each term up to a multiplier.

    The terms of one sum may differ by a character. Those characters have a common kernel of index `covering`, on which
    each form has one multiplier; the curve is that of the kernel.
    """

    def __init__(self, forms: Sequence[Quotient]) -> None:
        self.scale = 1 / (common_step(*(a.step for form in forms for a in form.atoms())) or Fraction(1))
        self.forms = [rescaled_form(form, self.scale) for form in forms]
        self._monomials = {monomial for form in self.forms for p, _ in parts_of(form) for monomial in p.terms}
        self.group = largest_group(self._monomials)

    def multipliers(self, gamma: Matrix) -> tuple[list[Exponent], list[Exponent]]:
        """At an element of the group: the multiplier of each form's first terms, and the characters within the sums."""
        turns: dict[Monomial, Exponent] = {}
        for monomial in self._monomials:
            if (turn := multiplier(monomial, gamma)) is None:
                raise UnsupportedError(f"a term is not shown to be modular on {self.group}")
            turns[monomial] = turn
        tables = [[([turns[m] for m in p.terms], e) for p, e in parts_of(form) if p] for form in self.forms]
        outer = [sum(terms[0] * e for terms, e in table) % 1 for table in tables]
        return outer, [(turn - terms[0]) % 1 for table in tables for terms, _ in table for turn in terms[1:]]

    @cached_property
    def _characters(self) -> tuple[list[list[int]], list[list[int]], int]:
        """On the group's generators, in units of 1/n turn: the forms' multipliers, a basis of the inner ones, and n."""
        columns = [[*outer, *inner] for outer, inner in map(self.multipliers, self.group.generators())]
        rows, n = integer_rows(list(zip(*columns, strict=True)))
        size = len(columns)
        whole_turns = [[n * (i == k) for k in range(size)] for i in range(size)]
        inner = fmpz_mat(rows[len(self.forms) :] + whole_turns).hnf().tolist()[:size]
        return rows[: len(self.forms)], [list(map(int, row)) for row in inner], n

    @cached_property
    def covering(self) -> int:
        """The index in the group of the kernel of the characters within the sums."""
        _, inner, n = self._characters
        return prod(n // row[i] for i, row in enumerate(inner))

    def functions(self, grades: Sequence[Sequence[Exponent]]) -> list[Exponents]:
        """A basis of the monomials of grade 0 and multiplier 1, for a grade of each form that includes its weight."""
        outer, inner, _ = self._characters
        size, scaled = len(outer), integer_rows(grades)[0]
        rows = [[*scaled[i], *outer[i], *(int(i == k) for k in range(size))] for i in range(size)]
        rows += [[0] * len(scaled[0]) + row + [0] * size for row in inner]
        echelon = fmpz_mat(rows).hnf().tolist()
        return [tuple(map(int, row[-size:])) for row in echelon if any(row) and not any(row[:-size])]

    def _least_orders(self, p: Combination) -> list[Fraction]:
        return [cusp.width * min(monomial_order(m, cusp.a, cusp.c) for m in p.terms) for cusp in self.group.cusps]

    @cached_property
    def divisors(self) -> list[list[Fraction]]:
        """The divisor of each form: an order at each cusp of the group, and then numbers of further zeros.

        A holomorphic factor has at each cusp at least the least order of its terms. Its other zeros, wherever they
        lie, are one more column, and the valence formula counts them.
        """
        tables: list[dict[Hashable, Fraction]] = []
        for form in self.forms:
            table: dict[Hashable, Fraction] = dict.fromkeys(self.group.cusps, Fraction(0))
            for part, e in parts_of(form) if form.numerator else ():
                unit, factors = factored(part)
                for p, k in [(unit, 1), *factors.items()]:
                    orders = self._least_orders(p)
                    zeros = Fraction(twice_weight(next(iter(p.terms))) * self.group.index, 24) - sum(orders)
                    for place, order in [*zip(self.group.cusps, orders, strict=True), *([(p, zeros)] if zeros else [])]:
                        table[place] = table.get(place, 0) + e * k * order
            tables.append(table)
        places = dict.fromkeys(place for table in tables for place in table)
        return [[table.get(place, Fraction(0)) for place in places] for table in tables]

    @cached_property
    def _whole_divisors(self) -> tuple[fmpz_mat, int]:
        rows, d = integer_rows(self.divisors)
        return fmpz_mat(rows), d

    def _poles(self, functions: Sequence[Exponents]) -> list[Fraction]:
        """The least divisor that bounds the poles of all these monomials."""
        divisors, d = self._whole_divisors
        orders = (fmpz_mat(list(functions)) * divisors).transpose().tolist()
        return [Fraction(-int(min(column)), d) for column in orders]

    def degree(self, functions: Sequence[Exponents]) -> int:
        """An upper bound for the number of poles on the curve of any combination of these modular functions."""
        return int(self.covering * sum(self._poles([*functions, (0,) * len(self.forms)])))

    def bound(self, functions: Sequence[Exponents]) -> Fraction:
        """The highest exponent of q at which a non-zero combination of these modular functions can start.

        A function has as many zeros as poles. The first of the group's generators is τ → τ + 1, so the order of the
        inner characters there is the width of ∞ on the curve.
        """
        poles = self._poles(functions)
        _, inner, n = self._characters
        return Fraction(self.covering, n // inner[0][0]) * sum(poles) - poles[0]
